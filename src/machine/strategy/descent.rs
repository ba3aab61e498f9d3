//! Many steps of a single process under the outermost strategies, without a search.
//!
//! Such a process demands a link, computes it, and returns to the atom that demanded it. So its demands form a stack,
//! and the rule that fires next is plain from the last. In a descent that stack stands in for the edges, and the atom
//! at work has no ticket. The steps are those of `outermost.rs`, in the same order. Before anything else happens, and
//! before anyone sees the state, `surface` adds the edges and the ticket.

use super::control::ControlRule;
use super::outermost::{C, CAgain};
use crate::compile::Head;
use crate::machine::fire::arithmetic::{is_operator, on_small};
use crate::machine::fire::step::{Observer, Readiness, Step};
use crate::machine::store::graph::{Atom, Finding, Protection};
use crate::machine::store::term::{AtomId, Port, Term};
use crate::machine::{Fixed, Links, Machine};
use crate::tree::Builtin;

/// The most steps in one turn of the loop: rule C for each operand, and rule D.
const MOST_STEPS: u64 = 3;

#[derive(Clone, Default)]
pub struct Descent {
    pub is_open: bool,
    demands: Vec<Demand>,
}

/// An edge that has not been added.
#[derive(Clone, Copy)]
struct Demand {
    consumer: AtomId,
    port: Port,
    /// What goes on once the link has its value: the consumer, or its other operand.
    next: AtomId,
}

/// What the atom at work has done.
enum Turn {
    Awaits(Port),
    Fired(Step),
    /// It has put a small value first among its arguments, and is ready to hand that back.
    Calculated,
    /// Nothing: its step is for the search to find.
    Unusual,
}

impl Machine {
    /// Fires for as long as the steps are plain and there is fuel.
    #[inline(never)]
    pub(in crate::machine) fn descend(&mut self, fixed: &Fixed, links: &mut Links, observer: &mut impl Observer) {
        let Some(mut atom) = self.agenda.top(&self.graph) else { return };
        if self.end.is_some() || self.graph[atom].head == Head::Value || CAgain::applies(self, atom) {
            return;
        }
        self.agenda.withdraw(&mut self.graph, atom);
        self.descent.is_open = true;
        while self.meter.has_fuel_for(MOST_STEPS) {
            let step = match self.take_turn(fixed, links, atom, observer) {
                Turn::Awaits(port) => match self.demand(fixed, links, atom, port, observer) {
                    Some(producer) => {
                        atom = producer;
                        continue;
                    }
                    None => break,
                },
                Turn::Calculated => {
                    atom = self.join(fixed, atom, observer);
                    continue;
                }
                Turn::Fired(step) => step,
                Turn::Unusual => break,
            };
            let (fired, mut has_value) = (atom, false);
            if self.graph[atom].head == Head::Value {
                (atom, has_value) = self.conclude_in_descent(fixed, atom);
            }
            self.note_growth(fixed);
            observer.after(self, fixed, links, fired, step);
            if !self.descent.is_open || self.end.is_some() {
                self.next.atom = fired;
                break;
            }
            if has_value {
                atom = self.join(fixed, atom, observer);
            } else if CAgain::applies(self, atom) {
                self.note(fixed, atom, Step::CAgain, observer);
                CAgain.fire(self, fixed, atom);
            }
        }
        self.surface(atom);
    }

    /// What `readiness` and `fire_rule_or_builtin` do, in one go for the usual atoms.
    #[inline(always)]
    fn take_turn(&mut self, fixed: &Fixed, links: &mut Links, atom: AtomId, observer: &mut impl Observer) -> Turn {
        let Atom { head, arguments, .. } = self.graph[atom];
        match head {
            Head::Function(id) => {
                let function = &fixed.code[id];
                let (index, rule) = match self.first_match(fixed, links, arguments, function) {
                    Ok(Some(found)) => found,
                    Ok(None) => return Turn::Unusual,
                    Err(port) => return Turn::Awaits(port),
                };
                self.note(fixed, atom, Step::Rule(id, index), observer);
                self.enter(atom, function);
                self.build_cells(fixed, links, atom, &rule.body);
                return Turn::Fired(Step::Rule(id, index));
            }
            Head::App if self.graph.read(arguments.port(0)).is_indirect() => return Turn::Awaits(arguments.port(0)),
            Head::App => {
                self.note(fixed, atom, Step::Apply, observer);
                self.apply(fixed, links, atom);
                return Turn::Fired(Step::Apply);
            }
            Head::Builtin(operator) if is_operator(operator) => {
                let a = self.graph.read(arguments.port(0));
                if a.is_indirect() {
                    return Turn::Awaits(arguments.port(0));
                }
                let b = self.graph.read(arguments.port(1));
                if b.is_indirect() {
                    return Turn::Awaits(arguments.port(1));
                }
                if !self.descent.demands.is_empty()
                    && let Some(result) = on_small(operator, a, b)
                {
                    self.note(fixed, atom, Step::Builtin(operator), observer);
                    self.graph[atom].head = Head::Value;
                    self.graph.heap[arguments.port(0)] = result;
                    return Turn::Calculated;
                }
                if !operator.is_comparison() {
                    self.note(fixed, atom, Step::Builtin(operator), observer);
                    self.calculate(fixed, atom, operator);
                    return Turn::Fired(Step::Builtin(operator));
                }
            }
            _ => {}
        }
        match self.take_other_turn(fixed, links, atom, observer) {
            Some(Readiness::Ready(step)) => Turn::Fired(step),
            Some(Readiness::Awaits(port)) => Turn::Awaits(port),
            _ => Turn::Unusual,
        }
    }

    /// Gives the atom's readiness, and fires the step if it is ready. `None` for a step that may look at the edges.
    #[inline(never)]
    fn take_other_turn(
        &mut self,
        fixed: &Fixed,
        links: &mut Links,
        atom: AtomId,
        observer: &mut impl Observer,
    ) -> Option<Readiness> {
        let needs_edges =
            |own: Builtin| own == Builtin::Conjoin || own.is_throw() || (own.is_effect() && !own.is_on_references());
        let readiness = self.readiness(fixed, links, atom);
        match readiness {
            Readiness::Ready(Step::Join) => return None,
            Readiness::Ready(Step::Builtin(builtin)) if needs_edges(builtin) => return None,
            Readiness::Ready(step) => {
                observer.before(self, fixed, atom, step);
                self.fire_rule_or_builtin(fixed, links, atom, step);
            }
            _ => {}
        }
        Some(readiness)
    }

    /// Ends the descent, if there is one. `atom` is the one at work.
    #[inline(never)]
    pub(in crate::machine) fn surface(&mut self, atom: AtomId) {
        if std::mem::take(&mut self.descent.is_open) {
            for Demand { consumer, port, .. } in self.descent.demands.drain(..) {
                let producer = self.graph.heap[port].as_link().expect("a demand is for a link");
                self.graph.add_edge(producer, consumer, port);
            }
            self.agenda.push(&mut self.graph, atom);
        }
    }

    /// Rule C, and for operands rule D. Gives the atom that goes on, unless something has demanded a link already.
    #[inline(always)]
    fn demand(
        &mut self,
        fixed: &Fixed,
        links: &mut Links,
        atom: AtomId,
        port: Port,
        observer: &mut impl Observer,
    ) -> Option<AtomId> {
        let (rule, producer) = (C(port), self.idle_at(port)?);
        let is_operand = rule.lifts_operand(self, atom);
        if self.graph[atom].protection == Protection::Merged && self.neighbour_goes_first(fixed, links, atom) {
            return None;
        }
        if !is_operand {
            self.note(fixed, atom, Step::C(rule), observer);
            self.graph[producer].protection = Protection::Lifted;
            self.descent.demands.push(Demand { consumer: atom, port, next: atom });
            return Some(producer);
        }
        let (cell, arguments) = (self.graph.cell_of(atom), self.graph[atom].arguments);
        let is_left = port == arguments.port(0);
        let right =
            if is_left { self.graph.heap.fields(arguments).get(1).and_then(|term| term.as_link()) } else { None };
        if right.is_some_and(|right| self.graph[right].protection != Protection::Idle) {
            return None;
        }
        observer.before(self, fixed, atom, Step::C(rule));
        let mut demand = Demand { consumer: atom, port, next: atom };
        if let Some(right) = right.filter(|&right| right != producer) {
            self.merge(right, cell, Demand { port: arguments.port(1), ..demand }).on_right = true;
            self.agenda.push(&mut self.graph, right);
            demand.next = right;
        }
        self.merge(producer, cell, demand).on_right &= !is_left;
        self.meter.count(Step::D);
        Some(producer)
    }

    /// Rule C for an operand, and its part of rule D.
    #[inline(always)]
    fn merge(&mut self, operand: AtomId, cell: AtomId, demand: Demand) -> &mut Atom {
        self.meter.count(Step::C(C(demand.port)));
        self.descent.demands.push(demand);
        self.graph.cells -= 1;
        let node = &mut self.graph[operand];
        (node.protection, node.cell) = (Protection::Merged, cell);
        node
    }

    #[inline(always)]
    fn neighbour_goes_first(&mut self, fixed: &Fixed, links: &mut Links, atom: AtomId) -> bool {
        let neighbour = self.agenda.current.last().filter(|ticket| ticket.is_valid(&self.graph)).map(|top| top.atom);
        neighbour.is_some_and(|neighbour| {
            self.graph[neighbour].finding != Finding::Stable
                && self.lets_neighbour_go_first(fixed, atom)
                && self.step_of_neighbour(fixed, links, atom, neighbour).is_some()
        })
    }

    /// The atom has its result as its only argument. Gives the atom that goes on, and whether rule join is next.
    #[inline(always)]
    fn conclude_in_descent(&mut self, fixed: &Fixed, atom: AtomId) -> (AtomId, bool) {
        let result = self.graph.read(self.graph[atom].arguments.port(0));
        if !result.is_indirect() && !self.descent.demands.is_empty() {
            if self.graph[atom].protection == Protection::Merged {
                return (self.hand_back(atom), false);
            }
            self.graph[atom].protection = Protection::Lifted;
            return (atom, true);
        }
        let idle = result.as_link().filter(|&other| self.graph[other].protection == Protection::Idle);
        match (idle, self.descent.demands.last()) {
            (Some(other), _) if self.graph[other].users == 1 => self.adopt(atom, other),
            (Some(other), Some(&Demand { port, .. })) => {
                self.give_place(atom, other);
                self.retire(atom, result);
                self.graph.read(port);
                self.graph.release(Term::link(atom));
                return (other, false);
            }
            _ => {
                self.surface(atom);
                self.conclude(fixed, atom, result);
            }
        }
        (atom, false)
    }

    /// Rule join, which a value in the cell of its consumer does not need. Gives the atom that goes on.
    #[inline(always)]
    fn join(&mut self, fixed: &Fixed, atom: AtomId, observer: &mut impl Observer) -> AtomId {
        if self.graph[atom].protection != Protection::Merged {
            self.note(fixed, atom, Step::Join, observer);
        }
        self.hand_back(atom)
    }

    /// Gives the value of an atom to the one that demanded it last. Gives the atom that goes on.
    #[inline(always)]
    fn hand_back(&mut self, atom: AtomId) -> AtomId {
        let Demand { consumer, port, next } = self.descent.demands.pop().expect("the atom was demanded");
        if self.graph[atom].users == 1 {
            self.graph.heap[port] = self.graph.dissolve(atom);
        } else {
            let value = self.leave_own_value(atom);
            self.graph.write(port, value);
            self.graph.release(Term::link(atom));
        }
        if next != consumer {
            self.agenda.withdraw(&mut self.graph, next);
        }
        next
    }
}
