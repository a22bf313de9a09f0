//! Finds a line that is not indented by one step from what holds it.

use std::ops::Range;

use crate::format::Sequences;
use crate::lint::file::{LintedFile, NodeRole, is_indicator};
use crate::lint::options::OptionKind::{Flag, FlagOr, NumberOr};
use crate::lint::options::{OptionSpec, RuleOptions};
use crate::lint::rule::{Example, Rule};
use crate::runtime::stack::deeper;
use crate::syntax::{Flags, Kind, Token};
use crate::text::{Diagnostic, Lines, Severity};

pub const RULE: Rule = Rule {
    id: "indentation",
    default_level: Some(Severity::Error),
    about: "It reports a line that is not indented by one step from what holds it.",
    about_fix: "`--fix` lays the file out as `fy-fmt` does. The lines of a scalar move with their block, and are not aligned anew.",
    options: &[
        OptionSpec::new(
            "spaces",
            NumberOr(&["consistent"]),
            "consistent",
            "The spaces of one step; `consistent` is that of the first in the file.",
        ),
        OptionSpec::new(
            "indent-sequences",
            FlagOr(&["whatever", "consistent"]),
            "true",
            "Whether a `-` is indented under its key; `consistent` goes by the first.",
        ),
        OptionSpec::new(
            "check-multi-line-strings",
            Flag,
            "false",
            "The later lines of a scalar are checked too.",
        ),
    ],
    example: Example {
        options: "{}",
        wrong: "spec:\n  ports:\n  - 80\n",
        right: "spec:\n  ports:\n    - 80\n",
    },
    check,
};

pub fn sequences(options: &RuleOptions) -> Sequences {
    match options.word("indent-sequences") {
        Some("consistent") => Sequences::LikeFirst,
        Some(_) => Sequences::AsWritten,
        None if options.is_on("indent-sequences") => Sequences::Indented,
        None => Sequences::Flush,
    }
}

fn check(file: &LintedFile<'_>, options: &RuleOptions, problems: &mut Vec<Diagnostic>) {
    let (step, checks_scalars) =
        (options.number("spaces").map(|step| step as isize), options.is_on("check-multi-line-strings"));
    let mut walk = IndentationWalk {
        file,
        problems,
        step,
        sequences: sequences(options),
        checks_scalars,
        next: 0,
        line_indent: 0,
    };
    for (index, _) in file.nodes.iter().enumerate().filter(|(_, node)| node.role == NodeRole::Root) {
        walk.line_indent = 0;
        while walk.peek().is_some_and(|token| {
            matches!(token.kind(), Kind::Directive | Kind::DocumentStart | Kind::DocumentEnd)
        }) {
            walk.next += 1;
        }
        walk.node(index, Margin::At(0), Some(Margin::At(0)));
    }
}

/// Where a token belongs if it starts a line. A column is signed, since the first step of a file may go left.
#[derive(Clone, Copy)]
enum Margin {
    At(isize),
    /// Under the token at this offset. Counting its column is put off, as most such tokens have no line below them.
    Under(usize),
    /// One step from this column, though the token may be the first to show the step.
    StepFrom(isize),
    /// Anywhere to the right of this column, as long as no step is known.
    Beyond(isize),
}

/// Goes through the nodes, and takes each one's tokens.
struct IndentationWalk<'w, 'a> {
    file: &'w LintedFile<'a>,
    problems: &'w mut Vec<Diagnostic>,
    step: Option<isize>,
    sequences: Sequences,
    checks_scalars: bool,
    /// The index of the next token.
    next: usize,
    /// The column of the token that has last started a line.
    line_indent: isize,
}

impl<'a> IndentationWalk<'_, 'a> {
    fn peek(&self) -> Option<Token<'a>> {
        self.file.token(self.next)
    }

    fn is_next(&self, indicator: u8) -> bool {
        self.peek().is_some_and(|token| is_indicator(token, indicator))
    }

    fn column(&self, token: Token<'_>) -> isize {
        self.file.column(token.event.start) as isize
    }

    fn starts_line(&self, token: Token<'_>) -> bool {
        self.file.text.starts_line(token.event.start)
    }

    fn column_of(&self, margin: Margin) -> isize {
        match margin {
            Margin::Under(offset) => self.file.column(offset) as isize,
            Margin::At(column) | Margin::StepFrom(column) | Margin::Beyond(column) => column,
        }
    }

    /// One step from `base`. If no step is known yet, it is the one that leads to `found`.
    fn step_from(&mut self, base: isize, found: isize) -> isize {
        base + *self.step.get_or_insert(found - base)
    }

    /// Under `first` if that shares the line of the token before it, and else one step from `base`.
    fn margin_for(&mut self, first: Token<'_>, base: Margin) -> Margin {
        match self.starts_line(first) {
            true => Margin::At(self.step_from(self.column_of(base), self.column(first))),
            false => Margin::Under(first.event.start),
        }
    }

    /// Takes the next token.
    fn take(&mut self, margin: Margin) {
        self.look_at_next(margin);
        self.next += 1;
    }

    fn look_at_next(&mut self, margin: Margin) {
        let Some(token) = self.peek().filter(|&token| self.starts_line(token)) else { return };
        let found = self.column(token);
        self.line_indent = found;
        match margin {
            Margin::Beyond(_) => self.report(token.span(), found, "more"),
            Margin::StepFrom(base) => {
                let expected = self.step_from(base, found);
                self.compare(token.span(), found, expected);
            }
            _ => self.compare(token.span(), found, self.column_of(margin)),
        }
    }

    fn compare(&mut self, span: Range<usize>, found: isize, expected: isize) {
        if found != expected {
            self.report(span, found, &expected.to_string());
        }
    }

    fn report(&mut self, span: Range<usize>, found: isize, expected: &str) {
        self.problems
            .push(Diagnostic::over(span, format!("the indentation is {found}, and should be {expected}")));
    }

    /// `text_base` is what the text of a block scalar is indented from, if not from its own `|` or `>`.
    fn node(&mut self, index: usize, margin: Margin, text_base: Option<Margin>) {
        let node = self.file.nodes[index];
        for _ in 0..usize::from(node.has_anchor) + usize::from(node.has_tag) {
            self.take(margin);
        }
        let token = self.file.token_of(&node);
        match token.kind() {
            _ if token.is_absent() => {}
            _ if token.has(Flags::BRACELESS) => deeper(|| self.entries(index, margin)),
            kind if kind.is_collection() && token.has(Flags::FLOW) => {
                deeper(|| self.flow_collection(index, margin))
            }
            kind if kind.is_collection() => {
                self.look_at_next(margin);
                let own = Margin::At(self.column(token));
                deeper(
                    || if kind == Kind::Mapping { self.entries(index, own) } else { self.items(index, own) },
                );
            }
            _ => {
                self.take(margin);
                if self.checks_scalars {
                    self.later_lines(token, text_base);
                }
            }
        }
    }

    fn items(&mut self, sequence: usize, own: Margin) {
        for item in self.file.children(sequence) {
            self.take(own);
            if let Some(first) = self.peek().filter(|_| !self.file.nodes[item].is_empty()) {
                let margin = self.margin_for(first, own);
                self.node(item, margin, None);
            }
        }
    }

    fn flow_collection(&mut self, index: usize, margin: Margin) {
        self.take(margin);
        let (outer, Some(first)) = (Margin::At(self.line_indent), self.peek()) else { return };
        let inner = self.margin_for(first, outer);
        if self.file.nodes[index].event.kind == Kind::Mapping {
            self.entries(index, inner);
        } else {
            for item in self.file.children(index) {
                self.comma(inner);
                self.node(item, inner, None);
            }
        }
        self.comma(inner);
        self.take(outer);
    }

    fn comma(&mut self, margin: Margin) {
        if self.is_next(b',') {
            self.take(margin);
        }
    }

    fn entries(&mut self, mapping: usize, own: Margin) {
        let mut children = self.file.children(mapping);
        while let Some(key) = children.next() {
            self.comma(own);
            let is_explicit = self.is_next(b'?');
            if is_explicit {
                self.take(own);
            }
            self.node(key, if is_explicit { Margin::StepFrom(self.column_of(own)) } else { own }, None);
            // After `? key`, a `:` further left belongs to another mapping.
            let has_colon = |value: &usize| {
                self.peek().is_some_and(|colon| colon.event.start < self.file.nodes[*value].outer_start)
            };
            if let Some(value) = children.next().filter(|value| self.is_next(b':') && has_colon(value)) {
                self.take(own);
                self.value(value, own, is_explicit);
            }
        }
    }

    fn value(&mut self, index: usize, key: Margin, is_explicit: bool) {
        let node = self.file.nodes[index];
        let Some(mut first) = self.peek().filter(|_| !node.is_empty()) else { return };
        let content = self.file.token_of(&node);
        // After `key: !tag`, the line below is placed as it would be without the tag.
        if node.has_properties() && !self.starts_line(first) && !content.is_absent() {
            first =
                self.file.token(self.next + 1).filter(|&second| self.starts_line(second)).unwrap_or(first);
        }
        let margin = if is_explicit {
            Margin::At(self.step_from(self.column_of(key), self.column(first)))
        } else if is_indicator(first, b'-') {
            self.margin_of_sequence(self.column_of(key), self.column(first))
        } else {
            self.margin_for(first, key)
        };
        let text_base =
            if self.starts_line(content) { Some(margin) } else { Some(key).filter(|_| !is_explicit) };
        self.node(index, margin, text_base);
    }

    fn margin_of_sequence(&mut self, key: isize, dash: isize) -> Margin {
        if self.sequences.wants_flush(dash == key) {
            Margin::At(key)
        } else if dash == key && self.step.is_none() {
            Margin::Beyond(key)
        } else {
            Margin::At(self.step_from(key, dash))
        }
    }

    fn later_lines(&mut self, scalar: Token<'_>, text_base: Option<Margin>) {
        let text = self.file.text;
        let mut line = text.next_line_start(scalar.event.start);
        while line < scalar.event.end {
            let (content, end) =
                (text.len() - text[line..].trim_start_matches(' ').len(), text.line_end(line));
            if content < end {
                let (own, found) = (self.column(scalar), (content - line) as isize);
                let expected = match scalar.kind() {
                    Kind::Literal | Kind::Folded => {
                        self.step_from(text_base.map_or(own, |base| self.column_of(base)), found)
                    }
                    kind => own + kind.quote_length() as isize,
                };
                self.compare(content..end, found, expected);
            }
            line = text.next_line_start(end);
        }
    }
}
