//! From an expression and a tree to the nodes that it matches and the values that it computes.
//!
//! Each step turns a list of operands into the next: `/*/name` goes from the root to its children, and
//! from each of those to its `name`. There are no booleans, and an empty list counts as false.

use hashbrown::{HashMap, HashSet};

use super::cursor::read_key;
use super::expr::{Comparator, Method, NodeFilter};
use super::literal::{Arithmetic, Literal, Numeral};
use super::lookup::Lookup;
use super::operand::OperandValue;
use super::trail::Trail;
use super::{Expr, Operand, PathMatch, PathStep};
use crate::document::{AliasLimit, Expansion, Key, MergeOrder, NodeId, ROOT, Tree};
use crate::syntax::{Flags, Kind};
use crate::text::Result;

#[derive(Clone, Copy, Debug, Default)]
pub struct PathRules {
    /// Keys are looked for in merged mappings too.
    pub merges: bool,
    pub follows_final_alias: bool,
    /// An index step finds a mapping's key of the same text, as in a filter path.
    pub numbers_are_keys: bool,
    pub alias_limit: AliasLimit,
}

/// The half of an entry that a step gives.
#[derive(Clone, Copy, PartialEq, Eq)]
enum EntryHalf {
    Key,
    Value,
}

pub struct Evaluator<'a> {
    tree: Tree<'a>,
    rules: PathRules,
    lookup: Lookup<'a>,
    expansion: Expansion<'a>,
    pub trail: Trail<'a>,
    /// A quoted key after `||`, as it is written, that was tried and matched nothing.
    pub missed_default: Option<String>,
    /// Targets for aliases that the tree leaves unbound.
    pub(super) bindings: HashMap<NodeId, NodeId>,
    /// The first alias that could not be followed.
    pub(super) dead_end: Option<NodeId>,
}

impl<'a> Evaluator<'a> {
    pub fn new(tree: Tree<'a>, rules: PathRules) -> Self {
        let expansion = Expansion::new(tree, rules.alias_limit);
        let (lookup, trail) = (Lookup::new(tree), Trail::new(tree));
        let (missed_default, bindings, dead_end) = Default::default();
        Self { tree, rules, lookup, expansion, trail, missed_default, bindings, dead_end }
    }

    pub fn run(&mut self, expr: &Expr, start: NodeId) -> Result<Vec<Operand>> {
        let mut results = self.run_steps(expr.steps(), PathMatch::direct(start))?;
        if self.rules.follows_final_alias {
            for result in &mut results {
                *result = result.node().map_or(result.clone(), |found| Operand::Node(self.follow(found)));
            }
        }
        Ok(results)
    }

    /// The node that a filter path names.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn find(&mut self, path: &Expr) -> Result<Option<NodeId>> {
        Ok(self.run(path, ROOT)?.first().and_then(Operand::node).map(|found| found.id))
    }

    /// The values on the way from the root to the node that a filter path names, without the root.
    /// If final aliases are followed, it is the way to where that node is written.
    pub fn route(&mut self, path: &Expr) -> Result<Option<Vec<NodeId>>> {
        let found = self.run(path, ROOT)?.first().and_then(Operand::node);
        let found = found
            .map(|found| if self.rules.follows_final_alias { PathMatch::direct(found.id) } else { found });
        Ok(found.map(|found| self.trail.route(found)))
    }

    pub fn run_steps(&mut self, steps: &[Expr], start: PathMatch) -> Result<Vec<Operand>> {
        let mut operands = vec![Operand::Node(start)];
        for (number, step) in steps.iter().enumerate() {
            operands = self.step(step, operands, number > 0)?;
        }
        Ok(operands)
    }

    pub fn follow(&mut self, found: PathMatch) -> PathMatch {
        if self.tree.kind(found.id) != Kind::Alias {
            return found;
        }
        let id = self.bindings.get(&found.id).copied().unwrap_or_else(|| self.tree.follow(found.id));
        if id == found.id {
            self.dead_end.get_or_insert(id);
            return found;
        }
        self.trail.jump(found, id)
    }

    /// Runs the steps that look at their whole input; all others take it a node at a time.
    fn step(&mut self, expr: &Expr, mut inputs: Vec<Operand>, is_chained: bool) -> Result<Vec<Operand>> {
        let mut results = Vec::new();
        match expr.step {
            PathStep::Keep(NodeFilter::Unique) => {
                let mut seen = HashSet::new();
                inputs.retain(|operand| match operand {
                    Operand::Node(found) => seen.insert(self.tree.key(found.id)),
                    Operand::Computed(literal) => seen.insert(Key::Text(literal.to_yaml().into())),
                });
                return Ok(inputs);
            }
            PathStep::Call(method @ (Method::Any | Method::All)) => {
                for input in inputs.iter().filter_map(Operand::node) {
                    if self.evaluate(&expr.operands[0], input)?.is_empty() == (method == Method::All) {
                        return Ok(if method == Method::Any { inputs } else { results });
                    }
                }
                return Ok(if method == Method::Any { results } else { inputs });
            }
            _ => {}
        }
        for input in inputs.iter().filter_map(Operand::node) {
            if is_chained && expr.step == PathStep::PathGroup && expr.is_constant() {
                self.computed_step(&expr.operands[0], input, &mut results)?;
            } else {
                self.apply(expr, input, &mut results)?;
            }
            self.expansion.check_matches(results.len())?;
        }
        Ok(results)
    }

    fn evaluate(&mut self, expr: &Expr, input: PathMatch) -> Result<Vec<Operand>> {
        self.run_steps(expr.steps(), input)
    }

    fn apply(&mut self, expr: &Expr, input: PathMatch, out: &mut Vec<Operand>) -> Result<()> {
        let operands = &expr.operands[..];
        match &expr.step {
            PathStep::Literal(literal) => out.push(literal.clone().into()),
            PathStep::Chain => out.extend(self.run_steps(operands, input)?),
            PathStep::PathGroup | PathStep::ValueGroup | PathStep::Union => {
                for operand in operands {
                    out.extend(self.evaluate(operand, input)?);
                }
            }
            PathStep::Or | PathStep::And => out.extend(self.logic(expr, input)?),
            PathStep::Compare(comparison) => self.compare(*comparison, operands, input, out)?,
            PathStep::Calculate(operation) => self.calculate(*operation, operands, input, out)?,
            PathStep::Call(Method::Sum) => self.calculate(Arithmetic::Add, operands, input, out)?,
            PathStep::Call(
                method @ (Method::Select | Method::Test | Method::Key | Method::Value | Method::Index),
            ) => {
                self.call(*method, &operands[0], input, out)?;
            }
            PathStep::Children => self.children(input, out)?,
            PathStep::Descendants => self.descendants(input, out)?,
            PathStep::Slice(start, end) => self.slice(*start, *end, input, out),
            _ => out.extend(self.single_step(expr, input)?.map(Operand::Node)),
        }
        Ok(())
    }

    fn logic(&mut self, expr: &Expr, input: PathMatch) -> Result<Vec<Operand>> {
        let mut results = Vec::new();
        for operand in &expr.operands {
            results = self.evaluate(operand, input)?;
            if results.is_empty() == (expr.step == PathStep::And) {
                return Ok(results);
            }
        }
        let is_quoted_key =
            |last: &&Expr| matches!(last.step, PathStep::Key(_)) && last.written.starts_with(['"', '\'']);
        if let Some(last) = expr.operands.last().filter(is_quoted_key).filter(|_| expr.step == PathStep::Or) {
            self.missed_default.get_or_insert_with(|| last.written.clone());
        }
        Ok(results)
    }

    /// Runs a step that leads to at most one node.
    pub fn single_step(&mut self, expr: &Expr, input: PathMatch) -> Result<Option<PathMatch>> {
        Ok(match &expr.step {
            PathStep::Root | PathStep::Call(Method::Root) => Some(PathMatch::direct(ROOT)),
            PathStep::This | PathStep::Call(Method::This) => Some(self.follow(input)),
            PathStep::Parent | PathStep::Call(Method::Parent) => self.trail.parent(input),
            PathStep::Anchor(name) => self.lookup.anchored(name).map(PathMatch::direct),
            PathStep::Key(key) => self.entry(input, key, EntryHalf::Value)?,
            PathStep::Call(Method::Null) => self.entry(input, &Key::Text("".into()), EntryHalf::Value)?,
            PathStep::KeyOrIndex(key, index) => {
                self.entry(input, key, EntryHalf::Value)?.or_else(|| self.item(input, *index))
            }
            PathStep::Index(index) if self.rules.numbers_are_keys => {
                let key = Key::Text(expr.written.clone().into());
                self.entry(input, &key, EntryHalf::Value)?.or_else(|| self.item(input, *index))
            }
            PathStep::Index(index) => self.item(input, *index),
            PathStep::Keep(filter) => {
                let target = self.follow(input);
                match (filter, self.tree.kind(target.id)) {
                    (NodeFilter::Scalars, kind) => (!kind.is_collection()).then_some(input),
                    (NodeFilter::Collections | NodeFilter::Sequences, Kind::Sequence) => Some(target),
                    (NodeFilter::Collections | NodeFilter::Mappings, Kind::Mapping) => Some(target),
                    _ => None,
                }
            }
            _ => None,
        })
    }

    fn entry(&mut self, input: PathMatch, key: &Key<'static>, side: EntryHalf) -> Result<Option<PathMatch>> {
        let (tree, mapping) = (self.tree, self.follow(input));
        if tree.kind(mapping.id) != Kind::Mapping {
            return Ok(None);
        }
        let look_up = |source: NodeId| self.tree.entry_of(source, key).map(|pair| (source, pair));
        let found =
            if self.rules.merges { tree.find_merged(mapping.id, look_up)? } else { look_up(mapping.id) };
        Ok(found.map(|(source, (key, value))| {
            let id = if side == EntryHalf::Key { key } else { value };
            if source == mapping.id { mapping.child(id) } else { self.trail.jump(mapping, id) }
        }))
    }

    fn item(&mut self, input: PathMatch, index: i64) -> Option<PathMatch> {
        let sequence = Some(self.follow(input)).filter(|found| self.tree.kind(found.id) == Kind::Sequence)?;
        self.lookup.item(sequence.id, index).map(|id| sequence.child(id))
    }

    fn slice(&mut self, start: i64, end: Option<i64>, input: PathMatch, out: &mut Vec<Operand>) {
        let sequence = self.follow(input);
        if self.tree.kind(sequence.id) == Kind::Sequence {
            let items = self.tree.children(sequence.id);
            let count = items.clone().count() as i64;
            let place = |bound: i64| (if bound < 0 { bound + count } else { bound }).clamp(0, count) as usize;
            out.extend(
                items
                    .take(place(end.unwrap_or(count)))
                    .skip(place(start))
                    .map(|id| Operand::Node(sequence.child(id))),
            );
        }
    }

    /// The items or the values of a collection.
    fn members(&mut self, parent: PathMatch) -> Result<Vec<PathMatch>> {
        let tree = self.tree;
        let members: Vec<PathMatch> = match tree.kind(parent.id) {
            Kind::Mapping if self.rules.merges && tree.has(parent.id, Flags::MERGES) => {
                let own: HashSet<NodeId> = tree.children(parent.id).collect();
                let member = |(_, value)| {
                    if own.contains(&value) { parent.child(value) } else { self.trail.jump(parent, value) }
                };
                tree.merged_pairs(parent.id, MergeOrder::Reversed)?.into_iter().map(member).collect()
            }
            Kind::Mapping => tree.pairs(parent.id).map(|(_, value)| parent.child(value)).collect(),
            _ => tree.children(parent.id).map(|item| parent.child(item)).collect(),
        };
        self.expansion.spend(parent.id, members.iter().filter(|member| member.is_indirect()).count())?;
        Ok(members)
    }

    /// The values of a mapping's own `<<` keys.
    pub fn merge_values(&mut self, input: PathMatch) -> Vec<PathMatch> {
        let (tree, mapping) = (self.tree, self.follow(input));
        let pairs = tree.pairs(mapping.id).filter(|_| tree.has(mapping.id, Flags::MERGES));
        pairs.filter(|&(key, _)| tree.is_merge_key(key)).map(|(_, value)| mapping.child(value)).collect()
    }

    /// As in libfyaml, a scalar is its own only child.
    fn children(&mut self, input: PathMatch, out: &mut Vec<Operand>) -> Result<()> {
        let parent = self.follow(input);
        let children =
            if self.tree.kind(parent.id).is_collection() { self.members(parent)? } else { vec![input] };
        out.extend(children.into_iter().map(Operand::Node));
        Ok(())
    }

    fn descendants(&mut self, input: PathMatch, out: &mut Vec<Operand>) -> Result<()> {
        self.expansion.foresee(input.id)?;
        // Each node with the number of its ancestors that an alias or a merge key led to.
        let mut pending = vec![(input, 0)];
        let (mut entered, mut is_entered) = (Vec::new(), HashSet::new());
        while let Some((found, depth)) = pending.pop() {
            out.push(Operand::Node(found));
            let parent = self.follow(found);
            if !self.tree.kind(parent.id).is_collection() {
                continue;
            }
            entered.drain(depth..).for_each(|left| _ = is_entered.remove(&left));
            if parent.is_indirect() {
                let is_ancestor = parent.id != found.id && self.tree.subtree(parent.id).contains(&found.id);
                if is_ancestor || !is_entered.insert(parent.id) {
                    continue;
                }
                entered.push(parent.id);
            }
            pending.extend(self.members(parent)?.into_iter().rev().map(|member| (member, entered.len())));
        }
        Ok(())
    }

    fn both_sides(&mut self, sides: &[Expr], input: PathMatch) -> Result<[Vec<Operand>; 2]> {
        Ok([self.evaluate(&sides[0], input)?, self.evaluate(&sides[1], input)?])
    }

    /// A comparison yields its left operand, once for each right one that satisfies it.
    fn compare(
        &mut self,
        comparison: Comparator,
        sides: &[Expr],
        input: PathMatch,
        out: &mut Vec<Operand>,
    ) -> Result<()> {
        let (tree, [lefts, rights]) = (self.tree, self.both_sides(sides, input)?);
        let rights: Vec<_> = rights.iter().map(|right| OperandValue::of(tree, right)).collect();
        for left in &lefts {
            let reading = OperandValue::of(tree, left);
            let matches = rights.iter().filter(|right| reading.satisfies(tree, comparison, right)).count();
            let differs_from_nothing = rights.is_empty() && comparison == Comparator::Unequal;
            out.extend(std::iter::repeat_n(left, matches + usize::from(differs_from_nothing)).cloned());
        }
        Ok(())
    }

    fn calculate(
        &mut self,
        operation: Arithmetic,
        sides: &[Expr],
        input: PathMatch,
        out: &mut Vec<Operand>,
    ) -> Result<()> {
        let (tree, [lefts, rights]) = (self.tree, self.both_sides(sides, input)?);
        for left in lefts.iter().map(|left| OperandValue::of(tree, left)) {
            out.extend(
                rights
                    .iter()
                    .filter_map(|right| left.calculate(operation, &OperandValue::of(tree, right)))
                    .map(Operand::from),
            );
        }
        Ok(())
    }

    /// In the middle of a chain, a constant number is an index and a constant string a key.
    fn computed_step(&mut self, content: &Expr, input: PathMatch, out: &mut Vec<Operand>) -> Result<()> {
        for result in self.evaluate(content, input)? {
            let reading = OperandValue::of(self.tree, &result);
            let step = match reading.number {
                Some(number) => PathStep::Index(number.to_float() as i64),
                None => PathStep::Key(Key::Text(reading.text.unwrap_or_default().into_owned().into())),
            };
            out.extend(self.single_step(&Expr::leaf(step, ""), input)?.map(Operand::Node));
        }
        Ok(())
    }

    /// Runs a method of one argument.
    fn call(
        &mut self,
        method: Method,
        argument: &Expr,
        input: PathMatch,
        out: &mut Vec<Operand>,
    ) -> Result<()> {
        let arguments = self.evaluate(argument, input)?;
        if method == Method::Select {
            out.extend((!arguments.is_empty()).then_some(Operand::Node(input)));
            return Ok(());
        }
        let one = Literal::Number(Numeral::Integer(1.into())).into();
        for argument in &arguments {
            let reading = OperandValue::of(self.tree, argument);
            out.extend(match (method, &reading.number, &reading.text) {
                (Method::Test, ..) => {
                    reading.calculate(Arithmetic::Add, &OperandValue::of(self.tree, &one)).map(Operand::from)
                }
                (Method::Index, Some(number), _) => {
                    self.item(input, number.to_float() as i64).map(Operand::Node)
                }
                (Method::Key | Method::Value, _, Some(text)) => {
                    let structured =
                        text.starts_with(['[', '{', '"', '\'']).then(|| read_key(text).ok()).flatten();
                    let key = structured.unwrap_or_else(|| Key::Text(text.to_string().into()));
                    let half = if method == Method::Key { EntryHalf::Key } else { EntryHalf::Value };
                    self.entry(input, &key, half)?.map(Operand::Node)
                }
                _ => None,
            });
        }
        Ok(())
    }
}
