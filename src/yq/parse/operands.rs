//! From the text between two operators to a path, a constructor or a call, with the steps that follow it.

use super::{ExpressionParser, YqPrecedence, word_at};
use crate::text::{Error, Result, nearest, quoted};
use crate::yq::expression::{Expression, ExpressionKind};
use crate::yq::functions;
use crate::yq::scalar::Scalar;

/// Any other character is part of a key, so `.a-b` and `.a+1` are one key each.
fn ends_key(c: char) -> bool {
    c.is_whitespace() || ";{}:[],|.()=!".contains(c)
}

impl ExpressionParser<'_> {
    /// A `[…]` belongs to the step before it, so in `.a.b[.c]` the `.c` is looked up in `.a`.
    pub(super) fn operand(&mut self) -> Result<Expression> {
        let mut step = self.primary()?;
        while self.takes("[") {
            step = self.nested(|parser| parser.index(step))?;
        }
        let rest = self.rest();
        if !rest.starts_with('.') || !rest[1..].starts_with(|c| c == '[' || !ends_key(c)) {
            return Ok(step);
        }
        Ok(Expression {
            offset: self.at,
            form: ExpressionKind::Pipe([step, self.nested(Self::operand)?].into()),
        })
    }

    fn primary(&mut self) -> Result<Expression> {
        let (rest, offset) = (self.rest(), self.at);
        let form = if self.takes("...") || self.takes("..") {
            ExpressionKind::Descendants { has_keys: rest.starts_with("...") }
        } else if self.takes(".") {
            self.key()?
        } else if self.takes("(") {
            let inner = self.expression(YqPrecedence::Union)?;
            return self.expect(")").map(|()| inner);
        } else if self.takes("[") {
            let items =
                (!self.rest().starts_with(']')).then(|| self.expression(YqPrecedence::Union)).transpose()?;
            self.expect("]")?;
            ExpressionKind::Sequence(items.map(Box::new))
        } else if self.takes("{") {
            self.entries()?
        } else if rest.starts_with('$') {
            ExpressionKind::Variable(self.variable()?)
        } else if rest.starts_with('"') {
            self.string()?
        } else if let Some(literal) = self.plain_literal() {
            ExpressionKind::Literal(literal)
        } else {
            self.call()?
        };
        Ok(Expression { form, offset })
    }

    /// What follows a `.`.
    fn key(&mut self) -> Result<ExpressionKind> {
        let rest = &self.text[self.at..];
        let quoted = rest.strip_prefix('"').and_then(|inside| inside.split_once('"')).map(|(name, _)| name);
        let bare = &rest[..rest.find(ends_key).unwrap_or(rest.len())];
        let name = quoted.unwrap_or(bare.strip_suffix('?').unwrap_or(bare));
        self.at += name.len() + if quoted.is_some() { 2 } else { 0 };
        let is_optional = self.takes("?");
        Ok(if name.is_empty() && quoted.is_none() {
            ExpressionKind::Identity
        } else {
            ExpressionKind::Key(Scalar::string(name), is_optional)
        })
    }

    /// What follows the `[` after `subject`.
    fn index(&mut self, subject: Expression) -> Result<Expression> {
        let offset = self.at - 1;
        let bound = |parser: &mut Self| {
            (!parser.rest().starts_with([':', ']']))
                .then(|| parser.expression(YqPrecedence::Union))
                .transpose()
        };
        let start = bound(self)?;
        let end = self.takes(":").then(|| bound(self)).transpose()?;
        self.expect("]")?;
        let is_optional = self.takes("?");
        let or = |bound: Option<Expression>, index: i64| {
            bound.unwrap_or(Expression { form: ExpressionKind::Literal(index.into()), offset })
        };
        let form = match end {
            Some(end) => ExpressionKind::Slice([subject, or(start, 0), or(end, i64::MAX)].into()),
            None => ExpressionKind::Index { subject: subject.into(), keys: start.map(Box::new), is_optional },
        };
        Ok(Expression { form, offset })
    }

    fn entries(&mut self) -> Result<ExpressionKind> {
        let mut entries = Vec::new();
        while !self.takes("}") {
            if !entries.is_empty() && !self.takes(",") {
                return Err(self.expected("`,` or `}`"));
            }
            let (word, rest) = (word_at(self.rest()), self.rest());
            if !word.is_empty()
                && rest[word.len()..].starts_with(':')
                && word.starts_with(char::is_alphabetic)
                && functions::named(word).is_none()
                && !matches!(word, "true" | "false" | "null")
            {
                return Err(Error::at(self.at, format!("a key needs quotes here; write `\"{word}\"`")));
            }
            let key = self.expression(YqPrecedence::Logic)?;
            self.expect(":")?;
            entries.push([key, self.expression(YqPrecedence::Logic)?]);
        }
        Ok(ExpressionKind::Mapping(entries))
    }

    pub(super) fn variable(&mut self) -> Result<String> {
        self.expect("$")?;
        let rest = &self.text[self.at..];
        let name = &rest
            [..rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '_' && c != '-').unwrap_or(rest.len())];
        self.at += name.len();
        if name.is_empty() { Err(self.expected("the name of a variable")) } else { Ok(name.to_owned()) }
    }

    fn call(&mut self) -> Result<ExpressionKind> {
        let (name, offset) = (word_at(self.rest()), self.at);
        let Some(function) = functions::named(name) else {
            return Err(if name.is_empty() {
                self.expected("an expression")
            } else {
                unknown(name).or_at(offset)
            });
        };
        self.at += name.len();
        self.calls.push(function.names[0]);
        let mut arguments = match self.rest().starts_with('(') {
            true if matches!(function.names[0], "env" | "strenv" | "envsubst") => self.bare_argument()?,
            true => self.arguments()?,
            false => Vec::new(),
        };
        // yq takes a `,` for the `;` between two arguments.
        let lacks_second = *function.arity.start() == 2 && arguments.len() == 1;
        if let Some(Expression { form: ExpressionKind::Union(sides), .. }) =
            arguments.pop_if(|only| lacks_second && matches!(only.form, ExpressionKind::Union(_)))
        {
            arguments.extend(*sides);
        }
        if !function.arity.contains(&arguments.len()) {
            let wanted = *function.arity.start().max(&arguments.len().min(*function.arity.end()));
            return Err(Error::at(
                offset,
                format!("{} takes {wanted} argument{}", quoted(name), if wanted == 1 { "" } else { "s" }),
            ));
        }
        Ok(ExpressionKind::Call(function, arguments))
    }

    pub(super) fn arguments(&mut self) -> Result<Vec<Expression>> {
        self.expect("(")?;
        let mut arguments = Vec::new();
        while !self.takes(")") {
            if !arguments.is_empty() && !self.takes(";") {
                return Err(self.expected("`)`"));
            }
            arguments.push(self.expression(YqPrecedence::Union)?);
        }
        Ok(arguments)
    }

    /// The text in the brackets of `env(NAME)`, which is no expression.
    fn bare_argument(&mut self) -> Result<Vec<Expression>> {
        let (offset, inside) = (self.at, &self.text[self.at + 1..]);
        let (text, _) =
            inside.split_once(')').ok_or_else(|| Error::at(offset, "this `(` is never closed"))?;
        self.at += text.len() + 2;
        Ok(vec![Expression { form: ExpressionKind::Literal(Scalar::string(text)), offset }])
    }
}

fn unknown(name: &str) -> Error {
    let advice = match (name, nearest(name, functions::names())) {
        ("system", _) => {
            return Error::new("`system` is not supported, since an expression never runs a program");
        }
        ("if" | "reduce" | "def" | "try" | "empty" | "foreach", _) => {
            "that is jq's language, which fy-jq runs".to_owned()
        }
        (_, Some(right)) => format!("did you mean {}?", quoted(right)),
        _ => format!("a key is written `.{name}`, and a string `\"{name}\"`"),
    };
    Error::new(format!("there is no operator {}; {advice}", quoted(name)))
}
