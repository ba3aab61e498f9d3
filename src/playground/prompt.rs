//! Entries at the prompt.

use std::rc::Rc;

use serde_json::{Value, json};

use super::{Playground, Reply, text};
use crate::commands::options::Purpose;
use crate::commands::workspace::Subject;
use crate::repl::completion::complete;
use crate::repl::entries::{split_pasted, wants_more};
use crate::repl::loading::ProgramFile;
use crate::repl::session::Stepping;

impl Playground {
    /// The output is passed on as it comes. The reply says what the rest of the page has to follow.
    pub(super) fn enter(&mut self, request: &Value) -> Reply {
        let (entry, language) = (text(&request["entry"]), self.session.options.language());
        if wants_more(entry, language) {
            return Ok(json!({"isUnfinished": true}));
        }
        // A strategy that does not load must not shut the prompt, where another can be set.
        request["strategy"].as_str().and_then(|name| self.take_strategy(name).ok());
        let (files, program) = (self.host.files.0.borrow().clone(), self.session.workspace.program.clone());
        let (choices, loaded) = (self.choices(), self.loaded_names());
        for entry in split_pasted(entry.trim_end().into(), language) {
            self.session.enter(&entry)?;
            if self.host.asks.get() {
                // The entry will come again, and must find the files as they were.
                self.host.files.0.replace(files);
                return Ok(json!({"asks": true}));
            }
        }
        if std::mem::take(&mut self.session.is_over) {
            self.session.console.note("This session ends with the page. Your files are kept.");
        }
        let is_new =
            |(name, text): (&_, &_)| (files.get(name) != Some(text)).then(|| json!({"name": name, "text": text}));
        let written = Vec::from_iter(self.host.files.0.borrow().iter().filter_map(is_new));
        let has_changed =
            !Rc::ptr_eq(&program, &self.session.workspace.program) || choices != self.choices() || !written.is_empty();
        if has_changed {
            self.forget_runs();
        }
        let mut reply = json!({"hasChanged": has_changed, "written": written});
        let has_loaded = loaded != self.loaded_names();
        match &self.session.program_files[..] {
            [ProgramFile::Example(example)] if has_changed => reply["example"] = example.name.into(),
            [ProgramFile::File { name, .. }] if has_loaded => reply["loaded"] = name.as_str().into(),
            _ => {}
        }
        let strategy = self.session.options.settings(Purpose::Step, 0).control();
        reply["strategy"] = super::runs::strategy_name(strategy).into();
        if let Some(last) = &self.session.last {
            (reply["query"], reply["seed"]) = (last.text.as_str().into(), last.seed.into());
        }
        if let Stepping::Beside(wanted) = &mut self.session.stepping
            && let Some((job, path)) = wanted.take().map(|wanted| *wanted)
        {
            let query = if let Subject::Query { text, .. } = &job.subject { text } else { "" };
            (reply["query"], reply["seed"], reply["path"]) = (query.into(), job.drawn_seed.into(), path.into());
        }
        Ok(reply)
    }

    /// All that the user has `:set`.
    fn choices(&self) -> (Vec<String>, [bool; 2]) {
        (self.session.options.choices(), self.session.answers.switches())
    }

    fn loaded_names(&self) -> Vec<String> {
        self.session.program_files.iter().map(|file| file.name().into()).collect()
    }

    /// The lines that this one can be completed to.
    pub(super) fn complete(&self, request: &Value) -> Value {
        let line = text(&request["line"]);
        let (start, mut words) = complete(&self.session.workspace.program, line).unwrap_or_else(|| {
            let start = line.trim_end_matches(|next: char| !next.is_whitespace()).len();
            (start, self.host.files.names().into_iter().filter(|name| name.starts_with(&line[start..])).collect())
        });
        words.sort();
        words.dedup();
        json!({"before": line[..start], "words": words})
    }
}
