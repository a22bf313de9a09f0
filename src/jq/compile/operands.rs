//! The part of the grammar between operators: literals, calls, constructs with keywords, and their suffixes.

use std::ops::Add;

use super::TextCompiler;
use super::lexer::{Category, Lexeme};
use crate::jq::builtins::{NEGATE, TO_STRING};
use crate::jq::error::describe;
use crate::jq::json_events::unescape;
use crate::jq::term::{Constructor, Fold, Native, Term, Variable};
use crate::jq::value::JqValue;
use crate::text::{Error, Result};

static SLICE: Native = Native::Two(|_, end, start| Ok(JqValue::object([("start", start), ("end", end)])));

impl TextCompiler<'_, '_, '_> {
    pub fn operand(&mut self) -> Result<Term> {
        self.scoped(|reader| {
            let mut term = reader.primary()?;
            while reader.next.category == Category::Field || matches!(reader.next.text, "." | "[" | "?") {
                reader.deepen()?;
                term = reader.suffix(term)?;
            }
            Ok(term)
        })
    }

    /// A `?` right after a key forgives that one lookup. Any other forgives all of its term.
    fn suffix(&mut self, target: Term) -> Result<Term> {
        let first = self.advance();
        let key = match first.text {
            "?" => return Ok(Term::Try([target, Term::Empty].into())),
            _ if first.category == Category::Field => self.text(&first.text[1..]),
            "." if !self.eat("[") => self.string()?,
            _ if self.eat("]") => {
                return Ok(Term::Iterate { target: target.into(), is_optional: self.eat("?") });
            }
            _ => self.key_or_slice()?,
        };
        Ok(Term::Index { target: target.into(), key: key.into(), is_optional: self.eat("?") })
    }

    fn key_or_slice(&mut self) -> Result<Term> {
        let has_start = self.next.text != ":";
        let start = if has_start { self.query()? } else { self.constant(Variable::Null) };
        if !self.eat(":") {
            return self.expect("]").map(|()| start);
        }
        let end =
            if has_start && self.eat("]") { self.constant(Variable::Null) } else { self.query_until("]")? };
        // The last argument varies slowest.
        Ok(Term::Construct(Constructor::Native(&SLICE, vec![end, start])))
    }

    fn primary(&mut self) -> Result<Term> {
        if self.starts_string() {
            return self.string();
        }
        let following = || Lexeme::at(self.code, self.next.end());
        let is_suffix = self.next.category == Category::Field
            || (self.next.text == "."
                && (following().text == "\"" || following().category == Category::Format));
        if is_suffix {
            return Ok(Term::Identity);
        }
        let first = self.advance();
        match (first.category, first.text) {
            (Category::Number, digits) => Ok(self.constant(Variable::Number(digits.to_owned()))),
            (Category::Variable, _) => Ok(self.variable(first)),
            (Category::Format, _) => self.format(first),
            (Category::Name, name) => self.named(name, first.start),
            (_, ".") => Ok(Term::Identity),
            (_, "..") => self.call("recurse", first.start, Vec::new()),
            (_, "-") => Ok(Term::pipe(self.operand()?, Term::native(&NEGATE))),
            (_, "(") => self.query_until(")"),
            (_, "[") => self.array(),
            (_, "{") => self.object(),
            (_, "if") => self.conditional(),
            (_, "reduce" | "foreach") => self.fold(first.text == "foreach"),
            (_, "break") => self.take(Category::Variable, "a label").map(|name| self.break_to(name)),
            (_, "try") => {
                let body = self.operand()?;
                Ok(Term::Try([body, if self.eat("catch") { self.operand()? } else { Term::Empty }].into()))
            }
            _ => Err(self.error(first.start, "syntax error: expected a filter".to_owned())),
        }
    }

    fn named(&mut self, name: &str, offset: usize) -> Result<Term> {
        let mut arguments = Vec::new();
        if self.eat("(") {
            while arguments.is_empty() || self.eat(";") {
                arguments.push(self.variable_name(name).map_or_else(|| self.query(), Ok)?);
            }
            self.expect(")")?;
        }
        match (name, arguments.len()) {
            ("null", 0) => Ok(self.constant(Variable::Null)),
            ("true" | "false", 0) => Ok(self.constant(Variable::Bool(name == "true"))),
            _ => self.call(name, offset, arguments),
        }
    }

    /// In `env(NAME)` and `strenv(NAME)`, a bare word is the variable's name and not a filter.
    fn variable_name(&mut self, function: &str) -> Option<Term> {
        let is_word =
            self.next.category == Category::Name && Lexeme::at(self.code, self.next.end()).text == ")";
        (is_word && matches!(function, "env" | "strenv")).then(|| {
            let word = self.advance();
            self.text(word.text)
        })
    }

    fn array(&mut self) -> Result<Term> {
        let mut items = if self.eat("]") { Term::Empty } else { self.query_until("]")? };
        if let Term::Pipe(sides) = &mut items {
            sides[1] = Term::InPlace(std::mem::take(&mut sides[1]).into());
        }
        Ok(Term::Construct(Constructor::Array(items.into())))
    }

    fn object(&mut self) -> Result<Term> {
        let mut entries = Vec::new();
        while self.next.text != "}" {
            self.deepen()?;
            entries.push(self.entry()?);
            if !self.eat(",") {
                break;
            }
        }
        self.expect("}").map(|()| Term::Construct(Constructor::Object(entries)))
    }

    fn entry(&mut self) -> Result<(Term, Option<Term>)> {
        let first = self.next;
        let key = match first.category {
            Category::Variable => {
                self.advance();
                self.variable(first)
            }
            _ => self.key()?,
        };
        if first.text == "(" || self.next.text == ":" {
            self.expect(":")?;
            return Ok((key, Some(self.entry_value()?)));
        }
        Ok(match first.category {
            Category::Variable => (self.text(&first.text[1..]), Some(key)),
            _ => (key, None),
        })
    }

    /// A word, a string or a filter in parentheses.
    pub fn key(&mut self) -> Result<Term> {
        if matches!(self.next.category, Category::Name | Category::Keyword) {
            let word = self.advance();
            return Ok(self.text(word.text));
        }
        match self.starts_string() {
            true => self.string(),
            false if self.eat("(") => {
                let (offset, key) = (self.next.start, self.query_until(")")?);
                match self.literal(&key).filter(|key| key.as_str().is_none()) {
                    Some(key) => Err(Error::at(offset, format!("{} cannot be a key", describe(&key)))),
                    None => Ok(key),
                }
            }
            false => Err(self.expected("a key")),
        }
    }

    fn entry_value(&mut self) -> Result<Term> {
        let left = self.expression()?;
        Ok(if self.eat("|") { Term::pipe(left, self.scoped(Self::entry_value)?) } else { left })
    }

    fn conditional(&mut self) -> Result<Term> {
        let (condition, then) = (self.query_until("then")?, self.query()?);
        let otherwise = if self.eat("elif") {
            self.scoped(Self::conditional)?
        } else if self.eat("else") {
            self.query_until("end")?
        } else {
            self.expect("end").map(|()| Term::Identity)?
        };
        Ok(Term::If([condition, then, otherwise].into()))
    }

    fn fold(&mut self, is_foreach: bool) -> Result<Term> {
        let source = self.expression()?;
        self.expect("as")?;
        let (binder, variables) = self.binder(source)?;
        self.expect("(")?;
        let start = self.query_until(";")?;
        self.scoped(|reader| {
            variables.iter().for_each(|variable| reader.bind(variable));
            let update = reader.query()?;
            let extract = if is_foreach && reader.eat(";") { reader.query()? } else { Term::Identity };
            let fold = Fold { binder, start, update, extract: is_foreach.then_some(extract) };
            reader.expect(")").map(|()| Term::Fold(fold.into()))
        })
    }

    fn format(&mut self, name: Lexeme<'_>) -> Result<Term> {
        let argument = self.text(&name.text[1..]);
        Ok(Term::Computed(self.call("format", name.start, vec![argument])?.into()))
    }

    pub fn starts_string(&self) -> bool {
        let is_format = self.next.category == Category::Format;
        (if is_format { Lexeme::at(self.code, self.next.end()) } else { self.next }).text == "\""
    }

    /// The sum of its parts, so that the last interpolation varies slowest.
    pub fn string(&mut self) -> Result<Term> {
        let format = (self.next.category == Category::Format).then(|| self.advance());
        if self.next.text != "\"" {
            return Err(self.expected("a key"));
        }
        let mut parts = Vec::new();
        loop {
            let (text, is_last) = self.string_piece()?;
            if !text.is_empty() {
                parts.push(self.text(&text));
            }
            if is_last {
                let sum = parts.into_iter().reduce(|left, right| Term::operation(JqValue::add, left, right));
                return Ok(sum.unwrap_or_else(|| self.text("")));
            }
            self.deepen()?;
            let value = self.query()?;
            let conversion = match format {
                Some(name) => self.format(name)?,
                None => Term::native(&TO_STRING),
            };
            parts.push(Term::pipe(value, conversion));
            if self.next.text != ")" {
                return Err(self.expected("`)`"));
            }
        }
    }

    /// The text from the next token up to `\(` or the closing quote, and whether it was the quote.
    fn string_piece(&mut self) -> Result<(String, bool)> {
        let (start, mut end) = (self.next.end(), self.next.end());
        let delimiter = loop {
            match self.code.as_bytes()[end..] {
                [] | [b'\\'] => {
                    return Err(Error::at(self.code.len(), "syntax error: expected a closing quote"));
                }
                [b'"', ..] => break "\"",
                [b'\\', b'(', ..] => break "\\(",
                [b'\\', ..] => end += 2,
                _ => end += 1,
            }
        };
        let text = unescape(&self.code[start..end])
            .map_err(|at| Error::at(start + at, "syntax error: this escape is not valid"))?;
        self.next = Lexeme::at(self.code, end + delimiter.len());
        Ok((text, delimiter == "\""))
    }
}
