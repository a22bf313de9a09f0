//! From the proxy variables and a URL to the proxy that must carry the request, by curl's rules.
//!
//! ureq's own reading of them takes any scheme's proxy for every URL, and passes over one that it cannot parse.

use std::net::IpAddr;

use ureq::Proxy;
use ureq::http::Uri;

/// The error is the name of a variable that holds no proxy. Its value is not for messages, as it may have a password.
pub fn proxy_for(url: &Uri, variable: impl Fn(&str) -> Option<String>) -> Result<Option<Proxy>, String> {
    let setting = |prefix: &str| {
        let name = format!("{prefix}_proxy");
        let mut names = [name.to_ascii_lowercase(), name.to_ascii_uppercase()].into_iter();
        names.find_map(|name| Some((variable(&name).filter(|value| !value.trim().is_empty())?, name)))
    };
    let is_exempt = |(list, _): (String, String)| list.split([',', ' ']).any(|entry| exempts(entry, url));
    if setting("no").is_some_and(is_exempt) {
        return Ok(None);
    }
    let chosen = url.scheme_str().and_then(setting).or_else(|| setting("all"));
    chosen.map(|(value, name)| Proxy::new(value.trim()).map_err(|_| name)).transpose()
}

/// An entry is `*`, a domain with those below it, an address or a network. A port narrows it.
fn exempts(entry: &str, url: &Uri) -> bool {
    let port = url.port_u16().unwrap_or(if url.scheme_str() == Some("https") { 443 } else { 80 });
    let bare = |host: &str| host.trim_matches(['[', ']', '.']).to_ascii_lowercase();
    let host = bare(url.host().unwrap_or_default());
    let without_port = entry.strip_suffix(&format!(":{port}")).filter(|_| entry.parse::<IpAddr>().is_err());
    let name = bare(without_port.unwrap_or(entry).trim_start_matches("*."));
    entry == "*"
        || match host.parse() {
            Ok(address) => is_in_network(address, &name).unwrap_or(false),
            Err(_) => host.strip_suffix(&name).is_some_and(|rest| rest.is_empty() || rest.ends_with('.')),
        }
}

fn is_in_network(address: IpAddr, network: &str) -> Option<bool> {
    let Some((base, prefix_length)) = network.split_once('/') else {
        return Some(address == network.parse::<IpAddr>().ok()?);
    };
    let common_bits = match (address, base.parse().ok()?) {
        (IpAddr::V4(address), IpAddr::V4(base)) => (address.to_bits() ^ base.to_bits()).leading_zeros(),
        (IpAddr::V6(address), IpAddr::V6(base)) => (address.to_bits() ^ base.to_bits()).leading_zeros(),
        _ => return None,
    };
    Some(common_bits >= prefix_length.parse().ok()?)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chosen(url: &str, variables: &[(&str, &str)]) -> String {
        let variable = |name: &str| Some(variables.iter().find(|(own, _)| *own == name)?.1.to_owned());
        let proxy = proxy_for(&url.parse().unwrap(), variable);
        proxy.map_or_else(|name| name, |proxy| proxy.as_ref().map_or("direct", Proxy::host).to_owned())
    }

    #[test]
    fn the_scheme_chooses_the_variable() {
        let all = [("ALL_PROXY", "a"), ("HTTPS_PROXY", "b"), ("https_proxy", "c"), ("http_proxy", "")];
        assert_eq!(chosen("https://h/", &all), "c");
        assert_eq!(chosen("http://h/", &all), "a");
        assert_eq!(chosen("http://h/", &[("https_proxy", "c")]), "direct");
        assert_eq!(chosen("http://h/", &[("http_proxy", "ftp://c"), ("all_proxy", "a")]), "http_proxy");
    }

    #[test]
    fn no_proxy_exempts_domains_and_networks() {
        let variables = [("all_proxy", "p"), ("no_proxy", "a.test, .b.test,c.test:81,10.0.0.0/8,::1,0.0.1,")];
        for host in ["a.test", "x.A.test", "b.test", "c.test:81", "10.9.9.9", "[::1]:8"] {
            assert_eq!(chosen(&format!("http://{host}/"), &variables), "direct", "{host}");
        }
        for host in ["xa.test", "a.test.org", "c.test", "11.0.0.1", "[::2]"] {
            assert_eq!(chosen(&format!("http://{host}/"), &variables), "p", "{host}");
        }
    }
}
