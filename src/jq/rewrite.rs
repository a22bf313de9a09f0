//! Changes to jaq's syntax tree that give a program jq's meaning, and keep it from overflowing the stack.
//!
//! What is put in calls functions whose names start with `!`, which no program can spell or redefine.
//! `.[0, 1] |= f`, for one, becomes `!modify(.[0, 1]; f)`, which finds all paths before it changes any.

use std::mem::take;

use jaq_core::load::Arena;
use jaq_core::load::lex::StrPart;
use jaq_core::load::parse::{BinaryOp, Pattern};
use jaq_core::ops::Math;
use jaq_core::path::{Opt, Part};

use super::syntax::{Def, REMAINDER, Term, each_child, each_name};

/// Holds the right side of an operator while the left is evaluated.
const OPERAND: &str = "$!operand";

pub struct Rewriter<'s> {
    /// Holds the text of new terms.
    arena: &'s Arena,
    /// The keys of each path such as `.a.b`, which `!fields` looks up by number.
    pub field_paths: Vec<Vec<String>>,

    /// The recursive functions around the current term.
    recursing: Vec<Recursing<'s>>,
}

struct Recursing<'s> {
    name: &'s str,
    parameters: Vec<&'s str>,
}

impl<'s> Rewriter<'s> {
    pub fn new(arena: &'s Arena) -> Self {
        Self { arena, field_paths: Vec::new(), recursing: Vec::new() }
    }

    pub fn definition(&mut self, definition: &mut Def<'s>) {
        let mut called = Vec::new();
        each_name(&mut definition.body, &mut |name, arity| called.push((name, arity)));
        let is_recursive = called.contains(&(definition.name, definition.args.len()));
        if is_recursive {
            self.recursing.push(Recursing { name: definition.name, parameters: definition.args.clone() });
        }
        self.term(&mut definition.body);
        // `def f($a)` defines the function `a` too.
        for &parameter in &definition.args {
            if let Some(name) = parameter.strip_prefix('$').filter(|name| called.contains(&(name, 0))) {
                let alias = Def { name, args: Vec::new(), body: Term::Var(parameter) };
                definition.body = Term::Def(vec![alias], take(&mut definition.body).into());
            }
        }
        if is_recursive {
            self.recursing.pop();

            definition.body = guarded(take(&mut definition.body));
        }
    }

    fn term(&mut self, term: &mut Term<'s>) {
        restore_remainder(term);
        match term {
            Term::Def(definitions, body) => {
                definitions.iter_mut().for_each(|definition| self.definition(definition));
                return self.term(body);
            }

            // The argument is a variable's name, and not a filter.
            Term::Call("env" | "strenv", arguments) => {
                if let [Term::Call(name, none)] = &arguments[..]
                    && none.is_empty()
                {
                    arguments[0] = text(name);
                }
            }
            Term::Obj(entries) => entries.iter_mut().for_each(spell_out_variable),
            _ => {}
        }
        each_child(term, &mut |child| self.term(child));
        *term = self.replace(take(term));
    }

    /// The children of `term` are rewritten already.
    fn replace(&mut self, term: Term<'s>) -> Term<'s> {
        match term {
            Term::Recurse => call("!recurse", []),
            Term::Var("$ENV") => call("env", []),
            Term::Var("$__loc__") => Term::Obj(vec![
                (text("file"), Some(text("<top-level>"))),
                (text("line"), Some(Term::Num("1"))),
            ]),
            Term::BinOp(left, operator, right) => self.operation(*left, operator, *right),
            Term::Fold("reduce", items, pattern, mut steps) => {
                if let Some(step) = steps.get_mut(1).filter(|step| !is_single(step)) {
                    *step = call("!last_or_null", [take(step)]);
                }
                Term::Fold("reduce", items, pattern, steps)
            }
            Term::Call(name, arguments) if self.passes_filters_to_itself(name, arguments.len()) => {
                // Each such call wraps the filters of the one before, so even a tail call must use up stack.
                pipe(Term::Call(name, arguments.into_iter().map(guarded).collect()), Term::Id)
            }
            Term::Path(start, path) => match path.0.iter().map(field_name).collect::<Option<Vec<_>>>() {
                Some(names) => self.fields(*start, names),
                None => Term::Path(start, path),
            },
            other => other,
        }
    }

    fn operation(&self, left: Term<'s>, operator: BinaryOp<&'s str>, right: Term<'s>) -> Term<'s> {
        let modify = |path, update| call("!modify", [path, update]);
        let with_operand = |operator| binary(Term::Id, operator, Term::Var(OPERAND));
        // With all values known first, nothing else holds the input, and it is changed without a copy.
        let assign = |path, values, update| bind(call("!eagerly", [values]), modify(path, update));
        match operator {
            BinaryOp::Update => modify(left, right),
            BinaryOp::Assign => assign(left, right, Term::Var(OPERAND)),
            BinaryOp::UpdateMath(math) => assign(left, right, with_operand(BinaryOp::Math(math))),
            BinaryOp::UpdateAlt => assign(left, right, with_operand(BinaryOp::Alt)),
            // In jq the right side is the outer loop.
            BinaryOp::Math(_) | BinaryOp::Cmp(_) if !is_single(&left) && !is_single(&right) => {
                bind(right, binary(left, operator, Term::Var(OPERAND)))
            }
            // jaq would take a call on the left for a tail call, and fill the heap where nothing checks it.
            BinaryOp::Comma if !self.recursing.is_empty() => binary(pipe(left, Term::Id), operator, right),
            _ => binary(left, operator, right),
        }
    }

    fn passes_filters_to_itself(&self, name: &str, arity: usize) -> bool {
        let mut same =
            self.recursing.iter().filter(|outer| outer.name == name && outer.parameters.len() == arity);
        same.any(|outer| outer.parameters.iter().any(|parameter| !parameter.starts_with('$')))
    }

    /// jaq's general path builds each key anew for each lookup.
    fn fields(&mut self, start: Term<'s>, names: Vec<String>) -> Term<'s> {
        let number = self.arena.alloc(self.field_paths.len().to_string());
        self.field_paths.push(names);
        let lookup = call("!fields", [Term::Num(number)]);
        if matches!(start, Term::Id) { lookup } else { pipe(start, lookup) }
    }
}

fn call<'s, const N: usize>(name: &'s str, arguments: [Term<'s>; N]) -> Term<'s> {
    Term::Call(name, arguments.into())
}

fn text(text: &str) -> Term<'_> {
    Term::Str(None, vec![StrPart::Str(text)])
}

fn binary<'s>(left: Term<'s>, operator: BinaryOp<&'s str>, right: Term<'s>) -> Term<'s> {
    Term::BinOp(left.into(), operator, right.into())
}

fn pipe<'s>(left: Term<'s>, right: Term<'s>) -> Term<'s> {
    binary(left, BinaryOp::Pipe(None), right)
}

fn bind<'s>(operand: Term<'s>, body: Term<'s>) -> Term<'s> {
    binary(operand, BinaryOp::Pipe(Some(Pattern::Var(OPERAND))), body)
}

fn guarded(body: Term<'_>) -> Term<'_> {
    pipe(call("!check_stack", []), body)
}

/// Turns `{$a}` into `{a: $a}`, so that the variable can be rewritten like any other.
fn spell_out_variable<'s>((key, value): &mut (Term<'s>, Option<Term<'s>>)) {
    if let (&Term::Var(name), None) = (&*key, &value) {
        (*key, *value) = (text(&name[1..]), Some(Term::Var(name)));
    }
}

/// See [`REMAINDER`].
fn restore_remainder(term: &mut Term<'_>) {
    if let Term::BinOp(left, operator, _) = term
        && let Term::BinOp(dividend, _, marker) = &mut **left
        && matches!(**marker, Term::Call(REMAINDER, _))
    {
        (**left, *operator) = (take(&mut **dividend), BinaryOp::Math(Math::Rem));
    }
}

fn field_name((part, opt): &(Part<Term<'_>>, Opt)) -> Option<String> {
    match (part, opt) {
        (Part::Index(Term::Str(None, parts)), Opt::Essential) => match parts[..] {
            [StrPart::Str(name)] => Some(name.to_owned()),
            _ => None,
        },
        _ => None,
    }
}

/// Whether `term` plainly has one result, unless it fails. Only a few levels are looked at.
fn is_single(term: &Term<'_>) -> bool {
    fn within(term: &Term<'_>, levels: usize) -> bool {
        match term {
            Term::Id | Term::Num(_) | Term::Var(_) | Term::Arr(_) | Term::Call("!fields", _) => true,
            Term::Str(_, parts) => parts.iter().all(|part| !matches!(part, StrPart::Term(_))),
            Term::BinOp(left, BinaryOp::Math(_) | BinaryOp::Cmp(_) | BinaryOp::Pipe(None), right) => {
                levels > 0 && within(left, levels - 1) && within(right, levels - 1)
            }
            _ => false,
        }
    }
    within(term, 4)
}
