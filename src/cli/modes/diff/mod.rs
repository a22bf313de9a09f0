//! `fy-diff` compares files by their data. It also serves as the external diff of git and of kubectl.

mod described;
mod json;
mod operands;
mod people;

use std::io::IsTerminal;
use std::sync::OnceLock;

use anyhow::Result;
use clap::{Args, ValueEnum};
use described::{Described, Version};
use foldhash::HashSet;
use operands::{FilePair, Side};

use super::Mode;
use super::path_manual::YPATH;
use crate::cli::options::{Arguments, FOLDERS, Group, When};
use crate::cli::palette;
use crate::cli::report::Status;
use crate::cli::session::Session;
use crate::cli::settings::{Settings, parse_path, refuse};
use crate::diff::{Comparison, Member, Moves};
use crate::document::{NodeId, ROOT, Shape, Tree};
use crate::error;
use crate::input::widen_heap;
use crate::parallel::each_of;
use crate::path::{Evaluator, Expr, Rules};

pub const MODE: Mode = Mode {
    flag: "diff",
    has_name: true,
    about: "Compare two files or folders by their data",
    operands: "OLD NEW",
    takes_libfyaml_options: false,
    options: &[Group::of::<Options>("Comparing"), FOLDERS],
    examples: &[
        ("Show what differs", "fy-diff values.yaml overrides.yaml"),
        ("Leave out a value, wherever it is", "fy-diff --ignore '/**/value' values.yaml overrides.yaml"),
        ("Write a patch for fy-edit --patch", "fy-diff --report patch values.yaml overrides.yaml"),
    ],
    manual: &[YPATH],
    run,
};

/// From this size on, the two files are worth reading at once.
const LARGE_FILE: u64 = 256 << 10;

#[derive(Args, Default)]
#[group(id = "diff options")]
struct Options {
    /// Leave out what the ypath expression PATH matches in either file
    #[arg(long, value_name = "PATH")]
    ignore: Vec<String>,
    /// Take no notice of the order of items and documents
    #[arg(long)]
    ignore_order: bool,
    /// Write for people, a line of JSON for each change, or an RFC 6902 patch
    #[arg(long, value_name = "FORMAT", default_value = "text")]
    report: Report,
    /// Exit with 3 if there is a difference
    #[arg(long)]
    exit_status: bool,
    /// Colour the report; auto means on a terminal or in git's pager, unless NO_COLOR is set
    #[arg(short = 'C', long, value_name = "WHEN", default_value = "auto")]
    color: When,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum Report {
    #[default]
    Text,
    Json,
    Patch,
}

fn run(session: &mut Session<'_, '_>, arguments: &Arguments) -> Result<()> {
    let options: Options = arguments.get()?;
    if options.report == Report::Patch {
        let omissions = [(!options.ignore.is_empty(), "--ignore"), (options.ignore_order, "--ignore-order")];
        refuse("a patch gives all of the new data", &omissions)?;
    }
    let is_shown = std::io::stdout().is_terminal() || std::env::var_os("GIT_PAGER_IN_USE").is_some();
    let differ = Differ {
        ignored: options.ignore.iter().map(|path| parse_path(path, Expr::ypath)).collect::<Result<_>>()?,
        page: people::Page { is_coloured: palette::suits(options.color, || is_shown) },
        options: &options,
    };
    operands::each_pair(session, &arguments.operands, &|session, pair| differ.files(session, pair))
}

struct Differ<'a> {
    options: &'a Options,
    ignored: Vec<Expr>,
    page: people::Page,
}

impl Differ<'_> {
    fn files(&self, session: &mut Session<'_, '_>, pair: &FilePair<'_>) -> Result<()> {
        let (settings, report) = (session.settings, self.options.report);
        if report == Report::Patch {
            refuse("a patch is for two files", &[(pair.is_one_of_many, "folders, or under git")])?;
        }
        if let Some(remark) = pair.remark.as_ref().filter(|_| report == Report::Text) {
            session.printer.out.write(self.page.remark(pair.new.named.name(), remark).as_bytes())?;
        }
        let sides = [&pair.old, &pair.new];
        let is_large = pair.new.named.metadata().is_some_and(|file| file.len() > LARGE_FILE);
        let threads = if is_large && !pair.is_one_of_many { settings.trees.threads.count() } else { 1 };
        let [old, new] = each_of(threads, sides, Side::read);
        let contents = [old?, new?];
        if contents[0] == contents[1] && report != Report::Patch {
            return Ok(());
        }
        let texts = [OnceLock::new(), OnceLock::new()];
        let parse = |at: usize| {
            let text = sides[at].yaml_in(&contents[at])?;
            Version::parse(settings, &sides[at].named, texts[at].get_or_init(|| text))
        };
        let has_changes = match each_of(threads, [0, 1], parse) {
            [Ok(old), Ok(new)] => self.data(session, pair, &[old, new])?,
            [Err(error), _] | [_, Err(error)] if report == Report::Patch => return Err(error.into()),
            [Err(error), _] | [_, Err(error)] => {
                session
                    .warn_all(vec![error], |error| error.with_advice("the files are compared by lines"))?;
                let text = match report {
                    Report::Json => json::lines(pair, &contents),
                    _ => self.page.lines(pair, &contents),
                };
                session.printer.out.write(text.as_bytes()).map(|()| true)?
            }
        };
        if has_changes && self.options.exit_status {
            session.reporter.raise(Status::Signalled);
        }
        Ok(())
    }

    /// Reports the changes. Returns whether there is one.
    fn data(
        &self,
        session: &mut Session<'_, '_>,
        pair: &FilePair<'_>,
        files: &[Version<'_>; 2],
    ) -> error::Result<bool> {
        if self.options.report == Report::Patch {
            return json::patch(session, files);
        }
        widen_heap(files[1].documents.text.len());
        let ignored = self.ignored_nodes(session.settings, files)?;
        let is_ignored = |member: Member<'_>| {
            !ignored.is_empty()
                && member
                    .key
                    .into_iter()
                    .chain([member.id])
                    .any(|id| ignored.contains(&address(member.tree, id)))
        };
        let [old, new] = files.each_ref().map(|file| Member::documents(&file.documents));
        let (is_stream, mut has_changes) = (old.len().max(new.len()) > 1, false);
        Comparison {
            moves: if self.options.ignore_order { Moves::Ignored } else { Moves::Reported },
            is_ignored: &is_ignored,
            listener: &mut |route, change| {
                let change = Described::new(files, is_stream, route, change);
                has_changes = true;
                let text = match self.options.report {
                    Report::Json => json::change(pair, &change)?,
                    _ => self.page.change(pair, &change)?,
                };
                session.printer.out.write(text.as_bytes())
            },
        }
        .files(&old, &new)?;
        Ok(has_changes)
    }

    fn ignored_nodes(
        &self,
        settings: &Settings,
        files: &[Version<'_>],
    ) -> error::Result<HashSet<(*const Shape, NodeId)>> {
        let (rules, mut nodes) = (Rules { merges: true, ..settings.path_rules() }, HashSet::default());
        for file in files {
            for (tree, path) in
                file.documents.trees().flat_map(|tree| self.ignored.iter().map(move |path| (tree, path)))
            {
                let matches =
                    Evaluator::new(tree, rules).run(path, ROOT).map_err(|error| file.locate(error))?;
                nodes.extend(matches.iter().filter_map(|operand| Some(address(tree, operand.node()?.id))));
            }
        }
        Ok(nodes)
    }
}

fn address(tree: Tree<'_>, id: NodeId) -> (*const Shape, NodeId) {
    (tree.shape, id)
}
