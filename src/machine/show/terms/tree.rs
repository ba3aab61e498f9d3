//! A state as a tree, for those who compare states and do not print them.

use super::Style;
use super::document::{Document, NodeId, ShareId};
use super::source::Scope;
use super::state::Reader;
use crate::compile::Form;
use crate::engine::{Engine, Id, Strategy};
use crate::machine::store::term::Term;
use crate::machine::{Machine, answer_atom};
use crate::tree::{DefId, ExprKind, Pattern};
use crate::types::Program;

/// The ways in which one state can be written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum View {
    /// As a line of a derivation, where a closed call reads as its value.
    Closed,
    /// As a line with all calls open.
    Open,
    /// With every atom and constructor that it has.
    Exact,
}

pub struct Tree<'a> {
    pub program: &'a Program,
    pub document: Document,
    pub root: NodeId,
    /// Whether work that it mentions twice is done once.
    pub shares_work: bool,
    /// The parts that are what a definition without parameters has become.
    pub definitions: Vec<(ShareId, DefId)>,
}

impl Machine {
    /// It is cut after about `size` atoms.
    pub fn tree(&self, view: View, size: usize) -> Tree<'_> {
        self.tree_of(view, size, |reader| reader.term(Term::link(self.root().unwrap_or(answer_atom()))))
    }

    /// The right side of a call whose one equation is a `case`. That is no state, since one rule does both.
    pub fn tree_of_case(&self, call: Id, view: View, size: usize) -> Option<Tree<'_>> {
        let (code, atom) = (&self.fixed.code, &self.graph[self.atom_with(call)?]);
        let definition = code.definition_of(atom.head)?;
        let ([equation], arguments) =
            (&code.program.definition(definition).equations[..], self.graph.heap.fields(atom.arguments))
        else {
            return None;
        };
        let is_plain = |pattern: &Pattern| matches!(pattern, Pattern::Bind(_));
        (matches!(equation.body.kind, ExprKind::Case(..))
            && equation.patterns.iter().all(is_plain)
            && equation.patterns.len() == arguments.len())
        .then(|| {
            let mut scope = Scope::with(equation.patterns.iter().flat_map(Pattern::binders), arguments);
            self.tree_of(view, size, |reader| reader.expression(&mut scope, &equation.body))
        })
    }

    fn tree_of(&self, view: View, size: usize, read: impl FnOnce(&mut Reader) -> NodeId) -> Tree<'_> {
        let style =
            Style { is_line: view != View::Exact, closes: view == View::Closed, ..Style::exact(2 * size + 1_000) };
        let (code, mut reader) = (&self.fixed.code, Reader::new(self, None, size, style));
        reader.is_bare = view == View::Exact;
        let root = read(&mut reader);
        // A value with a name has an id too.
        let values = reader.shares.iter().filter(|(term, _)| term.as_link().is_none());
        values.for_each(|(_, share)| reader.document.shares[share.0].atom = None);
        let definition = |link| {
            let value = self.graph.follow(link);
            let Form::Definition(id) = code[self.shared.with_value(&self.graph, value)?.0].form else { return None };
            Some((reader.share_of(value)?, id))
        };
        let definitions = self.shared.links().filter(|_| self.end().is_none()).filter_map(definition).collect();
        reader.name_unused_variables();
        let shares_work = self.strategy != Strategy::Outermost;
        Tree { program: &code.program, document: reader.document, root, shares_work, definitions }
    }
}
