//! What a program reads. Every copy of a run shares it, so a line is asked for only once.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::Duration;

use super::files::Files;

/// What a program gets when it wants a line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reading {
    /// With its line break, unless it is the last.
    Line(Rc<str>),
    End,
    /// The user gave none, or was not asked. The run ends as interrupted, and an earlier copy can try again.
    Withheld,
}

/// Asks for the next line. It is told what has been printed since the last line break, which is the program's prompt.
pub type ReadLine = Rc<dyn Fn(&str) -> Reading>;

/// Gives the time since the run began.
pub type Clock = Rc<dyn Fn() -> Duration>;

#[derive(Default)]
pub struct Input {
    lines: RefCell<Vec<Rc<str>>>,
    has_ended: Cell<bool>,
    reader: RefCell<Option<ReadLine>>,
    times: RefCell<Vec<Duration>>,
    pub clock: RefCell<Option<Clock>>,
    pub arguments: RefCell<Vec<String>>,
    pub files: Files,
}

impl Input {
    /// Further lines come from `reader`. Until one is connected, the input is empty.
    pub fn connect(&self, reader: ReadLine) {
        self.reader.replace(Some(reader));
    }

    /// Adds a line, or the end, ahead of the program's asking.
    pub fn supply(&self, reading: Reading) {
        match reading {
            // Pasted text may hold several.
            Reading::Line(text) => self.lines.borrow_mut().extend(text.split_inclusive('\n').map(Rc::from)),
            Reading::End => self.has_ended.set(true),
            Reading::Withheld => {}
        }
    }

    pub fn is_used(&self) -> bool {
        self.has_ended.get()
            || !self.lines.borrow().is_empty()
            || !self.times.borrow().is_empty()
            || self.files.has_read()
    }

    /// The reading of the clock at `index`, which is taken when it is first wanted. Without a clock it is 0.
    pub fn time(&self, index: usize) -> Duration {
        let mut times = self.times.borrow_mut();
        if times.len() <= index {
            times.resize(index + 1, self.clock.borrow().as_ref().map_or(Duration::ZERO, |clock| clock()));
        }
        times[index]
    }

    /// The line at `index`. Without a prompt, one that is not there yet is not asked for.
    pub fn line(&self, index: usize, prompt: Option<&str>) -> Reading {
        loop {
            if let Some(line) = self.lines.borrow().get(index) {
                return Reading::Line(line.clone());
            }
            let Some(reader) = self.reader.borrow().clone().filter(|_| !self.has_ended.get()) else {
                return Reading::End;
            };
            match prompt.map_or(Reading::Withheld, &*reader) {
                Reading::Withheld => return Reading::Withheld,
                reading => self.supply(reading),
            }
        }
    }
}
