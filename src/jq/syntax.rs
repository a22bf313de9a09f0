//! From a program's text to jaq's syntax tree, and from jaq's complaints to messages with a place.

use jaq_core::compile::Undefined;
use jaq_core::load::lex::{StrPart, Tok, Token};
use jaq_core::load::parse::{self, Pattern};
use jaq_core::load::{Lexer, Parser};
use jaq_core::path::Part;

use crate::error::{Error, Result, quoted};

pub type Term<'s> = parse::Term<&'s str>;
pub type Def<'s> = parse::Def<&'s str>;

/// jaq binds `%` more tightly than `*`. So `a % b` is parsed as `a * REMAINDER * b`, and put right later.
pub const REMAINDER: &str = "!remainder";

/// An error's offset is in `code`.
pub fn parse(code: &str) -> Result<Term<'_>> {
    let tokens = Lexer::new(code).lex().map_err(|errors| match errors.first() {
        Some((expected, rest)) => syntax_error(code, expected.as_str(), rest),
        None => Error::new("syntax error"),
    })?;
    let mut tokens = respell(code, tokens);
    // A program with nothing but definitions and comments is the identity.
    if tokens.last().is_none_or(|last| last.0 == ";") {
        tokens.push(Token(".", Tok::Sym));
    }
    Parser::new(&tokens).parse(Parser::term).map_err(|errors| match errors.first() {
        Some((expected, found)) => syntax_error(code, expected.as_str(), Token::opt_as_str(*found, code)),
        None => Error::new("syntax error"),
    })
}

/// Turns what jaq's parser would refuse or misread into tokens that it reads as jq does.
fn respell<'s>(code: &'s str, tokens: Vec<Token<&'s str>>) -> Vec<Token<&'s str>> {
    let respell_part = |part| match part {
        StrPart::Term(Token(text, Tok::Block(inner))) => {
            StrPart::Term(Token(text, Tok::Block(respell(code, inner))))
        }
        other => other,
    };
    let mut respelt = Vec::with_capacity(tokens.len());
    for Token(text, kind) in tokens {
        match kind {
            Tok::Sym if text == "%" => {
                respelt.extend([Token("*", Tok::Sym), Token(REMAINDER, Tok::Word), Token("*", Tok::Sym)]);
            }
            // `.5` is one number.
            Tok::Num if matches!(respelt.last(), Some(Token(".", _))) => {
                let start = offset_in(code, text).filter(|&start| code[..start].ends_with('.'));
                let number = start.map(|start| &code[start - 1..start + text.len()]);
                respelt.truncate(respelt.len() - usize::from(number.is_some()));
                respelt.push(Token(number.unwrap_or(text), Tok::Num));
            }
            Tok::Block(inner) => respelt.push(Token(text, Tok::Block(respell(code, inner)))),
            Tok::Str(parts) => {
                respelt.push(Token(text, Tok::Str(parts.into_iter().map(respell_part).collect())))
            }
            kind => respelt.push(Token(text, kind)),
        }
    }
    respelt
}

/// Replaces each pair of escapes such as `\ud83d\ude00`, which jaq refuses, with its character.
pub fn join_surrogates(code: &str) -> String {
    const ESCAPE: usize = r"\u0000".len();
    let unit =
        |text: &str, at: usize| u16::from_str_radix(text.get(at..at + ESCAPE)?.strip_prefix(r"\u")?, 16).ok();
    let (mut joined, mut rest) = (String::new(), code);
    while let Some(at) = rest.find('\\') {
        let units = unit(rest, at).zip(unit(rest, at + ESCAPE));
        let pair = units.and_then(|(high, low)| char::decode_utf16([high, low]).next()?.ok());
        if let Some(c) = pair.filter(|c| c.len_utf16() == 2) {
            joined.extend(rest[..at].chars().chain([c]));
            rest = &rest[at + 2 * ESCAPE..];
        } else {
            // An escaped backslash starts no escape.
            let end = at + if rest[at..].starts_with(r"\\") { 2 } else { 1 };
            joined.push_str(&rest[..end]);
            rest = &rest[end..];
        }
    }
    joined + rest
}

/// Where `part` is in `code`, if it is a slice of it.
fn offset_in(code: &str, part: &str) -> Option<usize> {
    (part.as_ptr() as usize).checked_sub(code.as_ptr() as usize).filter(|&offset| offset <= code.len())
}

fn syntax_error(code: &str, expected: &str, found: &str) -> Error {
    let offset = offset_in(code, found).unwrap_or(code.len());
    let message = match expected {
        "nothing" | "token" => "syntax error: this is not expected here".to_owned(),
        "term" => "syntax error: expected a filter".to_owned(),
        "then" | "end" | "as" | ":" | ";" | "|" | ")" | "]" | "}" => {
            format!("syntax error: expected `{expected}`")
        }
        _ => format!("syntax error: expected {expected}"),
    };
    advise(Error::at(offset, message), code, offset)
}

pub fn undefined(code: &str, name: &str, what: &Undefined) -> Error {
    let message = match what {
        Undefined::Filter(arity) => format!("{name}/{arity} is not defined"),
        _ => format!("the {} {name} is not defined", what.as_str()),
    };
    let offset = offset_in(code, name).unwrap_or(0);
    advise(Error::at(offset, message), code, offset)
}

/// Adds how to write a key with a dash, if one is at `offset`.
fn advise(error: Error, code: &str, offset: usize) -> Error {
    let is_in_key = |c: char| c.is_alphanumeric() || matches!(c, '_' | '-');
    let before = code[..offset].trim_end_matches(is_in_key);
    let key = code[before.len()..].split(|c| !is_in_key(c)).next().unwrap_or_default();
    if before.ends_with('.') && key.contains('-') {
        return error
            .with_advice(&format!("for a key with a dash, write {}", quoted(&format!(".\"{key}\""))));
    }
    error
}

/// Calls `visit` on each term that is directly inside `term`.
pub fn each_child<'s>(term: &mut Term<'s>, visit: &mut dyn FnMut(&mut Term<'s>)) {
    match term {
        Term::Id | Term::Recurse | Term::Num(_) | Term::Break(_) | Term::Var(_) | Term::Arr(None) => {}
        Term::Arr(Some(inner)) | Term::Neg(inner) | Term::Label(_, inner) => visit(inner),
        Term::Call(_, arguments) => arguments.iter_mut().for_each(visit),
        Term::Str(_, parts) => {
            for part in parts {
                if let StrPart::Term(inner) = part {
                    visit(inner);
                }
            }
        }
        Term::Obj(entries) => {
            entries.iter_mut().flat_map(|(key, value)| [key].into_iter().chain(value)).for_each(visit)
        }
        Term::BinOp(left, operator, right) => {
            visit(left);
            if let parse::BinaryOp::Pipe(Some(pattern)) = operator {
                each_key(pattern, visit);
            }
            visit(right);
        }
        Term::Fold(_, items, pattern, steps) => {
            visit(items);
            each_key(pattern, visit);
            steps.iter_mut().for_each(visit);
        }
        Term::TryCatch(body, handler) => [body].into_iter().chain(handler).for_each(|inner| visit(inner)),
        Term::IfThenElse(branches, otherwise) => {
            branches
                .iter_mut()
                .flat_map(|(test, then)| [test, then])
                .chain(otherwise.as_deref_mut())
                .for_each(visit);
        }
        Term::Def(definitions, body) => {
            definitions
                .iter_mut()
                .map(|definition| &mut definition.body)
                .chain([&mut **body])
                .for_each(visit);
        }
        Term::Path(start, path) => {
            visit(start);
            for (part, _) in &mut path.0 {
                match part {
                    Part::Index(index) => visit(index),
                    Part::Range(from, to) => from.iter_mut().chain(to).for_each(&mut *visit),
                }
            }
        }
    }
}

fn each_key<'s>(pattern: &mut Pattern<&'s str>, visit: &mut dyn FnMut(&mut Term<'s>)) {
    match pattern {
        Pattern::Var(_) => {}
        Pattern::Arr(items) => items.iter_mut().for_each(|item| each_key(item, visit)),
        Pattern::Obj(entries) => {
            for (key, value) in entries {
                visit(key);
                each_key(value, visit);
            }
        }
    }
}

/// Calls `visit` with the name and arity of each function that `term` calls, and each variable that it reads.
pub fn each_name<'s>(term: &mut Term<'s>, visit: &mut dyn FnMut(&'s str, usize)) {
    match term {
        Term::Call(name, arguments) => visit(name, arguments.len()),
        Term::Str(Some(name), _) | Term::Var(name) => visit(name, 0),
        _ => {}
    }
    each_child(term, &mut |child| each_name(child, visit));
}
