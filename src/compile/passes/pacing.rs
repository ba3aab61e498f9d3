//! The pace of CCFL's prelude under `none`.
//!
//! There a list is made beside its consumer, and piles up if it is made faster. A bang takes no turn, which would speed
//! up a range, and holds up a whole call, which would slow down a fold. With a `seq` for each, the two keep in step.

use crate::tree::{Alternative, ConId, Equation, Expr, ExprKind, Pattern};

/// The equation with a `seq` in place of each bang. Guards cannot stand inside a `seq`, so there the bangs stay, and
/// each result that is a cons gets the `seq`s.
pub fn paced(equation: &Equation) -> Equation {
    let banged = equation.patterns.iter().filter(|pattern| matches!(pattern, Pattern::Bang(_)));
    let banged: Vec<_> = banged.flat_map(Pattern::binders).cloned().collect();
    let (body, span) = (&equation.body, equation.span.clone());
    let ExprKind::Guards(groups, alternatives) = &body.kind else {
        let plain =
            |pattern: &Pattern| if let Pattern::Bang(inner) = pattern { (**inner).clone() } else { pattern.clone() };
        let patterns = equation.patterns.iter().map(plain).collect();
        return Equation { patterns, body: Expr::forced(&banged, body.clone()), span };
    };
    let paced = |own: &Alternative| {
        let banged = if is_cons(&own.body) { &banged[..] } else { &[] };
        Alternative { body: Expr::forced(banged, own.body.clone()), ..own.clone() }
    };
    let body = Expr::new(ExprKind::Guards(groups.clone(), alternatives.iter().map(paced).collect()), &body.span);
    Equation { body, ..equation.clone() }
}

fn is_cons(expr: &Expr) -> bool {
    matches!(&expr.kind, ExprKind::Apply { function, .. } if matches!(function.kind, ExprKind::Constructor(ConId::CONS)))
}
