//! The reports for programs: a line of JSON for each change, or an RFC 6902 patch.

use std::cmp::Reverse;

use super::described::{Described, Version, written};
use super::operands::FilePair;
use crate::cli::session::Session;
use crate::diff::{Change, Comparison, Member, Moves, Revised, Versions, are_equal};
use crate::document::{Owned, ROOT};
use crate::emit::Mode;
use crate::error::{Error, Result};
use crate::scalar::double_quoted;

pub fn change(pair: &FilePair<'_>, change: &Described<'_, '_>) -> Result<String> {
    let value = |side: Option<(Member<'_>, usize)>| match side {
        // What JSON cannot hold, such as a template, is given as its YAML.
        Some((member, _)) => {
            written(member, Mode::JsonOneline).or_else(|_| Ok(double_quoted(&member.data().key_text())))
        }
        None => Result::<_>::Ok("null".to_owned()),
    };
    let [old_line, new_line] =
        [change.old, change.new].map(|side| side.map_or("null".to_owned(), |(_, line)| line.to_string()));
    let fields = [
        ("change", double_quoted(change.verb)),
        ("path", double_quoted(&change.path())),
        ("old", value(change.old)?),
        ("new", value(change.new)?),
        ("old_line", old_line),
        ("new_line", new_line),
    ];
    let document = change.document.as_deref().map(|name| ("document", double_quoted(name)));
    let side = if change.new.is_some() { &pair.new } else { &pair.old };
    let file = pair.is_one_of_many.then(|| ("file", double_quoted(side.named.name())));
    Ok(object(fields.into_iter().chain(document).chain(file)) + "\n")
}

/// For files that do not parse, one change with no path and both texts.
pub fn lines(pair: &FilePair<'_>, contents: &[Vec<u8>; 2]) -> String {
    let [old, new] = contents.each_ref().map(|content| double_quoted(&String::from_utf8_lossy(content)));
    let fields = [
        ("change", "\"changed\""),
        ("path", "null"),
        ("old", &old),
        ("new", &new),
        ("old_line", "1"),
        ("new_line", "1"),
    ];
    let file = pair.is_one_of_many.then(|| ("file", double_quoted(pair.new.named.name())));
    object(fields.into_iter().map(|(name, value)| (name, value.to_owned())).chain(file)) + "\n"
}

fn object(fields: impl Iterator<Item = (&'static str, String)>) -> String {
    format!(
        "{{{}}}",
        fields.map(|(name, value)| format!("\"{name}\": {value}")).collect::<Vec<_>>().join(", ")
    )
}

/// When an operation can run, among those at one depth. Each index is then right as it stands.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Turn {
    Remove(Reverse<usize>),
    Add,
    Replace,
}

/// Writes the patch. Returns whether it has an operation.
pub fn patch(session: &mut Session<'_, '_>, files: &[Version<'_>; 2]) -> Result<bool> {
    let [old, new] = files.each_ref().map(|file| Member::documents(&file.documents));
    for (file, documents) in files.iter().zip([&old, &new]) {
        if let Some(second) = documents.get(1) {
            return Err(file.locate(
                second.tree.error(ROOT, "a patch is for one document, but a second one starts here"),
            ));
        }
    }
    if new.len() < old.len() {
        return Err(files[1].locate(Error::new("a patch cannot remove the document")));
    }
    let (mut operations, mut warnings) = (Vec::new(), Vec::new());
    let mut add_operation = |route: &[Versions<'_>], change: Change<'_, '_>| {
        let (turn, name, member) = match change {
            Change::Removed(old) => (Turn::Remove(Reverse(old.index)), "remove", old),
            Change::Added(new) => (Turn::Add, "add", new),
            Change::Changed((_, new)) => (Turn::Replace, "replace", new),
            Change::Reordered(_) => return Ok(()),
        };
        let steps = route.iter().map(|&(_, new)| new).chain([member]).skip(1);
        let mut fields = vec![
            ("op", double_quoted(name)),
            ("path", double_quoted(&steps.map(pointer_step).collect::<String>())),
        ];
        if !matches!(turn, Turn::Remove(_)) {
            let json = written(member, Mode::JsonOneline).map_err(|error| files[1].locate(error))?;
            let had_tag = matches!(change, Change::Changed((old, _)) if old.data().custom_tag().is_some());
            if had_tag || !are_equal(&member.value(), &Revised::of(Owned::value("", &json)?.tree(), ROOT)) {
                warnings.push(Error::at(
                    member.offset(),
                    "a patch is JSON, so it holds no tag, `.inf` or `.nan` of this value",
                ));
            }
            fields.push(("value", json));
        }
        operations.push(((route.len(), turn), object(fields.into_iter())));
        Ok(())
    };
    Comparison { moves: Moves::RemovedAndAdded, is_ignored: &|_| false, listener: &mut add_operation }
        .files(&old, &new)?;
    session.warn_all(warnings, |warning| files[1].locate(warning))?;

    operations.sort_by(|left, right| left.0.cmp(&right.0));
    let lines: Vec<String> =
        operations.into_iter().map(|(_, operation)| format!("\n  {operation}")).collect();
    let end = if lines.is_empty() { "]\n" } else { "\n]\n" };
    session.printer.out.write(format!("[{}{end}", lines.join(",")).as_bytes())?;
    Ok(!lines.is_empty())
}

fn pointer_step(member: Member<'_>) -> String {
    match member.key {
        Some(key) => format!("/{}", member.tree.data(key).key_text().replace('~', "~0").replace('/', "~1")),
        None => format!("/{}", member.index),
    }
}
