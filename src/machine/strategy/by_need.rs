//! Call-by-need: pending work is never copied, so a link may have several consumers and form cycles.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::compile::{FunctionId, Head, Root, SiteId};
use crate::machine::fire::build::term_of;
use crate::machine::store::graph::{Atom, Graph};
use crate::machine::store::term::Term;
use crate::machine::{Fixed, Links, Machine};

/// The one atom of each definition without parameters that has been mentioned. It counts as a user of each.
#[derive(Clone, Default)]
pub struct SharedDefinitions(FxHashMap<FunctionId, Term>);

impl SharedDefinitions {
    pub fn get(&self, function: FunctionId) -> Option<Term> {
        self.0.get(&function).copied()
    }

    /// The definition that has this value, and its link.
    pub fn with_value(&self, graph: &Graph, value: Term) -> Option<(FunctionId, Term)> {
        let found = self.0.iter().filter(|entry| graph.follow(*entry.1) == value);
        found.map(|(&function, &link)| (function, link)).min_by_key(|entry| entry.0)
    }

    pub fn has_any(&self) -> bool {
        !self.0.is_empty()
    }

    /// In the order of their functions.
    pub fn entries(&self) -> impl Iterator<Item = (FunctionId, Term)> {
        let mut entries: Vec<_> = self.0.iter().map(|(&function, &link)| (function, link)).collect();
        entries.sort_by_key(|entry| entry.0);
        entries.into_iter()
    }

    pub fn links(&self) -> impl Iterator<Item = Term> {
        self.entries().map(|entry| entry.1)
    }
}

impl Machine {
    /// A definition without parameters has one atom for the whole query.
    #[inline(never)]
    pub(in crate::machine) fn shared_atom(&mut self, function: FunctionId, sites: (SiteId, SiteId)) -> Term {
        if let Some(known) = self.shared.get(function) {
            return self.graph.follow(known);
        }
        let link = self.atom_without_arguments(Head::Function(function), sites);
        self.graph.retain(link);
        self.shared.0.insert(function, link);
        link
    }

    pub(in crate::machine) fn forget_definitions_but(&mut self, callable: &FxHashSet<FunctionId>) {
        let mut forgotten: Vec<_> = self.shared.0.extract_if(|function, _| !callable.contains(function)).collect();
        forgotten.sort_by_key(|entry| entry.0);
        forgotten.into_iter().for_each(|(_, link)| self.graph.release(link));
    }

    /// A link of a recursive `let`, which can be used before it is known.
    #[inline(never)]
    pub(in crate::machine) fn reserve(&mut self, sites: (SiteId, SiteId)) -> Term {
        self.atom_without_arguments(Head::Value, sites)
    }

    fn atom_without_arguments(&mut self, head: Head, sites: (SiteId, SiteId)) -> Term {
        let arguments = self.graph.arguments(&[]);
        Term::link(self.graph.add_atom(Atom::new(head, sites, arguments, self.meter.steps())))
    }

    /// Says what a reserved link is, which closes the cycle.
    #[inline(never)]
    pub(in crate::machine) fn tie(&mut self, fixed: &Fixed, links: &Links, link: Term, root: &Root) -> Term {
        let atom = link.as_link().expect("a reserved link");
        match root {
            Root::Atom(root) => self.build_in_place(fixed, links, atom, root),
            Root::Value(operand) => {
                let term = term_of(fixed, links, *operand);
                if self.graph.follow(term) == link {
                    let arguments = self.graph.arguments(&[term]);
                    self.rewrite(atom, Head::Value, arguments);
                } else {
                    self.retire(atom, term);
                    // Takes back the user that `retire` added. A release could free the link before the rest of
                    // the right-hand side has used it.
                    self.graph[atom].users -= 1;
                }
            }
        }
        link
    }
}
