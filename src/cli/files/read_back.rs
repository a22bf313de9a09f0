//! From a file and its reformatted text to an error if `--in-place` would lose something.

use crate::change::check_reformatted;
use crate::document::{LoadOptions, Loader, OwnedTree, ROOT, extract_comments};
use crate::emit::{Printed, Style, lost_tag};
use crate::syntax::{Dialect, Kind, OPENCV_HEADER, Syntax, is_asdf};
use crate::text::{Error, Input, Result};

/// Fails unless `text` holds the printed documents when it is read as the file's name says.
pub fn check_reads_back(printed: &[Printed], text: &[u8], mut options: LoadOptions) -> Result<()> {
    // Expanded aliases can nest deeper than the input, and flow style can make `null` and no key equal.
    (options.dialect.depth_limit, options.allows_duplicates, options.keeps_comments) =
        (usize::MAX, true, false);
    for document in printed {
        let (tree, root) = (document.source.tree(), document.root);
        if root == ROOT && tree.kind(ROOT) == Kind::Plain && tree.token(ROOT).raw().contains(['\n', '\r']) {
            return Err(Error::new(
                "this is plain text, whose lines YAML would fold into one scalar; the file is left as it is",
            ));
        }
        let lost_tag = (document.is_json && !document.strips_tags).then(|| lost_tag(tree, &[root])).flatten();
        if let Some(lost) = lost_tag {
            return Err(lost.detached());
        }
    }
    let Err(fault) = check_reformatted(printed, text, options) else { return Ok(()) };
    let is_json = printed.iter().all(|document| document.is_json);
    options.dialect.syntax = if is_json { Syntax::JsonLines } else { Syntax::Yaml };
    if check_reformatted(printed, text, options).is_err() {
        return Err(fault
            .detached()
            .reworded(format!("the file is left as it is, since {}", fault.message())));
    }
    let (format, ending) = if is_json { ("JSON Lines", "jsonl") } else { ("YAML", "yaml") };
    Err(Error::new(format!(
        "the file would hold {format}, and be misread under its name; print the result to a .{ending} file"
    )))
}

/// Refuses to reformat a file that has more than the output keeps of it.
pub fn check_nothing_is_lost(old: &[u8], options: LoadOptions, style: &Style) -> Result<()> {
    if options.dialect.syntax.has_json_comments() {
        return check_json_has_no_comments(old, options);
    }
    let may_have_comments =
        old.contains(&b'#') || memchr::memmem::find(old, OPENCV_HEADER.as_bytes()).is_some();
    let may_drop_comments = !options.keeps_comments && may_have_comments;
    if !may_drop_comments && !is_asdf(old) {
        return Ok(());
    }
    let mut loader = Loader::new(Input::from_bytes("", old), LoadOptions { keeps_comments: true, ..options });
    let mut has_comments = false;
    while loader.advance(&mut || Ok(()))? {
        has_comments |= loader.tree().has_comments();
    }
    if loader.has_blocks()? {
        return Err(Error::new("reformatting would drop this ASDF file's binary blocks"));
    }
    if !may_drop_comments || (!has_comments && extract_comments(loader.tail()).is_empty()) {
        return Ok(());
    }
    let remedy = if style.mode.holds_comments() {
        "; -c keeps them"
    } else {
        ", and in this --mode even -c cannot keep them"
    };
    Err(Error::new(format!("--in-place would drop this file's comments{remedy}")))
}

fn check_json_has_no_comments(old: &[u8], options: LoadOptions) -> Result<()> {
    let (mut loader, mut has_comments) = (Loader::new(Input::from_bytes("", old), options), false);
    while loader.advance(&mut || Ok(()))? {
        has_comments |= loader.tree().has_written_comments();
    }
    if has_comments || loader.tail().contains('/') {
        return Err(Error::new("--in-place would drop this file's comments; fy-fmt and the edits keep them"));
    }
    Ok(())
}

/// Whether a file has one JSON value a line, and must go on having that.
pub fn is_json_lines(text: &[u8], dialect: Dialect) -> bool {
    let lines = || text.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii).filter(|line| !line.is_empty());
    let is_value = |line: &[u8]| {
        let options = LoadOptions {
            dialect: Dialect { syntax: Syntax::SingleJson, ..dialect },
            allows_duplicates: true,
            ..LoadOptions::default()
        };
        OwnedTree::parse("", String::from_utf8_lossy(line).into_owned(), options).is_ok()
    };
    match dialect.syntax {
        Syntax::Yaml => false,
        Syntax::JsonLines => true,
        _ => {
            lines().nth(1).is_some()
                && lines().all(|line| matches!(line, [b'{' | b'[', ..]) && is_value(line))
        }
    }
}
