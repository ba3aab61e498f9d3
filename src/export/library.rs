//! Clauses for what the machine has built in. Only those that a program uses are written.

use rustc_hash::FxHashSet;

use super::clause::{Action, Clause, Expression, Paragraph, Role};
use super::lower::{Checked, Lowering};
use super::names::builtin_name;
use super::patterns::siblings;
use crate::compile::{Callee, Shape, ShapeId};
use crate::engine::Strategy;
use crate::lmntal::quote;
use crate::tree::{Builtin, DataId, Type};

/// Each with the atom that judges the result of `compare_`, the guard under which it holds, and under which it does not.
pub const COMPARISONS: [(Builtin, &str, &str, &str); 6] = [
    (Builtin::Equal, "isEqual_", "A =:= B", "A =\\= B"),
    (Builtin::NotEqual, "isUnequal_", "A =\\= B", "A =:= B"),
    (Builtin::Less, "isLess_", "A < B", "A >= B"),
    (Builtin::LessOrEqual, "isAtMost_", "A =< B", "A > B"),
    (Builtin::Greater, "isGreater_", "A > B", "A =< B"),
    (Builtin::GreaterOrEqual, "isAtLeast_", "A >= B", "A < B"),
];

/// LMNtal's `mod` and `/` truncate, and CCFL's round down.
const REMAINDER: &str = "R = (A mod B + B) mod B";

pub fn variable(name: &str) -> Expression {
    Expression::variable(name)
}

fn variables(stem: &str, count: usize) -> Vec<Expression> {
    (1..=count).map(|number| variable(&format!("{stem}{number}"))).collect()
}

pub fn constant(name: &str) -> Expression {
    Expression::data(name, [])
}

pub fn demands(head: Expression, guard: &[&str], name: &str) -> Clause {
    Clause { action: Action::Demands(name.into()), ..Clause::new(head, guard, constant("")) }
}

pub fn fails(head: Expression, guard: &[&str], message: &str) -> Clause {
    Clause::failing(head, guard, quote(message))
}

impl Lowering<'_> {
    /// Writing a part may make a later one necessary, so their order matters.
    pub fn library(&mut self, answer: &Type, needs_turns: bool) -> Checked<Vec<Paragraph>> {
        let parts = [
            ("A function that is passed as a value takes its arguments one by one.", self.app()?),
            ("Constraints.", self.constraints()),
            ("A character is char(Code).", self.characters()),
            ("What Haskell has built in. Int wraps around at 64 bits.", self.haskell_clauses()),
            ("Structural comparison, to -1, 0 or 1.", self.compare()?),
            ("seq waits for forced_, which only a value turns into.", self.force()),
            ("The answer is evaluated in full.", self.show(answer)),
            ("Operations on integers.", self.operators(needs_turns)),
        ];
        Ok(parts.into_iter().map(|(about, clauses)| Paragraph { about: about.into(), clauses }).collect())
    }

    fn is_function(&self, shape: ShapeId) -> bool {
        self.code[shape].is_function()
    }

    /// Each form that a value can have, apart from numbers and characters, with fields `X1`, `X2`….
    pub fn forms(&self) -> Vec<(ShapeId, Expression)> {
        let (mut forms, mut seen) = (Vec::new(), FxHashSet::default());
        for (&shape, &fewest) in &self.built {
            let most = if let Shape::Partial { arity, .. } = self.code[shape] { arity as usize - 1 } else { fewest };
            let name = self.names.shape(shape);
            let counts = (fewest..=most).filter(|&count| seen.insert((name, count)));
            forms.extend(counts.map(|count| (shape, Expression::data(name, variables("X", count)))));
        }
        forms
    }

    /// The forms and that of characters, each with whether it is a function.
    pub fn all_forms(&self) -> Vec<(bool, Expression)> {
        let character = self.used.contains("char").then(|| (false, Expression::data("char", variables("X", 1))));
        self.forms().into_iter().map(|(shape, form)| (self.is_function(shape), form)).chain(character).collect()
    }

    /// The forms with fields, which a `unary` guard does not cover.
    fn compound_forms(&self) -> impl Iterator<Item = (bool, Expression)> + use<> {
        self.all_forms().into_iter().filter(|(_, form)| !form.parts.is_empty())
    }

    fn constraints(&self) -> Vec<Clause> {
        let (sides, success) = (|| [variable("A"), variable("B")], constant(self.names.shape(ShapeId::SUCCESS)));
        let both = || Expression::call("both_", sides());
        let mut clauses = vec![
            demands(both(), &[], "A"),
            demands(both(), &[], "B"),
            Clause::new(Expression::call("both_", [success, variable("B")]), &[], variable("B")),
            Clause::new(Expression::call("unify_", sides()), &[], Expression::data("tell_", sides())),
            Clause::new(Expression::call("same_", sides()), &[], Expression::data("ask_", sides())),
            Clause::new(Expression::call("fail_", []), &[], constant("failed_")),
        ];
        clauses.retain(|clause| self.used.contains(&*clause.head.name));
        clauses
    }

    fn app(&mut self) -> Checked<Vec<Clause>> {
        if !self.used.contains("app_") {
            return Ok(Vec::new());
        }
        let app = |function: Expression, argument: Expression| Expression::call("app_", [function, argument]);
        let mut clauses = vec![demands(app(variable("F"), variable("Y")), &[], "F")];
        for (shape, form) in self.forms() {
            let given = [form.parts.clone(), vec![variable("Y")]].concat();
            self.spend(2 * given.len())?;
            let result = match self.code[shape] {
                Shape::Constructor(_)
                | Shape::Tuple(_)
                | Shape::Float { .. }
                | Shape::Reference { .. }
                | Shape::Elements => continue,
                Shape::Section => app(app(variable("X1"), variable("Y")), variable("X2")),
                Shape::Partial { arity, .. } if given.len() < arity as usize => self.data(shape, given)?,
                Shape::Partial { callee: Callee::Constructor(made), .. } => self.data(made, given)?,
                Shape::Partial { callee: Callee::Head(head), .. } => self.call(head, given, false)?,
            };
            clauses.push(Clause::new(app(form, variable("Y")), &[], result));
        }
        Ok(clauses)
    }

    fn characters(&mut self) -> Vec<Clause> {
        let (character, mut clauses) = (Expression::data("char", [variable("N")]), Vec::new());
        if self.used.contains("ord_") {
            clauses.push(demands(Expression::call("ord_", [variable("C")]), &[], "C"));
            clauses.push(Clause::new(Expression::call("ord_", [character.clone()]), &[], variable("N")));
        }
        if self.used.contains("chr_") {
            self.used.insert("char");
            let chr = || Expression::call("chr_", [variable("N")]);
            clauses.push(demands(chr(), &[], "N"));
            clauses.push(Clause::new(chr(), &["N >= 0", "N < 1114112"], character));
            clauses.extend(["N < 0", "N >= 1114112"].map(|guard| fails(chr(), &[guard], "no character has this code")));
        }
        clauses
    }

    fn compare(&mut self) -> Checked<Vec<Clause>> {
        if !self.used.contains("compare_") {
            return Ok(Vec::new());
        }
        let pair = || compare(variable("A"), variable("B"));
        let mut clauses = vec![demands(pair(), &[], "A"), demands(pair(), &["int(A)"], "B")];
        let orders = |head: Expression| {
            [("A < B", "-1"), ("A =:= B", "0"), ("A > B", "1")]
                .map(|(guard, order)| Clause::new(head.clone(), &[guard], constant(order)))
        };
        clauses.extend(orders(pair()));
        if self.has_constraints {
            // A free variable equals itself.
            let free = || Expression::data("now_", [constant("!X")]);
            let same = [
                demands(compare(free(), variable("B")), &[], "B"),
                Clause::new(compare(free(), free()), &[], constant("0")),
            ];
            clauses.extend(same.map(|clause| Clause { beside: Some("known_(!X,unbound_)"), ..clause }));
        }
        if self.used.contains("char") {
            let character = |name| Expression::data("char", [variable(name)]);
            clauses.push(demands(compare(character("A"), variable("B")), &[], "B"));
            clauses.extend(orders(compare(character("A"), character("B"))));
        }
        if self.forms().iter().any(|(shape, form)| form.parts.len() > 2 && !self.is_function(*shape)) {
            self.built.insert(ShapeId::PAIR, 2);
        }
        for (shape, form) in self.forms() {
            let with_any = compare(form.clone(), variable("B"));
            clauses.push(if self.is_function(shape) {
                fails(with_any, &[], "functions cannot be compared")
            } else {
                demands(with_any, &[], "B")
            });
            // It is greater than the constructors before it, and less than those after it.
            let mut order = "1";
            let mut others = siblings(self, shape);
            others.retain(|(sibling, _)| self.built.contains_key(sibling));
            for (sibling, fields) in others {
                let other = Expression::data(self.names.shape(sibling), variables("Y", fields));
                order = if sibling == shape { "-1" } else { order };
                let result = if sibling == shape { compare_fields(&form.parts, &other.parts) } else { constant(order) };
                self.spend(15 + 4 * (form.parts.len() + fields))?;
                clauses.push(Clause::new(compare(form.clone(), other), &[], result));
            }
        }
        let then = |order| Expression::call("then_", [order, variable("A"), variable("B")]);
        if clauses.iter().flat_map(Clause::terms).any(|term| &*term.name == "then_") {
            clauses.push(demands(then(variable("Order")), &[], "Order"));
            clauses.push(Clause::new(then(constant("0")), &[], pair()));
            clauses.push(Clause::new(then(variable("Order")), &["Order =\\= 0"], variable("Order")));
        }
        Ok(clauses)
    }

    fn force(&self) -> Vec<Clause> {
        if !self.used.contains("force_") {
            return Vec::new();
        }
        let force = |value: Expression| Expression::call("force_", [value]);
        let forced = |value: Expression, guard: &[&str]| {
            Clause::new(force(value.clone()), guard, Expression::data("forced_", [value]))
        };
        // With the store, a call without arguments may be unary too.
        let (simple, forms) = if self.has_store {
            (&["int(X)"], self.all_forms())
        } else {
            (&["unary(X)"], self.compound_forms().collect())
        };
        let firsts = [demands(force(variable("X")), &[], "X"), forced(variable("X"), simple)];
        firsts.into_iter().chain(forms.into_iter().map(|(_, form)| forced(form, &[]))).collect()
    }

    /// `show_` needs no tag, since it is only ever where the answer is.
    fn show(&self, answer: &Type) -> Vec<Clause> {
        if self.has_store
            || !self.has_demands()
            || matches!(answer, Type::Int | Type::Data(DataId::BOOL | DataId::INT, _))
        {
            return Vec::new();
        }
        let show = |value: &Expression| Expression::data("show_", [value.clone()]);
        let clause = |(is_function, form): (bool, Expression)| {
            Clause::new(show(&form), &[], if is_function { form } else { form.map(show) })
        };
        self.compound_forms().map(clause).collect()
    }

    fn operators(&self, needs_turns: bool) -> Vec<Clause> {
        let head = |name| Expression::new(Role::Operator, name, [variable("A"), variable("B")]);
        let mut clauses = Vec::new();
        // LMNtal's own arithmetic fires in any membrane, and on SLIM only when nothing else can.
        let has_own = self.code.strategy != Strategy::None || needs_turns;
        for (name, guard) in [("plus_", "R = A + B"), ("minus_", "R = A - B"), ("times_", "R = A * B")] {
            clauses.extend(has_own.then(|| Clause::new(head(name), &[guard], variable("R"))));
        }
        clauses.push(Clause::new(head("div_"), &["B =\\= 0", REMAINDER, "Q = (A - R) / B"], variable("Q")));
        clauses.push(Clause::new(head("mod_"), &["B =\\= 0", REMAINDER], variable("R")));
        clauses.extend(["div_", "mod_"].map(|name| fails(head(name), &["int(A)", "B =:= 0"], "division by zero")));
        for (builtin, verdict, holds, does_not) in COMPARISONS {
            let verdict = || Expression::call(verdict, [variable("A")]);
            clauses.push(demands(verdict(), &[], "A"));
            for (guard, truth) in [(holds, ShapeId::TRUE), (does_not, ShapeId::FALSE)] {
                let truth = || constant(self.names.shape(truth));
                clauses.push(Clause::new(head(builtin_name(builtin)), &[guard], truth()));
                clauses.push(Clause::new(verdict(), &[&guard.replace('B', "0")], truth()));
            }
        }
        clauses.push(fails(Expression::call("undefined_", []), &[], "undefined"));
        clauses.retain(|clause| self.used.contains(&*clause.head.name));
        clauses
    }
}

fn compare(left: Expression, right: Expression) -> Expression {
    Expression::call("compare_", [left, right])
}

/// The later fields wait in nested pairs, so that they are not touched unless the first are equal.
fn compare_fields(left: &[Expression], right: &[Expression]) -> Expression {
    let pack = |fields: &[Expression]| {
        fields.iter().cloned().rev().reduce(|later, field| Expression::data("tuple", [field, later]))
    };
    let (Some(one), Some(other)) = (left.first(), right.first()) else { return constant("0") };
    let first = compare(one.clone(), other.clone());
    match pack(&left[1..]).zip(pack(&right[1..])) {
        Some((left, right)) => Expression::call("then_", [first, left, right]),
        None => first,
    }
}
