//! From the parsed command line to the core's settings for reading and writing.

use std::ffi::OsString;
use std::io;

use anyhow::Result;

use crate::change::Context;
use crate::cli::files::source::{Source, inline_text};
use crate::cli::options::{
    Arguments, FileOptions, FolderOptions, GeneralOptions, LabelOptions, LibfyamlGeneralOptions,
    LibfyamlReadingOptions, OutputMode, PathOptions, ReadingOptions, ResultOptions, WritingOptions,
};
use crate::cli::report::{Usage, palette, usage};
use crate::document::{AliasLimit, LoadOptions, Loader, WalkOptions};
use crate::emit::{Mode, Style, TreePrinter};
use crate::path::{AliasSyntax, Expr, PathRules, bind_path_aliases};
use crate::runtime::parallel::Threads;
use crate::runtime::stack::memory_limit;
use crate::syntax::scalar::ScalarSchema;
use crate::syntax::{DEFAULT_DEPTH_LIMIT, Dialect, FlowIndentation, Idle, Syntax};

pub struct Settings {
    pub general: GeneralOptions,
    pub libfyaml_general: LibfyamlGeneralOptions,
    pub reading: ReadingOptions,
    pub libfyaml_reading: LibfyamlReadingOptions,
    pub writing: WritingOptions,
    pub paths: PathOptions,
    pub results: ResultOptions,
    pub files: FileOptions,
    pub folders: FolderOptions,
    pub with_filename: bool,
    /// A bad file is reported, and the run goes on with the next.
    pub goes_on_after_errors: bool,
    pub style: Style,
    pub trees: TreePrinter,
    /// The operands after `--` that would otherwise be inline text.
    file_names: Vec<OsString>,
}

impl Settings {
    pub fn new(arguments: &Arguments, takes_libfyaml_options: bool) -> Result<Self> {
        let libfyaml_general: LibfyamlGeneralOptions = arguments.get()?;
        let (general, reading): (GeneralOptions, ReadingOptions) = (arguments.get()?, arguments.get()?);
        let (writing, files): (WritingOptions, FileOptions) = (arguments.get()?, arguments.get()?);
        let view = WalkOptions {
            resolves: writing.resolve,
            sorts: writing.sort,
            strips_empty: writing.strip_empty_kv,
        };
        // Each thread takes address space that the document itself may need.
        let threads = if memory_limit().is_some() {
            Threads::ONE
        } else {
            Threads::at_most(general.threads.map(usize::from))
        };
        let alias_limit = AliasLimit { nodes: reading.alias_limit, is_in_memory: false };
        let refuses_templates = files.in_place && !files.check;
        let trees = TreePrinter { view, alias_limit, threads, refuses_templates };
        let file_names = arguments.literal_operands().iter().filter(|name| inline_text(name).is_some());
        Ok(Self {
            file_names: file_names.cloned().collect(),
            style: style(&writing, &files),
            trees,
            general,
            goes_on_after_errors: libfyaml_general.collect_errors || !takes_libfyaml_options,
            libfyaml_general,
            reading,
            libfyaml_reading: arguments.get()?,
            writing,
            paths: arguments.get()?,
            results: arguments.get()?,
            folders: arguments.get()?,
            with_filename: arguments.get::<LabelOptions>()?.with_filename,
            files,
        })
    }

    pub fn refuse_changes_to_text(&self, reason: &str) -> Result<()> {
        let writing = &self.writing;
        let changes = [
            (writing.resolve, "--resolve"),
            (writing.sort, "--sort"),
            (writing.strip_labels, "--strip-labels"),
            (writing.strip_tags, "--strip-tags"),
            (writing.strip_empty_kv, "--strip-empty-kv"),
            (writing.no_ending_newline, "--no-ending-newline"),
        ];
        refuse(reason, &changes)
    }

    pub fn refuse_changes_to_files(&self, reason: &str) -> Result<()> {
        refuse(reason, &[(self.files.in_place, "--in-place"), (self.files.check, "--check")])
    }

    pub fn sources<'a>(&self, operands: &'a [OsString]) -> Vec<Source<'a>> {
        let sources = Source::all(operands, &self.libfyaml_reading.include, &self.file_names).into_iter();
        sources.map(|source| source.with_options(&self.reading)).collect()
    }

    pub fn writes_files(&self) -> bool {
        self.files.in_place && !self.files.check
    }

    pub fn path_rules(&self) -> PathRules {
        let (follows, resolves) = (self.paths.follow, self.writing.resolve);
        // Under --resolve a final alias is printed as a copy, which has no anchor.
        PathRules {
            merges: follows || resolves,
            follows_final_alias: follows && !resolves,
            alias_limit: self.trees.alias_limit,
            ..PathRules::default()
        }
    }

    /// How to read an alias that names no anchor. As in libfyaml, -r and -l alone allow simple paths.
    fn alias_syntax(&self) -> Option<AliasSyntax> {
        if self.libfyaml_reading.ypath_aliases {
            return Some(AliasSyntax::Ypath);
        }
        self.path_rules().merges.then_some(AliasSyntax::FilterPath)
    }

    /// Reads the loader's next document. Returns whether there was one.
    pub fn advance(&self, loader: &mut Loader<'_>, idle: Idle<'_>) -> crate::text::Result<bool> {
        let has_document = loader.advance(idle)?;
        if let Some(syntax) = self.alias_syntax().filter(|_| has_document) {
            let (text, table) = loader.parts();
            bind_path_aliases(text, table, syntax, self.trees.alias_limit)
                .map_err(|error| loader.locate(error))?;
        }
        Ok(has_document)
    }

    /// The path of -T, -F or -t.
    pub fn filter_option(&self, written: &Option<String>) -> Result<Expr> {
        let written = written.as_deref().unwrap_or("/");
        parse_path(written.strip_prefix('>').unwrap_or(written), Expr::filter_path)
    }

    pub fn edit_context(&self, source: &Source<'_>) -> Context {
        let options = LoadOptions { keeps_comments: false, ..self.load_options(source) };
        Context {
            options,
            alias_limit: self.trees.alias_limit.in_memory(),
            line_break: "\n",
            wants_document: false,
        }
    }

    pub fn load_options(&self, source: &Source<'_>) -> LoadOptions {
        self.load_options_for(source.syntax(self.reading.json))
    }

    pub fn load_options_for(&self, syntax: Syntax) -> LoadOptions {
        let reading = &self.reading;
        let dialect = Dialect {
            syntax,
            flow_indentation: FlowIndentation::lenient(reading.sloppy_flow_indentation),
            schema: if reading.yaml_11 { ScalarSchema::Yaml11 } else { ScalarSchema::Core },
            depth_limit: if reading.disable_depth_limit { usize::MAX } else { DEFAULT_DEPTH_LIMIT },
            is_pedantic: false,
        };
        LoadOptions {
            dialect,
            allows_duplicates: reading.allow_duplicate_keys,
            keeps_comments: self.style.writes_comments,
            threads: self.trees.threads,
        }
    }
}

/// A malformed path is a fault of the command line.
pub fn parse_path(written: &str, parse: fn(&str) -> crate::text::Result<Expr>) -> Result<Expr> {
    Ok(parse(written).map_err(Usage)?)
}

/// Fails on the first option that was given.
pub fn refuse(reason: &str, options: &[(bool, &str)]) -> Result<()> {
    match options.iter().find(|(is_given, _)| *is_given) {
        Some((_, name)) => Err(usage(format!("{reason}, so it cannot be used with {name}"))),
        None => Ok(()),
    }
}

fn style(writing: &WritingOptions, files: &FileOptions) -> Style {
    let default = Style::default();
    let mode = match writing.mode {
        OutputMode::Original => Mode::Original,
        OutputMode::Block => Mode::Block,
        OutputMode::Flow => Mode::Flow,
        OutputMode::FlowOneline | OutputMode::FlowCompact => Mode::FlowOneline,
        OutputMode::Json | OutputMode::JsonTp => Mode::Json,
        OutputMode::JsonOneline | OutputMode::JsonCompact => Mode::JsonOneline,
        OutputMode::Dejson => Mode::Dejson,
        OutputMode::Pretty | OutputMode::Yamlfmt => Mode::Pretty,
        OutputMode::Preserve => Mode::Preserve,
    };
    let is_shown = !(files.in_place || files.check);
    let is_compact = matches!(writing.mode, OutputMode::FlowCompact | OutputMode::JsonCompact);
    let style = Style {
        mode,
        indent: if writing.indent == 0 { default.indent } else { writing.indent.into() },
        width: match writing.width {
            None | Some(0) if is_compact => Style::UNLIMITED_WIDTH,
            None | Some(0) => default.width,
            Some(width) => width,
        },
        is_compact,
        omits_last_break: writing.no_ending_newline,
        strips_anchors: writing.strip_labels,
        strips_tags: writing.strip_tags,
        strips_markers: writing.strip_doc,
        writes_comments: writing.comment,
        keeps_flow_layout: writing.preserve_flow_layout,
        shows_whitespace: writing.visible && is_shown,
        palette: (is_shown && palette::is_wanted(writing.color, io::stdout())).then(palette::output),
        ..Style::default()
    };
    style.completed(writing.indented_seq_in_map)
}
