//! Runs each `console` block of the README and docs/, and each example of `--help`, in a copy of
//! examples/. In a block, a line after `$ ` is a command, and the lines under it are its output.
//! A command must succeed, unless it ends with a comment such as `# exit status 3`.

use std::fs;
use std::path::Path;
use std::process::{Command, ExitCode, Output};

use libtest_mimic::{Arguments, Failed, Trial};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const BINARY: &str = env!("CARGO_BIN_EXE_fy-tool");
/// Blocks that use one of these are ignored where it is not installed.
const OTHER_TOOLS: [&str; 2] = ["parallel", "git"];

struct Scratch(tempfile::TempDir);

impl Scratch {
    fn new() -> Result<Self, Failed> {
        let folder = tempfile::tempdir()?;
        let bin = folder.path().join("bin");
        Command::new(BINARY).arg("--install-links").arg(&bin).output()?;
        std::os::unix::fs::symlink(BINARY, bin.join("fy-tool"))?;
        for example in fs::read_dir(Path::new(ROOT).join("examples"))? {
            let example = example?;
            fs::copy(example.path(), folder.path().join(example.file_name()))?;
        }
        Ok(Self(folder))
    }

    fn run(&self, line: &str) -> Result<Output, Failed> {
        let path = format!("{}:{}", self.0.path().join("bin").display(), std::env::var("PATH")?);
        Ok(Command::new("bash")
            .args(["-c", &format!("set -o pipefail; exec 2>&1; {line}")])
            .env("PATH", path)
            .env("YAMLLINT_CONFIG_FILE", "")
            .env_remove("GITHUB_ACTIONS")
            .current_dir(&self.0)
            .output()?)
    }
}

fn check_block(block: &str) -> Result<(), Failed> {
    let scratch = Scratch::new()?;
    if !block.starts_with("$ ") {
        return Err("the block does not start with a command".into());
    }
    for step in format!("\n{}", block.trim_end()).split("\n$ ").skip(1) {
        let (line, expected) = step.split_once('\n').unwrap_or((step, ""));
        let expected_status =
            line.rsplit_once("# exit status ").map_or(Ok(0), |(_, status)| status.parse())?;
        let Output { status, stdout, .. } = scratch.run(line)?;
        let output = String::from_utf8(stdout)?;
        if status.code() != Some(expected_status) {
            return Err(format!(
                "$ {line}\n{output}\nends with {status}, but the page shows {expected_status}"
            )
            .into());
        }
        if !output.lines().map(str::trim_end).eq(expected.lines()) {
            return Err(format!("$ {line}\n{output}\nbut the page shows\n{expected}").into());
        }
    }
    Ok(())
}

fn check_help(mode: &str) -> Result<(), Failed> {
    let help =
        String::from_utf8(Scratch::new()?.run(&format!("COLUMNS=200 fy-tool --{mode} --help"))?.stdout)?;
    let (_, examples) = help.split_once("Examples:").ok_or("no examples")?;
    for line in examples.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let output = Scratch::new()?.run(line)?;
        if !output.status.success() || String::from_utf8_lossy(&output.stdout).contains("warning:") {
            return Err(format!("$ {line}\n{}", String::from_utf8_lossy(&output.stdout)).into());
        }
    }
    Ok(())
}

/// The flag of every mode, from the MODES section of the binary's man page.
fn modes() -> Vec<String> {
    let page = String::from_utf8(Command::new(BINARY).arg("--print-man").output().unwrap().stdout).unwrap();
    let section =
        page.split(".SH ").find(|section| section.starts_with("MODES")).unwrap().replace(r"\-", "-");
    let flags = section.lines().filter_map(|line| line.strip_prefix(r"\fB--")?.strip_suffix(r"\fR"));
    let flags: Vec<String> = flags.map(str::to_owned).collect();
    assert!(flags.contains(&"dump".to_owned()));
    flags
}

fn main() -> ExitCode {
    let docs = fs::read_dir(Path::new(ROOT).join("docs")).unwrap().map(|page| page.unwrap().path());
    let mut trials = Vec::new();
    for page in docs
        .chain([Path::new(ROOT).join("README.md")])
        .filter(|page| page.extension().is_some_and(|ending| ending == "md"))
    {
        for (number, rest) in fs::read_to_string(&page).unwrap().split("```console\n").enumerate().skip(1) {
            let block = rest.split("```").next().unwrap().to_owned();
            let lacks_tool = OTHER_TOOLS
                .iter()
                .any(|tool| block.contains(tool) && Command::new(tool).arg("--version").output().is_err());
            let name = format!("{} block {number}", page.file_name().unwrap().display());
            trials.push(Trial::test(name, move || check_block(&block)).with_ignored_flag(lacks_tool));
        }
    }
    for mode in modes() {
        trials.push(Trial::test(format!("help of --{mode}"), move || check_help(&mode)));
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}
