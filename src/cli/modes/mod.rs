//! The table of modes. Each mode is one file, which holds its name, its help, its own options and
//! the function that runs it.

mod compose;
mod diff;
mod dump;
mod edit;
mod filter;
mod fmt;
mod join;
mod jq;
mod merge;
mod path_manual;
mod testsuite;
mod trace;
mod validate;
mod ypath;

use anyhow::Result;

use super::options::{Arguments, COMMON, FILES, FileOptions, Group, LIBFYAML_COMMON};
use super::session::Session;
use super::settings::refuse;

/// The first is the default.
pub const MODES: &[Mode] = &[
    dump::MODE,
    jq::MODE,
    fmt::MODE,
    validate::MODE,
    diff::MODE,
    merge::MODE,
    filter::MODE,
    ypath::MODE,
    join::MODE,
    edit::MODE,
    compose::MODE,
    testsuite::MODE,
    trace::TOKENS,
    trace::EVENTS,
];

pub struct Mode {
    /// The mode's flag, without `--`.
    pub flag: &'static str,
    /// Whether the binary answers to `fy-` and the flag.
    pub has_name: bool,
    pub about: &'static str,
    pub operands: &'static str,
    /// Such modes share one command line, as in libfyaml: each accepts the options of the others,
    /// and its flag may stand anywhere. Any other mode takes only its own, and its flag comes first.
    pub takes_libfyaml_options: bool,
    /// The option groups that apply, beyond those of every mode.
    pub options: &'static [Group],
    /// Each a purpose and a command. They run as tests, in examples/.
    pub examples: &'static [(&'static str, &'static str)],
    /// What the man page has beyond the options and the examples.
    pub manual: &'static [Section],
    pub run: fn(&mut Session<'_, '_>, &Arguments) -> Result<()>,
}

/// A section of a man page.
pub struct Section {
    pub title: &'static str,
    /// Each with what it means.
    pub terms: &'static [(&'static str, &'static str)],
}

impl Mode {
    pub fn name(&self) -> Option<String> {
        self.has_name.then(|| format!("fy-{}", self.flag))
    }

    /// All option groups that apply, in the order of the help.
    pub fn groups(&self) -> impl Iterator<Item = &'static Group> + Clone + use<> {
        let common: &[Group] = if self.takes_libfyaml_options { &LIBFYAML_COMMON } else { &COMMON };
        self.options.iter().chain(common)
    }

    /// Options that do not apply to a mode are ignored, as in libfyaml, but for those that would
    /// leave the user believing that a file was changed or checked.
    pub fn check_options_apply(&self, arguments: &Arguments) -> Result<()> {
        let lacks = |group: Group| {
            self.takes_libfyaml_options && self.groups().all(|own| own.heading != group.heading)
        };
        let files: FileOptions = arguments.get()?;
        let misplaced = [
            (lacks(FILES) && files.in_place, "--in-place"),
            (lacks(FILES) && files.check, "--check"),
            (lacks(edit::EDITS) && edit::has_edits(arguments), "an edit; use fy-edit or --edit"),
        ];
        refuse(&format!("this is the {} mode", self.flag), &misplaced)
    }
}
