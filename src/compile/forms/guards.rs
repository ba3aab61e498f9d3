//! Guards to plain matches.
//!
//! A rule can match its arguments, but cannot compute in between. So an ask that uses names from an
//! earlier pattern repeats that match in a `case`, and a known name in a pattern becomes a comparison.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::compile::compiler::Compiler;
use crate::stack::grow;
use crate::tree::{Alternative, Ask, Builtin, ConId, Equation, Expr, ExprKind, Pattern};

/// The expressions that a guard asks about, each with its pattern. `True` asks nothing.
pub fn matches(alternative: &Alternative) -> impl Iterator<Item = (Rc<Expr>, Pattern)> + '_ {
    alternative.guard.iter().filter_map(|ask| match ask {
        Ask::Holds(expr) if matches!(expr.kind, ExprKind::Constructor(ConId::TRUE)) => None,
        Ask::Holds(expr) => Some((expr.clone(), Pattern::Constructor(ConId::TRUE, Vec::new()))),
        Ask::Matches(expr, pattern) => Some((expr.clone(), pattern.clone())),
        Ask::Let(_) => None,
    })
}

/// Whether the guards are plain matches already, and only of expressions that `accept` takes.
pub fn asks_only_about(alternatives: &[Alternative], accept: impl Fn(&Expr) -> bool) -> bool {
    let is_plain = |pattern: &Pattern| !pattern.parts().any(|part| matches!(part, Pattern::Known(_)));
    alternatives.iter().flat_map(matches).all(|(expr, pattern)| accept(&expr) && is_plain(&pattern))
}

fn comparison(found: &Rc<Expr>, known: &Rc<Expr>) -> Rc<Expr> {
    Expr::call(ExprKind::Builtin(Builtin::Same), vec![found.clone(), known.clone()], true, &known.span)
}

/// The asks of one guard so far, none of which depends on another.
#[derive(Default)]
struct Guard {
    asks: Vec<Ask>,
    /// For each name that a pattern binds, the position of its ask.
    binders: FxHashMap<u32, usize>,
}

impl Compiler<'_> {
    pub fn independent_asks(&mut self, alternative: &Alternative) -> Alternative {
        let mut guard = Guard::default();
        for ask in &alternative.guard {
            match ask {
                Ask::Holds(expr) => self.add_test(&mut guard, expr),
                Ask::Matches(expr, Pattern::Known(known)) => self.add_test(&mut guard, &comparison(expr, known)),
                Ask::Matches(expr, pattern) => self.add_match(&mut guard, expr, pattern),
                Ask::Let(_) => unreachable!("a committed choice has no `let` among its asks"),
            }
        }
        Alternative { guard: guard.asks, ..alternative.clone() }
    }

    fn add_test(&mut self, guard: &mut Guard, expr: &Rc<Expr>) {
        let otherwise = Expr::new(ExprKind::Constructor(ConId::FALSE), &expr.span);
        let asked = self.under_matches(guard, expr, &otherwise).unwrap_or_else(|| expr.clone());
        guard.asks.push(Ask::Holds(asked));
    }

    fn add_match(&mut self, guard: &mut Guard, expr: &Rc<Expr>, pattern: &Pattern) {
        let mut comparisons = Vec::new();
        let pattern = self.without_known(pattern, &mut comparisons);
        let names: Vec<_> = pattern.binders().map(|local| (local.id, guard.asks.len())).collect();
        // A list of one element or none says whether the earlier matches held.
        let list = |elements| Expr::new(ExprKind::List(elements), &expr.span);
        let ask = match self.under_matches(guard, &list(vec![expr.clone()]), &list(Vec::new())) {
            Some(asked) => Ask::Matches(asked, Pattern::List(vec![pattern])),
            None => Ask::Matches(expr.clone(), pattern),
        };
        guard.asks.push(ask);
        guard.binders.extend(names);
        comparisons.iter().for_each(|comparison| self.add_test(guard, comparison));
    }

    /// `expr` inside a `case` for each earlier match whose names it uses, if there is one.
    fn under_matches(&mut self, guard: &Guard, expr: &Rc<Expr>, otherwise: &Rc<Expr>) -> Option<Rc<Expr>> {
        let mut needed: Vec<_> =
            self.owner.free.of(expr).iter().filter_map(|local| guard.binders.get(&local.id)).collect();
        needed.sort();
        needed.dedup();
        let arm = |pattern, body| Equation { patterns: vec![pattern], body, span: expr.span.clone() };
        needed.into_iter().rev().fold(None, |inner, &position| {
            let Ask::Matches(scrutinee, pattern) = &guard.asks[position] else { unreachable!("only matches bind") };
            let body = inner.unwrap_or_else(|| expr.clone());
            let arms = vec![arm(pattern.clone(), body), arm(Pattern::Wildcard, otherwise.clone())];
            Some(Expr::new(ExprKind::Case(scrutinee.clone(), arms), &expr.span))
        })
    }

    fn without_known(&mut self, pattern: &Pattern, comparisons: &mut Vec<Rc<Expr>>) -> Pattern {
        let mut each = |compiler: &mut Self, fields: &[Pattern]| {
            fields.iter().map(|field| grow(|| compiler.without_known(field, comparisons))).collect::<Vec<_>>()
        };
        match pattern {
            Pattern::As(local, inner) => Pattern::As(local.clone(), Box::new(self.without_known(inner, comparisons))),
            Pattern::Constructor(id, fields) => Pattern::Constructor(*id, each(self, fields)),
            Pattern::List(fields) => Pattern::List(each(self, fields)),
            Pattern::Tuple(fields) => Pattern::Tuple(each(self, fields)),
            Pattern::Known(known) => {
                let found = self.made_up("found");
                comparisons.push(comparison(&Expr::new(ExprKind::Local(found.clone()), &known.span), known));
                Pattern::Bind(found)
            }
            other => other.clone(),
        }
    }
}
