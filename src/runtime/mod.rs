//! Threads, the stack and spare capacity. Nothing here knows YAML.

pub mod parallel;
pub mod room;
pub mod stack;
