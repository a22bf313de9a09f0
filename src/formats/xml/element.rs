//! From the parts of one element, in the order that they are read, to its node.

use super::text::{TextRun, with_line_feeds};
use crate::formats::node::{Entry, FormatNode, Ordered, Value, add_line};

#[derive(Default)]
pub struct Element {
    /// As it is written in the tags.
    pub name: String,
    pub key: String,
    pub at: usize,
    /// It is under `xml:space="preserve"`.
    pub keeps_blanks: bool,
    pub run: TextRun,
    texts: Vec<FormatNode>,
    children: Ordered<Vec<FormatNode>>,
    /// The index in `children` of the element that came last, unless text has followed it.
    last_element: Option<usize>,
    has_elements: bool,
    /// The comments before any content.
    opening_comments: String,
    text_comments: String,
}

impl Element {
    pub fn new(name: &str, at: usize) -> Self {
        Self { name: name.to_owned(), at, ..Self::default() }
    }

    /// Adds an attribute, a directive or a processing instruction.
    pub fn add(&mut self, key: String, node: FormatNode) -> usize {
        let entry = self.children.entry(key);
        let index = entry.index();
        entry.or_default().push(node);
        index
    }

    pub fn add_element(&mut self, mut child: Element, content_name: &str) {
        self.has_elements = true;
        self.end_run();
        self.last_element = Some(self.add(std::mem::take(&mut child.key), child.into_node(content_name)));
    }

    pub fn add_comment(&mut self, text: &str) {
        let previous = self.last_element.and_then(|index| self.children[index].last_mut());
        let comments = match previous {
            _ if self.run.at.is_some() => &mut self.text_comments,
            Some(previous) => &mut previous.below,
            None => &mut self.opening_comments,
        };
        for line in with_line_feeds(text).trim_end_matches([' ', '\t']).split('\n') {
            let space = if line.is_empty() || line.starts_with(' ') { "" } else { " " };
            add_line(comments, &format!("{space}{line}"));
        }
    }

    fn end_run(&mut self) {
        let run = std::mem::take(&mut self.run);
        let (at, keeps_blanks) =
            (run.at.unwrap_or(self.at), self.keeps_blanks && (run.at.is_some() || !self.has_elements));
        if let Some(text) = run.into_string(keeps_blanks) {
            self.texts.push(FormatNode {
                beside: std::mem::take(&mut self.text_comments),
                ..FormatNode::string(at, text)
            });
        }
    }

    /// Where the first text is, if there are elements too.
    pub fn mixed_text_offset(&self) -> Option<usize> {
        self.texts.first().map(|text| text.at).or(self.run.at).filter(|_| self.has_elements)
    }

    pub fn is_empty(&self) -> bool {
        self.children.is_empty() && self.run.at.is_none()
    }

    pub fn into_node(mut self, content_name: &str) -> FormatNode {
        self.end_run();
        if self.children.is_empty() {
            return match self.texts.pop() {
                Some(text) => FormatNode { above: self.opening_comments, ..text },
                None => {
                    FormatNode { beside: self.opening_comments, ..FormatNode::new(self.at, Value::default()) }
                }
            };
        }
        let texts = (!self.texts.is_empty()).then(|| (content_name.to_owned(), self.texts));
        let mut entries: Vec<Entry> = texts.into_iter().chain(self.children).map(entry_of).collect();
        entries[0].node.above.insert_str(0, &self.opening_comments);
        FormatNode::mapping(self.at, entries)
    }
}

/// Several nodes of one name are a sequence.
fn entry_of((key, mut nodes): (String, Vec<FormatNode>)) -> Entry {
    let at = nodes[0].at;
    if nodes.len() == 1 {
        return Entry { key, at, node: nodes.remove(0) };
    }
    let below = nodes.last_mut().map(|last| std::mem::take(&mut last.below)).unwrap_or_default();
    Entry { key, at, node: FormatNode { below, ..FormatNode::sequence(at, nodes) } }
}
