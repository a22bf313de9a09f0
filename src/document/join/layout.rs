//! Laying out the result of a join as an ordinary tree.

use hashbrown::{HashMap, HashSet};

use super::Join;
use crate::document::tree::{Alias, Label};
use crate::document::{NodeId, Notes, ROOT, Shape};
use crate::input::Growable;
use crate::parse::{Flags, Kind};

enum Task {
    /// A stray place is written for an alias, because the join has dropped its own position.
    Place {
        place: NodeId,
        is_stray: bool,
    },
    Close(NodeId),
}

struct Layout<'a> {
    join: &'a Join<'a>,
    shape: Shape,
    /// Sorted: the nodes that keep their subtree from being copied as it is.
    special: Vec<NodeId>,
    /// The special places that the result holds in their own position.
    kept: HashSet<NodeId>,
    /// The result's node for each place that an alias may name.
    homes: HashMap<NodeId, NodeId>,
}

pub(super) fn lay_out(join: &Join<'_>) -> Shape {
    let forest = join.tree.shape;
    let mut special: Vec<NodeId> =
        join.successors.keys().chain(join.growths.keys()).chain(join.absorbed.keys()).copied().collect();
    special.extend(forest.labels.iter().map(|label| label.node));
    special.extend(forest.aliases.iter().flat_map(|alias| [alias.node, alias.target.unwrap_or(alias.node)]));
    special.extend(forest.comments.iter().map(|(id, _)| id).chain(forest.irregular_mappings.iter().copied()));
    special.sort_unstable();

    let mut shape = Shape {
        header: forest.header.clone(),
        has_end_marker: forest.has_end_marker,
        is_rearranged: true,
        ..Shape::default()
    };
    shape.nodes.make_room(forest.nodes.len());
    shape.comments.prologue.clone_from(&forest.comments.prologue);
    let mut layout = Layout { join, shape, special, kept: HashSet::new(), homes: HashMap::new() };
    if !forest.aliases.is_empty() {
        layout.find_kept_places();
    }
    layout.run()
}

impl Layout<'_> {
    fn is_untouched(&self, id: NodeId) -> bool {
        self.special
            .get(self.special.partition_point(|&special| special < id))
            .is_none_or(|&next| next >= self.join.tree.past(id))
    }

    fn children(&self, id: NodeId) -> Vec<NodeId> {
        let added = self.join.growths.get(&id).into_iter().flat_map(|growth| &growth.added);
        self.join.tree.children(id).chain(added.copied()).collect()
    }

    fn find_kept_places(&mut self) {
        let mut pending = vec![ROOT];
        while let Some(place) = pending.pop() {
            if !self.is_untouched(place) {
                self.kept.insert(place);
                pending.extend(self.children(self.join.occupant(place)));
            }
        }
    }

    fn run(mut self) -> Shape {
        let mut tasks = vec![Task::Place { place: ROOT, is_stray: false }];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Place { place, is_stray } => self.place(place, is_stray, &mut tasks),
                Task::Close(id) => self.shape.nodes[id].extent = (self.shape.nodes.len() - id) as u32,
            }
        }
        for alias in &mut self.shape.aliases {
            alias.target = alias.target.and_then(|place| self.homes.get(&place).copied());
        }
        self.shape
    }

    fn place(&mut self, place: NodeId, is_stray: bool, tasks: &mut Vec<Task>) {
        let (join, tree, at) = (self.join, self.join.tree, self.shape.nodes.len());
        if self.is_untouched(place) {
            return self.shape.nodes.extend(&tree.shape.nodes[tree.subtree(place)]);
        }
        let id = join.occupant(place);
        let history: Vec<NodeId> =
            [place].into_iter().chain(join.successors.get(&place).into_iter().flatten().copied()).collect();
        self.copy_notes(&history, at);
        let mut node = tree.shape.nodes[id];
        node.flags -= Flags::PROPS;
        if node.kind == Kind::Alias {
            let target = (tree.follow(id) != id).then(|| join.final_place(tree.follow(id)));
            if let Some(place) =
                target.filter(|place| !self.kept.contains(place) && !self.homes.contains_key(place))
            {
                return tasks.push(Task::Place { place, is_stray: true });
            }
            self.shape.aliases.push(Alias { node: at, target });
            return self.shape.nodes.push(node);
        }

        let is_home = !((is_stray && self.kept.contains(&place)) || self.homes.contains_key(&place));
        let mut anchors = history
            .iter()
            .map(|&earlier| tree.label_spans(earlier)[0].clone())
            .filter(|span| is_home && !span.is_empty());
        let label = Label {
            node: at,
            anchor: anchors.next().unwrap_or_default(),
            tag: tree.label_spans(id)[1].clone(),
        };
        if is_home {
            self.homes.insert(place, at);
        }
        if !(label.anchor.is_empty() && label.tag.is_empty()) {
            node.flags |= Flags::PROPS;
            self.shape.labels.push(label);
        }
        if node.kind.is_collection() {
            let children = self.children(id);
            node.flags.set(Flags::EMPTY, children.is_empty());
            let mut keys = children.iter().step_by(2).copied().filter(|_| node.kind == Kind::Mapping);
            if keys.clone().any(|key| tree.is_merge_key(key) || !tree.kind(key).is_scalar()) {
                node.flags.set(Flags::MERGES, keys.any(|key| tree.is_merge_key(key)));
                self.shape.irregular_mappings.push(at);
            }
            tasks.push(Task::Close(at));
            tasks.extend(children.into_iter().rev().map(|place| Task::Place { place, is_stray }));
        }
        self.shape.nodes.push(node);
    }

    /// Gives a node the comments of all that stood at its place or were merged into them.
    fn copy_notes(&mut self, history: &[NodeId], at: NodeId) {
        let join = self.join;
        let sources =
            history.iter().flat_map(|id| [id].into_iter().chain(join.absorbed.get(id).into_iter().flatten()));
        let mut all = sources.filter_map(|&id| join.tree.notes(id)).peekable();
        if all.peek().is_some() {
            let is_collection = history.last().is_some_and(|&id| join.tree.kind(id).is_collection());
            self.shape
                .comments
                .insert(at, all.fold(Notes::default(), |notes, more| notes.merged(more, is_collection)));
        }
    }
}
