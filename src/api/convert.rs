//! Between text and serde types in one call.

use std::io::{Read, Write};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::ReadOptions;
use super::typed::{Limits, deserialize, serialize};
use crate::document::{Loader, OwnedTree, ROOT, Tree, Walk, WalkOptions};
use crate::emit::{DocumentOpening, Mode, Output, Printer, Style, Subtree};
use crate::text::{Error, Input, Result};

/// Reads one document as a `T`, with aliases and merge keys expanded.
///
/// A `&str` in `T` borrows from `text`, unless the scalar has escapes or spans lines.
///
/// ```
/// #[derive(serde::Deserialize)]
/// struct Server<'a> {
///     host: &'a str,
///     port: u16,
/// }
///
/// let server: Server = fy_tool::from_str("{host: example.org, port: 0x50}")?;
/// assert_eq!((server.host, server.port), ("example.org", 80));
///
/// let error = fy_tool::from_str::<Vec<Server>>("- host: a\n  port: many").err().unwrap();
/// assert_eq!(error.message(), "/0/port: invalid type: string \"many\", expected u16");
/// # Ok::<(), fy_tool::Error>(())
/// ```
pub fn from_str<'de, T: Deserialize<'de>>(text: &'de str) -> Result<T> {
    ReadOptions::new().deserialize(text)
}

/// [`from_str`] for a reader of UTF-8, UTF-16 or UTF-32.
///
/// ```
/// let sizes: Vec<u8> = fy_tool::from_reader(&b"- 1\r\n- 2\r\n"[..])?;
/// assert_eq!(sizes, [1, 2]);
/// # Ok::<(), fy_tool::Error>(())
/// ```
pub fn from_reader<T: DeserializeOwned>(reader: impl Read) -> Result<T> {
    ReadOptions::new().deserialize_reader(reader)
}

impl ReadOptions {
    /// [`from_str`] with these options.
    pub fn deserialize<'de, T: Deserialize<'de>>(&self, text: &'de str) -> Result<T> {
        let read = |tree: Tree<'_>| deserialize(tree, text, ROOT, self.limits());
        let value = Loader::new(Input::from_text(&self.name, text), self.load)
            .only_document(|loader| read(loader.tree()))?;
        value.map_or_else(|| self.deserialize_nothing(), Ok)
    }

    /// [`from_reader`] with these options.
    pub fn deserialize_reader<T: DeserializeOwned>(&self, reader: impl Read) -> Result<T> {
        let read = |tree: Tree<'_>| deserialize(tree, tree.text, ROOT, self.limits());
        let value = Loader::new(Input::from_reader(&self.name, reader), self.load)
            .only_document(|loader| read(loader.tree()))?;
        value.map_or_else(|| self.deserialize_nothing(), Ok)
    }

    /// Input with no document reads as one with nothing in it.
    fn deserialize_nothing<'de, T: Deserialize<'de>>(&self) -> Result<T> {
        const EMPTY: &str = "---";
        deserialize(OwnedTree::value("", EMPTY)?.tree(), EMPTY, ROOT, self.limits())
            .map_err(|error| error.located(&self.name, |_| None))
    }

    pub(super) fn limits(&self) -> Limits {
        Limits { depth: self.load.dialect.depth_limit, aliases: self.alias_limit }
    }
}

/// Writes a value as block YAML that versions 1.1 and 1.2 read alike.
///
/// An enum variant with data becomes a mapping of one entry.
///
/// ```
/// let countries = std::collections::BTreeMap::from([("Norway", "NO"), ("Sweden", "SE")]);
/// assert_eq!(fy_tool::to_string(&countries)?, "Norway: \"NO\"\nSweden: SE\n");
/// # Ok::<(), fy_tool::Error>(())
/// ```
pub fn to_string<T: Serialize + ?Sized>(value: &T) -> Result<String> {
    let value = serialize(value)?;
    let style = Style {
        mode: Mode::Pretty,
        width: Style::UNLIMITED_WIDTH,
        is_tidy: true,
        strips_markers: true,
        ..Style::default()
    };
    let mut printer = Printer::new(Output::default(), &style);
    printer.document(
        DocumentOpening::of(value.tree().header()),
        Subtree(&Walk::new(value.tree(), WalkOptions::default()), ROOT),
    )?;
    Ok(printer.out.into_string())
}

/// [`to_string`] to a writer. If the value cannot be serialised, nothing is written.
///
/// ```
/// let mut bytes = Vec::new();
/// fy_tool::to_writer(&mut bytes, &[1.5, f64::INFINITY])?;
/// assert_eq!(bytes, b"- 1.5\n- .inf\n");
/// # Ok::<(), fy_tool::Error>(())
/// ```
pub fn to_writer<T: Serialize + ?Sized>(mut writer: impl Write, value: &T) -> Result<()> {
    writer.write_all(to_string(value)?.as_bytes()).map_err(|error| Error::io("cannot write", error))
}
