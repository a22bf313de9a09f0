//! Reading a run of comment lines, which is text as it stands in a file: each line is blank, or has a
//! comment after its indentation.

use crate::input::after_break;
use crate::scan::{self, LINE_BREAK};

/// Each line without its indentation, its trailing blanks and its break.
#[inline]
pub fn comment_lines(run: &str) -> impl Iterator<Item = &str> {
    let mut next = 0;
    std::iter::from_fn(move || {
        let end = (next < run.len()).then(|| scan::find(run.as_bytes(), next, LINE_BREAK))?;
        Some(run[std::mem::replace(&mut next, after_break(run.as_bytes(), end))..end].trim_ascii())
    })
}

/// The one spelling of a run, in which runs can be compared and put together. Each line ends in `\n`,
/// none is indented, and no blank line follows another.
pub fn tidied(run: &str) -> String {
    let (mut tidy, mut follows_blank) = (String::with_capacity(run.len()), false);
    for line in comment_lines(run) {
        if !(std::mem::replace(&mut follows_blank, line.is_empty()) && line.is_empty()) {
            tidy.extend([line, "\n"]);
        }
    }
    tidy
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_has_one_tidy_spelling() {
        assert_eq!(tidied("\n \r\n  # a  b \t\r\n\t#\r\r\n\n # c"), "\n# a  b\n#\n\n# c\n");
        assert_eq!(tidied(""), "");
    }
}
