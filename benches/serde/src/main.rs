//! Times `from_str` into typed structs beside serde_yaml and its successors.
//!
//! usage: cargo run --release --manifest-path benches/serde/Cargo.toml [-- FILE]
//!
//! FILE holds records like those that are generated without it.

#[path = "../../inputs.rs"]
mod inputs;

use std::time::{Duration, Instant};

use serde::Deserialize;

const RUNS: usize = 3;

#[derive(Debug, PartialEq, Deserialize)]
struct Record {
    id: u64,
    name: String,
    score: f64,
    active: bool,
    note: String,
    tags: Vec<String>,
}

type Reader = fn(&str) -> Vec<Record>;

/// The others' default limits refuse an input of this size, so those are lifted.
const READERS: [(&str, Reader); 6] = [
    ("fy-tool", |text| fy_tool::from_str(text).unwrap()),
    ("serde_yaml", |text| serde_yaml::from_str(text).unwrap()),
    ("serde_yaml_ng", |text| serde_yaml_ng::from_str(text).unwrap()),
    ("yaml_serde", |text| yaml_serde::from_str(text).unwrap()),
    ("serde-saphyr", |text| {
        serde_saphyr::from_str_with_options(text, serde_saphyr::options! { budget: None }).unwrap()
    }),
    ("noyalib", |text| {
        let most = usize::MAX;
        let limits = noyalib::ParserConfig::new().max_nodes(most).max_events(most).max_sequence_length(most);
        noyalib::from_str_with_config(text, &limits.max_document_length(most).max_total_scalar_bytes(most))
            .unwrap()
    }),
];

fn main() -> std::io::Result<()> {
    let file = std::env::args().nth(1);
    let text =
        file.map_or_else(|| Ok(inputs::generate(32_000_000, inputs::record)), std::fs::read_to_string)?;
    let expected = READERS[0].1(&text);
    let mut best = [Duration::MAX; READERS.len()];
    for _ in 0..RUNS {
        for ((name, read), best) in READERS.iter().zip(&mut best) {
            let start = Instant::now();
            let records = read(&text);
            *best = start.elapsed().min(*best);
            assert!(records == expected, "{name} reads other records");
        }
    }
    println!("| crate | MB/s | fy-tool is |\n| --- | ---: | ---: |");
    for ((name, _), time) in READERS.iter().zip(best) {
        println!(
            "| {name} | {:.0} | {:.1}× |",
            text.len() as f64 / 1e6 / time.as_secs_f64(),
            time.div_duration_f64(best[0])
        );
    }
    Ok(())
}
