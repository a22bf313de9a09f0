//! `fy-filter`.

use std::io::IsTerminal;
use std::path::Path;

use anyhow::Result;

use super::report::{Status, usage};
use super::results;
use super::session::Session;
use super::settings::parse_path;
use crate::emit::Selection;
use crate::error::{Error, quoted};
use crate::path::{Evaluator, Expr, jq_advice};

pub fn run(session: &mut Session<'_, '_>) -> Result<()> {
    let (settings, file) = (session.settings, &session.settings.options.paths.file);
    let written: Vec<_> = settings.options.operands.iter().map(|operand| operand.to_string_lossy()).collect();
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
                None => findings.hint(number, || path.explain_miss(tree)),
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
        let miss = Error::new(format!("the path {} matches nothing", quoted(path)));
        let advice =
            session.findings.hints.remove(&number).or_else(|| file_advice(path)).or_else(|| jq_advice(path));
        warnings.push(advice.iter().fold(miss, |miss, advice| miss.with_advice(advice)));
    }
    if !warnings.is_empty() && settings.options.paths.exit_status {
        session.reporter.raise(Status::Signalled);
    }
    Ok(session.warn_all(warnings, |warning| loader.locate(warning))?)
}

fn file_advice(path: &str) -> Option<String> {
    Path::new(path)
        .is_file()
        .then(|| format!("to read the file {}, write {}", quoted(path), quoted(&format!("-f {path}"))))
}
