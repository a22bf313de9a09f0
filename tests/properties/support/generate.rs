//! Documents with known data, in mixed styles, with comments and anchors.

use std::ops::Range;

use proptest::prelude::*;
use serde_json::{Map, Value, json};

/// A node below the root, and the text that an edit of it may touch.
#[derive(Clone, Debug)]
pub struct Site {
    /// A ypath expression, and the JSON pointer of the same node.
    pub path: String,
    pub pointer: String,
    pub entry: Range<usize>,
}

#[derive(Clone, Debug)]
pub struct Sample {
    pub text: String,
    pub data: Value,
    pub sites: Vec<Site>,
    /// Each is `#c`, its number and `;`.
    pub comments: usize,
}

/// Spellings that fit on a line in any collection, with their values.
fn inline_scalars() -> Vec<(&'static str, Value)> {
    vec![
        ("word", json!("word")),
        ("12", json!(12)),
        ("two words and then quite a few more of them", json!("two words and then quite a few more of them")),
        ("'it''s'", json!("it's")),
        ("\"a: b\"", json!("a: b")),
        ("\"tab\\there \\u00e9\\n\"", json!("tab\there é\n")),
        ("true", json!(true)),
        ("~", json!(null)),
        ("-1.5", json!(-1.5)),
        ("http://h/p#f", json!("http://h/p#f")),
        ("日本 語", json!("日本 語")),
        ("!!str 7", json!("7")),
        ("\"\"", json!("")),
        ("*shared", json!([1])),
    ]
}

struct Writer {
    choices: std::vec::IntoIter<u8>,
    sample: Sample,
    step: usize,
    line_break: &'static str,
}

impl Writer {
    /// A number below `count`. When the choices run out, all are zero, which ends every collection.
    fn pick(&mut self, count: usize) -> usize {
        usize::from(self.choices.next().unwrap_or(0)) % count
    }

    fn put(&mut self, text: &str) {
        self.sample.text += &text.replace('\n', self.line_break);
    }

    fn comment(&mut self, before: &str) {
        self.sample.comments += 1;
        self.put(&format!("{before}#c{};", self.sample.comments));
    }

    fn end_line(&mut self) {
        if self.pick(5) == 4 {
            self.comment("  ");
        }
        self.put("\n");
    }

    fn start_line(&mut self, indent: usize) {
        match self.pick(10) {
            8 => self.put("\n"),
            9 => {
                self.comment(&" ".repeat(indent));
                self.put("\n");
            }
            _ => {}
        }
        self.put(&" ".repeat(indent));
    }

    fn anchor(&mut self, before: &str, after: &str) {
        if self.pick(10) == 9 {
            self.put(&format!("{before}&a{}{after}", self.sample.text.len()));
        }
    }

    /// Writes the entries of a collection. `between` goes before each, and `value` after its key.
    fn entries(
        &mut self,
        at: &Site,
        is_mapping: bool,
        between: impl Fn(&mut Self, usize),
        value: impl Fn(&mut Self, &Site) -> Value,
    ) -> Value {
        let (mut items, mut pairs) = (Vec::new(), Map::new());
        for number in 0..=self.pick(4) {
            between(self, number);
            let start = self.sample.text.len();
            let name = if is_mapping {
                format!("{}{number}", ["k", "zed", "a b "][self.pick(3)])
            } else {
                number.to_string()
            };
            let step = if is_mapping { format!("\"{name}\"") } else { name.clone() };
            if is_mapping {
                let key = if self.pick(5) == 4 { &step } else { &name };
                self.put(&format!("{key}:"));
            }
            let mut site = Site {
                path: format!("{}/{step}", at.path),
                pointer: format!("{}/{name}", at.pointer),
                entry: start..start,
            };
            let data = value(self, &site);
            site.entry.end = self.sample.text.len();
            self.sample.sites.push(site);
            if is_mapping { _ = pairs.insert(name, data) } else { items.push(data) }
        }
        if is_mapping { pairs.into() } else { items.into() }
    }

    fn flow(&mut self, at: &Site, indent: usize) -> Value {
        let choice = if indent > 24 { 0 } else { self.pick(8) };
        if choice < 5 {
            let mut scalars = inline_scalars();
            let (spelling, data) = scalars.swap_remove(self.pick(scalars.len()));
            if !spelling.starts_with('*') {
                self.anchor("", " ");
            }
            self.put(spelling);
            return data;
        }
        self.anchor("", " ");
        let (is_mapping, has_lines) = (self.pick(2) == 1, self.pick(3) == 2);
        self.put(if is_mapping { "{" } else { "[" });
        if choice == 5 {
            self.put(if is_mapping { "}" } else { "]" });
            return if is_mapping { json!({}) } else { json!([]) };
        }
        let between = |writer: &mut Self, number: usize| {
            writer.put(if number == 0 {
                ""
            } else if has_lines {
                ","
            } else {
                ", "
            });
            if has_lines {
                writer.end_line();
                writer.start_line(indent + 2);
            }
        };
        let data = self.entries(at, is_mapping, between, |writer, site| {
            writer.put(if is_mapping { " " } else { "" });
            writer.flow(site, indent + 4)
        });
        if has_lines {
            let comma = ["", ","][self.pick(2)];
            self.put(comma);
            self.end_line();
            self.start_line(indent);
        }
        self.put(if is_mapping { "}" } else { "]" });
        data
    }

    /// Writes what follows a `:` or a `-` in column `indent`, through its last line break.
    fn block_value(&mut self, at: &Site, indent: usize, is_item: bool) -> Value {
        let margin = " ".repeat(indent + self.step);
        let (text, data) = match if indent > 16 { 0 } else { self.pick(14) } {
            0..=4 => {
                self.put(" ");
                let data = self.flow(at, indent + 1);
                self.end_line();
                return data;
            }
            5 => (format!(" |\n{margin}one\n\n{margin} # two\n"), json!("one\n\n # two\n")),
            6 => (format!(" >-\n{margin}one\n{margin}two\n"), json!("one two")),
            7 => (format!(" one, [\n{margin}two\n\n{margin}three\n"), json!("one, [ two\nthree")),
            8 => {
                self.end_line();
                return json!(null);
            }
            choice => return self.block_collection(at, indent, is_item, choice > 10),
        };
        self.put(&text);
        data
    }

    fn block_collection(&mut self, at: &Site, outer: usize, is_item: bool, is_mapping: bool) -> Value {
        let is_compact = is_item && self.pick(4) < 3;
        let indent = match () {
            () if is_compact => outer + 2,
            () if !is_item && !is_mapping && self.pick(2) == 0 => outer,
            () => outer + self.step,
        };
        if !is_compact {
            self.anchor(" ", "");
            self.end_line();
        }
        let between = |writer: &mut Self, number: usize| {
            if number == 0 && is_compact { writer.put(" ") } else { writer.start_line(indent) }
        };
        self.entries(at, is_mapping, between, |writer, site| {
            writer.put(if is_mapping { "" } else { "-" });
            writer.block_value(site, indent, !is_mapping)
        })
    }
}

pub fn sample() -> impl Strategy<Value = Sample> {
    prop::collection::vec(any::<u8>(), 0..400).prop_map(|choices| {
        let sample = Sample { text: String::new(), data: Value::Null, sites: Vec::new(), comments: 0 };
        let mut writer = Writer { choices: choices.into_iter(), sample, step: 2, line_break: "\n" };
        (writer.step, writer.line_break) = ([2, 4, 3][writer.pick(3)], ["\n", "\n", "\r\n"][writer.pick(3)]);
        writer.start_line(0);
        writer.put("shared: &shared [1]\n");
        let root = Site { path: String::new(), pointer: String::new(), entry: 0..0 };
        let mut data = writer.entries(
            &root,
            true,
            |writer, _| writer.start_line(0),
            |writer, site| writer.block_value(site, 0, false),
        );
        data["shared"] = json!([1]);
        Sample { data, ..writer.sample }
    })
}

/// A sample with a few pieces of syntax dropped into it, which mostly makes it invalid.
pub fn damaged() -> impl Strategy<Value = String> {
    let pieces = [
        ": ", "- ", "? ", "\n", "\t", " ", "#", "[", "]", "{", "}", ",", "\"", "'", "\\", "|", "&x ",
        "\n---\n", "\n...\n", "\r", "\u{feff}",
    ];
    let damage =
        prop::collection::vec((any::<prop::sample::Index>(), prop::sample::select(pieces.to_vec())), 0..3);
    (sample(), damage).prop_map(|(sample, damage)| {
        damage.into_iter().fold(sample.text, |mut text, (place, piece)| {
            let starts: Vec<usize> = text.char_indices().map(|(at, _)| at).collect();
            text.insert_str(*place.get(&starts), piece);
            text
        })
    })
}

/// Any JSON value, with strings that look like syntax.
pub fn value() -> impl Strategy<Value = Value> {
    let string = || {
        prop_oneof![
            "[a-c :#,'\"\\\\\\n\\t\\[\\]{}&*!|>%@`?.-]{0,12}",
            "(no|null|~|1e3|0x1f|1:30|2001-01-02|<<|---|\\.\\.\\.|.inf| |a ){1,2}",
            "([a-zé😀]{1,9}[ \\n]{1,2}){1,20}",
            prop::collection::vec(any::<char>(), 0..6).prop_map(String::from_iter),
        ]
    };
    let leaf = prop_oneof![
        Just(Value::Null),
        any::<bool>().prop_map(Value::from),
        any::<i64>().prop_map(Value::from),
        any::<f64>().prop_map(Value::from),
        string().prop_map(Value::from),
        string().prop_map(Value::from)
    ];
    leaf.prop_recursive(4, 40, 5, move |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..5).prop_map(Value::from),
            prop::collection::vec((string(), inner), 0..5)
                .prop_map(|pairs| Value::Object(pairs.into_iter().collect())),
        ]
    })
}
