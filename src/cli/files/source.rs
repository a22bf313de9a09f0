//! What an operand names: standard input, inline text or a file.

use std::ffi::{OsStr, OsString};
use std::fs::{File, Metadata};
use std::io::Read;

use std::path::{Path, PathBuf};

use super::streams;
use crate::cli::options::JsonInput;
use crate::cli::os;
use crate::error::{Error, Result};
use crate::input::{Feed, Input};
use crate::parse::Syntax;

/// With neither a path nor content, standard input.
#[derive(Clone, Default)]
pub struct Source<'a> {
    path: Option<PathBuf>,
    /// What follows a `>`, or what has been read already.
    content: Option<&'a [u8]>,
    name: String,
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
                return Self { name: "argument".to_owned(), content: Some(text), path: None };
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
        Self { name: path.display().to_string(), path: Some(path), content: None }
    }

    /// This source, with `content` in place of another read.
    pub fn holding<'b>(&self, content: &'b [u8]) -> Source<'b> {
        Source { path: self.path.clone(), content: Some(content), name: self.name.clone() }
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

    pub fn read(&self) -> Result<Vec<u8>> {
        let mut feed = self.feed()?;
        let mut bytes = Vec::with_capacity(feed.remaining().unwrap_or(0));
        feed.read_to_end(&mut bytes).map_err(|error| self.about(Error::io("cannot read", error)))?;
        Ok(bytes)
    }

    pub fn feed(&self) -> Result<Box<dyn Feed + 'a>> {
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
            (_, b"jsonl" | b"ndjson") => Syntax::JsonLines,
            (JsonInput::Force, _) | (_, b"json") => Syntax::Json,
            (_, b"yaml" | b"yml") => Syntax::Yaml,
            _ => Syntax::YamlOrJsonLines,
        }
    }
}
