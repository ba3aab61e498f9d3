//! One step: what an atom can do, and doing it.

use std::cmp::Ordering;

use crate::compile::{Code, FunctionId, Head};
use crate::engine::{Kind, Strategy};
use crate::machine::store::graph::Atom;
use crate::machine::store::term::{AtomId, Port, Term};
use crate::machine::strategy::by_value::{A, B};
use crate::machine::strategy::control::ControlRule;
use crate::machine::strategy::outermost::{C, CAgain, D, Fork, Join};
use crate::machine::{Fixed, Links, Machine};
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
    // The control rules, which `strategy/` defines.
    A,
    B,
    C(C),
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
    /// One is a float that is not a number.
    Unordered,
    Functions,
}

/// Whether a program or built-in rule applies to an atom, or what it lacks for that.
#[derive(Clone, Copy)]
pub enum Readiness {
    Ready(Step),
    /// It lacks the value of the link or variable at this port.
    Awaits(Port),
    /// The value at either port may be enough.
    AwaitsEither(Port, Port),
    /// A guard's `=:=` lacks a binding for any of the variables that `ask_same` finds.
    AwaitsBinding,
    /// It is a choice, so `decide` must ask its guards.
    Guards(FunctionId),
}

impl Step {
    #[inline(always)]
    pub fn is_control(self) -> bool {
        matches!(self, Step::A | Step::B | Step::C(_) | Step::CAgain | Step::D | Step::Join | Step::Fork)
    }

    pub fn control(&self) -> Option<&dyn ControlRule> {
        Some(match self {
            Step::A => &A,
            Step::B => &B,
            Step::C(rule) => rule,
            Step::CAgain => &CAgain,
            Step::D => &D,
            Step::Join => &Join,
            Step::Fork => &Fork,
            _ => return None,
        })
    }

    /// The name and the kind of its rule.
    pub fn rule(self, code: &Code) -> (&str, Kind) {
        match self {
            Step::Rule(function, _) | Step::Mismatch(function) => code[function].rule_name(),
            Step::Apply => ("app", Kind::Program),
            Step::Builtin(builtin) | Step::Compare(builtin, _) => (builtin.name(), Kind::Builtin),
            _ => (self.control().map_or("", ControlRule::name), Kind::Control),
        }
    }
}

impl Machine {
    /// Fires `next`, and finds the firing after it.
    #[inline(always)]
    pub(in crate::machine) fn step(&mut self, fixed: &Fixed, links: &mut Links) {
        let (atom, step) = (self.next.atom, self.next.step);
        self.meter.count(step);
        self.forget_news();
        match step {
            Step::Rule(function, index) => self.fire_rule(fixed, links, atom, function, index),
            Step::Mismatch(function) => self.mismatch(fixed, atom, function),
            Step::Apply => self.apply(fixed, atom),
            Step::Builtin(builtin) => self.builtin(fixed, atom, builtin),
            Step::Compare(operator, verdict) => self.compare(fixed, atom, operator, verdict),
            Step::A => A.fire(self, fixed, atom),
            Step::B => B.fire(self, fixed, atom),
            Step::C(rule) => rule.fire(self, fixed, atom),
            Step::CAgain => CAgain.fire(self, fixed, atom),
            Step::D => D.fire(self, fixed, atom),
            Step::Join => Join.fire(self, fixed, atom),
            Step::Fork => Fork.fire(self, fixed, atom),
        }
        self.settle(fixed, links, !step.is_control());
    }

    #[inline(always)]
    fn fire_rule(&mut self, fixed: &Fixed, links: &mut Links, atom: AtomId, function: FunctionId, index: u32) {
        let function = &fixed.code[function];
        if function.choice {
            self.abandon_guards(atom);
        }
        if self.is_lazy() && function.rule_name().1 == Kind::Program {
            self.protect_again(atom);
        }
        let node = &mut self.graph[atom];
        node.caller = if function.in_prelude { node.user_site() } else { Atom::NO_CALLER };
        let rule = &function.rules[index as usize];
        let name = self.names_work.then(|| self.name_slot(atom));
        self.build(fixed, links, atom, &rule.body);
        if let Some(name) = name {
            self.name_shared_work(fixed, links, atom, name, rule);
        }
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
    pub(in crate::machine) fn examine(&mut self, fixed: &Fixed, links: &mut Links, atom: AtomId) -> Option<Step> {
        match self.strategy {
            Strategy::Value => self.examine_by_value(fixed, links, atom),
            Strategy::Outermost | Strategy::Need => self.examine_outermost(fixed, links, atom),
            Strategy::None => self.examine_unprotected(fixed, links, atom),
        }
    }

    /// If a rule matches, `links` is left with what it matched.
    #[inline(always)]
    pub(in crate::machine) fn readiness(&mut self, fixed: &Fixed, links: &mut Links, atom: AtomId) -> Readiness {
        let (head, arguments) = (self.graph[atom].head, self.graph[atom].arguments);
        match head {
            Head::Function(function) => self.match_rules(fixed, links, arguments, function),
            Head::App if self.graph.read(arguments.port(0)).is_indirect() => Readiness::Awaits(arguments.port(0)),
            // A free variable is handed on like any value. Only `Z=Z` holds a link.
            Head::Value if self.graph.read(arguments.port(0)).as_link().is_some() => {
                Readiness::Awaits(arguments.port(0))
            }
            Head::App => Readiness::Ready(Step::Apply),
            Head::Value => Readiness::Ready(Step::Join),
            Head::Builtin(builtin @ (Builtin::Unify | Builtin::Error)) => {
                self.pending_beneath(fixed, atom).map_or(Readiness::Ready(Step::Builtin(builtin)), Readiness::Awaits)
            }
            Head::Builtin(builtin @ (Builtin::PutStr | Builtin::PutError)) => self.readiness_to_write(atom, builtin),
            Head::Builtin(Builtin::Same) => self.readiness_to_ask(fixed, atom),
            Head::Builtin(Builtin::Conjoin) => {
                if (0..2).any(|side| self.graph.read(arguments.port(side)) == Term::SUCCESS) {
                    return Readiness::Ready(Step::Builtin(Builtin::Conjoin));
                }
                Readiness::AwaitsEither(arguments.port(0), arguments.port(1))
            }
            Head::Builtin(operator) if operator.is_comparison() => {
                self.readiness_to_compare(fixed, arguments, operator)
            }
            Head::Builtin(builtin) if builtin.arity() == 0 => Readiness::Ready(Step::Builtin(builtin)),
            Head::Builtin(builtin) => {
                let (first, last) = (arguments.port(0), arguments.port(builtin.arity() as u32 - 1));
                match (self.graph.read(first), self.graph.read(last)) {
                    (a, b) if !a.is_indirect() && !b.is_indirect() => Readiness::Ready(Step::Builtin(builtin)),
                    // Links go before variables, so an atom suspends only when no work is left in its operands.
                    (a, b) if a.as_link().is_some() || (a.is_indirect() && b.as_link().is_none()) => {
                        Readiness::Awaits(first)
                    }
                    _ => Readiness::Awaits(last),
                }
            }
        }
    }

    /// Gives the firing of an atom that is ready. Any other atom starts to wait for what it lacks.
    #[inline(always)]
    pub(in crate::machine) fn fire_or_wait(
        &mut self,
        fixed: &Fixed,
        links: &mut Links,
        atom: AtomId,
        readiness: Readiness,
    ) -> Option<Step> {
        match readiness {
            Readiness::Ready(step) => return Some(step),
            Readiness::Guards(function) => return self.decide(fixed, links, atom, function),
            Readiness::Awaits(port) => self.wait_for_any(atom, &[port]),
            Readiness::AwaitsEither(left, right) => self.wait_for_any(atom, &[left, right]),
            Readiness::AwaitsBinding => self.wait_for_binding(fixed, atom),
        }
        None
    }
}
