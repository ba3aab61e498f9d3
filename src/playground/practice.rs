//! Practice, with a turn for each entry.

use serde_json::{Value, json};

use super::{Playground, Reply, items, text};
use crate::commands::{self, Marker, Marking, Practice};
use crate::view::page::lines::item;
use crate::view::page::state::DETAILS;

pub struct Practised {
    practice: Practice,
    /// The run, and the rules of the marking.
    task: [Value; 3],
    entries: Vec<Value>,
    turns: Vec<Value>,
}

impl Playground {
    /// A request holds all entries so far. Only the new ones are judged.
    pub(super) fn practise(&mut self, request: &Value) -> Reply {
        let (task, entries) =
            (["run", "anyOrder", "everyLine"].map(|key| request[key].clone()), items(&request["entries"]));
        let mut practised = match self.practised.take() {
            Some(known) if known.task == task && entries.starts_with(&known.entries) => known,
            _ => {
                let marking = Marking { any_order: task[1] == true, every_line: task[2] == true, ..Marking::default() };
                let practice = Practice::new(Marker::new(self.job(&task[0])?, &marking)?);
                Practised { practice, task, entries: Vec::new(), turns: Vec::new() }
            }
        };
        let (Practised { practice, turns, .. }, console) = (&mut practised, &self.session.console);
        for entry in entries[turns.len()..].iter().map(text) {
            turns.push(practice.reply(entry, console).map_or(json!({"kind": "unjudged", "remarks": []}), turn));
        }
        let summary = (practice.is_done(console) == Some(true)).then(|| practice.summary(true));
        let reply = json!({"task": practice.task(), "query": practice.query(), "turns": turns, "summary": summary});
        practised.entries = entries.into();
        self.practised = Some(practised);
        Ok(reply)
    }
}

fn turn(reply: commands::Reply) -> Value {
    use commands::Reply::*;
    let (kind, remarks, line) = match reply {
        Hint(line) => ("hint", Vec::new(), Some(line)),
        Shown(line) => ("shown", Vec::new(), Some(line)),
        Right(remark) => ("right", Vec::from_iter(remark), None),
        Refused { is_wrong, remarks } => (if is_wrong { "wrong" } else { "unjudged" }, remarks, None),
        DeadEnd(remark, _) => ("unjudged", vec![remark], None),
    };
    json!({"kind": kind, "remarks": remarks, "line": line.map(|line| item(&line, DETAILS[0].2))})
}
