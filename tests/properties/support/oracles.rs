//! What must hold for any input at all. The fuzz harness includes this file too, so it uses only
//! the public API. Each function panics on a fault.

use std::io::Read;

use fy_tool::{Document, EmitOptions, Lists, Mode, Node, NodeKind, NodeStyle, ReadOptions};

pub const YAML_MODES: [Mode; 6] =
    [Mode::Original, Mode::Block, Mode::Flow, Mode::FlowOneline, Mode::Dejson, Mode::Pretty];

fn options() -> ReadOptions {
    ReadOptions::new().depth_limit(40).alias_limit(2000)
}

/// Gives its bytes a few at a time, as a slow pipe would.
pub struct Trickle<'a>(pub &'a [u8], pub usize);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let count = buffer.len().min(self.1);
        self.0.read(&mut buffer[..count])
    }
}

/// The events and the error do not depend on where the input is split.
pub fn splitting_changes_nothing(bytes: &[u8], piece: usize, is_json: bool) {
    let events = |piece: usize| -> Vec<_> {
        let events = options().json(is_json).parser_from_reader(Trickle(bytes, piece));
        events
            .map(|event| {
                event
                    .map_err(|error| (error.location(), error.message().split(';').next().map(str::to_owned)))
            })
            .collect()
    };
    assert_eq!(events(usize::MAX), events(piece));
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Data {
    Scalar(Option<String>, String),
    Sequence(Option<String>, Vec<Data>),
    Mapping(Option<String>, Vec<(Data, Data)>),
    Unbound(String),
}

/// A node's meaning, with keys in sorted order. `None` if aliases make it too large.
fn data(node: Node<'_>, budget: &mut usize) -> Option<Data> {
    *budget = budget.checked_sub(1)?;
    let (node, tag) = (node.target(), node.target().tag().map(String::from));
    Some(match node.kind() {
        NodeKind::Alias => Data::Unbound(node.text()?.into()),
        NodeKind::Sequence => {
            Data::Sequence(tag, node.items().map(|item| data(item, budget)).collect::<Option<_>>()?)
        }
        NodeKind::Mapping => {
            let mut entries: Vec<_> = node
                .entries()
                .map(|(key, value)| data(key, budget).zip(data(value, budget)))
                .collect::<Option<_>>()?;
            entries.sort();
            Data::Mapping(tag, entries)
        }
        NodeKind::Scalar => match node.get::<serde_json::Value>("") {
            Ok(typed) if !typed.is_string() => Data::Scalar(tag, typed.to_string()),
            // A float beyond any type is read as its text, whose exponent `-mdejson` may spell out.
            _ if node.text()?.parse().is_ok_and(f64::is_infinite) => {
                let text = node.text()?.replace('E', "e").replace("e+", "e").replace(".0e", "e");
                Data::Scalar(
                    tag,
                    format!("{} {text}", node.style() == Some(NodeStyle::Plain) && text.contains('e')),
                )
            }
            typed => Data::Scalar(tag, format!("{} {}", typed.is_ok(), node.text()?)),
        },
    })
}

/// Every output mode keeps the data of every document.
pub fn output_keeps_the_data(text: &str, indent: u8, width: usize) {
    for document in options().documents(text).unwrap_or_default() {
        let Some(before) = data(document.root(), &mut 300) else { continue };
        for mode in YAML_MODES {
            for (sorts, comments) in [(false, false), (true, false), (false, true), (true, true)] {
                let style =
                    EmitOptions::new().mode(mode).indent(indent).width(width).sort(sorts).comments(comments);
                let output = document.emit(&style).unwrap();
                // Flow output can make keys equal that were `null` and nothing.
                let reread = options()
                    .depth_limit(400)
                    .allow_duplicate_keys(true)
                    .document(&output)
                    .unwrap_or_else(|error| panic!("{style:?}\n{output}\n{error}"));
                assert_eq!(data(reread.root(), &mut 300).as_ref(), Some(&before), "{style:?}\n{output}");
            }
        }
        if let Ok(json) = document.emit(&EmitOptions::new().mode(Mode::Json)) {
            options()
                .depth_limit(4000)
                .json(true)
                .document(&json)
                .unwrap_or_else(|error| panic!("{json}\n{error}"));
        }
    }
}

/// Strict JSON is what serde_json takes, but for the size of numbers and for JSON Lines.
pub fn json_is_strict(text: &str) {
    let ours = options().json(true).allow_duplicate_keys(true).document(text);
    match serde_json::from_str::<serde_json::Value>(
        text.trim_start_matches(|c: char| c.is_ascii_whitespace() && c != '\x0c' || c == '\u{feff}'),
    ) {
        Ok(_) if text.contains('\u{feff}') => {}
        Ok(theirs) => match ours {
            Ok(ours) => assert_eq!(
                serde_json::from_str::<serde_json::Value>(&ours.emit(&EmitOptions::new()).unwrap()).unwrap(),
                theirs
            ),
            Err(error) => assert!(error.message().contains("nesting"), "{error}"),
        },
        Err(error) => assert!(
            ours.is_err() || text.contains('\u{feff}') || error.to_string().contains("out of range"),
            "{error}"
        ),
    }
}

type Edit<'a> = &'a dyn Fn(&mut Document) -> Result<(), fy_tool::Error>;

/// The node that a path of keys and indexes names, in a document with no alias, merge key or template.
fn plainly_named<'a>(document: &'a Document, path: &str) -> Option<Node<'a>> {
    let is_plain_step = |step: &str| {
        let name = step.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        let name = name.map_or(step.to_owned(), |name| name.replace(' ', ""));
        !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_alphanumeric())
    };
    let is_plain =
        path.strip_prefix('/')?.split('/').all(is_plain_step) && has_plain_data(&document.to_string());
    (is_plain && document.query(path).ok()?.len() == 1).then(|| document.node(path).ok())?
}

fn has_plain_data(text: &str) -> bool {
    ["*", "<<", "{{", "%"].iter().all(|sign| !text.contains(sign))
}

/// A path runs or is refused. An edit is made, or leaves the document alone if it has a reason to.
pub fn paths_and_edits_end_well(text: &str, path: &str, value: &str) {
    let Ok(document) = options().document(text) else { return };
    let named = document.node(path).into_iter();
    for node in named.chain(document.query(path).unwrap_or_default()).take(9) {
        let own_text = node.emit(&EmitOptions::new().mode(Mode::Preserve)).unwrap();
        let reread = options().document(&own_text).unwrap_or_else(|error| panic!("{own_text}\n{error}"));
        if !own_text.contains('*') {
            assert_eq!(data(reread.root(), &mut 300), data(node, &mut 300), "{own_text}");
        }
    }
    let Ok(other) = options().document(value) else { return };
    let typed = other.get::<serde_json::Value>("").unwrap_or_default();
    let target = plainly_named(&document, path);
    let is_sequence = target.is_some_and(|node| node.kind() == NodeKind::Sequence);
    let is_joinable = target.is_some() && has_plain_data(value);
    // Each with whether it must be made.
    let edits: [(Edit<'_>, bool); 6] = [
        (&|document| document.set(path, value), target.is_some()),
        (&|document| document.set(path, &typed), target.is_some()),
        (&|document| document.append(path, &typed), is_sequence),
        (&|document| document.delete(path).map(drop), target.is_some()),
        (&|document| document.join(path, &other), is_joinable),
        (&|document| document.join_with("", &other, &Lists::ByKey("a".into())), is_joinable),
    ];
    for (number, (edit, must_be_made)) in edits.into_iter().enumerate() {
        let mut edited = document.clone();
        match edit(&mut edited) {
            Ok(()) => _ = options().document(&edited.to_string()).unwrap(),
            Err(error) if must_be_made => panic!("edit {number} of {path} with {value:?}\n{text}\n{error}"),
            Err(_) => assert_eq!(edited.to_string(), text),
        }
    }
}
