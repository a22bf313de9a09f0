//! What the man pages say of the two path languages.

use super::Section;

pub const FILTER_PATHS: Section = Section {
    title: "FILTER PATHS",
    terms: &[
        ("/a/b", "Key b of key a. A key matches by its text, however it is quoted."),
        ("/\"a/b\"  /{x: 1}", "A quoted key, and a collection as a key."),
        ("/list/0  /list/-1", "The first and the last item."),
        ("*name/b", "From the node with that anchor."),
    ],
};

pub const YPATH: Section = Section {
    title: "YPATH",
    terms: &[
        ("/a/b  /list/0  /list/1:3", "Keys, indexes and slices. Negative numbers count from the end."),
        ("^  .  ..  *name", "The root, this node, its parent, and the node with an anchor."),
        ("*  **  a,b", "Each child; this node and all below it; several steps at once."),
        (
            "$  %  []  {}  !",
            "After a step, keep only scalars, collections, sequences, mappings, or the first of equal results.",
        ),
        ("a || b  a && b", "The first side that matches; the last, if all do."),
        ("==  !=  <  <=  >  >=", "The left side where it holds. Numbers compare as numbers."),
        ("+  -  *  /", "Arithmetic. Division needs parentheses around it."),
        (
            "select(e)  any(e)  all(e)",
            "The nodes for which e matches; all of them if it does for one, or for each.",
        ),
        ("key(s)  value(s)  index(n)", "A key, a value or an item, named by an expression."),
        ("this()  parent()  root()  null()", "The same as . .. and ^, and the value of the empty key."),
        ("sum(a, b)  test(n)", "a + b, and n + 1."),
    ],
};
