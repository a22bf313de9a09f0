//! RFC 6902 patches. The operations run on the document's data, and the text is changed once, at the end.
//! So a patch applies whole or not at all, and a value that moves takes its text along.

use super::draft::PatchedValue;
use crate::change::{ChangeKind, Changed, ChangedContent, Context, NodeRef, Rewritten, apply};
use crate::document::{AliasLimit, Data, NodeId, OwnedTree, ROOT, Tree};
use crate::path::JsonPointer;
use crate::runtime::stack::deeper;
use crate::syntax::Kind;
use crate::syntax::scalar::{Number, ScalarSchema};
use crate::text::{Code, Error, Result, SourceFile, quoted};

pub struct JsonPatch {
    document: OwnedTree,
    operations: Vec<Operation>,
}

struct Operation {
    path: JsonPointer,
    action: PatchAction,
}

/// A value is a node of the patch.
enum PatchAction {
    Add(NodeId),
    Remove,
    Replace(NodeId),
    Move(JsonPointer),
    Copy(JsonPointer),
    Test(NodeId),
}

impl JsonPatch {
    pub fn new(name: &str, document: OwnedTree, limit: AliasLimit) -> Result<Self> {
        let tree = document.tree();
        let read = || {
            tree.check_data_and_alias_limit(limit)?;
            if tree.kind(ROOT) != Kind::Sequence {
                return Err(tree.error(ROOT, "a patch is a sequence of operations"));
            }
            tree.children(ROOT).map(|id| Operation::read(tree.data(id))).collect()
        };
        let operations = read().map_err(|error| SourceFile::new(name, tree.text).locate(error))?;
        Ok(Self { document, operations })
    }

    pub fn apply(&self, tree: Tree<'_>, context: Context) -> Result<Rewritten> {
        tree.check_data_and_alias_limit(context.alias_limit)?;
        let mut root = PatchedValue::from(Changed::from(NodeRef { tree, id: ROOT }));
        // Each copy can double the document.
        let mut room = context.alias_limit.memory_for(tree.text.len() + self.document.text.len());
        for (number, operation) in self.operations.iter().enumerate() {
            operation.run(&mut root, self.document.tree(), &mut room).map_err(|cause| {
                let node = operation.path.nearest(&mut root).filter(|node| node.is_in(tree));
                let message = format!("operation {} of the patch fails: {}", number + 1, cause.message());
                cause.reworded(message).or_at(tree.offset(node.map_or(ROOT, |node| node.id)))
            })?;
        }
        apply(tree, &root.to_changed(), ChangeKind::Patch, context)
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
            "add" => PatchAction::Add(field("value")?.id),
            "remove" => PatchAction::Remove,
            "replace" => PatchAction::Replace(field("value")?.id),
            "move" => PatchAction::Move(read_pointer(field("from")?)?),
            "copy" => PatchAction::Copy(read_pointer(field("from")?)?),
            "test" => PatchAction::Test(field("value")?.id),
            _ => {
                return Err(tree.error(
                    field("op")?.id,
                    "expected `add`, `remove`, `replace`, `move`, `copy` or `test`",
                ));
            }
        };
        Ok(Self { path: read_pointer(field("path")?)?, action })
    }

    /// `room` is the bytes that copies may still take.
    fn run<'a>(&self, root: &mut PatchedValue<'a>, patch: Tree<'a>, room: &mut u64) -> Result<()> {
        let (path, value) = (&self.path, |&id: &NodeId| Changed::literal(NodeRef { tree: patch, id }).into());
        match &self.action {
            PatchAction::Add(id) => path.add(root, value(id)),
            PatchAction::Remove => path.remove(root).map(drop),
            PatchAction::Replace(id) => path.follow(root, &path.steps).map(|old| old.replace(value(id))),
            PatchAction::Move(from) if from.steps == path.steps => from.follow(root, &from.steps).map(drop),
            PatchAction::Move(from) if path.steps.starts_with(&from.steps) => {
                Err(Error::new("a value cannot move into itself"))
            }
            PatchAction::Move(from) => from.remove(root).and_then(|moved| path.add(root, moved)),
            PatchAction::Copy(from) => {
                let copy = from.follow(root, &from.steps)?.to_changed();
                spend(&copy, room).ok_or_else(|| {
                    Error::new("the copies are too large to hold in memory").with_code(Code::MEMORY_LIMIT)
                })?;
                path.add(root, copy.into())
            }
            PatchAction::Test(id) => {
                let expected = NodeRef { tree: patch, id: *id }.into();
                let passes = is_equal_as_json(&path.follow(root, &path.steps)?.to_changed(), &expected);
                passes.then_some(()).ok_or_else(|| {
                    Error::new(format!(
                        "{} does not have the value that is tested for",
                        quoted(&path.to_string())
                    ))
                })
            }
        }
    }
}

fn read_pointer(value: Data<'_>) -> Result<JsonPointer> {
    let pointer = value.string().and_then(|text| JsonPointer::parse(&text));
    pointer.ok_or_else(|| value.tree.error(value.id, "expected a JSON pointer, such as `/ports/0`"))
}

/// What a patch does at the end of a pointer.
impl JsonPointer {
    fn missing(&self) -> Error {
        Error::new(format!("{} leads nowhere", quoted(&self.to_string())))
    }

    /// The last value on the way that is in a document.
    fn nearest<'a>(&self, mut draft: &mut PatchedValue<'a>) -> Option<NodeRef<'a>> {
        let mut nearest = None;
        for step in &self.steps {
            let Some(child) = draft.child(step) else { break };
            (nearest, draft) = (child.origin().or(nearest), child);
        }
        nearest
    }

    /// The value at the end of `steps`.
    fn follow<'v, 'a>(
        &self,
        root: &'v mut PatchedValue<'a>,
        steps: &[String],
    ) -> Result<&'v mut PatchedValue<'a>> {
        steps.iter().try_fold(root, |parent, step| parent.child(step)).ok_or_else(|| self.missing())
    }

    fn add<'a>(&self, root: &mut PatchedValue<'a>, value: PatchedValue<'a>) -> Result<()> {
        match self.steps.split_last() {
            Some((last, parents)) => {
                self.follow(root, parents)?.add(last, value).ok_or_else(|| self.missing())
            }
            None => {
                root.replace(value);
                Ok(())
            }
        }
    }

    fn remove<'a>(&self, root: &mut PatchedValue<'a>) -> Result<PatchedValue<'a>> {
        let (last, parents) =
            self.steps.split_last().ok_or_else(|| Error::new("the whole document cannot be removed"))?;
        self.follow(root, parents)?.remove(last).ok_or_else(|| self.missing())
    }
}

/// The `test` of RFC 6902, by which there are no tags, and 1 is 1.0.
fn is_equal_as_json(found: &Changed<'_>, expected: &Changed<'_>) -> bool {
    let scalar = |value: &Changed<'_>| {
        let content = match &value.content {
            ChangedContent::Node(node) => ChangedContent::of_scalar(node.data()),
            content => content.clone(),
        };
        match content {
            ChangedContent::Plain(spelling) => {
                let float = if spelling.contains(['.', 'e', 'E']) {
                    spelling.to_string()
                } else {
                    format!("{spelling}.0")
                };
                Ok(Number::parse(&float, ScalarSchema::Core)
                    .map_or(spelling, |number| number.to_canonical().into_owned().into())
                    .into_owned())
            }
            text => Err(Changed::from(text).key_text().into_owned()),
        }
    };
    match found.collection_kind().or(expected.collection_kind()) {
        Some(_) => found.members_match(expected, is_equal_as_json),
        None => scalar(found) == scalar(expected),
    }
}

/// Takes the size of a value from `room`. `None` if there is too little.
fn spend(value: &Changed<'_>, room: &mut u64) -> Option<()> {
    let text = if value.collection_kind().is_none() { value.key_text().len() } else { 0 };
    *room = room.checked_sub((size_of::<Changed<'_>>() + text) as u64)?;
    let (items, entries) = (value.items(), value.entries());
    let mut members = items.0.iter().chain(entries.0.iter().map(|(_, value)| value));
    members.try_for_each(|member| deeper(|| spend(member, room)))
}
