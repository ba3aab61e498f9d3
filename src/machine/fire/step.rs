//! One step: what an atom can do, and doing it.

use std::cmp::Ordering;

use crate::compile::{Code, FunctionId, Head};
use crate::engine::{Kind, Strategy};
use crate::machine::store::term::{AtomId, Port, Term};
use crate::machine::{Fixed, Machine};
use crate::types::tree::Builtin;

/// A firing that is enabled at an atom.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// A function's rule, by its position.
    Rule(FunctionId, u32),
    /// No rule of the function matches, or no guard of a choice can ever hold.
    Mismatch(FunctionId),
    Apply,
    Builtin(Builtin),
    Compare(Builtin, Verdict),
    A,
    B,
    /// Lifts the cell that computes the link at this port.
    C(Port),
    /// Lifts the atom's own cell once more.
    CAgain,
    D,
    Join,
    Fork,
}

/// What a comparison finds in the outermost constructors of its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Decided(Ordering),
    /// They are the same, and so are their fields before this one.
    From(u32),
    Functions,
}

/// What an atom needs before a program or built-in rule applies to it.
#[derive(Clone, Copy)]
pub enum Readiness {
    Ready(Step),
    /// The value of the link or variable at this port.
    Awaits(Port),
    /// The value at any of the `awaited` ports.
    AwaitsAny,
    /// A decision among the alternatives of a choice.
    Guards(FunctionId),
}

impl Step {
    #[inline(always)]
    pub fn is_control(self) -> bool {
        matches!(self, Step::A | Step::B | Step::C(_) | Step::CAgain | Step::D | Step::Join | Step::Fork)
    }

    /// A step for each rule that is counted by itself.
    pub fn kinds(code: &Code) -> impl Iterator<Item = Step> {
        let functions = (0..code.functions.len() as u32).map(|id| Step::Rule(FunctionId(id), 0));
        OTHER_STEPS.into_iter().chain(Builtin::ALL.map(Step::Builtin)).chain(functions)
    }

    pub fn rule(self, code: &Code) -> (&str, Kind) {
        match self {
            Step::Rule(function, _) | Step::Mismatch(function) => code[function].rule_name(),
            Step::Apply => ("app", Kind::Program),
            Step::Builtin(builtin) | Step::Compare(builtin, _) => (builtin.name(), Kind::Builtin),
            Step::A => ("A", Kind::Control),
            Step::B => ("B", Kind::Control),
            Step::C(_) | Step::CAgain => ("C", Kind::Control),
            Step::D => ("D", Kind::Control),
            Step::Join => ("join", Kind::Control),
            Step::Fork => ("fork", Kind::Control),
        }
    }
}

/// How often each rule has fired.
#[derive(Clone)]
pub struct Counts(Vec<u64>);

const OTHER_STEPS: [Step; 7] = [Step::A, Step::B, Step::CAgain, Step::D, Step::Join, Step::Fork, Step::Apply];
const FIRST_FUNCTION: usize = OTHER_STEPS.len() + Builtin::ALL.len();

impl Counts {
    pub fn new(code: &Code) -> Self {
        Self(vec![0; FIRST_FUNCTION + code.functions.len()])
    }

    #[inline(always)]
    fn place(step: Step) -> usize {
        match step {
            Step::A => 0,
            Step::B => 1,
            Step::C(_) | Step::CAgain => 2,
            Step::D => 3,
            Step::Join => 4,
            Step::Fork => 5,
            Step::Apply => 6,
            Step::Builtin(builtin) | Step::Compare(builtin, _) => OTHER_STEPS.len() + builtin as usize,
            Step::Rule(function, _) | Step::Mismatch(function) => FIRST_FUNCTION + function.0 as usize,
        }
    }

    /// Rules of one name, such as the two kinds of minus, count together.
    pub fn by_rule(&self, code: &Code) -> Vec<(String, Kind, u64)> {
        let mut totals = std::collections::BTreeMap::new();
        for step in Step::kinds(code).filter(|&step| self.0[Counts::place(step)] > 0) {
            let (name, kind) = step.rule(code);
            *totals.entry((std::cmp::Reverse(kind), name)).or_insert(0) += self.0[Counts::place(step)];
        }
        totals.into_iter().map(|((kind, name), count)| (name.to_string(), kind.0, count)).collect()
    }
}

impl Machine {
    /// Fires `next`, and finds the firing after it.
    #[inline(always)]
    pub(in crate::machine) fn step(&mut self, fixed: &Fixed) {
        let (atom, step) = self.next;
        self.steps += 1;
        self.counts.0[Counts::place(step)] += 1;
        self.forget_news();
        match step {
            Step::Rule(function, index) => self.fire_rule(fixed, atom, function, index),
            Step::Mismatch(function) => self.mismatch(fixed, atom, function),
            Step::Apply => self.apply(fixed, atom),
            Step::Builtin(builtin) => self.builtin(fixed, atom, builtin),
            Step::Compare(operator, verdict) => self.compare(fixed, atom, operator, verdict),
            Step::A => self.rule_a(atom),
            Step::B => self.rule_b(fixed, atom),
            Step::C(port) => self.rule_c(fixed, atom, port),
            Step::CAgain => self.rule_c_again(atom),
            Step::D => self.rule_d(atom),
            Step::Join => self.join(fixed, atom),
            Step::Fork => self.fork(atom),
        }
        self.settle(fixed, !step.is_control());
    }

    #[inline(always)]
    fn fire_rule(&mut self, fixed: &Fixed, atom: AtomId, function: FunctionId, index: u32) {
        let function = &fixed.code[function];
        if function.choice {
            self.abandon_guards(atom);
        }
        if self.is_lazy() && function.rule_name().1 == Kind::Program {
            self.protect_again(atom);
        }
        self.build(fixed, atom, &function.rules[index as usize].body);
    }

    #[inline(always)]
    fn builtin(&mut self, fixed: &Fixed, atom: AtomId, builtin: Builtin) {
        match builtin {
            Builtin::Unify => self.unify(fixed, atom),
            Builtin::Conjoin => self.drop_solved_conjunct(fixed, atom),
            Builtin::Undefined => self.undefined(fixed, atom),
            Builtin::Fail => self.plain_failure(fixed, atom),
            _ => self.calculate(fixed, atom, builtin),
        }
    }

    /// The firing that `atom` can take part in. If there is none, the atom leaves the agenda until
    /// what it waits for arrives.
    #[inline(always)]
    pub(in crate::machine) fn examine(&mut self, fixed: &Fixed, atom: AtomId) -> Option<Step> {
        match self.strategy {
            Strategy::Value => self.examine_by_value(fixed, atom),
            Strategy::Outermost | Strategy::Need => self.examine_outermost(fixed, atom),
            Strategy::None => self.examine_unprotected(fixed, atom),
        }
    }

    /// For any atom but a value.
    #[inline(always)]
    pub(in crate::machine) fn readiness(&mut self, fixed: &Fixed, atom: AtomId) -> Readiness {
        let (head, arguments) = (self.graph[atom].head, self.graph[atom].arguments);
        match head {
            Head::Function(function) => self.match_rules(fixed, arguments, function),
            Head::App | Head::Value if self.graph.read(arguments.port(0)).is_indirect() => {
                Readiness::Awaits(arguments.port(0))
            }
            Head::App => Readiness::Ready(Step::Apply),
            Head::Value => Readiness::Ready(Step::Join),
            Head::Builtin(Builtin::Unify) => self
                .pending_beneath(fixed, atom)
                .map_or(Readiness::Ready(Step::Builtin(Builtin::Unify)), Readiness::Awaits),
            Head::Builtin(Builtin::Same) => self.readiness_to_ask(fixed, atom),
            Head::Builtin(Builtin::Conjoin) => {
                if (0..2).any(|side| self.graph.read(arguments.port(side)) == Term::SUCCESS) {
                    return Readiness::Ready(Step::Builtin(Builtin::Conjoin));
                }
                self.await_any(&[arguments.port(0), arguments.port(1)])
            }
            Head::Builtin(operator) if operator.is_comparison() => {
                self.readiness_to_compare(fixed, arguments, operator)
            }
            Head::Builtin(builtin) if builtin.arity() == 0 => Readiness::Ready(Step::Builtin(builtin)),
            Head::Builtin(builtin) => {
                let (first, last) = (arguments.port(0), arguments.port(builtin.arity() as u32 - 1));
                match (self.graph.read(first), self.graph.read(last)) {
                    (a, b) if !a.is_indirect() && !b.is_indirect() => Readiness::Ready(Step::Builtin(builtin)),
                    // Pending work is done first, so that the atom is seen to be stuck on a variable alone.
                    (a, b) if a.as_link().is_some() || (a.is_indirect() && b.as_link().is_none()) => {
                        Readiness::Awaits(first)
                    }
                    _ => Readiness::Awaits(last),
                }
            }
        }
    }

    pub(super) fn await_any(&mut self, ports: &[Port]) -> Readiness {
        self.awaited.clear();
        self.awaited.extend_from_slice(ports);
        Readiness::AwaitsAny
    }

    /// Meets a need without control rules: by firing, or by waiting.
    #[inline(always)]
    pub(in crate::machine) fn fire_or_wait(
        &mut self,
        fixed: &Fixed,
        atom: AtomId,
        readiness: Readiness,
    ) -> Option<Step> {
        match readiness {
            Readiness::Ready(step) => return Some(step),
            Readiness::Guards(function) => return self.decide(fixed, atom, function),
            Readiness::Awaits(port) => drop(self.await_any(&[port])),
            Readiness::AwaitsAny => {}
        }
        self.wait_for_awaited(atom);
        None
    }
}
