//! `derive`: a run as a textbook writes it.

use std::io::Write;

use super::Job;
use crate::commands::console::Console;
use crate::commands::monitor::Monitor;
use crate::commands::options::Purpose;
use crate::commands::status::CommandResult;
use crate::host::Stream;
use crate::run::{Deriver, Guided, derive};
use crate::source::{Diagnostic, nearest, quoted};
use crate::syntax::ast::unqualified;
use crate::view::derivation::DerivationFormat;

/// About the most characters in one state.
pub(super) const LONGEST_TERM: usize = 20_000;
/// The width of text that goes to no terminal.
const COLUMNS: usize = 100;
/// Below a run with choices, so that it can be checked.
pub(super) const SEED_COMMENT: &str = "-- seed ";
const REDEX: [&str; 2] = ["\x1b[4;33m", "\x1b[0m"];

/// What to write of a derivation.
#[derive(Clone, Default)]
pub struct Derivation {
    pub format: DerivationFormat,
    /// The functions whose lines are left out.
    pub skip: Vec<String>,
}

impl Job {
    /// Writes to `file`, or else to the console.
    pub fn derive(
        &self,
        console: &Console,
        mut file: Option<&mut dyn Write>,
        derivation: &Derivation,
    ) -> CommandResult {
        let (settings, format) = (self.settings(Purpose::Trace), derivation.format);
        let mut run = Guided::new(self.subject.start(&settings), &[]);
        console.report(&unknown_names(&run.engine.rule_names(), &derivation.skip));
        let deriver = Deriver::new(LONGEST_TERM).skipping(&*run.engine, &derivation.skip);
        let is_screen = file.is_none() && console.is_interactive();
        let columns = is_screen.then(|| console.host.columns()).flatten().map_or(COLUMNS, |columns| columns.max(40));
        let is_coloured = is_screen && format == DerivationFormat::Text && console.host.has_colour(Stream::Output);
        let mut write = |plain: &str, shown: &str| match &mut file {
            Some(file) => file.write_all(plain.as_bytes()),
            None => console.write_styled(plain, shown),
        };
        write(&format.opening(), &format.opening())?;
        let mut monitor = Monitor::new(console, "steps");
        let end = derive(&mut run, deriver, settings.max_steps, &mut |step| monitor.allows(step), |_, lines| {
            lines.iter().try_for_each(|line| {
                // A session must replay alike on any terminal.
                let plain = format.line(line, COLUMNS, self.options.ascii, [""; 2]);
                let marks = if is_coloured { REDEX } else { [""; 2] };
                if is_screen {
                    write(&plain, &format.line(line, columns, self.options.ascii, marks))
                } else {
                    write(&plain, &plain)
                }
            })
        })?;
        drop(monitor);
        write(format.closing(), format.closing())?;
        if format == DerivationFormat::Text && run.engine.used_seed() {
            let comment = format!("{SEED_COMMENT}{}\n", settings.seed);
            write(&comment, &comment)?;
        }
        let status = self.tell_end(console, &end)?;
        self.tell_seed(console, run.engine.used_seed());
        Ok(status)
    }
}

fn unknown_names(known: &[&str], skip: &[String]) -> Vec<Diagnostic> {
    let unknown = skip.iter().filter(|name| !known.iter().any(|known| known == name || unqualified(known) == *name));
    let warning = |name: &String| {
        Diagnostic::warning(format!("this query does not use {}, so there is nothing to skip", quoted(name)))
            .suggesting(nearest(name, known.iter().copied()))
    };
    unknown.map(warning).collect()
}
