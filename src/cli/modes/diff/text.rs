//! From a change to its lines in the text report: a heading with its place, and then its values.
//!
//! ```text
//! new.yaml:9: changed /env/2/value (MODE)
//!   - dev
//!   + live
//! ```

use std::borrow::Cow;

use owo_colors::Style;

use super::details::{ChangeDetails, shown};
use super::operands::FilePair;
use crate::change::diff::Member;
use crate::cli::files::unified_diff::hunks;
use crate::text::{Result, inert, is_workflow_command, printable_name, quoted};

/// After a shuffle, the first few moves say enough.
const MOST_MOVES_SHOWN: usize = 10;

pub struct TextReport {
    pub is_coloured: bool,
}

impl TextReport {
    pub fn change(&self, change: &ChangeDetails<'_, '_>) -> Result<String> {
        let line = change.new.or(change.old).map_or(1, |(_, line)| line);
        let mut page = self.heading(&format!("{}:{line}", change.home.file.name), &subject(change));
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

    /// For what is compared by lines.
    pub fn lines(&self, pair: &FilePair<'_>, [old, new]: [&[u8]; 2]) -> String {
        if old.contains(&0) || new.contains(&0) {
            return self.remark(pair.new.named.name(), "changed, and is not text");
        }
        let mut page = self.remark(pair.new.named.name(), "changed in these lines");
        self.line_diff(&mut page, old, new);
        page
    }

    fn moves(&self, page: &mut String, change: &ChangeDetails<'_, '_>) {
        for (old, new) in change.moved.iter().take(MOST_MOVES_SHOWN) {
            let scalar = || new.holder().is_none().then(|| new.data().key_text());
            let title = new.title().or_else(scalar).map_or("an item".into(), |title| quoted(&title));
            // Paths count items from 0, and people count documents from 1.
            let first = usize::from(change.moves_documents);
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
        let (place, subject) = (printable_name(&format!("{place}:")), inert(subject));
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
        let text: Vec<String> = text.split('\t').map(inert).collect();
        let sign = if sign == ' ' && is_workflow_command(&text.concat()) { '|' } else { sign };
        let gap = if text == [""] { "" } else { " " };
        *page += &format!("  {}\n", self.painted(style, &format!("{sign}{gap}{}", text.join("\t"))));
    }

    fn painted<'t>(&self, style: Style, text: &'t str) -> Cow<'t, str> {
        if self.is_coloured { style.style(text).to_string().into() } else { text.into() }
    }
}

/// Such as `changed /containers/0/env/2/value (app, MODE) in Deployment/web`.
fn subject(change: &ChangeDetails<'_, '_>) -> String {
    let verb = change.verb;
    match (&change.route[..], &change.document) {
        _ if change.moves_documents => format!("{verb} the documents"),
        ([_], Some(document)) => format!("{verb} {document}"),
        (route, document) => {
            let titles: Vec<_> = route.iter().skip(1).filter_map(|member| member.title()).collect();
            let titles = if titles.is_empty() { String::new() } else { format!(" ({})", titles.join(", ")) };
            let document = document.as_ref().map(|name| format!(" in {name}")).unwrap_or_default();
            format!("{verb} {}{titles}{document}", change.path())
        }
    }
}

/// The texts of two strings with one tag, if either has several lines.
fn long_texts(old: Member<'_>, new: Member<'_>) -> Option<(String, String)> {
    let (before, after) = (old.data().string()?, new.data().string()?);
    let is_long = before.trim_end().contains('\n') || after.trim_end().contains('\n');
    // The lack of a last line break is worth a remark only if it is a difference.
    let end = if before.ends_with('\n') || after.ends_with('\n') { "" } else { "\n" };
    (is_long && old.data().custom_tag() == new.data().custom_tag())
        .then(|| (format!("{before}{end}"), format!("{after}{end}")))
}
