//! `fy-lsp`, driven as an editor drives it.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

use super::{BINARY, folder_of};

const NAMED: &str = "# $schema: s.json\n";
const SCHEMA: &str = r#"{
    "required": ["type"],
    "properties": {"name": {"type": "string", "description": "A *name*."}, "steps": {"type": "array", "items": {"properties": {"run": {}}}}},
    "oneOf": [{"properties": {"type": {"const": "git"}, "url": {}}}, {"properties": {"type": {"const": "dir"}, "path": {}}}],
    "if": {"required": ["name"]}, "then": {"properties": {"mode": {"enum": ["no", "always"]}}}
}"#;

struct Editor {
    folder: TempDir,
    server: Child,
    answers: BufReader<ChildStdout>,
    uri: String,
}

impl Editor {
    fn start(files: &[(&str, &str)], options: &[&str]) -> Self {
        let folder = folder_of(&[&[("s.json", SCHEMA)], files].concat());
        let mut command = Command::new(BINARY);
        command.arg("--lsp").args(options).env("XDG_CACHE_HOME", folder.path()).env("NO_PROXY", "127.0.0.1");
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut editor = Self {
            answers: BufReader::new(server.stdout.take().unwrap()),
            server,
            folder,
            uri: String::new(),
        };
        editor.call("initialize", json!({"capabilities": {}}));
        editor
    }

    fn send(&mut self, messages: &[String]) {
        let framed: String =
            messages.iter().map(|body| format!("Content-Length: {}\r\n\r\n{body}", body.len())).collect();
        self.server.stdin.as_ref().unwrap().write_all(framed.as_bytes()).unwrap();
    }

    fn receive(&mut self, is_wanted: fn(&Value) -> bool) -> Value {
        loop {
            let mut header = String::new();
            (0..2).for_each(|_| _ = self.answers.read_line(&mut header).unwrap());
            let mut body = vec![0; header.trim().strip_prefix("Content-Length: ").unwrap().parse().unwrap()];
            self.answers.read_exact(&mut body).unwrap();
            if let Some(message) = Some(serde_json::from_slice(&body).unwrap()).filter(is_wanted) {
                return message;
            }
        }
    }

    fn call(&mut self, method: &str, params: Value) -> Value {
        self.send(&[json!({"id": 1, "method": method, "params": params}).to_string()]);
        self.receive(|message| message["id"] == 1)
    }

    fn ask(&mut self, what: &str, (line, character): (usize, usize), mut params: Value) -> Value {
        let at = json!({"line": line, "character": character});
        (params["textDocument"], params["range"]) =
            (json!({"uri": self.uri}), json!({"start": at, "end": at}));
        params["position"] = at;
        self.call(&format!("textDocument/{what}"), params)["result"].take()
    }

    /// Each as its line, its column and its message.
    fn problems(&mut self) -> Vec<String> {
        let all = self.receive(|message| message["method"] == "textDocument/publishDiagnostics")["params"]["diagnostics"].take();
        let line = |own: &Value| {
            format!(
                "{}:{} {}",
                own["range"]["start"]["line"],
                own["range"]["start"]["character"],
                own["message"].as_str().unwrap()
            )
        };
        all.as_array().unwrap().iter().map(line).collect()
    }

    fn open(&mut self, name: &str, text: &str) -> Vec<String> {
        self.uri = format!("file://{}/{name}", self.folder.path().display());
        let document = json!({"uri": self.uri, "languageId": "yaml", "version": 0, "text": text});
        self.send(&[
            json!({"method": "textDocument/didOpen", "params": {"textDocument": document}}).to_string()
        ]);
        self.problems()
    }

    /// What would be inserted at the `|`.
    fn completions(&mut self, text: &str) -> Vec<String> {
        let before = &text[..text.find('|').unwrap()];
        self.open("a.yaml", &text.replace('|', ""));
        let items = self.ask(
            "completion",
            (before.matches('\n').count(), before.rsplit('\n').next().unwrap().len()),
            json!({}),
        );
        items
            .as_array()
            .unwrap()
            .iter()
            .map(|item| item["textEdit"]["newText"].as_str().unwrap().to_owned())
            .collect()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        drop(self.server.stdin.take());
        self.server.wait().unwrap();
    }
}

fn places(problems: &[String]) -> Vec<&str> {
    problems.iter().map(|problem| problem.split(' ').next().unwrap()).collect()
}

#[test]
fn one_error_hides_no_other() {
    let problems = Editor::start(&[], &[])
        .open("a.yaml", &format!("{NAMED}type: git\r\n😀: [1\r\nb: \"x\r\nname: 1\r\n"));
    assert_eq!(places(&problems), ["2:4", "3:3", "4:6"]);
}

#[test]
fn completion_knows_the_branch_and_the_place() {
    let mut editor = Editor::start(&[], &[]);
    for (text, expected) in [
        ("|", &["type: ", "name: ", "path: ", "steps:\n  - ", "url: "][..]),
        ("type: dir\nname: a\nsteps: []\npa|\nbad: [", &["mode: ", "path: "]),
        ("type: \"g|\"", &["git", "dir"]),
        ("{name: a, mode: |", &["\"no\"", "always"]),
        ("steps:\n  |", &["- run: "]),
        ("a: 1\n---\nsteps:\n- run: a\n- r|", &["run: "]),
        ("a: &x 1\nname: *|", &["*x"]),
        ("name: a # |", &[]),
        ("name: >\n  |", &[]),
    ] {
        assert_eq!(editor.completions(&format!("{NAMED}{text}")), expected, "{text}");
    }
    editor.open("a.yaml", &format!("{NAMED}name: a\n"));
    assert_eq!(
        editor.ask("hover", (1, 0), json!({}))["contents"],
        json!({"kind": "plaintext", "value": "A *name*."})
    );
}

#[test]
fn kubernetes_kinds_are_completed() {
    let definition = "kind: CustomResourceDefinition\napiVersion: apiextensions.k8s.io/v1\nspec: {group: a.b, names: {kind: Pot}, versions: \
        [{name: v1, schema: {openAPIV3Schema: {properties: {spec: {type: object, properties: {size: {type: integer}}}}}}}]}";
    let mut editor = Editor::start(
        &[("crd.yml", definition), (".fy.yaml", "schemas: [{files: [a.yaml], schema: crd.yml}]")],
        &[],
    );
    assert_eq!(editor.completions("kind: |"), ["Pot"]);
    assert_eq!(editor.completions("kind: Pot\napiVersion: a.b/v1\nspec:\n  s|"), ["size: "]);
}

#[test]
fn each_folder_has_its_settings_and_a_change_is_seen() {
    let mut editor = Editor::start(
        &[
            ("one/.yamllint", "extends: base.yml"),
            ("one/base.yml", "rules: {colons: enable}"),
            ("two/Chart.yaml", ""),
        ],
        &[],
    );
    assert_eq!(editor.open("two/templates/a.yaml", "{{ if }}\na: [\n"), [""; 0]);
    assert_eq!(editor.open("two/a.yaml", "a:   1\n"), [""; 0]);
    assert_eq!(places(&editor.open("one/a.yaml", "a:   1\n")), ["0:4"]);
    let actions = editor.ask("codeAction", (0, 4), json!({"context": {"diagnostics": []}}));
    assert_eq!(actions[0]["edit"]["changes"][&editor.uri][0]["newText"], " ");
    fs::write(editor.folder.path().join("one/base.yml"), "rules: {document-start: enable}").unwrap();
    assert_eq!(places(&editor.problems()), ["0:0"]);
}

#[test]
fn a_rename_never_captures_another_alias() {
    let mut editor = Editor::start(&[], &[]);
    editor.open("a.yaml", "a: &x 1\nb: &y 2\nc: [*x, *y]\n");
    assert_eq!(
        editor.ask("rename", (2, 5), json!({"newName": "z"}))["changes"][&editor.uri]
            .as_array()
            .unwrap()
            .len(),
        2
    );
    assert_eq!(editor.ask("rename", (2, 5), json!({"newName": "y"})), Value::Null);
}

#[test]
fn a_schema_is_downloaded_only_on_request_and_in_the_background() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let text = format!("# $schema: http://{}/s.json\na: 1\n", listener.local_addr().unwrap());
    assert!(Editor::start(&[], &[]).open("a.yaml", &text)[0].contains("pass --download"));
    let mut editor = Editor::start(&[], &["--download"]);
    assert!(editor.open("a.yaml", &text)[0].contains("is being downloaded"));
    let (mut stream, _) = listener.accept().unwrap();
    BufReader::new(&stream).lines().map_while(Result::ok).find(String::is_empty);
    write!(stream, "HTTP/1.0 200 OK\r\n\r\n{{\"type\": \"array\"}}").unwrap();
    drop(stream);
    assert!(editor.problems()[0].contains("expected a sequence"));
}

#[test]
fn it_outlives_bad_messages_and_drops_stale_requests() {
    let mut editor = Editor::start(&[], &[]);
    editor.send(&[
        "{".to_owned(),
        "[]".to_owned(),
        json!({"method": "textDocument/didChange", "params": 1}).to_string(),
    ]);
    assert_eq!(editor.call("textDocument/hover", json!({"position": "here"}))["error"]["code"], -32602);

    // The server is still busy with the long file when the others have arrived.
    let document =
        json!({"uri": "untitled:a", "languageId": "yaml", "version": 0, "text": "- a: [1]\n".repeat(50_000)});
    let request = |id: u8| json!({"id": id, "method": "textDocument/documentSymbol", "params": {"textDocument": {"uri": "untitled:a"}}});
    let open = json!({"method": "textDocument/didOpen", "params": {"textDocument": document}});
    editor.send(
        &[open, request(2), request(3), json!({"method": "$/cancelRequest", "params": {"id": 3}})]
            .map(|message| message.to_string()),
    );
    assert_eq!(editor.receive(|message| message["id"] == 3)["error"]["code"], -32800);
}
