//! Go's regular expressions, which Kubernetes uses, in the syntax of Rust's.
//!
//! The two are close. Go's classes are ASCII, and it takes more punctuation as itself.

/// One of our own patterns, in Rust's syntax, compiled when it is first used.
macro_rules! pattern {
    ($source:literal) => {{
        static COMPILED: std::sync::LazyLock<regex::Regex> =
            std::sync::LazyLock::new(|| regex::Regex::new($source).expect("the pattern is valid"));
        &*COMPILED
    }};
}
pub(crate) use pattern;

pub fn translate(pattern: &str) -> String {
    let (mut out, mut rest, mut is_in_class) = (String::new(), pattern, false);
    while let Some(c) = rest.chars().next() {
        let taken = match c {
            '\\' => escape(rest, is_in_class, &mut out),
            '[' if is_in_class && rest.starts_with("[:") && rest.contains(":]") => {
                copy(rest, rest.find(":]").map_or(1, |end| end + 2), &mut out)
            }
            '[' if !is_in_class => {
                is_in_class = true;
                let opening = ["[^]", "[]", "[^", "["].into_iter().find(|opening| rest.starts_with(opening));
                copy(rest, opening.map_or(1, str::len), &mut out)
            }
            '[' | '&' | '~' if is_in_class => literal(c, &mut out),
            '-' if is_in_class && out.ends_with('-') => literal(c, &mut out),
            '{' if !is_in_class && !starts_repetition(rest) => literal(c, &mut out),
            _ => {
                is_in_class &= c != ']';
                copy(rest, c.len_utf8(), &mut out)
            }
        };
        rest = &rest[taken..];
    }
    out
}

fn copy(rest: &str, length: usize, out: &mut String) -> usize {
    out.push_str(&rest[..length]);
    length
}

fn literal(c: char, out: &mut String) -> usize {
    if c.is_ascii_alphanumeric() {
        out.push(c)
    } else {
        *out += &format!("\\x{{{:x}}}", u32::from(c))
    }
    c.len_utf8()
}

fn starts_repetition(rest: &str) -> bool {
    rest[1..].split_once('}').is_some_and(|(bounds, _)| {
        bounds.starts_with(|c: char| c.is_ascii_digit())
            && bounds.chars().all(|c| c.is_ascii_digit() || c == ',')
    })
}

/// Translates the escape that starts `rest`. Returns its length.
fn escape(rest: &str, is_in_class: bool, out: &mut String) -> usize {
    let Some(letter) = rest[1..].chars().next() else { return copy(rest, 1, out) };
    let class = match letter.to_ascii_lowercase() {
        'd' => "0-9",
        'w' => "0-9A-Za-z_",
        's' => r"\t\n\f\r ",
        'q' if letter == 'Q' => {
            let (text, after) = rest[2..].split_once(r"\E").unwrap_or((&rest[2..], ""));
            text.chars().for_each(|c| _ = literal(c, out));
            return rest.len() - after.len();
        }
        'b' => {
            *out += &format!(r"(?-u:\{letter})");
            return 2;
        }
        '0'..='7' => {
            let digits = rest[1..].chars().take(3).map_while(|digit| digit.to_digit(8));
            *out += &format!("\\x{{{:x}}}", digits.clone().fold(0, |code, digit| 8 * code + digit));
            return 1 + digits.count();
        }
        'p' if rest[2..].starts_with("{^") => {
            out.push_str(if letter == 'p' { r"\P{" } else { r"\p{" });
            return r"\p{^".len();
        }
        'p' | 'x' if rest[2..].starts_with('{') => {
            return copy(rest, rest.find('}').map_or(2, |end| end + 1), out);
        }
        _ if letter.is_ascii_alphanumeric() => return copy(rest, 2, out),
        _ => return 1 + literal(letter, out),
    };
    *out += &format!("[{}{class}]", if letter.is_uppercase() { "^" } else { "" });
    // No range starts at a class, so a `-` after one is itself.
    2 + if is_in_class && rest[2..].starts_with('-') { literal('-', out) } else { 0 }
}

#[cfg(test)]
mod tests {
    #[test]
    fn patterns_mean_what_they_do_in_go() {
        let rows = [
            (r"^(?i)(abort|warn)?$", "WARN", "warned"),
            (r"^[\w-.]+$", "a-b.c", "é"),
            (r"^\d{2}{x}$", "12{x}", "١٢{x}"),
            (r"^[[\]&&]+$", "[]&", "a"),
            (r"^\Qa.b\E\<[[:alpha:]]\p{Lu}$", "a.b<xÉ", "axb<xÉ"),
            (r"^[+--]$", ",", "."),
            (r"^\p{^Lu}$", "é", "É"),
            (r"^\101\Bb\b", "Abé", "Abc"),
        ];
        for (pattern, accepted, refused) in rows {
            let regex = regex::Regex::new(&super::translate(pattern)).unwrap();
            assert!(regex.is_match(accepted) && !regex.is_match(refused), "{pattern}");
        }
    }
}
