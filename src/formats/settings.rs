//! The choices that readers and writers take, with yq's defaults.

use crate::document::AliasLimit;

#[derive(Clone)]
pub struct FormatSettings {
    /// Of the YAML that is read, and the XML that is written.
    pub indent: usize,
    /// For a document that goes back to XML. The later lines of a comment beside a value are indented under it, where
    /// yq's layout would give them to the next entry.
    pub hangs_comments: bool,
    /// If not, a property's value that has a space is written in quotes.
    pub unwraps_scalars: bool,
    /// Without one it is a comma, and a table that seems to have another is refused.
    pub csv_separator: Option<char>,
    /// A cell that holds a YAML collection is read as that.
    pub csv_auto_parse: bool,
    pub tsv_auto_parse: bool,
    pub properties_separator: String,
    pub properties_array_brackets: bool,
    pub shell_key_separator: String,
    pub xml_attribute_prefix: String,
    pub xml_content_name: String,
    pub xml_directive_name: String,
    pub xml_proc_inst_prefix: String,
    pub xml_keep_namespace: bool,
    /// If not, a name's prefix is replaced by the namespace that it stands for.
    pub xml_raw_token: bool,
    pub xml_skip_directives: bool,
    pub xml_skip_proc_inst: bool,
    /// A lone `&`, an unknown entity and an attribute without quotes are errors.
    pub xml_strict_mode: bool,
    /// Text beside elements is an error, since it would be written back in another place.
    pub xml_refuses_mixed_content: bool,
    /// It also bounds the YAML that a file is read into.
    pub alias_limit: AliasLimit,
}

impl Default for FormatSettings {
    fn default() -> Self {
        Self {
            indent: 2,
            hangs_comments: false,
            unwraps_scalars: true,
            csv_separator: None,
            csv_auto_parse: true,
            tsv_auto_parse: true,
            properties_separator: " = ".into(),
            properties_array_brackets: false,
            shell_key_separator: "_".into(),
            xml_attribute_prefix: "+@".into(),
            xml_content_name: "+content".into(),
            xml_directive_name: "+directive".into(),
            xml_proc_inst_prefix: "+p_".into(),
            xml_keep_namespace: true,
            xml_raw_token: true,
            xml_skip_directives: false,
            xml_skip_proc_inst: false,
            xml_strict_mode: false,
            xml_refuses_mixed_content: false,
            alias_limit: AliasLimit::default(),
        }
    }
}
