//! The values of the variables and parameters that are in scope, by their distance from the innermost.

use std::rc::Rc;

use crate::jq::term::Term;
use crate::jq::value::JqValue;

/// A list, with the innermost first.
#[derive(Clone, Default)]
pub struct Bindings<'p>(Option<Rc<BindingLink<'p>>>);

/// An argument, with the bindings of its caller.
type Closure<'p> = (&'p Term, Bindings<'p>);

struct BindingLink<'p> {
    value: JqValue,
    filter: Option<Closure<'p>>,
    outer: Bindings<'p>,
}

impl<'p> Bindings<'p> {
    pub fn with(&self, value: JqValue) -> Self {
        self.clone().with_both(value, None)
    }

    pub fn with_both(self, value: JqValue, filter: Option<Closure<'p>>) -> Self {
        Self(Some(Rc::new(BindingLink { value, filter, outer: self })))
    }

    pub fn outer(&self, outward: usize) -> &Self {
        (0..outward).fold(self, |bindings, _| bindings.0.as_ref().map_or(bindings, |binding| &binding.outer))
    }

    pub fn value(&self, outward: usize) -> JqValue {
        self.outer(outward).0.as_ref().map(|binding| binding.value.clone()).unwrap_or_default()
    }

    pub fn filter(&self, outward: usize) -> Option<Closure<'p>> {
        self.outer(outward).0.as_ref()?.filter.clone()
    }
}
