//! The operators that read environment variables.

use super::encodings::parsed;
use super::strings::string;
use crate::runtime::stack::deeper;
use crate::text::{Error, Result, quoted};
use crate::yq::expression::FunctionBody::{One, Whole};
use crate::yq::expression::{Call, ExpressionKind, YqFunction};
use crate::yq::node::YqNode;
use crate::yq::scalar::Scalar;

pub const FUNCTIONS: &[YqFunction] = &[
    YqFunction::new(&["env"], 1..=1, Whole(as_yaml)),
    YqFunction::new(
        &["strenv"],
        1..=1,
        Whole(|call, _| {
            Ok(vec![Scalar::string(&variable(call, bare_argument(call))?.unwrap_or_default()).into()])
        }),
    ),
    YqFunction::new(&["envsubst"], 0..=1, One(substitute)),
];

fn bare_argument<'c>(call: Call<'c>) -> &'c str {
    if let Some(ExpressionKind::Literal(text)) = call.arguments.first().map(|argument| &argument.form) {
        text.text.trim()
    } else {
        ""
    }
}

fn variable(call: Call<'_>, name: &str) -> Result<Option<String>> {
    if call.scope.settings.disables_environment {
        return Err(Error::new(format!(
            "{} has been disabled, as it reads the environment",
            quoted(call.name)
        )));
    }
    let is_name = !name.is_empty() && !name.contains(['=', '\0']);
    let value = is_name.then(|| std::env::var_os(name)).flatten().map(|value| value.into_string());
    value.transpose().map_err(|_| Error::new(format!("the variable {} is not UTF-8", quoted(name))))
}

fn as_yaml(call: Call<'_>, _: &[YqNode]) -> Result<Vec<YqNode>> {
    let name = bare_argument(call);
    let text = variable(call, name)?.filter(|text| !text.is_empty());
    let text = text.ok_or_else(|| {
        Error::new(format!(
            "the variable {} is not set, or is empty; `strenv` takes that as \"\"",
            quoted(name)
        ))
    })?;
    // The message must not quote the value, which may be a secret.
    let not_yaml =
        |_| Error::new(format!("the variable {} is not YAML; `strenv` takes it as a string", quoted(name)));
    Ok(vec![parsed(call, name, text).map_err(not_yaml)?])
}

fn substitute(call: Call<'_>, node: &YqNode) -> Result<YqNode> {
    variable(call, "")?;
    let (old, flags) = (string(call, node)?, bare_argument(call));
    let substitution =
        Substitution { call, needs_set: flags.contains("nu"), needs_text: flags.contains("ne") };
    let new = substitution.expand(&old)?;
    Ok(if new == old { node.copy_of_value() } else { node.revised(Scalar::string(&new)) })
}

/// Expands `$NAME`, `${NAME}` and the shell's defaults, such as `${NAME:-text}`. `$$` is a `$`.
struct Substitution<'c> {
    call: Call<'c>,
    needs_set: bool,
    needs_text: bool,
}

impl Substitution<'_> {
    fn expand(&self, text: &str) -> Result<String> {
        let (mut expanded, mut rest) = (String::new(), text);
        while let Some((before, after)) = rest.split_once('$') {
            let (value, length) = match after.strip_prefix('{') {
                Some(inside) if !name_at(inside).is_empty() => {
                    let (inside, _) =
                        inside.split_once('}').ok_or_else(|| Error::new("a `${` is never closed"))?;
                    (self.value(name_at(inside), &inside[name_at(inside).len()..])?, inside.len() + 2)
                }
                _ if name_at(after).is_empty() => ("$".to_owned(), usize::from(after.starts_with('$'))),
                _ => (self.value(name_at(after), "")?, name_at(after).len()),
            };
            (expanded, rest) = (expanded + before + &value, &after[length..]);
        }
        Ok(expanded + rest)
    }

    /// `modifier` is what follows the name in the braces.
    fn value(&self, name: &str, modifier: &str) -> Result<String> {
        let value = variable(self.call, name)?;
        let (modifier, is_set) = match modifier.strip_prefix(':') {
            Some(rest) => (rest, value.as_ref().is_some_and(|value| !value.is_empty())),
            None => (modifier, value.is_some()),
        };
        match (modifier.split_at_checked(1), value) {
            (Some(("-" | "=", default)), _) if !is_set => deeper(|| self.expand(default)),
            (Some(("+", other)), _) => {
                if is_set {
                    deeper(|| self.expand(other))
                } else {
                    Ok(String::new())
                }
            }
            (_, None) if self.needs_set => {
                Err(Error::new(format!("the variable {} is not set", quoted(name))))
            }
            (_, Some(value)) if self.needs_text && value.is_empty() => {
                Err(Error::new(format!("the variable {} is empty", quoted(name))))
            }
            (_, value) => Ok(value.unwrap_or_default()),
        }
    }
}

fn name_at(text: &str) -> &str {
    let name = &text[..text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len())];
    if name == "_" { "" } else { name }
}
