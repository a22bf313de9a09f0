//! `fy-filter`.

use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::Result;

use super::report::{Status, usage};
use super::results;
use super::session::Session;
use super::settings::parse_path;
use crate::emit::Selection;
use crate::error::{Error, quoted};
use crate::path::{Evaluator, Expr};

pub fn run(session: &mut Session<'_, '_>) -> Result<()> {
    let settings = session.settings;
    let mut paths = Vec::new();
    for operand in &settings.options.operands {
        let written = operand.to_string_lossy();
        paths.push((parse_path(&written, Expr::filter_path)?, quoted(&written), AtomicBool::new(false)));
    }
    if paths.is_empty() {
        return Err(usage("give a path to print, such as /metadata/name"));
    }

    let sources = settings.sources(settings.options.paths.file.as_slice());
    let mut loader = session.loader(&sources[0])?;
    session.each_document(&mut loader, &|tree, printer, warnings| {
        let mut evaluator = Evaluator::new(tree, settings.path_rules());
        let mut roots = Vec::new();
        for (path, _, has_matched) in &paths {
            if let Some(found) = evaluator.find(path)? {
                has_matched.store(true, Ordering::Relaxed);
                roots.push(found);
            }
        }
        results::print(settings, printer, Selection { tree, roots: &roots, is_marked: false }, warnings)
    })?;

    // In a stream, most documents lack any one path. Only a path that none has is worth a word.
    let missed = paths.iter().filter(|(_, _, has_matched)| !has_matched.load(Ordering::Relaxed));
    let warnings: Vec<Error> =
        missed.map(|(_, name, _)| Error::new(format!("the path {name} matches nothing"))).collect();
    if !warnings.is_empty() && settings.options.paths.exit_status {
        session.reporter.raise(Status::Signalled);
    }
    Ok(session.warn_all(warnings, |warning| loader.locate(warning))?)
}
