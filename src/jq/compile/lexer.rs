//! Cuts the next token from a program's text. The inside of a string is left to the parser.

/// Longer ones come first.
const SYMBOLS: [&str; 14] =
    ["?//", "//=", "//", "..", "==", "!=", "<=", ">=", "|=", "+=", "-=", "*=", "/=", "%="];

const KEYWORDS: [&str; 18] = [
    "as", "def", "module", "import", "include", "if", "then", "else", "elif", "end", "reduce", "foreach",
    "and", "or", "try", "catch", "label", "break",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Category {
    Name,
    Keyword,
    /// `.name`
    Field,
    /// `$name`
    Variable,
    /// `@name`
    Format,
    Number,
    /// An operator, a bracket, a quote, or any stray character.
    Symbol,
    End,
}

#[derive(Clone, Copy)]
pub struct Lexeme<'s> {
    pub category: Category,
    pub text: &'s str,
    pub start: usize,
}

impl<'s> Lexeme<'s> {
    /// The first token at or after `from`.
    pub fn at(code: &'s str, from: usize) -> Self {
        let rest = skip_blanks(&code[from..]);
        let (category, length) = match rest.as_bytes() {
            [] => (Category::End, 0),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (Category::Number, number_length(rest)),
            [b'.', next, ..] if starts_word(*next) => (Category::Field, 1 + word_length(&rest[1..])),
            [b'$', next, ..] if starts_word(*next) => (Category::Variable, 1 + name_length(&rest[1..])),
            [b'@', ..] if word_length(&rest[1..]) > 0 => (Category::Format, 1 + word_length(&rest[1..])),
            [first, ..] if starts_word(*first) => {
                let name = &rest[..name_length(rest)];
                (if KEYWORDS.contains(&name) { Category::Keyword } else { Category::Name }, name.len())
            }
            _ => {
                let long = SYMBOLS.iter().find(|symbol| rest.starts_with(**symbol));
                (Category::Symbol, long.map_or(rest.ceil_char_boundary(1), |symbol| symbol.len()))
            }
        };
        Self { category, text: &rest[..length], start: code.len() - rest.len() }
    }

    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }
}

fn skip_blanks(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches([' ', '\t', '\r', '\n']);
        let mut is_comment = text.starts_with('#');
        if !is_comment {
            return text;
        }
        // A comment goes on after a line that ends in an odd number of backslashes.
        while is_comment {
            let (line, rest) = text.split_once('\n').unwrap_or((text, ""));
            let backslashes =
                line.strip_suffix('\r').unwrap_or(line).bytes().rev().take_while(|&byte| byte == b'\\');
            (is_comment, text) = (backslashes.count() % 2 == 1, rest);
        }
    }
}

fn starts_word(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || byte == b'_'
}

fn word_length(text: &str) -> usize {
    text.bytes().take_while(|&byte| starts_word(byte) || byte.is_ascii_digit()).count()
}

/// With the names of modules, as in `module::name`.
fn name_length(text: &str) -> usize {
    let mut length = word_length(text);
    while let [b':', b':', next, ..] = text.as_bytes()[length..]
        && starts_word(next)
    {
        length += 2 + word_length(&text[length + 2..]);
    }
    length
}

fn number_length(text: &str) -> usize {
    let after_digits = |from: usize| from + text[from..].bytes().take_while(u8::is_ascii_digit).count();
    let whole = after_digits(0);
    let mantissa = if text[whole..].starts_with('.') { after_digits(whole + 1) } else { whole };
    match text.as_bytes()[mantissa..] {
        [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => {
            after_digits(mantissa + 2)
        }
        _ => mantissa,
    }
}
