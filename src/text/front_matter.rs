//! From a Markdown file to its head (the first `---` and the YAML after it) and its body, and back. The body
//! starts with the line that closes the front matter.

use std::path::Path;

use super::diagnostic::{Error, Result};
use super::encoding::Encoding;
use super::lines::{BOM, line_break_of};
use super::source_file::SourceFile;

#[cfg_attr(not(feature = "jq"), allow(dead_code))]
pub fn is_markdown(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    ["md", "markdown", "mdx"].iter().any(|known| extension.eq_ignore_ascii_case(known))
}

fn without_mark(text: &[u8]) -> &[u8] {
    text.strip_prefix(BOM.as_bytes()).unwrap_or(text)
}

fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split_inclusive(|byte| matches!(byte, b'\n' | b'\r'))
}

fn opens(text: &[u8]) -> bool {
    lines(without_mark(text)).next().is_some_and(|line| line.trim_ascii_end() == b"---")
}

/// The head and the body of the file `name`. With no front matter, the head is at most a byte-order mark.
pub fn split<'a>(name: &str, text: &'a [u8]) -> Result<(&'a [u8], &'a [u8])> {
    if Encoding::detect(text) != Encoding::Utf8 {
        return Err(Error::new("front matter is read only from UTF-8").located(name, |_| None));
    }
    if !opens(text) {
        return Ok(text.split_at(text.len() - without_mark(text).len()));
    }
    let mut length = 0;
    for line in lines(text) {
        if length > 0 && matches!(line.trim_ascii_end(), b"---" | b"...") {
            return Ok(text.split_at(length));
        }
        length += line.len();
    }
    Err(SourceFile::new(name, "---")
        .locate(Error::at(0, "this front matter is never closed by a `---` line")))
}

/// The file with a new head, which gets the markers that it lacks.
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
pub fn join(name: &str, old_head: &[u8], new_head: &[u8], body: &[u8]) -> Result<Vec<u8>> {
    if without_mark(new_head).is_empty() && !opens(old_head) {
        return Ok([old_head, body].concat());
    }
    let line_break = line_break_of(&String::from_utf8_lossy(body)).unwrap_or("\n");
    let (mark, yaml) = new_head.split_at(new_head.len() - without_mark(new_head).len());
    let marker = |is_needed: bool| if is_needed { format!("---{line_break}") } else { String::new() };
    // Some writers put the content on the marker's own line.
    let yaml = yaml.strip_prefix(b"--- ").filter(|_| !opens(yaml)).unwrap_or(yaml);
    let head = [mark, marker(!opens(yaml)).as_bytes(), yaml].concat();
    let whole = [&head, marker(!opens(old_head)).as_bytes(), body].concat();
    if split(name, &whole)?.0.len() != head.len() {
        return Err(Error::new("front matter can hold only one document").located(name, |_| None));
    }
    Ok(whole)
}
