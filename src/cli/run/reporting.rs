//! Sending a mode's diagnostics out in the format that `--report` has chosen.

use super::session::Session;
use crate::cli::files::source::Source;
use crate::cli::report::{Finding, ReportFormat, sarif, with_advice};
use crate::emit::{Output, Printer};
use crate::text::{Diagnostic, Result};

impl Session<'_, '_> {
    /// Runs `check`, and puts what `format` needs around the diagnostics that it reports.
    pub fn with_report(
        &mut self,
        format: ReportFormat,
        driver: &sarif::Driver<'_>,
        check: impl FnOnce(&mut Session<'_, '_>) -> anyhow::Result<()>,
    ) -> anyhow::Result<()> {
        if format != ReportFormat::Sarif {
            return check(self);
        }
        let printer = Printer::new(Output::default(), self.printer.style);
        let mut buffered = Session::new(self.settings, printer, self.reporter);
        check(&mut buffered)?;
        self.findings.absorb(buffered.findings);
        let results = serde_json::Deserializer::from_slice(buffered.printer.out.bytes()).into_iter();
        let log = sarif::log(driver, results.collect::<Result<_, _>>()?);
        Ok(self.printer.out.write(format!("{log:#}\n").as_bytes())?)
    }

    /// `diagnostic` has been located in `source`.
    pub fn report(
        &mut self,
        format: ReportFormat,
        source: &Source<'_>,
        diagnostic: Diagnostic,
    ) -> Result<()> {
        if format == ReportFormat::Text {
            self.reporter.print(diagnostic);
            return Ok(());
        }
        let line = format.line(&Finding::new(&with_advice(diagnostic), source.name(), source.path()));
        line.map_or(Ok(()), |line| self.printer.out.write(format!("{line}\n").as_bytes()))
    }
}
