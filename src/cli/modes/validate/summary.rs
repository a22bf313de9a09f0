//! From the verdict on each document to the count that ends a run.

use crate::cli::run::session::Session;
use crate::text::Error;

/// What a document counts as.
#[derive(Clone, Copy)]
pub enum Count {
    Valid,
    Invalid,
    Unchecked,
}

impl Count {
    pub fn add_to(self, session: &mut Session<'_, '_>) {
        *session.findings.counts.entry(self as usize).or_default() += 1;
    }
}

/// `needs_a_check` makes it an error that no document was checked.
pub fn summarise(
    session: &mut Session<'_, '_>,
    rules_not_run: usize,
    needs_a_check: bool,
) -> anyhow::Result<()> {
    let count = |kind: Count| session.findings.counts.get(&(kind as usize)).copied().unwrap_or(0);
    let [valid, invalid, unchecked] = [Count::Valid, Count::Invalid, Count::Unchecked].map(count);
    let total = valid + invalid + unchecked;
    let plural = if total == 1 { "" } else { "s" };
    session.printer.out.flush()?;
    if needs_a_check && valid == 0 && !session.reporter.has_failed() {
        let reason = if total == 0 { "there is none in the input" } else { "no schema applies to any" };
        session.reporter.fail(Error::new(format!("no document was checked: {reason}")).into());
    }
    let rules = match rules_not_run {
        0 => String::new(),
        1 => "; 1 rule not run".to_owned(),
        count => format!("; {count} rules not run"),
    };
    session.reporter.inform(&format!(
        "{total} document{plural}: {valid} valid, {invalid} invalid, {unchecked} unchecked{rules}"
    ));
    Ok(())
}
