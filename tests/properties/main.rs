//! Properties of the public library, on generated documents.

mod data;
mod documents;
mod formatting;
mod identities;
mod layouts;
mod merge_model;
mod merges;
mod revisions;
mod support;

use support::{generate, marked, oracles, plain, seeded, shared_data};
