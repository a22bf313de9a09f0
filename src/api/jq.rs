//! From a document and a jq program to the results, or to an updated document.

use std::rc::Rc;

use super::Document;
use crate::change::{ChangeKind, apply, render};
use crate::document::OwnedTree;
use crate::jq::{Host, InputDocument, Invocation, JqValue, Program};
use crate::runtime::stack::with_room;
use crate::text::{Error, Result};

struct Named<'a>(&'a str);

impl Host for Named<'_> {
    fn filename(&self) -> Option<String> {
        Some(self.0.to_owned())
    }
}

impl Document {
    /// The results of a program in the language of jq 1.8. What they have from this document keeps
    /// its text and its comments. Like `fy-jq`, a program can read files and the environment.
    ///
    /// ```
    /// let document = fy_tool::Document::parse("ports: [80, 443]  # open\nname: web\n")?;
    /// let results = document.jq(".ports | add, length")?;
    /// assert_eq!((results[0].get::<u16>("")?, results[1].get::<u16>("")?), (523, 2));
    /// # Ok::<(), fy_tool::Error>(())
    /// ```
    pub fn jq(&self, program: &str) -> Result<Vec<Self>> {
        with_room(|| {
            let (source, results) = self.run_jq(program)?;
            let document = |result: &JqValue| {
                let changed = result.to_changed();
                if result.is_collection() && changed.is_revision_of(source.tree()) {
                    return self.revised(&source, result);
                }
                let mut options = self.options.clone();
                options.load.dialect.syntax = crate::syntax::Syntax::Yaml;
                options.document(
                    &render(&changed, source.tree(), None, options.alias_limit)
                        .map_err(|error| source.locate(error))?,
                )
            };
            results.iter().map(document).collect()
        })
    }

    /// Gives the document the data that a program makes of it. Only what differs is changed in the
    /// text. It is an error unless the program has exactly one result.
    ///
    /// ```
    /// let mut document = fy_tool::Document::parse("- b  # second\n- a\n")?;
    /// document.update("sort")?;
    /// assert_eq!(document.to_string(), "- a\n- b  # second\n");
    /// # Ok::<(), fy_tool::Error>(())
    /// ```
    pub fn update(&mut self, program: &str) -> Result<()> {
        *self = with_room(|| match self.run_jq(program)? {
            (source, results) if results.len() == 1 => {
                results[0].check_replaces(source.tree()).map_err(|error| source.locate(error))?;
                self.revised(&source, &results[0])
            }
            (_, results) => Err(self.locate(Error::new(format!(
                "an update needs one result, but the program has {}",
                results.len()
            )))),
        })?;
        Ok(())
    }

    fn run_jq(&self, code: &str) -> Result<(Rc<InputDocument>, Vec<JqValue>)> {
        let options = &self.options;
        let program = Program::compile(code, Invocation::default(), options.load, options.alias_limit)?;
        let copy = OwnedTree::copy_of(self.tree());
        let source = InputDocument::new(copy, &options.name, self.file.origin, options.alias_limit)?;
        let mut results = Vec::new();
        let collect = |result: JqValue| {
            results.push(result);
            Ok(())
        };
        program.run(source.root(), &Named(&options.name), collect).map_err(|error| source.locate(error))?;
        Ok((source, results))
    }

    fn revised(&self, source: &InputDocument, result: &JqValue) -> Result<Self> {
        let rewritten = apply(source.tree(), &result.to_changed(), ChangeKind::Update, self.context());
        let document = rewritten.map_err(|error| source.locate(error))?.document;
        Ok(document.map_or_else(|| self.clone(), |owned| self.options.wrap(owned, self.file.origin)))
    }
}
