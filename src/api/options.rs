//! The options of the command line, for programs.

use crate::document::{AliasLimit, LoadOptions, WalkOptions};
use crate::emit::{Mode, Style, TreePrinter};
use crate::runtime::parallel::Threads;
use crate::syntax::scalar::ScalarSchema;
use crate::syntax::{FlowIndentation, Syntax};

/// How input is read. The functions without options use the default ones.
///
/// ```
/// let options = fy_tool::ReadOptions::new().name("flags.yaml").yaml_1_1(true);
/// assert_eq!(options.deserialize::<Vec<bool>>("[yes, off]")?, [true, false]);
/// assert!(options.document("[yes").unwrap_err().to_string().starts_with("flags.yaml:1:1: error:"));
/// # Ok::<(), fy_tool::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct ReadOptions {
    pub(super) name: String,
    pub(super) load: LoadOptions,
    pub(super) alias_limit: AliasLimit,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self {
            name: "input".to_owned(),
            load: LoadOptions::default(),
            alias_limit: AliasLimit::default().in_memory(),
        }
    }
}

impl ReadOptions {
    /// YAML 1.2 or JSON Lines, with the limits of the command line.
    pub fn new() -> Self {
        Self::default()
    }

    /// What errors call the input.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = name.into();
        self
    }

    /// Accepts only strict JSON.
    pub fn json(mut self, is_on: bool) -> Self {
        self.load.dialect.syntax = if is_on { Syntax::Json } else { Syntax::YamlOrJsonLines };
        self
    }

    /// Types scalars by YAML 1.1 where no directive says otherwise.
    pub fn yaml_1_1(mut self, is_on: bool) -> Self {
        self.load.dialect.schema = if is_on { ScalarSchema::Yaml11 } else { ScalarSchema::Core };
        self
    }

    /// Accepts any indentation inside brackets and quotes.
    pub fn sloppy_flow_indentation(mut self, is_on: bool) -> Self {
        self.load.dialect.flow_indentation = FlowIndentation::lenient(is_on);
        self
    }

    /// Keeps a key that a mapping has twice. A lookup finds the last.
    pub fn allow_duplicate_keys(mut self, is_on: bool) -> Self {
        self.load.allows_duplicates = is_on;
        self
    }

    /// The deepest nesting. The default is 1,024 levels.
    pub fn depth_limit(mut self, levels: usize) -> Self {
        self.load.dialect.depth_limit = levels;
        self
    }

    /// The most nodes that a document's aliases may expand to. The default is 100 million.
    ///
    /// They may also expand to no more than 64 MB or 100 times the input, at 32 bytes a node beside
    /// its text. A limit that is given here raises that to 32 bytes for each of its nodes.
    pub fn alias_limit(mut self, nodes: u64) -> Self {
        self.alias_limit.nodes = Some(nodes);
        self
    }
}

/// How [`Document::emit`](crate::Document::emit) writes. Each method is the option of that name.
///
/// ```
/// use fy_tool::{Document, EmitOptions, Mode};
///
/// let document = Document::parse("b: 0x10\na: [x]")?;
/// let options = EmitOptions::new().mode(Mode::JsonOneline).sort(true);
/// assert_eq!(document.emit(&options)?, "{\"a\": [\"x\"], \"b\": 16}\n");
/// # Ok::<(), fy_tool::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct EmitOptions {
    style: Style,
    view: WalkOptions,
    indents_sequences: bool,
}

/// Defines setters of one field each.
macro_rules! switches {
    ($($(#[$doc:meta])* $name:ident => $($field:ident).+;)*) => {$(
        $(#[$doc])*
        pub fn $name(mut self, is_on: bool) -> Self {
            self.$($field).+ = is_on;
            self
        }
    )*};
}

impl EmitOptions {
    /// The options of a plain `fy-dump`.
    pub fn new() -> Self {
        Self::default()
    }

    /// The layout. [`Mode::Preserve`] ignores all other options.
    pub fn mode(mut self, mode: Mode) -> Self {
        self.style.mode = mode;
        self
    }

    /// Spaces for each level, at least 1.
    pub fn indent(mut self, spaces: u8) -> Self {
        self.style.indent = spaces.max(1).into();
        self
    }

    /// Folds long scalars at the first space past this column.
    pub fn width(mut self, columns: usize) -> Self {
        self.style.width = columns.min(Style::UNLIMITED_WIDTH);
        self
    }

    switches! {
        /// Sorts the keys of each mapping.
        sort => view.sorts;
        /// Expands aliases and merge keys.
        resolve => view.resolves;
        /// Keeps comments and blank lines, and implies [`EmitOptions::preserve_flow_layout`].
        comments => style.writes_comments;
        /// Keeps a flow collection that was written on one line on one line.
        preserve_flow_layout => style.keeps_flow_layout;
        /// Indents a sequence under its key.
        indented_seq_in_map => indents_sequences;
        /// Leaves out anchors.
        strip_labels => style.strips_anchors;
        /// Leaves out tags.
        strip_tags => style.strips_tags;
        /// Leaves out directives, `---` and `...`.
        strip_doc => style.strips_markers;
        /// Leaves out entries whose value is empty.
        strip_empty_kv => view.strips_empty;
        /// Shows spaces, indentation and line breaks.
        visible => style.shows_whitespace;
    }

    pub(super) fn style(&self) -> Style {
        self.style.clone().completed(self.indents_sequences)
    }

    pub(super) fn trees(&self, alias_limit: AliasLimit) -> TreePrinter {
        TreePrinter { view: self.view, alias_limit, threads: Threads::ONE, refuses_templates: false }
    }
}
