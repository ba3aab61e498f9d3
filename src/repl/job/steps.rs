//! `trace` and `step`.

use std::io::{self, Write};
use std::path::Path;

use super::Job;
use crate::engine::{Engine, Settings};
use crate::repl::console::{Console, has_colour};
use crate::repl::files::{self, Draft};
use crate::repl::options::{Purpose, set_in_stepper};
use crate::repl::status::{Outcome, Problem, Status};
use crate::repl::watch::Watch;
use crate::source::Diagnostic;
use crate::stepper::{self, Launch};
use crate::view::framing::PREVIEWED;
use crate::view::{Format, Playback, Steps, Trace, write_playback};

/// A run that takes the given firing at each of its first steps.
struct Guided<'a> {
    engine: Box<dyn Engine>,
    path: &'a [usize],
}

impl Guided<'_> {
    fn choose(&mut self) {
        if let Some(&index) = self.path.get(self.engine.steps() as usize) {
            self.engine.choose(index);
        }
    }
}

impl Playback for Guided<'_> {
    fn engine(&self) -> &dyn Engine {
        &*self.engine
    }

    fn advance(&mut self, steps: u64) {
        self.engine.advance(if self.path.is_empty() { steps } else { 1 });
        self.choose();
    }
}

/// The file that a command writes, under the user's name for it.
pub struct Target<'a> {
    pub name: &'a str,
    /// Nothing if the work is to be done, but no file written.
    pub path: Option<&'a Path>,
}

impl Target<'_> {
    /// The file is left as it was if the work fails or is interrupted.
    pub fn write(&self, work: impl FnOnce(&mut dyn Write) -> Outcome) -> Outcome {
        let Some(path) = self.path else { return work(&mut io::sink()) };
        let written = Draft::new(path).map_err(Problem::from).and_then(|mut draft| {
            let status = work(&mut draft)?;
            if status != Status::Interrupted {
                draft.keep()?;
            }
            Ok(status)
        });
        written.map_err(|problem| match problem {
            Problem::Output(error) => files::cannot_write(self.name.as_ref(), &error).into(),
            refused => refused,
        })
    }
}

impl Job {
    pub fn trace(&self, console: &Console, format: Format, steps: Steps, path: &[usize]) -> Outcome {
        self.trace_to(console, &mut &*console, format, steps, path)
    }

    pub fn trace_to(
        &self,
        console: &Console,
        out: &mut dyn Write,
        format: Format,
        steps: Steps,
        path: &[usize],
    ) -> Outcome {
        let settings = self.settings(Purpose::Trace);
        let mut run = Guided { engine: self.subject.start(&settings), path };
        run.choose();
        let trace = Trace { format, steps, max_steps: settings.max_steps, ascii: self.options.ascii };
        let mut watch = Watch::new(console, "steps");
        let written = write_playback(&mut run, &trace, out, &mut |step| watch.allows(step));
        if format == Format::Text {
            // Where the pictures stand depends on the states ahead, and so on the choices there.
            crate::run::run(&mut *run.engine, PREVIEWED as u64, |engine| {
                !engine.used_seed() && watch.allows(engine.steps())
            });
        }
        drop(watch);
        let status = match written {
            Ok(Some(end)) => self.tell_end(console, &end)?,
            Ok(None) => Status::Done,
            Err(error) if error.kind() == io::ErrorKind::InvalidInput => {
                return Err(Diagnostic::error(error.to_string()).into());
            }
            Err(error) => return Err(error.into()),
        };
        self.tell_seed(console, path.is_empty() && run.engine.used_seed());
        Ok(status)
    }

    /// Opens the stepper at the end of `path`, and gives the settings before and after.
    pub fn step(&self, mut console: &Console, path: &[usize]) -> Result<(Settings, Settings), Problem> {
        let settings = self.settings(Purpose::Step);
        console.flush()?;
        let (left, used_seed) = stepper::run(Launch {
            start: &|settings| self.subject.start(settings),
            title: self.subject.title(),
            settings,
            has_strategies: self.subject.has_strategies(),
            colour: has_colour(&io::stdout()),
            ascii: self.options.ascii,
            path,
            set: &set_in_stepper,
            write_file: &files::write,
        })?;
        self.tell_seed(console, used_seed && path.is_empty() && left.seed == settings.seed);
        Ok((settings, left))
    }
}
