//! Moving by the lines of the derivation.

use super::derived::{self, Derived};
use super::motion::Direction;
use super::side::Side;
use super::state::Stepper;
use crate::engine::{Detail, Id, Notation};
use crate::run::history::Search;
use crate::run::{Line, Watch};
use crate::view::text;

/// The lines that fill a tall screen. For a large state, each of which takes long to read back, fewer must do.
const SHOWN: usize = 32;
const SHOWN_IF_LARGE: usize = 2;
/// The most boxes that end in what the line has for them, and about the most characters of that.
const FORESEEN: usize = 8;
const FORESEEN_WIDTH: usize = 28;

impl Side {
    fn lines_wanted(&self) -> usize {
        if self.is_large() { SHOWN_IF_LARGE } else { SHOWN }
    }

    fn cover(&mut self, step: u64, wanted: usize, watch: Watch) -> bool {
        // A line is no wider than the term of the smallest state.
        let width = (self.window_for)(0).term_width.min(derived::WIDTH);
        let detail = Detail { width, opens_all: self.opens_all };
        Derived::cover(&mut self.derived, &mut self.history, detail, step, wanted, watch)
    }

    /// Derives the lines that lead to the present state, as far as the watch lets it.
    pub fn derive(&mut self, watch: Watch) {
        let (step, wanted) = (self.step(), self.lines_wanted());
        if !self.cover(step, wanted, watch) {
            self.derived = None;
        }
        if self.history.step() != step {
            self.history.seek(step, &mut |_| true);
        }
    }

    /// A line has values and public names where the boxes have the library's work. Such a box gets both.
    pub fn match_boxes_to_line(&mut self, ascii: bool) {
        let is_wanted = self.beside_line.is_none() && !self.opens_all && self.settings.notation == Notation::Source;
        let Some(line) = self.present_line().filter(|_| is_wanted) else { return };
        let atoms = self.shown().cells.iter().flat_map(|cell| &cell.atoms).map(|atom| atom.id);
        let in_line = atoms.filter(|&id| line.term.parts.iter().any(|part| part.0 == id));
        let values = in_line.filter_map(|id| Some((id, self.history.engine().in_line(id, FORESEEN_WIDTH)?)));
        for (id, value) in values.take(FORESEEN).collect::<Vec<_>>() {
            let mut state = self.beside_line.take().unwrap_or_else(|| self.shown().clone());
            for atom in state.cells.iter_mut().flat_map(|cell| &mut cell.atoms).filter(|atom| atom.id == id) {
                atom.text += &format!(" = {}", text::printable(&value, ascii));
            }
            self.beside_line = Some(state);
        }
    }

    pub fn line_number(&self) -> Option<usize> {
        self.derived.as_ref()?.number(self.step())
    }

    /// The line that the present state is at, or the last before it.
    fn last_line(&self) -> Option<&Line> {
        self.derived.as_ref()?.up_to(self.step()).next_back()
    }

    fn present_line(&self) -> Option<&Line> {
        self.last_line().filter(|line| line.step == self.step())
    }

    fn underlined(&self) -> Option<Id> {
        let term = &self.present_line()?.term;
        term.parts.iter().find(|part| Some(&part.1) == term.redex.as_ref()).map(|part| part.0)
    }

    /// Goes to the first line in which the underlined call has its value. Says whether the watch let it.
    pub fn finish_underlined(&mut self, watch: Watch) -> bool {
        self.derive(watch);
        let call = self.underlined().or_else(|| Some(self.history.engine().upcoming()?.call));
        if !self.move_by_lines(Direction::Later, 1, watch) {
            return false;
        }
        let Some(call) = call.filter(|&call| self.history.engine().is_running(call)) else { return true };
        let is_stopped = self.history.find_later(&mut |engine| !engine.is_running(call), watch) == Search::Stopped;
        if !is_stopped {
            self.go(self.history.step(), watch);
            self.go_to_a_line(watch);
        }
        !is_stopped
    }

    /// Goes on to the next line, if the present state lies between two.
    pub fn go_to_a_line(&mut self, watch: Watch) {
        self.derive(watch);
        if self.last_line().is_some_and(|last| last.step < self.step()) && self.held_back.is_none() {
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
            let is_covered = self.cover(from, if times > 1 { wanted } else { 1 }, &mut watch);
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
            self.cover(goal.saturating_sub(1), wanted, &mut watch);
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

    /// Opens all calls, or closes those again that a derivation closes.
    pub fn toggle_open_calls(&mut self, watch: Watch) {
        for side in &mut self.sides {
            (side.opens_all, side.derived, side.beside_line) = (!side.opens_all, None, None);
        }
        self.sides[self.active].go_to_a_line(watch);
        self.follow(self.active, watch);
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
