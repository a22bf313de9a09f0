//! `fy-jq -i`: each document of a file is revised to the program's result.

use anyhow::Result;

use super::inputs::OneDocument;
use super::printing::{Format, Home};
use crate::cli::files::rewrite::{Text, each_output};
use crate::cli::files::source::Source;
use crate::cli::files::verbatim::{VerbatimCopy, check_blocks_stay};
use crate::cli::session::Session;
use crate::document::{Loader, Owned};
use crate::edit::{Context, Splices, revise};
use crate::error::{self, Error};
use crate::input::{Position, line_break_of};
use crate::jq::{self, Ending, Program, Value};

pub fn edit_files(
    session: &mut Session<'_, '_>,
    sources: &[Source<'_>],
    program: &Program,
    format: &Format,
) -> Result<()> {
    session.needs_order = !program.is_independent;
    each_output(session, sources, Text::Verbatim, &|session, source| {
        let context = session.settings.edit_context(source);
        let loader = Loader::new(source.open()?, context.options.allowing_no_document());
        let file = File {
            program,
            format,
            host: OneDocument { source, index: 0 },
            loader,
            copy: VerbatimCopy::default(),
            context,
        };
        Ok(file.edit(session).map_err(|error| source.about(error))?)
    })
}

struct File<'a> {
    program: &'a Program,
    format: &'a Format,
    host: OneDocument<'a>,
    loader: Loader<'a>,
    copy: VerbatimCopy,
    context: Context,
}

impl File<'_> {
    fn edit(mut self, session: &mut Session<'_, '_>) -> error::Result<()> {
        let mut results = 0;
        while session.next_document(&mut self.loader)? {
            self.context.line_break =
                line_break_of(self.loader.tree().text).unwrap_or(self.context.line_break);
            if self.loader.is_spare_document()? {
                self.copy.document(
                    session,
                    self.loader.tree(),
                    self.loader.input().encoding(),
                    &Splices::default(),
                )?;
                continue;
            }
            let home = Home::take(&mut self.loader, self.context)?;
            let values = self.results(&home)?;
            self.write(session, &home, &values)?;
            (results, self.host.index) = (results + values.len(), self.host.index + 1);
        }
        if self.host.index > 0 && results == 0 {
            return Err(Error::new(
                "the program has no result for any document, so nothing would be left of the file",
            ));
        }
        if session.printer.previous == crate::emit::Previous::Nothing {
            return self.create(session);
        }
        self.copy.finish(session, self.loader)
    }

    /// A file with no document gets one, if the program makes a collection of null.
    fn create(mut self, session: &mut Session<'_, '_>) -> error::Result<()> {
        let blank = Owned::null_after(self.loader.tail(), self.context.options)?;
        let source = jq::Source::new(
            blank,
            self.loader.input().name(),
            Position::default(),
            self.context.alias_limit,
        )?;
        let home = Home { source, context: self.context, is_json: false, is_input: false };
        match self.results(&home) {
            Ok(values) if values.iter().any(Value::is_collection) => self.write(session, &home, &values),
            _ => self.copy.finish(session, self.loader),
        }
    }

    fn results(&self, home: &Home) -> error::Result<Vec<Value>> {
        let mut results = Vec::new();
        let collect = |mut result: Value| {
            result.check_replaces(home.source.tree())?;
            if self.format.sorts_keys {
                result.sort_keys();
            }
            results.push(result);
            Ok(())
        };
        match self.program.run(home.source.root(), &self.host, collect).map_err(|error| home.locate(error))? {
            Ending::Finished => Ok(results),
            Ending::Halted(_) => Err(Error::new("the program has halted, so the file is left as it is")),
        }
    }

    fn write(&mut self, session: &mut Session<'_, '_>, home: &Home, results: &[Value]) -> error::Result<()> {
        let (tree, encoding) = (home.source.tree(), self.loader.input().encoding());
        if results.is_empty() {
            self.copy.leave_out(session, tree, encoding)?;
        }
        for (number, result) in results.iter().enumerate() {
            let mut warnings = Vec::new();
            let splices = revise(tree, &result.to_revised(), self.context, &mut warnings)
                .map_err(|error| home.locate(error))?;
            session.warn_all(warnings, |warning| home.locate(warning))?;
            check_blocks_stay(
                &mut self.loader,
                tree.text.len(),
                results.len() * splices.new_length(tree.text.len()),
            )?;
            if number > 0 {
                self.copy.interrupt();
            }
            self.copy.document(session, tree, encoding, &splices)?;
        }
        Ok(())
    }
}
