//! Groups of options, and the values that a command line gave them.
//!
//! A group is a struct that derives `clap::Args` and `Default`. That one definition gives its
//! parsing, its help, its man page and its completions. The groups here serve several modes; a
//! mode's own options are in its file. A run builds only the groups that it may need, and
//! [`Arguments::get`] gives the default of any other.

mod lists;
mod shared;
mod writing;

use std::ffi::OsString;

use clap::{ArgMatches, Args, Command};
pub use lists::ListsParser;
pub use shared::*;
pub use writing::{OutputMode, When, WritingOptions};

#[derive(Clone, Copy)]
pub struct Group {
    /// Groups with the same heading are listed together.
    pub heading: &'static str,
    pub add: fn(Command) -> Command,
}

impl Group {
    pub const fn of<T: Args>(heading: &'static str) -> Self {
        Self { heading, add: T::augment_args }
    }
}

pub const WRITING: Group = Group::of::<WritingOptions>("Writing");
pub const PATHS: Group = Group::of::<PathOptions>("Paths");
pub const START: Group = Group::of::<StartOptions>("Starting point");
pub const RESULTS: Group = Group::of::<ResultOptions>("Results");
pub const FILES: Group = Group::of::<FileOptions>("Changing files");
/// [`FILES`] for a mode in which `-i` is not libfyaml's `--indent`.
pub const FILES_WITH_I: Group = Group {
    add: |command| FileOptions::augment_args(command).mut_arg("in_place", |option| option.short('i')),
    ..FILES
};
pub const FOLDERS: Group = Group::of::<FolderOptions>("Folders");
pub const LABELS: Group = Group::of::<LabelOptions>("Naming files");
pub const SETUP: Group = Group::of::<SetupOptions>("Setting up");
/// Its short options are left free.
pub const READING: Group = Group::of::<ReadingOptions>("Reading");

/// The groups of every mode that has a command line of its own.
pub const COMMON: [Group; 1] = [Group::of::<GeneralOptions>("General")];
/// The groups of every mode that takes libfyaml's options.
pub const LIBFYAML_COMMON: [Group; 4] = [
    Group {
        heading: "Reading",
        add: |command| ReadingOptions::augment_args(command).mut_arg("json", |json| json.short('j')),
    },
    Group::of::<LibfyamlReadingOptions>("Reading"),
    Group::of::<LibfyamlGeneralOptions>("General"),
    Group::of::<GeneralOptions>("General"),
];

/// A parsed command line.
#[derive(Default)]
pub struct Arguments {
    /// The name under which the binary was called.
    pub program: String,
    pub operands: Vec<OsString>,
    /// Where each operand stood among the arguments.
    pub operand_places: Vec<usize>,
    /// How many of the operands stood after `--`.
    pub literal_count: usize,
    pub matches: ArgMatches,
}

impl Arguments {
    /// The values of a group, or its default if none of its options was given.
    pub fn get<T: Args + Default>(&self) -> Result<T, clap::Error> {
        if self.has::<T>() { T::from_arg_matches(&self.matches) } else { Ok(T::default()) }
    }

    /// The operands that stood after `--`.
    pub fn literal_operands(&self) -> &[OsString] {
        &self.operands[self.operands.len() - self.literal_count..]
    }

    /// Whether any option of a group was given.
    pub fn has<T: Args>(&self) -> bool {
        T::group_id().is_some_and(|group| self.matches.try_contains_id(group.as_str()).unwrap_or(false))
    }
}
