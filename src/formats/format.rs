//! From a name to a format, and from a format to its reader and its writer.

use std::path::Path;

use super::settings::FormatSettings;
use super::statements::Statements;
use super::yaml::MappedYamlWriter;
use super::{dotenv, encoded, ini, output, properties, shell, table, toml, xml};
use crate::document::{NodeId, Tree};
use crate::syntax::other_format_of;
use crate::text::{BOM, Error, Result, SourceFile, SourceMap, decoded};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Toml,
    Xml,
    Csv,
    Tsv,
    Properties,
    Ini,
    Env,
    Shell,
    Base64,
    Uri,
}

impl Format {
    /// By yq's names and abbreviations for `-p` and `-o`, and `env`.
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "toml" => Self::Toml,
            "xml" | "x" => Self::Xml,
            "csv" | "c" => Self::Csv,
            "tsv" | "t" => Self::Tsv,
            "props" | "p" | "properties" => Self::Properties,
            "ini" | "i" => Self::Ini,
            "env" => Self::Env,
            "shell" | "s" | "sh" => Self::Shell,
            "base64" => Self::Base64,
            "uri" => Self::Uri,
            _ => return None,
        })
    }

    pub fn of_file(path: &Path) -> Option<Self> {
        Self::named(other_format_of(path)?.extension)
    }

    /// The text of one YAML document, in yq's layout. It is empty if there is none.
    pub fn read(self, name: &str, text: &str, options: &FormatSettings) -> Result<String> {
        Ok(self.read_into(name, text, options)?.text)
    }

    /// [`Format::read`] for a file in any encoding, with the way back from each node to its place in that.
    pub fn read_mapped(
        self,
        name: &str,
        bytes: &[u8],
        options: &FormatSettings,
    ) -> Result<(String, SourceMap)> {
        let text = decoded(name, bytes)?.trim_start_matches(BOM).to_owned();
        let yaml = self.read_into(name, &text, options)?;
        Ok((yaml.text, SourceMap { original: SourceFile::new(name, text), marks: yaml.marks }))
    }

    fn read_into(self, name: &str, text: &str, options: &FormatSettings) -> Result<MappedYamlWriter> {
        let (text, mut yaml) = (text.trim_start_matches(BOM), MappedYamlWriter::new(text, options));
        let root = match self {
            Self::Toml => toml::read(text),
            Self::Xml => xml::read(text, options),
            Self::Csv | Self::Tsv => table::read(text, self == Self::Tsv, options, &mut yaml).map(|()| None),
            Self::Properties => properties::read(text),
            Self::Ini => ini::read(text).map(Some),
            Self::Env | Self::Shell => dotenv::read(text),
            Self::Base64 => encoded::read_base64(text).map(Some),
            Self::Uri => encoded::read_uri(text).map(Some),
        };
        let written = root.and_then(|root| root.map_or(Ok(()), |root| yaml.document(&root)));
        written.map(|()| yaml).map_err(|error| SourceFile::new(name, text).locate(error))
    }

    /// The node as yq prints it. The tree must have passed [`Tree::check_data_and_alias_limit`].
    pub fn write(self, tree: Tree<'_>, id: NodeId, options: &FormatSettings) -> Result<String> {
        let data = tree.data(id);
        match self {
            Self::Xml => xml::write(data, options),
            Self::Shell => shell::write(data, options),
            Self::Base64 => encoded::write_base64(data),
            Self::Uri => encoded::write_uri(data),
            _ if data.kind().is_scalar() => Ok(format!("{}\n", data.text())),
            Self::Toml => toml::write(data),
            Self::Csv | Self::Tsv => table::write(data, self.cell_separator(options)),
            Self::Properties => properties::write(data, options),
            Self::Ini => ini::write(data),
            Self::Env => dotenv::write(data),
        }
    }

    fn cell_separator(self, options: &FormatSettings) -> char {
        if self == Self::Tsv { '\t' } else { options.csv_separator.unwrap_or(',') }
    }

    /// What is to replace the file `old`, given the text that [`Format::write`] has made for it. Lines of
    /// `key = value` stay as they are unless their value changes.
    pub fn replacement(self, old: &str, fresh: String, options: &FormatSettings) -> Result<String> {
        if matches!(self, Self::Csv | Self::Tsv) {
            return table::replacement(old, fresh, self.cell_separator(options));
        }
        let read = |text: &str| match self {
            Self::Properties => properties::read(text),
            Self::Ini => ini::read(text).map(Some),
            _ => dotenv::read(text),
        };
        // A result that is a scalar is no file of this format.
        let is_flat = matches!(self, Self::Properties | Self::Ini | Self::Env);
        let Some((old_root, fresh_root)) = is_flat.then(|| read(old).ok().zip(read(&fresh).ok())).flatten()
        else {
            return Ok(fresh);
        };
        let wanted = Statements::new(&fresh, fresh_root.as_ref());
        let text = Statements::new(old, old_root.as_ref()).revised(&wanted);
        // A key must not become the file's byte-order mark.
        let is_right = !text.starts_with(BOM)
            && read(&text).is_ok_and(|root| Statements::new(&text, root.as_ref()).has_data_of(&wanted));
        is_right.then_some(text).ok_or_else(|| {
            Error::new("this change cannot be made in the text; print the result to another file")
        })
    }

    /// A warning for what [`Format::write`] leaves out because yq's manual says so: a custom tag, or a key that
    /// the first row of a table lacks.
    pub fn omission(self, tree: Tree<'_>, id: NodeId) -> Option<Error> {
        let data = tree.data(id);
        let column = matches!(self, Self::Csv | Self::Tsv).then(|| table::omitted_column(data));
        column.flatten().or_else(|| output::omitted_tag(data))
    }
}
