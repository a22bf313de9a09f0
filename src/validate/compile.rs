//! From a schema's file to a [`CompiledSchema`], or to an error at the place in the file that is wrong.

use std::sync::{Arc, Mutex, PoisonError};

use jsonschema::error::ValidationErrorKind;
use jsonschema::{
    Draft, PatternOptions, PatternSyntax, ReferencingError, Registry, Retrieve, Uri, ValidationError,
};
use serde_json::{Value, json};

use super::branching::{Branching, find_endless_loop};
use super::graph::Subschema;
use super::instance::Yaml;
use super::locator::Locator;
use super::rebase::rebase;
use super::{Access, CompiledSchema, SchemaFile};
use crate::document::ROOT;
use crate::runtime::parallel::Threads;
use crate::runtime::stack::with_room;
use crate::text::{Error, Result, quoted};

/// The URI of the `{"$ref": …}` that every validator starts from, which lets it start at a fragment.
const START: &str = "json-schema:///start";

const META_SCHEMAS: [(Draft, &str); 5] = [
    (Draft::Draft202012, "https://json-schema.org/draft/2020-12/schema"),
    (Draft::Draft201909, "https://json-schema.org/draft/2019-09/schema"),
    (Draft::Draft7, "http://json-schema.org/draft-07/schema#"),
    (Draft::Draft6, "http://json-schema.org/draft-06/schema#"),
    (Draft::Draft4, "http://json-schema.org/draft-04/schema#"),
];

impl CompiledSchema {
    pub fn open(uri: &str, access: &Access) -> Result<Self> {
        Self::built_in(uri).unwrap_or_else(|| Self::compile(access.open(uri)?, uri, access))
    }

    /// The meta-schema that `uri` names, if it is a draft's.
    pub fn built_in(uri: &str) -> Option<Result<Self>> {
        Self::of_draft(Draft::from_schema_uri(uri))
    }

    /// `uri` is that of the file, with any fragment.
    pub fn compile(file: SchemaFile, uri: &str, access: &Access) -> Result<Self> {
        with_room(|| {
            let contents = file.to_json()?;
            let draft = draft_of(&contents).map_err(|draft| why_no_schema(&file, draft))?;
            let checks_formats = named_draft(&contents).is_none();
            let own_uri = file.uri.clone();
            let uri = &format!("{own_uri}{}", uri.find('#').map_or("", |start| &uri[start..]));
            let files = Arc::new(Files { access: access.clone(), draft, opened: Mutex::new(vec![file]) });
            let registry = Registry::new()
                .retriever(Arc::clone(&files) as Arc<dyn Retrieve>)
                .draft(if draft == Draft::Unknown { Draft::default() } else { draft })
                .add(&own_uri, draft.create_resource(contents))
                .and_then(|builder| builder.prepare())
                .map_err(|error| files.bad_reference(error))?;
            let registry = Arc::new(registry);
            let root = Subschema::at(&registry, uri);
            if let Some(stranger) = root.as_ref().and_then(|root| non_keyword_key(root.contents)) {
                let message = format!(
                    "bad schema: {} is no keyword, and nothing here checks anything; is this the data?",
                    quoted(stranger)
                );
                return Err(files.at_start(Error::new(message)));
            }
            let used = root.map(|root| root.reach(Subschema::used)).unwrap_or_default();
            if let Some(looping) = find_endless_loop(&used) {
                let error = Error::new("the schema refers to itself without end");
                return Err(files.at_link(error, |link| Some(link) == looping.reference()));
            }
            let branching = Branching::of(&used).map_err(|error| files.at_start(error))?;
            let schema = Self::build(Arc::clone(&registry), uri, checks_formats);
            Ok(Self { branching, ..schema.map_err(|error| files.bad_keyword(error))? })
        })
    }

    /// The schema at `uri` of a registry that holds all that it refers to.
    /// Unless it `checks_formats`, each file's draft says whether `format` is checked.
    pub(super) fn build(
        registry: Arc<Registry<'static>>,
        uri: &str,
        checks_formats: bool,
    ) -> Result<Self, ValidationError<'static>> {
        let options = jsonschema::options_for::<Yaml>()
            .with_registry(&registry)
            .with_base_uri(START)
            .with_pattern_options(PatternOptions::fancy_regex().syntax(PatternSyntax::Ecma262));
        let options = if checks_formats { options.should_validate_formats(true) } else { options };
        let validator = options.build(&json!({"$ref": uri}))?;
        Ok(Self {
            validator,
            registry,
            uri: uri.to_owned(),
            branching: Branching::default(),
            parts: Mutex::default(),
        })
    }

    /// The meta-schema of a draft, which is built in.
    fn of_draft(draft: Draft) -> Option<Result<Self>> {
        let (_, uri) = META_SCHEMAS.into_iter().find(|&(known, _)| known == draft)?;
        let registry = Registry::new()
            .draft(draft)
            .add("json-schema:///meta", json!({"$ref": uri}))
            .and_then(|builder| builder.prepare());
        let schema =
            registry.map_err(Into::into).and_then(|registry| Self::build(Arc::new(registry), uri, false));
        Some(schema.map_err(|error| Error::new(error.to_string())))
    }
}

/// `json-schema.org/schema` stands for whichever draft was the latest, so it names none.
fn named_draft(schema: &Value) -> Option<Draft> {
    let uri = schema.get("$schema")?.as_str()?;
    (!uri.contains("json-schema.org/schema")).then(|| Draft::from_schema_uri(uri))
}

/// A key that is no keyword, if the schema has nothing else but what data may have too, such as a `description`.
fn non_keyword_key(schema: &Value) -> Option<&str> {
    const ANNOTATIONS: &str =
        "$schema $id id $comment title description default examples deprecated readOnly writeOnly";
    let keys = schema.as_object()?.keys().map(String::as_str);
    let others: Vec<&str> = keys.filter(|key| ANNOTATIONS.split(' ').all(|known| known != *key)).collect();
    let has_keyword = others.iter().any(|key| Draft::Draft202012.is_known_keyword(key));
    others.first().copied().filter(|_| !has_keyword)
}

/// The draft that a schema names, or else the latest in which it is valid. The error is the draft that it breaks.
fn draft_of(schema: &Value) -> Result<Draft, Draft> {
    let is_valid_in = |draft: Draft| match draft {
        _ if schema.is_boolean() => true,
        Draft::Draft4 => jsonschema::draft4::meta::is_valid(schema),
        Draft::Draft6 => jsonschema::draft6::meta::is_valid(schema),
        Draft::Draft7 => jsonschema::draft7::meta::is_valid(schema),
        Draft::Draft201909 => jsonschema::draft201909::meta::is_valid(schema),
        Draft::Draft202012 => jsonschema::draft202012::meta::is_valid(schema),
        _ => true,
    };
    match named_draft(schema) {
        Some(draft) if is_valid_in(draft) => Ok(draft),
        Some(draft) => Err(draft),
        None => [Draft::Draft202012, Draft::Draft7, Draft::Draft4]
            .into_iter()
            .find(|&draft| is_valid_in(draft))
            .ok_or(Draft::Draft7),
    }
}

/// The first place in which a file breaks the meta-schema of `draft`.
fn why_no_schema(file: &SchemaFile, draft: Draft) -> Error {
    let first = || {
        let (meta_schema, tree) = (CompiledSchema::of_draft(draft)?.ok()?, file.only_tree().ok()?);
        meta_schema.violations(tree, ROOT, Threads::ONE).ok()?.into_iter().next()
    };
    let error = first().unwrap_or_else(|| Error::new("the file breaks its meta-schema"));
    let message = format!("bad schema: {}", error.message());
    file.locate(error.reworded(message))
}

/// The files of one schema, which are kept so that an error can be located in them.
struct Files {
    access: Access,
    /// The draft of a file that names none.
    draft: Draft,
    opened: Mutex<Vec<SchemaFile>>,
}

impl Retrieve for Files {
    fn retrieve(&self, uri: &Uri<String>) -> Result<Value, Box<dyn std::error::Error + Send + Sync>> {
        let file = self.access.open(uri.as_str())?;
        let mut contents = file.to_json()?;
        if file.uri != uri.as_str() {
            let draft = self.draft.detect(&contents);
            rebase(&mut contents, &file, draft);
        }
        self.opened.lock().unwrap_or_else(PoisonError::into_inner).push(file);
        Ok(contents)
    }
}

impl Files {
    /// Places an error that is about the schema as a whole.
    fn at_start(&self, error: Error) -> Error {
        match self.opened.lock().unwrap_or_else(PoisonError::into_inner).first() {
            Some(file) => file.locate(error.or_at(file.only_tree().map_or(0, |tree| tree.offset(ROOT)))),
            None => error,
        }
    }

    /// Places an error at the first link that `is_culprit`, unless it has a place.
    fn at_link(&self, error: Error, is_culprit: impl Fn(&str) -> bool) -> Error {
        let opened = self.opened.lock().unwrap_or_else(PoisonError::into_inner);
        let found =
            opened.iter().find_map(|file| Some((file, file.links().find(|(_, link)| is_culprit(link))?.0)));
        match found.filter(|_| !error.is_located()) {
            Some((file, offset)) => file.locate_reference(error.or_at(offset)),
            None => error,
        }
    }

    fn bad_reference(&self, error: ReferencingError) -> Error {
        let ReferencingError::Unretrievable { uri, source } = error else {
            return self.leads_nowhere(&error);
        };
        let error = source
            .downcast::<Error>()
            .map_or_else(|other| Error::new(format!("{uri}: {other}")), |error| *error);
        self.at_link(error, |link| {
            let path = link.split('#').next().unwrap_or(link).trim_start_matches(['.', '/']);
            !path.is_empty() && uri.ends_with(path)
        })
    }

    fn leads_nowhere(&self, error: &ReferencingError) -> Error {
        match error {
            ReferencingError::PointerToNowhere { pointer: fragment }
            | ReferencingError::NoSuchAnchor { anchor: fragment } => {
                let message = format!("bad schema: there is nothing at {}", quoted(&format!("#{fragment}")));
                self.at_link(Error::new(message), |link| {
                    link.split_once('#').is_some_and(|(_, own)| own == fragment)
                })
            }
            ReferencingError::UnknownSpecification { specification } => {
                let message = format!("bad schema: {} is no draft of JSON Schema", quoted(specification));
                self.at_link(Error::new(message), |link| link == specification)
            }
            _ => Error::new(format!("bad schema: {error}")),
        }
    }

    fn bad_keyword(&self, error: ValidationError<'_>) -> Error {
        if let ValidationErrorKind::Referencing(error) = error.kind() {
            return self.leads_nowhere(error);
        }
        let opened = self.opened.lock().unwrap_or_else(PoisonError::into_inner);
        let holder = error
            .absolute_keyword_location()
            .and_then(|place| opened.iter().find(|file| place.as_str().starts_with(&file.uri)));
        let unplaced = Error::new(format!("bad schema: {}", error.masked_with("this")));
        let Some((file, tree)) =
            holder.or(opened.first()).and_then(|file| Some((file, file.only_tree().ok()?)))
        else {
            return unplaced;
        };
        let site = Locator::new(tree, ROOT).find(error.instance_path().as_str());
        file.locate(unplaced.or_at(tree.offset(site.id)))
    }
}
