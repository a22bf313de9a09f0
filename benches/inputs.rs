//! Generated inputs for the benchmarks. The same size always gives the same text.

use std::fmt::Write;

const WORDS: [&str; 10] =
    ["amber", "birch", "cedar", "dune", "ember", "fjord", "grove", "heath", "isle", "juniper"];

/// Repeats `piece` until the text has `size` bytes. It gets its number, and a source of words.
pub fn generate(size: usize, piece: fn(&mut String, usize, &mut dyn FnMut() -> &'static str)) -> String {
    let mut state = 1_u64;
    let mut word = || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        WORDS[(state >> 33) as usize % WORDS.len()]
    };
    let mut text = String::new();
    for number in 0.. {
        if text.len() >= size {
            break;
        }
        piece(&mut text, number, &mut word);
    }
    text
}

/// One item of a long sequence of small records.
pub fn record(text: &mut String, number: usize, word: &mut dyn FnMut() -> &'static str) {
    let (score, is_active) = ((number * 7919 % 100_000) as f64 / 1000.0, word().len() > 4);
    let (first, last, topic, tags) = (word(), word(), word(), [word(), word(), word()].join(", "));
    let _ = write!(
        text,
        "- id: {number}\n  name: {first} {last}\n  score: {score:.3}\n  active: {is_active}\n  note: \"{topic}: {number}\"\n  tags: [{tags}]\n"
    );
}
