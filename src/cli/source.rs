//! What an operand names: standard input, inline text or a file.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io;
use std::os::fd::AsFd;
use std::path::{Path, PathBuf};

use super::options::JsonInput;
use crate::error::{Error, Result};
use crate::input::Input;
use crate::parse::Syntax;

pub enum Source<'a> {
    Stdin,
    /// What follows a `>`.
    Inline(&'a [u8]),
    File(PathBuf),
}

impl<'a> Source<'a> {
    /// The sources that `operands` name. With none, that is standard input.
    pub fn all(operands: &'a [OsString], includes: &[OsString]) -> Vec<Self> {
        if operands.is_empty() {
            return vec![Self::Stdin];
        }
        operands.iter().map(|operand| Self::new(operand, includes)).collect()
    }

    fn new(operand: &'a OsStr, includes: &[OsString]) -> Self {
        match operand.as_encoded_bytes() {
            b"-" => Self::Stdin,
            [b'>', text @ ..] => Self::Inline(text),
            _ if includes.is_empty() || Path::new(operand).exists() => Self::File(operand.into()),
            _ => {
                let mut candidates =
                    includes.iter().flat_map(std::env::split_paths).map(|folder| folder.join(operand));
                Self::File(candidates.find(|path| path.exists()).unwrap_or_else(|| operand.into()))
            }
        }
    }

    pub fn name(&self) -> String {
        match self {
            Self::Stdin => "stdin".to_owned(),
            Self::Inline(_) => "argument".to_owned(),
            Self::File(path) => path.display().to_string(),
        }
    }

    pub fn open(&self) -> Result<Input<'a>> {
        let file = match self {
            Self::Inline(text) => return Ok(Input::from_bytes(&self.name(), text)),
            Self::Stdin => io::stdin().as_fd().try_clone_to_owned().map(File::from),
            Self::File(path) => File::open(path),
        };
        Ok(Input::from_file(&self.name(), file.map_err(|error| self.failure("cannot open", error))?))
    }

    pub fn failure(&self, action: &str, error: io::Error) -> Error {
        Error::io(action, error).located(&self.name(), |_| None)
    }

    pub fn syntax(&self, json: JsonInput) -> Syntax {
        let extension = match self {
            Self::File(path) => path.extension().unwrap_or_default().to_ascii_lowercase(),
            _ => OsString::new(),
        };
        match (json, extension.as_encoded_bytes()) {
            (JsonInput::No, _) => Syntax::Yaml,
            (_, b"jsonl" | b"ndjson") => Syntax::JsonLines,
            (JsonInput::Force, _) | (_, b"json") => Syntax::Json,
            (_, b"yaml" | b"yml") => Syntax::Yaml,
            _ => Syntax::YamlOrJsonLines,
        }
    }
}
