//! Whether any order of redexes leads to a line.
//!
//! If one does, so does this standard one: rewrite the outermost call until it has the head that the line has, and
//! then do the same in each part. Each call is rewritten by a machine of its own, by name.

use super::closed::Rewriting;
use super::compare::{Comparison, Mismatch};
use super::effort::Effort;
use super::exercise::Exercise;
use super::form::{Form, Label, Part};
use super::line::Start;
use super::search::Miss;
use crate::engine::{End, Engine};
use crate::machine::{Machine, View};

/// The steps that one call may take, in each attempt. So an endless argument does not use up the search.
const PATIENCE: [u64; 3] = [40, 400, 4_000];

struct Reduction<'a> {
    exercise: &'a Exercise,
    line: &'a Form,
    rewriting: Option<Rewriting<'a>>,
    was_impatient: bool,
    /// No machine can rewrite the body of a function.
    differs_under_binder: bool,
}

/// `from` evaluates by name. `start` is the machine that starts on the line, if `line` is its form.
pub fn reduces(
    exercise: &Exercise,
    from: &Machine,
    line: &Form,
    start: Option<&Start>,
    effort: &mut Effort,
) -> Result<(), Miss> {
    for patience in PATIENCE {
        let rewriting = start.map(|start| Rewriting::new(exercise, start));
        let mut reduction = Reduction { exercise, line, rewriting, was_impatient: false, differs_under_binder: false };
        if reduction.reaches(from, line.root, true, patience, effort) {
            return Ok(());
        }
        if !reduction.was_impatient {
            return Err(if reduction.differs_under_binder { Miss::Unknown } else { Miss::Unreachable });
        }
    }
    Err(Miss::Unknown)
}

impl Reduction<'_> {
    fn reaches(&mut self, machine: &Machine, part: Part, is_first: bool, patience: u64, effort: &mut Effort) -> bool {
        let (line, state) = (self.line, self.exercise.read(machine, View::Open, self.line.size() + 1_000, effort));
        let mut excuse = |mismatch: Mismatch| {
            let allows = |own: &mut Rewriting| own.allows(machine, &state, mismatch, is_first, || true, effort);
            self.rewriting.as_mut().is_some_and(allows)
                || mismatch.is_call
                    && (self.in_branches(machine, &state, mismatch, patience, effort)
                        || self.at_head(machine, mismatch, patience, effort))
        };
        let mut comparison = Comparison::new(&state, line, Some(&mut excuse));
        let (is_same, differs_under_binder) = (comparison.same(state.root, part), comparison.differs_under_binder);
        self.differs_under_binder |= differs_under_binder;
        is_same
    }

    fn at_head(&mut self, machine: &Machine, mismatch: Mismatch, patience: u64, effort: &mut Effort) -> bool {
        let part = machine.part(Some(mismatch.atom)).and_then(|part| self.rewritten(part, patience, effort));
        part.is_some_and(|part| self.reaches(&part, mismatch.line, false, patience - part.steps(), effort))
    }

    /// A branch of an `if` is no work until it is taken, so it is taken on a copy.
    fn in_branches(
        &mut self,
        machine: &Machine,
        state: &Form,
        mismatch: Mismatch,
        patience: u64,
        effort: &mut Effort,
    ) -> bool {
        let line = self.line;
        let (own, written) = (&state[state.resolved(mismatch.state)], &line[line.resolved(mismatch.line)]);
        if own.label != Label::If || written.label != Label::If {
            return false;
        }
        let mut inside = |mismatch: Mismatch| mismatch.is_call && self.at_head(machine, mismatch, patience, effort);
        Comparison::new(state, line, Some(&mut inside)).same(own.parts[0], written.parts[0])
            && [true, false].into_iter().zip(&written.parts[1..]).all(|(condition, &branch)| {
                let taken =
                    machine.branch(mismatch.atom, condition).and_then(|own| self.rewritten(own, patience, effort));
                taken.is_some_and(|taken| self.reaches(&taken, branch, false, patience - taken.steps(), effort))
            })
    }

    /// The machine for one call, once that call has fired.
    fn rewritten(&mut self, mut part: Machine, patience: u64, effort: &mut Effort) -> Option<Machine> {
        let call = part.call_of_part()?;
        effort.spend(part.weight());
        while let Some(next) = part.next_move() {
            let before = part.weight();
            if part.steps() >= patience || !effort.is_left() {
                self.was_impatient = true;
                return None;
            }
            part.advance(1);
            effort.spend(1 + part.weight().abs_diff(before));
            if next.atom == call && !next.is_control && !part.is_undecided(call) {
                return Some(part);
            }
        }
        self.was_impatient |= matches!(part.end(), Some(End::Limit(_)));
        None
    }
}
