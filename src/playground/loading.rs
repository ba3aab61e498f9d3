//! The editor's files, and the examples.

use serde_json::{Value, json};

use super::{Playground, Reply, items, rendered, text};
use crate::commands::status::Status;
use crate::engine::Language;
use crate::repl::examples::{EXAMPLES, Example};
use crate::repl::loading::{ProgramFile, load_command};
use crate::source::{Diagnostic, Span, decode};

/// More would bury the first, which the others often follow from.
const MOST_PROBLEMS: usize = 20;

pub fn examples() -> Value {
    let example = |Example { name, about, file, text, query }: &Example| {
        let (strategy, query) = query.map_or(("", ""), |(strategy, query)| (strategy.name(), query));
        json!({"name": name, "about": about, "file": file, "text": text, "strategy": strategy, "query": query})
    };
    json!({"examples": Vec::from_iter(EXAMPLES.iter().map(example))})
}

/// The text of a file that the user opens, in whatever encoding.
pub fn decoded(request: &Value) -> Reply {
    let bytes = Vec::from_iter(items(&request["bytes"]).iter().map(|byte| byte.as_u64().unwrap_or(0) as u8));
    Ok(json!({"text": decode(text(&request["name"]), &bytes)?.text}))
}

/// Its start and its end as a script counts them.
pub fn units(span: &Span) -> [usize; 2] {
    [span.bytes().start, span.bytes().end].map(|end| span.source.text[..end].encode_utf16().count())
}

impl Playground {
    /// Loads one of the files. The others are there to be imported or read.
    pub(super) fn load(&mut self, request: &Value) -> Reply {
        self.forget_runs();
        let mut folder = self.host.files.0.borrow_mut();
        folder.retain(|path, _| !self.editor_files.contains(path));
        self.editor_files = items(&request["files"]).iter().map(|file| text(&file["name"]).into()).collect();
        folder.extend(
            self.editor_files
                .iter()
                .cloned()
                .zip(items(&request["files"]).iter().map(|file| text(&file["text"]).into())),
        );
        drop(folder);
        let name = text(&request["name"]);
        let files = vec![ProgramFile::File { name: name.into(), path: name.into() }];
        let is_known = self.session.program_files.iter().map(ProgramFile::name).eq([name]);
        let mut problems = Vec::new();
        // A saved session needs one `:load`, and not one for each key.
        let entry = if is_known { String::new() } else { load_command(&files) };
        let status = self.session.recording(&entry, |session| match session.read_workspace(files) {
            Ok((workspace, warnings)) => {
                problems = warnings;
                session.adopt(workspace);
                session.last = None;
                Ok(Status::Done)
            }
            Err(errors) => {
                problems = errors;
                Ok(Status::Refused)
            }
        })?;
        problems.truncate(MOST_PROBLEMS);
        let program = &self.session.workspace.program;
        Ok(json!({
            "isLoaded": status == Status::Done,
            "hasMain": program.language() == Language::Haskell && program.knows("main"),
            "report": rendered(&problems),
            "marks": Vec::from_iter(problems.iter().filter_map(|problem| mark(problem, name))),
            "reads": self.host.take_reads(),
            "notes": self.host.take_kept(),
        }))
    }
}

/// A problem at its first place in this file.
fn mark(problem: &Diagnostic, name: &str) -> Option<Value> {
    let (span, label) = problem.labels.iter().find(|label| label.0.source.name == name)?;
    let lines = [&problem.message, label].into_iter().chain(&problem.hints).filter(|line| !line.is_empty());
    let ([from, to], message) = (units(span), Vec::from_iter(lines.map(String::as_str)).join("\n"));
    Some(
        json!({"from": from, "to": to, "severity": if problem.is_warning { "warning" } else { "error" }, "message": message}),
    )
}
