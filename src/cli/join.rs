//! `fy-join`.

use anyhow::Result;

use super::report::usage;
use super::results;
use super::session::Session;
use super::settings::Settings;
use super::source::Source;
use crate::document::{Forest, Join, Lists, Loader, NodeId, Tree};
use crate::emit::Selection;
use crate::error::{self, Error, quoted};
use crate::path::{Evaluator, Expr};

/// A path option, with what a message calls it.
struct Aim {
    path: Expr,
    name: String,
}

impl Aim {
    fn new(settings: &Settings, flag: &str, written: &Option<String>) -> Result<Self> {
        let name = format!("{flag} {}", quoted(written.as_deref().unwrap_or("/")));
        Ok(Self { path: settings.filter_option(written)?, name })
    }

    fn find(&self, settings: &Settings, tree: Tree<'_>) -> error::Result<NodeId> {
        let found = Evaluator::new(tree, settings.path_rules()).find(&self.path)?;
        found.ok_or_else(|| Error::new(format!("{} matches nothing", self.name)))
    }
}

/// The documents read so far, and the node of each later one that is to be joined.
struct Gathered {
    forest: Forest,
    additions: Vec<NodeId>,
    from: Aim,
}

impl Gathered {
    fn read(&mut self, session: &mut Session<'_, '_>, loader: &mut Loader<'_>) -> error::Result<()> {
        while session.next_document(loader)? {
            let (is_first, origin) = (self.forest.is_empty(), loader.position());
            let part = if is_first { Ok(0) } else { self.from.find(session.settings, loader.tree()) };
            let added = part
                .and_then(|part| Ok(part + self.forest.plant(loader.tree(), loader.input().name(), origin)?));
            self.additions.extend(Some(added.map_err(|error| loader.locate(error))?).filter(|_| !is_first));
        }
        Ok(())
    }
}

pub fn run(session: &mut Session<'_, '_>) -> Result<()> {
    let settings = session.settings;
    let sources = settings.sources(&settings.options.operands);
    join(session, &sources)
}

fn join(session: &mut Session<'_, '_>, sources: &[Source<'_>]) -> Result<()> {
    let (settings, options) = (session.settings, &session.settings.options.paths);
    let (to, trim) = (Aim::new(settings, "--to", &options.to)?, Aim::new(settings, "--trim", &options.trim)?);
    let lists = parse_lists(&options.lists)?;
    let mut gathered = Gathered {
        forest: Forest::default(),
        additions: Vec::new(),
        from: Aim::new(settings, "--from", &options.from)?,
    };
    session
        .each_source(sources, |session, source| Ok(gathered.read(session, &mut session.loader(source)?)?))?;
    let Gathered { forest, additions, .. } = gathered;
    if forest.is_empty() || session.reporter.has_failed() {
        return Ok(());
    }

    let mut warnings = Vec::new();
    let mut join_and_print = || {
        let mut join = Join::new(&forest, &lists);
        if !additions.is_empty() {
            let target = to.find(settings, forest.tree())?;
            additions.iter().for_each(|&addition| join.add(target, addition));
        }
        let tree = Tree { text: forest.tree().text, shape: &join.finish() };
        let roots = [trim.find(settings, tree)?];
        results::print(
            settings,
            &mut session.printer,
            Selection { tree, roots: &roots, is_marked: false },
            &mut warnings,
        )
    };
    join_and_print().map_err(|error| forest.locate(error))?;
    Ok(session.warn_all(warnings, |warning| forest.locate(warning))?)
}

fn parse_lists(written: &str) -> Result<Lists> {
    match (written, written.strip_prefix("by-key=")) {
        ("append", _) => Ok(Lists::Append),
        ("replace", _) => Ok(Lists::Replace),
        ("unique", _) => Ok(Lists::Unique),
        (_, Some(name)) if !name.is_empty() => Ok(Lists::ByKey(name.to_owned())),
        _ => Err(usage(format!(
            "--lists takes append, replace, unique or by-key=NAME, not {}",
            quoted(written)
        ))),
    }
}
