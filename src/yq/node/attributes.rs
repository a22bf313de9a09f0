//! What an expression can read and set about a node besides its value, each as text.

use std::rc::Rc;

use super::{CommentSide, Shape, UpdateRules, YqNode, YqStyle};
use crate::syntax::Header;
use crate::syntax::scalar::CORE_TAG_PREFIX;
use crate::text::{Error, Result, quoted};
use crate::yq::scalar::{Scalar, Type};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Attribute {
    Style,
    Tag,
    Anchor,
    Alias,
    Comment(CommentSide),
    AllComments,
}

const STYLES: [(YqStyle, &str); 6] = [
    (YqStyle::Plain, ""),
    (YqStyle::Single, "single"),
    (YqStyle::Double, "double"),
    (YqStyle::Literal, "literal"),
    (YqStyle::Folded, "folded"),
    (YqStyle::Flow, "flow"),
];

impl Attribute {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "style" => Self::Style,
            "tag" | "type" => Self::Tag,
            "anchor" => Self::Anchor,
            "alias" => Self::Alias,
            "head_comment" | "headComment" | "headcomment" => Self::Comment(CommentSide::Head),
            "line_comment" | "lineComment" | "linecomment" => Self::Comment(CommentSide::Line),
            "foot_comment" | "footComment" | "footcomment" => Self::Comment(CommentSide::Foot),
            "comments" => Self::AllComments,
            _ => return None,
        })
    }
}

impl YqNode {
    pub fn attribute(&self, attribute: Attribute) -> String {
        let looks = self.looks();
        match attribute {
            Attribute::Style if looks.tag.is_some() && looks.style == YqStyle::Plain => "tagged".to_owned(),
            Attribute::Style => STYLES[looks.style as usize].1.to_owned(),
            // An alias has no tag in yq, and scripts that choose nodes by their tags count on that.
            Attribute::Tag if self.alias_target().is_some() => String::new(),
            Attribute::Tag if self.is_merge_key() && self.is_key() => "!!merge".to_owned(),
            Attribute::Tag => shown_tag(looks.custom_tag().map_or(self.type_tag(), |tag| tag)),
            Attribute::Anchor => looks.anchor.as_deref().unwrap_or_default().to_owned(),
            Attribute::Alias => {
                self.alias_target().map_or_else(|| self.text(), |target| target.attribute(Attribute::Anchor))
            }
            Attribute::Comment(side) => self.comment(side),
            Attribute::AllComments => String::new(),
        }
    }

    /// The anchor that it names, if it is an alias.
    pub fn alias_name(&self) -> Option<String> {
        self.alias_target().map(|target| target.attribute(Attribute::Anchor)).filter(|name| !name.is_empty())
    }

    pub fn set_attribute(&self, attribute: Attribute, text: &str) -> Result<()> {
        match attribute {
            Attribute::Comment(side) => self.set_comment(side, text),
            Attribute::AllComments => {
                CommentSide::ALL.into_iter().for_each(|side| self.set_comment(side, text))
            }
            Attribute::Alias if text.is_empty() => {}
            Attribute::Alias => {
                self.update(&Self::alias_of(&self.anchor_named(text)?), UpdateRules::default())
            }
            // An alias can have no looks of its own, and a `<<` that had any would be an ordinary key.
            _ if self.alias_target().is_some() || (self.is_merge_key() && self.is_key()) => {}
            Attribute::Style => self.set_style(text)?,
            Attribute::Tag => self.set_tag(text)?,
            Attribute::Anchor => {
                let name = word(text, "an anchor")?;
                self.restyle(|looks| looks.anchor = name);
            }
        }
        Ok(())
    }

    /// What `-P` does: blocks, and only the quotes that a string needs.
    pub fn prettify(&self) {
        let mut pending = vec![self.clone()];
        while let Some(node) = pending.pop() {
            if node.looks().style != YqStyle::Plain && !node.with_text(|text| text == "<<") {
                node.restyle(|looks| looks.style = YqStyle::Plain);
            }
            if node.written().is_none_or(|source| !source.document.tree().header().is_json) {
                pending.extend(node.children());
            }
        }
    }

    fn set_style(&self, name: &str) -> Result<()> {
        let known = STYLES
            .iter()
            .find(|(_, own)| *own == name)
            .map(|&(style, _)| style)
            .or((name == "tagged").then_some(YqStyle::Plain));
        let style = known.ok_or_else(|| Error::new(format!("there is no style {}", quoted(name))))?;
        let is_empty_document = self.is_null() && self.parent().is_none();
        let suits = (style == YqStyle::Flow) == (self.shape() != Shape::Scalar) && !is_empty_document;
        let tag = self.looks().custom_tag().cloned().or((name == "tagged").then(|| self.type_tag().into()));
        self.restyle(|looks| (looks.style, looks.tag) = (if suits { style } else { YqStyle::Plain }, tag));
        Ok(())
    }

    fn set_tag(&self, tag: &str) -> Result<()> {
        let mut written = word(tag, "a tag")?
            .map(|tag| if tag.starts_with('!') { tag } else { format!("!<{tag}>").into() });
        if let Some(scalar) = self.scalar() {
            let of_text = || {
                if self.looks().style == YqStyle::Plain {
                    Scalar::plain(&scalar.text).type_
                } else {
                    Type::String
                }
            };
            let type_ = if tag.is_empty() { Some(of_text()) } else { Type::of_tag(tag) };
            if let Some(type_) = type_.filter(|&type_| type_ != scalar.type_) {
                self.restyle(|looks| looks.style = YqStyle::Plain);
                self.set_scalar(Scalar { type_, ..scalar });
            }
        }
        if tag == self.type_tag() {
            written = self.looks().tag.filter(|own| **own == *tag);
        }
        self.restyle(|looks| looks.tag = written);
        Ok(())
    }

    /// The last node of this one's tree that has the anchor.
    fn anchor_named(&self, name: &str) -> Result<Self> {
        let mut pending = vec![self.ancestors().last().unwrap_or_else(|| self.clone())];
        while let Some(node) = pending.pop() {
            if node.has_anchor() && node.attribute(Attribute::Anchor) == name {
                return Ok(node);
            }
            pending.extend(node.written().is_none().then(|| node.children()).into_iter().flatten());
        }
        Err(Error::new(format!(
            "the alias would have no anchor; give a node the anchor {} first",
            quoted(name)
        )))
    }
}

/// A tag as yq gives it: without the brackets of `!<…>`, and with `!!` for a core type.
fn shown_tag(written: &str) -> String {
    let tag = Header::default().expand(written);
    tag.strip_prefix(CORE_TAG_PREFIX).map_or_else(|| tag.to_string(), |name| format!("!!{name}"))
}

/// `None` for an empty text, which removes the property.
fn word(text: &str, what: &str) -> Result<Option<Rc<str>>> {
    if text.contains(|c: char| c.is_whitespace() || c.is_control() || "[]{}".contains(c)) {
        return Err(Error::new(format!("{what} cannot be named {}", quoted(text))));
    }
    Ok((!text.is_empty()).then(|| text.into()))
}
