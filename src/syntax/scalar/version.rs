//! Which version of YAML types a plain scalar.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ScalarSchema {
    #[default]
    Core,
    Yaml11,
}
