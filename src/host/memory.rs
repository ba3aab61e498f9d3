//! A host for tests, with its files and streams in memory.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;

use super::*;

#[derive(Default)]
pub struct Memory {
    pub files: Folder,
    pub input: RefCell<VecDeque<&'static str>>,
    /// Answers and messages, in their order.
    pub shown: RefCell<String>,
    /// It gains a millisecond whenever it is read.
    pub clock: Cell<Duration>,
    pub interrupts_at: Cell<Option<Duration>>,
}

impl Host for Memory {
    fn read(&self, path: &Path, most: usize) -> io::Result<Vec<u8>> {
        self.files.read(path, most)
    }

    fn write(&self, path: &Path, fill: Filling) -> io::Result<()> {
        self.files.write(path, fill)
    }

    fn is_file(&self, path: &Path) -> Option<bool> {
        self.files.is_file(path)
    }

    fn names_in(&self, _: &Path) -> Vec<String> {
        self.files.names()
    }

    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        self.files.canonical(path)
    }

    fn now(&self) -> Duration {
        self.clock.replace(self.clock.get() + Duration::from_millis(1))
    }

    fn seed(&self) -> u64 {
        42
    }

    fn is_interrupted(&self) -> bool {
        self.interrupts_at.get().is_some_and(|time| time <= self.clock.get())
    }

    fn forget_interrupt(&self) {
        self.interrupts_at.set(self.interrupts_at.get().filter(|_| !self.is_interrupted()));
    }

    fn read_line(&self, _: &str) -> Reading {
        self.input.borrow_mut().pop_front().map_or(Reading::End, |line| Reading::Line(line.into()))
    }

    fn print(&self, bytes: &[u8]) -> io::Result<()> {
        self.tell(&String::from_utf8_lossy(bytes));
        Ok(())
    }

    fn tell(&self, text: &str) {
        self.shown.borrow_mut().push_str(text);
    }
}
