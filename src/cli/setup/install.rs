//! `--install-links`: a link to the binary for the name of each mode.

use std::env::consts::EXE_SUFFIX;
use std::path::{Path, PathBuf};
use std::{fs, io};

use anyhow::{Context, Result, bail};

use crate::cli::command::NAME;
use crate::cli::modes::{MODES, STAND_INS, ToolMode};
use crate::cli::os;
use crate::cli::report::usage;

/// Makes a link for each mode's name and each of `replaced`, or none if one is in the way. Returns a line for each.
pub fn install_links(folder: Option<&Path>, replaced: &[String]) -> Result<String> {
    let known: Vec<&str> = STAND_INS.iter().map(|tool| tool.name).collect();
    if let Some(name) = replaced.iter().find(|name| !known.contains(&name.as_str())) {
        return Err(usage(format!("--stand-in-for takes {}, not {name}", known.join(" or "))));
    }
    let binary = std::env::current_exe().and_then(fs::canonicalize).context("cannot find this binary")?;
    let home = binary.parent().unwrap_or(Path::new("/"));
    let folder = folder.unwrap_or(home);
    let cannot = |action: &str, path: &Path| format!("cannot {action} {}", path.display());
    fs::create_dir_all(folder).with_context(|| cannot("create", folder))?;

    // Beside the binary, relative links keep working when the folder moves.
    let is_home = fs::canonicalize(folder).is_ok_and(|folder| folder == home);
    let target = binary.file_name().filter(|_| is_home).map_or(binary.as_path(), Path::new);
    let links: Vec<PathBuf> = MODES
        .iter()
        .filter_map(ToolMode::name)
        .chain(replaced.iter().cloned())
        .map(|name| folder.join(name + EXE_SUFFIX))
        .collect();
    if let Some(other) =
        links.iter().find(|link| link.symlink_metadata().is_ok() && !os::is_link_to_program(link, &binary))
    {
        bail!(
            "{} is not a link to {NAME}, so no links were made; move it, or name another folder",
            other.display()
        );
    }
    let mut report = String::new();
    for link in links {
        // Windows does not let a running program remove a hard link to itself.
        let is_binary = link
            .symlink_metadata()
            .is_ok_and(|own| binary.metadata().is_ok_and(|about| os::is_same_file(&own, &about)));
        if !is_binary {
            replace_link(target, &link).with_context(|| cannot("make", &link))?;
        }
        report += &format!("{} -> {}\n", link.display(), target.display());
    }
    Ok(report)
}

fn replace_link(target: &Path, link: &Path) -> io::Result<()> {
    if link.symlink_metadata().is_ok() {
        fs::remove_file(link)?;
    }
    os::link(target, link)
}
