//! Parsing from the middle of a document, on a guess, and joining the result to the real parse.
//!
//! The guess is that a line starts an entry of some open block collection, or that a comma separates
//! two entries inside a flow root, as JSON on a pipe is. Whatever follows reads the same under any such
//! collection, up to where that closes. The real parser takes the result only if it arrives there in just that state.

use super::cursor::separates;
use super::state::CurrentLine;
use super::{ChildRole, ParserFrame, ParserState, Phase, YamlParser, fast_path};
use crate::syntax::{Dialect, GUESSED_DEPTH, Header, Sink, Window};
use crate::text::Result;
use crate::text::scan::{self, LINE_BREAK, NOT_SPACE};

/// The bracket of a guessed collection, which only the real parser knows.
pub(super) const UNKNOWN_BRACKET: usize = usize::MAX;

/// Where a guess starts, and what it assumes there.
#[derive(Clone, Copy)]
pub struct YamlGuess {
    /// In flow content, a line that starts at the comma stands for the real one.
    line: CurrentLine,
    role: ChildRole,
}

impl YamlGuess {
    /// A guess for the first line after `from` that could start an entry.
    pub fn after(text: &[u8], mut from: usize) -> Option<Self> {
        loop {
            let start = scan::find(text, from, LINE_BREAK) + 1;
            from = scan::find(text, start, NOT_SPACE);
            let role = match *text.get(from..from + 2)? {
                [b'-', next] if separates(next) => ChildRole::Item,
                [first, _] if first.is_ascii_alphanumeric() || matches!(first, b'"' | b'\'' | b'/') => {
                    ChildRole::Value
                }
                _ => continue,
            };
            return Some(Self { line: CurrentLine { start, indent: from - start, content: from }, role });
        }
    }

    pub fn at_comma(comma: usize, is_in_mapping: bool) -> Self {
        Self {
            line: CurrentLine::at(comma),
            role: if is_in_mapping { ChildRole::FlowValue } else { ChildRole::FlowItem },
        }
    }

    fn indent(self) -> isize {
        if self.role.is_flow() { ParserState::START.top.indent } else { self.line.indent as isize }
    }

    pub fn shift(&mut self, by: usize) {
        self.line = self.line.shifted(by);
    }

    pub fn offset(self) -> usize {
        self.line.content
    }
}

impl YamlParser {
    pub fn is_in_flow_root(&self) -> bool {
        self.state.top.role.is_flow() && self.state.top.indent == ParserState::START.top.indent
    }

    /// Parses from `guess` until the guessed collection closes, the window ends or an error is
    /// next. Only the sink's errors are returned; after one, the result is of no use.
    pub fn from_guess(
        dialect: Dialect,
        header: &Header,
        guess: YamlGuess,
        window: Window<'_>,
        sink: &mut impl Sink,
    ) -> Result<Self> {
        let mut parser = Self::new(Dialect { depth_limit: GUESSED_DEPTH, ..dialect });
        let YamlGuess { line, role } = guess;
        parser.header.clone_from(header);
        parser.state = ParserState {
            pos: line.content,
            line,
            token_end: line.start,
            phase: Phase::AfterNode,
            ..ParserState::START
        };
        parser
            .state
            .push(&mut parser.stack, ParserFrame { role, indent: guess.indent(), bracket: UNKNOWN_BRACKET });
        loop {
            fast_path::run(&mut parser, window, sink)?;
            let mut step = parser.step(window);
            if step.take().is_err() || step.saw_end || step.state.depth == 0 {
                return Ok(parser);
            }
            parser.state = step.state;
            parser.queued.iter().try_for_each(|&event| sink.event(window.text, event))?;
        }
    }

    /// Whether the next thing that this parser does is to start the entry that `guess` assumes.
    /// It first closes what ends there. The window must reach a little past the guess.
    pub fn arrives_at(&mut self, guess: YamlGuess, window: Window<'_>, sink: &mut impl Sink) -> Result<bool> {
        // The guess did not know of such anchors, and may have misread their aliases.
        while self.colon_anchors.is_empty() && self.state.depth > 0 && self.state.token_end <= guess.offset()
        {
            let mut step = self.step(window);
            let ParserState { top, phase, depth, .. } = step.state;
            let mut probe = step.state;
            step.skip_to_token();
            std::mem::swap(&mut probe, &mut step.state);
            let is_after_entry =
                matches!(phase, Phase::AfterNode | Phase::AfterDelimitedNode) && top.role == guess.role;
            if probe.pos == guess.offset() && is_after_entry && top.indent == guess.indent() {
                let keeps_line = !guess.role.is_flow() || probe.line.start == step.state.line.start;
                return Ok(keeps_line && depth + GUESSED_DEPTH <= step.dialect.depth_limit);
            }
            if step.take().is_err() || step.saw_end {
                break;
            }
            self.state = step.state;
            self.queued.iter().try_for_each(|&event| sink.event(window.text, event))?;
        }
        Ok(false)
    }

    /// Goes on from where `ahead` stopped. This parser has arrived at its guess.
    pub fn continue_from(&mut self, guess: YamlGuess, ahead: &Self) {
        let (outer, own) = (self.state.depth, self.state);
        self.colon_anchors.clone_from(&ahead.colon_anchors);
        self.stack.truncate(outer);
        self.stack.extend(&ahead.stack[1..]);
        self.state = ParserState {
            depth: outer + ahead.state.depth - 1,
            json_line: own.json_line,
            last_ending: own.last_ending,
            ..ahead.state
        };
        if guess.role.is_flow() && self.state.line.start == guess.line.start {
            self.state.line = own.line;
        }
        let frames = self.stack[outer..].iter_mut().chain([&mut self.state.top]);
        for frame in frames.filter(|frame| frame.bracket == UNKNOWN_BRACKET) {
            frame.bracket = own.top.bracket;
        }
    }
}
