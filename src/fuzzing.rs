//! The jobs that only the command line offers, as functions from text to text. This is built for the
//! fuzz harness alone, and is no part of the API.

use crate::diff::{Comparison, Member, Moves, Revised};
use crate::document::{AliasLimit, Documents, LoadOptions, Owned, ROOT};
use crate::edit::{Context, JsonPatch, revise};
use crate::format::{Formatter, Rules};
use crate::input::front_matter;
use crate::merge::Merge;
use crate::parse::Syntax;

const ALIAS_LIMIT: AliasLimit = AliasLimit { nodes: Some(2000), is_in_memory: true };

fn options(syntax: Syntax) -> LoadOptions {
    let mut options = LoadOptions::default();
    (options.dialect.syntax, options.dialect.depth_limit) = (syntax, 40);
    options
}

fn context(syntax: Syntax) -> Context {
    Context { options: options(syntax), alias_limit: ALIAS_LIMIT, line_break: "\n", wants_document: false }
}

fn parse(text: &str, syntax: Syntax) -> Option<Owned> {
    Owned::parse("", text.to_owned(), options(syntax))
        .ok()?
        .filter(|own| own.tree().admit_data(ALIAS_LIMIT).is_ok())
}

fn syntax(is_json: bool) -> Syntax {
    if is_json { Syntax::JsonWithComments } else { Syntax::Yaml }
}

/// `fy-fmt`. `None` if the text does not parse, or a document is left as it is.
pub fn format(text: &str, step: Option<usize>, has_flush_sequences: bool, is_json: bool) -> Option<String> {
    let options = options(syntax(is_json));
    let (file, mut formatter) = (
        Documents::parse("", text, options).ok()?,
        Formatter::new(Rules { step, has_flush_sequences }, options),
    );
    let documents = file.trees().map(|tree| Some(formatter.document(tree).ok()?.applied(tree.text)));
    Some(documents.collect::<Option<String>>()? + &formatter.tail(&text[file.end()..]))
}

/// How many changes `fy-diff` finds. `None` if a text has no data.
pub fn changes(texts: [&str; 2], is_json: bool) -> Option<usize> {
    let parse =
        |text| Documents::parse("", text, options(syntax(is_json))).ok()?.admitted("", ALIAS_LIMIT).ok();
    let (old, new, mut count) = (parse(texts[0])?, parse(texts[1])?, 0);
    let listener = &mut |_: &[_], _: crate::diff::Change<'_, '_>| {
        count += 1;
        Ok(())
    };
    Comparison { moves: Moves::Reported, is_ignored: &|_| false, listener }
        .files(&Member::documents(&old), &Member::documents(&new))
        .ok()?;
    Some(count)
}

/// `fy-merge`: the text, and whether it is a clean merge of the data.
pub fn merge(versions: [&str; 3], is_json: bool) -> Option<(Vec<u8>, bool)> {
    let options = options(syntax(is_json));
    let merge = Merge { names: [""; 3], options, alias_limit: ALIAS_LIMIT, has_body: false, marker_size: 7 };
    let merged = merge.run(versions.map(str::as_bytes)).ok()?;
    Some((merged.text, merged.conflicts.is_empty() && merged.warning.is_none()))
}

/// `fy-edit --patch`, or its error. `None` if the text has no data.
pub fn patch(text: &str, patch: &str) -> Option<Result<String, String>> {
    let (document, patch) = (parse(text, Syntax::Yaml)?, parse(patch, Syntax::Json)?);
    let apply = |patch: JsonPatch| patch.apply(document.tree(), context(Syntax::Yaml), &mut Vec::new());
    let rewritten = JsonPatch::new("", patch, ALIAS_LIMIT).and_then(apply);
    Some(rewritten.map(|rewritten| rewritten.splices.applied(text)).map_err(|error| error.to_string()))
}

/// JSON with comments, edited to have the data of `new` as `fy-jq -i` would. `None` if either is no such JSON.
pub fn revise_json(text: &str, new: &str) -> Option<Result<String, String>> {
    let (old, new) = (parse(text, Syntax::JsonWithComments)?, parse(new, Syntax::JsonWithComments)?);
    let splices = revise(
        old.tree(),
        &Revised::of(new.tree(), ROOT),
        context(Syntax::JsonWithComments),
        &mut Vec::new(),
    );
    Some(splices.map(|splices| splices.applied(text)).map_err(|error| error.to_string()))
}

/// The front matter of a file and its body.
pub fn split_front_matter(file: &[u8]) -> Option<(&[u8], &[u8])> {
    front_matter::split("", file).ok()
}

/// The file with another front matter.
pub fn replace_front_matter(file: &[u8], head: &[u8]) -> Option<Vec<u8>> {
    let (old, body) = split_front_matter(file)?;
    front_matter::join("", old, head, body).ok()
}
