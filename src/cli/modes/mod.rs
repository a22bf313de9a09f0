//! The table of modes. Each mode is one file, which holds its name, its help, its own options and
//! the function that runs it.

mod compose;
pub mod diff;
mod dump;
mod edit;
mod filter;
mod fmt;
mod join;
mod jq;
mod lint;
mod lsp;
mod merge;
mod mode;
mod path_manual;
mod testsuite;
mod trace;
mod validate;
mod ypath;
mod yq;

use anyhow::Result;
pub use mode::{CommandLine, Section, StandIn, ToolMode};

use super::options::{Arguments, FILES, FileOptions, Group};
use super::run::settings::refuse;

/// The first is the default.
pub const MODES: &[ToolMode] = &[
    dump::MODE,
    yq::MODE,
    jq::MODE,
    fmt::MODE,
    lint::MODE,
    validate::MODE,
    lsp::MODE,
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

pub const STAND_INS: &[StandIn] = &[
    StandIn { name: "yamllint", mode: &lint::MODE, version: "yamllint 1.38.0" },
    StandIn { name: "yq", mode: &yq::MODE, version: "yq (https://github.com/mikefarah/yq/) version v4.53.2" },
];

impl ToolMode {
    /// Options that do not apply to a mode are ignored, as in libfyaml, but for those that would
    /// leave the user believing that a file was changed or checked.
    pub fn check_options_apply(&self, arguments: &Arguments) -> Result<()> {
        let lacks = |group: Group| self.takes_libfyaml_options() && !self.has(group);
        let files: FileOptions = arguments.get()?;
        let misplaced = [
            (lacks(FILES) && files.in_place, "--in-place"),
            (lacks(FILES) && files.check, "--check"),
            (lacks(edit::EDITS) && edit::has_edits(arguments), "an edit; use fy-edit or --edit"),
        ];
        refuse(&format!("this is the {} mode", self.flag), &misplaced)
    }
}
