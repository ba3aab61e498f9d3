//! What a program can affect besides its graph. Going back to an earlier copy takes that back.

use std::rc::Rc;

use crate::engine::{End, Input, Reading};
use crate::lmntal::label::encode_number;
use crate::lmntal::reader::Reader;

/// No more of an unfinished line of output serves as a prompt.
const LONGEST_PROMPT: usize = 1 << 12;

#[derive(Clone, Default)]
pub struct World {
    pub printed: String,
    /// How much of that came before the last step.
    pub printed_before: usize,
    /// Decides the next number that `integer.rnd` draws.
    pub seed: u64,
    /// The lines and the times, which all copies of the run share.
    pub input: Rc<Input>,
    /// What is left of the last line.
    pub stdin: Reader,
    /// For each line that was read, the length of `printed` at that time.
    pub read_at: Vec<usize>,
    pub clock_readings: usize,
    /// It only looks ahead, so it asks for no input.
    pub is_scout: bool,
    /// What there is to tell about a step, beyond its printing.
    pub news: Vec<String>,
    pub news_step: u64,
    /// Work that the engine has yet to count.
    pub effort: u64,
    /// An operation has failed, or a line was withheld.
    pub end: Option<End>,
}

impl World {
    pub fn next_line(&mut self) -> Option<Rc<str>> {
        // The line break that was typed has ended the last prompt.
        let start = self.printed.len().saturating_sub(LONGEST_PROMPT).max(self.read_at.last().copied().unwrap_or(0));
        let prompt = self.printed[self.printed.floor_char_boundary(start)..].rsplit('\n').next();
        match self.input.line(self.read_at.len(), prompt.filter(|_| !self.is_scout)) {
            Reading::Line(line) => {
                self.read_at.push(self.printed.len());
                return Some(line);
            }
            Reading::Withheld => self.end = Some(End::Interrupted),
            Reading::End => {}
        }
        None
    }

    pub fn last_lines_read(&self, most: usize) -> Vec<(usize, Rc<str>)> {
        let places = self.read_at.iter().enumerate().skip(self.read_at.len().saturating_sub(most));
        let line = |(index, &at)| match self.input.line(index, None) {
            Reading::Line(line) => Some((at, line)),
            _ => None,
        };
        places.filter_map(line).collect()
    }

    pub fn tell(&mut self, step: u64, news: String) {
        if std::mem::replace(&mut self.news_step, step) != step {
            self.news.clear();
        }
        self.news.push(news);
    }

    /// What was printed is cut at `width` bytes.
    pub fn news_of(&self, step: u64, width: usize) -> Vec<String> {
        let printed = &self.printed[self.printed_before..];
        let printed = &printed[..printed.floor_char_boundary(width)];
        let printed = (!printed.is_empty()).then(|| format!("the program prints {printed:?}"));
        printed.into_iter().chain(self.news.iter().filter(|_| self.news_step == step).cloned()).collect()
    }

    /// Two states differ if they have different input before them.
    pub fn add_to_key(&self, key: &mut Vec<u8>) {
        if !self.read_at.is_empty() || self.stdin.bytes() > 0 {
            encode_number(self.read_at.len() as u64, key);
            key.extend(self.stdin.rest());
        }
    }

    pub fn bytes(&self) -> usize {
        self.printed.len() + size_of_val(&self.read_at[..])
    }
}
