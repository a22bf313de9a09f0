//! `fy-join` gathers the documents of its files, and prints the result of joining them into the first.

use anyhow::{Result, bail};
use clap::Args;

use super::Mode;
use super::path_manual::FILTER_PATHS;
use crate::cli::files::rewrite::{Text, each_output};
use crate::cli::files::source::Source;
use crate::cli::files::verbatim::{VerbatimCopy, check_blocks_stay};
use crate::cli::options::{
    Arguments, FILES, Group, ListsParser, PATHS, RESULTS, START, StartOptions, WRITING,
};
use crate::cli::results;
use crate::cli::session::Session;
use crate::cli::settings::Settings;
use crate::document::{Forest, Loader, NodeId, Owned, ROOT, Tree, lines_of};
use crate::edit::{Context, Rewritten, patch};
use crate::emit::{self, Selection};
use crate::error::{self, Error, quoted};
use crate::input::Position;
use crate::join::{Lists, Plan, join};
use crate::path::{Evaluator, Expr, Rules};

pub const MODE: Mode = Mode {
    flag: "join",
    has_name: true,
    about: "Merge documents into the first one",
    operands: "[FILE]...",
    takes_libfyaml_options: true,
    options: &[Group::of::<Options>("Joining"), START, PATHS, RESULTS, FILES, WRITING],
    examples: &[
        (
            "Apply overrides and keep the first file's text",
            "fy-join -mpreserve --lists by-key=name values.yaml overrides.yaml",
        ),
        ("Let a later list replace an earlier one", "fy-join --lists replace values.yaml overrides.yaml"),
        ("Add a key under a path", "fy-join -T /image values.yaml '>pullPolicy: Always'"),
    ],
    manual: &[FILTER_PATHS],
    run,
};

#[derive(Args, Default)]
#[group(id = "join options")]
struct Options {
    /// Join into PATH of the first document
    #[arg(short = 'T', long, value_name = "PATH", allow_hyphen_values = true)]
    to: Option<String>,
    /// Print only PATH of the result
    #[arg(short, long, value_name = "PATH", allow_hyphen_values = true)]
    trim: Option<String>,
    /// How two sequences join
    #[arg(long, value_name = "HOW", default_value = "append", value_parser = ListsParser)]
    lists: Lists,
}

/// The path of `--to`, `--from` or `--trim`, with what a message calls it.
struct PathOption {
    path: Expr,
    name: String,
    rules: Rules,
}

impl PathOption {
    fn new(settings: &Settings, flag: &str, written: &Option<String>) -> Result<Self> {
        let name = format!("{flag} {}", quoted(written.as_deref().unwrap_or("/")));
        Ok(Self {
            path: settings.filter_option(written)?,
            name,
            rules: Rules { merges: true, ..settings.path_rules() },
        })
    }

    fn find(&self, tree: Tree<'_>) -> error::Result<NodeId> {
        Evaluator::new(tree, self.rules).find(&self.path)?.ok_or_else(|| self.miss(tree))
    }

    fn route(&self, tree: Tree<'_>) -> error::Result<Vec<NodeId>> {
        Evaluator::new(tree, self.rules).route(&self.path)?.ok_or_else(|| self.miss(tree))
    }

    fn miss(&self, tree: Tree<'_>) -> Error {
        let miss = Error::new(format!("{} matches nothing", self.name));
        self.path.explain_miss(tree).iter().fold(miss, |miss, hint| miss.with_advice(hint))
    }
}

/// What the options ask for.
struct Request {
    to: PathOption,
    from: PathOption,
    trim: PathOption,
    is_trimmed: bool,
    lists: Lists,
}

/// Under `-mpreserve`, the first document, which takes the others as edits.
struct KeptText {
    document: Owned,
    context: Context,
    /// The file has only comments, and `document` is those with a null after them.
    is_blank: bool,
}

/// The documents read so far.
#[derive(Default)]
struct Gathered<'s> {
    forest: Forest,
    plan: Plan,
    /// Where `--to` leads in the first document that is not empty, once that has come.
    route: Option<error::Result<Vec<NodeId>>>,
    kept: Option<KeptText>,
    /// The rest of the kept document's file.
    kept_file: Option<Loader<'s>>,
}

fn run(session: &mut Session<'_, '_>, arguments: &Arguments) -> Result<()> {
    let (settings, options, StartOptions { from }) =
        (session.settings, arguments.get::<Options>()?, arguments.get()?);
    let request = Request {
        to: PathOption::new(settings, "--to", &options.to)?,
        from: PathOption::new(settings, "--from", &from)?,
        trim: PathOption::new(settings, "--trim", &options.trim)?,
        is_trimmed: options.trim.is_some(),
        lists: options.lists,
    };
    let sources = settings.sources(&arguments.operands);
    each_output(session, &sources[..1], Text::of(&settings.style), &|session, first| {
        let mut gathered = Gathered::default();
        let all = [std::slice::from_ref(first), &sources[1..]].concat();
        session.each_source(&all, |session, source| Ok(gathered.read(session, source, &request)?))?;
        if session.reporter.has_failed() {
            bail!("nothing is joined, since not every file could be read");
        }
        let (mut forest, mut warnings) = (std::mem::take(&mut gathered.forest), Vec::new());
        gathered
            .print(session, &mut forest, &request, &mut warnings)
            .map_err(|error| forest.locate(error))?;
        Ok(session.warn_all(warnings, |warning| forest.locate(warning))?)
    })
}

impl<'s> Gathered<'s> {
    fn read(
        &mut self,
        session: &mut Session<'_, '_>,
        source: &Source<'s>,
        request: &Request,
    ) -> error::Result<()> {
        let settings = session.settings;
        let keeps_text = settings.style.mode == emit::Mode::Preserve && self.kept.is_none();
        // Only the first document's text is kept, so the comments of the file's others would go.
        let guards_comments = keeps_text && settings.files.in_place;
        let (mut loader, context) = (session.loader(source)?, settings.edit_context(source));
        while session.next_document(&mut loader)? {
            let (origin, tree) = (loader.position(), loader.tree());
            if guards_comments && self.kept.is_some() && tree.has_written_comments() {
                let message = "--in-place would drop the comments of this document; -c in place of -mpreserve keeps them";
                return Err(loader.locate(Error::at(origin.offset, message)));
            }
            if keeps_text && self.kept.is_none() {
                self.kept = Some(KeptText { document: Owned::copy_of(tree), context, is_blank: false });
            }
            self.add(tree, loader.input().name(), origin, request).map_err(|error| loader.locate(error))?;
        }
        if keeps_text && self.kept.is_none() && !loader.tail().is_empty() {
            let document = Owned::null_after(loader.tail(), context.options)?;
            self.forest.plant(document.tree(), loader.input().name(), Position::default())?;
            self.kept = Some(KeptText { document, context, is_blank: true });
        } else if settings.style.writes_comments {
            self.forest.add_loose_comments(&lines_of(loader.tail()));
        }
        if keeps_text && self.kept.is_some() {
            self.kept_file = Some(loader);
        }
        Ok(())
    }

    fn add(&mut self, tree: Tree<'_>, file: &str, origin: Position, request: &Request) -> error::Result<()> {
        let root = self.forest.plant(tree, file, origin)?;
        if tree.is_empty_document() {
            self.plan.empty_documents.extend((root != ROOT).then_some(root));
        } else if self.route.is_some() {
            self.plan.additions.push(root + request.from.find(tree)?);
        } else {
            self.plan.base = (root != ROOT).then_some(root);
            self.route =
                Some(request.to.route(tree).map(|route| route.iter().map(|node| root + node).collect()));
        }
        Ok(())
    }

    fn print(
        mut self,
        session: &mut Session<'_, '_>,
        forest: &mut Forest,
        request: &Request,
        warnings: &mut Vec<Error>,
    ) -> error::Result<()> {
        let settings = session.settings;
        if forest.is_empty() {
            session.printer.loose_comments(forest.tree().prologue());
            return Ok(());
        }
        if let Some(route) = self.route.take().filter(|_| !self.plan.additions.is_empty()) {
            self.plan.route = route?;
        }
        let shape = join(forest, &self.plan, &request.lists, settings.trees.alias_limit)?;
        let joined = Tree { text: forest.tree().text, shape: &shape };
        let Some((kept, mut file)) = self.kept.zip(self.kept_file) else {
            return print_part(session, joined, &request.trim, warnings);
        };
        if kept.is_blank && self.plan.base.is_none() {
            return VerbatimCopy::default().finish(session, file);
        }

        let context = Context { wants_document: request.is_trimmed, ..kept.context };
        let Rewritten { splices, document } = patch(kept.document.tree(), joined, context)?;
        if let Some(document) = document {
            return print_part(session, document.tree(), &request.trim, &mut Vec::new());
        }
        let old_length = kept.document.text.len();
        check_blocks_stay(&mut file, old_length, splices.new_length(old_length))?;
        let mut copy = VerbatimCopy::default();
        copy.document(session, kept.document.tree(), file.input().encoding(), &splices)?;
        if kept.is_blank { Ok(()) } else { copy.finish(session, file) }
    }
}

fn print_part(
    session: &mut Session<'_, '_>,
    tree: Tree<'_>,
    part: &PathOption,
    warnings: &mut Vec<Error>,
) -> error::Result<()> {
    let selection = Selection { tree, roots: &[part.find(tree)?], is_marked: false };
    results::print(session.settings, &mut session.printer, selection, warnings)
}
