//! From a path that fails or matches nothing to advice on what was probably meant.

use super::filter::path_to;
use super::literal::Arithmetic;
use super::{Expr, PathStep};
use crate::document::{Data, Key, ROOT, Tree};
use crate::syntax::Kind;
use crate::syntax::scalar::double_quoted;
use crate::text::{Code, Error, quoted};

/// A key as a step that both path languages take.
pub fn spell_step(key: &str) -> String {
    let is_name = |c: char| c.is_alphanumeric() || matches!(c, '_' | '-' | '.');
    let is_bare = key.starts_with(|c: char| c.is_alphabetic() || c == '_') && key.chars().all(is_name);
    if is_bare { key.to_owned() } else { double_quoted(key) }
}

/// [`spell_step`] for a key of a document, which may be a collection.
#[cfg_attr(not(feature = "validate"), allow(dead_code))]
pub fn spell_step_to(key: Data<'_>) -> String {
    if key.kind().is_scalar() { spell_step(&key.text()) } else { key.key_text().into_owned() }
}

/// The diagnostic for a path that finds no node, with any `advice`.
pub fn no_match(path: &str, advice: Option<&str>) -> Error {
    let miss = Error::new(format!("the path {} matches nothing", quoted(path)));
    advice.into_iter().fold(miss, Error::with_advice)
}

/// The steps of `.a.b[0]`, `a[]` and the like. `[]` is `*`.
fn jq_steps(text: &str) -> Option<Vec<&str>> {
    let is_simple = |c: char| c.is_alphanumeric() || "_-.[]/".contains(c);
    let steps = text.split_inclusive(']').flat_map(|part| {
        let (names, index) = part.split_once('[').map_or((part, None), |(names, index)| (names, Some(index)));
        let index = index
            .map(|index| index.trim_end_matches(']'))
            .map(|index| if index.is_empty() { "*" } else { index });
        names.split(['.', '/']).filter(|name| !name.is_empty()).chain(index)
    });
    text.chars().all(is_simple).then(|| steps.collect())
}

/// The advice for a path that is typed as for jq.
pub fn jq_advice(text: &str) -> Option<String> {
    let starts_with_dot = text
        .strip_prefix('.')
        .is_some_and(|rest| rest.starts_with(|c: char| c.is_alphabetic() || "_[".contains(c)));
    let steps = jq_steps(text).filter(|_| starts_with_dot || text.contains('['))?;
    Some(format!("paths are written with slashes here, as in {}", quoted(&format!("/{}", steps.join("/")))))
}

/// The advice for a ypath expression that fails at `at` only because a key lacks its quotes.
pub(super) fn quoting_advice(text: &str, at: usize, is_valid: impl Fn(&str) -> bool) -> Option<String> {
    let start = text[..at].rfind('/').map_or(0, |slash| slash + 1);
    let end = text[at..].find('/').map_or(text.len(), |length| at + length);
    let key = Some(&text[start..end])
        .filter(|key| !key.is_empty() && !key.contains(['(', ')', '"', '\'', '=', '|', '&', '<', '>']))?;
    let mended = format!("{}{}{}", &text[..start], double_quoted(key), &text[end..]);
    is_valid(&mended).then(|| format!("if {} is a key, it needs quotes: {}", quoted(key), quoted(&mended)))
}

fn name_of(step: &Expr) -> Option<&str> {
    match &step.step {
        PathStep::Key(Key::Text(name)) => Some(name),
        PathStep::Index(_) | PathStep::KeyOrIndex(..) => Some(&step.written),
        _ => None,
    }
}

fn child<'a>(parent: Data<'a>, name: &str) -> Option<Data<'a>> {
    match parent.kind() {
        Kind::Sequence => {
            parent.tree.children(parent.id).nth(name.parse().ok()?).map(|item| parent.tree.data(item))
        }
        _ => parent.get(name),
    }
}

/// The path of a value that is there, where `missing` steps from `parent` lead nowhere: they may be
/// `a.b` for `a/b`, or the parts of a key that has slashes.
pub fn likely_path(parent: Data<'_>, missing: &[Expr]) -> Option<String> {
    let names: Vec<&str> = missing.iter().map_while(name_of).collect();
    let mut joined = (2..=names.len()).map(|count| names[..count].join("/"));
    let suffix = match joined.find(|key| parent.get(key).is_some()) {
        Some(key) => spell_step(&key),
        None => {
            let steps =
                jq_steps(names.first()?).filter(|steps| !steps.is_empty() && steps[..] != names[..1])?;
            steps.iter().try_fold(parent, |parent, name| child(parent, name))?;
            steps.join("/")
        }
    };
    Some(format!("{}/{suffix}", path_to(parent.tree, parent.id).trim_end_matches('/')))
}

impl Expr {
    /// Why a path of keys and indexes matches nothing in `tree`, where a slip explains it.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn explain_miss(&self, tree: Tree<'_>) -> Option<Error> {
        let steps = self.steps();
        let steps = &steps[usize::from(steps.first()?.step == PathStep::Root)..];
        let (mut value, mut is_inherited) = (tree.data(ROOT), false);
        for (number, step) in steps.iter().enumerate() {
            let name = name_of(step)?;
            let Some(next) = child(value, name) else {
                return likely_path(value, &steps[number..])
                    .map(|path| Error::new(format!("there is {}", quoted(&path))));
            };
            is_inherited |= value.kind() == Kind::Mapping && value.inherits(name);
            value = next;
        }
        is_inherited
            .then(|| Error::new("a key on the way is inherited through `<<`").with_code(Code::INHERITED_KEY))
    }

    /// The diagnostic about a bare word that is taken for text where a path was meant, as in
    /// `select(name != "db")`, which holds for every node.
    pub fn forgotten_dot(&self) -> Option<String> {
        let takes_no_word = match self.step {
            PathStep::Compare(_) => self.operands.iter().all(Self::is_constant),
            // `metadata/name` is a division here.
            PathStep::Calculate(operation) => operation != Arithmetic::Add,
            _ => false,
        };
        match self.operands.iter().find_map(Self::bare_word).filter(|_| takes_no_word) {
            Some(word) => Some(format!(
                "{} is text here, not a key; write {}",
                quoted(word),
                quoted(&format!("./{word}"))
            )),
            None => self.operands.iter().find_map(Self::forgotten_dot),
        }
    }

    fn bare_word(&self) -> Option<&str> {
        let is_word = self.written.starts_with(|c: char| c.is_alphabetic() || c == '_');
        (matches!(self.step, PathStep::Literal(_)) && is_word).then_some(&self.written)
    }
}
