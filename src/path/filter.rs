//! From a filter path (keys and indexes between slashes) to an [`Expr`], and from a node to its path.

use super::cursor::{Cursor, read_index};
use super::{Expr, PathStep};
use crate::document::{Key, NodeId, ROOT, Tree};
use crate::syntax::Kind;
use crate::syntax::scalar::{double_quoted, is_safe_plain};
use crate::text::Result;

impl Expr {
    pub fn filter_path(text: &str) -> Result<Self> {
        let mut cursor = Cursor { text, at: 0 };
        let mut steps = vec![Self::leaf(PathStep::Root, "/")];
        if cursor.eat("*") {
            let name = bare(&mut cursor);
            steps.extend((!name.is_empty()).then(|| Self::leaf(PathStep::Anchor(name.to_owned()), name)));
        }
        loop {
            while cursor.eat("/") {}
            cursor.skip_spaces();
            if cursor.rest().is_empty() {
                return Ok(Self::with(PathStep::Chain, steps));
            }
            steps.push(component(&mut cursor)?);
        }
    }

    /// A filter path that starts where it is run, rather than at the root.
    pub fn relative(mut self) -> Self {
        self.operands.remove(0);
        self
    }
}

/// The filter path of a node, for messages. A key has the path of its value.
pub fn path_to(tree: Tree<'_>, id: NodeId) -> String {
    let (mut path, mut node) = (String::new(), ROOT);
    while let Some((number, child)) =
        tree.children(node).enumerate().find(|&(_, child)| node != id && id < tree.subtree_end(child))
    {
        let key = tree.children(node).nth(number & !1).map(|key| tree.token(key));
        path += "/";
        path += &match key.filter(|_| tree.kind(node) == Kind::Mapping) {
            None => number.to_string(),
            Some(key) if !key.kind().is_scalar() => key.raw().to_owned(),
            Some(key) if is_safe_plain(&key.text()) && !key.text().contains('/') => key.text().into_owned(),
            Some(key) => double_quoted(&key.text()),
        };
        node = child;
    }
    if path.is_empty() { "/".to_owned() } else { path }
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
        if let Some(index) = index { PathStep::KeyOrIndex(key, index) } else { PathStep::Key(key) },
        written,
    ))
}
