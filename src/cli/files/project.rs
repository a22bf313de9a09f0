//! From the nearest `.fy.yaml` to the files that it excludes, and the schemas that it gives to files.

use std::path::{Path, PathBuf};

use crate::cli::report::Usage;
use crate::document::Data;
use crate::lint::FilePatterns;
use crate::lint::settings::{self, error_at, mapping, strings, unknown};
use crate::syntax::Kind;
use crate::text::Result;
use crate::validate::normalized;

const FILE_NAME: &str = ".fy.yaml";

#[derive(Default)]
pub struct Project {
    /// Where its paths start.
    pub folder: PathBuf,
    excluded: FilePatterns,
    pub schemas: Vec<SchemaForFiles>,
}

pub struct SchemaForFiles {
    files: FilePatterns,
    /// As `--schema` would take it.
    pub schema: String,
}

impl Project {
    /// The settings in or above the current folder, or none.
    pub fn find() -> Result<Self, Usage> {
        let file = Self::candidates(&normalized(Path::new("."))).find(|file| file.is_file());
        file.map_or(Ok(Self::default()), |file| Self::open(&from_current_folder(&file)).map_err(Usage))
    }

    /// Where the settings for a folder may be, the nearest first.
    pub fn candidates(folder: &Path) -> impl Iterator<Item = PathBuf> {
        folder.ancestors().map(|folder| folder.join(FILE_NAME))
    }

    pub fn open(file: &Path) -> Result<Self> {
        let (text, folder) = (settings::read_text(file)?, normalized(&file.with_file_name(".")));
        settings::parse(&file.to_string_lossy(), &text, |root| Self::read(&folder, root))
    }

    pub fn excludes(&self, file: &Path) -> bool {
        self.covers(&self.excluded, file)
    }

    /// The indexes of the entries of `schemas` that name a file.
    pub fn schemas_for(&self, file: &Path) -> impl Iterator<Item = usize> {
        (0..self.schemas.len()).filter(move |&index| self.covers(&self.schemas[index].files, file))
    }

    fn covers(&self, patterns: &FilePatterns, file: &Path) -> bool {
        !self.folder.as_os_str().is_empty()
            && normalized(file).strip_prefix(&self.folder).is_ok_and(|below| patterns.cover(below))
    }

    fn read(folder: &Path, root: Data<'_>) -> Result<Self> {
        let mut project = Self { folder: folder.to_owned(), ..Self::default() };
        if root.is_null() {
            return Ok(project);
        }
        for (key, value) in mapping(root, "the settings")?.entries() {
            match &*key.key_text() {
                "exclude" | "schemas" if value.is_null() => {}
                "exclude" => project.excluded = patterns(value)?,
                "schemas" if value.kind() == Kind::Sequence => {
                    project.schemas = value.items().map(SchemaForFiles::read).collect::<Result<_>>()?
                }
                "schemas" => {
                    return Err(error_at(
                        value,
                        "`schemas` must be a list, each item with `files` and `schema`",
                    ));
                }
                _ => return Err(unknown(key, "setting", ["exclude", "schemas"])),
            }
        }
        Ok(project)
    }
}

impl SchemaForFiles {
    fn read(entry: Data<'_>) -> Result<Self> {
        const KEYS: [&str; 2] = ["files", "schema"];
        if let Some((key, _)) = mapping(entry, "an item of `schemas`")?
            .entries()
            .find(|(key, _)| !KEYS.contains(&&*key.key_text()))
        {
            return Err(unknown(key, "setting", KEYS));
        }
        let (files, schema) = entry
            .get("files")
            .zip(entry.get("schema"))
            .ok_or_else(|| error_at(entry, "this needs both `files` and `schema`"))?;
        let schema =
            schema.string().ok_or_else(|| error_at(schema, "expected a path or a URL"))?.into_owned();
        Ok(Self { files: patterns(files)?, schema })
    }
}

/// How messages name a file that is in or above the current folder.
pub fn from_current_folder(file: &Path) -> PathBuf {
    let levels =
        (normalized(Path::new(".")).components().count() + 1).saturating_sub(file.components().count());
    Path::new(&"../".repeat(levels)).join(file.file_name().unwrap_or_default())
}

fn patterns(value: Data<'_>) -> Result<FilePatterns> {
    // People write `./conf/*.yaml`, which would match nothing in a .gitignore.
    let anchored =
        |pattern: String| pattern.strip_prefix("./").map(|rest| format!("/{rest}")).unwrap_or(pattern);
    FilePatterns::new(strings(value)?.into_iter().map(anchored))
        .map_err(|error| error.or_at(value.tree.offset(value.id)))
}
