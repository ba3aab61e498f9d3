//! Call-by-value: the paper's Figures 1 and 2.
//!
//! Every link is an edge from the start. A cell is active when no edge leads into it.

use super::control::{ControlRule, Variant};
use crate::compile::{Code, Head, LinkId, Schedule, Wire};
use crate::machine::fire::step::Step;
use crate::machine::show::reasons::explain::Explainer;
use crate::machine::store::edges::Edge;
use crate::machine::store::graph::{Finding, Protection};
use crate::machine::store::heap::Beneath;
use crate::machine::store::term::{AtomId, Port, Term};
use crate::machine::{Fixed, Links, Machine, answer_atom};
use crate::tree::Builtin;

/// Rule A: a value merges with a consumer that waits for nothing else, into an active cell.
pub struct A;

impl A {
    const USUAL: Variant = Variant::usual("{@rules, {L = v}}/, {{q(..L..)}} :- {@rules, {q(..v..)}}.");
    const SHARED: Variant = Variant::when(
        "if other cells wait for L too, the value stays, and so it does in B",
        "{@rules, {L = v}}/, {{q(..L..)}} :- {@rules, {L = v}}, {@rules, {q(..v..)}}.",
    )
    .only_if(shares_work);
    const ACTIVE: Variant = Variant::when(
        "if B has made q active already",
        "{@rules, {L = v}}/, {@rules, {q(..L..)}} :- {@rules, {q(..v..)}}.",
    )
    .only_if(can_fire_early);

    #[inline(always)]
    fn applies(machine: &Machine, Edge { producer, consumer, .. }: Edge) -> bool {
        machine.graph.inputs(consumer).all(|edge| edge.producer == producer)
    }
}

impl ControlRule for A {
    fn name(&self) -> &'static str {
        "A"
    }

    fn variants(&self) -> &'static [Variant] {
        &[A::USUAL, A::SHARED, A::ACTIVE]
    }

    fn text(&self, machine: &Machine, atom: AtomId) -> String {
        let variant = if machine.is_active_by_value(consumer(machine, atom)) { A::ACTIVE } else { A::USUAL };
        keeping_shared_value(variant, machine, atom)
    }

    fn redex(&self, machine: &Machine, atom: AtomId) -> Vec<AtomId> {
        vec![atom, consumer(machine, atom)]
    }

    #[inline(always)]
    fn fire(&self, machine: &mut Machine, _: &Fixed, atom: AtomId) {
        let consumer = machine.hand_on(atom);
        machine.activate(consumer);
    }

    fn sentence(&self, explainer: &mut Explainer, redex: &[AtomId]) -> String {
        explainer.bind_value(redex[0]);
        format!(
            "{} is the last value that {} waits for: it may run",
            explainer.text_of(redex[0]),
            explainer.title(redex[1])
        )
    }
}

/// Rule B: a value merges with a consumer that waits for another link too. It applies wherever A does not.
pub struct B;

impl B {
    const USUAL: Variant = Variant::usual("{@rules, {L = v}}/, {{q(..L..M..)}} :- {{q(..v..M..)}}.");
    const EARLY: Variant = Variant::when(
        "if q is a & with a solved side, or a choice that lacks only guards",
        "{@rules, {L = v}}/, {{q(..L..M..)}} :- {@rules, {q(..v..M..)}}.",
    )
    .only_if(can_fire_early);
    const ACTIVE: Variant = Variant::when(
        "if an earlier B has made q active",
        "{@rules, {L = v}}/, {@rules, {q(..L..M..)}} :- {@rules, {q(..v..M..)}}.",
    )
    .only_if(Code::has_choice);

    /// Whether the consumer can fire with this value, although it still waits.
    fn activates(machine: &Machine, atom: AtomId) -> bool {
        let (graph, consumer) = (&machine.graph, consumer(machine, atom));
        if graph[consumer].head == Head::Builtin(Builtin::Conjoin) {
            return graph.follow(graph.argument(atom, 0)) == Term::SUCCESS;
        }
        machine.required_producers(&machine.fixed, consumer).all(|producer| producer == atom)
            && machine.takes_any(&machine.fixed, consumer)
    }
}

impl ControlRule for B {
    fn name(&self) -> &'static str {
        "B"
    }

    fn variants(&self) -> &'static [Variant] {
        &[B::USUAL, B::EARLY, B::ACTIVE]
    }

    fn text(&self, machine: &Machine, atom: AtomId) -> String {
        let variant = if machine.is_active_by_value(consumer(machine, atom)) {
            B::ACTIVE
        } else if B::activates(machine, atom) {
            B::EARLY
        } else {
            B::USUAL
        };
        keeping_shared_value(variant, machine, atom)
    }

    fn redex(&self, machine: &Machine, atom: AtomId) -> Vec<AtomId> {
        vec![atom, consumer(machine, atom)]
    }

    #[inline(always)]
    fn fire(&self, machine: &mut Machine, fixed: &Fixed, atom: AtomId) {
        let consumer = machine.hand_on(atom);
        if machine.takes_any(fixed, consumer) && !machine.must_wait(fixed, consumer) {
            if let Head::Function(_) = machine.graph[consumer].head {
                machine.graph[consumer].protection = Protection::Active;
            }
            machine.activate(consumer);
        }
    }

    fn sentence(&self, explainer: &mut Explainer, redex: &[AtomId]) -> String {
        let machine = explainer.machine;
        let rest = machine.graph.inputs(redex[1]).map(|edge| edge.producer).find(|&producer| producer != redex[0]);
        explainer.bind_value(redex[0]);
        let (value, consumer) = (explainer.text_of(redex[0]), explainer.title(redex[1]));
        format!("{value} joins {consumer}, which still waits for {}", explainer.link_names(rest.as_slice()))
    }
}

/// The consumer that a value goes to next.
fn consumer(machine: &Machine, value: AtomId) -> AtomId {
    machine.graph.first_output(value).expect("a value has a consumer").consumer
}

/// The text of a variant, with the value's cell on the right too if it has further consumers.
fn keeping_shared_value(variant: Variant, machine: &Machine, value: AtomId) -> String {
    let first = consumer(machine, value);
    let is_shared = machine.graph.outputs(value).any(|edge| edge.consumer != first);
    variant.text.replace(":-", if is_shared { ":- {@rules, {L = v}}," } else { ":-" })
}

fn shares_work(code: &Code) -> bool {
    code.rules().any(|rule| {
        let mut consumers = rustc_hash::FxHashMap::default();
        rule.body.schedule.wires.iter().any(|wire| *consumers.entry(wire.from).or_insert(wire.to) != wire.to)
    })
}

fn can_fire_early(code: &Code) -> bool {
    code.has_choice() || code.uses(&[Builtin::Conjoin])
}

impl Machine {
    /// Writes the value into the first consumer. The cell disappears once all consumers have it.
    #[inline(always)]
    fn hand_on(&mut self, atom: AtomId) -> AtomId {
        let first = self.graph.first_output(atom).expect("a value has a consumer");
        let value = if self.graph[atom].users == 1 {
            self.move_value(first)
        } else {
            self.hand_on_shared(atom, first.consumer)
        };
        if let Some(block) = value.as_data()
            && self.graph.heap.beneath(block).has_work()
        {
            self.graph.heap.set_beneath(block, Beneath::VARIABLES);
        }
        first.consumer
    }

    #[inline(never)]
    fn hand_on_shared(&mut self, atom: AtomId, consumer: AtomId) -> Term {
        let value = self.graph.argument(atom, 0);
        while let Some(edge) = self.graph.first_output(atom).filter(|edge| edge.consumer == consumer) {
            self.graph.remove_edge(edge);
            self.graph.write(edge.port, value);
        }
        value
    }

    /// In the default order the consumer is usually in the agenda already, just below the cells that it waited for.
    #[inline(always)]
    fn activate(&mut self, consumer: AtomId) {
        let in_current = !self.agenda.spread && self.agenda.current.is_empty();
        self.wake(consumer, in_current);
    }

    #[inline(always)]
    pub(in crate::machine) fn examine_by_value(
        &mut self,
        fixed: &Fixed,
        links: &mut Links,
        atom: AtomId,
    ) -> Option<Step> {
        if self.graph.waits(atom) && self.must_wait(fixed, atom) {
            self.agenda.withdraw(&mut self.graph, atom);
            return None;
        }
        if self.graph[atom].head != Head::Value {
            let readiness = self.readiness(fixed, links, atom);
            return self.fire_or_wait(fixed, links, atom, readiness);
        }
        let step = self.rule_a_or_b(atom);
        if step.is_none() {
            self.hand_on(atom);
            self.finish(fixed);
        }
        step
    }

    /// The rule that hands on an active value. The answer takes its value without a step.
    #[inline(always)]
    pub(in crate::machine) fn rule_a_or_b(&self, value: AtomId) -> Option<Step> {
        let edge = self.graph.first_output(value).filter(|edge| edge.consumer != answer_atom())?;
        Some(if A::applies(self, edge) { Step::A } else { Step::B })
    }

    #[inline(never)]
    pub(in crate::machine) fn must_wait(&self, fixed: &Fixed, atom: AtomId) -> bool {
        self.required_producers(fixed, atom).next().is_some()
    }

    /// The pending inputs without which the atom cannot fire. Conjuncts and guards are not among them: a `&` can drop
    /// a solved side, and a choice can take an alternative, while others are stuck.
    fn required_producers(&self, fixed: &Fixed, atom: AtomId) -> impl Iterator<Item = AtomId> {
        let node = &self.graph[atom];
        let optional = match node.head {
            Head::Function(function) => fixed.code[function].guards,
            Head::Builtin(Builtin::Conjoin) => 2,
            _ => 0,
        };
        let optional = node.arguments.port(0).0..node.arguments.port(optional).0;
        self.graph.inputs(atom).filter(move |edge| !optional.contains(&edge.port.0)).map(|edge| edge.producer)
    }

    /// A cell that still waits is active if rule B has made it so, or if it fires next.
    pub(in crate::machine) fn is_active_by_value(&self, atom: AtomId) -> bool {
        let graph = &self.graph;
        let has_solved_side = || (0..2).any(|side| graph.follow(graph.argument(atom, side)) == Term::SUCCESS);
        !graph.waits(atom)
            || graph[atom].protection == Protection::Active
            || (graph[atom].head == Head::Builtin(Builtin::Conjoin) && has_solved_side())
            || (self.end.is_none() && self.next.atom == atom)
    }

    /// Links the cells of a right-hand side, and puts them before all older ones. The first `done` are gone already.
    #[inline(never)]
    pub(in crate::machine) fn schedule_by_value(
        &mut self,
        links: &Links,
        root: AtomId,
        schedule: &Schedule,
        done: usize,
    ) {
        for wire in &schedule.wires[..schedule.wires.len() - done] {
            self.graph.add_edge(atom_at(links, wire.from), atom_at(links, wire.to), self.port_of_wire(links, wire));
        }
        if self.agenda.spread || !schedule.conjuncts.is_empty() {
            return self.schedule_processes(links, root, schedule);
        }
        // The root runs last, so it can keep its place if that is the top.
        let stays = self.agenda.top(&self.graph) == Some(root);
        self.graph[root].finding = Finding::Unknown;
        for &cell in &schedule.cells[usize::from(stays)..schedule.cells.len() - done] {
            self.agenda.push(&mut self.graph, atom_at(links, cell));
        }
    }

    #[inline(always)]
    pub(super) fn port_of_wire(&self, links: &Links, wire: &Wire) -> Port {
        let holder = if wire.holder == wire.to { None } else { links[wire.holder.index()].as_data() };
        holder.unwrap_or_else(|| self.graph[atom_at(links, wire.to)].arguments).port(wire.index)
    }

    #[inline(never)]
    fn schedule_processes(&mut self, links: &Links, root: AtomId, schedule: &Schedule) {
        self.agenda.withdraw(&mut self.graph, root);
        for (index, cells) in [&schedule.cells].into_iter().chain(&schedule.conjuncts).enumerate() {
            let atoms: smallvec::SmallVec<[_; 8]> = cells.iter().map(|&cell| atom_at(links, cell)).collect();
            if self.agenda.spread {
                for atom in atoms.into_iter().rev() {
                    if !self.graph.waits(atom) || self.takes_any(&self.fixed, atom) {
                        self.agenda.spawn(&mut self.graph, atom);
                    }
                }
            } else if index == 0 {
                atoms.into_iter().for_each(|atom| self.agenda.push(&mut self.graph, atom));
            } else {
                let process = atoms.into_iter().map(|atom| self.agenda.issue(&mut self.graph, atom)).collect();
                self.agenda.others.push_back(process);
            }
        }
    }

    /// `app` has made one new cell, whose link is the first argument of `atom`.
    pub(in crate::machine) fn schedule_input(&mut self, atom: AtomId, input: AtomId) {
        self.graph.wait(atom, input, self.graph[atom].arguments.port(0));
        self.wake(input, !self.agenda.spread);
    }
}

#[inline(always)]
pub(super) fn atom_at(links: &Links, link: LinkId) -> AtomId {
    links[link.index()].as_link().expect("the link of an atom")
}
