//! From a change in two trees to what the reports say of it: its path, its lines, and its values as text.

use super::versions::{DocumentOrigin, Lineup};
use crate::change::diff::{Change, Member, Versions};
use crate::document::{Walk, WalkOptions};
use crate::emit::{DocumentOpening, Mode, Output, Printer, Style, Subtree};
use crate::text::Result;

/// A change with all that a report says about it.
pub struct ChangeDetails<'c, 'a> {
    /// `added`, `removed`, `changed` or `reordered`.
    pub verb: &'static str,
    /// From the document to the value: in the old file if it was removed, and else in the new one.
    pub route: Vec<Member<'a>>,
    /// Each with its line.
    pub old: Option<(Member<'a>, usize)>,
    pub new: Option<(Member<'a>, usize)>,
    pub moved: &'c [Versions<'a>],
    /// The document's name or number, if a file has several.
    pub document: Option<String>,
    /// The file of the document that the route starts with.
    pub home: DocumentOrigin<'a>,
    /// Whether `moved` lists documents rather than the items of a sequence.
    pub moves_documents: bool,
}

impl<'c, 'a> ChangeDetails<'c, 'a> {
    pub fn new(
        sides: &[Lineup<'a>; 2],
        is_stream: bool,
        route: &[Versions<'a>],
        change: Change<'c, 'a>,
    ) -> Self {
        let (mut outer, mut moved) = (route, &[][..]);
        let (verb, old, new) = match change {
            Change::Added(new) => ("added", None, Some(new)),
            Change::Removed(old) => ("removed", Some(old), None),
            Change::Changed((old, new)) => ("changed", Some(old), Some(new)),
            Change::Reordered(items) => {
                // Reordered documents have no parent, so the first that has moved gives the place.
                let (holder, around) = route.split_last().unwrap_or((&items[0], &[]));
                (outer, moved) = (around, items);
                ("reordered", Some(holder.0), Some(holder.1))
            }
        };
        let moves_documents = route.is_empty() && !moved.is_empty();
        let (old_root, new_root) = route.first().copied().unzip();
        let homes = [(0, old_root.or(old)), (1, new_root.or(new))]
            .map(|(at, root)| root.map(|root| sides[at].home_of(root)));
        let side = |versions: &Versions<'a>| if new.is_some() { versions.1 } else { versions.0 };
        let route: Vec<Member<'a>> = outer.iter().map(side).chain(new.or(old)).collect();
        let name = |root: &Member<'_>| {
            root.title().map_or_else(|| format!("document {}", root.index + 1), Into::into)
        };
        let with_line =
            |(member, home): (Member<'a>, DocumentOrigin<'a>)| (member, home.file.line_at(member.offset()));
        Self {
            verb,
            document: route.first().filter(|_| is_stream).map(name),
            home: sides[usize::from(new.is_some())].home_of(route[0]),
            moves_documents,
            route,
            old: old.zip(homes[0]).map(with_line),
            new: new.zip(homes[1]).map(with_line),
            moved,
        }
    }

    pub fn path(&self) -> String {
        let item = self.home.item.filter(|_| !self.moves_documents).map(|index| format!("items/{index}"));
        let steps: Vec<_> =
            item.into_iter().chain(self.route.iter().skip(1).map(|member| member.step())).collect();
        format!("/{}", steps.join("/"))
    }
}

/// A value as YAML.
pub fn shown(member: Member<'_>) -> Result<String> {
    let data = member.data();
    let (token, tag) = (data.tree.token(data.id), data.tree.props(data.id).tag);
    match tag {
        None if token.is_absent() => Ok("null".to_owned()),
        _ if data.is_template() => Ok(token.raw().to_owned()),
        Some(tag) if token.kind().is_scalar() && !token.raw().contains('\n') => {
            Ok(format!("{tag} {}", token.raw()))
        }
        _ => written(member, Mode::Original),
    }
}

/// A value as data, with no final line break that is not its own.
pub fn written(member: Member<'_>, mode: Mode) -> Result<String> {
    let style = Style {
        mode,
        width: Style::UNLIMITED_WIDTH,
        strips_markers: true,
        strips_anchors: true,
        keeps_flow_layout: mode == Mode::Original,
        is_tidy: true,
        ..Style::default()
    };
    let (mut printer, tree) = (Printer::new(Output::default(), &style), member.tree);
    let walk = Walk::new(tree, WalkOptions { resolves: true, ..WalkOptions::default() });
    printer.document(DocumentOpening::of(tree.header()), Subtree(&walk, member.data().id))?;
    let mut text = printer.out.into_string();
    text.truncate(text.strip_suffix('\n').map_or(text.len(), str::len));
    Ok(text)
}
