//! The matched parts whose size a rule does not know: process contexts and ground terms.

use rustc_hash::{FxHashMap, FxHashSet};

use super::found::Match;
use crate::lmntal::graph::{AtomRef, Graph, MembraneRef, NONE, Port};
use crate::lmntal::label::Label;
use crate::lmntal::rules::Rule;
use crate::lmntal::rules::head::WireEnd;

#[derive(Default)]
pub struct Content {
    /// At any depth.
    pub atoms: Vec<AtomRef>,
    /// Each after its parent.
    pub membranes: Vec<MembraneRef>,
    /// Where its free links end in it.
    pub ends: Vec<Port>,
    /// The hyperlinks that a copy does not share with it.
    pub local: Vec<u32>,
}

impl Content {
    /// All of a matched membrane that the head does not mention.
    pub fn of_context(graph: &Graph, rule: &Rule, found: &Match, index: usize) -> Content {
        let membrane = found.membranes[index];
        let matched: FxHashSet<AtomRef> = found.all_atoms(rule).collect();
        let children = graph.children(membrane).filter(|child| !found.membranes.contains(child)).collect();
        let membranes = graph.with_descendants(children);
        let own = graph.atoms_in(membrane).filter(|atom| !matched.contains(atom));
        let atoms = own.chain(membranes.iter().flat_map(|&inner| graph.atoms_in(inner))).collect();
        Content { atoms, membranes, ..Content::default() }
    }

    pub fn of_ground(graph: &Graph, rule: &Rule, found: &Match, typed: usize) -> Content {
        let ends = rule.head.typed[typed].roots.iter().map(|&root| graph.peer(found.port(root))).collect();
        let mut content = Content { atoms: found.grounds[typed].clone(), ends, ..Content::default() };
        if let Some(local) = rule.guard.locals.get(&typed) {
            let mut places: Vec<u32> = content.atoms.iter().filter_map(|&atom| graph.hyperlink_of(atom)).collect();
            places.sort_unstable();
            for inside in places.chunk_by(u32::eq) {
                let hyperlink = &graph.hyperlinks()[inside[0] as usize];
                let is_whole = local.is_followed || inside.len() == hyperlink.ends.len();
                content.local.extend((is_whole && local.includes(hyperlink.attribute.as_ref())).then_some(inside[0]));
            }
        }
        content
    }

    /// All that links lead to from a port, without going back through it.
    pub fn behind(graph: &Graph, port: Port) -> Content {
        let first = graph.peer(port);
        let (mut atoms, mut seen, mut at) = (vec![first.atom], FxHashSet::from_iter([port.atom, first.atom]), 0);
        while let Some(&atom) = atoms.get(at) {
            atoms.extend(graph.peers(atom).iter().map(|peer| peer.atom).filter(|&peer| seen.insert(peer)));
            at += 1;
        }
        Content { atoms, ends: vec![first], ..Content::default() }
    }

    /// A membrane with all that it holds.
    pub fn of_membrane(graph: &Graph, membrane: MembraneRef) -> Content {
        let membranes = graph.with_descendants(vec![membrane]);
        let atoms: Vec<AtomRef> = membranes.iter().flat_map(|&inner| graph.atoms_in(inner)).collect();
        let inside: FxHashSet<AtomRef> = atoms.iter().copied().collect();
        let ports = atoms.iter().flat_map(|&atom| graph.ports(atom));
        let ends = ports.filter(|&port| !inside.contains(&graph.peer(port).atom)).collect();
        Content { atoms, membranes, ends, local: Vec::new() }
    }

    /// Whether a context has no free links but those that the head names.
    pub fn is_closed(&self, graph: &Graph, rule: &Rule, found: &Match, index: usize) -> bool {
        let named = rule.head.membranes[index].context.as_ref().map_or(&[][..], |context| &context.ends);
        let atoms: FxHashSet<AtomRef> = self.atoms.iter().copied().collect();
        let port = |end: WireEnd| found.end(end, rule, graph);
        // Two of the named links may be one link that only passes through.
        let passes = |end: WireEnd| {
            named.iter().any(|&other| other != end && port(WireEnd { is_far: !other.is_far, ..other }) == port(end))
        };
        let ending = named.iter().filter(|&&end| atoms.contains(&port(end).atom)).count();
        let leaving = self.atoms.iter().flat_map(|&atom| graph.peers(atom)).filter(|peer| !atoms.contains(&peer.atom));
        named.iter().all(|&end| atoms.contains(&port(end).atom) || passes(end)) && leaving.count() == ending
    }

    pub fn copy_into(&self, graph: &mut Graph, target: MembraneRef) -> Content {
        let mut copy = Content::default();
        let mut membranes = FxHashMap::default();
        for &membrane in &self.membranes {
            let made = graph.add_membrane(graph.membrane(membrane).name);
            graph.membrane_mut(made).rules = graph.membrane(membrane).rules.clone();
            graph.move_membrane(made, *membranes.get(&graph.membrane(membrane).parent).unwrap_or(&target));
            membranes.insert(membrane, made);
            copy.membranes.push(made);
        }
        let renew = |&place: &u32| (place, graph.add_hyperlink(graph.hyperlinks()[place as usize].attribute.clone()));
        let renewed: FxHashMap<u32, Label> = self.local.iter().map(renew).collect();
        let mut atoms = FxHashMap::with_capacity_and_hasher(self.atoms.len(), Default::default());
        for &atom in &self.atoms {
            let old = *graph.atom(atom);
            let membrane = if old.membrane == NONE { NONE } else { *membranes.get(&old.membrane).unwrap_or(&target) };
            let own = graph.hyperlink_of(atom).and_then(|place| renewed.get(&place).cloned());
            let made = graph.add_atom(&own.unwrap_or_else(|| graph.label(atom)), old.arity, membrane);
            graph.set_origin(made, old.is_term, old.value);
            atoms.insert(atom, made);
            copy.atoms.push(made);
        }
        let image = |port: Port| Some(Port { atom: *atoms.get(&port.atom)?, ..port });
        for (&atom, &made) in self.atoms.iter().zip(&copy.atoms) {
            for index in 0..graph.atom(atom).arity {
                if let Some(peer) = image(graph.peer(Port { atom, index })) {
                    graph.link(Port { atom: made, index }, peer);
                }
            }
        }
        copy.ends = self.ends.iter().filter_map(|&end| image(end)).collect();
        copy
    }

    /// Gives a copy the order of the original, so that the two are shown alike.
    pub fn order_like(&self, original: &Content, graph: &mut Graph) {
        let atom = |(&old, &new): (&AtomRef, &AtomRef)| (graph.atom(old).rank, true, new);
        let membrane = |(&old, &new): (&MembraneRef, &MembraneRef)| (graph.membrane(old).id.0 as u32, false, new);
        let mut all: Vec<_> = original.atoms.iter().zip(&self.atoms).map(atom).collect();
        all.extend(original.membranes.iter().zip(&self.membranes).map(membrane));
        all.sort_unstable();
        for (_, is_atom, copy) in all {
            if is_atom { graph.renew(copy, None) } else { graph.renew_membrane(copy) }
        }
    }

    pub fn remove(&self, graph: &mut Graph) {
        self.atoms.iter().for_each(|&atom| graph.remove_atom(atom));
        self.membranes.iter().rev().for_each(|&membrane| graph.remove_membrane(membrane));
    }
}
