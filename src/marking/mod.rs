//! Checks a derivation that a person wrote against the states of a run.
//!
//! `sheet` cuts the file into lines, `form` makes expressions comparable, and `Model` is the run.

mod form;
mod sheet;
#[cfg(test)]
mod tests;

use std::cell::OnceCell;
use std::convert::Infallible;

use crate::engine::{Detail, End, Engine};
use crate::run::{Deriver, Guided, Watch, derive};
use crate::source::{Diagnostic, Source, Span};
use crate::types::Program;
use crate::types::Query;
pub use sheet::{Written, read};

/// A longer line is compared letter by letter.
const LONGEST_PARSED: usize = 100_000;

/// About the most characters that a state takes when a person can write it in `written`.
pub fn longest_spelling(written: usize) -> usize {
    8 * written + 400
}

pub struct State {
    pub text: String,
    /// The reason, if the printed derivation has this state as a line after its first.
    pub by: Option<String>,
    form: OnceCell<Option<String>>,
}

impl State {
    fn new(text: String) -> Self {
        Self { text, by: None, form: OnceCell::new() }
    }
}

/// The run that derivations are marked against.
pub struct Model<'a> {
    program: &'a Program,
    query: &'a Query,
    /// The query as it was typed, and then each state that reads differently from the one before or is a line.
    states: Vec<State>,
    pub end: End,
    pub used_seed: bool,
}

#[derive(Debug)]
pub enum Fault {
    Unreadable(Diagnostic),
    NoState,
    /// A state that the derivation has already passed.
    Earlier,
    /// A later state, but with `--every-line` it comes too soon.
    TooSoon,
    /// All lines are right, and the last is not the answer.
    Unfinished,
}

pub struct Mark<'m> {
    /// How many lines are right, from the first on.
    pub right: usize,
    pub fault: Option<Fault>,
    /// The line of the run that follows those.
    pub next: Option<&'m State>,
}

/// A written line in all the ways that it can be read.
struct Readings {
    letters: Vec<String>,
    forms: Vec<String>,
    error: Option<Diagnostic>,
}

fn letters(text: &str) -> impl Iterator<Item = char> {
    text.chars().filter(|letter| !letter.is_whitespace())
}

impl<'a> Model<'a> {
    pub fn new(
        program: &'a Program,
        query: &'a Query,
        typed: &str,
        engine: Box<dyn Engine>,
        detail: Detail,
        max_steps: u64,
        watch: Watch,
    ) -> Self {
        let (mut run, mut states, deriver) =
            (Guided::new(engine, &[]), vec![State::new(typed.into())], Deriver::new(detail));
        let Ok(end) = derive::<Infallible>(&mut run, deriver, max_steps, watch, |engine, lines| {
            let line = lines.into_iter().rfind(|line| line.depth == 0 && line.by.is_some());
            let (text, by) = line.map_or_else(
                || (engine.written(None, detail).unwrap_or_default().term.text, None),
                |line| (line.term.text.clone(), line.reason()),
            );
            if by.is_some() || states.last().is_some_and(|last| last.text != text) {
                states.push(State { by, ..State::new(text) });
            }
            Ok(())
        });
        Self { program, query, states, end, used_seed: run.engine.used_seed() }
    }

    fn form(&self, span: &Span, is_flat: bool) -> Result<String, Diagnostic> {
        if span.text().is_empty() {
            return Err(Diagnostic::error("an expression is missing after this sign").at(span, ""));
        }
        if span.text().len() > LONGEST_PARSED {
            return Err(Diagnostic::error(format!("this line is longer than {LONGEST_PARSED} bytes, a fixed limit"))
                .at(span, ""));
        }
        form::form(&self.program.language().parse_part(span, is_flat)?, self.program, self.query)
    }

    fn form_of<'s>(&self, state: &'s State) -> Option<&'s String> {
        let parse = || self.form(&Span::new(&Source::new("", &*state.text), 0..state.text.len()), false).ok();
        state.form.get_or_init(parse).as_ref()
    }

    /// Rows that were wrapped to fit the page do not keep to the layout rule.
    fn readings(&self, line: &Written) -> Readings {
        let ways = line.readings.iter().flat_map(|span| [(span, false), (span, true)]);
        let parsed: Vec<_> = ways
            .filter(|(span, is_flat)| !is_flat || span.text().contains('\n'))
            .map(|(span, is_flat)| self.form(span, is_flat))
            .collect();
        let forms: Vec<_> = parsed.iter().flatten().cloned().collect();
        let error = parsed.into_iter().find_map(Result::err).filter(|_| forms.is_empty());
        Readings { letters: line.readings.iter().map(|span| letters(span.text()).collect()).collect(), forms, error }
    }

    /// A state that was cut does not parse, and is still the same as its own text.
    fn is(&self, state: &State, line: &Readings) -> bool {
        let could_be = |written: &String| state.text.len() <= longest_spelling(written.len());
        line.letters.iter().any(could_be)
            && match self.form_of(state) {
                Some(form) if line.error.is_none() => line.forms.contains(form),
                _ => line.letters.iter().any(|written| written.chars().eq(letters(&state.text))),
            }
    }

    fn are_alike(&self, one: &State, other: &State) -> bool {
        one.text == other.text || self.form_of(one).is_some_and(|form| Some(form) == self.form_of(other))
    }

    /// The next line of the run that a reader could tell from the state `at`.
    fn next_line(&self, at: Option<usize>) -> Option<usize> {
        let Some(at) = at else { return Some(0) };
        (at + 1..self.states.len())
            .find(|&next| self.states[next].by.is_some() && !self.are_alike(&self.states[next], &self.states[at]))
    }

    pub fn mark(&self, lines: &[Written], every_line: bool) -> Mark<'_> {
        let (mut at, mut above) = (None, Vec::new());
        let mark = |right, fault, at| Mark { right, fault, next: self.next_line(at).map(|next| &self.states[next]) };
        for (right, line) in lines.iter().enumerate() {
            let line = self.readings(line);
            // A state may be spelt out again, as `1 : [2]` is by `[1,2]`.
            let from = at.map_or(0, |at| at + usize::from(line.letters.first() == above.first()));
            let Some(found) = (from..self.states.len()).find(|&index| self.is(&self.states[index], &line)) else {
                let is_earlier = self.states[..from].iter().any(|state| self.is(state, &line));
                let fault =
                    if is_earlier { Fault::Earlier } else { line.error.map_or(Fault::NoState, Fault::Unreadable) };
                return mark(right, Some(fault), at);
            };
            let left_out = |next: usize| next < found && !self.are_alike(&self.states[next], &self.states[found]);
            if every_line && self.next_line(at.or(Some(0))).is_some_and(left_out) {
                return mark(right, Some(Fault::TooSoon), at.or(Some(0)));
            }
            (at, above) = (Some(found), line.letters);
        }
        let has_answer = !matches!(self.end, End::Limit(_) | End::Interrupted);
        let is_answer =
            has_answer && at.is_some_and(|at| self.are_alike(&self.states[at], &self.states[self.states.len() - 1]));
        mark(lines.len(), (!is_answer).then_some(Fault::Unfinished), at)
    }
}
