//! The fast paths from text to events, for the forms that most YAML consists of.
//!
//! They accept a subset of the grammar and report no errors. At anything else, near the end of the
//! window, or when the sink has no room, they return `None` in a state from which a [`super::YamlStep`]
//! can go on. A property test holds their events equal to those of the steps alone.

mod block;
mod block_scalar;
mod content_lines;
mod flow;
mod plain_entry;

use super::flow_scalar::{DOUBLE_QUOTED_STOP, SINGLE_QUOTED_STOP};
use super::{ChildRole, ParserFrame, ParserState, Phase, YamlParser};
use crate::syntax::{Flags, Kind, RawEvent, Sink, Window};
use crate::text::Result;
use crate::text::scan::{self, Class, Job, Scanner};

pub fn run(parser: &mut YamlParser, window: Window<'_>, sink: &mut impl Sink) -> Result<()> {
    if parser.state.top.role != ChildRole::Root {
        scan::with_widest(YamlFastLoop { parser, window, sink });
    }
    sink.settle(window.text)
}

struct YamlFastLoop<'a, K> {
    parser: &'a mut YamlParser,
    window: Window<'a>,
    sink: &'a mut K,
}

impl<K: Sink> Job for YamlFastLoop<'_, K> {
    type Output = ();

    #[inline(always)]
    fn run(self, scanner: impl Scanner) {
        let Self { parser, window: Window { text, origin, .. }, sink } = self;
        let depth = parser.stack.len().min(parser.dialect.depth_limit);
        let (state, stack) = (&mut parser.state, &mut parser.stack[..depth]);
        let mut fast_path = YamlFastPath { text, origin, state, stack, sink, scanner };
        while fast_path.read_on().is_some() {}
    }
}

struct YamlFastPath<'a, K, S> {
    text: &'a [u8],
    origin: usize,
    state: &'a mut ParserState,
    /// It ends at the depth limit, and only a step can grow it.
    stack: &'a mut [ParserFrame],
    sink: &'a mut K,
    scanner: S,
}

/// Whether a byte starts a plain scalar wherever it stands. 0xEF may start a byte-order mark.
const STARTS_PLAIN: [bool; 256] = all_but(b"-?:,[]{}#&*!|>'\"%@`.\xef");

/// A table of the bytes above a space that are not `excluded`.
const fn all_but(mut excluded: &[u8]) -> [bool; 256] {
    let mut table = [true; 256];
    let mut blank = 0;
    while blank <= b' ' as usize {
        table[blank] = false;
        blank += 1;
    }
    while let [byte, rest @ ..] = excluded {
        table[*byte as usize] = false;
        excluded = rest;
    }
    table
}

impl<K: Sink, S: Scanner> YamlFastPath<'_, K, S> {
    /// Reads block content and then flow content, as far as the end of its outermost collection.
    #[inline(always)]
    fn read_on(&mut self) -> Option<()> {
        if !self.state.top.role.is_flow() {
            self.block_lines();
        }
        if self.state.top.role.is_flow() { self.flow_content() } else { None }
    }

    #[inline(always)]
    fn byte(&self, at: usize) -> Option<u8> {
        self.text.get(at).copied()
    }

    /// The next byte of `class`, and where it is.
    #[inline(always)]
    fn find(&self, from: usize, class: Class) -> Option<(usize, u8)> {
        self.scanner.find_near(self.text, from, class)
    }

    #[inline(always)]
    fn emit(&mut self, kind: Kind, flags: Flags, start: usize, end: usize) -> Option<()> {
        self.sink.offer(RawEvent::new(kind, flags, start, end))
    }

    /// Moves past a token.
    #[inline(always)]
    fn reach(&mut self, end: usize, phase: Phase) {
        (self.state.pos, self.state.token_end, self.state.phase) = (end, end, phase);
    }

    #[inline(always)]
    fn open(
        &mut self,
        kind: Kind,
        flags: Flags,
        span: std::ops::Range<usize>,
        frame: ParserFrame,
    ) -> Option<()> {
        let outer = self.stack.get_mut(self.state.depth)?;
        self.sink.offer(RawEvent::new(kind, flags, span.start, span.end))?;
        // Loaded as a whole, a frame that was just stored field by field would stall.
        let ParserFrame { role, indent, bracket } = self.state.top;
        (*outer, self.state.top) = (ParserFrame { role, indent, bracket }, frame);
        self.state.depth += 1;
        Some(())
    }

    #[inline(always)]
    fn starts_plain(&self, at: usize, first: u8) -> Option<bool> {
        Some(
            STARTS_PLAIN[usize::from(first)]
                || (matches!(first, b'-' | b'.' | b':') && self.byte(at + 1)?.is_ascii_alphanumeric()),
        )
    }

    /// The kind and end of the quoted scalar at `start`, if it is on one line and has no escapes.
    #[inline(always)]
    fn quoted(&self, start: usize, quote: u8) -> Option<(Kind, usize)> {
        let (kind, (close, byte)) = match quote {
            b'"' => (Kind::DoubleQuoted, self.find(start + 1, DOUBLE_QUOTED_STOP)?),
            b'\'' => (Kind::SingleQuoted, self.find(start + 1, SINGLE_QUOTED_STOP)?),
            _ => return None,
        };
        if byte == quote && self.byte(close + 1)? != b'\'' { Some((kind, close + 1)) } else { None }
    }

    /// The start of the next line, if a line ends at `at`.
    #[inline(always)]
    fn after_break(&self, at: usize) -> Option<usize> {
        match self.byte(at)? {
            b'\n' => Some(at + 1),
            b'\r' if self.byte(at + 1)? == b'\n' => Some(at + 2),
            _ => None,
        }
    }

    #[inline(always)]
    fn before_spaces(&self, mut end: usize) -> usize {
        while self.text[end - 1] == b' ' {
            end -= 1;
        }
        end
    }
}
