//! `compile`: the rules as text.

use std::io::Write;

use super::Job;
use crate::commands::formats::Dialect;
use crate::commands::options::{Options, Purpose};
use crate::commands::status::{CommandResult, Status};
use crate::commands::workspace::Subject;
use crate::compile::Code;
use crate::engine::Settings;
use crate::machine::listing;
use crate::source::Diagnostic;
use crate::tree::DefId;
use crate::types::Program;

pub fn rules_of(program: &Program, definitions: &[DefId], options: &Options) -> Result<String, Diagnostic> {
    let is_asked = !definitions.is_empty();
    let (program, definitions) = &program.specialised(definitions)?;
    if is_asked && definitions.is_empty() {
        return Err(Diagnostic::error("this has no rules of its own: it is built in, or they depend on a type")
            .hint("give a whole call, as in `:rules show [True]`"));
    }
    let Settings { strategy, app, .. } = options.settings(Purpose::Run, 0);
    Ok(listing(&Code::new(program, definitions, None, strategy, app), definitions))
}

impl Job {
    /// The control rules that serve this query.
    pub fn control(&self) -> Result<String, Diagnostic> {
        Ok(crate::export::control(Some(self.query("no strategy but its own rules")?), &self.settings(Purpose::Run)))
    }

    pub fn compile(&self, out: &mut dyn Write, dialect: Dialect) -> CommandResult {
        let settings = self.settings(Purpose::Run);
        let text = match (&self.subject, dialect) {
            (Subject::Query { program, query, .. }, Dialect::Paper) if settings.file.is_none() => {
                listing(&Code::new(program, &[], Some(query), settings.strategy, settings.app), &[])
            }
            (Subject::Query { program, query, .. }, _) => {
                let export = crate::export::export(program, query, &settings)?;
                export.title + &export.text
            }
            (Subject::Process { program, .. }, Dialect::Paper) => {
                program.rules().iter().map(|(name, text)| format!("% {name}\n{text}\n")).collect()
            }
            (Subject::Process { .. }, Dialect::Slim) => {
                return Err(Diagnostic::error("this is an LMNtal program already").into());
            }
        };
        out.write_all(text.as_bytes())?;
        Ok(Status::Done)
    }
}
