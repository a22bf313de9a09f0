//! The formatter, on streams in which everything is indented in its own way.

use fy_tool::{FormatOptions, ReadOptions};
use proptest::prelude::*;

use super::layouts::untidy_stream;

fn formatted(text: &str, options: &FormatOptions) -> String {
    let edits = ReadOptions::new().allow_duplicate_keys(true).format(text, options);
    edits.unwrap_or_else(|error| panic!("{error}\n{text}")).applied(text)
}

proptest! {
    #![proptest_config(super::seeded(400))]

    #[test]
    fn one_pass_settles_any_layout(old in untidy_stream(), indent in prop::option::of(1..6_u8), is_flush: bool) {
        let options = indent.into_iter().fold(FormatOptions::new().flush_sequences(is_flush), FormatOptions::indent);
        // The blank line goes unless the text is left as it is, which would settle it too.
        let new = formatted(&format!("\n{old}"), &options);
        prop_assert!(new.starts_with("---"), "\n{}", old);
        prop_assert_eq!(&formatted(&new, &options), &new, "\n{}", old);
    }
}
