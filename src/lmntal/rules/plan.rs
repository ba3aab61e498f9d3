//! The order in which to match a head, given the part to start from.

use std::collections::VecDeque;

use super::guard::{Guard, Operand, Test, Type};
use super::head::{Head, Near, Slot, WireEnd};

/// The part of the head that a search is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Start {
    Anywhere,
    Atom(u16),
    Membrane(u16),
}

/// One step of a search. The numbers are those of the head's atoms, membranes, wires and typed
/// contexts, and of the guard's tests.
#[derive(Debug)]
pub enum Step {
    GivenAtom(usize),
    GivenMembrane(usize),
    /// These four try each candidate in turn.
    FindAtom(usize),
    FindMembrane(usize),
    FindCrossing(usize),
    /// The atom whose port `to` leads to the same hyperlink as this typed context.
    FindSharer {
        typed: usize,
        to: Slot,
        has_membrane: bool,
    },
    /// Also checks the atom's membrane, if that is known.
    Follow {
        from: Slot,
        to: Slot,
        has_membrane: bool,
    },
    IsLinked {
        from: Slot,
        to: Slot,
    },
    MembraneOf(usize),
    IsInMembrane(usize),
    ParentOf(usize),
    IsInParent(usize),
    /// Two equal atoms without links are matched in one order only, since the other is the same firing.
    InOrder(usize, usize),
    Unary(usize),
    Ground(usize),
    Test(usize),
    Crosses(usize),
    /// The ends are different ports.
    Apart(Vec<WireEnd>),
    HoldsNoMore(usize),
    IsClosed(usize),
    /// This negative condition holds.
    Lacks(usize),
    Uniq,
}

pub fn plan(head: &Head, guard: &Guard, start: Start) -> Vec<Step> {
    let mut planner = Planner {
        head,
        guard,
        steps: Vec::new(),
        has_atom: vec![false; head.atoms.len()],
        has_membrane: (0..head.membranes.len()).map(|membrane| membrane == 0).collect(),
        has_value: vec![false; guard.types.len()],
        is_tested: vec![false; guard.tests.len()],
    };
    match start {
        Start::Anywhere => {}
        Start::Atom(atom) => {
            planner.steps.push(Step::GivenAtom(atom.into()));
            planner.locate(atom.into());
            planner.spread(atom.into());
        }
        Start::Membrane(membrane) => {
            planner.steps.push(Step::GivenMembrane(membrane.into()));
            planner.climb(membrane.into());
        }
    }
    while planner.find_next() {}
    planner.finish();
    planner.steps
}

struct Planner<'a> {
    head: &'a Head,
    guard: &'a Guard,
    steps: Vec<Step>,
    has_atom: Vec<bool>,
    has_membrane: Vec<bool>,
    has_value: Vec<bool>,
    is_tested: Vec<bool>,
}

impl Planner<'_> {
    /// Searches inner membranes before outer ones, which tend to be larger, and for the atoms
    /// written as processes before the data that hangs on them.
    fn find_next(&mut self) -> bool {
        let (atoms, membranes) = (&self.head.atoms, &self.head.membranes);
        if let Some((typed, to)) = self.sharer() {
            self.steps.push(Step::FindSharer { typed, to, has_membrane: self.has_membrane[atoms[to.atom].membrane] });
            self.locate(to.atom);
            self.spread(to.atom);
            return true;
        }
        let atom = (0..atoms.len())
            .filter(|&atom| !self.has_atom[atom] && self.has_membrane[atoms[atom].membrane])
            .min_by_key(|&atom| (atoms[atom].membrane == 0, atoms[atom].is_term));
        let membrane = (0..membranes.len())
            .filter(|&membrane| !self.has_membrane[membrane] && self.has_membrane[membranes[membrane].parent])
            .min_by_key(|&membrane| membranes[membrane].parent == 0);
        match (atom, membrane) {
            (Some(atom), _) if atoms[atom].membrane != 0 || membrane.is_none_or(|at| membranes[at].parent == 0) => {
                self.steps.push(Step::FindAtom(atom));
                self.spread(atom);
            }
            (_, Some(membrane)) => {
                self.steps.push(Step::FindMembrane(membrane));
                self.has_membrane[membrane] = true;
            }
            _ => return false,
        }
        true
    }

    /// A known value that may be a hyperlink, and a port still to be found that must lead to the same.
    fn sharer(&self) -> Option<(usize, Slot)> {
        let pairs = self.guard.tests.iter().filter_map(|test| match *test {
            Test::Same { operands: [Operand::Variable(one), Operand::Variable(other)], wanted: true } => {
                Some([(one, other), (other, one)])
            }
            _ => None,
        });
        pairs.flatten().find_map(|(known, sought)| {
            let to = self.head.typed.get(sought)?.roots[0];
            let is_worth_it = match self.guard.types[known].min(self.guard.types[sought]) {
                Type::Hyperlink => true,
                Type::Unary => self.has_membrane[self.head.atoms[to.atom].membrane],
                _ => false,
            };
            (is_worth_it && self.has_value[known] && !self.has_atom[to.atom]).then_some((known, to))
        })
    }

    /// Adds the steps that match all atoms linked to this one.
    fn spread(&mut self, first: usize) {
        self.has_atom[first] = true;
        self.order_twins(first);
        let mut queue = VecDeque::from([(first, None)]);
        let mut is_done = vec![false; self.head.atoms.len()];
        while let Some((atom, entry)) = queue.pop_front() {
            for (port, peer) in (0..).zip(&self.head.atoms[atom].peers) {
                let (from, Some(to)) = (Slot { atom, port }, *peer) else { continue };
                if !std::mem::replace(&mut self.has_atom[to.atom], true) {
                    let has_membrane = self.has_membrane[self.head.atoms[to.atom].membrane];
                    self.steps.push(Step::Follow { from, to, has_membrane });
                    if !has_membrane {
                        self.locate(to.atom);
                    }
                    queue.push_back((to.atom, Some(to.port)));
                } else if entry != Some(port) && !is_done[to.atom] {
                    self.steps.push(Step::IsLinked { from, to });
                }
            }
            is_done[atom] = true;
        }
        self.read_values();
        self.test(true);
    }

    fn order_twins(&mut self, atom: usize) {
        let pattern = &self.head.atoms[atom];
        let is_twin = |&other: &usize| {
            let twin = &self.head.atoms[other];
            self.has_atom[other]
                && twin.peers.is_empty()
                && twin.label == pattern.label
                && twin.membrane == pattern.membrane
        };
        let before = (0..atom).rev().find(is_twin).map(|twin| Step::InOrder(twin, atom));
        let after = (atom + 1..self.head.atoms.len()).find(is_twin).map(|twin| Step::InOrder(atom, twin));
        self.steps.extend(before.into_iter().chain(after));
    }

    fn locate(&mut self, atom: usize) {
        let membrane = self.head.atoms[atom].membrane;
        if self.has_membrane[membrane] {
            self.steps.push(Step::IsInMembrane(atom));
        } else {
            self.steps.push(Step::MembraneOf(atom));
            self.climb(membrane);
        }
    }

    fn climb(&mut self, mut membrane: usize) {
        self.has_membrane[membrane] = true;
        while !std::mem::replace(&mut self.has_membrane[self.head.membranes[membrane].parent], true) {
            self.steps.push(Step::ParentOf(membrane));
            membrane = self.head.membranes[membrane].parent;
        }
        self.steps.push(Step::IsInParent(membrane));
    }

    fn read_values(&mut self) {
        for (index, typed) in self.head.typed.iter().enumerate() {
            let is_ready = self.has_atom[typed.roots[0].atom] && self.has_membrane[typed.membrane];
            if is_ready
                && self.guard.types[index] != Type::Ground
                && !std::mem::replace(&mut self.has_value[index], true)
            {
                self.steps.push(Step::Unary(index));
            }
        }
    }

    /// Adds the tests whose operands are known. An error must wait until the whole head has matched.
    fn test(&mut self, is_early: bool) {
        for (index, test) in self.guard.tests.iter().enumerate() {
            let is_known = |operand: &Operand| !matches!(operand, Operand::Variable(at) if !self.has_value[*at]);
            if self.is_tested[index] || !test.operands().iter().all(is_known) {
                continue;
            }
            if let Test::Compute { operation, into, .. } = test {
                let may_fail = !operation.is_harmless() || self.guard.types[*into] == Type::Float;
                if is_early && may_fail {
                    continue;
                }
                self.has_value[*into] = true;
            } else if let Test::Inspect { into, .. } = test {
                self.has_value[*into] = true;
            }
            self.is_tested[index] = true;
            self.steps.push(Step::Test(index));
        }
    }

    fn finish(&mut self) {
        let head = self.head;
        self.read_values();
        self.test(true);
        for (index, wire) in head.wires.iter().enumerate().rev() {
            self.steps.extend(matches!(wire.near, Near::Context(_)).then_some(Step::FindCrossing(index)));
            self.steps.extend(wire.leaves.or(wire.enters).map(|_| Step::Crosses(index)));
        }
        let grounds = || (0..head.typed.len()).filter(|&typed| self.guard.types[typed] == Type::Ground);
        for typed in grounds() {
            self.steps.push(Step::Ground(typed));
            self.has_value[typed] = true;
        }
        for (index, membrane) in head.membranes.iter().enumerate().skip(1) {
            let ends = head.crossing(index);
            let is_in_context = |end: &WireEnd| end.is_far || matches!(head.wires[end.wire].near, Near::Context(_));
            if ends.len() > 1 && ends.iter().any(is_in_context) {
                self.steps.push(Step::Apart(ends));
            }
            match &membrane.context {
                None if membrane.has_typed => self.steps.push(Step::HoldsNoMore(index)),
                Some(context) if !context.is_open => self.steps.push(Step::IsClosed(index)),
                _ => {}
            }
        }
        self.steps.extend((0..self.guard.negatives.len()).map(Step::Lacks));
        self.test(false);
        self.steps.extend(self.guard.uniq.as_ref().map(|_| Step::Uniq));
    }
}
