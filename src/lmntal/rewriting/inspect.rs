//! A view of a state and its firings from outside, for a caller that knows what the atoms mean.

use super::Rewriter;
use super::found::Match;
use crate::engine::{Firing, Id, Kind};
use crate::lmntal::graph::{AtomRef, MembraneRef, NONE, Port, ROOT};
use crate::lmntal::label::{Functor, Label};
use crate::lmntal::show::Terms;
use crate::lmntal::syntax::Name;
use crate::source::Span;

/// An atom of a state.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    state: &'a Rewriter,
    atom: AtomRef,
}

/// A rule, with the name and the number of links of each atom in its head.
pub struct Outline<'a> {
    pub name: &'a str,
    pub kind: Kind,
    pub span: &'a Span,
    pub head: Vec<(Name, usize)>,
}

/// A firing, with the index of its rule and what it has matched.
pub struct Redex<'a> {
    pub rule: usize,
    pub atoms: Vec<Node<'a>>,
    pub membranes: Vec<Id>,
}

impl Rewriter {
    pub fn outlines(&self) -> impl Iterator<Item = Outline<'_>> {
        self.rules.all.iter().map(|rule| {
            let symbols = rule.head.atoms.iter().map(|atom| &self.rules.symbols[atom.label.functor()]);
            let head = symbols.map(|symbol| (symbol.name.clone(), symbol.arity as usize)).collect();
            Outline { name: &rule.name, kind: rule.kind, span: &rule.span, head }
        })
    }

    /// For each rule, how often it fired, and the last step at which it did.
    pub fn fired(&self) -> &[(u64, u64)] {
        &self.fired
    }

    pub fn next_rule(&self) -> Option<usize> {
        self.next().map(|found| found.rule as usize)
    }

    pub fn next_redex(&self) -> Option<Redex<'_>> {
        self.next().map(|found| self.redex(found))
    }

    /// The first `most` enabled firings, or else the next one.
    pub fn firings(&self, most: Option<usize>) -> Vec<(Firing, Redex<'_>)> {
        let matches: Vec<Match> = match most {
            Some(most) => (0..most).map_while(|index| self.nth_enabled(index)).collect(),
            None => self.next().cloned().into_iter().collect(),
        };
        let terms = Terms::new(&self.graph, &self.rules);
        matches.iter().map(|found| (terms.explain(found), self.redex(found))).collect()
    }

    fn redex(&self, found: &Match) -> Redex<'_> {
        let head = &self.rules.rule(found.rule).head;
        let atoms = found.atoms.iter().take(head.atoms.len()).map(|&atom| Node { state: self, atom });
        let membranes = found.membranes.iter().take(head.membranes.len()).skip(1);
        let membranes = membranes.map(|&membrane| self.graph.membrane(membrane).id).collect();
        Redex { rule: found.rule as usize, atoms: atoms.collect(), membranes }
    }

    fn functor_in_use(&self, name: &str, links: u32) -> Option<Functor> {
        self.rules.symbols.find(&name.into(), links).filter(|&functor| self.graph.count(functor) > 0)
    }

    fn nodes_in(&self, membrane: MembraneRef, name: &str, links: u32) -> impl Iterator<Item = Node<'_>> + use<'_> {
        let functor = self.functor_in_use(name, links);
        let atoms = functor.into_iter().flat_map(move |functor| self.graph.atoms_with(membrane, functor));
        atoms.map(|atom| Node { state: self, atom })
    }

    /// The atoms of this name outside all membranes.
    pub fn outside(&self, name: &str, links: u32) -> impl Iterator<Item = Node<'_>> + use<'_> {
        self.nodes_in(ROOT, name, links)
    }

    /// An atom of this name, in any membrane.
    pub fn anywhere(&self, name: &str, links: u32) -> Option<Node<'_>> {
        let functor = self.functor_in_use(name, links)?;
        let atom = self.graph.live_atoms().find(|&atom| self.graph.atom(atom).functor == functor)?;
        Some(Node { state: self, atom })
    }
}

impl<'a> Node<'a> {
    pub fn id(self) -> Id {
        self.state.graph.atom(self.atom).id
    }

    /// Empty for a number, a string or a hyperlink.
    pub fn name(self) -> &'a str {
        let functor = self.state.graph.atom(self.atom).functor;
        if functor.is_data() { "" } else { &self.state.rules.symbols[functor].name }
    }

    /// A name as it is, a number in digits, and a string without its quotes.
    pub fn text(self) -> String {
        self.state.rules.symbols.spell(&self.state.graph.label(self.atom))
    }

    pub fn integer(self) -> Option<num_bigint::BigInt> {
        match self.state.graph.label(self.atom) {
            Label::Int(small) => Some(small.into()),
            Label::Big(big) => Some((*big).clone()),
            _ => None,
        }
    }

    /// The atom at the other end of each link.
    pub fn peers(self) -> Vec<Node<'a>> {
        self.state.graph.peers(self.atom).iter().map(|&Port { atom, .. }| Node { atom, ..self }).collect()
    }

    /// The hyperlink that this is an end of.
    pub fn hyperlink(self) -> Option<Id> {
        self.state.graph.hyperlink(&self.state.graph.label(self.atom)).map(|hyperlink| hyperlink.id)
    }

    /// The atoms whose first argument is an end of the same hyperlink.
    pub fn subjects(self) -> impl Iterator<Item = Node<'a>> {
        let graph = &self.state.graph;
        let ends = graph.hyperlink(&graph.label(self.atom)).into_iter().flat_map(|hyperlink| &hyperlink.ends);
        let ports = ends.map(|&atom| graph.peer(Port { atom, index: 0 }));
        ports.filter(|port| port.index == 0).map(move |port| Node { atom: port.atom, ..self })
    }

    /// An atom of this name in the same membrane.
    pub fn beside(self, name: &str, links: u32) -> Option<Node<'a>> {
        let membrane = Some(self.state.graph.atom(self.atom).membrane).filter(|&membrane| membrane != NONE)?;
        self.state.nodes_in(membrane, name, links).next()
    }

    /// The membranes around it from the inside out, each with whether it holds rules.
    pub fn membranes(self) -> impl Iterator<Item = (Id, bool)> + use<'a> {
        let graph = &self.state.graph;
        let around = graph.outwards(graph.atom(self.atom).membrane).filter(|&membrane| membrane != ROOT);
        around.map(|membrane| (graph.membrane(membrane).id, !graph.membrane(membrane).rules.is_empty()))
    }
}
