//! Where a path really leads, and which git repository holds it.

use std::path::{Component, Path, PathBuf};

/// An absolute path without `.` and `..`. Symbolic links are not followed.
pub fn normalized(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for part in std::path::absolute(path).as_deref().unwrap_or(path).components() {
        if part == Component::ParentDir { _ = normal.pop() } else { normal.push(part) }
    }
    normal
}

/// A path with the symbolic links followed, as far as it exists.
fn real(path: &Path) -> PathBuf {
    let path = std::path::absolute(Path::new(".").join(path)).unwrap_or_else(|_| path.to_owned());
    let followed = |known: &Path| Some(known.canonicalize().ok()?.join(path.strip_prefix(known).ok()?));
    normalized(&path.ancestors().find_map(followed).unwrap_or_else(|| path.clone()))
}

/// The top of the work tree that holds `folder`.
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
pub fn repository_of(folder: &Path) -> Option<PathBuf> {
    real(folder).ancestors().find(|top| top.join(".git").exists()).map(Path::to_owned)
}

/// What is in `.git` does not count, since a CI job keeps its token there.
pub fn is_in_work_tree(path: &Path, top: &Path) -> bool {
    real(path)
        .strip_prefix(top)
        .is_ok_and(|below| !below.iter().any(|name| name.eq_ignore_ascii_case(".git")))
}
