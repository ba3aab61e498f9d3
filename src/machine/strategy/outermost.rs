//! The outermost strategies: the paper's Figures 3, 4 and 5.
//!
//! A link becomes an edge when it is demanded. `by_name.rs` and `by_need.rs` hold what tells the two strategies apart.

use super::control::{ControlRule, Variant};
use crate::compile::Head;
use crate::engine::{CellState, Strategy};
use crate::machine::fire::step::{Readiness, Step};
use crate::machine::show::reasons::explain::Explainer;
use crate::machine::store::graph::Protection;
use crate::machine::store::term::{AtomId, Port};
use crate::machine::{Fixed, Links, Machine, answer_atom};
use crate::tree::Builtin;

/// Rule C: an atom needs the link at this port, so the protected cell that computes it is lifted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct C(pub(super) Port);

impl C {
    const USUAL: Variant = Variant::usual("{q(..L..), $q}, {{p(..,L), $p}} :- {q(..L..), $q}, {p(..,L), $p}.");

    /// It applies at a port that is needed, if nothing has demanded the link there yet.
    #[inline(always)]
    pub fn at(machine: &Machine, port: Port) -> Option<C> {
        machine.idle_at(port).map(|_| C(port))
    }

    #[inline(always)]
    pub fn lifts_operand(self, machine: &Machine, atom: AtomId) -> bool {
        machine.is_operand(atom, self.0)
    }

    #[inline(always)]
    fn producer(self, machine: &Machine) -> AtomId {
        machine.graph.heap[self.0].as_link().expect("rule C is for a link")
    }
}

impl ControlRule for C {
    fn name(&self) -> &'static str {
        "C"
    }

    fn variants(&self) -> &'static [Variant] {
        &[C::USUAL]
    }

    fn text(&self, _: &Machine, _: AtomId) -> String {
        C::USUAL.text.to_string()
    }

    fn redex(&self, machine: &Machine, atom: AtomId) -> Vec<AtomId> {
        vec![self.producer(machine), atom]
    }

    #[inline(always)]
    fn fire(&self, machine: &mut Machine, fixed: &Fixed, atom: AtomId) {
        let producer = self.producer(machine);
        if machine.is_operand(atom, self.0) {
            machine.graph[producer].protection = Protection::Held;
            machine.graph.add_edge(producer, atom, self.0);
            return;
        }
        // A choice stays in the agenda: its guard may get stuck and never answer.
        if !machine.takes_any(fixed, atom) {
            machine.agenda.withdraw(&mut machine.graph, atom);
        }
        machine.graph[producer].protection = Protection::Lifted;
        machine.agenda.push(&mut machine.graph, producer);
        machine.graph.add_edge(producer, atom, self.0);
    }

    fn sentence(&self, explainer: &mut Explainer, redex: &[AtomId]) -> String {
        let link = explainer.bind_link(redex[0]);
        format!("{} needs {link}, so the cell that computes it is lifted", explainer.title(redex[1]))
    }
}

/// Protecting again is no step of its own, so this is only listed. `protect_again` does it.
pub const PROTECT: Variant = Variant::when(
    "within a program step in a lifted cell, unless that leaves a value",
    "{p(..,L), $p} :- {{p(..,L), $p}}.",
);

/// A guard that calculates never waits. `build_other` makes the cell instead.
pub const DEFER: Variant = Variant::when(
    "a guard p(..,L) whose operand is pending, or whose result is very large, is left to a cell",
    "h :- p(..,L) | b.  becomes  h :- b, {{p(..,L)}}.",
)
.only_if(|code| code.rules().flat_map(|rule| rule.body.atoms()).any(|atom| atom.at_once));

/// Rule C once more, for a cell that was protected again and is still needed.
pub struct CAgain;

impl CAgain {
    #[inline(always)]
    pub fn applies(machine: &Machine, atom: AtomId) -> bool {
        let node = &machine.graph[atom];
        node.protection == Protection::Resting
            || (node.protection == Protection::Merged && machine.graph[node.cell].protection == Protection::Resting)
    }
}

impl ControlRule for CAgain {
    fn name(&self) -> &'static str {
        "C"
    }

    fn variants(&self) -> &'static [Variant] {
        &[C::USUAL]
    }

    fn text(&self, machine: &Machine, atom: AtomId) -> String {
        around_consumer(C::USUAL, machine, machine.graph.cell_of(atom))
    }

    fn redex(&self, machine: &Machine, atom: AtomId) -> Vec<AtomId> {
        let cell = machine.graph.cell_of(atom);
        vec![cell, demander(machine, cell)]
    }

    #[inline(always)]
    fn fire(&self, machine: &mut Machine, _: &Fixed, atom: AtomId) {
        let cell = machine.graph.cell_of(atom);
        machine.graph[cell].protection = Protection::Lifted;
    }

    fn sentence(&self, explainer: &mut Explainer, redex: &[AtomId]) -> String {
        let link = explainer.bind_link(redex[0]);
        format!("{} still needs {link}, so its cell is lifted again", explainer.title(redex[1]))
    }
}

/// Rule D: the lifted cells of an operator's operands merge into its cell.
pub struct D;

impl D {
    const BOTH: Variant =
        Variant::usual("{p1(..,L1)}, {R = L1 op L2, $q}, {p2(..,L2)} :- {p1(..,L1), R = L1 op L2, p2(..,L2), $q}.");
    const LEFT: Variant = Variant::usual("{p(..,L)}, {R = L op b, $q} :- {p(..,L), R = L op b, $q}.");
    const RIGHT: Variant = Variant::usual("{R = a op L, $q}, {p(..,L)} :- {R = a op L, p(..,L), $q}.");
    const UNARY: Variant = Variant::usual("{p(..,L)}, {R = op L, $q} :- {p(..,L), R = op L, $q}.")
        .only_if(|code| code.uses(&[Builtin::Negate, Builtin::Ord, Builtin::Chr]));

    /// One C for each pending operand, then D.
    #[inline(always)]
    pub fn or_c_before(machine: &Machine, atom: AtomId) -> Option<Step> {
        let (graph, mut any_held) = (&machine.graph, false);
        let arguments = graph[atom].arguments;
        for (index, term) in graph.heap.fields(arguments).iter().enumerate() {
            match term.as_link().map(|operand| graph[operand].protection) {
                Some(Protection::Idle) => return Some(Step::C(C(arguments.port(index as u32)))),
                protection => any_held |= protection == Some(Protection::Held),
            }
        }
        any_held.then_some(Step::D)
    }
}

impl ControlRule for D {
    fn name(&self) -> &'static str {
        "D"
    }

    fn variants(&self) -> &'static [Variant] {
        &[D::BOTH, D::LEFT, D::RIGHT, D::UNARY]
    }

    fn text(&self, machine: &Machine, atom: AtomId) -> String {
        let is_unary = machine.graph.heap.length(machine.graph[atom].arguments) == 1;
        by_sides(
            if is_unary { [D::UNARY; 3] } else { [D::BOTH, D::LEFT, D::RIGHT] },
            machine,
            &self.redex(machine, atom),
        )
    }

    fn redex(&self, machine: &Machine, atom: AtomId) -> Vec<AtomId> {
        with_inputs(machine, atom, Protection::Held)
    }

    #[inline]
    fn fire(&self, machine: &mut Machine, _: &Fixed, atom: AtomId) {
        let Machine { graph, agenda, .. } = machine;
        let (cell, arguments) = (graph.cell_of(atom), graph[atom].arguments);
        agenda.withdraw(graph, atom);
        let first = graph.heap[arguments.port(0)].as_link();
        for port in graph.heap.ports(arguments).rev() {
            let Some(operand) = graph.heap[port].as_link() else { continue };
            graph.wait(atom, operand, port);
            let node = &mut graph[operand];
            if node.protection == Protection::Held {
                node.on_right = first.map_or(node.on_right, |first| first != operand);
                (node.protection, node.cell) = (Protection::Merged, cell);
                graph.cells -= 1;
                agenda.push(graph, operand);
            }
        }
    }

    fn sentence(&self, explainer: &mut Explainer, redex: &[AtomId]) -> String {
        let (operator, operands) = (explainer.text_of(redex[0]), explainer.link_names(&redex[1..]));
        if redex.len() > 2 {
            format!("{operator} needs its operands in full: the cells of {operands} join it")
        } else {
            format!("{operator} needs its operand in full: the cell of {operands} joins it")
        }
    }
}

/// Rule join: a lifted cell that holds a value merges into the cell that demanded it. It applies to any value atom.
pub struct Join;

impl Join {
    const USUAL: Variant = Variant::usual("{q(..L..), $q}, {L = v} :- {q(..v..), $q}.");
    const SHARED: Variant = Variant::when(
        "work is shared and never copied, so all other users $r of L get the value too",
        "{q(..L..), $q}, {L = v}, $r[..L..] :- {q(..v..), $q}, $r[..v..].",
    )
    .only_if(|code| code.strategy == Strategy::Need);

    #[inline(always)]
    pub fn applies_to_lifted(machine: &Machine, atom: AtomId) -> bool {
        let node = &machine.graph[atom];
        node.protection == Protection::Lifted
            && node.head == Head::Value
            && !machine.graph.argument(atom, 0).is_indirect()
    }
}

impl ControlRule for Join {
    fn name(&self) -> &'static str {
        "join"
    }

    fn variants(&self) -> &'static [Variant] {
        &[Join::USUAL, Join::SHARED]
    }

    fn text(&self, machine: &Machine, atom: AtomId) -> String {
        around_consumer(if machine.is_shared(atom) { Join::SHARED } else { Join::USUAL }, machine, atom)
    }

    fn redex(&self, machine: &Machine, atom: AtomId) -> Vec<AtomId> {
        vec![atom, demander(machine, atom)]
    }

    #[inline(always)]
    fn fire(&self, machine: &mut Machine, fixed: &Fixed, atom: AtomId) {
        machine.resolve(fixed, atom);
    }

    fn sentence(&self, explainer: &mut Explainer, redex: &[AtomId]) -> String {
        explainer.bind_value(redex[0]);
        let (value, consumer) = (explainer.text_of(redex[0]), explainer.title(redex[1]));
        if explainer.machine.is_shared(redex[0]) {
            format!("{value} is a value: {consumer} and all that share it see it")
        } else {
            format!("{value} is a value: it joins {consumer}, which demanded it")
        }
    }
}

/// Rule fork: the conjuncts of a `&` become active cells, each with a process of its own.
pub struct Fork;

impl Fork {
    const BOTH: Variant =
        Variant::usual("{R = L1&L2, $q}, {{p1(..,L1)}}, {{p2(..,L2)}} :- {R = L1&L2, $q}, {p1(..,L1)}, {p2(..,L2)}.");
    const LEFT: Variant = Variant::usual("{R = L&b, $q}, {{p(..,L)}} :- {R = L&b, $q}, {p(..,L)}.")
        .only_if(|code| code.uses(&[Builtin::Conjoin]));
    const RIGHT: Variant = Variant::usual("{R = a&L, $q}, {{p(..,L)}} :- {R = a&L, $q}, {p(..,L)}.")
        .only_if(|code| code.uses(&[Builtin::Conjoin]));

    #[inline]
    fn applies(machine: &Machine, conjuncts: [Port; 2]) -> bool {
        conjuncts.into_iter().any(|port| machine.idle_at(port).is_some())
    }
}

impl ControlRule for Fork {
    fn name(&self) -> &'static str {
        "fork"
    }

    fn variants(&self) -> &'static [Variant] {
        &[Fork::BOTH, Fork::LEFT, Fork::RIGHT]
    }

    fn text(&self, machine: &Machine, atom: AtomId) -> String {
        by_sides([Fork::BOTH, Fork::LEFT, Fork::RIGHT], machine, &self.redex(machine, atom))
    }

    fn redex(&self, machine: &Machine, atom: AtomId) -> Vec<AtomId> {
        with_inputs(machine, atom, Protection::Idle)
    }

    #[inline(never)]
    fn fire(&self, machine: &mut Machine, _: &Fixed, atom: AtomId) {
        machine.agenda.forked = true;
        for port in machine.graph.heap.ports(machine.graph[atom].arguments) {
            if let Some(conjunct) = machine.idle_at(port) {
                machine.graph.wait(atom, conjunct, port);
                machine.graph[conjunct].protection = Protection::Active;
                machine.agenda.spawn(&mut machine.graph, conjunct);
            }
        }
    }

    fn sentence(&self, explainer: &mut Explainer, redex: &[AtomId]) -> String {
        match (explainer.link_names(&redex[1..]), redex.len()) {
            (conjunct, 2) => format!("the conjunct {conjunct} starts to run"),
            (conjuncts, _) => format!("the conjuncts {conjuncts} start to run, side by side"),
        }
    }
}

/// The consumer that first demanded a link.
fn demander(machine: &Machine, atom: AtomId) -> AtomId {
    machine.graph.outputs(atom).last().expect("a lifted cell was demanded").consumer
}

/// The atom, and those of its arguments whose cells have this protection.
fn with_inputs(machine: &Machine, atom: AtomId, protection: Protection) -> Vec<AtomId> {
    let graph = &machine.graph;
    let inputs = graph.heap.fields(graph[atom].arguments).iter().filter_map(|term| term.as_link());
    let mut atoms: Vec<_> =
        [atom].into_iter().chain(inputs.filter(|&input| graph[input].protection == protection)).collect();
    atoms.dedup();
    atoms
}

/// The text for a redex that has both arguments of its chief atom, only the left one or only the right one.
fn by_sides([both, left, right]: [Variant; 3], machine: &Machine, redex: &[AtomId]) -> String {
    let is_left = machine.graph.argument(redex[0], 0).as_link() == Some(redex[1]);
    (if redex.len() > 2 {
        both
    } else if is_left {
        left
    } else {
        right
    })
    .text
    .to_string()
}

/// The text of a variant. Since `q` demanded the link, another process may have had its cell protected again.
fn around_consumer(variant: Variant, machine: &Machine, producer: AtomId) -> String {
    match machine.cell_state(machine.graph.cell_of(demander(machine, producer))) {
        CellState::Protected => variant.text.replace("{q(", "{{q(").replace("$q}", "$q}}"),
        _ => variant.text.to_string(),
    }
}

impl Machine {
    #[inline(always)]
    pub(in crate::machine) fn examine_outermost(
        &mut self,
        fixed: &Fixed,
        links: &mut Links,
        atom: AtomId,
    ) -> Option<Step> {
        if CAgain::applies(self, atom) {
            return Some(Step::CAgain);
        }
        let readiness =
            if atom == answer_atom() { self.readiness_of_answer(fixed)? } else { self.readiness(fixed, links, atom) };
        match readiness {
            // The root's value becomes the answer without a step.
            Readiness::Ready(Step::Join) if self.root() == Some(atom) => {
                self.resolve(fixed, atom);
                return None;
            }
            Readiness::Ready(step) => return Some(step),
            Readiness::Awaits(port) if self.is_operand(atom, port) => {
                if let Some(step) = D::or_c_before(self, atom) {
                    return Some(step);
                }
            }
            Readiness::Awaits(port) => {
                if let Some(rule) = C::at(self, port) {
                    return Some(Step::C(rule));
                }
            }
            Readiness::AwaitsEither(left) if Fork::applies(self, [left, self.opposite(atom, left)]) => {
                return Some(Step::Fork);
            }
            _ => {}
        }
        self.fire_or_wait(fixed, links, atom, readiness)
    }

    /// A held call is a user too, but no picture shows it.
    fn is_shared(&self, atom: AtomId) -> bool {
        let readers = self.calls.kept().filter(|kept| kept.as_link() == Some(atom)).count();
        self.strategy == Strategy::Need && self.graph[atom].users as usize > 1 + readers
    }

    /// A lifted cell may take one program step.
    #[inline(always)]
    pub(in crate::machine) fn protect_again(&mut self, atom: AtomId) {
        let cell = self.graph.cell_of(atom);
        let protection = &mut self.graph[cell].protection;
        if *protection == Protection::Lifted {
            *protection = Protection::Resting;
        }
    }

    /// Whether `port` is an argument of an arithmetic or comparison atom.
    #[inline(always)]
    fn is_operand(&self, atom: AtomId, port: Port) -> bool {
        use Builtin::{Error, PutError, PutStr, Same, Unify};
        let node = &self.graph[atom];
        let is_operator =
            |own: Builtin| !matches!(own, Unify | Same | Error | PutStr | PutError) && own.needs().is_none();
        matches!(node.head, Head::Builtin(builtin) if is_operator(builtin))
            && port.0.wrapping_sub(node.arguments.port(0).0) < 2
    }

    /// The atom whose link is at `port`, if nothing has demanded it.
    #[inline(always)]
    pub(super) fn idle_at(&self, port: Port) -> Option<AtomId> {
        self.graph.heap[port].as_link().filter(|&atom| self.graph[atom].protection == Protection::Idle)
    }
}
