//! From documents to one stream of output: picks the writer for each, and puts markers between them.

use super::json::JsonWriter;
use super::paint::Canvas;
use super::yaml::YamlWriter;
use super::{Ink, Mode, Output, Style};
use crate::document::{NodeId, OwnedTree, Tree, Visitable, WalkOptions};
use crate::syntax::Header;
use crate::syntax::scalar::ScalarSchema;
use crate::text::Result;

/// What the output so far ends with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Previous {
    #[default]
    Nothing,
    /// An empty document that took no bytes. It needs a marker if another follows.
    Invisible,
    Yaml,
    /// YAML whose last line break belongs to a block scalar. Only [`Style::omits_last_break`] tells it apart.
    BlockScalar,
    /// JSON values alone, which a new line separates.
    Json,
    /// A `...`.
    Ended,
}

impl Previous {
    /// Whether a next YAML document needs `---`.
    pub fn is_open(self) -> bool {
        !matches!(self, Self::Nothing | Self::Ended)
    }
}

/// What goes before a document's content.
#[derive(Clone, Copy)]
pub struct DocumentOpening<'a> {
    pub header: &'a Header,
    pub has_marker: bool,
    pub comments: &'a str,
}

impl<'a> DocumentOpening<'a> {
    pub fn of(header: &'a Header) -> Self {
        Self { header, has_marker: header.has_start_marker, comments: "" }
    }
}

/// A document that was printed, and what the output leaves out of it on purpose.
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
pub struct Printed {
    pub source: OwnedTree,
    pub root: NodeId,
    pub view: WalkOptions,
    pub strips_anchors: bool,
    pub strips_tags: bool,
    pub keeps_comments: bool,
    pub is_json: bool,
}

pub struct Printer<'a, 'w> {
    pub out: Output<'w>,
    pub style: &'a Style,
    pub previous: Previous,
    /// Text that was copied as it stood has no final line break.
    pub is_mid_line: bool,
    /// If the output is held in memory, the bytes that aliases may still expand to.
    pub memory_left: Option<u64>,
    /// If the output is to be read back, the documents that it is to hold.
    pub printed: Option<Vec<Printed>>,
    /// The directives that a reader of the output would apply to a next document that has none.
    pub carried: Option<Header>,
}

impl<'a, 'w> Printer<'a, 'w> {
    pub fn new(out: Output<'w>, style: &'a Style) -> Self {
        Self {
            out,
            style,
            previous: Previous::Nothing,
            is_mid_line: false,
            memory_left: None,
            printed: None,
            carried: None,
        }
    }

    /// Whether `previous` says all that a next document depends on.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn is_between_documents(&self) -> bool {
        !self.is_mid_line && self.carried.is_none()
    }

    /// Records that a document is written next. Returns the header to write, if under its own it would be
    /// misread: the output lacks directives that it inherits, or carries on others.
    #[inline]
    pub fn correct_directives(&mut self, header: &Header) -> Option<Header> {
        let is_right =
            self.carried.as_ref().map_or(!header.is_inherited, |carried| carried.reads_like(header));
        let corrected = (!is_right && !header.has_directives()).then(|| {
            let mut own = header.clone();
            own.version.get_or_insert_with(|| {
                if header.schema == ScalarSchema::Yaml11 { "1.1" } else { "1.2" }.to_owned()
            });
            own.is_inherited = false;
            own
        });
        if corrected.is_some() || header.has_directives() {
            self.carried = corrected.as_ref().unwrap_or(header).carried_on();
        }
        corrected
    }

    pub fn writes_json(&self, header: &Header) -> bool {
        self.style.mode.is_json()
            || (header.is_json && matches!(self.style.mode, Mode::Original | Mode::Preserve))
    }

    /// Records that the output holds a node as a document, if it is to be read back.
    pub fn record_printed(&mut self, tree: Tree<'_>, root: NodeId, view: WalkOptions) {
        let (style, is_json) = (self.style, self.writes_json(tree.header()));
        if let Some(printed) = &mut self.printed {
            let (strips_anchors, strips_tags) = (style.strips_anchors, style.strips_tags);
            let keeps_comments = style.writes_comments && style.mode.holds_comments() && !is_json;
            let view = WalkOptions { resolves: view.resolves || is_json, ..view };
            printed.push(Printed {
                source: OwnedTree::copy_of(tree),
                root,
                view,
                strips_anchors,
                strips_tags,
                keeps_comments,
                is_json,
            });
        }
    }

    pub fn document(&mut self, opening: DocumentOpening<'_>, content: impl Visitable) -> Result<()> {
        let outcome = match (self.writes_json(opening.header), self.style.is_rich()) {
            (true, false) => self.json::<false>(opening, content),
            (true, true) => self.json::<true>(opening, content),
            (false, false) => self.yaml::<false>(opening, content),
            (false, true) => self.yaml::<true>(opening, content),
        };
        // A stream can fail halfway through a line, and the next file must not go on there.
        if outcome.is_err() && self.out.column_bound() > 0 {
            self.out.new_line(0);
            self.previous = if self.previous == Previous::Json { Previous::Json } else { Previous::Yaml };
        }
        outcome.and_then(|()| self.out.flush_if_full())
    }

    /// Writes comments that follow the last document of a file.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn loose_comments(&mut self, lines: &str) {
        if !self.style.mode.is_json() {
            let (header, previous) = (Header::default(), self.previous);
            YamlWriter::<true>::new(self.canvas(), &header).loose_comments(lines, previous);
        }
    }

    /// Writes the markers and directives of a document, and then `lines` as its content.
    pub(super) fn fragment(&mut self, opening: DocumentOpening<'_>, lines: &str) -> Result<()> {
        if opening.header.is_json && matches!(self.previous, Previous::Nothing | Previous::Json) {
            self.previous = Previous::Json;
        } else {
            let (corrected, previous) = (self.correct_directives(opening.header), self.previous);
            let mut writer =
                YamlWriter::<false>::new(self.canvas(), corrected.as_ref().unwrap_or(opening.header));
            writer.start_document(previous, opening.has_marker, "");
            writer.end_line();
            self.previous = Previous::Yaml;
        }
        self.out.write(lines.as_bytes())
    }

    fn canvas<const RICH: bool>(&mut self) -> Canvas<'_, 'w, RICH> {
        Canvas { out: &mut self.out, style: self.style }
    }

    fn yaml<const RICH: bool>(
        &mut self,
        opening: DocumentOpening<'_>,
        content: impl Visitable,
    ) -> Result<()> {
        let (corrected, previous) = (self.correct_directives(opening.header), self.previous);
        let mut writer = YamlWriter::<RICH>::new(self.canvas(), corrected.as_ref().unwrap_or(opening.header));
        writer.start_document(previous, opening.has_marker, opening.comments);
        let has_end_marker = content.visit(&mut writer)?;
        self.previous = writer.end_document(has_end_marker);
        Ok(())
    }

    fn json<const RICH: bool>(
        &mut self,
        opening: DocumentOpening<'_>,
        content: impl Visitable,
    ) -> Result<()> {
        let canvas = Canvas { out: &mut self.out, style: self.style };
        let mut writer = JsonWriter::<RICH>::new(canvas, opening.header);
        if matches!(self.previous, Previous::Nothing | Previous::Json) {
            self.previous = Previous::Json;
        } else if !self.style.strips_markers {
            writer.canvas.put(Ink::Marker, "---");
            writer.canvas.new_line(0);
            self.previous = Previous::Yaml;
        }
        content.visit(&mut writer).map(|_| writer.canvas.new_line(0))
    }
}
