//! Writes what surrounds a document: directives, `---` and `...`.

use super::{AFTER_EMPTY_LITERAL, CollectionStyle, YamlWriter};
use crate::document::Props;
use crate::emit::printer::Previous;
use crate::emit::{Ink, Mode};
use crate::syntax::{Flags, Token, UNITY_STRIPPED};

impl<const RICH: bool> YamlWriter<'_, '_, RICH> {
    pub fn start_document(&mut self, previous: Previous, wants_marker: bool, prologue: &str) {
        let (header, is_stripped) = (self.header, self.canvas.style.strips_markers);
        if !is_stripped && previous == Previous::Invisible {
            self.marker("---");
            self.canvas.space();
            self.end_line();
        }
        if !is_stripped && header.has_directives() && previous.is_open() {
            self.marker("...");
            self.end_line();
        }
        self.pending.follows_output = previous != Previous::Nothing;
        self.queue_lines(prologue, 0);
        if is_stripped {
            return;
        }
        for directive in header.directives().into_iter().filter(|_| !header.is_inherited) {
            self.go_to(0);
            self.canvas.put(Ink::Directive, &directive);
            self.prefix_end = None;
        }
        if wants_marker || header.has_directives() || previous.is_open() {
            self.start_marker();
        }
    }

    pub(super) fn start_root(&mut self, token: Token<'_>, props: &Props<'_>) {
        let is_collection = token.kind().is_collection();
        if self.mode() == Mode::Pretty
            && !is_collection
            && !self.has_start_marker
            && !self.canvas.style.strips_markers
        {
            self.start_marker();
        }
        let has_comments_above = RICH && self.queue_above_root(token, props);
        let is_compact = self.canvas.style.is_compact;
        if has_comments_above || (is_compact && is_collection) {
            self.go_to(0);
        }
        if token.has(Flags::STRIPPED) && self.can_mark_stripped(token, props) {
            // In Unity's own order.
            self.properties(&Props { anchor: None, ..*props });
            self.properties(&Props { tag: None, ..*props });
            self.start_token();
            self.canvas.put(Ink::Property, UNITY_STRIPPED);
        } else {
            self.properties(props);
        }
        // A block collection's first entry starts a line anyway, after any comment on this one.
        let starts_line = if is_collection {
            self.layout_of(token) != CollectionStyle::Block
        } else {
            !self.has_start_marker
        };
        if starts_line && !is_compact && !(token.is_absent() && props.has_properties()) {
            self.go_to(0);
        }
    }

    /// Anywhere but between `--- &anchor` and a key, the word would be text.
    fn can_mark_stripped(&self, token: Token<'_>, props: &Props<'_>) -> bool {
        let has_anchor = props.anchor.is_some() && !self.canvas.style.strips_anchors;
        self.has_start_marker && has_anchor && self.layout_of(token) == CollectionStyle::Block
    }

    /// Returns what the next document follows.
    pub fn end_document(&mut self, wants_marker: bool) -> Previous {
        let is_invisible = self.prefix_end == Some(0) && !self.has_start_marker;
        if wants_marker && !self.canvas.style.strips_markers {
            if is_invisible {
                self.start_marker();
            }
            self.marker("...");
            self.end_line();
            return Previous::Ended;
        }
        self.end_line();
        if is_invisible {
            Previous::Invisible
        } else if self.needs_last_break && self.canvas.style.omits_last_break {
            Previous::BlockScalar
        } else {
            Previous::Yaml
        }
    }

    /// Writes comment lines that belong to no document.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn loose_comments(&mut self, lines: &str, previous: Previous) {
        self.pending.follows_output = previous != Previous::Nothing;
        self.queue_lines(lines, 0);
        self.end_line();
    }

    fn start_marker(&mut self) {
        self.marker("---");
        self.has_start_marker = true;
    }

    fn marker(&mut self, marker: &str) {
        self.go_to(0);
        self.start_token();
        self.canvas.put(Ink::Marker, marker);
    }

    pub fn end_line(&mut self) {
        if self.prefix_end != Some(AFTER_EMPTY_LITERAL) {
            self.go_to(0);
        }
    }
}
