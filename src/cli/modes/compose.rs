//! `fy-compose`: a dump that can list the path of each event, in libfyaml's format.

use std::io::{BufWriter, Stderr, Write};

use anyhow::Result;
use clap::Args;

use super::{CommandLine, ToolMode, dump};
use crate::cli::options::{Arguments, FOLDERS, Group, WRITING};
use crate::cli::run::session::Session;
use crate::document::{NodeId, ROOT, Tree, Walk, WalkOptions};
use crate::emit::{self, DocumentOpening, Output, Printer, Selection, Style, Subtree};
use crate::syntax::{Header, Kind};
use crate::text::{Error, diagnostic};

pub const MODE: ToolMode = ToolMode {
    flag: "compose",
    has_name: true,
    about: "Dump documents, and on request the path of each node",
    operands: "[FILE|FOLDER]...",
    command_line: CommandLine::Libfyaml,
    options: &[Group::of::<ComposeOptions>("Composing"), FOLDERS, WRITING],
    examples: &[("List the path of every node", "fy-compose --dump-path --null-output values.yaml")],
    manual: &[],
    run,
};

#[derive(Args, Default)]
#[group(id = "compose options")]
struct ComposeOptions {
    /// Print each event's path on standard error
    #[arg(long)]
    dump_path: bool,
}

fn run(session: &mut Session<'_, '_>, arguments: &Arguments) -> Result<()> {
    let settings = session.settings;
    if !arguments.get::<ComposeOptions>()?.dump_path {
        return dump::run(session, arguments);
    }
    let sources = session.sources_with_folders(&arguments.operands)?;
    session.each_source(&sources, |session, source| {
        let (mut loader, mut log) = (session.loader(source)?, PathLog(BufWriter::new(std::io::stderr())));
        log.line("+STR", "R----", 0, "/")?;
        while session.next_document(&mut loader)? {
            log.document(loader.tree())?;
            let mut warnings = Vec::new();
            let printed =
                settings.trees.print(&mut session.printer, Selection::whole(loader.tree()), &mut warnings);
            printed.map_err(|error| loader.locate(error))?;
            session.warn_all(warnings, |warning| loader.locate(warning))?;
        }
        Ok(log.line("-STR", "R----", 0, "/")?)
    })
}

struct PathLog(BufWriter<Stderr>);

/// An open collection.
struct Level {
    id: NodeId,
    flags: String,
    /// The length of its own path, with the final `/`.
    path_length: usize,
    children: usize,
    last_key: NodeId,
}

impl PathLog {
    fn line(&mut self, event: &str, flags: &str, depth: usize, path: &str) -> diagnostic::Result<()> {
        let (path, padding) = (diagnostic::printable(path), 32_usize.saturating_sub(path.len()));
        let written = writeln!(self.0, "{event}: {flags} {depth:3} - {path}{:padding$}", "");
        let flushed =
            written.and_then(|()| if event.starts_with('-') && depth == 0 { self.0.flush() } else { Ok(()) });
        flushed.map_err(|error| Error::io("cannot write the paths", error))
    }

    fn document(&mut self, tree: Tree<'_>) -> diagnostic::Result<()> {
        self.line("+DOC", "R----", 0, "/")?;
        let (mut path, mut open) = (String::new(), Vec::<Level>::new());
        for id in tree.subtree(ROOT) {
            let kind = tree.kind(id);
            let mut flags = match open.last_mut() {
                None => "R---",
                Some(parent) => parent.enter(tree, id, &mut path)?,
            }
            .to_owned();
            if kind.is_collection() {
                (flags, path) = (flags + "/", path + "/");
                self.line(
                    if kind == Kind::Mapping { "+MAP" } else { "+SEQ" },
                    &flags,
                    open.len() + 1,
                    &path,
                )?;
                open.push(Level { id, flags, path_length: path.len(), children: 0, last_key: id });
            } else {
                let event = if kind == Kind::Alias { "=ALI" } else { "=VAL" };
                self.line(event, &(flags + "-"), open.len(), if id == ROOT { "/" } else { &path })?;
            }
            while let Some(level) = open.pop_if(|level| tree.subtree_end(level.id) == id + 1) {
                let event = if tree.kind(level.id) == Kind::Mapping { "-MAP" } else { "-SEQ" };
                self.line(event, &level.flags, open.len() + 1, &path[..level.path_length])?;
            }
        }
        self.line("-DOC", "R----", 0, "/")
    }
}

impl Level {
    /// Makes `path` that of the next child, and returns the flags of its role.
    fn enter(
        &mut self,
        tree: Tree<'_>,
        child: NodeId,
        path: &mut String,
    ) -> diagnostic::Result<&'static str> {
        path.truncate(self.path_length);
        self.children += 1;
        if tree.kind(self.id) == Kind::Sequence {
            *path += &(self.children - 1).to_string();
            return Ok("-S--");
        }
        if self.children.is_multiple_of(2) {
            *path += &key_text(tree, self.last_key)?;
            return Ok("--MV");
        }
        self.last_key = child;
        if !tree.kind(child).is_collection() {
            *path += &format!(".key({})", key_text(tree, child)?);
        }
        Ok("--MK")
    }
}

fn key_text(tree: Tree<'_>, key: NodeId) -> diagnostic::Result<String> {
    match tree.kind(key) {
        Kind::Alias => Ok(tree.token(key).raw().to_owned()),
        kind if kind.is_scalar() => Ok(tree.token(key).text().into_owned()),
        _ => {
            let style = Style { mode: emit::Mode::FlowOneline, strips_markers: true, ..Style::default() };
            let mut printer = Printer::new(Output::default(), &style);
            printer.document(
                DocumentOpening::of(&Header::default()),
                Subtree(&Walk::new(tree, WalkOptions::default()), key),
            )?;
            Ok(printer.out.into_string().trim_end().to_owned())
        }
    }
}
