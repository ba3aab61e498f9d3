//! Which rules a changed atom or membrane may have enabled.

use std::collections::VecDeque;

use super::head::{Head, Slot};
use super::plan::Start;
use super::{Rule, RuleId};
use crate::lmntal::label::{Functor, Label};

pub struct Trigger {
    pub rule: RuleId,
    /// The links from a changed atom to the one that the search starts from. Linked atoms of a head all
    /// lead to the same one, so changing several of them costs one search.
    pub path: Box<[Hop]>,
    pub start: Start,
    /// The head's membrane that is, or holds, the start.
    pub membrane: usize,
    pub needs: Needs,
}

/// The link at `port` must lead to the port `arrival` of an atom with this functor.
#[derive(Clone, Copy)]
pub struct Hop {
    pub port: u32,
    pub arrival: u32,
    pub functor: Functor,
}

/// A quick test that spares most searches.
pub enum Needs {
    Nothing,
    /// The atom's port leads to this label.
    Peer(u32, Label),
    /// The atom's membrane holds this functor.
    Sibling(Functor),
    /// The membrane has changed at least this much.
    Change(Change),
}

/// What happened to a membrane. A later kind wakes all the rules that an earlier kind wakes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Change {
    /// It lost something, so a head that lists its exact content may match.
    Thinned,
    /// Membranes moved in or out, so other links cross it.
    Rearranged,
    /// It is new, or has another place, name or set of rules.
    Replaced,
    /// It gained rules, so all that it holds must be tried again.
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
        let trigger = |start, membrane, needs| Trigger { rule: id, path: Box::default(), start, membrane, needs };
        let functor = |atom: usize| head.atoms[atom].label.functor();
        let rarity = |atom: usize| (uses[functor(atom).0 as usize], head.atoms[atom].is_term);
        let held = |membrane| (0..head.atoms.len()).filter(move |&atom| head.atoms[atom].membrane == membrane);
        let mut anchors: Vec<usize> = (0..head.atoms.len()).filter(|&atom| !is_leaf(head, atom)).collect();
        anchors.sort_by_key(|&atom| (functor(atom) == Functor::CONS, rarity(atom)));
        let routes = routes(head, &anchors);
        for changed in (0..head.atoms.len()).filter(|&atom| !is_leaf(head, atom)) {
            let (mut path, mut index) = (Vec::new(), changed);
            while let Some((port, to)) = routes[index] {
                path.push(Hop { port, arrival: to.port, functor: functor(to.atom) });
                index = to.atom;
            }
            let atom = &head.atoms[index];
            let peers = (0..).zip(&atom.peers).filter_map(|(port, peer)| Some((port, (*peer)?.atom)));
            let sibling =
                held(atom.membrane).filter(|&other| rarity(other) < rarity(index)).min_by_key(|&other| rarity(other));
            let needs = match (peers.min_by_key(|&(_, peer)| (!functor(peer).is_data(), rarity(peer))), sibling) {
                (Some((port, peer)), _)
                    if sibling.is_none_or(|sibling| functor(peer).is_data() || rarity(peer) <= rarity(sibling)) =>
                {
                    Needs::Peer(port, head.atoms[peer].label.clone())
                }
                (_, sibling) => sibling.map_or(Needs::Nothing, |sibling| Needs::Sibling(functor(sibling))),
            };
            let trigger = Trigger { path: path.into(), ..trigger(Start::Atom(index as u16), atom.membrane, needs) };
            self.atoms[functor(changed).0 as usize].push(trigger);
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

/// For each atom, the port that leads towards the first anchor that it is linked to, and where it arrives.
fn routes(head: &Head, anchors: &[usize]) -> Vec<Option<(u32, Slot)>> {
    let (mut routes, mut is_reached) = (vec![None; head.atoms.len()], vec![false; head.atoms.len()]);
    for &anchor in anchors {
        let mut queue = VecDeque::from_iter((!std::mem::replace(&mut is_reached[anchor], true)).then_some(anchor));
        while let Some(atom) = queue.pop_front() {
            for (port, peer) in (0..).zip(&head.atoms[atom].peers) {
                if let Some(peer) = peer.filter(|peer| !std::mem::replace(&mut is_reached[peer.atom], true)) {
                    routes[peer.atom] = Some((peer.port, Slot { atom, port }));
                    queue.push_back(peer.atom);
                }
            }
        }
    }
    routes
}

/// Whatever touches a unary atom touches its neighbour too, so one of the two needs no trigger.
fn is_leaf(head: &Head, atom: usize) -> bool {
    matches!(head.atoms[atom].peers[..], [Some(peer)] if head.atoms[peer.atom].peers.len() > 1 || peer.atom < atom)
}
