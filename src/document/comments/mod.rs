//! From a tree's text to its comment table, which gives each comment to the node that it is about.

mod batches;
mod gap;
mod gather;

#[cfg(feature = "cli")]
pub use gap::extract_comments;

/// Whether other programs look for this comment at the top of a file, where it must then stay.
pub fn is_header_line(comment: &str) -> bool {
    const ATTACHED: [&str; 6] =
        [crate::syntax::OPENCV_HEADER, "#!", "#cloud-config", "#%", "#ASDF", "#syntax="];
    const SPACED: [&str; 12] = [
        "yaml-language-server:",
        "$schema",
        "template: jinja",
        "@package ",
        "syntax=",
        "-*-",
        "vim:",
        "vi:",
        "SPDX-",
        "Code generated ",
        "yamllint disable-file",
        "code: language=",
    ];
    let words = comment.trim_start_matches(['#', ' ']);
    ATTACHED.iter().any(|start| comment.starts_with(start))
        || SPACED.iter().any(|start| words.starts_with(start))
}
