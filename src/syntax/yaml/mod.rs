//! From YAML 1.2.2 text to events, by a state machine with an explicit stack.
//!
//! It moves in steps of about one node. A [`YamlStep`] works on a copy of the [`ParserState`] and queues
//! its events. If it looked past an incomplete window, both are thrown away and it runs again
//! on a longer one. That is why no other code here needs to think about pipes.

mod block;
mod block_scalar;
mod cursor;
mod document;
mod fast_path;
mod flow;
mod flow_key;
mod flow_scalar;
mod guess;
mod properties;
mod state;

pub use guess::YamlGuess;
pub use state::YamlParser;
use state::{ChildRole, ParserFrame, ParserState, Phase, PreviousDocumentEnd, YamlStep};

use super::{Dialect, Flags, Header, Kind, ParseProgress, RawEvent, Sink, Window, too_deep};
use crate::text::Result;

impl YamlParser {
    pub fn new(dialect: Dialect) -> Self {
        let (stack, queued, header, carried, colon_anchors) = Default::default();
        Self {
            dialect,
            state: ParserState::START,
            stack,
            queued,
            header,
            carried,
            colon_anchors,
            takes_fast_paths: true,
        }
    }

    pub fn header(&self) -> &Header {
        &self.header
    }

    /// Where the text that later events can point at begins.
    pub fn position(&self) -> usize {
        self.state.pos.min(self.state.token_end)
    }

    pub fn has_passed(&self, offset: usize) -> bool {
        self.state.pos > offset
    }

    pub fn ended_with_marker(&self) -> bool {
        self.state.last_ending == PreviousDocumentEnd::Marker
    }

    pub fn ended_with_line(&self) -> bool {
        self.state.last_ending == PreviousDocumentEnd::Line
    }

    /// Records that a JSON value came before, so that other content needs a `---`.
    pub fn follow_json_line(&mut self) {
        self.state.last_ending = PreviousDocumentEnd::Line;
    }

    /// Starts at offset 0, after a document that ended as the last one did.
    pub fn restart(&mut self) {
        let state = ParserState { last_ending: self.state.last_ending, ..ParserState::START };
        *self = Self { state, ..Self::new(self.dialect) };
    }

    /// Moves the offsets in the window on. The addition wraps, so it can move them back too.
    pub fn shift(&mut self, by: usize) {
        let state = &mut self.state;
        state.keyless_until = state.keyless_until.max(state.pos).wrapping_add(by);
        state.pos = state.pos.wrapping_add(by);
        state.line = state.line.shifted(by);
        state.token_end = state.token_end.wrapping_add(by);
    }

    pub fn open_brackets(&self, most: usize) -> Vec<usize> {
        let depth = self.state.depth;
        let frames = self.stack[depth.saturating_sub(most)..depth].iter().chain([&self.state.top]);
        frames.filter(|frame| frame.role.is_flow()).map(|frame| frame.bracket).collect()
    }

    pub fn run(&mut self, window: Window<'_>, sink: &mut impl Sink) -> Result<ParseProgress> {
        loop {
            if self.takes_fast_paths {
                fast_path::run(self, window, sink)?;
            }
            let mut step = self.step(window);
            let outcome = step.take();
            if step.saw_end && !window.is_complete {
                return Ok(ParseProgress::NeedsInput);
            }
            self.state = step.state;
            let progress = outcome?;
            for &event in &self.queued {
                sink.event(window.text, event)?;
            }
            if let Some(progress) = progress {
                self.carried = self.header.carried_on();
                return Ok(progress);
            }
        }
    }

    fn step<'a>(&'a mut self, window: Window<'a>) -> YamlStep<'a> {
        self.queued.clear();
        YamlStep {
            text: window.text,
            origin: window.origin,
            saw_end: false,
            dialect: &self.dialect,
            state: self.state,
            stack: &mut self.stack,
            queued: &mut self.queued,
            header: &mut self.header,
            carried: self.carried.as_ref(),
            colon_anchors: &mut self.colon_anchors,
        }
    }
}

impl YamlStep<'_> {
    fn take(&mut self) -> Result<Option<ParseProgress>> {
        match (self.state.phase, self.state.top.role) {
            (Phase::BetweenDocuments, _) => return self.start_document(),
            (_, role) if role.is_flow() => self.flow_step()?,
            (Phase::Node | Phase::CompactNode, _) => self.block_node()?,
            (_, ChildRole::Root) => return self.end_document().map(Some),
            (_, ChildRole::Key) => self.colon_after_flow_key()?,
            _ => self.next_block_entry()?,
        }
        Ok(None)
    }

    fn emit(&mut self, event: RawEvent) {
        self.queued.push(event);
    }

    /// Emits a scalar, an alias or a collection's start, with what its place adds to it.
    fn emit_node(&mut self, mut event: RawEvent) {
        let ParserState { phase, top, .. } = self.state;
        if top.role.is_flow() {
            event.flags |= Flags::FLOW;
        }
        if top.role == ChildRole::ExplicitKey || phase == Phase::ExplicitFlowKey {
            event.flags |= Flags::EXPLICIT;
        }
        self.emit(event);
        self.state.token_end = event.end;
        let is_delimited = matches!(event.kind, Kind::SingleQuoted | Kind::DoubleQuoted);
        self.state.phase = if is_delimited { Phase::AfterDelimitedNode } else { Phase::AfterNode };
    }

    fn emit_absent(&mut self) {
        let at = self.state.token_end;
        self.emit_node(RawEvent::new(Kind::Plain, Flags::empty(), at, at));
    }

    fn open(&mut self, event: RawEvent, frame: ParserFrame) -> Result<()> {
        if self.state.depth >= self.dialect.depth_limit {
            return Err(too_deep(self.origin + event.start, self.dialect.depth_limit));
        }
        self.emit_node(event);
        self.state.push(self.stack, frame);
        Ok(())
    }

    /// Closes a collection that has no bracket of its own.
    fn close_implicitly(&mut self) {
        let at = self.state.token_end;
        self.emit(RawEvent::new(Kind::End, Flags::empty(), at, at));
        self.state.pop(self.stack);
        self.state.phase = Phase::AfterNode;
    }

    /// Moves over a one-byte indicator, after which `role` is due.
    fn indicator(&mut self, role: ChildRole, phase: Phase) {
        self.state.pos += 1;
        self.state.token_end = self.state.pos;
        self.state.top.role = role;
        self.state.phase = phase;
    }
}

/// Parses all of `text`, with or without the fast paths.
#[cfg(test)]
pub fn parse_yaml(text: &str, takes_fast_paths: bool, sink: &mut impl Sink) -> Result<()> {
    let mut parser = YamlParser { takes_fast_paths, ..YamlParser::new(Dialect::default()) };
    let window = Window { text: text.as_bytes(), origin: 0, is_complete: true };
    while parser.run(window, sink)? != ParseProgress::StreamEnded {}
    Ok(())
}
