//! `:derive`, and `:export` of a derivation.

use std::path::Path;

use super::session::Session;
use super::table::first_word;
use crate::commands::Derivation;
use crate::commands::formats::Named;
use crate::commands::status::CommandResult;
use crate::source::Diagnostic;
use crate::view::derivation::DerivationFormat;

/// The flags at the start of an argument, and the query after them.
fn flags(mut argument: &str, format: DerivationFormat) -> Result<(Derivation, &str), Diagnostic> {
    let mut derivation = Derivation { format, ..Derivation::default() };
    loop {
        let (flag, rest) = first_word(argument);
        let (value, after) = first_word(rest);
        match flag.as_str() {
            "--format" => derivation.format = DerivationFormat::named(&value, "a derivation has")?,
            flag if derivation.calls.take_flag(flag, &value) => {}
            _ => return Ok((derivation, argument)),
        }
        argument = after;
    }
}

impl Session {
    pub fn derive(&mut self, argument: &str) -> CommandResult {
        let (derivation, text) = flags(argument, DerivationFormat::Text)?;
        self.job(text)?.derive(&self.console, None, &derivation)
    }

    /// `None` unless the rest of an `:export` starts with `--derive`, or only a derivation has the format of the file.
    pub fn export_derivation(&mut self, name: &str, argument: &str) -> Option<CommandResult> {
        let (format, (flag, rest)) = (DerivationFormat::of_path(Path::new(name)), first_word(argument));
        let argument = if flag == "--derive" {
            rest
        } else {
            format.filter(|&format| format == DerivationFormat::Markdown).and(Some(argument))?
        };
        let mut export = || {
            let (derivation, text) = flags(argument, format.unwrap_or_default())?;
            let (path, job, console) = (self.destination(name)?, self.job(text)?, &self.console);
            self.write_export(name, &path, |out| job.derive(console, Some(out), &derivation))
        };
        Some(export())
    }
}
