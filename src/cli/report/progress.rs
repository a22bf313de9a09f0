//! From the count of finished files to a progress bar on standard error, if that is a terminal.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use is_terminal::IsTerminal;

const DELAY: Duration = Duration::from_secs(1);
const INTERVAL: Duration = Duration::from_millis(100);

#[derive(Default)]
pub struct FileProgress {
    /// `None` where nothing is ever shown.
    next_drawing: Option<Instant>,
    total: u64,
    done: u64,
    /// Dropping the bar erases it.
    bar: Option<ProgressBar>,
}

impl FileProgress {
    pub fn start(total: usize) -> Self {
        let next_drawing = (total > 1 && std::io::stderr().is_terminal()).then(|| Instant::now() + DELAY);
        Self { next_drawing, total: total as u64, ..Self::default() }
    }

    /// Counts a file. Returns whether it is time to [`FileProgress::draw`].
    pub fn advance(&mut self) -> bool {
        self.done += 1;
        self.next_drawing.is_some_and(|due| due <= Instant::now())
    }

    pub fn draw(&mut self) {
        let Ok(style) = ProgressStyle::with_template("[{bar:20}] {pos} of {len} files") else { return };
        let new_bar = || ProgressBar::new(self.total).with_style(style.progress_chars("= "));
        self.bar.get_or_insert_with(new_bar).set_position(self.done);
        self.next_drawing = Some(Instant::now() + INTERVAL);
    }

    /// Must be called before anything else is written to the terminal.
    pub fn erase(&mut self) {
        self.bar = None;
    }
}
