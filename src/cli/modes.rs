//! The table of modes: their names, their flags and what their help says.

use anyhow::Result;

use super::options::heading::*;
use super::session::Session;
use super::{dump, testsuite, trace};

pub struct Tool {
    /// The mode's flag, without `--`.
    pub flag: &'static str,
    /// Whether the binary answers to `fy-` and the flag.
    pub has_name: bool,
    pub about: &'static str,
    pub operands: &'static str,
    /// The option groups that apply, beyond those of every mode.
    pub headings: &'static [&'static str],
    /// Each a purpose and a command.
    pub examples: &'static [(&'static str, &'static str)],
    pub run: fn(&mut Session<'_, '_>) -> Result<()>,
}

impl Tool {
    pub fn name(&self) -> Option<String> {
        self.has_name.then(|| format!("fy-{}", self.flag))
    }
}

/// The first is the default.
pub const TOOLS: &[Tool] = &[
    Tool {
        flag: "dump",
        has_name: true,
        about: "Reformat or convert YAML and JSON",
        operands: "[FILE]...",
        headings: &[FILES, WRITING],
        examples: &[
            ("Convert to JSON", "fy-dump -mjson deployment.yaml"),
            ("Turn JSON into plain YAML", "fy-dump -mdejson '>{\"name\": \"web\", \"ports\": [80]}'"),
            ("Sort the keys and keep the comments", "fy-dump -c -s values.yaml"),
        ],
        run: dump::run,
    },
    Tool {
        flag: "testsuite",
        has_name: true,
        about: "Print parse events in the notation of the yaml-test-suite",
        operands: "[FILE]...",
        headings: &[TESTSUITE],
        examples: &[("See how a file is read", "fy-testsuite values.yaml")],
        run: testsuite::run,
    },
    Tool {
        flag: "scan-dump",
        has_name: false,
        about: "Print each token with its position, as it is written",
        operands: "[FILE]...",
        headings: &[],
        examples: &[("List the tokens", "fy-tool --scan-dump values.yaml")],
        run: trace::run_tokens,
    },
    Tool {
        flag: "parse-dump",
        has_name: false,
        about: "Print each event with its position and its decoded text",
        operands: "[FILE]...",
        headings: &[],
        examples: &[("List the events", "fy-tool --parse-dump values.yaml")],
        run: trace::run_events,
    },
];
