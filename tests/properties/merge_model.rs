//! A model of a merge: a list in which each step says which sides take it. The text of any
//! version, the merged one too, is that of the steps that its sides have taken.

use proptest::prelude::*;

/// A set of sides.
pub type Sides = u8;
pub const BASE: Sides = 0;
pub const OURS: Sides = 1;
pub const THEIRS: Sides = 2;
pub const BOTH: Sides = OURS | THEIRS;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    NamedItems,
    UnnamedItems,
    FlowItems,
    Keys,
    Resources,
}

/// The sides that take each step on one member.
#[derive(Clone, Copy, Debug, Default)]
pub struct Steps {
    pub rename: Sides,
    pub change: Sides,
    pub respell: Sides,
    pub comment: Sides,
    pub extend: Sides,
    pub delete: Sides,
    pub insert_after: Sides,
    /// To the place that [`List::destinations`] has for it.
    pub relocate: Sides,
}

/// Steps of the two sides that cannot both hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clash {
    Values,
    Names,
    Comments,
    /// Theirs deletes the member on which ours takes its steps.
    Deletion,
}

#[derive(Clone, Debug)]
pub struct List {
    pub form: Form,
    pub members: Vec<Steps>,
    /// If members move, the number of the one behind which each goes. Members that stay lie between all
    /// places then, so that it is plain which have moved.
    pub destinations: Option<Vec<usize>>,
    /// On the first member.
    pub clash: Option<Clash>,
}

fn steps() -> impl Strategy<Value = Steps> {
    let sides = || prop_oneof![4 => Just(BASE), 2 => Just(OURS), 2 => Just(THEIRS), 1 => Just(BOTH)];
    let kept = prop::array::uniform7(sides()).prop_map(
        |[rename, change, respell, comment, extend, insert_after, relocate]| Steps {
            rename,
            change,
            respell,
            comment,
            extend,
            delete: BASE,
            insert_after,
            relocate,
        },
    );
    prop_oneof![5 => kept, 1 => (OURS..=BOTH).prop_map(|delete| Steps { delete, ..Steps::default() })]
}

pub fn list() -> impl Strategy<Value = List> {
    let forms = vec![Form::NamedItems, Form::UnnamedItems, Form::FlowItems, Form::Keys, Form::Resources];
    (prop::sample::select(forms), prop::collection::vec(steps(), 1..6)).prop_flat_map(
        |(form, mut members)| {
            // An unnamed item in the place of a deleted one is a change to it, so it may well conflict.
            for at in (1..members.len()).filter(|_| form == Form::UnnamedItems) {
                if members[at].delete != BASE {
                    members[at - 1].insert_after = BASE;
                }
            }
            let destinations = prop::option::of(Just((0..members.len()).collect::<Vec<_>>()).prop_shuffle());
            destinations.prop_map(move |destinations| List {
                form,
                members: members.clone(),
                destinations,
                clash: None,
            })
        },
    )
}

impl List {
    /// The text with the steps of `sides`, where `winner` has its way in a clash.
    pub fn text(&self, sides: Sides, winner: Sides) -> String {
        let takes = |step: Sides| step & sides != 0;
        let is_gone = |number: usize| match self.clash {
            Some(Clash::Deletion) if number == 0 => winner == THEIRS,
            _ => takes(self.members[number].delete),
        };
        let member =
            |number: usize| if is_gone(number) { String::new() } else { self.member(number, sides, winner) };
        let untouched = |name: String| self.entry(&name, &[format!("a: {name}a"), format!("b: {name}b")], "");
        let mut text = untouched("first".to_owned());
        for (number, steps) in self.members.iter().enumerate() {
            let has_moved =
                |number: usize| self.destinations.is_some() && takes(self.members[number].relocate);
            text += &if has_moved(number) { String::new() } else { member(number) };
            text.extend(takes(steps.insert_after).then(|| untouched(format!("new{number}"))));
            if let Some(destinations) = &self.destinations {
                let staying =
                    |group: &'static str| (0..3).map(move |at| untouched(format!("{group}{number}{at}")));
                text.extend(staying("p"));
                text.extend(
                    destinations
                        .iter()
                        .position(|&to| to == number)
                        .filter(|&from| has_moved(from))
                        .map(member),
                );
                text.extend(staying("q"));
            }
        }
        text += &untouched("last".to_owned());
        if self.form == Form::FlowItems { format!("[\n{text}]\n") } else { text }
    }

    fn member(&self, number: usize, sides: Sides, winner: Sides) -> String {
        let steps = self.members[number];
        let suffix =
            |step: Sides, clash: Clash| match (step & sides != 0, number == 0 && self.clash == Some(clash)) {
                (_, true) => ["", "_ours", "_theirs"][usize::from(winner)],
                (true, false) => "_new",
                (false, false) => "",
            };
        // Under a new name and in a new place, a key is another.
        let keeps_name = self.form == Form::Keys && self.destinations.is_some() && steps.relocate != BASE;
        let name = format!("m{number}{}", if keeps_name { "" } else { suffix(steps.rename, Clash::Names) });
        let mut fields = vec![
            format!("a: a{number}{}", suffix(steps.change, Clash::Values)),
            format!("b: {number}.1{}", if steps.respell & sides != 0 { "0" } else { "" }),
        ];
        fields.extend(["c", "d", "e", "f", "g"].map(|key| format!("{key}: {key}{number}")));
        fields.extend((steps.extend & sides != 0).then(|| format!("h: h{number}")));
        self.entry(&name, &fields, &format!("  # on {number}{}", suffix(steps.comment, Clash::Comments)))
    }

    /// The comment goes beside the third field, or beside an item in braces.
    fn entry(&self, name: &str, fields: &[String], comment: &str) -> String {
        let block = |indent: &str| {
            let line = |(at, field)| format!("{indent}{field}{}\n", if at == 2 { comment } else { "" });
            fields.iter().enumerate().map(line).collect::<String>()
        };
        match self.form {
            Form::NamedItems => format!("- name: {name}\n{}", block("  ")),
            Form::UnnamedItems => format!("- run: {name}\n{}", block("  ")),
            Form::FlowItems => format!("  {{id: {name}, {}}},{comment}\n", fields.join(", ")),
            Form::Keys => format!("{name}:\n{}", block("  ")),
            Form::Resources => format!("---\nkind: K\nmetadata: {{name: {name}}}\n{}", block("")),
        }
    }
}
