//! From JSON bytes to values or to `[path, leaf]` and `[path]` events, as jq's streaming parser reads them. It goes
//! on after an error, and like jq takes `nan`, `01` and `+1`.

use std::collections::VecDeque;
use std::io::BufRead;

use super::number::JqNumber;
use super::value::JqValue;

/// Starts each text of an `application/json-seq` stream.
pub const RECORD_SEPARATOR: u8 = 0x1e;
const DEEPEST: usize = 10_000;

pub enum StreamError {
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    Io(std::io::Error),
    /// A message, and the path at which the text went wrong.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    Syntax(String, JqValue),
}

impl From<std::io::Error> for StreamError {
    fn from(error: std::io::Error) -> Self {
        Self::Io(error)
    }
}

type StreamResult<T> = Result<T, StreamError>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Expecting {
    /// Everything up to the first record separator is passed over.
    Record,
    Value,
    FirstItem,
    FirstKey,
    Key,
    Colon,
    Separator,
}

pub struct JsonEvents<R> {
    pub reader: R,
    has_records: bool,
    expecting: Expecting,
    /// The last step is null in an object, until the key is known.
    path: Vec<JqValue>,
    /// A leaf in a collection is not known to be whole before the sign after it.
    leaf: Option<JqValue>,
    /// Each a path and its leaf, or the last path of a collection that ends.
    ready: VecDeque<(Vec<JqValue>, Option<JqValue>)>,
    lines: usize,
    column: usize,
}

impl<R: BufRead> JsonEvents<R> {
    pub fn new(reader: R, has_records: bool) -> Self {
        let expecting = if has_records { Expecting::Record } else { Expecting::Value };
        let (path, leaf, ready, lines, column) = Default::default();
        Self { reader, has_records, expecting, path, leaf, ready, lines, column }
    }

    /// How many lines have been read, with the present one if it is at hand in full.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn lines_read(&self, unread: &[u8]) -> usize {
        self.lines + usize::from(self.column > 0 && unread.contains(&b'\n'))
    }

    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn next_event(&mut self) -> StreamResult<Option<JqValue>> {
        Ok(self.next_pair()?.map(|(path, leaf)| [JqValue::array(path)].into_iter().chain(leaf).collect()))
    }

    pub fn next_value(&mut self) -> StreamResult<Option<JqValue>> {
        let mut whole = JqValue::Null;
        while let Some((path, leaf)) = self.next_pair()? {
            let is_last = path.len() == usize::from(leaf.is_none());
            if leaf.is_some_and(|leaf| whole.set_at(&path, leaf).is_err()) {
                return self.fail("A key stands twice in an object");
            }
            if is_last {
                return Ok(Some(whole));
            }
        }
        Ok(None)
    }

    fn next_pair(&mut self) -> StreamResult<Option<(Vec<JqValue>, Option<JqValue>)>> {
        while self.ready.is_empty() {
            match self.next_byte()? {
                Some(byte) => self.step(byte)?,
                None if self.path.is_empty() => break,
                None => return self.fail("Unfinished JSON term at EOF"),
            }
        }
        Ok(self.ready.pop_front())
    }

    fn peek(&mut self) -> StreamResult<Option<u8>> {
        Ok(self.reader.fill_buf()?.first().copied())
    }

    fn next_byte(&mut self) -> StreamResult<Option<u8>> {
        let byte = self.peek()?;
        if let Some(byte) = byte {
            self.reader.consume(1);
            (self.lines, self.column) =
                if byte == b'\n' { (self.lines + 1, 0) } else { (self.lines, self.column + 1) };
        }
        Ok(byte)
    }

    /// Gives up the present text. Reading goes on at once among records, and else on the next line.
    fn fail<T>(&mut self, problem: &str) -> StreamResult<T> {
        let message = format!("{problem} at line {}, column {}", self.lines + 1, self.column);
        while !self.has_records && self.column > 0 && self.next_byte()?.is_some() {}
        (self.leaf, self.expecting) = (None, Expecting::Value);
        Err(StreamError::Syntax(message, JqValue::array(std::mem::take(&mut self.path))))
    }

    fn step(&mut self, byte: u8) -> StreamResult<()> {
        use Expecting::{Colon, FirstItem, FirstKey, Key, Record, Separator};
        let is_in_array = matches!(self.path.last(), Some(JqValue::Integer(_)));
        self.expecting = match (self.expecting, byte) {
            (_, RECORD_SEPARATOR) if self.has_records && self.path.is_empty() => Expecting::Value,
            (_, RECORD_SEPARATOR) if self.has_records => return self.fail("Truncated value"),
            (Record, _) | (_, b' ' | b'\t' | b'\r' | b'\n') => return Ok(()),
            (_, b'[' | b'{') if self.path.len() == DEEPEST => {
                return self.fail("Exceeds depth limit for parsing");
            }
            (Expecting::Value | FirstItem, b'[' | b'{') => {
                self.path.push(if byte == b'[' { JqValue::Integer(0) } else { JqValue::Null });
                if byte == b'[' { FirstItem } else { FirstKey }
            }
            (FirstItem, b']') | (FirstKey, b'}') => {
                self.path.pop();
                let empty =
                    if is_in_array { JqValue::array(Vec::new()) } else { JqValue::object::<&str>([]) };
                self.add_leaf(empty)
            }
            (Colon, b':') => Expecting::Value,
            (Separator, b',') => {
                self.ready.extend(self.leaf.take().map(|leaf| (self.path.clone(), Some(leaf))));
                let last = self.path.pop();
                let index = if let Some(JqValue::Integer(at)) = last { Some(at + 1) } else { None };
                self.path.push(index.map_or(JqValue::Null, JqValue::Integer));
                if is_in_array { Expecting::Value } else { Key }
            }
            (Separator, b']' | b'}') if is_in_array == (byte == b']') => {
                self.ready.extend(self.leaf.take().map(|leaf| (self.path.clone(), Some(leaf))));
                self.ready.push_back((self.path.clone(), None));
                self.path.pop();
                if self.path.is_empty() { Expecting::Value } else { Separator }
            }
            (_, b'[' | b']' | b'{' | b'}' | b',' | b':') => {
                return self.fail(&format!("Unexpected '{}'", char::from(byte)));
            }
            (expecting, _) => match (expecting, if byte == b'"' { self.string()? } else { self.word(byte)? })
            {
                (Expecting::Value | FirstItem, leaf) => self.add_leaf(leaf),
                (FirstKey | Key, key @ JqValue::String(_)) => {
                    self.path.pop();
                    self.path.push(key);
                    Colon
                }
                (FirstKey | Key, _) => return self.fail("Object keys must be strings"),
                _ => return self.fail("Expected separator between values"),
            },
        };
        Ok(())
    }

    fn add_leaf(&mut self, leaf: JqValue) -> Expecting {
        if self.path.is_empty() {
            self.ready.push_back((Vec::new(), Some(leaf)));
            return Expecting::Value;
        }
        self.leaf = Some(leaf);
        Expecting::Separator
    }

    fn string(&mut self) -> StreamResult<JqValue> {
        let (mut bytes, mut is_escaped) = (Vec::new(), false);
        loop {
            if self.has_records && self.peek()? == Some(RECORD_SEPARATOR) {
                return self.fail("Truncated value");
            }
            match self.next_byte()? {
                None => return self.fail("Unfinished string at EOF"),
                Some(b'"') if !is_escaped => break,
                Some(byte) => {
                    is_escaped = byte == b'\\' && !is_escaped;
                    bytes.push(byte);
                }
            }
        }
        if bytes.iter().any(|&byte| byte < b' ') {
            return self
                .fail("Invalid string: control characters from U+0000 through U+001F must be escaped");
        }
        unescape(&String::from_utf8_lossy(&bytes)).map(JqValue::from).or_else(|_| self.fail("Invalid escape"))
    }

    fn word(&mut self, first: u8) -> StreamResult<JqValue> {
        let mut word = String::from(char::from(first));
        while self.peek()?.is_some_and(|byte| !b" \t\r\n\"[]{},:\x1e".contains(&byte)) {
            word.extend(self.next_byte()?.map(char::from));
        }
        let is_cut_off = matches!(self.peek()?, None | Some(RECORD_SEPARATOR));
        match (&*word, JqNumber::parse(&word)) {
            ("null", _) => Ok(JqValue::Null),
            ("true" | "false", _) => Ok((word == "true").into()),
            (_, Some(_)) if is_cut_off && self.has_records && self.path.is_empty() => {
                self.fail("Potentially truncated top-level numeric value")
            }
            (_, Some(number)) => Ok(number.into()),
            (_, None) => {
                let kind =
                    if word.starts_with(['t', 'f']) || word.starts_with("nu") { "" } else { "numeric " };
                let place = if is_cut_off { " at EOF" } else { self.next_byte().map(|_| "")? };
                self.fail(&format!("Invalid {kind}literal{place}"))
            }
        }
    }
}

/// The text of what stands between the quotes of a JSON string, or the offset of an escape that is not valid.
pub fn unescape(written: &str) -> Result<String, usize> {
    let unit = |text: &str| {
        let digits = text.strip_prefix("\\u")?.get(..4).filter(|digits| !digits.starts_with('+'))?;
        u16::from_str_radix(digits, 16).ok()
    };
    let (mut text, mut rest) = (String::new(), written);
    while let Some(at) = rest.find('\\') {
        let escape = &rest[at..];
        let short = escape[1..].chars().next().and_then(|letter| "\"\\/bfnrt".find(letter));
        let decoded = match (short, unit(escape)) {
            (Some(short), _) => Some((char::from(b"\"\\/\x08\x0c\n\r\t"[short]), 2)),
            (_, Some(high @ 0xd800..0xdc00)) => {
                unit(&escape[6..]).and_then(|low| Some((char::decode_utf16([high, low]).next()?.ok()?, 12)))
            }
            (_, unit) => {
                unit.map(|unit| (char::from_u32(unit.into()).unwrap_or(char::REPLACEMENT_CHARACTER), 6))
            }
        };
        let (character, length) = decoded.ok_or(written.len() - escape.len())?;
        text.extend(rest[..at].chars().chain([character]));
        rest = &escape[length..];
    }
    Ok(text + rest)
}
