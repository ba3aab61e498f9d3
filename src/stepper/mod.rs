//! The stepper: a session that moves through a run, the keys and commands that drive it, and its screen.

pub mod controls;
pub mod screen;
pub mod session;
#[cfg(test)]
mod tests;

use std::io::{self, Write};

use crate::commands::Job;
use crate::commands::console::Console;
use crate::commands::options::Purpose;
use crate::engine::Settings;
use crate::host::Stream;
use screen::theme::Theme;
use session::side::steady_window;
pub use session::state::Stepper;

/// How a front end lets the user work a stepper, until they quit.
pub type Show = fn(&mut Stepper) -> io::Result<()>;

/// Shows a job's run, starting at the end of `path`. Gives the settings as they were at first, and as the user left them.
pub fn open(
    job: &Job,
    mut console: &Console,
    path: &[usize],
    offers_end: bool,
    show: Show,
) -> io::Result<(Settings, Settings)> {
    let settings = job.settings(Purpose::Step);
    console.flush()?;
    let theme = Theme { colour: console.host.has_colour(Stream::Output), ascii: job.options.ascii };
    let mut stepper = Stepper::new(console.host.clone(), job.subject.clone(), settings, theme, steady_window, path);
    if offers_end {
        stepper.say("This run went wrong. `E` goes to just before its end, and `^` to its peak.");
    }
    show(&mut stepper)?;
    let left = stepper.sides[0].settings;
    let used_seed = stepper.sides.iter().any(|side| side.history.engine().used_seed());
    job.tell_seed(console, used_seed && path.is_empty() && left.seed == settings.seed);
    Ok((settings, left))
}
