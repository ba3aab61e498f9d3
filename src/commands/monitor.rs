//! Looks after a run: stops it at Ctrl-C, lets its answer through as it grows, and shows how far it is.

use std::io::{self, IsTerminal, Write};
use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use super::console::Console;
use super::status::Status;
use crate::view::text::grouped;

const QUIET: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(50);

static INTERRUPTED: AtomicBool = AtomicBool::new(false);
/// Whether Ctrl-C stops only what is running. Otherwise it ends the program, as it would unhandled.
static IS_WATCHED: AtomicBool = AtomicBool::new(false);
static HAS_PROMPT: AtomicBool = AtomicBool::new(false);

/// Catches Ctrl-C for the rest of the program. With a prompt to return to, it never ends the program.
pub fn catch_interrupts(has_prompt: bool) {
    static INSTALL: Once = Once::new();
    HAS_PROMPT.store(has_prompt, Relaxed);
    INSTALL.call_once(|| {
        // If this fails, Ctrl-C keeps its usual effect.
        ctrlc::set_handler(|| {
            let is_repeated = INTERRUPTED.swap(true, Relaxed);
            if !HAS_PROMPT.load(Relaxed) && (is_repeated || !IS_WATCHED.load(Relaxed)) {
                std::process::exit(Status::Interrupted as i32);
            }
        })
        .ok();
    });
}

/// Forgets a Ctrl-C that was meant for an earlier entry.
pub fn forget_interrupt() {
    INTERRUPTED.store(false, Relaxed);
}

pub struct Monitor<'a> {
    console: &'a Console,
    unit: &'static str,
    start: Instant,
    last_tick: Instant,
}

impl<'a> Monitor<'a> {
    pub fn new(console: &'a Console, unit: &'static str) -> Self {
        IS_WATCHED.store(true, Relaxed);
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
        !INTERRUPTED.load(Relaxed)
    }
}

impl Drop for Monitor<'_> {
    fn drop(&mut self) {
        IS_WATCHED.store(false, Relaxed);
        self.console.hide_progress();
        if INTERRUPTED.load(Relaxed) && io::stderr().is_terminal() {
            // The terminal has echoed `^C`.
            self.console.end_echo();
        }
    }
}
