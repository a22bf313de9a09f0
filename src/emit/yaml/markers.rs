//! What surrounds a document: directives, `---` and `...`.

use super::{AFTER_EMPTY_LITERAL, Layout, YamlWriter};
use crate::document::Props;
use crate::emit::printer::Previous;
use crate::emit::{Ink, Mode};
use crate::parse::Token;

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
            self.lead = None;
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
        if has_comments_above {
            self.go_to(0);
        }
        self.labels(props);
        // A block collection's first entry starts a line anyway, after any comment on this one.
        let starts_line =
            if is_collection { self.layout_of(token) != Layout::Block } else { !self.has_start_marker };
        if starts_line && !(token.is_absent() && props.has_label()) {
            self.go_to(0);
        }
    }

    /// Returns what the next document follows.
    pub fn end_document(&mut self, wants_marker: bool) -> Previous {
        let is_invisible = self.lead == Some(0) && !self.has_start_marker;
        if wants_marker && !self.canvas.style.strips_markers {
            if is_invisible {
                self.start_marker();
            }
            self.marker("...");
            self.end_line();
            return Previous::Ended;
        }
        self.end_line();
        if is_invisible { Previous::Invisible } else { Previous::Yaml }
    }

    /// Writes comment lines that belong to no document.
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
        if self.lead != Some(AFTER_EMPTY_LITERAL) {
            self.go_to(0);
        }
    }
}
