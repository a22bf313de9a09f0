//! Prints the seconds that sonic-rs takes to read a file of JSON or JSON Lines, parse it and print it with indentation.

use std::error::Error;
use std::time::Instant;

fn main() -> Result<(), Box<dyn Error>> {
    let (path, start) = (std::env::args().nth(1).ok_or("usage: sonic FILE")?, Instant::now());
    let (text, mut output) = (std::fs::read_to_string(&path)?, Vec::new());
    let documents = if path.ends_with(".jsonl") { text.lines().collect() } else { vec![&*text] };
    for document in documents {
        output.clear();
        sonic_rs::to_writer_pretty(&mut output, &sonic_rs::from_str::<sonic_rs::Value>(document)?)?;
        std::hint::black_box(&output);
    }
    println!("{}", start.elapsed().as_secs_f64());
    Ok(())
}
