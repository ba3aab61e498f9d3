//! Many steps of a single process by value, without a search.
//!
//! The atom on top of the process fires next. The first cells of a right-hand side are often operators on small
//! integers, which hand on their values before anyone can see the state. Those get neither an edge nor a ticket. The
//! steps are those of `by_value.rs`, in the same order.

use super::by_value::atom_at;
use crate::compile::{Body, Head, Wire};
use crate::machine::fire::arithmetic::{is_operator, on_small};
use crate::machine::fire::step::{Observer, Step};
use crate::machine::store::term::{AtomId, Term};
use crate::machine::{Fixed, Links, Machine};
use crate::tree::Builtin;

/// A calculation, and rule A or B.
const MOST_STEPS: u64 = 2;

impl Machine {
    /// Fires for as long as the steps are plain and there is fuel. Gives whether the last ends the turn of its process.
    #[inline(never)]
    pub(in crate::machine) fn stride(
        &mut self,
        fixed: &Fixed,
        links: &mut Links,
        observer: &mut impl Observer,
    ) -> bool {
        let mut turn_is_over = false;
        while self.goes_on_alone() && self.meter.has_fuel_for(MOST_STEPS) {
            let Some(atom) = self.agenda.top(&self.graph).filter(|&atom| !self.graph.waits(atom)) else { break };
            self.next.atom = atom;
            match self.graph[atom].head {
                Head::Function(id) => {
                    let (function, arguments) = (&fixed.code[id], self.graph[atom].arguments);
                    let Ok(Some((index, rule))) = self.first_match(fixed, links, arguments, function) else { break };
                    self.note(fixed, atom, Step::Rule(id, index), observer);
                    self.enter(atom, function);
                    self.build_cells(fixed, links, atom, &rule.body);
                    self.note_growth(fixed);
                    observer.after(self, fixed, links, atom, Step::Rule(id, index));
                    if !rule.body.schedule.wires.is_empty() {
                        self.start_cells(fixed, links, atom, &rule.body, observer);
                    }
                    turn_is_over = true;
                    continue;
                }
                Head::App if !self.graph.argument(atom, 0).is_indirect() => {
                    self.note(fixed, atom, Step::Apply, observer);
                    self.apply(fixed, links, atom);
                    self.note_growth(fixed);
                    turn_is_over = true;
                    continue;
                }
                Head::Value => {}
                _ => {
                    let Some((operator, result)) = self.small_calculation(atom) else { break };
                    self.note(fixed, atom, Step::Builtin(operator), observer);
                    self.give_small_result(fixed, atom, result);
                }
            }
            let Some(step) = self.rule_a_or_b(atom) else { break };
            observer.before(self, fixed, atom, step);
            self.fire_control(fixed, atom, step);
            turn_is_over = false;
        }
        turn_is_over
    }

    /// Fires the first cells of a right-hand side while they are small calculations, and schedules the others.
    #[inline(always)]
    fn start_cells(
        &mut self,
        fixed: &Fixed,
        links: &mut Links,
        root: AtomId,
        body: &Body,
        observer: &mut impl Observer,
    ) {
        links[body.result.index()] = Term::link(root);
        let (schedule, mut done) = (&body.schedule, 0);
        if schedule.conjuncts.is_empty() && self.end.is_none() {
            for wire in schedule.wires.iter().rev() {
                if !self.calculate_along(fixed, links, wire, observer) {
                    break;
                }
                done += 1;
            }
        }
        self.schedule_by_value(links, root, schedule, done);
    }

    /// Fires the producer of a wire and then rule A or B, if it is a small calculation with no other consumer.
    #[inline(always)]
    fn calculate_along(&mut self, fixed: &Fixed, links: &Links, wire: &Wire, observer: &mut impl Observer) -> bool {
        let atom = atom_at(links, wire.from);
        let Some((operator, result)) = self.small_calculation(atom) else { return false };
        if self.graph[atom].users > 1 || !self.meter.has_fuel_for(MOST_STEPS) {
            return false;
        }
        self.note(fixed, atom, Step::Builtin(operator), observer);
        self.graph[atom].head = Head::Value;
        self.note(fixed, atom, if wire.is_last { Step::A } else { Step::B }, observer);
        self.graph.dissolve(atom);
        let port = self.port_of_wire(links, wire);
        self.graph.heap[port] = result;
        true
    }

    #[inline(always)]
    fn small_calculation(&self, atom: AtomId) -> Option<(Builtin, Term)> {
        match self.graph[atom].head {
            Head::Builtin(operator) if is_operator(operator) => {
                Some((operator, on_small(operator, self.graph.argument(atom, 0), self.graph.argument(atom, 1))?))
            }
            _ => None,
        }
    }
}
