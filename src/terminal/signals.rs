//! Ctrl-C, and the signals that end the program. Neither may leave a changed terminal or a half-written file.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError, mpsc};
use std::time::Duration;

use signal_hook::consts::SIGINT;

use crate::commands::status::Status;

/// Set in the signal handler itself, so that input which follows a Ctrl-C is never seen before it.
static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
/// Whether a Ctrl-C has already asked the run to stop. It is set by the thread that answers the signal.
static WAS_ASKED: AtomicBool = AtomicBool::new(false);
/// Whether a run is looking out for Ctrl-C. If none is, Ctrl-C ends a program that has no prompt.
static IS_MONITORED: AtomicBool = AtomicBool::new(false);
/// What to print at a Ctrl-C.
static NEW_PROMPT: Mutex<Option<&str>> = Mutex::new(None);

type Action = Arc<dyn Fn() + Send + Sync>;

static CLEANUPS: Mutex<Vec<Action>> = Mutex::new(Vec::new());
/// While `CLEANUPS` is empty, a signal has its usual effect at once.
static IS_CLEAN: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| Arc::new(AtomicBool::new(true)));

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Catches Ctrl-C for the rest of the program. With a prompt to return to, it never ends the program.
pub fn catch_interrupts(has_prompt: bool) {
    let handler = move || {
        if let Some(prompt) = *locked(&NEW_PROMPT) {
            write!(io::stdout(), "\n{prompt}").and_then(|()| io::stdout().flush()).ok();
        }
        INTERRUPTED.fetch_or(!cfg!(unix), SeqCst);
        if (WAS_ASKED.swap(true, SeqCst) || !IS_MONITORED.load(SeqCst)) && !has_prompt {
            exit(Status::Interrupted as i32);
        }
    };
    // If this fails, Ctrl-C keeps its usual effect.
    if without_endings(|| ctrlc::set_handler(handler)).is_ok() && cfg!(unix) {
        signal_hook::flag::register(SIGINT, INTERRUPTED.clone()).ok();
    }
}

/// A thread that `spawn` starts never gets the signals that end the program. So when a stopped job is killed, the main
/// thread ends it at once, before it can take the terminal back and be stopped again for that.
pub fn without_endings<T>(spawn: impl FnOnce() -> T) -> T {
    #[cfg(unix)]
    {
        use nix::sys::signal::{SigSet, SigmaskHow, Signal};
        let endings: SigSet = unix::ENDINGS.into_iter().flat_map(Signal::try_from).collect();
        let before = endings.thread_swap_mask(SigmaskHow::SIG_BLOCK);
        let spawned = spawn();
        before.and_then(|before| before.thread_set_mask()).ok();
        spawned
    }
    #[cfg(not(unix))]
    spawn()
}

pub fn is_interrupted() -> bool {
    INTERRUPTED.load(SeqCst)
}

/// Whether there was a Ctrl-C, and it is too late for it to print a new prompt.
#[cfg(unix)]
pub fn is_interrupt_answered() -> bool {
    is_interrupted() && WAS_ASKED.load(SeqCst)
}

/// For a Ctrl-C that came as a key.
pub fn interrupt() {
    INTERRUPTED.store(true, SeqCst);
}

/// Says whether there was a Ctrl-C, and forgets it.
pub fn take_interrupt() -> bool {
    WAS_ASKED.store(false, SeqCst);
    INTERRUPTED.swap(false, SeqCst)
}

pub fn set_monitored(is_monitored: bool) {
    IS_MONITORED.store(is_monitored, SeqCst);
}

/// For a wait within a run, during which nothing can look out for Ctrl-C.
pub fn unmonitored<T>(wait: impl FnOnce() -> T) -> T {
    let was_monitored = IS_MONITORED.swap(false, SeqCst);
    let result = wait();
    IS_MONITORED.store(was_monitored, SeqCst);
    result
}

/// Answers each Ctrl-C during `read` with a new prompt, as a line editor would.
pub fn prompting<T>(prompt: &'static str, read: impl FnOnce() -> T) -> T {
    *locked(&NEW_PROMPT) = Some(prompt);
    let line = read();
    *locked(&NEW_PROMPT) = None;
    line
}

/// While this lives, its action runs before a signal ends the program. Dropping it does not run the action.
pub struct Cleanup(Action);

impl Cleanup {
    pub fn new(action: impl Fn() + Send + Sync + 'static) -> Self {
        #[cfg(unix)]
        unix::catch_endings();
        let action: Action = Arc::new(action);
        let mut cleanups = locked(&CLEANUPS);
        cleanups.push(action.clone());
        IS_CLEAN.store(false, SeqCst);
        Self(action)
    }
}

impl Drop for Cleanup {
    fn drop(&mut self) {
        let mut cleanups = locked(&CLEANUPS);
        cleanups.retain(|action| !Arc::ptr_eq(action, &self.0));
        IS_CLEAN.store(cleanups.is_empty(), SeqCst);
    }
}

/// Ends the program from any thread, after the cleanups.
pub fn exit(status: i32) -> ! {
    let _cleanups = clean_up();
    std::process::exit(status)
}

/// Runs the cleanups, the newest first. No new one can begin while the caller holds the result.
fn clean_up() -> MutexGuard<'static, Vec<Action>> {
    let cleanups = locked(&CLEANUPS);
    let (actions, (done, wait)) = (cleanups.clone(), mpsc::channel::<()>());
    // A terminal that takes no more output must not keep the program alive.
    let work = move || {
        actions.iter().rev().for_each(|action| action());
        drop(done);
    };
    std::thread::Builder::new().spawn(work).ok();
    wait.recv_timeout(Duration::from_secs(1)).ok();
    cleanups
}

#[cfg(unix)]
mod unix {
    use std::io::{self, IsTerminal};
    use std::sync::Once;

    use signal_hook::consts::{SIGALRM, SIGHUP, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ};
    use signal_hook::iterator::Signals;

    pub const ENDINGS: [i32; 8] = [SIGHUP, SIGQUIT, SIGTERM, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ];

    /// A thread of its own waits for them, so that they work whatever the program is doing.
    pub fn catch_endings() {
        static INSTALL: Once = Once::new();
        INSTALL.call_once(|| {
            let ignored = ignored_signals();
            let endings = || ENDINGS.into_iter().filter(|signal| ignored >> (signal - 1) & 1 == 0);
            let Ok(mut signals) = Signals::new(endings()) else { return };
            for signal in endings() {
                signal_hook::flag::register_conditional_default(signal, super::IS_CLEAN.clone()).ok();
            }
            let wait = move || {
                for signal in &mut signals {
                    let _cleanups = super::clean_up();
                    signal_hook::low_level::emulate_default_handler(signal).ok();
                }
            };
            super::without_endings(|| std::thread::Builder::new().spawn(wait)).ok();
        });
    }

    /// A bit for each signal that the parent had us ignore. Only Linux tells that without `unsafe`;
    /// elsewhere, output that goes to no terminal is taken as a sign of `nohup`.
    fn ignored_signals() -> u64 {
        let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
        let mask = status.lines().find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
        mask.unwrap_or(u64::from(!io::stdout().is_terminal()) << (SIGHUP - 1))
    }
}
