//! From a URL to a schema's bytes, through a cache that is safe to delete.

mod client;
mod forwarding;
mod proxy;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use client::{Answer, Client, DownloadError, redirected};
use etcetera::BaseStrategy;

use crate::document::{LoadOptions, Loader, ROOT};
use crate::syntax::Kind;
use crate::text::{Error, Input, Result};
use crate::validate::Downloaded;

pub struct Downloader {
    cache: Option<PathBuf>,
    client: Client,
    warnings: Mutex<Vec<Error>>,
}

impl Downloader {
    pub fn new() -> Self {
        let folders = etcetera::choose_base_strategy().ok();
        let cache = folders.map(|folders| folders.cache_dir().join("fy-tool").join("schemas"));
        Self { cache, client: Client::new(), warnings: Mutex::default() }
    }

    pub fn take_warnings(&self) -> Vec<Error> {
        let mut warnings = std::mem::take(&mut *self.warnings.lock().unwrap_or_else(PoisonError::into_inner));
        warnings.sort_by(|left, right| left.message().cmp(right.message()));
        warnings
    }

    pub fn get(&self, url: &str) -> Result<Downloaded> {
        let Answer { redirects, body, .. } = self.answer(url)?;
        let follow = |url: String, location: &String| redirected(&url, location).unwrap_or(url);
        Ok(Downloaded { url: redirects.iter().fold(url.to_owned(), follow), bytes: body })
    }

    /// A cache that cannot be written only costs time, so its errors are dropped.
    fn answer(&self, url: &str) -> Result<Answer> {
        let path = self.cache.as_ref().map(|cache| cache.join(crate::cli::digest::sha256(url)));
        let age = path.as_ref().and_then(|path| path.metadata().ok()?.modified().ok()?.elapsed().ok());
        let cached = match path.as_deref().and_then(load) {
            Some(fresh) if age.is_some_and(|age| age < fresh.lifetime) => return Ok(fresh),
            stale => stale,
        };
        let failure = |reason: String| Error::new(format!("cannot download {url}: {reason}"));
        match (self.client.fetch(url), cached) {
            (Ok(answer), _) => {
                let _ = path.filter(|_| is_mapping(&answer.body)).map(|path| store(&path, &answer));
                Ok(answer)
            }
            (Err(DownloadError::Outage(reason)), Some(stale)) => {
                let warning = failure(reason).with_advice("a cached copy is used");
                self.warnings.lock().unwrap_or_else(PoisonError::into_inner).push(warning);
                Ok(stale)
            }
            (Err(DownloadError::Withdrawn(reason)), _) => {
                let _ = path.map(fs::remove_file);
                Err(failure(reason))
            }
            (Err(DownloadError::Outage(reason) | DownloadError::Refused(reason)), _) => Err(failure(reason)),
        }
    }
}

/// Tells a schema from a login page, or from a copy that was cut short.
fn is_mapping(bytes: &[u8]) -> bool {
    let options = LoadOptions { allows_duplicates: true, ..LoadOptions::default() };
    let mut loader = Loader::new(Input::from_bytes("", bytes), options);
    loader
        .advance(&mut || Ok(()))
        .is_ok_and(|has_document| has_document && loader.tree().kind(ROOT) == Kind::Mapping)
}

/// An entry is a line of JSON, `[seconds to live, redirects]`, and then the body.
fn store(path: &Path, answer: &Answer) -> std::io::Result<()> {
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder)?;
    let _signals = crate::cli::os::defer_signals();
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    writeln!(file, "{}", serde_json::json!([answer.lifetime.as_secs(), answer.redirects]))?;
    file.write_all(&answer.body)?;
    file.persist(path).map(drop).map_err(|error| error.error)
}

fn load(path: &Path) -> Option<Answer> {
    let mut head = fs::read(path).ok()?;
    let body = head.split_off(memchr::memchr(b'\n', &head)? + 1);
    let (seconds, redirects) = serde_json::from_slice(&head).ok()?;
    is_mapping(&body).then(|| Answer { redirects, lifetime: Duration::from_secs(seconds), body })
}

#[cfg(test)]
mod tests {
    use std::io::{BufRead, BufReader};
    use std::net::TcpListener;

    use super::*;

    const SCHEMA: &str = "200 OK\r\nCache-Control: no-cache\r\n\r\n{\"type\": \"object\"}";
    const MOVED: &str = "302 Found\r\nLocation: /t.json\r\nContent-Length: 0\r\n\r\n";

    /// A server on loopback that gives each answer once, and is then gone. An empty one is a stall.
    fn serve(answers: &'static [&'static str]) -> (String, std::thread::JoinHandle<()>) {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}/s.json", listener.local_addr().unwrap());
        let server = std::thread::spawn(move || {
            for answer in answers {
                let (mut stream, _) = listener.accept().unwrap();
                let mut lines = BufReader::new(stream.try_clone().unwrap()).lines().map_while(Result::ok);
                lines.find(|line| line.is_empty() && !answer.is_empty());
                let _ = write!(stream, "HTTP/1.0 {answer}");
            }
        });
        (url, server)
    }

    fn downloader(cache: &Path, timeout: Duration) -> Downloader {
        let mut client = Client::new();
        (client.timeout, client.most_bytes) = (timeout, 30);
        client.variable = |_| None;
        Downloader { cache: Some(cache.to_owned()), client, warnings: Mutex::default() }
    }

    fn failure(answers: &'static [&'static str], timeout: Duration) -> String {
        let (cache, (url, _)) = (tempfile::tempdir().unwrap(), serve(answers));
        let error = downloader(cache.path(), timeout).get(&url).err().unwrap();
        error.message().replace(&format!("cannot download {url}: "), "")
    }

    #[test]
    fn failures_are_named() {
        let long = Duration::from_secs(60);
        assert_eq!(failure(&["404 Not Found\r\n\r\n"], long), "the server answers with status 404");
        assert_eq!(failure(&["204 No Content\r\n\r\n"], long), "the server answers with status 204");
        assert_eq!(failure(&[MOVED; 11], long), "it redirects more than 10 times");
        assert_eq!(
            failure(&["200 OK\r\n\r\n[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]"], long),
            "it is larger than 30 bytes"
        );
        assert_eq!(failure(&[""], Duration::from_millis(50)), "the server takes too long");
    }

    #[test]
    fn a_cached_copy_serves_while_the_server_is_down() {
        let (url, server) = serve(&[MOVED, SCHEMA, "200 OK\r\n\r\n<html>", "503 Busy\r\n\r\n"]);
        let cache = tempfile::tempdir().unwrap();
        let downloader = downloader(cache.path(), Duration::from_secs(60));
        let get = || downloader.get(&url).map(|got| (got.url, got.bytes)).unwrap();
        let first = get();
        assert_eq!(first.0, url.replace("s.json", "t.json"));
        assert_eq!(get().1, b"<html>");
        assert_eq!(get(), first);
        server.join().unwrap();
        assert_eq!(get(), first);
        assert_eq!(downloader.take_warnings().len(), 2);
    }

    #[test]
    fn a_refusal_is_not_served_from_the_cache_then_or_later() {
        let (url, _) = serve(&[SCHEMA, "400 Bad\r\n\r\n", "403 Forbidden\r\n\r\n", "503 Busy\r\n\r\n"]);
        let cache = tempfile::tempdir().unwrap();
        let downloader = downloader(cache.path(), Duration::from_secs(60));
        assert_eq!([(); 4].map(|()| downloader.get(&url).is_ok()), [true, false, false, false]);
    }

    #[test]
    fn a_fresh_copy_is_used_without_asking() {
        let (url, _) = serve(&["200 OK\r\nCache-Control: public, max-age=900\r\n\r\na: 1", SCHEMA]);
        let cache = tempfile::tempdir().unwrap();
        let downloader = downloader(cache.path(), Duration::from_secs(60));
        assert_eq!([(); 2].map(|()| downloader.get(&url).unwrap().bytes), [b"a: 1"; 2]);
    }
}
