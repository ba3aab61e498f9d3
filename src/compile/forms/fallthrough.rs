//! Haskell's guards, which fall through to the next guard and then to the next equation.
//!
//! A rule can match, but cannot compute in between. So a call becomes `f.guard(arguments…, G)`, where `G`
//! is the guard's value. Its rules match the same patterns again, which are evaluated by now, and then `G`.
//! It keeps all the arguments, so it reads back as the call, and can pass them on to `f.next`, which has the
//! equations after this one.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::equations::Clause;
use crate::compile::body::Draft;
use crate::compile::compiler::Compiler;
use crate::compile::*;
use crate::source::Span;
use crate::tree::{Alternative, Ask, ConId, Expr, ExprKind, Group, Local, Pattern};

/// Whether an ask needs a rule. `otherwise` and a `let` do not.
fn is_tested(ask: &Ask) -> bool {
    match ask {
        Ask::Holds(test) => !matches!(test.kind, ExprKind::Constructor(ConId::TRUE)),
        Ask::Matches(..) => true,
        Ask::Let(_) => false,
    }
}

/// Whether it may be that no guard of a right side holds.
pub fn falls_through(body: &Expr) -> bool {
    let ExprKind::Guards(_, alternatives) = &body.kind else { return false };
    alternatives.iter().all(|alternative| alternative.guard.iter().any(is_tested))
}

/// What happens at one point: an ask, or the body of an alternative whose asks have held.
struct Point<'a> {
    alternative: &'a Alternative,
    expr: &'a Rc<Expr>,
    /// What the value of an ask must match.
    pattern: Option<Pattern>,
    /// The first point of the next alternative.
    on_failure: usize,
}

/// The guards of one equation.
struct Guards<'a> {
    function: FunctionId,
    clause: &'a Clause,
    /// Its `where`, and the `let`s among its guards. Each is bound only where it is first needed.
    groups: Vec<&'a Group>,
    points: Vec<Point<'a>>,
    /// For each ask: the function that waits for its value, and the variables that are carried past it.
    stages: Vec<Option<(FunctionId, Vec<Local>)>>,
    next: Option<FunctionId>,
}

impl Compiler<'_> {
    /// The rule for a clause whose right side is `Guards`. `next` has the clauses after it.
    pub fn guarded_rule(&mut self, function: FunctionId, clause: &Clause, next: Option<FunctionId>) -> Rule {
        let ExprKind::Guards(groups, alternatives) = &clause.body.kind else { unreachable!("the clause has guards") };
        let mut guards =
            Guards { function, clause, groups: groups.iter().collect(), points: Vec::new(), stages: Vec::new(), next };
        for alternative in alternatives {
            let on_failure = guards.points.len() + alternative.guard.iter().filter(|ask| is_tested(ask)).count() + 1;
            for ask in &alternative.guard {
                let (expr, pattern) = match ask {
                    Ask::Holds(test) if is_tested(ask) => (test, Pattern::Constructor(ConId::TRUE, Vec::new())),
                    Ask::Matches(source, pattern) => (source, pattern.clone()),
                    Ask::Holds(_) => continue,
                    Ask::Let(more) => {
                        guards.groups.extend(more);
                        continue;
                    }
                };
                guards.points.push(Point { alternative, expr, pattern: Some(pattern), on_failure });
            }
            guards.points.push(Point { alternative, expr: &alternative.body, pattern: None, on_failure });
        }
        let arity = self.code[function].arity as usize;
        for (point, carried) in guards.points.iter().zip(self.carried(&guards)) {
            let stage = point
                .pattern
                .is_some()
                .then(|| self.stage(function, "guard", arity + carried.len() + 1, &point.expr.span));
            guards.stages.push(stage.map(|id| (id, carried)));
        }
        for (at, stage) in guards.stages.iter().enumerate() {
            if let Some((id, carried)) = stage {
                self.function_mut(*id).rules = self.stage_rules(&guards, at, carried);
            }
        }
        let draft = self.left_side(clause, arity);
        self.rule_from(draft, &guards, 0)
    }

    /// A function that reads back as the call of `of`, whose arguments are its first.
    pub fn stage(&mut self, of: FunctionId, word: &str, arity: usize, span: &Span) -> FunctionId {
        let name = self.part_name(word);
        self.code.has_stages = true;
        self.declare(name, arity, Form::Stage { of }, span)
    }

    fn stage_rules(&mut self, guards: &Guards, at: usize, carried: &[Local]) -> Vec<Rule> {
        let (point, arity) = (&guards.points[at], self.code[guards.function].arity as usize);
        let Some(holds) = &point.pattern else { return Vec::new() };
        let fails = match holds {
            Pattern::Constructor(ConId::TRUE, _) => Pattern::Constructor(ConId::FALSE, Vec::new()),
            _ => Pattern::Wildcard,
        };
        let can_go_on =
            self.program.can_fail(holds) && (point.on_failure < guards.points.len() || guards.next.is_some());
        let outcomes = [(holds, at + 1)].into_iter().chain(can_go_on.then_some((&fails, point.on_failure)));
        let rule = |(pattern, onwards): (&Pattern, usize)| {
            let mut clause = guards.clause.clone();
            clause.matches.insert(0, (LinkId((arity + carried.len()) as u32), pattern.clone()));
            clause.matches.extend(
                (arity as u32..).zip(carried).map(|(link, local)| (LinkId(link), Pattern::Bind(local.clone()))),
            );
            let draft = self.left_side(&clause, arity + carried.len() + 1);
            self.rule_from(draft, guards, onwards)
        };
        outcomes.map(rule).collect()
    }

    /// The rule whose right-hand side goes on at a point.
    fn rule_from(&mut self, mut draft: Draft, guards: &Guards, at: usize) -> Rule {
        let mut arguments: Vec<_> =
            (0..self.code[guards.function].arity).map(|link| Operand::Link(LinkId(link))).collect();
        let (callee, span) = match (guards.points.get(at), guards.stages.get(at)) {
            (Some(point), Some(Some((stage, carried)))) => {
                let mut needed = self.owner.free.of(point.expr);
                needed.extend_from_slice(carried);
                self.bind_needed(&mut draft, &guards.groups, needed);
                arguments.extend(carried.iter().map(|local| draft.scope[&local.id]));
                arguments.push(self.expression(&mut draft, point.expr));
                (*stage, &point.alternative.span)
            }
            (Some(point), _) => {
                let needed = self.owner.free.of(point.expr);
                self.bind_needed(&mut draft, &guards.groups, needed);
                let left_side = guards.clause.span.until(&guards.points[0].alternative.span);
                let rule = self.finish(draft, point.expr, &point.alternative.span);
                return Rule { progress: Progress::Guard(left_side), before: guards.clause.before.clone(), ..rule };
            }
            _ => (guards.next.expect("a rule is made only if there is a way on"), &guards.clause.span),
        };
        self.passing_on(draft, callee, arguments, span)
    }

    /// A rule that only hands the call on to one of its stages.
    pub fn passing_on(&mut self, mut draft: Draft, stage: FunctionId, arguments: Vec<Operand>, span: &Span) -> Rule {
        let site = self.site(span, false);
        let call = draft.make(Make::Atom(NewAtom::new(Head::Function(stage), site, arguments)));
        Rule { progress: Progress::Undecided, ..self.finish_with(draft, call, span) }
    }

    /// Binds those of the groups that lead to the `needed` variables, unless they are bound already.
    fn bind_needed(&mut self, draft: &mut Draft, groups: &[&Group], needed: Vec<Local>) {
        let mut needed: rustc_hash::FxHashSet<u32> = needed.into_iter().map(|local| local.id).collect();
        let mut missing = Vec::new();
        for &group in groups.iter().rev() {
            let ids = || group.bindings.iter().map(|binding| binding.local.id);
            if ids().any(|id| needed.contains(&id)) {
                needed.extend(self.used_by(group).into_iter().map(|local| local.id));
                missing.extend((!ids().any(|id| draft.scope.contains_key(&id))).then_some(group));
            }
        }
        missing.into_iter().rev().for_each(|group| self.bind_group(draft, group));
    }

    fn used_by(&mut self, group: &Group) -> Vec<Local> {
        self.owner.free.of_equations(group.bindings.iter().flat_map(|binding| &binding.equations))
    }

    /// For each point, the values that an ask has needed or matched by then, and that a later point needs too.
    fn carried(&mut self, guards: &Guards) -> Vec<Vec<Local>> {
        // For each variable, the first ask and the last point that need it.
        let mut needed: FxHashMap<u32, (usize, usize)> = FxHashMap::default();
        let join = |(first, last): (usize, usize), other: (usize, usize)| (first.min(other.0), last.max(other.1));
        let note = |needed: &mut FxHashMap<_, _>, locals: Vec<Local>, when| {
            for local in locals {
                needed.entry(local.id).and_modify(|known| *known = join(*known, when)).or_insert(when);
            }
        };
        for (at, point) in guards.points.iter().enumerate() {
            note(
                &mut needed,
                self.owner.free.of(point.expr),
                (if point.pattern.is_some() { at } else { usize::MAX }, at),
            );
        }
        let mut carried = vec![Vec::new(); guards.points.len()];
        let mut carry =
            |local: &Local, (first, last): (usize, usize)| (first..last).for_each(|at| carried[at].push(local.clone()));
        for group in guards.groups.iter().rev() {
            let Some(when) =
                group.bindings.iter().filter_map(|binding| needed.get(&binding.local.id).copied()).reduce(join)
            else {
                continue;
            };
            note(&mut needed, self.used_by(group), when);
            self.values_and_functions(group).0.iter().for_each(|binding| carry(&binding.local, when));
        }
        for (at, point) in guards.points.iter().enumerate() {
            for local in point.pattern.iter().flat_map(Pattern::binders) {
                needed.get(&local.id).into_iter().for_each(|&(_, last)| carry(local, (at + 1, last)));
            }
        }
        carried
    }
}
