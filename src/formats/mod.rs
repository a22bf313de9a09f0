//! From TOML, XML, CSV and the other formats to YAML text, and from a tree to each of them. The mapping is yq's.
//!
//! A reader builds the nodes of `node.rs`, which `yaml.rs` writes with a map back to the file. So every job
//! works on the one tree. A writer takes that tree as data, through the helpers of `output.rs`.

mod dotenv;
mod encoded;
mod format;
mod ini;
mod node;
mod output;
mod properties;
mod settings;
mod shell;
mod statements;
mod table;
mod toml;
mod xml;
mod yaml;

pub use format::Format;
pub use settings::FormatSettings;
pub use toml::edit_toml;
