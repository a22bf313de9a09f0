//! Documents that spell their data indirectly: with anchors, merge keys, tags and directives.

use fy_tool::{Document, EmitOptions, Lists, Mode};
use proptest::prelude::*;

/// Few, so that documents and paths often meet.
pub const KEYS: [&str; 4] = ["a", "b", "on", "name"];

struct Writer {
    choices: std::vec::IntoIter<u8>,
    /// The anchors so far. Those of mappings start with `m`.
    anchors: Vec<String>,
    has_tag_directive: bool,
}

impl Writer {
    fn pick(&mut self, count: usize) -> usize {
        usize::from(self.choices.next().unwrap_or(0)) % count
    }

    fn alias(&mut self, prefix: &str) -> Option<String> {
        let names: Vec<String> =
            self.anchors.iter().filter(|name| name.starts_with(prefix)).cloned().collect();
        names.get(self.pick(names.len().max(1))).map(|name| format!("*{name}"))
    }

    fn tag(&mut self) -> &'static str {
        match self.pick(12) {
            9 => "!If ",
            10 => "!Or ",
            11 if self.has_tag_directive => "!e!t ",
            _ => "",
        }
    }

    fn value(&mut self, depth: usize) -> String {
        const SCALARS: [&str; 9] = ["1", "x", "010", "yes", "~", "'1'", "!!int 011", "!Ref x", "1e3"];
        match if depth == 0 { 0 } else { self.pick(8) } {
            0 | 1 => SCALARS[self.pick(SCALARS.len())].to_owned(),
            2 | 3 => self.alias("").unwrap_or_else(|| "2".to_owned()),
            4 | 5 => self.sequence(depth),
            _ => format!("{}{{{}}}", self.tag(), self.entries(depth).join(", ")),
        }
    }

    fn sequence(&mut self, depth: usize) -> String {
        let items: Vec<String> = (0..self.pick(4)).map(|_| self.value(depth - 1)).collect();
        format!("{}[{}]", self.tag(), items.join(", "))
    }

    fn entries(&mut self, depth: usize) -> Vec<String> {
        let mut entries = Vec::new();
        for key in KEYS {
            if self.pick(2) == 1 {
                // A name is a scalar, so that no join changes it.
                entries.push(format!("{key}: {}", self.value(if key == "name" { 0 } else { depth - 1 })));
            }
        }
        let merged = match self.pick(4) {
            2 => self.alias("m"),
            3 => self.alias("m").zip(self.alias("m")).map(|(first, second)| format!("[{first}, {second}]")),
            _ => None,
        };
        if let Some(merged) = merged {
            entries.insert(self.pick(entries.len() + 1), format!("<<: {merged}"));
        }
        entries
    }
}

/// A mapping whose anchors are all under the key `defs` and its `number`, or sometimes an empty document.
pub fn sharing(number: usize) -> impl Strategy<Value = String> {
    prop::collection::vec(any::<u8>(), 40..200).prop_map(move |choices| {
        let mut writer =
            Writer { choices: choices.into_iter(), anchors: Vec::new(), has_tag_directive: false };
        let header = match writer.pick(12) {
            7 | 8 => "%YAML 1.1\n---\n".to_owned(),
            9 | 10 => format!("%TAG !e! tag:example.org,200{}:\n---\n", writer.pick(2)),
            11 => return "---\n# nothing\n".to_owned(),
            _ => String::new(),
        };
        writer.has_tag_directive = header.starts_with("%TAG");
        let mut definitions = Vec::new();
        for name in ["m1", "s1", "m2", "v1"] {
            let value = match &name[..1] {
                "m" => format!("{{{}}}", writer.entries(2).join(", ")),
                "s" => writer.sequence(2),
                _ => writer.value(0),
            };
            definitions.push(format!("&{name} {value}"));
            writer.anchors.push(name.to_owned());
        }
        let text =
            format!("{header}defs{number}: [{}]\n{}\n", definitions.join(", "), writer.entries(4).join("\n"));
        let block = EmitOptions::new().mode(Mode::Block);
        if writer.pick(2) == 0 { text } else { Document::parse(&text).unwrap().emit(&block).unwrap() }
    })
}

/// The steps of a path that a document of [`sharing`] may have.
pub fn steps() -> impl Strategy<Value = Vec<&'static str>> {
    (
        prop::sample::select(&KEYS[..3]),
        prop::collection::vec(prop::sample::select(&["a", "b", "on", "name", "0"][..]), 0..3),
    )
        .prop_map(|(first, rest)| [vec![first], rest].concat())
}

pub fn lists() -> impl Strategy<Value = Lists> {
    prop::sample::select(vec![Lists::Append, Lists::Replace, Lists::Unique, Lists::ByKey("name".into())])
}

/// Whether [`sharing`] gave its empty document.
pub fn is_empty(text: &str) -> bool {
    text.contains("# nothing")
}
