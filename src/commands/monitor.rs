//! Monitors a run: stops it at Ctrl-C, flushes its output now and then, and shows its progress.

use std::io::Write;
use std::time::Duration;

use super::console::Console;
use crate::host::Stream;
use crate::view::text::grouped;

/// A run shows no progress before it has taken this long.
const QUIET: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(50);

pub struct Monitor<'a> {
    console: &'a Console,
    unit: &'static str,
    start: Duration,
    last_tick: Duration,
}

impl<'a> Monitor<'a> {
    pub fn new(console: &'a Console, unit: &'static str) -> Self {
        console.host.set_monitored(true);
        let start = console.host.now();
        Self { console, unit, start, last_tick: start }
    }

    /// Whether to go on after `count` steps or states.
    pub fn allows(&mut self, count: u64) -> bool {
        let now = self.console.host.now();
        if now >= self.last_tick + TICK {
            self.last_tick = now;
            if self.console.flush().is_err() {
                return false;
            }
            if now >= self.start + QUIET {
                self.console.show_progress(&format!("{} {} so far", grouped(count), self.unit));
            }
        }
        !self.console.host.is_interrupted()
    }
}

impl Drop for Monitor<'_> {
    fn drop(&mut self) {
        let host = &self.console.host;
        host.set_monitored(false);
        host.show_progress(None);
        if host.is_interrupted() && host.is_terminal(Stream::Messages) {
            // The terminal has echoed `^C`.
            self.console.end_echo();
        }
    }
}
