//! From the parsed files of each side to the two lists of documents to compare.

use std::borrow::Cow;
use std::sync::Arc;

use crate::change::diff::{Member, ResourceName};
use crate::cli::files::source::Source;
use crate::cli::run::settings::Settings;
use crate::document::Documents;
use crate::text::{Error, Result, SourceFile, SourceMap};

/// What is parsed of a file, with the way back to it if it has another format.
pub struct YamlText<'a> {
    pub text: Cow<'a, str>,
    pub map: Option<Arc<SourceMap>>,
}

/// A file, parsed.
pub struct Version<'a> {
    pub name: &'a str,
    pub documents: Documents<'a>,
    pub file: SourceFile<&'a str>,
}

impl<'a> Version<'a> {
    pub fn parse(settings: &Settings, source: &'a Source<'_>, yaml: &'a YamlText<'_>) -> Result<Self> {
        let text = &*yaml.text;
        let (name, options) = (source.name(), settings.load_options(source));
        let documents = Documents::parse_mapped(name, text, yaml.map.clone(), options)?
            .checked(name, settings.trees.alias_limit)?;
        Ok(Self { name, documents, file: SourceFile::new(name, text).mapped(yaml.map.clone()) })
    }

    pub fn line_at(&self, offset: usize) -> usize {
        self.file.location(offset).line
    }

    pub fn locate(&self, error: Error) -> Error {
        self.file.locate(error)
    }
}

/// Where a document is from.
#[derive(Clone, Copy)]
pub struct DocumentOrigin<'a> {
    pub file: &'a Version<'a>,
    /// Its place in a `kind: List`, if it is an item that stands for a document.
    pub item: Option<usize>,
}

/// The documents of one side, numbered through all of its files.
#[derive(Default)]
pub struct Lineup<'a> {
    pub documents: Vec<Member<'a>>,
    homes: Vec<DocumentOrigin<'a>>,
}

impl<'a> Lineup<'a> {
    /// Where only one side has a `kind: List`, its items meet the other's resources as documents.
    pub fn of(sides: [&'a [Version<'a>]; 2]) -> [Self; 2] {
        let [old, new] = sides.map(|files| {
            let mut lineup = Self::default();
            for file in files {
                Member::documents(&file.documents)
                    .into_iter()
                    .for_each(|root| lineup.push(root, DocumentOrigin { file, item: None }));
            }
            lineup
        });
        match (old.has_list(), new.has_list()) {
            (true, false) if new.has_resource() => [old.with_lists_opened(), new],
            (false, true) if old.has_resource() => [old, new.with_lists_opened()],
            _ => [old, new],
        }
    }

    pub fn home_of(&self, document: Member<'_>) -> DocumentOrigin<'a> {
        self.homes[document.index]
    }

    pub fn is_same(&self, other: &Self) -> bool {
        self.documents.len() == other.documents.len()
            && self
                .documents
                .iter()
                .zip(&other.documents)
                .all(|(own, other)| own.data().is_same(other.data()))
    }

    fn push(&mut self, document: Member<'a>, home: DocumentOrigin<'a>) {
        self.documents.push(Member { index: self.documents.len(), ..document });
        self.homes.push(home);
    }

    fn has_list(&self) -> bool {
        self.documents.iter().any(|document| document.listed_resources().is_some())
    }

    fn has_resource(&self) -> bool {
        self.documents.iter().any(|document| ResourceName::of(document.data()).is_some())
    }

    fn with_lists_opened(self) -> Self {
        let mut opened = Self::default();
        for (document, home) in self.documents.into_iter().zip(self.homes) {
            match document.listed_resources() {
                Some(items) => items
                    .into_iter()
                    .for_each(|item| opened.push(item, DocumentOrigin { item: Some(item.index), ..home })),
                None => opened.push(document, home),
            }
        }
        opened
    }
}
