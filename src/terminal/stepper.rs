//! The stepper's event loop.

use std::io::{self, BufWriter, Stdout};
use std::time::{Duration, Instant};

use crossterm::event::{self, Event, KeyCode, KeyModifiers, MouseButton, MouseEventKind};
use ratatui::backend::CrosstermBackend;
use ratatui::buffer::Buffer;

use super::signals;
use super::takeover::{self, Takeover};
use crate::stepper::controls::event::{self as own, Gesture, Key};
use crate::stepper::screen::panes::bars;
use crate::stepper::screen::theme::Theme;
use crate::stepper::{Stepper, screen};
use crate::view::layout::geometry::Point;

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
            if stepper.survey_ahead(&mut is_idle) {
                continue;
            }
        }
        let event = next_event(stepper.autoplay.pause().filter(|_| stepper.question.is_none()), || {
            signals::is_interrupted() || takeover.is_stale()
        })?;
        match &event {
            None if signals::is_interrupted() => break,
            None if takeover.is_stale() => return Ok(Pause::Continued),
            Some(own::Event::Key(key)) if is_suspend(*key) => return Ok(Pause::Suspend),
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
fn next_event(pause: Option<Duration>, is_signalled: impl Fn() -> bool) -> io::Result<Option<own::Event>> {
    let deadline = pause.map(|pause| Instant::now() + pause);
    while !is_signalled() {
        let left = deadline.map_or(4 * PULSE, |deadline| deadline.saturating_duration_since(Instant::now()));
        if event::poll(left.min(4 * PULSE))? {
            if let Some(event) = translate(event::read()?) {
                return Ok(Some(event));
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

fn is_suspend(key: Key) -> bool {
    cfg!(unix) && key.is_control() && key.code == own::KeyCode::Char('z')
}

/// `None` for an event that is not worth a new screen.
fn translate(event: Event) -> Option<own::Event> {
    Some(match event {
        Event::Key(key) if key.is_release() => return None,
        Event::Key(key) => {
            let [control, alt] = [KeyModifiers::CONTROL, KeyModifiers::ALT].map(|held| key.modifiers.contains(held));
            own::Event::Key(Key { code: key_code(key.code), control, alt })
        }
        Event::Mouse(mouse) => own::Event::Mouse(gesture(mouse.kind)?, (mouse.column, mouse.row).into()),
        Event::Paste(text) => own::Event::Paste(text),
        _ => own::Event::Other,
    })
}

fn key_code(code: KeyCode) -> own::KeyCode {
    macro_rules! alike {
        ($($name:ident)*) => {
            match code {
                $(KeyCode::$name => own::KeyCode::$name,)*
                KeyCode::Char(character) => own::KeyCode::Char(character),
                KeyCode::F(1) => own::KeyCode::F1,
                _ => own::KeyCode::Other,
            }
        };
    }
    alike!(Left Right Up Down Home End PageUp PageDown Tab BackTab Enter Backspace Esc)
}

fn gesture(kind: MouseEventKind) -> Option<Gesture> {
    Some(match kind {
        MouseEventKind::Moved | MouseEventKind::Up(_) => return None,
        MouseEventKind::Down(MouseButton::Right) => Gesture::RightClick,
        MouseEventKind::Down(_) => Gesture::Click,
        MouseEventKind::Drag(_) => Gesture::Drag,
        MouseEventKind::ScrollUp => Gesture::Wheel(Point::new(0, -1)),
        MouseEventKind::ScrollDown => Gesture::Wheel(Point::new(0, 1)),
        MouseEventKind::ScrollLeft => Gesture::Wheel(Point::new(-1, 0)),
        MouseEventKind::ScrollRight => Gesture::Wheel(Point::new(1, 0)),
    })
}
