//! Regular expressions, durations and times as Go reads and writes them. Kubernetes and yq are both written in Go.

#[cfg(feature = "cli")]
pub mod layout;
pub mod pattern;
pub mod time;
