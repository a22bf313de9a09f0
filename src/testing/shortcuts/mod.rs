//! Each quicker path against the general one.

mod comments;
mod parsing;
mod threads;
mod walking;
mod writing;

use crate::document::{AliasLimit, LoadOptions, Loader, View};
use crate::emit::{Mode, Output, Printer, Selection, Style, TreePrinter};
use crate::input::Input;
use crate::parallel::Threads;
use crate::parse::{Dialect, Syntax};

const MODES: [Mode; 8] = [
    Mode::Original,
    Mode::Block,
    Mode::Flow,
    Mode::FlowOneline,
    Mode::Dejson,
    Mode::Pretty,
    Mode::Json,
    Mode::JsonOneline,
];

/// The output of a dump, and its error.
fn dump(
    text: &str,
    syntax: Syntax,
    style: &Style,
    sorts: bool,
    threads: Threads,
) -> (String, Option<String>) {
    let options = LoadOptions {
        dialect: Dialect { syntax, ..Dialect::default() },
        threads,
        keeps_comments: style.writes_comments,
        ..LoadOptions::default()
    };
    let (mut loader, mut bytes) = (Loader::new(Input::from_text("input", text), options), Vec::new());
    let mut printer = Printer::new(Output::to(&mut bytes), style);
    let mut run = || {
        while loader.advance(&mut || Ok(()))? {
            TreePrinter {
                view: View { sorts, ..View::default() },
                alias_limit: AliasLimit { nodes: Some(10_000), is_in_memory: false },
                threads,
                refuses_templates: false,
            }
            .print(&mut printer, Selection::whole(loader.tree_to_write()), &mut Vec::new())?;
        }
        Ok(())
    };
    let error = run().err().map(|error: crate::Error| error.to_string());
    printer.out.flush().unwrap();
    (String::from_utf8(bytes).unwrap(), error)
}
