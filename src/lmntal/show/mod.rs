//! A state read as terms: as text, as a snapshot, and as an explained firing.

mod explain;
mod print;
mod snapshot;

use super::graph::{AtomRef, Graph, MembraneRef, NONE, Port, ROOT};
use super::label::{Class, Functor, Symbol};
use super::rules::{Rule, Rules};
use crate::engine::Id;

/// What a membrane lists between commas.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Item {
    /// By its outermost atom.
    Term(AtomRef),
    Membrane(MembraneRef),
}

/// Which atoms are written inside which. An atom goes where its last link leads, if that is in its
/// own membrane.
pub struct Terms<'a> {
    graph: &'a Graph,
    rules: &'a Rules,
    /// For each atom, the outermost atom of its term.
    roots: Vec<AtomRef>,
    /// The ends of the free links.
    outside: Vec<AtomRef>,
    /// The names of all other links are this and a number.
    prefix: String,
}

/// What counts towards `print-limit`.
pub fn count_printed(graph: &Graph) -> u64 {
    (graph.live_atoms().filter(|&atom| graph.atom(atom).membrane != NONE).count() + graph.count_membranes()) as u64
}

impl<'a> Terms<'a> {
    pub fn new(graph: &'a Graph, rules: &'a Rules) -> Self {
        let outside = graph.live_atoms().filter(|&atom| graph.atom(atom).membrane == NONE).collect();
        let mut terms = Terms { graph, rules, roots: vec![NONE; graph.extent().0], outside, prefix: "L".into() };
        let is_taken = |terms: &Terms, &end: &AtomRef| {
            terms.symbol(end).name.strip_prefix(&terms.prefix).is_some_and(|rest| rest.parse::<u64>().is_ok())
        };
        while terms.outside.iter().any(|end| is_taken(&terms, end)) {
            terms.prefix.push('_');
        }
        let mut path = Vec::new();
        graph.live_atoms().for_each(|atom| terms.find_root(atom, &mut path));
        terms
    }

    /// Follows the holders outwards. An atom counts as its own root meanwhile, which cuts a cycle where it was entered.
    fn find_root(&mut self, mut atom: AtomRef, path: &mut Vec<AtomRef>) {
        while self.roots[atom as usize] == NONE {
            self.roots[atom as usize] = atom;
            path.push(atom);
            atom = self.holder(atom).unwrap_or(atom);
        }
        let root = self.roots[atom as usize];
        path.drain(..).for_each(|inner| self.roots[inner as usize] = root);
    }

    /// The atom that this one is an argument of.
    fn holder(&self, atom: AtomRef) -> Option<AtomRef> {
        let (peer, membrane) = (*self.graph.peers(atom).last()?, self.graph.atom(atom).membrane);
        let is_near = membrane != NONE && self.graph.atom(peer.atom).membrane == membrane;
        let is_inner = || !self.is_last(peer) || self.inwardness(atom) > self.inwardness(peer.atom);
        (is_near && !self.is_tag(atom) && is_inner()).then_some(peer.atom)
    }

    /// Of two atoms joined by their last links, this decides which is the argument.
    fn inwardness(&self, atom: AtomRef) -> impl Ord + use<> {
        let actual = self.graph.atom(atom);
        (!self.is_tag(atom), self.is_data(atom), actual.is_term, actual.arity > 1, actual.id)
    }

    fn symbol(&self, atom: AtomRef) -> &'a Symbol {
        &self.rules.symbols[self.graph.atom(atom).functor]
    }

    /// `+L` and `-L`.
    fn is_tag(&self, atom: AtomRef) -> bool {
        let symbol = self.symbol(atom);
        symbol.arity == 1 && symbol.class == Class::Name && matches!(&*symbol.name, "+" | "-")
    }

    /// Numbers, strings, hyperlinks and lists.
    fn is_data(&self, atom: AtomRef) -> bool {
        let actual = self.graph.atom(atom);
        matches!(actual.functor, Functor::NIL | Functor::CONS)
            || (actual.arity == 1 && matches!(self.symbol(atom).class, Class::Data | Class::FreeLink))
    }

    fn is_last(&self, port: Port) -> bool {
        port.index + 1 == self.graph.atom(port.atom).arity
    }

    fn root(&self, atom: AtomRef) -> AtomRef {
        self.roots[atom as usize]
    }

    /// The atom that is written in place of this port's link.
    fn argument(&self, port: Port) -> Option<AtomRef> {
        let peer = self.graph.peer(port);
        (self.is_last(peer) && self.root(peer.atom) != peer.atom).then_some(peer.atom)
    }

    fn id(&self, item: Item) -> Id {
        match item {
            Item::Term(atom) => self.graph.atom(atom).id,
            Item::Membrane(membrane) => self.graph.membrane(membrane).id,
        }
    }

    fn position(&self, item: Item) -> u32 {
        match item {
            Item::Term(atom) => self.graph.atom(atom).rank,
            Item::Membrane(_) => self.id(item).0 as u32,
        }
    }

    /// In the order shown.
    fn items(&self, membrane: MembraneRef) -> Vec<Item> {
        let terms = self.graph.atoms_in(membrane).filter(|&atom| self.root(atom) == atom).map(Item::Term);
        let mut items: Vec<Item> = terms.chain(self.graph.children(membrane).map(Item::Membrane)).collect();
        items.sort_unstable_by_key(|&item| self.position(item));
        items
    }

    /// Each reads back as the rule that it is in this membrane.
    fn rule_texts(&self, membrane: MembraneRef) -> impl Iterator<Item = String> + use<'a> {
        let held = &self.graph.membrane(membrane).rules;
        self.rules_in(membrane).map(|rule| match held.iter().any(|held| held.is_instant && held.set == rule.set) {
            true => format!("{{'$callback'(zerostep). {}}}.", rule.text()),
            false => rule.text(),
        })
    }

    /// Whether it holds only rules and membranes. Without its rules it would look like a protecting membrane, so
    /// `@rules` stands for them where they are left out.
    fn is_wrapper(&self, membrane: MembraneRef) -> bool {
        let actual = self.graph.membrane(membrane);
        membrane != ROOT && actual.atoms == 0 && actual.children > 0 && self.rules_in(membrane).next().is_some()
    }

    /// Without the standard modules, which come with the atoms that use them.
    fn rules_in(&self, membrane: MembraneRef) -> impl Iterator<Item = &'a Rule> + use<'a> {
        let rules = self.rules;
        let sets = self.graph.membrane(membrane).rules.iter();
        sets.flat_map(move |held| &rules.sets[held.set as usize].rules)
            .map(move |&rule| rules.rule(rule))
            .filter(|rule| !rule.is_standard)
    }
}
