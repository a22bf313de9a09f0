//! Sameness, its hash and the diff agree with a model in which a scalar is the number of its class.

use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::sample::Index;

use crate::change::diff::{Change, Member, OrderPolicy, TreeComparison, common_subsequence};
use crate::document::{LoadOptions, OwnedTree, ROOT};

/// The spellings in a row are the same to every reader, and no two rows are.
const SCALARS: &[&[&str]] = &[
    &["~", "null", "NULL", "!!null ''"],
    &["'null'", "!!str null"],
    &["true", "True", "!!bool 'true'"],
    &["yes"],
    &["Yes"],
    &["'yes'", "\"yes\"", "!!str yes"],
    &["16", "0x10", "+16", "!!int '16'"],
    &["'16'", "! 16"],
    &["16.0"],
    &["644"],
    &["0644", "00644"],
    &["420"],
    &["0o644"],
    &["3.1", "+3.1", "!!float 3.1"],
    &["3.10"],
    &["1e3"],
    &["1.0e+3", "1.0E+3"],
    &["1000"],
    &["1_000"],
    &["'1_000'"],
    &[".inf", "+.INF"],
    &[".nan", ".NaN"],
    &["2024-01-02"],
    &["'2024-01-02'"],
    &["a", "'a'", "\"\\x61\""],
    &["!Ref a", "!Ref 'a'", "!<!Ref> a"],
    &["!Sub a"],
];
/// Likewise for keys, which go by their text.
const KEYS: &[&[&str]] =
    &[&["1", "'1'"], &["0x1"], &["no", "\"no\""], &["k", "!!str k"], &["!T t"], &["[x,y]", "[x, y]"]];

#[derive(Clone, Debug, PartialEq)]
enum Model {
    Scalar(usize),
    Sequence(bool, Vec<Model>),
    Mapping(bool, BTreeMap<usize, Model>),
}

fn model() -> impl Strategy<Value = Model> {
    (0..SCALARS.len()).prop_map(Model::Scalar).prop_recursive(3, 20, 4, |inner| {
        let has_tag = || prop::bool::weighted(0.2);
        prop_oneof![
            (has_tag(), prop::collection::vec(inner.clone(), 0..4))
                .prop_map(|(tag, items)| Model::Sequence(tag, items)),
            (has_tag(), prop::collection::btree_map(0..KEYS.len(), inner, 0..4))
                .prop_map(|(tag, entries)| Model::Mapping(tag, entries)),
        ]
    })
}

impl Model {
    /// With one part, which `path` picks, replaced.
    fn with(mut self, path: &[Index], new: Model) -> Model {
        let mut place = &mut self;
        for step in path {
            let count = place.parts().len();
            if count == 0 {
                break;
            }
            place = place.parts().swap_remove(step.index(count));
        }
        *place = new;
        self
    }

    fn parts(&mut self) -> Vec<&mut Model> {
        match self {
            Self::Scalar(_) => Vec::new(),
            Self::Sequence(_, items) => items.iter_mut().collect(),
            Self::Mapping(_, entries) => entries.values_mut().collect(),
        }
    }

    /// `choose` picks spellings and key orders, and what is moved to `anchored` to be aliased or merged in.
    fn spelt(&self, anchored: &mut Vec<String>, choose: &mut impl FnMut(usize) -> usize) -> String {
        let alias = |anchored: &mut Vec<String>, text: String| {
            anchored.push(format!("&a{} {text}", anchored.len()));
            format!("*a{} ", anchored.len() - 1)
        };
        let tag = |has_tag: &bool| if *has_tag { "!Set " } else { "" };
        let text = match self {
            Self::Scalar(class) => SCALARS[*class][choose(SCALARS[*class].len())].to_owned(),
            Self::Sequence(has_tag, items) => {
                let items: Vec<_> = items.iter().map(|item| item.spelt(anchored, choose)).collect();
                format!("{}[{}]", tag(has_tag), items.join(", "))
            }
            Self::Mapping(has_tag, entries) => {
                let mut texts = Vec::new();
                for (&key, value) in entries {
                    let text =
                        format!("{}: {}", KEYS[key][choose(KEYS[key].len())], value.spelt(anchored, choose));
                    texts.insert(choose(texts.len() + 1), text);
                }
                let inherited = texts.split_off(choose(texts.len() + 1)).join(", ");
                texts.extend(
                    (!inherited.is_empty())
                        .then(|| format!("<<: {}", alias(anchored, format!("{{{inherited}}}")))),
                );
                format!("{}{{{}}}", tag(has_tag), texts.join(", "))
            }
        };
        if choose(5) == 0 { alias(anchored, text) } else { text }
    }

    /// The value is under the key `value`.
    fn document(&self, choices: &[Index]) -> OwnedTree {
        let (mut anchored, mut choices) = (Vec::new(), choices.iter().cycle());
        let value = self.spelt(&mut anchored, &mut |count| choices.next().unwrap().index(count));
        let text = format!("anchored: [{}]\nvalue: {value}\n", anchored.join(", "));
        OwnedTree::parse("", text, LoadOptions::default()).unwrap().unwrap()
    }
}

#[test]
fn scalars_are_the_same_only_within_a_class() {
    let spellings =
        || SCALARS.iter().enumerate().flat_map(|(class, row)| row.iter().map(move |&text| (class, text)));
    for (class, text) in spellings() {
        for (other_class, other) in spellings() {
            let documents = [text, other].map(|text| OwnedTree::value("", text).unwrap());
            let [left, right] =
                documents.each_ref().map(|document| document.tree().data(ROOT).scalar_value());
            assert_eq!(left == right, class == other_class, "{text} and {other}");
        }
    }
}

#[test]
fn a_large_mapping_gives_the_same_values_once_it_is_indexed() {
    let entries =
        |prefix: &str| (0..100).map(|at| format!("{prefix}{at}: {prefix}{at}, ")).collect::<String>();
    let text = format!("base: &b {{{}}}\njob: {{{}b7: own, <<: *b}}", entries("b"), entries("j"));
    let document = OwnedTree::value("", &text).unwrap();
    let job = document.tree().data(ROOT).get("job").unwrap();
    for key in (0..100).flat_map(|at| [format!("b{at}"), format!("j{at}")]) {
        assert_eq!(job.get(&key).unwrap().text(), if key == "b7" { "own" } else { &key });
    }
    assert!(job.get("<<").is_none() && job.get("b100").is_none());
}

proptest! {
    #![proptest_config(super::seeded(500))]

    #[test]
    fn values_are_the_same_if_their_models_are(
        old in model(),
        change in prop::option::of((prop::collection::vec(any::<Index>(), 0..4), model())),
        choices in any::<[[Index; 16]; 2]>(),
    ) {
        let new = change.map_or(old.clone(), |(path, part)| old.clone().with(&path, part));
        let documents = [old.document(&choices[0]), new.document(&choices[1])];
        let texts = format!("{}{}", documents[0].text, documents[1].text);
        let [left, right] = documents.each_ref().map(|document| {
            let tree = document.tree();
            Member { tree, key: None, id: tree.data(ROOT).node_under("value").unwrap(), index: 0 }
        });
        prop_assert_eq!(left.data().is_same(right.data()), old == new, "{}", texts);
        prop_assert_eq!(left.data().fingerprint() == right.data().fingerprint(), old == new, "{}", texts);
        let mut changes = 0;
        let listener = &mut |_: &[_], _: Change<'_, '_>| {
            changes += 1;
            Ok(())
        };
        TreeComparison { moves: OrderPolicy::Reported, is_ignored: &|_| false, listener }.files(&[left], &[right]).unwrap();
        prop_assert_eq!(changes == 0, old == new, "{}", texts);
    }

    #[test]
    fn a_long_list_of_few_values_keeps_all_but_its_edits(
        old in prop::collection::vec(0..3_u8, 0..300),
        edits in prop::collection::vec((any::<Index>(), prop::option::of(0..3_u8)), 0..4),
    ) {
        let mut new = old.clone();
        for (at, value) in &edits {
            match *value {
                None if !new.is_empty() => _ = new.remove(at.index(new.len())),
                value => new.insert(at.index(new.len() + 1), value.unwrap_or(0)),
            }
        }
        let common = common_subsequence(old.iter(), new.iter());
        prop_assert!(common.iter().all(|&(from, to)| old[from] == new[to]));
        prop_assert!(common.is_sorted_by(|earlier, later| earlier.0 < later.0 && earlier.1 < later.1));
        prop_assert!(old.len() + new.len() - 2 * common.len() <= 2 * edits.len(), "{:?}", common);
    }
}
