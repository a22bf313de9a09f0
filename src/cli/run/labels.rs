//! `--with-filename`: each line of a result starts with the name of its file.

use super::settings::Settings;
use crate::emit::{Output, Printer};
use crate::text::Result;

/// Runs `print`, and labels its lines with `name` if the options ask for that.
pub fn labelled(
    settings: &Settings,
    name: &str,
    printer: &mut Printer<'_, '_>,
    print: impl FnOnce(&mut Printer<'_, '_>) -> Result<()>,
) -> Result<()> {
    if !settings.with_filename {
        return print(printer);
    }
    let memory_left = Some(settings.trees.alias_limit.memory_for(0));
    let mut buffered = Printer { memory_left, ..Printer::new(Output::default(), printer.style) };
    let outcome = print(&mut buffered);
    for line in buffered.out.bytes().split_inclusive(|&byte| byte == b'\n') {
        let end: &[u8] = if line.ends_with(b"\n") { b"" } else { b"\n" };
        [name.as_bytes(), b":", line, end].into_iter().try_for_each(|part| printer.out.write(part))?;
    }
    outcome
}
