//! From XML text to nodes, with quick-xml's events.

use hashbrown::{HashMap, HashSet};
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::element::Element;
use super::text::{TextRun, with_line_feeds};
use crate::formats::node::FormatNode;
use crate::formats::settings::FormatSettings;
use crate::syntax::DEFAULT_DEPTH_LIMIT;
use crate::text::{Error, Result, quoted};

pub fn read(text: &str, options: &FormatSettings) -> Result<Option<FormatNode>> {
    let mut builder = ElementBuilder {
        options,
        current: Element::default(),
        parents: Vec::new(),
        namespaces: HashMap::new(),
    };
    let mut at = 0;
    while at < text.len() {
        at += builder.read_next(&text[at..], at)?;
    }
    let ElementBuilder { current, parents, .. } = builder;
    if !parents.is_empty() {
        return Err(Error::at(current.at, format!("the element {} is never closed", quoted(&current.name))));
    }
    Ok((!current.is_empty()).then(|| current.into_node(&options.xml_content_name)))
}

struct ElementBuilder<'a> {
    options: &'a FormatSettings,
    current: Element,
    /// Each with the prefixes that its open child declares.
    parents: Vec<(Element, Vec<String>)>,
    /// What each prefix stands for, the innermost last.
    namespaces: HashMap<String, Vec<String>>,
}

impl ElementBuilder<'_> {
    /// Reads the text or the markup that starts `rest`, and returns its length.
    fn read_next(&mut self, rest: &str, at: usize) -> Result<usize> {
        if !rest.starts_with('<') {
            let text = &rest[..rest.find('<').unwrap_or(rest.len())];
            self.current.run.add_escaped(text, at, self.options.xml_strict_mode)?;
            return match self.current.run.at.filter(|_| self.parents.is_empty()) {
                Some(at) => Err(Error::at(at, "this text is outside of any element")),
                None => Ok(text.len()),
            };
        }
        if let Some(length) = unknown_directive_length(rest) {
            self.directive(&rest[..length], at);
            return Ok(length);
        }
        let mut reader = Reader::from_str(rest);
        reader.config_mut().allow_unmatched_ends = true;
        let event = reader.read_event().map_err(|error| Error::at(at, error.to_string()))?;
        let markup = &rest[..reader.buffer_position() as usize];
        match event {
            Event::Start(tag) => self.open(&tag, at)?,
            Event::Empty(tag) => self.open(&tag, at).and_then(|()| self.close(tag.name().0, at))?,
            Event::End(tag) => self.close(tag.name().0, at)?,
            Event::CData(text) => self.current.run.add_exact(&with_line_feeds(&text), at),
            Event::Comment(text) => self.current.add_comment(&text),
            Event::DocType(_) => self.directive(markup, at),
            Event::Decl(_) | Event::PI(_) => self.instruction(markup, at),
            Event::Text(_) | Event::GeneralRef(_) | Event::Eof => {
                return Err(Error::at(at, "expected a tag"));
            }
        }
        Ok(markup.len())
    }

    fn directive(&mut self, markup: &str, at: usize) {
        if !self.options.xml_skip_directives {
            let text = with_line_feeds(&markup["<!".len()..markup.len() - 1]);
            self.current.add(self.options.xml_directive_name.clone(), FormatNode::string(at, text));
        }
    }

    fn instruction(&mut self, markup: &str, at: usize) {
        if !self.options.xml_skip_proc_inst {
            let inside = markup.get("<?".len()..markup.len() - "?>".len()).unwrap_or_default();
            let (target, text) = inside.split_once(char::is_whitespace).unwrap_or((inside, ""));
            let key = format!("{}{target}", self.options.xml_proc_inst_prefix);
            self.current.add(key, FormatNode::string(at, with_line_feeds(text.trim_start())));
        }
    }

    fn open(&mut self, tag: &BytesStart<'_>, at: usize) -> Result<()> {
        let name = tag.name().0;
        if !super::write::is_name(name) {
            return Err(Error::at(at, "this `<` starts no element's name; in text it is written `&lt;`"));
        }
        if self.parents.len() >= DEFAULT_DEPTH_LIMIT {
            return Err(Error::at(at, format!("nesting is deeper than {DEFAULT_DEPTH_LIMIT} levels")));
        }
        let (attributes, mut declared) = (self.attributes(tag, at)?, Vec::new());
        let mut element = Element::new(name, at);
        element.keeps_blanks = self.current.keeps_blanks;
        for (name, _, value) in &attributes {
            if let Some(prefix) = name.strip_prefix("xmlns:").or((*name == "xmlns").then_some("")) {
                self.namespaces.entry_ref(prefix).or_default().push(value.clone());
                declared.push(prefix.to_owned());
            } else if *name == "xml:space" {
                element.keeps_blanks = value == "preserve";
            }
        }
        element.key = self.key_for(name, true);
        for (name, at, value) in attributes {
            let key = format!("{}{}", self.options.xml_attribute_prefix, self.key_for(name, false));
            element.add(key, FormatNode::string(at, value));
        }
        self.parents.push((std::mem::replace(&mut self.current, element), declared));
        Ok(())
    }

    /// The name, the offset and the value of each.
    fn attributes<'t>(
        &self,
        tag: &'t BytesStart<'_>,
        tag_at: usize,
    ) -> Result<Vec<(&'t str, usize, String)>> {
        let is_strict = self.options.xml_strict_mode;
        let mut all = if is_strict { tag.attributes() } else { tag.html_attributes() };
        let (mut attributes, mut seen) = (Vec::new(), HashSet::new());
        // Its own check for duplicates takes quadratic time.
        for attribute in all.with_checks(false) {
            let attribute = attribute
                .map_err(|_| Error::at(tag_at, "an attribute of this tag is not `name=\"value\"`"))?;
            let name = attribute.key.0;
            let at = tag_at + 1 + (name.as_ptr().addr() - tag.as_ptr().addr());
            if !super::write::is_name(name) {
                return Err(Error::at(at, "expected an attribute's name, or `>`"));
            }
            if !seen.insert(name) {
                return Err(Error::at(at, format!("the attribute {} is given twice", quoted(name))));
            }
            let mut value = TextRun::default();
            value.add_escaped(&attribute.value, at, is_strict).map_err(|error| error.detached().or_at(at))?;
            attributes.push((name, at, value.into_string(true).unwrap_or_default()));
        }
        Ok(attributes)
    }

    fn key_for(&self, name: &str, is_element: bool) -> String {
        let (prefix, local) = name.split_once(':').unwrap_or(("", name));
        let is_translated = !self.options.xml_raw_token && (is_element || !prefix.is_empty());
        match self.namespaces.get(prefix).and_then(|names| names.last()).filter(|_| is_translated) {
            _ if !self.options.xml_keep_namespace => local.to_owned(),
            Some(namespace) if !namespace.is_empty() => format!("{namespace}:{local}"),
            _ => name.to_owned(),
        }
    }

    fn close(&mut self, name: &str, at: usize) -> Result<()> {
        let Some((parent, declared)) = self.parents.pop() else {
            return Err(Error::at(at, format!("no element {} is open", quoted(name))));
        };
        if name != self.current.name {
            let message =
                format!("expected the end of {}, not of {}", quoted(&self.current.name), quoted(name));
            return Err(Error::at(at, message).with_note(self.current.at, "it starts here"));
        }
        if let Some(at) = self.current.mixed_text_offset().filter(|_| self.options.xml_refuses_mixed_content)
        {
            let message =
                "this text would lose its place among the elements; print the result to another file";
            return Err(Error::at(at, message));
        }
        for prefix in declared {
            self.namespaces.get_mut(&prefix).and_then(Vec::pop);
        }
        let child = std::mem::replace(&mut self.current, parent);
        self.current.add_element(child, &self.options.xml_content_name);
        Ok(())
    }
}

/// yq takes any `<!NAME …>`, and quick-xml only a document type.
fn unknown_directive_length(rest: &str) -> Option<usize> {
    let name = rest.strip_prefix("<!").filter(|name| name.starts_with(|c: char| c.is_ascii_alphabetic()))?;
    let is_document_type = name.get(..7).is_some_and(|name| name.eq_ignore_ascii_case("DOCTYPE"));
    if is_document_type { None } else { rest.find('>').map(|end| end + 1) }
}
