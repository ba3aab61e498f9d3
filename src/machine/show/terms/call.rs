//! One call with its arguments, for a message about the user's functions.

use rustc_hash::FxHashSet;

use super::state::Reader;
use super::{QUOTED, Style};
use crate::machine::Machine;
use crate::machine::store::term::{AtomId, Term};

/// The most terms that are looked at.
const SEARCHED: usize = 200;

impl Machine {
    /// Local functions go by their names, and the private work of the library is left out.
    pub(in crate::machine) fn quote_call(&self, call: AtomId) -> String {
        let (graph, mut shown, mut terms) = (&self.graph, FxHashSet::default(), vec![Term::link(call)]);
        for index in 0..SEARCHED {
            let Some(term) = terms.get(index).map(|&term| graph.follow(term)) else { break };
            let atom = term.as_link().filter(|&atom| self.reads_publicly(graph[atom].head) && shown.insert(atom));
            if let Some(block) = atom.map(|atom| graph[atom].arguments).or(term.as_data()) {
                terms.extend(graph.heap.fields(block).iter().filter(|field| field.is_counted()).take(SEARCHED));
            }
        }
        let mut reader = Reader::new(self, Some(shown), QUOTED / 2, Style::exact(QUOTED / 2));
        (reader.is_quotation, reader.most_passed) = (true, SEARCHED);
        let body = reader.term(Term::link(call));
        reader.document.functions.clear();
        reader.print(body, None, None).0.term.cut(QUOTED).text
    }
}
