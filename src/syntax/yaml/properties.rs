//! From anchors, tags and aliases to events.

use super::YamlStep;
use super::cursor::{is_blank, is_flow_indicator, separates};
use crate::syntax::header::split_handle;
use crate::syntax::{Flags, Kind, RawEvent};
use crate::text::{Result, quoted};

/// The anchor and tag of one node, in the order written.
#[derive(Clone, Copy, Default)]
pub struct Properties([Option<RawEvent>; 2]);

impl Properties {
    pub fn start(self) -> Option<usize> {
        self.0[0].map(|event| event.start)
    }

    pub fn has_anchor(self) -> bool {
        self.0.iter().flatten().any(|event| event.kind == Kind::Anchor)
    }
}

pub fn is_handle(text: &str) -> bool {
    let name = text.strip_prefix('!').and_then(|rest| rest.strip_suffix('!'));
    text == "!"
        || name.is_some_and(|name| {
            name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))
        })
}

fn is_name_byte(byte: u8) -> bool {
    !separates(byte) && !is_flow_indicator(byte)
}

fn is_uri_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"%-#;/?:@&=+$,_.!~*'()[]".contains(&byte)
}

impl YamlStep<'_> {
    /// Reads the properties up to the content or the end of the line.
    #[inline]
    pub(super) fn properties(&mut self) -> Result<Properties> {
        if matches!(self.peek(), b'&' | b'!') { self.written_properties() } else { Ok(Properties::default()) }
    }

    fn written_properties(&mut self) -> Result<Properties> {
        let mut properties = Properties::default();
        loop {
            let property = match self.peek() {
                b'&' => self.name(Kind::Anchor)?,
                b'!' => self.tag()?,
                _ => return Ok(properties),
            };
            let next = self.peek();
            if !(separates(next) || (self.state.top.role.is_flow() && matches!(next, b',' | b']' | b'}'))) {
                let what = if property.kind == Kind::Tag {
                    "a tag; quote text that starts with `!`"
                } else {
                    "an anchor"
                };
                return Err(self.trailing_content(what));
            }
            properties = self.merged(properties, Properties([Some(property), None]))?;
            self.state.token_end = property.end;
            self.skip_to_line_end();
        }
    }

    #[inline]
    pub(super) fn merged(&self, earlier: Properties, later: Properties) -> Result<Properties> {
        if earlier.start().is_none() { Ok(later) } else { self.appended(earlier, later) }
    }

    fn appended(&self, mut earlier: Properties, later: Properties) -> Result<Properties> {
        for property in later.0.into_iter().flatten() {
            if earlier.0.iter().flatten().any(|other| other.kind == property.kind) {
                let what = if property.kind == Kind::Tag { "tag" } else { "anchor" };
                return Err(self.error(property.start, format!("a node takes only one {what}")));
            }
            earlier.0[usize::from(earlier.0[0].is_some())] = Some(property);
        }
        Ok(earlier)
    }

    pub(super) fn emit_properties(&mut self, properties: Properties) {
        self.queued.extend(properties.0.into_iter().flatten());
    }

    pub(super) fn emit_with_properties(&mut self, properties: Properties, node: RawEvent) -> Result<()> {
        if let (Kind::Alias, Some(start)) = (node.kind, properties.start()) {
            return Err(self.error(start, "an alias cannot have an anchor or a tag"));
        }
        self.emit_properties(properties);
        self.emit_node(node);
        Ok(())
    }

    /// Reads `&name` or `*name`.
    pub(super) fn name(&mut self, kind: Kind) -> Result<RawEvent> {
        let start = self.state.pos;
        self.state.pos = self.skip_while(start + 1, is_name_byte);
        if self.state.pos == start + 1 {
            let sign = char::from(self.text[start]);
            return Err(self
                .error(start, format!("`{sign}` needs an anchor's name after it; quote it if it is text")));
        }
        if let name @ [_, .., b':'] = &self.text[start + 1..self.state.pos] {
            // The specification takes the colon into the name. Common parsers read `*name: value` as an entry.
            if kind == Kind::Anchor && !self.saw_end {
                self.colon_anchors.insert(name.to_vec());
            } else if kind == Kind::Alias && !self.dialect.is_pedantic && !self.colon_anchors.contains(name) {
                // In `*name: : value`, the key has a colon of its own.
                let next = self.skip_while(self.state.pos, is_blank);
                self.state.pos -= usize::from(self.byte(next) != b':' || !self.ends_plain(next + 1, false));
            }
        }
        Ok(RawEvent::new(kind, Flags::empty(), start, self.state.pos))
    }

    fn tag(&mut self) -> Result<RawEvent> {
        let start = self.state.pos;
        if self.byte(start + 1) == b'<' {
            let end = self.skip_while(start + 2, is_uri_byte);
            if end == start + 2 || self.byte(end) != b'>' {
                return Err(self.error(start, "a verbatim tag is written `!<uri>`"));
            }
            self.state.pos = end + 1;
        } else {
            self.state.pos = self
                .skip_while(start + 1, |byte| is_name_byte(byte) && (is_uri_byte(byte) || !byte.is_ascii()));
            let written = String::from_utf8_lossy(&self.text[start..self.state.pos]);
            let (handle, suffix) = split_handle(&written);
            if self.header.prefix(handle).is_none() {
                return Err(
                    self.error(start, format!("the tag handle {} has no %TAG directive", quoted(handle)))
                );
            }
            if suffix.is_empty() && handle != "!" {
                return Err(self.error(start, "this tag has a handle but no name"));
            }
        }
        Ok(RawEvent::new(Kind::Tag, Flags::empty(), start, self.state.pos))
    }

    /// Moves to a `:` that makes a key of what was just read, if one follows on this line.
    pub(super) fn finds_colon(&mut self, may_be_adjacent: bool) -> bool {
        let at = self.skip_while(self.state.pos, is_blank);
        let found = self.byte(at) == b':'
            && (may_be_adjacent || self.ends_plain(at + 1, self.state.top.role.is_flow()));
        if found {
            self.state.pos = at;
        }
        found
    }
}
