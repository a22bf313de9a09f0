//! What a Kubernetes resource is called, for pairing it and for naming it in a report.

use crate::document::{Data, Fingerprint, hash};

/// A hash of what an item is called.
pub type ItemName = Fingerprint;

/// Says whether a value is left out of a comparison.
pub type IsIgnored<'i> = &'i dyn Fn(Data<'_>) -> bool;

pub struct ResourceName<'a> {
    kind: Data<'a>,
    metadata: Data<'a>,
    namespace: Option<Data<'a>>,
    name: Data<'a>,
}

impl<'a> ResourceName<'a> {
    pub fn of(value: Data<'a>) -> Option<Self> {
        let scalar = |holder: Data<'a>, key: &str| holder.get(key).filter(|value| value.kind().is_scalar());
        let (kind, metadata) = (scalar(value, "kind")?, value.get("metadata")?);
        Some(Self {
            kind,
            metadata,
            namespace: scalar(metadata, "namespace"),
            name: scalar(metadata, "name")?,
        })
    }

    /// Such as `Service/shop/web`.
    pub fn title(&self) -> String {
        let namespace = self.namespace.map(|name| format!("{}/", name.text())).unwrap_or_default();
        format!("{}/{namespace}{}", self.kind.text(), self.name.text())
    }

    pub(super) fn name(&self) -> ItemName {
        hash(&self.title())
    }

    /// The name without what is ignored, and without a hash of the content.
    pub(super) fn loose_name(&self, is_ignored: IsIgnored<'_>) -> ItemName {
        let counted = |part: Option<Data<'a>>| {
            part.filter(|&part| !is_ignored(part) && !is_ignored(self.metadata)).map(Data::text)
        };
        let (namespace, name) = (counted(self.namespace), counted(Some(self.name)));
        hash((&*self.kind.text(), namespace.as_deref(), name.as_deref().map(without_hash)))
    }
}

/// kustomize ends the name of a ConfigMap or a Secret with ten characters that spell no word.
fn without_hash(name: &str) -> &str {
    let is_hash = |end: &str| end.len() == 10 && end.bytes().all(|byte| b"2456789bcdfghkmt".contains(&byte));
    name.rsplit_once('-').filter(|(_, end)| is_hash(end)).map_or(name, |(stem, _)| stem)
}
