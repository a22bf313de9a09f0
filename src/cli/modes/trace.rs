//! `--scan-dump` and `--parse-dump`: what the parser saw, and where.

use anyhow::Result;

use super::{CommandLine, ToolMode};
use crate::cli::options::Arguments;
use crate::cli::run::session::Session;
use crate::document::Stream;
use crate::syntax::scalar::double_quoted;
use crate::syntax::{Kind, Token};

pub const TOKENS: ToolMode = ToolMode {
    flag: "scan-dump",
    has_name: false,
    about: "Print each token with its position, as it is written",
    operands: "[FILE]...",
    command_line: CommandLine::Libfyaml,
    options: &[],
    examples: &[("List the tokens", "fy-tool --scan-dump values.yaml")],
    manual: &[],
    run: run_tokens,
};

pub const EVENTS: ToolMode = ToolMode {
    flag: "parse-dump",
    has_name: false,
    about: "Print each event with its position and its decoded text",
    operands: "[FILE]...",
    command_line: CommandLine::Libfyaml,
    options: &[],
    examples: &[("List the events", "fy-tool --parse-dump values.yaml")],
    manual: &[],
    run: run_events,
};

fn run_tokens(session: &mut Session<'_, '_>, arguments: &Arguments) -> Result<()> {
    trace(session, arguments, |token| {
        (!token.raw().is_empty()).then(|| format!("{} {}", name(token.kind()), double_quoted(token.raw())))
    })
}

fn run_events(session: &mut Session<'_, '_>, arguments: &Arguments) -> Result<()> {
    trace(session, arguments, |token| {
        let has_text =
            token.kind().is_scalar() || matches!(token.kind(), Kind::Alias | Kind::Anchor | Kind::Tag);
        let name = name(token.kind());
        Some(if has_text { format!("{name} {}", double_quoted(&token.text())) } else { name.to_owned() })
    })
}

fn trace(
    session: &mut Session<'_, '_>,
    arguments: &Arguments,
    describe: impl Fn(Token<'_>) -> Option<String>,
) -> Result<()> {
    let settings = session.settings;
    session.each_source(&settings.sources(&arguments.operands), |session, source| {
        let (out, source) = (&mut session.printer.out, source.unconverted());
        let mut stream = Stream::new(source.open()?, settings.load_options(&source).dialect);
        while let Some(event) = stream.next_event(&mut || out.flush())? {
            if let Some(description) = describe(stream.token(event)) {
                let at = stream.location(event.start);
                out.write(format!("{}:{} {description}\n", at.line, at.column).as_bytes())?;
            }
        }
        Ok(())
    })
}

fn name(kind: Kind) -> &'static str {
    match kind {
        Kind::Plain => "plain",
        Kind::SingleQuoted => "single-quoted",
        Kind::DoubleQuoted => "double-quoted",
        Kind::Literal => "literal",
        Kind::Folded => "folded",
        Kind::Alias => "alias",
        Kind::Sequence => "sequence-start",
        Kind::Mapping => "mapping-start",
        Kind::End => "collection-end",
        Kind::Anchor => "anchor",
        Kind::Tag => "tag",
        Kind::DocumentStart => "document-start",
        Kind::DocumentEnd => "document-end",
        Kind::Indicator => "indicator",
        Kind::Directive => "directive",
        Kind::Comment => "comment",
    }
}
