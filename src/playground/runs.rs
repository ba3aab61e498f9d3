//! The run that a request names, and its answer.

use serde_json::{Value, json};

use super::{Playground, Reply, text};
use crate::commands::Job;
use crate::commands::formats::AnswerFormat;
use crate::commands::options::Purpose;
use crate::commands::status::{Problem, Status};
use crate::engine::Control;

/// As `:set strategy` takes it.
pub fn strategy_name(control: Control) -> &'static str {
    control.file.map_or(control.strategy.name(), |file| &file.source.name)
}

impl Playground {
    /// The page and the prompt have one strategy. Without a name it is the language's usual one.
    pub(super) fn take_strategy(&mut self, name: &str) -> Result<(), Problem> {
        let session = &mut self.session;
        let usual = session.options.language().usual_strategy().into();
        let strategy = if name.is_empty() { usual } else { session.control_named(name)? };
        if strategy != session.options.settings(Purpose::Run, 0).control() {
            session.options.choose(strategy);
            session.record_setting(format!("strategy {}", strategy_name(strategy)));
        }
        Ok(())
    }

    /// Its query becomes the prompt's last one.
    pub(super) fn job(&mut self, run: &Value) -> Result<Job, Problem> {
        self.take_strategy(text(&run["strategy"]))?;
        let (session, query) = (&mut self.session, text(&run["query"]).trim());
        // The last query may hold more than its text: a counterexample, or the arguments of `main`.
        session.last.take_if(|last| last.text.trim() != query);
        let is_new = session.last.is_none();
        let job = session.job(if is_new { query } else { "" })?;
        let seed = run["seed"].as_u64().unwrap_or(0);
        if let Some(last) = &mut session.last {
            (last.seed, last.is_recorded) = (seed, false);
        }
        Ok(Job { drawn_seed: seed, ..job })
    }

    /// What `eval` prints. The run leaves no trace in the session or in the files.
    pub(super) fn answer(&mut self, request: &Value) -> Reply {
        let (job, files) = (self.job(&request["run"])?, self.host.files.0.borrow().clone());
        let status = job.eval(&self.session.console, AnswerFormat::Text);
        self.host.files.0.replace(files);
        let mut text = self.host.take_kept();
        let outcome = match status? {
            Status::Interrupted if self.host.asks.get() => "asks",
            Status::Interrupted if let Some(length) = self.host.late_at() => {
                text.truncate(length);
                "late"
            }
            Status::Interrupted => "long",
            Status::Done => "done",
            _ => "wrong",
        };
        Ok(json!({"outcome": outcome, "text": text.trim_end()}))
    }
}
