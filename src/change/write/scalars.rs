//! From planned scalars and keys to text that YAML 1.1 and 1.2 read alike, in their old style if that can hold
//! them.

use std::borrow::Cow;

use super::output::{CopiedText, OpenScalar};
use super::surroundings::{FlowContext, Prefix};
use super::{ChangeWriter, OldEntry};
use crate::change::NodeRef;
use crate::change::entry::{WrittenEntry, block_scalar_header};
use crate::change::planned::{Body, MemberView, Planned};
use crate::syntax::scalar::{
    double_quoted, is_bare_string, is_portable_in_flow, is_printable, is_safe_plain, least_quoted,
    starts_with_marker_or_bom,
};
use crate::syntax::{Flags, Kind, LONGEST_KEY};
use crate::text::Lines;

pub struct BlockScalar<'a> {
    /// The column of its text.
    indent: usize,
    lines: BlockScalarBody<'a>,
}

enum BlockScalarBody<'a> {
    Copied(NodeRef<'a>),
    New { header: String, text: String },
}

impl<'a> ChangeWriter<'_, 'a> {
    /// A scalar on one line, without its properties.
    pub(super) fn spell<'p>(&self, node: &'p Planned<'a>, is_in_flow: bool) -> Cow<'p, str> {
        let fits = |plain: &str| !is_in_flow || is_portable_in_flow(plain);
        match &node.body {
            Body::Alias(name) => format!("*{name}").into(),
            Body::Plain(text) if fits(text) => Cow::Borrowed(text),
            Body::Plain(text) => double_quoted(text).into(),
            Body::Text(text, Kind::SingleQuoted) if is_printable(text) && !text.contains('\n') => {
                format!("'{}'", text.replace('\'', "''")).into()
            }
            Body::Text(_, Kind::SingleQuoted | Kind::DoubleQuoted) | Body::Collection(_) => {
                double_quoted(&node.text()).into()
            }
            Body::Text(text, _) => {
                // A tag says what the text is, whatever it looks like.
                let is_bare = if node.tag.is_some() { is_safe_plain(text) } else { is_bare_string(text) };
                match is_bare && fits(text) {
                    _ if self.follows_yq && (is_in_flow || !is_bare) => least_quoted(text, is_in_flow),
                    true => Cow::Borrowed(text),
                    false => double_quoted(text).into(),
                }
            }
            Body::Copy(scalar, _) => {
                let token = scalar.tree.token(scalar.id);
                let is_movable = || {
                    (token.has(Flags::FLOW) || fits(token.raw()))
                        && !token.raw().ends_with(':')
                        && !starts_with_marker_or_bom(token.raw())
                };
                match token.kind() {
                    _ if token.is_absent() => if node.tag.is_some() { "" } else { "null" }.into(),
                    Kind::Alias => token.raw().into(),
                    kind if kind.is_block_scalar()
                        || token.has(Flags::UNPORTABLE)
                        || token.raw().contains(['\n', '\r'])
                        || (kind == Kind::Plain && !is_movable()) =>
                    {
                        double_quoted(&token.text()).into()
                    }
                    _ => token.raw().into(),
                }
            }
        }
    }

    /// How a scalar is written as a block, if it is to be. `old` is the entry that it goes into.
    pub(super) fn block_scalar(
        &self,
        node: &Planned<'a>,
        prefix: Prefix,
        old: Option<WrittenEntry<'a>>,
    ) -> Option<BlockScalar<'a>> {
        let (text, style) = match &node.body {
            Body::Text(text, Kind::Plain)
                if self.follows_yq && (text.ends_with(' ') || text.contains(" \n")) =>
            {
                return None;
            }
            Body::Text(text, Kind::Plain) if text.contains('\n') => (text.clone(), Kind::Literal),
            Body::Text(..) | Body::Copy(..) if node.kind().is_block_scalar() => (node.text(), node.kind()),
            _ => return None,
        };
        let replaced =
            old.map(WrittenEntry::node).filter(|old| old.kind().is_block_scalar() && self.is_home(*old));
        let own_step = old.zip(replaced).filter(|_| prefix != Prefix::Root).and_then(|(entry, old)| {
            (old.tree.token(old.id).event.indent as usize).checked_sub(old.tree.text.column(entry.start()))
        });
        let step = own_step.filter(|&step| step > 0).unwrap_or(self.indentation().mapping);
        let indent = prefix.column() + step;
        // Comments under the old value would become text.
        if replaced.is_none() && old.is_some_and(|entry| !entry.below().is_empty()) {
            return None;
        }
        if let Some(scalar) = node.source().filter(|_| !text.trim_ascii().is_empty()) {
            let states_indent =
                scalar.tree.text[block_scalar_header(scalar)].contains(|c: char| c.is_ascii_digit());
            if !states_indent && !scalar.tree.has(scalar.id, Flags::UNTERMINATED) {
                return Some(BlockScalar { indent, lines: BlockScalarBody::Copied(scalar) });
            }
        }

        let states_indent = text.trim_start_matches('\n').starts_with([' ', '\t']);
        let keeps_breaks = text.ends_with("\n\n");
        let suits = is_printable(&text.replace('\t', " ")) && !text.trim_ascii().is_empty();
        if !suits
            || (states_indent && (step > 9 || prefix == Prefix::Root))
            || (keeps_breaks && !node.kind().is_block_scalar())
        {
            return None;
        }
        let (chomping, body) =
            text.strip_suffix('\n').map_or(("-", &*text), |body| (if keeps_breaks { "+" } else { "" }, body));
        // In a folded scalar a line break is a space, so only one line means itself.
        let sign =
            if style == Kind::Folded && !body.trim_end_matches('\n').contains('\n') { '>' } else { '|' };
        let digit = if states_indent { step.to_string() } else { String::new() };
        Some(BlockScalar {
            indent,
            lines: BlockScalarBody::New { header: format!("{sign}{digit}{chomping}"), text: body.to_owned() },
        })
    }

    pub(super) fn write_block_scalar(
        &mut self,
        BlockScalar { indent, lines }: BlockScalar<'a>,
        gap: &str,
        beside: &str,
    ) {
        let header = match &lines {
            BlockScalarBody::Copied(scalar) => &scalar.tree.text[block_scalar_header(*scalar)],
            BlockScalarBody::New { header, .. } => header,
        };
        self.out.word(gap, header);
        self.out.push(beside);
        match &lines {
            BlockScalarBody::Copied(scalar) => {
                let (tree, span) = (scalar.tree, scalar.tree.span(scalar.id));
                let source = CopiedText::moving(tree, tree.token(scalar.id).event.indent as usize, indent);
                self.out.copy(source, tree.text.line_end(span.start)..span.end);
            }
            BlockScalarBody::New { text, .. } => {
                text.split('\n').for_each(|line| self.out.text_line(indent, line))
            }
        }
        self.out.open_scalar = Some(OpenScalar { indent, keeps_blank_lines: header.contains('+') });
    }

    /// A key that needs no `?`, as it is written.
    fn simple_key<'p>(&self, key: &'p Planned<'a>, is_in_flow: bool) -> Option<Cow<'p, str>> {
        let spelling = match &key.body {
            Body::Copy(source, replacements) if key.kind().is_collection() => {
                let token = source.tree.token(source.id);
                Some(token.raw().into()).filter(|_| token.is_one_line_flow() && replacements.0.is_empty())?
            }
            Body::Collection(_) => return None,
            _ if key.is_absent() && key.tag.is_none() => "\"\"".into(),
            _ => self.spell(key, is_in_flow),
        };
        let properties =
            [&key.anchor, &key.tag].into_iter().flatten().map(|property| property.len() + 2).sum::<usize>();
        Some(spelling).filter(|spelling| self.is_json || properties + spelling.len() < LONGEST_KEY)
    }

    /// Writes a key and its `:`, at a column of a block or else in brackets.
    pub(super) fn new_key(&mut self, key: &Planned<'a>, column: Option<usize>) {
        if let Some(spelling) = self.simple_key(key, column.is_none()) {
            self.write_simple_key(key, &spelling);
            return self.out.push(":");
        }
        self.out.push("?");
        match column {
            Some(column) => {
                self.block_value(key, Prefix::Dash(column), None);
                self.out.start_line(column, false);
                self.out.push(":");
            }
            None => {
                self.flow_value(key, FlowContext::ONE_LINE, None, " ");
                self.out.push(" :");
            }
        }
    }

    fn write_simple_key(&mut self, key: &Planned<'a>, spelling: &str) {
        let gap = self.properties(key, "");
        self.out.word(gap, spelling);
        // Otherwise the `:` would be part of the alias's name.
        self.out.push(if key.kind() == Kind::Alias { " " } else { "" });
    }

    /// Whether a member's key is the old one, or can stand just where that did.
    pub(super) fn can_reuse_entry(&self, member: &MemberView<'_, 'a>, entry: WrittenEntry<'a>) -> bool {
        let is_simple =
            |old: usize| !entry.tree.token(old).is_absent() && !entry.tree.has(old, Flags::EXPLICIT);
        let fits = |key: &Planned<'a>| self.simple_key(key, entry.is_in_flow()).is_some();
        member.keeps_key() || (entry.key.is_some_and(is_simple) && member.key.as_deref().is_some_and(fits))
    }

    /// Writes an old entry up to the end of its prefix, with its new key if it has one.
    pub(super) fn old_key(&mut self, member: &MemberView<'_, 'a>, old: OldEntry<'a>) {
        let (entry, mut at) = (old.entry, old.entry.start());
        if let Some(key) = member.key.as_ref().filter(|_| !member.keeps_key()) {
            self.write_simple_key(key, &self.simple_key(key, entry.is_in_flow()).unwrap_or_default());
            at = entry.tree.span(entry.first()).end;
            // The blank after an alias was only there to end its name.
            at += usize::from(
                entry.tree.kind(entry.first()) == Kind::Alias && entry.tree.text[at..].starts_with(" :"),
            );
        }
        self.copy_prefix(old, at);
    }
}
