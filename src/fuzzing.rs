//! Jobs with settings that the library does not offer, as functions from text to text. This is built for the
//! fuzz harness alone, and is no part of the API.

use crate::change::diff::{Member, OrderPolicy, TreeComparison};
use crate::change::{ChangeKind, Context, NodeRef, apply};
use crate::document::{AliasLimit, Documents, LoadOptions, OwnedTree, ROOT, Recovered};
use crate::edit::JsonPatch;
use crate::format::{FormatRules, Sequences, format_text};
use crate::formats::{Format, FormatSettings, edit_toml};
use crate::jq::{Invocation, Program};
use crate::lint::{ConfigSource, LintConfig};
use crate::merge::Merge;
pub use crate::runtime::stack::with_room;
use crate::syntax::Syntax;
use crate::text::{Error, SourceFile, front_matter};
use crate::yq::{NodeJsonWriter, Provenance, YqDocument, YqNode, YqProgram, YqSettings, rendered, revised};

const ALIAS_LIMIT: AliasLimit = AliasLimit { nodes: Some(2000), is_in_memory: true };

fn options(syntax: Syntax) -> LoadOptions {
    let mut options = LoadOptions::default();
    (options.dialect.syntax, options.dialect.depth_limit) = (syntax, 40);
    options
}

fn context(syntax: Syntax) -> Context {
    Context { options: options(syntax), alias_limit: ALIAS_LIMIT, line_break: "\n", wants_document: false }
}

fn parse(text: &str, syntax: Syntax) -> Option<OwnedTree> {
    OwnedTree::parse("", text.to_owned(), options(syntax))
        .ok()?
        .filter(|own| own.tree().check_data_and_alias_limit(ALIAS_LIMIT).is_ok())
}

fn syntax(is_json: bool) -> Syntax {
    if is_json { Syntax::JsonWithComments } else { Syntax::Yaml }
}

/// `fy-fmt`. `None` if the text does not parse, or a document is left as it is.
pub fn format(text: &str, step: Option<usize>, has_flush_sequences: bool, is_json: bool) -> Option<String> {
    let rules = FormatRules { step, sequences: Sequences::of(has_flush_sequences), ..FormatRules::default() };
    let edits = format_text("", text, &rules, options(syntax(is_json)));
    Some(edits.ok()?.applied(text))
}

/// How many changes `fy-diff` finds. `None` if a text has no data.
pub fn changes(texts: [&str; 2], is_json: bool) -> Option<usize> {
    let parse =
        |text| Documents::parse("", text, options(syntax(is_json))).ok()?.checked("", ALIAS_LIMIT).ok();
    let (old, new, mut count) = (parse(texts[0])?, parse(texts[1])?, 0);
    let listener = &mut |_: &[_], _: crate::change::diff::Change<'_, '_>| {
        count += 1;
        Ok(())
    };
    TreeComparison { moves: OrderPolicy::Reported, is_ignored: &|_| false, listener }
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
    let apply = |patch: JsonPatch| patch.apply(document.tree(), context(Syntax::Yaml));
    let rewritten = JsonPatch::new("", patch, ALIAS_LIMIT).and_then(apply);
    Some(rewritten.map(|rewritten| rewritten.edits.applied(text)).map_err(|error| error.to_string()))
}

/// JSON with comments, edited to have the data of `new` as `fy-jq -i` would. `None` if either is no such JSON.
pub fn revise_json(text: &str, new: &str) -> Option<Result<String, String>> {
    let (old, new) = (parse(text, Syntax::JsonWithComments)?, parse(new, Syntax::JsonWithComments)?);
    let value = NodeRef { tree: new.tree(), id: ROOT }.into();
    let rewritten = apply(old.tree(), &value, ChangeKind::Update, context(Syntax::JsonWithComments));
    Some(rewritten.map(|rewritten| rewritten.edits.applied(text)).map_err(|error| error.to_string()))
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

/// Compiles a jq program. Running one need not end.
pub fn compile_jq(program: &str) -> bool {
    with_room(|| Program::compile(program, Invocation::default(), options(Syntax::Yaml), ALIAS_LIMIT).is_ok())
}

/// A result of `fy-yq`.
pub struct YqResult {
    /// `None` if JSON cannot hold it.
    pub json: Option<String>,
    /// Or why it cannot be written.
    pub yaml: Result<String, String>,
}

/// The results of `fy-yq` for one document. `None` if either text is bad, or the expression fails.
pub fn yq(expression: &str, text: &str) -> Option<Vec<YqResult>> {
    let (load, alias_limit) = (options(Syntax::Yaml), ALIAS_LIMIT);
    let settings = YqSettings {
        load,
        alias_limit,
        disables_environment: true,
        disables_files: true,
        ..YqSettings::default()
    };
    let program = YqProgram::parse("", expression, &settings).ok()?;
    let document = YqDocument::new(SourceFile::new("", parse(text, Syntax::Yaml)?), Provenance::Input);
    let results = program.run(&[YqNode::root_of(document, alias_limit).ok()?], None, &settings).ok()?;
    let write = |node: &YqNode| {
        let yaml = match node.revised_document() {
            Some(document) => revised(node, &document, Syntax::Yaml, &settings)
                .map(|edits| edits.applied(document.tree().text)),
            None => rendered(node, &settings),
        };
        YqResult {
            json: NodeJsonWriter::text_of(node, 0).ok(),
            yaml: yaml.map_err(|error| error.to_string()),
        }
    };
    Some(results.iter().take(8).map(write).collect())
}

/// The number of problems that `fy-lint` finds, and the text after `--fix`. `None` for a bad configuration.
pub fn lint(config: &str, text: &str) -> Option<(usize, String)> {
    let config = LintConfig::load(ConfigSource::Text { name: "", text: config }).ok()?;
    let linter = config.linter(None);
    Some((linter.check(text).len(), linter.fix(text)))
}

fn format_settings() -> FormatSettings {
    FormatSettings { alias_limit: ALIAS_LIMIT, xml_refuses_mixed_content: true, ..FormatSettings::default() }
}

/// A file of the format `name` as YAML.
pub fn read_format(name: &str, text: &str) -> Option<String> {
    Format::named(name)?.read("", text, &format_settings()).ok()
}

/// What `fy-yq -i` leaves in the file `old` to give it the data of `yaml`. `None` if that is refused.
pub fn rewrite_format(name: &str, old: &str, yaml: &str) -> Option<String> {
    let with_comments = LoadOptions { keeps_comments: true, ..options(Syntax::Yaml) };
    let (format, document) =
        (Format::named(name)?, OwnedTree::parse("", yaml.to_owned(), with_comments).ok()??);
    document.tree().check_data_and_alias_limit(ALIAS_LIMIT).ok()?;
    match format {
        Format::Toml => edit_toml("", old, document.tree()).ok(),
        _ => {
            let settings = format_settings();
            format.replacement(old, format.write(document.tree(), ROOT, &settings).ok()?, &settings).ok()
        }
    }
}

/// The offset of each error that an editor is shown, and the text of each document that is read around them.
pub fn recover(text: &str, is_json: bool) -> (Vec<usize>, Vec<String>) {
    let recovered = Recovered::parse(text, options(syntax(is_json)), ALIAS_LIMIT);
    (
        recovered.errors.iter().filter_map(Error::offset).collect(),
        recovered.trees().map(|tree| tree.text.to_owned()).collect(),
    )
}
