//! RFC 6902 patches. The operations run on the document's data, and [`revise`] then finds the splices,
//! so a patch applies whole or not at all, and a value that moves takes its text along.

use std::rc::Rc;

use super::{Context, Rewritten, revise};
use crate::diff::{Form, Place, Revised, are_equal};
use crate::document::{AliasLimit, Data, NodeId, Owned, ROOT, Tree};
use crate::error::{Error, Result, quoted};
use crate::input::{Position, locate_in};
use crate::parse::Kind;
use crate::stack::deeper;

pub struct JsonPatch {
    document: Owned,
    operations: Vec<Operation>,
}

/// A JSON pointer.
struct Pointer {
    written: String,
    steps: Vec<String>,
}

struct Operation {
    path: Pointer,
    action: Action,
}

/// A value is a node of the patch.
enum Action {
    Add(NodeId),
    Remove,
    Replace(NodeId),
    Move(Pointer),
    Copy(Pointer),
    Test(NodeId),
}

/// Why an operation cannot be done.
type Outcome<T> = Result<T, String>;

impl JsonPatch {
    pub fn new(name: &str, document: Owned, limit: AliasLimit) -> Result<Self> {
        let tree = document.tree();
        let read = || {
            tree.admit_data(limit)?;
            if tree.kind(ROOT) != Kind::Sequence {
                return Err(tree.error(ROOT, "a patch is a sequence of operations"));
            }
            tree.children(ROOT).map(|id| Operation::read(tree.data(id))).collect()
        };
        let operations = read().map_err(|error| locate_in(error, name, Position::default(), tree.text))?;
        Ok(Self { document, operations })
    }

    pub fn apply(&self, tree: Tree<'_>, context: Context, warnings: &mut Vec<Error>) -> Result<Rewritten> {
        tree.admit_data(context.alias_limit)?;
        let mut root = Revised::of(tree, ROOT);
        // Each copy can double the document.
        let mut room = context.alias_limit.memory_for(tree.text.len() + self.document.text.len());
        for (number, operation) in self.operations.iter().enumerate() {
            operation.run(&mut root, self.document.tree(), &mut room).map_err(|cause| {
                let place = operation.path.nearest(&root).filter(|place| place.is_in(tree));
                tree.error(
                    place.map_or(ROOT, |place| place.id),
                    format!("operation {} of the patch fails: {cause}", number + 1),
                )
            })?;
        }
        let splices = revise(tree, &root, context, warnings)?;
        let parse = || Owned::parse_under(tree.header(), splices.applied(tree.text), context.options);
        Ok(Rewritten { document: if context.wants_document { parse()? } else { None }, splices })
    }
}

impl Operation {
    fn read(operation: Data<'_>) -> Result<Self> {
        let tree = operation.tree;
        let field = |name: &str| {
            operation
                .get(name)
                .ok_or_else(|| tree.error(operation.id, format!("this operation has no `{name}`")))
        };
        let action = match &*field("op")?.key_text() {
            "add" => Action::Add(field("value")?.id),
            "remove" => Action::Remove,
            "replace" => Action::Replace(field("value")?.id),
            "move" => Action::Move(Pointer::read(field("from")?)?),
            "copy" => Action::Copy(Pointer::read(field("from")?)?),
            "test" => Action::Test(field("value")?.id),
            _ => {
                return Err(tree.error(
                    field("op")?.id,
                    "expected `add`, `remove`, `replace`, `move`, `copy` or `test`",
                ));
            }
        };
        Ok(Self { path: Pointer::read(field("path")?)?, action })
    }

    /// `room` is the bytes that copies may still take.
    fn run<'a>(&self, root: &mut Revised<'a>, patch: Tree<'a>, room: &mut u64) -> Outcome<()> {
        let (path, value) = (&self.path, |id: &NodeId| rebuilt(&Revised::of(patch, *id), Purpose::Writing));
        match &self.action {
            Action::Add(id) => path.add(root, value(id)),
            Action::Remove => path.remove(root).map(drop),
            Action::Replace(id) => path.follow(root, &path.steps).map(|old| *old = value(id)),
            Action::Move(from) if from.steps == path.steps => from.follow(root, &from.steps).map(drop),
            Action::Move(from) if path.steps.starts_with(&from.steps) => {
                Err("a value cannot move into itself".to_owned())
            }
            Action::Move(from) => from.remove(root).and_then(|moved| path.add(root, moved)),
            Action::Copy(from) => {
                let copy = from.follow(root, &from.steps)?.clone();
                spend(&copy, room).ok_or("the copies are too large to hold in memory; see --alias-limit")?;
                path.add(root, copy)
            }
            Action::Test(id) => {
                match passes_test(path.follow(root, &path.steps)?, &Revised::of(patch, *id)) {
                    true => Ok(()),
                    false => {
                        Err(format!("{} does not have the value that is tested for", quoted(&path.written)))
                    }
                }
            }
        }
    }
}

impl Pointer {
    fn read(pointer: Data<'_>) -> Result<Self> {
        let has_good_escapes = |text: &str| text.split('~').skip(1).all(|rest| rest.starts_with(['0', '1']));
        match Revised::of(pointer.tree, pointer.id).unspelt() {
            Revised::Text(text) if (text.is_empty() || text.starts_with('/')) && has_good_escapes(&text) => {
                let steps = text.split('/').skip(1).map(|step| step.replace("~1", "/").replace("~0", "~"));
                Ok(Self { steps: steps.collect(), written: text.into_owned() })
            }
            _ => Err(pointer.tree.error(pointer.id, "expected a JSON pointer, such as `/ports/0`")),
        }
    }

    fn missing(&self) -> String {
        format!("{} leads nowhere", quoted(&self.written))
    }

    /// The last value on the way that is in a document.
    fn nearest<'a>(&self, root: &Revised<'a>) -> Option<Place<'a>> {
        let on_the_way = self.steps.iter().scan(root.clone(), |value, step| {
            *value = value.get(step).or_else(|| value.items().get(index(step)?).cloned())?;
            Some(value.place())
        });
        on_the_way.flatten().last()
    }

    /// The value at the end of `steps`. The collections on the way become ones that can change.
    fn follow<'v, 'a>(&self, root: &'v mut Revised<'a>, steps: &[String]) -> Outcome<&'v mut Revised<'a>> {
        let child = |parent: &'v mut Revised<'a>, step: &String| match opened(parent) {
            Revised::Sequence(items, _) => Rc::make_mut(items).get_mut(index(step)?),
            Revised::Mapping(entries, _) => {
                Rc::make_mut(entries).iter_mut().rfind(|(key, _)| key == step).map(|(_, value)| value)
            }
            _ => None,
        };
        steps.iter().try_fold(root, child).ok_or_else(|| self.missing())
    }

    fn add<'a>(&self, root: &mut Revised<'a>, value: Revised<'a>) -> Outcome<()> {
        let Some((last, parents)) = self.steps.split_last() else {
            *root = value;
            return Ok(());
        };
        match opened(self.follow(root, parents)?) {
            Revised::Sequence(items, _) => {
                let at =
                    if last == "-" { Some(items.len()) } else { index(last).filter(|&at| at <= items.len()) };
                Rc::make_mut(items).insert(at.ok_or_else(|| self.missing())?, value);
            }
            Revised::Mapping(entries, _) => match entries.iter().rposition(|(key, _)| key == last) {
                Some(at) => Rc::make_mut(entries)[at].1 = value,
                None => Rc::make_mut(entries).push((last.clone().into(), value)),
            },
            _ => return Err(self.missing()),
        }
        Ok(())
    }

    fn remove<'a>(&self, root: &mut Revised<'a>) -> Outcome<Revised<'a>> {
        let (last, parents) = self.steps.split_last().ok_or("the whole document cannot be removed")?;
        let removed = match opened(self.follow(root, parents)?) {
            Revised::Sequence(items, _) => {
                index(last).filter(|&at| at < items.len()).map(|at| Rc::make_mut(items).remove(at))
            }
            Revised::Mapping(entries, _) => {
                entries.iter().rposition(|(key, _)| key == last).map(|at| Rc::make_mut(entries).remove(at).1)
            }
            _ => None,
        };
        removed.ok_or_else(|| self.missing())
    }
}

/// An index has no sign and no leading zero.
fn index(step: &str) -> Option<usize> {
    step.parse().ok().filter(|at: &usize| at.to_string() == step)
}

/// Turns a collection of a document into a copy that remembers it.
fn opened<'v, 'a>(value: &'v mut Revised<'a>) -> &'v mut Revised<'a> {
    match (&*value, value.form()) {
        (&Revised::Node(place), Form::Sequence) => *value = Revised::Sequence(value.items(), Some(place)),
        (&Revised::Node(place), Form::Mapping) => *value = Revised::Mapping(value.entries(), Some(place)),
        _ => {}
    }
    value
}

fn passes_test(found: &Revised<'_>, expected: &Revised<'_>) -> bool {
    are_equal(&rebuilt(found, Purpose::Testing), &rebuilt(expected, Purpose::Testing))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Writing,
    /// As in JSON, there are no tags, and 1 is 1.0.
    Testing,
}

/// A value without its spelling, so that it is written in the style of the place where it goes.
fn rebuilt<'a>(value: &Revised<'a>, purpose: Purpose) -> Revised<'a> {
    let inner = |member: &Revised<'a>| deeper(|| rebuilt(member, purpose));
    match value.form() {
        _ if purpose == Purpose::Writing && value.custom_tag().is_some() => value.clone(),
        Form::Scalar => match value.unspelt() {
            Revised::Number(digits) if purpose == Purpose::Testing && !digits.contains(['.', 'e', 'E']) => {
                Revised::Number(digits + ".0")
            }
            scalar => scalar,
        },
        Form::Sequence => Revised::Sequence(Rc::new(value.items().iter().map(inner).collect()), None),
        Form::Mapping => Revised::Mapping(
            Rc::new(value.entries().iter().map(|(key, value)| (key.clone(), inner(value))).collect()),
            None,
        ),
    }
}

/// Takes the size of a value from `room`. `None` if there is too little.
fn spend(value: &Revised<'_>, room: &mut u64) -> Option<()> {
    let text = if value.form() == Form::Scalar { value.canonical().1.len() } else { 0 };
    *room = room.checked_sub((size_of::<Revised<'_>>() + text) as u64)?;
    let (items, entries) = (value.items(), value.entries());
    items
        .iter()
        .chain(entries.iter().map(|(_, value)| value))
        .try_for_each(|member| deeper(|| spend(member, room)))
}
