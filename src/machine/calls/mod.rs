//! Which atoms are the inside of a call that a derivation does not open. None of this decides anything about a run.
//!
//! A call is *closed* once its arguments are data. From then on its atoms read as their values, and their firings are
//! no lines. Until then it is *held*: its arguments are kept alive, so that it can read as it was called.

pub mod closable;
pub mod foresight;
mod manners;
mod plan;

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::fire::step::Step;
use super::store::graph::{Atom, Graph};
use super::store::term::{AtomId, Term};
use super::{Fixed, Links, Machine, answer_atom};
use crate::compile::{Form, FunctionId, Head, Make, Rule, SiteId};
use crate::engine::{Depth, Id, Strategy};
use crate::library::Pragma;
use crate::tree::{Builtin, Purpose};
pub use manners::{Closes, Manner};
pub use plan::Plan;

/// A call is held no longer than a derivation runs by default, so what it keeps alive stays small.
const LONGEST_HELD: u32 = 10_000;
/// A call that has a law reads by that after this many of its own rules, so that its lines stay short.
const MOST_TURNS: u32 = 12;
/// The tables of what has happened are emptied when they have this many entries.
const MOST_REMEMBERED: usize = 4_096;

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
    /// It is a user of each.
    pub arguments: SmallVec<[Term; 4]>,
    /// What it has become. It is a user of a value, but not of an atom: rules A and B count those.
    pub result: Term,
    born: u32,
    /// How much had been written when it began.
    pub output: usize,
    is_skipped: bool,
    turns: u32,
}

#[derive(Clone, Default)]
pub struct Calls {
    manners: Rc<[Manner]>,
    most_foreseen: u64,
    /// For each node: when its atom was born, and its role.
    roles: Vec<(u32, Role)>,
    pub held: Vec<Call>,
    /// The role of the atom that fires, and that atom.
    pub firing: (Role, Option<Id>),
    /// The call that was last let go, and the step that did it.
    pub ended: Option<(u64, Call)>,
    /// While a call is held: the last step that was no control rule, its atom, and what that became.
    last_result: Option<(u64, Id, Term)>,
    /// The pattern bindings that have been matched, by their step and their place.
    matched: FxHashSet<(u32, usize)>,
    /// In an excerpt, each reference that was copied, and the one in the other machine that it stands for.
    pub originals: Vec<(Term, Term)>,
    /// For a closed call, whether looking ahead finds its value.
    verdicts: RefCell<FxHashMap<u32, bool>>,
}

impl Call {
    fn kept(&self) -> impl Iterator<Item = Term> {
        self.arguments.iter().copied().chain(self.result.as_link().is_none().then_some(self.result))
    }

    fn release(self, graph: &mut Graph) {
        self.kept().for_each(|term| graph.release(term));
    }

    fn turn_into(&mut self, graph: &mut Graph, result: Term) {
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

    /// All that it is a user of.
    pub fn kept(&self) -> impl Iterator<Item = Term> {
        self.held.iter().chain(self.ended.as_ref().map(|ended| &ended.1)).flat_map(Call::kept)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.roles[..]) + size_of_val(&self.held[..]) + 16 * self.matched.len()
    }
}

impl Machine {
    pub(super) fn follow_calls(&mut self, depth: &Depth) {
        self.calls.manners = manners::manners(&self.fixed.code, depth).into();
        self.calls.most_foreseen = depth.most_foreseen;
    }

    /// Does what the plan for a firing says. Gives the role that what it makes will have.
    pub(super) fn before_firing(&mut self, atom: AtomId, step: Step) -> Role {
        let (plan, now) = (self.plan(atom, step), self.meter.steps() + 1);
        self.calls.ended.take().into_iter().for_each(|(_, call)| call.release(&mut self.graph));
        match plan {
            Plan::Own => {
                if let (Role::Selector(made), Some(selector)) =
                    (self.calls.role(&self.graph, atom), self.selector(atom))
                {
                    let place = selector.span.bytes().start;
                    (self.calls.matched.len() >= MOST_REMEMBERED).then(|| self.calls.matched.clear());
                    self.calls.matched.insert((made, place));
                }
                self.calls.set_role(&self.graph, atom, Role::Own);
            }
            Plan::Closed { .. } => {}
            Plan::Inside(index) => {
                let is_turn = matches!(step, Step::Rule(..)) && self.law_of(self.graph[atom].head).is_some();
                self.calls.held[index].turns += u32::from(is_turn);
                // The action of a held call goes on as the atom that performs it.
                if self.purpose_of(atom) == Some(&Purpose::Perform) {
                    self.calls.held[index].turn_into(&mut self.graph, Term::link(atom));
                    self.calls.set_role(&self.graph, atom, Role::Held(self.calls.held[index].number));
                }
            }
            Plan::Unfold => {
                self.calls.set_role(&self.graph, atom, Role::Own);
                self.calls.ended = Some((now, self.kept_call_at(atom)));
            }
            Plan::Hold => {
                let call = self.kept_call_at(atom);
                self.calls.set_role(&self.graph, atom, Role::Held(call.number));
                self.calls.held.push(call);
            }
            Plan::Close { held: Some(index), .. } => {
                let call = self.calls.held.remove(index);
                self.close(&call, call.is_skipped);
                call.release(&mut self.graph);
            }
            Plan::Close { atom, held: None } => {
                let call = self.call_at(atom);
                self.close(&call, call.is_skipped);
            }
        }
        self.calls.firing = (self.calls.role(&self.graph, atom), Some(self.id(atom)));
        self.calls.firing.0
    }

    /// What a rule or an `app` has made is inside the same call as its atom was.
    pub(super) fn give_roles(&mut self, links: &Links, atom: AtomId, rule: Option<&Rule>, role: Role) {
        let now = self.meter.steps() as u32;
        // The next bound of a range reads as its value.
        let is_unfolding = self.calls.ended.is_some();
        let items = rule.iter().flat_map(|rule| &rule.body.items).map(|item| links[item.link.index()]);
        let is_app = rule.is_none() && self.graph.is_pending(atom) && self.graph[atom].head == Head::App;
        if rule.is_some()
            && self.graph.is_pending(atom)
            && self.calls.role(&self.graph, atom) == Role::Own
            && self.selector(atom).is_some()
        {
            self.calls.set_role(&self.graph, atom, Role::Selector(now));
        }
        for new in items.chain(is_app.then(|| self.graph.argument(atom, 0))).filter_map(Term::as_link) {
            if self.graph.is_pending(new) && self.graph[new].born == now {
                let is_bound = is_unfolding && !self.calls.manner(self.graph[new].head).is_range;
                let role = match role {
                    Role::Own if is_bound => Role::Closed { call: now, hides_users: false },
                    Role::Own if self.selector(new).is_some() => Role::Selector(now),
                    inherited => inherited,
                };
                self.calls.set_role(&self.graph, new, role);
            }
        }
    }

    fn hide_work_of_effect(&mut self, links: &Links, function: FunctionId, rule: &Rule) {
        let now = self.meter.steps() as u32;
        for item in &rule.body.items {
            if let (Make::Atom(made), Some(new)) = (&item.make, links[item.link.index()].as_link())
                && self.hides(function, made.head)
                && self.graph.is_pending(new)
            {
                self.calls.set_role(&self.graph, new, Role::Closed { call: now, hides_users: true });
            }
        }
    }

    pub(super) fn after_firing(&mut self, fixed: &Fixed, links: &Links, atom: AtomId, step: Step, role: Role) {
        let now = self.meter.steps();
        match step {
            Step::Rule(id, index) => {
                let rule = &fixed.code[id].rules[index.get()];
                self.give_roles(links, atom, Some(rule), role);
                self.hide_work_of_effect(links, id, rule);
            }
            Step::Apply => self.give_roles(links, atom, None, role),
            _ => {}
        }
        if self.calls.held.is_empty() && self.calls.ended.is_none() {
            return;
        }
        let result = self.result_of(atom);
        self.calls.last_result = Some((now, self.id(atom), result));
        if let Some((_, call)) = self.calls.ended.as_mut().filter(|ended| ended.1.result == Term::link(atom)) {
            call.turn_into(&mut self.graph, result);
        }
        if let Role::Held(number) = role
            && let Some(index) = self.calls.held.iter().rposition(|call| call.number == number)
        {
            self.go_on_holding(index, atom, result);
        }
        let is_over =
            |call: &mut Call| !call.is_alive(&self.graph) || (now as u32).wrapping_sub(call.number) > LONGEST_HELD;
        let over: SmallVec<[Call; 1]> = self.calls.held.extract_if(.., is_over).collect();
        over.into_iter().for_each(|call| call.release(&mut self.graph));
    }

    /// What an atom has become. If it has ended, that must have been in the last step.
    pub(in crate::machine) fn result_of(&self, atom: AtomId) -> Term {
        let graph = &self.graph;
        match graph[atom].head {
            _ if !graph.is_pending(atom) => graph.follow(graph[atom].value),
            Head::Value => graph.follow(graph.argument(atom, 0)),
            _ => Term::link(atom),
        }
    }

    /// A call reads as it was called while some of its work is left, and nothing in view takes its result apart.
    fn go_on_holding(&mut self, index: usize, fired: AtomId, result: Term) {
        let is_own_result = self.calls.held[index].result == Term::link(fired);
        if is_own_result {
            self.calls.held[index].turn_into(&mut self.graph, result);
        }
        let call = &self.calls.held[index];
        let is_inside = |atom| self.calls.holder(&self.graph, atom) == Some(index);
        let is_work = |atom: AtomId| is_inside(atom) && self.graph[atom].head != Head::Value;
        let has_work = match call.result.as_link() {
            Some(atom) => is_inside(atom) && !self.is_binding_actions(atom),
            None => self.atoms_beneath(&[call.result], |_| true).is_some_and(|atoms| atoms.into_iter().any(is_work)),
        };
        let is_exposed = is_own_result && result.as_link().is_none() && self.is_lazy() && !self.is_out_of_view(fired);
        // Just after a turn, no helper is at work on its arguments.
        let has_law = |atom: AtomId| self.law_of(self.graph[atom].head).is_some();
        let is_long = is_own_result && call.turns > MOST_TURNS && call.result.as_link().is_some_and(has_law);
        if has_work && !is_exposed && !is_long {
            return;
        }
        let call = self.calls.held.remove(index);
        // Its helpers must not come into view, so the user's functions that it still has to call get no lines.
        if has_work && self.is_data(&call.arguments) {
            self.close(&call, true);
        }
        self.calls.ended = Some((self.meter.steps(), call));
    }

    /// Whether the value of an atom goes to the answer, to a held call, or to be performed.
    fn is_out_of_view(&self, atom: AtomId) -> bool {
        let is_hidden = |consumer| {
            consumer == answer_atom()
                || self.calls.holder(&self.graph, consumer).is_some()
                || self.purpose_of(consumer) == Some(&Purpose::Perform)
                || matches!(self.graph[consumer].head, Head::Builtin(Builtin::PutStr | Builtin::PutError))
        };
        self.graph.is_pending(atom) && self.graph.outputs(atom).all(|edge| is_hidden(edge.consumer))
    }

    fn is_binding_actions(&self, atom: AtomId) -> bool {
        let performs = |inner: Term| inner.as_link().is_some_and(|own| self.purpose_of(own) == Some(&Purpose::Perform));
        match self.purpose_of(atom) {
            Some(Purpose::Effect) => self.graph.heap.fields(self.graph[atom].arguments).iter().copied().any(performs),
            purpose => purpose == Some(&Purpose::Proceed),
        }
    }

    pub(super) fn hides_first_argument(&self, head: Head) -> bool {
        let (code, Head::Function(id)) = (&self.fixed.code, head) else { return false };
        self.is_effect(head)
            && matches!(code[id].form, Form::Definition(own) if code.program.pragma(own, Pragma::Hides).is_some())
    }

    fn is_effect(&self, head: Head) -> bool {
        self.purpose_at(head) == Some(&Purpose::Effect)
    }

    /// Whether a rule of this function makes an atom for the library's own use, which no line is about.
    fn hides(&self, function: FunctionId, made: Head) -> bool {
        let head = Head::Function(if let Form::Stage { of } = self.fixed.code[function].form { of } else { function });
        let is_plain = matches!(self.purpose_at(made), Some(Purpose::Plain | Purpose::Method(_)));
        is_plain && self.is_effect(head) || self.hides_first_argument(head)
    }

    fn purpose_of(&self, atom: AtomId) -> Option<&Purpose> {
        self.purpose_at(self.graph[atom].head)
    }

    fn purpose_at(&self, head: Head) -> Option<&Purpose> {
        let Head::Function(id) = head else { return None };
        let Form::Definition(definition) = self.fixed.code[id].form else { return None };
        Some(&self.fixed.code.program.definition(definition).purpose)
    }

    /// The definition whose one equation says in public names what a call of this helper is.
    pub(super) fn law_of(&self, head: Head) -> Option<crate::tree::DefId> {
        let Head::Function(id) = head else { return None };
        let Form::Definition(definition) = self.fixed.code[id].form else { return None };
        self.fixed.code.program.law(definition).filter(|_| !self.calls.manner(head).is_opened)
    }

    /// By name each use has a copy of its own, which is a plain `case`.
    pub(super) fn selector(&self, atom: AtomId) -> Option<crate::tree::Selector<'_>> {
        let Head::Function(id) = self.graph[atom].head else { return None };
        let function = &self.fixed.code[id];
        function.form.as_selector().filter(|_| function.arity == 1 && self.strategy != Strategy::Outermost)
    }

    /// The call at an atom that is about to fire. It is no user yet.
    pub(super) fn call_at(&self, atom: AtomId) -> Call {
        let Atom { head, site, born, arguments, .. } = self.graph[atom];
        Call {
            number: (self.meter.steps() + 1) as u32,
            head,
            site,
            arguments: SmallVec::from_slice(self.graph.heap.fields(arguments)),
            result: Term::link(atom),
            born,
            output: self.world.output.len(),
            is_skipped: self.calls.manner(head).closes == Closes::Skipped,
            turns: 0,
        }
    }

    fn kept_call_at(&mut self, atom: AtomId) -> Call {
        let call = self.call_at(atom);
        call.kept().for_each(|term| self.graph.retain(term));
        call
    }

    fn close(&mut self, call: &Call, hides_users: bool) {
        let is_open = |atom| !matches!(self.calls.role(&self.graph, atom), Role::Closed { .. });
        let atoms =
            self.atoms_beneath(&[call.result], is_open).unwrap_or_else(|| call.result.as_link().into_iter().collect());
        let open: SmallVec<[_; 8]> = atoms.into_iter().filter(|&atom| is_open(atom)).collect();
        for atom in open {
            self.calls.set_role(&self.graph, atom, Role::Closed { call: call.number, hides_users });
        }
    }
}
