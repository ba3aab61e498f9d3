//! The lines of a run's derivation around the present state.
//!
//! Only a stretch of the run is derived, so a state far into a long run costs no more than an early one.

use std::collections::VecDeque;

use crate::engine::Detail;
use crate::run::history::History;
use crate::run::{Deriver, Line, Watch};

/// About the most characters of a term.
pub const WIDTH: usize = 1_000;
/// Older lines than these are forgotten.
const MOST_LINES: usize = 4_096;
/// A run of small states is derived from its start up to this step, so that its lines have numbers.
const SHORT: u64 = 400;
/// A derivation that begins within a run may lack the reasons of its first lines.
const UNSURE: usize = 2;

pub struct Derived {
    deriver: Deriver,
    lines: VecDeque<Line>,
    /// How many lines come before those, if that is known.
    earlier: Option<usize>,
    /// The step of the next state to look at.
    next: u64,
    revision: u64,
}

impl Derived {
    fn starting_at(step: u64, history: &History, detail: Detail) -> Self {
        let earlier = (step == 0).then_some(0);
        Self {
            deriver: Deriver::new(detail),
            lines: VecDeque::new(),
            earlier,
            next: step,
            revision: history.revision(),
        }
    }

    /// Makes `known` reach this step, with `wanted` lines up to it unless the run has fewer. The history is left
    /// anywhere. Says whether the watch let it.
    pub fn cover(
        known: &mut Option<Self>,
        history: &mut History,
        detail: Detail,
        step: u64,
        wanted: usize,
        watch: Watch,
    ) -> bool {
        let span_for = |known: &Option<Self>, missing: usize| {
            let lines = (missing + 2 * UNSURE) as u64;
            let span = known.as_ref().and_then(|known| known.steps_for(lines)).unwrap_or(8 * lines);
            if wanted > UNSURE && step <= SHORT { span.max(step) } else { span }
        };
        let (mut span, mut stretch) = (span_for(known, wanted), 1u64);
        known.take_if(|known| known.revision != history.revision() || known.next + span < step);
        loop {
            let is_own = known.is_none();
            let derived = known.get_or_insert_with(|| Self::starting_at(step.saturating_sub(span), history, detail));
            if !derived.extend(history, |derived| derived.reaches(step), watch) {
                return false;
            }
            let missing = wanted.saturating_sub(derived.up_to(step).len());
            if derived.earlier == Some(0) || missing == 0 {
                return true;
            }
            let first = derived.up_to(step).next().map(|line| line.step).filter(|_| derived.lines.len() < MOST_LINES);
            let Some(first) = first else {
                // Only a stretch that was made for this step has shown that the span is too short.
                (*known, span) = (None, span.saturating_mul(1 + u64::from(is_own)));
                continue;
            };
            let start = first.saturating_sub(span_for(known, missing).saturating_mul(stretch));
            let mut before = Self::starting_at(start, history, detail);
            if !before.extend(history, |before| before.reaches(first), watch) {
                return false;
            }
            known.iter_mut().for_each(|known| known.begin_with(&mut before, first));
            stretch = stretch.saturating_mul(2);
        }
    }

    /// Takes the lines up to this step from a stretch that begins earlier. Going back then derives few lines twice.
    fn begin_with(&mut self, before: &mut Self, step: u64) {
        self.lines.retain(|line| line.step > step);
        before.lines.drain(..).rev().filter(|line| line.step <= step).for_each(|line| self.lines.push_front(line));
        self.earlier = before.earlier;
    }

    /// Whether all lines up to this step are known. The query is complete only once the next line has begun.
    fn reaches(&self, step: u64) -> bool {
        let lacks_query = self.earlier == Some(0) && self.lines.is_empty() && self.next < SHORT;
        self.next > step + u64::from(self.deriver.is_undecided()) && !lacks_query
    }

    /// About how many steps so many lines take, by the last ones. A long stretch without any says little about the next.
    fn steps_for(&self, lines: u64) -> Option<u64> {
        let sample = self.lines.len().min(16);
        let first = self.lines.get(self.lines.len() - sample)?;
        Some(((self.next - first.step) * lines).div_ceil(sample as u64).clamp(lines, 32 * lines))
    }

    /// Looks at further states until `is_enough`, or as far as the run goes. Says whether the watch let it.
    fn extend(&mut self, history: &mut History, is_enough: impl Fn(&Self) -> bool, watch: Watch) -> bool {
        if is_enough(self) {
            return true;
        }
        if !history.seek(self.next, watch) {
            return false;
        }
        while history.step() == self.next && !history.lacks_input() {
            self.lines.extend(self.deriver.look(history.engine(), history.has_ended()));
            self.next += 1;
            let forgotten = self.lines.drain(..self.lines.len().saturating_sub(MOST_LINES)).count();
            self.earlier = self.earlier.map(|earlier| earlier + forgotten);
            if is_enough(self) {
                break;
            }
            if !watch(history.step()) {
                return false;
            }
            history.advance(1);
        }
        true
    }

    /// The step of the first line after this step, which it covers. Without one, as far as the history has come.
    pub fn later(&mut self, history: &mut History, step: u64, watch: Watch) -> Result<u64, u64> {
        // Looking far enough now saves going back twice.
        self.extend(history, |derived| derived.after(step).is_some_and(|line| derived.reaches(line)), watch);
        self.after(step).ok_or(history.step())
    }

    fn after(&self, step: u64) -> Option<u64> {
        Some(self.lines.get(self.lines.partition_point(|line| line.step <= step))?.step)
    }

    /// The lines that are reached at this step.
    pub fn up_to(&self, step: u64) -> impl DoubleEndedIterator<Item = &Line> + ExactSizeIterator {
        let reached = self.lines.range(..self.lines.partition_point(|line| line.step <= step));
        reached.skip(if self.earlier.is_some() { 0 } else { UNSURE })
    }

    /// How many lines lead to this step, not counting the query, if that is known.
    pub fn number(&self, step: u64) -> Option<usize> {
        Some((self.earlier? + self.up_to(step).len()).saturating_sub(1))
    }
}
