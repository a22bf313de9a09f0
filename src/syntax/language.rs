//! From a file's name to its syntax.

use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    Yaml,
    /// YAML in which a `{…}` or `[…]` on a new line starts a new document.
    YamlOrJsonLines,
    /// `JsonValues` for as long as the input looks like JSON, and `YamlOrJsonLines` from there on.
    YamlOrJsonValues,
    /// Exactly one value.
    SingleJson,
    /// At least one value, each on a new line.
    Json,
    /// Any number of values, each on a new line.
    JsonLines,
    /// Any number of values, which may share a line, as jq reads them.
    JsonValues,
    /// Like `JsonLines`, with `//` and `/* */` comments and trailing commas.
    JsonWithComments,
    /// Like `JsonWithComments`, with bare keys, single quotes, and more escapes and numbers.
    Json5,
    /// The format of this name has no reader. Reading it fails, since YAML would take it for one long string.
    Unsupported(&'static str),
}

impl Syntax {
    /// The syntax of a file, if its name tells.
    #[cfg_attr(not(any(feature = "jq", feature = "validate")), allow(dead_code))]
    pub fn of_file(path: &Path) -> Option<Self> {
        let name = path.file_name()?.to_string_lossy().to_ascii_lowercase();
        Some(match name.rsplit_once('.')?.1 {
            "yaml" | "yml" => Self::Yaml,
            "json" if allows_comments(path, &name) => Self::JsonWithComments,
            "json" => Self::Json,
            "jsonl" | "ndjson" => Self::JsonLines,
            "jsonc" => Self::JsonWithComments,
            "json5" => Self::Json5,
            _ => Self::Unsupported(other_format_of(path)?.title),
        })
    }

    pub fn is_yaml(self) -> bool {
        matches!(self, Self::Yaml | Self::YamlOrJsonLines)
    }

    /// Whether this is JSON that may have comments and trailing commas.
    pub fn has_json_comments(self) -> bool {
        matches!(self, Self::JsonWithComments | Self::Json5)
    }

    /// This syntax as jq would have it: where it takes JSON, it takes any sequence of values.
    #[cfg_attr(not(feature = "jq"), allow(dead_code))]
    pub fn with_json_values(self) -> Self {
        match self {
            Self::YamlOrJsonLines => Self::YamlOrJsonValues,
            Self::Json | Self::JsonLines => Self::JsonValues,
            syntax => syntax,
        }
    }
}

/// A format that is neither YAML nor JSON.
pub struct OtherFormat {
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub extension: &'static str,
    /// What messages call it.
    pub title: &'static str,
}

/// The format that a file's name says. `.env.local` is a `.env` file, and `.env.yaml` is not.
pub fn other_format_of(path: &Path) -> Option<OtherFormat> {
    const TITLES: [(&str, &str); 7] = [
        ("toml", "TOML"),
        ("properties", "Java properties"),
        ("ini", "INI"),
        ("csv", "CSV"),
        ("tsv", "TSV"),
        ("xml", "XML"),
        ("env", "dotenv"),
    ];
    let name = path.file_name()?.to_string_lossy().to_ascii_lowercase();
    let own = name.rsplit_once('.')?.1;
    let is_own_syntax = matches!(own, "yaml" | "yml" | "json" | "jsonl" | "ndjson" | "jsonc" | "json5");
    let fits = |extension: &str| {
        extension == own || (extension == "env" && name.starts_with(".env.") && !is_own_syntax)
    };
    TITLES
        .into_iter()
        .find(|(extension, _)| fits(extension))
        .map(|(extension, title)| OtherFormat { extension, title })
}

/// Whether the programs that read this `.json` file allow comments in it.
fn allows_comments(path: &Path, name: &str) -> bool {
    ["tsconfig", "jsconfig"].iter().any(|start| name.starts_with(start))
        || name.trim_start_matches('.') == "devcontainer.json"
        || path.parent().is_some_and(|folder| folder.ends_with(".vscode"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_extension_counts_in_any_letter_case() {
        for (name, syntax) in [
            ("a/B.JSON5", Some(Syntax::Json5)),
            (".vscode/tasks.json", Some(Syntax::JsonWithComments)),
            (".env", Some(Syntax::Unsupported("dotenv"))),
            (".env.local", Some(Syntax::Unsupported("dotenv"))),
            (".env.yaml", Some(Syntax::Yaml)),
            ("a.toml/env", None),
        ] {
            assert_eq!(Syntax::of_file(Path::new(name)), syntax, "{name}");
        }
    }
}
