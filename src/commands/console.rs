//! Where answers and messages go: the process's streams, a transcript, or both.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};

use crossterm::cursor::{RestorePosition, SavePosition};
use crossterm::queue;
use crossterm::style::Print;
use crossterm::terminal::{Clear, ClearType, DisableLineWrap, EnableLineWrap};

use crate::source::{Diagnostic, MOST_BYTES, Style};
use crate::view::text::wrap;

/// Answers are written to it; messages go through `note` and `report`.
pub struct Console {
    /// `None` in a replay, which only records.
    out: Option<RefCell<BufWriter<Stdout>>>,
    /// All that was written since `begin_recording`, unless it is too much for a session file.
    recorded: RefCell<Option<Vec<u8>>>,
    pub ascii: Cell<bool>,
    /// Whether a program's output is being passed on as it comes.
    pub shows_output: Cell<bool>,
    is_mid_line: Cell<bool>,
    shows_progress: Cell<bool>,
}

impl Console {
    pub fn new() -> Self {
        Self { out: Some(RefCell::new(BufWriter::new(io::stdout()))), ..Self::silent() }
    }

    pub fn silent() -> Self {
        let no = || Cell::new(false);
        Self {
            out: None,
            recorded: RefCell::new(None),
            ascii: no(),
            shows_output: no(),
            is_mid_line: no(),
            shows_progress: no(),
        }
    }

    /// Whether the stepper, or an editor, can take over the screen.
    pub fn is_interactive(&self) -> bool {
        self.out.is_some() && io::stdin().is_terminal() && io::stdout().is_terminal() && !is_dumb()
    }

    pub fn begin_recording(&self) {
        self.recorded.replace(Some(Vec::new()));
    }

    pub fn recorded(&self) -> Option<String> {
        self.recorded.borrow().as_ref().map(|bytes| String::from_utf8_lossy(bytes).into_owned())
    }

    fn record(&self, bytes: &[u8]) {
        let mut recorded = self.recorded.borrow_mut();
        recorded.take_if(|recorded| recorded.len() + bytes.len() > MOST_BYTES);
        recorded.iter_mut().for_each(|recorded| recorded.extend(bytes));
    }

    /// A line of an answer.
    pub fn line(mut self: &Self, text: impl std::fmt::Display) -> io::Result<()> {
        writeln!(self, "{text}")
    }

    /// Writes `…` as `...` if the console is limited to ASCII.
    pub fn spell<'a>(&self, answer: &'a str) -> Cow<'a, str> {
        if self.ascii.get() { answer.replace('…', "...").into() } else { answer.into() }
    }

    /// Shows `styled`, and records `plain` in its place.
    pub fn write_styled(&self, plain: &str, styled: &str) -> io::Result<()> {
        self.record(plain.as_bytes());
        let recorded = self.recorded.take();
        let written = (&mut &*self).write_all(styled.as_bytes());
        self.recorded.replace(recorded);
        written
    }

    /// A line that is no part of an answer.
    pub fn note(&self, text: impl std::fmt::Display) {
        self.note_part(&format!("{text}\n"));
    }

    /// The same, without a line break.
    pub fn note_part(&self, text: &str) {
        self.record(text.as_bytes());
        self.is_mid_line.set(!text.ends_with('\n'));
        self.send_to_stderr(text);
    }

    pub fn report<'a>(&self, diagnostics: impl IntoIterator<Item = &'a Diagnostic>) {
        let plain = Style { ascii: self.ascii.get(), colour: false };
        for (index, diagnostic) in diagnostics.into_iter().enumerate() {
            if index > 0 {
                self.note("");
            }
            self.record(diagnostic.render_with(plain).as_bytes());
            self.send_to_stderr(&fitted(diagnostic).render_with(Style { colour: has_colour(&io::stderr()), ..plain }));
        }
    }

    /// A message that cannot be delivered is dropped: there is nowhere left to say so.
    fn send_to_stderr(mut self: &Self, text: &str) {
        if self.out.is_some() {
            self.hide_progress();
            self.flush().ok();
            io::stderr().write_all(text.as_bytes()).ok();
        }
    }

    /// Shows a passing remark after the cursor, which stays where the answer will go on.
    pub fn show_progress(&self, text: &str) {
        if self.out.is_some() && io::stderr().is_terminal() && !is_dumb() {
            let (mut drawing, text) = (Vec::new(), format!("{}{text}", if self.is_mid_line.get() { "  " } else { "" }));
            let clear = Clear(ClearType::UntilNewLine);
            queue!(drawing, SavePosition, DisableLineWrap, clear, Print(text), EnableLineWrap, RestorePosition).ok();
            self.shows_progress.set(io::stderr().write_all(&drawing).is_ok());
        }
    }

    /// Starts a new line after an echoed `^C`, unless an unfinished answer is about to end that line.
    pub fn end_echo(&self) {
        if !self.is_mid_line.get() {
            self.send_to_stderr("\n");
        }
    }

    /// Ends the line on which a program's output stopped.
    pub fn end_line(&self) -> io::Result<()> {
        if self.is_mid_line.get() { self.line("") } else { Ok(()) }
    }

    /// Where the program's output is not passed on, a wait for input would look like a hang.
    pub fn announce_reading(&self, prompt: &str) {
        if !self.shows_output.get() {
            self.send_to_stderr(&format!("The program reads a line; Ctrl-D ends its input.\n{prompt}"));
        }
    }

    /// The user has typed a line for the program, and the terminal shows its line break.
    pub fn note_typed(&self, has_break: bool) {
        self.is_mid_line.set(self.is_mid_line.get() && !(has_break && io::stdout().is_terminal()));
    }

    pub fn hide_progress(&self) {
        if self.shows_progress.take() {
            queue!(io::stderr(), Clear(ClearType::UntilNewLine)).ok();
        }
    }
}

impl Write for &Console {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.hide_progress();
        self.record(bytes);
        if let Some(&last) = bytes.last() {
            self.is_mid_line.set(last != b'\n');
        }
        self.out.iter().try_for_each(|out| out.borrow_mut().write_all(bytes))?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.iter().try_for_each(|out| out.borrow_mut().flush())
    }
}

/// The message with its hints broken between words, where a terminal would break them anywhere.
fn fitted(diagnostic: &Diagnostic) -> Diagnostic {
    const MARGIN: u16 = 14;
    let mut fitted = diagnostic.clone();
    if io::stderr().is_terminal()
        && let Ok((columns @ 40.., _)) = crossterm::terminal::size()
    {
        fitted.hints.iter_mut().for_each(|hint| *hint = wrap(hint, (columns - MARGIN).into()).join("\n      "));
    }
    fitted
}

/// Whether the terminal knows no escape codes. The names are those that the line editor refuses.
pub fn is_dumb() -> bool {
    let name = std::env::var_os("TERM").unwrap_or_default();
    ["dumb", "emacs", "cons25"].iter().any(|dumb| name.eq_ignore_ascii_case(dumb))
}

/// The terminal that the user types at, wherever standard output goes.
pub fn controlling_terminal() -> io::Result<File> {
    File::options().read(true).write(true).open(if cfg!(windows) { "CONOUT$" } else { "/dev/tty" })
}

pub fn has_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && !is_dumb() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}
