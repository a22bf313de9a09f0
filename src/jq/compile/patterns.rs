//! From the patterns after `as` to the lookups that take a value apart.

use super::TextCompiler;
use super::lexer::Category;
use crate::jq::term::{Binder, Pattern, Term, Variable};
use crate::text::Result;

/// A pattern as it is written. `{$a: [$b]}` has both a name and members.
#[derive(Default)]
struct WrittenPattern<'s> {
    names: Vec<&'s str>,
    /// Each with its key, in the order in which jq looks them up.
    members: Vec<(Term, WrittenPattern<'s>)>,
}

impl<'s> WrittenPattern<'s> {
    /// Adds this, as the last part so far. Of two variables of one name, the first counts.
    fn add_to(self, pattern: &mut Pattern, names: &mut Vec<&'s str>) {
        let part = pattern.lookups.len();
        for name in self.names {
            let number = names.iter().position(|known| *known == name).unwrap_or_else(|| {
                names.push(name);
                names.len() - 1
            });
            pattern.variables.resize(names.len(), None);
            pattern.variables[number].get_or_insert(part);
        }
        for (key, member) in self.members {
            pattern.lookups.push((part, key));
            member.add_to(pattern, names);
        }
    }
}

impl<'s> TextCompiler<'_, '_, 's> {
    /// Reads what follows `source as`. Returns it with the variables, which are not in scope yet.
    pub fn binder(&mut self, source: Term) -> Result<(Binder, Vec<&'s str>)> {
        let (mut patterns, mut names) = (Vec::new(), Vec::new());
        while patterns.is_empty() || self.eat("?//") {
            let mut pattern = Pattern::default();
            self.scoped(Self::table)?.add_to(&mut pattern, &mut names);
            patterns.push(pattern);
        }
        patterns.iter_mut().for_each(|pattern| pattern.variables.resize(names.len(), None));
        if matches!(&patterns[..], [only] if only.lookups.is_empty()) {
            patterns.clear();
        }
        Ok((Binder { source, patterns }, names))
    }

    fn table(&mut self) -> Result<WrittenPattern<'s>> {
        let mut members = Vec::new();
        if self.eat("[") {
            while members.is_empty() || self.eat(",") {
                members.push((
                    self.constant(Variable::Number(members.len().to_string())),
                    self.scoped(Self::table)?,
                ));
            }
            members.reverse();
            self.expect("]")?;
        } else if self.eat("{") {
            while members.is_empty() || self.eat(",") {
                members.push(self.member()?);
            }
            self.expect("}")?;
        } else {
            return Ok(WrittenPattern {
                names: vec![self.take(Category::Variable, "a pattern")?.text],
                members,
            });
        }
        Ok(WrittenPattern { names: Vec::new(), members })
    }

    fn member(&mut self) -> Result<(Term, WrittenPattern<'s>)> {
        if self.next.category != Category::Variable {
            let key = self.key()?;
            self.expect(":")?;
            return Ok((key, self.scoped(Self::table)?));
        }
        let name = self.advance().text;
        let inner = if self.eat(":") { self.scoped(Self::table)? } else { WrittenPattern::default() };
        Ok((
            self.text(&name[1..]),
            WrittenPattern { names: [name].into_iter().chain(inner.names).collect(), ..inner },
        ))
    }
}
