//! A resource in, and out what is wrong with its name, labels and other metadata, which no schema spells out.

use serde_json::{Value, json};

use super::kind::{Definition, SchemaOrigin};
use super::names::NameForm;
use super::violations::{ValuePath, Violations};
use crate::text::quoted;

const MOST_ANNOTATION_BYTES: usize = 256 << 10;
/// The server cuts `generateName` to this length, and adds five random letters.
const LONGEST_NAME_PREFIX: usize = 58;
const KINDS_WITH_ANY_NAME: &str = "Role RoleBinding ClusterRole ClusterRoleBinding APIService CSIDriver Event \
    CertificateSigningRequest ClusterTrustBundle IPAddress PodDisruptionBudget";

/// The types of the fields of `metadata`.
pub fn schema() -> Value {
    let (text, flag, integer) =
        (json!({"type": "string"}), json!({"type": "boolean"}), json!({"type": "integer"}));
    let time = json!({"type": "string", "format": "date-time"});
    let texts = json!({"type": "object", "additionalProperties": text});
    let owner = json!({"type": "object", "required": ["apiVersion", "kind", "name", "uid"], "properties": {
        "apiVersion": text, "kind": text, "name": text, "uid": text, "controller": flag, "blockOwnerDeletion": flag,
    }});
    json!({"type": "object", "properties": {
        "name": text, "generateName": text, "namespace": text, "uid": text, "resourceVersion": text, "selfLink": text,
        "labels": texts, "annotations": texts, "finalizers": {"type": "array", "items": text},
        "generation": integer, "deletionGracePeriodSeconds": integer, "creationTimestamp": time, "deletionTimestamp": time,
        "ownerReferences": {"type": "array", "items": owner},
        "managedFields": {"type": "array", "x-kubernetes-preserve-unknown-fields": true},
    }})
}

/// `None` for a kind that is never stored, and so needs no name.
fn name_form(definition: &Definition) -> Option<NameForm> {
    if definition.provenance != SchemaOrigin::BuiltIn {
        return Some(NameForm::Subdomain);
    }
    Some(match definition.type_meta.kind.as_str() {
        kind if kind.ends_with("Review") || kind.ends_with("List") || kind == "Status" => return None,
        "Namespace" | "StatefulSet" => NameForm::Label,
        "Service" => NameForm::LetterLabel,
        kind if KINDS_WITH_ANY_NAME.split(' ').any(|loose| loose == kind) => NameForm::PathSegment,
        _ => NameForm::Subdomain,
    })
}

/// The field, unless it is absent, empty or of the wrong type. Go does not tell the first two apart.
fn text_of(field: &Value) -> Option<&str> {
    field.as_str().filter(|text| !text.is_empty())
}

fn is_unset(field: &Value) -> bool {
    field.is_null() || field == ""
}

/// Makes up a name where the resource asks for one. Returns whether it then has all the name that it needs.
pub fn check_resource(
    resource: &mut Value,
    definition: &Definition,
    violations: &mut Violations<'_>,
) -> bool {
    let (form, path) = (name_form(definition), ValuePath::Root.key("metadata"));
    if definition.is_cluster_scoped
        && let Some(Value::Object(metadata)) = resource.get_mut("metadata")
    {
        metadata.remove("namespace");
    }
    let metadata = &resource["metadata"];
    check_fields(metadata, form.unwrap_or(NameForm::PathSegment), &path, violations);
    if form.is_none() || !is_unset(&metadata["name"]) {
        return true;
    }
    let Some(prefix) = text_of(&metadata["generateName"]) else {
        if metadata.is_object() {
            violations.at_value(&path, "one of the keys `name` or `generateName` is needed".to_owned());
        } else if metadata.is_null() {
            violations.at_value(&path, "the key `metadata` is missing, and with it the `name`".to_owned());
        }
        return false;
    };
    resource["metadata"]["name"] =
        format!("{}xxxxx", &prefix[..prefix.floor_char_boundary(LONGEST_NAME_PREFIX)]).into();
    true
}

/// A resource inside another needs a type, and no name.
pub fn check_embedded(resource: &Value, path: &ValuePath<'_>, violations: &mut Violations<'_>) {
    for key in ["apiVersion", "kind"].into_iter().filter(|key| is_unset(&resource[key])) {
        violations.at_value(path, format!("the key `{key}` is missing, which an embedded resource needs"));
    }
    if let Some(version) = text_of(&resource["apiVersion"]).filter(|version| version.matches('/').count() > 1)
    {
        violations
            .at_value(&path.key("apiVersion"), format!("{} is not a group and a version", quoted(version)));
    }
    if let Some(kind) =
        text_of(&resource["kind"]).filter(|kind| !NameForm::LetterLabel.fits(&kind.to_lowercase()))
    {
        violations.at_value(&path.key("kind"), format!("{} is not a valid kind", quoted(kind)));
    }
    let (metadata, path) = (&resource["metadata"], path.key("metadata"));
    if metadata["generation"].as_i64().is_some_and(i64::is_negative) {
        violations.at_value(&path.key("generation"), "a generation must be at least 0".to_owned());
    }
    check_fields(metadata, NameForm::PathSegment, &path, violations);
}

fn check_fields(metadata: &Value, names: NameForm, path: &ValuePath<'_>, violations: &mut Violations<'_>) {
    if let Some(prefix) = text_of(&metadata["generateName"]).filter(|prefix| !names.fits_prefix(prefix)) {
        violations.at_value(&path.key("generateName"), names.message(prefix, "start of a name"));
    }
    let mut check = |form: NameForm, text: Option<&str>, what: &str, path: &ValuePath<'_>| {
        if let Some(text) = text.filter(|text| !form.fits(text)) {
            violations.at_value(path, form.message(text, what));
        }
    };
    check(names, text_of(&metadata["name"]), "name", &path.key("name"));
    check(NameForm::Label, text_of(&metadata["namespace"]), "namespace", &path.key("namespace"));
    for (key, value) in metadata["labels"].as_object().into_iter().flatten() {
        check(NameForm::LabelValue, value.as_str(), "label value", &path.key("labels").key(key));
    }
    let finalizers = metadata["finalizers"].as_array().map_or(&[][..], Vec::as_slice);
    for (at, finalizer) in finalizers.iter().enumerate() {
        check(NameForm::Qualified, finalizer.as_str(), "finalizer", &path.key("finalizers").index(at));
    }
    if ["orphan", "foregroundDeletion"].iter().all(|name| finalizers.iter().any(|own| own == name)) {
        violations.at_value(
            &path.key("finalizers"),
            "`orphan` and `foregroundDeletion` cannot be used together".to_owned(),
        );
    }
    check_keys(metadata, path, violations);
    check_owners(&metadata["ownerReferences"], &path.key("ownerReferences"), violations);
}

fn check_keys(metadata: &Value, path: &ValuePath<'_>, violations: &mut Violations<'_>) {
    let entries = |field: &str| metadata[field].as_object().into_iter().flatten();
    for (key, _) in entries("labels").filter(|(key, _)| !NameForm::Qualified.fits(key)) {
        violations.at_key(&path.key("labels").key(key), NameForm::Qualified.message(key, "label key"));
    }
    for (key, _) in entries("annotations").filter(|(key, _)| !NameForm::Qualified.fits(&key.to_lowercase())) {
        violations
            .at_key(&path.key("annotations").key(key), NameForm::Qualified.message(key, "annotation key"));
    }
    let size: usize =
        entries("annotations").map(|(key, value)| key.len() + value.as_str().map_or(0, str::len)).sum();
    if size > MOST_ANNOTATION_BYTES {
        let message = format!("expected at most {MOST_ANNOTATION_BYTES} bytes of annotations, found {size}");
        violations.at_key(&path.key("annotations"), message);
    }
}

fn check_owners(owners: &Value, path: &ValuePath<'_>, violations: &mut Violations<'_>) {
    let owners = || owners.as_array().into_iter().flatten().enumerate();
    for (at, owner) in owners() {
        for key in ["apiVersion", "kind", "name", "uid"].into_iter().filter(|key| owner[key] == "") {
            violations.at_value(&path.index(at).key(key), "this must not be empty".to_owned());
        }
    }
    for (at, _) in owners().filter(|(_, owner)| owner["controller"] == true).skip(1) {
        violations
            .at_value(&path.index(at).key("controller"), "only one owner can be the controller".to_owned());
    }
}
