//! From YAML text to the same text in colour, for output that keeps the author's own bytes.

use hashbrown::HashSet;

use super::paint::RESET;
use super::{Ink, Palette};
use crate::document::{LoadOptions, Loader, ROOT, Tree};
use crate::syntax::Kind;
use crate::text::Input;

/// What cannot be parsed gets no colour.
pub fn highlighted(text: &str, palette: &Palette) -> String {
    let mut out = String::new();
    let mut loader = Loader::new(
        Input::from_text("", text),
        LoadOptions { allows_duplicates: true, ..LoadOptions::default() },
    );
    let mut done = 0;
    while let Ok(true) = loader.advance(&mut || Ok(())) {
        paint_document(&mut out, palette, loader.tree());
        done = loader.offset();
    }
    out + &text[done..]
}

fn paint_document(out: &mut String, palette: &Palette, tree: Tree<'_>) {
    let mappings = tree.subtree(ROOT).filter(|&id| tree.kind(id) == Kind::Mapping);
    let keys: HashSet<_> = mappings.flat_map(|id| tree.pairs(id)).map(|(key, _)| tree.span(key)).collect();
    let mut painted = 0;
    for token in tree.tokens() {
        *out += &tree.text[painted..token.event.start];
        paint(out, palette, ink_of(token.kind(), keys.contains(&token.span())), token.raw());
        painted = token.event.end;
    }
    *out += &tree.text[painted..];
}

/// Each line is coloured by itself, which pagers need.
fn paint(out: &mut String, palette: &Palette, ink: Ink, text: &str) {
    for line in text.split_inclusive('\n') {
        let content = line.trim_ascii_end();
        if !content.is_empty() {
            out.extend([&palette.0[ink as usize], content, &String::from_utf8_lossy(RESET)]);
        }
        *out += &line[content.len()..];
    }
}

fn ink_of(kind: Kind, is_key: bool) -> Ink {
    match kind {
        Kind::Alias | Kind::Anchor | Kind::Tag => Ink::Property,
        Kind::Comment => Ink::Comment,
        _ if !kind.is_scalar() => Ink::Indicator,
        _ if is_key => Ink::Key,
        Kind::Plain => Ink::Plain,
        _ => Ink::Quoted,
    }
}
