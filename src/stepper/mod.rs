//! The full-screen stepper.

mod app;
mod choices;
mod command;
mod derived;
mod forecast;
mod graph_view;
mod heights;
mod help;
mod input;
mod inspect;
mod keys;
mod lines;
mod motion;
mod overlay;
mod panes;
mod prompt;
mod screen;
mod side;
mod takeover;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;

use std::io::{self, Write};
use std::path::Path;
use std::rc::Rc;

use crate::commands::console::{Console, has_colour};
use crate::commands::options::Purpose;
use crate::commands::{Job, files};
use crate::engine::{Engine, Input, Reading, Settings};

/// What the stepper is opened on.
pub struct Launch<'a> {
    /// Starts the run afresh.
    pub start: &'a dyn Fn(&Settings) -> Box<dyn Engine>,
    /// The query, or the name of an LMNtal program.
    pub title: &'a str,
    pub settings: Settings,
    /// An LMNtal program has none.
    pub has_strategies: bool,
    pub colour: bool,
    pub ascii: bool,
    /// The index of the enabled firing to take at each step. The stepper opens at its end.
    pub path: &'a [usize],
    /// What the run reads. A line that is not there yet must be withheld, so that the stepper can ask for it.
    pub input: &'a Input,
    pub write_file: &'a dyn Fn(&Path, &[u8]) -> io::Result<()>,
}

/// Takes over the terminal until the user quits, starting at the end of `path`. Gives the settings as they
/// were at first, and as the user left them.
pub fn open(job: &Job, mut console: &Console, path: &[usize]) -> io::Result<(Settings, Settings)> {
    let settings = job.settings(Purpose::Step);
    console.flush()?;
    let start = |settings: &Settings| job.subject.start(settings);
    let input = job.subject.input().cloned().unwrap_or_default();
    input.connect(Rc::new(|_| Reading::Withheld));
    let mut stepper = app::Stepper::new(Launch {
        start: &start,
        title: job.subject.title(),
        settings,
        has_strategies: job.subject.has_strategies(),
        colour: has_colour(&io::stdout()),
        ascii: job.options.ascii,
        path,
        input: &input,
        write_file: &files::write,
    });
    terminal::show(&mut stepper)?;
    let left = stepper.sides[0].settings;
    let used_seed = stepper.sides.iter().any(|side| side.history.engine().used_seed());
    job.tell_seed(console, used_seed && path.is_empty() && left.seed == settings.seed);
    Ok((settings, left))
}
