//! `fy-lsp` under a real Neovim, with the setup that the manual gives. It is ignored where there is no `nvim`.

use std::fs;
use std::process::{Command, ExitCode};

use libtest_mimic::{Arguments, Failed, Trial};

const SCHEMA: &str =
    r#"{"properties": {"policy": {"enum": ["always", "never"]}, "retries": {"type": "integer"}}}"#;
const MODELINE: &str = "# yaml-language-server: $schema=schema.json\n";

fn edit_a_file() -> Result<(), Failed> {
    let manual = include_str!("../../docs/editors.md");
    let setup = manual
        .split("```lua")
        .nth(1)
        .and_then(|rest| rest.split("```").next())
        .ok_or("the manual has no Lua")?;
    let (folder, binary) = (tempfile::tempdir()?, env!("CARGO_BIN_EXE_fy-tool"));
    let write = |name: &str, text: &str| fs::write(folder.path().join(name), text);
    write("setup.lua", &setup.replace("'fy-lsp' }", &format!("[[{binary}]], '--lsp' }}")))?;
    write("session.lua", include_str!("session.lua"))?;
    write("schema.json", SCHEMA)?;
    write("a.yaml", &format!("{MODELINE}policy:    alway\n"))?;
    let arguments = ["--headless", "-n", "-i", "NONE", "-u", "setup.lua", "-l", "session.lua"];
    let output = Command::new("nvim")
        .args(arguments)
        .current_dir(&folder)
        .env("XDG_STATE_HOME", folder.path())
        .output()?;
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    assert_eq!(
        fs::read_to_string(folder.path().join("a.yaml"))?,
        format!("{MODELINE}policy: always\nretries: 3\n")
    );
    Ok(())
}

fn main() -> ExitCode {
    let is_missing = Command::new("nvim").arg("--version").output().is_err();
    let trial = Trial::test("open, complete, fix and format", edit_a_file).with_ignored_flag(is_missing);
    libtest_mimic::run(&Arguments::from_args(), vec![trial]).exit_code()
}
