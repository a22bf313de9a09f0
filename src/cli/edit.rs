//! `fy-edit`.

use anyhow::Result;

use super::options::EditKind;
use super::report::{Status, Usage, usage};
use super::rewrite::{Text, each_output};
use super::session::Session;
use super::settings::{Settings, refuse};
use super::source::Source;
use super::verbatim::{Copy, check_blocks_stay};
use crate::document::{Loader, Owned, Tree};
use crate::edit::{Action, Context, Edit, Splices, typed_value};
use crate::emit::Mode;
use crate::error::{self, Error, quoted};
use crate::input::line_break_of;

struct Editor {
    edits: Vec<Edit>,
    has_matched: Vec<bool>,
    /// For each edit, why it did not match, where a slip explains it.
    hints: Vec<Option<String>>,
}

/// A document after all edits: the text that the last splices apply to, if not the original.
#[derive(Default)]
struct Edited {
    base: Option<Owned>,
    splices: Splices,
    warnings: Vec<Error>,
}

pub fn run(session: &mut Session<'_, '_>) -> Result<()> {
    let settings = session.settings;
    let reason = "an edit keeps the text as it is";
    settings.refuse_changes_to_text(reason)?;
    refuse(reason, &[(!matches!(settings.style.mode, Mode::Original | Mode::Preserve), "--mode")])?;
    refuse("an edit's path starts at the root", &[(settings.options.paths.from.is_some(), "--from")])?;
    let mut warnings = Vec::new();
    let edits = read_edits(settings, &mut warnings)?;
    session.warn_all(warnings, |warning| warning)?;
    let mut editor = Editor { has_matched: vec![false; edits.len()], hints: vec![None; edits.len()], edits };
    each_output(
        session,
        &settings.sources(&settings.options.operands),
        Text::Verbatim,
        |session, source| editor.edit_file(session, source),
    )?;

    let mut warnings = Vec::new();
    for (number, edit) in editor.edits.iter().enumerate().filter(|(number, _)| !editor.has_matched[*number]) {
        let miss = Error::new(format!("the path {} matches nothing", quoted(&edit.name)));
        warnings.push(editor.hints[number].iter().fold(miss, |miss, hint| miss.with_advice(hint)));
    }
    if !warnings.is_empty() && settings.options.paths.exit_status {
        session.reporter.raise(Status::Signalled);
    }
    Ok(session.warn_all(warnings, |warning| warning)?)
}

fn read_edits(settings: &Settings, warnings: &mut Vec<Error>) -> Result<Vec<Edit>> {
    let mut edits = Vec::new();
    for (kind, arguments) in settings.options.edits.in_order() {
        let mut value = || typed_value(&arguments[1], warnings);
        let action = match kind {
            EditKind::Set => value().map(Action::Set),
            EditKind::SetString => Action::set_string(&arguments[1]),
            EditKind::Append => value().map(Action::Append),
            EditKind::Delete => Ok(Action::Delete),
        };
        let edit = action.and_then(|action| Edit::new(&arguments[0], action, settings.options.paths.follow));
        edits.push(edit.map_err(Usage)?);
    }
    if edits.is_empty() {
        Err(usage("give an edit: --set, --set-string, --append or --delete"))
    } else {
        Ok(edits)
    }
}

impl Editor {
    fn edit_file(&mut self, session: &mut Session<'_, '_>, source: &Source<'_>) -> Result<()> {
        let settings = session.settings;
        let mut context = settings.edit_context(source);
        let (mut loader, mut copy) =
            (Loader::new(source.open()?, context.options.allowing_no_document()), Copy::default());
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
        if documents == 0 && self.edits.iter().any(Edit::creates) {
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
        &mut self,
        session: &mut Session<'_, '_>,
        loader: &mut Loader<'_>,
        copy: &mut Copy,
        stand_in: Option<&Owned>,
        context: Context,
    ) -> error::Result<()> {
        let original = stand_in.map_or_else(|| loader.tree(), Owned::tree);
        let old_length = original.text.len();
        let Edited { base, splices, warnings } =
            self.edit_document(original, context).map_err(|error| loader.locate(error))?;
        session.warn_all(warnings, |warning| loader.locate(warning))?;
        let new_length = splices.new_length(base.as_ref().map_or(old_length, |base| base.text.len()));
        check_blocks_stay(loader, old_length, new_length).map_err(|error| loader.locate(error))?;
        let tree = base.as_ref().or(stand_in).map_or_else(|| loader.tree(), Owned::tree);
        copy.document(session, tree, loader.input().encoding(), &splices)
    }

    fn edit_document(&mut self, original: Tree<'_>, context: Context) -> error::Result<Edited> {
        let (mut edited, mut earlier) = (Edited::default(), Vec::<Splices>::new());
        for (number, edit) in self.edits.iter().enumerate() {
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
            let rewritten = edit.apply(tree, context, &mut warnings).map_err(in_original)?;
            edited.warnings.extend(warnings.into_iter().map(in_original));
            let Some(rewritten) = rewritten else {
                self.hints[number] = self.hints[number].take().or_else(|| edit.path.explain_miss(tree));
                continue;
            };
            self.has_matched[number] = true;
            if rewritten.document.is_none() {
                return Ok(Edited { splices: rewritten.splices, ..edited });
            }
            edited.base = rewritten.document;
            earlier.push(rewritten.splices);
        }
        Ok(edited)
    }
}
