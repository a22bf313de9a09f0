//! Generated paths, queries and joins, run here and in libfyaml 0.7.12, which `LIBFYAML_TOOL` names.
//!
//! The output must be the same bytes. The generators leave out only the forms that
//! docs/compatibility.md lists as differences.

use std::io::Write;
use std::process::{Command, ExitCode};

use libtest_mimic::{Arguments, Failed, Trial};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed, TestRunner};

/// A document in flow style. Few keys and values make paths and comparisons likely to match.
fn node() -> impl Strategy<Value = String> {
    let scalar = select(vec!["1", "7", "25", "2.5", "x", "y", "'x'", "\"two words\"", "!t z", "[]", "{}"])
        .prop_map(String::from);
    scalar.prop_recursive(3, 30, 4, |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 1..4).prop_map(|items| format!("[{}]", items.join(", "))),
            mapping(inner)
        ]
    })
}

fn mapping(value: impl Strategy<Value = String>) -> impl Strategy<Value = String> {
    prop::collection::btree_map(select(vec!["a", "b", "c"]), value, 2..4).prop_map(|entries| {
        format!(
            "{{{}}}",
            entries.iter().map(|(key, value)| format!("{key}: {value}")).collect::<Vec<_>>().join(", ")
        )
    })
}

fn stream() -> impl Strategy<Value = String> {
    prop::collection::vec(mapping(node()), 1..3).prop_map(|documents| documents.join("\n---\n") + "\n")
}

fn steps(choices: Vec<&'static str>, most: usize) -> impl Strategy<Value = String> {
    prop::collection::vec(select(choices), 1..=most).prop_map(|steps| format!("/{}", steps.join("/")))
}

fn layout() -> impl Strategy<Value = String> {
    select(vec!["-moriginal", "-mblock", "-mflow", "-mflow-oneline", "-mpretty", "-mjson", "-s"])
        .prop_map(String::from)
}

fn filter_path() -> impl Strategy<Value = String> {
    steps(vec!["a", "b", "c", "\"a\"", "'b'", "0", "1", "-1", "[0]", "nope"], 3)
}

fn query() -> impl Strategy<Value = String> {
    let path =
        steps(vec!["a", "b", "c", "\"a\"", "0", "-1", "0:2", "*", "*", "**", ".", "..", "a,b", "1,0"], 3)
            .boxed();
    let filtered = (path.clone(), select(vec!["", "", "$", "%", "[]", "{}", "/"]))
        .prop_map(|(path, filter)| path + filter);
    let test = "(\\./[abc0]|\\.)((==|!=|<|>|<=|>=)(1|7|\\(3\\+4\\)|\"x\"|y))?";
    let method = (select(vec!["/", "/a/", "/*/", "/b/*/"]), select(vec!["select", "any", "all"]), test)
        .prop_map(|(start, name, test)| format!("{start}{name}({test})"));
    prop_oneof![3 => filtered, 3 => method, 1 => Just("/**!".to_owned()), 1 => (path.clone(), path).prop_map(|(left, right)| format!("{left}||{right}"))]
}

/// Runs both tools with `arguments`, in which each of `files` has taken the place of a `{}`.
fn compare(reference: &str, arguments: &[&str], files: &[&str]) -> Result<(), TestCaseError> {
    let mut saved = files.iter().map(|text| {
        let mut file = tempfile::Builder::new().suffix(".yaml").tempfile().unwrap();
        file.write_all(text.as_bytes()).unwrap();
        file.into_temp_path()
    });
    let kept: Vec<_> = saved.by_ref().collect();
    let mut names = kept.iter();
    let arguments: Vec<_> = arguments
        .iter()
        .map(|&argument| if argument == "{}" { names.next().unwrap().as_os_str() } else { argument.as_ref() })
        .collect();
    let run = |binary: &str| {
        let output = Command::new(binary).args(&arguments).output().unwrap();
        (output.status.code(), String::from_utf8(output.stdout).unwrap())
    };
    prop_assert_eq!(run(env!("CARGO_BIN_EXE_fy-tool")), run(reference));
    Ok(())
}

fn check<S: Strategy>(cases: S, test: impl Fn(S::Value) -> Result<(), TestCaseError>) -> Result<(), Failed> {
    let config = Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() };
    TestRunner::new(Config { cases: config.cases.max(600), ..config })
        .run(&cases, test)
        .map_err(|error| error.to_string().into())
}

fn filters(reference: &str) -> Result<(), Failed> {
    check((stream(), filter_path(), filter_path(), layout()), |(text, first, second, layout)| {
        compare(reference, &["--filter", &layout, "-f", "{}", &first, &second], &[&text])
    })
}

fn queries(reference: &str) -> Result<(), Failed> {
    check((stream(), query(), layout()), |(text, query, layout)| {
        compare(reference, &["--ypath", &layout, &query, "{}"], &[&text])
    })
}

fn parsed_queries(reference: &str) -> Result<(), Failed> {
    check(query(), |query| compare(reference, &["--ypath", "--noexec", "--dump-pathexpr", &query], &[]))
}

fn joins(reference: &str) -> Result<(), Failed> {
    let option = select(vec!["-q", "-q", "-T/a", "-F/b", "-t/c", "-T/a/0"]);
    check((stream(), stream(), option, layout()), |(first, second, option, layout)| {
        compare(reference, &["--join", &layout, option, "{}", "{}"], &[&first, &second])
    })
}

fn main() -> ExitCode {
    let reference = std::env::var("LIBFYAML_TOOL").ok();
    let trial = |name: &str, test: fn(&str) -> Result<(), Failed>| {
        let (is_ignored, reference) = (reference.is_none(), reference.clone().unwrap_or_default());
        Trial::test(name, move || test(&reference)).with_ignored_flag(is_ignored)
    };
    let trials = vec![
        trial("filters", filters),
        trial("queries", queries),
        trial("parsed queries", parsed_queries),
        trial("joins", joins),
    ];
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}
