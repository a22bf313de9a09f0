//! `fy-jq` gives jq 1.8's results: its grammar, the order of generators, its builtins, options and modules.

use super::jq::check_programs;
use super::{check, folder_of, message, output, run_in};

#[test]
fn operators_bind_as_in_jq() {
    check_programs(
        r#"{"a": 1}"#,
        &[
            (".a // .x = 5", "1"),
            (".a = .b // 2", r#"{"a":null}"#),
            ("1 + 2 as $x | $x * 10", "30"),
            ("[1, 2 as $x | $x, 3]", "[1,2,3]"),
            ("reduce .a + 1 as $x (0; . + $x)", "2"),
            (r#"try error("x") catch . + "y""#, r#""xy""#),
            ("{b: .a + 1 | . * 2, if: 1., a}", r#"{"b":4,"if":1.0,"a":1}"#),
            ("if .a then . end.a", "1"),
            ("# one \\\n two\n$__loc__.line", "3"),
            ("def unused: unknown; .a", "1"),
        ],
    );
    for program in ["1 == 1 == 1", ".a = .b = 1", ". as [] | 1", r#""\q""#, r#""\(1"#, "break $x", "{(1): 2}"]
    {
        assert!(message(2, &["--jq", program], "").starts_with("program:1:"), "{program}");
    }
    assert!(message(2, &["--jq", &"[".repeat(20_000)], "").contains("nests too deeply"));
}

#[test]
fn generators_run_in_jqs_order() {
    check_programs(
        "[[1, 2], [3, 4]]",
        &[
            (r#"["\(1, 2)\(3, 4)"]"#, r#"["13","23","14","24"]"#),
            ("[.[0, 1][0, 1]]", "[1,3,2,4]"),
            ("[pow(1, 2; 3, 4)]", "[1,8,1,16]"),
            ("[{a: (1, 2), b: (3, 4)} | .a * .b]", "[3,4,6,8]"),
            ("def f($a): [$a, a]; [f(1, 2)]", "[[1,1,2],[2,1,2]]"),
            ("[foreach (1, 2, 3) as $x (0; select($x != 2) | . + $x)]", "[1,3]"),
            ("[foreach (1, 2) as $x (0; . + $x, . + 10)]", "[1,10,12,20]"),
            ("[range(0; 10; 0)], [limit(1.5; 1, 2, error)], [last(empty)]", "[]\n[1,2]\n[]"),
            ("[label $out | (1, break $out)?, 2]", "[1,2]"),
            ("def up: if . < 300000 then . + 1 | up end; 0 | up", "300000"),
        ],
    );
}

#[test]
fn patterns_and_paths() {
    check_programs(
        r#"{"a": [1], "b": 2}"#,
        &[
            ("[.[] as [$x] ?// $x | $x]", "[1,2]"),
            (".a as [$x] ?// $y | if $x then error end | [$x, $y]", "[null,[1]]"),
            (". as {$a: [$x]} | [$a, $x]", "[[1],1]"),
            ("path(.a as $x | .a | $x[0])", r#"["a",0]"#),
            ("[path(.c // .b, limit(1; .[]), (1 | empty))]", r#"[["b"],["a"]]"#),
        ],
    );
    assert!(message(1, &["--jq", "(.a | tostring) = 1"], "a: 1").contains("Invalid path"));
}

#[test]
fn regular_expressions_are_onigurumas() {
    check_programs(
        r#""É1\n""#,
        &[
            (r#"test("^[[:upper:]]\\d$")"#, "true"),
            (r#"[test("1."; null, "s", "p")]"#, "[false,false,true]"),
            (r#""ab" | [match("a|ab"; null, "l").string]"#, r#"["a","ab"]"#),
            (r#"capture("(?<x>x)?(?<n>\\d)")"#, r#"{"x":null,"n":"1"}"#),
            (r#"[gsub("(?<c>\\w)"; .c + ".", "-")]"#, r#"["É.1.\n","--\n"]"#),
            (r#"[splits("\\d")]"#, r#"["É","\n"]"#),
        ],
    );
}

#[test]
fn dates_are_the_c_librarys() {
    check_programs(
        "1609459199",
        &[
            (r#"strftime("%x %r|%G-%V|%-m %^b %3d %Q")"#, r#""12/31/20 11:59:59 PM|2020-53|12 DEC 031 %Q""#),
            (r#"strftime("%z %-z")"#, r#""+0000 +0""#),
            (r#""08 February Thursday" | strptime("%U %B %A")"#, "[1900,1,1,0,0,0,4,59]"),
            ("1e12 | todate", r#""33658-09-27T01:46:40Z""#),
            ("[2020, 13, 35, 25, 61, 61] | mktime", "1615168921"),
            (r#""2020-02-29T01:02:03+02:30" | strptime("%FT%T%z")"#, "[2020,1,29,1,2,3,6,59]"),
            (r#""10:20 pm" | strptime("%I:%M %p")"#, "[1900,0,0,22,20,0,8,367]"),
            (r#""2020 60" | strptime("%Y %j")"#, "[2020,1,29,0,0,0,6,59]"),
        ],
    );
}

#[test]
fn builtins_give_jqs_result_or_its_error() {
    check_programs(
        "null",
        &[
            (r#"[{name: "a", Value: 1}] | from_entries"#, r#"{"a":1}"#),
            ("[(1 | exp), (3 | log), 1e16 + 0, 0 * -1]", "[2.718281828459045,1.0986122886681098,1e+16,-0]"),
            ("[nan < nan, [nan] == [nan]]", "[true,false]"),
            (r#""[nan, 01]" | fromjson"#, "[null,1]"),
            (r#"[nan, "a\"b"] | @csv"#, r#"",\"a\"\"b\"""#),
            (r#"builtins | any(. == "lgamma_r/0")"#, "true"),
        ],
    );
    for program in
        [r#"[{id: "a"}] | from_entries"#, "[{key: 1}] | from_entries", r#""ab" | reverse"#, "null | abs"]
    {
        message(1, &["--jq", "-n", program], "");
    }
}

#[test]
fn jqs_options() {
    check(
        &["--jq"],
        &[
            (
                &["-c", "--stream"],
                r#"{"a":[1,{}]} 2"#,
                "[[\"a\",0],1]\n[[\"a\",1],{}]\n[[\"a\",1]]\n[[\"a\"]]\n[[],2]\n",
            ),
            (&["-c", "--stream"], "a: [1]\n", "[[\"a\",0],1]\n[[\"a\",0]]\n[[\"a\"]]\n"),
            (&["-c", "--stream-errors", ".[1]"], "[1,[2", "1\n[1,0]\n"),
            (&["-cq", "--seq"], "\x1e[1,\x1e[2]\n\x1e3", "\x1e[2]\n"),
            (&["--raw-output0", ".[]"], "[a, 1]", "a\x001\0"),
            (&["-a", "--unbuffered"], "😀", "\"\\ud83d\\ude00\"\n"),
            (&["--indent", "0"], "[1]", "[\n1\n]\n"),
            (&["--tab", "-c"], "[1]", "[1]\n"),
            (
                &["-Cc"],
                r#"{"a":[]}"#,
                "\x1b[1;39m{\x1b[0m\x1b[1;34m\"a\"\x1b[0m\x1b[1;39m:\x1b[0m\x1b[1;39m[]\x1b[0m\x1b[1;39m}\x1b[0m\n",
            ),
            (&["-nc", "$ARGS.positional", "--args", "1", "--jsonargs", "-1"], "", "[\"1\",-1]\n"),
            (
                &["-nc", "$ARGS.named", "--argjson", "b", "1", "--arg", "a", "2", "--arg", "b", "3"],
                "",
                "{\"b\":1,\"a\":\"2\"}\n",
            ),
            (&["-c", "[input_line_number, input_filename]"], "[1,\n2]\n", "[2,\"<stdin>\"]\n"),
        ],
    );
    assert!(message(1, &["--jq", "--raw-output0"], r#""\u0000""#).contains("NUL"));
    assert_eq!(output(&["--jq", "-V"], ""), output(&["--jq", "--version"], ""));
}

#[test]
fn modules_are_found_and_described() {
    let folder = folder_of(&[
        ("lib/m/m.jq", r#"module {v: [1]}; include "n" {search: "./"}; def twice: n * 2;"#),
        ("lib/m/n.jq", "def n: 4;"),
        ("lib/data.json", "1\n2\n"),
        ("lib/circle.jq", r#"include "circle";"#),
    ]);
    let run = |program| run_in(&folder, &["--jq", "-nc", "-L", "lib", program]);
    assert_eq!(run(r#"import "m" as m; import "data" as $d; [m::twice, $d]"#).1, "[8,[1,2]]\n");
    assert_eq!(
        run(r#""m" | modulemeta"#).1.trim_end(),
        r#"{"v":[1],"deps":[{"search":"./","is_data":false,"relpath":"n"}],"defs":["twice/0"]}"#
    );
    for (program, complaint) in [
        (r#"include "m"; n"#, "n/0 is not defined"),
        (r#"include "circle"; 1"#, "imports itself"),
        (r#"include "none"; 1"#, "not found"),
        (r#"include "../m"; 1"#, "not a valid name"),
    ] {
        assert!(run(program).2.contains(complaint), "{program}");
    }
}
