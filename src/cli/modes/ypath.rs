//! `fy-ypath` prints every node that an expression matches, and every value that it computes.

use anyhow::Result;
use clap::Args;

use super::path_manual::{FILTER_PATHS, YPATH};
use super::{CommandLine, ToolMode};
use crate::cli::options::{Arguments, FOLDERS, Group, LABELS, PATHS, RESULTS, START, StartOptions, WRITING};
use crate::cli::report::{Status, hint_text, usage};
use crate::cli::run::each_file::each_file;
use crate::cli::run::handler::Findings;
use crate::cli::run::labels::labelled;
use crate::cli::run::results;
use crate::cli::run::session::Session;
use crate::cli::run::settings::{Settings, parse_path};
use crate::document::{NodeId, OwnedTree, ROOT, Tree};
use crate::emit::{Printer, Selection};
use crate::path::{Evaluator, Expr, Operand};
use crate::text::{Error, diagnostic, quoted};

pub const MODE: ToolMode = ToolMode {
    flag: "ypath",
    has_name: true,
    about: "Print every node that an expression matches",
    operands: "EXPRESSION [FILE|FOLDER]...",
    command_line: CommandLine::Libfyaml,
    options: &[Group::of::<YpathOptions>("Queries"), START, PATHS, RESULTS, LABELS, FOLDERS, WRITING],
    examples: &[
        ("List every image, at any depth", "fy-ypath --raw '/**/image' deployment.yaml"),
        ("Pick items by a field", "fy-ypath '/env/*/select(./name == \"MODE\")/value' values.yaml"),
        ("Pick documents of a stream", "fy-ypath '/select(./kind == \"Service\")' deployment.yaml"),
    ],
    manual: &[FILTER_PATHS, YPATH],
    run,
};

#[derive(Args, Default)]
#[group(id = "ypath options")]
struct YpathOptions {
    /// Print the parsed expression before the results
    #[arg(long)]
    dump_pathexpr: bool,
    /// Do not run the expression
    #[arg(long, visible_alias = "noexec")]
    no_exec: bool,
}

// The numbers under which findings are noted.
const STARTING_PATH: usize = 0;
const EXPRESSION: usize = 1;
const DEFAULT: usize = 2;

fn run(session: &mut Session<'_, '_>, arguments: &Arguments) -> Result<()> {
    let (settings, options, StartOptions { from }) =
        (session.settings, arguments.get::<YpathOptions>()?, arguments.get()?);
    let Some((written, files)) = arguments.operands.split_first() else {
        return Err(usage("give an expression to run, such as '/items/*/name'"));
    };
    let expr = parse_path(&written.to_string_lossy(), Expr::ypath)?;
    let start = settings.filter_option(&from)?;
    session.warn_all(Vec::from_iter(expr.forgotten_dot().map(Error::new)), |warning| warning)?;
    if options.dump_pathexpr {
        print_value(settings, &mut session.printer, &expr.to_yaml())?;
    }
    if options.no_exec {
        return Ok(());
    }

    let sources = session.sources_with_folders(files)?;
    each_file(session, &sources, &|session, source| {
        let mut loader = session.loader(source)?;
        Ok(session.each_document(&mut loader, &|tree, printer, findings| {
            let mut evaluator = Evaluator::new(tree, settings.path_rules());
            let Some(start) = evaluator.find(&start)? else { return Ok(()) };
            let found = evaluator.run(&expr, start)?;
            findings.matched.insert(STARTING_PATH);
            if !found.is_empty() {
                findings.matched.insert(EXPRESSION);
            } else if start == ROOT {
                findings.hint(EXPRESSION, || expr.explain_miss(tree).map(hint_text));
            }
            findings.hint(DEFAULT, || evaluator.missed_default.take());
            labelled(settings, source.name(), printer, |printer| {
                print(settings, printer, tree, &found, &mut findings.warnings)
            })
        })?)
    })?;

    let Findings { matched, hints, .. } = std::mem::take(&mut session.findings);
    let has_matched = matched.contains(&EXPRESSION);
    let remarks = [
        from.as_ref()
            .filter(|_| !matched.contains(&STARTING_PATH))
            .map(|from| format!("the starting path {} matches nothing", quoted(from))),
        hints
            .get(&EXPRESSION)
            .filter(|_| !has_matched)
            .map(|hint| format!("the path matches nothing; {hint}")),
        hints.get(&DEFAULT).map(|key| {
            format!("after `||`, {key} is a key and matches nothing; as a default, write ({key})")
        }),
    ];
    session.warn_all(remarks.into_iter().flatten().map(Error::new).collect(), |warning| warning)?;
    if settings.paths.exit_status && !has_matched {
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
) -> diagnostic::Result<()> {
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
fn print_value(settings: &Settings, printer: &mut Printer<'_, '_>, yaml: &str) -> diagnostic::Result<()> {
    let value = OwnedTree::value("result", yaml)?;
    results::print(
        settings,
        printer,
        Selection { tree: value.tree(), roots: &[ROOT], is_marked: true },
        &mut Vec::new(),
    )
}
