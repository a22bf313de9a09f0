//! From an operand to the bytes that it names: standard input, inline text or a file. A file of another
//! format is converted to YAML as it is opened.

use std::ffi::{OsStr, OsString};
use std::fs::{File, Metadata};
use std::io::Read;
use std::path::{Path, PathBuf};

use crate::cli::options::{JsonInput, ReadingOptions};
use crate::cli::os::{self, streams};
use crate::document::AliasLimit;
use crate::formats::{Format, FormatSettings};
use crate::runtime::pages::Growable;
use crate::syntax::Syntax;
use crate::text::{AnyReader, Error, Feed, Input, Result, SourceMap, front_matter};

/// What follows the `>` of an operand that starts with one.
pub fn inline_text(operand: &OsStr) -> Option<&[u8]> {
    operand.as_encoded_bytes().strip_prefix(b">")
}

/// With neither a path nor content, standard input.
#[derive(Clone, Default)]
pub struct Source<'a> {
    path: Option<PathBuf>,
    /// What follows a `>`, or what has been read already.
    content: Option<&'a [u8]>,
    name: String,
    /// It was found in a folder, and not named.
    is_found: bool,
    /// Only its front matter is YAML.
    has_body: bool,
    named_syntax: Option<Syntax>,
    conversion: Option<FormatReading>,
}

/// How a file of another format is read.
#[derive(Clone, Copy)]
struct FormatReading {
    format: Format,
    csv_separator: Option<char>,
    alias_limit: AliasLimit,
}

impl<'a> Source<'a> {
    /// The sources that `operands` name. With none, that is standard input. Those among `file_names`
    /// are never inline text.
    pub fn all(operands: &'a [OsString], includes: &[OsString], file_names: &[OsString]) -> Vec<Self> {
        if operands.is_empty() {
            return vec![Self::new(OsStr::new("-"), includes, file_names)];
        }
        operands.iter().map(|operand| Self::new(operand, includes, file_names)).collect()
    }

    fn new(operand: &'a OsStr, includes: &[OsString], file_names: &[OsString]) -> Self {
        let path: PathBuf = match inline_text(operand) {
            None if operand == "-" => return Self { name: "stdin".to_owned(), ..Self::default() },
            Some(text) if file_names.iter().all(|name| name != operand) => {
                return Self { name: "argument".to_owned(), content: Some(text), ..Self::default() };
            }
            _ if includes.is_empty() || Path::new(operand).exists() => operand.into(),
            _ => {
                let mut candidates =
                    includes.iter().flat_map(std::env::split_paths).map(|folder| folder.join(operand));
                candidates.find(|path| path.exists()).unwrap_or_else(|| operand.into())
            }
        };
        Self::file(path)
    }

    pub fn file(path: PathBuf) -> Self {
        let (has_body, named_syntax) = (front_matter::is_markdown(&path), Syntax::of_file(&path));
        Self { name: path.display().to_string(), path: Some(path), has_body, named_syntax, ..Self::default() }
    }

    pub fn found(path: PathBuf) -> Self {
        Self { is_found: true, ..Self::file(path) }
    }

    /// Takes only the front matter as YAML if `is_asked`, whatever the name.
    pub fn with_front_matter(self, is_asked: bool) -> Self {
        if is_asked { Self { has_body: true, named_syntax: None, conversion: None, ..self } } else { self }
    }

    /// Reads it as its name and the options say. Without this, a file of another format is refused.
    pub fn with_options(self, reading: &ReadingOptions) -> Self {
        let format = self.path().and_then(Format::of_file).filter(|_| reading.json == JsonInput::Auto);
        let alias_limit = AliasLimit { nodes: reading.alias_limit, is_in_memory: true };
        let conversion =
            format.map(|format| FormatReading { format, csv_separator: reading.csv_separator, alias_limit });
        Self { conversion, ..self }.with_front_matter(reading.front_matter)
    }

    /// For a mode that works on YAML's own text, and so refuses another format.
    pub fn unconverted(&self) -> Self {
        Self { conversion: None, ..self.clone() }
    }

    /// The format that it is converted from.
    pub fn format(&self) -> Option<Format> {
        self.conversion.map(|conversion| conversion.format)
    }

    /// The YAML for `bytes`, if this is a file of another format.
    pub fn convert(&self, bytes: &[u8]) -> Result<Option<(String, SourceMap)>> {
        let convert = |FormatReading { format, csv_separator, alias_limit }| {
            format.read_mapped(
                &self.name,
                bytes,
                &FormatSettings { csv_separator, alias_limit, ..FormatSettings::default() },
            )
        };
        self.conversion.map(convert).transpose()
    }

    /// Reads all of it as YAML, whatever the name.
    pub fn into_yaml(self) -> Self {
        Self { has_body: false, named_syntax: None, conversion: None, ..self }
    }

    pub fn is_found(&self) -> bool {
        self.is_found
    }

    pub fn has_body(&self) -> bool {
        self.has_body
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// A copy of this source that reads `content` instead of the file.
    pub fn holding<'b>(&self, content: &'b [u8]) -> Source<'b> {
        let Self { path, name, is_found, named_syntax, conversion, .. } = self.clone();
        Source { path, content: Some(content), name, is_found, has_body: false, named_syntax, conversion }
    }

    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// What the file system knows of the file, or of what standard input is.
    pub fn metadata(&self) -> Option<Metadata> {
        match (self.content, &self.path) {
            (_, Some(path)) => path.metadata().ok(),
            (None, None) => os::duplicate(std::io::stdin()).and_then(|file| file.metadata()).ok(),
            (Some(_), None) => None,
        }
    }

    /// Whether a second read gives the same bytes, as it does not from a pipe.
    pub fn can_be_read_again(&self) -> bool {
        self.content.is_some() || self.path().is_some_and(Path::is_file)
    }

    /// Whether its text has any of `words`, which are ASCII. Only a window of it is held. The parser reports what cannot be read.
    pub fn mentions(&self, words: &[&str]) -> Result<bool> {
        let (mut input, overlap) = (self.open()?, words.iter().map(|word| word.len()).max().unwrap_or(0));
        while !input.is_complete() && input.extend(1).is_ok() {
            let text = input.text();
            if words.iter().any(|word| memchr::memmem::find(text.as_bytes(), word.as_bytes()).is_some()) {
                return Ok(true);
            }
            input.discard(text.floor_char_boundary(text.len().saturating_sub(overlap)));
        }
        Ok(false)
    }

    pub fn open(&self) -> Result<Input<'a>> {
        if self.conversion.is_some()
            && let Some((yaml, map)) = self.convert(&self.read()?)?
        {
            return Ok(Input::converted(yaml, map));
        }
        Ok(Input::from_feed(&self.name, self.feed()?))
    }

    /// All of its bytes as they are, including any text after the front matter.
    pub fn read(&self) -> Result<Vec<u8>> {
        let mut feed = self.whole_feed()?;
        let mut bytes = Vec::new();
        bytes.try_set_aside(feed.remaining().unwrap_or(0));
        feed.read_to_end(&mut bytes).map_err(|error| self.about(Error::io("cannot read", error)))?;
        Ok(bytes)
    }

    /// [`Source::read`] for a file that must be UTF-8.
    pub fn read_text(&self) -> Result<String> {
        String::from_utf8(self.read()?).map_err(|_| self.about(Error::new("the file is not UTF-8")))
    }

    pub fn feed(&self) -> Result<Box<dyn Feed + 'a>> {
        if !self.has_body {
            return self.whole_feed();
        }
        let head = front_matter::split(&self.name, &self.read()?)?.0.to_vec();
        Ok(Box::new(AnyReader(std::io::Cursor::new(head))))
    }

    pub fn whole_feed(&self) -> Result<Box<dyn Feed + 'a>> {
        let feed = match (self.content, &self.path) {
            (Some(content), _) => return Ok(Box::new(content)),
            (None, Some(path)) => File::open(path).and_then(|file| streams::feed_from(file, 0)),
            (None, None) => streams::standard_input(),
        };
        feed.map_err(|error| self.about(Error::io("cannot open", error)))
    }

    /// Names this source in an error that has no place in it.
    pub fn about(&self, error: Error) -> Error {
        error.located(&self.name, |_| None)
    }

    /// The syntax that the file's name calls for, if it calls for one.
    pub fn named_syntax(&self) -> Option<Syntax> {
        self.named_syntax
    }

    pub fn syntax(&self, json: JsonInput) -> Syntax {
        match (json, self.named_syntax) {
            _ if self.conversion.is_some() => Syntax::Yaml,
            (JsonInput::No, _) => Syntax::Yaml,
            (JsonInput::Comments, Some(Syntax::Json5)) => Syntax::Json5,
            (JsonInput::Comments, _) => Syntax::JsonWithComments,
            (JsonInput::Force, Some(Syntax::JsonLines)) => Syntax::JsonLines,
            (JsonInput::Force, _) => Syntax::Json,
            (JsonInput::Auto, named) => named.unwrap_or(Syntax::YamlOrJsonLines),
        }
    }
}
