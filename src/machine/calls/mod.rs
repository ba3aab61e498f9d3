//! Which atoms are the inside of a call that a derivation does not open. None of this decides anything about a run.
//!
//! A call is *closed* once its arguments are data. From then on its atoms read as their values, and their firings are
//! no lines. Until then it is *held*: its arguments are kept alive, so that it can read as it was called.

pub mod closable;
pub mod foresight;
mod manners;
mod plan;
mod record;

use smallvec::SmallVec;

use super::fire::step::Step;
use super::store::graph::Atom;
use super::store::term::{AtomId, Term};
use super::{Fixed, Links, Machine, answer_atom};
use crate::compile::{FunctionId, Head, Make, Rule};
use crate::engine::{Depth, Strategy};
use crate::library::Pragma;
use crate::tree::{Builtin, Purpose};
pub use manners::{Closes, Manner};
pub use plan::Plan;
pub use record::{Call, Calls, Role};

/// A call is held no longer than a derivation runs by default, so what it keeps alive stays small.
const LONGEST_HELD: u32 = 10_000;
/// A call that has a law reads by that after this many of its own rules, so that its lines stay short.
const MOST_TURNS: u32 = 12;
/// The tables of what has happened are emptied when they have this many entries.
const MOST_REMEMBERED: usize = 4_096;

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
        let code = &self.fixed.code;
        self.is_effect(head)
            && code.definition_of(head).and_then(|own| code.program.pragma(own, Pragma::Hides)).is_some()
    }

    fn is_effect(&self, head: Head) -> bool {
        self.fixed.code.purpose_of(head) == Some(&Purpose::Effect)
    }

    /// Whether a rule of this function makes an atom for the library's own use, which no line is about.
    fn hides(&self, function: FunctionId, made: Head) -> bool {
        let head = Head::Function(self.fixed.code.called_by(function));
        let is_plain = matches!(self.fixed.code.purpose_of(made), Some(Purpose::Plain | Purpose::Method(_)));
        is_plain && self.is_effect(head) || self.hides_first_argument(head)
    }

    fn purpose_of(&self, atom: AtomId) -> Option<&Purpose> {
        self.fixed.code.purpose_of(self.graph[atom].head)
    }

    /// The definition whose one equation says in public names what a call of this helper is.
    pub(super) fn law_of(&self, head: Head) -> Option<crate::tree::DefId> {
        let code = &self.fixed.code;
        code.program.law(code.definition_of(head)?).filter(|_| !self.calls.manner(head).is_opened)
    }

    /// By name each use has a copy of its own, which is a plain `case`.
    pub(super) fn selector(&self, atom: AtomId) -> Option<crate::tree::Selector<'_>> {
        let Head::Function(id) = self.graph[atom].head else { return None };
        let function = &self.fixed.code[id];
        function.form.as_selector().filter(|_| function.arity == 1 && self.strategy != Strategy::Outermost)
    }

    /// The call at an atom that is about to fire. It does not count as a user of its arguments yet.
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
