//! From ypath text to an [`Expr`]. The same text can be a step or a value: `5`, `"a"` and `a` are values
//! after `(` and after a comparison, and steps elsewhere.

use super::cursor::{Cursor, read_index};
use super::expr::{Comparator, METHODS, NodeFilter};
use super::hints::{jq_advice, quoting_advice};
use super::literal::{Arithmetic, Literal, Numeral};
use super::{Expr, PathStep};
use crate::document::Key;
use crate::syntax::scalar::json_number_length;
use crate::text::{Error, Result, quoted};

/// Parsing and evaluating recurse on the expression, so its depth is bounded.
const MOST_OPERATORS: usize = 200;

const COMPARISONS: [(&str, Comparator); 6] = [
    ("==", Comparator::Equal),
    ("!=", Comparator::Unequal),
    ("<=", Comparator::LessOrEqual),
    (">=", Comparator::GreaterOrEqual),
    ("<", Comparator::Less),
    (">", Comparator::Greater),
];
const FILTERS: [(&str, NodeFilter); 5] = [
    ("$", NodeFilter::Scalars),
    ("%", NodeFilter::Collections),
    ("[]", NodeFilter::Sequences),
    ("{}", NodeFilter::Mappings),
    ("!", NodeFilter::Unique),
];

impl Expr {
    pub fn ypath(text: &str) -> Result<Self> {
        Self::parse_ypath(text).map_err(|error| {
            let mend = |at: usize| quoting_advice(text, at, |mended| Self::parse_ypath(mended).is_ok());
            match jq_advice(text).or_else(|| mend(error.offset()?)) {
                Some(advice) => error.with_advice(&advice),
                None => error,
            }
        })
    }

    fn parse_ypath(text: &str) -> Result<Self> {
        let mut parser = YpathParser {
            cursor: Cursor { text, at: 0 },
            wants_value: false,
            open_groups: 0,
            has_unions: true,
            operators: 0,
        };
        let expr = parser.logic()?;
        if parser.cursor.ahead().is_empty() {
            Ok(expr)
        } else {
            Err(parser.unexpected("an operator or the end of the path"))
        }
    }
}

struct YpathParser<'a> {
    cursor: Cursor<'a>,
    wants_value: bool,
    open_groups: usize,
    /// Whether `,` makes a union. It does not between a method's arguments.
    has_unions: bool,
    operators: usize,
}

fn is_name_start(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || !c.is_ascii()
}

fn name_length(text: &str) -> usize {
    text.find(|c| !(is_name_start(c) || matches!(c, '-' | '.'))).unwrap_or(text.len())
}

fn starts_step(text: &str) -> bool {
    text.starts_with(|c| is_name_start(c) || "\"'[{(^.*:".contains(c))
        || integer_length(text) > 0
        || text.starts_with("<<")
}

fn integer_length(text: &str) -> usize {
    let sign = usize::from(text.starts_with('-'));
    let digits = text[sign..].bytes().take_while(u8::is_ascii_digit).count();
    if digits == 0 { 0 } else { sign + digits }
}

impl YpathParser<'_> {
    fn unexpected(&mut self, expected: &str) -> Error {
        self.cursor.skip_spaces();
        let found =
            self.cursor.rest().chars().next().map_or("the end of the path".to_owned(), |c| format!("`{c}`"));
        self.cursor.error(self.cursor.at, format!("expected {expected}, found {found}"))
    }

    fn count_operator(&mut self) -> Result<()> {
        self.operators += 1;
        if self.operators > MOST_OPERATORS {
            return Err(self.cursor.error(
                self.cursor.at,
                format!("a path takes at most {MOST_OPERATORS} operators and groups"),
            ));
        }
        Ok(())
    }

    fn logic(&mut self) -> Result<Expr> {
        let mut expr = self.comparison()?;
        while let Some((_, step)) =
            [("||", PathStep::Or), ("&&", PathStep::And)].into_iter().find(|(sign, _)| self.cursor.eat(sign))
        {
            if expr.step != step {
                self.count_operator()?;
            }
            let rest = self.cursor.ahead();
            let is_compared = json_number_length(rest.as_bytes())
                .is_some_and(|end| rest[end..].trim_ascii_start().starts_with(['<', '>', '=', '!']));
            self.wants_value = self.open_groups > 0 && (self.wants_value || is_compared);
            expr = expr.joined(step, self.comparison()?);
        }
        Ok(expr)
    }

    fn comparison(&mut self) -> Result<Expr> {
        let mut expr = self.sum()?;
        while let Some((_, comparison)) = COMPARISONS.into_iter().find(|(sign, _)| self.cursor.eat(sign)) {
            self.count_operator()?;
            self.wants_value = true;
            expr = Expr::with(PathStep::Compare(comparison), vec![expr, self.sum()?]);
            if self.open_groups == 0 {
                expr = self.rest_of_chain(expr)?;
            }
        }
        Ok(expr)
    }

    fn sum(&mut self) -> Result<Expr> {
        let mut expr = self.product()?;
        while let Some((_, operation)) = [("+", Arithmetic::Add), ("-", Arithmetic::Subtract)]
            .into_iter()
            .find(|(sign, _)| self.cursor.eat(sign))
        {
            expr = self.calculation(operation, expr, Self::product)?;
        }
        Ok(expr)
    }

    fn product(&mut self) -> Result<Expr> {
        let mut expr = self.operand()?;
        loop {
            let operation = match () {
                () if self.cursor.eat("*") => Arithmetic::Multiply,
                () if self.open_groups > 0 && self.cursor.eat("/") => Arithmetic::Divide,
                () => return Ok(expr),
            };
            expr = self.calculation(operation, expr, Self::operand)?;
        }
    }

    fn calculation(
        &mut self,
        operation: Arithmetic,
        left: Expr,
        right: fn(&mut Self) -> Result<Expr>,
    ) -> Result<Expr> {
        self.count_operator()?;
        self.wants_value = true;
        Ok(Expr::with(PathStep::Calculate(operation), vec![left, right(self)?]))
    }

    fn operand(&mut self) -> Result<Expr> {
        self.cursor.skip_spaces();
        let rest = self.cursor.rest();
        if self.wants_value {
            if let Some(literal) = self.literal()? {
                return Ok(literal);
            }
            if rest.starts_with(|c| c == '(' || is_name_start(c)) {
                let value =
                    if self.cursor.eat("(") { self.group(PathStep::ValueGroup)? } else { self.step()? };
                return self.rest_of_chain(value);
            }
        }
        self.wants_value = false;
        if !self.cursor.eat("/") {
            let first = self.union()?;
            return self.rest_of_chain(first);
        }
        while self.cursor.eat("/") {}
        let root = Expr::leaf(PathStep::Root, "/");
        let start = if self.is_at_step() { root.joined(PathStep::Chain, self.union()?) } else { root };
        self.rest_of_chain(start)
    }

    fn literal(&mut self) -> Result<Option<Expr>> {
        let rest = self.cursor.rest();
        let (literal, written) = if let Some(length) = json_number_length(rest.as_bytes()) {
            let written = self.cursor.take(length);
            (Literal::Number(Numeral::from_decimal(written)), written)
        } else if rest.starts_with(['"', '\'']) {
            let (Key::Text(text), written) = self.cursor.delimited_key()? else { return Ok(None) };
            (Literal::Text(text.into_owned()), written)
        } else if rest.starts_with(is_name_start)
            && !rest[name_length(rest)..].trim_ascii_start().starts_with('(')
        {
            let written = self.cursor.take(name_length(rest));
            (Literal::Text(written.to_owned()), written)
        } else {
            return Ok(None);
        };
        Ok(Some(Expr::leaf(PathStep::Literal(literal), written)))
    }

    fn is_at_step(&self) -> bool {
        let ahead = self.cursor.ahead();
        starts_step(ahead) && !ahead.starts_with("[]") && !ahead.starts_with("{}")
    }

    /// Inside parentheses, `/` divides when a value precedes it or it stands apart, and a
    /// number, a group or a relative path follows.
    fn is_at_division(&self) -> bool {
        let Some(divisor) = self.cursor.ahead().strip_prefix('/').map(str::trim_ascii_start) else {
            return false;
        };
        let stands_apart = self.wants_value || !self.cursor.rest().starts_with('/');
        self.open_groups > 0
            && stands_apart
            && (integer_length(divisor) > 0 || divisor.starts_with('(') || divisor.starts_with("./"))
    }

    fn rest_of_chain(&mut self, mut chain: Expr) -> Result<Expr> {
        while !self.is_at_division() && !self.cursor.ahead().starts_with("!=") {
            let next =
                if let Some((sign, filter)) = FILTERS.into_iter().find(|(sign, _)| self.cursor.eat(sign)) {
                    Expr::leaf(PathStep::Keep(filter), sign)
                } else if !self.cursor.eat("/") {
                    break;
                } else if self.is_at_step() {
                    self.wants_value = false;
                    self.union()?
                } else if self.cursor.ahead().starts_with(['/', '$', '%', '[', '{']) {
                    continue;
                } else {
                    Expr::leaf(PathStep::Keep(NodeFilter::Collections), "/")
                };
            chain = chain.joined(PathStep::Chain, next);
        }
        Ok(chain)
    }

    fn union(&mut self) -> Result<Expr> {
        let mut expr = self.step()?;
        while self.has_unions && self.cursor.eat(",") {
            expr = expr.joined(PathStep::Union, self.step()?);
        }
        Ok(expr)
    }

    fn step(&mut self) -> Result<Expr> {
        self.cursor.skip_spaces();
        let rest = self.cursor.rest();
        let mut leaf = |step: PathStep, length: usize| Ok(Expr::leaf(step, self.cursor.take(length)));
        let names_next = rest.get(1..).is_some_and(|next| next.starts_with(is_name_start));
        match rest.as_bytes() {
            [b'^', ..] => leaf(PathStep::Root, 1),
            [b'<', b'<', ..] => leaf(PathStep::Key(Key::Text("<<".into())), 2),
            [b'.', b'.', ..] => leaf(PathStep::Parent, 2),
            [b'.', ..] if !names_next => leaf(PathStep::This, 1),
            [b'*', b'*', ..] => leaf(PathStep::Descendants, 2),
            [b'*', ..] if names_next => {
                let end = 1 + name_length(&rest[1..]);
                leaf(PathStep::Anchor(rest[1..end].to_owned()), end)
            }
            [b'*', ..] => leaf(PathStep::Children, 1),
            [b'"' | b'\'' | b'[' | b'{', ..] => {
                self.cursor.delimited_key().map(|(key, written)| Expr::leaf(PathStep::Key(key), written))
            }
            [b'(', ..] => {
                self.cursor.at += 1;
                self.group(PathStep::PathGroup)
            }
            [b'.', ..] => {
                self.cursor.at += 1;
                self.call()
            }
            [b':', ..] if integer_length(&rest[1..]) == 0 => {
                self.count_operator()?;
                self.cursor.at += 1;
                Ok(Expr::leaf(PathStep::Parent, ":").joined(PathStep::Chain, self.step()?))
            }
            _ => self.word(),
        }
    }

    /// An index, a slice, a method or a bare key.
    fn word(&mut self) -> Result<Expr> {
        let rest = self.cursor.rest();
        let (first, name) = (integer_length(rest), name_length(rest));
        let (step, length) = if let Some(bound) = rest[first..].strip_prefix(':') {
            let last = integer_length(bound);
            (
                PathStep::Slice(read_index(&rest[..first]).unwrap_or(0), read_index(&bound[..last])),
                first + 1 + last,
            )
        } else if let Some(index) = read_index(&rest[..name]) {
            (PathStep::Index(index), name)
        } else if !rest.starts_with(is_name_start) {
            return Err(self.unexpected("a step, such as a key, an index or `*`"));
        } else if rest[name..].trim_ascii_start().starts_with('(') {
            return self.call();
        } else {
            (PathStep::Key(Key::Text(rest[..name].to_owned().into())), name)
        };
        Ok(Expr::leaf(step, self.cursor.take(length)))
    }

    fn call(&mut self) -> Result<Expr> {
        let start = self.cursor.at;
        let name = self.cursor.take(name_length(self.cursor.rest()));
        let Some(&(method, _, arity)) = METHODS.iter().find(|(_, known, _)| *known == name) else {
            let known = METHODS.map(|(_, name, _)| name).join(", ");
            return Err(self
                .cursor
                .error(start, format!("there is no method {}; there are {known}", quoted(name))));
        };
        let arguments = if self.cursor.eat("(") { self.arguments(arity < 2)? } else { Vec::new() };
        if arguments.len() != arity {
            return Err(self
                .cursor
                .error(start, format!("{name}() takes {arity} argument(s), not {}", arguments.len())));
        }
        Ok(Expr { step: PathStep::Call(method), written: name.to_owned(), operands: arguments })
    }

    fn group(&mut self, step: PathStep) -> Result<Expr> {
        let opening = self.cursor.at - 1;
        match self.arguments(true)? {
            content if content.len() == 1 => Ok(Expr::with(step, content)),
            _ => Err(self.cursor.error(opening, "these parentheses must hold one expression")),
        }
    }

    /// Reads up to the `)` of a `(` that was just taken.
    fn arguments(&mut self, has_unions: bool) -> Result<Vec<Expr>> {
        self.count_operator()?;
        let (opening, outer) = (self.cursor.at - 1, (self.wants_value, self.has_unions));
        self.open_groups += 1;
        let mut arguments = Vec::new();
        while !self.cursor.eat(")") {
            if self.cursor.ahead().is_empty() {
                return Err(self.cursor.error(opening, "this `(` is never closed"));
            }
            if !arguments.is_empty() && !self.cursor.eat(",") {
                return Err(self.unexpected("an operator or `)`"));
            }
            (self.wants_value, self.has_unions) = (true, has_unions);
            arguments.push(self.logic()?);
        }
        self.open_groups -= 1;
        (self.wants_value, self.has_unions) = outer;
        Ok(arguments)
    }
}
