//! Streams in which every level, bracket and comment is indented in its own way.

use proptest::prelude::*;

struct Writer {
    choices: std::vec::IntoIter<u8>,
    text: String,
}

impl Writer {
    /// A number below `count`. When the choices run out, all are zero, which ends every collection.
    fn pick(&mut self, count: usize) -> usize {
        usize::from(self.choices.next().unwrap_or(0)) % count
    }

    fn put_one_of(&mut self, texts: &[&str]) {
        let text = texts[self.pick(texts.len())];
        self.text += text;
    }

    fn column(&self) -> usize {
        self.text.bytes().rev().take_while(|&byte| byte != b'\n').count()
    }

    fn new_line(&mut self, column: usize) {
        self.text += &format!("\n{:column$}", "");
    }

    /// A new line, with comments and blank lines before it at times.
    fn break_line(&mut self, column: usize) {
        while self.pick(5) == 4 {
            let column = self.pick(column + 4);
            self.new_line(column);
            self.put_one_of(&["", "# c", "# d: "]);
        }
        self.new_line(column);
    }

    /// A space, or a new line that starts in the column `least` or further right.
    fn separate(&mut self, least: usize) {
        if self.pick(3) < 2 {
            return self.put_one_of(&[" ", " ", "  ", " \t"]);
        }
        let column = least + self.pick(5);
        self.put_one_of(&["", "", " # e"]);
        self.break_line(column);
        self.put_one_of(&["", "", "", "", "\t"]);
    }

    /// A scalar or a flow collection, whose later lines start in the column `least` or further right.
    fn flow_node(&mut self, least: usize) {
        match self.pick(7) {
            // A template that starts a line would keep the whole stream from being formatted.
            0 if self.text.ends_with(": ") => self.put_one_of(&["x", "{{ t }}"]),
            0..3 => self.put_one_of(&["x", "\"é\"", "&a x", "[]"]),
            3 => {
                let (quote, column) = (["", "'"][self.pick(2)], least + self.pick(5));
                self.text += &format!("{quote}one\n{:column$}two{quote}", "");
            }
            table => {
                let is_mapping = table == 4;
                self.text += if is_mapping { "{" } else { "[" };
                for number in 0..=self.pick(3) {
                    self.text += if number > 0 { "," } else { "" };
                    self.separate(least);
                    if is_mapping || self.pick(4) == 3 {
                        self.put_one_of(&["", "", "? ", "!t "]);
                        self.text += &format!("k{number}:");
                        self.separate(least);
                    }
                    self.flow_node(least);
                }
                self.separate(least);
                self.text += if is_mapping { "}" } else { "]" };
            }
        }
    }

    /// What follows the `indicator` of an entry in `column`.
    fn block_node(&mut self, column: usize, indicator: char) {
        let inner = column + 1 + self.pick(5);
        match self.pick(8) {
            0..3 => {
                if self.pick(6) == 5 {
                    self.text += " !t";
                }
                self.separate(column + 1);
                self.flow_node(column + 1);
            }
            3 => {
                self.put_one_of(&[" |", " >-", " |1"]);
                self.text += &format!("\n{0:inner$}text\n{0:inner$} more", "");
                // A comment that is indented less ends the scalar.
                self.text += &format!("\n{:column$}# f", "");
            }
            4 if indicator == ':' => {
                self.put_one_of(&["", " &a", " # g"]);
                self.break_line(column);
                self.block_collection(true);
            }
            4 | 5 if indicator != ':' => {
                self.put_one_of(&[" ", " ", "   "]);
                let is_sequence = self.pick(3) == 2;
                self.block_collection(is_sequence);
            }
            table => {
                if self.pick(6) == 5 {
                    self.break_line(inner);
                    self.text += "&a";
                }
                self.break_line(inner);
                self.block_collection(table == 7);
            }
        }
    }

    fn block_collection(&mut self, is_sequence: bool) {
        let column = self.column();
        for number in 0..=self.pick(3) {
            if number > 0 {
                self.break_line(column);
            }
            if is_sequence {
                self.text += "-";
                self.block_node(column, '-');
                continue;
            }
            if self.pick(8) == 7 {
                self.text += "?";
                self.block_node(column, '?');
                self.break_line(column);
            } else {
                self.text += &format!("k{number}");
            }
            self.text += ":";
            self.block_node(column, ':');
        }
    }
}

/// Its mappings may have a key twice.
pub fn untidy_stream() -> impl Strategy<Value = String> {
    prop::collection::vec(any::<u8>(), 0..120).prop_map(|choices| {
        let mut writer = Writer { choices: choices.into_iter(), text: String::new() };
        for _ in 0..=writer.pick(3) {
            writer.text += "---";
            let column = writer.pick(4).saturating_sub(2);
            writer.break_line(column);
            match writer.pick(5) {
                4 => writer.flow_node(0),
                table => writer.block_collection(table >= 2),
            }
            writer.break_line(0);
        }
        writer.text
    })
}
