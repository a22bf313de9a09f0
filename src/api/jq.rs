//! jq programs on a document.

use std::rc::Rc;

use super::Document;
use crate::document::Owned;
use crate::edit::{is_revision_of, render, revise};
use crate::error::{Error, Result};
use crate::jq::{Host, Program, Source, Value};
use crate::stack::with_room;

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
            let document = |result: &Value| {
                let revised = result.to_revised();
                if result.is_collection() && is_revision_of(&revised, source.tree()) {
                    return self.revised(&source, result);
                }
                let mut options = self.options.clone();
                options.load.dialect.syntax = crate::parse::Syntax::Yaml;
                options.document(&render(&revised, source.tree(), None))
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

    fn run_jq(&self, code: &str) -> Result<(Rc<Source>, Vec<Value>)> {
        let options = &self.options;
        let program = Program::compile(code, Vec::new(), Vec::new(), options.load, options.alias_limit)?;
        let (source, mut results) = (
            Source::new(Owned::copy_of(self.tree()), &options.name, self.origin, options.alias_limit)?,
            Vec::new(),
        );
        let collect = |result: Value| {
            results.push(result);
            Ok(())
        };
        program.run(source.root(), &Named(&options.name), collect).map_err(|error| source.locate(error))?;
        Ok((source, results))
    }

    fn revised(&self, source: &Source, result: &Value) -> Result<Self> {
        let splices = revise(source.tree(), &result.to_revised(), self.context(), &mut Vec::new())
            .map_err(|error| source.locate(error))?;
        if splices.is_empty() {
            return Ok(self.clone());
        }
        let text = splices.applied(source.tree().text);
        let owned = Owned::parse_under(source.tree().header(), text, self.options.load)?.unwrap_or_default();
        Ok(self.options.wrap(owned, self.origin))
    }
}
