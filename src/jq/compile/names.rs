//! Defining functions and variables, and finding the term that a name stands for.

use super::lexer::{Category, Lexeme};
use super::{BoundName, Meaning, TextCompiler, Uses};
use crate::jq::builtins::{self, DEFINITIONS};
use crate::jq::term::{Constructor, Function, Native, Parameter, Term, Variable};
use crate::text::Result;

impl<'s> TextCompiler<'_, '_, 's> {
    pub fn name_or_variable(&mut self) -> Result<&'s str> {
        let category =
            if self.next.category == Category::Variable { Category::Variable } else { Category::Name };
        Ok(self.take(category, "a name")?.text)
    }

    pub fn declare(&mut self, text: &str, arity: usize, meaning: Meaning) {
        self.names.push(BoundName { text: text.to_owned(), arity, meaning, bindings: self.bindings });
    }

    pub fn bind(&mut self, variable: &str) {
        self.bindings += 1;
        self.declare(variable, 0, Meaning::Variable);
    }

    pub fn definitions(&mut self) -> Result<()> {
        while self.next.text == "def" {
            self.definition()?;
        }
        Ok(())
    }

    /// Returns the number of the function.
    fn definition(&mut self) -> Result<usize> {
        self.expect("def")?;
        let (name, mut names) = (self.take(Category::Name, "a name")?, Vec::new());
        if self.eat("(") {
            while names.is_empty() || self.eat(";") {
                names.push(self.name_or_variable()?);
            }
            self.expect(")")?;
        }
        self.expect(":")?;

        let function = self.compiler.uses.len();
        let parameters =
            names.iter().map(|name| Parameter { is_value: name.starts_with('$'), is_called: false });
        let declared = Function { parameters: parameters.collect(), body: Term::Identity };
        self.compiler.compiled.functions.push(declared);
        self.compiler.uses.push(Uses::default());
        self.declare(name.text, names.len(), Meaning::Function(function));

        let outer_uses = std::mem::take(&mut self.uses);
        self.compiler.compiled.functions[function].body = self.scoped(|reader| {
            for (number, name) in names.iter().enumerate() {
                if name.starts_with('$') {
                    reader.bind(name)
                } else {
                    reader.bindings += 1
                }
                reader.declare(name.trim_start_matches('$'), 0, Meaning::Parameter { function, number });
            }
            reader.query()
        })?;
        self.compiler.uses[function] = std::mem::replace(&mut self.uses, outer_uses);
        self.expect(";").map(|()| function)
    }

    /// The meaning of a name in scope, and how many bindings have been made since.
    fn look_up(&self, text: &str, arity: usize) -> Option<(Meaning, usize)> {
        let name = self.names.iter().rfind(|name| name.arity == arity && name.text == text)?;
        Some((name.meaning, self.bindings - name.bindings))
    }

    fn unknown(&mut self, offset: usize, what: &str) -> Term {
        if self.uses.unknown.is_none() {
            self.uses.unknown = Some(self.locate(self.error(offset, format!("{what} is not defined"))));
        }
        Term::Empty
    }

    pub fn variable(&mut self, name: Lexeme<'_>) -> Term {
        if name.text == "$__loc__" {
            let file = if self.file == "program" { "<top-level>" } else { self.file };
            let line = Variable::Number((self.code[..name.start].matches('\n').count() + 1).to_string());
            let entries = vec![
                (self.text("file"), Some(self.text(file))),
                (self.text("line"), Some(self.constant(line))),
            ];
            return Term::Construct(Constructor::Object(entries));
        }
        let global = self.compiler.globals.iter().position(|global| global == name.text);
        match (self.look_up(name.text, 0), global) {
            (Some((Meaning::Constant(number), _)), _) => Term::Constant(number),
            (Some((_, outward)), _) => Term::Variable(outward),
            (None, _) if name.text == "$ENV" => self.constant(Variable::Environment),
            (None, Some(number)) => Term::Constant(number),
            (None, None) => self.unknown(name.start, &format!("the variable {}", name.text)),
        }
    }

    /// `break $name`, which throws the label's value.
    pub fn break_to(&mut self, name: Lexeme<'_>) -> Term {
        match self.look_up(&format!("*{}", name.text), 0) {
            Some((_, outward)) => Term::pipe(Term::Variable(outward), Term::native(&builtins::ERROR)),
            None => self.unknown(name.start, &format!("the label {}", name.text)),
        }
    }

    pub fn call(&mut self, name: &str, offset: usize, arguments: Vec<Term>) -> Result<Term> {
        match self.look_up(name, arguments.len()) {
            Some((Meaning::Parameter { function, number }, outward)) => {
                self.compiler.compiled.functions[function].parameters[number].is_called = true;
                Ok(Term::Parameter(outward))
            }
            Some((Meaning::Function(function), outward)) => {
                Ok(self.call_function(function, outward, arguments))
            }
            _ => self.call_builtin(name, offset, arguments),
        }
    }

    fn call_function(&mut self, function: usize, outward: usize, arguments: Vec<Term>) -> Term {
        self.uses.functions.push(function);
        Term::Call { function, outward, arguments }
    }

    fn call_builtin(&mut self, name: &str, offset: usize, arguments: Vec<Term>) -> Result<Term> {
        self.uses.needs_order |= builtins::needs_order(name);
        let term = match builtins::native(name, arguments.len()) {
            Some(Native::Form(_, make)) => make(arguments),
            Some(native) => Term::Construct(Constructor::Native(native, arguments)),
            None => match builtins::definition(name, arguments.len()) {
                Some(start) => {
                    let function = self.compile_builtin(start)?;
                    self.call_function(function, self.bindings, arguments)
                }
                None => self.unknown(offset, &format!("{name}/{}", arguments.len())),
            },
        };
        Ok(if builtins::is_computing(name) { Term::Computed(term.into()) } else { term })
    }

    fn compile_builtin(&mut self, start: usize) -> Result<usize> {
        if let Some(&function) = self.compiler.builtins.get(&start) {
            return Ok(function);
        }
        let mut reader = TextCompiler::new(self.compiler, "<builtin>", &DEFINITIONS[start..]);
        let function = reader.definition().map_err(|error| reader.locate(error))?;
        self.compiler.builtins.insert(start, function);
        Ok(function)
    }
}
