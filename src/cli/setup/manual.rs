//! From the table of modes and their options to man pages.

use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, roman};

use super::help::{self, ABOUT};
use crate::cli::command::{self, NAME};
use crate::cli::modes::{MODES, Section, ToolMode};

const STATUSES: Section = Section {
    title: "EXIT STATUS",
    terms: &[
        ("0", "Done, or the reader closed the pipe."),
        ("1", "Bad input, a refused edit or failed I/O."),
        ("2", "Bad usage, a malformed path included."),
        ("3", "On request: a path matched nothing (--exit-status), or a file would change (--check)."),
    ],
};
const ENVIRONMENT: Section = Section {
    title: "ENVIRONMENT",
    terms: &[("NO_COLOR", "If set and not empty, --color=auto gives no colour.")],
};

/// The page of a mode that has a name, or else that of `fy-tool`.
pub fn page(mode: Option<&ToolMode>) -> std::io::Result<String> {
    let name = mode.and_then(ToolMode::name).unwrap_or_else(|| NAME.to_owned());
    let mode = mode.filter(|mode| mode.has_name);
    let modes: Vec<&ToolMode> =
        mode.map_or_else(|| MODES.iter().filter(|mode| mode.has_name).collect(), |mode| vec![mode]);
    let command = mode.map_or_else(|| command::libfyaml().about(ABOUT), help::documented);
    let man = Man::new(command.name(name.clone()))
        .title(name.to_uppercase())
        .date("December 2026")
        .source(concat!("fy-tool ", env!("CARGO_PKG_VERSION")))
        .manual("User Commands");
    let mut page = Vec::new();
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    opening(&modes).to_writer(&mut page)?;
    man.render_options_section(&mut page)?;
    closing(&modes, &name).to_writer(&mut page)?;
    Ok(String::from_utf8_lossy(&page).into_owned())
}

fn opening(modes: &[&ToolMode]) -> Roff {
    let mut roff = Roff::new();
    roff.control("SH", ["SYNOPSIS"]);
    for mode in modes {
        roff.text([bold(command::name_of(mode)), roman(format!(" [OPTIONS] {}", mode.operands))])
            .control("br", []);
    }
    let summary = match modes {
        [mode] => format!("{}. {} is {NAME} --{}.", mode.about, command::name_of(mode), mode.flag),
        _ => format!(
            "{ABOUT}. The name that {NAME} is called by picks its mode, unless a mode flag does. The default is --dump. \
                 The options below are those of libfyaml's modes and of fy-edit. Any other mode has its options on its own page, and its flag comes first."
        ),
    };
    roff.control("SH", ["DESCRIPTION"]).text([roman(summary)]);
    if let Some(sentence) = modes.first().copied().and_then(help::about_files) {
        roff.control("PP", []).text([roman(sentence)]);
    }
    roff
}

fn closing(modes: &[&ToolMode], name: &str) -> Roff {
    let (mut roff, mut titles) = (Roff::new(), std::collections::HashSet::new());
    let described = modes.iter().filter(|mode| modes.len() == 1 || mode.takes_libfyaml_options());
    let sections = described.flat_map(|mode| mode.manual).chain([&STATUSES, &ENVIRONMENT]);
    for section in sections.filter(|section| titles.insert(section.title)) {
        roff.control("SH", [section.title]);
        for (term, meaning) in section.terms {
            roff.control("TP", []).text([bold(*term)]).text([roman(*meaning)]);
        }
    }
    roff.control("SH", ["EXAMPLES"]);
    let examples_each = if modes.len() == 1 { usize::MAX } else { 1 };
    for (purpose, line) in modes.iter().flat_map(|mode| mode.examples.iter().take(examples_each)) {
        roff.control("TP", []).text([roman(format!("{purpose}:"))]).text([bold(*line)]);
    }
    let names = [NAME.to_owned()].into_iter().chain(MODES.iter().filter_map(ToolMode::name));
    let others: Vec<String> = names.filter(|other| other != name).map(|other| other + "(1)").collect();
    roff.control("SH", ["SEE ALSO"]).text([roman(others.join(", "))]);
    roff
}
