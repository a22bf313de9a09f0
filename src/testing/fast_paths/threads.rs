//! Parsing and writing on several threads.

use proptest::prelude::*;

use super::{MODES, dump};
use crate::document::{AliasLimit, OwnedTree, WalkOptions};
use crate::emit::{Mode, Output, Printer, Selection, Style, TreePrinter};
use crate::runtime::parallel::Threads;
use crate::syntax::Syntax;
use crate::testing::generate::{damaged, sample, value};

/// Long enough to be cut into pieces. The `shared` anchor stays, and keys stay apart.
fn repeated(text: &str) -> String {
    let indented = text.replace('\n', "\n  ");
    (0..6).map(|number| format!("part{number}:\n  {indented}\n")).collect()
}

/// Keeps what each call has written.
#[derive(Default)]
struct SeparateWrites(Vec<Vec<u8>>);

impl std::io::Write for SeparateWrites {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.0.push(bytes.to_vec());
        Ok(bytes.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_large_document_is_written_a_batch_at_a_time() {
    // A batch is larger than the output's buffer, so it arrives in one call.
    let (line, batch_nodes) = (format!("- {}\n", "x".repeat(2000)), 100);
    let text = line.repeat(5 * batch_nodes);
    let (document, style) = (OwnedTree::value("", &text).unwrap(), Style::default().completed(false));
    let whole_batches = |limit| {
        let (threads, mut writes) =
            (Threads { batch_nodes, ..Threads::at_most(Some(limit)) }, SeparateWrites::default());
        let trees = TreePrinter {
            view: WalkOptions::default(),
            alias_limit: AliasLimit::default(),
            threads,
            refuses_templates: false,
        };
        let mut printer = Printer::new(Output::to(&mut writes), &style);
        trees.print(&mut printer, Selection::whole(document.tree()), &mut Vec::new()).unwrap();
        printer.out.flush().unwrap();
        assert!(writes.0.concat() == text.as_bytes());
        writes.0.iter().filter(|bytes| bytes.len().abs_diff(batch_nodes * line.len()) <= 1).count()
    };
    assert_eq!((whole_batches(1), whole_batches(3)), (0, 5));
}

proptest! {
    #![proptest_config(crate::testing::seeded(200))]

    #[test]
    fn a_large_root_has_its_keys_checked_on_any_threads(
        entries in prop::collection::vec(r#"([a-z]{2}|[a-z]{2}|[a-z]{2}|'[a-c]'|"[a-c]"|<<|"\\x61"|\[a]): (\{\}|\{a: b\}|\n  a: \{b: c\}\n  d: x{80})\n"#, 4..24),
    ) {
        let (text, style) = (entries.concat(), Style { mode: Mode::Json, ..Style::default() }.completed(false));
        prop_assert_eq!(dump(&text, Syntax::Yaml, &style, false, crate::testing::SMALL_BATCHES), dump(&text, Syntax::Yaml, &style, false, Threads::ONE));
    }

    #[test]
    fn threads_change_nothing_inside_a_flow_root(
        entries in prop::collection::vec(
            r#"(a|"b, c"|'d'|\[1, 2]|\{"k": 1,"l":\[]}|\{k, ? l, m: }|k: v|\[k]: v|\{k} : \[1, 2]|&x !t y|two\n lines|# c, d\n e)( |\n||||),( |\n|\r\n  |)"#,
            20..60,
        ),
        opening in r"\[|\[\[|\{a: \[|k:\n \[",
        fault in r"||||]|}|,|\[|'|\n---\n|\{a, a},",
        place: prop::sample::Index,
    ) {
        let (before, after) = entries.split_at(place.index(entries.len()));
        let closing: String = opening.chars().rev().filter_map(|c| match c { '[' => Some(']'), '{' => Some('}'), _ => None }).collect();
        let text = format!("{opening}{}{fault}{}{closing}\n", before.concat(), after.concat());
        let style = Style::default().completed(false);
        prop_assert_eq!(dump(&text, Syntax::Yaml, &style, false, crate::testing::SMALL_BATCHES), dump(&text, Syntax::Yaml, &style, false, Threads::ONE));
    }

    #[test]
    fn threads_change_nothing(good in sample(), bad in damaged(), value in value(), sorts: bool, writes_comments: bool, mode in prop::sample::select(MODES.to_vec())) {
        let (style, values) = (Style { mode, writes_comments, ..Style::default() }.completed(false), serde_json::Value::from(vec![value; 30]));
        let texts = [
            (repeated(&good.text), Syntax::Yaml),
            (repeated(&good.text) + "last:\n  " + &bad.replace('\n', "\n  ") + "\n---\n" + &repeated(&good.text), Syntax::Yaml),
            (format!("{values:#}"), Syntax::Yaml),
            (format!("{values}\n{values}"), Syntax::YamlOrJsonLines),
            (format!("{values:#}\n{values}"), Syntax::Json),
            (format!("[{values}, {bad}, {values}]"), Syntax::Json),
        ];
        for (text, syntax) in texts {
            prop_assert_eq!(dump(&text, syntax, &style, sorts, crate::testing::SMALL_BATCHES), dump(&text, syntax, &style, sorts, Threads::ONE));
        }
    }
}
