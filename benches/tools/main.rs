//! Times fy-tool beside libfyaml, rapidyaml, jq and `wc -l`, and prints a Markdown table.
//!
//! usage: cargo bench --bench tools -- [--chart OUT.svg] [FILE...]
//!
//! With no FILE, it generates inputs of 32 MB. A peer that is missing or fails gets a dash.

mod chart;
#[path = "../inputs.rs"]
mod inputs;

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;
use std::{fs, io};

const RUNS: usize = 5;
const SIZE: usize = 32_000_000;
const OURS: &str = env!("CARGO_BIN_EXE_fy-tool");
const TOOLS: [&str; 6] = ["fy-tool", "fy-tool, 1 thread", "rapidyaml", "libfyaml", "jq", "wc -l"];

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

/// rapidyaml is a library, so it times itself and Python's start is left out.
fn rapidyaml(format: &str, file: &Path) -> Option<f64> {
    let output =
        Command::new("python3").args(["-c", include_str!("rapidyaml.py"), format]).arg(file).output();
    String::from_utf8(output.ok()?.stdout).ok()?.trim().parse().ok()
}

/// The tools take turns, so that a busy spell of the machine falls on all of them.
fn measure(file: &Path, format: &str) -> io::Result<Row> {
    let mode = if format == "json" { "-mjson" } else { "-moriginal" };
    let is_json = format == "json" && file.extension().is_some_and(|ending| ending == "json");
    let reference = std::env::var("LIBFYAML_TOOL").unwrap_or_else(|_| "/usr/bin/fy-tool".to_owned());
    let (megabytes, mut speeds) = (fs::metadata(file)?.len() as f64 / 1e6, [None::<f64>; TOOLS.len()]);
    for _ in 0..RUNS {
        // Untimed: on a virtual machine, the first run after a pause pays for cold memory.
        process(OURS, &[mode], file);
        let times = [
            process(OURS, &[mode], file),
            process(OURS, &[mode, "--threads=1"], file),
            rapidyaml(format, file),
            process(&reference, &[mode], file),
            is_json.then(|| process("jq", &["."], file)).flatten(),
            process("wc", &["-l"], file),
        ];
        for (speed, seconds) in speeds.iter_mut().zip(times) {
            *speed = seconds.map(|seconds| speed.unwrap_or(0.0).max(megabytes / seconds));
        }
    }
    Ok(Row { job: format!("{} to {format}", file.file_name().unwrap_or_default().display()), speeds })
}

fn generate_files(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let stream = inputs::generate(SIZE, |text, number, word| {
        let (name, team, image) = (word(), word(), word());
        let _ = write!(
            text,
            "---\nkind: Deployment\nmetadata:\n  name: {name}-{number}\n  labels:\n    example.org/team: {team}\nspec:\n  \
             # One replica a zone, since each of them keeps its own cache.\n  replicas: 3\n  containers:\n  - image: \"{image}:1.{number}\"\n    \
             script: |\n      cd /srv/{name}\n      exec ./{image} --port 8080\n"
        );
    });
    let records = inputs::generate(SIZE, inputs::record);
    let items = inputs::generate(SIZE, |text, number, word| {
        let (name, about) = (word(), [word(), word(), word(), word()].join(" "));
        let _ = write!(
            text,
            "  {{\n    \"id\": {number},\n    \"name\": \"{name}\",\n    \"about\": \"{about}\",\n    \"sizes\": [1, 2.5, null]\n  }},\n"
        );
    });
    let files = [
        ("stream.yaml", stream),
        ("records.yaml", records),
        ("items.json", format!("[\n{items}  null\n]\n")),
    ];
    files
        .into_iter()
        .map(|(name, text)| fs::write(folder.join(name), text).map(|()| folder.join(name)))
        .collect()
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
    if files.is_empty() {
        files = generate_files(folder.path())?;
    }

    println!("| MB/s | {} |\n| --- |{}", TOOLS.join(" | "), " ---: |".repeat(TOOLS.len()));
    let mut rows = Vec::new();
    for (file, format) in files.iter().flat_map(|file| [(file, "yaml"), (file, "json")]) {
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
    chart.map_or(Ok(()), |path| fs::write(path, chart::draw(&rows)))
}
