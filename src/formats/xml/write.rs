//! From a mapping to XML, with yq's indentation and its places for comments.

use crate::document::Data;
use crate::formats::output::{Child, children, comment_texts, comments, header, scalar_text, unfit};
use crate::formats::settings::FormatSettings;
use crate::runtime::stack::deeper;
use crate::syntax::Kind;
use crate::text::{Error, Result, quoted};

pub fn write(data: Data<'_>, options: &FormatSettings) -> Result<String> {
    let mut writer = XmlWriter { options, text: String::new(), depth: 0, has_started: false, is_leaf: false };
    match data.kind() {
        Kind::Mapping => writer.document(data)?,
        Kind::Sequence => return Err(unfit(data, "an XML document is a mapping")),
        _ => writer.escaped(data, false)?,
    }
    Ok(writer.text)
}

pub fn is_name(name: &str) -> bool {
    name.starts_with(|c: char| !c.is_ascii_digit() && !matches!(c, '-' | '.'))
        && name
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || "_:-.".contains(c) || (c > '\u{b6}' && !c.is_whitespace()))
}

/// What a key stands for.
#[derive(PartialEq)]
enum Role<'a> {
    Element,
    Attribute(&'a str),
    Content,
    Directive,
    Instruction(&'a str),
}

struct XmlWriter<'a> {
    options: &'a FormatSettings,
    text: String,
    depth: usize,
    /// An element has been written, so the next one starts a line.
    has_started: bool,
    /// No element has been closed since the last was opened.
    is_leaf: bool,
}

impl XmlWriter<'_> {
    fn role<'k>(&self, key: &'k str) -> Role<'k> {
        let options = self.options;
        match (
            key.strip_prefix(&options.xml_proc_inst_prefix),
            key.strip_prefix(&options.xml_attribute_prefix),
        ) {
            _ if key == options.xml_content_name => Role::Content,
            _ if key == options.xml_directive_name => Role::Directive,
            (Some(target), _) => Role::Instruction(target),
            (_, Some(name)) if self.depth > 0 => Role::Attribute(name),
            _ => Role::Element,
        }
    }

    fn document(&mut self, data: Data<'_>) -> Result<()> {
        let entries = children(data)?;
        let is_declaration =
            |writer: &Self, entry: &Child<'_>| writer.role(&entry.key) == Role::Instruction("xml");
        if let Some(declaration) = entries.iter().find(|entry| is_declaration(self, entry)) {
            self.entry(declaration)?;
        }
        for (number, entry) in entries.iter().enumerate() {
            if number == 0 {
                self.comment_line(&(header(data) + entry.comments.above), "");
                self.comment_line("", opening_comment(entry));
            } else {
                let above = self.closing_comments(entry.comments.above);
                self.comment_line(above, opening_comment(entry));
            }
            if !is_declaration(self, entry) {
                self.entry(entry)?;
            }
        }
        self.comment(comments(data.tree, data.id).foot, "");
        self.text.push('\n');
        Ok(())
    }

    fn entry(&mut self, entry: &Child<'_>) -> Result<()> {
        match self.role(&entry.key) {
            Role::Element => self.elements(entry, entry, ""),
            Role::Attribute(_) => Ok(()),
            Role::Content if entry.value.kind() == Kind::Sequence => Err(entry.value.tree.error(
                entry.first,
                "this text is in several parts, and their places among the elements are not known",
            )),
            Role::Content => {
                self.escaped(entry.value, false)?;
                self.comment(&[entry.comments.beside, entry.comments.below].join("\n"), "");
                Ok(())
            }
            Role::Directive => self.markup(entry.value, "<!", ">"),
            Role::Instruction(target) => {
                self.markup(entry.value, &format!("<?{}", checked_name(target, entry)?), "?>")
            }
        }
    }

    /// A directive or a processing instruction, or one for each item.
    fn markup(&mut self, data: Data<'_>, opening: &str, closing: &str) -> Result<()> {
        for item in if data.kind() == Kind::Sequence { data.items().collect() } else { vec![data] } {
            let text = scalar_text(item, "a directive or a processing instruction")?;
            let is_instruction = closing == "?>";
            if if is_instruction { text.contains(closing) } else { !is_balanced(&text) } {
                return Err(item
                    .tree
                    .error(item.id, format!("this text would not end at the `{closing}` after it")));
            }
            let space = if is_instruction && !text.is_empty() { " " } else { "" };
            self.text.extend([opening, space, &text, closing, if self.depth == 0 { "\n" } else { "" }]);
        }
        Ok(())
    }

    /// Writes the value of `node` as an element that `named` names, or as one for each item. `above` opens it.
    fn elements(&mut self, named: &Child<'_>, node: &Child<'_>, above: &str) -> Result<()> {
        let data = node.value;
        if data.kind() == Kind::Sequence {
            for item in children(data)? {
                if item.value.kind() == Kind::Sequence {
                    return Err(unfit(
                        item.value,
                        "XML has no sequence in a sequence, so an item must be a mapping or a scalar",
                    ));
                }
                let above = self.closing_comments(item.comments.above);
                self.elements(named, &item, above)?;
            }
            self.comment(node.comments.foot, "");
            return Ok(());
        }
        // A namespace that stands for its prefix may be any URI.
        let (namespace, local) =
            named.key.rsplit_once(':').filter(|_| !self.options.xml_raw_token).unwrap_or(("", &named.key));
        checked_name(if namespace.contains(['<', '>', '"', ' ']) { namespace } else { local }, named)?;
        let entries = if data.kind() == Kind::Mapping { children(data)? } else { Vec::new() };
        self.start_tag(&named.key, &entries)?;
        self.comment(above, "");
        if data.kind() == Kind::Mapping {
            for entry in &entries {
                let above = self.closing_comments(entry.comments.above);
                let is_attribute = matches!(self.role(&entry.key), Role::Attribute(_));
                self.comment(
                    above,
                    if is_attribute { entry.comments.beside } else { opening_comment(entry) },
                );
                deeper(|| self.entry(entry))?;
            }
            self.comment(node.comments.foot, "");
        } else {
            self.escaped(data, false)?;
            self.comment(&[node.comments.beside, node.comments.below].join("\n"), "");
        }
        self.depth -= 1;
        if !std::mem::take(&mut self.is_leaf) {
            self.start_line();
        }
        self.text.extend(["</", &named.key, ">"]);
        Ok(())
    }

    fn start_tag(&mut self, name: &str, entries: &[Child<'_>]) -> Result<()> {
        self.start_line();
        (self.depth, self.is_leaf) = (self.depth + 1, true);
        self.text.extend(["<", name]);
        for entry in entries {
            if let Role::Attribute(name) = self.role(&entry.key) {
                let local = name.rsplit(':').next().filter(|_| !self.options.xml_raw_token);
                checked_name(local.filter(|_| !name.contains(['<', '>', '"', ' '])).unwrap_or(name), entry)?;
                self.text.extend([" ", name, "=\""]);
                self.escaped(entry.value, true)?;
                self.text.push('"');
            }
        }
        self.text.push('>');
        Ok(())
    }

    fn start_line(&mut self) {
        if std::mem::replace(&mut self.has_started, true) && self.options.indent > 0 {
            self.text.push('\n');
            self.text.extend(std::iter::repeat_n(' ', self.depth * self.options.indent));
        }
    }

    fn escaped(&mut self, data: Data<'_>, is_attribute: bool) -> Result<()> {
        for c in scalar_text(data, if is_attribute { "an attribute" } else { "an element's text" })?.chars() {
            match c {
                '<' => self.text += "&lt;",
                '>' => self.text += "&gt;",
                '&' => self.text += "&amp;",
                '"' | '\'' => self.text += &format!("&#{};", u32::from(c)),
                '\n' if !is_attribute => self.text.push(c),
                '\t' | '\n' | '\r' => self.text += &format!("&#x{:X};", u32::from(c)),
                ..' ' | '\u{fffe}' | '\u{ffff}' => {
                    return Err(data
                        .tree
                        .error(data.id, format!("XML cannot hold the character U+{:04X}", u32::from(c))));
                }
                _ => self.text.push(c),
            }
        }
        Ok(())
    }

    /// Writes the comments that a blank line parts from the next entry, and returns the others.
    fn closing_comments<'c>(&mut self, above: &'c str) -> &'c str {
        let ends = above.split_inclusive('\n').scan(0, |end, line| {
            *end += line.len();
            Some((*end, line.ends_with('\n') && line.trim().is_empty()))
        });
        let (closing, opening) =
            above.split_at(ends.filter(|&(_, is_blank)| is_blank).last().map_or(0, |(end, _)| end));
        self.comment(closing, "");
        opening
    }

    fn comment_line(&mut self, lines: &str, beside: &str) {
        if lines.contains('#') || beside.contains('#') {
            self.comment(lines, beside);
            self.text.push('\n');
        }
    }

    /// Writes YAML's comment lines, and one that was beside a key, as one comment.
    fn comment(&mut self, lines: &str, beside: &str) {
        let parts = [lines, beside].into_iter().filter(|part| part.contains('#'));
        let parts: Vec<_> = parts.map(|part| comment_texts(part).collect::<Vec<_>>().join("\n")).collect();
        if !parts.is_empty() {
            // XML allows no `--` in a comment.
            let text = parts.join(" ").replace("--", "- -").replace("--", "- -");
            let pad = |is_padded: bool| if is_padded { "" } else { " " };
            self.text.extend([
                "<!--",
                pad(text.starts_with([' ', '\n'])),
                &text,
                pad(text.ends_with([' ', '\n'])),
                "-->",
            ]);
        }
    }
}

/// The comment beside the key of a collection.
fn opening_comment<'a>(entry: &Child<'a>) -> &'a str {
    if entry.value.kind().is_collection() { entry.comments.beside } else { "" }
}

fn checked_name<'k>(name: &'k str, entry: &Child<'_>) -> Result<&'k str, Error> {
    if is_name(name) {
        return Ok(name);
    }
    Err(entry.value.tree.error(entry.first, format!("{} is not a valid name in XML", quoted(&entry.key))))
}

/// Whether each `>` of a directive that is outside of quotes and comments closes a `<` of its own.
fn is_balanced(directive: &str) -> bool {
    let (mut rest, mut depth) = (directive, 0);
    while let Some(at) = rest.find(['<', '>', '"', '\'']) {
        let (mark, after) = rest[at..].split_at(1);
        let closing = match mark {
            "<" if after.starts_with("!--") => "-->",
            "<" | ">" => "",
            quote => quote,
        };
        depth += i64::from(mark == "<" && closing.is_empty()) - i64::from(mark == ">");
        let Some((_, later)) = after.split_once(closing).filter(|_| depth >= 0) else { return false };
        rest = later;
    }
    depth == 0
}
