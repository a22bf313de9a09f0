//! From a file's bytes to its encoding, byte-order mark and line break, so that it can be saved as it was.

use super::encoding::Encoding;
use super::lines::{BOM, line_break_of};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct FileStyle {
    pub encoding: Encoding,
    pub has_byte_order_mark: bool,
    /// The first that the file has. `None` for a file of one line.
    pub line_break: Option<&'static str>,
}

impl FileStyle {
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn of(bytes: &[u8]) -> Self {
        let (encoding, mut text) = (Encoding::detect(bytes), String::new());
        encoding.decode(bytes, &mut text);
        Self { encoding, ..Self::of_text(&text) }
    }

    pub fn of_text(text: &str) -> Self {
        Self {
            encoding: Encoding::Utf8,
            has_byte_order_mark: text.starts_with(BOM),
            line_break: line_break_of(text),
        }
    }

    /// A text of this style with no byte-order mark, and with `\n` for its line break.
    pub fn normalize(self, text: &str) -> String {
        text.strip_prefix(BOM).unwrap_or(text).replace(self.line_break.unwrap_or("\n"), "\n")
    }

    /// Undoes [`FileStyle::normalize`].
    pub fn restore(self, text: &str) -> String {
        let mark = if self.has_byte_order_mark { BOM } else { "" };
        format!("{mark}{}", text.replace('\n', self.line_break.unwrap_or("\n")))
    }

    /// The bytes of a file of this style that holds the normalized `text`.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn save(self, text: &str) -> Vec<u8> {
        self.encoding.encode(&self.restore(text))
    }
}
