//! Where a derivation has come, and how `derive` would go on from there.

use std::cell::OnceCell;
use std::rc::Rc;

use super::effort::Effort;
use super::judge::Judge;
use super::line::Line;
use crate::engine::Engine;
use crate::machine::Machine;
use crate::run::{self, Deriver};

/// After this many lines that read alike, `derive` is taken to be in a loop.
const MOST_ALIKE: usize = 100;

/// Where a derivation has come.
pub struct Place {
    /// A state that is the line, or one further up if the line can start no machine. It has the right types and effects.
    pub(super) state: Option<Machine>,
    /// The line, unless it was shown and not written.
    pub(super) line: Option<Rc<Line>>,
    /// The latest line that can start a machine.
    pub(super) query: Rc<Line>,
    /// How many of `derive`'s lines were left out just before it.
    pub left_out: usize,
    outlook: OnceCell<Outlook>,
}

/// The line that `derive` has for a place, and the one that it has next.
pub struct Outlook {
    pub now: run::Line,
    pub next: Option<run::Line>,
}

impl Place {
    pub(super) fn new(state: Option<Machine>, line: Option<Rc<Line>>, query: &Rc<Line>, left_out: usize) -> Rc<Place> {
        let query = line.as_ref().filter(|line| line.is_query()).unwrap_or(query).clone();
        Rc::new(Place { state, line, query, left_out, outlook: OnceCell::new() })
    }

    /// The same line, for a judge with other rules.
    pub fn afresh(&self) -> Option<Rc<Place>> {
        self.line.as_ref().filter(|line| line.is_query()).map(|line| Place::new(None, Some(line.clone()), line, 0))
    }
}

impl Judge {
    pub(super) fn machine_at<'p>(&self, place: &'p Place) -> &'p Machine {
        let own = || &place.query.start(&self.exercise, self.rules.strategy).expect("it is a query").machine;
        place.state.as_ref().unwrap_or_else(own)
    }

    /// The last state of the run from a place on. It asks for no input.
    fn end_after(&self, place: &Place, effort: &mut Effort) -> Option<Machine> {
        let mut machine = self.machine_at(place).as_scout();
        effort
            .within(self.most_effort(), |effort| effort.finishes(&mut machine, self.rules.max_steps))
            .then_some(machine)
    }

    pub fn ends(&self, place: &Place, effort: &mut Effort) -> bool {
        self.end_after(place, effort).is_some()
    }

    pub fn is_answer(&self, place: &Place, effort: &mut Effort) -> bool {
        self.end_after(place, effort).is_some_and(|end| match &place.line {
            Some(line) => {
                let search = self.search(line, self.reader_of(line));
                search.is_at(&end, effort) || search.has_letters(&end, line, effort)
            }
            None => self.outlook(place, effort).next.is_none(),
        })
    }

    /// Whether no firing lies between two places.
    pub fn is_same_line(&self, above: &Place, below: &Place) -> bool {
        let effort = &mut |_| true;
        let search = below.line.as_ref().map(|line| self.search(line, self.reader_of(line)));
        search.is_none_or(|search| search.is_at(self.machine_at(above), &mut Effort::new(effort)))
    }

    pub fn outlook<'p>(&self, place: &'p Place, effort: &mut Effort) -> &'p Outlook {
        let look = |effort: &mut Effort| {
            let (mut machine, mut deriver) = (self.machine_at(place).clone(), Deriver::new(self.exercise.detail));
            let (mut now, mut count): (Option<run::Line>, _) = (None, 0);
            loop {
                let is_last = machine.end().is_some()
                    || machine.steps() >= self.rules.max_steps
                    || count > MOST_ALIKE
                    || !effort.spend(1 + machine.weight() / 8);
                for line in deriver.look(&machine, is_last).into_iter().filter(|line| line.depth == 0) {
                    match now.take_if(|now| now.term.text != line.term.text) {
                        Some(now) => return Outlook { now, next: Some(line) },
                        None => (now, count) = (Some(line), count + 1),
                    }
                }
                if is_last {
                    return Outlook { now: now.unwrap_or_default(), next: None };
                }
                machine.advance(1);
            }
        };
        place.outlook.get_or_init(|| effort.within(self.most_effort(), look))
    }

    /// The place of the line that `derive` has next.
    pub fn advance(&self, place: &Place, effort: &mut Effort) -> Option<Rc<Place>> {
        let (step, mut machine) = (self.outlook(place, effort).next.as_ref()?.step, self.machine_at(place).clone());
        effort.finishes(&mut machine, step);
        Some(Place::new(Some(machine), None, &place.query, 0))
    }
}
