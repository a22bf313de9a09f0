//! `fy-validate` with Kubernetes definitions.

use serde_json::Value;

use super::{folder_of, run_in};

const HEAD: &str = "apiVersion: example.com/v1, kind: Cache";

/// `version` has further fields for the version that is served.
fn definition(root: &str, version: &str) -> String {
    format!(
        "{{apiVersion: apiextensions.k8s.io/v1, kind: CustomResourceDefinition, spec: {{group: example.com, \
         names: {{kind: Cache}}, versions: [{{name: v0, served: false}}, \
         {{name: v1, schema: {{openAPIV3Schema: {root}}}, {version}}}]}}}}"
    )
}

fn with_spec(spec: &str) -> String {
    definition(&format!("{{type: object, properties: {{spec: {spec}}}}}"), "")
}

fn cache(spec: &str) -> String {
    format!("{{{HEAD}, metadata: {{name: a}}, spec: {spec}}}")
}

/// Each error as `path: message`, and standard error.
fn check(schema: &str, resource: &str, options: &[&str]) -> (Vec<String>, String) {
    let folder = folder_of(&[("s.yaml", schema), ("r.yaml", resource)]);
    let arguments = [&["--validate", "--report", "json", "--schema", "s.yaml", "r.yaml"], options].concat();
    let (status, report, summary) = run_in(&folder, &arguments);
    let error = |line: &str| {
        let error: Value = serde_json::from_str(line).unwrap();
        format!("{}: {}", error["path"].as_str().unwrap_or_default(), error["message"].as_str().unwrap())
    };
    let errors: Vec<_> = report.lines().map(error).collect();
    assert_eq!(status, i32::from(!errors.is_empty()), "{resource}: {summary}");
    (errors, summary)
}

/// Each row has a schema, values that it accepts, and values that it refuses.
fn assert_verdicts(rows: &[(&str, &[&str], &[&str])]) {
    for (spec, accepted, refused) in rows {
        let verdicts =
            accepted.iter().map(|value| (value, true)).chain(refused.iter().map(|value| (value, false)));
        for (value, is_valid) in verdicts {
            let (errors, summary) = check(&with_spec(spec), &cache(value), &[]);
            assert_eq!(errors.is_empty(), is_valid, "{value} under {spec}: {errors:?}");
            assert!(summary.ends_with("0 unchecked\n"), "{spec}: {summary}");
        }
    }
}

fn ruled(schema: &str, rule: &str) -> String {
    format!("{{{schema}, x-kubernetes-validations: [{{rule: {}}}]}}", Value::from(rule))
}

#[test]
fn scalars_are_read_as_kubectl_reads_them() {
    assert_verdicts(&[
        (
            "{type: string}",
            &["'no'", "12:30", "2001-01-01", "1.2.3", "!!str 1"],
            &["no", "y", "1_000", "0b1", "08", ".inf"],
        ),
        (
            "{type: integer, minimum: 420, maximum: 420}",
            &["0644", "0o644", "4.2e2", "4_20"],
            &["644", "7:00"],
        ),
        ("{type: integer}", &["9223372036854775807"], &["9223372036854775808", "1e30"]),
        ("{type: integer, format: int32}", &["2147483647"], &["2147483648"]),
        ("{type: number, format: float}", &["1e38"], &["1e39"]),
        ("{x-kubernetes-int-or-string: true}", &["1", "http"], &["1.5", "off", "{}"]),
        ("{type: object, properties: {'on': {type: string}}}", &["{'on': a}"], &["{on: a}", "{~: a}"]),
    ]);
}

#[test]
fn pruning_and_defaults_come_before_the_schema() {
    const OPEN: &str = "x-kubernetes-preserve-unknown-fields: true";
    assert_verdicts(&[
        ("{type: object}", &["{}", "null"], &["{a: 1}", "{a: null}"]),
        (
            &format!("{{type: object, {OPEN}, properties: {{a: {{type: object}}}}}}"),
            &["{b: {c: 1}}"],
            &["{a: {c: 1}}"],
        ),
        (&format!("{{type: array, {OPEN}, items: {{type: object}}}}"), &["[{a: 1}]"], &["[null]"]),
        (
            "{type: object, minProperties: 1, additionalProperties: {type: string}}",
            &["{a: null, b: c}"],
            &["{a: null}"],
        ),
        ("{type: object, required: [a], properties: {a: {type: string}}}", &["{a: ''}"], &["{a: null}"]),
        (
            "{type: object, required: [a], properties: {a: {type: string, nullable: true}}}",
            &["{a: null}"],
            &["{}"],
        ),
        (
            "{type: object, required: [a], properties: {a: {type: string, default: b}}}",
            &["{a: null}", "{}"],
            &[],
        ),
        ("{type: array, items: {type: string, default: a}}", &["[null]"], &[]),
        ("{type: string, nullable: true, enum: [a]}", &["a"], &["null"]),
        ("{type: string, nullable: true, not: {pattern: '^(?i)a'}}", &["null", "b"], &["A"]),
    ]);
    let status = "{type: object, properties: {status: {type: object, required: [a], properties: {a: {type: string}}}}}";
    let resource = format!("{{{HEAD}, metadata: {{name: a}}, status: {{}}}}");
    assert_eq!(check(&definition(status, ""), &resource, &[]).0, ["/status: the key `a` is missing"]);
    assert!(check(&definition(status, "subresources: {status: {}}"), &resource, &[]).0.is_empty());
}

#[test]
fn lists_and_embedded_resources_have_rules_of_their_own() {
    let ports = "{type: array, x-kubernetes-list-type: map, x-kubernetes-list-map-keys: [port, protocol], \
                 items: {type: object, properties: {port: {type: integer}, protocol: {type: string, default: TCP}}}}";
    assert_verdicts(&[
        (
            "{type: array, x-kubernetes-list-type: set, items: {type: number}}",
            &["[10, 010]"],
            &["[8, 010]", "[1, 1.0]"],
        ),
        (ports, &["[{port: 1}, {port: 1, protocol: UDP}]"], &["[{port: 1}, {port: 1, protocol: TCP}]"]),
        (
            "{type: object, x-kubernetes-embedded-resource: true, x-kubernetes-preserve-unknown-fields: true}",
            &["{apiVersion: v1, kind: A, metadata: {name: A_b}, more: 1}"],
            &["{kind: A}", "{apiVersion: a/b/c, kind: A}", "{apiVersion: v1, kind: A, metadata: {more: 1}}"],
        ),
    ]);
}

#[test]
fn formats_have_the_meanings_of_the_server() {
    let rows = [
        ("byte", "aGk=", "aGk"),
        ("cidr", "010.0.0.1/8", "10.0.0.0/33"),
        ("creditcard", "4111 1111 1111 1111", "4111 1111 1111 1112"),
        ("date", "2020-02-29", "2021-02-29"),
        ("datetime", "2020-01-01t00:00:00z", "2020-01-01T23:59:60Z"),
        ("duration", "3 weeks", "1"),
        ("email", "A B <a@b.c>", "a b@c"),
        ("hostname", "my-host.example.com", "a_b.com"),
        ("ipv4", "01.2.3.4", "::1"),
        ("ipv6", "::1", "fe80::1%eth0"),
        ("isbn", "978-0321751041", "0321751044"),
        ("mac", "0011.2233.4455", "00:11:22:33:44"),
        ("rgbcolor", "rgb(1, 2,3)", "rgb(256,0,0)"),
        ("uri", "/a b", "http://a b"),
        ("uuid4", "123E4567e89b42d3a456426614174000", "123e4567-e89b-42d3-c456-426614174000"),
    ];
    for (format, good, bad) in rows {
        assert_verdicts(&[(
            &format!("{{type: string, format: {format}}}"),
            &[&format!("'{good}'")],
            &[&format!("'{bad}'")],
        )]);
    }
    assert_verdicts(&[("{type: string, format: regex}", &["'('"], &[])]);
}

#[test]
fn metadata_has_the_forms_of_kubernetes() {
    let errors =
        |metadata: &str| check(&with_spec("{}"), &format!("{{{HEAD}, metadata: {metadata}}}"), &[]).0;
    for good in [
        "{name: a.b, creationTimestamp: null}",
        "{generateName: a-}",
        "{name: a, labels: {a.b/C_d: '', e: ~}}",
    ] {
        assert_eq!(errors(good), [""; 0]);
    }
    let rows = [
        ("{}", "/metadata: one of the keys `name` or `generateName` is needed"),
        ("{name: My_App}", "/metadata/name: `My_App` is not a valid name"),
        ("{generateName: a.}", "/metadata/generateName: `a.` is not a valid start of a name"),
        ("{name: a, namespace: a.b}", "/metadata/namespace: `a.b` is not a valid namespace"),
        ("{name: a, labels: {a: b c}}", "/metadata/labels/a: `b c` is not a valid label value"),
        ("{name: a, annotations: {_a: b}}", "/metadata/annotations/_a: `_a` is not a valid annotation key"),
        ("{name: a, lables: {}}", "/metadata/lables: unknown key `lables`; did you mean `labels`?"),
    ];
    for (metadata, start) in rows {
        assert!(matches!(&errors(metadata)[..], [only] if only.starts_with(start)), "{:?}", errors(metadata));
    }
}

#[test]
fn each_resource_goes_by_its_version_and_kind() {
    let stream = "{apiVersion: other.example.com/v1, kind: Cache}\n---\n{apiVersion: example.com/v0, kind: Cache}\n---\n\
        {apiVersion: v1, kind: List, items: [{apiVersion: example.com/v2, kind: Cache}, \
        {apiVersion: example.com/v1, kind: CacheList, items: [{metadata: {name: a}, spec: {on: a}}]}]}\n";
    let (errors, summary) =
        check(&with_spec("{type: object, additionalProperties: {type: integer}}"), stream, &[]);
    let expected = [
        "/apiVersion: `example.com/v0` of Cache is not served; use `example.com/v1`",
        "/items/0/apiVersion: there is no Cache in `example.com/v2`; use `example.com/v1`",
        "/items/1/items/0/spec/on: expected an integer, found `a`",
    ];
    assert_eq!(errors, expected);
    assert_eq!(summary, "3 documents: 0 valid, 2 invalid, 1 unchecked\n");
}

#[test]
fn a_folder_holds_definitions() {
    let (definition, resource) = (with_spec("{type: string}"), cache("a"));
    let folder = folder_of(&[
        ("crds/a/b.yml", &definition),
        ("crds/c.yaml", "{kind: CustomResourceDefinitionList, items: [1]}"),
        ("crds/d.md", "["),
        ("r/r.yaml", &resource),
    ]);
    assert_eq!(run_in(&folder, &["--validate", "--require-schema", "--schema", "crds", "r"]).0, 0);
    let (status, _, message) = run_in(&folder, &["--validate", "--schema", "r", "crds"]);
    assert!(status == 2 && message.contains("the folder r has no Kubernetes definitions"), "{message}");
}

#[test]
fn built_in_kinds_come_from_the_openapi_document() {
    let api = "{swagger: '2.0', definitions: {
      io.k8s.apimachinery.pkg.api.resource.Quantity: {type: string},
      io.k8s.api.rbac.v1.Role: {type: object,
        x-kubernetes-group-version-kind: [{group: rbac.authorization.k8s.io, version: v1, kind: Role}],
        properties: {apiVersion: {}, kind: {}, metadata: {type: object},
          mode: {enum: [a]}, verbs: {items: {type: string}}, sizes: {type: array,
          x-kubernetes-list-type: set, items: {$ref: '#/definitions/io.k8s.apimachinery.pkg.api.resource.Quantity'}}}}}}";
    let role = |fields: &str| format!("{{apiVersion: rbac.authorization.k8s.io/v1, kind: Role, {fields}}}");
    assert_eq!(
        check(api, &role("metadata: {name: 'system:A'}, sizes: [1, 1, 2Gi], mode: '', verbs: [~]"), &[]).0,
        [""; 0]
    );
    assert_eq!(check(api, &role("metadata: {name: a/b}, sizes: [2GB], size: 1"), &[]).0.len(), 3);
    assert!(check(api, "{apiVersion: v1, kind: Role}", &[]).0[0].contains("there is no Role in `v1`"));
}

#[test]
fn rules_see_typed_values() {
    let fields = "type: object, properties: {a-b: {type: integer, default: 1}, namespace: {type: string, nullable: true}}";
    let set = "type: array, x-kubernetes-list-type: set, items: {type: integer}";
    assert_verdicts(&[
        (&ruled(fields, "self.a__dash__b == 1"), &["{}"], &["{a-b: 2}"]),
        (
            &ruled(fields, "self.__namespace__ == self.namespace"),
            &["{namespace: a}"],
            &["{}", "{namespace: null}"],
        ),
        (&ruled("type: number", "self / 2.0 == 0.5"), &["1"], &["2"]),
        (&ruled("type: integer", "self == oldSelf && false"), &["1"], &[]),
        (
            "{type: integer, x-kubernetes-validations: [{rule: oldSelf.hasValue(), optionalOldSelf: true}]}",
            &[],
            &["1"],
        ),
        (&ruled("x-kubernetes-int-or-string: true", "self > 1"), &["2"], &["1", "a"]),
        (&ruled("type: string, format: duration", "self > duration('1h')"), &["1d"], &["60m"]),
        (
            &ruled("type: string, format: date", "(self + duration('24h')).getDayOfWeek() == 4"),
            &["2020-01-01"],
            &["2020-01-02"],
        ),
        (&ruled("type: string, format: byte", "size(self) == 2"), &["aGk="], &["aGkh"]),
        (&ruled(set, "self == [1, 2] && size(self + [1]) == 2"), &["[2, 1]"], &["[1, 3]"]),
        (
            &ruled(set, "self.isSorted() && self.sum() == self.max() + self.min()"),
            &["[1, 2]"],
            &["[2, 1]", "[]"],
        ),
    ]);
}

#[test]
fn rules_have_the_libraries_of_kubernetes() {
    let rows = [
        (r"self.matches(r'^\d+$')", "12", "١٢"),
        ("self.find('[0-9]+') == '12' && self.findAll('[a-z]').size() == 2", "a12b", "a12"),
        ("self.lowerAscii().split(',').join('-') == 'a-b'", "A,B", "a"),
        ("url(self).getHostname() == 'a' && url(self).getQuery()['k'] == ['1 2']", "http://a:80/?k=1+2", "a"),
        ("cidr('10.0.0.0/8').containsIP(self)", "10.1.1.1", "11.1.1.1"),
        ("quantity(self).sub(1).isGreaterThan(quantity('1G'))", "1Gi", "1000000001000m"),
        ("quantity(self).isInteger()", "1.5k", "1000m"),
        ("self.indexOf('b', 1) == -1 && self.lastIndexOf('b', 0) == 0", "b", "bb"),
        ("duration(self) >= duration('1s')", "1000000µs", "1d"),
        ("timestamp(self).getHours('-01:30') == 22", "2020-01-01T00:00:00Z", "2020-01-01"),
        ("semver(self).isLessThan(semver('v1', true))", "1.0.0-a", "1.0.0+b"),
        ("!format.dns1123Label().validate(self).hasValue()", "a", "A"),
    ];
    for (rule, good, bad) in rows {
        assert_verdicts(&[(&ruled("type: string", rule), &[&format!("'{good}'")], &[&format!("'{bad}'")])]);
    }
}

#[test]
fn a_broken_rule_has_its_message_and_place() {
    let spec = r#"{type: object, properties: {a: {type: integer}, b: {type: integer}}, x-kubernetes-validations: [
      {rule: "self.a >\n 1"}, {rule: self.b > 1}, {rule: 'false', message: plain, messageExpression: string(self.b)},
      {rule: 'false', message: plain, messageExpression: "'a is ' + string(self.a)", fieldPath: "['a']"}]}"#;
    let expected = [
        "/spec: plain",
        "/spec: the rule `self.b > 1` fails here: there is no key `b`",
        "/spec: this breaks the rule `self.a > 1`",
        "/spec/a: a is 1",
    ];
    assert_eq!(check(&with_spec(spec), &cache("{a: 1}"), &[]).0, expected);
    assert_eq!(check(&with_spec(spec), &cache("{a: b}"), &[]).0, ["/spec/a: expected an integer, found `b`"]);
}

#[test]
fn a_rule_that_cannot_be_run_is_counted() {
    let deep = format!("{}true{}", "(".repeat(5_000), ")".repeat(5_000));
    for rule in ["self.unheardOf()", "self >", "self + 1", "self.size() > 1", &deep] {
        let definition = with_spec(&ruled("type: integer", rule));
        let (errors, summary) = check(&definition, &format!("{0}\n---\n{0}", cache("1")), &[]);
        assert!(
            errors.is_empty() && summary.ends_with("2 valid, 0 invalid, 0 unchecked; 1 rule not run\n"),
            "{summary}"
        );
        assert!(check(&definition, &cache("1"), &["--require-schema"]).0[0].contains("cannot be run"));
    }
}

#[test]
fn a_rule_pays_for_the_ranges_that_it_makes() {
    let errors = |rule| check(&with_spec(&ruled("type: integer", rule)), &cache("1"), &[]).0;
    assert_eq!(errors("lists.range(100).all(a, lists.range(100).size() == 100)"), [""; 0]);
    for rule in [
        "lists.range(100000).all(a, lists.range(100000).size() > 0)",
        "lists.range(100000).all(a, lists.range(100000).exists(b, true))",
    ] {
        assert!(errors(rule)[0].ends_with("it costs more than the server allows"), "{rule}");
    }
}

#[test]
fn a_rule_cannot_fill_the_memory() {
    let doubled = format!("[self]{}.size() > 0", ".map(s, s + s)".repeat(40));
    let squared = format!("self{}.size() > 0", ".replace('', self)".repeat(20));
    for rule in [doubled, squared] {
        let errors = check(&with_spec(&ruled("type: string", &rule)), &cache("abcdefgh"), &[]).0;
        assert!(errors[0].ends_with("it costs more than the server allows"), "{errors:?}");
    }
}
