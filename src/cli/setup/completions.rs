//! From the table of modes and a shell to one completion script that serves every name.

use clap::Command;
use clap_complete::{generate, shells};

use crate::cli::command::{self, NAME};
use crate::cli::modes::{MODES, ToolMode};
use crate::cli::options::Shell;

const BASH_START: &str = "    cmd=\"\"\n";
/// bash makes a word of the `=` in `--mode=json`, which clap's script does not expect.
const BASH_EQUALS: &str = "    [[ $prev == = ]] && prev=${COMP_WORDS[COMP_CWORD-2]}\n";
const ZSH_END: &str = "if [ \"$funcstack[1]\"";

pub fn script(shell: Shell) -> String {
    let (sharing, apart): (Vec<&ToolMode>, Vec<&ToolMode>) =
        MODES.iter().partition(|mode| mode.takes_libfyaml_options());
    let other_names: Vec<String> = sharing.into_iter().filter_map(ToolMode::name).collect();
    let mut script = script_of(shell, command::libfyaml(), &other_names);
    script.extend(apart.into_iter().map(|mode| script_of(shell, command::accepted(mode), &[])));
    if !matches!(shell, Shell::Zsh) {
        return script;
    }
    // When zsh loads this file to complete a name, that name's function must run at once.
    let names: Vec<String> = MODES.iter().filter_map(ToolMode::name).collect();
    format!(
        "#compdef {NAME} {}\n{script}{ZSH_END} = \"_{NAME}\" ]; then\n    $_comps[$service] \"$@\"\nfi\n",
        names.join(" ")
    )
}

/// The script for one command line, which `other_names` have too.
fn script_of(shell: Shell, command: Command, other_names: &[String]) -> String {
    let name = command.get_name().to_owned();
    let (mut command, mut script) =
        (command.mut_arg("operands", |operands| operands.hide(false)), Vec::new());
    match shell {
        Shell::Bash => generate(shells::Bash, &mut command, &name, &mut script),
        Shell::Zsh => generate(shells::Zsh, &mut command, &name, &mut script),
        Shell::Fish => generate(shells::Fish, &mut command, &name, &mut script),
    }
    let script = String::from_utf8_lossy(&script);
    let names = [std::slice::from_ref(&name), other_names].concat().join(" ");
    match shell {
        Shell::Bash => script
            .replacen(BASH_START, &format!("{BASH_EQUALS}{BASH_START}"), 1)
            .replace(&format!("-o default {name}\n"), &format!("-o default {names}\n")),
        Shell::Zsh => {
            let functions =
                script.split(ZSH_END).next().unwrap_or_default().replace(&format!("#compdef {name}\n"), "");
            format!("{functions}compdef _{name} {names}\n")
        }
        Shell::Fish => other_names.iter().fold(script.into_owned(), |script, other| {
            script + &format!("complete -c {other} --wraps {name}\n")
        }),
    }
}
