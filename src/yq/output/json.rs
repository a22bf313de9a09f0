//! From a node to JSON in yq's layout. Numbers keep their digits, and aliases and merge keys are written out.

use crate::document::{Data, dropped_tag_diagnostic, template_diagnostic};
use crate::emit::Output;
use crate::runtime::stack::deeper;
use crate::syntax::scalar::{ScalarSchema, TypedScalar, json_number_length};
use crate::syntax::{Flags, Kind};
use crate::text::scan::{self, Class};
use crate::text::{Error, Result};
use crate::yq::node::{Shape, YqNode};
use crate::yq::scalar::{Scalar, Type};

/// With the first byte of U+2028 and U+2029, which Go escapes.
const MAY_NEED_ESCAPE: Class = Class::of(b"\"\\\xe2").or_controls();

pub struct NodeJsonWriter<'o, 'w> {
    out: &'o mut Output<'w>,
    /// With 0, a value is one line.
    indent: usize,
    depth: usize,
    /// About the first custom tag that was left out.
    pub dropped_tag: Option<Error>,
}

/// The JSON for a scalar that is no string. An infinity is spelt as one.
pub fn spelling(scalar: &Scalar) -> String {
    let number = |schema: ScalarSchema| {
        if let TypedScalar::Number(number) = schema.read_plain(&scalar.text) {
            Some(number.to_decimal().into_owned())
        } else {
            None
        }
    };
    match scalar.type_ {
        Type::Null => "null".to_owned(),
        Type::Bool => scalar.is_truthy().to_string(),
        _ => number(ScalarSchema::Core)
            .or_else(|| number(ScalarSchema::Yaml11))
            .unwrap_or_else(|| format!("{:?}", scalar.text)),
    }
}

impl<'o, 'w> NodeJsonWriter<'o, 'w> {
    pub fn new(out: &'o mut Output<'w>, indent: usize) -> Self {
        Self { out, indent, depth: 0, dropped_tag: None }
    }

    pub fn text_of(node: &YqNode, indent: usize) -> Result<String> {
        let mut out = Output::default();
        NodeJsonWriter::new(&mut out, indent).node(node)?;
        Ok(out.into_string())
    }

    pub fn node(&mut self, node: &YqNode) -> Result<()> {
        let node = node.followed();
        if let Some(source) = node.written().filter(|source| source.node().kind().is_collection()) {
            let tree = source.document.tree();
            if let Some(template) = tree.find_template(source.id) {
                return Err(source.document.file.locate(template_diagnostic(tree.offset(template))));
            }
            let earlier = self.dropped_tag.take();
            let outcome = self.data(source.node().data());
            self.dropped_tag =
                earlier.or(self.dropped_tag.take().map(|warning| source.document.file.locate(warning)));
            return outcome.map_err(|error| {
                if self.out.failure().is_some() { error } else { source.document.file.locate(error) }
            });
        }
        if let Some(tag) = node.looks().custom_tag().filter(|_| self.dropped_tag.is_none()) {
            self.dropped_tag = Some(dropped_tag_diagnostic(0, tag).detached().without_place());
        }
        match node.shape() {
            Shape::Scalar => {
                node.scalar().inspect(|scalar| self.scalar(scalar));
                Ok(())
            }
            Shape::Sequence => self.collection(b"[]", node.values(), |writer, item| writer.node(&item)),
            Shape::Mapping => self.collection(b"{}", node.entries(), |writer, (key, value)| {
                writer.key(&key.scalar().ok_or_else(collection_as_key)?.text);
                writer.node(&value)
            }),
        }
    }

    /// Writes a part that has not been opened, straight from its tree.
    fn data(&mut self, data: Data<'_>) -> Result<()> {
        let has_properties = data.tree.has(data.id, Flags::PROPS);
        if has_properties && self.dropped_tag.is_none() {
            self.dropped_tag = data
                .custom_tag()
                .and(data.tree.props(data.id).tag)
                .map(|tag| dropped_tag_diagnostic(data.tree.offset(data.id), tag));
        }
        match data.kind() {
            Kind::Sequence => return self.collection(b"[]", data.items(), Self::data),
            Kind::Mapping => {
                return self.collection(b"{}", data.entries(), |writer, (key, value)| {
                    writer.key(
                        &key.kind()
                            .is_scalar()
                            .then(|| key.text())
                            .ok_or_else(|| collection_as_key().or_at(key.tree.offset(key.id)))?,
                    );
                    writer.data(value)
                });
            }
            kind => {
                let text = data.text();
                if !has_properties
                    && (kind != Kind::Plain
                        || data.tree.header().schema.read_plain(&text) == TypedScalar::Text)
                {
                    self.string(&text);
                } else if !has_properties && json_number_length(text.as_bytes()) == Some(text.len()) {
                    self.out.push(text.as_bytes());
                } else {
                    crate::yq::node::scalar_of(crate::change::NodeRef { tree: data.tree, id: data.id })
                        .iter()
                        .for_each(|scalar| self.scalar(scalar));
                }
            }
        }
        Ok(())
    }

    fn collection<M>(
        &mut self,
        brackets: &[u8; 2],
        members: impl IntoIterator<Item = M>,
        write: impl Fn(&mut Self, M) -> Result<()>,
    ) -> Result<()> {
        let mut is_empty = true;
        self.out.push(&brackets[..1]);
        self.depth += 1;
        for member in members {
            self.out.push(if std::mem::replace(&mut is_empty, false) { b"" } else { b"," });
            self.new_line();
            deeper(|| write(self, member))?;
        }
        self.depth -= 1;
        if !is_empty {
            self.new_line();
        }
        self.out.write(&brackets[1..])
    }

    fn new_line(&mut self) {
        if self.indent > 0 {
            self.out.new_line(self.depth * self.indent);
        }
    }

    fn key(&mut self, text: &str) {
        self.string(text);
        self.out.push(if self.indent > 0 { b": " } else { b":" });
    }

    fn scalar(&mut self, scalar: &Scalar) {
        match scalar.type_ {
            Type::String | Type::Timestamp => self.string(&scalar.text),
            _ => self.out.push(spelling(scalar).as_bytes()),
        }
    }

    fn string(&mut self, mut text: &str) {
        self.out.push(b"\"");
        loop {
            let (clean, rest) = text.split_at(scan::find(text.as_bytes(), 0, MAY_NEED_ESCAPE));
            self.out.push(clean.as_bytes());
            let Some(special) = rest.chars().next() else { return self.out.push(b"\"") };
            match special {
                '"' | '\\' | '\n' | '\r' | '\t' => {
                    self.out.push(special.escape_default().to_string().as_bytes())
                }
                '\0'..' ' | '\u{2028}' | '\u{2029}' => {
                    self.out.push(format!("\\u{:04x}", u32::from(special)).as_bytes())
                }
                _ => self.out.push(&rest.as_bytes()[..special.len_utf8()]),
            }
            text = &rest[special.len_utf8()..];
        }
    }
}

fn collection_as_key() -> Error {
    Error::new("JSON cannot have a collection as a key")
}
