//! Reads a line at the terminal, with editing where the terminal allows it.

use std::io::{self, BufRead, IsTerminal, Write};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{
    Behavior, Cmd, CompletionType, ConditionalEventHandler, Config, Event, EventContext, EventHandler, KeyEvent,
    RepeatCount,
};

use super::completion::Completion;
use super::input;
use super::process::{controlling_terminal, is_dumb};
use super::signals::{self, Cleanup};
use crate::commands::console::Console;
use crate::engine::Reading;
use crate::repl::transcript::PROMPT;
use crate::source::harmless;

pub struct LineEditor {
    pub editor: rustyline::Editor<Completion, DefaultHistory>,
    /// `None` where lines are read as the terminal hands them over.
    raw_mode: Option<RawMode>,
}

pub struct Line {
    /// `None` at the end of input.
    pub text: Option<String>,
    /// Whether a Ctrl-C came before it, which drops the earlier lines of its entry.
    pub follows_interrupt: bool,
}

impl LineEditor {
    pub fn new() -> io::Result<Self> {
        // Editing draws with escape codes, which must not reach a file or a pipe.
        let is_redirected = !io::stdout().is_terminal();
        let config = Config::builder()
            .completion_type(CompletionType::List)
            .behavior(if is_redirected { Behavior::PreferTerm } else { Behavior::Stdio })
            .max_history_size(1_000)
            .map_err(into_io)?;
        let mut editor = rustyline::Editor::with_config(config.build()).map_err(into_io)?;
        let can_edit = !is_dumb() && (!is_redirected || controlling_terminal().is_ok());
        let raw_mode = can_edit.then(RawMode::new);
        if let Some(raw_mode) = &raw_mode {
            editor.bind_sequence(Event::Any, EventHandler::Conditional(Box::new(raw_mode.clone())));
        }
        Ok(Self { editor, raw_mode })
    }

    /// A line for the running program, whose prompt is on the screen already. Editing draws that again.
    pub fn read_for_program(&mut self, console: &Console, prompt: &str) -> Reading {
        if self.raw_mode.is_none() {
            return input::read_plainly();
        }
        self.editor.set_helper(None);
        let line = self.read(&harmless(prompt));
        // However the line was left, the editor has moved on to a new one.
        console.note_typed(true);
        match line {
            Ok(Line { text: Some(text), follows_interrupt: false }) => Reading::Line((text + "\n").into()),
            Ok(Line { text: None, .. }) => Reading::End,
            _ => Reading::Withheld,
        }
    }

    /// Bytes that are not UTF-8 give an error of the kind `InvalidData`.
    pub fn read(&mut self, prompt: &str) -> io::Result<Line> {
        let Some(raw_mode) = &self.raw_mode else { return read_plainly(prompt) };
        if !io::stdout().is_terminal() {
            // A program such as `tee` needs a moment to show the last answer above the prompt.
            std::thread::sleep(Duration::from_millis(30));
        }
        raw_mode.set(true);
        let line = self.editor.readline(prompt);
        raw_mode.set(false);
        match line {
            Ok(text) => Ok(Line { text: Some(text), follows_interrupt: false }),
            Err(ReadlineError::Interrupted) => Ok(Line { text: Some(String::new()), follows_interrupt: true }),
            Err(ReadlineError::Eof) => Ok(Line { text: None, follows_interrupt: false }),
            Err(error) => Err(into_io(error)),
        }
    }
}

/// Here Ctrl-C is a signal: the terminal drops the line so far, and the read goes on with the next one.
fn read_plainly(prompt: &str) -> io::Result<Line> {
    let mut text = String::new();
    signals::take_interrupt();
    let length = signals::prompting(PROMPT, || {
        write!(io::stdout(), "{prompt}").and_then(|()| io::stdout().flush())?;
        io::stdin().lock().read_line(&mut text)
    })?;
    Ok(Line { text: (length > 0).then_some(text), follows_interrupt: signals::take_interrupt() })
}

pub fn into_io(error: ReadlineError) -> io::Error {
    match error {
        ReadlineError::Io(error) => error,
        other => io::Error::other(other),
    }
}

/// Gives the terminal its first modes back if a signal ends the program while a line is edited.
#[derive(Clone)]
struct RawMode {
    restore: Arc<dyn Fn() + Send + Sync>,
    cleanup: Arc<Mutex<Option<Cleanup>>>,
}

impl RawMode {
    fn new() -> Self {
        #[cfg(unix)]
        let modes = Mutex::new(nix::sys::termios::tcgetattr(io::stdin()));
        let restore = move || {
            #[cfg(unix)]
            if let Ok(Ok(modes)) = modes.lock().as_deref() {
                nix::sys::termios::tcsetattr(io::stdin(), nix::sys::termios::SetArg::TCSANOW, modes).ok();
            }
            if let Ok(mut terminal) = controlling_terminal() {
                crossterm::execute!(terminal, crossterm::event::DisableBracketedPaste).ok();
            }
        };
        Self { restore: Arc::new(restore), cleanup: Arc::default() }
    }

    fn set(&self, is_on: bool) {
        if let Ok(mut cleanup) = self.cleanup.lock()
            && cleanup.is_some() != is_on
        {
            let restore = self.restore.clone();
            *cleanup = is_on.then(|| Cleanup::new(move || restore()));
        }
    }
}

/// After Ctrl-Z the terminal is the shell's, and `kill` must end the stopped program without touching it.
impl ConditionalEventHandler for RawMode {
    fn handle(&self, event: &Event, _: RepeatCount, _: bool, _: &EventContext) -> Option<Cmd> {
        self.set(event.get(0) != Some(&KeyEvent::ctrl('Z')));
        None
    }
}
