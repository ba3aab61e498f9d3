//! A match of a rule's head.

use rustc_hash::FxHashMap;

use crate::lmntal::arithmetic::Fault;
use crate::lmntal::graph::{AtomRef, Graph, MembraneRef, Port};
use crate::lmntal::label::{Label, encode_number};
use crate::lmntal::rules::guard::{Operand, Type};
use crate::lmntal::rules::head::{Near, Slot, WireEnd};
use crate::lmntal::rules::{Reach, Rule, RuleId};

/// What the parts of a rule's head stand for.
#[derive(Clone, Default)]
pub struct Match {
    pub rule: RuleId,
    /// The head's atoms, then its unary contexts.
    pub atoms: Vec<AtomRef>,
    /// The first is the membrane that holds the rule.
    pub membranes: Vec<MembraneRef>,
    /// The inner ends of the wires that start at a context.
    pub crossings: Vec<Port>,
    pub values: Vec<Label>,
    /// The atoms of each ground context, in the order met from its roots.
    pub grounds: Vec<Vec<AtomRef>>,
    /// Why the guard has no answer. Firing such a match ends the run.
    pub fault: Option<Fault>,
}

impl Match {
    /// A copy without what earlier searches for other rules left in it.
    pub fn trimmed(&self, rule: &Rule) -> Match {
        let crossings = rule.head.wires.iter().filter(|wire| matches!(wire.near, Near::Context(_))).count();
        let ground = |typed: usize| {
            if rule.guard.types[typed] == Type::Ground { self.grounds[typed].clone() } else { Vec::new() }
        };
        let last_ground = rule.guard.types.iter().rposition(|&each| each == Type::Ground);
        Match {
            rule: self.rule,
            atoms: self.atoms.clone(),
            membranes: self.membranes.clone(),
            crossings: self.crossings[..crossings].to_vec(),
            values: self.values[..rule.guard.types.len()].to_vec(),
            grounds: (0..last_ground.map_or(0, |last| last + 1)).map(ground).collect(),
            fault: self.fault,
        }
    }

    pub fn port(&self, slot: Slot) -> Port {
        Port { atom: self.atoms[slot.atom], index: slot.port }
    }

    pub fn end(&self, end: WireEnd, rule: &Rule, graph: &Graph) -> Port {
        let near = match rule.head.wires[end.wire].near {
            Near::Port(slot) => self.port(slot),
            Near::Context(_) => self.crossings[end.wire],
        };
        if end.is_far { graph.peer(near) } else { near }
    }

    pub fn value<'a>(&'a self, operand: &'a Operand) -> &'a Label {
        match operand {
            Operand::Constant(label) => label,
            Operand::Variable(variable) => &self.values[*variable],
        }
    }

    /// The head's atoms and those of its typed contexts.
    pub fn all_atoms(&self, rule: &Rule) -> impl Iterator<Item = AtomRef> {
        let count = rule.head.atoms.len();
        let typed =
            (0..rule.head.typed.len()).flat_map(move |typed| match rule.guard.ground(&Operand::Variable(typed)) {
                Some(_) => &self.grounds[typed][..],
                None => std::slice::from_ref(&self.atoms[count + typed]),
            });
        self.atoms[..count].iter().chain(typed).copied()
    }

    /// Appends bytes that are equal exactly for equal values.
    pub fn encode(&self, operands: &[Operand], graph: &Graph, rule: &Rule, mut code: Vec<u8>) -> Vec<u8> {
        let encode_label = |label: &Label, code: &mut Vec<u8>| {
            label.encode(code);
            graph.hyperlink(label).into_iter().for_each(|hyperlink| encode_number(hyperlink.id.0, code));
        };
        for operand in operands {
            let Some(typed) = rule.guard.ground(operand) else {
                // A unary value gets the code that a ground term of one atom would have.
                code.push(1);
                encode_label(self.value(operand), &mut code);
                code.extend([0, 0]);
                continue;
            };
            let (atoms, roots) = (&self.grounds[typed], &rule.head.typed[typed].roots);
            let numbers: FxHashMap<AtomRef, u64> = atoms.iter().copied().zip(1..).collect();
            encode_number(atoms.len() as u64, &mut code);
            for &atom in atoms {
                encode_label(&graph.label(atom), &mut code);
                for peer in graph.peers(atom) {
                    let root = roots.iter().position(|&root| self.port(root) == *peer);
                    encode_number(numbers.get(&peer.atom).copied().unwrap_or(0), &mut code);
                    encode_number(root.map_or(peer.index.into(), |root| root as u64), &mut code);
                }
            }
        }
        code
    }

    /// For a `uniq` rule: which copy of it has not fired for these values, and its record of them.
    pub fn first_time(&self, graph: &Graph, rule: &Rule) -> Option<(usize, Vec<u8>)> {
        let record = self.encode(rule.guard.uniq.as_ref()?, graph, rule, self.rule.to_le_bytes().to_vec());
        let mut copies =
            if rule.reach == Reach::Held { &graph.membrane(self.membranes[0]).rules } else { &graph.system_rules }
                .iter();
        let copy = copies
            .position(|held| held.set == rule.set && held.history.as_ref().is_some_and(|seen| !seen.contains(&record)));
        Some((copy?, record))
    }
}
