//! `:practice`.

use super::session::{Record, Session};
use super::table::first_word;
use crate::commands::status::CommandResult;
use crate::commands::{Marker, Marking};

impl Session {
    pub fn practice(&mut self, mut argument: &str) -> CommandResult {
        let mut marking = Marking::default();
        loop {
            let (flag, mut rest) = first_word(argument);
            let (names, after) = first_word(rest);
            match flag.as_str() {
                "--any-order" => marking.any_order = true,
                "--every-line" => marking.every_line = true,
                flag if marking.calls.take_flag(flag, &names) => rest = after,
                _ => break,
            }
            argument = rest;
        }
        let marker = Marker::new(self.job(argument)?, &marking)?;
        // A replay has nobody to ask.
        self.record = Record::Remark(Vec::new());
        marker.practice(&self.console)
    }
}
