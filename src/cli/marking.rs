//! `derive --check`: which files are derivations, and which query each is marked against.

use std::path::PathBuf;

use super::Invocation;
use super::arguments::Inputs;
use crate::commands::status::{CommandResult, Problem, Status};
use crate::commands::{Marker, Marking, Sheet, files};
use crate::marking::read;
use crate::source::has_extension;

const PROGRAMS: [&str; 4] = ["hs", "lhs", "ccfl", "lmn"];

impl Invocation<'_> {
    /// A file that cannot be read does not keep the others from being marked.
    pub(super) fn mark(&self, mut input: Inputs, mut paths: Vec<PathBuf>, marking: Marking) -> CommandResult {
        // In `--check a.txt b.txt sort.hs` the program comes last.
        if input.files.is_empty() {
            input.files.extend(paths.extract_if(1.., |path| has_extension(path, &PROGRAMS)));
        }
        let (programs, arguments) = input.split(self.options.language());
        let workspace = self.load(&programs)?;
        let sheet = |path: &PathBuf| {
            let name = path.display().to_string();
            files::read(self.host, path, &name).map(|source| Sheet { name, lines: read(&source) })
        };
        let sheets: Vec<_> = paths.iter().map(sheet).collect();
        let is_common = input.expr.is_some() || workspace.process.is_some();
        let common =
            is_common.then(|| self.connected_job(&workspace, input.expr.as_deref(), &arguments)).transpose()?;
        let mut common =
            common.as_ref().map(|job| Marker::new(job, self.console, &marking, sheets.iter().flatten())).transpose()?;
        let mut worst = Status::Done;
        for (path, sheet) in paths.iter().zip(&sheets) {
            let outcome =
                sheet.as_ref().map_err(|error| Problem::from(error.clone())).and_then(|sheet| match &mut common {
                    Some(marker) => marker.mark(sheet),
                    None => {
                        let job = self.connected_job(
                            &workspace,
                            sheet.lines.first().map(|line| line.span().text()),
                            &arguments,
                        )?;
                        Marker::new(&job, self.console, &marking, [sheet].into_iter())?.mark(sheet)
                    }
                });
            worst = worst.max(match outcome {
                Ok(Status::Interrupted) => return outcome,
                Err(Problem::Refused(errors)) => {
                    marking.refuse(self.console, &path.display().to_string(), &errors)?;
                    Status::Refused
                }
                outcome => outcome?,
            });
        }
        Ok(worst)
    }
}
