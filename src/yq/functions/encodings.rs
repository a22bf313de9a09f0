//! The operators that turn a node into the text of a format, and a string or a file into a node.

use std::path::Path;

use super::strings::string;
use crate::document::{Loader, ROOT};
use crate::formats::{Format, FormatSettings};
use crate::syntax::Syntax;
use crate::text::{BOM, Error, Input, Result, decoded, quoted};
use crate::yq::document::{Provenance, YqDocument};
use crate::yq::expression::FunctionBody::{Fact, One};
use crate::yq::expression::{Call, YqFunction};
use crate::yq::node::YqNode;
use crate::yq::output::{NodeJsonWriter, with_tree, yaml_of};
use crate::yq::scalar::Scalar;

pub const FUNCTIONS: &[YqFunction] = &[
    YqFunction::new(
        &["to_yaml", "@yaml"],
        0..=1,
        Fact(|call, node| ended(node, yaml_of(node, Some(indent(call, node, 2)?), call.scope.settings)?)),
    ),
    YqFunction::new(&["to_json"], 0..=1, Fact(|call, node| json(node, indent(call, node, 2)?))),
    YqFunction::new(&["@json"], 0..=0, Fact(|_, node| json(node, 0))),
    YqFunction::new(
        &["to_xml"],
        0..=1,
        Fact(|call, node| ended(node, encoded(call, node, Format::Xml, indent(call, node, 2)?)?)),
    ),
    YqFunction::new(&["@xml"], 0..=0, Fact(|call, node| ended(node, encoded(call, node, Format::Xml, 0)?))),
    YqFunction::new(
        &["to_props", "@props"],
        0..=0,
        Fact(|call, node| ended(node, encoded(call, node, Format::Properties, 2)?)),
    ),
    YqFunction::new(&["to_csv", "@csv"], 0..=0, Fact(|call, node| unended(call, node, Format::Csv))),
    YqFunction::new(&["to_tsv", "@tsv"], 0..=0, Fact(|call, node| unended(call, node, Format::Tsv))),
    YqFunction::new(&["@base64"], 0..=0, Fact(|call, node| unended(call, node, Format::Base64))),
    YqFunction::new(&["@uri"], 0..=0, Fact(|call, node| unended(call, node, Format::Uri))),
    YqFunction::new(
        &["@sh"],
        0..=0,
        Fact(|call, node| Ok(Scalar::string(&shell_word(&string(call, node)?)))),
    ),
    YqFunction::new(
        &["from_yaml", "@yamld", "from_json", "@jsond"],
        0..=0,
        One(|call, node| decode(call, node, None)),
    ),
    YqFunction::new(&["from_xml", "@xmld"], 0..=0, One(|call, node| decode(call, node, Some(Format::Xml)))),
    YqFunction::new(
        &["from_props", "@propsd"],
        0..=0,
        One(|call, node| decode(call, node, Some(Format::Properties))),
    ),
    YqFunction::new(&["from_csv", "@csvd"], 0..=0, One(|call, node| decode(call, node, Some(Format::Csv)))),
    YqFunction::new(&["from_tsv", "@tsvd"], 0..=0, One(|call, node| decode(call, node, Some(Format::Tsv)))),
    YqFunction::new(
        &["@base64d"],
        0..=0,
        Fact(|call, node| Ok(Scalar::string(&decode(call, node, Some(Format::Base64))?.text()))),
    ),
    YqFunction::new(
        &["@urid"],
        0..=0,
        Fact(|call, node| Ok(Scalar::string(&decode(call, node, Some(Format::Uri))?.text()))),
    ),
    YqFunction::new(&["load"], 1..=1, One(|call, node| load(call, node, None))),
    YqFunction::new(&["load_xml", "xml_load"], 1..=1, One(|call, node| load(call, node, Some(Format::Xml)))),
    YqFunction::new(&["load_props"], 1..=1, One(|call, node| load(call, node, Some(Format::Properties)))),
    YqFunction::new(&["load_base64"], 1..=1, One(|call, node| load(call, node, Some(Format::Base64)))),
    YqFunction::new(
        &["load_str", "str_load"],
        1..=1,
        One(|call, node| Ok(Scalar::string(read_file(call, node)?.1.trim_start_matches(BOM)).into())),
    ),
];

fn indent(call: Call<'_>, node: &YqNode, default: i64) -> Result<usize> {
    Ok(call.number_or(node, default)?.clamp(0, 255) as usize)
}

fn json(node: &YqNode, indent: usize) -> Result<Scalar> {
    ended(node, NodeJsonWriter::text_of(node, indent)? + if indent == 0 { "" } else { "\n" })
}

fn encoded(call: Call<'_>, node: &YqNode, format: Format, indent: usize) -> Result<String> {
    let settings = call.scope.settings;
    with_tree(node, settings, |tree, id| {
        format.write(tree, id, &FormatSettings { indent, ..settings.formats.clone() })
    })
}

/// What was decoded from one line is encoded without a final line break.
fn ended(node: &YqNode, text: String) -> Result<Scalar> {
    let was_one_line = node
        .origin()
        .is_some_and(|origin| origin.id == ROOT && origin.document.provenance == Provenance::OneLine);
    Ok(Scalar::string(if was_one_line { text.trim_end_matches('\n') } else { &text }))
}

fn unended(call: Call<'_>, node: &YqNode, format: Format) -> Result<Scalar> {
    Ok(Scalar::string(encoded(call, node, format, 0)?.trim_end_matches('\n')))
}

/// Quotes open at the first character that needs them, as in yq.
fn shell_word(text: &str) -> String {
    let is_unsafe = |c: char| !c.is_ascii_alphanumeric() && !"_@%+=:,./-".contains(c);
    let quoted = |part: &str| {
        part.find(is_unsafe).map_or(part.to_owned(), |at| format!("{}'{}'", &part[..at], &part[at..]))
    };
    if text.is_empty() {
        "''".to_owned()
    } else {
        text.split('\'').map(quoted).collect::<Vec<_>>().join("\\'")
    }
}

fn decode(call: Call<'_>, node: &YqNode, format: Option<Format>) -> Result<YqNode> {
    let text = node.scalar().ok_or_else(|| call.needs("a string", node))?.text;
    let provenance = if text.ends_with('\n') { Provenance::Loaded } else { Provenance::OneLine };
    // The messages of a reader would quote the text, which may be a secret.
    let in_program = |error: Error| {
        Error::new(format!(
            "{} cannot read {}: {}",
            quoted(call.name),
            crate::yq::scope::describe(node),
            error.message()
        ))
    };
    Ok(read(call, "string", &text, format, provenance).map_err(in_program)?.placed_like(node))
}

/// The value of a text of YAML.
pub fn parsed(call: Call<'_>, name: &str, text: String) -> Result<YqNode> {
    read(call, name, &text, None, Provenance::OneLine)
}

/// Several documents are a sequence, and none is null.
fn read(
    call: Call<'_>,
    name: &str,
    text: &str,
    format: Option<Format>,
    provenance: Provenance,
) -> Result<YqNode> {
    let settings = call.scope.settings;
    let converted = format.map(|format| format.read(name, text, &settings.formats)).transpose()?;
    let mut options = settings.load.allowing_no_document();
    if let Some(syntax @ (Syntax::JsonWithComments | Syntax::Json5)) = Syntax::of_file(Path::new(name)) {
        options.dialect.syntax = syntax;
    }
    let (mut loader, mut roots) =
        (Loader::new(Input::from_text(name, converted.as_deref().unwrap_or(text)), options), Vec::new());
    while loader.advance(&mut || Ok(()))? {
        roots.push(YqNode::root_of(YqDocument::take(&mut loader, provenance), settings.alias_limit)?);
    }
    Ok(if roots.len() > 1 {
        YqNode::sequence(roots)
    } else {
        roots.pop().unwrap_or_else(|| Scalar::plain("").into())
    })
}

/// The name and the text of the file that the argument names.
fn read_file(call: Call<'_>, node: &YqNode) -> Result<(String, String)> {
    if call.scope.settings.disables_files {
        return Err(Error::new(format!("{} has been disabled, as it reads a file", quoted(call.name))));
    }
    let name = call.text(0, node)?;
    let bytes =
        std::fs::read(&name).map_err(|error| Error::io(&format!("cannot read {}", quoted(&name)), error))?;
    let text = decoded(&name, &bytes)?.into_owned();
    Ok((name, text))
}

fn load(call: Call<'_>, node: &YqNode, format: Option<Format>) -> Result<YqNode> {
    let (name, text) = read_file(call, node)?;
    read(call, &name, &text, format.or_else(|| Format::of_file(Path::new(&name))), Provenance::Loaded)
}
