//! Takes the terminal over, and gives it back as it was found, however the stepper ends.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, LazyLock, Once};

use crossterm::{cursor, event, execute, terminal};

use super::signals::Cleanup;

static IS_TAKEN: AtomicBool = AtomicBool::new(false);
/// Set when the program goes on after being stopped, as the shell has then used the terminal.
static WAS_CONTINUED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// The terminal is the stepper's while this lives.
pub struct Takeover {
    _at_signal: Cleanup,
}

impl Takeover {
    pub fn begin() -> io::Result<Self> {
        static HOOKS: Once = Once::new();
        HOOKS.call_once(install_hooks);
        let at_signal = Cleanup::new(|| {
            // The lock is never released, so that no further frame is drawn on the shell's screen.
            let output = io::stdout().lock();
            give_back();
            std::mem::forget(output);
        });
        let takeover = Self { _at_signal: at_signal };
        let mut output = io::stdout().lock();
        IS_TAKEN.store(true, SeqCst);
        terminal::enable_raw_mode()?;
        WAS_CONTINUED.store(false, SeqCst);
        execute!(output, terminal::EnterAlternateScreen, event::EnableMouseCapture)?;
        // Not every console can mark pasted text.
        execute!(output, event::EnableBracketedPaste).ok();
        Ok(takeover)
    }

    /// Whether the terminal has to be taken over anew.
    pub fn is_stale(&self) -> bool {
        WAS_CONTINUED.load(SeqCst)
    }
}

impl Drop for Takeover {
    fn drop(&mut self) {
        give_back();
    }
}

/// Errors are ignored: if the terminal is gone, there is nothing to restore.
fn give_back() {
    let mut output = io::stdout().lock();
    if IS_TAKEN.swap(false, SeqCst) {
        terminal::disable_raw_mode().ok();
        execute!(output, event::DisableBracketedPaste).ok();
        execute!(output, event::DisableMouseCapture, terminal::LeaveAlternateScreen, cursor::Show).ok();
    }
}

/// Does what Ctrl-Z does outside raw mode. It stops the whole job, since the shell waits for a wrapper script too.
pub fn stop_job() -> io::Result<()> {
    #[cfg(unix)]
    nix::sys::signal::killpg(nix::unistd::getpgrp(), nix::sys::signal::SIGTSTP)?;
    Ok(())
}

/// Hooks are for the whole process, so they are set once, however often the stepper opens.
fn install_hooks() {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        give_back();
        report(panic);
    }));
    #[cfg(unix)]
    {
        signal_hook::flag::register(signal_hook::consts::SIGCONT, WAS_CONTINUED.clone()).ok();
        super::signals::without_endings(|| std::thread::Builder::new().spawn(end_at_hangup)).ok();
    }
}

/// With SIGHUP ignored, nothing else notices a lost terminal: crossterm would read from it for ever.
#[cfg(unix)]
fn end_at_hangup() {
    use std::os::fd::AsFd;

    use nix::poll::{PollFd, PollFlags, PollTimeout, poll};

    let input = io::stdin();
    // Asked for no event, `poll` tells only of a hangup or an error.
    let mut watched = [PollFd::new(input.as_fd(), PollFlags::empty())];
    while poll(&mut watched, PollTimeout::NONE) == Err(nix::errno::Errno::EINTR) {}
    if watched[0].revents().is_some_and(|events| events.contains(PollFlags::POLLHUP)) && IS_TAKEN.load(SeqCst) {
        super::signals::exit(128 + signal_hook::consts::SIGHUP);
    }
}
