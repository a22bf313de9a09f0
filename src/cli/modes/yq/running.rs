//! From a request to its results in order: for each document by itself, or under `eval-all` for all at once.

use super::options::DataFormat;
use super::printing::Separation;
use super::reading::FileReader;
use super::request::Request;
use crate::cli::files::source::Source;
use crate::cli::files::split::SplitFiles;
use crate::cli::run::handler::Findings;
use crate::cli::run::revisions::write_lines;
use crate::cli::run::session::Session;
use crate::emit::{Previous, Printer};
use crate::formats::Format;
use crate::text::{Error, Result};
use crate::yq::{Provenance, Scalar, YqDocument, YqNode, YqProgram};

/// The files of `--split-exp`, with the program that names them and the number of results so far.
struct Split<'a, 'r> {
    files: SplitFiles<'a>,
    namer: &'r YqProgram,
    count: usize,
}

pub fn run_all(session: &mut Session<'_, '_>, request: &Request<'_>, sources: &[Source<'_>]) -> Result<()> {
    let mut split = request.namer.as_ref().map(|namer| {
        let mut files = SplitFiles::new("--split-exp", session.printer.style, sources);
        files.is_trusted = namer.may_name_other_folders();
        Split { files, namer, count: 0 }
    });
    let is_parallel = request.program.is_independent()
        && split.is_none()
        && !request.yq.joins_documents
        && !request.is_in_place;
    let mut run = |session: &mut Session<'_, '_>, inputs: &[YqNode]| {
        let outcome = request.run_on(inputs, &mut session.printer, &mut session.findings, split.as_mut());
        let warnings = std::mem::take(&mut session.findings.warnings);
        session.warn_all(warnings, |warning| warning).and(outcome)
    };
    let (mut together, mut tails, mut has_input) = (Vec::new(), String::new(), false);
    for (file_index, source) in sources.iter().enumerate() {
        let mut reader =
            FileReader::open(request, source, file_index).map_err(|error| source.about(error))?;
        while let Some(root) = reader.next(session).map_err(|error| source.about(error))? {
            if request.yq.joins_documents {
                together.push(root);
                continue;
            }
            run(session, &[root])?;
            if is_parallel {
                // Such a program can tell only that these documents are not the first.
                session.each_loaded(&mut reader.loader, &|loader, printer, findings| {
                    let document = YqDocument::take(loader, Provenance::Input).numbered(file_index, 1);
                    request.run_on(
                        &[YqNode::root_of(document, request.yq.alias_limit)?],
                        printer,
                        findings,
                        None,
                    )
                })?;
                break;
            }
        }
        has_input |= reader.count > 0;
        tails += reader.tail();
        if !request.yq.joins_documents {
            request.print_tail(&mut session.printer, &std::mem::take(&mut tails))?;
        }
    }
    if !has_input {
        together.push(request.blank(sources.first().map_or("", Source::name), "", 0)?);
    }
    if !together.is_empty() {
        run(session, &together)?;
        request.print_tail(&mut session.printer, &tails)?;
    }
    if request.needs_match && session.findings.matched.is_empty() {
        return Err(Error::new("no matches found"));
    }
    split.map_or(Ok(()), |split| split.files.write(true))
}

impl Request<'_> {
    /// Runs the program once. Between runs, `printer.previous` is `Json` after a scalar that yq counts to the first
    /// document, as it does each literal.
    fn run_on(
        &self,
        inputs: &[YqNode],
        printer: &mut Printer<'_, '_>,
        findings: &mut Findings,
        mut split: Option<&mut Split<'_, '_>>,
    ) -> Result<()> {
        const FIRST: (usize, usize) = (0, 0);
        let mut last_document = (printer.previous != Previous::Nothing)
            .then(|| (printer.previous == Previous::Json).then_some(FIRST));
        let mut follows_collection = false;
        for result in self.program.run(inputs, None, &self.yq)? {
            let (mut document, is_collection) =
                (result.document_number().unwrap_or(FIRST), result.is_written_collection());
            // To yq, a fact about a whole document is in no file.
            if !is_collection && result.origin().is_none() && result.parent().is_none() {
                document.0 = 0;
            }
            let position = Separation {
                starts_document: last_document.is_some_and(|last| last != Some(document)),
                follows_collection,
            };
            findings.matched.extend((self.needs_match && result.is_truthy()).then_some(0));
            if let Some(split) = &mut split {
                let file = split.printer_for(self, &result)?;
                let position = Separation { follows_collection: !file.out.bytes().is_empty(), ..position };
                self.print(file, &result, position, &mut findings.warnings)?;
            } else {
                self.print(printer, &result, position, &mut findings.warnings)?;
            }
            if printer.previous != Previous::Ended {
                printer.previous =
                    if document == FIRST && !is_collection { Previous::Json } else { Previous::Yaml };
            }
            (last_document, follows_collection) = (Some(Some(document)), is_collection);
        }
        Ok(())
    }

    /// The comments after a file's last document stay under that document.
    fn print_tail(&self, printer: &mut Printer<'_, '_>, tail: &str) -> Result<()> {
        let is_json_edit = self.output == DataFormat::Json
            && self.is_in_place
            && (printer.is_mid_line || tail.contains('/'));
        write_lines(
            printer,
            (printer.previous == Previous::Ended || is_json_edit).then_some(tail).into_iter(),
        )
    }
}

impl<'a> Split<'a, '_> {
    /// A name with no extension gets that of the format.
    fn printer_for(&mut self, request: &Request<'_>, result: &YqNode) -> Result<&mut Printer<'a, 'static>> {
        let index = ("index", Scalar::from(self.count).into());
        let names = self.namer.run(std::slice::from_ref(result), Some(index), &request.yq)?;
        let mut name = names.first().map(YqNode::text).unwrap_or_default();
        let (format, extension) = match request.output {
            DataFormat::Json => (None, ".json"),
            DataFormat::Other(Format::Properties) => (Some(Format::Properties), ".properties"),
            DataFormat::Other(format) => (Some(format), ".yml"),
            _ => (None, ".yml"),
        };
        let is_extension =
            |ending: &str| !ending.is_empty() && ending.bytes().all(|byte| byte.is_ascii_alphanumeric());
        if !name.rsplit_once('.').is_some_and(|(_, ending)| is_extension(ending)) {
            name += extension;
        }
        self.count += 1;
        self.files.printer(&name, format)
    }
}
