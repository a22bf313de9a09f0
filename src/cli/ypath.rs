//! `fy-ypath`.

use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::Result;

use super::report::{Status, usage};
use super::results;
use super::session::Session;
use super::settings::{Settings, parse_path};
use crate::document::{NodeId, Owned, ROOT, Tree};
use crate::emit::{Printer, Selection};
use crate::error::{self, Error, quoted};
use crate::path::{Evaluator, Expr, Operand};

pub fn run(session: &mut Session<'_, '_>) -> Result<()> {
    let (settings, options) = (session.settings, &session.settings.options.paths);
    let Some((written, files)) = settings.options.operands.split_first() else {
        return Err(usage("give an expression to run, such as '/items/*/name'"));
    };
    let expr = parse_path(&written.to_string_lossy(), Expr::ypath)?;
    let start = settings.filter_option(&options.from)?;
    if options.dump_pathexpr {
        print_value(settings, &mut session.printer, &expr.to_yaml())?;
    }
    if options.no_exec {
        return Ok(());
    }

    let (has_started, has_matched) = (AtomicBool::new(false), AtomicBool::new(false));
    session.each_source(&settings.sources(files), |session, source| {
        let mut loader = session.loader(source)?;
        Ok(session.each_document(&mut loader, &|tree, printer, warnings| {
            let mut evaluator = Evaluator::new(tree, settings.path_rules());
            let Some(start) = evaluator.find(&start)? else { return Ok(()) };
            let found = evaluator.run(&expr, start)?;
            has_started.store(true, Ordering::Relaxed);
            has_matched.fetch_or(!found.is_empty(), Ordering::Relaxed);
            print(settings, printer, tree, &found, warnings)
        })?)
    })?;

    if let Some(from) = options.from.as_ref().filter(|_| !has_started.into_inner()) {
        session.warn_all(
            vec![Error::new(format!("the starting path {} matches nothing", quoted(from)))],
            |warning| warning,
        )?;
    }
    if options.exit_status && !has_matched.into_inner() {
        session.reporter.raise(Status::Signalled);
    }
    Ok(())
}

fn print(
    settings: &Settings,
    printer: &mut Printer<'_, '_>,
    tree: Tree<'_>,
    found: &[Operand],
    warnings: &mut Vec<Error>,
) -> error::Result<()> {
    for run in found.chunk_by(|left, right| left.node().is_some() && right.node().is_some()) {
        if let [Operand::Computed(literal)] = run {
            print_value(settings, printer, &literal.to_yaml())?;
        } else {
            let roots: Vec<NodeId> = run.iter().filter_map(Operand::node).map(|found| found.id).collect();
            results::print(settings, printer, Selection { tree, roots: &roots, is_marked: true }, warnings)?;
        }
    }
    Ok(())
}

/// Prints YAML that is not from the input as one more result.
fn print_value(settings: &Settings, printer: &mut Printer<'_, '_>, yaml: &str) -> error::Result<()> {
    let value = Owned::value("result", yaml)?;
    results::print(
        settings,
        printer,
        Selection { tree: value.tree(), roots: &[ROOT], is_marked: true },
        &mut Vec::new(),
    )
}
