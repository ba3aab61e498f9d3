//! A state in words, as `viewer.js` takes it from a recording and from the playground.

use serde_json::{Value, json};

use super::cut;
use crate::engine::{Control, End, Firing, Snapshot, Strategy};
use crate::source::Span;
use crate::view::layout::marks::all_cells;
use crate::view::{ending, text};

/// A state is shown in the first of these that suits it: atoms, characters in one, and in a text.
pub const DETAILS: [(usize, usize, usize); 6] =
    [(48, 40, 600), (32, 40, 400), (20, 32, 300), (12, 24, 200), (6, 16, 80), (2, 8, 16)];

/// An LMNtal program has no strategy.
pub fn heading(control: Option<Control>) -> &'static str {
    match control.map(|control| control.strategy) {
        _ if let Some(file) = control.and_then(|control| control.file) => file.name(),
        Some(Strategy::Value) => "Call by value",
        Some(Strategy::Outermost) => "Call by name, outermost first",
        Some(Strategy::Need) => "Call by need",
        Some(Strategy::None) => "Without a strategy",
        None => "LMNtal",
    }
}

/// Also gives the source of the next firing, or of the error.
pub fn describe(snapshot: &Snapshot, has_strategies: bool, width: usize) -> (Value, Option<&Span>) {
    let mut state = json!({"step": snapshot.step, "term": text::around_redex(&snapshot.term, width, false)});
    let mut span = None;
    if let Some(end) = &snapshot.end {
        let (name, sentences) = ending::describe(end, has_strategies);
        state["end"] = json!({"name": name, "says": cut(&sentences.join("; "), width)});
        if let End::Fail(problem) | End::Error(problem) = end {
            span = problem.labels.first().map(|label| &label.0);
        }
    } else if let Some(next) = &snapshot.next {
        (state["next"], span) = (firing(next, width), next.source.as_ref());
    }
    for (key, text) in [("news", snapshot.news.join("; ")), ("bound", text::equations(&snapshot.bindings))] {
        if !text.is_empty() {
            state[key] = cut(&text, width).into();
        }
    }
    (state, span)
}

pub fn firing(firing: &Firing, width: usize) -> Value {
    let with =
        if firing.bindings.is_empty() { String::new() } else { format!("with {}", text::equations(&firing.bindings)) };
    let [name, says, rule, bindings] =
        [&text::rule_name(firing), &firing.sentence, &firing.text, &with].map(|part| cut(part, width));
    json!({"name": name, "says": says, "rule": rule, "bindings": bindings})
}

/// Many links beside those of a tree cannot be followed by eye, and take long to route. In a small window they must do.
pub fn is_tangled(snapshot: &Snapshot, window_atoms: usize) -> bool {
    const MOST_FURTHER_LINKS: usize = 10;
    let atoms: usize = all_cells(snapshot).map(|cell| cell.atoms.len()).sum();
    window_atoms > 12 && snapshot.links.iter().filter(|link| link.directed).count() > atoms + MOST_FURTHER_LINKS
}
