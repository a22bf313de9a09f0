//! The property tests that need the crate's internals. Those of the public library are in tests/properties.

mod any_revision;
mod fast_paths;
mod formatting;
mod joins;
mod patches;
mod sameness;
#[expect(dead_code, reason = "the tests of the public library use more of it")]
#[path = "../../tests/properties/support/mod.rs"]
mod support;

pub use fast_paths::write_counting;
pub use support::seeded;
use support::{generate, marked, oracles, plain, shared_data};

use crate::runtime::parallel::Threads;

/// Threads that share out even a small document.
pub const SMALL_BATCHES: Threads = Threads { limit: Some(3), batch_nodes: 3, batch_bytes: 96 };
