//! Which firing goes next: the default order, a random one, the user's choice, or a round.

use std::mem::{Discriminant, discriminant};

use rand_chacha::rand_core::Rng;

use super::agenda::Process;
use crate::engine::{Order, Strategy};
use crate::machine::fire::step::Step;
use crate::machine::store::graph::Finding;
use crate::machine::store::term::AtomId;
use crate::machine::{Fixed, Machine, answer_atom};

/// A firing of the current round.
#[derive(Clone)]
pub struct Planned {
    atom: AtomId,
    born: u32,
    step: Discriminant<Step>,
}

impl Machine {
    /// Finds the next firing, or ends the run. A turn lasts until a program or built-in step.
    #[inline(always)]
    pub(in crate::machine) fn settle(&mut self, fixed: &Fixed, turn_is_over: bool) {
        if self.size() > self.size_alarm {
            self.check_size(fixed);
        }
        if self.graph.cells > self.peak_cells {
            self.peak_cells = self.peak_cells.max(self.cells());
        }
        if (self.in_round || !self.agenda.others.is_empty()) && self.choose_process(fixed, turn_is_over) {
            return;
        }
        while self.end.is_none() {
            let Some(atom) = self.agenda.top(&self.graph) else {
                self.next_process(fixed);
                continue;
            };
            let Some(step) = self.examine(fixed, atom) else { continue };
            self.next = (atom, step);
            if self.is_lazy() && (matches!(step, Step::C(_) | Step::D) || fixed.settings.order == Order::Random) {
                self.consider_neighbour(fixed, atom, step);
            }
            return;
        }
    }

    #[inline(always)]
    fn consider_neighbour(&mut self, fixed: &Fixed, atom: AtomId, step: Step) {
        if step.is_control() {
            if step != Step::CAgain {
                self.next = self.reducible_neighbour(fixed, atom).unwrap_or(self.next);
            }
        } else {
            let neighbour = self.reducible_neighbour(fixed, atom).filter(|_| self.draw(2) == 1);
            self.prepare(fixed, neighbour.unwrap_or(self.next));
        }
    }

    /// Gives whether a round has settled the next firing.
    #[inline(never)]
    fn choose_process(&mut self, fixed: &Fixed, turn_is_over: bool) -> bool {
        // Work inside an answer that is complete must not go on.
        if self.strategy == Strategy::None && self.end.is_none() && self.graph.is_scheduled(answer_atom()) {
            self.examine(fixed, answer_atom());
        }
        self.in_round = self.end.is_none() && self.next_of_round(fixed);
        if self.in_round {
            return true;
        }
        if fixed.settings.order == Order::Random {
            let is_empty = self.agenda.top(&self.graph).is_none();
            let index = self.draw(self.agenda.others.len() + usize::from(!is_empty));
            self.agenda.switch(index);
        } else if turn_is_over {
            self.agenda.switch(0);
        }
        false
    }

    #[inline(never)]
    fn next_process(&mut self, fixed: &Fixed) {
        if self.agenda.others.is_empty() {
            return self.end = Some(self.why_stuck(fixed));
        }
        let index = if fixed.settings.order == Order::Random { self.draw(self.agenda.others.len()) } else { 0 };
        self.agenda.switch(index);
    }

    /// A number below `bound`, from the seed.
    pub(in crate::machine) fn draw(&mut self, bound: usize) -> usize {
        if bound < 2 {
            return 0;
        }
        self.used_seed = true;
        (self.random.next_u64() % bound as u64) as usize
    }

    /// Every enabled firing, the default one first. Atoms that turn out to wait leave the agenda.
    pub(in crate::machine) fn list_enabled(&mut self, fixed: &Fixed) -> Vec<(AtomId, Step)> {
        let (random, used_seed) = (self.random.clone(), self.used_seed);
        let mut firings = Vec::new();
        // A guard may be found stuck only after its choice was looked at.
        if self.end.is_none() && self.list_processes(fixed, &mut firings) {
            firings.clear();
            self.list_processes(fixed, &mut firings);
        }
        (self.random, self.used_seed) = (random, used_seed);
        firings
    }

    /// Gives whether a choice was waiting for its guards.
    fn list_processes(&mut self, fixed: &Fixed, firings: &mut Vec<(AtomId, Step)>) -> bool {
        let mut asking = false;
        let mut processes = std::mem::take(&mut self.agenda.others);
        processes.push_front(self.agenda.exchange(Process::new()));
        let mut listed = std::collections::VecDeque::with_capacity(processes.len());
        for process in processes {
            self.agenda.exchange(process);
            if self.is_lazy() {
                asking |= self.list_top(fixed, firings);
            } else {
                for ticket in self.agenda.current.clone().into_iter().rev() {
                    if ticket.is_valid(&self.graph) {
                        asking |= self.list_atom(fixed, ticket.atom, firings).is_err_and(|asking| asking);
                    }
                }
                self.agenda.current.retain(|ticket| ticket.is_valid(&self.graph));
            }
            listed.extend(Some(self.agenda.exchange(Process::new())).filter(|process| !process.is_empty()));
        }
        listed.append(&mut self.agenda.others);
        self.agenda.exchange(listed.pop_front().unwrap_or_default());
        self.agenda.others = listed;
        asking
    }

    /// Under the outermost strategies a process has one demand at a time, and two operands at most.
    fn list_top(&mut self, fixed: &Fixed, firings: &mut Vec<(AtomId, Step)>) -> bool {
        let mut asking = false;
        while let Some(atom) = self.agenda.top(&self.graph).filter(|_| self.end.is_none()) {
            match self.list_atom(fixed, atom, firings) {
                Err(is_asking) => asking |= is_asking,
                Ok(Step::CAgain) => break,
                Ok(step) => {
                    let neighbour = self.reducible_neighbour(fixed, atom);
                    if neighbour.is_some() && step.is_control() {
                        firings.pop();
                    }
                    firings.extend(neighbour);
                    break;
                }
            }
        }
        asking
    }

    /// If the atom has no firing, the error says whether it is a choice that waits for its guards.
    fn list_atom(&mut self, fixed: &Fixed, atom: AtomId, firings: &mut Vec<(AtomId, Step)>) -> Result<Step, bool> {
        let Some(step) = self.examine(fixed, atom) else {
            return Err(self.graph.is_scheduled(atom) && self.graph[atom].finding == Finding::Asking);
        };
        match step {
            Step::Rule(function, _) if fixed.code[function].choice => {
                firings.extend(self.entailed.iter().map(|&index| (atom, Step::Rule(function, index))));
            }
            _ => firings.push((atom, step)),
        }
        Ok(step)
    }

    /// Makes an enabled firing the next one. Looking at other atoms has overwritten its rule's links.
    #[inline(never)]
    pub(in crate::machine) fn prepare(&mut self, fixed: &Fixed, (atom, step): (AtomId, Step)) {
        self.next = (atom, step);
        if let Step::Rule(function, index) = step {
            self.readiness(fixed, atom);
            if fixed.code[function].choice {
                self.entailed = vec![index];
                self.alternative(fixed, atom, function, index);
            }
        }
    }

    /// The run goes on from this atom.
    pub(in crate::machine) fn turn_to(&mut self, atom: AtomId) {
        self.agenda.turn_to(&self.graph, atom);
        if !self.is_lazy() && self.agenda.top(&self.graph) != Some(atom) {
            self.agenda.push(&mut self.graph, atom);
        }
    }

    pub(in crate::machine) fn plan_round(&mut self, fixed: &Fixed) {
        let mut firings = self.list_enabled(fixed);
        firings.dedup_by_key(|firing| firing.0);
        let planned = |(atom, step)| Planned { atom, born: self.graph[atom].born, step: discriminant(&step) };
        self.round = firings.into_iter().map(planned).collect();
        self.in_round = true;
        self.settle(fixed, false);
    }

    fn next_of_round(&mut self, fixed: &Fixed) -> bool {
        while let Some(Planned { atom, born, step }) = self.round.pop_front() {
            if self.graph[atom].born != born || !self.graph.is_scheduled(atom) {
                continue;
            }
            self.turn_to(atom);
            // An earlier B may have turned this B into an A; it still hands on the same value.
            let is_planned =
                |found: &Step| discriminant(found) == step || (*found == Step::A && step == discriminant(&Step::B));
            if let Some(found) = self.examine(fixed, atom).filter(is_planned) {
                self.next = (atom, found);
                return true;
            }
        }
        false
    }
}
