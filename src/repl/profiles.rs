//! `:profile`.

use std::path::Path;

use super::session::Session;
use super::table::first_word;
use crate::commands::formats::Named;
use crate::commands::status::CommandResult;
use crate::commands::{ProfileRequest, Sizes};
use crate::source::Diagnostic;
use crate::view::costs::ProfileFormat;

impl Session {
    pub fn profile(&mut self, mut argument: &str) -> CommandResult {
        let (mut format, mut versus, mut sizes, mut file) = (None, Vec::new(), None, None);
        loop {
            let (flag, rest) = first_word(argument);
            let (value, after) = first_word(rest);
            match flag.as_str() {
                "--format" => format = Some(ProfileFormat::named(&value, "a profile has")?),
                "--versus" => {
                    let named = value.split(',').map(|name| self.control_named(name)).collect::<Result<Vec<_>, _>>();
                    versus.extend(named?);
                }
                "--grow" => sizes = Some(value.parse::<Sizes>().map_err(Diagnostic::error)?),
                "-o" | "--output" if !value.is_empty() => file = Some(value),
                _ => break,
            }
            argument = after;
        }
        let format = format.or_else(|| ProfileFormat::of_path(Path::new(file.as_ref()?))).unwrap_or_default();
        let first = sizes.as_ref().map(|sizes| sizes.first_query(argument, self.options.language())).transpose()?;
        let request = ProfileRequest { format, versus, grow: sizes.map(|sizes| (sizes, argument.into())) };
        let (job, console) = (self.job(first.as_deref().unwrap_or(argument))?, &self.console);
        match file {
            Some(name) => {
                self.write_export(&name, &self.destination(&name)?, |out| job.profile(console, Some(out), &request))
            }
            None => job.profile(console, None, &request),
        }
    }
}
