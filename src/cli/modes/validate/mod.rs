//! `fy-validate` checks each document against its JSON Schema.

mod catalog;
mod choice;
mod download;
mod reports;

use anyhow::Result;
use choice::{Choice, Chooser};
use clap::{Args, ValueHint};
use reports::{Count, Report};

use super::{Mode, Section};
use crate::cli::files::many::each_file;
use crate::cli::files::source::Source;
use crate::cli::options::{Arguments, FOLDERS, Group};
use crate::cli::report::Status;
use crate::cli::session::Session;
use crate::document::{Loader, Owned, Tree};
use crate::error::Error;
use crate::input::{Position, locate_in};
use crate::stack::with_room;
use crate::validate::{Declarations, Declared, Violation};

pub const MODE: Mode = Mode {
    flag: "validate",
    has_name: true,
    about: "Check documents against JSON Schema or Kubernetes definitions",
    operands: "[FILE|FOLDER]...",
    takes_libfyaml_options: false,
    options: &[Group::of::<Options>("Validating"), FOLDERS],
    examples: &[
        ("Check a file against a schema", "fy-validate --schema values.schema.json values.yaml"),
        ("Check each file against the schema that it names, for GitHub", "fy-validate --report github ."),
    ],
    manual: &[Section {
        title: "Choosing the schema",
        terms: &[
            ("--schema", "Comes first. Kubernetes definitions apply by each document's apiVersion and kind."),
            (
                "# yaml-language-server: $schema=PATH|URL",
                "Comes next, as does a top-level $schema. A path starts at the file.",
            ),
            (
                "--catalog",
                "Comes last, and goes by the file's name. A document with no schema is only parsed.",
            ),
        ],
    }],
    run,
};

#[derive(Args, Default)]
#[group(id = "validate options")]
struct Options {
    /// A JSON Schema, CustomResourceDefinitions or the Kubernetes OpenAPI document
    #[arg(long, value_name = "FILE|URL", value_hint = ValueHint::FilePath)]
    schema: Vec<String>,
    /// Choose schemas by file name, from a catalog in SchemaStore's format
    #[arg(long, value_name = "FILE|URL", value_hint = ValueHint::FilePath)]
    catalog: Vec<String>,
    /// Read the schemas whose address starts with URL from FOLDER
    #[arg(long, value_name = "URL=FOLDER")]
    schema_map: Vec<String>,
    /// Download the schemas that files name
    #[arg(long)]
    download: bool,
    /// Make a document with no schema an error
    #[arg(long)]
    require_schema: bool,
    /// How errors are given; all but text go to standard output
    #[arg(long, value_name = "FORMAT", default_value = "text")]
    report: Report,
}

fn run(session: &mut Session<'_, '_>, arguments: &Arguments) -> Result<()> {
    let options: Options = arguments.get()?;
    with_room(|| {
        let chooser = Chooser::new(&options, session.settings)?;
        let sources = session.sources_with_folders(&arguments.operands)?;
        let checker = Checker { chooser: &chooser, options: &options };
        options.report.around(session, |session| {
            each_file(session, &sources, &|session, source| checker.file(session, source))
        })?;
        session.warn_all(chooser.take_warnings(), |warning| warning)?;
        reports::summarise(session)
    })
}

struct Checker<'a> {
    chooser: &'a Chooser,
    options: &'a Options,
}

/// What became of one document. The error says why it could not be checked, and how bad that is.
type Verdict = Result<Option<Vec<Violation>>, (Error, Status)>;

impl Checker<'_> {
    fn file(&self, session: &mut Session<'_, '_>, source: &Source<'_>) -> Result<()> {
        match self.documents(session, source) {
            Err(error) if session.printer.out.failure().is_none() => {
                self.record(session, source, Err((error, Status::Failed)), |error| source.about(error))
            }
            outcome => outcome,
        }
        .map_err(Into::into)
    }

    fn documents(&self, session: &mut Session<'_, '_>, source: &Source<'_>) -> crate::error::Result<()> {
        let mut loader = session.loader(source)?;
        let (mut declarations, mut has_document) = (Declarations::default(), false);
        while session.next_document(&mut loader)? {
            let declared = declarations.next(loader.tree());
            if (has_document && loader.tree().is_empty_document()) || loader.is_spare_document()? {
                continue;
            }
            has_document = true;
            let verdict = self.document(session, source, loader.tree(), declared);
            self.record(session, source, verdict, |error| loader.locate(error))?;
        }
        if has_document || source.has_body() {
            Ok(())
        } else {
            self.empty_file(session, source, &loader, declarations)
        }
    }

    /// A file of nothing but comments is null to the programs that read it.
    fn empty_file(
        &self,
        session: &mut Session<'_, '_>,
        source: &Source<'_>,
        loader: &Loader<'_>,
        mut declarations: Declarations,
    ) -> crate::error::Result<()> {
        let null = Owned::null_after(loader.tail(), Default::default())?;
        let verdict = self.document(session, source, null.tree(), declarations.next(null.tree()));
        let at_start = |error: Error| {
            locate_in(error.with_offsets(|_| 0), source.name(), Position::default(), loader.tail())
        };
        self.record(session, source, verdict, at_start)
    }

    fn document(
        &self,
        session: &Session<'_, '_>,
        source: &Source<'_>,
        tree: Tree<'_>,
        declared: Option<Declared>,
    ) -> Verdict {
        let choices =
            self.chooser.choose(source, tree, declared).map_err(|error| (error, Status::Misused))?;
        let (mut violations, mut is_checked) = (Vec::new(), false);
        for Choice { schema, id, path } in &choices {
            let found = match schema {
                Some(schema) => {
                    if !std::mem::replace(&mut is_checked, true) {
                        tree.admit_data(session.settings.trees.alias_limit)
                            .map_err(|error| (error, Status::Failed))?;
                    }
                    schema
                        .violations(tree, *id, session.settings.trees.threads)
                        .map_err(|error| (error, Status::Failed))?
                }
                None if self.options.require_schema => {
                    let message = "no schema applies to this, and --require-schema wants one".to_owned();
                    vec![Violation { offset: tree.offset(*id), path: String::new(), message }]
                }
                None => continue,
            };
            violations.extend(
                found.into_iter().map(|own| Violation { path: format!("{path}{}", own.path), ..own }),
            );
        }
        violations.sort_by_key(|violation| violation.offset);
        violations.dedup();
        Ok((is_checked || !violations.is_empty()).then_some(violations))
    }

    fn record(
        &self,
        session: &mut Session<'_, '_>,
        source: &Source<'_>,
        verdict: Verdict,
        mut locate: impl FnMut(Error) -> Error,
    ) -> crate::error::Result<()> {
        let report = self.options.report;
        let (count, status) = match verdict {
            Ok(None) => (Count::Unchecked, Status::Done),
            Ok(Some(violations)) if violations.is_empty() => (Count::Valid, Status::Done),
            Ok(Some(violations)) => {
                for violation in &violations {
                    report.write(session, source, &locate(violation.to_error()), Some(violation))?;
                }
                (Count::Invalid, Status::Failed)
            }
            Err((error, status)) => {
                report.write(session, source, &locate(error), None)?;
                (if status == Status::Failed { Count::Invalid } else { Count::Unchecked }, status)
            }
        };
        count.add_to(session);
        session.reporter.raise(status);
        Ok(())
    }
}
