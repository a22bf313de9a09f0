//! From a program's text to a [`Program`], and from that and an input to its results.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::compile::{compile, describe_module};
use super::context::{FileAccess, Host, RunContext};
use super::error::{JqError, forget_last_error, uncaught};
use super::evaluate::Interpreter;
use super::library::Library;
use super::term::{Compiled, Variable};
use super::value::JqValue;
use super::{InputDocument, builtins};
use crate::document::{AliasLimit, LoadOptions};
use crate::runtime::stack::with_room;
use crate::syntax::Syntax;
use crate::text::{Input, Result};

/// What a program is given besides its input.
#[derive(Default)]
pub struct Invocation {
    pub named: Vec<(String, Variable)>,
    /// The items of `$ARGS.positional`.
    pub positional: Vec<Variable>,
    pub library: Library,
    /// For the tables that the program loads.
    pub csv_separator: Option<char>,
}

/// How a run ended, if not with an error.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ProgramEnd {
    Finished,
    /// By `halt`, with an exit status.
    Halted(i32),
}

pub struct Program {
    /// Its first constants are `$ARGS`, the named variables and the positional ones.
    compiled: Compiled,
    names: Vec<String>,
    positional_count: usize,
    files: FileAccess,
    /// Whether documents may run in any order, and so on several threads.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub is_independent: bool,
    /// Tells this program from others in a thread's cache.
    serial: u64,
}

impl Program {
    /// `options` and `alias_limit` are for the files that it loads.
    pub fn compile(
        code: &str,
        invocation: Invocation,
        options: LoadOptions,
        alias_limit: AliasLimit,
    ) -> Result<Self> {
        static COMPILED: AtomicU64 = AtomicU64::new(0);
        let Invocation { named, positional, library, csv_separator } = invocation;
        let (names, values): (Vec<_>, Vec<_>) = named.into_iter().unzip();
        let globals: Vec<_> =
            ["$ARGS".to_owned()].into_iter().chain(names.iter().map(|name| format!("${name}"))).collect();
        let positional_count = positional.len();
        let constants = [Variable::Null].into_iter().chain(values).chain(positional).collect();
        let compiled = with_room(|| compile(code, &globals, constants, &library))?;
        let (is_independent, serial) = (!compiled.needs_order, COMPILED.fetch_add(1, Ordering::Relaxed));
        let files = FileAccess { library, options, alias_limit, csv_separator, describe_module };
        let program = Self { compiled, names, positional_count, files, is_independent, serial };
        program.constants().map(|_| program)
    }

    /// Gives `take` each result. An error that is not located is about the input as a whole.
    pub fn run(
        &self,
        input: JqValue,
        host: &dyn Host,
        mut take: impl FnMut(JqValue) -> Result<()>,
    ) -> Result<ProgramEnd> {
        let constants = self.constants()?;
        let mut emit =
            |result: JqValue| result.check_depth().and_then(|()| take(result)).map_err(JqError::Fatal);
        let context = RunContext { host, files: &self.files };
        let ending = match with_room(|| {
            Interpreter::new(&self.compiled, context, &constants).run_main(input, &mut emit)
        }) {
            Ok(()) | Err(JqError::Enough) => Ok(ProgramEnd::Finished),
            Err(JqError::Halt(status)) => Ok(ProgramEnd::Halted(status)),
            Err(JqError::Thrown(error)) => Err(uncaught(&error)),
            Err(JqError::Fatal(error)) => Err(error),
        };
        forget_last_error();
        ending
    }

    fn constants(&self) -> Result<Rc<[JqValue]>> {
        thread_local! {
            static CACHE: RefCell<Vec<(u64, Rc<[JqValue]>)>> = const { RefCell::new(Vec::new()) };
        }
        let cached =
            CACHE.with_borrow(|cache| cache.iter().find(|(serial, _)| *serial == self.serial).cloned());
        if let Some((_, constants)) = cached {
            return Ok(constants);
        }
        let values = self.compiled.constants.iter().map(|constant| self.value_of(constant));
        let mut values = values.collect::<Result<Vec<_>>>()?;
        let (named, rest) = values[1..].split_at(self.names.len());
        let named = JqValue::object(self.names.iter().map(String::as_str).zip(named.iter().cloned()));
        values[0] = JqValue::object([
            ("positional", JqValue::array(rest[..self.positional_count].to_vec())),
            ("named", named),
        ]);

        let constants: Rc<[JqValue]> = values.into();
        // Two programs take turns when one names the files for the results of the other.
        CACHE.with_borrow_mut(|cache| {
            cache.truncate(1);
            cache.insert(0, (self.serial, Rc::clone(&constants)));
        });
        Ok(constants)
    }

    fn value_of(&self, variable: &Variable) -> Result<JqValue> {
        match variable {
            Variable::Json(text) => self
                .files
                .read(Input::from_text(InputDocument::ARGUMENT, text), Syntax::SingleJson)
                .map(|mut values| values.pop().unwrap_or_default()),
            Variable::Documents(name, bytes) => self.files.read_file(name, bytes).map(JqValue::array),
            Variable::Environment => Ok(builtins::environment()),
            scalar => Ok(scalar.literal().unwrap_or_default()),
        }
    }
}
