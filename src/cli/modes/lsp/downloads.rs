//! From a schema's URL to its bytes if they have arrived. The first request starts a download that nobody waits for.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use foldhash::HashMap;

use crate::cli::modes::validate::Downloader;
use crate::text::{Error, Result};
use crate::validate::Downloaded;

/// A download that has failed is tried again after this long.
const PAUSE: Duration = Duration::from_secs(60);

enum Progress {
    Running,
    Done(Downloaded),
    Failed(Error, Instant),
}

pub struct Downloads {
    downloader: Downloader,
    known: Mutex<HashMap<String, Progress>>,
    has_news: AtomicBool,
}

impl Downloads {
    pub fn new() -> Self {
        Self { downloader: Downloader::new(), known: Mutex::default(), has_news: AtomicBool::new(false) }
    }

    fn known(&self) -> MutexGuard<'_, HashMap<String, Progress>> {
        self.known.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn get(self: &Arc<Self>, url: &str) -> Result<Downloaded> {
        let start = || {
            let (downloads, url) = (Arc::clone(self), url.to_owned());
            std::thread::spawn(move || {
                let progress = downloads
                    .downloader
                    .get(&url)
                    .map_or_else(|error| Progress::Failed(error, Instant::now()), Progress::Done);
                downloads.known().insert(url, progress);
                downloads.has_news.store(true, Ordering::Release);
            });
            Progress::Running
        };
        match self.known().entry(url.to_owned()).or_insert_with(start) {
            Progress::Running => Err(Error::new(format!("the schema {url} is being downloaded"))),
            Progress::Done(downloaded) => Ok(downloaded.clone()),
            Progress::Failed(error, _) => Err(error.detached()),
        }
    }

    pub fn is_busy(&self) -> bool {
        self.has_news.load(Ordering::Acquire)
            || self.known().values().any(|progress| matches!(progress, Progress::Running))
    }

    /// Whether [`Downloads::get`] would now give another answer for some URL.
    pub fn take_news(&self) -> bool {
        let mut known = self.known();
        let count = known.len();
        known.retain(|_, progress| !matches!(progress, Progress::Failed(_, when) if when.elapsed() > PAUSE));
        self.has_news.swap(false, Ordering::Acquire) || known.len() < count
    }
}
