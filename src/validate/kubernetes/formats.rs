//! The formats of strings that the API server checks. Several differ from JSON Schema's of the same name.

use std::net::{IpAddr, Ipv6Addr};

use super::go_url::Url;
use super::kind::SchemaOrigin;
use super::names::NameForm;
use super::rules::Quantity;
use crate::go;
use crate::go::pattern::pattern;

/// Only the built-in kinds have this format.
pub const QUANTITY_FORMAT: &str = "resource quantity";

pub type FormatCheck = fn(&str) -> bool;

const FORMATS: [(&str, FormatCheck); 26] = [
    ("bsonobjectid", |text| pattern!("^[[:xdigit:]]{24}$").is_match(text)),
    ("byte", |text| !text.is_empty() && is_base64(text)),
    ("cidr", is_cidr),
    ("creditcard", is_credit_card),
    ("date", |text| go::time::date(text).is_some()),
    ("date-time", go::time::is_date_time),
    ("duration", |text| go::time::loose_duration(text).is_some()),
    ("email", is_email),
    ("hexcolor", |text| pattern!("^#?([[:xdigit:]]{3}){1,2}$").is_match(text)),
    ("hostname", is_hostname),
    ("ipv4", |text| text.contains('.') && loose_address(text).is_some()),
    ("ipv6", |text| text.parse::<Ipv6Addr>().is_ok()),
    ("isbn", |text| is_isbn10(text) || is_isbn13(text)),
    ("isbn10", is_isbn10),
    ("isbn13", is_isbn13),
    ("k8s-long-name", |text| NameForm::Subdomain.fits(text)),
    ("k8s-short-name", |text| NameForm::Label.fits(text)),
    ("mac", is_mac),
    ("rgbcolor", is_rgb_color),
    ("ssn", |text| pattern!("^[0-9]{3}[- ][0-9]{2}[- ][0-9]{4}$").is_match(text)),
    ("uri", |text| Url::parse(text).is_some()),
    ("uuid", |text| uuid_version_and_variant(text).is_some()),
    ("uuid3", |text| matches!(uuid_version_and_variant(text), Some(["3", _]))),
    (
        "uuid4",
        |text| matches!(uuid_version_and_variant(text), Some(["4", variant]) if "89abAB".contains(variant)),
    ),
    (
        "uuid5",
        |text| matches!(uuid_version_and_variant(text), Some(["5", variant]) if "89abAB".contains(variant)),
    ),
    (QUANTITY_FORMAT, |text| Quantity::parse(text.trim()).is_some()),
];

/// The usual name of a format, in which dashes do not count. `None` if the server passes it over.
pub fn known_name(written: &str) -> Option<&'static str> {
    let undashed = |name: &str| name.replace('-', "");
    let written = undashed(written);
    FORMATS.iter().map(|&(name, _)| name).chain(["int32", "float"]).find(|name| undashed(name) == written)
}

/// If two checks have one name, the later counts.
pub fn checks(provenance: SchemaOrigin) -> impl Iterator<Item = (&'static str, FormatCheck)> {
    // A built-in kind's bytes are only decoded.
    let decodable: FormatCheck = |text| is_base64(&text.replace(['\r', '\n'], ""));
    FORMATS.into_iter().chain((provenance == SchemaOrigin::BuiltIn).then_some(("byte", decodable)))
}

pub fn is_base64(text: &str) -> bool {
    text.len().is_multiple_of(4) && pattern!("^[A-Za-z0-9+/]*={0,2}$").is_match(text)
}

/// The digits that give the version and the variant.
pub fn uuid_version_and_variant(text: &str) -> Option<[&str; 2]> {
    let uuid = pattern!(
        "^(?i-u)[0-9a-f]{8}-?[0-9a-f]{4}-?([0-9a-f])[0-9a-f]{3}-?([0-9a-f])[0-9a-f]{3}-?[0-9a-f]{12}$"
    );
    uuid.captures(text).map(|found| found.extract().1)
}

/// An IP address whose numbers may have leading zeros.
fn loose_address(text: &str) -> Option<IpAddr> {
    pattern!(r"\b0+([[:xdigit:]])").replace_all(text, "$1").parse().ok()
}

fn is_cidr(text: &str) -> bool {
    let Some((address, prefix)) = text.split_once('/') else { return false };
    let fits = |address: IpAddr| {
        prefix.parse::<u8>().is_ok_and(|bits| bits <= if address.is_ipv4() { 32 } else { 128 })
    };
    !prefix.starts_with('+') && loose_address(address).is_some_and(fits)
}

fn is_mac(text: &str) -> bool {
    [(':', 2), ('-', 2), ('.', 4)].into_iter().any(|(separator, width)| {
        let is_group =
            |group: &str| group.len() == width && group.bytes().all(|byte| byte.is_ascii_hexdigit());
        text.split(separator).all(is_group) && matches!(text.split(separator).count() * width, 12 | 16 | 40)
    })
}

/// A name with no dot may have one dash, after its first character. The last of several labels has only letters.
fn is_hostname(text: &str) -> bool {
    let single = pattern!(r"^[0-9\pS\pL]-?[0-9\pS\pL]*$");
    let dotted = pattern!(r"^([0-9\pS\pL]([-0-9\pS\pL]*[0-9\pS\pL])?\.)+\pL{2,}$");
    text.len() <= 255
        && text.split('.').all(|label| label.len() <= 63)
        && (single.is_match(text) || dotted.is_match(text))
}

/// RFC 5322's address, which may have a name before it or a comment after it.
fn is_email(text: &str) -> bool {
    let named =
        pattern!(r#"^(?:[^<>@,;:"]|"[^"]*")*<(.*)>\s*$"#).captures(text).and_then(|found| found.get(1));
    let address = named.map_or(text, |address| address.as_str());
    let Some(parts) = pattern!(r"^\s*(.+)@([^@\s]+)\s*(?:\(.*\)\s*)?$").captures(address) else {
        return false;
    };
    let is_atoms = |part: &str| {
        part.split('.').all(|atom| pattern!(r#"^[^\x00-\x20\x7f()<>\[\]:;@\\,"]+$"#).is_match(atom))
    };
    let is_literal = |domain: &str| domain.strip_prefix('[')?.strip_suffix(']')?.parse::<IpAddr>().ok();
    (is_atoms(&parts[1]) || pattern!(r#"^"([^"\\]|\\.)+"$"#).is_match(&parts[1]))
        && (is_atoms(&parts[2]) || is_literal(&parts[2]).is_some())
}

fn is_rgb_color(text: &str) -> bool {
    let is_channel =
        |part: &str| part.trim().parse::<u8>().is_ok_and(|value| value.to_string() == part.trim());
    let inside = text.strip_prefix("rgb(").and_then(|rest| rest.strip_suffix(')'));
    inside.is_some_and(|inside| inside.split(',').count() == 3 && inside.split(',').all(is_channel))
}

/// The sum of `term(place, digit)`, where `X` is ten.
fn checksum(digits: impl Iterator<Item = char>, term: impl Fn(u32, u32) -> u32) -> u32 {
    (0..).zip(digits).map(|(place, digit)| term(place, digit.to_digit(10).unwrap_or(10))).sum()
}

fn is_isbn10(text: &str) -> bool {
    let digits = text.replace([' ', '-'], "");
    pattern!("^[0-9]{9}[0-9X]$").is_match(&digits)
        && checksum(digits.chars(), |place, digit| (place + 1) * digit).is_multiple_of(11)
}

fn is_isbn13(text: &str) -> bool {
    let digits = text.replace([' ', '-'], "");
    pattern!("^[0-9]{13}$").is_match(&digits)
        && checksum(digits.chars(), |place, digit| (1 + place % 2 * 2) * digit).is_multiple_of(10)
}

/// A number of one of the large issuers, with Luhn's check digit.
fn is_credit_card(text: &str) -> bool {
    let digits: String = text.chars().filter(char::is_ascii_digit).collect();
    let issuer = match digits.len() {
        13 => pattern!("^4"),
        14 => pattern!("^3(0[0-5]|[68])"),
        15 => pattern!("^(3[47]|2131|1800)"),
        16 => pattern!("^(4|5[1-5]|6011|65|35)"),
        _ => return false,
    };
    let luhn = |place: u32, digit: u32| if place % 2 == 1 { digit * 2 % 10 + digit / 5 } else { digit };
    issuer.is_match(&digits) && checksum(digits.chars().rev(), luhn).is_multiple_of(10)
}
