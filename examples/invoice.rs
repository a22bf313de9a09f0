//! Counts an invoice up, adds to it and prints it sorted: `cargo run --example invoice [FILE]`.

use std::error::Error;

use fy_tool::{Document, EmitOptions, ReadOptions};
use serde::Serialize;

#[derive(Serialize)]
struct Address<'a> {
    street: &'a str,
    city: &'a str,
}

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args()
        .nth(1)
        .unwrap_or_else(|| concat!(env!("CARGO_MANIFEST_DIR"), "/examples/invoice.yaml").to_owned());
    let mut invoice = ReadOptions::new().name(&path).document(&std::fs::read_to_string(&path)?)?;

    let number: u32 = invoice.get("/invoice")?;
    println!("# invoice {number} was made out to {}", invoice.get::<&str>("/bill-to/given")?);

    invoice.set("/invoice", &(number + 1))?;
    invoice.join("/bill-to", &Document::parse("spouse: Noor")?)?;
    invoice.set("/delivery-address", &Address { street: "2 Mill Lane", city: "Ely" })?;

    // Printing `invoice` itself would give the file as it was written, but for those changes.
    print!("{}", invoice.emit(&EmitOptions::new().sort(true).comments(true))?);
    Ok(())
}
