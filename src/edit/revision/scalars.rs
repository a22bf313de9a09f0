//! Spelling a scalar so that YAML 1.1 and 1.2 read it alike, in the quotes of the value that it replaces.

use crate::diff::{Place, Revised};
use crate::edit::new_value::Within;
use crate::parse::{Flags, Header, Kind};
use crate::scalar::{Number, Schema, double_quoted, is_bare_string, is_printable, is_safe_in_flow};

/// A scalar on one line, without its tag. `quotes` is the kind of the old scalar, if there is one.
pub fn spell(value: &Revised<'_>, quotes: Option<Kind>, within: Within, header: &Header) -> String {
    let fits = |plain: &str| within == Within::Block || is_safe_in_flow(plain);
    let own = if let Revised::Node(place) = value { own_spelling(*place, header) } else { None };
    let own = own.filter(|(kind, raw)| *kind != Kind::Plain || fits(raw)).map(|(_, raw)| raw);
    match (value.borrowed().unspelt(), quotes, own) {
        (Revised::Text(text), _, _) if header.is_json => double_quoted(&text),
        (Revised::Text(text), Some(Kind::SingleQuoted), _) if is_printable(&text) && !text.contains('\n') => {
            format!("'{}'", text.replace('\'', "''"))
        }
        (Revised::Text(text), Some(Kind::SingleQuoted | Kind::DoubleQuoted), _) => double_quoted(&text),
        (_, _, Some(own)) => own.to_owned(),
        (Revised::Text(text), ..) if is_bare_string(&text) && fits(&text) => text.into_owned(),
        (Revised::Text(text), ..) => double_quoted(&text),
        (Revised::Number(digits), ..) if header.is_json => digits.into_owned(),
        (Revised::Number(digits), ..) => {
            Number::parse(&digits, Schema::Core).map_or_else(|| digits.to_string(), Number::to_portable)
        }
        (Revised::Bool(truth), ..) => truth.to_string(),
        _ => "null".to_owned(),
    }
}

/// A scalar as it is written, if that is on one line and means the same under `header`, without a core tag.
fn own_spelling<'a>(place: Place<'a>, header: &Header) -> Option<(Kind, &'a str)> {
    let (data, tree) = (place.data(), place.tree);
    let token = tree.token(data.id);
    let is_one_line = !token.kind().is_block_scalar() && !token.raw().contains(['\n', '\r']);
    let is_alike = !header.is_json && !tree.is_json() && tree.header().schema == header.schema;
    let has_core_tag = tree.tag(data.id).is_some() && data.custom_tag().is_none();
    // A key such as `a:` is plain only where it stands.
    let is_movable = !token.is_absent() && !token.has(Flags::UNPORTABLE) && !token.raw().ends_with(':');
    (is_one_line && is_alike && is_movable && !has_core_tag).then(|| (token.kind(), token.raw()))
}

pub fn spell_key(key: &str, within: Within) -> String {
    spell(&Revised::Text(key.into()), None, within, &Header::default())
}

/// The header and the lines of a literal block scalar, if one suits `text`.
pub fn literal(text: &str, indent: usize) -> Option<(String, impl Iterator<Item = &str>)> {
    let suits = text.contains('\n') && !text.ends_with("\n\n") && !text.trim_ascii().is_empty();
    let states_indent = text.trim_start_matches('\n').starts_with([' ', '\t']);
    if !suits || !is_printable(&text.replace('\t', " ")) || (states_indent && indent > 9) {
        return None;
    }
    let digit = if states_indent { indent.to_string() } else { String::new() };
    let (chomping, body) = text.strip_suffix('\n').map_or(("-", text), |body| ("", body));
    Some((format!("|{digit}{chomping}"), body.split('\n')))
}

/// The custom tag to write with a value: its own, or that of the string that it replaces.
pub fn tag_for(value: &Revised<'_>, old: Option<Place<'_>>) -> Option<String> {
    let is_text = || matches!(value.unspelt(), Revised::Text(_));
    let inherited =
        old.filter(|old| old.data().kind().is_scalar() && old.data().custom_tag().is_some() && is_text());
    let tagged = [value.place(), inherited]
        .into_iter()
        .flatten()
        .map(Place::data)
        .find(|data| data.custom_tag().is_some())?;
    let written = tagged.tree.props(tagged.id).tag?;
    Some(tagged.tree.header().standalone(written).unwrap_or_else(|| written.to_owned()))
}
