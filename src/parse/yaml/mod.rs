//! The YAML 1.2.2 parser: a state machine with an explicit stack.
//!
//! It moves in steps of about one node. A [`Step`] works on a copy of the [`State`] and queues
//! its events. If it looked past an incomplete window, both are thrown away and it runs again
//! on a longer one. That is why no other code here needs to think about pipes.

mod block;
mod block_scalar;
mod cursor;
mod document;
mod fast;
mod flow;
mod flow_key;
mod flow_scalar;
mod guess;
mod properties;

use cursor::Line;
pub use guess::Guess;

use super::{Dialect, Event, Flags, Header, Kind, Progress, Sink, Window, too_deep};
use crate::error::Result;

/// Which child of which collection is being read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Role {
    Root,
    Item,
    /// A flow collection that a `:` is known to follow. Scalar keys take no step of their own.
    Key,
    ExplicitKey,
    Value,
    FlowItem,
    FlowKey,
    FlowValue,
    /// The key of `[key: value]`.
    PairKey,
    PairValue,
}

impl Role {
    fn is_flow(self) -> bool {
        matches!(self, Self::FlowItem | Self::FlowKey | Self::FlowValue | Self::PairKey | Self::PairValue)
    }
}

#[derive(Clone, Copy, Debug)]
struct Frame {
    role: Role,
    /// The column of the nearest block collection's entries; -1 outside any.
    indent: isize,
    /// For flow content, the stream offset of its bracket.
    bracket: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    BetweenDocuments,
    /// A node is due.
    Node,
    /// A node is due after an indicator that allows it to be a block collection on the same line.
    CompactNode,
    /// After `[`, `{` or `,`.
    FlowEntry,
    /// After `?` in a flow collection.
    ExplicitFlowKey,
    AfterNode,
    /// After a quoted scalar or a flow collection, which `:` may follow without a space.
    AfterDelimitedNode,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Ending {
    /// At a `...`, or there was no document yet.
    Marker,
    /// With the line of a JSON Lines value.
    Line,
    Implicit,
}

#[derive(Clone, Copy)]
struct State {
    pos: usize,
    line: Line,
    /// The end of the last token: where an empty node sits and a block collection ends.
    token_end: usize,
    phase: Phase,
    top: Frame,
    /// How many frames of the stack are live. `top` is not among them.
    depth: usize,
    /// No flow collection that starts before this is a key.
    keyless_until: usize,
    /// The root is a flow collection that could be a JSON Lines value, and whether it looks it.
    json_line: Option<bool>,
    last_ending: Ending,
}

impl State {
    const START: Self = Self {
        pos: 0,
        line: Line::at(0),
        token_end: 0,
        phase: Phase::BetweenDocuments,
        top: Frame { role: Role::Root, indent: -1, bracket: 0 },
        depth: 0,
        keyless_until: 0,
        json_line: None,
        last_ending: Ending::Marker,
    };

    #[inline(always)]
    fn push(&mut self, stack: &mut Vec<Frame>, frame: Frame) {
        if stack.len() == self.depth {
            stack.resize(2 * self.depth + 16, frame);
        }
        stack[self.depth] = std::mem::replace(&mut self.top, frame);
        self.depth += 1;
    }

    /// Leaves the stack itself alone. As no step pushes after it pops, any step can be undone.
    #[inline(always)]
    fn pop(&mut self, stack: &[Frame]) {
        self.depth -= 1;
        self.top = stack[self.depth];
    }
}

pub struct YamlParser {
    dialect: Dialect,
    state: State,
    stack: Vec<Frame>,
    queued: Vec<Event>,
    header: Header,
    /// See [`Header::carried_on`].
    pub carried: Option<Header>,
    takes_shortcuts: bool,
}

impl YamlParser {
    pub fn new(dialect: Dialect) -> Self {
        let (stack, queued, header) = Default::default();
        Self { dialect, state: State::START, stack, queued, header, carried: None, takes_shortcuts: true }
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
        self.state.last_ending == Ending::Marker
    }

    pub fn ended_with_line(&self) -> bool {
        self.state.last_ending == Ending::Line
    }

    /// Starts at offset 0, after a document that ended as the last one did.
    pub fn restart(&mut self) {
        let state = State { last_ending: self.state.last_ending, ..State::START };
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

    pub fn run(&mut self, window: Window<'_>, sink: &mut impl Sink) -> Result<Progress> {
        loop {
            if self.takes_shortcuts {
                fast::run(self, window, sink)?;
            }
            let mut step = self.step(window);
            let outcome = step.take();
            if step.saw_end && !window.is_complete {
                return Ok(Progress::NeedsInput);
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

    fn step<'a>(&'a mut self, window: Window<'a>) -> Step<'a> {
        self.queued.clear();
        Step {
            text: window.text,
            origin: window.origin,
            saw_end: false,
            dialect: &self.dialect,
            state: self.state,
            stack: &mut self.stack,
            queued: &mut self.queued,
            header: &mut self.header,
            carried: self.carried.as_ref(),
            takes_shortcuts: self.takes_shortcuts,
        }
    }
}

struct Step<'a> {
    text: &'a [u8],
    origin: usize,
    /// Something was decided by where `text` ends.
    saw_end: bool,
    dialect: &'a Dialect,
    state: State,
    stack: &'a mut Vec<Frame>,
    queued: &'a mut Vec<Event>,
    header: &'a mut Header,
    carried: Option<&'a Header>,
    takes_shortcuts: bool,
}

impl Step<'_> {
    fn take(&mut self) -> Result<Option<Progress>> {
        match (self.state.phase, self.state.top.role) {
            (Phase::BetweenDocuments, _) => return self.start_document(),
            (_, role) if role.is_flow() => self.flow_step()?,
            (Phase::Node | Phase::CompactNode, _) => self.block_node()?,
            (_, Role::Root) => return self.end_document().map(Some),
            (_, Role::Key) => self.colon_after_flow_key()?,
            _ => self.next_block_entry()?,
        }
        Ok(None)
    }

    fn emit(&mut self, event: Event) {
        self.queued.push(event);
    }

    /// Emits a scalar, an alias or a collection's start, with what its place adds to it.
    fn emit_node(&mut self, mut event: Event) {
        let State { phase, top, .. } = self.state;
        if top.role.is_flow() {
            event.flags |= Flags::FLOW;
        }
        if top.role == Role::ExplicitKey || phase == Phase::ExplicitFlowKey {
            event.flags |= Flags::EXPLICIT;
        }
        self.emit(event);
        self.state.token_end = event.end;
        let is_delimited = matches!(event.kind, Kind::SingleQuoted | Kind::DoubleQuoted);
        self.state.phase = if is_delimited { Phase::AfterDelimitedNode } else { Phase::AfterNode };
    }

    fn emit_absent(&mut self) {
        let at = self.state.token_end;
        self.emit_node(Event::new(Kind::Plain, Flags::empty(), at, at));
    }

    fn open(&mut self, event: Event, frame: Frame) -> Result<()> {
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
        self.emit(Event::new(Kind::End, Flags::empty(), at, at));
        self.state.pop(self.stack);
        self.state.phase = Phase::AfterNode;
    }

    /// Moves over a one-byte indicator, after which `role` is due.
    fn indicator(&mut self, role: Role, phase: Phase) {
        self.state.pos += 1;
        self.state.token_end = self.state.pos;
        self.state.top.role = role;
        self.state.phase = phase;
    }
}

/// Parses all of `text`, with or without the shortcuts.
#[cfg(test)]
pub fn parse_yaml(text: &str, takes_shortcuts: bool, sink: &mut impl Sink) -> Result<()> {
    let mut parser = YamlParser { takes_shortcuts, ..YamlParser::new(Dialect::default()) };
    let window = Window { text: text.as_bytes(), origin: 0, is_complete: true };
    while parser.run(window, sink)? != Progress::StreamEnded {}
    Ok(())
}
