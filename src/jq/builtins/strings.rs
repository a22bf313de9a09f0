//! Builtins that convert to and from text.

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD_INDIFFERENT;
use jaq_core::{Cv, ValT};

use super::{Builtin, one, with_argument};
use crate::document::Owned;
use crate::input::Input;
use crate::jq::fault::{Fault, Outcome, complain};
use crate::jq::program::Jq;
use crate::jq::value::{Value, View};
use crate::parse::Syntax;

const BASE32: &[u8; 32] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZ234567";

pub const BUILTINS: &[Builtin] = &[
    ("tojson", "", |call| one(Ok(call.1.to_string().into()))),
    ("fromjson", "", |call| one(parse(&call, Syntax::SingleJson))),
    ("from_yaml", "", |call| one(parse(&call, Syntax::Yaml))),
    ("to_yaml", "", |call| one(Ok(to_yaml(&call.1).into()))),
    ("tonumber", "", |call| one(to_number(call.1))),
    ("implode", "", |call| one(implode(call.1))),
    ("join", "$", |call| with_argument(call, join)),
    ("_string_indices", "$", |call| {
        with_argument(call, |text, part| Ok(indices(text_of(&text)?, text_of(&part)?)))
    }),
    ("@base64d", "", |call| {
        let text = call.1.into_string();
        let bytes = STANDARD_NO_PAD_INDIFFERENT
            .decode(text.as_str().unwrap_or_default().trim_ascii_end().trim_end_matches('='));
        one(bytes
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned().into())
            .map_err(|_| complain(&text, "is not valid base64 data")))
    }),
    ("@base32", "", |call| one(text_of(&call.1.into_string()).map(to_base32))),
    ("@base32d", "", |call| one(from_base32(&call.1.into_string()))),
];

pub fn text_of(value: &Value) -> Outcome<&str> {
    value.as_str().ok_or_else(|| complain(value, "is not a string"))
}

fn parse(call: &Cv<'_, Jq>, syntax: Syntax) -> Outcome {
    let text = text_of(&call.1)?;
    if syntax == Syntax::SingleJson && text.trim_start_matches('-').eq_ignore_ascii_case("nan") {
        return Ok(f64::NAN.into());
    }
    let values = call.0.data().program.read(Input::from_text(crate::jq::Source::STRING, text), syntax);
    match &values.map_err(|error| complain(&call.1, &format!("cannot be parsed: {}", error.message())))?[..] {
        [] => Ok(Value::Null),
        [value] => Ok(value.clone()),
        _ => Err(complain(&call.1, "holds several documents")),
    }
}

fn to_yaml(value: &Value) -> String {
    let nothing = Owned::value("", "").unwrap_or_default();
    crate::edit::render(
        &value.to_revised(),
        value.node().map_or(nothing.tree(), |node| node.source.tree()),
        None,
    )
}

fn to_number(value: Value) -> Outcome {
    let is_decimal = |text: &str| !text.contains(['x', 'o']);
    match value.view() {
        View::Number(_) => Ok(value),
        View::String("nan" | "NaN") => Ok(f64::NAN.into()),
        View::String(text) if is_decimal(text) => {
            Value::from_num(text).map_err(|_| complain(&value, "cannot be parsed as a number"))
        }
        _ => Err(complain(&value, "cannot be parsed as a number")),
    }
}

fn implode(codes: Value) -> Outcome {
    if !matches!(codes.view(), View::Array) {
        return Err(Fault::str("implode input must be an array"));
    }
    let character = |code: &Value| {
        let number = code.as_number().filter(|number| !number.to_float().is_nan());
        let number = number
            .ok_or_else(|| complain(code, "can't be imploded, unicode codepoint needs to be numeric"))?;
        Ok(u32::try_from(number.to_integer())
            .ok()
            .and_then(char::from_u32)
            .unwrap_or(char::REPLACEMENT_CHARACTER))
    };
    codes.items().members.iter().map(character).collect::<Outcome<String>>().map(Value::from)
}

fn join(items: Value, separator: Value) -> Outcome {
    let mut joined = Value::from("");
    for (number, item) in items.values().enumerate() {
        let item = item?;
        let is_spelt = matches!(item.view(), View::Bool(_) | View::Number(_));
        joined = if number == 0 { joined } else { (joined + separator.clone())? };
        joined = (joined + if is_spelt { item.into_string() } else { item })?;
    }
    Ok(joined)
}

/// The places of `part`, which may overlap, in characters.
fn indices(text: &str, part: &str) -> Value {
    let starts = text
        .char_indices()
        .enumerate()
        .filter(|(_, (at, _))| !part.is_empty() && text[*at..].starts_with(part));
    starts.map(|(number, _)| Value::from(number)).collect()
}

fn to_base32(text: &str) -> Value {
    let mut encoded = String::new();
    for chunk in text.as_bytes().chunks(5) {
        let bits = (0..5).fold(0_u64, |bits, at| bits << 8 | u64::from(*chunk.get(at).unwrap_or(&0)));
        let digits = (chunk.len() * 8).div_ceil(5);
        encoded.extend((0..8).map(|at| {
            if at < digits { char::from(BASE32[(bits >> (35 - 5 * at)) as usize & 31]) } else { '=' }
        }));
    }
    encoded.into()
}

fn from_base32(encoded: &Value) -> Outcome {
    let (mut bytes, mut bits, mut count) = (Vec::new(), 0_usize, 0);
    for digit in text_of(encoded)?.trim_end_matches('=').bytes() {
        bits = bits << 5
            | BASE32
                .iter()
                .position(|&known| known == digit)
                .ok_or_else(|| complain(encoded, "is not valid base32 data"))?;
        count += 5;
        if count >= 8 {
            count -= 8;
            bytes.push((bits >> count) as u8);
        }
    }
    Ok(String::from_utf8_lossy(&bytes).into_owned().into())
}
