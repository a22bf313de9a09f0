//! The builtins: jaq's, less those that differ from jq's, and ours.
//!
//! A builtin is written in Rust where that is needed for its speed or its effect, and otherwise in
//! `definitions.jq`. One of ours takes the place of jaq's of the same name and arity.

mod collections;
mod control;
mod paths;
mod regex;
mod strings;
mod surroundings;

use hashbrown::HashSet;
use jaq_core::native::Fun;
use jaq_core::{Bind, Cv, Native, RunPtr, ValXs};

use super::fault::Outcome;
use super::program::Jq;
use super::rewrite::Rewriter;
use super::syntax::{Def, each_name};
use super::value::Value;

type Results<'a> = ValXs<'a, Value>;
/// A name, a `$` for each argument that is a value and an `f` for each that is a filter, and the function.
type Builtin = (&'static str, &'static str, RunPtr<Jq>);

fn one<'a>(outcome: Outcome) -> Results<'a> {
    jaq_core::native::bome(outcome)
}

/// Runs a builtin of the input and one value.
fn with_argument<'a>(mut call: Cv<'a, Jq>, run: impl FnOnce(Value, Value) -> Outcome) -> Results<'a> {
    let argument = call.0.pop_var();
    one(run(call.1, argument))
}

/// Takes the last argument, a filter.
fn pop_filter<'a>(call: &mut Cv<'a, Jq>) -> impl Fn(Value) -> Results<'a> + use<'a> {
    let (filter, context) = call.0.pop_fun();
    move |input| filter.run((context.clone(), input))
}

fn own() -> impl Iterator<Item = &'static Builtin> {
    [collections::BUILTINS, paths::BUILTINS, regex::BUILTINS, strings::BUILTINS, surroundings::BUILTINS]
        .into_iter()
        .flatten()
        .chain(control::BUILTINS.iter().map(|(builtin, _)| builtin))
}

fn is_own(name: &str, arity: usize) -> bool {
    own().any(|(own, arguments, _)| *own == name && arguments.len() == arity)
}

pub fn natives() -> impl Iterator<Item = Fun<Jq>> {
    let bind = |sign: char| if sign == '$' { Bind::Var(()) } else { Bind::Fun(()) };
    let ours = own().map(move |&(name, arguments, run)| {
        let paths = control::BUILTINS.iter().find(|((controlling, ..), _)| *controlling == name);
        let native =
            paths.iter().fold(Native::<Jq>::new(run), |native, (_, paths)| native.with_paths(*paths));
        (name, arguments.chars().map(bind).collect(), native)
    });
    let jaqs =
        jaq_core::funs().chain(jaq_std::funs()).filter(|(name, arguments, _)| !is_own(name, arguments.len()));
    // Our definitions of these names are built on jaq's functions.
    let wrapped = [("limit", "_limit"), ("skip", "_skip"), ("mktime", "_mktime"), ("strftime", "_strftime")];
    let renamed = jaq_core::funs().chain(jaq_std::funs()).filter_map(move |(name, arguments, native)| {
        wrapped.iter().find(|(public, _)| *public == name).map(|&(_, inner)| (inner, arguments, native))
    });
    ours.chain(jaqs).chain(renamed)
}

/// `main`, after the definitions that it needs. To compile the others would take most of a small run's time.
pub fn definitions_for<'s>(mut main: Def<'s>, rewriter: &mut Rewriter<'s>) -> Vec<Def<'s>> {
    let ours =
        jaq_core::load::parse(include_str!("definitions.jq"), |parser| parser.defs()).unwrap_or_default();
    let jaqs = jaq_core::defs()
        .chain(jaq_std::defs())
        .filter(|definition| !is_own(definition.name, definition.args.len()));
    let all: Vec<(Def<'s>, bool)> =
        jaqs.map(|jaqs| (jaqs, false)).chain(ours.into_iter().map(|ours| (ours, true))).collect();

    let mut called = HashSet::new();
    rewriter.definition(&mut main);
    each_name(&mut main.body, &mut |name, arity| _ = called.insert((name, arity)));
    let mut needed = vec![main];
    // A definition can only call earlier ones.
    for (mut definition, is_ours) in all.into_iter().rev() {
        if called.contains(&(definition.name, definition.args.len())) {
            if is_ours {
                rewriter.definition(&mut definition);
            }
            each_name(&mut definition.body, &mut |name, arity| _ = called.insert((name, arity)));
            needed.push(definition);
        }
    }
    needed.reverse();
    needed
}
