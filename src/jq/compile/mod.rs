//! From a program's text to [`Term`]s, by jq 1.8's grammar. Errors have their place in the text.
//!
//! A name is always bound before it is used, so one pass both parses and resolves. A builtin that is
//! written in jq is compiled when it is first called, which keeps a small run short.

mod lexer;
mod modules;
mod names;
mod operands;
mod operators;
mod patterns;

use std::path::PathBuf;

use hashbrown::HashMap;
use lexer::{Category, Lexeme};
pub use modules::describe_module;

use super::library::Library;
use super::term::{Compiled, Term, Variable};
use crate::runtime::stack::deeper;
use crate::text::{Error, Result, SourceFile, quoted};

/// Terms are dropped by recursion, so they cannot nest without end.
const DEEPEST_TERM: usize = 10_000;

/// The first of `constants` are the values of `globals`, which are names with their `$`.
pub fn compile(
    code: &str,
    globals: &[String],
    constants: Vec<Variable>,
    library: &Library,
) -> Result<Compiled> {
    let mut compiler = Compiler::new(library, globals);
    compiler.compiled.constants = constants;
    let mut reader = TextCompiler::new(&mut compiler, "program", code);
    reader.include_home_file()?;
    let main = reader.program().map_err(|error| reader.locate(error))?;
    let mut pending = vec![reader.uses];
    // As in jq, an unknown name does no harm in a function that is never called.
    while let Some(uses) = pending.pop() {
        uses.unknown.map_or(Ok(()), Err)?;
        compiler.compiled.needs_order |= uses.needs_order;
        pending
            .extend(uses.functions.into_iter().map(|function| std::mem::take(&mut compiler.uses[function])));
    }
    Ok(Compiled { main, ..compiler.compiled })
}

/// What the program, its modules and the builtins share.
struct Compiler<'l> {
    compiled: Compiled,
    library: &'l Library,
    globals: &'l [String],
    /// One for each function.
    uses: Vec<Uses>,
    /// The function of each builtin that has been compiled, by the offset of its definition.
    builtins: HashMap<usize, usize>,
    /// What each module defines, or `None` while it is being read.
    modules: HashMap<PathBuf, Option<Vec<BoundName>>>,
}

impl<'l> Compiler<'l> {
    fn new(library: &'l Library, globals: &'l [String]) -> Self {
        let (compiled, uses, builtins, modules) = Default::default();
        Self { compiled, library, globals, uses, builtins, modules }
    }
}

/// What the body of one function refers to.
#[derive(Default)]
struct Uses {
    functions: Vec<usize>,
    /// The error for its first unknown name.
    unknown: Option<Error>,
    needs_order: bool,
}

#[derive(Clone)]
struct BoundName {
    /// A variable has its `$`, and a label has `*$`.
    text: String,
    arity: usize,
    meaning: Meaning,
    /// How many bindings there are where it is defined, with its own.
    bindings: usize,
}

#[derive(Clone, Copy)]
enum Meaning {
    Variable,
    Constant(usize),
    Function(usize),
    Parameter { function: usize, number: usize },
}

/// Compiles one text: the program, a module or a builtin's definition.
struct TextCompiler<'c, 'l, 's> {
    compiler: &'c mut Compiler<'l>,
    file: &'s str,
    code: &'s str,
    next: Lexeme<'s>,
    /// The names in scope, with the innermost last.
    names: Vec<BoundName>,
    /// How many of the names have a binding when the program runs.
    bindings: usize,
    uses: Uses,
    depth: usize,
}

impl<'c, 'l, 's> TextCompiler<'c, 'l, 's> {
    fn new(compiler: &'c mut Compiler<'l>, file: &'s str, code: &'s str) -> Self {
        let (names, bindings, uses, depth) = Default::default();
        Self { compiler, file, code, next: Lexeme::at(code, 0), names, bindings, uses, depth }
    }

    /// A program with nothing but definitions is the identity.
    fn program(&mut self) -> Result<Term> {
        let origin = self.compiler.library.origin.clone();
        self.import_all(&origin)?;
        self.definitions()?;
        let main = if self.next.category == Category::End { Term::Identity } else { self.query()? };
        self.expect_end().map(|()| main)
    }

    fn advance(&mut self) -> Lexeme<'s> {
        let following = Lexeme::at(self.code, self.next.end());
        std::mem::replace(&mut self.next, following)
    }

    fn eat(&mut self, text: &str) -> bool {
        (self.next.text == text).then(|| self.advance()).is_some()
    }

    fn expect(&mut self, text: &str) -> Result<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&quoted(text))) }
    }

    fn take(&mut self, category: Category, what: &str) -> Result<Lexeme<'s>> {
        if self.next.category == category { Ok(self.advance()) } else { Err(self.expected(what)) }
    }

    fn expect_end(&mut self) -> Result<()> {
        if self.next.category == Category::End {
            return Ok(());
        }
        Err(self.error(self.next.start, "syntax error: this is not expected here".to_owned()))
    }

    fn expected(&self, what: &str) -> Error {
        self.error(self.next.start, format!("syntax error: expected {what}"))
    }

    /// Adds how to write a key with a dash, if one is at `offset`.
    fn error(&self, offset: usize, message: String) -> Error {
        let is_in_key = |c: char| c.is_alphanumeric() || matches!(c, '_' | '-');
        let before = self.code[..offset].trim_end_matches(is_in_key);
        let key = self.code[before.len()..].split(|c| !is_in_key(c)).next().unwrap_or_default();
        let error = Error::at(offset, message);
        if before.ends_with('.') && key.contains('-') {
            return error
                .with_advice(&format!("for a key with a dash, write {}", quoted(&format!(".\"{key}\""))));
        }
        error
    }

    fn locate(&self, error: Error) -> Error {
        SourceFile::new(self.file, self.code).locate(error)
    }

    /// Counts a level of terms, up to the end of the enclosing [`TextCompiler::scoped`].
    fn deepen(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth > DEEPEST_TERM {
            return Err(Error::at(self.next.start, "the program nests too deeply"));
        }
        Ok(())
    }

    /// Reads an inner part, whose names end with it.
    fn scoped<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let (names, bindings, depth) = (self.names.len(), self.bindings, self.depth);
        self.deepen()?;
        let part = deeper(|| read(self))?;
        self.names.truncate(names);
        (self.bindings, self.depth) = (bindings, depth);
        Ok(part)
    }

    fn add_constant(&mut self, constant: Variable) -> usize {
        self.compiler.compiled.constants.push(constant);
        self.compiler.compiled.constants.len() - 1
    }

    fn constant(&mut self, constant: Variable) -> Term {
        Term::Constant(self.add_constant(constant))
    }

    fn text(&mut self, text: &str) -> Term {
        self.constant(Variable::Text(text.to_owned()))
    }
}
