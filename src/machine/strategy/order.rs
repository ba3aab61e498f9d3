//! Which firing goes next: the default order, a random one, the user's choice, or a round.

use std::collections::VecDeque;
use std::mem::{Discriminant, discriminant};

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use rustc_hash::FxHashSet;

use super::agenda::Process;
use crate::compile::Head;
use crate::engine::{Order, Strategy};
use crate::machine::fire::step::{Examine, Readiness, Step};
use crate::machine::store::graph::{Finding, Protection};
use crate::machine::store::term::AtomId;
use crate::machine::{Fixed, Links, Machine, answer_atom};

/// What decides the order besides the agenda: the seed, and the round that was begun.
#[derive(Clone)]
pub struct Chooser {
    random: ChaCha8Rng,
    used_seed: bool,
    /// What is left of the round.
    round: VecDeque<Planned>,
    in_round: bool,
}

impl Chooser {
    pub fn new(seed: u64) -> Self {
        Self { random: ChaCha8Rng::seed_from_u64(seed), used_seed: false, round: VecDeque::new(), in_round: false }
    }

    /// A number below `bound`, from the seed.
    pub fn draw(&mut self, bound: usize) -> usize {
        if bound < 2 {
            return 0;
        }
        self.used_seed = true;
        (self.random.next_u64() % bound as u64) as usize
    }

    pub fn used_seed(&self) -> bool {
        self.used_seed
    }

    pub fn in_round(&self) -> bool {
        self.in_round
    }
}

/// A firing of the current round.
#[derive(Clone)]
struct Planned {
    atom: AtomId,
    born: u32,
    step: Discriminant<Step>,
}

impl Machine {
    /// Finds the next firing, or ends the run. A turn lasts until a program or built-in step.
    #[inline(never)]
    pub(in crate::machine) fn settle(&mut self, fixed: &Fixed, links: &mut Links, turn_is_over: bool) {
        if !self.runs_alone() && self.choose_process(fixed, links, turn_is_over) {
            return;
        }
        if let Some((atom, step)) = self.search(fixed, links, Machine::examine) {
            (self.next.atom, self.next.step) = (atom, step);
            let is_on_top = |machine: &mut Self| machine.agenda.top(&machine.graph) == Some(atom);
            if fixed.settings.order == Order::Random && self.is_lazy() && step != Step::CAgain && is_on_top(self) {
                self.draw_operand(fixed, links, atom, step);
            }
        }
    }

    /// The next firing of the current process, or of the first after it that has one.
    #[inline(always)]
    pub(in crate::machine) fn search(
        &mut self,
        fixed: &Fixed,
        links: &mut Links,
        examine: impl Examine,
    ) -> Option<(AtomId, Step)> {
        while self.end.is_none() {
            let Some(atom) = self.agenda.top(&self.graph) else {
                self.next_process(fixed);
                continue;
            };
            match examine(self, fixed, links, atom) {
                None => {}
                Some(step @ (Step::C(_) | Step::D)) if self.lets_neighbour_go_first(fixed, atom) => {
                    return Some(self.reducible_neighbour(fixed, links, atom).unwrap_or((atom, step)));
                }
                Some(step) => return Some((atom, step)),
            }
        }
        None
    }

    /// The default order finishes the left operand first, but for the case of the paper's Figure 3: it has become an
    /// operator, and the one operand that it lacks was passed to it.
    #[inline(always)]
    pub(super) fn lets_neighbour_go_first(&self, fixed: &Fixed, atom: AtomId) -> bool {
        let (graph, node) = (&self.graph, &self.graph[atom]);
        let was_passed = |operand: AtomId| {
            let (own, other) = (&fixed.code[node.site].span, &fixed.code[graph[operand].site].span);
            graph[operand].born <= node.born && !own.contains(other)
        };
        let lacks_one_passed = || match graph.heap.fields(node.arguments) {
            [a, b] => a.as_link().xor(b.as_link()).is_some_and(was_passed),
            _ => false,
        };
        node.protection == Protection::Merged
            && (self.agenda.spread || matches!(node.head, Head::Builtin(_)) && lacks_one_passed())
    }

    /// Whether no other process, and no round, can take the turn.
    #[inline(always)]
    pub(in crate::machine) fn runs_alone(&self) -> bool {
        !self.chooser.in_round && self.agenda.others.is_empty()
    }

    /// In a random order, either operand of a cell may go first.
    fn draw_operand(&mut self, fixed: &Fixed, links: &mut Links, atom: AtomId, step: Step) {
        let neighbour = self.reducible_neighbour(fixed, links, atom);
        let neighbour = neighbour.filter(|_| step.is_control() || self.chooser.draw(2) == 1);
        self.make_next(fixed, links, neighbour.unwrap_or((atom, step)));
    }

    /// The firing of the other operand in the cell of `atom`, if it has one. Rule D leaves the two on top of the
    /// process. In rounds, at random and in `explore`, a control rule waits for it, which keeps the orders few.
    #[inline(always)]
    fn reducible_neighbour(&mut self, fixed: &Fixed, links: &mut Links, atom: AtomId) -> Option<(AtomId, Step)> {
        if self.graph[atom].protection != Protection::Merged {
            return None;
        }
        let neighbour = self.agenda.second(&self.graph)?;
        Some((neighbour, self.step_of_neighbour(fixed, links, atom, neighbour)?))
    }

    #[inline(always)]
    pub(super) fn step_of_neighbour(
        &mut self,
        fixed: &Fixed,
        links: &mut Links,
        atom: AtomId,
        neighbour: AtomId,
    ) -> Option<Step> {
        if self.graph[neighbour].finding == Finding::Stable || self.graph.cell_of(neighbour) != self.graph[atom].cell {
            return None;
        }
        let step = self.ready_step(fixed, links, neighbour);
        if step.is_none() {
            self.graph[neighbour].finding = Finding::Stable;
        }
        step
    }

    /// The program or built-in rule that applies to an atom. It leaves in `links` what that matched.
    #[inline(never)]
    pub(in crate::machine) fn ready_step(&mut self, fixed: &Fixed, links: &mut Links, atom: AtomId) -> Option<Step> {
        if let Readiness::Ready(step) = self.readiness(fixed, links, atom) { Some(step) } else { None }
    }

    /// Hands the turn on, if the order says so. Gives whether a round has settled the next firing.
    #[inline(never)]
    fn choose_process(&mut self, fixed: &Fixed, links: &mut Links, turn_is_over: bool) -> bool {
        // Under `none` work inside a function value would go on for ever, so a complete answer is noticed first.
        if self.strategy == Strategy::None && self.end.is_none() && self.graph.is_scheduled(answer_atom()) {
            self.examine(fixed, links, answer_atom());
        }
        self.chooser.in_round = self.end.is_none() && self.next_of_round(fixed, links);
        if self.chooser.in_round {
            return true;
        }
        if fixed.settings.order == Order::Random {
            let is_empty = self.agenda.top(&self.graph).is_none();
            let index = self.chooser.draw(self.agenda.others.len() + usize::from(!is_empty));
            self.agenda.switch(index);
        } else if turn_is_over {
            self.agenda.switch(0);
        }
        false
    }

    #[inline(never)]
    fn next_process(&mut self, fixed: &Fixed) {
        if self.agenda.others.is_empty() {
            return self.get_stuck(fixed);
        }
        let index = if fixed.settings.order == Order::Random { self.chooser.draw(self.agenda.others.len()) } else { 0 };
        self.agenda.switch(index);
    }

    /// Whether it is plain that only `next` is enabled. Listing needs a copy of the state, which this can save.
    pub(in crate::machine) fn is_next_alone(&self) -> bool {
        let (graph, next) = (&self.graph, self.next.atom);
        if self.end.is_some() || !self.runs_alone() || self.takes_any(&self.fixed, next) {
            return false;
        }
        let mut atoms = self.agenda.current.iter().filter(|ticket| ticket.is_valid(graph)).map(|ticket| ticket.atom);
        atoms.next_back() == Some(next)
            && match self.strategy {
                Strategy::Value => atoms.all(|atom| self.must_wait(&self.fixed, atom)),
                Strategy::Outermost | Strategy::Need => atoms.all(|atom| graph[atom].protection == Protection::Active),
                Strategy::None => false,
            }
    }

    /// After those of `list_enabled`, the firings of every other operand that rule D has merged.
    pub(in crate::machine) fn list_all(&mut self, fixed: &Fixed, links: &mut Links) -> Vec<(AtomId, Step)> {
        let mut firings = self.list_enabled(fixed, links);
        if !self.is_lazy() || self.end.is_some() {
            return firings;
        }
        let listed = firings.len();
        let tickets = self.agenda.current.iter().rev().chain(self.agenda.others.iter().flatten());
        // Rule C lifts a cell again once, however many atoms it has.
        let mut again: FxHashSet<_> = firings
            .iter()
            .filter(|firing| firing.1 == Step::CAgain)
            .map(|firing| self.graph.cell_of(firing.0))
            .collect();
        for ticket in tickets.copied().collect::<Vec<_>>() {
            let atom = ticket.atom;
            let is_new = ticket.is_valid(&self.graph) && firings[..listed].iter().all(|firing| firing.0 != atom);
            if is_new && self.graph[atom].protection != Protection::Active && !self.takes_any(fixed, atom) {
                let step = self.examine(fixed, links, atom);
                firings.extend(
                    step.filter(|&step| step != Step::CAgain || again.insert(self.graph.cell_of(atom)))
                        .map(|step| (atom, step)),
                );
            }
        }
        firings
    }

    /// The enabled firings that rounds and `explore` follow. Atoms that turn out to wait leave the agenda.
    pub(in crate::machine) fn list_enabled(&mut self, fixed: &Fixed, links: &mut Links) -> Vec<(AtomId, Step)> {
        let (random, used_seed) = (self.chooser.random.clone(), self.chooser.used_seed);
        let mut firings = Vec::new();
        // A choice that waited for its guards may be enabled now that the first pass has found them stuck.
        if self.end.is_none() && self.list_processes(fixed, links, &mut firings) {
            firings.clear();
            self.list_processes(fixed, links, &mut firings);
        }
        (self.chooser.random, self.chooser.used_seed) = (random, used_seed);
        firings
    }

    /// Gives whether a choice was waiting for its guards.
    fn list_processes(&mut self, fixed: &Fixed, links: &mut Links, firings: &mut Vec<(AtomId, Step)>) -> bool {
        let mut asking = false;
        let mut processes = std::mem::take(&mut self.agenda.others);
        processes.push_front(self.agenda.exchange(Process::new()));
        let mut listed = VecDeque::with_capacity(processes.len());
        for process in processes {
            self.agenda.exchange(process);
            if self.is_lazy() {
                asking |= self.list_top(fixed, links, firings);
            } else {
                for ticket in self.agenda.current.clone().into_iter().rev() {
                    if ticket.is_valid(&self.graph) {
                        asking |= self.list_atom(fixed, links, ticket.atom, firings).is_err_and(|asking| asking);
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
    fn list_top(&mut self, fixed: &Fixed, links: &mut Links, firings: &mut Vec<(AtomId, Step)>) -> bool {
        let mut asking = false;
        while let Some(atom) = self.agenda.top(&self.graph).filter(|_| self.end.is_none()) {
            match self.list_atom(fixed, links, atom, firings) {
                Err(is_asking) => asking |= is_asking,
                Ok(Step::CAgain) => break,
                Ok(step) => {
                    let neighbour = self.reducible_neighbour(fixed, links, atom);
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
    fn list_atom(
        &mut self,
        fixed: &Fixed,
        links: &mut Links,
        atom: AtomId,
        firings: &mut Vec<(AtomId, Step)>,
    ) -> Result<Step, bool> {
        let Some(step) = self.examine(fixed, links, atom) else {
            return Err(self.graph.is_scheduled(atom) && self.graph[atom].finding == Finding::Asking);
        };
        match step {
            Step::Rule(function, _) if fixed.code[function].choice => {
                firings.extend(
                    self.ask_guards(fixed, links, atom, function)
                        .entailed
                        .into_iter()
                        .map(|index| (atom, Step::Rule(function, index))),
                );
            }
            _ => firings.push((atom, step)),
        }
        Ok(step)
    }

    /// Makes an enabled firing the next one, and matches its rule again to fill in `links`.
    #[inline(never)]
    pub(in crate::machine) fn make_next(&mut self, fixed: &Fixed, links: &mut Links, (atom, step): (AtomId, Step)) {
        (self.next.atom, self.next.step) = (atom, step);
        if let Step::Rule(function, index) = step {
            self.ready_step(fixed, links, atom);
            if fixed.code[function].choice {
                self.match_alternative(fixed, links, atom, function, index);
            }
        }
    }

    /// Makes the enabled firing at this index the next one, which ends a round.
    pub(in crate::machine) fn choose_enabled(&mut self, fixed: &Fixed, links: &mut Links, index: usize) {
        let mut firings = self.list_enabled(fixed, links);
        let is_usual = index < firings.len();
        if !is_usual {
            firings = self.list_all(fixed, links);
        }
        if let Some(&firing) = firings.get(index).or(firings.first()) {
            self.chooser.round.clear();
            self.chooser.in_round = false;
            self.turn_to(firing.0);
            if !is_usual {
                self.agenda.push(&mut self.graph, firing.0);
            }
            self.make_next(fixed, links, firing);
        }
    }

    /// Hands the turn to the process that has this atom.
    fn turn_to(&mut self, atom: AtomId) {
        self.agenda.turn_to(&self.graph, atom);
        if !self.is_lazy() && self.agenda.top(&self.graph) != Some(atom) {
            self.agenda.push(&mut self.graph, atom);
        }
    }

    pub(in crate::machine) fn plan_round(&mut self, fixed: &Fixed, links: &mut Links) {
        let mut firings = self.list_enabled(fixed, links);
        firings.dedup_by_key(|firing| firing.0);
        let planned = |(atom, step)| Planned { atom, born: self.graph[atom].born, step: discriminant(&step) };
        self.chooser.round = firings.into_iter().map(planned).collect();
        self.chooser.in_round = true;
        self.settle(fixed, links, false);
    }

    fn next_of_round(&mut self, fixed: &Fixed, links: &mut Links) -> bool {
        while let Some(Planned { atom, born, step }) = self.chooser.round.pop_front() {
            if self.graph[atom].born != born || !self.graph.is_scheduled(atom) {
                continue;
            }
            self.turn_to(atom);
            // An earlier B may have turned this B into an A; it still hands on the same value.
            let is_planned =
                |found: &Step| discriminant(found) == step || (*found == Step::A && step == discriminant(&Step::B));
            if let Some(found) = self.examine(fixed, links, atom).filter(is_planned) {
                (self.next.atom, self.next.step) = (atom, found);
                return true;
            }
        }
        false
    }
}
