//! From an array or an inline table, and the new text of its items, to its new text. Each item keeps its comments.

use std::ops::Range;

use crate::text::{Lines, TextEdits};

/// The text of an item, and the index of the old one that it continues.
pub type NewItem = (Option<usize>, String);

/// What lies between two items, without the comma.
struct Gap {
    /// The rest of the first one's line.
    trailing: String,
    /// The part before the second. It starts with a line break, if there is one.
    leading: String,
    has_comma: bool,
}

impl Gap {
    fn of(text: &str) -> Self {
        let (mut rest, mut has_comma) = (String::new(), false);
        for line in text.split_inclusive('\n') {
            let (blanks, comment) = line.split_at(line.find('#').unwrap_or(line.len()));
            has_comma |= blanks.contains(',');
            rest.extend([&blanks.replace(',', ""), comment]);
        }
        let leading = rest.split_off(rest.find(['\r', '\n']).unwrap_or(0));
        Self { trailing: rest, leading, has_comma }
    }

    fn breaks_line(&self) -> bool {
        self.leading.contains('\n')
    }
}

/// `span` has the brackets, and `old` the items between them.
pub fn rewritten(text: &str, span: Range<usize>, old: &[Range<usize>], new: &[NewItem]) -> String {
    if new.iter().map(|(origin, _)| *origin).eq((0..old.len()).map(Some)) {
        let mut edits = TextEdits::default();
        old.iter().zip(new).for_each(|(range, (_, item))| edits.push(range.clone(), item));
        return edits.pieces(text, span).collect();
    }
    let starts = [span.start + 1].into_iter().chain(old.iter().map(|item| item.end));
    let ends = old.iter().map(|item| item.start).chain([span.end - 1]);
    let gaps: Vec<Gap> = starts.zip(ends).map(|(start, end)| Gap::of(&text[start..end])).collect();
    let (first, closing) = (&gaps[0], &gaps[old.len()]);
    let own_line =
        gaps[..old.len()].iter().rfind(|gap| gap.breaks_line()).map(|gap| last_line(&gap.leading).to_owned());
    let fresh_line =
        own_line.or_else(|| closing.breaks_line().then(|| format!("{}  ", last_line(&closing.leading))));
    let fresh_leading = fresh_line.as_deref().unwrap_or(" ");

    let mut result = text[span.start..=span.start].to_owned();
    let mut trailing = &*first.trailing;
    for (number, (origin, item)) in new.iter().enumerate() {
        let leading = match origin.map(|index| (index, &gaps[index])) {
            Some((_, gap)) if gap.breaks_line() => &gap.leading,
            _ if number == 0 && !first.breaks_line() => &first.leading,
            Some((1.., gap)) if number > 0 && !trailing.contains('#') => &gap.leading,
            _ => fresh_leading,
        };
        result.extend([if number > 0 { "," } else { "" }, trailing, leading, item]);
        trailing = origin.map_or("", |index| &gaps[index + 1].trailing);
    }
    let has_comma = !new.is_empty() && (closing.has_comma || (old.is_empty() && closing.breaks_line()));
    let closing =
        if trailing.contains('#') && !closing.breaks_line() { fresh_leading } else { &closing.leading };
    result.extend([if has_comma { "," } else { "" }, trailing, closing, &text[span.end - 1..span.end]]);
    result
}

/// The last line break of a gap, with the indentation after it.
fn last_line(gap: &str) -> &str {
    &gap[gap.before_break(gap.line_start(gap.len())).unwrap_or(0)..]
}
