//! From an open file to the edits that format it, and to those that mend its problems.

use gen_lsp_types as lsp;

use super::open_file::OpenFile;
use super::workspace::Workspace;
use crate::format::format_text;
use crate::lint::is_rule;
use crate::text::{Diagnostic, TextEdits};

/// Each fix of style is checked by parsing the file again.
const MOST_ACTIONS: usize = 16;

impl OpenFile {
    /// `None` if `fy-fmt` would leave the file or refuse it. The editor's own settings do not count, since CI has none.
    pub fn formatted(&self, workspace: &dyn Workspace) -> Option<Vec<lsp::TextEdit>> {
        let (options, _) = workspace.reading(&self.path).filter(|_| !workspace.excludes(&self.path))?;
        let style =
            workspace.style_rules(&self.path).ok().filter(|style| !style.config.ignores(&style.path))?;
        let rules = style.config.linter(Some(&style.path)).format_rules(self.yaml())?;
        Some(self.edits(&format_text("", self.yaml(), &rules, options).ok()?))
    }

    pub fn actions(
        &self,
        workspace: &dyn Workspace,
        range: lsp::Range,
        only: Option<&[lsp::CodeActionKind]>,
    ) -> Vec<lsp::CodeAction> {
        let is_wanted = |kind: &str| {
            only.is_none_or(|only| only.iter().any(|wanted| kind.starts_with(&String::from(wanted.clone()))))
        };
        let (asked, style) = (self.offsets(range), self.lint_rules(workspace).ok().flatten());
        let linter = style.as_ref().map(|style| style.config.linter(Some(&style.path)));
        let is_asked = |problem: &&Diagnostic| {
            let own = self.underlined(problem.range().unwrap_or_default());
            own.start <= asked.end && asked.start <= own.end
        };
        let is_of_style = |problem: &Diagnostic| problem.code().is_some_and(is_rule);
        let problems: Vec<_> = self.problems(workspace).iter().filter(is_asked).take(MOST_ACTIONS).collect();
        let quick_fix = |problem: &Diagnostic| {
            let fix = if is_of_style(problem) {
                linter.as_ref()?.fix_for(self.yaml(), problem)?
            } else {
                problem.fix()?.clone()
            };
            let title = problem
                .code()
                .filter(|code| is_rule(code))
                .map_or(fix.title.clone(), |rule| format!("{} ({rule})", fix.title));
            Some(lsp::CodeAction {
                diagnostics: Some(vec![self.diagnostic(problem)]),
                ..self.action(title, lsp::CodeActionKind::QuickFix, &fix.edits)
            })
        };
        let mut actions: Vec<_> = problems
            .iter()
            .filter(|_| is_wanted("quickfix"))
            .filter_map(|problem| quick_fix(problem))
            .collect();
        if let Some(linter) = linter.filter(|_| {
            is_wanted("source.fixAll")
                && (only.is_some() || problems.iter().any(|problem| is_of_style(problem)))
        }) {
            let edits = TextEdits::between(self.yaml(), &linter.fix(self.yaml()));
            let title = "Fix all problems of style that have a safe fix".to_owned();
            actions.extend(
                (!edits.is_empty()).then(|| self.action(title, lsp::CodeActionKind::SourceFixAll, &edits)),
            );
        }
        actions
    }

    fn action(&self, title: String, kind: lsp::CodeActionKind, edits: &TextEdits) -> lsp::CodeAction {
        lsp::CodeAction {
            title,
            kind: Some(kind),
            edit: Some(self.workspace_edit(edits)),
            ..Default::default()
        }
    }
}
