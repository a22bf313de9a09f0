//! From a command line and the environment to who is calling: git, kubectl or a person.

use std::env;
use std::ffi::{OsStr, OsString};
use std::path::Path;

const KUBECTL_COMMAND: &str = "KUBECTL_EXTERNAL_DIFF";
/// What git passes in place of the mode of a file that one side lacks.
pub const NO_MODE: &str = ".";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Caller {
    Person,
    Git,
    Kubectl,
}

impl Caller {
    pub fn of(operands: &[OsString]) -> Self {
        match operands {
            [old, new] if are_from_kubectl(old, new) => Self::Kubectl,
            _ if git_operand_count(operands) == Some(operands.len()) => Self::Git,
            _ => Self::Person,
        }
    }
}

/// How many of the last words may be git's. It puts no `--` before them, whatever the file is called.
///
/// They are a name, and a file, a hash and a mode for each side. After a rename, the new name and a
/// description follow. Of a file with conflicts, there is only the name.
pub fn git_operand_count(words: &[OsString]) -> Option<usize> {
    let is_mode = |word: &OsString| {
        word == NO_MODE || (word.len() == 6 && word.as_encoded_bytes().iter().all(u8::is_ascii_digit))
    };
    let has_modes = |&count: &usize| {
        words
            .len()
            .checked_sub(count)
            .is_some_and(|start| is_mode(&words[start + 3]) && is_mode(&words[start + 6]))
    };
    let is_under_git = || !words.is_empty() && env::var_os("GIT_DIFF_PATH_COUNTER").is_some();
    (7..=9).find(has_modes).or_else(|| is_under_git().then_some(1))
}

/// The variable alone says nothing, since people set it in their profiles.
fn are_from_kubectl(old: &OsStr, new: &OsStr) -> bool {
    let is_named = |path: &OsStr, start: &[u8]| {
        Path::new(path).file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(start))
    };
    (is_named(old, b"LIVE-") || is_named(new, b"MERGED-"))
        && env::var_os(KUBECTL_COMMAND).is_some_and(|command| !command.is_empty())
}

/// The command line that the user has given to kubectl, if `words` come from there.
///
/// kubectl puts its two folders first, and drops each word that has more than letters, digits, `-` and `=`.
/// That would lose the path of an `--ignore`, and keep `--diff` from coming first.
pub fn as_given_to_kubectl(words: &[OsString]) -> Option<Vec<OsString>> {
    let [program, old, new, passed @ ..] = words else { return None };
    let command = are_from_kubectl(old, new).then(|| env::var(KUBECTL_COMMAND).ok())??;
    let given: Vec<&OsStr> = command.split(' ').filter(|word| !word.is_empty()).map(OsStr::new).collect();
    let (given_program, options) = given.split_first()?;
    let is_this_call = Path::new(given_program).file_stem() == Path::new(program).file_stem()
        && passed.iter().all(|word| options.contains(&word.as_os_str()));
    let folders = [old, new].map(OsString::as_os_str);
    is_this_call.then(|| given.iter().chain(&folders).map(OsString::from).collect())
}
