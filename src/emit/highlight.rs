//! Colouring a YAML text as it stands, for output that keeps the author's own bytes.

use super::paint::RESET;
use super::{Ink, Palette};
use crate::document::{LoadOptions, Loader, ROOT, Tree};
use crate::input::{Input, Lines};
use crate::parse::Kind;

/// What cannot be parsed gets no colour.
pub fn highlighted(text: &str, palette: &Palette) -> String {
    let mut painter = Painter { palette, out: String::new() };
    let mut loader = Loader::new(
        Input::from_text("", text),
        LoadOptions { allows_duplicates: true, ..LoadOptions::default() },
    );
    let mut done = 0;
    while let Ok(true) = loader.advance(&mut || Ok(())) {
        painter.document(loader.tree());
        done = loader.offset();
    }
    painter.out + &text[done..]
}

struct Painter<'a> {
    palette: &'a Palette,
    out: String,
}

impl Painter<'_> {
    fn document(&mut self, tree: Tree<'_>) {
        let (mut painted, mut is_key) = (0, vec![false; tree.past(ROOT)]);
        for id in tree.subtree(ROOT) {
            if tree.kind(id) == Kind::Mapping {
                tree.pairs(id).for_each(|(key, _)| is_key[key] = true);
            }
            let [anchor, tag] = tree.label_spans(id);
            let mut tokens = vec![(anchor, Ink::Label), (tag, Ink::Label)];
            tokens.sort_by_key(|(span, _)| span.start);
            tokens.extend(ink_of(tree.kind(id), is_key[id]).map(|ink| (tree.span(id), ink)));
            for (span, ink) in tokens.into_iter().filter(|(span, _)| !span.is_empty()) {
                self.gap(&tree.text[painted..span.start]);
                self.put(ink, &tree.text[span.clone()]);
                painted = span.end;
            }
        }
        self.gap(&tree.text[painted..]);
    }

    /// Between tokens there are only indicators, markers and comments.
    fn gap(&mut self, mut gap: &str) {
        while let Some(hash) = gap.find('#') {
            self.put(Ink::Indicator, &gap[..hash]);
            self.put(Ink::Comment, &gap[hash..gap.line_end(hash)]);
            gap = &gap[gap.line_end(hash)..];
        }
        self.put(Ink::Indicator, gap);
    }

    /// Each line is coloured by itself, which pagers need.
    fn put(&mut self, ink: Ink, text: &str) {
        for line in text.split_inclusive('\n') {
            let content = line.trim_ascii_end();
            if !content.is_empty() {
                self.out.extend([&self.palette.0[ink as usize], content, &String::from_utf8_lossy(RESET)]);
            }
            self.out += &line[content.len()..];
        }
    }
}

fn ink_of(kind: Kind, is_key: bool) -> Option<Ink> {
    match kind {
        Kind::Sequence | Kind::Mapping => None,
        Kind::Alias => Some(Ink::Label),
        _ if is_key => Some(Ink::Key),
        Kind::Plain => Some(Ink::Plain),
        _ => Some(Ink::Quoted),
    }
}
