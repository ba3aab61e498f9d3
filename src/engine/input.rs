//! What a program reads. Every copy of a run shares it, so a line is asked for only once.

use std::cell::RefCell;
use std::rc::Rc;

/// Gives the next line with its line break, or nothing at the end. It is told what has been printed since the last
/// line break, which is the program's prompt.
pub type ReadLine = Box<dyn FnMut(&str) -> Option<String>>;

#[derive(Default)]
pub struct Input {
    lines: RefCell<Vec<Rc<str>>>,
    /// Gone once it has come to the end.
    reader: RefCell<Option<ReadLine>>,
    pub arguments: RefCell<Vec<String>>,
}

impl Input {
    /// Further lines come from `reader`. Until one is connected, the input is empty.
    pub fn connect(&self, reader: ReadLine) {
        self.reader.replace(Some(reader));
    }

    /// The line at `index`, with its line break.
    pub fn line(&self, index: usize, prompt: &str) -> Option<Rc<str>> {
        let (mut lines, mut reader) = (self.lines.borrow_mut(), self.reader.borrow_mut());
        while lines.len() <= index {
            match reader.as_mut()?(prompt) {
                Some(line) => lines.push(line.into()),
                None => *reader = None,
            }
        }
        Some(lines[index].clone())
    }
}
