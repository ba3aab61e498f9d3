//! Which rules a changed atom or membrane may have enabled.

use super::head::Head;
use super::plan::Start;
use super::{Rule, RuleId};
use crate::lmntal::label::Functor;

pub struct Trigger {
    pub rule: RuleId,
    pub start: Start,
    /// The head's membrane that is, or holds, the changed thing.
    pub membrane: usize,
    pub needs: Needs,
}

/// A quick test that spares most searches.
#[derive(Clone, Copy)]
pub enum Needs {
    Nothing,
    /// The atom's port leads to this functor.
    Peer(u32, Functor),
    /// The atom's membrane holds this functor.
    Sibling(Functor),
    /// The membrane has changed at least this much.
    Change(Change),
}

/// What happened to a membrane. Each may include those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Change {
    /// It lost something, so a head that lists its exact content may match.
    Thinned,
    /// Membranes moved in or out, so other links cross it.
    Rearranged,
    /// It is new, or has another place, name or set of rules.
    Replaced,
    /// It has rules that it may not have had.
    GivenRules,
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
        let trigger = |start, membrane, needs| Trigger { rule: id, start, membrane, needs };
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
            self.atoms[functor(index).0 as usize].push(trigger(Start::Atom(index as u16), atom.membrane, needs));
        }
        for (index, membrane) in head.membranes.iter().enumerate().skip(1) {
            let is_crossed = head.wires.iter().any(|wire| wire.leaves == Some(index) || wire.enters == Some(index));
            let needs = Needs::Change(match membrane.context {
                None => Change::Thinned,
                Some(_) if is_crossed => Change::Rearranged,
                Some(_) => Change::Replaced,
            });
            let key = held(index).min_by_key(|&atom| rarity(atom));
            let list = key.map_or(&mut self.any_membrane, |atom| &mut self.membranes[functor(atom).0 as usize]);
            list.push(trigger(Start::Membrane(index as u16), index, needs));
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
