//! What an operand names: standard input, inline text or a file.

use std::ffi::{OsStr, OsString};
use std::fs::{File, Metadata};
use std::io::Read;

use std::path::{Path, PathBuf};

use super::streams;
use crate::cli::options::JsonInput;
use crate::cli::os;
use crate::error::{Error, Result};
use crate::input::{AnyReader, Feed, Growable, Input, front_matter};
use crate::parse::Syntax;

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
}

impl<'a> Source<'a> {
    /// The sources that `operands` name. With none, that is standard input.
    pub fn all(operands: &'a [OsString], includes: &[OsString]) -> Vec<Self> {
        if operands.is_empty() {
            return vec![Self::new(OsStr::new("-"), includes)];
        }
        operands.iter().map(|operand| Self::new(operand, includes)).collect()
    }

    fn new(operand: &'a OsStr, includes: &[OsString]) -> Self {
        let path: PathBuf = match operand.as_encoded_bytes() {
            b"-" => return Self { name: "stdin".to_owned(), ..Self::default() },
            [b'>', text @ ..] => {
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
        let has_body = is_markdown(&path);
        Self { name: path.display().to_string(), path: Some(path), has_body, ..Self::default() }
    }

    pub fn found(path: PathBuf) -> Self {
        Self { is_found: true, ..Self::file(path) }
    }

    /// Takes only the front matter as YAML if `is_asked`, whatever the name.
    pub fn with_front_matter(self, is_asked: bool) -> Self {
        Self { has_body: self.has_body || is_asked, ..self }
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

    /// This source, with `content` as its YAML in place of another read.
    pub fn holding<'b>(&self, content: &'b [u8]) -> Source<'b> {
        let (path, name) = (self.path.clone(), self.name.clone());
        Source { path, content: Some(content), name, is_found: self.is_found, has_body: false }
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

    pub fn open(&self) -> Result<Input<'a>> {
        Ok(Input::from_feed(&self.name, self.feed()?))
    }

    /// All of its bytes, a body included.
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

    pub fn syntax(&self, json: JsonInput) -> Syntax {
        let extension = self.path().and_then(Path::extension).unwrap_or_default().to_ascii_lowercase();
        match (json, extension.as_encoded_bytes()) {
            (JsonInput::No, _) => Syntax::Yaml,
            (JsonInput::Comments, _) => Syntax::JsonWithComments,
            (JsonInput::Auto, _) if self.path().is_some_and(is_json_with_comments) => {
                Syntax::JsonWithComments
            }
            (_, b"jsonl" | b"ndjson") => Syntax::JsonLines,
            (JsonInput::Force, _) | (_, b"json") => Syntax::Json,
            (_, b"yaml" | b"yml") => Syntax::Yaml,
            _ => Syntax::YamlOrJsonLines,
        }
    }
}

fn is_markdown(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    ["md", "markdown", "mdx"].iter().any(|known| extension.eq_ignore_ascii_case(known))
}

/// Whether the programs that read a file of this name allow comments in it.
fn is_json_with_comments(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    let is_known = ["tsconfig", "jsconfig"].iter().any(|start| name.starts_with(start))
        || name.trim_start_matches('.') == "devcontainer.json"
        || path.parent().is_some_and(|folder| folder.ends_with(".vscode"));
    name.ends_with(".jsonc") || (is_known && name.ends_with(".json"))
}
