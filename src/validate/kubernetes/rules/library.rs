//! The environment of every rule: the crate's libraries, and Kubernetes' own for lists, patterns, URLs and formats.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::{Arc, LazyLock};

use cel::common::types::{CelInt, CelList, CelMap, CelMapKey, CelOptional, CelString, Kind, Type};
use cel::common::value::Val;
use cel::{DeclarationError, Env, ExecutionError, RuntimeOptions, extensions};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use regex::Regex;

use super::declare::{IntoVal, failure, not_a, overloads, value_type, wrong_type};
use super::rewrite::MOST_COST_OF_RULE;
use super::{quantity, rewrite, semver, time};
use crate::go;
use crate::validate::kubernetes::formats;
use crate::validate::kubernetes::go_url::Url;
use crate::validate::kubernetes::names::NameForm;

type Evaluated<T> = Result<T, ExecutionError>;

pub static ENVIRONMENT: LazyLock<Arc<Env>> = LazyLock::new(|| {
    let mut env = Env::stdlib();
    env.set_options(RuntimeOptions::default().with_max_iterations(MOST_COST_OF_RULE));
    let libraries = [
        extensions::lists,
        extensions::network,
        extensions::sets,
        extensions::strings,
        extensions::two_var_comprehensions,
        declare_formats,
        declare_lists,
        declare_patterns,
        declare_urls,
        rewrite::declare,
        quantity::declare,
        semver::declare,
        time::declare,
    ];
    libraries
        .into_iter()
        .try_for_each(|library| env.add_extension(library))
        .expect("no two overloads overlap");
    Arc::new(env)
});

fn declare_lists(env: &mut Env) -> Result<(), DeclarationError> {
    overloads! { env;
        method "isSorted"(list: CelList) => {
            let orders = list.windows(2).map(|pair| compare(pair[0].as_ref(), pair[1].as_ref()));
            orders.collect::<Evaluated<Vec<_>>>()?.into_iter().all(Ordering::is_le)
        };
        method "min"(list: CelList) => extreme(list, Ordering::Less)?;
        method "max"(list: CelList) => extreme(list, Ordering::Greater)?;
        method "sum"(list: CelList) => sum(list)?;
        method "indexOf"(list: CelList, wanted: dyn) =>
            list.inner().iter().position(|item| item.equals(wanted)).map_or(-1, |at| at as i64);
        method "lastIndexOf"(list: CelList, wanted: dyn) =>
            list.inner().iter().rposition(|item| item.equals(wanted)).map_or(-1, |at| at as i64);
        method "first"(list: CelList) => list.first().cloned();
        method "last"(list: CelList) => list.last().cloned();
        method "unwrapOpt"(list: CelList) => present(list);
        function "optional.unwrap"(list: CelList) => present(list);
    }
    Ok(())
}

fn compare(a: &dyn Val, b: &dyn Val) -> Evaluated<Ordering> {
    a.as_comparer().ok_or_else(|| wrong_type(a))?.compare(b)
}

fn extreme<'v>(list: &CelList<'v>, wanted: Ordering) -> Evaluated<Box<dyn Val + 'v>> {
    let mut best = list.first().ok_or_else(|| failure("an empty list has no least or greatest item"))?;
    for item in list.inner() {
        if compare(item.as_ref(), best.as_ref())? == wanted {
            best = item;
        }
    }
    Ok(best.clone())
}

fn sum<'v>(list: &CelList<'v>) -> Evaluated<Box<dyn Val + 'v>> {
    let Some((first, rest)) = list.split_first() else { return Ok(0.into_val()) };
    rest.iter().try_fold(first.clone(), |total, item| {
        Ok(total.as_adder().ok_or_else(|| wrong_type(item.as_ref()))?.add(item.as_ref())?.into_owned())
    })
}

fn present<'v>(optionals: &CelList<'v>) -> Vec<Box<dyn Val + 'v>> {
    let values = optionals.inner().iter().filter_map(|item| item.downcast_ref::<CelOptional>()?.option());
    values.map(Val::clone_as_boxed).collect()
}

fn declare_patterns(env: &mut Env) -> Result<(), DeclarationError> {
    overloads! { env;
        function "matches"(text: CelString, pattern: CelString) => compiled(pattern)?.is_match(text);
        method "matches"(text: CelString, pattern: CelString) => compiled(pattern)?.is_match(text);
        method "find"(text: CelString, pattern: CelString) => find_all(text, pattern, 1)?.pop().unwrap_or_default();
        method "findAll"(text: CelString, pattern: CelString) => find_all(text, pattern, -1)?;
        method "findAll"(text: CelString, pattern: CelString, most: CelInt) => find_all(text, pattern, **most)?;
    }
    Ok(())
}

/// A negative `most` is no limit.
fn find_all(text: &str, pattern: &str, most: i64) -> Evaluated<Vec<String>> {
    let most = most.try_into().unwrap_or(usize::MAX);
    Ok(compiled(pattern)?.find_iter(text).take(most).map(|found| found.as_str().to_owned()).collect())
}

fn compiled(pattern: &str) -> Evaluated<Rc<Regex>> {
    // A pattern may come from the resource, so there is no end to them.
    const MOST_KEPT: usize = 256;
    thread_local!(static KEPT: RefCell<HashMap<String, Rc<Regex>>> = RefCell::default());
    KEPT.with_borrow_mut(|kept| {
        if let Some(regex) = kept.get(pattern) {
            return Ok(Rc::clone(regex));
        }
        if kept.len() == MOST_KEPT {
            kept.clear();
        }
        let regex = Regex::new(&go::pattern::translate(pattern)).map_err(|_| not_a("pattern", pattern))?;
        Ok(Rc::clone(kept.entry(pattern.to_owned()).or_insert(Rc::new(regex))))
    })
}

value_type!(Url, Type::simple_type(Kind::Opaque, "kubernetes.URL"));

fn declare_urls(env: &mut Env) -> Result<(), DeclarationError> {
    const ESCAPED: &AsciiSet = &CONTROLS
        .add(b' ')
        .add(b'"')
        .add(b'<')
        .add(b'>')
        .add(b'\\')
        .add(b'^')
        .add(b'`')
        .add(b'{')
        .add(b'|')
        .add(b'}');
    overloads! { env;
        function "isURL"(text: CelString) => Url::parse(text).is_some();
        function "url"(text: CelString) => Url::parse(text).ok_or_else(|| not_a("URL", text))?;
        method "getScheme"(url: Url) => url.scheme.clone();
        method "getHost"(url: Url) => url.host.clone();
        method "getHostname"(url: Url) => url.hostname_and_port().0.to_owned();
        method "getPort"(url: Url) => url.hostname_and_port().1.to_owned();
        method "getEscapedPath"(url: Url) => utf8_percent_encode(&url.path, ESCAPED).to_string();
        method "getQuery"(url: Url) => query(url);
    }
    Ok(())
}

fn query<'v>(url: &Url) -> Box<dyn Val + 'v> {
    let mut lists: HashMap<String, Vec<String>> = HashMap::new();
    url.parameters().for_each(|(name, value)| lists.entry(name).or_default().push(value));
    let entries = lists.into_iter().map(|(name, values)| (CelMapKey::from(name), values.into_val()));
    Box::new(CelMap::from(entries.collect::<HashMap<_, _>>()))
}

/// The name of one of the formats of [`NamedFormat::fits`].
#[derive(Clone, Debug, PartialEq)]
struct NamedFormat(String);

value_type!(NamedFormat, Type::simple_type(Kind::Opaque, "kubernetes.NamedFormat"));

impl NamedFormat {
    /// `None` if there is no such format.
    fn fits(&self, text: &str) -> Option<bool> {
        Some(match self.0.as_str() {
            "dns1123Label" => NameForm::Label.fits(text),
            "dns1123Subdomain" => NameForm::Subdomain.fits(text),
            "dns1035Label" => NameForm::LetterLabel.fits(text),
            "dns1123LabelPrefix" => NameForm::Label.fits_prefix(text),
            "dns1123SubdomainPrefix" => NameForm::Subdomain.fits_prefix(text),
            "dns1035LabelPrefix" => NameForm::LetterLabel.fits_prefix(text),
            "qualifiedName" => NameForm::Qualified.fits(text),
            "labelValue" => NameForm::LabelValue.fits(text),
            "uri" => Url::parse(text).is_some(),
            "uuid" => formats::uuid_version_and_variant(text).is_some(),
            "byte" => formats::is_base64(text),
            "date" => go::time::date(text).is_some(),
            "datetime" => go::time::is_date_time(text),
            _ => return None,
        })
    }
}

fn declare_formats(env: &mut Env) -> Result<(), DeclarationError> {
    overloads! { env;
        function "format.named"(name: CelString) =>
            Some(NamedFormat(name.inner().to_owned())).filter(|format| format.fits("").is_some());
        method "validate"(format: NamedFormat, text: CelString) =>
            (format.fits(text) != Some(true)).then(|| vec![format!("must be a valid {}", format.0)]);
    }
    macro_rules! constructors {
        ($($name:literal)*) => {
            overloads! { env; $(function $name() => NamedFormat($name["format.".len()..].to_owned());)* }
        };
    }
    constructors! {
        "format.dns1123Label" "format.dns1123Subdomain" "format.dns1035Label" "format.dns1123LabelPrefix"
        "format.dns1123SubdomainPrefix" "format.dns1035LabelPrefix" "format.qualifiedName" "format.labelValue"
        "format.uri" "format.uuid" "format.byte" "format.date" "format.datetime"
    }
    Ok(())
}
