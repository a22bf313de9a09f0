//! Compiling a program, and running it on a value.

use std::cell::RefCell;
use std::sync::atomic::{AtomicU64, Ordering};

use jaq_core::load::{Arena, File, Loader};
use jaq_core::{Compiler, Ctx, DataT, Filter, Lut, Vars};

use super::fault::{TOO_DEEP, take_culprit, take_stack_overflow};
use super::rewrite::Rewriter;
use super::syntax::{self, Def};
use super::value::Value;
use super::{Source, builtins};
use crate::document::{AliasLimit, LoadOptions};
use crate::error::{Error, Result};
use crate::input::{Input, Position, locate_in};
use crate::parse::Syntax;
use crate::stack::with_room;

/// The builtins whose result or effect depends on the order in which documents are run.
const ORDERED: [&str; 9] = [
    "input",
    "inputs",
    "debug",
    "stderr",
    "halt",
    "halt_error",
    "line",
    "document_index",
    "input_line_number",
];

/// Indentation makes the text of a result grow with the square of its depth.
const DEEPEST_RESULT: usize = 2048;

/// What a program can ask of its surroundings.
pub trait Host {
    fn next_input(&self) -> Result<Option<Value>> {
        Ok(None)
    }

    /// The file of the last input.
    fn filename(&self) -> Option<String> {
        None
    }

    /// The number of the last input in its file, from 0.
    fn document_index(&self) -> usize {
        0
    }

    /// Takes what `debug` and `stderr` write.
    fn log(&self, _text: &str) {}
}

/// The value of a `$name`, in a form that any thread can make a [`Value`] of.
pub enum Variable {
    Text(String),
    /// One JSON value.
    Json(String),
    /// An array of the documents of a file, from its name and its bytes.
    Documents(String, Vec<u8>),
}

/// How a run ended, if not with an error.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Finished,
    /// By `halt`, with an exit status.
    Halted(i32),
}

pub struct Program {
    filter: Filter<Jq>,
    variables: Vec<(String, Variable)>,
    /// The values of `--args`.
    positional: Vec<String>,
    pub(super) options: LoadOptions,
    pub(super) alias_limit: AliasLimit,
    /// Whether documents may run in any order, and so on several threads.
    pub is_independent: bool,
    /// See [`Rewriter::field_paths`].
    pub(super) field_paths: Vec<Vec<String>>,
    /// Tells this program from others in a thread's cache.
    serial: u64,
}

/// The types that jaq runs on.
pub struct Jq;

#[derive(Clone, Copy)]
pub struct Surroundings<'a> {
    pub program: &'a Program,
    pub host: &'a dyn Host,
}

impl DataT for Jq {
    type V<'a> = Value;
    type Data<'a> = Surroundings<'a>;
}

impl<'a> jaq_core::data::HasLut<'a, Jq> for Surroundings<'a> {
    fn lut(&self) -> &'a Lut<Jq> {
        &self.program.filter.lut
    }
}

impl Program {
    /// `options` and `alias_limit` are for the files that it loads.
    pub fn compile(
        code: &str,
        variables: Vec<(String, Variable)>,
        positional: Vec<String>,
        options: LoadOptions,
        alias_limit: AliasLimit,
    ) -> Result<Self> {
        static COMPILED: AtomicU64 = AtomicU64::new(0);
        let names: Vec<String> = ["ARGS"]
            .into_iter()
            .chain(variables.iter().map(|(name, _)| &**name))
            .map(|name| format!("${name}"))
            .collect();
        let code = &syntax::join_surrogates(code);
        let Compiled { filter, field_paths, is_independent } = with_room(|| compile(code, &names))
            .map_err(|error| locate_in(error, "program", Position::default(), code))?;
        let serial = COMPILED.fetch_add(1, Ordering::Relaxed);
        let program =
            Self { filter, variables, positional, options, alias_limit, is_independent, field_paths, serial };
        program.variables().map(|_| program)
    }

    /// Gives `take` each result. An error that is not located is about the input as a whole.
    pub fn run(
        &self,
        input: Value,
        host: &dyn Host,
        mut take: impl FnMut(Value) -> Result<()>,
    ) -> Result<Ending> {
        let context = Ctx::<Jq>::new(Surroundings { program: self, host }, self.variables()?);
        let ending = with_room(|| {
            for result in self.filter.id.run((context, input)) {
                match result.map_err(jaq_core::Exn::get_err) {
                    _ if take_stack_overflow() => return Err(Error::new(TOO_DEEP)),
                    Ok(value) if value.is_deeper_than(DEEPEST_RESULT) => {
                        return Err(Error::new(format!(
                            "the result nests more than {DEEPEST_RESULT} levels deep"
                        )));
                    }
                    Ok(value) => take(value)?,
                    Err(Ok(fault)) => return Err(explain(&fault.into_val())),
                    Err(Err(other)) => return Ok(other.get_halt().map_or(Ending::Finished, Ending::Halted)),
                }
            }
            if take_stack_overflow() { Err(Error::new(TOO_DEEP)) } else { Ok(Ending::Finished) }
        });
        take_culprit();
        ending
    }

    fn variables(&self) -> Result<Vars<Value>> {
        thread_local! {
            static CACHE: RefCell<Option<(u64, Vars<Value>)>> = const { RefCell::new(None) };
        }
        if let Some((_, variables)) =
            CACHE.with_borrow(Clone::clone).filter(|(serial, _)| *serial == self.serial)
        {
            return Ok(variables);
        }
        let named = self
            .variables
            .iter()
            .map(|(name, variable)| Ok((&**name, self.value_of(variable)?)))
            .collect::<Result<Vec<_>>>()?;
        let positional = self.positional.iter().map(|text| Value::from(&**text)).collect();
        let arguments = Value::object([("positional", positional), ("named", Value::object(named.clone()))]);

        let variables = Vars::new([arguments].into_iter().chain(named.into_iter().map(|(_, value)| value)));
        CACHE.set(Some((self.serial, variables.clone())));
        Ok(variables)
    }

    fn value_of(&self, variable: &Variable) -> Result<Value> {
        match variable {
            Variable::Text(text) => Ok(text.as_str().into()),
            Variable::Json(text) => self
                .read(Input::from_text("argument", text), Syntax::SingleJson)
                .map(|mut values| values.pop().unwrap_or_default()),
            Variable::Documents(name, bytes) => {
                self.read(Input::from_bytes(name, bytes), Syntax::YamlOrJsonLines).map(Value::array)
            }
        }
    }

    pub(super) fn read(&self, input: Input<'_>, syntax: Syntax) -> Result<Vec<Value>> {
        let mut options = self.options;
        options.dialect.syntax = syntax;
        // As in jq, the last of two JSON keys counts.
        options.allows_duplicates |= syntax == Syntax::SingleJson;
        Source::read_all(input, options, self.alias_limit)
    }
}

/// The error for a value that no `try` has caught.
fn explain(thrown: &Value) -> Error {
    let message = thrown.as_str().map_or_else(|| format!("{thrown} (not a string)"), str::to_owned);
    match take_culprit() {
        Some((blamed, node)) if blamed == message => node.error(message),
        _ => Error::new(message),
    }
}

struct Compiled {
    filter: Filter<Jq>,
    field_paths: Vec<Vec<String>>,
    is_independent: bool,
}

fn compile(code: &str, variables: &[String]) -> Result<Compiled> {
    let arena = Arena::default();
    let (mut body, mut rewriter, mut is_independent) = (syntax::parse(code)?, Rewriter::new(&arena), true);
    syntax::each_name(&mut body, &mut |name, _| is_independent &= !ORDERED.contains(&name));
    let definitions = builtins::definitions_for(Def { name: "_main", args: Vec::new(), body }, &mut rewriter);
    let modules = Loader::new(definitions)
        .load(&arena, File { code: "_main", path: () })
        .map_err(|_| Error::new("the builtins cannot be loaded"))?;
    let compiler = Compiler::default()
        .with_funs(builtins::natives())
        .with_global_vars(variables.iter().map(String::as_str));
    let filter = compiler.compile(modules).map_err(|errors| {
        match errors.iter().flat_map(|(_, errors)| errors).next() {
            Some((name, what)) => syntax::undefined(code, name, what),
            None => Error::new("the program cannot be compiled"),
        }
    })?;
    Ok(Compiled { filter, field_paths: rewriter.field_paths, is_independent })
}
