//! `fy-validate` checks each document against its JSON Schema.

mod catalog;
mod choice;
mod download;
mod file_match;
mod options;
mod schema_set;
mod summary;

use std::sync::Arc;

use anyhow::Result;
use choice::DocumentVerdict;
pub use choice::SchemaChooser;
pub use download::Downloader;
pub use options::SchemaOptions;
use options::ValidateOptions;
pub use schema_set::ChosenSchema;
use summary::Count;

use super::{CommandLine, Section, ToolMode};
use crate::cli::files::project::Project;
use crate::cli::files::source::Source;
use crate::cli::options::{Arguments, FOLDERS, Group, READING};
use crate::cli::report::sarif::{Driver, SarifRule};
use crate::cli::report::{Status, Usage};
use crate::cli::run::each_file::each_file;
use crate::cli::run::session::Session;
use crate::document::{Loader, OwnedTree, Tree};
use crate::runtime::stack::with_room;
use crate::text::{Code, Error, SourceFile};
use crate::validate::{Declarations, Declared};

pub const MODE: ToolMode = ToolMode {
    flag: "validate",
    has_name: true,
    about: "Check documents against JSON Schema or Kubernetes definitions",
    operands: "[FILE|FOLDER]...",
    command_line: CommandLine::Own,
    options: &[
        Group::of::<SchemaOptions>("Validating"),
        Group::of::<ValidateOptions>("Validating"),
        FOLDERS,
        READING,
    ],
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
            ("--catalog", "Comes next, and goes by the file's name."),
            ("schemas in .fy.yaml", "Comes last. A document with no schema is only read as data."),
        ],
    }],
    run,
};

fn run(session: &mut Session<'_, '_>, arguments: &Arguments) -> Result<()> {
    let (schemas, options): (SchemaOptions, ValidateOptions) = (arguments.get()?, arguments.get()?);
    with_room(|| {
        let downloader = Arc::new(Downloader::new());
        let shared = Arc::clone(&downloader);
        let download = Arc::new(move |url: &str| shared.get(url));
        let chooser = SchemaChooser::new(&schemas, session.settings, Project::find()?, download, None)
            .map_err(Usage)?;
        let sources = session.sources_with_folders(&arguments.operands)?;
        let checker = Checker { chooser: &chooser, options: &options };
        session.with_report(options.report, &DRIVER, |session| {
            each_file(session, &sources, &|session, source| checker.file(session, source))
        })?;
        session.warn_all(downloader.take_warnings(), |warning| warning)?;
        let not_run = chooser.rules_not_run();
        let rules_not_run = not_run.len();
        session.warn_all(not_run, |warning| warning)?;
        summary::summarise(session, rules_not_run, schemas.require_schema || !schemas.schema.is_empty())
    })
}

const DRIVER: Driver<'static> = Driver {
    name: "fy-validate",
    rules: &[
        SarifRule {
            id: Code::SCHEMA.0,
            summary: "A document breaks its schema.",
            description: "A key or a value is not one that the JSON Schema or the Kubernetes definition of the document allows.",
            help: "Change the key or the value as the message says. If it is right, correct the schema.",
        },
        SarifRule {
            id: Code::YAML_1_1_BOOLEAN.0,
            summary: "A value is a boolean only in YAML 1.1.",
            description: "The schema wants a boolean, and YAML 1.2 reads a word such as `yes` or `off` as a string.",
            help: "Write `true` or `false`.",
        },
    ],
};

struct Checker<'a> {
    chooser: &'a SchemaChooser,
    options: &'a ValidateOptions,
}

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

    fn documents(&self, session: &mut Session<'_, '_>, source: &Source<'_>) -> crate::text::Result<()> {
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
    ) -> crate::text::Result<()> {
        let null = OwnedTree::null_after(loader.tail(), Default::default())?;
        let verdict = self.document(session, source, null.tree(), declarations.next(null.tree()));
        let at_start =
            |error: Error| SourceFile::new(source.name(), loader.tail()).locate(error.with_offsets(|_| 0));
        self.record(session, source, verdict, at_start)
    }

    fn document(
        &self,
        session: &Session<'_, '_>,
        source: &Source<'_>,
        tree: Tree<'_>,
        declared: Option<Declared>,
    ) -> DocumentVerdict {
        tree.check_data_and_alias_limit(session.settings.trees.alias_limit)
            .map_err(|error| (error, Status::Failed))?;
        self.chooser.check(source.path(), tree, declared, session.settings)
    }

    fn record(
        &self,
        session: &mut Session<'_, '_>,
        source: &Source<'_>,
        verdict: DocumentVerdict,
        mut locate: impl FnMut(Error) -> Error,
    ) -> crate::text::Result<()> {
        let report = self.options.report;
        let (count, status) = match verdict {
            Ok(None) => (Count::Unchecked, Status::Done),
            Ok(Some(violations)) if violations.is_empty() => (Count::Valid, Status::Done),
            Ok(Some(violations)) => {
                for violation in violations {
                    session.report(report, source, locate(violation))?;
                }
                (Count::Invalid, Status::Failed)
            }
            Err((error, status)) => {
                session.report(report, source, locate(error))?;
                (if status == Status::Failed { Count::Invalid } else { Count::Unchecked }, status)
            }
        };
        count.add_to(session);
        session.reporter.raise(status);
        Ok(())
    }
}
