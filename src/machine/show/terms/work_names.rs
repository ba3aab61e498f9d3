//! The names under which shared work reads back.
//!
//! Work is named in the step that shares it, after the variable that stands for it there, and keeps that
//! name for as long as it lives. A constructor with work beneath it is named in the same way. The names
//! decide nothing about a run.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::print::names::numbered;
use crate::compile::{Code, Form, Head, Make, NewAtom, Operand, Root, Rule};
use crate::machine::store::graph::Graph;
use crate::machine::store::term::{AtomId, Term, View};
use crate::machine::{Fixed, Links, Machine};
use crate::tree::Name;

/// The lowest numbers are always tried, so that a few names stay short.
const ALWAYS_TRIED: usize = 8;

/// Once a definition is shared, as a stream is, the first this many names of a stem are not used again. A name that
/// came back would seem to mean its old work.
const FRESH: usize = 20;

#[derive(Clone, Default)]
pub struct WorkNames {
    /// Each name that was ever given, with its latest holder.
    slots: Vec<(Name, Term)>,
    /// For each stem, such as `n`, the slots of `n`, `n1`, `n2` and so on, and how far the search for a free one has come.
    stems: FxHashMap<Rc<str>, (Vec<u32>, usize)>,
    /// For each node: when its atom was born, and its slot plus one. A constructor holds its own.
    atoms: Vec<(u32, u32)>,
}

impl WorkNames {
    pub fn slot_of(&self, graph: &Graph, term: Term) -> Option<u32> {
        match term.view() {
            View::Link(atom) => {
                self.atoms.get(atom.index()).filter(|entry| entry.0 == graph[atom].born && graph.is_pending(atom))?.1
            }
            View::Data(block) => graph.heap.mark(block),
            _ => 0,
        }
        .checked_sub(1)
    }

    pub fn of(&self, graph: &Graph, term: Term) -> Option<&Name> {
        self.slot_of(graph, term).map(|slot| &self.slots[slot as usize].0)
    }

    pub fn bytes(&self) -> usize {
        8 * self.atoms.len() + 28 * self.slots.len()
    }

    fn assign(&mut self, graph: &mut Graph, term: Term, slot: Option<u32>) {
        let mark = slot.map_or(0, |slot| slot + 1);
        match term.view() {
            View::Link(atom) => {
                self.atoms.resize(self.atoms.len().max(atom.index() + 1), (0, 0));
                self.atoms[atom.index()] = (graph[atom].born, mark);
            }
            View::Data(block) => graph.heap.set_mark(block, mark),
            _ => return,
        }
        slot.into_iter().for_each(|slot| self.slots[slot as usize].1 = term);
    }

    /// A slot that nothing holds, whose name is like `wish` and means nothing else. With `is_fresh`, the first `FRESH`
    /// names of a stem are given only once.
    fn free_slot(&mut self, graph: &Graph, code: &Code, wish: &str, is_fresh: bool) -> u32 {
        let stem = wish.trim_end_matches(|last: char| last.is_ascii_digit());
        let (mut own, mut cursor) = self.stems.get_mut(stem).map(std::mem::take).unwrap_or_default();
        let is_free = |names: &Self, slot: u32| {
            slot != u32::MAX && names.slot_of(graph, names.slots[slot as usize].1) != Some(slot)
        };
        let wished = wish[stem.len()..].parse().ok().filter(|&number| number < 100);
        let known = if is_fresh && own.len() < FRESH { self.slots.len() as u32 } else { 0 };
        let found = loop {
            cursor = (cursor + 1) % own.len().max(1);
            let is_missing = wished.is_some_and(|number| number >= own.len());
            let mut tried = wished.into_iter().chain(0..ALWAYS_TRIED).chain([cursor, own.len().saturating_sub(1)]);
            if let Some(slot) = tried.find_map(|number| {
                own.get(number).copied().filter(|&slot| !is_missing && slot >= known && is_free(self, slot))
            }) {
                break slot;
            }
            let name = numbered(stem, own.len());
            let is_taken = code.program.knows(&name) || code.variable_names.contains(&*name);
            own.push(if is_taken { u32::MAX } else { self.slots.len() as u32 });
            self.slots.push((name.into(), Term::ABSENT));
        };
        match self.stems.get_mut(stem) {
            Some(entry) => *entry = (own, cursor),
            None => drop(self.stems.insert(stem.into(), (own, cursor))),
        }
        found
    }
}

/// Whether a term is pending work, or a constructor that may have some beneath it.
fn holds_work(graph: &Graph, term: Term) -> bool {
    term.as_link().map_or_else(|| graph.beneath(term).has_work(), |atom| graph.is_pending(atom))
}

fn users(graph: &Graph, term: Term) -> u32 {
    match term.view() {
        View::Link(atom) => graph[atom].users,
        View::Data(block) => graph.heap.users(block),
        _ => 0,
    }
}

/// Whether the operands of what is made may read back inside the body of a function, where work is always named.
fn encloses(code: &Code, make: &Make) -> bool {
    let head = match make {
        Make::Data { shape, .. } if let Some(head) = code[*shape].head() => head,
        Make::Atom(atom) | Make::Tie(Root::Atom(atom)) => atom.head,
        _ => return false,
    };
    is_lifted(code, head)
}

fn is_lifted(code: &Code, head: Head) -> bool {
    matches!(head, Head::Function(id) if !matches!(code[id].form, Form::Definition(_) | Form::Stage { .. }))
}

impl Machine {
    /// The slot of an atom's name, to be taken before it fires.
    pub(in crate::machine) fn name_slot(&self, atom: AtomId) -> Option<u32> {
        self.work_names.slot_of(&self.graph, Term::link(atom))
    }

    /// Names what a rule has just shared. `own` is the name of the atom that fired, which goes to its result.
    #[inline(never)]
    pub(in crate::machine) fn name_shared_work(
        &mut self,
        fixed: &Fixed,
        links: &Links,
        atom: AtomId,
        own: Option<u32>,
        rule: &Rule,
    ) {
        let (code, body) = (&fixed.code, &rule.body);
        if let (Some(slot), Root::Value(Operand::Link(link))) = (own, &body.root) {
            let result = self.graph.follow(links[link.index()]);
            let has_moved = result.as_data().is_some() || !self.graph.is_pending(atom);
            if has_moved && holds_work(&self.graph, result) && self.work_names.slot_of(&self.graph, result).is_none() {
                self.work_names.assign(&mut self.graph, Term::link(atom), None);
                self.work_names.assign(&mut self.graph, result, Some(slot));
            }
        }
        for item in &body.items {
            if let Make::Shared(function, _) = item.make {
                self.name_definition(links[item.link.index()], &code[function].name);
            }
            // A selector reads back as the variable of its pattern, however many use it.
            if let Make::Atom(NewAtom { head: Head::Function(id), .. }) = item.make
                && let Some(selector) = code[id].form.as_selector()
            {
                self.name_if_shared(fixed, links[item.link.index()], Some(&selector.part.name), true);
            }
        }
        let root_encloses = matches!(&body.root, Root::Atom(root) if is_lifted(code, root.head));
        let made = body.items.iter().map(|item| (item.make.operands(), encloses(code, &item.make)));
        for (operands, encloses) in made.chain([(body.root.operands(), root_encloses)]) {
            for link in operands.iter().filter_map(|operand| operand.link()) {
                // A reference keeps its name for long, so it takes none from the library's rules.
                let is_named =
                    !rule.span.source.is_library() || !self.graph.is_reference(self.graph.follow(links[link.index()]));
                let name = rule.names[link.index()].as_deref().filter(|_| is_named);
                self.name_if_shared(fixed, links[link.index()], name, encloses && name.is_some());
            }
        }
    }

    /// The same after an `app`, which passes on the arguments that a function holds.
    #[inline(never)]
    pub(in crate::machine) fn name_shared_arguments(&mut self, fixed: &Fixed, arguments: &[Term]) {
        arguments.iter().for_each(|&argument| self.name_if_shared(fixed, argument, None, false));
    }

    fn name_if_shared(&mut self, fixed: &Fixed, term: Term, wish: Option<&str>, is_enclosed: bool) {
        if !term.is_counted() || term.as_link().is_some_and(|atom| self.graph[atom].users == 0) {
            return;
        }
        let (graph, mut found) = (&self.graph, self.graph.follow(term));
        let is_shared = is_enclosed || users(graph, term) > 1 || users(graph, found) > 1;
        // By value, a shared constructor waits for its fields in an atom of its own.
        if let Some(atom) = found
            .as_link()
            .filter(|&atom| graph[atom].head == Head::Value && graph.argument(atom, 0).as_data().is_some())
        {
            found = graph.argument(atom, 0);
        }
        let needs_name = if graph.is_reference(found) { wish.is_some() } else { is_shared && holds_work(graph, found) };
        if needs_name && self.work_names.slot_of(graph, found).is_none() {
            let wish = wish.filter(|wish| !crate::syntax::ast::is_operator(wish)).unwrap_or("x");
            let slot = self.work_names.free_slot(graph, &fixed.code, wish, self.shared.has_any());
            self.work_names.assign(&mut self.graph, found, Some(slot));
        }
    }

    /// A definition without parameters is the one thing that its name means.
    fn name_definition(&mut self, term: Term, name: &Name) {
        let is_plain = crate::syntax::ast::qualifier(name).is_none() && !crate::syntax::ast::is_operator(name);
        let is_new = term
            .as_link()
            .is_some_and(|atom| self.graph.is_pending(atom) && self.graph[atom].born == self.meter.steps() as u32);
        if is_new && is_plain && self.work_names.slot_of(&self.graph, term).is_none() {
            self.work_names.slots.push((name.clone(), term));
            self.work_names.assign(&mut self.graph, term, Some(self.work_names.slots.len() as u32 - 1));
        }
    }
}
