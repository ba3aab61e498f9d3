//! The playground's engine. The page sends each request as JSON, and only displays the reply.
//!
//! `web/src/protocol.ts` has the types of both. A request about a run names the run in full, so a new engine needs
//! only the loads and the lasting entries to stand in for one that was stopped.

mod costs;
mod frame;
mod host;
mod loading;
mod practice;
mod prompt;
mod runs;
mod stepping;
#[cfg(test)]
mod tests;

use std::path::PathBuf;
use std::rc::Rc;

use serde_json::{Value, json};

use crate::commands::console::Console;
use crate::commands::options::{Options, Setting};
use crate::commands::status::Problem;
use crate::repl::session::{Session, Stepping};
use crate::source::Diagnostic;
use host::PageHost;
pub use host::Surroundings;

/// A runaway recursion should meet this limit, whose message names the cause, before it fills a browser's memory.
const MOST_SIZE: &str = "3000000";

type Reply = Result<Value, Problem>;

/// A REPL's session, and the run that the page shows beside it.
pub struct Playground {
    host: Rc<PageHost>,
    session: Session,
    /// Those of the last load. Entries may have written others.
    editor_files: Vec<PathBuf>,
    stepped: Option<stepping::Stepped>,
    practised: Option<practice::Practised>,
}

impl Playground {
    /// Starts with no files.
    pub fn new(surroundings: Box<dyn Surroundings>) -> Self {
        let host = Rc::new(PageHost::new(surroundings));
        let mut options = Options::default();
        Setting::named("max-size").and_then(|limit| options.set(limit, MOST_SIZE)).ok();
        let mut session = Session::new(Rc::new(Console::new(host.clone())), options);
        session.stepping = Stepping::Beside(None);
        Self { host, session, editor_files: Vec::new(), stepped: None, practised: None }
    }

    /// The reply to a request. One that is refused has only an `error`.
    pub fn ask(&mut self, request: &str) -> String {
        let request = &serde_json::from_str(request).unwrap_or(Value::Null);
        self.host.begin(request);
        let reply = match text(&request["do"]) {
            "examples" => Ok(loading::examples()),
            "decode" => loading::decoded(request),
            "load" => self.load(request),
            "enter" => self.enter(request),
            "complete" => Ok(self.complete(request)),
            "answer" => self.answer(request),
            "step" => self.step(request),
            "practise" => self.practise(request),
            "measure" => self.measure(request),
            _ => Err(Diagnostic::error("the page and its engine do not match").hint("reload the page").into()),
        };
        let refusal = |problem| match problem {
            Problem::Refused(errors) => json!({"error": rendered(&errors)}),
            Problem::Output(error) => json!({"error": error.to_string()}),
        };
        reply.unwrap_or_else(refusal).to_string()
    }

    /// Their program or their settings have changed.
    fn forget_runs(&mut self) {
        (self.stepped, self.practised) = (None, None);
    }
}

fn rendered(diagnostics: &[Diagnostic]) -> String {
    Vec::from_iter(diagnostics.iter().map(Diagnostic::render)).join("\n")
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// A copy whose fields can be set.
fn record(value: &Value) -> Value {
    Value::Object(value.as_object().cloned().unwrap_or_default())
}
