//! Threads, the stack and large buffers. Nothing here knows YAML.

pub mod pages;
pub mod parallel;
pub mod room;
pub mod stack;
