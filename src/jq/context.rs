//! What a builtin can reach beyond its input: the host's inputs and log, files and modules.

use super::library::Library;
use super::value::{InputDocument, JqValue};
use crate::document::{AliasLimit, LoadOptions};
use crate::syntax::Syntax;
use crate::text::{Input, Result, front_matter};

/// What a program can ask of its surroundings.
pub trait Host {
    fn next_input(&self) -> Result<Option<JqValue>> {
        Ok(None)
    }

    /// The file of the last input.
    fn filename(&self) -> Option<String> {
        None
    }

    /// The same as jq gives it, with a name for standard input too.
    fn input_name(&self) -> Option<String> {
        self.filename()
    }

    /// How many line breaks of that file have been read.
    fn lines_read(&self) -> usize {
        0
    }

    /// The number of the last input in its file, from 0.
    fn document_index(&self) -> usize {
        0
    }

    /// Takes what `debug` and `stderr` write.
    fn log(&self, _text: &str) {}
}

pub struct RunContext<'p> {
    pub host: &'p dyn Host,
    pub files: &'p FileAccess,
}

/// How a program finds and reads other files.
pub struct FileAccess {
    pub library: Library,
    pub options: LoadOptions,
    pub alias_limit: AliasLimit,
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub csv_separator: Option<char>,
    /// The compiler's part of `modulemeta`. It is passed in because the compiler depends on the builtins.
    pub describe_module: fn(&str, &Library) -> Result<JqValue>,
}

impl FileAccess {
    /// The documents of a file, which is read as its name says.
    pub fn read_file(&self, name: &str, bytes: &[u8]) -> Result<Vec<JqValue>> {
        let path = std::path::Path::new(name);
        #[cfg(feature = "cli")]
        if let Some(format) = crate::formats::Format::of_file(path) {
            let (csv_separator, alias_limit) = (self.csv_separator, self.alias_limit);
            let settings =
                crate::formats::FormatSettings { csv_separator, alias_limit, ..Default::default() };
            let (yaml, map) = format.read_mapped(name, bytes, &settings)?;
            return self.read(Input::converted(yaml, map), Syntax::Yaml);
        }
        let bytes = if front_matter::is_markdown(path) { front_matter::split(name, bytes)?.0 } else { bytes };
        let syntax = Syntax::of_file(path).unwrap_or(Syntax::YamlOrJsonLines);
        self.read(Input::from_bytes(name, bytes), syntax.with_json_values())
    }

    pub fn read(&self, input: Input<'_>, syntax: Syntax) -> Result<Vec<JqValue>> {
        let mut options = self.options;
        options.dialect.syntax = syntax;
        // As in jq, the last of two JSON keys counts.
        options.allows_duplicates |= syntax == Syntax::SingleJson;
        InputDocument::read_all(input, options, self.alias_limit)
    }
}
