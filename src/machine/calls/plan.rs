//! What a firing means for the calls that a derivation does not open.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::{Closes, Role};
use crate::compile::{Head, Progress, ShapeId};
use crate::engine::Strategy;
use crate::machine::Machine;
use crate::machine::fire::step::{Step, Verdict};
use crate::machine::store::term::{AtomId, Term, View};
use crate::tree::{Builtin, Purpose};

/// The most atoms and constructors that are looked at to decide about one firing.
const MOST_SEARCHED: usize = 2_000;
/// The most calls that are held at once.
const MOST_HELD: usize = 64;
/// A longer range of numbers is not written out for a consumer that may need only its start.
const LONGEST_RANGE: i64 = 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Plan {
    /// The firing is in view.
    Own,
    /// It is work of a call that was closed.
    Closed { call: u32, hides_users: bool },
    /// It is work of the held call at this position.
    Inside(usize),
    /// It takes an element off a range, which is written as an equation of its own.
    Unfold,
    /// It begins a call that cannot be closed yet.
    Hold,
    /// It closes the call at this atom, or the held call at this position.
    Close { atom: AtomId, held: Option<usize> },
}

impl Machine {
    pub(in crate::machine) fn plan(&self, atom: AtomId, step: Step) -> Plan {
        let (graph, calls) = (&self.graph, &self.calls);
        let manner = calls.manner(graph[atom].head);
        let stays_in_run = |own: Builtin| own.is_on_references() || own.is_on_files() || own.is_for_tests();
        let is_seen_outside = matches!(step, Step::Builtin(own) if own.is_effect() && !stays_in_run(own));
        if let Role::Closed { call, hides_users } = calls.role(graph, atom)
            && (hides_users || !manner.is_users)
            && !is_seen_outside
        {
            return Plan::Closed { call, hides_users };
        }
        match (step, self.purpose_of(atom)) {
            (Step::Builtin(builtin), _) if builtin.is_effect() => {
                return calls.holder(graph, atom).map_or(Plan::Own, Plan::Inside);
            }
            (_, Some(Purpose::Perform)) => {
                let action = graph.follow(graph.argument(atom, 0));
                return calls.held.iter().position(|call| call.result == action).map_or(Plan::Own, Plan::Inside);
            }
            (_, Some(Purpose::Proceed)) => return Plan::Own,
            _ => {}
        }
        if let Some(index) = calls.holder(graph, atom) {
            return self.plan_to_close(atom).unwrap_or(Plan::Inside(index));
        }
        let closes = match step {
            Step::Rule(..) => manner.closes,
            Step::Compare(_, Verdict::From(_)) => Closes::IfData,
            _ => Closes::Never,
        };
        // A range is data, so the call that needs it can be closed with it.
        let consumer = self.counts_as_data(atom).then(|| graph.first_output(atom)).flatten();
        if let Some(plan) = consumer.and_then(|edge| self.plan_to_close(edge.consumer)) {
            return plan;
        }
        let arguments = graph.heap.fields(graph[atom].arguments);
        match closes {
            _ if closes == Closes::Never || self.stays_a_range(atom) => {
                if self.unfolds_range(step) {
                    Plan::Unfold
                } else {
                    Plan::Own
                }
            }
            _ if self.can_close(graph[atom].head, arguments) => Plan::Close { atom, held: None },
            Closes::IfData => Plan::Own,
            // Under `none`, work that is kept alive would also be done.
            _ if self.strategy == Strategy::None || calls.held.len() >= MOST_HELD => Plan::Own,
            Closes::Sometime if !manner.reaches_helper && self.reaches_users(graph[atom].head, arguments) => Plan::Own,
            _ => Plan::Hold,
        }
    }

    /// For the call at an atom, or the held one that it is inside of.
    fn plan_to_close(&self, atom: AtomId) -> Option<Plan> {
        let (graph, held) = (&self.graph, self.calls.holder(&self.graph, atom));
        let (head, arguments) = match held.map(|index| &self.calls.held[index]) {
            // What it has written cannot be taken back, so it is held to its end.
            Some(call)
                if call
                    .result
                    .as_link()
                    .is_some_and(|atom| matches!(graph[atom].head, Head::Builtin(own) if own.is_effect())) =>
            {
                return None;
            }
            Some(call) => (call.head, &call.arguments[..]),
            None if self.calls.manner(graph[atom].head).closes == Closes::Never || self.stays_a_range(atom) => {
                return None;
            }
            None if matches!(self.calls.role(graph, atom), Role::Closed { .. }) => return None,
            None => (graph[atom].head, graph.heap.fields(graph[atom].arguments)),
        };
        self.can_close(head, arguments).then_some(Plan::Close { atom, held })
    }

    pub(super) fn can_close(&self, head: Head, arguments: &[Term]) -> bool {
        (self.calls.manner(head).closes == Closes::Skipped || !self.reaches_users(head, arguments))
            && self.is_data(arguments)
    }

    fn unfolds_range(&self, step: Step) -> bool {
        let (code, Step::Rule(id, index)) = (&self.fixed.code, step) else { return false };
        let manner = self.calls.manner(Head::Function(code.called_by(id)));
        manner.is_range
            && manner.closes == Closes::Sometime
            && !matches!(code[id].rules[index.get()].progress, Progress::Undecided)
    }

    /// Whether a range of whole numbers, or an endless one of characters, unfolds one element at a time.
    fn stays_a_range(&self, atom: AtomId) -> bool {
        let (graph, manner) = (&self.graph, self.calls.manner(self.graph[atom].head));
        let mut bounds = graph.heap.fields(graph[atom].arguments).iter().map(|&bound| graph.follow(bound).as_int());
        if !manner.is_range || manner.closes == Closes::Skipped {
            return false;
        }
        let Some(Some(first)) = bounds.next() else {
            return !manner.has_end && graph.follow(graph.argument(atom, 0)).as_code().is_some() && bounds.len() == 0;
        };
        let is_long = bounds.next_back().flatten().is_none_or(|last| (last - first).abs() > LONGEST_RANGE);
        !manner.has_end || self.is_lazy() && (manner.is_in_query || is_long)
    }

    /// Whether a call, or a function among its arguments, leads to a function of the user's.
    fn reaches_users(&self, head: Head, arguments: &[Term]) -> bool {
        let (graph, code) = (&self.graph, &self.fixed.code);
        let mut todo = SmallVec::<[Term; 8]>::from_slice(arguments);
        for _ in 0..MOST_SEARCHED {
            let Some(term) = todo.pop() else { return self.calls.manner(head).reaches_users };
            let Some((shape, fields)) = graph.shape_and_fields(graph.follow(term)) else { continue };
            match code[shape].head() {
                Some(head) if self.calls.manner(head).reaches_users => break,
                head if head.is_some() || shape == ShapeId::SECTION => todo.extend_from_slice(fields),
                _ => {}
            }
        }
        true
    }

    /// A range with its bounds, or a constant of the library.
    fn counts_as_data(&self, atom: AtomId) -> bool {
        let (graph, manner) = (&self.graph, self.calls.manner(self.graph[atom].head));
        let arguments = graph.heap.fields(graph[atom].arguments);
        manner.closes == Closes::Sometime
            && !manner.reaches_users
            && (arguments.is_empty()
                || manner.has_end && arguments.iter().all(|&bound| !graph.follow(bound).is_indirect()))
    }

    pub(super) fn is_data(&self, terms: &[Term]) -> bool {
        let is_value = |atom: AtomId| self.graph[atom].head == Head::Value;
        let is_data = |atom| {
            let is_closed = matches!(self.calls.role(&self.graph, atom), Role::Closed { .. });
            is_closed || is_value(atom) || self.counts_as_data(atom)
        };
        self.atoms_beneath(terms, is_value).is_some_and(|atoms| atoms.into_iter().all(is_data))
    }

    /// The atoms beneath these terms, and beneath each of those that it `enters`. `None` if there is too much.
    pub(in crate::machine) fn atoms_beneath(
        &self,
        terms: &[Term],
        enters: impl Fn(AtomId) -> bool,
    ) -> Option<SmallVec<[AtomId; 8]>> {
        let graph = &self.graph;
        let (mut todo, mut atoms, mut seen) =
            (SmallVec::<[Term; 16]>::from_slice(terms), SmallVec::new(), FxHashSet::default());
        let mut count = 0;
        while let Some(term) = todo.pop().map(|term| graph.follow(term)) {
            // Most searches are over before a table would pay. Until then an atom may be found twice.
            if !graph.beneath(term).has_work() || count > 32 && !seen.insert(term) {
                continue;
            }
            count += 1;
            match term.view() {
                _ if count > MOST_SEARCHED => return None,
                View::Link(atom) => {
                    atoms.push(atom);
                    todo.extend(
                        enters(atom).then(|| graph.heap.fields(graph[atom].arguments)).into_iter().flatten().copied(),
                    );
                }
                View::Data(block) => todo.extend_from_slice(graph.heap.fields(block)),
                _ => {}
            }
        }
        Some(atoms)
    }
}
