//! What describes a mode: its name, its help, its options and the function that runs it.

use anyhow::Result;

use crate::cli::options::{Arguments, COMMON, Group, LIBFYAML_COMMON};
use crate::cli::run::session::Session;

pub struct ToolMode {
    /// The mode's flag, without `--`.
    pub flag: &'static str,
    /// Whether the binary answers to `fy-` and the flag.
    pub has_name: bool,
    pub about: &'static str,
    pub operands: &'static str,
    pub command_line: CommandLine,
    /// The option groups that apply, beyond those of every mode.
    pub options: &'static [Group],
    /// Each a purpose and a command. They run as tests, in examples/.
    pub examples: &'static [(&'static str, &'static str)],
    /// What the man page has beyond the options and the examples.
    pub manual: &'static [Section],
    pub run: fn(&mut Session<'_, '_>, &Arguments) -> Result<()>,
}

/// The conventions by which a mode's arguments are read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CommandLine {
    /// These modes share one command line: each accepts the options of the others, and its flag may stand anywhere.
    Libfyaml,
    /// It takes only its own options, and its flag comes first.
    Own,
    /// Like `Own`, but `help` and `completion` are commands, misuse has the status 1, and `>text` names a file.
    Yq,
}

/// Another tool, whose name runs the mode that replaces it.
pub struct StandIn {
    pub name: &'static str,
    pub mode: &'static ToolMode,
    /// What `--version` prints under that name, since scripts look for it.
    pub version: &'static str,
}

/// A section of a man page.
pub struct Section {
    pub title: &'static str,
    /// Each with what it means.
    pub terms: &'static [(&'static str, &'static str)],
}

impl ToolMode {
    pub fn name(&self) -> Option<String> {
        self.has_name.then(|| format!("fy-{}", self.flag))
    }

    pub fn takes_libfyaml_options(&self) -> bool {
        self.command_line == CommandLine::Libfyaml
    }

    /// All option groups that apply, in the order of the help. A mode's own replaces a common one with its heading.
    pub fn groups(&self) -> impl Iterator<Item = &'static Group> + Clone + use<> {
        let common: &[Group] = if self.takes_libfyaml_options() { &LIBFYAML_COMMON } else { &COMMON };
        let own = self.options;
        own.iter().chain(common.iter().filter(|group| own.iter().all(|own| own.heading != group.heading)))
    }

    pub fn has(&self, group: Group) -> bool {
        self.groups().any(|own| own.heading == group.heading)
    }
}
