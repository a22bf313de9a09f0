//! `fy-edit` makes its edits in order, in each document, and copies every other byte.

use anyhow::Result;
use clap::{Args, ValueHint};

use super::Mode;
use super::path_manual::YPATH;
use crate::cli::options::{Arguments, FILES, FOLDERS, Group, PATHS, StartOptions};

use crate::cli::files::rewrite::{Text, each_output};
use crate::cli::files::source::Source;
use crate::cli::files::verbatim::{VerbatimCopy, check_blocks_stay};
use crate::cli::handler::Findings;
use crate::cli::report::{Status, Usage, usage};
use crate::cli::session::Session;
use crate::cli::settings::{Settings, refuse};
use crate::document::{Loader, Owned, Tree};
use crate::edit::{Action, Context, Edit, JsonPatch, Splices, typed_value};
use crate::emit;
use crate::error::{self, Error};
use crate::input::{decoded, line_break_of};
use crate::path::no_match;

pub const MODE: Mode = Mode {
    flag: "edit",
    has_name: true,
    about: "Set, append or delete values, and leave every other byte as it is",
    operands: "EDIT... [FILE|FOLDER]...",
    takes_libfyaml_options: true,
    options: &[EDITS, PATHS, FILES, FOLDERS],
    examples: &[
        ("Change one value in a file", "fy-edit --in-place --set-string /image/tag 2.0 values.yaml"),
        ("Add an item and remove a key", "fy-edit --append /ports 443 --delete /labels values.yaml"),
        (
            "Change one document of a stream",
            "fy-edit --set '/select(./kind == \"Deployment\")/spec/replicas' 3 deployment.yaml",
        ),
    ],
    manual: &[YPATH],
    run,
};

pub const EDITS: Group = Group::of::<Options>("Editing");

#[derive(Args, Default)]
#[group(id = "edit options")]
struct Options {
    /// Give each match a new value; missing keys at the end of PATH are created
    #[arg(long, num_args = 2, value_names = ["PATH", "YAML"], allow_hyphen_values = true)]
    set: Vec<String>,
    /// Like --set, with TEXT taken as one string whatever it holds
    #[arg(long, num_args = 2, value_names = ["PATH", "TEXT"], allow_hyphen_values = true)]
    set_string: Vec<String>,
    /// Add an item to each matching sequence
    #[arg(long, num_args = 2, value_names = ["PATH", "YAML"], allow_hyphen_values = true)]
    append: Vec<String>,
    /// Remove each matching entry
    #[arg(long, value_name = "PATH", allow_hyphen_values = true)]
    delete: Vec<String>,
    /// Apply the RFC 6902 patch in FILE, whole or not at all
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    patch: Vec<String>,
}

struct Editor {
    edits: Vec<Step>,
}

enum Step {
    Edit(Edit),
    Patch(JsonPatch),
}

impl Step {
    fn edit(&self) -> Option<&Edit> {
        if let Self::Edit(edit) = self { Some(edit) } else { None }
    }
}

/// A document after all edits: the text that the last splices apply to, if not the original.
#[derive(Default)]
struct Edited {
    base: Option<Owned>,
    splices: Splices,
    warnings: Vec<Error>,
}

fn run(session: &mut Session<'_, '_>, arguments: &Arguments) -> Result<()> {
    let settings = session.settings;
    let reason = "an edit keeps the text as it is";
    settings.refuse_changes_to_text(reason)?;
    refuse(
        reason,
        &[(!matches!(settings.style.mode, emit::Mode::Original | emit::Mode::Preserve), "--mode")],
    )?;
    refuse("an edit's path starts at the root", &[(arguments.has::<StartOptions>(), "--from")])?;
    let mut warnings = Vec::new();
    let edits = read_edits(settings, arguments, &mut warnings)?;
    session.warn_all(warnings, |warning| warning)?;
    let (editor, sources) = (Editor { edits }, session.sources_with_folders(&arguments.operands)?);
    each_output(session, &sources, Text::Verbatim, &|session, source| editor.edit_file(session, source))?;
    let Findings { matched, hints, .. } = std::mem::take(&mut session.findings);

    let mut warnings = Vec::new();
    let edits = editor.edits.iter().enumerate().filter_map(|(number, step)| Some((number, step.edit()?)));
    for (number, edit) in edits.filter(|(number, _)| !matched.contains(number)) {
        warnings.push(no_match(&edit.name, hints.get(&number).map(String::as_str)));
    }
    if !warnings.is_empty() && settings.paths.exit_status {
        session.reporter.raise(Status::Signalled);
    }
    Ok(session.warn_all(warnings, |warning| warning)?)
}

pub fn has_edits(arguments: &Arguments) -> bool {
    arguments.has::<Options>()
}

/// clap groups the edits by kind, and they must run in the order that they were given.
fn read_edits(settings: &Settings, arguments: &Arguments, warnings: &mut Vec<Error>) -> Result<Vec<Step>> {
    let options: Options = arguments.get()?;
    let kinds = [
        ("set", &options.set, 2),
        ("set_string", &options.set_string, 2),
        ("append", &options.append, 2),
        ("delete", &options.delete, 1),
        ("patch", &options.patch, 1),
    ];
    let mut given = Vec::new();
    for (kind, values, arity) in kinds.into_iter().filter(|(_, values, _)| !values.is_empty()) {
        let places = arguments.matches.indices_of(kind).into_iter().flatten().step_by(arity);
        given.extend(places.zip(values.chunks(arity)).map(|(place, values)| (place, kind, values)));
    }
    given.sort_unstable();

    let mut edits = Vec::new();
    for (_, kind, values) in given {
        let action = match kind {
            "set" => typed_value(&values[1], warnings).map(Action::Set),
            "set_string" => Action::set_string(&values[1]),
            "append" => typed_value(&values[1], warnings).map(Action::Append),
            "delete" => Ok(Action::Delete),
            _ => {
                edits.push(Step::Patch(read_patch(settings, &values[0])?));
                continue;
            }
        };
        let edit = action.and_then(|action| Edit::new(&values[0], action, settings.paths.follow));
        edits.push(Step::Edit(edit.map_err(Usage)?));
    }
    if edits.is_empty() {
        Err(usage("give an edit: --set, --set-string, --append, --delete or --patch"))
    } else {
        Ok(edits)
    }
}

fn read_patch(settings: &Settings, operand: &str) -> error::Result<JsonPatch> {
    let operands = [operand.into()];
    let source = &Source::all(&operands, &[])[0];
    let (name, options) = (source.name(), settings.edit_context(source).options);
    let document = Owned::parse(name, decoded(name, &source.read()?)?.into_owned(), options)?;
    JsonPatch::new(
        name,
        document.ok_or_else(|| source.about(Error::new("the patch is empty")))?,
        settings.trees.alias_limit,
    )
}

impl Editor {
    fn edit_file(&self, session: &mut Session<'_, '_>, source: &Source<'_>) -> Result<()> {
        let settings = session.settings;
        let mut context = settings.edit_context(source);
        let (mut loader, mut copy) =
            (Loader::new(source.open()?, context.options.allowing_no_document()), VerbatimCopy::default());
        // An empty document is edited only if it turns out to be the file's only one.
        let (mut documents, mut lone_empty) = (0, None::<Owned>);
        while session.next_document(&mut loader)? {
            let (tree, encoding) = (loader.tree(), loader.input().encoding());
            documents += 1;
            context.line_break = line_break_of(tree.text).unwrap_or(context.line_break);
            if let Some(empty) = lone_empty.take() {
                copy.document(session, empty.tree(), encoding, &Splices::default())?;
            }
            if !tree.is_empty_document() {
                self.print_edited(session, &mut loader, &mut copy, None, context)?;
            } else if documents == 1 {
                lone_empty = Some(Owned::copy_of(tree));
            } else {
                copy.document(session, tree, encoding, &Splices::default())?;
            }
        }
        if documents == 0 && self.edits.iter().any(|step| step.edit().is_none_or(Edit::creates)) {
            let blank = Owned::null_after(loader.tail(), context.options)?;
            return Ok(self.print_edited(session, &mut loader, &mut copy, Some(&blank), context)?);
        }
        if let Some(empty) = lone_empty {
            self.print_edited(session, &mut loader, &mut copy, Some(&empty), context)?;
        }
        Ok(copy.finish(session, loader)?)
    }

    /// Edits the loader's document, or one that stands for the start of its file.
    fn print_edited(
        &self,
        session: &mut Session<'_, '_>,
        loader: &mut Loader<'_>,
        copy: &mut VerbatimCopy,
        stand_in: Option<&Owned>,
        context: Context,
    ) -> error::Result<()> {
        let original = stand_in.map_or_else(|| loader.tree(), Owned::tree);
        let old_length = original.text.len();
        let Edited { base, splices, warnings } = self
            .edit_document(original, context, &mut session.findings)
            .map_err(|error| loader.locate(error))?;
        session.warn_all(warnings, |warning| loader.locate(warning))?;
        let new_length = splices.new_length(base.as_ref().map_or(old_length, |base| base.text.len()));
        check_blocks_stay(loader, old_length, new_length).map_err(|error| loader.locate(error))?;
        let tree = base.as_ref().or(stand_in).map_or_else(|| loader.tree(), Owned::tree);
        copy.document(session, tree, loader.input().encoding(), &splices)
    }

    fn edit_document(
        &self,
        original: Tree<'_>,
        context: Context,
        findings: &mut Findings,
    ) -> error::Result<Edited> {
        let (mut edited, mut earlier) = (Edited::default(), Vec::<Splices>::new());
        for (number, step) in self.edits.iter().enumerate() {
            let context = Context { wants_document: number + 1 < self.edits.len(), ..context };
            let (tree, mut warnings) = (edited.base.as_ref().map_or(original, Owned::tree), Vec::new());
            let in_original = |error: Error| {
                let before_edits = |offset: usize| {
                    earlier.iter().rfold(offset, |offset, splices| splices.old_offset(offset))
                };
                error.with_offsets(|offset| {
                    original.shape.origin + before_edits(offset.saturating_sub(tree.shape.origin))
                })
            };
            let rewritten = match step {
                Step::Edit(edit) => edit.apply(tree, context, &mut warnings),
                Step::Patch(patch) => patch.apply(tree, context, &mut warnings).map(Some),
            };
            let rewritten = rewritten.map_err(in_original)?;
            edited.warnings.extend(warnings.into_iter().map(in_original));
            let Some(rewritten) = rewritten else {
                findings.hint(number, || step.edit()?.path.explain_miss(tree));
                continue;
            };
            findings.matched.insert(number);
            if rewritten.document.is_none() {
                return Ok(Edited { splices: rewritten.splices, ..edited });
            }
            edited.base = rewritten.document;
            earlier.push(rewritten.splices);
        }
        Ok(edited)
    }
}
