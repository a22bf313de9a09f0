//! Times fy-tool beside its peers, and prints Markdown tables.
//!
//! usage: cargo bench --bench tools -- [--chart OUT.svg] [FILE...]
//!
//! With no FILE, it generates inputs, and times the other modes on them too. A peer that is missing or fails gets a dash.

mod chart;
#[path = "../inputs.rs"]
mod inputs;
mod modes;
mod workloads;

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;
use std::{fs, io};

const RUNS: usize = 5;
const OURS: &str = env!("CARGO_BIN_EXE_fy-tool");
const SONIC: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/serde/target/release/sonic");
const TOOLS: [&str; 7] =
    ["fy-tool", "fy-tool, 1 thread", "rapidyaml", "libfyaml", "fy-tool, piped", "sonic-rs", "wc -l"];

/// One job, and each tool's MB/s on it.
struct Row {
    job: String,
    speeds: [Option<f64>; TOOLS.len()],
}

fn process(program: &str, arguments: &[&str], file: &Path) -> Option<f64> {
    let start = Instant::now();
    let status =
        Command::new(program).args(arguments).arg(file).stdout(Stdio::null()).stderr(Stdio::null()).status();
    status.ok()?.success().then(|| start.elapsed().as_secs_f64())
}

/// A library times itself, so that the start of its host is left out.
fn library(program: &str, arguments: &[&str], file: &Path) -> Option<f64> {
    let output = Command::new(program).args(arguments).arg(file).output();
    String::from_utf8(output.ok()?.stdout).ok()?.trim().parse().ok()
}

/// The tools take turns, so that a busy spell of the machine falls on all of them.
fn measure(file: &Path, format: &str) -> io::Result<Row> {
    let mode = if format == "json" { "-mjson" } else { "-moriginal" };
    let ending = file.extension().unwrap_or_default();
    let (is_lines, is_json) =
        (ending == "jsonl", format == "json" && (ending == "json" || ending == "jsonl"));
    let reference = std::env::var("LIBFYAML_TOOL").unwrap_or_else(|_| "/usr/bin/fy-tool".to_owned());
    let (megabytes, mut runs) = (fs::metadata(file)?.len() as f64 / 1e6, Vec::new());
    for _ in 0..RUNS {
        // Untimed: on a virtual machine, the first run after a pause pays for cold memory.
        process(OURS, &[mode], file);
        runs.push([
            process(OURS, &[mode], file),
            process(OURS, &[mode, "--threads=1"], file),
            (!is_lines)
                .then(|| library("python3", &["-c", include_str!("rapidyaml.py"), format], file))
                .flatten(),
            (!is_lines).then(|| process(&reference, &[mode], file)).flatten(),
            process("sh", &["-c", r#"cat "$2" | "$0" $1"#, OURS, mode], file),
            is_json.then(|| library(SONIC, &[], file)).flatten(),
            process("wc", &["-l"], file),
        ]);
    }
    let speeds = std::array::from_fn(|tool| {
        median(runs.iter().filter_map(|run| run[tool])).map(|seconds| megabytes / seconds)
    });
    Ok(Row { job: format!("{} to {format}", file.file_name().unwrap_or_default().display()), speeds })
}

fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<_> = values.collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}

fn geometric_mean(rows: &[Row], tool: usize, peer: usize) -> Option<f64> {
    let logarithms: Vec<f64> =
        rows.iter().filter_map(|row| Some((row.speeds[tool]? / row.speeds[peer]?).ln())).collect();
    (!logarithms.is_empty()).then(|| (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp())
}

fn print_row(label: &str, cells: impl Iterator<Item = Option<String>>) {
    println!(
        "| {label} | {} |",
        cells.map(|cell| cell.unwrap_or_else(|| "–".to_owned())).collect::<Vec<_>>().join(" | ")
    );
}

fn main() -> io::Result<()> {
    let mut files: Vec<PathBuf> =
        std::env::args_os().skip(1).filter(|argument| argument != "--bench").map(PathBuf::from).collect();
    let chart = files
        .iter()
        .position(|argument| argument == Path::new("--chart"))
        .and_then(|at| files.drain(at..files.len().min(at + 2)).nth(1));
    let folder = tempfile::tempdir()?;
    let is_generated = files.is_empty();
    if is_generated {
        files = workloads::write(folder.path())?;
    }

    println!("| MB/s | {} |\n| --- |{}", TOOLS.join(" | "), " ---: |".repeat(TOOLS.len()));
    let mut rows = Vec::new();
    let jobs = files.iter().flat_map(|file| [(file, "yaml"), (file, "json")]);
    for (file, format) in jobs
        .filter(|(file, format)| *format == "json" || file.extension().is_none_or(|ending| ending != "jsonl"))
    {
        let row = measure(file, format)?;
        print_row(&row.job, row.speeds.iter().map(|speed| speed.map(|speed| format!("{speed:.0}"))));
        rows.push(row);
    }
    for peer in [2, 3] {
        let ratios = (0..TOOLS.len()).map(|tool| {
            geometric_mean(&rows, tool, peer).filter(|_| tool < 2).map(|ratio| format!("**{ratio:.1}×**"))
        });
        print_row(&format!("**over {}**", TOOLS[peer]), ratios);
    }
    if is_generated {
        modes::print_table(folder.path())?;
    }
    chart.map_or(Ok(()), |path| fs::write(path, chart::draw(&rows)))
}
