//! `:!` and `:cd`.

use std::io::Write;

use super::loading::ProgramFile;
use super::session::{Record, Session};
use super::table::{ReplCommand, first_word};
use crate::commands::files;
use crate::commands::status::{CommandResult, Status};
use crate::source::{Diagnostic, quoted};

impl Session {
    pub fn shell(&mut self, command: &str) -> CommandResult {
        self.record = Record::Remark(Vec::new());
        if self.replay.is_some() {
            return Err(Diagnostic::error("a replayed session cannot run a command of the shell").into());
        }
        if command.is_empty() {
            return Err(ReplCommand::usage("!").into());
        }
        (&mut &*self.console).flush()?;
        let cannot = |error| Diagnostic::error(format!("cannot start the shell: {}", files::reason(&error)));
        Ok(if self.host().shell(command).map_err(cannot)? { Status::Done } else { Status::Failed })
    }

    pub fn change_folder(&mut self, argument: &str) -> CommandResult {
        let name = match first_word(argument) {
            _ if argument.is_empty() => "~/".into(),
            (name, "") => name,
            _ => argument.into(),
        };
        let host = self.console.host.clone();
        let cannot = |error| Diagnostic::error(format!("cannot enter {}: {}", quoted(&name), files::reason(&error)));
        let (here, there) = (host.canonical(&self.path(".")).ok(), host.canonical(&self.path(&name)).map_err(cannot)?);
        // `:reload` still means the same files.
        for file in &mut self.program_files {
            if let ProgramFile::File { path, .. } = file
                && let Ok(whole) = host.canonical(path)
            {
                *path = whole;
            }
        }
        match &mut self.replay {
            Some(replay) => replay.folder = there,
            None => host.enter_folder(&there).map_err(cannot)?,
        }
        self.first_folder = self.first_folder.take().or(here);
        Ok(Status::Done)
    }
}
