//! `let (a, b) = e`, as it was written.
//!
//! The parser makes `whole = e ; a = case whole of (a, b) -> a` of it, and the same for `b`. Such a `case` is a
//! selector. Here the selectors of one pattern become one binding again.

use rustc_hash::FxHashMap;

use super::document::{Binder, Clause, Node, NodeId};
use super::source::Scope;
use super::state::Reader;
use crate::compile::Head;
use crate::engine::Strategy;
use crate::machine::store::term::{AtomId, Term};
use crate::tree::{Binding, Name, Pattern, Selector};

/// For each value that is taken apart and each pattern's place, the nodes of the pattern's variables.
pub type Destructured = FxHashMap<(Term, usize), Vec<(Name, NodeId)>>;

fn selector(binding: &Binding) -> Option<Selector<'_>> {
    binding.equations.first().filter(|only| only.patterns.is_empty())?.body.as_selector()
}

impl Reader<'_> {
    /// The pattern with `node` for each of its variables.
    fn pattern_with(
        &mut self,
        scope: &mut Scope,
        pattern: &Pattern,
        mut node: impl FnMut(&Name) -> Node,
    ) -> (NodeId, Vec<(Name, NodeId)>) {
        let mut variables = Vec::new();
        for local in pattern.binders() {
            let written = self.document.add(node(&local.name));
            scope.stand_for(local.id, written);
            variables.push((local.name.clone(), written));
        }
        (self.pattern(scope, pattern), variables)
    }

    fn destructuring(&mut self, pattern: NodeId, whole: NodeId) -> Vec<Clause> {
        vec![Clause {
            binders: Vec::new(),
            heads: Vec::new(),
            body: self.document.add(Node::Destructuring(pattern, whole)),
        }]
    }

    /// The bindings of a `let` that has not begun. The first of a pattern stands for all of it.
    pub fn bindings(
        &mut self,
        scope: &mut Scope,
        binders: Vec<Binder>,
        bindings: Vec<&Binding>,
    ) -> Vec<(Binder, Vec<Clause>)> {
        let (mut read, mut rest) = (Vec::new(), binders.into_iter().zip(bindings).peekable());
        while let Some((binder, first)) = rest.next() {
            let mut parts = vec![(binder, first)];
            let place = |binding: &Binding| binding.equations[0].span.bytes();
            parts.extend(std::iter::from_fn(|| rest.next_if(|next| place(next.1) == place(first))));
            let whole = parts.iter().find(|part| selector(part.1).is_none());
            let Some(Selector { subject, pattern, .. }) = parts.iter().find_map(|part| selector(part.1)) else {
                read.extend(parts.iter().map(|&(binder, binding)| (binder, self.clauses(scope, &binding.equations))));
                continue;
            };
            let whole = self.expression(scope, whole.map_or(subject, |whole| &whole.1.equations[0].body));
            let binder_of = |name: &Name| parts.iter().find(|part| part.1.local.name == *name).map(|part| part.0);
            let (pattern, _) =
                self.pattern_with(scope, pattern, |name| binder_of(name).map_or(Node::wildcard(), Node::Bound));
            let mut clauses = self.destructuring(pattern, whole);
            read.extend(parts.iter().map(|part| (part.0, std::mem::take(&mut clauses))));
        }
        read
    }

    /// The variable that an atom stands for, if it is a selector. The `let` at the top binds its pattern, where a
    /// variable that is no longer needed is `_`. By name each use has a copy of its own, which stays a `case`.
    pub fn selected(&mut self, atom: AtomId) -> Option<NodeId> {
        let (machine, graph) = (self.machine, &self.machine.graph);
        let Head::Function(id) = graph[atom].head else { return None };
        let Selector { pattern, part, span, .. } =
            machine.fixed.code[id].form.as_selector().filter(|_| machine.strategy != Strategy::Outermost)?;
        (graph.heap.fields(graph[atom].arguments).len() == 1).then_some(())?;
        let key = (graph.follow(graph.argument(atom, 0)), span.bytes().start);
        let is_new = !self.destructured.contains_key(&key);
        let pattern = is_new.then(|| {
            let (pattern, variables) =
                self.pattern_with(&mut Scope::of(&machine.fixed.code[id], &[]), pattern, |_| Node::wildcard());
            self.destructured.insert(key, variables);
            pattern
        });
        let &(_, variable) = self.destructured[&key].iter().find(|variable| variable.0 == part.name)?;
        if let Node::Bound(binder) = self.document[variable] {
            return Some(self.document.add(Node::Bound(binder)));
        }
        let binder = self.document.binder(machine.work_names.of(graph, Term::link(atom)).unwrap_or(&part.name));
        self.document.replace(variable, Node::Bound(binder));
        let clauses = pattern.map(|pattern| {
            let whole = self.term(key.0);
            self.destructuring(pattern, whole)
        });
        self.document.functions.push((binder, clauses.unwrap_or_default()));
        Some(self.document.add(Node::Bound(binder)))
    }
}
