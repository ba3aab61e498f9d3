//! What work can do besides giving its value, as far as its rules show. In doubt it can.

use std::ops::BitOr;

use num_traits::Zero;

use super::functions::may_compare_functions;
use crate::compile::{Code, Constant, Function, Head, Is, LinkId, Make, NewAtom, Place, Rule, Shape, ShapeId};
use crate::engine::Strategy;
use crate::machine::Machine;
use crate::machine::store::term::Term;
use crate::tree::{Builtin, Pattern};
use crate::types::has_gap;

/// A rule with more tests than this is taken to match nothing.
const MOST_TESTS: usize = 100;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Hazard {
    /// It can end the run with an error.
    pub error: bool,
    /// It can bind, choose or fail.
    pub constraint: bool,
}

impl BitOr for Hazard {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self { error: self.error || other.error, constraint: self.constraint || other.constraint }
    }
}

pub struct Hazards {
    /// For each function, with all that it calls.
    functions: Vec<Hazard>,
    compares_functions: bool,
    can_stop_with_error: bool,
    /// By need, any work may evaluate a definition without parameters, which then stays so.
    pub(super) shares_definitions: bool,
}

impl Hazards {
    pub fn of(machine: &Machine) -> Self {
        let code = &machine.fixed.code;
        let mut hazards = Self {
            functions: vec![Hazard::default(); code.functions.len()],
            compares_functions: !machine.fixed.has_constraints || may_compare_functions(code),
            can_stop_with_error: false,
            shares_definitions: code
                .rules()
                .flat_map(|rule| &rule.body.items)
                .any(|item| matches!(item.make, Make::Shared(..))),
        };
        let (mut callers, mut todo) = (vec![Vec::new(); code.functions.len()], Vec::new());
        for (index, function) in code.functions.iter().enumerate() {
            let own = Hazard { error: !function.choice && is_partial(code, function), constraint: function.choice };
            todo.push((index, function.rules.iter().fold(own, |all, rule| all | hazards.of_rule(code, rule))));
            let callees = function.rules.iter().flat_map(|rule| code.functions_in(rule));
            callees.for_each(|callee| callers[callee.0 as usize].push(index));
        }
        while let Some((index, hazard)) = todo.pop() {
            let known = &mut hazards.functions[index];
            if *known | hazard != *known {
                *known = *known | hazard;
                todo.extend(callers[index].iter().map(|&caller| (caller, hazard)));
            }
        }
        hazards.can_stop_with_error =
            code.strategy != Strategy::None && code.query.iter().any(|query| hazards.of_rule(code, query).error);
        hazards
    }

    /// Whether an error can end a run while other firings are enabled. Under `none` it waits until none is.
    pub fn can_stop_with_error(&self) -> bool {
        self.can_stop_with_error
    }

    pub(super) fn of_rule(&self, code: &Code, rule: &Rule) -> Hazard {
        let called = rule.body.atoms().filter(|atom| !divides_by_constant(code, atom)).map(|atom| atom.head);
        self.of_heads(called.chain(code.named_in(rule)))
    }

    /// What the pending work and the functions in some terms can do.
    pub(super) fn beneath(&self, machine: &Machine, terms: &[Term]) -> Hazard {
        let head = |term: Term| match term.as_link() {
            Some(atom) => Some(machine.graph[atom].head),
            None => machine.fixed.code[machine.graph.shape_and_fields(term)?.0].head(),
        };
        self.of_heads(machine.all_beneath(terms).into_iter().filter_map(head))
    }

    fn of_heads(&self, heads: impl Iterator<Item = Head>) -> Hazard {
        use Builtin::*;
        let of_head = |head| match head {
            Head::Function(function) => self.functions[function.0 as usize],
            Head::App | Head::Value | Head::Builtin(Add | Subtract | Multiply | Negate | Ord | Conjoin) => {
                Hazard::default()
            }
            Head::Builtin(Fail) => Hazard { error: false, constraint: true },
            Head::Builtin(builtin) => {
                Hazard { error: self.compares_functions || !builtin.looks_at_any_type(), constraint: builtin == Unify }
            }
        };
        heads.map(of_head).fold(Hazard::default(), Hazard::bitor)
    }
}

fn divides_by_constant(code: &Code, atom: &NewAtom) -> bool {
    matches!(atom.head, Head::Builtin(Builtin::Slash | Builtin::Div | Builtin::Mod))
        && atom.arguments[1].constant().is_some_and(|id| matches!(&code[id], Constant::Int(by) if !by.is_zero()))
}

/// Whether some arguments match none of its rules.
fn is_partial(code: &Code, function: &Function) -> bool {
    let rules = function.rules.iter().filter(|rule| rule.tests.len() <= MOST_TESTS);
    let rows: Vec<_> = rules.filter_map(|rule| patterns(code, rule, None, function.arity)).collect();
    has_gap(&code.program, rows.iter().map(Vec::as_slice))
}

/// What a rule asks of its arguments, or of the fields of `holder`. A literal never helps to cover a type, so a rule
/// that asks for one gives nothing.
fn patterns(code: &Code, rule: &Rule, holder: Option<LinkId>, count: u32) -> Option<Vec<Pattern>> {
    let data = |shape: ShapeId, fields| match code[shape] {
        Shape::Constructor(id) => Some(Pattern::Constructor(id, fields)),
        Shape::Tuple(_) => Some(Pattern::Tuple(fields)),
        _ => None,
    };
    let pattern = |index| {
        let mut tests =
            rule.tests.iter().filter(|test| test.place == Place { holder, index } && test.is != Is::Evaluated);
        let Some(test) = tests.next() else { return Some(Pattern::Wildcard) };
        match test.is {
            _ if tests.next().is_some() => None,
            Is::Data { shape, count, .. } => data(shape, patterns(code, rule, Some(test.link), count)?),
            Is::Constant(id) if let Constant::Data(shape, _) = code[id] => data(shape, Vec::new()),
            _ => None,
        }
    };
    (0..count).map(pattern).collect()
}
