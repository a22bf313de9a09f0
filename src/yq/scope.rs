//! What an expression is evaluated in: the settings of the run, and the variables.

use std::sync::{Arc, Mutex};

use hashbrown::HashMap;
use regex::Regex;

use super::node::YqNode;
use crate::document::{AliasLimit, LoadOptions};
use crate::formats::FormatSettings;
use crate::text::quoted;

#[derive(Default)]
pub struct YqSettings {
    /// For the files and the strings that an expression reads.
    pub load: LoadOptions,
    pub alias_limit: AliasLimit,
    pub formats: FormatSettings,
    /// Under `eval-all`, an operator sees all documents at once.
    pub joins_documents: bool,
    pub disables_interpolation: bool,
    pub disables_environment: bool,
    pub disables_files: bool,
    /// Each pattern is compiled once.
    pub regexes: Mutex<HashMap<String, Arc<Regex>>>,
}

#[derive(Clone, Copy)]
pub struct Scope<'s> {
    pub settings: &'s YqSettings,
    pub variables: Option<&'s VariableBinding<'s>>,
    /// A missing key gives nothing. Elsewhere it gives a null that can be assigned to.
    pub is_read_only: bool,
    /// Go's layout for times.
    pub time_layout: &'s str,
    /// How many calls of `eval` are under way.
    pub evaluations: usize,
}

pub struct VariableBinding<'s> {
    pub name: &'s str,
    pub value: YqNode,
    pub outer: Option<&'s VariableBinding<'s>>,
}

impl Scope<'_> {
    pub fn read_only(self) -> Self {
        Self { is_read_only: true, ..self }
    }

    pub fn writable(self) -> Self {
        Self { is_read_only: false, ..self }
    }
}

/// A node's type and path, for a message.
pub fn describe(node: &YqNode) -> String {
    let path: String = node.path().iter().map(|key| format!(".{}", key.text())).collect();
    if path.is_empty() {
        node.type_tag().to_owned()
    } else {
        format!("{} at {}", node.type_tag(), quoted(&path))
    }
}
