//! The count of finished files, on the last line of a terminal.

use std::io::IsTerminal;
use std::io::Write;
use std::time::{Duration, Instant};

const DELAY: Duration = Duration::from_secs(1);
const INTERVAL: Duration = Duration::from_millis(100);
const WIDTH: usize = 20;
const ERASE_LINE: &str = "\r\x1b[K";

#[derive(Default)]
pub struct Progress {
    /// `None` where nothing is ever shown.
    next_drawing: Option<Instant>,
    total: usize,
    done: usize,
    is_drawn: bool,
}

impl Progress {
    pub fn start(total: usize) -> Self {
        let is_watched = total > 1
            && std::io::stderr().is_terminal()
            && std::env::var_os("TERM").is_none_or(|name| name != "dumb");
        Self { next_drawing: is_watched.then(|| Instant::now() + DELAY), total, done: 0, is_drawn: false }
    }

    /// Counts a file. Returns whether it is time to [`Progress::draw`].
    pub fn advance(&mut self) -> bool {
        self.done += 1;
        self.next_drawing.is_some_and(|due| due <= Instant::now())
    }

    pub fn draw(&mut self) {
        let filled = WIDTH * self.done / self.total;
        let (bar, rest) = ("=".repeat(filled), " ".repeat(WIDTH - filled));
        // A terminal that is gone needs no progress.
        let _ = std::io::stderr()
            .write_all(format!("{ERASE_LINE}[{bar}{rest}] {} of {} files", self.done, self.total).as_bytes());
        (self.next_drawing, self.is_drawn) = (Some(Instant::now() + INTERVAL), true);
    }

    /// Comes before anything else is written to the terminal.
    pub fn erase(&mut self) {
        if std::mem::take(&mut self.is_drawn) {
            let _ = std::io::stderr().write_all(ERASE_LINE.as_bytes());
        }
    }
}
