//! Each fast path agrees with the general one, and is taken. Tests that need private items are beside those.

mod comments;
mod counting;
mod parsing;
mod threads;
mod walking;
mod writing;

pub use counting::write_counting;

use crate::document::{AliasLimit, LoadOptions, Loader, WalkOptions};
use crate::emit::{Mode, Output, Printer, Selection, Style, TreePrinter};
use crate::runtime::parallel::Threads;
use crate::syntax::{Dialect, Syntax};
use crate::text::Input;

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
    let (mut loader, mut bytes) =
        (Loader::new(Input::from_text("input", text).with_step(200), options), Vec::new());
    let mut printer = Printer::new(Output::to(&mut bytes), style);
    let mut run = || {
        while loader.advance(&mut || Ok(()))? {
            TreePrinter {
                view: WalkOptions { sorts, ..WalkOptions::default() },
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
