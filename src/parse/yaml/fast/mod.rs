//! Shortcuts for the forms that most YAML consists of.
//!
//! They accept a subset of the grammar and report no errors. At anything else, or near the end
//! of the window, they stop in a state from which a [`super::Step`] can go on. A property test
//! holds their events equal to those of the steps alone.

mod block;
mod flow;
mod text_lines;

pub use text_lines::text_lines;

use super::{Frame, Phase, Role, State, YamlParser};
use crate::error::Error;
use crate::parse::{Event, Flags, Kind, Sink, Window};
use crate::scan::{self, Class, Job, Scanner};

use super::flow_scalar::{DOUBLE_QUOTED_STOP, SINGLE_QUOTED_STOP};

/// Why a shortcut ended: a sink's error, or none if the steps are to take over.
type Stop = Option<Error>;
const DECLINED: Stop = None;

pub fn run(parser: &mut YamlParser, window: Window<'_>, sink: &mut impl Sink) -> crate::error::Result<()> {
    if parser.state.top.role == Role::Root {
        return Ok(());
    }
    scan::with_widest(Shortcuts { parser, window, sink }).map_or(Ok(()), Err)
}

struct Shortcuts<'a, K> {
    parser: &'a mut YamlParser,
    window: Window<'a>,
    sink: &'a mut K,
}

impl<K: Sink> Job for Shortcuts<'_, K> {
    type Output = Stop;

    #[inline(always)]
    fn run(self, scanner: impl Scanner) -> Stop {
        let Self { parser, window: Window { text, origin, .. }, sink } = self;
        let (state, depth_limit) = (&mut parser.state, parser.dialect.depth_limit);
        let mut fast = Fast { text, origin, depth_limit, state, stack: &mut parser.stack, sink, scanner };
        loop {
            let outcome =
                if fast.state.top.role.is_flow() { fast.flow_content() } else { fast.block_lines() };
            if let Err(stop) = outcome {
                return stop;
            }
        }
    }
}

struct Fast<'a, K, S> {
    text: &'a [u8],
    origin: usize,
    depth_limit: usize,
    state: &'a mut State,
    stack: &'a mut Vec<Frame>,
    sink: &'a mut K,
    scanner: S,
}

/// Whether a byte starts a plain scalar wherever it stands. 0xEF may start a byte-order mark.
const STARTS_PLAIN: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = b'!' as usize;
    while byte < table.len() {
        table[byte] = !matches!(
            byte as u8,
            b'-' | b'?'
                | b':'
                | b','
                | b'['
                | b']'
                | b'{'
                | b'}'
                | b'#'
                | b'&'
                | b'*'
                | b'!'
                | b'|'
                | b'>'
                | b'\''
                | b'"'
                | b'%'
                | b'@'
                | b'`'
                | b'.'
                | 0xef
        );
        byte += 1;
    }
    table
};

impl<K: Sink, S: Scanner> Fast<'_, K, S> {
    #[inline(always)]
    fn byte(&self, at: usize) -> Result<u8, Stop> {
        self.text.get(at).copied().ok_or(DECLINED)
    }

    /// The next byte of `class`, and where it is.
    #[inline(always)]
    fn find(&self, from: usize, class: Class) -> Result<(usize, u8), Stop> {
        self.scanner.find_near(self.text, from, class).ok_or(DECLINED)
    }

    #[inline(always)]
    fn emit(&mut self, kind: Kind, flags: Flags, start: usize, end: usize) -> Result<(), Stop> {
        self.sink.event(self.text, Event::new(kind, flags, start, end)).map_err(Some)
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
        frame: Frame,
    ) -> Result<(), Stop> {
        if self.state.depth >= self.depth_limit {
            return Err(DECLINED);
        }
        self.emit(kind, flags, span.start, span.end)?;
        self.state.push(self.stack, frame);
        Ok(())
    }

    #[inline(always)]
    fn starts_plain(&self, at: usize, first: u8) -> Result<bool, Stop> {
        Ok(STARTS_PLAIN[usize::from(first)]
            || (matches!(first, b'-' | b'.' | b':') && self.byte(at + 1)?.is_ascii_alphanumeric()))
    }

    /// The kind and end of the quoted scalar at `start`, if it is on one line and has no escapes.
    #[inline(always)]
    fn quoted(&self, start: usize, quote: u8) -> Result<(Kind, usize), Stop> {
        let (kind, (close, byte)) = match quote {
            b'"' => (Kind::DoubleQuoted, self.find(start + 1, DOUBLE_QUOTED_STOP)?),
            b'\'' => (Kind::SingleQuoted, self.find(start + 1, SINGLE_QUOTED_STOP)?),
            _ => return Err(DECLINED),
        };
        if byte == quote && self.byte(close + 1)? != b'\'' { Ok((kind, close + 1)) } else { Err(DECLINED) }
    }

    /// The start of the next line, if a line ends at `at`.
    #[inline(always)]
    fn after_break(&self, at: usize) -> Result<usize, Stop> {
        match self.byte(at)? {
            b'\n' => Ok(at + 1),
            b'\r' if self.byte(at + 1)? == b'\n' => Ok(at + 2),
            _ => Err(DECLINED),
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
