//! The options of `fy-validate`, as clap parses them. `fy-lsp` has those that choose schemas too.

use clap::{Args, ValueHint};

use crate::cli::report::ReportFormat;

#[derive(Args, Default)]
#[group(id = "schema options")]
pub struct SchemaOptions {
    /// A JSON Schema, the Kubernetes OpenAPI document, or a file or folder of CustomResourceDefinitions
    #[arg(long, value_name = "FILE|URL", value_hint = ValueHint::AnyPath)]
    pub schema: Vec<String>,
    /// Choose schemas by file name, from a catalog in SchemaStore's format
    #[arg(long, value_name = "FILE|URL", value_hint = ValueHint::FilePath)]
    pub catalog: Vec<String>,
    /// Read the schemas whose address starts with URL from FOLDER
    #[arg(long, value_name = "URL=FOLDER")]
    pub schema_map: Vec<String>,
    /// Download the schemas that files name
    #[arg(long)]
    pub download: bool,
    /// Make a document with no schema an error
    #[arg(long)]
    pub require_schema: bool,
}

#[derive(Args, Default)]
#[group(id = "validate options")]
pub struct ValidateOptions {
    /// How errors are given; all but text go to standard output
    #[arg(long, value_name = "FORMAT", default_value = "text")]
    pub report: ReportFormat,
}
