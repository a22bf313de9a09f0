//! From the arguments of `fy-yq` to what they ask for: the programs, the files, and the formats of both ends.

use std::ffi::OsString;
use std::path::Path;

use anyhow::{Result, bail};
use is_terminal::IsTerminal;

use super::options::{DataFormat, DataFormatOptions, ExpressionOptions, LayoutOptions};
use crate::cli::files::source::Source;
use crate::cli::options::{Arguments, When};
use crate::cli::report::palette;
use crate::cli::run::settings::Settings;
use crate::formats::{Format, FormatSettings};
use crate::syntax::Syntax;
use crate::text::{BOM, quoted};
use crate::yq::{YqProgram, YqSettings};

pub struct Request<'a> {
    pub program: YqProgram,
    /// The program that names a file for each result.
    pub namer: Option<YqProgram>,
    /// Empty if the program runs on null.
    pub sources: Vec<Source<'a>>,
    /// `Auto` goes by the name of each file.
    pub input: DataFormat,
    /// Never `Auto`.
    pub output: DataFormat,
    pub layout: LayoutOptions,
    pub yq: YqSettings,
    pub is_in_place: bool,
    pub is_coloured: bool,
    pub needs_match: bool,
    /// What follows the first file's front matter is printed after the results.
    pub keeps_body: bool,
}

impl<'a> Request<'a> {
    pub fn new(settings: &Settings, arguments: &'a Arguments) -> Result<Self> {
        let (expression, layout, formats): (ExpressionOptions, LayoutOptions, DataFormatOptions) =
            (arguments.get()?, arguments.get()?, arguments.get()?);
        let (joins_documents, operands) = match arguments.operands.split_first() {
            Some((command, rest)) if command == "eval" || command == "e" => (false, rest),
            Some((command, rest)) if command == "eval-all" || command == "ea" => (true, rest),
            _ => (false, &arguments.operands[..]),
        };
        let (name, text, files) = expression_and_files(&expression, operands)?;
        let is_in_place = settings.files.in_place || settings.files.check;
        let sources = sources(settings, files, expression.null_input)?;
        let is_split = layout.split_exp.is_some() || layout.split_exp_file.is_some();
        if is_in_place && (is_split || sources.first().and_then(Source::path).is_none()) {
            bail!("-i needs the name of a file, and cannot be used with --split-exp");
        }

        let input = formats.input_format.unwrap_or_default();
        let output = match (formats.output_format.unwrap_or_default(), sources.first()) {
            _ if formats.tojson => DataFormat::Json,
            (DataFormat::Auto, Some(first)) if input == DataFormat::Auto => format_by_name(first),
            // yq would leave YAML in the file, under the name of another format.
            (DataFormat::Auto, Some(first)) if is_in_place && input == format_by_name(first) => input,
            (DataFormat::Auto, _) => DataFormat::Yaml,
            (output, _) => output,
        };
        let alias_limit = settings.trees.alias_limit.in_memory();
        let yq = YqSettings {
            load: settings.load_options_for(Syntax::Yaml),
            alias_limit,
            formats: formats.settings(FormatSettings {
                indent: layout.indent.map_or(2, usize::from),
                hangs_comments: output == DataFormat::Other(Format::Xml),
                unwraps_scalars: layout.unwrap_scalar.unwrap_or(true),
                // An entity that is read as text would be written back as text.
                xml_strict_mode: is_in_place,
                xml_refuses_mixed_content: is_in_place && output == DataFormat::Other(Format::Xml),
                csv_separator: settings.reading.csv_separator,
                alias_limit,
                ..FormatSettings::default()
            }),
            joins_documents,
            disables_interpolation: !expression.interpolates(),
            disables_environment: expression.security_disable_env_ops,
            disables_files: expression.security_disable_file_ops,
            ..YqSettings::default()
        };
        let namer = match (&layout.split_exp_file, &layout.split_exp) {
            (Some(path), _) => Some(read(path)?),
            (_, text) => text.clone().map(|text| ("--split-exp".to_owned(), text)),
        };
        let when = if layout.no_colors {
            When::Off
        } else if layout.colors {
            When::On
        } else {
            When::Auto
        };
        let front_matter = arguments.matches.try_get_raw("front_matter").ok().flatten();
        Ok(Self {
            program: YqProgram::parse(&name, &text, &yq)?,
            namer: namer.map(|(name, text)| YqProgram::parse(&name, &text, &yq)).transpose()?,
            keeps_body: is_in_place
                || front_matter.is_some_and(|mut values| values.any(|how| how == "process")),
            is_coloured: !is_in_place && !is_split && palette::is_wanted(when, std::io::stdout()),
            needs_match: expression.exit_status,
            sources,
            input,
            output,
            layout,
            yq,
            is_in_place,
        })
    }

    /// As in yq, a JSON file after a YAML one is read as YAML.
    pub fn format_of(&self, source: &Source<'_>) -> DataFormat {
        let follows_yaml = self.sources.first().map(format_by_name) == Some(DataFormat::Yaml);
        match self.input {
            DataFormat::Auto if follows_yaml && source.named_syntax() == Some(Syntax::Json) => {
                DataFormat::Yaml
            }
            DataFormat::Auto => format_by_name(source),
            input => input,
        }
    }
}

pub fn format_by_name(source: &Source<'_>) -> DataFormat {
    match (source.named_syntax(), source.path().and_then(Format::of_file)) {
        (Some(_), Some(format)) => DataFormat::Other(format),
        (Some(syntax), None) if !syntax.is_yaml() => DataFormat::Json,
        _ => DataFormat::Yaml,
    }
}

/// The expression's name for messages, its text, and the operands that are left. As in yq, a first operand is the
/// expression unless it names a file.
fn expression_and_files<'o>(
    options: &ExpressionOptions,
    operands: &'o [OsString],
) -> Result<(String, String, &'o [OsString])> {
    let is_file = |operand: &OsString| Path::new(operand).metadata().is_ok_and(|about| !about.is_dir());
    let typed = |text: &str| ("expression".to_owned(), text.to_owned());
    let ((name, text), files) = match (&options.from_file, &options.expression, operands.split_first()) {
        (Some(path), ..) => (read(path)?, operands),
        (_, Some(text), _) => (typed(text), operands),
        (.., Some((first, rest))) if first.as_encoded_bytes().ends_with(b".yq") && is_file(first) => {
            (read(first.as_ref())?, rest)
        }
        (.., Some((first, rest))) if first != "-" && !is_file(first) => match first.to_str() {
            Some(text)
                if !text.starts_with(['.', '"'])
                    && Syntax::of_file(text.as_ref()).is_some()
                    && !text.contains([' ', '(', '$']) =>
            {
                bail!("there is no file {}", quoted(text))
            }
            Some(text) => (typed(text), rest),
            None => bail!("the expression is not UTF-8"),
        },
        _ => (typed(""), operands),
    };
    Ok((name, text, files))
}

fn read(path: &Path) -> Result<(String, String)> {
    let source = Source::file(path.into());
    Ok((source.name().to_owned(), source.read_text()?.trim_start_matches(BOM).replace("\r\n", "\n")))
}

fn sources<'a>(settings: &Settings, files: &'a [OsString], is_null_input: bool) -> Result<Vec<Source<'a>>> {
    match (is_null_input, files) {
        (true, []) => return Ok(Vec::new()),
        (true, _) => bail!("-n reads no input, so it cannot be used with a file"),
        (_, []) if std::io::stdin().is_terminal() => {
            bail!("there is no input; name a file, or use -n. See --help")
        }
        _ => {}
    }
    let sources = Source::all(files, &[], files).into_iter().enumerate();
    Ok(sources
        .map(|(at, source)| source.with_front_matter(at == 0 && settings.reading.front_matter))
        .collect())
}
