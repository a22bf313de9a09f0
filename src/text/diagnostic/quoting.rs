//! From a user's text to what a message may show of it: nothing that steers a terminal or a CI job, and no password.

use std::borrow::Cow;
use std::ops::Range;

/// Spells out the characters with which a file could steer the terminal or reorder the line.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        let is_invisible = matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}');
        if c.is_control() || is_invisible {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    shown
}

/// Whether GitHub's runner would take a line of a log for a command.
pub fn is_workflow_command(line: &str) -> bool {
    line.trim_start().starts_with("::")
}

/// [`printable`], and without the older form of command, `##[name]`, which the runner obeys anywhere in a line.
pub fn inert(text: &str) -> String {
    printable(text).replace("##[", "## [")
}

/// A file's name, fit to start a line of a message.
pub fn printable_name(file: &str) -> String {
    let name = inert(&without_passwords(file));
    if is_workflow_command(&name) { format!("./{name}") } else { name }
}

/// Puts a `*` for each character of a URL's password, so that columns stay.
pub fn without_passwords(text: &str) -> Cow<'_, str> {
    if !text.contains("://") {
        return text.into();
    }
    let (mut shown, mut scheme) = (Vec::new(), "");
    for part in text.split("://") {
        let secret = password_in(part, scheme).filter(|_| !shown.is_empty()).unwrap_or_default();
        let stars = "*".repeat(part[secret.clone()].chars().count());
        shown.push([&part[..secret.start], &stars, &part[secret.end..]].concat());
        scheme = part;
    }
    shown.join("://").into()
}

/// Where the password is in what follows `://`. On the web, a user with no password is often a token.
fn password_in(address: &str, scheme: &str) -> Option<Range<usize>> {
    let address = address.split(char::is_whitespace).next()?;
    let authority = address.split(['/', '?', '#']).next()?;
    // What is no port is the start of a password with a `/` that should have been escaped.
    let is_cut = !authority.starts_with('[')
        && authority.split_once(':').is_some_and(|(_, port)| port.parse::<u16>().is_err());
    let end = authority.rfind('@').or_else(|| address.rfind('@').filter(|_| is_cut))?;
    let is_web = scheme.ends_with("http") || scheme.ends_with("https");
    Some(address[..end].find(':').map(|colon| colon + 1).or(is_web.then_some(0))?..end)
}

/// Text from the input in backticks, cut short so that it cannot flood a message.
pub fn quoted(text: &str) -> String {
    let text = without_passwords(text);
    match text.char_indices().nth(60) {
        Some((cut, _)) => format!("`{}…`", &text[..cut]),
        None => format!("`{text}`"),
    }
}
