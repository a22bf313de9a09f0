//! `fy-validate` passes nothing that it has not checked, and leaks nothing.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::mpsc;

use serde_json::{Value, json};

use super::{folder_of, message, run_in, text, tool};

fn validated(schema: &str, document: &str) -> (i32, String) {
    let folder = folder_of(&[("s.yaml", schema), ("d.yaml", document)]);
    let (status, _, messages) = run_in(&folder, &["--validate", "--schema", "s.yaml", "d.yaml"]);
    (status, messages)
}

#[test]
fn a_file_with_no_schema_is_read_as_data() {
    assert!(message(1, &["--validate"], "a: *nope\n").contains("nope"));
    assert!(message(1, &["--validate"], "a: !!int x\n").starts_with("stdin:1:"));
    let messages = message(1, &["--validate"], "a: {{ x }}\nb: [1, {{ y }}]\nc: '{{ z }}'\n");
    assert!(messages.contains("1:4: error: /a: this looks like a template"), "{messages}");
    assert!(messages.contains("2:8: error: /b/1: this looks") && !messages.contains("/c"), "{messages}");
    assert_eq!(validated("properties: {a: {type: object}}", "a: {{ x }}").0, 1);
}

#[test]
fn a_run_that_checks_nothing_fails() {
    let folder = folder_of(&[("s.yaml", "type: object"), ("in/a.json", "{}"), ("a.md", "text")]);
    for arguments in [&["--schema", "s.yaml", "in"][..], &["--require-schema", "a.md"]] {
        let (status, _, messages) = run_in(&folder, &[&["--validate"], arguments].concat());
        assert!(status == 1 && messages.contains("no document was checked"), "{messages}");
    }
    assert_eq!(run_in(&folder, &["--validate", "in"]).0, 0);
}

#[test]
fn the_status_says_what_was_checked() {
    let later_loop = "anyOf: [{type: string}, {$ref: '#'}]";
    let conditional_loop = "items: {if: {type: array}, then: {$ref: '#/items'}}";
    let steps = "items: {oneOf: [{type: string}, {type: object, properties: {run: {type: string}}}]}";
    for (schema, document, status) in [
        ("replicas: 2", "{}", 2),
        ("{name: web, description: a chart}", "{}", 2),
        ("{title: anything}", "{}", 0),
        ("{}", "1", 0),
        ("{x-mine: 1, type: integer}", "1", 0),
        ("format: date", "nope", 1),
        ("{$schema: 'https://json-schema.org/draft/2020-12/schema', format: date}", "nope", 0),
        (later_loop, "text", 0),
        (later_loop, "5", 2),
        (conditional_loop, "[1]", 0),
        (conditional_loop, "[1, []]", 2),
        ("dependentSchemas: {a: {$ref: '#'}}", "a: 1", 2),
        ("{$dynamicAnchor: a, anyOf: [{type: string}, {$dynamicRef: '#a'}]}", "5", 2),
        (steps, "[!reference [a, b], {run: !reference [a, b]}]", 0),
        (steps, "[!reference [a, b], 3]", 1),
        (steps, "[!other [a, b]]", 1),
        ("{items: {items: {type: integer}}, minItems: 2}", "[!reference [a, b]]", 0),
        (
            "{allOf: [{properties: {a: {type: string}}}], unevaluatedProperties: false}",
            "a: !reference [b]",
            0,
        ),
    ] {
        let (actual, messages) = validated(schema, document);
        assert_eq!(actual, status, "{schema} on {document}: {messages}");
    }
}

#[test]
fn a_schema_that_branches_again_and_again_gets_its_answer() {
    for (level, status_of_text) in
        [("anyOf: [N, N]", 0), ("allOf: [N, N]", 0), ("oneOf: [N, N]", 1), ("if: N, then: N, else: N", 0)]
    {
        let define = |n: usize| {
            format!("d{n}: {{{}}}, ", level.replace('N', &format!("{{$ref: '#/$defs/d{}'}}", n + 1)))
        };
        let definitions: String = (0..40).map(define).collect();
        let schema = format!("{{$ref: '#/$defs/d0', $defs: {{{definitions} d40: {{type: string}}}}}}");
        assert_eq!([validated(&schema, "1").0, validated(&schema, "a").0], [1, status_of_text], "{level}");
    }
}

#[test]
fn every_entry_of_a_catalog_that_matches_applies() {
    let catalog = "schemas: [{url: a.yml, fileMatch: ['*.yaml', '!x*.yaml', xy.yaml]}, {url: b.yml, fileMatch: [in/xy.yaml]}]";
    let files = [("c.yml", catalog), ("a.yml", "required: [a]"), ("b.yml", "required: [b]")];
    let folder =
        folder_of(&[&files[..], &[("in/xx.yaml", "{}"), ("in/xy.yaml", "{}"), ("in/sub/z", "")]].concat());
    let (_, report, _) =
        run_in(&folder, &["--validate", "--catalog", "c.yml", "--report", "github", "in/sub/.."]);
    let missing =
        |key: &str| format!("::error file=in/xy.yaml,line=1,col=1::/: the key `{key}` is missing\n");
    assert_eq!(report, missing("a") + &missing("b"));
}

#[test]
fn a_file_cannot_name_a_schema_outside_its_repository() {
    let folder = folder_of(&[
        ("secret.yaml", "const: hunter2"),
        ("r/.git/secret.yaml", "const: hunter2"),
        ("r/through.yaml", "$ref: ../secret.yaml"),
        ("r/fine.yaml", "type: object"),
    ]);
    #[cfg(unix)]
    std::os::unix::fs::symlink("../secret.yaml", folder.path().join("r/link.yaml")).unwrap();
    let named = |schema: &str| {
        std::fs::write(folder.path().join("r/d.yaml"), format!("$schema: {schema}")).unwrap();
        run_in(&folder, &["--validate", "r/d.yaml"])
    };
    for schema in ["../secret.yaml", ".git/secret.yaml", "through.yaml", "link.yaml"] {
        let (status, _, messages) = named(schema);
        assert!(status == 2 && !messages.contains("hunter2"), "{messages}");
    }
    assert_eq!(named("../r/fine.yaml").0, 0);
}

#[test]
fn no_message_shows_a_password() {
    let long = "hunter2".repeat(90);
    for user in
        ["bob:hunter2", "hunter2", "bob:a@hunter2", "bob:a/hunter2", "bob:hunter2#a", &format!("bob:{long}")]
    {
        let document = format!("# yaml-language-server: $schema=https://{user}@example.invalid/s\na: 1\n");
        let folder = folder_of(&[("d.yaml", &document)]);
        for report in ["text", "json", "github", "sarif"] {
            let (status, output, messages) = run_in(&folder, &["--validate", "--report", report, "d.yaml"]);
            assert!(status == 2 && !(output + &messages).contains("hunter2"), "{user} {report}: {messages}");
        }
    }
    assert!(message(2, &["--validate", "--report", "http://me:pw@host"], "").contains("http://me:**@host"));
    let messages = message(1, &[], "a: [db://me:hunter2@host/x, http://host:80/a@b}");
    assert!(messages.contains("[db://me:*******@host/x, http://host:80/a@b}"), "{messages}");
}

#[test]
fn no_line_of_a_message_is_a_workflow_command() {
    assert!(message(1, &[], "a: [\n  ::a: '##[' }").contains("\n|   ::a: '## [' }\n                ^"));
    assert!(message(2, &["--validate", "--a\n::b"], "").contains("\n| ::b"));
    assert!(message(1, &["::error::a"], "").starts_with("./::error::a: error"));
    let folder = folder_of(&[("a.yaml", "t: |\n  ::error::x\nb:   1\n")]);
    let (_, diff, _) = run_in(&folder, &["--fmt", "--check", "--show-diff", "a.yaml"]);
    assert!(diff.ends_with(" t: |\n-  ::error::x\n-b:   1\n+  ::error::x\n+b: 1\n"), "{diff}");
}

#[test]
fn sarif_has_what_github_requires() {
    let folder = folder_of(&[("s.yaml", "type: integer"), ("a b.yaml", "one # why\n---\none\n")]);
    let (_, log, _) =
        run_in(&folder, &["--validate", "--schema", "s.yaml", "--report", "sarif", "./a b.yaml"]);
    let run = &serde_json::from_str::<Value>(&log).unwrap()["runs"][0];
    for field in ["shortDescription", "fullDescription", "help"] {
        assert!(run["tool"]["driver"]["rules"][0][field]["text"].is_string());
    }
    let region = json!({"startLine": 1, "startColumn": 1, "endLine": 1, "endColumn": 4});
    let place = json!({"artifactLocation": {"uri": "a%20b.yaml"}, "region": region});
    assert_eq!(run["results"][0]["locations"][0]["physicalLocation"], place);
    assert_ne!(run["results"][0]["partialFingerprints"], run["results"][1]["partialFingerprints"]);
}

/// A server on loopback that answers by the end of the path. It gives its address, and the head of each request.
fn serve() -> (String, mpsc::Receiver<String>) {
    const ANSWERS: [(&str, &str); 5] = [
        ("/latest/s", "302 Found\r\nLocation: /v2/s\r\nContent-Length: 0\r\n\r\n"),
        ("/v2/s", "200 OK\r\n\r\n$ref: 'moved#/$defs/a'"),
        ("/v2/moved", "301 Moved\r\nLocation: ../v3/parts\r\nContent-Length: 0\r\n\r\n"),
        ("/v3/parts", "200 OK\r\n\r\n$defs: {a: {$ref: '#/$defs/b'}, b: {$ref: last}}"),
        ("/v3/last", "200 OK\r\n\r\nrequired: [name]"),
    ];
    let (listener, (sender, requests)) = (TcpListener::bind("127.0.0.1:0").unwrap(), mpsc::channel());
    let address = listener.local_addr().unwrap().to_string();
    std::thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            let lines = BufReader::new(&stream).lines().map_while(Result::ok);
            let head = lines.take_while(|line| !line.is_empty()).collect::<Vec<_>>().join("\n");
            let answer = ANSWERS.iter().find(|(path, _)| head.contains(&format!("{path} HTTP")));
            let _ = sender.send(head);
            let _ =
                write!(stream, "HTTP/1.0 {}", answer.map_or("404 Not Found\r\n\r\n", |(_, answer)| answer));
        }
    });
    (address, requests)
}

fn downloaded(url: &str, variables: &[(&str, &str)]) -> String {
    let (cache, mut command) = (tempfile::tempdir().unwrap(), tool());
    for name in ["http_proxy", "https_proxy", "all_proxy", "no_proxy"] {
        command.env_remove(name).env_remove(name.to_uppercase());
    }
    command.env("XDG_CACHE_HOME", cache.path()).envs(variables.iter().copied());
    text(&command.args(["--validate", "--schema", url, ">{}"]).output().unwrap().stderr).to_owned()
}

#[test]
fn references_start_from_where_a_redirect_leads() {
    let (address, requests) = serve();
    let messages = downloaded(&format!("http://me:a%40b@{address}/latest/s"), &[]);
    assert!(messages.contains("the key `name` is missing"), "{messages}");
    assert_eq!(requests.try_iter().filter(|head| head.contains("Basic bWU6YUBi")).count(), 5);
}

#[test]
fn a_proxy_is_honoured_or_is_an_error() {
    let ((server, direct), (proxy, forwarded)) = (serve(), serve());
    let url = format!("http://{server}/v3/last");
    let messages = downloaded(&url, &[("http_proxy", &format!("me:pw@{proxy}"))]);
    assert!(messages.contains("the key `name` is missing"), "{messages}");
    let head = forwarded.try_recv().unwrap();
    assert!(head.starts_with(&format!("GET {url} HTTP/1.1\n")), "{head}");
    assert!(
        head.contains(&format!("host: {server}")) && head.contains("proxy-authorization: Basic bWU6cHc=")
    );
    let messages = downloaded(&url, &[("ALL_PROXY", &format!("ftp://me:hunter2@{proxy}"))]);
    assert!(messages.contains("ALL_PROXY is not the address") && !messages.contains("hunter2"), "{messages}");
    assert!(direct.try_recv().is_err());
}
