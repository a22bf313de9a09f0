//! `fy-edit`.

use anyhow::Result;

use super::options::EditKind;
use super::report::{Status, Usage, usage};
use super::rewrite::each_output;
use super::session::Session;
use super::settings::{Settings, parse_path, refuse};
use super::source::Source;
use super::verbatim::{Copy, check_blocks_stay};
use crate::document::{Loader, Owned, Tree};
use crate::edit::{Action, Context, Edit, Splices};
use crate::emit::Mode;
use crate::error::{self, Error, quoted};
use crate::input::line_break_of;
use crate::path::Expr;

struct Editor {
    edits: Vec<Edit>,
    has_matched: Vec<bool>,
}

/// A document after all edits: the text that the last splices apply to, if not the original.
#[derive(Default)]
struct Edited {
    base: Option<Owned>,
    splices: Splices,
}

pub fn run(session: &mut Session<'_, '_>) -> Result<()> {
    let settings = session.settings;
    let reason = "an edit keeps the text as it is";
    settings.refuse_changes_to_text(reason)?;
    refuse(reason, &[(!matches!(settings.style.mode, Mode::Original | Mode::Preserve), "--mode")])?;
    refuse("an edit's path starts at the root", &[(settings.options.paths.from.is_some(), "--from")])?;
    let edits = read_edits(settings)?;
    let mut editor = Editor { has_matched: vec![false; edits.len()], edits };
    each_output(session, &settings.sources(&settings.options.operands), true, |session, source| {
        editor.edit_file(session, source)
    })?;

    let missed = editor.edits.iter().zip(editor.has_matched).filter(|(_, has_matched)| !has_matched);
    let warnings: Vec<Error> = missed
        .map(|(edit, _)| Error::new(format!("the path {} matches nothing", quoted(&edit.name))))
        .collect();
    if !warnings.is_empty() && settings.options.paths.exit_status {
        session.reporter.raise(Status::Signalled);
    }
    Ok(session.warn_all(warnings, |warning| warning)?)
}

fn read_edits(settings: &Settings) -> Result<Vec<Edit>> {
    let mut edits = Vec::new();
    for (kind, arguments) in settings.options.edits.in_order() {
        let value = || Owned::value("value", &arguments[1]);
        let action = match kind {
            EditKind::Set => value().map(Action::Set),
            EditKind::SetString => Action::set_string(&arguments[1]),
            EditKind::Append => value().map(Action::Append),
            EditKind::Delete => Ok(Action::Delete),
        };
        let (name, follows_aliases) = (arguments[0].clone(), settings.options.paths.follow);
        edits.push(Edit {
            path: parse_path(&name, Expr::ypath)?,
            name,
            action: action.map_err(Usage)?,
            follows_aliases,
        });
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
        let mut has_document = false;
        while session.next_document(&mut loader)? {
            has_document = true;
            context.line_break = line_break_of(loader.tree().text).unwrap_or(context.line_break);
            let Edited { base, splices } =
                self.edit_document(loader.tree(), context).map_err(|error| loader.locate(error))?;
            let old_length = loader.tree().text.len();
            let new_length = splices.new_length(base.as_ref().map_or(old_length, |base| base.text.len()));
            check_blocks_stay(&mut loader, old_length, new_length).map_err(|error| loader.locate(error))?;
            let tree = base.as_ref().map_or(loader.tree(), Owned::tree);
            copy.document(session, tree, loader.input().encoding(), &splices)?;
        }
        if !has_document && self.edits.iter().any(Edit::creates) {
            return Ok(self.create_document(session, &mut loader, context)?);
        }
        Ok(copy.finish(session, loader)?)
    }

    /// Edits a null that is put after the file's comments.
    fn create_document(
        &mut self,
        session: &mut Session<'_, '_>,
        loader: &mut Loader<'_>,
        context: Context,
    ) -> error::Result<()> {
        let blank = Owned::null_after(loader.tail(), context.options)?;
        let Edited { base, splices } =
            self.edit_document(blank.tree(), context).map_err(|error| loader.locate(error))?;
        Copy::default().document(
            session,
            base.as_ref().unwrap_or(&blank).tree(),
            loader.input().encoding(),
            &splices,
        )
    }

    fn edit_document(&mut self, original: Tree<'_>, context: Context) -> error::Result<Edited> {
        let (mut base, mut earlier) = (None::<Owned>, Vec::<Splices>::new());
        for (number, edit) in self.edits.iter().enumerate() {
            let context = Context { wants_document: number + 1 < self.edits.len(), ..context };
            let outcome =
                edit.apply(base.as_ref().map_or(original, Owned::tree), context).map_err(
                    |error| match base {
                        None => error,
                        Some(_) => error.with_offsets(|offset| {
                            original.shape.origin
                                + earlier.iter().rfold(offset, |offset, splices| splices.old_offset(offset))
                        }),
                    },
                );
            let Some(rewritten) = outcome? else { continue };
            self.has_matched[number] = true;
            if rewritten.document.is_none() {
                return Ok(Edited { base, splices: rewritten.splices });
            }
            base = rewritten.document;
            earlier.push(rewritten.splices);
        }
        Ok(Edited { base, ..Edited::default() })
    }
}
