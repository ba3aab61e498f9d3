//! One step: what an atom can do, and doing it.

use std::cmp::Ordering;

use crate::compile::{Code, Function, FunctionId, Head};
use crate::engine::{Kind, Order, Strategy};
use crate::machine::store::graph::{Atom, Protection};
use crate::machine::store::term::{AtomId, Port, Term};
use crate::machine::strategy::by_value::{A, B};
use crate::machine::strategy::control::ControlRule;
use crate::machine::strategy::outermost::{C, CAgain, D, Fork, Join};
use crate::machine::{Fixed, Links, Machine};
use crate::tree::{Builtin, Needs};

/// A firing that is enabled at an atom.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Rule(FunctionId, RuleIndex),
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

/// The position of a rule in its function. Three bytes hold it, since no source has more bytes than that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RuleIndex([u8; 3]);

impl RuleIndex {
    #[inline(always)]
    pub fn new(index: u32) -> Self {
        let [low, middle, high, _] = index.to_le_bytes();
        Self([low, middle, high])
    }

    #[inline(always)]
    pub fn get(self) -> usize {
        let [low, middle, high] = self.0;
        u32::from_le_bytes([low, middle, high, 0]) as usize
    }
}

// In one word they stay in a register. Passing them through memory takes a seventh of the time of a run.
const _: () = assert!(size_of::<Option<Step>>() == 8 && size_of::<Readiness>() == 8);

/// What a comparison finds in the outermost constructors of its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Decided(Ordering),
    /// They are the same, and so are their fields before this one.
    From(u16),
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
    /// The value at this port may be enough, and so may that at the port `opposite` it.
    AwaitsEither(Port),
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

/// A strategy's way to find the firing that an atom can take part in.
pub(in crate::machine) trait Examine:
    Fn(&mut Machine, &Fixed, &mut Links, AtomId) -> Option<Step> + Copy
{
}

impl<F: Fn(&mut Machine, &Fixed, &mut Links, AtomId) -> Option<Step> + Copy> Examine for F {}

/// Sees the firings of a run. The loop is compiled for each, so a run without one pays nothing.
pub(in crate::machine) trait Observer {
    fn before(&mut self, _: &Machine, _: &Fixed, _: AtomId, _: Step) {}

    /// After a program or built-in rule.
    fn after(&mut self, _: &Machine, _: &Fixed, _: &Links, _: AtomId, _: Step) {}
}

struct Nobody;

impl Observer for Nobody {}

impl<O: Observer> Observer for &mut O {
    #[inline(always)]
    fn before(&mut self, machine: &Machine, fixed: &Fixed, atom: AtomId, step: Step) {
        O::before(self, machine, fixed, atom, step);
    }

    #[inline(always)]
    fn after(&mut self, machine: &Machine, fixed: &Fixed, links: &Links, atom: AtomId, step: Step) {
        O::after(self, machine, fixed, links, atom, step);
    }
}

impl Machine {
    /// Fires until the fuel is spent or the run has ended.
    pub(in crate::machine) fn run(&mut self, fixed: &Fixed, links: &mut Links) {
        self.run_observed(fixed, links, Nobody);
    }

    /// The loop is compiled once for each way to examine. Each loop has a closure of its own, since a function that
    /// several loops share is not inlined.
    #[allow(clippy::redundant_closure)]
    pub(in crate::machine) fn run_observed(&mut self, fixed: &Fixed, links: &mut Links, observer: impl Observer) {
        match self.strategy {
            Strategy::Value => self.run_with(
                fixed,
                links,
                |own: &mut Self, fixed: &Fixed, links: &mut Links, atom| own.examine_by_value(fixed, links, atom),
                observer,
            ),
            Strategy::Outermost | Strategy::Need => self.run_with(
                fixed,
                links,
                |own: &mut Self, fixed: &Fixed, links: &mut Links, atom| own.examine_outermost(fixed, links, atom),
                observer,
            ),
            Strategy::None => self.run_with(fixed, links, Machine::examine_unprotected, observer),
        }
    }

    /// In a single process each firing is found and fired in one go, and only the last is noted in `next`.
    #[inline(never)]
    pub(in crate::machine) fn run_with(
        &mut self,
        fixed: &Fixed,
        links: &mut Links,
        examine: impl Examine,
        mut observer: impl Observer,
    ) {
        let (mut is_settled, mut turn_is_over) = (true, false);
        let is_random = fixed.settings.order == Order::Random;
        let is_plain = !(self.is_watched || self.agenda.spread || fixed.has_constraints);
        while self.meter.has_fuel() {
            let firing = if !is_settled && !is_random && self.runs_alone() {
                if is_plain {
                    turn_is_over = if self.is_lazy() {
                        self.descend(fixed, links, &mut observer);
                        true
                    } else {
                        self.stride(fixed, links, &mut observer)
                    };
                    if !self.meter.has_fuel() || !self.runs_alone() {
                        continue;
                    }
                }
                self.search(fixed, links, examine)
            } else {
                if !is_settled {
                    self.settle(fixed, links, turn_is_over);
                }
                self.end.is_none().then_some((self.next.atom, self.next.step))
            };
            let Some((atom, step)) = firing else { return };
            is_settled = false;
            observer.before(self, fixed, atom, step);
            turn_is_over = if self.is_watched {
                self.fire_watched(fixed, links, atom, step)
            } else {
                self.fire::<false>(fixed, links, atom, step, &mut observer)
            };
        }
        self.settle(fixed, links, turn_is_over);
    }

    #[inline(never)]
    fn fire_watched(&mut self, fixed: &Fixed, links: &mut Links, atom: AtomId, step: Step) -> bool {
        let role = (!step.is_control()).then(|| self.before_firing(atom, step));
        let turn_is_over = self.fire::<true>(fixed, links, atom, step, &mut Nobody);
        role.into_iter().for_each(|role| self.after_firing(fixed, links, atom, step, role));
        turn_is_over
    }

    /// Gives whether that ends the turn of its process, which a control rule does not.
    #[inline(always)]
    fn fire<const IS_WATCHED: bool>(
        &mut self,
        fixed: &Fixed,
        links: &mut Links,
        atom: AtomId,
        step: Step,
        observer: &mut impl Observer,
    ) -> bool {
        if step.is_control() {
            self.fire_control(fixed, atom, step);
            return false;
        }
        self.fire_rule_or_builtin(fixed, links, atom, step);
        self.note_growth(fixed);
        observer.after(self, fixed, links, atom, step);
        let Some(sequel) = self.sequel(atom).filter(|_| !IS_WATCHED) else { return true };
        observer.before(self, fixed, atom, sequel);
        self.fire_control(fixed, atom, sequel);
        false
    }

    #[inline(always)]
    pub(in crate::machine) fn fire_rule_or_builtin(
        &mut self,
        fixed: &Fixed,
        links: &mut Links,
        atom: AtomId,
        step: Step,
    ) {
        // Counting in each arm lets the compiler know the counter.
        match step {
            Step::Rule(function, index) => self.counting(atom, step).fire_rule(fixed, links, atom, function, index),
            Step::Mismatch(function) => self.counting(atom, step).mismatch(fixed, atom, function),
            Step::Apply => self.counting(atom, Step::Apply).apply(fixed, links, atom),
            Step::Builtin(builtin) => self.counting(atom, step).builtin(fixed, atom, builtin),
            Step::Compare(operator, verdict) => self.counting(atom, step).compare(fixed, atom, operator, verdict),
            _ => unreachable!("`fire_control` fires the control rules"),
        }
    }

    #[inline(always)]
    pub(in crate::machine) fn fire_control(&mut self, fixed: &Fixed, atom: AtomId, step: Step) {
        match step {
            Step::A => A.fire(self.counting(atom, Step::A), fixed, atom),
            Step::B => B.fire(self.counting(atom, Step::B), fixed, atom),
            Step::C(rule) if rule.lifts_operand(self, atom) => self.gather_operands(fixed, atom, rule),
            Step::C(rule) => rule.fire(self.counting(atom, step), fixed, atom),
            Step::CAgain => CAgain.fire(self.counting(atom, Step::CAgain), fixed, atom),
            Step::D => D.fire(self.counting(atom, Step::D), fixed, atom),
            Step::Join => Join.fire(self.counting(atom, Step::Join), fixed, atom),
            _ => Fork.fire(self.counting(atom, Step::Fork), fixed, atom),
        }
    }

    /// In a single process, the control rule after a program or built-in step is often plain from its atom.
    #[inline(always)]
    fn sequel(&self, atom: AtomId) -> Option<Step> {
        let node = &self.graph[atom];
        let is_plain = node.protection != Protection::Idle || node.head == Head::Value;
        if !is_plain || node.ticket == 0 || !self.goes_on_alone() {
            return None;
        }
        if self.strategy == Strategy::Value {
            return if node.head == Head::Value && !self.graph.waits(atom) { self.rule_a_or_b(atom) } else { None };
        }
        if CAgain::applies(self, atom) {
            Some(Step::CAgain)
        } else {
            Join::applies_to_lifted(self, atom).then_some(Step::Join)
        }
    }

    #[inline(always)]
    pub(in crate::machine) fn goes_on_alone(&self) -> bool {
        self.meter.has_fuel() && self.runs_alone() && self.end.is_none()
    }

    /// Fires rule C for an operand. In a single process the other operand and rule D come next, without a search.
    #[inline(never)]
    fn gather_operands(&mut self, fixed: &Fixed, atom: AtomId, mut rule: C) {
        loop {
            rule.fire(self.counting(atom, Step::C(rule)), fixed, atom);
            match D::or_c_before(self, atom).filter(|_| self.goes_on_alone()) {
                Some(Step::C(other)) => rule = other,
                Some(_) => return D.fire(self.counting(atom, Step::D), fixed, atom),
                None => return,
            }
        }
    }

    /// What every step begins with.
    #[inline(always)]
    fn counting(&mut self, atom: AtomId, step: Step) -> &mut Self {
        self.next.atom = atom;
        self.meter.count(step);
        self.forget_news();
        self
    }

    /// The same in a descent or a stride, where nothing is bound.
    #[inline(always)]
    pub(in crate::machine) fn note(&mut self, fixed: &Fixed, atom: AtomId, step: Step, observer: &mut impl Observer) {
        observer.before(self, fixed, atom, step);
        self.meter.count(step);
    }

    /// No control rule makes the graph larger.
    #[inline(always)]
    pub(in crate::machine) fn note_growth(&mut self, fixed: &Fixed) {
        self.check_size(fixed);
        self.note_peak_cells();
    }

    #[inline(always)]
    fn fire_rule(&mut self, fixed: &Fixed, links: &mut Links, atom: AtomId, function: FunctionId, index: RuleIndex) {
        let function = &fixed.code[function];
        if function.choice {
            self.abandon_guards(atom);
        }
        self.enter(atom, function);
        let rule = &function.rules[index.get()];
        let name = self.names_work.then(|| self.name_slot(atom));
        self.build(fixed, links, atom, &rule.body);
        if let Some(name) = name {
            self.name_shared_work(fixed, links, atom, name, rule);
        }
    }

    /// What a rule does to its atom before it builds.
    #[inline(always)]
    pub(in crate::machine) fn enter(&mut self, atom: AtomId, function: &Function) {
        let node = &mut self.graph[atom];
        node.caller = if function.in_prelude { node.user_site() } else { Atom::NO_CALLER };
        if matches!(node.protection, Protection::Lifted | Protection::Merged) && !function.is_built_in {
            self.protect_again(atom);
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
    #[inline(never)]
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
                Readiness::AwaitsEither(arguments.port(0))
            }
            Head::Builtin(operator) if operator.is_comparison() => {
                self.readiness_to_compare(fixed, arguments, operator)
            }
            Head::Builtin(builtin) if builtin.needs().is_some() => self.readiness_by_needs(fixed, atom, builtin),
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

    #[inline(never)]
    fn readiness_by_needs(&mut self, fixed: &Fixed, atom: AtomId, builtin: Builtin) -> Readiness {
        let arguments = self.graph[atom].arguments;
        let pending = builtin.needs().and_then(|needs| match needs {
            Needs::InFull(count) => self.pending_in_first(fixed, atom, count),
            Needs::Values(count) => {
                (0..count).map(|index| arguments.port(index)).find(|&port| self.graph.read(port).is_indirect())
            }
        });
        pending.map_or(Readiness::Ready(Step::Builtin(builtin)), Readiness::Awaits)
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
        if let Readiness::Ready(step) = readiness {
            Some(step)
        } else {
            self.decide_or_wait(fixed, links, atom, readiness)
        }
    }

    /// For the left operand, the right one. For a field of the left operand, the same field of the right one.
    pub(in crate::machine) fn opposite(&self, atom: AtomId, left: Port) -> Port {
        let arguments = self.graph[atom].arguments;
        match [0, 1].map(|side| self.graph.argument(atom, side).as_data()) {
            [Some(a), Some(b)] => b.port(left.0 - a.port(0).0),
            _ => arguments.port(1),
        }
    }

    #[inline(never)]
    fn decide_or_wait(&mut self, fixed: &Fixed, links: &mut Links, atom: AtomId, readiness: Readiness) -> Option<Step> {
        match readiness {
            Readiness::Ready(step) => return Some(step),
            Readiness::Guards(function) => return self.decide(fixed, links, atom, function),
            Readiness::Awaits(port) => self.wait_for_any(atom, &[port]),
            Readiness::AwaitsEither(left) => self.wait_for_any(atom, &[left, self.opposite(atom, left)]),
            Readiness::AwaitsBinding => self.wait_for_binding(fixed, atom),
        }
        None
    }
}
