//! Writing a revised value as YAML text.
//!
//! What was built is written in block style. What comes from a document is copied with its comments
//! and indented anew, or is taken apart where its text needs that document's anchors or directives.

use hashbrown::HashMap;

use super::comments::{end_with_comments, start_with_all_comments, start_with_comments, trailing_comment};
use super::scalars::{literal, spell, spell_key, tag_for};
use crate::diff::{Form, Place, Revised};
use crate::document::{NodeId, Parents, ROOT, Tree};
use crate::edit::new_value::Within;
use crate::emit::{Style, own_text};
use crate::input::Lines;
use crate::parse::{Flags, Header, Kind, LONGEST_KEY};
use crate::stack::deeper;

/// What becomes of the text of values that come from a document.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SourceText {
    Copied,
    /// All is written anew, with no comments and no block scalars.
    Ignored,
}

/// What precedes a value on its line, with the column of that key or `-`.
#[derive(Clone, Copy)]
enum Lead {
    Nothing,
    Key(usize),
    Dash(usize),
}

pub struct Renderer<'s, 'a> {
    style: &'s Style,
    /// What the text will be read under.
    header: &'s Header,
    source_text: SourceText,
    parents: HashMap<usize, Parents<'a>>,
    out: String,
}

impl<'s, 'a> Renderer<'s, 'a> {
    pub fn new(style: &'s Style, header: &'s Header, source_text: SourceText) -> Self {
        Self { style, header, source_text, parents: HashMap::new(), out: String::new() }
    }

    /// `old` is the value that this one replaces.
    pub fn document(&mut self, value: &Revised<'a>, old: Option<Place<'a>>) -> String {
        self.value(value, old, Lead::Nothing, "");
        self.finish()
    }

    /// A block collection of one entry, or of one item if there is no key.
    pub fn single_entry(&mut self, key: Option<&str>, value: &Revised<'a>) -> String {
        self.entry(key, value, None, 0);
        self.finish()
    }

    fn finish(&mut self) -> String {
        std::mem::take(&mut self.out).trim_start_matches('\n').to_owned() + "\n"
    }

    fn new_line(&mut self, column: usize, content: &str) {
        self.out.push('\n');
        if !content.is_empty() {
            self.out.extend(std::iter::repeat_n(' ', column));
            self.out.push_str(content);
        }
    }

    fn word(&mut self, word: &str) {
        if !self.out.is_empty() {
            self.out.push(' ');
        }
        self.out.push_str(word);
    }

    fn value(&mut self, value: &Revised<'a>, old: Option<Place<'a>>, lead: Lead, comment: &str) {
        if let Revised::Node(place) = value
            && self.copy(*place, lead, comment)
        {
            return;
        }
        if let Some(tag) = tag_for(value, old) {
            self.word(&tag);
        }
        let origin = value.place().map(Place::data);
        let was_flow = origin.is_some_and(|origin| {
            let token = origin.tree.token(origin.id);
            token.is_one_line_flow() && !token.has(Flags::EMPTY) && !origin.tree.is_json()
        });
        match value.form() {
            Form::Scalar => self.scalar(value, old, lead, comment),
            _ if was_flow || (value.items().is_empty() && value.entries().is_empty()) => {
                let text = self.flow(value);
                self.word(&text);
                self.out += comment;
            }
            _ => deeper(|| self.block_collection(value, lead, comment)),
        }
    }

    fn scalar(&mut self, value: &Revised<'a>, old: Option<Place<'a>>, lead: Lead, comment: &str) {
        let quotes = old.filter(|old| !old.tree.is_json()).map(|old| old.data().kind());
        let is_quoted = matches!(quotes, Some(Kind::SingleQuoted | Kind::DoubleQuoted));
        if let Revised::Text(text) = value.unspelt()
            && self.source_text == SourceText::Copied
            && !is_quoted
            && let Some((header, lines)) = literal(&text, self.style.indent)
        {
            self.word(&header);
            self.out += comment;
            return lines.for_each(|line| self.new_line(lead.column() + self.style.indent, line));
        }
        self.word(&spell(value, quotes, Within::Block, self.header));
        self.out += comment;
    }

    /// A value on one line, without its own tag.
    fn flow(&self, value: &Revised<'a>) -> String {
        let tagged = |value: &Revised<'a>| match (tag_for(value, None), deeper(|| self.flow(value))) {
            (Some(tag), text) => format!("{tag} {text}"),
            (None, text) => text,
        };
        if let Some(template) = template_text(value) {
            return template.to_owned();
        }
        match value.form() {
            Form::Scalar => spell(value, None, Within::Flow, self.header),
            Form::Sequence => {
                format!("[{}]", value.items().iter().map(tagged).collect::<Vec<_>>().join(", "))
            }

            Form::Mapping => {
                let entries = value.entries();
                let entries = entries
                    .iter()
                    .map(|(key, value)| format!("{}: {}", spell_key(key, Within::Flow), tagged(value)));
                format!("{{{}}}", entries.collect::<Vec<_>>().join(", "))
            }
        }
    }

    fn inner_column(&self, lead: Lead, form: Form) -> usize {
        match lead {
            Lead::Nothing => 0,
            Lead::Dash(column) => column + self.style.item_indent,
            Lead::Key(column) if form == Form::Sequence => column + self.style.sequence_indent,
            Lead::Key(column) => column + self.style.indent,
        }
    }

    /// Writes the lines of a block collection. After a bare `-`, the first one moves up beside it.
    fn under(&mut self, lead: Lead, comment: &str, write_lines: impl FnOnce(&mut Self)) {
        self.out += comment;
        let start = self.out.len();
        let is_after_dash = matches!(lead, Lead::Dash(_)) && comment.is_empty() && self.out.ends_with('-');
        write_lines(self);
        if is_after_dash && !self.out[start..].trim_ascii_start().starts_with('#') {
            self.out.replace_range(start..start + lead.column() + 2, "");
        }
    }

    fn block_collection(&mut self, value: &Revised<'a>, lead: Lead, comment: &str) {
        let column = self.inner_column(lead, value.form());
        let origin = value.place().map(Revised::Node);
        let old_entries = origin
            .filter(|_| !matches!(value, Revised::Node(_)))
            .map(|origin| origin.entries())
            .unwrap_or_default();
        let old_values: HashMap<&str, Option<Place<'a>>> =
            old_entries.iter().map(|(key, old)| (&**key, old.place())).collect();
        self.under(lead, comment, |renderer| {
            value.items().iter().for_each(|item| renderer.entry(None, item, None, column));
            for (key, value) in value.entries().iter() {
                renderer.entry(Some(key), value, old_values.get(&**key).copied().flatten(), column);
            }
        });
    }

    fn entry(&mut self, key: Option<&str>, value: &Revised<'a>, old: Option<Place<'a>>, column: usize) {
        let written =
            [old, value.place()].into_iter().flatten().find_map(|place| self.written_entry(place, key));
        let WrittenEntry { above, key: own_key, comment } = written.unwrap_or_default();
        above.lines().for_each(|line| self.new_line(column, line.trim_ascii()));
        let Some(key) = key else {
            self.new_line(column, "-");
            return self.value(value, old, Lead::Dash(column), comment);
        };
        let key = own_key.map_or_else(|| spell_key(key, Within::Block), str::to_owned);
        if key.len() > LONGEST_KEY {
            self.new_line(column, &format!("? {key}"));
            self.new_line(column, ":");
        } else {
            self.new_line(column, &format!("{key}:"));
        }
        self.value(value, old, Lead::Key(column), comment);
    }

    /// How the entry of a value is written, if it is a block entry with this key, or an item if there is none.
    fn written_entry(&mut self, place: Place<'a>, wanted: Option<&str>) -> Option<WrittenEntry<'a>> {
        let (tree, text) = (place.tree, place.tree.text);
        let parents =
            self.parents.entry(std::ptr::from_ref(tree.shape).addr()).or_insert_with(|| Parents::new(tree));
        if self.source_text == SourceText::Ignored
            || (tree.has(place.id, Flags::FLOW) && tree.has(ROOT, Flags::FLOW))
        {
            return None;
        }
        let parent = parents.of(place.id).filter(|&parent| !tree.has(parent, Flags::FLOW))?;
        let key = parents.key_of(parent, place.id);
        if key.map(|key| tree.data(key).key_text()).as_deref() != wanted {
            return None;
        }
        let before_value = text.before_blanks(tree.outer_start(place.id));
        let start = key
            .map(|key| tree.outer_start(key))
            .or_else(|| text[..before_value].strip_suffix('-').map(str::len));
        let above = start
            .filter(|&start| text.starts_line(start))
            .map(|start| &text[start_with_comments(text, start)..text.line_start(start)]);
        let comment_from = match tree.kind(place.id) {
            kind if kind.is_block_scalar() => None,
            kind if !kind.is_collection() || tree.has(place.id, Flags::FLOW) => Some(tree.span(place.id).end),
            _ => tree
                .label_spans(place.id)
                .into_iter()
                .map(|span| span.end)
                .chain(key.map(|key| tree.next_token(tree.span(key).end) + 1))
                .max(),
        };
        let comment = comment_from
            .filter(|&at| at > 0 && text.is_char_boundary(at))
            .map(|at| &text[trailing_comment(text, at)]);
        let is_simple = |key: &NodeId| {
            tree.kind(*key).is_scalar() && !tree.has(*key, Flags::ENCODED) && !tree.token(*key).is_absent()
        };
        let key = key.filter(is_simple).map(|key| tree.token(key).raw());
        Some(WrittenEntry { above: above.unwrap_or_default(), key, comment: comment.unwrap_or_default() })
    }

    /// Writes a node's own text. Returns whether that can stand here.
    fn copy(&mut self, place: Place<'a>, lead: Lead, comment: &str) -> bool {
        let (tree, id) = (place.tree, place.data().id);
        let is_block = tree.is_block_collection(id);
        if self.source_text == SourceText::Ignored || !self.stands_alone(tree, id) {
            return false;
        }
        let tag = tree.props(id).tag;
        if is_block {
            let column = self.inner_column(lead, Revised::Node(place).form());
            tag.inspect(|tag| self.word(tag));
            self.under(lead, comment, |renderer| {
                block_lines(tree, id).iter().for_each(|line| renderer.new_line(column, line))
            });
            return true;
        }
        let own = match tree.token(id) {
            token if token.is_absent() && matches!(lead, Lead::Key(_)) => String::new(),
            token if tag.is_some() && !token.is_absent() && !token.raw().contains(['\n', '\r']) => {
                token.raw().to_owned()
            }
            _ => match own_text(tree, id, "\n") {
                Some(own) => own,
                None => return false,
            },
        };
        let margin = lead.column()
            + if tree.kind(id).is_collection() && !matches!(lead, Lead::Nothing) {
                self.style.indent
            } else {
                0
            };
        let mut lines = own.lines();
        [tag, lines.next()].into_iter().flatten().for_each(|word| self.word(word));
        lines.for_each(|line| self.new_line(margin, line));
        if !tree.kind(id).is_block_scalar() {
            self.out += comment;
        }
        true
    }

    /// Whether the text of a node means the same without its document. Its own anchor is left out.
    fn stands_alone(&self, tree: Tree<'_>, id: NodeId) -> bool {
        let has_inner_anchor = tree.anchors_in(id).any(|(node, _)| node != id);
        let is_read_alike = tree.header().schema == self.header.schema
            && (tree.header().tag_directives().is_empty() || tree.find_tag(id, |_| true).is_none());
        let is_yaml = !tree.is_json() && !self.header.is_json;
        is_yaml
            && is_read_alike
            && tree.aliases_in(id).is_empty()
            && !has_inner_anchor
            && tree.unterminated_scalar(id).is_none()
    }
}

#[derive(Default)]
struct WrittenEntry<'a> {
    /// The comment lines right above it.
    above: &'a str,
    key: Option<&'a str>,
    /// The one at the end of its line, with the blanks before it.
    comment: &'a str,
}

impl Lead {
    fn column(self) -> usize {
        match self {
            Self::Nothing => 0,
            Self::Key(column) | Self::Dash(column) => column,
        }
    }
}

fn template_text<'a>(value: &Revised<'a>) -> Option<&'a str> {
    let data = value.place()?.data();
    data.is_template().then(|| data.tree.token(data.id).raw())
}

/// The lines of a block collection with the comments inside it, moved to the margin.
fn block_lines(tree: Tree<'_>, id: NodeId) -> Vec<&str> {
    let (text, span) = (tree.text, tree.span(id));
    let column = text.column(span.start);
    let start =
        if text.starts_line(span.start) { start_with_all_comments(text, span.start) } else { span.start };
    // A sequence may stand in its key's column, where a comment is about the next key.
    let end = end_with_comments(
        text,
        span.end,
        column + usize::from(tree.kind(id) == Kind::Sequence && id != ROOT),
    );
    let lines = text[start..end].split("\r\n").flat_map(|line| line.split(['\n', '\r']));
    lines.map(|line| &line[(line.len() - line.trim_start_matches(' ').len()).min(column)..]).collect()
}
