use std::fs;
use std::path::Path;
use std::process::Command;

use crate::{message, output, text};

/// The modes that have a name, from the links that the binary makes.
fn named_modes() -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    output(&["--install-links", folder.path().to_str().unwrap()], "");
    let links = fs::read_dir(&folder).unwrap().map(|link| link.unwrap().path());
    links.map(|link| link.file_stem().unwrap().to_str().unwrap()["fy-".len()..].to_owned()).collect()
}

#[test]
fn each_link_runs_its_mode() {
    let folder = tempfile::tempdir().unwrap();
    let modes = named_modes();
    assert!(modes.contains(&"dump".to_owned()));
    for _twice in 0..2 {
        assert_eq!(
            output(&["--install-links", folder.path().to_str().unwrap()], "").lines().count(),
            modes.len()
        );
    }
    for mode in modes {
        let help = Command::new(folder.path().join(format!("fy-{mode}"))).arg("--help").output().unwrap();
        assert!(text(&help.stdout).contains(&format!("Usage: fy-{mode} ")));
    }
}

#[test]
fn each_switch_in_a_modes_help_is_taken_alone() {
    let needs_another = ["--show-diff", "--overwrite"];
    for mode in named_modes() {
        let flag = format!("--{mode}");
        let help = output(&[&flag, "--help"], "");
        let usages = help.lines().filter_map(|line| line.trim_start().split("  ").next());
        let switches =
            usages.filter(|usage| usage.starts_with('-')).filter_map(|usage| usage.rsplit(", ").next());
        let switches: Vec<_> =
            switches.filter(|name| name.starts_with("--") && !name.contains([' ', '['])).collect();
        assert!(switches.contains(&"--quiet"), "{mode}: {switches:?}");
        for switch in switches.into_iter().filter(|switch| !needs_another.contains(switch)) {
            output(&[&flag, switch, "--version"], "");
        }
    }
}

#[test]
fn another_tools_name_is_linked_only_on_request() {
    let folder = tempfile::tempdir().unwrap();
    let (install, link) =
        (["--install-links", folder.path().to_str().unwrap()], folder.path().join("yamllint"));
    assert!(!output(&install, "").contains("yamllint"));
    assert!(message(2, &[&install[..], &["--stand-in-for", "jq"]].concat(), "").contains("takes yamllint"));
    output(&[&install[..], &["--stand-in-for", "yamllint"]].concat(), "");
    assert_eq!(text(&Command::new(link).arg("--version").output().unwrap().stdout), "yamllint 1.38.0\n");
}

#[test]
fn links_never_replace_another_file() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("fy-join"), "mine").unwrap();
    assert!(message(1, &["--install-links", folder.path().to_str().unwrap()], "").contains("fy-join"));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    assert_eq!(fs::read_to_string(folder.path().join("fy-join")).unwrap(), "mine");
}

/// With `REGENERATE=1`, this writes the files instead.
#[test]
fn man_pages_completions_and_scripts_are_current() {
    let modes = named_modes();
    let mut files = vec![("man/fy-tool.1".to_owned(), output(&["--print-man"], ""))];
    files.extend(
        modes
            .iter()
            .map(|mode| (format!("man/fy-{mode}.1"), output(&[&format!("--{mode}"), "--print-man"], ""))),
    );
    for (shell, name) in [("bash", "fy-tool.bash"), ("zsh", "_fy-tool"), ("fish", "fy-tool.fish")] {
        files.push((format!("completions/{name}"), output(&["--print-completions", shell], "")));
    }
    files.push(("docs/lint-rules.md".to_owned(), output(&["--lint", "--print-rules"], "")));
    let script = |mode: &str| format!("#!/bin/sh\nexec \"${{0%/*}}/fy-tool\" --{mode} \"$@\"\n");
    files.extend(modes.iter().map(|mode| (format!("packaging/wheel/scripts/fy-{mode}"), script(mode))));
    for (name, content) in files {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(&name);
        if std::env::var_os("REGENERATE").is_some() {
            fs::write(&path, &content).unwrap();
        }
        assert!(
            fs::read_to_string(path).unwrap() == content,
            "{name} is stale: run `REGENERATE=1 cargo test --test cli`"
        );
    }
}
