//! Where answers and messages go: the host's streams, a transcript, or both.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::io::{self, Write};
use std::rc::Rc;

use crate::engine::{ReadLine, Reading};
use crate::host::{Host, Stream};
use crate::source::{Diagnostic, MOST_BYTES, Style};
use crate::view::text::wrap;

/// The width of text that goes to no terminal.
pub const PLAIN_COLUMNS: usize = 100;

/// Answers are written to it; messages go through `note` and `report`.
pub struct Console {
    pub host: Rc<dyn Host>,
    /// A replay only records.
    is_silent: bool,
    /// All that was written since `begin_recording`, unless it is too much for a session file.
    recorded: RefCell<Option<Vec<u8>>>,
    pub ascii: Cell<bool>,
    /// Whether a program's output is being passed on as it comes.
    pub shows_output: Cell<bool>,
    pub has_told_of_into: Cell<bool>,
    is_mid_line: Cell<bool>,
}

impl Console {
    pub fn new(host: Rc<dyn Host>) -> Self {
        let (recorded, ascii, shows_output, has_told_of_into, is_mid_line) = Default::default();
        Self { host, is_silent: false, recorded, ascii, shows_output, has_told_of_into, is_mid_line }
    }

    pub fn silent(host: Rc<dyn Host>) -> Self {
        Self { is_silent: true, ..Self::new(host) }
    }

    /// The host, unless it is to show nothing.
    fn shown(&self) -> Option<&dyn Host> {
        (!self.is_silent).then_some(&*self.host)
    }

    pub fn is_replay(&self) -> bool {
        self.is_silent
    }

    pub fn is_interactive(&self) -> bool {
        self.shown().is_some_and(Host::is_interactive)
    }

    /// The columns to wrap a derivation at.
    pub fn columns(&self) -> usize {
        self.host.columns().filter(|_| self.is_interactive()).map_or(PLAIN_COLUMNS, |columns| columns.max(40))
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
        self.tell(text);
    }

    pub fn report<'a>(&self, diagnostics: impl IntoIterator<Item = &'a Diagnostic>) {
        let plain = Style { ascii: self.ascii.get(), colour: false };
        for (index, diagnostic) in diagnostics.into_iter().enumerate() {
            if index > 0 {
                self.note("");
            }
            self.record(diagnostic.render_with(plain).as_bytes());
            let style = Style { colour: self.host.has_colour(Stream::Messages), ..plain };
            self.tell(&self.fitted(diagnostic).render_with(style));
        }
    }

    /// The message with its hints broken between words, where a terminal would break them anywhere.
    fn fitted(&self, diagnostic: &Diagnostic) -> Diagnostic {
        const MARGIN: usize = 14;
        let mut fitted = diagnostic.clone();
        if self.host.is_terminal(Stream::Messages)
            && let Some(columns @ 40..) = self.host.columns()
        {
            fitted.hints.iter_mut().for_each(|hint| *hint = wrap(hint, columns - MARGIN).join("\n      "));
        }
        fitted
    }

    fn tell(&self, text: &str) {
        self.shown().inspect(|host| host.tell(text));
    }

    pub fn show_progress(&self, text: &str) {
        let gap = if self.is_mid_line.get() { "  " } else { "" };
        self.shown().inspect(|host| host.show_progress(Some(&format!("{gap}{text}"))));
    }

    /// Starts a new line after an echoed `^C`, unless an unfinished answer is about to end that line.
    pub fn end_echo(&self) {
        if !self.is_mid_line.get() {
            self.tell("\n");
        }
    }

    /// Ends the line on which a program's output stopped.
    pub fn end_line(&self) -> io::Result<()> {
        if self.is_mid_line.get() { self.line("") } else { Ok(()) }
    }

    /// The source of a program's lines. A replay has none, so there the input is empty.
    pub fn reader(self: &Rc<Self>) -> Option<ReadLine> {
        let console = self.shown().and(Some(self.clone()))?;
        Some(Rc::new(move |prompt| console.read_line(prompt)))
    }

    fn read_line(&self, prompt: &str) -> Reading {
        self.host.show_progress(None);
        if self.host.is_interrupted() || self.host.flush().is_err() {
            return Reading::Withheld;
        }
        let is_typed = self.host.is_terminal(Stream::Input);
        // Where the program's output is not passed on, a wait for input would look like a hang.
        if is_typed && !self.shows_output.get() {
            self.tell(&format!("The program reads a line; Ctrl-D ends its input.\n{prompt}"));
        }
        let reading = self.host.read_line(prompt);
        self.note_typed(is_typed && matches!(&reading, Reading::Line(line) if line.ends_with('\n')));
        reading
    }

    /// The user has typed a line for the program, and the terminal shows its line break.
    pub fn note_typed(&self, has_break: bool) {
        self.is_mid_line.set(self.is_mid_line.get() && !(has_break && self.host.is_terminal(Stream::Output)));
    }
}

impl Write for &Console {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.record(bytes);
        if let Some(&last) = bytes.last() {
            self.is_mid_line.set(last != b'\n');
        }
        self.shown().map_or(Ok(()), |host| host.print(bytes))?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.shown().map_or(Ok(()), Host::flush)
    }
}
