//! Finds the cases under tests/fixtures, and compares a result with the snapshot beside its case.

use std::fs;
use std::path::{Path, PathBuf};

/// The files or folders in `folder`, less the snapshots. There is at least one.
pub fn cases(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(folder);
    let paths = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path());
    let mut cases: Vec<_> =
        paths.filter(|path| !path.file_name().unwrap().to_string_lossy().contains(".snap")).collect();
    assert!(!cases.is_empty(), "{} holds no cases", folder.display());
    cases.sort();
    cases
}

/// Compares `result` with the file that `path` names once its extension is `.snap`.
///
/// insta ignores CRs and the white space at either end, so the text is framed, and what is invisible is spelt out.
pub fn assert_snapshot_at(path: &Path, result: &str) {
    let visible = format!("┌\n{}└", result.replace('\r', "␍").replace('\u{feff}', "<BOM>"));
    insta::with_settings!({snapshot_path => path.parent().unwrap(), prepend_module_to_snapshot => false, omit_expression => true}, {
        insta::assert_snapshot!(path.file_stem().unwrap().to_str().unwrap(), visible);
    });
}
