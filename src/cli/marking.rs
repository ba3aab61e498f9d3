//! `derive --check`: which files are derivations, and which query each is marked against.

use std::path::PathBuf;

use super::Invocation;
use super::arguments::Inputs;
use crate::commands::status::{CommandResult, Problem, Status};
use crate::commands::{Marker, Marking, files};
use crate::marking::query_of;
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
        let marker = |query: Option<&str>, is_connected: bool| -> Result<_, Problem> {
            let job = self.job_in(&workspace, query)?;
            is_connected.then(|| job.connect(self.console, &arguments));
            Ok(Marker::new(job, &marking)?)
        };
        let is_common = input.expr.is_some() || workspace.process.is_some();
        let common = is_common.then(|| marker(input.expr.as_deref(), true)).transpose()?;
        let (mut worst, mut latest) = (Status::Done, None);
        for path in &paths {
            let name = path.display().to_string();
            let outcome = files::read(self.host, path, &name).map_err(Problem::from).and_then(|source| {
                if let Some(common) = &common {
                    return common.mark(self.console, &name, &source);
                }
                let query = query_of(&source, &workspace.program);
                // What a student wrote gets no input, unless it only names a program such as `main`.
                let is_connected = query.as_ref().is_some_and(|name| {
                    workspace
                        .program
                        .lookup(name.trim())
                        .is_some_and(|id| workspace.program.user_definitions().contains(&id))
                });
                let own = match latest.take().filter(|(own, _)| *own == query) {
                    Some((_, own)) => own,
                    None => marker(query.as_deref(), is_connected)?,
                };
                latest.insert((query, own)).1.mark(self.console, &name, &source)
            });
            worst = worst.max(match outcome {
                Ok(Status::Interrupted) => return outcome,
                Err(Problem::Refused(errors)) => {
                    marking.refuse(self.console, &name, &errors)?;
                    Status::Refused
                }
                outcome => outcome?,
            });
        }
        Ok(worst)
    }
}
