//! From the text of a number, a word such as `null` or a string to its value, or to the parts that it interpolates.

use super::{ExpressionParser, word_at};
use crate::text::{Error, Result};
use crate::yq::expression::{Expression, ExpressionKind};
use crate::yq::scalar::Scalar;

impl ExpressionParser<'_> {
    /// It keeps its spelling, so `3.10` stays that.
    pub(super) fn plain_literal(&mut self) -> Option<Scalar> {
        let rest = self.rest();
        let is_word = ["true", "false", "null"].iter().any(|word| word_at(rest).eq_ignore_ascii_case(word));
        let length = if is_word {
            word_at(rest).len()
        } else if rest.starts_with('~') {
            1
        } else {
            number_length(rest)?
        };
        self.at += length;
        let written = Scalar::plain(&rest[..length]);
        Some(if is_word && written.is_string() {
            Scalar::plain(&written.text.to_lowercase())
        } else {
            written
        })
    }

    /// An escape that yq does not know keeps its backslash, as regular expressions need.
    pub(super) fn string(&mut self) -> Result<ExpressionKind> {
        let (offset, mut parts, mut text) = (self.at, Vec::new(), String::new());
        let literal = |text: &mut String| ExpressionKind::Literal(Scalar::string(&std::mem::take(text)));
        self.at += 1;
        loop {
            match self.next_character().ok_or_else(|| Error::at(offset, "this string is never closed"))? {
                '"' if parts.is_empty() => return Ok(literal(&mut text)),
                '"' => break parts.push(Expression { form: literal(&mut text), offset }),
                '\\' => match self.next_character().unwrap_or('\\') {
                    '(' if self.interpolates
                        && let Some(inner) = self.interpolated()? =>
                    {
                        parts.extend([Expression { form: literal(&mut text), offset }, inner]);
                    }
                    escaped => match "\"\\ntrfvba".find(escaped) {
                        Some(at) => text.extend("\"\\\n\t\r\x0c\x0b\x08\x07".chars().nth(at)),
                        None => text.extend(['\\', escaped]),
                    },
                },
                other => text.push(other),
            }
        }
        Ok(ExpressionKind::Interpolation(parts))
    }

    fn next_character(&mut self) -> Option<char> {
        self.text[self.at..].chars().next().inspect(|c| self.at += c.len_utf8())
    }

    /// The expression after a `\(`. `None` if no `)` closes it, as in a pattern for a bracket.
    fn interpolated(&mut self) -> Result<Option<Expression>> {
        let (rest, mut depth, mut is_escaped) = (&self.text[self.at..], 1, false);
        let end = rest.find(|c| {
            let is_plain = !std::mem::replace(&mut is_escaped, false);
            is_escaped = is_plain && c == '\\';
            depth += i32::from(c == '(') - i32::from(c == ')' && is_plain);
            depth == 0 || (c == '"' && is_plain)
        });
        let Some(end) = end.filter(|_| depth == 0) else { return Ok(None) };
        // yq has the quotes of an inner string escaped. Blanks keep the offsets of the program.
        let inner = " ".repeat(self.at) + &rest[..end].replace("\\\"", "\"");
        let mut parser = ExpressionParser { depth: self.depth, ..ExpressionParser::new(&inner, true) };
        let expression = parser.whole()?;
        self.calls.append(&mut parser.calls);
        self.at += end + 1;
        Ok(Some(expression))
    }
}

fn number_length(text: &str) -> Option<usize> {
    let digits = |from: usize, radix: u32| {
        Some(from + text[from..].chars().take_while(|c| c.is_digit(radix)).count()).filter(|&end| end > from)
    };
    if text.starts_with("0x") {
        return digits(2, 16);
    }
    let mut end = digits(text.starts_with('-').into(), 10)?;
    if text[end..].starts_with('.') {
        end = digits(end + 1, 10).unwrap_or(end);
    }
    if text[end..].starts_with(['e', 'E']) {
        end = digits(end + 1 + usize::from(text[end + 1..].starts_with(['+', '-'])), 10).unwrap_or(end);
    }
    Some(end)
}
