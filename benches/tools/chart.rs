//! The table as a bar chart in SVG.

use super::{Row, TOOLS};

/// One for each tool that is drawn. The others have few rows, or would flatten the rest.
const COLOURS: [&str; 4] = ["#1f6feb", "#8ab8f8", "#d9822b", "#8b949e"];
const LABELS_WIDTH: usize = 170;
const BARS_WIDTH: f64 = 500.0;
const BAR_HEIGHT: usize = 11;
const TOP: usize = 40;

pub fn draw(rows: &[Row]) -> String {
    let fastest = rows
        .iter()
        .flat_map(|row| row.speeds[..COLOURS.len()].iter().flatten())
        .fold(1.0_f64, |most, &speed| most.max(speed));
    let row_height = BAR_HEIGHT * (COLOURS.len() + 1);
    let mut parts = vec![
        r#"<rect width="100%" height="100%" fill="white"/><text x="10" y="22">MB/s, more is better</text>"#
            .to_owned(),
    ];
    for (number, (tool, colour)) in TOOLS.iter().zip(COLOURS).enumerate() {
        let x = LABELS_WIDTH + 135 * number;
        parts.push(format!(r#"<rect x="{x}" y="12" width="11" height="11" fill="{colour}"/><text x="{}" y="22">{tool}</text>"#, x + 16));
    }
    for (number, row) in rows.iter().enumerate() {
        let (top, job) = (TOP + number * row_height, row.job.replace('&', "&amp;").replace('<', "&lt;"));
        parts.push(format!(r#"<text x="10" y="{}">{job}</text>"#, top + row_height / 2));
        for (bar, (speed, colour)) in row.speeds.iter().zip(COLOURS).enumerate() {
            let Some(speed) = speed else { continue };
            let (y, width) = (top + bar * BAR_HEIGHT, speed / fastest * BARS_WIDTH);
            parts.push(format!(
                r#"<rect x="{LABELS_WIDTH}" y="{y}" width="{width:.0}" height="{}" fill="{colour}"/>"#,
                BAR_HEIGHT - 1
            ));
            parts.push(format!(
                r#"<text x="{:.0}" y="{}" font-size="10">{speed:.0}</text>"#,
                LABELS_WIDTH as f64 + width + 4.0,
                y + 9
            ));
        }
    }
    let height = TOP + rows.len() * row_height;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"720\" height=\"{height}\" font-family=\"sans-serif\" font-size=\"12\">\n{}\n</svg>\n",
        parts.join("\n")
    )
}
