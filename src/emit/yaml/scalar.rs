//! From a scalar to the style that it is written in: its own, unless the mode or its new place forbids that.

use super::{CollectionStyle, YamlPosition, YamlWriter};
use crate::document::Props;
use crate::emit::{Ink, Mode};
use crate::syntax::scalar::{
    Number, ScalarSchema, is_bare_string, is_printable, is_safe_in_flow, is_safe_plain, is_special_at_margin,
    json_number_length, starts_with_marker, suits_literal,
};
use crate::syntax::{Flags, Kind, Token};
use crate::text::BOM;

impl<const RICH: bool> YamlWriter<'_, '_, RICH> {
    pub(super) fn leaf(&mut self, token: Token<'_>, props: &Props<'_>) {
        // libfyaml ends `key: ` with a space. Reformatting with comments leaves none behind.
        let ends_line = self.top.layout == CollectionStyle::Block && self.top.position != YamlPosition::Key;
        let is_invisible = self.top.position == YamlPosition::Root && !self.has_start_marker;
        let is_spaced_later =
            self.top.layout != CollectionStyle::Block && self.top.position == YamlPosition::ExplicitKey;
        let needs_no_space = is_spaced_later || (ends_line && (is_invisible || self.canvas.style.is_tidy));
        if token.is_absent() && needs_no_space {
            self.prefix_end = self.prefix_end.filter(|_| is_invisible);
        } else if token.kind() == Kind::Alias {
            self.start_token();
            self.canvas.put(Ink::Property, "*");
            self.canvas.put(Ink::Property, &token.raw()[1..]);
            if matches!(self.top.position, YamlPosition::Key) {
                self.canvas.space();
            }
        } else if RICH || !self.copy_literal(token) {
            self.start_token();
            let mut scratch = std::mem::take(&mut self.scratch);
            self.scalar(token, token.text_in(&mut scratch), props);
            self.scratch = scratch;
        }
        if RICH {
            self.leaf_comments(props);
        }
    }

    pub(super) fn is_in_flow(&self) -> bool {
        self.top.layout != CollectionStyle::Block || self.mode().is_flow()
    }

    pub(super) fn may_break_lines(&self) -> bool {
        let is_flattened_key = self.top.position == YamlPosition::Key;
        !is_flattened_key && self.top.layout != CollectionStyle::OneLine && self.mode() != Mode::FlowOneline
    }

    fn scalar(&mut self, token: Token<'_>, text: &str, props: &Props<'_>) {
        let kind = self.style_for(token, text);
        let ink = match kind {
            _ if self.top.position == YamlPosition::Key => Ink::Key,
            Kind::Plain => Ink::Plain,
            _ => Ink::Quoted,
        };
        match kind {
            Kind::Plain if text.is_empty() => self.absent(props),
            Kind::Plain
                if self.respells_numbers(token, props)
                    && json_number_length(text.as_bytes()) == Some(text.len()) =>
            {
                let portable = Number::parse(text, ScalarSchema::Core).map(Number::to_portable);
                self.plain(portable.as_deref().unwrap_or(text), ink);
            }
            Kind::Plain => self.plain(text, ink),
            Kind::Literal | Kind::Folded => self.block_scalar(token, text, kind, props),
            _ if kind == token.kind() && !token.has(Flags::ENCODED) => {
                self.canvas.put_quoted_span(ink, token.source, token.event.start, token.event.end);
            }
            Kind::SingleQuoted => self.single_quoted(text, ink),
            _ => self.double_quoted(text, ink),
        }
    }

    /// Whether a JSON number here is spelt so that YAML 1.1 reads a number too, as it does not for `1e-05`.
    fn respells_numbers(&self, token: Token<'_>, props: &Props<'_>) -> bool {
        let is_value = !matches!(self.top.position, YamlPosition::Key | YamlPosition::ExplicitKey);
        let may_be_json = token.has(Flags::FLOW) || self.top.position == YamlPosition::Root;
        self.mode() == Mode::Dejson
            && is_value
            && may_be_json
            && props.tag.is_none()
            && self.header.schema == ScalarSchema::Core
    }

    /// A flow sequence has no way to write nothing as an item.
    fn absent(&mut self, props: &Props<'_>) {
        let style = self.canvas.style;
        let has_properties =
            (props.anchor.is_some() && !style.strips_anchors) || (props.tag.is_some() && !style.strips_tags);
        if self.top.position == YamlPosition::Item
            && self.top.layout != CollectionStyle::Block
            && !has_properties
        {
            self.canvas.put(Ink::Plain, "null");
        }
    }

    /// Whether a plain text would start a line, and pass for a marker or a byte-order mark there.
    fn is_misread_at_margin(&self, text: &str) -> bool {
        match self.top.position {
            YamlPosition::Root => is_special_at_margin(text),
            YamlPosition::Key if self.top.indent == 0 => {
                (text.len() > 3 && starts_with_marker(text)) || text.starts_with(BOM)
            }
            _ => false,
        }
    }

    /// At the top level, one with no text would take a comment after it for its first line.
    fn avoids_block_scalar(&self, text: &str) -> bool {
        let style = self.canvas.style;
        style.avoids_block_scalars
            || (style.writes_comments
                && self.top.position == YamlPosition::Root
                && text.bytes().all(|byte| byte == b'\n'))
    }

    pub(super) fn style_for(&self, token: Token<'_>, text: &str) -> Kind {
        // The compact mode comes from libfyaml 0.9, and quotes as that does.
        let (in_flow, is_compact) = (self.is_in_flow(), self.canvas.style.is_compact);
        let loses_a_break = || token.has(Flags::ENCODED) && !self.may_break_lines() && text.contains('\n');
        match token.kind() {
            _ if token.has(Flags::UNPORTABLE) => Kind::DoubleQuoted,
            Kind::Plain if token.has(Flags::JSON5) => Kind::DoubleQuoted,
            Kind::Plain if self.is_misread_at_margin(text) => Kind::DoubleQuoted,
            Kind::Plain if self.top.position != YamlPosition::Key && ends_as_indicator(text) => {
                Kind::DoubleQuoted
            }
            Kind::Plain
                if self.top.layout != CollectionStyle::Block
                    && !token.has(Flags::FLOW)
                    && !is_safe_in_flow(text) =>
            {
                if is_compact && is_printable(text) && !text.contains('\n') {
                    Kind::SingleQuoted
                } else {
                    Kind::DoubleQuoted
                }
            }
            Kind::Literal | Kind::Folded if self.avoids_block_scalar(text) => Kind::DoubleQuoted,
            Kind::Literal | Kind::Folded
                if is_compact && is_unquoted_by_dejson(text) && is_safe_in_flow(text) =>
            {
                Kind::Plain
            }
            Kind::Literal | Kind::Folded if in_flow => flow_style_of_block(text),
            Kind::SingleQuoted | Kind::DoubleQuoted
                if self.mode() == Mode::Pretty && !in_flow && suits_literal(text) =>
            {
                Kind::Literal
            }
            Kind::DoubleQuoted if self.mode() == Mode::Dejson && !in_flow && is_unquoted_by_dejson(text) => {
                Kind::Plain
            }
            Kind::Plain | Kind::SingleQuoted if loses_a_break() => Kind::DoubleQuoted,
            kind => kind,
        }
    }
}

/// Such a text is plain only with a `:` right after it, as a key that an alias or a path moves.
fn ends_as_indicator(text: &str) -> bool {
    text.ends_with(':') || matches!(text, "-" | "?")
}

/// libfyaml keeps the quotes on whatever starts with `-`.
fn is_unquoted_by_dejson(text: &str) -> bool {
    is_bare_string(text) && !text.starts_with('-')
}

fn flow_style_of_block(text: &str) -> Kind {
    if text.contains('\n') {
        Kind::DoubleQuoted
    } else if is_printable(text) {
        Kind::SingleQuoted
    } else if is_safe_in_flow(text) && is_safe_plain(&text.replace('\t', " ")) {
        Kind::Plain
    } else {
        Kind::DoubleQuoted
    }
}
