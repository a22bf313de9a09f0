//! The table of modes: their names, their flags and what their help says.

use anyhow::Result;

use super::options::heading::*;
use super::session::Session;
use super::{compose, dump, edit, filter, join, testsuite, trace, ypath};

pub type Run = fn(&mut Session<'_, '_>) -> Result<()>;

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
    pub run: Run,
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
        flag: "filter",
        has_name: true,
        about: "Print the node at each path",
        operands: "[-f FILE] PATH...",
        headings: &[FILTER, PATHS, RESULTS, WRITING],
        examples: &[
            ("Take one value for a script", "fy-filter --raw -f values.yaml /image/tag"),
            ("Print the last item as JSON", "fy-filter -mjson /env/-1 < values.yaml"),
            ("Fail if a key is missing", "fy-filter --exit-status -f values.yaml /image/name"),
        ],
        run: filter::run,
    },
    Tool {
        flag: "ypath",
        has_name: true,
        about: "Print every node that an expression matches",
        operands: "EXPRESSION [FILE]...",
        headings: &[YPATH, START, PATHS, RESULTS, WRITING],
        examples: &[
            ("List every image, at any depth", "fy-ypath --raw '/**/image' deployment.yaml"),
            ("Pick items by a field", "fy-ypath '/env/*/select(./name == \"MODE\")/value' values.yaml"),
            ("Pick documents of a stream", "fy-ypath '/select(./kind == \"Service\")' deployment.yaml"),
        ],
        run: ypath::run,
    },
    Tool {
        flag: "join",
        has_name: true,
        about: "Merge documents into the first one",
        operands: "[FILE]...",
        headings: &[JOIN, START, PATHS, RESULTS, FILES, WRITING],
        examples: &[
            (
                "Apply overrides and keep the first file's text",
                "fy-join -mpreserve --lists by-key=name values.yaml overrides.yaml",
            ),
            ("Let a later list replace an earlier one", "fy-join --lists replace values.yaml overrides.yaml"),
            ("Add a key under a path", "fy-join -T /image values.yaml '>pullPolicy: Always'"),
        ],
        run: join::run,
    },
    Tool {
        flag: "edit",
        has_name: true,
        about: "Set, append or delete values, and leave every other byte as it is",
        operands: "EDIT... [FILE]...",
        headings: &[EDIT, PATHS, FILES],
        examples: &[
            ("Change one value in a file", "fy-edit --in-place --set-string /image/tag 2.0 values.yaml"),
            ("Add an item and remove a key", "fy-edit --append /ports 443 --delete /labels values.yaml"),
            (
                "Change one document of a stream",
                "fy-edit --set '/select(./kind == \"Deployment\")/spec/replicas' 3 deployment.yaml",
            ),
        ],
        run: edit::run,
    },
    Tool {
        flag: "compose",
        has_name: true,
        about: "Dump documents, and on request the path of each node",
        operands: "[FILE]...",
        headings: &[COMPOSE, WRITING],
        examples: &[("List the path of every node", "fy-compose --dump-path --null-output values.yaml")],
        run: compose::run,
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
