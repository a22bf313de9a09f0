//! What flows through a running program: a plain value, or inside `path(…)` one that knows its path.

use std::rc::Rc;

use crate::jq::error::{JqError, Outcome, describe};
use crate::jq::indexing::steps_of;
use crate::jq::term::{Emit, LastResult};
use crate::jq::value::JqValue;

/// A path is dropped by recursion.
const LONGEST_PATH: usize = 10_000;

pub trait Item: Clone {
    fn value(&self) -> &JqValue;

    fn into_value(self) -> JqValue;

    /// Replaces the value, and keeps the path.
    fn with(&self, value: JqValue) -> Self;

    /// Lets `record` attach the value's origin, which only a plain value needs.
    fn annotated(self, record: impl FnOnce(JqValue) -> JqValue) -> Self;

    /// Runs a term that constructs new values from this one.
    fn construct_from(
        self,
        emit: Emit<'_, Self>,
        make: impl FnOnce(JqValue, Emit<'_>) -> LastResult,
    ) -> LastResult<Self>;

    fn index(self, key: &JqValue, is_optional: bool) -> LastResult<Self>;

    /// `getpath`
    fn follow(self, path: &JqValue) -> Outcome<Self>;

    /// `None` for a scalar.
    fn children(&self) -> Outcome<Option<impl Iterator<Item = Outcome<Self>> + use<Self>>>;

    /// `.[]`
    fn iterate(self, is_optional: bool, emit: Emit<'_, Self>) -> LastResult<Self> {
        match self.children()? {
            Some(mut children) => children.try_for_each(|child| emit(child?)).map(|()| None),
            None if is_optional => Ok(None),
            None => Err(self.value().cannot_iterate()),
        }
    }
}

/// Emits `start` and all that is below it, parents first.
pub fn descend<T: Item>(start: T, emit: Emit<'_, T>) -> Outcome<()> {
    let (mut next, mut open) = (Some(start), Vec::new());
    while let Some(item) = next.take() {
        let children = item.children();
        emit(item)?;
        open.extend(children?);
        while next.is_none()
            && let Some(siblings) = open.last_mut()
        {
            next = siblings.next().transpose()?;
            open.truncate(open.len() - usize::from(next.is_none()));
        }
    }
    Ok(())
}

impl Item for JqValue {
    fn value(&self) -> &JqValue {
        self
    }

    fn into_value(self) -> JqValue {
        self
    }

    fn with(&self, value: JqValue) -> Self {
        value
    }

    fn annotated(self, record: impl FnOnce(JqValue) -> JqValue) -> Self {
        record(self)
    }

    fn construct_from(
        self,
        emit: Emit<'_>,
        make: impl FnOnce(JqValue, Emit<'_>) -> LastResult,
    ) -> LastResult {
        make(self, emit)
    }

    fn index(self, key: &JqValue, is_optional: bool) -> LastResult {
        let found = self.at(key);
        if is_optional { Ok(found.ok()) } else { found.map(Some) }
    }

    fn follow(self, path: &JqValue) -> Outcome {
        self.at_path(&steps_of(path)?.members)
    }

    fn children(&self) -> Outcome<Option<impl Iterator<Item = Outcome> + use<>>> {
        Ok(self.is_collection().then(|| self.values()).transpose()?.map(|values| values.map(Ok)))
    }
}

struct TrailStep {
    key: JqValue,
    before: Option<Rc<TrailStep>>,
    count: usize,
}

/// A value inside `path(…)`. As in jq, a filter there may give any value, but a step can only be taken from
/// the very one that the path leads to.
#[derive(Clone)]
pub struct Located {
    value: JqValue,
    last_step: Option<Rc<TrailStep>>,
    /// What the path leads to, if that is not `value`.
    at_path: Option<JqValue>,
}

impl Located {
    pub fn root(value: JqValue) -> Self {
        Self { value, last_step: None, at_path: None }
    }

    fn check_on_path(&self) -> Outcome<()> {
        match self.at_path {
            Some(_) => {
                Err(JqError::new(format!("Invalid path expression with result {}", describe(&self.value))))
            }
            None => Ok(()),
        }
    }

    fn child(&self, key: JqValue, value: JqValue) -> Outcome<Self> {
        let count = self.last_step.as_ref().map_or(0, |step| step.count) + 1;
        if count > LONGEST_PATH {
            return Err(JqError::new(format!("a path has more than {LONGEST_PATH} steps")));
        }
        Ok(Self {
            value,
            last_step: Some(TrailStep { key, before: self.last_step.clone(), count }.into()),
            at_path: None,
        })
    }

    /// Appends the keys of the path.
    pub fn write_path(&self, keys: &mut Vec<JqValue>) -> Outcome<()> {
        let (start, steps) =
            (keys.len(), std::iter::successors(self.last_step.as_ref(), |step| step.before.as_ref()));
        keys.extend(steps.map(|step| step.key.clone()));
        keys[start..].reverse();
        self.check_on_path()
    }
}

impl Item for Located {
    fn value(&self) -> &JqValue {
        &self.value
    }

    fn into_value(self) -> JqValue {
        self.value
    }

    fn with(&self, value: JqValue) -> Self {
        let at_path =
            Some(self.at_path.as_ref().unwrap_or(&self.value)).filter(|found| !found.is_identical(&value));
        Self { at_path: at_path.cloned(), value, last_step: self.last_step.clone() }
    }

    fn annotated(self, _: impl FnOnce(JqValue) -> JqValue) -> Self {
        self
    }

    fn construct_from(
        self,
        emit: Emit<'_, Self>,
        make: impl FnOnce(JqValue, Emit<'_>) -> LastResult,
    ) -> LastResult<Self> {
        Ok(make(self.value.clone(), &mut |made| emit(self.with(made)))?.map(|made| self.with(made)))
    }

    fn index(self, key: &JqValue, is_optional: bool) -> LastResult<Self> {
        self.check_on_path()?;
        self.value.clone().index(key, is_optional)?.map(|value| self.child(key.clone(), value)).transpose()
    }

    fn follow(self, path: &JqValue) -> Outcome<Self> {
        if self.at_path.is_some() {
            return Ok(self.with(self.value.clone().follow(path)?));
        }
        steps_of(path)?
            .members
            .iter()
            .try_fold(self, |item, key| item.child(key.clone(), item.value.at(key)?))
    }

    fn children(&self) -> Outcome<Option<impl Iterator<Item = Outcome<Self>> + use<>>> {
        self.check_on_path()?;
        let (parent, members) =
            (self.clone(), self.value.is_collection().then(|| self.value.keys_and_values()));
        Ok(members.transpose()?.map(|members| members.map(move |(key, value)| parent.child(key, value))))
    }
}
