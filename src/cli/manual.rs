//! Man pages, made from the options and the table of modes.

use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, roman};

use super::command::{self, NAME, OPERANDS};
use super::modes::{TOOLS, Tool};
use super::options::heading;

/// Terms with what they mean.
type List = &'static [(&'static str, &'static str)];

const FILTER_PATHS: List = &[
    ("/a/b", "Key b of key a. A key matches by its text, however it is quoted."),
    ("/\"a/b\"  /{x: 1}", "A quoted key, and a collection as a key."),
    ("/list/0  /list/-1", "The first and the last item."),
    ("*name/b", "From the node with that anchor."),
];
const YPATH: List = &[
    ("/a/b  /list/0  /list/1:3", "Keys, indexes and slices. Negative numbers count from the end."),
    ("^  .  ..  *name", "The root, this node, its parent, and the node with an anchor."),
    ("*  **  a,b", "Each child; this node and all below it; several steps at once."),
    (
        "$  %  []  {}  !",
        "After a step, keep only scalars, collections, sequences, mappings, or the first of equal results.",
    ),
    ("a || b  a && b", "The first side that matches; the last, if all do."),
    ("==  !=  <  <=  >  >=", "The left side where it holds. Numbers compare as numbers."),
    ("+  -  *  /", "Arithmetic. Division needs parentheses around it."),
    (
        "select(e)  any(e)  all(e)",
        "The nodes for which e matches; all of them if it does for one, or for each.",
    ),
    ("key(s)  value(s)  index(n)", "A key, a value or an item, named by an expression."),
    ("this()  parent()  root()  null()", "The same as . .. and ^, and the value of the empty key."),
    ("sum(a, b)  test(n)", "a + b, and n + 1."),
];
const STATUSES: List = &[
    ("0", "Done, or the reader closed the pipe."),
    ("1", "Bad input, a refused edit or failed I/O."),
    ("2", "Bad usage, a malformed path included."),
    ("3", "On request: a path matched nothing (--exit-status), or a file would change (--check)."),
];
const ENVIRONMENT: List = &[("NO_COLOR", "If set and not empty, --color=auto gives no colour.")];

pub fn page(tool: Option<&Tool>) -> std::io::Result<String> {
    let name = tool.and_then(Tool::name).unwrap_or_else(|| NAME.to_owned());
    let tool = tool.filter(|tool| tool.has_name);
    let man = Man::new(command::documented(tool).name(name.clone()).after_help(None::<&str>))
        .title(name.to_uppercase())
        .date("December 2026")
        .source(concat!("fy-tool ", env!("CARGO_PKG_VERSION")))
        .manual("User Commands");
    let mut page = Vec::new();
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    opening(tool, &name).to_writer(&mut page)?;
    man.render_options_section(&mut page)?;
    closing(tool, &name).to_writer(&mut page)?;
    Ok(String::from_utf8_lossy(&page).into_owned())
}

fn opening(tool: Option<&Tool>, name: &str) -> Roff {
    let mut roff = Roff::new();
    roff.control("SH", ["SYNOPSIS"]);
    for tool in TOOLS.iter().filter(|other| other.has_name && tool.is_none_or(|tool| tool.flag == other.flag))
    {
        roff.text([bold(command::name_of(Some(tool))), roman(format!(" [OPTIONS] {}", tool.operands))])
            .control("br", []);
    }
    let summary = match tool {
        Some(tool) => format!("{}. {name} is {NAME} --{}.", tool.about, tool.flag),
        None => format!(
            "{}. The name that {NAME} is called by picks its mode, unless a mode flag does. The default is --dump.",
            command::ABOUT
        ),
    };
    roff.control("SH", ["DESCRIPTION"]).text([roman(summary)]).control("PP", []).text([roman(OPERANDS)]);
    roff
}

fn closing(tool: Option<&Tool>, name: &str) -> Roff {
    let mut roff = Roff::new();
    let has = |group: &str| tool.is_none_or(|tool| tool.headings.contains(&group));
    let sections = [
        ("FILTER PATHS", FILTER_PATHS, has(heading::RESULTS)),
        ("YPATH", YPATH, has(heading::YPATH) || has(heading::EDIT)),
        ("EXIT STATUS", STATUSES, true),
        ("ENVIRONMENT", ENVIRONMENT, true),
    ];
    for (title, list, _) in sections.into_iter().filter(|(_, _, applies)| *applies) {
        roff.control("SH", [title]);
        for (term, meaning) in list {
            roff.control("TP", []).text([bold(*term)]).text([roman(*meaning)]);
        }
    }
    roff.control("SH", ["EXAMPLES"]);
    for (purpose, line) in command::examples(tool) {
        roff.control("TP", []).text([roman(format!("{purpose}:"))]).text([bold(line)]);
    }
    let names = [NAME.to_owned()].into_iter().chain(TOOLS.iter().filter_map(Tool::name));
    let others: Vec<String> = names.filter(|other| other != name).map(|other| other + "(1)").collect();
    roff.control("SH", ["SEE ALSO"]).text([roman(others.join(", "))]);
    roff
}
