//! From an expression and a list of nodes to the list of its results.
//!
//! As in yq, a literal, a variable and a constructor have a result even where the list is empty.

mod arguments;
mod assignment;
mod indexing;
mod infix;

use super::expression::{Binding, Call, Expression, ExpressionKind, FunctionBody};
use super::node::YqNode;
use super::operators::traverse;
use super::output::as_text;
use super::scalar::Scalar;
use super::scope::{Scope, VariableBinding};
use crate::runtime::stack::deeper;
use crate::text::{Error, Result};

/// The results of `work` on each of `inputs`, in order.
pub fn flat_map<T>(
    inputs: impl IntoIterator<Item = T>,
    mut work: impl FnMut(T) -> Result<Vec<YqNode>>,
) -> Result<Vec<YqNode>> {
    inputs.into_iter().try_fold(Vec::new(), |mut all, input| {
        let mut results = work(input)?;
        if all.is_empty() {
            return Ok(results);
        }
        all.append(&mut results);
        Ok(all)
    })
}

impl Scope<'_> {
    pub fn on(self, expression: &Expression, input: &YqNode) -> Result<Vec<YqNode>> {
        self.evaluate(expression, std::slice::from_ref(input))
    }

    pub fn evaluate(self, expression: &Expression, inputs: &[YqNode]) -> Result<Vec<YqNode>> {
        deeper(|| self.results(&expression.form, inputs))
            .map_err(|error| if error.is_located() { error } else { error.or_at(expression.offset) })
    }

    fn results(self, form: &ExpressionKind, inputs: &[YqNode]) -> Result<Vec<YqNode>> {
        match form {
            ExpressionKind::Identity => Ok(inputs.to_vec()),
            ExpressionKind::Literal(scalar) => {
                Ok((0..inputs.len().max(1)).map(|_| scalar.clone().into()).collect())
            }
            ExpressionKind::Interpolation(parts) => {
                flat_map(one_by_one(inputs), |input| self.interpolate(parts, input))
            }
            ExpressionKind::Variable(name) => {
                let mut variables = std::iter::successors(self.variables, |variable| variable.outer);
                Ok(Vec::from_iter(
                    variables.find(|variable| variable.name == name).map(|variable| variable.value.clone()),
                ))
            }
            ExpressionKind::Key(key, is_optional) => {
                flat_map(inputs, |input| traverse::step(self, input, key, *is_optional))
            }
            ExpressionKind::Index { subject, keys, is_optional } => flat_map(self.groups(inputs), |group| {
                self.index(subject, keys.as_deref(), *is_optional, group)
            }),
            ExpressionKind::Slice(parts) => flat_map(self.evaluate(&parts[0], inputs)?, |subject| {
                self.slice(&subject, &parts[1], &parts[2])
            }),
            ExpressionKind::Descendants { has_keys } => Ok(traverse::descendants(inputs, *has_keys)),
            ExpressionKind::Sequence(items) => {
                flat_map(self.groups(inputs), |group| self.collect(items.as_deref(), group))
            }
            ExpressionKind::Mapping(entries) => {
                flat_map(self.groups(inputs), |group| self.construct(entries, group))
            }
            ExpressionKind::Pipe(sides) => self.evaluate(&sides[1], &self.evaluate(&sides[0], inputs)?),
            ExpressionKind::Union(sides) => {
                let mut results = self.evaluate(&sides[0], inputs)?;
                let more = self.evaluate(&sides[1], inputs)?;
                // `.a = 1, .b = 2` gives the document once.
                results.extend(more.into_iter().filter(|_| !sides.iter().all(Expression::gives_inputs)));
                Ok(results)
            }
            ExpressionKind::Binary(operator, sides) => {
                flat_map(self.groups(inputs), |group| self.binary(*operator, sides, group))
            }
            ExpressionKind::Assign(assignment, sides) => self
                .groups(inputs)
                .try_for_each(|group| self.assign(*assignment, sides, group))
                .map(|()| inputs.to_vec()),
            ExpressionKind::Binding(_) => {
                Err(Error::new("a variable needs a `|` after it, as in `.a as $x | $x`"))
            }
            ExpressionKind::Let(binding, body) => flat_map(self.groups(inputs), |group| {
                match self.read_only().evaluate(&binding.source, group)? {
                    values if values.is_empty() => self.evaluate(body, group),
                    values => flat_map(values, |value| self.with_variable(binding, value, body, group)),
                }
            }),
            ExpressionKind::Reduce(binding, steps) => flat_map(self.groups(inputs), |group| {
                let values = self.evaluate(&binding.source, group)?;
                let first = self.evaluate(&steps[0], &group[..group.len().min(1)])?;
                values
                    .into_iter()
                    .try_fold(first, |state, value| self.with_variable(binding, value, &steps[1], &state))
            }),
            ExpressionKind::Call(function, arguments) => {
                let call = Call { scope: self, name: function.names[0], arguments };
                match function.body {
                    FunctionBody::One(body) => inputs.iter().map(|input| body(call, input)).collect(),
                    FunctionBody::Fact(body) => inputs
                        .iter()
                        .map(|input| Ok(YqNode::from(body(call, input)?).placed_like(input)))
                        .collect(),
                    FunctionBody::Many(body) => flat_map(inputs, |input| body(call, input)),
                    FunctionBody::Change(body) => {
                        inputs.iter().map(|input| body(call, input).map(|()| input.clone())).collect()
                    }
                    FunctionBody::Whole(body) => body(call, inputs),
                }
            }
        }
    }

    /// The inputs that an operator sees together: all documents under `eval-all`, and otherwise each by itself.
    fn groups(self, inputs: &[YqNode]) -> impl Iterator<Item = &[YqNode]> {
        let is_joint = self.settings.joins_documents && inputs.iter().all(YqNode::is_document);
        (!is_joint).then(|| one_by_one(inputs)).into_iter().flatten().chain(is_joint.then_some(inputs))
    }

    fn with_variable(
        self,
        binding: &Binding,
        value: YqNode,
        body: &Expression,
        inputs: &[YqNode],
    ) -> Result<Vec<YqNode>> {
        let value = if binding.is_reference { value } else { value.copy() };
        let variable = VariableBinding { name: &binding.name, value, outer: self.variables };
        Scope { variables: Some(&variable), ..self }.evaluate(body, inputs)
    }

    fn interpolate(self, parts: &[Expression], input: &[YqNode]) -> Result<Vec<YqNode>> {
        let text_of = |part| {
            self.read_only()
                .evaluate(part, input)?
                .first()
                .map_or(Ok(String::new()), |node| as_text(node, self.settings))
        };
        Ok(vec![Scalar::string(&parts.iter().map(text_of).collect::<Result<String>>()?).into()])
    }

    fn collect(self, items: Option<&Expression>, group: &[YqNode]) -> Result<Vec<YqNode>> {
        let scope = if group.len() > 1 { self.read_only() } else { self };
        let items = flat_map(group, |input| items.map_or(Ok(Vec::new()), |items| scope.on(items, input)))?;
        Ok(vec![YqNode::sequence(items.iter().map(YqNode::copy))])
    }

    /// A mapping for each way to choose one result of each key and each value.
    fn construct(self, entries: &[[Expression; 2]], group: &[YqNode]) -> Result<Vec<YqNode>> {
        let mut choices: Vec<Vec<(YqNode, YqNode)>> = vec![Vec::new()];
        for [keys, values] in entries {
            let (keys, values) =
                (self.writable().evaluate(keys, group)?, self.writable().evaluate(values, group)?);
            // A literal has a result for each document of a group.
            let keys = &keys[..if group.len() > 1 && keys.iter().all(|key| key.text() == keys[0].text()) {
                keys.len().min(1)
            } else {
                keys.len()
            }];
            let pairs: Vec<_> = keys
                .iter()
                .flat_map(|key| values.iter().map(move |value| (key.clone(), value.clone())))
                .collect();
            if let [pair] = &pairs[..] {
                choices.iter_mut().for_each(|chosen| chosen.push(pair.clone()));
            } else {
                choices = choices
                    .iter()
                    .flat_map(|chosen| {
                        pairs.iter().map(move |pair| [chosen, std::slice::from_ref(pair)].concat())
                    })
                    .collect();
            }
        }
        let build = |chosen: Vec<(YqNode, YqNode)>| {
            let mapping = YqNode::mapping([]);
            chosen.iter().for_each(|(key, value)| mapping.insert(key, value));
            group
                .first()
                .filter(|_| !chosen.is_empty())
                .map_or(mapping.clone(), |input| mapping.placed_like(input))
        };
        Ok(choices.into_iter().map(build).collect())
    }
}

/// Each input as a list of its own, or else the empty list once.
fn one_by_one(inputs: &[YqNode]) -> impl Iterator<Item = &[YqNode]> {
    inputs.chunks(1).chain(inputs.is_empty().then_some(inputs))
}
