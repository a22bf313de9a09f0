//! TOML, XML, CSV and the other formats, in `fy-yq` and in the modes that take them by name.

use std::fs;

use super::{folder_of, output, run_in};

/// A name, a text, and its data as JSON.
const FILES: &[(&str, &str, &str)] = &[
    ("a.toml", "v = 3.10\n[t]\ns = \"no\"\n", r#"{"v":3.10,"t":{"s":"no"}}"#),
    ("a.xml", "<a x=\"1\">\n  <b>&lt;</b>\n  <b>z</b>\n</a>\n", r#"{"a":{"+@x":"1","b":["<","z"]}}"#),
    ("a.csv", "n,s\n1,\"a, b\"\n", r#"[{"n":1,"s":"a, b"}]"#),
    ("a.tsv", "n\ts\n1\ta\n", r#"[{"n":1,"s":"a"}]"#),
    ("a.properties", "## c\na.b = x y\n", r#"{"a":{"b":"x y"}}"#),
    ("a.ini", "[s]\nk = v\n", r#"{"s":{"k":"v"}}"#),
    (".env", "A='x y'\n", r#"{"A":"x y"}"#),
];

#[test]
fn each_format_gives_its_data_however_it_was_saved() {
    for (name, text, data) in FILES {
        let utf16: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        for saved in [
            text.to_string().into_bytes(),
            format!("\u{feff}{}", text.replace('\n', "\r\n")).into_bytes(),
            utf16,
        ] {
            let folder = folder_of(&[]);
            fs::write(folder.path().join(name), saved).unwrap();
            for arguments in [&["--yq", "-oj", "-I0"][..], &["--jq", "-c", "."]] {
                assert_eq!(
                    run_in(&folder, &[arguments, &[name]].concat()),
                    (0, format!("{data}\n"), String::new())
                );
            }
        }
    }
}

#[test]
fn each_format_is_written_as_it_was_read() {
    for (name, text, _) in FILES {
        assert_eq!(run_in(&folder_of(&[(name, text)]), &["--yq", ".", name]).1, *text);
    }
}

#[test]
fn a_bad_file_gets_its_line() {
    for (name, text, cause) in [
        ("a.toml", "a = 1\nb = \n", "a.toml:2:"),
        ("a.xml", "<a>\n</b>\n", "a.xml:2:"),
        ("a.csv", "a,b\n1,2,3\n", "a.csv:2:"),
        ("a.csv", "a;b\n1;2\n", "--csv-separator"),
    ] {
        let (status, _, messages) = run_in(&folder_of(&[(name, text)]), &["--jq", ".", name]);
        assert!(status == 1 && messages.contains(cause), "{messages}");
    }
}

#[test]
fn xml_never_reads_another_file() {
    let xml = "<!DOCTYPE a [<!ENTITY e SYSTEM \"secret.txt\">]><a>&e;</a>";
    let (_, data, messages) =
        run_in(&folder_of(&[("a.xml", xml), ("secret.txt", "hidden")]), &["--yq", "-oy", ".a", "a.xml"]);
    assert_eq!((&*data, &*messages), ("&e;\n", ""));
}

#[test]
fn only_toml_is_edited_by_the_other_modes() {
    let folder = folder_of(&[("a.toml", "v   = 1 # c\n"), ("a.ini", "v = 1\n")]);
    assert_eq!(run_in(&folder, &["--jq", "-i", ".v = 2", "a.toml"]).0, 0);
    assert_eq!(fs::read_to_string(folder.path().join("a.toml")).unwrap(), "v   = 2 # c\n");
    assert!(run_in(&folder, &["--jq", "-i", ".v = 2", "a.ini"]).2.contains("only `fy-yq -i` rewrites"));
}

#[test]
fn shell_output_stays_text() {
    assert_eq!(output(&["--yq", "-o=shell"], "a: {b: \"$(x) it's\"}"), "a_b='$(x) it'\"'\"'s'\n");
}

#[test]
fn no_mode_leaves_yaml_in_such_a_file() {
    let folder = folder_of(&[("a.Toml", "a = 1\n"), (".env.local", "a: 1\n")]);
    for arguments in [&["--in-place", "-mjson"][..], &["--fmt"]] {
        let (status, printed, said) = run_in(&folder, &[arguments, &["a.Toml"]].concat());
        assert_eq!((status, &*printed, said.contains("TOML")), (1, "", true), "{arguments:?}");
    }
    assert_eq!(run_in(&folder, &["--json=no", ".env.local"]).1, "a: 1\n");
    assert_eq!(run_in(&folder, &["--jq", "-Rr", ".", "a.Toml"]).1, "a = 1\n");
}

#[test]
fn an_entity_is_not_written_back_as_text() {
    let (status, _, messages) = run_in(&folder_of(&[("a.xml", "<a>&e;</a>")]), &["--yq", "-i", ".", "a.xml"]);
    assert!(status == 1 && messages.starts_with("a.xml:1:4:"), "{messages}");
}

#[test]
fn a_key_never_becomes_a_byte_order_mark() {
    let folder = folder_of(&[("a.ini", "a = 1\n\u{feff}b = 2\n")]);
    assert!(run_in(&folder, &["--yq", "-i", "del(.a)", "a.ini"]).2.contains("cannot be made in the text"));
}

#[test]
fn text_beside_elements_is_not_moved_in_place() {
    for (xml, place) in [("<p><b>x</b> tail</p>", "a.xml:1:13:"), ("<p>head <b>x</b></p>", "a.xml:1:4:")] {
        let (status, _, messages) = run_in(&folder_of(&[("a.xml", xml)]), &["--yq", "-i", ".", "a.xml"]);
        assert!(status == 1 && messages.starts_with(place), "{messages}");
    }
}
