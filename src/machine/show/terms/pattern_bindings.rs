//! `let (a, b) = e`, as it was written.
//!
//! The parser makes `whole = e ; a = case whole of (a, b) -> a` of it, and the same for `b`. Such a `case` is a
//! selector. Here the selectors of one pattern become one binding again.

use rustc_hash::FxHashMap;

use super::document::{Binder, Clause, Meant, Node, NodeId};
use super::source::Scope;
use super::state::Reader;
use super::{QUOTED, Style};
use crate::compile::Head;
use crate::machine::Machine;
use crate::machine::store::term::{AtomId, Term};
use crate::tree::{Binding, Name, Pattern, Selector};

/// For each value that is taken apart and each pattern's place, the nodes of the pattern's variables.
pub type Destructured = FxHashMap<(Term, usize), Vec<(Name, NodeId)>>;

fn selector(binding: &Binding) -> Option<Selector<'_>> {
    binding.equations.first().filter(|only| only.patterns.is_empty())?.body.as_selector()
}

impl Reader<'_> {
    /// The pattern with `node` for each of its variables.
    pub fn pattern_with(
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

    /// The bindings of a `let`. The first of a pattern stands for all of it, unless the whole value keeps its name.
    pub fn bindings(
        &mut self,
        scope: &mut Scope,
        binders: Vec<Binder>,
        bindings: Vec<&Binding>,
        names_whole: bool,
    ) -> Vec<(Binder, Vec<Clause>)> {
        let (mut read, mut rest) = (Vec::new(), binders.into_iter().zip(bindings).peekable());
        while let Some((binder, first)) = rest.next() {
            if let Some(value) = scope.computed_for(&first.equations[0].body) {
                // By value, a variable that nothing uses is at work already. The `let` at the top has its pattern.
                let body = self.term(value);
                if selector(first).is_none() || !self.is_selected(body) {
                    read.push((binder, vec![Clause { binders: Vec::new(), heads: Vec::new(), body }]));
                }
                continue;
            }
            let mut parts = vec![(binder, first)];
            let place = |binding: &Binding| binding.equations[0].span.bytes();
            parts.extend(std::iter::from_fn(|| rest.next_if(|next| place(next.1) == place(first))));
            let whole = parts.iter().find(|part| selector(part.1).is_none());
            let Some(Selector { subject, pattern, .. }) = parts.iter().find_map(|part| selector(part.1)) else {
                read.extend(parts.iter().map(|&(binder, binding)| (binder, self.clauses(scope, &binding.equations))));
                continue;
            };
            let whole = match whole.copied() {
                Some((binder, whole)) if names_whole => {
                    read.push((binder, self.clauses(scope, &whole.equations)));
                    parts.retain(|part| selector(part.1).is_some());
                    self.document.add(Node::Bound(binder))
                }
                whole => self.expression(scope, whole.map_or(subject, |whole| &whole.1.equations[0].body)),
            };
            let binder_of = |name: &Name| parts.iter().find(|part| part.1.local.name == *name).map(|part| part.0);
            let (pattern, _) =
                self.pattern_with(scope, pattern, |name| binder_of(name).map_or(Node::wildcard(), Node::Bound));
            let mut clauses = self.destructuring(pattern, whole);
            read.extend(parts.iter().map(|part| (part.0, std::mem::take(&mut clauses))));
        }
        read
    }

    /// The variable that an atom stands for, if it is a selector. The `let` at the top binds its pattern.
    pub fn selected(&mut self, atom: AtomId) -> Option<NodeId> {
        let (machine, graph) = (self.machine, &self.machine.graph);
        let (Head::Function(id), Selector { pattern, part, span, .. }) = (graph[atom].head, machine.selector(atom)?)
        else {
            return None;
        };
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
            // The pattern names it.
            self.share_of(key.0).into_iter().for_each(|share| self.document.shares[share.0].age = u32::MAX);
            self.destructuring(pattern, whole)
        });
        self.document.functions.push((binder, clauses.unwrap_or_default()));
        Some(self.document.add(Node::Bound(binder)))
    }

    fn is_selected(&self, node: NodeId) -> bool {
        let Node::Shared(share) = self.document[node] else { return false };
        self.document.shares[share.0].node.is_some_and(|node| matches!(self.document[node], Node::Bound(_)))
    }

    /// A variable that is no longer needed keeps its name. It is bound last, so that it gives way to any other.
    pub fn name_unused_variables(&mut self) {
        let mut variables: Vec<_> = self.destructured.values().flatten().cloned().collect();
        variables.sort_by_key(|variable| variable.1.0);
        for (name, node) in variables {
            if !matches!(self.document[node], Node::Bound(_)) {
                let binder = self.document.binder(&name);
                self.document.replace(node, Node::Bound(binder));
                self.document.functions.push((binder, Vec::new()));
            }
        }
    }
}

impl Machine {
    /// The part that a selector takes, if another of its binding has found that the pattern matches.
    pub(in crate::machine) fn matched_part(&self, atom: AtomId) -> Option<Term> {
        let graph = &self.graph;
        let selector = self.selector(atom).filter(|own| self.calls.is_matched(graph, atom, own.span.bytes().start))?;
        let mut todo = vec![(selector.pattern, graph.argument(atom, 0))];
        while let Some((pattern, mut term)) = todo.pop() {
            let fields = |term| graph.shape_and_fields(graph.follow(term)).map_or(&[][..], |parts| parts.1);
            match pattern {
                Pattern::Bind(local) | Pattern::As(local, _) if local == selector.part => return Some(term),
                Pattern::As(_, inner) | Pattern::Bang(inner) => todo.push((inner, term)),
                Pattern::Constructor(_, parts) | Pattern::Tuple(parts) => {
                    todo.extend(parts.iter().zip(fields(term).iter().copied()))
                }
                Pattern::List(elements) => {
                    for element in elements {
                        let &[head, tail] = fields(term) else { return None };
                        todo.push((element, head));
                        term = tail;
                    }
                }
                _ => {}
            }
        }
        None
    }

    /// A pattern as it was written.
    pub(in crate::machine) fn quote_pattern(&self, pattern: &Pattern) -> String {
        let written = |reader: &mut Reader| {
            let variable = |name: &Name| Node::Global(name.to_string(), Meant::Other);
            reader.pattern_with(&mut Scope::with([].iter(), &[]), pattern, variable).0
        };
        self.quote_in(Style::exact(QUOTED), written).unwrap_or("the pattern".into())
    }
}
