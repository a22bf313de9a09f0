//! A tag, an anchor and a comment stay with their node through a program of several steps, and through a join.
//!
//! The model is a list of marked values. The values grow into one another, so a write-back that paired them
//! by value would go wrong, and each text is compared byte for byte, so a refusal fails.

use fy_tool::Document;
use proptest::prelude::*;
use proptest::sample::{select, subsequence};

use super::marked::{Form, Marked, members, text_of};

fn each(members: &mut [Marked], change: impl Fn(&str) -> String) {
    members.iter_mut().for_each(|member| member.value = change(&member.value));
}

/// A step on a list, in which `V` is the path from a member to its value, and what it does to the model.
type Step = (&'static str, fn(&mut Vec<Marked>));

const STEPS: [Step; 16] = [
    (r#"map(V += "x")"#, |members| each(members, |value| format!("{value}x"))),
    (r#"(.[] | V) |= sub("x$"; "")"#, |members| {
        each(members, |value| value.strip_suffix('x').unwrap_or(value).into())
    }),
    (r#"[.[] | V |= "y\(.)"]"#, |members| each(members, |value| format!("y{value}"))),
    ("map(V |= ascii_upcase)", |members| each(members, str::to_uppercase)),
    (r#"map(V |= (split("x") | join("xx")))"#, |members| each(members, |value| value.replace('x', "xx"))),
    (r#"reduce .[] as $member ([]; [$member | V += "x"] + .)"#, |members| {
        members.reverse();
        each(members, |value| format!("{value}x"));
    }),
    (r#"map(V |= if . == "vx" then "vxx" else . end)"#, |members| {
        each(members, |value| if value == "vx" { "vxx" } else { value }.into())
    }),
    (r#"(.[1] | V) = "v""#, |members| members[1].value = "v".into()),
    (r#"with(.[] | V; select(length % 2 == 0) | .[:-1] + "xx")"#, |members| {
        each(members, |value| {
            if value.len() % 2 == 0 { format!("{}xx", &value[..value.len() - 1]) } else { value.into() }
        })
    }),
    ("reverse", |members| members.reverse()),
    ("sort_by(V)", |members| members.sort_by(|left, right| left.value.cmp(&right.value))),
    ("[group_by(V | length % 2)[][]]", |members| members.sort_by_key(|member| member.value.len() % 2)),
    (".[2:] + .[:2]", |members| members.rotate_left(2)),
    (".[0] as $first | .[0] = .[1] | .[1] = $first", |members| members.swap(0, 1)),
    ("del(.[1])", |members| _ = members.remove(1)),
    (".[:-1] + [NEW]", |members| {
        let key = members.pop().map(|last| last.key + "n").unwrap_or_default();
        members.push(Marked { key, value: "v".into(), number: None, has_anchor: false, has_tag: false });
    }),
];

proptest! {
    #![proptest_config(super::seeded(400))]

    #[test]
    fn marks_follow_their_nodes_through_a_program(
        mut members in members(),
        form in select(vec![Form::Items, Form::Entries, Form::FlowItems, Form::Records]),
        steps in prop::collection::vec(select(&STEPS[..]), 1..5),
        renames: bool,
        has_crlf: bool,
    ) {
        let saved = |text: String| if has_crlf { text.replace('\n', "\r\n") } else { text };
        let old = saved(text_of(&members, form));
        let (path, new) = match form {
            Form::Items | Form::FlowItems => (".", r#""v""#),
            Form::Entries => (".value", r#"{key: (.[-1].key + "n" | explode | implode), value: "v"}"#),
            Form::Records => (".v", r#"{v: "v"}"#),
        };
        let mut program: Vec<String> = steps.iter().map(|(step, _)| format!("({})", step.replace('V', path).replace("NEW", new))).collect();
        steps.iter().for_each(|(_, step)| step(&mut members));
        if form == Form::Entries {
            program.insert(0, "to_entries".into());
            program.extend(renames.then(|| "map(.key |= ascii_upcase)".into()).into_iter().chain(["from_entries".into()]));
            members.iter_mut().filter(|_| renames).for_each(|member| member.key.make_ascii_uppercase());
        }
        let program = format!(".l |= ({})", program.join(" | "));
        let mut document = Document::parse(&old).unwrap();
        document.update(&program).unwrap();
        // The comment above a key that is removed stays, as it does under `--delete`.
        let is_left = |line: &&str| form == Form::Entries && line.contains("above") && members.iter().all(|member| member.number.is_none_or(|number| !line.contains(&number.to_string())));
        let text: String = document.to_string().split_inclusive('\n').filter(|line| !is_left(line)).collect();
        prop_assert_eq!(text, saved(text_of(&members, form)), "{}\n{}", program, old);
    }

    #[test]
    fn an_override_brings_its_tag_and_its_comments(mut members in members(), overrides in members(), chosen in subsequence((0..8).collect::<Vec<usize>>(), 1..6)) {
        let mut document = Document::parse(&text_of(&members, Form::Entries)).unwrap();
        let overrides: Vec<Marked> = chosen.iter().zip(overrides).map(|(&number, member)| {
            Marked { key: format!("k{number}"), number: Some(number + 10), has_anchor: false, ..member }
        }).collect();
        document.join("/", &Document::parse(&text_of(&overrides, Form::Entries)).unwrap()).unwrap();
        let mut text = document.to_string();
        for (number, new) in chosen.into_iter().zip(overrides) {
            match members.get_mut(number).filter(|old| old.key == new.key) {
                Some(old) => {
                    // The anchor stays at its place, so that its aliases see the new value.
                    text = text.replace(&format!("&a{number} "), &format!("&a{} ", number + 10));
                    *old = Marked { has_anchor: old.has_anchor, ..new };
                }
                None => members.push(new),
            }
        }
        prop_assert_eq!(text, text_of(&members, Form::Entries));
    }
}
