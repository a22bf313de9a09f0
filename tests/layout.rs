//! The table of folders in `docs/architecture.md` is true of `src/`.

use std::fs;
use std::path::{Path, PathBuf};

fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The folders of the page's first table, in its order.
fn documented_folders() -> Vec<String> {
    let page = fs::read_to_string(in_project("docs/architecture.md")).unwrap();
    let table = page.lines().skip_while(|line| !line.starts_with('|')).take_while(|line| !line.is_empty());
    table.filter_map(|row| Some(row.strip_prefix("| `")?.split_once("/`")?.0.to_owned())).collect()
}

fn children(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}

fn files_below(path: PathBuf) -> Vec<PathBuf> {
    if path.is_dir() { children(&path).flat_map(files_below).collect() } else { vec![path] }
}

#[test]
fn the_table_lists_each_folder_of_the_product() {
    let folders = children(&in_project("src")).filter(|path| path.is_dir() && !path.ends_with("testing"));
    let mut names: Vec<_> = folders.map(|path| path.file_name().unwrap().display().to_string()).collect();
    let mut documented = documented_folders();
    names.sort();
    documented.sort();
    assert_eq!(documented, names);
}

#[test]
fn a_folder_uses_only_those_above_it() {
    let folders = documented_folders();
    for (place, folder) in folders.iter().enumerate() {
        for file in files_below(in_project("src").join(folder)) {
            let source = fs::read_to_string(&file).unwrap();
            let product = source.lines().take_while(|line| !line.starts_with("mod tests"));
            let code: String = product.filter(|line| !line.trim_start().starts_with("//")).collect();
            let lower = folders[place + 1..].iter().find(|lower| code.contains(&format!("crate::{lower}::")));
            assert_eq!(lower, None, "{} uses a folder below its own", file.display());
        }
    }
}
