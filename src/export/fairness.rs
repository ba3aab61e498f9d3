//! Without a strategy, endless work must not keep the rules that drop it from firing.
//!
//! SLIM fires the first rule that applies, and its own arithmetic last.

use rustc_hash::FxHashSet;

use super::clause::{Action, Clause, Expression, Name, Paragraph, Role};

/// Whether any rule drops an argument. If none does, endless work is an endless run in any order.
pub fn drops_work(paragraphs: &[Paragraph]) -> bool {
    let mut clauses = paragraphs.iter().flat_map(|paragraph| &paragraph.clauses);
    clauses.any(|clause| matches!(clause.action, Action::Becomes(_)) && clause.untyped().iter().any(|each| each.1 == 0))
}

/// Puts those functions last that may call themselves without using up any data.
pub fn order(paragraphs: &mut Vec<Paragraph>) {
    let is_plain = |part: &Expression| part.parts.is_empty() || &*part.name == "forced_";
    let (mut earlier, mut last) = (FxHashSet::<Name>::default(), Vec::new());
    for paragraph in std::mem::take(paragraphs) {
        earlier.extend(paragraph.clauses.iter().map(|clause| clause.head.name.clone()));
        // Any cycle of calls leads back to an earlier function somewhere.
        let may_go_on = |clause: &Clause| {
            let mut calls = clause.terms().flat_map(Expression::all).filter(|term| term.role == Role::Call);
            clause.head.all().skip(1).all(is_plain)
                && calls.any(|call| !call.name.ends_with('_') && earlier.contains(&call.name))
        };
        let is_library = paragraph.clauses.first().is_some_and(|clause| clause.head.name.ends_with('_'));
        if !is_library && paragraph.clauses.iter().any(may_go_on) {
            last.push(paragraph);
        } else {
            paragraphs.push(paragraph);
        }
    }
    paragraphs.append(&mut last);
}
