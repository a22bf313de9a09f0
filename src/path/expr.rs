//! The expression that both path languages parse to.

use super::literal::{Arithmetic, Literal};
use crate::document::Key;

#[derive(Clone, Debug)]
pub struct Expr {
    pub step: PathStep,
    /// The source text of a leaf.
    pub written: String,
    pub operands: Vec<Expr>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum PathStep {
    Root,
    This,
    Parent,
    Children,
    Descendants,
    Anchor(String),
    Key(Key<'static>),
    Index(i64),
    /// A filter path's number: an index in a sequence, a key in a mapping.
    KeyOrIndex(Key<'static>, i64),
    Slice(i64, Option<i64>),
    Keep(NodeFilter),
    Literal(Literal),
    Chain,
    Union,
    Or,
    And,
    Compare(Comparator),
    Calculate(Arithmetic),
    /// Parentheses, opened where a step or where a value was expected.
    PathGroup,
    ValueGroup,
    Call(Method),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeFilter {
    Scalars,
    Collections,
    Sequences,
    Mappings,
    Unique,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparator {
    Equal,
    Unequal,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Select,
    Any,
    All,
    Key,
    Value,
    Index,
    This,
    Parent,
    Root,
    Null,
    Sum,
    Test,
}

/// Each method with its name and its number of arguments.
pub const METHODS: [(Method, &str, usize); 12] = [
    (Method::Select, "select", 1),
    (Method::Any, "any", 1),
    (Method::All, "all", 1),
    (Method::Key, "key", 1),
    (Method::Value, "value", 1),
    (Method::Index, "index", 1),
    (Method::This, "this", 0),
    (Method::Parent, "parent", 0),
    (Method::Root, "root", 0),
    (Method::Null, "null", 0),
    (Method::Sum, "sum", 2),
    (Method::Test, "test", 1),
];

impl Expr {
    pub(super) fn leaf(step: PathStep, written: &str) -> Self {
        Self { step, written: written.to_owned(), operands: Vec::new() }
    }

    pub(super) fn with(step: PathStep, operands: Vec<Expr>) -> Self {
        Self { step, written: String::new(), operands }
    }

    /// `self` and `next` under `step`, in one flat list if `self` is such a list already.
    pub(super) fn joined(mut self, step: PathStep, next: Expr) -> Self {
        if self.step != step {
            self = Self::with(step, vec![self]);
        }
        self.operands.push(next);
        self
    }

    /// Whether the value is the same for every node.
    pub(super) fn is_constant(&self) -> bool {
        match self.step {
            PathStep::Literal(_) => true,
            PathStep::Calculate(_)
            | PathStep::PathGroup
            | PathStep::ValueGroup
            | PathStep::Call(Method::Sum | Method::Test) => self.operands.iter().all(Self::is_constant),
            _ => false,
        }
    }

    /// The steps that run one after another.
    pub fn steps(&self) -> &[Expr] {
        if self.step == PathStep::Chain { &self.operands } else { std::slice::from_ref(self) }
    }
}
