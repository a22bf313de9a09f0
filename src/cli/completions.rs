//! Shell completions. Every name takes every option, so one script serves them all.

use clap_complete::{generate, shells};

use super::command::{self, NAME};
use super::modes::{TOOLS, Tool};
use super::options::Shell;

const BASH_START: &str = "    cmd=\"\"\n";
/// bash makes a word of the `=` in `--mode=json`, which clap's script does not expect.
const BASH_EQUALS: &str = "    [[ $prev == = ]] && prev=${COMP_WORDS[COMP_CWORD-2]}\n";

pub fn script(shell: Shell) -> String {
    let mut command = command::whole().mut_arg("operands", |operands| operands.hide(false));
    let mut script = Vec::new();
    match shell {
        Shell::Bash => generate(shells::Bash, &mut command, NAME, &mut script),
        Shell::Zsh => generate(shells::Zsh, &mut command, NAME, &mut script),
        Shell::Fish => generate(shells::Fish, &mut command, NAME, &mut script),
    }
    let script = String::from_utf8_lossy(&script);
    let names: Vec<String> = TOOLS.iter().filter_map(Tool::name).collect();
    let all = format!("{NAME} {}", names.join(" "));
    match shell {
        Shell::Bash => script
            .replacen(BASH_START, &format!("{BASH_EQUALS}{BASH_START}"), 1)
            .replace(&format!("-o default {NAME}\n"), &format!("-o default {all}\n")),
        Shell::Zsh => script
            .replace(&format!("#compdef {NAME}\n"), &format!("#compdef {all}\n"))
            .replace(&format!("_{NAME} {NAME}\n"), &format!("_{NAME} {all}\n")),
        Shell::Fish => names.iter().fold(script.into_owned(), |script, name| {
            script + &format!("complete -c {name} --wraps {NAME}\n")
        }),
    }
}
