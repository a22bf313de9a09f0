//! `fy-join` gathers the documents of its files, and prints the result of joining them into the first.

use anyhow::{Result, bail};
use clap::Args;

use super::path_manual::FILTER_PATHS;
use super::{CommandLine, ToolMode};
use crate::change::{ChangeKind, Context, Rewritten, apply};
use crate::cli::files::source::Source;
use crate::cli::options::{
    Arguments, FILES, Group, ListsParser, PATHS, RESULTS, START, StartOptions, WRITING,
};
use crate::cli::report::hint_text;
use crate::cli::run::results;
use crate::cli::run::rewrite::{OutputKind, each_output};
use crate::cli::run::session::Session;
use crate::cli::run::settings::Settings;
use crate::cli::run::verbatim::{VerbatimCopy, check_blocks_stay};
use crate::document::{Forest, Loader, NodeId, OwnedTree, ROOT, Tree, extract_comments};
use crate::emit::{self, Selection};
use crate::join::{JoinPlan, Lists, Nulls, join, join_as_change};
use crate::path::{Evaluator, Expr, PathRules};
use crate::syntax::Kind;
use crate::text::{Error, Position, diagnostic, quoted};

pub const MODE: ToolMode = ToolMode {
    flag: "join",
    has_name: true,
    about: "Merge documents into the first one",
    operands: "[FILE]...",
    command_line: CommandLine::Libfyaml,
    options: &[Group::of::<JoinOptions>("Joining"), START, PATHS, RESULTS, FILES, WRITING],
    examples: &[
        (
            "Apply overrides and keep the first file's text",
            "fy-join -mpreserve --lists by-key=name values.yaml overrides.yaml",
        ),
        (
            "Replace lists and let a null remove its key, as Helm does",
            "fy-join --lists replace --nulls delete values.yaml overrides.yaml",
        ),
        ("Add a key under a path", "fy-join -T /image values.yaml '>pullPolicy: Always'"),
    ],
    manual: &[FILTER_PATHS],
    run,
};

#[derive(Args, Default)]
#[group(id = "join options")]
struct JoinOptions {
    /// Join into PATH of the first document
    #[arg(short = 'T', long, value_name = "PATH", allow_hyphen_values = true)]
    to: Option<String>,
    /// Print only PATH of the result
    #[arg(short, long, value_name = "PATH", allow_hyphen_values = true)]
    trim: Option<String>,
    /// How two sequences join
    #[arg(long, value_name = "HOW", default_value = "append", value_parser = ListsParser)]
    lists: Lists,
    /// What a null in a later document does
    #[arg(long, value_name = "HOW", default_value = "replace")]
    nulls: Nulls,
}

/// The path of `--to`, `--from` or `--trim`, with what a message calls it.
struct PathOption {
    path: Expr,
    name: String,
    rules: PathRules,
}

impl PathOption {
    fn new(settings: &Settings, flag: &str, written: &Option<String>) -> Result<Self> {
        let name = format!("{flag} {}", quoted(written.as_deref().unwrap_or("/")));
        Ok(Self {
            path: settings.filter_option(written)?,
            name,
            rules: PathRules { merges: true, ..settings.path_rules() },
        })
    }

    fn find(&self, tree: Tree<'_>) -> diagnostic::Result<NodeId> {
        Evaluator::new(tree, self.rules).find(&self.path)?.ok_or_else(|| self.miss(tree))
    }

    fn route(&self, tree: Tree<'_>) -> diagnostic::Result<Vec<NodeId>> {
        Evaluator::new(tree, self.rules).route(&self.path)?.ok_or_else(|| self.miss(tree))
    }

    fn miss(&self, tree: Tree<'_>) -> Error {
        let miss = Error::new(format!("{} matches nothing", self.name));
        self.path.explain_miss(tree).map(hint_text).iter().fold(miss, |miss, hint| miss.with_advice(hint))
    }
}

/// What the options ask for.
struct JoinRequest {
    to: PathOption,
    from: PathOption,
    trim: PathOption,
    is_trimmed: bool,
}

/// Under `-mpreserve`, the first document, which takes the others as edits.
struct KeptText {
    document: OwnedTree,
    context: Context,
    /// The file has only comments, and `document` is those with a null after them.
    is_blank: bool,
}

/// The documents read so far.
#[derive(Default)]
struct JoinInputs<'s> {
    forest: Forest,
    files_read: usize,
    plan: JoinPlan,
    /// Where `--to` leads in the first document that is not empty, once that has come.
    route: Option<diagnostic::Result<Vec<NodeId>>>,
    kept: Option<KeptText>,
    /// The rest of the kept document's file.
    kept_file: Option<Loader<'s>>,
    /// The documents after the kept one.
    overrides: Vec<OwnedTree>,
}

fn run(session: &mut Session<'_, '_>, arguments: &Arguments) -> Result<()> {
    let (settings, options, StartOptions { from }) =
        (session.settings, arguments.get::<JoinOptions>()?, arguments.get()?);
    let request = JoinRequest {
        to: PathOption::new(settings, "--to", &options.to)?,
        from: PathOption::new(settings, "--from", &from)?,
        trim: PathOption::new(settings, "--trim", &options.trim)?,
        is_trimmed: options.trim.is_some(),
    };
    let sources = settings.sources(&arguments.operands);
    each_output(session, &sources[..1], OutputKind::of(&settings.style), &|session, first| {
        let plan = JoinPlan { lists: options.lists.clone(), nulls: options.nulls, ..JoinPlan::default() };
        let mut gathered = JoinInputs { plan, ..JoinInputs::default() };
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

impl<'s> JoinInputs<'s> {
    fn read(
        &mut self,
        session: &mut Session<'_, '_>,
        source: &Source<'s>,
        request: &JoinRequest,
    ) -> diagnostic::Result<()> {
        let settings = session.settings;
        let keeps_text = settings.style.mode == emit::Mode::Preserve && self.kept.is_none();
        let is_replaced = settings.files.in_place && self.files_read == 0;
        self.files_read += 1;
        let (mut loader, context) = (session.loader(source)?, settings.edit_context(source));
        while session.next_document(&mut loader)? {
            let (origin, tree) = (loader.position(), loader.tree());
            if is_replaced && let Err(message) = self.check_is_replaceable(tree) {
                return Err(loader.locate(Error::at(origin.offset, message)));
            }
            match &self.kept {
                Some(_) => self.overrides.push(OwnedTree::copy_of(tree)),
                None if keeps_text => {
                    self.kept =
                        Some(KeptText { document: OwnedTree::copy_of(tree), context, is_blank: false });
                }
                None => {}
            }
            self.add(tree, loader.input().name(), origin, request).map_err(|error| loader.locate(error))?;
            self.forest.map_last_document(loader.input().source_map());
        }
        if keeps_text && self.kept.is_none() && !loader.tail().is_empty() {
            let document = OwnedTree::null_after(loader.tail(), context.options)?;
            self.forest.add_document(document.tree(), loader.input().name(), Position::default())?;
            self.kept = Some(KeptText { document, context, is_blank: true });
        } else if settings.style.writes_comments {
            self.forest.add_loose_comments(&extract_comments(loader.tail()));
        }
        if keeps_text && self.kept.is_some() {
            self.kept_file = Some(loader);
        }
        Ok(())
    }

    /// Why a document of the file that `--in-place` replaces would be lost in the result.
    fn check_is_replaceable(&self, tree: Tree<'_>) -> Result<(), &'static str> {
        if self.route.is_some() && !tree.is_empty_document() {
            return Err(
                "--in-place would fold this file's documents into one; to change each, use fy-jq -i '. * load(\"FILE\")'",
            );
        }
        if self.kept.is_some() && tree.has_written_comments() {
            return Err(
                "--in-place would drop the comments of this document; -c in place of -mpreserve keeps them",
            );
        }
        if tree.kind(ROOT) == Kind::Plain && tree.data(ROOT).string().is_some() {
            return Err("this is plain text, which a join would replace; the file is left as it is");
        }
        Ok(())
    }

    fn add(
        &mut self,
        tree: Tree<'_>,
        file: &str,
        origin: Position,
        request: &JoinRequest,
    ) -> diagnostic::Result<()> {
        let root = self.forest.add_document(tree, file, origin)?;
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
        request: &JoinRequest,
        warnings: &mut Vec<Error>,
    ) -> diagnostic::Result<()> {
        let settings = session.settings;
        if forest.is_empty() {
            session.printer.loose_comments(forest.tree().prologue());
            return Ok(());
        }
        if let Some(route) = self.route.take().filter(|_| !self.plan.additions.is_empty()) {
            self.plan.route = route?;
        }
        let (plan, limit) = (&self.plan, settings.trees.alias_limit);
        let Some((kept, mut file)) = self.kept.zip(self.kept_file) else {
            let table = join(forest, plan, limit)?;
            return print_part(
                session,
                Tree { text: forest.tree().text, table: &table },
                &request.trim,
                warnings,
            );
        };
        if kept.is_blank && self.plan.base.is_none() {
            return VerbatimCopy::default().finish(session, file);
        }

        let context = Context { wants_document: request.is_trimmed, ..kept.context };
        let documents: Vec<_> =
            [&kept.document].into_iter().chain(&self.overrides).map(OwnedTree::tree).collect();
        let joined = join_as_change(forest, &documents, plan, limit)?;
        let Rewritten { edits, document, .. } =
            apply(kept.document.tree(), &joined, ChangeKind::Join, context)?;
        if let Some(document) = document {
            return print_part(session, document.tree(), &request.trim, &mut Vec::new());
        }
        let old_length = kept.document.text.len();
        check_blocks_stay(&mut file, old_length, edits.new_length(old_length))?;
        let mut copy = VerbatimCopy::default();
        copy.document(session, kept.document.tree(), file.input().encoding(), &edits)?;
        if kept.is_blank { Ok(()) } else { copy.finish(session, file) }
    }
}

fn print_part(
    session: &mut Session<'_, '_>,
    tree: Tree<'_>,
    part: &PathOption,
    warnings: &mut Vec<Error>,
) -> diagnostic::Result<()> {
    let selection = Selection { tree, roots: &[part.find(tree)?], is_marked: false };
    results::print(session.settings, &mut session.printer, selection, warnings)
}
