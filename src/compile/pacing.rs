//! The pace of the ranges in CCFL's prelude under `none`.
//!
//! There an endless range runs beside its consumer. If its bangs took no turn, it would run ever further ahead, and a
//! query such as `[1..] !! n` would need room for the whole list.

use std::rc::Rc;

use crate::types::tree::{Alternative, ConId, Equation, Expr, ExprKind, Local, Pattern};

/// The equation with a `seq` for each of its bangs, wherever its result is a cons.
pub(super) fn paced(equation: &Equation) -> Equation {
    let banged = equation.patterns.iter().filter(|pattern| matches!(pattern, Pattern::Bang(_)));
    let banged: Vec<_> = banged.flat_map(Pattern::binders).cloned().collect();
    Equation { body: paced_body(&equation.body, &banged), ..equation.clone() }
}

fn paced_body(body: &Rc<Expr>, banged: &[Local]) -> Rc<Expr> {
    match &body.kind {
        ExprKind::Apply { function, .. } if matches!(function.kind, ExprKind::Constructor(ConId::CONS)) => {
            Expr::forced(banged, body.clone())
        }
        ExprKind::Guards(groups, alternatives) => {
            let paced = |own: &Alternative| Alternative { body: paced_body(&own.body, banged), ..own.clone() };
            Expr::new(ExprKind::Guards(groups.clone(), alternatives.iter().map(paced).collect()), &body.span)
        }
        _ => body.clone(),
    }
}
