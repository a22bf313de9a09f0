//! `fy-join`.

use anyhow::{Result, bail};

use super::results;
use super::rewrite::each_output;
use super::session::Session;
use super::settings::Settings;
use super::source::Source;
use super::verbatim::{Copy, check_blocks_stay};
use crate::document::{Forest, Loader, NodeId, Owned, ROOT, Tree};
use crate::edit::{Context, Rewritten, patch};
use crate::emit::{Mode, Selection};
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
#[derive(Default)]
struct Gathered<'s> {
    forest: Forest,
    additions: Vec<NodeId>,
    /// Under `-mpreserve`: the first document, and the rest of its file.
    first: Option<(Owned, Context)>,
    first_file: Option<Loader<'s>>,
}

impl<'s> Gathered<'s> {
    fn read(&mut self, session: &mut Session<'_, '_>, source: &Source<'s>, from: &Aim) -> error::Result<()> {
        let (settings, mut loader) = (session.settings, session.loader(source)?);
        while session.next_document(&mut loader)? {
            let (is_first, origin, tree) = (self.forest.is_empty(), loader.position(), loader.tree());
            if is_first && settings.style.mode == Mode::Preserve {
                self.first = Some((Owned::copy_of(tree), settings.edit_context(source)));
            }
            let part = if is_first { Ok(ROOT) } else { from.find(settings, tree) };
            let added =
                part.and_then(|part| Ok(part + self.forest.plant(tree, loader.input().name(), origin)?));
            self.additions.extend(Some(added.map_err(|error| loader.locate(error))?).filter(|_| !is_first));
        }
        if self.first.is_some() && self.first_file.is_none() {
            self.first_file = Some(loader);
        }
        Ok(())
    }
}

struct Plan {
    to: Aim,
    from: Aim,
    trim: Aim,
}

pub fn run(session: &mut Session<'_, '_>) -> Result<()> {
    let (settings, options) = (session.settings, &session.settings.options.paths);
    let plan = Plan {
        to: Aim::new(settings, "--to", &options.to)?,
        from: Aim::new(settings, "--from", &options.from)?,
        trim: Aim::new(settings, "--trim", &options.trim)?,
    };
    let sources = settings.sources(&settings.options.operands);
    each_output(session, &sources[..1], settings.style.mode == Mode::Preserve, |session, first| {
        let mut gathered = Gathered::default();
        let all = [std::slice::from_ref(first), &sources[1..]].concat();
        session.each_source(&all, |session, source| Ok(gathered.read(session, source, &plan.from)?))?;
        if session.reporter.has_failed() {
            bail!("nothing is joined, since not every file could be read");
        }
        let (forest, mut warnings) = (std::mem::take(&mut gathered.forest), Vec::new());
        if !forest.is_empty() {
            plan.print(session, &forest, gathered, &mut warnings).map_err(|error| forest.locate(error))?;
        }
        Ok(session.warn_all(warnings, |warning| forest.locate(warning))?)
    })
}

impl Plan {
    fn print(
        &self,
        session: &mut Session<'_, '_>,
        forest: &Forest,
        gathered: Gathered<'_>,
        warnings: &mut Vec<Error>,
    ) -> error::Result<()> {
        let settings = session.settings;
        let target =
            if gathered.additions.is_empty() { ROOT } else { self.to.find(settings, forest.tree())? };
        let joined = Tree {
            text: forest.tree().text,
            shape: &forest.join(target, &gathered.additions, &settings.options.paths.lists),
        };
        let Some(((first, context), mut file)) = gathered.first.zip(gathered.first_file) else {
            return self.print_trimmed(session, joined, warnings);
        };

        let context = Context { wants_document: settings.options.paths.trim.is_some(), ..context };
        let Rewritten { splices, document } = patch(first.tree(), joined, context)?;
        if let Some(document) = document {
            return self.print_trimmed(session, document.tree(), &mut Vec::new());
        }
        check_blocks_stay(&mut file, first.text.len(), splices.new_length(first.text.len()))?;
        let mut copy = Copy::default();
        copy.document(session, first.tree(), file.input().encoding(), &splices)?;
        copy.finish(session, file)
    }

    fn print_trimmed(
        &self,
        session: &mut Session<'_, '_>,
        tree: Tree<'_>,
        warnings: &mut Vec<Error>,
    ) -> error::Result<()> {
        let roots = [self.trim.find(session.settings, tree)?];
        results::print(
            session.settings,
            &mut session.printer,
            Selection { tree, roots: &roots, is_marked: false },
            warnings,
        )
    }
}
