//! `fy-jq -i`: each document of a file is revised to the program's result.

use anyhow::Result;

use super::inputs::OneDocument;
use super::printing::{ResultFormat, ResultOrigin};
use crate::change::{ChangeKind, Context, Rewritten, apply};
use crate::cli::files::source::Source;
use crate::cli::run::rewrite::{OutputKind, each_output};
use crate::cli::run::session::Session;
use crate::cli::run::verbatim::{VerbatimCopy, check_blocks_stay};
use crate::document::{Loader, OwnedTree};
use crate::jq::{self, JqValue, Program, ProgramEnd};
use crate::text::{Error, Position, TextEdits, diagnostic, line_break_of};

pub fn edit_files(
    session: &mut Session<'_, '_>,
    sources: &[Source<'_>],
    program: &Program,
    format: &ResultFormat,
) -> Result<()> {
    session.needs_order = !program.is_independent;
    each_output(session, sources, OutputKind::Verbatim, &|session, source| {
        let context = session.settings.edit_context(source);
        let loader = super::reading::loader(source, context.options)?;
        let file = File {
            program,
            format,
            host: OneDocument { source, index: 0 },
            loader,
            copy: VerbatimCopy::default(),
            context,
            dropped: None,
            has_edits: false,
        };
        Ok(file.edit(session).map_err(|error| source.about(error))?)
    })
}

struct File<'a> {
    program: &'a Program,
    format: &'a ResultFormat,
    host: OneDocument<'a>,
    loader: Loader<'a>,
    copy: VerbatimCopy,
    context: Context,
    /// The first document that has no result.
    dropped: Option<ResultOrigin>,
    has_edits: bool,
}

impl File<'_> {
    fn edit(mut self, session: &mut Session<'_, '_>) -> diagnostic::Result<()> {
        let mut results = 0;
        while session.next_document(&mut self.loader)? {
            self.context.line_break =
                line_break_of(self.loader.tree().text).unwrap_or(self.context.line_break);
            if self.loader.is_spare_document()? {
                self.copy.document(
                    session,
                    self.loader.tree(),
                    self.loader.input().encoding(),
                    &TextEdits::default(),
                )?;
                continue;
            }
            let home = ResultOrigin::take(&mut self.loader, self.context, self.format)?;
            let values = self.results(&home)?;
            self.write(session, &home, &values)?;
            (results, self.host.index) = (results + values.len(), self.host.index + 1);
        }
        if self.host.index > 0 && results == 0 {
            return Err(Error::new(
                "the program has no result for any document, so nothing would be left of the file",
            ));
        }
        if let Some(dropped) = self.dropped.as_ref().filter(|_| self.has_edits) {
            return Err(dropped.locate(Error::new(
                "the program edits some documents and drops this one; to keep it, write `(select(…) | .key) = value`, or drop it in a run of its own",
            )));
        }
        if session.printer.previous == crate::emit::Previous::Nothing {
            return self.create(session);
        }
        self.copy.finish(session, self.loader)
    }

    /// A file with no document gets one, if the program makes a collection of null.
    fn create(mut self, session: &mut Session<'_, '_>) -> diagnostic::Result<()> {
        let blank = OwnedTree::null_after(self.loader.tail(), self.context.options)?;
        let source = jq::InputDocument::new(
            blank,
            self.loader.input().name(),
            Position::default(),
            self.context.alias_limit,
        )?;
        let home = ResultOrigin { source, context: self.context, is_json: false, is_input: false };
        match self.results(&home) {
            Ok(values) if values.iter().any(JqValue::is_collection) => self.write(session, &home, &values),
            _ => self.copy.finish(session, self.loader),
        }
    }

    fn results(&self, home: &ResultOrigin) -> diagnostic::Result<Vec<JqValue>> {
        let mut results = Vec::new();
        let collect = |mut result: JqValue| {
            result.check_replaces(home.source.tree())?;
            if self.format.sorts_keys {
                result.sort_keys();
            }
            results.push(result);
            Ok(())
        };
        match self.program.run(home.source.root(), &self.host, collect).map_err(|error| home.locate(error))? {
            ProgramEnd::Finished => Ok(results),
            ProgramEnd::Halted(_) => Err(Error::new("the program has halted, so the file is left as it is")),
        }
    }

    fn write(
        &mut self,
        session: &mut Session<'_, '_>,
        home: &ResultOrigin,
        results: &[JqValue],
    ) -> diagnostic::Result<()> {
        let (tree, encoding) = (home.source.tree(), self.loader.input().encoding());
        if results.is_empty() {
            self.copy.leave_out(session, tree, encoding)?;
            self.dropped.get_or_insert_with(|| home.clone());
        }
        for (number, result) in results.iter().enumerate() {
            let changed = result.to_changed();
            if changed.is_edited_part_of(tree) {
                return Err(home.locate(Error::new(
                    "the result is an edited part, which would replace the whole document; to keep the rest, write `.part |= (…)` in place of `.part | …`",
                )));
            }
            let Rewritten { edits, warning, .. } = apply(tree, &changed, ChangeKind::Update, self.context)
                .map_err(|error| home.locate(error))?;
            session.warn_all(Vec::from_iter(warning), |warning| home.locate(warning))?;
            self.has_edits |= !edits.is_empty();
            check_blocks_stay(
                &mut self.loader,
                tree.text.len(),
                results.len() * edits.new_length(tree.text.len()),
            )?;
            if number > 0 {
                self.copy.interrupt();
            }
            self.copy.document(session, tree, encoding, &edits)?;
        }
        Ok(())
    }
}
