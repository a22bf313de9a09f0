//! From a table with a header to a sequence of mappings, written one row at a time.

use csv::{Reader, ReaderBuilder, StringRecord};
use hashbrown::HashMap;

use super::{cell, separator};
use crate::formats::node::{Entry, FormatNode, given_twice};
use crate::formats::settings::FormatSettings;
use crate::formats::yaml::MappedYamlWriter;
use crate::text::{Error, Result};

/// It gives the header as a row like any other, and takes rows of any length.
pub fn row_reader(rows: &str, separator: u8) -> Reader<&[u8]> {
    ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(rows.as_bytes())
}

pub fn read(text: &str, is_tsv: bool, options: &FormatSettings, yaml: &mut MappedYamlWriter) -> Result<()> {
    let (separator, mut at) = separator::choose(text, is_tsv, options.csv_separator)?;
    let parses_collections = if is_tsv { options.tsv_auto_parse } else { options.csv_auto_parse };
    let mut reader = row_reader(&text[at..], separator);
    let (mut record, mut header) = (StringRecord::new(), None::<(StringRecord, usize)>);
    while reader.read_record(&mut record).map_err(|error| Error::at(at, error.to_string()))? {
        let places = cell_offsets(text, &mut at, &record)?;
        let is_blank =
            record.len() == 1 && !text[places[0]..].starts_with('"') && record[0].trim().is_empty();
        match &header {
            None if is_blank => {}
            None => header = Some((checked_header(&record, &places)?, places[0])),
            Some((names, _)) if names.len() == record.len() => {
                let entry = |((name, cell), &at): ((&str, &str), &usize)| Entry {
                    key: name.to_owned(),
                    at,
                    node: FormatNode::new(at, cell::value_of(cell, parses_collections)),
                };
                yaml.item(
                    &FormatNode::mapping(
                        places[0],
                        names.iter().zip(&record).zip(&places).map(entry).collect(),
                    ),
                    0,
                )?;
            }
            Some(_) if is_blank => {}
            Some((names, header_at)) => {
                let cells = if record.len() == 1 { "cell" } else { "cells" };
                let message =
                    format!("this row has {} {cells}, and the header has {}", record.len(), names.len());
                return Err(
                    Error::at(places[0], message).with_note(*header_at, "the first row is the header")
                );
            }
        }
    }
    match header {
        Some((_, at)) if yaml.text.is_empty() => yaml.document(&FormatNode::sequence(at, Vec::new())),
        _ => Ok(()),
    }
}

/// Where each cell of the record after `at` starts, and moves `at` to its end. This is also the check on
/// quotes, since the csv crate takes any: one that is never closed would swallow the later rows.
fn cell_offsets(text: &str, at: &mut usize, record: &StringRecord) -> Result<Vec<usize>> {
    let bytes = text.as_bytes();
    let mut next = *at + bytes[*at..].iter().take_while(|byte| matches!(byte, b'\n' | b'\r')).count();
    let mut places = Vec::with_capacity(record.len());
    for cell in record {
        let rest = bytes.get(next..).unwrap_or_default();
        let mut length = cell.len();
        if rest.starts_with(b"\"") {
            let spelling = format!("\"{}\"", cell.replace('"', "\"\""));
            if !rest.starts_with(spelling.as_bytes()) {
                let message =
                    "this quote is not closed at the end of its cell; a quote inside quotes is written twice";
                return Err(Error::at(next, message));
            }
            length = spelling.len();
        }
        places.push(text.floor_char_boundary(next));
        *at = text.len().min(next + length);
        next += length + 1;
    }
    Ok(places)
}

fn checked_header(names: &StringRecord, places: &[usize]) -> Result<StringRecord> {
    let mut seen = HashMap::new();
    for (name, &at) in names.iter().zip(places) {
        match seen.insert(name, at) {
            Some(_) if name.is_empty() => {
                return Err(Error::at(at, "several columns have no name; the first row must be the header"));
            }
            Some(first) => return Err(given_twice(name, first, at)),
            None => {}
        }
    }
    Ok(names.clone())
}
