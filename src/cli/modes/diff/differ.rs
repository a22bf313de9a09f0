//! Compares two files or streams, by their data where they have any and else by lines, and writes the report.

use std::sync::OnceLock;

use anyhow::Result;
use foldhash::HashSet;

use super::callers::Caller;
use super::details::ChangeDetails;
use super::operands::{DiffOperand, FilePair};
use super::options::{DiffOptions, Report};
use super::text::TextReport;
use super::versions::{Lineup, Version};
use super::{json, patch};
use crate::change::diff::{Member, OrderPolicy, TreeComparison};
use crate::cli::run::session::Session;
use crate::cli::run::settings::{Settings, refuse};
use crate::document::{NodeId, NodeTable, ROOT, Tree};
use crate::path::{Evaluator, Expr, PathRules};
use crate::runtime::parallel::each_of;
use crate::syntax::Syntax;
use crate::text::{Error, diagnostic};

/// From this size on, the two files are worth reading at once.
const LARGE_FILE: u64 = 256 << 10;

pub(super) struct Differ<'a> {
    pub options: &'a DiffOptions,
    pub ignored: Vec<Expr>,
    pub page: TextReport,
    pub caller: Caller,
}

impl Differ<'_> {
    /// Reports how two files differ. Like the methods below, it returns whether they do.
    pub fn files(&self, session: &mut Session<'_, '_>, pair: &FilePair<'_>) -> Result<bool> {
        self.refuse_patch_for_many(pair)?;
        pair.remarks.iter().try_for_each(|remark| self.remark(session, pair, remark))?;
        Ok(self.contents(session, pair)? || !pair.remarks.is_empty())
    }

    fn refuse_patch_for_many(&self, pair: &FilePair<'_>) -> Result<()> {
        let is_for_many = pair.is_one_of_many && self.options.report == Report::Patch;
        refuse("a patch is for two files", &[(is_for_many, "folders, or under git")])
    }

    fn remark(
        &self,
        session: &mut Session<'_, '_>,
        pair: &FilePair<'_>,
        remark: &str,
    ) -> diagnostic::Result<()> {
        let report = match self.options.report {
            Report::Json => json::remark(pair, remark),
            _ => self.page.remark(pair.new.named.name(), remark),
        };
        session.printer.out.write(report.as_bytes())
    }

    fn contents(&self, session: &mut Session<'_, '_>, pair: &FilePair<'_>) -> Result<bool> {
        let (settings, report) = (session.settings, self.options.report);
        let sides = [&pair.old, &pair.new];
        let is_large = pair.new.named.metadata().is_some_and(|file| file.len() > LARGE_FILE);
        let threads = if is_large && !pair.is_one_of_many { settings.trees.threads.count() } else { 1 };
        let [old, new] = each_of(threads, sides, DiffOperand::read);
        let contents = [old?, new?];
        if contents[0] == contents[1] && report != Report::Patch {
            let is_alone = pair.old.exists() != pair.new.exists();
            if is_alone {
                self.remark(
                    session,
                    pair,
                    if pair.new.exists() { "added, and is empty" } else { "removed, and was empty" },
                )?;
            }
            return Ok(is_alone);
        }
        let texts = [OnceLock::new(), OnceLock::new()];
        let parse = |at: usize| {
            let text = sides[at].yaml_in(&contents[at])?;
            Version::parse(settings, &sides[at].named, texts[at].get_or_init(|| text))
        };
        let whole = contents.each_ref().map(Vec::as_slice);
        Ok(match each_of(threads, [0, 1], parse) {
            [Ok(old), Ok(new)]
                if report != Report::Patch
                    && (pair.old.is_plain_text(&old.documents) || pair.new.is_plain_text(&new.documents)) =>
            {
                self.lines(session, pair, whole)?
            }
            [Ok(old), Ok(new)] if report == Report::Patch => {
                if pair.old.body_in(whole[0]) != pair.new.body_in(whole[1]) {
                    let error =
                        Error::new("a patch cannot hold the change to the text below the front matter");
                    return Err(new.locate(error).into());
                }
                patch::write(session, &[old, new])?
            }
            [Ok(old), Ok(new)] => self.parsed(session, pair, [&[old], &[new]], whole)?,
            [Err(error), _] | [_, Err(error)] if report == Report::Patch => return Err(error.into()),
            [Err(error), _] | [_, Err(error)] => {
                let is_other_format = matches!(pair.new.named.named_syntax(), Some(Syntax::Unsupported(_)));
                let warnings = if is_other_format && pair.is_one_of_many { Vec::new() } else { vec![error] };
                session.warn_all(warnings, |error| error.with_advice("the files are compared by lines"))?;
                self.lines(session, pair, whole)?
            }
        })
    }

    /// For two files that parse, and whose bytes differ.
    fn parsed(
        &self,
        session: &mut Session<'_, '_>,
        pair: &FilePair<'_>,
        files: [&[Version<'_>]; 2],
        whole: [&[u8]; 2],
    ) -> diagnostic::Result<bool> {
        let bodies = [pair.old.body_in(whole[0]), pair.new.body_in(whole[1])];
        let has_changes = self.data(session, pair, files)? | self.lines(session, pair, bodies)?;
        if has_changes || self.caller != Caller::Git {
            return Ok(has_changes);
        }
        // Under git, a file whose data is the same still gets a line, so that a reviewer sees it.
        let [old, new] = Lineup::of(files);
        if (self.options.ignore_order || !self.ignored.is_empty()) && !old.is_same(&new) {
            return self.remark(session, pair, "its data changed only in what is ignored").map(|()| false);
        }
        self.lines(session, pair, whole)
    }

    /// For two sides that are each the documents of some files.
    pub fn streams(
        &self,
        session: &mut Session<'_, '_>,
        pair: &FilePair<'_>,
        sides: [&[DiffOperand<'_>]; 2],
    ) -> Result<bool> {
        self.refuse_patch_for_many(pair)?;
        let (files, old_count) = (sides.into_iter().flatten(), sides[0].len());
        let contents = files.clone().map(DiffOperand::read).collect::<diagnostic::Result<Vec<_>>>()?;
        let texts = files.clone().zip(&contents).map(|(file, content)| file.yaml_in(content));
        let texts = texts.collect::<diagnostic::Result<Vec<_>>>()?;
        let versions =
            files.zip(&texts).map(|(file, text)| Version::parse(session.settings, &file.named, text));
        match versions.collect::<diagnostic::Result<Vec<_>>>() {
            Ok(versions) => Ok(self.data(session, pair, versions.split_at(old_count).into())?),
            Err(error) => {
                session
                    .warn_all(vec![error], |error| error.with_advice("the files are compared by lines"))?;
                let [old, new] = <[_; 2]>::from(texts.split_at(old_count))
                    .map(|texts| Vec::from_iter(texts.iter().map(|yaml| &*yaml.text)).join("---\n"));
                Ok(self.lines(session, pair, [old.as_bytes(), new.as_bytes()])?)
            }
        }
    }

    fn lines(
        &self,
        session: &mut Session<'_, '_>,
        pair: &FilePair<'_>,
        texts: [&[u8]; 2],
    ) -> diagnostic::Result<bool> {
        if texts[0] == texts[1] {
            return Ok(false);
        }
        let report = match self.options.report {
            Report::Json => json::lines(pair, texts),
            _ => self.page.lines(pair, texts),
        };
        session.printer.out.write(report.as_bytes()).map(|()| true)
    }

    fn data(
        &self,
        session: &mut Session<'_, '_>,
        pair: &FilePair<'_>,
        files: [&[Version<'_>]; 2],
    ) -> diagnostic::Result<bool> {
        let ignored = self.ignored_nodes(session.settings, files)?;
        let is_ignored = |member: Member<'_>| {
            !ignored.is_empty()
                && member
                    .key
                    .into_iter()
                    .chain([member.id])
                    .any(|id| ignored.contains(&address(member.tree, id)))
        };
        let sides = Lineup::of(files);
        let [old, new] = sides.each_ref().map(|side| &side.documents);
        let (is_stream, mut has_changes) = (old.len().max(new.len()) > 1, false);
        TreeComparison {
            moves: if self.options.ignore_order { OrderPolicy::Ignored } else { OrderPolicy::Reported },
            is_ignored: &is_ignored,
            listener: &mut |route, change| {
                let change = ChangeDetails::new(&sides, is_stream, route, change);
                has_changes = true;
                let text = match self.options.report {
                    Report::Json => json::change(pair, &change)?,
                    _ => self.page.change(&change)?,
                };
                session.printer.out.write(text.as_bytes())
            },
        }
        .files(old, new)?;
        Ok(has_changes)
    }

    fn ignored_nodes(
        &self,
        settings: &Settings,
        files: [&[Version<'_>]; 2],
    ) -> diagnostic::Result<HashSet<(*const NodeTable, NodeId)>> {
        let (rules, mut nodes) = (PathRules { merges: true, ..settings.path_rules() }, HashSet::default());
        for file in files.into_iter().flatten() {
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

fn address(tree: Tree<'_>, id: NodeId) -> (*const NodeTable, NodeId) {
    (tree.table, id)
}
