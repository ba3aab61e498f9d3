//! Moving by the lines of the derivation.

use super::derived::Derived;
use super::motion::Direction;
use super::side::Side;
use super::state::Stepper;
use crate::run::Watch;

/// The lines that fill a tall screen. For a large state, each of which takes long to read back, fewer must do.
const SHOWN: usize = 32;
const SHOWN_IF_LARGE: usize = 2;

impl Side {
    fn lines_wanted(&self) -> usize {
        if self.is_large() { SHOWN_IF_LARGE } else { SHOWN }
    }

    /// Derives the lines that lead to the present state, as far as the watch lets it.
    pub fn derive(&mut self, watch: Watch) {
        let (step, wanted) = (self.step(), self.lines_wanted());
        if !Derived::cover(&mut self.derived, &mut self.history, step, wanted, watch) {
            self.derived = None;
        }
        if self.history.step() != step {
            self.history.seek(step, &mut |_| true);
        }
    }

    pub fn line_number(&self) -> Option<usize> {
        self.derived.as_ref()?.number(self.step())
    }

    /// Goes on to the next line, if the present state lies between two.
    pub fn go_to_a_line(&mut self, watch: Watch) {
        self.derive(watch);
        let last = self.derived.as_ref().and_then(|derived| derived.up_to(self.step()).next_back());
        if last.is_some_and(|last| last.step < self.step()) && self.held_back.is_none() {
            self.move_by_lines(Direction::Later, 1, watch);
        }
    }

    /// Moves by this many lines, or as far as the run goes. Says whether the watch let it.
    fn move_by_lines(&mut self, direction: Direction, times: u64, watch: Watch) -> bool {
        let (mut goal, wanted, mut is_stopped) = (self.step(), self.lines_wanted(), false);
        let mut watch = |step| {
            is_stopped = is_stopped || !watch(step);
            !is_stopped
        };
        for _ in 0..times {
            let from = if direction == Direction::Later { goal } else { goal.saturating_sub(1) };
            let is_covered = Derived::cover(
                &mut self.derived,
                &mut self.history,
                from,
                if times > 1 { wanted } else { 1 },
                &mut watch,
            );
            let Some(derived) = self.derived.as_mut().filter(|_| is_covered) else { break };
            let reached = match direction {
                Direction::Later => derived.later(&mut self.history, from, &mut watch),
                Direction::Earlier => {
                    derived.up_to(from).next_back().map(|line| line.step).filter(|_| goal > 0).ok_or(0)
                }
            };
            goal = reached.unwrap_or_else(|furthest| furthest);
            if reached.is_err() || !watch(goal) {
                break;
            }
        }
        if direction == Direction::Earlier {
            // One replay can then serve the earlier lines and the state, which saves copying a large one twice.
            Derived::cover(&mut self.derived, &mut self.history, goal.saturating_sub(1), wanted, &mut watch);
        }
        self.go(goal, &mut |_| true);
        !is_stopped
    }
}

impl Stepper {
    /// Each side moves by its own lines. Going back, one that has ended waits until the other is level with it.
    pub fn step_by_lines(&mut self, direction: Direction, times: u64, watch: Watch) {
        let lead = self.sides.iter().filter_map(Side::line_number).max().unwrap_or(0);
        for index in 0..self.sides.len() {
            let side = &mut self.sides[index];
            let behind = side.line_number().filter(|_| side.has_ended()).map_or(0, |own| lead - own);
            let times = match direction {
                Direction::Later if side.has_ended() => 0,
                Direction::Later => times,
                Direction::Earlier => times.saturating_sub(behind as u64),
            };
            if times > 0 && !side.move_by_lines(direction, times, watch) {
                let message = format!("Stopped at step {}.", side.step());
                return self.say(message);
            }
        }
    }

    /// Brings the other side to the same line as this one. Says whether that has a number to go by.
    pub fn follow_by_lines(&mut self, leader: usize, watch: Watch) -> bool {
        self.sides[leader].derive(watch);
        let Some(number) = self.sides[leader].line_number() else { return false };
        for (_, side) in self.sides.iter_mut().enumerate().filter(|(index, _)| *index != leader) {
            side.go(0, watch);
            side.move_by_lines(Direction::Later, number as u64, watch);
        }
        true
    }
}
