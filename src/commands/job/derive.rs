//! `derive`: a run as a textbook writes it.

use std::io::{self, Write};

use super::Job;
use crate::commands::console::{Console, PLAIN_COLUMNS};
use crate::commands::monitor::Monitor;
use crate::commands::options::Purpose;
use crate::commands::status::CommandResult;
use crate::engine::{Depth, Detail, End, Engine};
use crate::host::Stream;
use crate::run::{Deriver, Guided, derive};
use crate::source::{Diagnostic, nearest, quoted};
use crate::syntax::ast::unqualified;
use crate::view::derivation::DerivationFormat;

/// About the most characters in one state.
pub(super) const LONGEST_TERM: usize = 20_000;
/// Below a run with choices, so that it can be checked.
pub(super) const SEED_COMMENT: &str = "-- seed ";
const REDEX: [&str; 2] = ["\x1b[4;33m", "\x1b[0m"];

/// The lines that are printed of a run that does not end within the default limits.
const FIRST_LINES: usize = 20;
/// However high the limit on steps is, looking ahead takes no more than these.
const MOST_FORESEEN: u64 = 1_000_000;

/// What to write of a derivation.
#[derive(Clone, Default)]
pub struct Derivation {
    pub format: DerivationFormat,
    pub calls: Calls,
}

/// The functions whose calls the user has opened or closed.
#[derive(Clone, Default)]
pub struct Calls {
    pub into: Vec<String>,
    pub skip: Vec<String>,
}

impl Calls {
    /// Takes `--into` or `--skip` with its names, and says whether the flag was one of those.
    pub fn take_flag(&mut self, flag: &str, names: &str) -> bool {
        let list = match flag {
            "--into" => &mut self.into,
            "--skip" => &mut self.skip,
            _ => return false,
        };
        list.extend(names.split(',').map(String::from));
        true
    }

    /// Tells an engine that has not begun, and gives the way to read its states.
    pub fn apply(&self, engine: &mut dyn Engine, max_steps: u64, width: usize) -> Detail {
        engine.set_depth(&self.depth(max_steps));
        self.detail(width)
    }

    pub(super) fn depth(&self, max_steps: u64) -> Depth {
        let most_foreseen = max_steps.clamp(Depth::default().most_foreseen, MOST_FORESEEN);
        Depth { into: self.into.clone(), skip: self.skip.clone(), most_foreseen }
    }

    pub(super) fn detail(&self, width: usize) -> Detail {
        Detail { width, opens_all: self.into.iter().any(|name| name == "all") }
    }

    fn unknown_names(&self, known: &[&str]) -> Vec<Diagnostic> {
        let into = self.into.iter().filter(|name| *name != "all").map(|name| (name, "go into"));
        let names = self.skip.iter().map(|name| (name, "skip")).chain(into);
        let is_known = |name: &str| {
            known
                .iter()
                .any(|known| *known == name || unqualified(known) == name || known.rsplit('.').next() == Some(name))
        };
        let warning = |(name, what): (&String, &str)| {
            Diagnostic::warning(format!("this query does not use {}, so there is nothing to {what}", quoted(name)))
                .suggesting(nearest(name, known.iter().copied()))
        };
        names.filter(|name| !is_known(name.0)).map(warning).collect()
    }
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
        console.report(&derivation.calls.unknown_names(&run.engine.rule_names()));
        let deriver = Deriver::new(derivation.calls.apply(&mut *run.engine, settings.max_steps, LONGEST_TERM));
        let is_screen = file.is_none() && console.is_interactive();
        let columns = console.columns();
        let is_coloured = is_screen && format == DerivationFormat::Text && console.host.has_colour(Stream::Output);
        let mut write = |plain: &str, shown: &str| match &mut file {
            Some(file) => file.write_all(plain.as_bytes()),
            None => console.write_styled(plain, shown),
        };
        write(&format.opening(), &format.opening())?;
        let mut monitor = Monitor::new(console, "steps");
        let is_for_reading = format != DerivationFormat::Json && !self.options.has_chosen("max-steps");
        let foreseen = is_for_reading.then(|| crate::run::run(&mut *run.engine.scout(), settings.max_steps, |_| true));
        let runaway = foreseen.filter(|end| matches!(end, End::Limit(_)));
        let (mut count, mut closed) = (0, None);
        let end = derive(&mut run, deriver, settings.max_steps, &mut |step| monitor.allows(step), |_, lines| {
            for line in lines {
                if runaway.is_some() && count > FIRST_LINES {
                    return Err(None);
                }
                (count, closed) = (count + 1, line.function.clone().filter(|_| line.is_closed));
                // A session must replay alike on any terminal.
                let plain = format.line(&line, PLAIN_COLUMNS, self.options.ascii, [""; 2]);
                let marks = if is_coloured { REDEX } else { [""; 2] };
                let shown = is_screen.then(|| format.line(&line, columns, self.options.ascii, marks));
                write(&plain, shown.as_ref().unwrap_or(&plain))?;
            }
            Ok(())
        });
        let (end, is_cut) = match (end, runaway) {
            (Ok(end), _) => (end, false),
            (Err(Some(error)), _) => return Err(io::Error::into(error)),
            (Err(None), runaway) => (runaway.unwrap_or(End::Interrupted), true),
        };
        drop(monitor);
        write(format.closing(), format.closing())?;
        if format == DerivationFormat::Text && run.engine.used_seed() {
            let comment = format!("{SEED_COMMENT}{}\n", settings.seed);
            write(&comment, &comment)?;
        }
        if is_cut {
            let all = self.setting("max-steps", settings.max_steps);
            console.note(format!(
                "note: the run goes on; these are its first {FIRST_LINES} lines, and `{all}` prints all"
            ));
        }
        if let Some(name) = closed.filter(|_| count == 2 && !console.has_told_of_into.replace(true)) {
            console.note(format!("note: `--into {}` shows the equations of this call", unqualified(&name)));
        }
        let status = self.tell_end(console, &end)?;
        self.tell_seed(console, run.engine.used_seed());
        Ok(status)
    }
}
