//! The event loop.

use std::io::{self, BufWriter, Stdout};
use std::time::{Duration, Instant};

use crossterm::event::{self, Event, KeyCode, KeyModifiers, MouseEventKind};
use ratatui::backend::CrosstermBackend;
use ratatui::buffer::Buffer;

use super::app::Stepper;
use super::panes::bars;
use super::screen;
use super::takeover::{self, Takeover};
use super::theme::Theme;
use crate::commands::signals;

type Terminal = ratatui::Terminal<CrosstermBackend<BufWriter<Stdout>>>;

/// A move that takes longer than this shows its progress, and a key stops it.
const PATIENCE: Duration = Duration::from_millis(150);

/// How often progress is shown.
const PULSE: Duration = Duration::from_millis(50);

/// After this long without a key, there is time to prepare for the next.
const IDLE: Duration = Duration::from_millis(5);

/// Why the event loop ended.
enum Pause {
    Quit,
    /// Ctrl-Z, which is a key in raw mode.
    Suspend,
    /// The program was stopped from outside, and goes on.
    Continued,
}

pub fn show(stepper: &mut Stepper) -> io::Result<()> {
    loop {
        let takeover = Takeover::begin()?;
        let mut terminal = Terminal::new(CrosstermBackend::new(BufWriter::with_capacity(1 << 16, io::stdout())))?;
        let pause = handle_events(stepper, &mut terminal, &takeover);
        if terminal.show_cursor().is_err() {
            // Dropping it would report the lost terminal to that terminal, and panic.
            std::mem::forget(terminal);
        }
        drop(takeover);
        match pause? {
            Pause::Quit => return Ok(()),
            Pause::Suspend => takeover::stop_job()?,
            Pause::Continued => {}
        }
    }
}

fn handle_events(stepper: &mut Stepper, terminal: &mut Terminal, takeover: &Takeover) -> io::Result<Pause> {
    while !stepper.has_quit {
        let screen = terminal.draw(|frame| screen::draw(stepper, frame))?.buffer.clone();
        if !stepper.autoplay.is_on && !event::poll(IDLE)? {
            let mut is_idle = |_| matches!(event::poll(Duration::ZERO), Ok(false)) && !signals::is_interrupted();
            stepper.sides.iter_mut().for_each(|side| side.history.prepare(&mut is_idle));
        }
        let event = next_event(stepper.autoplay.pause().filter(|_| stepper.question.is_none()), || {
            signals::is_interrupted() || takeover.is_stale()
        })?;
        match &event {
            None if signals::is_interrupted() => break,
            None if takeover.is_stale() => return Ok(Pause::Continued),
            Some(event) if is_suspend(event) => return Ok(Pause::Suspend),
            _ => {}
        }
        let (theme, due) = (stepper.theme, Instant::now() + PATIENCE);
        let mut progress = Progress { terminal, screen, theme, due };
        let mut watch = |step| progress.goes_on(step).unwrap_or(false);
        match event {
            Some(event) => stepper.handle(&event, &mut watch),
            None => stepper.tick(&mut watch),
        }
    }
    Ok(Pause::Quit)
}

/// The next event that matters, or none once `pause` is over or a signal has come.
fn next_event(pause: Option<Duration>, is_signalled: impl Fn() -> bool) -> io::Result<Option<Event>> {
    let deadline = pause.map(|pause| Instant::now() + pause);
    while !is_signalled() {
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
        Ok(!signals::is_interrupted())
    }
}

fn is_suspend(event: &Event) -> bool {
    let is_control_z = |key: event::KeyEvent| (key.code, key.modifiers) == (KeyCode::Char('z'), KeyModifiers::CONTROL);
    cfg!(unix) && event.as_key_press_event().is_some_and(is_control_z)
}
