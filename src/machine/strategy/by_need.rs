//! Call-by-need: pending work is never copied, so a link may have several consumers and form cycles.

use crate::compile::{FunctionId, Head, Root, SiteId};
use crate::machine::store::term::Term;
use crate::machine::{Fixed, Machine};

impl Machine {
    /// A definition without parameters has one atom for the whole query.
    #[inline(never)]
    pub(in crate::machine) fn shared_atom(&mut self, function: FunctionId, site: SiteId) -> Term {
        if let Some(&known) = self.shared.get(&function) {
            return self.graph.follow(known);
        }
        let link = self.atom_without_arguments(Head::Function(function), site);
        self.graph.retain(link);
        self.shared.insert(function, link);
        link
    }

    /// A link of a recursive `let`, which can be used before it is known.
    #[inline(never)]
    pub(in crate::machine) fn reserve(&mut self, site: SiteId) -> Term {
        self.atom_without_arguments(Head::Value, site)
    }

    fn atom_without_arguments(&mut self, head: Head, site: SiteId) -> Term {
        let arguments = self.graph.arguments(&[]);
        Term::link(self.graph.add_atom(head, site, arguments, false, self.steps))
    }

    /// Says what a reserved link is, which closes the cycle.
    #[inline(never)]
    pub(in crate::machine) fn tie(&mut self, fixed: &Fixed, link: Term, root: &Root) -> Term {
        let atom = link.as_link().expect("a reserved link");
        match root {
            Root::Atom(root) => self.build_in_place(fixed, atom, root),
            Root::Value(operand) => {
                let term = self.operand(fixed, *operand);
                if self.graph.follow(term) == link {
                    let arguments = self.graph.arguments(&[term]);
                    self.rewrite(atom, Head::Value, arguments);
                } else {
                    self.retire(atom, term);
                    // Its users may be yet to come, so it must not be freed here.
                    self.graph[atom].users -= 1;
                }
            }
        }
        link
    }
}
