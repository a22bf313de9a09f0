//! Builtins that look beyond their input: at other inputs, files, the environment, and a node's place.

use std::path::PathBuf;

use super::math::float_of;
use super::strings::text_of;
use crate::jq::context::RunContext;
use crate::jq::error::{JqError, Outcome, rethrow};
use crate::jq::library::Library;
use crate::jq::number::JqNumber;
use crate::jq::term::Builtin;
use crate::jq::term::Native::{Hosted, One, Plain};
use crate::jq::value::{JqValue, ValueView};
use crate::text::{Error, quoted};

pub const BUILTINS: &[Builtin] = &[
    // An array of the next input, which is empty at the end.
    (
        "_next_input",
        Hosted(|context, _| Ok(context.host.next_input().map_err(catchable)?.into_iter().collect())),
    ),
    ("filename", Hosted(|context, _| Ok(context.host.filename().map_or(JqValue::Null, JqValue::from)))),
    (
        "input_filename",
        Hosted(|context, _| Ok(context.host.input_name().map_or(JqValue::Null, JqValue::from))),
    ),
    ("input_line_number", Hosted(|context, _| Ok(context.host.lines_read().into()))),
    ("document_index", Hosted(|context, _| Ok(context.host.document_index().into()))),
    (
        "stderr",
        Hosted(|context, value| {
            context.host.log(text_of(&value.clone().into_string())?);
            Ok(value)
        }),
    ),
    ("_halt", Plain(|status| Err(JqError::Halt(float_of(&status)? as i32)))),
    ("env", Plain(|_| Ok(environment()))),
    ("strenv", One(|_, name| variable(text_of(&name)?))),
    ("load_str", One(|_, name| load_text(text_of(&name)?))),
    ("_load", Hosted(|context, name| load(context, text_of(&name)?))),
    ("line", Plain(|value| Ok(value.node().map_or(0, |node| node.line()).into()))),
    ("tag", Plain(|value| Ok(tag(&value).into()))),
    (
        "modulemeta",
        Hosted(|context, name| {
            (context.files.describe_module)(text_of(&name)?, &context.files.library).map_err(catchable)
        }),
    ),
    (
        "get_search_list",
        Hosted(|context, _| {
            Ok(context.files.library.folders.iter().map(|name| name.as_str().into()).collect())
        }),
    ),
    ("get_prog_origin", Hosted(|context, _| Ok(folder(context.files.library.origin.canonicalize().ok())))),
    ("get_jq_origin", Plain(|_| Ok(folder(Library::executable_folder())))),
];

/// An error of reading, as a program can catch it.
fn catchable(error: Error) -> JqError {
    rethrow(&error, None, error.on_one_line())
}

fn folder(path: Option<PathBuf>) -> JqValue {
    path.map_or(JqValue::Null, |path| path.display().to_string().into())
}

pub fn environment() -> JqValue {
    JqValue::object(
        std::env::vars_os().map(|(name, value)| {
            (name.to_string_lossy().into_owned(), JqValue::from(&*value.to_string_lossy()))
        }),
    )
}

fn variable(name: &str) -> Outcome {
    std::env::var(name).map(JqValue::from).map_err(|error| {
        let problem = if error == std::env::VarError::NotPresent { "set" } else { "UTF-8" };
        JqError::new(format!("the environment variable {} is not {problem}", quoted(name)))
    })
}

fn cannot_load(name: &str, error: &std::io::Error) -> JqError {
    JqError::new(format!("cannot load {}: {error}", quoted(name)))
}

fn load_text(name: &str) -> Outcome {
    std::fs::read_to_string(name).map(JqValue::from).map_err(|error| cannot_load(name, &error))
}

/// As in yq, a file of several documents gives an array of them.
fn load(context: &RunContext<'_>, name: &str) -> Outcome {
    let bytes = std::fs::read(name).map_err(|error| cannot_load(name, &error))?;
    let mut documents = context.files.read_file(name, &bytes).map_err(catchable)?;
    Ok(if documents.len() > 1 { JqValue::array(documents) } else { documents.pop().unwrap_or_default() })
}

fn tag(value: &JqValue) -> String {
    let tagged = value.node().map(|node| node.data()).filter(|data| data.custom_tag().is_some());
    let core = match value.view() {
        ValueView::Null => "!!null",
        ValueView::Bool(_) => "!!bool",
        ValueView::Number(JqNumber::Integer(_)) => "!!int",
        ValueView::Number(JqNumber::Written(digits)) if !digits.contains(['.', 'e', 'E']) => "!!int",
        ValueView::Number(_) => "!!float",
        ValueView::String(_) => "!!str",
        ValueView::Array => "!!seq",
        ValueView::Object => "!!map",
    };
    tagged.and_then(|data| data.tree.props(data.id).tag).unwrap_or(core).to_owned()
}
