//! The host that an ordinary process is.

use std::cell::{Cell, RefCell};
use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufWriter, IsTerminal, Read, Stdout, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::{Duration, Instant};

use crossterm::cursor::{RestorePosition, SavePosition};
use crossterm::queue;
use crossterm::style::Print;
use crossterm::terminal::{Clear, ClearType, DisableLineWrap, EnableLineWrap};

use super::{draft, editor, input, signals};
use crate::engine::{ReadLine, Reading};
use crate::host::{Filling, Host, Stream};
use crate::source::Diagnostic;

pub struct Process {
    /// Reads a program's lines. The REPL puts its own reader here, since its entries come by the same way.
    pub reader: RefCell<ReadLine>,
    out: RefCell<BufWriter<Stdout>>,
    shows_progress: Cell<bool>,
    start: Instant,
}

impl Process {
    pub fn new() -> Self {
        Self {
            reader: RefCell::new(Rc::new(|_| input::read_plainly())),
            out: RefCell::new(BufWriter::new(io::stdout())),
            shows_progress: Cell::new(false),
            start: Instant::now(),
        }
    }
}

impl Host for Process {
    fn read(&self, path: &Path, most: usize) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        File::open(path)?.take(most as u64).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn write(&self, path: &Path, fill: Filling) -> io::Result<()> {
        draft::write(path, fill)
    }

    fn append(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        File::options().append(true).create(true).open(path)?.write_all(bytes)
    }

    fn is_file(&self, path: &Path) -> Option<bool> {
        fs::metadata(path).ok().map(|found| found.is_file())
    }

    fn names_in(&self, folder: &Path) -> Vec<String> {
        let entries = fs::read_dir(folder).into_iter().flatten().flatten().take(10_000);
        entries.filter_map(|entry| entry.file_name().into_string().ok()).collect()
    }

    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        path.canonicalize()
    }

    fn now(&self) -> Duration {
        self.start.elapsed()
    }

    fn seed(&self) -> u64 {
        RandomState::new().hash_one(())
    }

    fn is_interrupted(&self) -> bool {
        signals::is_interrupted()
    }

    fn forget_interrupt(&self) {
        signals::take_interrupt();
    }

    fn read_line(&self, prompt: &str) -> Reading {
        let read = self.reader.borrow();
        if !io::stdin().is_terminal() {
            // A pipe may stay silent for ever, and there is no prompt to return to.
            return signals::unmonitored(|| read(prompt));
        }
        let reading = read(prompt);
        if reading == Reading::Withheld {
            signals::interrupt();
        }
        reading
    }

    fn print(&self, bytes: &[u8]) -> io::Result<()> {
        self.show_progress(None);
        self.out.borrow_mut().write_all(bytes)
    }

    /// A message that cannot be delivered is dropped: there is nowhere left to say so.
    fn tell(&self, text: &str) {
        self.show_progress(None);
        self.flush().ok();
        io::stderr().write_all(text.as_bytes()).ok();
    }

    fn flush(&self) -> io::Result<()> {
        self.out.borrow_mut().flush()
    }

    /// The remark stands after the cursor, which stays where the answer will go on.
    fn show_progress(&self, remark: Option<&str>) {
        let clear = Clear(ClearType::UntilNewLine);
        if let Some(text) = remark.filter(|_| io::stderr().is_terminal() && !is_dumb()) {
            let (mut drawing, text) = (Vec::new(), format!("{text}; Ctrl-C stops"));
            queue!(drawing, SavePosition, DisableLineWrap, clear, Print(text), EnableLineWrap, RestorePosition).ok();
            self.shows_progress.set(io::stderr().write_all(&drawing).is_ok());
        } else if self.shows_progress.take() {
            queue!(io::stderr(), clear).ok();
        }
    }

    fn set_monitored(&self, is_monitored: bool) {
        signals::set_monitored(is_monitored);
    }

    fn is_terminal(&self, stream: Stream) -> bool {
        match stream {
            Stream::Input => io::stdin().is_terminal(),
            Stream::Output => io::stdout().is_terminal(),
            Stream::Messages => io::stderr().is_terminal(),
        }
    }

    fn has_colour(&self, stream: Stream) -> bool {
        self.is_terminal(stream) && !is_dumb() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
    }

    fn is_interactive(&self) -> bool {
        io::stdin().is_terminal() && io::stdout().is_terminal() && !is_dumb()
    }

    fn columns(&self) -> Option<usize> {
        crossterm::terminal::size().ok().map(|(columns, _)| columns.into())
    }

    fn home(&self) -> Option<PathBuf> {
        std::env::home_dir()
    }

    fn edit(&self, path: &Path) -> Result<(), Diagnostic> {
        editor::run_editor(path)
    }

    fn shell(&self, command: &str) -> io::Result<bool> {
        editor::run_shell(command)
    }

    fn enter_folder(&self, path: &Path) -> io::Result<()> {
        std::env::set_current_dir(path)
    }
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
