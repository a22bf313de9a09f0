use crate::{check, message, output, snapshot};

const MIXED: &str = r#"%TAG !e! tag:example.org,2026:
--- !e!root
base: &base {x: 1, y: [a, b]}
merged: {<<: *base, z: ~}
text: "two\nlines"
quoted: ['it''s', "123", "plain words"]
literal: |+
  kept

folded: >-
  one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen
list:
  - - nested
  - empty:
  - a, b
"#;

#[test]
fn every_mode() {
    let modes =
        ["original", "block", "flow", "flow-oneline", "json", "json-oneline", "dejson", "pretty", "preserve"];
    let pages =
        modes.map(|mode| format!("## {mode}\n{}", output(&["-m", mode], MIXED).replace(" \n", "·\n")));
    snapshot("modes", &pages.concat());
}

#[test]
fn streaming_gives_the_same_bytes() {
    for mode in ["-moriginal", "-mblock", "-mflow", "-mpretty"] {
        assert_eq!(output(&[mode, "--streaming"], MIXED), output(&[mode], MIXED));
    }
}

#[test]
fn colour_and_visible_whitespace() {
    snapshot(
        "colour",
        &output(&["-Con", "-V", "-c"], "--- &a\nk: [1, 'q', *a] # note\n").replace('\x1b', "␛"),
    );
}

#[test]
fn events() {
    snapshot(
        "events",
        &["--testsuite", "--scan-dump", "--parse-dump"]
            .map(|mode| output(&[mode], "--- !t\n- &a \"x\\ty\"\n- {k: *a}\n...\n"))
            .join("\n"),
    );
}

#[test]
fn json_types_follow_the_schema() {
    check(
        &["-mjson-oneline"],
        &[
            (
                &[],
                "[~, True, 0xF0, 0o17, 09, .5, 1., +1, 1_0, .inf, no]",
                "[null, true, 240, 15, 9, 0.5, 1.0, 1, \"1_0\", \".inf\", \"no\"]\n",
            ),
            (
                &["--yaml-1.1"],
                "[no, 010, 0b11, 1:30, 1:30.5, 1_0, 1e3]",
                "[false, 8, 3, 90, 90.5, 10, \"1e3\"]\n",
            ),
            (&["--yaml-1.1", "--yaml-1.2"], "no", "\"no\"\n"),
            (
                &[],
                "[0xffffffffffffffffffffffffffffffffff, 0.10000000000000000001]",
                "[87112285931760246646623899502532662132735, 0.10000000000000000001]\n",
            ),
            (&[], "[!!int '7', !!str 7, !!float 1, ! 1]", "[7, \"7\", 1, \"1\"]\n"),
        ],
    );
}

#[test]
fn a_scalar_is_quoted_where_it_would_be_misread() {
    check(
        &[],
        &[
            (&["-mflow-oneline"], "- a, b\n-\n- :day\n- x\n\n  y", "[\"a, b\", null, \":day\", \"x\\ny\"]\n"),
            (
                &["-mdejson"],
                r#"["1", "NO", "2001-02-03", "<<", "a b"]"#,
                "- \"1\"\n- \"NO\"\n- \"2001-02-03\"\n- \"<<\"\n- a b\n",
            ),
            (&["-mblock"], "{--- a: 1}", "\"--- a\": 1\n"),
            (&["-r"], "&k a:: 1\nb: *k", "&k a:: 1\nb: \"a:\"\n"),
            // Found by fuzzing: at the margin this would be a byte-order mark.
            (&[], " \u{feff}x", "\"\\uFEFFx\"\n"),
        ],
    );
}

#[test]
fn sorting_keeps_aliases_true() {
    check(
        &["-s", "-mflow-oneline"],
        &[
            (&[], "z: &v 1\na: *v", "{a: &v 1, z: *v}\n"),
            (&[], "a: &v 1\nd: *v\nb: &v 2\nc: *v", "{a: &v_2 1, b: &v 2, c: *v, d: *v_2}\n"),
        ],
    );
}

#[test]
fn merges_rank_own_keys_first_and_then_earlier_sources() {
    let input = "a: &a {x: 1, y: 1}\nb: &b {<<: *a, y: 2, z: 2}\nc: {<<: [*b, {x: 3, w: 3}], z: 4}";
    assert_eq!(
        output(&["--filter", "-s", "-mjson-oneline", "/c"], input),
        "{\"w\": 3, \"x\": 1, \"y\": 2, \"z\": 4}\n"
    );
}

#[test]
fn nothing_of_a_bad_document_is_printed() {
    for bad in ["b: !!int x", "b: 1\n[k]: 2", "b: 1\n<<: 2", "b: *nope"] {
        let result = crate::run(&["-mjson-oneline"], format!("a: 1\n---\n{bad}"));
        assert_eq!((result.status.code(), crate::text(&result.stdout)), (Some(1), "{\"a\": 1}\n"));
    }
}

#[test]
fn dropping_a_tag_or_an_anchor_warns() {
    assert!(message(0, &["-mjson"], "a: !Ref b").contains("`!Ref`"));
    assert_eq!(message(0, &["-mjson", "--strip-tags"], "a: !Ref b"), "");
    assert!(message(0, &["--strip-labels"], "[&a 1, *a]").contains("--resolve"));
    assert!(message(0, &["--strip-labels", "--streaming"], "[&a 1, *a]").contains("--resolve"));
    assert_eq!(message(0, &[], "--- *a\n".repeat(100)).matches("warning").count(), 22);
}

#[test]
fn comments_stay_with_their_nodes() {
    let input = "# top\n\nz: {}\n  # about z\nm: # beside m\n  b: 1\n  # end of m\n\n# about a\na: [1,   2] # beside a\n...\n# tail\n";
    let sorted = "# top\n\n# about a\na: [1, 2] # beside a\nm: # beside m\n  b: 1\n  # end of m\n\nz: {}\n  # about z\n...\n# tail\n";
    assert_eq!(output(&["-c", "-s"], input), sorted);
}

/// Found by fuzzing.
#[test]
fn a_comment_on_an_empty_block_scalar_is_written_once_and_stays_a_comment() {
    check(
        &["-c"],
        &[(&[], "a: | # note\nb: 1\n", "a: |- # note\nb: 1\n"), (&[], "|+ # note", "\"\" # note\n")],
    );
}

#[test]
fn json_keeps_its_one_line_collections_on_request() {
    let input = "{\n\"a\": [1,{\"b\":2}],\n\"c\": [\n3]}";
    assert_eq!(
        output(&["-jforce", "-c"], input),
        "{\n  \"a\": [1, {\"b\": 2}],\n  \"c\": [\n    3\n  ]\n}\n"
    );
}

#[test]
fn sorting_keeps_blank_lines_between_entries_and_first_lines_first() {
    check(
        &["-c", "-s"],
        &[
            (&[], "z: 1\n\nb: 2\n\nm: 3\n", "b: 2\n\nm: 3\n\nz: 1\n"),
            (
                &[],
                "k:\n  # of z\n  z: &x 1\n\n  # of a\n  a: *x\n",
                "k:\n  # of a\n  a: &x 1\n\n  # of z\n  z: *x\n",
            ),
            (&[], "#cloud-config\n\nz: 1\na: 2\n", "#cloud-config\n\na: 2\nz: 1\n"),
            (&[], "# Ours\n# $schema: s\nz: 1\na: 2\n", "# Ours\n# $schema: s\na: 2\nz: 1\n"),
        ],
    );
}
