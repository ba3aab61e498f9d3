//! Monitors a run: stops it at Ctrl-C, flushes its output now and then, and shows its progress.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use super::console::Console;
use super::signals;
use crate::view::text::grouped;

/// A run shows no progress before it has taken this long.
const QUIET: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(50);

pub struct Monitor<'a> {
    console: &'a Console,
    unit: &'static str,
    start: Instant,
    last_tick: Instant,
}

impl<'a> Monitor<'a> {
    pub fn new(console: &'a Console, unit: &'static str) -> Self {
        signals::set_monitored(true);
        Self { console, unit, start: Instant::now(), last_tick: Instant::now() }
    }

    /// Whether to go on after `count` steps or states.
    pub fn allows(&mut self, count: u64) -> bool {
        if self.last_tick.elapsed() >= TICK {
            self.last_tick = Instant::now();
            if self.console.flush().is_err() {
                return false;
            }
            if self.start.elapsed() >= QUIET {
                self.console.show_progress(&format!("{} {} so far; Ctrl-C stops", grouped(count), self.unit));
            }
        }
        !signals::is_interrupted()
    }
}

impl Drop for Monitor<'_> {
    fn drop(&mut self) {
        signals::set_monitored(false);
        self.console.hide_progress();
        if signals::is_interrupted() && io::stderr().is_terminal() {
            // The terminal has echoed `^C`.
            self.console.end_echo();
        }
    }
}
