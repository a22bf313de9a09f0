//! The report for people. Each change is a heading with its place, and then its values:
//!
//! ```text
//! new.yaml:9: changed /env/2/value (MODE)
//!   - dev
//!   + live
//! ```

use std::borrow::Cow;

use owo_colors::Style;

use super::described::{Described, written};
use super::operands::FilePair;
use crate::cli::files::unified_diff::hunks;
use crate::diff::{Member, Revised};
use crate::document::ROOT;
use crate::emit::Mode;
use crate::error::{Result, printable, quoted};

/// After a shuffle, the first few moves say enough.
const MOST_MOVES_SHOWN: usize = 10;

pub struct Page {
    pub is_coloured: bool,
}

impl Page {
    pub fn change(&self, pair: &FilePair<'_>, change: &Described<'_, '_>) -> Result<String> {
        let (side, line) = match (change.old, change.new) {
            (_, Some((_, line))) => (&pair.new, line),
            (old, None) => (&pair.old, old.map_or(1, |(_, line)| line)),
        };
        let mut page = self.heading(&format!("{}:{line}", side.named.name()), &subject(change));
        let value = |side: Option<(Member<'_>, usize)>| side.map(|(member, _)| shown(member)).transpose();
        if !change.moved.is_empty() {
            self.moves(&mut page, change);
        } else if let Some((old, new)) =
            change.old.zip(change.new).and_then(|(old, new)| long_texts(old.0, new.0))
        {
            self.line_diff(&mut page, old.as_bytes(), new.as_bytes());
        } else {
            for (sign, text) in [('-', value(change.old)?), ('+', value(change.new)?)] {
                text.iter()
                    .flat_map(|text| text.split('\n'))
                    .for_each(|line| self.line(&mut page, sign, line));
            }
        }
        Ok(page)
    }

    pub fn remark(&self, name: &str, remark: &str) -> String {
        self.heading(name, remark)
    }

    /// For files that do not parse.
    pub fn lines(&self, pair: &FilePair<'_>, [old, new]: &[Vec<u8>; 2]) -> String {
        if old.contains(&0) || new.contains(&0) {
            return self.remark(pair.new.named.name(), "changed, and is not text");
        }
        let mut page = self.remark(pair.new.named.name(), "changed in these lines");
        self.line_diff(&mut page, old, new);
        page
    }

    fn moves(&self, page: &mut String, change: &Described<'_, '_>) {
        for (old, new) in change.moved.iter().take(MOST_MOVES_SHOWN) {
            let scalar = || new.holder().is_none().then(|| new.data().key_text());
            let title = new.title().or_else(scalar).map_or("an item".into(), |title| quoted(&title));
            // Paths count items from 0, and people count documents from 1.
            let first = usize::from(new.id == ROOT);
            self.line(
                page,
                '~',
                &format!("{title} moved from {} to {}", old.index + first, new.index + first),
            );
        }
        if change.moved.len() > MOST_MOVES_SHOWN {
            self.line(page, '~', &format!("and {} more", change.moved.len() - MOST_MOVES_SHOWN));
        }
    }

    fn line_diff(&self, page: &mut String, old: &[u8], new: &[u8]) {
        for line in String::from_utf8_lossy(&hunks(old, new)).split_terminator('\n') {
            match line.split_at_checked(1) {
                Some((sign @ ("-" | "+" | " "), rest)) => {
                    self.line(page, sign.chars().next().unwrap_or(' '), rest)
                }
                _ => *page += &format!("  {}\n", self.painted(Style::new().cyan(), line)),
            }
        }
    }

    fn heading(&self, place: &str, subject: &str) -> String {
        let (place, subject) = (printable(&format!("{place}:")), printable(subject));
        format!(
            "{} {}\n",
            self.painted(Style::new().cyan(), &place),
            self.painted(Style::new().bold(), &subject)
        )
    }

    fn line(&self, page: &mut String, sign: char, text: &str) {
        let style = match sign {
            '-' => Style::new().red(),
            '+' => Style::new().green(),
            '~' => Style::new().yellow(),
            _ => Style::new(),
        };
        let text: Vec<String> = text.split('\t').map(printable).collect();
        let gap = if text == [""] { "" } else { " " };
        *page += &format!("  {}\n", self.painted(style, &format!("{sign}{gap}{}", text.join("\t"))));
    }

    fn painted<'t>(&self, style: Style, text: &'t str) -> Cow<'t, str> {
        if self.is_coloured { style.style(text).to_string().into() } else { text.into() }
    }
}

/// Such as `changed /containers/0/env/2/value (app, MODE) in Deployment/web`.
fn subject(change: &Described<'_, '_>) -> String {
    let verb = change.verb;
    match (&change.route[..], &change.document) {
        _ if change.moved.first().is_some_and(|(old, _)| old.id == ROOT) => format!("{verb} the documents"),
        ([_], Some(document)) => format!("{verb} {document}"),
        (route, document) => {
            let titles: Vec<_> = route.iter().skip(1).filter_map(|member| member.title()).collect();
            let titles = if titles.is_empty() { String::new() } else { format!(" ({})", titles.join(", ")) };
            let document = document.as_ref().map(|name| format!(" in {name}")).unwrap_or_default();
            format!("{verb} {}{titles}{document}", change.path())
        }
    }
}

fn shown(member: Member<'_>) -> Result<String> {
    let data = member.data();
    let (token, tag) = (data.tree.token(data.id), data.tree.props(data.id).tag);
    match tag {
        None if token.is_absent() => Ok("null".to_owned()),
        _ if data.is_template() => Ok(token.raw().to_owned()),
        Some(tag) if token.kind().is_scalar() && !token.raw().contains('\n') => {
            Ok(format!("{tag} {}", token.raw()))
        }
        _ => written(member, Mode::Original),
    }
}

/// The texts of two strings with one tag, if either has several lines.
fn long_texts(old: Member<'_>, new: Member<'_>) -> Option<(String, String)> {
    let (Revised::Text(before), Revised::Text(after)) = (old.value().unspelt(), new.value().unspelt()) else {
        return None;
    };
    let is_long = before.trim_end().contains('\n') || after.trim_end().contains('\n');
    // The lack of a last line break is worth a remark only if it is a difference.
    let end = if before.ends_with('\n') || after.ends_with('\n') { "" } else { "\n" };
    (is_long && old.data().custom_tag() == new.data().custom_tag())
        .then(|| (format!("{before}{end}"), format!("{after}{end}")))
}
