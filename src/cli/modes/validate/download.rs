//! Downloading schemas, through a cache that is safe to delete.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::Duration;

use ureq::Agent;
use ureq::tls::{Certificate, RootCerts, TlsConfig};

use crate::document::{LoadOptions, Loader, ROOT};
use crate::error::{Error, Result};
use crate::input::Input;
use crate::parse::Kind;

pub struct Downloader {
    cache: Option<PathBuf>,
    /// For this long, a cached copy is used without asking the server.
    freshness: Duration,
    timeout: Duration,
    most_bytes: u64,
    agent: OnceLock<Agent>,
    warnings: Mutex<Vec<Error>>,
}

impl Downloader {
    pub fn new() -> Self {
        let variable =
            |name: &str| std::env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
        let caches = variable("XDG_CACHE_HOME").or_else(|| variable("LOCALAPPDATA"));
        let caches = caches.or_else(|| Some(variable("HOME")?.join(".cache")));
        Self {
            cache: caches.map(|caches| caches.join("fy-tool").join("schemas")),
            freshness: Duration::from_secs(60 * 60),
            timeout: Duration::from_secs(20),
            most_bytes: 64 << 20,
            agent: OnceLock::new(),
            warnings: Mutex::default(),
        }
    }

    pub fn take_warnings(&self) -> Vec<Error> {
        let mut warnings = std::mem::take(&mut *self.warnings.lock().unwrap_or_else(PoisonError::into_inner));
        warnings.sort_by(|left, right| left.message().cmp(right.message()));
        warnings
    }

    pub fn get(&self, url: &str) -> Result<Vec<u8>> {
        let digest = ring::digest::digest(&ring::digest::SHA256, url.as_bytes());
        let name: String = digest.as_ref().iter().map(|byte| format!("{byte:02x}")).collect();
        let path = self.cache.as_ref().map(|cache| cache.join(name));
        let cached = || fs::read(path.as_ref()?).ok().filter(|bytes| is_mapping(bytes));
        let age = path.as_ref().and_then(|path| path.metadata().ok()?.modified().ok()?.elapsed().ok());
        if let Some(fresh) = age.filter(|age| *age < self.freshness).and_then(|_| cached()) {
            return Ok(fresh);
        }
        let error = match self.fetch(url) {
            Ok(bytes) => {
                // A cache that cannot be written only costs time.
                let _ = path.filter(|_| is_mapping(&bytes)).map(|path| store(&path, &bytes));
                return Ok(bytes);
            }
            Err(error) => error,
        };
        let message = format!("cannot download {url}: {}", self.describe(&error));
        let is_gone = matches!(error, ureq::Error::StatusCode(404 | 410));
        let Some(stale) = cached().filter(|_| !is_gone) else { return Err(Error::new(message)) };
        let warning = Error::new(message).with_advice("a cached copy is used");
        self.warnings.lock().unwrap_or_else(PoisonError::into_inner).push(warning);
        Ok(stale)
    }

    fn fetch(&self, url: &str) -> Result<Vec<u8>, ureq::Error> {
        let mut response = self.agent.get_or_init(|| self.new_agent()).get(url).call()?;
        response.body_mut().with_config().limit(self.most_bytes).read_to_vec()
    }

    /// ureq reads the proxy variables itself.
    fn new_agent(&self) -> Agent {
        let system = rustls_native_certs::load_native_certs().certs;
        let roots = system.iter().map(|root| Certificate::from_der(root).to_owned());
        #[expect(
            deprecated,
            reason = "it lacks post-quantum key exchange, but the provider that has it takes minutes to build"
        )]
        let provider = rustls::crypto::ring::default_provider();
        let tls = TlsConfig::builder()
            .unversioned_rustls_crypto_provider(Arc::new(provider))
            .root_certs(RootCerts::from(roots))
            .build();
        let agent = concat!("fy-tool/", env!("CARGO_PKG_VERSION"));
        Agent::config_builder()
            .tls_config(tls)
            .timeout_global(Some(self.timeout))
            .user_agent(agent)
            .build()
            .new_agent()
    }

    fn describe(&self, error: &ureq::Error) -> String {
        match error {
            ureq::Error::StatusCode(status) => format!("the server answers with status {status}"),
            ureq::Error::BodyExceedsLimit(_) => format!("it is larger than {} bytes", self.most_bytes),
            ureq::Error::Timeout(_) => format!("it takes more than {:?}", self.timeout),
            ureq::Error::Io(error) => error.to_string(),
            _ => error.to_string(),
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

fn store(path: &Path, bytes: &[u8]) -> std::io::Result<()> {
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder)?;
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(bytes)?;
    file.persist(path).map(drop).map_err(|error| error.error)
}

#[cfg(test)]
mod tests {
    use std::io::{BufRead, BufReader};
    use std::net::TcpListener;

    use super::*;

    const SCHEMA: &str = "200 OK\r\n\r\n{\"type\": \"object\"}";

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
        let agent = Agent::config_builder().proxy(None).timeout_global(Some(timeout)).build().new_agent();
        let cache = Some(cache.to_owned());
        Downloader {
            cache,
            freshness: Duration::ZERO,
            timeout,
            most_bytes: 30,
            agent: agent.into(),
            ..Downloader::new()
        }
    }

    fn outcome(answers: &'static [&'static str], timeout: Duration) -> String {
        let (cache, (url, _)) = (tempfile::tempdir().unwrap(), serve(answers));
        let body = downloader(cache.path(), timeout).get(&url);
        body.map_or_else(
            |error| error.message().replace(&url, "URL"),
            |body| String::from_utf8(body).unwrap(),
        )
    }

    #[test]
    fn redirects_are_followed_and_failures_are_named() {
        let long = Duration::from_secs(60);
        assert_eq!(
            outcome(&["302 Found\r\nLocation: /t.json\r\nContent-Length: 0\r\n\r\n", SCHEMA], long),
            r#"{"type": "object"}"#
        );
        assert_eq!(
            outcome(&["404 Not Found\r\n\r\n"], long),
            "cannot download URL: the server answers with status 404"
        );
        assert_eq!(
            outcome(&["200 OK\r\n\r\n[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]"], long),
            "cannot download URL: it is larger than 30 bytes"
        );
        assert_eq!(outcome(&[""], Duration::from_millis(50)), "cannot download URL: it takes more than 50ms");
    }

    #[test]
    fn a_cached_copy_serves_while_the_server_is_down() {
        let (cache, (url, server)) =
            (tempfile::tempdir().unwrap(), serve(&[SCHEMA, "200 OK\r\n\r\n<html>", "503 Busy\r\n\r\n"]));
        let downloader = downloader(cache.path(), Duration::from_secs(60));
        let first = downloader.get(&url).unwrap();
        assert_eq!(downloader.get(&url).unwrap(), b"<html>");
        assert_eq!(downloader.get(&url).unwrap(), first);
        server.join().unwrap();
        assert_eq!(downloader.get(&url).unwrap(), first);
        assert_eq!(downloader.take_warnings().len(), 2);
    }
}
