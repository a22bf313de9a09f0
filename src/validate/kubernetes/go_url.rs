//! A text in, and out its parts if Go takes it as the target of a request: an absolute URL or path.

use percent_encoding::percent_decode_str;

use crate::go::pattern::pattern;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Url {
    pub scheme: String,
    /// With any brackets and port.
    pub host: String,
    pub path: String,
    pub query: String,
}

impl Url {
    pub fn parse(text: &str) -> Option<Self> {
        let parts = pattern!(r"^(?:([A-Za-z][A-Za-z0-9+.-]*):(?://(?:([^/?]*)@)?([^/?]*))?)?([^?]*)\??(.*)$")
            .captures(text)?;
        let [scheme, user, host, path, query] =
            [1, 2, 3, 4, 5].map(|at| parts.get(at).map_or("", |part| part.as_str()));
        // As in `mailto:a@example.com`.
        let path = if !scheme.is_empty() && !path.starts_with('/') { "" } else { path };
        let has_good_escapes = |part: &str| pattern!("^([^%]|%[[:xdigit:]]{2})*$").is_match(part);
        let is_valid = !text.contains(|c: char| c.is_ascii_control())
            && (!scheme.is_empty() || path.starts_with('/') || text == "*")
            && pattern!(r"^[-A-Za-z0-9._:~!$&'()*+,;=%@]*$").is_match(user)
            && pattern!(r"^(\[[^\] ]*\](:[0-9]*)?|[^:\[ #\\^`{|}]*|[^\[ #\\^`{|}]*:[0-9]*)$").is_match(host)
            && [user, host, path].into_iter().all(has_good_escapes);
        let before_fragment = |part: &str| part.split('#').next().unwrap_or(part).to_owned();
        is_valid.then(|| Self {
            scheme: scheme.to_ascii_lowercase(),
            host: host.to_owned(),
            path: before_fragment(path),
            query: if path.contains('#') { String::new() } else { before_fragment(query) },
        })
    }

    pub fn hostname_and_port(&self) -> (&str, &str) {
        let with_port = self.host.rsplit_once(':').filter(|(_, port)| !port.ends_with(']'));
        let (name, port) = with_port.unwrap_or((&self.host, ""));
        (name.trim_matches(['[', ']']), port)
    }

    /// Each name of the query with its value, decoded.
    pub fn parameters(&self) -> impl Iterator<Item = (String, String)> {
        let decoded =
            |part: &str| percent_decode_str(&part.replace('+', " ")).decode_utf8_lossy().into_owned();
        let pairs = self.query.split('&').filter(|pair| !pair.is_empty() && !pair.contains(';'));
        pairs
            .map(|pair| pair.split_once('=').unwrap_or((pair, "")))
            .map(move |(name, value)| (decoded(name), decoded(value)))
    }
}
