//! What a machine keeps about its closed and held calls.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Manner;
use crate::compile::{Head, SiteId};
use crate::engine::Id;
use crate::machine::store::graph::Graph;
use crate::machine::store::term::{AtomId, Term};

/// A call has the number of the step that began it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    #[default]
    Own,
    Held(u32),
    Closed {
        call: u32,
        hides_users: bool,
    },
    /// It takes a variable of a pattern binding that this step made.
    Selector(u32),
}

#[derive(Clone)]
pub struct Call {
    pub number: u32,
    pub head: Head,
    pub site: SiteId,
    /// The call counts as a user of each, which keeps them alive.
    pub arguments: SmallVec<[Term; 4]>,
    /// What it has become. It is a user of a value, but not of an atom: rules A and B count those.
    pub result: Term,
    pub(super) born: u32,
    /// How much had been written when it began.
    pub output: usize,
    pub(super) is_skipped: bool,
    pub(super) turns: u32,
}

#[derive(Clone, Default)]
pub struct Calls {
    pub(super) manners: Rc<[Manner]>,
    pub(super) most_foreseen: u64,
    /// For each node: when its atom was born, and its role.
    roles: Vec<(u32, Role)>,
    pub held: Vec<Call>,
    /// The role of the atom that fires, and that atom.
    pub firing: (Role, Option<Id>),
    /// The call that was last let go, and the step that did it.
    pub ended: Option<(u64, Call)>,
    /// While a call is held: the last step that was no control rule, its atom, and what that became.
    pub(super) last_result: Option<(u64, Id, Term)>,
    /// The pattern bindings that have been matched, by their step and their place.
    pub(super) matched: FxHashSet<(u32, usize)>,
    /// In an excerpt, each reference that was copied, and the one in the other machine that it stands for.
    pub originals: Vec<(Term, Term)>,
    /// For a closed call, whether looking ahead finds its value.
    pub(super) verdicts: RefCell<FxHashMap<u32, bool>>,
}

impl Call {
    pub(super) fn kept(&self) -> impl Iterator<Item = Term> {
        self.arguments.iter().copied().chain(self.result.as_link().is_none().then_some(self.result))
    }

    pub(super) fn release(self, graph: &mut Graph) {
        self.kept().for_each(|term| graph.release(term));
    }

    pub(super) fn turn_into(&mut self, graph: &mut Graph, result: Term) {
        let old = std::mem::replace(&mut self.result, result);
        match result.as_link() {
            Some(atom) => self.born = graph[atom].born,
            None => graph.retain(result),
        }
        old.as_link().is_none().then(|| graph.release(old));
    }

    /// Whether its result is still there, and something uses it.
    pub fn is_alive(&self, graph: &Graph) -> bool {
        match self.result.as_link() {
            Some(atom) => graph.is_pending(atom) && graph[atom].born == self.born,
            None => self.result.as_data().is_some_and(|block| graph.heap.users(block) > 1),
        }
    }
}

impl Calls {
    pub fn manner(&self, head: Head) -> Manner {
        let Head::Function(id) = head else { return Manner::default() };
        self.manners.get(id.0 as usize).copied().unwrap_or_default()
    }

    pub fn role(&self, graph: &Graph, atom: AtomId) -> Role {
        self.roles.get(atom.index()).filter(|entry| entry.0 == graph[atom].born).map_or(Role::Own, |entry| entry.1)
    }

    pub fn set_role(&mut self, graph: &Graph, atom: AtomId, role: Role) {
        if role != Role::Own && self.roles.len() <= atom.index() {
            self.roles.resize(atom.index() + 1, (0, Role::Own));
        }
        self.roles.get_mut(atom.index()).into_iter().for_each(|entry| *entry = (graph[atom].born, role));
    }

    /// By name, a copy of the library's work is inside the same call.
    pub fn copy_role(&mut self, graph: &Graph, original: AtomId, copy: AtomId) {
        let is_new = graph[original].born == graph[copy].born;
        match (self.role(graph, original), self.firing.0) {
            (role @ Role::Closed { .. }, _) => self.set_role(graph, copy, role),
            (own, role @ (Role::Closed { .. } | Role::Held(_))) if is_new || own == role => {
                self.set_role(graph, copy, role)
            }
            _ => {}
        }
    }

    /// The position of the held call that an atom is inside of. A call of the user's function is inside none.
    pub fn holder(&self, graph: &Graph, atom: AtomId) -> Option<usize> {
        let Role::Held(number) = self.role(graph, atom) else { return None };
        let index = self.held.iter().rposition(|call| call.number == number)?;
        (self.held[index].is_skipped || !self.manner(graph[atom].head).is_users).then_some(index)
    }

    /// The held call that reads in place of this term.
    pub fn held_as(&self, graph: &Graph, term: Term) -> Option<&Call> {
        self.held.iter().find(|call| call.result == term && call.is_alive(graph))
    }

    /// Whether an atom is a selector of a pattern at this place, and another of the same binding has fired.
    pub fn is_matched(&self, graph: &Graph, atom: AtomId, place: usize) -> bool {
        matches!(self.role(graph, atom), Role::Selector(step) if self.matched.contains(&(step, place)))
    }

    pub fn just_ended(&self, step: u64, atom: Id) -> Option<Term> {
        self.last_result.filter(|last| (last.0, last.1) == (step, atom)).map(|last| last.2)
    }

    /// The terms that the held and the ended calls keep alive.
    pub fn kept(&self) -> impl Iterator<Item = Term> {
        self.held.iter().chain(self.ended.as_ref().map(|ended| &ended.1)).flat_map(Call::kept)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.roles[..]) + size_of_val(&self.held[..]) + 16 * self.matched.len()
    }
}
