//! A machine on its way from one line to the next, with the choices that took it there.

use super::compare::Comparison;
use super::effort::Effort;
use super::exercise::Exercise;
use crate::engine::{Detail, End, Engine};
use crate::machine::{Machine, Move};
use crate::run::Deriver;

/// More lines than these are counted by their text alone.
const MOST_COMPARED: usize = 64;

#[derive(Clone)]
pub struct Walk<'a> {
    start: &'a Machine,
    seed: Option<u64>,
    /// Each firing that was not the next one: its step, and its index.
    choices: Vec<(u64, usize)>,
    pub machine: Machine,
}

impl<'a> Walk<'a> {
    pub fn new(start: &'a Machine, seed: Option<u64>) -> Self {
        let mut machine = start.clone();
        seed.into_iter().for_each(|seed| machine.reseed(seed));
        Self { start, seed, choices: Vec::new(), machine }
    }

    pub fn fire(&mut self, firing: Move, effort: &mut Effort) {
        if let Some(index) = firing.index {
            self.choices.push((self.machine.steps(), index));
            self.machine.choose(index);
        }
        let before = self.machine.weight();
        self.machine.advance(1);
        // One firing can make a huge number.
        effort.spend(1 + self.machine.weight().abs_diff(before) + before / 1_024);
    }

    /// Fires all control rules, which no line shows, and gives the firings that are then enabled.
    pub fn settle(&mut self, keeps_draw: bool, effort: &mut Effort) -> Vec<Move> {
        loop {
            let next = self.machine.next_move().filter(|next| next.is_control);
            let moves = next.map_or_else(|| self.machine.moves(keeps_draw), |next| vec![next]);
            effort.spend(if moves.len() > 1 { self.machine.weight() / 4 } else { 0 });
            match moves.iter().find(|firing| firing.is_control).filter(|_| effort.is_left()) {
                Some(&control) => self.fire(control, effort),
                None => return moves,
            }
        }
    }

    /// Whether the machine has stopped for another reason than having nothing to do.
    pub fn is_stopped(&self, max_steps: u64) -> bool {
        self.machine
            .end()
            .map_or(self.machine.steps() > max_steps, |end| matches!(end, End::Limit(_) | End::Interrupted))
    }

    /// Shows `visit` each state again, and whether it is the last.
    fn replay(&self, effort: &mut Effort, mut visit: impl FnMut(&Machine, bool, &mut Effort)) {
        let (mut machine, mut choices) = (Walk::new(self.start, self.seed).machine, self.choices.iter().peekable());
        loop {
            if let Some(&(_, index)) = choices.next_if(|choice| choice.0 == machine.steps()) {
                machine.choose(index);
            }
            let is_last = machine.steps() >= self.machine.steps() || machine.end().is_some() || !effort.spend(1);
            visit(&machine, is_last, effort);
            if is_last {
                return;
            }
            machine.advance(1);
        }
    }

    /// How many lines `derive` would print along it that differ from the one above. They are cut at about `width`.
    pub fn lines(&self, exercise: &Exercise, width: usize, effort: &mut Effort) -> usize {
        let mut deriver = Deriver::new(Detail { width: width.min(exercise.detail.width), ..exercise.detail });
        let (mut latest, mut steps) = (String::new(), Vec::new());
        self.replay(effort, |machine, is_last, effort| {
            for line in deriver.look(machine, is_last).into_iter().filter(|line| line.depth == 0) {
                effort.spend(line.term.text.len() / 8);
                steps.extend((latest != line.term.text).then_some(line.step));
                latest = line.term.text;
            }
        });
        let (mut count, mut latest) = (steps.len().saturating_sub(1), None);
        if (2..MOST_COMPARED).contains(&count) {
            // Unrolling a recursive `let`, or working on an unused one, changes the text and not the form.
            self.replay(effort, |machine, _, effort| {
                if steps.contains(&machine.steps()) {
                    let form = exercise.read(machine, exercise.view(), width, effort);
                    count -= usize::from(latest.as_ref().is_some_and(|latest| Comparison::are_equal(latest, &form)));
                    latest = Some(form);
                }
            });
        }
        count
    }
}
