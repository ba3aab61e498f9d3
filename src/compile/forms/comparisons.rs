//! Guards of the Haskell library that only compare evaluated numbers. They become tests of a rule, and take no steps.

use std::rc::Rc;

use super::equations::Clause;
use crate::compile::compiler::Compiler;
use crate::library::Pragma;
use crate::tree::{Alternative, Ask, Builtin, ConId, Expr, ExprKind, Local, Pattern};

/// The right side is a variable or a literal.
#[derive(Clone)]
pub struct Comparison {
    pub left: Local,
    pub operator: Builtin,
    pub right: Rc<Expr>,
}

impl Compiler<'_> {
    /// A clause for each guard of this one, if all can be tests.
    pub fn with_guards_as_tests(&self, clause: &Clause) -> Option<Vec<Clause>> {
        let ExprKind::Guards(groups, alternatives) = &clause.body.kind else { return None };
        (self.tests_guards && self.owner.in_prelude && groups.is_empty()).then_some(())?;
        let guarded = |Alternative { guard, body, span }: &Alternative| {
            let is_otherwise =
                |ask: &&Ask| matches!(ask, Ask::Holds(test) if matches!(test.kind, ExprKind::Constructor(ConId::TRUE)));
            let comparisons = guard.iter().filter(|ask| !is_otherwise(ask)).map(|ask| comparison(clause, ask));
            let mut own = clause.clone();
            (own.body, own.span, own.comparisons) = (body.clone(), span.clone(), comparisons.collect::<Option<_>>()?);
            own.left_side = Some(clause.span.until(&alternatives[0].span));
            Some(own)
        };
        alternatives.iter().map(guarded).collect()
    }
}

fn comparison(clause: &Clause, ask: &Ask) -> Option<Comparison> {
    let Ask::Holds(test) = ask else { return None };
    let ExprKind::Apply { function, arguments, .. } = &test.kind else { return None };
    let (&ExprKind::Builtin(operator), [left, right]) = (&function.kind, &arguments[..]) else { return None };
    let ExprKind::Local(left) = &left.kind else { return None };
    let has_bang = |local: &Local| {
        let mut parts = clause.matches.iter().flat_map(|(_, pattern)| pattern.parts());
        parts.any(|part| matches!(part, Pattern::Bang(inner) if matches!(&**inner, Pattern::Bind(own) if own == local)))
    };
    let is_number = match &right.kind {
        ExprKind::Int(_) | ExprKind::Char(_) | ExprKind::Float(_) => true,
        ExprKind::Local(right) => has_bang(right) && Pragma::Numbers.above(&clause.span).is_some(),
        _ => false,
    };
    (operator.is_comparison() && has_bang(left) && is_number).then(|| Comparison {
        left: left.clone(),
        operator,
        right: right.clone(),
    })
}
