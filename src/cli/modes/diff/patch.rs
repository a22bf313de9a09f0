//! From two versions of a document to the RFC 6902 patch that turns the old one into the new.

use std::cmp::Reverse;

use serde::Serialize;
use serde_json::value::RawValue;

use super::details::written;
use super::json::{raw, to_line};
use super::versions::Version;
use crate::change::diff::{Change, Member, OrderPolicy, TreeComparison, Versions};
use crate::cli::run::session::Session;
use crate::document::{OwnedTree, ROOT};
use crate::emit::Mode;
use crate::path::JsonPointer;
use crate::text::{Error, Result, quoted};

#[derive(Serialize)]
struct OperationRecord {
    op: &'static str,
    path: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<Box<RawValue>>,
}

/// The order of the operations at one depth. Removing from the end first keeps every index valid.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum OperationOrder {
    Remove(Reverse<usize>),
    Add,
    Replace,
}

/// Writes the patch. Returns whether it has an operation.
pub fn write(session: &mut Session<'_, '_>, files: &[Version<'_>; 2]) -> Result<bool> {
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
    let mut operations = Vec::new();
    let mut add_operation = |route: &[Versions<'_>], change: Change<'_, '_>| {
        let (order, op, member) = match change {
            Change::Removed(old) => (OperationOrder::Remove(Reverse(old.index)), "remove", old),
            Change::Added(new) => (OperationOrder::Add, "add", new),
            Change::Changed((_, new)) => (OperationOrder::Replace, "replace", new),
            Change::Reordered(_) => return Ok(()),
        };
        let steps: Vec<_> = route.iter().map(|&(_, new)| new).chain([member]).skip(1).collect();
        let file = &files[usize::from(!matches!(order, OperationOrder::Remove(_)))];
        let keys = || steps.iter().filter_map(|step| Some(step.tree.data(step.key?)));
        let is_new_tagged_key =
            order == OperationOrder::Add && member.key_name().is_some_and(|(_, tag)| tag.is_some());
        if is_new_tagged_key || keys().any(|key| !key.kind().is_scalar()) {
            return Err(file.locate(cannot_hold(member, "a key that is more than a string")));
        }
        let path = JsonPointer::of(steps.iter().copied().map(pointer_step)).to_string();
        let mut value = None;
        if !matches!(order, OperationOrder::Remove(_)) {
            let old = if let Change::Changed((old, _)) = change { Some(old) } else { None };
            value = Some(raw(patch_value(old, member).map_err(|error| file.locate(error))?)?);
        }
        operations.push(((route.len(), order), to_line(&OperationRecord { op, path, value })));
        Ok(())
    };
    TreeComparison {
        moves: OrderPolicy::RemovedAndAdded,
        is_ignored: &|_| false,
        listener: &mut add_operation,
    }
    .files(&old, &new)?;

    operations.sort_by(|left, right| left.0.cmp(&right.0));
    let lines: Vec<String> =
        operations.into_iter().map(|(_, operation)| format!("\n  {operation}")).collect();
    let end = if lines.is_empty() { "]\n" } else { "\n]\n" };
    session.printer.out.write(format!("[{}{end}", lines.join(",")).as_bytes())?;
    Ok(!lines.is_empty())
}

/// The JSON that turns `old`, if there is one, into `new`.
fn patch_value(old: Option<Member<'_>>, new: Member<'_>) -> Result<String> {
    if old.into_iter().chain([new]).any(|member| member.data().custom_tag().is_some()) {
        return Err(cannot_hold(new, "a tag"));
    }
    let json = written(new, Mode::JsonOneline)?;
    let read_back = OwnedTree::value("", &json)?;
    if !new.data().is_same(read_back.tree().data(ROOT)) {
        let [meant, held] = [new, Member::roots([read_back.tree()].into_iter())[0]];
        let mut first_loss = |_: &[Versions<'_>], change: Change<'_, '_>| match change {
            Change::Changed((lost, _)) if lost.data().custom_tag().is_some() => {
                Err(cannot_hold(lost, "a tag"))
            }
            Change::Changed((lost, _)) if lost.holder().is_none() => Err(cannot_hold_spelling(lost)),
            Change::Removed(lost) => Err(cannot_hold(lost, "a key that is more than a string")),
            _ => Ok(()),
        };
        TreeComparison { moves: OrderPolicy::Ignored, is_ignored: &|_| false, listener: &mut first_loss }
            .files(&[Member { index: 0, ..meant }], &[held])?;
        return Err(cannot_hold(new, "this value"));
    }
    match old.filter(|&old| written(old, Mode::JsonOneline).is_ok_and(|before| before == json)) {
        Some(old) => {
            Err(cannot_hold(new, &format!("the change from {}, which is the same JSON", spelling(old))))
        }
        None => Ok(json),
    }
}

fn cannot_hold_spelling(scalar: Member<'_>) -> Error {
    cannot_hold(scalar, &format!("{} so that every reader of YAML gets the same value", spelling(scalar)))
}

fn spelling(Member { tree, id, .. }: Member<'_>) -> String {
    quoted(tree.token(tree.follow(id)).raw())
}

fn cannot_hold(member: Member<'_>, what: &str) -> Error {
    Error::at(
        member.offset(),
        format!("a patch is JSON, which cannot hold {what}; the other reports show this change"),
    )
}

fn pointer_step(Member { tree, key, index, .. }: Member<'_>) -> String {
    key.map_or_else(|| index.to_string(), |key| tree.data(key).key_text().into_owned())
}
