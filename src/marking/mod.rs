//! Judges a derivation that a person wrote, each line from the one above. `docs/marking.md` has the rules.
//!
//! `prose`, `signs`, `sheet` and `spellings` cut a file into lines, and `line` checks each. Lines and states become a
//! `form`, which `compare` compares. `judge` asks `search`, `closed` and `any_order` whether the machine comes to a
//! line.

mod any_order;
mod closed;
mod compare;
mod effort;
mod exercise;
mod form;
mod judge;
mod line;
mod place;
mod prose;
mod search;
mod sheet;
mod signs;
mod spellings;
mod state_form;
#[cfg(test)]
mod tests;
mod walk;
mod written_form;

use std::rc::Rc;

use crate::source::{Diagnostic, Source, Span};
use crate::syntax::ast::{Expr, Kind};
use crate::types::Program;
use compare::Comparison;
pub use effort::Effort;
pub use exercise::Exercise;
pub use judge::{Fault, Judge, Rules};
use line::{LONGEST_PARSED, Line};
use place::Place;
pub use sheet::{Sheet, Written};
use spellings::spellings;

/// A file may take the effort of this many hard lines, besides that of reading its first megabytes.
const HARD_LINES: usize = 10;
const MOST_BYTES: usize = 2 << 20;
/// What checking and compiling a line counts as.
const EFFORT_PER_BYTE: usize = 10;
const EFFORT_PER_LINE: usize = 1_000;
/// A file may have a line for each step of a run, or this many.
const LEAST_LINES: u64 = 1_000;
/// How many `let`s of the lines above a line may draw on.
const MOST_LETS: usize = 64;

/// The right lines so far.
#[derive(Clone)]
pub struct Progress {
    pub place: Rc<Place>,
    pub right: usize,
    pub left_out: usize,
    pub lets: Vec<Rc<Expr>>,
}

/// The first line that is not right.
pub struct Stop {
    pub span: Span,
    /// Without one, the line would be right if none were left out before it.
    pub fault: Option<Fault>,
    line: Rc<Line>,
    /// How many lines follow it.
    pub rest: usize,
}

impl Stop {
    /// Why the line is no query.
    pub fn flaw(&self) -> Option<Diagnostic> {
        self.line.flaw.as_ref().map(|flaw| flaw.error_in(&self.span))
    }
}

impl Judge {
    pub fn begin(&self, seed: Option<u64>) -> Progress {
        Progress { place: self.first(seed), right: 0, left_out: 0, lets: Vec::from_iter(self.query().bindings.clone()) }
    }

    /// The lines of a file, without its heading.
    pub fn lines(&self, source: &Rc<Source>) -> Vec<Written> {
        let Exercise { vocabulary, .. } = &*self.exercise;
        let is_query = |written: &Written| {
            let parsed = spellings(written, &vocabulary.program)
                .into_iter()
                .filter(|own| own.source.text.len() <= LONGEST_PARSED)
                .filter_map(|own| own.parse(vocabulary.program.language()).ok());
            let mut forms = parsed.filter_map(|expr| written_form::written_form(&expr, vocabulary).ok());
            forms.any(|own| self.query().written.iter().any(|query| Comparison::are_equal(query, &own.form)))
        };
        Sheet::new(source, &vocabulary.program).lines(is_query)
    }

    /// Takes `progress` along these lines, as far as they are right.
    pub fn follow(
        &self,
        progress: &mut Progress,
        lines: &[Written],
        every_line: bool,
        effort: &mut Effort,
    ) -> Result<(), Stop> {
        let bytes = lines.first().map_or(0, |first| first.span.source.text.len());
        let most =
            self.most_effort().saturating_mul(HARD_LINES).saturating_add(2 * EFFORT_PER_BYTE * bytes.min(MOST_BYTES));
        effort.within(most, |effort| self.follow_all(progress, lines, every_line, effort))
    }

    fn follow_all(
        &self,
        progress: &mut Progress,
        lines: &[Written],
        every_line: bool,
        effort: &mut Effort,
    ) -> Result<(), Stop> {
        lines.iter().enumerate().try_for_each(|(index, written)| {
            let followed = self.follow_one(progress, written, every_line, effort);
            followed.map_err(|stop| Stop { rest: stop.rest + lines.len() - index - 1, ..stop })
        })
    }

    /// What may be one line or several is read in the way that is right, and else in the way that makes more sense.
    fn follow_one(
        &self,
        progress: &mut Progress,
        written: &Written,
        every_line: bool,
        effort: &mut Effort,
    ) -> Result<(), Stop> {
        let line = Line::read(&self.exercise, written, &progress.lets);
        if written.parts.is_empty() {
            return self.take(progress, written, &line, every_line, effort);
        }
        let (mut whole, before) = (progress.clone(), progress.right);
        let as_whole = self.take(&mut whole, written, &line, every_line, effort);
        let is_one = line.is_of_type && !line.is_guess;
        if as_whole.is_err() || line.is_guess {
            let as_parts = self.follow_all(progress, &written.parts, every_line, effort);
            let makes_sense = |stop: &Stop| {
                !is_one
                    && match as_whole {
                        Ok(()) => stop.line.is_of_type && progress.right > before,
                        Err(_) => progress.right > before || stop.line.is_of_type && !line.is_of_type,
                    }
            };
            if as_parts.as_ref().err().is_none_or(makes_sense) {
                return as_parts;
            }
        }
        *progress = whole;
        as_whole
    }

    fn take(
        &self,
        progress: &mut Progress,
        written: &Written,
        line: &Rc<Line>,
        every_line: bool,
        effort: &mut Effort,
    ) -> Result<(), Stop> {
        let stop = |fault| Stop { span: written.span.clone(), fault, line: line.clone(), rest: 0 };
        let is_allowed = (progress.right as u64) < self.rules.max_steps.max(LEAST_LINES)
            && effort.spend(EFFORT_PER_LINE + EFFORT_PER_BYTE * written.span.text().len().min(LONGEST_PARSED));
        let judged = if is_allowed { self.judge(&progress.place, line, effort) } else { Err(Fault::Undecided) };
        let place = judged.map_err(|fault| stop(Some(fault)))?;
        if every_line && place.left_out > 0 {
            return Err(stop(None));
        }
        progress.lets.extend(line.bindings.clone());
        progress.lets.drain(..progress.lets.len().saturating_sub(MOST_LETS));
        (progress.right, progress.left_out, progress.place) =
            (progress.right + 1, progress.left_out + place.left_out, place);
        Ok(())
    }

    /// Whether the line at which another judge stopped is right after the one above it, or else after the query.
    pub fn accepts(&self, above: Option<&Place>, stop: &Stop, effort: &mut Effort) -> bool {
        let above = above.map_or_else(|| Some(self.first(None)), Place::afresh);
        above.is_some_and(|above| self.judge(&above, &stop.line, effort).is_ok())
    }
}

/// The query of a file that is marked without one: the first row that is a query, or else its first line.
pub fn query_of(source: &Rc<Source>, program: &Program) -> Option<String> {
    let query = |written: &Written| {
        let spellings = spellings(written, program).into_iter().filter(|own| own.source.text.len() <= LONGEST_PARSED);
        let mut parsed = spellings.filter_map(|own| Some((own.parse(program.language()).ok()?, own)));
        let is_name = |expr: &Expr| matches!(&expr.kind, Kind::Variable(name) if !program.knows(name));
        let (_, found) = parsed.find(|(expr, _)| !is_name(expr) && program.query_like(expr, None).is_ok())?;
        let is_laid_out = program.language().parse_query(&found.source).is_ok();
        Some(if is_laid_out { found.source.text.clone() } else { found.source.text.replace('\n', " ") })
    };
    let lines = Sheet::new(source, program)
        .lines(|written| !sheet::is_serial_number(written.span.text()) && query(written).is_some());
    let first = lines.first()?;
    first.starts().find_map(query).or_else(|| Some(first.span.text().into()))
}
