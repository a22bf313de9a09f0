//! `fy-edit` makes its edits in order, in each document, and copies every other byte.

use anyhow::Result;
use clap::{Args, ValueHint};

use super::path_manual::YPATH;
use super::{CommandLine, ToolMode};
use crate::change::Context;
use crate::cli::files::source::Source;
use crate::cli::options::{Arguments, FILES, FOLDERS, Group, PATHS, StartOptions};
use crate::cli::report::{Status, Usage, hint_text, usage};
use crate::cli::run::handler::Findings;
use crate::cli::run::rewrite::{OutputKind, each_output};
use crate::cli::run::session::Session;
use crate::cli::run::settings::{Settings, refuse};
use crate::cli::run::verbatim::{VerbatimCopy, check_blocks_stay};
use crate::document::{Loader, OwnedTree, Tree};
use crate::edit::{Edit, EditAction, JsonPatch, typed_value};
use crate::emit;
use crate::path::no_match;
use crate::text::{Error, TextEdits, decoded, diagnostic, line_break_of};

pub const MODE: ToolMode = ToolMode {
    flag: "edit",
    has_name: true,
    about: "Set, append or delete values, and leave every other byte as it is",
    operands: "EDIT... [FILE|FOLDER]...",
    command_line: CommandLine::Libfyaml,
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

pub const EDITS: Group = Group::of::<EditOptions>("Editing");

#[derive(Args, Default)]
#[group(id = "edit options")]
struct EditOptions {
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
    edits: Vec<EditStep>,
}

enum EditStep {
    Edit(Edit),
    Patch(JsonPatch),
}

impl EditStep {
    fn edit(&self) -> Option<&Edit> {
        if let Self::Edit(edit) = self { Some(edit) } else { None }
    }
}

/// A document after all edits: the text that the last edits apply to, if not the original.
#[derive(Default)]
struct Edited {
    base: Option<OwnedTree>,
    edits: TextEdits,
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
    let edits = read_edits(settings, arguments)?;
    let (editor, sources) = (Editor { edits }, session.sources_with_folders(&arguments.operands)?);
    each_output(session, &sources, OutputKind::Verbatim, &|session, source| {
        editor.edit_file(session, source)
    })?;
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
    arguments.has::<EditOptions>()
}

/// clap groups the edits by kind, and they must run in the order that they were given.
fn read_edits(settings: &Settings, arguments: &Arguments) -> Result<Vec<EditStep>> {
    let options: EditOptions = arguments.get()?;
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
            "set" => typed_value(&values[1]).map(EditAction::Set),
            "set_string" => Ok(EditAction::SetString(values[1].clone())),
            "append" => typed_value(&values[1]).map(EditAction::Append),
            "delete" => Ok(EditAction::Delete),
            _ => {
                edits.push(EditStep::Patch(read_patch(settings, &values[0])?));
                continue;
            }
        };
        let edit = action.and_then(|action| Edit::new(&values[0], action, settings.paths.follow));
        edits.push(EditStep::Edit(edit.map_err(Usage)?));
    }
    if edits.is_empty() {
        Err(usage("give an edit: --set, --set-string, --append, --delete or --patch"))
    } else {
        Ok(edits)
    }
}

fn read_patch(settings: &Settings, operand: &str) -> diagnostic::Result<JsonPatch> {
    let operands = [operand.into()];
    let source = &Source::all(&operands, &[], &[])[0];
    let (name, options) = (source.name(), settings.edit_context(source).options);
    let text = decoded(name, &source.read()?)?.into_owned();
    // Comments alone ask for no change. No text at all more likely comes from a program that has failed.
    let no_change = (!text.trim().is_empty()).then(|| OwnedTree::value(name, "[]")).transpose()?;
    let document = OwnedTree::parse(name, text, options)?.or(no_change);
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
        let (mut documents, mut lone_empty) = (0, None::<OwnedTree>);
        while session.next_document(&mut loader)? {
            let (tree, encoding) = (loader.tree(), loader.input().encoding());
            documents += 1;
            context.line_break = line_break_of(tree.text).unwrap_or(context.line_break);
            if let Some(empty) = lone_empty.take() {
                copy.document(session, empty.tree(), encoding, &TextEdits::default())?;
            }
            if !tree.is_empty_document() {
                self.print_edited(session, &mut loader, &mut copy, None, context)?;
            } else if documents == 1 {
                lone_empty = Some(OwnedTree::copy_of(tree));
            } else {
                copy.document(session, tree, encoding, &TextEdits::default())?;
            }
        }
        if documents == 0 && self.edits.iter().any(|step| step.edit().is_none_or(Edit::creates)) {
            let blank = OwnedTree::null_after(loader.tail(), context.options)?;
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
        stand_in: Option<&OwnedTree>,
        context: Context,
    ) -> diagnostic::Result<()> {
        let original = stand_in.map_or_else(|| loader.tree(), OwnedTree::tree);
        let old_length = original.text.len();
        let Edited { base, edits, warnings } = self
            .edit_document(original, context, &mut session.findings)
            .map_err(|error| loader.locate(error))?;
        session.warn_all(warnings, |warning| loader.locate(warning))?;
        let new_length = edits.new_length(base.as_ref().map_or(old_length, |base| base.text.len()));
        check_blocks_stay(loader, old_length, new_length).map_err(|error| loader.locate(error))?;
        let tree = base.as_ref().or(stand_in).map_or_else(|| loader.tree(), OwnedTree::tree);
        copy.document(session, tree, loader.input().encoding(), &edits)
    }

    fn edit_document(
        &self,
        original: Tree<'_>,
        context: Context,
        findings: &mut Findings,
    ) -> diagnostic::Result<Edited> {
        let (mut edited, mut earlier) = (Edited::default(), Vec::<TextEdits>::new());
        for (number, step) in self.edits.iter().enumerate() {
            let context = Context { wants_document: number + 1 < self.edits.len(), ..context };
            let tree = edited.base.as_ref().map_or(original, OwnedTree::tree);
            let in_original = |error: Error| {
                let before_edits =
                    |offset: usize| earlier.iter().rfold(offset, |offset, edits| edits.old_offset(offset));
                error.with_offsets(|offset| {
                    original.table.origin + before_edits(offset.saturating_sub(tree.table.origin))
                })
            };
            let rewritten = match step {
                EditStep::Edit(edit) => edit.apply(tree, context),
                EditStep::Patch(patch) => patch.apply(tree, context).map(Some),
            };
            let Some(rewritten) = rewritten.map_err(in_original)? else {
                findings.hint(number, || step.edit()?.path.explain_miss(tree).map(hint_text));
                continue;
            };
            findings.matched.insert(number);
            edited.warnings.extend(rewritten.warning.map(in_original));
            if rewritten.document.is_none() {
                return Ok(Edited { edits: rewritten.edits, ..edited });
            }
            edited.base = rewritten.document;
            earlier.push(rewritten.edits);
        }
        Ok(edited)
    }
}
