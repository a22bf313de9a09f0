//! From a URL to the server's answer, through redirects and proxies, within a time and a size.

use std::io::ErrorKind;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use base64::Engine;
use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, percent_encode};
use ureq::http::{HeaderMap, Response, Uri, header};
use ureq::tls::{Certificate, RootCerts, TlsConfig};
use ureq::unversioned::resolver::DefaultResolver;
use ureq::unversioned::transport::{Connector, DefaultConnector};
use ureq::{Agent, Body, ProxyProtocol};

use super::forwarding::ForwardingConnector;
use super::proxy::proxy_for;

const MOST_REDIRECTS: usize = 10;
/// The longest that an answer is used without asking again, whatever the server allows.
const LONGEST_LIFETIME: Duration = Duration::from_secs(60 * 60);
const ESCAPED_IN_LOCATIONS: &AsciiSet = &CONTROLS.add(b' ');

pub struct Client {
    pub timeout: Duration,
    pub most_bytes: u64,
    pub variable: fn(&str) -> Option<String>,
    tls: OnceLock<TlsConfig>,
}

pub struct Answer {
    /// Each `Location` on the way, as it was sent, so without the password of the first URL.
    pub redirects: Vec<String>,
    pub lifetime: Duration,
    pub body: Vec<u8>,
}

/// Why there is no answer.
pub enum DownloadError {
    /// The server is down, or cannot be reached.
    Outage(String),
    /// The server says that the document is gone, or is not for this user.
    Withdrawn(String),
    Refused(String),
}

impl Client {
    pub fn new() -> Self {
        Self {
            timeout: Duration::from_secs(20),
            most_bytes: 64 << 20,
            variable: |name| Some(std::env::var_os(name)?.to_string_lossy().into_owned()),
            tls: OnceLock::new(),
        }
    }

    pub fn fetch(&self, url: &str) -> Result<Answer, DownloadError> {
        let deadline = Instant::now() + self.timeout;
        let (mut url, mut redirects, mut lifetime) = (url.to_owned(), Vec::new(), LONGEST_LIFETIME);
        while redirects.len() <= MOST_REDIRECTS {
            let mut response = self.request(&url, deadline.saturating_duration_since(Instant::now()))?;
            lifetime = lifetime.min(lifetime_of(response.headers()));
            let status = response.status().as_u16();
            let complaint = || format!("the server answers with status {status}");
            match (status, response.headers().get(header::LOCATION)) {
                (200 | 203, _) => {
                    let body = response.body_mut().with_config().limit(self.most_bytes).read_to_vec();
                    return Ok(Answer { redirects, lifetime, body: body.map_err(|error| self.sort(error))? });
                }
                (301..=303 | 307 | 308, Some(location)) => {
                    let location = percent_encode(location.as_bytes(), ESCAPED_IN_LOCATIONS).to_string();
                    url = redirected(&url, &location).ok_or_else(|| {
                        DownloadError::Refused(format!("its redirect to {location} is not safe to follow"))
                    })?;
                    redirects.push(location);
                }
                (401 | 403 | 404 | 410 | 451, _) => return Err(DownloadError::Withdrawn(complaint())),
                (500.., _) => return Err(DownloadError::Outage(complaint())),
                _ => return Err(DownloadError::Refused(complaint())),
            }
        }
        Err(DownloadError::Refused(format!("it redirects more than {MOST_REDIRECTS} times")))
    }

    /// One request. Each gets its own agent, since a redirect may change the proxy.
    fn request(&self, url: &str, time_left: Duration) -> Result<Response<Body>, DownloadError> {
        let (credentials, url) = split_credentials(url);
        let uri: Uri = url.parse().map_err(|_| DownloadError::Refused("it is not a valid URL".to_owned()))?;
        let proxy = proxy_for(&uri, self.variable).map_err(|name| {
            DownloadError::Refused(format!("{name} is not the address of an HTTP, HTTPS or SOCKS proxy"))
        })?;
        let config = Agent::config_builder()
            .tls_config(self.tls.get_or_init(system_tls).clone())
            .timeout_global(Some(time_left))
            .timeout_connect(Some(self.timeout / 2))
            .max_redirects(0)
            .http_status_as_error(false)
            .user_agent(concat!("fy-tool/", env!("CARGO_PKG_VERSION")));
        let forwards = |protocol| {
            uri.scheme_str() == Some("http") && matches!(protocol, ProxyProtocol::Http | ProxyProtocol::Https)
        };
        let mut request = match proxy {
            Some(proxy) if forwards(proxy.protocol()) => {
                let connector = DefaultConnector::new().chain(ForwardingConnector);
                let agent =
                    Agent::with_parts(config.proxy(None).build(), connector, DefaultResolver::default());
                let scheme = proxy.uri().scheme_str().unwrap_or("http");
                let request = agent
                    .get(format!("{scheme}://{}:{}/{uri}", proxy.host(), proxy.port()))
                    .header(header::HOST, uri.authority().map_or("", |authority| authority.as_str()));
                match split_credentials(&proxy.uri().to_string()).0 {
                    Some(credentials) => request.header(header::PROXY_AUTHORIZATION, basic(credentials)),
                    None => request,
                }
            }
            proxy => config.proxy(proxy).build().new_agent().get(&uri),
        };
        if let Some(credentials) = credentials {
            request = request.header(header::AUTHORIZATION, basic(credentials));
        }
        request.call().map_err(|error| self.sort(error))
    }

    fn sort(&self, error: ureq::Error) -> DownloadError {
        use DownloadError::{Outage, Refused};
        match error {
            ureq::Error::BodyExceedsLimit(_) => {
                Refused(format!("it is larger than {} bytes", self.most_bytes))
            }
            ureq::Error::Timeout(_) => Outage("the server takes too long".to_owned()),
            // This is how a certificate that is not trusted arrives.
            ureq::Error::Io(error) if error.kind() == ErrorKind::InvalidData => Refused(error.to_string()),
            ureq::Error::Io(error) => Outage(error.to_string()),
            ureq::Error::HostNotFound | ureq::Error::ConnectionFailed => Outage(error.to_string()),
            // ureq gives the status of a proxy, such as 502 for a server that is down, only as text.
            ureq::Error::ConnectProxyFailed(reason) if reason.contains("responded 5") => Outage(reason),
            _ => Refused(error.to_string()),
        }
    }
}

fn system_tls() -> TlsConfig {
    let system = rustls_native_certs::load_native_certs().certs;
    let roots = system.iter().map(|root| Certificate::from_der(root).to_owned());
    #[expect(
        deprecated,
        reason = "it lacks post-quantum key exchange, but the provider that has it takes minutes to build"
    )]
    let provider = rustls::crypto::ring::default_provider();
    TlsConfig::builder()
        .unversioned_rustls_crypto_provider(Arc::new(provider))
        .root_certs(RootCerts::from(roots))
        .build()
}

/// `user:password`, and the URL without it.
fn split_credentials(url: &str) -> (Option<&str>, String) {
    let (scheme, rest) = url.split_once("://").unwrap_or(("", url));
    let authority = rest.split(['/', '?', '#']).next().unwrap_or(rest);
    let credentials = authority.rsplit_once('@').map(|(credentials, _)| credentials);
    (credentials, format!("{scheme}://{}", &rest[credentials.map_or(0, |text| text.len() + 1)..]))
}

fn basic(credentials: &str) -> String {
    let mut pair: Vec<u8> = percent_decode_str(credentials).collect();
    pair.extend((!credentials.contains(':')).then_some(b':'));
    format!("Basic {}", base64::prelude::BASE64_STANDARD.encode(pair))
}

/// Where a `Location` leads, unless that is off the web or from HTTPS to HTTP. Credentials stay with their server.
pub fn redirected(url: &str, location: &str) -> Option<String> {
    let (credentials, url) = split_credentials(url);
    let base = referencing::uri::from_str(&url).ok()?;
    let target = referencing::uri::resolve_against(&base.borrow(), location.split('#').next()?).ok()?;
    let (scheme, is_same_scheme) = (target.scheme().as_str(), target.scheme() == base.scheme());
    let is_same_server = is_same_scheme && target.authority()?.as_str() == base.authority()?.as_str();
    (is_same_scheme || scheme == "https").then(|| match credentials.filter(|_| is_same_server) {
        Some(credentials) => target.as_str().replacen("://", &format!("://{credentials}@"), 1),
        None => target.as_str().to_owned(),
    })
}

/// How long `Cache-Control` lets an answer be used without asking again.
fn lifetime_of(headers: &HeaderMap) -> Duration {
    let values = headers.get_all(header::CACHE_CONTROL).iter().filter_map(|value| value.to_str().ok());
    let seconds = values.flat_map(|value| value.split(',')).filter_map(|directive| {
        match directive.trim().to_ascii_lowercase().as_str() {
            "no-cache" | "no-store" => Some(0),
            other => Some(other.strip_prefix("max-age=")?.trim_matches('"').parse().unwrap_or(0)),
        }
    });
    seconds.min().map_or(Duration::MAX, Duration::from_secs)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_redirect_keeps_a_password_on_its_server_and_never_drops_tls() {
        for (location, expected) in [
            ("../v2/s.json#top", Some("https://u:p@a.test/v2/s.json")),
            ("https://a.test/s.json", Some("https://u:p@a.test/s.json")),
            ("//b.test/s.json", Some("https://b.test/s.json")),
            ("https://a.test:8/s.json", Some("https://a.test:8/s.json")),
            ("http://a.test/s.json", None),
            ("file:///s.json", None),
        ] {
            assert_eq!(redirected("https://u:p@a.test/v1/s.json", location).as_deref(), expected);
        }
    }
}
