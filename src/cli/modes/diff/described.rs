//! A change in the terms of the reports: its path, its lines, and its values as text.

use crate::cli::files::source::Source;
use crate::cli::settings::Settings;
use crate::diff::{Change, Member, Versions};
use crate::document::{Documents, View, Walk};
use crate::emit::{Mode, Opening, Output, Printer, Style, Subtree};
use crate::error::{Error, Result};
use crate::input::{LineIndex, Position, locate_in};

/// One of the two files, parsed.
pub struct Version<'a> {
    name: &'a str,
    pub documents: Documents<'a>,
    lines: LineIndex,
}

impl<'a> Version<'a> {
    pub fn parse(settings: &Settings, source: &'a Source<'_>, text: &'a str) -> Result<Self> {
        let (name, options) = (source.name(), settings.load_options(source));
        let documents = Documents::parse(name, text, options)?.admitted(name, settings.trees.alias_limit)?;
        Ok(Self { name, documents, lines: LineIndex::default() })
    }

    pub fn line_at(&self, offset: usize) -> usize {
        self.lines.location(self.documents.text, Position::default(), offset).line
    }

    pub fn locate(&self, error: Error) -> Error {
        locate_in(error, self.name, Position::default(), self.documents.text)
    }
}

/// A change with all that a report says about it.
pub struct Described<'c, 'a> {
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
}

impl<'c, 'a> Described<'c, 'a> {
    pub fn new(
        files: &[Version<'_>; 2],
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
                // Documents have no holder, so the first that has moved stands for it.
                let (holder, around) = route.split_last().unwrap_or((&items[0], &[]));
                (outer, moved) = (around, items);
                ("reordered", Some(holder.0), Some(holder.1))
            }
        };
        let side = |versions: &Versions<'a>| if new.is_some() { versions.1 } else { versions.0 };
        let route: Vec<Member<'a>> = outer.iter().map(side).chain(new.or(old)).collect();
        let name = |root: &Member<'_>| {
            root.title().map_or_else(|| format!("document {}", root.index + 1), Into::into)
        };
        let with_line = |member: Member<'a>, file: &Version<'_>| (member, file.line_at(member.offset()));
        Self {
            verb,
            document: route.first().filter(|_| is_stream).map(name),
            route,
            old: old.map(|member| with_line(member, &files[0])),
            new: new.map(|member| with_line(member, &files[1])),
            moved,
        }
    }

    pub fn path(&self) -> String {
        format!("/{}", self.route.iter().skip(1).map(|member| member.step()).collect::<Vec<_>>().join("/"))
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
    let walk = Walk::new(tree, View { resolves: true, ..View::default() });
    printer.document(Opening::of(tree.header()), Subtree(&walk, member.data().id))?;
    let mut text = printer.out.into_string();
    text.truncate(text.strip_suffix('\n').map_or(text.len(), str::len));
    Ok(text)
}
