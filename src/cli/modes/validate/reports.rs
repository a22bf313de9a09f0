//! The forms in which errors are given, and the count that ends a run.

use clap::ValueEnum;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use crate::cli::files::source::Source;
use crate::cli::session::Session;
use crate::emit::{Output, Printer};
use crate::error::{Error, Location, Result, printable};
use crate::scalar::double_quoted;
use crate::validate::Violation;

const ESCAPED_IN_URIS: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Report {
    #[default]
    Text,
    Json,
    Github,
    Sarif,
}

impl Report {
    /// Runs `check`, and puts what this form needs around the errors that it writes.
    pub fn around(
        self,
        session: &mut Session<'_, '_>,
        check: impl FnOnce(&mut Session<'_, '_>) -> anyhow::Result<()>,
    ) -> anyhow::Result<()> {
        if self != Self::Sarif {
            return check(session);
        }
        let printer = Printer::new(Output::default(), session.printer.style);
        let mut apart = Session::new(session.settings, printer, session.reporter);
        check(&mut apart)?;
        let results = apart.printer.out.into_string().trim_end().replace('\n', ",\n");
        session.findings.absorb(apart.findings);
        let log = format!(
            r#"{{"$schema": "https://json.schemastore.org/sarif-2.1.0.json", "version": "2.1.0", "runs": [{{
"tool": {{"driver": {{"name": "fy-validate", "version": "{}", "rules": [
{{"id": "schema", "shortDescription": {{"text": "A document breaks its schema."}}}},
{{"id": "input", "shortDescription": {{"text": "A document or its schema cannot be read."}}}}]}}}},
"columnKind": "unicodeCodePoints", "results": [
{results}
]}}]}}
"#,
            env!("CARGO_PKG_VERSION")
        );
        Ok(session.printer.out.write(log.as_bytes())?)
    }

    /// `error` is located, and is the violation's if there is one.
    pub fn write(
        self,
        session: &mut Session<'_, '_>,
        source: &Source<'_>,
        error: &Error,
        violation: Option<&Violation>,
    ) -> Result<()> {
        let Location { line, column } = error.location().unwrap_or(Location { line: 1, column: 1 });
        let (file, message) = (source.name(), error.message());
        let text = match self {
            Self::Text => {
                session.reporter.print(error, "error");
                return Ok(());
            }
            Self::Json => {
                let path =
                    violation.map_or("null".to_owned(), |violation| double_quoted(violation.shown_path()));
                let (file, message) =
                    (double_quoted(file), double_quoted(violation.map_or(message, |own| &own.message)));
                format!(
                    r#"{{"file":{file},"line":{line},"column":{column},"path":{path},"message":{message}}}"#
                )
            }
            Self::Github => {
                // The runner also obeys an older form of command, `##[name]`, anywhere in a line.
                let escaped = |text: &str| printable(text).replace('%', "%25").replace("##[", "## [");
                let file = escaped(file).replace(':', "%3A").replace(',', "%2C");
                format!("::error file={file},line={line},col={column}::{}", escaped(message))
            }
            Self::Sarif => {
                let rule = if violation.is_some() { "schema" } else { "input" };
                // Brackets would make a link, and braces a placeholder.
                let plain =
                    message.replace('[', "\\[").replace(']', "\\]").replace('{', "{{").replace('}', "}}");
                let path = file.replace(std::path::MAIN_SEPARATOR, "/");
                let (text, uri) = (double_quoted(&plain), utf8_percent_encode(&path, ESCAPED_IN_URIS));
                let place = format!(
                    r#"{{"artifactLocation":{{"uri":"{uri}"}},"region":{{"startLine":{line},"startColumn":{column}}}}}"#
                );
                format!(
                    r#"{{"ruleId":"{rule}","level":"error","message":{{"text":{text}}},"locations":[{{"physicalLocation":{place}}}]}}"#
                )
            }
        };
        session.printer.out.write(format!("{text}\n").as_bytes())
    }
}

/// What a document counts as.
#[derive(Clone, Copy)]
pub enum Count {
    Valid,
    Invalid,
    Unchecked,
}

impl Count {
    pub fn add_to(self, session: &mut Session<'_, '_>) {
        *session.findings.counts.entry(self as usize).or_default() += 1;
    }
}

pub fn summarise(session: &mut Session<'_, '_>) -> anyhow::Result<()> {
    let count = |kind: Count| session.findings.counts.get(&(kind as usize)).copied().unwrap_or(0);
    let [valid, invalid, unchecked] = [Count::Valid, Count::Invalid, Count::Unchecked].map(count);
    let total = valid + invalid + unchecked;
    let plural = if total == 1 { "" } else { "s" };
    session.printer.out.flush()?;
    session.reporter.inform(&format!(
        "{total} document{plural}: {valid} valid, {invalid} invalid, {unchecked} unchecked"
    ));
    Ok(())
}
