//! The full-screen stepper.

mod app;
mod choices;
mod command;
mod help;
mod inspect;
mod keys;
mod lane;
mod motion;
mod panes;
mod prompt;
mod screen;
mod sheet;
mod sight;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;

use std::io;
use std::path::Path;

use crate::engine::{Engine, Settings};

/// Changes the setting of this name to a value as the user wrote it, or says why not.
pub type Set<'a> = &'a dyn Fn(&mut Settings, &str, &str) -> Result<(), String>;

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
    pub set: Set<'a>,
    pub write_file: &'a dyn Fn(&Path, &[u8]) -> io::Result<()>,
}

/// Takes over the terminal until the user quits, and gives the settings as they were left, and whether
/// the seed had decided anything by then.
pub fn run(launch: Launch) -> io::Result<(Settings, bool)> {
    let mut stepper = app::Stepper::new(launch);
    terminal::show(&mut stepper)?;
    Ok((stepper.lanes[0].settings, stepper.lanes.iter().any(|lane| lane.history.engine().used_seed())))
}
