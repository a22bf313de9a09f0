//! The options of `fy-yq`, as clap parses them. They are yq's, so each switch also takes `=true` or `=false`.

use std::path::PathBuf;

use clap::builder::{BoolishValueParser, PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, Args, Command, ValueHint};

use crate::cli::options::{FILES, FileOptions, GeneralOptions, Group, READING, ReadingOptions};
use crate::formats::{Format, FormatSettings};

pub const EXPRESSION: Group = switches::<ExpressionOptions>("Expression");
pub const OUTPUT: Group = switches::<LayoutOptions>("Output");
pub const FORMATS: Group = switches::<DataFormatOptions>("Formats");
pub const IN_PLACE: Group = Group {
    add: |command| {
        let as_in_yq = |option: Arg| taking_value(option).short('i').long("inplace").alias("in-place");
        FileOptions::augment_args(command)
            .mut_arg("in_place", |option| as_in_yq(option).help("Replace the first file with the results"))
    },
    ..FILES
};
pub const INPUT: Group = Group {
    add: |command| {
        ReadingOptions::augment_args(command).mut_arg("front_matter", |option| {
            // The field is a `bool`, which clap fills only from a value, so its absence needs one too.
            let choices = ["extract".into(), "process".into(), PossibleValue::new("").hide(true)];
            let parser = PossibleValuesParser::new(choices).map(|how| !how.is_empty());
            let help =
                "Read the YAML at the top of the first file; with process, print the rest after the results";
            option
                .short('f')
                .action(ArgAction::Set)
                .value_parser(parser)
                .value_name("HOW")
                .default_value("")
                .hide_default_value(true)
                .help(help)
        })
    },
    ..READING
};
pub const GENERAL: Group = Group {
    heading: "General",
    add: |command| {
        let verbose = Arg::new("verbose")
            .short('v')
            .long("verbose")
            .alias("debug-node-info")
            .action(ArgAction::SetTrue);
        GeneralOptions::augment_args(command)
            .mut_arg("version", |option| option.short('V'))
            .arg(taking_value(verbose).hide(true))
    },
};

const fn switches<T: Args>(heading: &'static str) -> Group {
    fn add<T: Args>(command: Command) -> Command {
        let known = command.get_arguments().count();
        let command = T::augment_args(command);
        let is_switch = |option: &&Arg| {
            matches!(option.get_action(), ArgAction::SetTrue)
                || option.get_value_parser().type_id() == std::any::TypeId::of::<bool>()
        };
        let ids: Vec<_> = command
            .get_arguments()
            .skip(known)
            .filter(is_switch)
            .map(|option| option.get_id().clone())
            .collect();
        ids.into_iter().fold(command, |command, id| command.mut_arg(id, taking_value))
    }
    Group { heading, add: add::<T> }
}

fn taking_value(switch: Arg) -> Arg {
    let switch = switch
        .num_args(0..=1)
        .require_equals(true)
        .default_missing_value("true")
        .value_parser(BoolishValueParser::new());
    switch.value_name("BOOL").hide_possible_values(true).hide_default_value(true)
}

/// A switch that is on by default.
fn on(switch: Option<bool>) -> bool {
    switch.unwrap_or(true)
}

#[derive(Args, Default)]
#[group(id = "expression options")]
pub struct ExpressionOptions {
    /// The expression, for one that could be taken for a file
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub expression: Option<String>,
    /// Read the expression from FILE
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub from_file: Option<PathBuf>,
    /// Read no input, and run the expression on null
    #[arg(short, long)]
    pub null_input: bool,
    /// Exit with 1 unless some result is neither null nor false
    #[arg(short, long)]
    pub exit_status: bool,
    /// Expand \(…) in strings [default: true]
    #[arg(long)]
    string_interpolation: Option<bool>,
    /// Refuse env, strenv and envsubst
    #[arg(long)]
    pub security_disable_env_ops: bool,
    /// Refuse load and its kin
    #[arg(long)]
    pub security_disable_file_ops: bool,
    // These three change nothing: `system` is refused, a key always beats `<<`, and the header always stays.
    #[arg(long, hide = true)]
    security_enable_system_operator: bool,
    #[arg(long, hide = true)]
    yaml_fix_merge_anchor_to_spec: bool,
    #[arg(long, hide = true)]
    header_preprocess: bool,
}

impl ExpressionOptions {
    pub fn interpolates(&self) -> bool {
        on(self.string_interpolation)
    }
}

#[derive(Args, Default)]
#[group(id = "yq output options")]
pub struct LayoutOptions {
    /// Indent by N spaces; 0 puts JSON on one line [default: 2, or as the input has it]
    #[arg(short = 'I', long, value_name = "N")]
    pub indent: Option<u8>,
    /// Put each `-` in the column of its key
    #[arg(short = 'c', long)]
    pub yaml_compact_seq_indent: bool,
    /// Use block style, and only the quotes that a string needs
    #[arg(short = 'P', long = "prettyPrint")]
    pub pretty_print: bool,
    /// Print a scalar as its bare text [default: true, but not for JSON]
    #[arg(short = 'r', long = "unwrapScalar")]
    pub unwrap_scalar: Option<bool>,
    /// Print no `---`
    #[arg(short = 'N', long)]
    pub no_doc: bool,
    /// End each result with a NUL
    #[arg(short = '0', long)]
    pub nul_output: bool,
    /// Use colours
    #[arg(short = 'C', long)]
    pub colors: bool,
    /// Use no colours
    #[arg(short = 'M', long)]
    pub no_colors: bool,
    /// Write each result to the file that this expression names; $index counts the results
    #[arg(short, long, value_name = "TEXT")]
    pub split_exp: Option<String>,
    /// Read the expression of --split-exp from FILE
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub split_exp_file: Option<PathBuf>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum DataFormat {
    /// By the name of the file.
    #[default]
    Auto,
    Yaml,
    Json,
    Other(Format),
}

fn data_format(name: &str) -> Result<DataFormat, &'static str> {
    match name {
        "auto" | "a" | "" => Ok(DataFormat::Auto),
        "yaml" | "yml" | "y" => Ok(DataFormat::Yaml),
        "json" | "j" => Ok(DataFormat::Json),
        "lua" | "l" => Err("Lua is not supported"),
        "hcl" | "h" | "tf" => Err("HCL is not supported"),
        "kyaml" | "ky" => Err("KYaml is not supported"),
        _ => Format::named(name)
            .map(DataFormat::Other)
            .ok_or("the formats are yaml, json, toml, xml, csv, tsv, props, ini, env, shell, base64 and uri"),
    }
}

#[derive(Args, Default)]
#[group(id = "format options")]
pub struct DataFormatOptions {
    /// yaml, json, toml, xml, csv, tsv, props, ini, env, base64 or uri [default: by the file's name]
    #[arg(short = 'p', long, value_name = "FORMAT", value_parser = data_format)]
    pub input_format: Option<DataFormat>,
    /// Any of those, or shell [default: by the first file's name, or yaml after -p]
    #[arg(short, long, value_name = "FORMAT", value_parser = data_format)]
    pub output_format: Option<DataFormat>,
    #[arg(short = 'j', long, hide = true)]
    pub tojson: bool,
    /// Read a cell of CSV that holds a YAML collection as that [default: true]
    #[arg(long)]
    csv_auto_parse: Option<bool>,
    /// The same for TSV [default: true]
    #[arg(long)]
    tsv_auto_parse: Option<bool>,
    /// Write an index in a property's name as [0]
    #[arg(long)]
    properties_array_brackets: bool,
    /// What stands between a property and its value [default: " = "]
    #[arg(long, value_name = "TEXT")]
    properties_separator: Option<String>,
    /// What joins the keys in a variable's name [default: _]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    shell_key_separator: Option<String>,
    /// What starts the key of an attribute [default: +@]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    xml_attribute_prefix: Option<String>,
    /// The key of an element's text [default: +content]
    #[arg(long, value_name = "TEXT")]
    xml_content_name: Option<String>,
    /// The key of a directive such as <!DOCTYPE …> [default: +directive]
    #[arg(long, value_name = "TEXT")]
    xml_directive_name: Option<String>,
    /// What starts the key of a processing instruction [default: +p_]
    #[arg(long, value_name = "TEXT")]
    xml_proc_inst_prefix: Option<String>,
    /// Keep the namespace in a name [default: true]
    #[arg(long)]
    xml_keep_namespace: Option<bool>,
    /// Leave a namespace's prefix as it is written [default: true]
    #[arg(long)]
    xml_raw_token: Option<bool>,
    /// Leave out directives
    #[arg(long)]
    xml_skip_directives: bool,
    /// Leave out processing instructions
    #[arg(long)]
    xml_skip_proc_inst: bool,
    /// Refuse a lone &, an unknown entity and an attribute without quotes
    #[arg(long)]
    xml_strict_mode: bool,
    // Only Lua would read these, and it is refused.
    #[arg(long, hide = true, alias = "lua-unquoted")]
    lua_globals: bool,
    #[arg(long, hide = true, alias = "lua-suffix")]
    lua_prefix: Option<String>,
}

impl DataFormatOptions {
    /// `base`, with what these options set.
    pub fn settings(self, base: FormatSettings) -> FormatSettings {
        FormatSettings {
            csv_auto_parse: on(self.csv_auto_parse),
            tsv_auto_parse: on(self.tsv_auto_parse),
            properties_array_brackets: self.properties_array_brackets,
            properties_separator: self.properties_separator.unwrap_or(base.properties_separator),
            shell_key_separator: self.shell_key_separator.unwrap_or(base.shell_key_separator),
            xml_attribute_prefix: self.xml_attribute_prefix.unwrap_or(base.xml_attribute_prefix),
            xml_content_name: self.xml_content_name.unwrap_or(base.xml_content_name),
            xml_directive_name: self.xml_directive_name.unwrap_or(base.xml_directive_name),
            xml_proc_inst_prefix: self.xml_proc_inst_prefix.unwrap_or(base.xml_proc_inst_prefix),
            xml_keep_namespace: on(self.xml_keep_namespace),
            xml_raw_token: on(self.xml_raw_token),
            xml_skip_directives: self.xml_skip_directives,
            xml_skip_proc_inst: self.xml_skip_proc_inst,
            xml_strict_mode: self.xml_strict_mode || base.xml_strict_mode,
            ..base
        }
    }
}
