//! The parser of filter paths: keys and indexes between slashes, naming one node.

use super::text::{Cursor, read_index};
use super::{Expr, Step};
use crate::document::Key;
use crate::error::Result;

impl Expr {
    pub fn filter_path(text: &str) -> Result<Self> {
        let mut cursor = Cursor { text, at: 0 };
        let mut steps = vec![Self::leaf(Step::Root, "/")];
        if cursor.eat("*") {
            let name = bare(&mut cursor);
            steps.extend((!name.is_empty()).then(|| Self::leaf(Step::Anchor(name.to_owned()), name)));
        }
        loop {
            while cursor.eat("/") {}
            cursor.skip_spaces();
            if cursor.rest().is_empty() {
                return Ok(Self::with(Step::Chain, steps));
            }
            steps.push(component(&mut cursor)?);
        }
    }
}

fn bare<'a>(cursor: &mut Cursor<'a>) -> &'a str {
    cursor.take(cursor.rest().find('/').unwrap_or(cursor.rest().len())).trim_ascii_end()
}

fn component(cursor: &mut Cursor<'_>) -> Result<Expr> {
    let (key, written, index) = if cursor.rest().starts_with(['"', '\'', '[', '{']) {
        let (key, written) = cursor.delimited_key()?;
        let index =
            written.strip_prefix('[').and_then(|rest| read_index(rest.strip_suffix(']')?.trim_ascii()));
        if index.is_none() && !(cursor.ahead().is_empty() || cursor.ahead().starts_with('/')) {
            return Err(cursor.error(cursor.at, "expected `/` after this key"));
        }
        (key, written, index)
    } else {
        let written = bare(cursor);
        (Key::Text(written.to_owned().into()), written, read_index(written))
    };
    Ok(Expr::leaf(
        if let Some(index) = index { Step::KeyOrIndex(key, index) } else { Step::Key(key) },
        written,
    ))
}
