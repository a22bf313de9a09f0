//! Builtins that look beyond their input: at other inputs, files, the environment, and a node's place.

use jaq_core::{Cv, ValT};

use super::strings::text_of;
use super::{Builtin, one};
use crate::error::{Error, quoted};
use crate::input::Input;
use crate::jq::fault::{Fault, Outcome};
use crate::jq::number::Number;
use crate::jq::program::Jq;
use crate::jq::value::{Value, View};
use crate::parse::Syntax;

pub const BUILTINS: &[Builtin] = &[
    ("inputs", "", |call| {
        let host = call.0.data().host;
        Box::new(std::iter::from_fn(move || {
            host.next_input().map_err(|error| fault(&error).into()).transpose()
        }))
    }),
    ("input", "", |call| {
        one(call
            .0
            .data()
            .host
            .next_input()
            .map_err(|error| fault(&error))
            .and_then(|input| input.ok_or_else(|| Fault::str("No more inputs"))))
    }),
    ("filename", "", |call| one(Ok(call.0.data().host.filename().map_or(Value::Null, Value::from)))),
    ("document_index", "", |call| one(Ok(call.0.data().host.document_index().into()))),
    ("debug_empty", "", |call| log(&call, &format!("[\"DEBUG:\",{}]\n", call.1))),
    ("stderr_empty", "", |call| log(&call, call.1.clone().into_string().as_str().unwrap_or_default())),
    ("env", "", |_| one(Ok(environment()))),
    ("_variable", "$", |mut call| one(text_of(&call.0.pop_var()).and_then(variable))),
    ("load_str", "$", |mut call| one(text_of(&call.0.pop_var()).and_then(load_text))),
    ("load", "$", |mut call| {
        let name = call.0.pop_var();
        one(text_of(&name).and_then(|name| load(&call, name)))
    }),
    ("line", "", |call| one(Ok(call.1.node().map_or(0, |node| node.line()).into()))),
    ("tag", "", |call| one(Ok(tag(&call.1).into()))),
];

/// An error of reading, on one line, as a program can catch it.
fn fault(error: &Error) -> Fault {
    Fault::str(error.to_string().lines().next().unwrap_or_default().replacen(" error:", "", 1))
}

fn log<'a>(call: &Cv<'a, Jq>, text: &str) -> super::Results<'a> {
    call.0.data().host.log(text);
    Box::new(std::iter::empty())
}

fn environment() -> Value {
    Value::object(
        std::env::vars_os().map(|(name, value)| {
            (name.to_string_lossy().into_owned(), Value::from(&*value.to_string_lossy()))
        }),
    )
}

fn variable(name: &str) -> Outcome {
    std::env::var(name).map(Value::from).map_err(|error| match error {
        std::env::VarError::NotPresent => {
            Fault::str(format!("the environment variable {} is not set", quoted(name)))
        }
        std::env::VarError::NotUnicode(_) => {
            Fault::str(format!("the environment variable {} is not UTF-8", quoted(name)))
        }
    })
}

fn cannot_load(name: &str, error: &std::io::Error) -> Fault {
    Fault::str(format!("cannot load {}: {error}", quoted(name)))
}

fn load_text(name: &str) -> Outcome {
    std::fs::read_to_string(name).map(Value::from).map_err(|error| cannot_load(name, &error))
}

/// As in yq, a file of several documents gives an array of them.
fn load(call: &Cv<'_, Jq>, name: &str) -> Outcome {
    let bytes = std::fs::read(name).map_err(|error| cannot_load(name, &error))?;
    let mut documents = call
        .0
        .data()
        .program
        .read(Input::from_bytes(name, &bytes), Syntax::YamlOrJsonLines)
        .map_err(|error| fault(&error))?;
    Ok(if documents.len() > 1 { Value::array(documents) } else { documents.pop().unwrap_or_default() })
}

fn tag(value: &Value) -> String {
    let tagged = value.node().map(|node| node.data()).filter(|data| data.custom_tag().is_some());
    let core = match value.view() {
        View::Null => "!!null",
        View::Bool(_) => "!!bool",
        View::Number(Number::Integer(_)) => "!!int",
        View::Number(Number::Written(digits)) if !digits.contains(['.', 'e', 'E']) => "!!int",
        View::Number(_) => "!!float",
        View::String(_) => "!!str",
        View::Array => "!!seq",
        View::Object => "!!map",
    };
    tagged.and_then(|data| data.tree.props(data.id).tag).unwrap_or(core).to_owned()
}
