//! `fy-filter` prints the one node that each of its paths names in each document.

use std::ffi::OsString;
use std::path::Path;

use anyhow::Result;
use clap::{Args, ValueHint};
use is_terminal::IsTerminal;

use super::path_manual::FILTER_PATHS;
use super::{CommandLine, ToolMode};
use crate::cli::options::{Arguments, Group, PATHS, RESULTS, WRITING};
use crate::cli::report::{Status, hint_text, usage};
use crate::cli::run::results;
use crate::cli::run::session::Session;
use crate::cli::run::settings::parse_path;
use crate::emit::Selection;
use crate::path::{Evaluator, Expr, jq_advice, no_match};
use crate::text::{Error, quoted};

pub const MODE: ToolMode = ToolMode {
    flag: "filter",
    has_name: true,
    about: "Print the node at each path",
    operands: "[-f FILE] PATH...",
    command_line: CommandLine::Libfyaml,
    options: &[Group::of::<FilterOptions>("Filtering"), PATHS, RESULTS, WRITING],
    examples: &[
        ("Take one value for a script", "fy-filter --raw -f values.yaml /image/tag"),
        ("Print the last item as JSON", "fy-filter -mjson /env/-1 < values.yaml"),
        ("Fail if a key is missing", "fy-filter --exit-status -f values.yaml /image/name"),
    ],
    manual: &[FILTER_PATHS],
    run,
};

#[derive(Args, Default)]
#[group(id = "filter options")]
struct FilterOptions {
    /// Read FILE instead of standard input
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    file: Option<OsString>,
}

fn run(session: &mut Session<'_, '_>, arguments: &Arguments) -> Result<()> {
    let (settings, FilterOptions { file }) = (session.settings, arguments.get()?);
    let written: Vec<_> = arguments.operands.iter().map(|operand| operand.to_string_lossy()).collect();
    let paths = written.iter().map(|path| parse_path(path, Expr::filter_path)).collect::<Result<Vec<_>>>()?;
    if paths.is_empty() {
        return Err(usage("give a path to print, such as /metadata/name"));
    }
    // The run would seem to hang, waiting for the terminal.
    if file.is_none() && std::io::stdin().is_terminal() {
        let advice = written.iter().filter_map(|path| file_advice(path)).map(Error::new);
        session.warn_all(advice.collect(), |warning| warning)?;
    }

    let sources = settings.sources(file.as_slice());
    let mut loader = session.loader(&sources[0])?;
    session.each_document(&mut loader, &|tree, printer, findings| {
        let mut evaluator = Evaluator::new(tree, settings.path_rules());
        let mut roots = Vec::new();
        for (number, path) in paths.iter().enumerate() {
            match evaluator.find(path)? {
                Some(found) => {
                    findings.matched.insert(number);
                    roots.push(found);
                }
                None => findings.hint(number, || path.explain_miss(tree).map(hint_text)),
            }
        }
        results::print(
            settings,
            printer,
            Selection { tree, roots: &roots, is_marked: false },
            &mut findings.warnings,
        )
    })?;

    // In a stream, most documents lack any one path. Only a path that none has is worth a word.
    let mut warnings = Vec::new();
    for (number, path) in
        written.iter().enumerate().filter(|(number, _)| !session.findings.matched.contains(number))
    {
        let advice =
            session.findings.hints.remove(&number).or_else(|| file_advice(path)).or_else(|| jq_advice(path));
        warnings.push(no_match(path, advice.as_deref()));
    }
    if !warnings.is_empty() && settings.paths.exit_status {
        session.reporter.raise(Status::Signalled);
    }
    Ok(session.warn_all(warnings, |warning| loader.locate(warning))?)
}

fn file_advice(path: &str) -> Option<String> {
    Path::new(path)
        .is_file()
        .then(|| format!("to read the file {}, write {}", quoted(path), quoted(&format!("-f {path}"))))
}
