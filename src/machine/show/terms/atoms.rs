//! One atom or value as source, with the links that it uses as their names.

use rustc_hash::{FxHashMap, FxHashSet};

use super::document::{Meant, Node, NodeId};
use super::source::Scope;
use super::state::Reader;
use super::{Style, sharing};
use crate::compile::text::literal::show_text;
use crate::compile::{Head, ShapeId};
use crate::engine::{Notation, Strategy};
use crate::machine::Machine;
use crate::machine::calls::Role;
use crate::machine::show::pictures::notation::Labels;
use crate::machine::show::pictures::outline::{Outline, Producer};
use crate::machine::store::term::{AtomId, Term, View};
use crate::tree::Name;

/// The most atoms among which shared values are sought, and about the nodes that a box can show of each.
const SEARCHED: usize = 128;
const SEARCHED_NODES: usize = 40;
/// A law needs the names of links, which take a pass over the graph. A larger one goes without.
const MOST_OUTLINED: usize = 10_000;

/// What a reader of one atom needs to stop at its links.
pub struct Links<'a> {
    labels: &'a Labels,
    /// The value that is being defined, so it is written out where it is first met.
    opened: Option<Term>,
    mentioned: Vec<Producer>,
}

fn style(width: usize) -> Style {
    Style { is_line: true, ..Style::exact(width) }
}

impl Reader<'_> {
    /// Where reading stops, if only one atom is read.
    pub fn end_of_atom(&mut self, term: Term) -> Option<NodeId> {
        self.links.as_ref()?;
        self.link(term).or_else(|| self.long_list(term))
    }

    /// A finished list without room keeps its brackets or its quotes, which are shorter than `:`.
    fn long_list(&mut self, list: Term) -> Option<NodeId> {
        let graph = &self.machine.graph;
        let cons = |term| graph.shape_and_fields(graph.follow(term)).filter(|parts| parts.0 == ShapeId::CONS);
        let first = cons(list).filter(|_| !graph.beneath(list).has_work())?;
        let conses = std::iter::successors(Some(first), |before| cons(before.1[1]));
        let character =
            |term| if let View::Char(character) = graph.follow(term).view() { Some(character) } else { None };
        let mut text: Vec<_> = conses.map_while(|cons| character(cons.1[0])).take(self.room + 1).collect();
        if self.room == 0 && text.is_empty() {
            let (cut, nil) = (self.document.cut(), self.document.add(Node::Nil { is_string: false }));
            return Some(self.document.list(vec![cut], nil));
        }
        (text.len() > self.room).then(|| text.pop())?;
        let mut quoted = show_text(&String::from_iter(text));
        quoted.insert(quoted.len() - 1, '…');
        self.room = 0;
        Some(self.document.add(Node::Literal(quoted)))
    }

    fn link(&mut self, term: Term) -> Option<NodeId> {
        let links = self.links.as_mut()?;
        let producer = links.labels.producer(term).filter(|_| links.opened.take_if(|own| *own == term).is_none())?;
        links.mentioned.push(producer);
        Some(self.document.add(Node::Global(links.labels.name(self.machine, producer), Meant::Other)))
    }

    /// `(ys,_) = W`, if the atom takes a variable of a pattern binding.
    fn selection(&mut self, atom: AtomId, link: &str) -> Option<NodeId> {
        let (machine, graph) = (self.machine, &self.machine.graph);
        let (Head::Function(id), selector) = (graph[atom].head, machine.selector(atom)?) else { return None };
        let variable = |name: &Name| match *name == selector.part.name {
            true => Node::Global(link.into(), Meant::Other),
            false => Node::wildcard(),
        };
        let (pattern, _) = self.pattern_with(&mut Scope::of(&machine.fixed.code[id], &[]), selector.pattern, variable);
        let whole = self.term(graph.argument(atom, 0));
        Some(self.document.add(Node::Equation(pattern, whole)))
    }
}

impl Machine {
    /// What the `let` of a line binds around this position of the outline, with its names, and the atoms there.
    pub(in crate::machine) fn bound_around(
        &self,
        outline: &Outline,
        focus: usize,
    ) -> (FxHashMap<Term, Name>, Vec<AtomId>) {
        if self.strategy == Strategy::Outermost {
            return Default::default();
        }
        let positions = outline.around(focus, SEARCHED, &FxHashSet::default());
        let atoms: Vec<_> = positions.iter().map(|&at| outline.entries[at].atom).collect();
        let mut reader = Reader::new(self, Some(atoms.iter().copied().collect()), usize::MAX, style(SEARCHED_NODES));
        // The end of a long list would take long to find.
        reader.most_passed = SEARCHED;
        let body = reader.term(Term::link(atoms[0]));
        sharing::bind_shared(&mut reader.document, body, self, true);
        let bound = reader.shares.iter().filter_map(|(&term, share)| {
            let share = &reader.document.shares[share.0];
            let is_named = share.is_work || share.is_reference || share.name.is_some();
            Some((term, reader.document.wishes[share.binder.filter(|_| is_named)?.0].clone()))
        });
        (bound.collect(), atoms)
    }

    /// `W = 6 + 1`, and the links that it mentions.
    pub(in crate::machine) fn node_as_source(
        &self,
        labels: &Labels,
        node: Producer,
        width: usize,
    ) -> (String, Vec<Producer>) {
        let name = labels.name(self, node);
        let (opened, atom) = match node {
            Producer::Knot(block) => (Some(Term::data(block)), None),
            Producer::Atom(atom) => (labels.held_by(atom), Some(atom)),
        };
        let mut is_equation = false;
        let (mut text, mentioned) = self.with_links_named(labels, opened, width, |reader| match (opened, atom) {
            (None, Some(atom)) => {
                reader.selection(atom, &name).inspect(|_| is_equation = true).unwrap_or_else(|| reader.atom(atom))
            }
            _ => reader.term(opened.unwrap_or(Term::ABSENT)),
        });
        if let Some(guard) = atom.and_then(|atom| self.guard_of(atom)) {
            text += &format!(" | {}", self.value_as_source(labels, guard, width));
        }
        // A definition without parameters is its own link.
        (if is_equation || text == name { text } else { format!("{name} = {text}") }, mentioned)
    }

    /// The guard that a call is asking. A line leaves it out, so the call's box must show it.
    fn guard_of(&self, atom: AtomId) -> Option<Term> {
        let (code, Head::Function(id)) = (&self.fixed.code, self.graph[atom].head) else { return None };
        code.asks_guard(&code[id]).then(|| self.graph.argument(atom, code[id].arity - 1))
    }

    pub(in crate::machine) fn value_as_source(&self, labels: &Labels, term: Term, width: usize) -> String {
        self.with_links_named(labels, None, width, |reader| reader.term(term)).0
    }

    /// The work that the text of an atom ends with, so that `= value` can follow. For a selector that is the whole
    /// which it takes apart, as in `(_,zs) = W`.
    fn right_side(&self, atom: AtomId) -> Option<AtomId> {
        let graph = &self.graph;
        let work = match self.calls.role(graph, atom) {
            Role::Closed { .. } if self.selector(atom).is_some() => graph.follow(graph.argument(atom, 0)).as_link()?,
            _ => atom,
        };
        (graph[work].head != Head::Value && self.guard_of(atom).is_none()).then_some(work)
    }

    /// What a line has for the library's work: its value, or the law of a helper.
    pub(in crate::machine) fn atom_in_line(&self, atom: AtomId, width: usize) -> Option<String> {
        let (head, arguments) = (self.graph[atom].head, self.graph.heap.fields(self.graph[atom].arguments));
        if let Some(foreseen) = self.right_side(atom).and_then(|work| self.foreseen_at(work)) {
            return Some(foreseen.machine.value_as_source(&Labels::plain(Notation::Source), foreseen.term, width));
        }
        let by_law = |reader: &mut Reader| {
            reader.style.closes = true;
            reader.call(head, arguments, false)
        };
        self.law_of(head).filter(|_| self.graph.size <= MOST_OUTLINED)?;
        let labels = Labels::around_next(self, Notation::Source);
        Some(self.with_links_named(&labels, None, width, by_law).0)
    }

    /// Where the text is too long, data and source give way before the links do.
    fn with_links_named(
        &self,
        labels: &Labels,
        opened: Option<Term>,
        width: usize,
        mut read: impl FnMut(&mut Reader) -> NodeId,
    ) -> (String, Vec<Producer>) {
        let mut room = width;
        loop {
            let mut reader = Reader::new(self, None, usize::MAX, style(width));
            (reader.room, reader.most_passed) = (room, SEARCHED);
            reader.links = Some(Links { labels, opened, mentioned: Vec::new() });
            let body = read(&mut reader);
            // A local function goes by its name.
            reader.document.functions.clear();
            let mentioned = reader.links.take().map(|links| links.mentioned).unwrap_or_default();
            let used = room - reader.room;
            let term = reader.print(body, None, None).0.term;
            let length = term.text.chars().count();
            let fewer = (used * width / length.max(1)).saturating_sub(1);
            if length <= width || mentioned.is_empty() || fewer < 3 {
                return (term.cut(width).text, mentioned);
            }
            room = fewer;
        }
    }
}
