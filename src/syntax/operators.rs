//! Turns a flat chain of operands and operators into a tree, by their fixities.

use std::rc::Rc;

use num_traits::Zero;

use super::Parsed;
use super::ast::{Expr, Item, Kind, Operator, unqualified};
use super::fixity::{Associates, Fixity};
use crate::source::{Diagnostic, Span};

/// The fixity of an operator, by its name as written.
pub type Fixities<'a> = &'a dyn Fn(&str) -> Fixity;

impl Operator {
    fn name(&self) -> &str {
        match self {
            Operator::Infix(operator) => operator.name().map_or("", |name| unqualified(name)),
            Operator::Minus(_) => "-",
        }
    }

    fn fixity(&self, fixities: Fixities) -> Fixity {
        match self {
            Operator::Infix(operator) => fixities(operator.name().map_or("", |name| name)),
            Operator::Minus(_) => (6, Associates::Left),
        }
    }

    fn span(&self) -> &Span {
        match self {
            Operator::Infix(operator) => &operator.span,
            Operator::Minus(span) => span,
        }
    }
}

/// The grammar ensures that `items` is a chain.
pub fn resolve(items: &[Item], fixities: Fixities) -> Parsed<Rc<Expr>> {
    let mut operands = Vec::new();
    let mut waiting: Vec<&Operator> = Vec::new();
    for item in items {
        match item {
            Item::Operand(operand) => operands.push(operand.clone()),
            Item::Operator(next) => {
                while let Some(earlier) = waiting.last() {
                    if !goes_first(earlier, next, fixities)? {
                        break;
                    }
                    apply(waiting.pop(), &mut operands);
                }
                waiting.push(next);
            }
        }
    }
    while !waiting.is_empty() {
        apply(waiting.pop(), &mut operands);
    }
    Ok(operands.pop().expect("a chain has an operand"))
}

fn goes_first(earlier: &Operator, next: &Operator, fixities: Fixities) -> Parsed<bool> {
    let ((earlier_level, earlier_side), (level, side)) = (earlier.fixity(fixities), next.fixity(fixities));
    match next {
        Operator::Minus(span) if earlier_level >= level => {
            Err(Diagnostic::error(format!("a minus sign cannot follow `{}` directly", earlier.name()))
                .at(span, "")
                .hint(format!("put the negative operand in parentheses: `a {} (-b)`", earlier.name())))
        }
        Operator::Minus(_) => Ok(false),
        _ if earlier_level != level => Ok(earlier_level > level),
        _ if earlier_side == side && side != Associates::Never => Ok(side == Associates::Left),
        _ => Err(cannot_chain(earlier, next, (level, side))),
    }
}

fn cannot_chain(earlier: &Operator, next: &Operator, fixity: Fixity) -> Diagnostic {
    let (first, second) = (earlier.name(), next.name());
    let hint = match fixity {
        _ if second == "=:=" => "join two equations with `&`: `a =:= b & b =:= c`".into(),
        (4, Associates::Never) => format!("join two comparisons with `&&`: `a {first} b && b {second} c`"),
        _ => "add parentheses to say which goes first".into(),
    };
    Diagnostic::error(format!("`{first}` and `{second}` do not chain"))
        .at(next.span(), "")
        .at(earlier.span(), "")
        .hint(hint)
}

fn apply(operator: Option<&Operator>, operands: &mut Vec<Rc<Expr>>) {
    let (Some(operator), Some(right)) = (operator, operands.pop()) else { return };
    let applied = match operator {
        Operator::Minus(minus) => {
            let span = minus.to(&right.span);
            match &right.kind {
                // As a float, minus zero is not zero.
                Kind::Int(value) if !value.is_zero() => Expr::new(Kind::Int(-value), span),
                Kind::Fraction(value) if !value.is_zero() => Expr::new(Kind::Fraction(Rc::new(-&**value)), span),
                _ => Expr::new(Kind::Negate(right), span),
            }
        }
        Operator::Infix(function) => {
            let left = operands.pop().expect("an infix operator has two operands");
            let span = left.span.to(&right.span);
            Expr::new(Kind::Apply { function: function.clone(), arguments: vec![left, right], infix: true }, span)
        }
    };
    operands.push(applied);
}

/// `(operator items)` if `operand_on_right`, else `(items operator)`.
pub fn section(operator: Rc<Expr>, items: &[Item], operand_on_right: bool, fixities: Fixities) -> Parsed<Kind> {
    let mut items = items.to_vec();
    let hole = Item::Operand(Expr::new(Kind::Wildcard, operator.span.clone()));
    let infix = Item::Operator(Operator::Infix(operator.clone()));
    if operand_on_right {
        items.splice(0..0, [hole, infix]);
    } else {
        items.extend([infix, hole]);
    }
    match &resolve(&items, fixities)?.kind {
        Kind::Apply { function, arguments, .. } if Rc::ptr_eq(function, &operator) => Ok(if operand_on_right {
            Kind::RightSection { operator, operand: arguments[1].clone() }
        } else {
            Kind::Apply { function: operator, arguments: vec![arguments[0].clone()], infix: true }
        }),
        _ => Err(Diagnostic::error("the operator of a section must be the last to apply")
            .at(&operator.span, "this binds more tightly than the operator beside it")
            .hint("put the operand in parentheses, as in `(* (1 + 2))`")),
    }
}
