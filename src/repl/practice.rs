//! `:practice`.

use super::session::{Record, Session};
use super::table::first_word;
use crate::commands::status::CommandResult;
use crate::commands::{Marker, Marking};

impl Session {
    pub fn practice(&mut self, mut argument: &str) -> CommandResult {
        let mut marking = Marking::default();
        loop {
            let (flag, rest) = first_word(argument);
            let (names, after) = first_word(rest);
            match flag.as_str() {
                "--any-order" => marking.any_order = true,
                "--every-line" => marking.every_line = true,
                "--into" => marking.calls.into.extend(names.split(',').map(String::from)),
                "--skip" => marking.calls.skip.extend(names.split(',').map(String::from)),
                _ => break,
            }
            argument = if matches!(flag.as_str(), "--into" | "--skip") { after } else { rest };
        }
        let marker = Marker::new(self.job(argument)?, &marking)?;
        // A replay has nobody to ask.
        self.record = Record::Remark(Vec::new());
        marker.practice(&self.console)
    }
}
