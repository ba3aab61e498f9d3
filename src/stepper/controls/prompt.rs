//! The line on which a command is typed.

use super::command;
use super::event::{Key, KeyCode};

pub struct Prompt {
    pub line: String,
}

pub enum Typed {
    More,
    Cancelled,
    Entered(String),
}

impl Prompt {
    pub fn new(line: &str) -> Self {
        Self { line: line.to_string() }
    }

    /// `last` is the command that was entered before.
    pub fn key(&mut self, key: Key, last: &str) -> Typed {
        match (key.code, key.is_control()) {
            (KeyCode::Enter, _) | (KeyCode::Char('j'), true) => return Typed::Entered(std::mem::take(&mut self.line)),
            (KeyCode::Esc, _) => return Typed::Cancelled,
            (KeyCode::Backspace, _) | (KeyCode::Char('h'), true) if self.line.pop().is_none() => {
                return Typed::Cancelled;
            }
            (KeyCode::Char('u'), true) => self.line.clear(),
            (KeyCode::Char('w'), true) => self.line.truncate(self.line.trim_end().rfind(' ').map_or(0, |at| at + 1)),
            (KeyCode::Up, _) => self.line = last.to_string(),
            (KeyCode::Tab, _) => self.line = command::complete(&self.line),
            (KeyCode::Char(character), false) => self.line.push(character),
            _ => {}
        }
        Typed::More
    }
}
