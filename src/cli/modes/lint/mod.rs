//! `fy-lint` checks the style of files as yamllint does, and mends what can be mended safely.

mod listing;
mod options;

use std::borrow::Cow;
use std::ffi::OsString;

use anyhow::Result;
use options::{FIXING, LINTING, LintOptions};

use super::{CommandLine, Section, ToolMode};
use crate::cli::files::folders::FileChoice;
use crate::cli::files::lint_config;
use crate::cli::files::source::Source;
use crate::cli::options::{Arguments, FOLDERS};
use crate::cli::report::sarif::{Driver, SarifRule};
use crate::cli::report::{ReportFormat, Status, usage, with_advice};
use crate::cli::run::each_file::each_file;
use crate::cli::run::rewrite::write_back;
use crate::cli::run::session::Session;
use crate::lint::{ConfigSource, LintConfig, Linter, RULES, SYNTAX, rules_page};
use crate::runtime::stack::with_room;
use crate::syntax::Syntax;
use crate::text::{Diagnostic, Encoding, Error, Severity, SourceFile, decoded, front_matter, printable_name};

pub const MODE: ToolMode = ToolMode {
    flag: "lint",
    has_name: true,
    about: "Check style as yamllint does, and fix what is safe to fix",
    operands: "FILE|FOLDER...",
    command_line: CommandLine::Own,
    options: &[LINTING, FIXING, FOLDERS],
    examples: &[
        ("Check a file by the lenient rules", "fy-lint -d relaxed values.yaml"),
        ("Mend a file, and list what is left", "fy-lint --fix invoice.yaml"),
    ],
    manual: &[Section {
        title: "Statuses, as in yamllint",
        terms: &[
            ("1", "There is an error."),
            ("2", "There are only warnings, under --strict, or the command line is wrong."),
            ("3", "Under --check, a file would change."),
            ("255", "The configuration is bad, or a file cannot be opened."),
        ],
    }],
    run,
};

/// yamllint's status when it cannot do its work.
const CANNOT_RUN: Status = Status::Halted(255);

fn run(session: &mut Session<'_, '_>, arguments: &Arguments) -> Result<()> {
    let mut options: LintOptions = arguments.get()?;
    options.format = options.format.resolved();
    if options.print_rules {
        return Ok(session.printer.out.write(rules_page().as_bytes())?);
    }
    if arguments.operands.is_empty() {
        return Err(usage("name a file or a folder, or `-` for standard input"));
    }
    let config = configuration(&options).inspect_err(|_| session.reporter.raise(CANNOT_RUN))?;
    let sources = chosen_files(session, &arguments.operands, &config)?;
    if options.list_files {
        let mut files = sources.iter().filter(|source| source.path().is_some());
        return Ok(
            files.try_for_each(|file| session.printer.out.write(format!("{}\n", file.name()).as_bytes()))?
        );
    }
    let rules = RULES.iter().map(|rule| SarifRule {
        id: rule.id,
        summary: rule.about,
        description: rule.about,
        help: rule.about_fix,
    });
    let (driver, checker) = (
        Driver { name: "fy-lint", rules: &rules.collect::<Vec<_>>() },
        StyleChecker { options: &options, config: &config },
    );
    with_room(|| {
        session.with_report(options.report.unwrap_or_default(), &driver, |session| {
            each_file(session, &sources, &|session, source| checker.file(session, source))
        })
    })
}

fn configuration(options: &LintOptions) -> crate::text::Result<LintConfig> {
    match (&options.config_data, &options.config_file) {
        (Some(name), _) if !name.is_empty() && !name.contains(':') => {
            LintConfig::load(ConfigSource::Name(name))
        }
        (Some(text), _) => LintConfig::load(ConfigSource::Text { name: "--config-data", text }),
        (None, Some(file)) => LintConfig::load(ConfigSource::File(file)),
        (None, None) => lint_config::find(),
    }
}

fn chosen_files<'s>(
    session: &mut Session<'_, '_>,
    operands: &'s [OsString],
    config: &LintConfig,
) -> Result<Vec<Source<'s>>> {
    let mut sources = session.sources_in(operands, FileChoice::Linted)?;
    let has_glob = !session.settings.folders.glob.is_empty();
    sources.retain(|source| {
        source.path().is_none_or(|path| {
            (!source.is_found() || has_glob || config.is_yaml_file(path)) && !config.ignores(path)
        })
    });
    Ok(sources)
}

struct StyleChecker<'a> {
    options: &'a LintOptions,
    config: &'a LintConfig,
}

impl StyleChecker<'_> {
    fn file(&self, session: &mut Session<'_, '_>, source: &Source<'_>) -> Result<()> {
        let (source, files) =
            (&source.clone().with_front_matter(self.options.front_matter), &session.settings.files);
        let before = source.path().filter(|_| session.settings.writes_files()).map(std::fs::metadata);
        let whole = source.read().inspect_err(|_| session.reporter.raise(CANNOT_RUN))?;
        let (head, body) = if source.has_body() {
            front_matter::split(source.name(), &whole)?
        } else {
            (&whole[..], &[][..])
        };
        let mut text = match decoded(source.name(), head) {
            Ok(text) => text,
            Err(error) => return self.report(session, source, "", vec![error.with_code(SYNTAX)]),
        };
        let mut linter = self.config.linter(source.path());
        if self.options.disable_depth_limit {
            linter.dialect.depth_limit = usize::MAX;
        }
        if files.in_place || files.check {
            let fixed = fixed(session, source, &linter, &text);
            let mut new = Encoding::detect(head).encode(&fixed);
            if source.has_body() {
                new = front_matter::join(source.name(), head, &new, body)?;
            }
            if self.prints_fixed_text(session, source) {
                session.printer.out.write(&new)?;
            } else if new != whole {
                write_back(session, source, before, &whole, &new)?;
                if files.check {
                    // What is left has its places in a text that is not on disk.
                    return Ok(());
                }
            }
            text = Cow::Owned(fixed);
        }
        self.report(session, source, &text, linter.check(&text))
    }

    fn prints_fixed_text(&self, session: &Session<'_, '_>, source: &Source<'_>) -> bool {
        session.settings.writes_files() && source.path().is_none()
    }

    fn report(
        &self,
        session: &mut Session<'_, '_>,
        source: &Source<'_>,
        text: &str,
        mut problems: Vec<Diagnostic>,
    ) -> Result<()> {
        let (options, file) = (self.options, SourceFile::new(source.name(), text));
        session.reporter.raise(match problems.iter().map(Diagnostic::severity).max() {
            Some(Severity::Error) => Status::Failed,
            Some(_) if options.strict => Status::Warned,
            _ => Status::Done,
        });
        problems.retain(|problem| problem.severity() == Severity::Error || !options.no_warnings);
        let report =
            if self.prints_fixed_text(session, source) { Some(ReportFormat::Text) } else { options.report };
        if let Some(report) = report {
            return Ok(problems
                .into_iter()
                .try_for_each(|problem| session.report(report, source, file.locate(problem)))?);
        }
        if problems.is_empty() {
            return Ok(());
        }
        let ((heading, ending), name, out) =
            (options.format.frame(source.name()), printable_name(source.name()), &mut session.printer.out);
        out.write(heading.as_bytes())?;
        for problem in problems {
            let location = problem.location().unwrap_or_else(|| file.location(problem.offset().unwrap_or(0)));
            out.write(options.format.line(&name, location, &with_advice(problem)).as_bytes())?;
        }
        Ok(out.write(ending.as_bytes())?)
    }
}

/// Any named file is checked as YAML, but a fix could break one of another format.
fn fixed(session: &mut Session<'_, '_>, source: &Source<'_>, linter: &Linter<'_>, text: &str) -> String {
    if source.named_syntax().is_none_or(|syntax| syntax == Syntax::Yaml) {
        return linter.fix(text);
    }
    session
        .reporter
        .warn(source.about(Error::new("this file is not fixed, since its name says that it is not YAML")));
    text.to_owned()
}
