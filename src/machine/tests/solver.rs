//! A solver for generated constraint programs that shares nothing with the machine, and the machine against it.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use num_traits::ToPrimitive;

use super::processes::{Expr, Goal, Guard, Processes, SCOPE};
use super::properties::{Skips, assert_strides_make_no_difference, in_some_order, seeds, wander};
use super::{check_query, load, start, under};
use crate::engine::Strategy;
use crate::run::{OtherOrder, other_order, outcomes};

#[derive(Clone, Debug, PartialEq)]
enum Value {
    Variable(usize),
    Int(u32),
    Nil,
    Cons(Box<[Value; 2]>),
}

/// The bindings so far, and the goals that are left: unifications and choices, each with its scope.
#[derive(Clone, Debug)]
struct Store<'a> {
    bindings: Vec<Option<Value>>,
    goals: Vec<(&'a Goal, Vec<Value>)>,
}

enum Answer {
    Holds(Vec<Value>),
    Open,
    Refuted,
}

impl<'a> Store<'a> {
    fn new(program: &'a Processes) -> Self {
        let mut store = Store { bindings: vec![None; SCOPE.len()], goals: Vec::new() };
        store.add(program, &program.goal, (0..SCOPE.len()).map(Value::Variable).collect());
        store
    }

    fn add(&mut self, program: &'a Processes, goal: &'a Goal, mut scope: Vec<Value>) {
        match goal {
            Goal::Both(goals) => goals.iter().for_each(|goal| self.add(program, goal, scope.clone())),
            Goal::With(_, _, goal) => {
                scope.push(Value::Variable(self.bindings.len()));
                self.bindings.push(None);
                self.add(program, goal, scope);
            }
            Goal::Call(callee, arguments) => {
                let arguments = arguments.iter().map(|argument| self.evaluate(argument, &scope).unwrap()).collect();
                self.add(program, &program.definitions[*callee].1, arguments);
            }
            Goal::Unify(..) | Goal::Choice(_) => self.goals.push((goal, scope)),
        }
    }

    fn resolve(&self, value: &Value) -> Value {
        match value {
            Value::Variable(id) => self.bindings[*id].as_ref().map_or(value.clone(), |bound| self.resolve(bound)),
            Value::Cons(parts) => Value::Cons(Box::new(parts.each_ref().map(|part| self.resolve(part)))),
            _ => value.clone(),
        }
    }

    /// `None` if it is stuck.
    fn evaluate(&self, expr: &Expr, scope: &[Value]) -> Option<Value> {
        let part = |expr| self.evaluate(expr, scope);
        Some(match expr {
            Expr::Variable(at) => self.resolve(&scope[*at]),
            Expr::Int(number) => Value::Int(*number),
            Expr::Nil => Value::Nil,
            Expr::Cons(parts) => Value::Cons(Box::new([part(&parts[0])?, part(&parts[1])?])),
            Expr::Add(parts) => match (part(&parts[0])?, part(&parts[1])?) {
                (Value::Int(a), Value::Int(b)) => Value::Int(a + b),
                _ => return None,
            },
            Expr::Append(parts) => append(part(&parts[0])?, part(&parts[1])?)?,
            Expr::IfLess(parts) => part(&parts[if self.is_less(&parts[0], &parts[1], scope)? { 2 } else { 3 }])?,
            Expr::Detour(_, inner) => part(inner)?,
        })
    }

    fn is_less(&self, a: &Expr, b: &Expr, scope: &[Value]) -> Option<bool> {
        match (self.evaluate(a, scope)?, self.evaluate(b, scope)?) {
            (Value::Int(a), Value::Int(b)) => Some(a < b),
            (a, b) => (a == b).then_some(false),
        }
    }

    fn unify(&mut self, a: &Value, b: &Value) -> bool {
        match (self.resolve(a), self.resolve(b)) {
            (a, b) if a == b => true,
            (Value::Variable(id), value) | (value, Value::Variable(id)) if !occurs(id, &value) => {
                self.bindings[id] = Some(value);
                true
            }
            (Value::Cons(a), Value::Cons(b)) => self.unify(&a[0], &b[0]) && self.unify(&a[1], &b[1]),
            _ => false,
        }
    }

    fn ask(&self, guard: &Guard, scope: &[Value]) -> Answer {
        let decided = |holds| if holds { Answer::Holds(Vec::new()) } else { Answer::Refuted };
        match guard {
            Guard::True => decided(true),
            Guard::Less(a, b) => self.is_less(a, b, scope).map_or(Answer::Open, decided),
            Guard::IsNil(list) | Guard::IsCons(list, _) => match (self.evaluate(list, scope), guard) {
                (None | Some(Value::Variable(_)), _) => Answer::Open,
                (Some(Value::Cons(parts)), Guard::IsCons(..)) => Answer::Holds(parts.to_vec()),
                (Some(list), _) => decided(list == Value::Nil && matches!(guard, Guard::IsNil(_))),
            },
        }
    }

    /// The equally likely results of solving one goal, where `None` is failure. A stuck goal has none.
    fn solve(&self, program: &'a Processes, position: usize) -> Vec<Option<Self>> {
        let mut rest = self.clone();
        let (goal, scope) = rest.goals.remove(position);
        let Goal::Choice(alternatives) = goal else {
            let Goal::Unify(a, b) = goal else { unreachable!() };
            let sides = self.evaluate(a, &scope).zip(self.evaluate(b, &scope));
            return Vec::from_iter(sides.map(|(a, b)| rest.unify(&a, &b).then_some(rest)));
        };
        let (mut results, mut is_open) = (Vec::new(), false);
        for (guard, body) in alternatives {
            match self.ask(guard, &scope) {
                Answer::Holds(matched) => {
                    let mut next = rest.clone();
                    next.add(program, body, [&scope[..], &matched].concat());
                    results.push(Some(next));
                }
                Answer::Open => is_open = true,
                Answer::Refuted => {}
            }
        }
        if results.is_empty() && !is_open { vec![None] } else { results }
    }

    fn outcome(&self) -> String {
        if !self.goals.is_empty() {
            return "Suspended".to_string();
        }
        let mut unbound = Vec::new();
        let values: Vec<_> =
            (0..SCOPE.len()).map(|id| show(&self.resolve(&Value::Variable(id)), &mut unbound)).collect();
        format!("Success {{r = ({})}}", values.join(","))
    }
}

fn occurs(id: usize, value: &Value) -> bool {
    *value == Value::Variable(id) || matches!(value, Value::Cons(parts) if parts.iter().any(|part| occurs(id, part)))
}

fn append(front: Value, back: Value) -> Option<Value> {
    let Value::Cons(parts) = front else { return (front == Value::Nil).then_some(back) };
    let [head, tail] = *parts;
    Some(Value::Cons(Box::new([head, append(tail, back)?])))
}

fn show(mut value: &Value, unbound: &mut Vec<usize>) -> String {
    let mut parts = Vec::new();
    while let Value::Cons(cons) = value {
        parts.push(show(&cons[0], unbound));
        value = &cons[1];
    }
    match value {
        Value::Int(number) => number.to_string(),
        Value::Variable(id) => {
            unbound.extend((!unbound.contains(id)).then_some(id));
            parts.push(format!("_{}", 1 + unbound.iter().position(|known| known == id).unwrap()));
            parts.join(" : ")
        }
        _ => format!("[{}]", parts.join(",")),
    }
}

/// The outcomes under every order and choice.
pub fn possible_outcomes(program: &Processes) -> BTreeSet<String> {
    let (mut found, mut seen, mut todo) = (BTreeSet::new(), HashSet::new(), vec![Some(Store::new(program))]);
    while let Some(store) = todo.pop() {
        let Some(store) = store else {
            found.insert("Fail".to_string());
            continue;
        };
        if seen.insert(format!("{store:?}")) {
            let results: Vec<_> = (0..store.goals.len()).flat_map(|position| store.solve(program, position)).collect();
            found.extend(results.is_empty().then(|| store.outcome()));
            todo.extend(results);
        }
    }
    found
}

/// The probabilities if the first goal that can be solved always is.
fn probabilities(program: &Processes) -> BTreeMap<String, f64> {
    let (mut found, mut todo) = (BTreeMap::new(), vec![(Some(Store::new(program)), 1.0)]);
    while let Some((store, probability)) = todo.pop() {
        let mut solved = store.iter().flat_map(|store| (0..store.goals.len()).map(|at| store.solve(program, at)));
        match solved.find(|results| !results.is_empty()) {
            Some(results) => todo.extend(results.iter().map(|next| (next.clone(), probability / results.len() as f64))),
            None => *found.entry(store.as_ref().map_or("Fail".to_string(), Store::outcome)).or_default() += probability,
        }
    }
    found
}

/// How far a stuck goal was unfolded is what strategies differ in.
pub fn outcome(answer: &str) -> String {
    if answer.starts_with("Suspended") { "Suspended" } else { answer }.to_string()
}

#[test]
fn all_strategies_agree_with_the_solver() {
    let (mut skips, mut searches, mut kinds) = (Skips::default(), Skips::default(), BTreeMap::new());
    for seed in seeds(100) {
        let generated = Processes::generate(seed);
        let (program, query, possible) = (load(&generated.source()), generated.query(), possible_outcomes(&generated));
        println!("seed {seed}\n{}{query}\n{possible:?}", generated.source());
        possible.iter().for_each(|outcome| *kinds.entry(outcome[..4].to_string()).or_insert(0) += 1);
        for strategy in Strategy::ALL {
            if let Some(found) = skips.count(wander(start(&program, &query, &in_some_order(strategy, seed)), seed)) {
                assert!(possible.contains(&outcome(&found)), "{strategy:?}: {found}");
            }
            assert_strides_make_no_difference(start(&program, &query, &in_some_order(strategy, seed)), seed);
            let all = outcomes(&program, &check_query(&program, &query), &under(strategy), &mut |_| true);
            assert!(all.stopped.is_none());
            let other = other_order(&start(&program, &query, &under(strategy)), &all, &mut |states| states < 200);
            let mut found = BTreeMap::<_, f64>::new();
            for each in all.outcomes {
                *found.entry(outcome(&each.answer)).or_default() += each.probability.to_f64().unwrap();
            }
            assert!(found.keys().all(|found| possible.contains(found)), "{strategy:?}: {found:?}");
            if let Some(other) = searches.count(Some(other).filter(|other| *other != OtherOrder::Interrupted)) {
                let is_missed = possible.iter().any(|possible| !found.contains_key(possible));
                assert_eq!(matches!(other, OtherOrder::Ends(_)), is_missed, "{strategy:?}: {other:?}");
            }
            for (outcome, probability) in probabilities(&generated).iter().filter(|_| !generated.can_race) {
                assert!((found[outcome] - probability).abs() < 1e-9, "{strategy:?}: {found:?}");
            }
        }
    }
    skips.assert_at_most(1);
    searches.assert_at_most(50);
    assert!(kinds.len() == 3 && kinds.values().all(|&count| count >= 15), "{kinds:?}");
}
