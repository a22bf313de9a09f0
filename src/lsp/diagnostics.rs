//! From an open file to what the other modes would say of it: its errors of syntax, of schema and of style.

use std::ops::Range;

use gen_lsp_types as lsp;

use super::open_file::{OpenFile, with_declarations};
use super::workspace::{StyleRules, Workspace};
use crate::document::OwnedTree;
use crate::text::{Diagnostic, Error, Lines, Severity, without_passwords};
use crate::validate::Declarations;

/// More would only slow the editor down.
const MOST_PROBLEMS: usize = 1000;

impl OpenFile {
    pub fn problems(&self, workspace: &dyn Workspace) -> &[Diagnostic] {
        self.problems.get_or_init(|| {
            let mut problems = self.find_problems(workspace).unwrap_or_default();
            problems.truncate(MOST_PROBLEMS);
            problems
        })
    }

    fn find_problems(&self, workspace: &dyn Workspace) -> Option<Vec<Diagnostic>> {
        let documents = (!workspace.excludes(&self.path)).then(|| self.documents(workspace))??;
        let mut problems: Vec<_> = documents.errors.clone();
        let mut is_empty = true;
        for (tree, declared) in with_declarations(documents).filter(|(tree, _)| !tree.is_empty_document()) {
            let warnings =
                tree.header().warnings().into_iter().map(|warning| warning.with_severity(Severity::Warning));
            let found = warnings.chain(workspace.violations(&self.path, tree, declared));
            problems
                .extend(found.filter(|problem| problem.offset().is_none_or(|at| !documents.is_repaired(at))));
            is_empty = false;
        }
        // A file of nothing but comments is null to the programs that read it.
        let null = (is_empty && problems.is_empty() && self.yaml() == self.text())
            .then(|| OwnedTree::null_after(self.text(), Default::default()).ok());
        if let Some(tree) = null.flatten().as_ref().map(OwnedTree::tree) {
            let violations = workspace.violations(&self.path, tree, Declarations::default().next(tree));
            problems.extend(violations.into_iter().map(|violation| violation.with_offsets(|_| 0)));
        }
        match self.lint_rules(workspace) {
            Ok(rules) => {
                let is_new = |problem: &Diagnostic| {
                    documents.errors.iter().all(|error| error.offset() != problem.offset())
                };
                let found = rules.map(|rules| rules.config.linter(Some(&rules.path)).check(self.yaml()));
                problems.extend(found.into_iter().flatten().filter(is_new));
            }
            Err(error) => problems.push(Error::at(0, error.on_one_line())),
        }
        Some(problems)
    }

    /// `None` if `fy-lint` would not check the file.
    pub fn lint_rules(&self, workspace: &dyn Workspace) -> crate::text::Result<Option<StyleRules>> {
        let is_yaml =
            workspace.reading(&self.path).is_some_and(|(options, _)| options.dialect.syntax.is_yaml());
        let rules = workspace.style_rules(&self.path)?;
        Ok(Some(rules).filter(|rules| is_yaml && rules.is_configured && !rules.config.ignores(&rules.path)))
    }

    /// What is underlined: the first line of a problem's range, or the word at its point.
    pub fn underlined(&self, range: Range<usize>) -> Range<usize> {
        let (text, start) = (self.text(), self.text().floor_char_boundary(range.start));
        let line = &text[start..text.line_end(start)];
        let word = || {
            line.char_indices().skip(1).find(|(_, c)| " \t,]}".contains(*c)).map_or(line.len(), |(at, _)| at)
        };
        start..start + if range.is_empty() { word() } else { range.len().min(line.len()) }
    }

    pub fn diagnostic(&self, problem: &Diagnostic) -> lsp::Diagnostic {
        let note = problem.note_offset().zip(problem.note_message()).map(|(at, message)| {
            lsp::DiagnosticRelatedInformation {
                location: lsp::Location { uri: self.uri.clone(), range: self.range(self.underlined(at..at)) },
                message: message.to_owned(),
            }
        });
        lsp::Diagnostic {
            range: self.range(self.underlined(problem.range().unwrap_or_default())),
            severity: Some(match problem.severity() {
                Severity::Error => lsp::DiagnosticSeverity::Error,
                Severity::Note => lsp::DiagnosticSeverity::Information,
                Severity::Warning | Severity::Check => lsp::DiagnosticSeverity::Warning,
            }),
            code: problem.code().map(|code| lsp::Code::String(code.to_owned())),
            source: Some("fy-tool".to_owned()),
            message: lsp::Message::String(without_passwords(problem.message()).into_owned()),
            related_information: note.map(|note| vec![note]),
            code_description: None,
            tags: None,
            data: None,
        }
    }
}
