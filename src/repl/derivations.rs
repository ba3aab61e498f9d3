//! `:derive`, and `:export` of a derivation.

use std::path::Path;

use super::session::Session;
use super::table::first_word;
use crate::commands::Derivation;
use crate::commands::files::OutputFile;
use crate::commands::status::{CommandResult, Status};
use crate::source::{Diagnostic, quoted};
use crate::view::derivation::DerivationFormat;

/// The flags at the start of an argument, and the query after them.
fn flags(mut argument: &str, format: DerivationFormat) -> Result<(Derivation, &str), Diagnostic> {
    let mut derivation = Derivation { format, skip: Vec::new() };
    loop {
        let (flag, rest) = first_word(argument);
        let (value, after) = first_word(rest);
        match flag.as_str() {
            "--format" => {
                let unknown = |_| {
                    Diagnostic::error(format!("a derivation has no format {}", quoted(&value)))
                        .hint("the formats are text, json, markdown and latex")
                };
                derivation.format = clap::ValueEnum::from_str(&value, true).map_err(unknown)?;
            }
            "--skip" => derivation.skip.extend(value.split(',').map(String::from)),
            _ => return Ok((derivation, argument)),
        }
        argument = after;
    }
}

impl Session<'_> {
    pub fn derive(&mut self, argument: &str) -> CommandResult {
        let (derivation, text) = flags(argument, DerivationFormat::Text)?;
        self.job(text)?.derive(self.console, None, &derivation)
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
            let (path, job, console) = (self.destination(name)?, self.job(text)?, self.console);
            let target = OutputFile { name, path: self.writes_files().then_some(&path) };
            let status = target.write(|out| job.derive(console, Some(out), &derivation))?;
            if status != Status::Interrupted {
                console.note(format!("Wrote {name}."));
            }
            Ok(status)
        };
        Some(export())
    }
}
