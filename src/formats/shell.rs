//! From a tree to assignments for a POSIX shell, one for each scalar. `eval` runs nothing of a key or a value.

use hashbrown::HashSet;
use unicode_normalization::UnicodeNormalization;

use super::output::{children, same_name};
use super::settings::FormatSettings;
use crate::document::Data;
use crate::runtime::stack::deeper;
use crate::text::Result;

pub fn write(data: Data<'_>, options: &FormatSettings) -> Result<String> {
    let mut script =
        Script { text: String::new(), names: HashSet::new(), separator: &options.shell_key_separator };
    script.assign("", data)?;
    Ok(script.text)
}

struct Script<'a> {
    text: String,
    names: HashSet<String>,
    separator: &'a str,
}

impl Script<'_> {
    fn assign(&mut self, name: &str, data: Data<'_>) -> Result<()> {
        if data.kind().is_collection() {
            let assign =
                |child: &super::output::Child<'_>| self.assign(&self.joined(name, &child.key), child.value);
            return deeper(|| children(data)?.iter().try_for_each(assign));
        }
        let (name, value) = (if name.is_empty() { "value" } else { name }, data.text());
        if !self.names.insert(name.to_owned()) {
            return Err(same_name(data, name));
        }
        if value.contains('\0') {
            return Err(data.tree.error(data.id, "a shell variable cannot hold the character U+0000"));
        }
        let quote = if value.chars().all(is_word) { "" } else { "'" };
        self.text.extend([name, "=", quote, &value.replace('\'', r#"'"'"'"#), quote, "\n"]);
        Ok(())
    }

    /// A letter loses its accent, other printable ASCII becomes `_`, and the rest is left out.
    fn joined(&self, name: &str, key: &str) -> String {
        let printable = key.nfkd().filter(|c| matches!(c, ' '..='~'));
        let word: String = printable.map(|c| if is_word(c) { c } else { '_' }).collect();
        match name {
            "" if word.starts_with(|c: char| !c.is_ascii_digit()) => word,
            "" => format!("_{word}"),
            _ => format!("{name}{}{word}", self.separator),
        }
    }
}

fn is_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}
