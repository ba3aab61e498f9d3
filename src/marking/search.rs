//! Searches the enabled firings for a state that is a given line.
//!
//! In a functional program, a firing is enabled only if all the work around it needs its result. So where a state
//! differs from the line, a firing beneath that place is needed on any way there, and one walk decides. With
//! constraints, or without a strategy, that is only a guess, and all orders are tried.

use std::collections::BinaryHeap;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::closed::Rewriting;
use super::compare::{Comparison, Excuse, Mismatch};
use super::effort::Effort;
use super::exercise::Exercise;
use super::form::Form;
use super::line::{Line, Start, letters};
use super::walk::Walk;
use crate::engine::{Detail, End, Engine, Id, Window};
use crate::machine::{Machine, Move, View};

/// How many runs are tried when guards choose and not all orders could be.
const SEEDS: u64 = 64;
/// After this many firings beneath one call, it is asked whether they can end.
const SUSPICIOUS: Range<usize> = 64..68;

pub enum Miss {
    Unreachable,
    /// The search was cut short.
    Unknown,
}

pub type Found<'m> = Result<Walk<'m>, Miss>;

pub struct Search<'a> {
    pub exercise: &'a Exercise,
    pub forms: Vec<&'a Form>,
    pub max_steps: u64,
    /// Whether a choice takes only what the seed draws.
    pub keeps_draw: bool,
}

/// A walk that one reading of its states and one form of the line guide.
struct Guided<'a, 'm> {
    walk: Walk<'m>,
    view: View,
    form: &'a Form,
    rewriting: Option<Rewriting<'a>>,
    key: Vec<u8>,
}

impl<'a> Search<'a> {
    fn read(&self, machine: &Machine, view: View, effort: &mut Effort) -> Form {
        let size = self.forms.iter().map(|form| form.size()).max().unwrap_or(0);
        self.exercise.read(machine, view, size + 100, effort)
    }

    pub fn is_at(&self, machine: &Machine, effort: &mut Effort) -> bool {
        [View::Closed, View::Exact, View::Open].into_iter().any(|view| {
            let state = self.read(machine, view, effort);
            self.forms.iter().any(|form| Comparison::are_equal(&state, form))
        })
    }

    /// Along the default order, until `is_there` says so.
    fn run<'m>(
        &self,
        mut walk: Walk<'m>,
        effort: &mut Effort,
        mut is_there: impl FnMut(&Machine, &mut Effort) -> bool,
    ) -> Option<Walk<'m>> {
        let mut has_changed = true;
        while effort.is_left() && !walk.is_stopped(self.max_steps) {
            let next = walk.machine.next_move();
            if next.is_none_or(|next| !next.is_control)
                && std::mem::take(&mut has_changed)
                && is_there(&walk.machine, effort)
            {
                return Some(walk);
            }
            has_changed |= !next?.is_control;
            walk.fire(next?, effort);
        }
        None
    }

    pub fn in_default_order<'m>(&self, from: &'m Machine, seed: Option<u64>, effort: &mut Effort) -> Option<Walk<'m>> {
        let is_answer = self.forms.first().is_some_and(|own| own.shares_work && own.is_data()) && !from.is_functional();
        self.run(Walk::new(from, seed), effort, |machine, effort| {
            (!is_answer || machine.end().is_some()) && self.is_at(machine, effort)
        })
    }

    /// For a line that is no expression: it was cut, or is an answer as `eval` prints it. Printing is slow, so only a
    /// cut line is sought for more than `patience` of the way.
    pub fn by_letters<'m>(
        &self,
        from: &'m Machine,
        line: &Line,
        patience: usize,
        effort: &mut Effort,
    ) -> Option<Walk<'m>> {
        let is_cut = line.letters.iter().any(|own| ["…", "...", "digits>"].iter().any(|mark| own.contains(mark)));
        let until = effort.spent + patience;
        self.run(Walk::new(from, None), effort, |machine, effort| {
            (is_cut || effort.spent < until || machine.end().is_some()) && self.has_letters(machine, line, effort)
        })
    }

    pub fn has_letters(&self, machine: &Machine, line: &Line, effort: &mut Effort) -> bool {
        let has = |text: &str| {
            let own = letters(text);
            line.letters.contains(&own) || line.letters.contains(&own.replace('…', "..."))
        };
        if matches!(machine.end(), Some(End::Value)) && self.exercise.shown_answer(effort).is_some_and(has) {
            return true;
        }
        let printed = |opens_all| {
            let written = machine.written(None, Detail { opens_all, ..self.exercise.detail }).unwrap_or_default();
            effort.spend(10 + written.term.text.len() / 2);
            has(&written.term.text) || written.locals.is_some_and(|locals| has(&locals.1.text))
        };
        let exact = || machine.snapshot(&Window::term_only(self.exercise.detail.width)).term.text;
        [false, true].into_iter().any(printed) || has(&exact())
    }

    /// With `start`, closed calls may become anything of the same value. That is the machine that starts on the line.
    pub fn guided<'m>(&self, from: &'m Machine, start: Option<&'a Start>, effort: &mut Effort) -> Found<'m> {
        let (views, forms) = match start {
            Some(start) => (vec![self.exercise.view()], vec![&start.form]),
            None => (vec![self.exercise.view(), View::Exact], self.forms.clone()),
        };
        let guided = |(view, form)| {
            let rewriting = start.map(|start| Rewriting::new(self.exercise, start));
            Guided { walk: Walk::new(from, None), view, form, rewriting, key: Vec::new() }
        };
        let pairs = views.iter().flat_map(|&view| forms.iter().map(move |&form| (view, form)));
        let (mut walks, mut miss): (Vec<_>, _) = (pairs.map(guided).collect(), Miss::Unreachable);
        // The one that has come least far goes next, so that a wrong guide costs no more than the right one.
        while let Some(index) = (0..walks.len()).min_by_key(|&index| walks[index].walk.machine.steps()) {
            match self.step(&mut walks[index], effort) {
                Ok(false) => {}
                Ok(true) => return Ok(walks.remove(index).walk),
                Err(own) => {
                    walks.remove(index);
                    miss = if let Miss::Unknown = own { own } else { miss };
                }
            }
        }
        Err(miss)
    }

    /// Gives whether the walk is at the line, and else takes it further.
    fn step(&self, guided: &mut Guided<'a, '_>, effort: &mut Effort) -> Result<bool, Miss> {
        let Guided { walk, view, form, rewriting, key } = guided;
        let moves = walk.settle(self.keeps_draw, effort);
        let (machine, state) = (&walk.machine, self.read(&walk.machine, *view, effort));
        let is_first = key.is_empty();
        let mut excuse = |mismatch: Mismatch| {
            rewriting.as_mut().is_some_and(|rewriting| {
                let is_enabled = || machine.move_beneath(mismatch.atom, &moves).is_some();
                rewriting.allows(machine, &state, mismatch, is_first, is_enabled, effort)
            })
        };
        let mut comparison = thorough(&state, form, Some(&mut excuse));
        if comparison.same(state.root, form.root) {
            return Ok(true);
        }
        let differences = comparison.differences;
        if walk.is_stopped(self.max_steps) || !effort.is_left() {
            return Err(Miss::Unknown);
        }
        let is_in_loop = std::mem::replace(key, machine.key()) == *key;
        if moves.is_empty() || is_in_loop || differences.iter().any(Vec::is_empty) {
            return Err(Miss::Unreachable);
        }
        let beneath = |atom: &Option<Id>| Some(((*atom)?, machine.move_beneath((*atom)?, &moves)?));
        if let Some((call, first)) = differences.iter().find_map(|around| beneath(around.last()?)) {
            return self.rewrite(guided, call, first, effort).map(|()| false);
        }
        let outer = differences.iter().find_map(|around| around.iter().rev().find_map(beneath));
        walk.fire(outer.map_or(moves[0], |outer| outer.1), effort);
        Ok(false)
    }

    /// A call that differs itself must fire, so few states before that need reading.
    fn rewrite(&self, guided: &mut Guided, call: Id, mut next: Move, effort: &mut Effort) -> Result<(), Miss> {
        let walk = &mut guided.walk;
        let (mut count, pending) = (0, walk.machine.pending_arguments(call));
        loop {
            let (machine, is_next) = (&walk.machine, next.index.is_none() && !next.is_control);
            count += usize::from(!next.is_control);
            if next.atom != call && is_next && SUSPICIOUS.contains(&count) && machine.is_next_endless() {
                return Err(Miss::Unreachable);
            }
            let is_hidden = guided.view == View::Closed && is_next && machine.is_inside_closed_call();
            let is_seen = next.atom == call && !next.is_control && !is_hidden;
            // It may have become a closed call by now.
            if is_seen && count > 1 && guided.rewriting.is_some() {
                return Ok(());
            }
            walk.fire(next, effort);
            let machine = &walk.machine;
            // The end of an argument can change how a call reads, as `[]` does after a comprehension.
            if is_seen
                || machine.pending_arguments(call) != pending
                || !machine.fires_only_needed_work()
                || walk.is_stopped(self.max_steps)
                || !effort.is_left()
            {
                return Ok(());
            }
            next = match machine.next_move().filter(|_| machine.is_next_beneath(call)) {
                Some(next) => next,
                None => match (walk.settle(self.keeps_draw, effort), &walk.machine) {
                    (moves, machine) if let Some(next) = machine.move_beneath(call, &moves) => next,
                    _ => return Ok(()),
                },
            };
        }
    }

    /// Tries all orders and choices, those first whose states are most like the line.
    pub fn in_all_orders<'m>(&self, from: &'m Machine, effort: &mut Effort) -> Found<'m> {
        let (mut walks, mut seen) = (vec![Some(Walk::new(from, None))], FxHashSet::default());
        let (mut best, mut miss) = (BinaryHeap::from([(0, 0)]), Miss::Unreachable);
        while let Some(mut walk) = best.pop().and_then(|(_, index)| walks[index].take()) {
            for firing in walk.settle(self.keeps_draw, effort).into_iter().rev() {
                let mut next = walk.clone();
                next.fire(firing, effort);
                next.settle(self.keeps_draw, effort);
                if !effort.spend(next.machine.bytes() / 64) {
                    return Err(Miss::Unknown);
                }
                if next.is_stopped(self.max_steps) {
                    miss = Miss::Unknown;
                } else if next.machine.end().is_some() || seen.insert(next.machine.key()) {
                    let Some(likeness) = self.unlike(&next.machine, effort) else { return Ok(next) };
                    best.push((likeness, walks.len()));
                    walks.push(Some(next));
                }
            }
        }
        Err(miss)
    }

    /// How many nodes a state has in common with the line, unless it is the line.
    fn unlike(&self, machine: &Machine, effort: &mut Effort) -> Option<usize> {
        let mut likeness = 0;
        for view in [self.exercise.view(), View::Exact] {
            let state = self.read(machine, view, effort);
            for form in &self.forms {
                let mut comparison = thorough(&state, form, None);
                (!comparison.same(state.root, form.root)).then_some(())?;
                likeness = likeness.max(comparison.likeness);
            }
        }
        Some(likeness)
    }

    pub fn with_other_seeds<'m>(&self, from: &'m Machine, effort: &mut Effort) -> Option<Walk<'m>> {
        let seeds = if self.keeps_draw || from.is_functional() { 0..0 } else { 0..SEEDS };
        seeds.into_iter().find_map(|seed| self.in_default_order(from, Some(seed), effort))
    }
}

fn thorough<'a>(state: &'a Form, line: &'a Form, excuse: Option<Excuse<'a>>) -> Comparison<'a> {
    let mut comparison = Comparison::new(state, line, excuse);
    (comparison.minds_sharing, comparison.is_thorough) = (true, true);
    comparison
}
