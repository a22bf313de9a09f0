//! From a yamllint configuration, and those that it extends, to the rules that are on and the files that they cover.

use std::path::Path;

use super::options::{RuleOptions, flag_of};
use super::patterns::FilePatterns;
use super::rule::Rule;
use super::rules::{RULES, quoted_strings};
use super::settings::{self, error_at, mapping, read_text, strings, unknown};
use crate::document::Data;
use crate::syntax::Kind;
use crate::text::{Error, Result, Severity, nearest};

const SETTINGS: [&str; 6] = ["extends", "rules", "ignore", "ignore-from-file", "yaml-files", "locale"];
const YAML_FILES: [&str; 3] = ["*.yaml", "*.yml", ".yamllint"];
const RULE_SETTINGS: [&str; 3] = ["level", "ignore", "ignore-from-file"];
/// More than this many files that extend each other must form a circle.
const LONGEST_CHAIN: usize = 32;
const RELAXED: &str = "
extends: default
rules:
  braces: {level: warning, max-spaces-inside: 1}
  brackets: {level: warning, max-spaces-inside: 1}
  colons: {level: warning}
  commas: {level: warning}
  comments: disable
  comments-indentation: disable
  document-start: disable
  empty-lines: {level: warning}
  hyphens: {level: warning}
  indentation: {level: warning, indent-sequences: consistent}
  line-length: {level: warning, allow-non-breakable-inline-mappings: true}
  truthy: disable
";

pub enum ConfigSource<'a> {
    /// `default`, `relaxed`, or the path of a file.
    Name(&'a str),
    File(&'a Path),
    Text {
        name: &'a str,
        text: &'a str,
    },
}

/// How the files that a configuration names are read.
#[derive(Clone, Copy)]
struct ConfigFiles<'a> {
    /// Where their paths start.
    folder: &'a Path,
    observe: &'a dyn Fn(&Path),
    links_left: usize,
}

impl ConfigFiles<'_> {
    fn read(self, path: &Path) -> Result<String> {
        let path = self.folder.join(path);
        (self.observe)(&path);
        read_text(&path)
    }
}

#[derive(Clone)]
pub struct LintConfig {
    pub(super) rules: Vec<EnabledRule>,
    ignored: FilePatterns,
    yaml_files: FilePatterns,
}

#[derive(Clone)]
pub struct EnabledRule {
    pub rule: &'static Rule,
    pub level: Severity,
    pub options: RuleOptions,
    pub ignored: FilePatterns,
}

impl EnabledRule {
    fn new(rule: &'static Rule, level: Severity) -> Result<Self> {
        Ok(Self {
            rule,
            level,
            options: RuleOptions::defaults(rule.options)?,
            ignored: FilePatterns::default(),
        })
    }

    fn configure(&mut self, settings: Data<'_>, lookup: ConfigFiles<'_>) -> Result<()> {
        for (key, value) in settings.entries() {
            let name = key.key_text();
            if let Some(spec) = self.rule.options.iter().find(|spec| spec.name == name) {
                self.options.set(spec.name, spec.read(value)?);
            } else if name == "level" {
                self.level = match value.string().as_deref() {
                    Some("error") => Severity::Error,
                    Some("warning") => Severity::Warning,
                    _ => return Err(error_at(value, "a level is `error` or `warning`")),
                };
            } else if !RULE_SETTINGS.contains(&&*name) {
                let known = self.rule.options.iter().map(|spec| spec.name).chain(RULE_SETTINGS);
                return Err(unknown(key, "option", known));
            }
        }
        read_ignored(settings, &mut self.ignored, lookup)?;
        let clash =
            (self.rule.id == quoted_strings::RULE.id).then(|| quoted_strings::clash(&self.options)).flatten();
        clash.map_or(Ok(()), |clash| Err(error_at(settings, clash)))
    }
}

impl LintConfig {
    /// Paths in it start at the current folder, as in yamllint.
    pub fn load(source: ConfigSource<'_>) -> Result<Self> {
        Self::load_in(Path::new(""), source, &|_| {})
    }

    /// Paths in it start at `folder`. `observe` is told of each file that is about to be read.
    pub fn load_in(folder: &Path, source: ConfigSource<'_>, observe: &dyn Fn(&Path)) -> Result<Self> {
        Self::load_within(source, ConfigFiles { folder, observe, links_left: LONGEST_CHAIN })
    }

    /// Whether a file is left out altogether.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn ignores(&self, path: &Path) -> bool {
        self.ignored.cover(path)
    }

    /// Whether a file that is found in a folder counts as YAML.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn is_yaml_file(&self, path: &Path) -> bool {
        self.yaml_files.cover(Path::new(path.file_name().unwrap_or_default()))
    }

    fn empty() -> Result<Self> {
        Ok(Self {
            rules: Vec::new(),
            ignored: FilePatterns::default(),
            yaml_files: FilePatterns::new(YAML_FILES)?,
        })
    }

    fn load_within(source: ConfigSource<'_>, lookup: ConfigFiles<'_>) -> Result<Self> {
        let load = |source| Self::load_within(source, lookup);
        match source {
            ConfigSource::Name("default") => {
                let rules = RULES.iter().filter_map(|rule| Some(EnabledRule::new(rule, rule.default_level?)));
                Ok(Self { rules: rules.collect::<Result<_>>()?, ..Self::empty()? })
            }
            ConfigSource::Name("relaxed") => load(ConfigSource::Text { name: "relaxed", text: RELAXED }),
            ConfigSource::Name(path) => load(ConfigSource::File(Path::new(path))),
            ConfigSource::File(path) => Self::load_within(
                ConfigSource::Text { name: &path.to_string_lossy(), text: &lookup.read(path)? },
                lookup,
            ),
            ConfigSource::Text { name, text } => settings::parse(name, text, |root| Self::read(root, lookup)),
        }
    }

    fn read(root: Data<'_>, lookup: ConfigFiles<'_>) -> Result<Self> {
        // yamllint passes over other keys, and people keep anchors under them. A slip would silently lose a setting.
        let is_slip = |key: &Data<'_>| {
            !SETTINGS.contains(&&*key.key_text()) && nearest(&key.key_text(), SETTINGS.into_iter()).is_some()
        };
        let mut keys = mapping(root, "a configuration")?
            .pairs()
            .filter(|&(_, value)| root.tree.props(value).anchor.is_none())
            .map(|(key, _)| root.tree.data(key));
        if let Some(key) = keys.find(is_slip) {
            return Err(unknown(key, "setting", SETTINGS));
        }
        let mut config = match root.get("extends") {
            Some(base) if lookup.links_left == 0 => {
                return Err(error_at(base, "these configurations extend each other"));
            }
            Some(base) => Self::load_within(
                ConfigSource::Name(&base.key_text()),
                ConfigFiles { links_left: lookup.links_left - 1, ..lookup },
            )
            .map_err(|error| {
                if error.is_located() { error } else { error.or_at(base.tree.offset(base.id)) }
            })?,
            None => Self::empty()?,
        };
        for (name, settings) in root
            .get("rules")
            .map(|rules| mapping(rules, "`rules`"))
            .transpose()?
            .into_iter()
            .flat_map(Data::entries)
        {
            config.set_rule(name, settings, lookup)?;
        }
        read_ignored(root, &mut config.ignored, lookup)?;
        // yamllint passes neither of these on to a configuration that extends this one.
        config.yaml_files = root
            .get("yaml-files")
            .map_or_else(|| FilePatterns::new(YAML_FILES), |files| FilePatterns::new(strings(files)?))?;
        let locale = root.get("locale").map(Data::key_text);
        let has_locale = locale.is_some_and(|name| !matches!(name.split('.').next(), Some("C" | "POSIX")));
        config.rules.iter_mut().for_each(|rule| rule.options.has_locale = has_locale);
        Ok(config)
    }

    fn set_rule(&mut self, name: Data<'_>, settings: Data<'_>, lookup: ConfigFiles<'_>) -> Result<()> {
        let id = name.key_text();
        let Some(&rule) = RULES.iter().find(|rule| rule.id == id) else {
            return Err(unknown(name, "rule", RULES.iter().map(|rule| rule.id)));
        };
        let inherited = self.rules.iter().position(|own| own.rule.id == id).map(|at| self.rules.remove(at));
        let mut enabled = inherited.map_or_else(|| EnabledRule::new(rule, Severity::Error), Ok)?;
        match settings.string().as_deref() {
            _ if settings.kind() == Kind::Mapping => enabled.configure(settings, lookup)?,
            Some("enable") => {}
            Some("disable") => return Ok(()),
            _ if flag_of(settings) == Some(false) => return Ok(()),
            _ => return Err(error_at(settings, "a rule takes `enable`, `disable` or a mapping of options")),
        }
        self.rules.push(enabled);
        Ok(())
    }
}

/// Replaces `ignored` if `settings` says what to ignore.
fn read_ignored(settings: Data<'_>, ignored: &mut FilePatterns, lookup: ConfigFiles<'_>) -> Result<()> {
    let (place, texts) = match (settings.get("ignore"), settings.get("ignore-from-file")) {
        (None, None) => return Ok(()),
        (Some(lines), None) => (lines, strings(lines)),
        (None, Some(files)) => {
            (files, strings(files)?.iter().map(|file| lookup.read(Path::new(file))).collect())
        }
        (Some(_), Some(files)) => {
            (files, Err(Error::new("`ignore` and `ignore-from-file` cannot both be given")))
        }
    };
    *ignored = texts.and_then(FilePatterns::new).map_err(|error| error.or_at(place.tree.offset(place.id)))?;
    Ok(())
}
