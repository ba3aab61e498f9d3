//! The event loop, and a terminal that is given back as it was found.

use std::io::{self, BufWriter, Stdout};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use crossterm::event::{self, Event, KeyCode, KeyModifiers, MouseEventKind};
use crossterm::{cursor, execute, terminal};
use ratatui::backend::CrosstermBackend;
use ratatui::buffer::Buffer;
use signal_hook::consts::SIGTERM;

use super::app::Stepper;
use super::panes::bars;
use super::screen;
use super::theme::Theme;

type Terminal = ratatui::Terminal<CrosstermBackend<BufWriter<Stdout>>>;

/// A move that takes longer than this shows its progress, and a key stops it.
const PATIENCE: Duration = Duration::from_millis(150);

/// How often progress is shown, and a request to terminate is looked for.
const PULSE: Duration = Duration::from_millis(50);

pub fn show(stepper: &mut Stepper) -> io::Result<()> {
    let _guard = Guard::enter()?;
    let mut terminal = Terminal::new(CrosstermBackend::new(BufWriter::with_capacity(1 << 16, io::stdout())))?;
    while !stepper.has_quit {
        let screen = terminal.draw(|frame| screen::draw(stepper, frame))?.buffer.clone();
        let event = next_event(stepper.autoplay.pause())?;
        if SIGNALS.must_terminate.load(Ordering::SeqCst) {
            break;
        }
        if event.as_ref().is_some_and(is_suspend) {
            suspend(&mut terminal)?;
            continue;
        }
        let (theme, due) = (stepper.theme, Instant::now() + PATIENCE);
        let mut progress = Progress { terminal: &mut terminal, screen, theme, due };
        let mut watch = |step| progress.goes_on(step).unwrap_or(false);
        match event {
            Some(event) => stepper.handle(&event, &mut watch),
            None => stepper.tick(&mut watch),
        }
    }
    Ok(())
}

/// The next event that matters, or none once `pause` is over.
fn next_event(pause: Option<Duration>) -> io::Result<Option<Event>> {
    let deadline = pause.map(|pause| Instant::now() + pause);
    while !SIGNALS.must_terminate.load(Ordering::SeqCst) {
        let left = deadline.map_or(4 * PULSE, |deadline| deadline.saturating_duration_since(Instant::now()));
        if event::poll(left.min(4 * PULSE))? {
            match event::read()? {
                Event::Key(key) if key.is_release() => {}
                Event::Mouse(mouse) if matches!(mouse.kind, MouseEventKind::Moved | MouseEventKind::Up(_)) => {}
                event => return Ok(Some(event)),
            }
        } else if left.is_zero() {
            break;
        }
    }
    Ok(None)
}

/// Shows the step that a long move has come to, over the screen from before it.
struct Progress<'a> {
    terminal: &'a mut Terminal,
    screen: Buffer,
    theme: Theme,
    due: Instant,
}

impl Progress<'_> {
    fn goes_on(&mut self, step: u64) -> io::Result<bool> {
        if Instant::now() < self.due {
            return Ok(true);
        }
        self.terminal.draw(|frame| {
            if frame.area() == self.screen.area {
                frame.buffer_mut().clone_from(&self.screen);
            }
            bars::progress(step, self.theme, frame.buffer_mut());
        })?;
        self.due = Instant::now() + PULSE;
        while event::poll(Duration::ZERO)? {
            if event::read()?.is_key_press() {
                return Ok(false);
            }
        }
        Ok(!SIGNALS.must_terminate.load(Ordering::SeqCst))
    }
}

fn is_suspend(event: &Event) -> bool {
    let is_control_z = |key: event::KeyEvent| (key.code, key.modifiers) == (KeyCode::Char('z'), KeyModifiers::CONTROL);
    cfg!(unix) && event.as_key_press_event().is_some_and(is_control_z)
}

/// Raw mode turns Ctrl-Z into a key, so it is passed on to the shell by hand.
fn suspend(terminal: &mut Terminal) -> io::Result<()> {
    leave();
    #[cfg(unix)]
    signal_hook::low_level::raise(signal_hook::consts::SIGTSTP)?;
    enter()?;
    terminal.clear()
}

struct Signals {
    /// Whether the terminal is as it was found, so that a signal may do what it always does.
    is_restored: Arc<AtomicBool>,
    must_terminate: Arc<AtomicBool>,
}

/// Hooks are for the whole process, so they are set once, however often the stepper opens.
static SIGNALS: LazyLock<Signals> = LazyLock::new(|| {
    let signals = Signals { is_restored: Arc::new(AtomicBool::new(true)), must_terminate: Arc::default() };
    // Without these hooks the stepper still works; only `kill` would leave the terminal raw.
    let _ = signal_hook::flag::register_conditional_default(SIGTERM, signals.is_restored.clone())
        .and_then(|_| signal_hook::flag::register(SIGTERM, signals.must_terminate.clone()));
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        leave();
        report(panic);
    }));
    signals
});

struct Guard;

impl Guard {
    fn enter() -> io::Result<Guard> {
        let guard = Guard;
        enter().map(|()| guard)
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        leave();
        if SIGNALS.must_terminate.load(Ordering::SeqCst) {
            let _ = signal_hook::low_level::emulate_default_handler(SIGTERM);
        }
    }
}

fn enter() -> io::Result<()> {
    SIGNALS.is_restored.store(false, Ordering::SeqCst);
    terminal::enable_raw_mode()?;
    execute!(io::stdout(), terminal::EnterAlternateScreen, event::EnableMouseCapture)
}

fn leave() {
    if !SIGNALS.is_restored.swap(true, Ordering::SeqCst) {
        // If the terminal is gone, there is nothing to restore.
        let _ = execute!(io::stdout(), event::DisableMouseCapture, terminal::LeaveAlternateScreen, cursor::Show);
        let _ = terminal::disable_raw_mode();
    }
}
