//! Which rules a changed atom or membrane may have enabled.

use super::head::Head;
use super::plan::Start;
use super::{Rule, RuleId, SetId};
use crate::lmntal::label::Functor;

pub struct Trigger {
    pub rule: RuleId,
    pub set: SetId,
    pub start: Start,
    /// How many membranes lie between the changed thing and the rule.
    pub depth: u32,
    pub needs: Needs,
}

/// A quick test that spares most searches.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Needs {
    Nothing,
    /// The atom's port leads to this functor.
    Peer(u32, Functor),
    /// The atom's membrane holds this functor.
    Sibling(Functor),
    /// The membrane holds exactly what the head lists, so losing an atom can make it match.
    ExactContent,
}

#[derive(Default)]
pub struct Index {
    /// By the atom's functor.
    pub atoms: Vec<Vec<Trigger>>,
    /// By the rarest functor that the membrane must hold.
    pub membranes: Vec<Vec<Trigger>>,
    /// For membranes that need hold no atom.
    pub any_membrane: Vec<Trigger>,
    /// The rules with an empty head.
    pub headless: Vec<Trigger>,
}

impl Index {
    pub fn new(rules: &[Rule], functors: usize) -> Index {
        let mut uses = vec![0_usize; functors];
        rules.iter().flat_map(|rule| &rule.head.atoms).for_each(|atom| uses[atom.label.functor().0 as usize] += 1);
        let table = || std::iter::repeat_with(Vec::new).take(functors).collect();
        let mut index = Index { atoms: table(), membranes: table(), ..Index::default() };
        for (id, rule) in (0..).zip(rules) {
            index.add(id, rule, &uses);
        }
        index
    }

    fn add(&mut self, id: RuleId, rule: &Rule, uses: &[usize]) {
        let head = &rule.head;
        let trigger = |start, depth, needs| Trigger { rule: id, set: rule.set, start, depth, needs };
        let functor = |atom: usize| head.atoms[atom].label.functor();
        let rarity = |atom: usize| (uses[functor(atom).0 as usize], head.atoms[atom].is_term);
        let held = |membrane| (0..head.atoms.len()).filter(move |&atom| head.atoms[atom].membrane == membrane);
        for (index, atom) in head.atoms.iter().enumerate().filter(|&(index, _)| !is_leaf(head, index)) {
            let peers = (0..).zip(&atom.peers).filter_map(|(port, peer)| Some((port, (*peer)?.atom)));
            let sibling =
                held(atom.membrane).filter(|&other| rarity(other) < rarity(index)).min_by_key(|&other| rarity(other));
            let needs = match (peers.min_by_key(|&(_, peer)| rarity(peer)), sibling) {
                (Some((port, peer)), _) if sibling.is_none_or(|sibling| rarity(peer) <= rarity(sibling)) => {
                    Needs::Peer(port, functor(peer))
                }
                (_, sibling) => sibling.map_or(Needs::Nothing, |sibling| Needs::Sibling(functor(sibling))),
            };
            let depth = head.membranes[atom.membrane].depth;
            self.atoms[functor(index).0 as usize].push(trigger(Start::Atom(index as u16), depth, needs));
        }
        for (index, membrane) in head.membranes.iter().enumerate().skip(1) {
            let needs = if membrane.context.is_none() { Needs::ExactContent } else { Needs::Nothing };
            let key = held(index).min_by_key(|&atom| rarity(atom));
            let list = key.map_or(&mut self.any_membrane, |atom| &mut self.membranes[functor(atom).0 as usize]);
            list.push(trigger(Start::Membrane(index as u16), membrane.depth, needs));
        }
        if head.atoms.is_empty() && head.membranes.len() == 1 {
            self.headless.push(trigger(Start::Anywhere, 0, Needs::Nothing));
        }
    }
}

/// Whatever touches a unary atom touches its neighbour too, so one of the two needs no trigger.
fn is_leaf(head: &Head, atom: usize) -> bool {
    matches!(head.atoms[atom].peers[..], [Some(peer)] if head.atoms[peer.atom].peers.len() > 1 || peer.atom < atom)
}
