//! `module`, `import` and `include`: from the head of a text to the names that other files give it.

use std::path::{Path, PathBuf};

use super::{BoundName, Compiler, Meaning, TextCompiler};
use crate::jq::library::Library;
use crate::jq::term::{Constructor, Term, Variable};
use crate::jq::value::{JqValue, ValueView};
use crate::text::{Error, Result, quoted};

struct Import<'s> {
    name: String,
    /// With a `$` if it is for data, and none for `include`.
    alias: Option<&'s str>,
    metadata: JqValue,
    offset: usize,
}

impl Import<'_> {
    fn is_data(&self) -> bool {
        self.alias.is_some_and(|alias| alias.starts_with('$'))
    }

    fn setting(&self, key: &str) -> JqValue {
        self.metadata.get(key).unwrap_or_default()
    }

    fn describe(&self) -> JqValue {
        let alias = self.alias.map(|alias| ("as".into(), alias.trim_start_matches('$').into()));
        let own = [("is_data".into(), self.is_data().into()), ("relpath".into(), self.name.as_str().into())];
        let mut description = self.metadata.clone();
        description.edit_entries(|entries| entries.extend(alias.into_iter().chain(own)));
        description
    }
}

fn read_text(path: &Path) -> Result<String> {
    std::fs::read_to_string(path)
        .map_err(|error| Error::io(&format!("cannot read {}", quoted(&path.to_string_lossy())), error))
}

/// The result of `modulemeta`.
pub fn describe_module(name: &str, library: &Library) -> Result<JqValue> {
    let path = library.find(name, ".jq", &JqValue::Null, &library.origin)?;
    let (code, mut compiler) = (read_text(&path)?, Compiler::new(library, &[]));
    let mut reader = TextCompiler::new(&mut compiler, name, &code);
    let (mut metadata, imports) = reader.head()?;
    let names = reader.exports()?.into_iter().map(|name| format!("{}/{}", name.text, name.arity).into());
    let lists =
        [("deps".into(), imports.iter().map(Import::describe).collect()), ("defs".into(), names.collect())];
    metadata.edit_entries(|entries| entries.extend(lists));
    Ok(metadata)
}

impl<'s> TextCompiler<'_, '_, 's> {
    pub fn include_home_file(&mut self) -> Result<()> {
        let home = self.compiler.library.has_home_file.then(std::env::home_dir).flatten();
        if let Some(file) = home.map(|home| home.join(".jq")).filter(|file| file.is_file()) {
            self.names = self.load(file)?;
        }
        Ok(())
    }

    /// Reads the head of a text in the folder `origin`, and brings what it imports into scope.
    pub fn import_all(&mut self, origin: &Path) -> Result<()> {
        let (_, imports) = self.head()?;
        imports
            .iter()
            .try_for_each(|import| self.import(import, origin).map_err(|error| error.or_at(import.offset)))
    }

    fn import(&mut self, import: &Import<'_>, origin: &Path) -> Result<()> {
        let suffix = if import.is_data() { ".json" } else { ".jq" };
        let path = match self.compiler.library.find(&import.name, suffix, &import.setting("search"), origin) {
            Err(_) if import.setting("optional") == true.into() => return Ok(()),
            found => found?,
        };
        if let Some(alias) = import.alias.filter(|_| import.is_data()) {
            let text = read_text(&path)?;
            let data = match import.setting("raw") == true.into() {
                true => Variable::Text(text),
                false => Variable::Documents(path.display().to_string(), text.into()),
            };
            let meaning = Meaning::Constant(self.add_constant(data));
            self.declare(alias, 0, meaning);
            self.declare(&format!("{alias}::{}", &alias[1..]), 0, meaning);
            return Ok(());
        }
        let prefix = import.alias.map(|alias| format!("{alias}::")).unwrap_or_default();
        for name in self.load(path)? {
            self.declare(&format!("{prefix}{}", name.text), name.arity, name.meaning);
        }
        Ok(())
    }

    /// Compiles a module once, and returns what it defines.
    fn load(&mut self, path: PathBuf) -> Result<Vec<BoundName>> {
        let file = path.display().to_string();
        if let Some(known) = self.compiler.modules.get(&path) {
            return known.clone().ok_or_else(|| Error::new(format!("{} imports itself", quoted(&file))));
        }
        self.compiler.modules.insert(path.clone(), None);
        let code = read_text(&path)?;
        let mut reader = TextCompiler::new(self.compiler, &file, &code);
        let names = reader.import_all(path.parent().unwrap_or(&path)).and_then(|()| reader.exports());
        let names = names.map_err(|error| reader.locate(error))?;
        self.compiler.modules.insert(path, Some(names.clone()));
        Ok(names)
    }

    /// Reads the rest of a module, which is nothing but definitions.
    fn exports(&mut self) -> Result<Vec<BoundName>> {
        let imported = self.names.len();
        self.definitions()?;
        self.expect_end().map(|()| self.names.split_off(imported))
    }

    /// The metadata of the text itself, and its imports.
    fn head(&mut self) -> Result<(JqValue, Vec<Import<'s>>)> {
        let (own, mut imports) =
            (if self.eat("module") { self.metadata()? } else { JqValue::Null }, Vec::new());
        while matches!(self.next.text, "import" | "include") {
            let (is_named, offset, name) = (self.advance().text == "import", self.next.start, self.string()?);
            let name = self.literal(&name).and_then(|name| name.as_str().map(str::to_owned));
            let name = name.ok_or_else(|| Error::at(offset, "the name of a module must be constant"))?;
            let alias =
                is_named.then(|| self.expect("as").and_then(|()| self.name_or_variable())).transpose()?;
            let metadata = if self.eat(";") { JqValue::Null } else { self.metadata()? };
            imports.push(Import { name, alias, metadata, offset });
        }
        Ok((own, imports))
    }

    fn metadata(&mut self) -> Result<JqValue> {
        let (offset, term) = (self.next.start, self.query_until(";")?);
        let object = self.literal(&term).filter(|value| matches!(value.view(), ValueView::Object));
        object.ok_or_else(|| Error::at(offset, "the metadata of a module must be a constant object"))
    }

    /// The value of a term that is plain data.
    pub fn literal(&self, term: &Term) -> Option<JqValue> {
        match term {
            Term::Constant(number) => self.compiler.compiled.constants[*number].literal(),
            Term::Construct(Constructor::Array(items)) => match &**items {
                Term::Empty => Some(JqValue::array(Vec::new())),
                Term::Comma(firsts, last) => {
                    firsts.iter().chain([&**last]).map(|item| self.literal(item)).collect()
                }
                only => Some(JqValue::array(vec![self.literal(only)?])),
            },
            Term::Construct(Constructor::Object(entries)) => {
                let entry = |(key, value): &(Term, Option<Term>)| {
                    Some((self.literal(key)?.as_str()?.to_owned(), self.literal(value.as_ref()?)?))
                };
                entries.iter().map(entry).collect::<Option<Vec<_>>>().map(JqValue::object)
            }
            _ => None,
        }
    }
}
