//! The forms of expression and of type that both languages build alike.

use std::rc::Rc;

use super::Parsed;
use super::ast::{Clause, Expr, Ident, Kind, Type, TypeKind, generated};
use crate::source::{Diagnostic, Span};

/// The expression with its parentheses or backticks.
pub fn widened(mut expr: Rc<Expr>, span: Span) -> Rc<Expr> {
    if let Some(expr) = Rc::get_mut(&mut expr) {
        expr.span = span;
    }
    expr
}

pub fn as_pattern(alias: &Expr, pattern: Rc<Expr>) -> Parsed<Rc<Expr>> {
    let Kind::Variable(name) = &alias.kind else {
        return Err(Diagnostic::error("only a variable can stand before `@`")
            .at(&alias.span, "")
            .hint("`whole@(x:xs)` names both a list and its parts"));
    };
    let span = alias.span.to(&pattern.span);
    Ok(Expr::new(Kind::As(Ident { name: name.clone(), span: alias.span.clone() }, pattern), span))
}

/// `(,)` is `\x1 x2 -> (x1, x2)`, and `(a,)` is `\x2 -> (a, x2)`.
pub fn tupling(fields: Vec<Option<Rc<Expr>>>, span: &Span) -> Kind {
    let mut patterns = Vec::new();
    let field = |(field, number): (Option<Rc<Expr>>, usize)| {
        field.unwrap_or_else(|| {
            patterns.push(Expr::new(Kind::Variable(generated(&format!("x{number}"), 0)), span.clone()));
            patterns[patterns.len() - 1].clone()
        })
    };
    let body = Expr::new(Kind::Tuple(fields.into_iter().zip(1..).map(field).collect()), span.clone());
    Kind::Lambda(Box::new(Clause { patterns, body, span: span.clone() }))
}

/// A chain of `else if`, from each condition with its consequence, and the last alternative.
pub fn conditional(mut parts: Vec<Rc<Expr>>, span: &Span) -> Rc<Expr> {
    let mut whole = parts.pop().expect("a conditional ends in `else`");
    while let (Some(consequence), Some(condition)) = (parts.pop(), parts.pop()) {
        let span = if parts.is_empty() { span.clone() } else { condition.span.to(span) };
        whole = Expr::new(Kind::If(condition, consequence, whole), span);
    }
    whole
}

pub fn range(elements: Vec<Rc<Expr>>, last: Option<Rc<Expr>>) -> Parsed<Kind> {
    if let Some(third) = elements.get(2) {
        return Err(Diagnostic::error("a range starts with one element or two")
            .at(&third.span, "this is a third")
            .hint("write `[1..9]`, or `[1,3..9]` for another step"));
    }
    Ok(Kind::Range { first: elements[0].clone(), second: elements.get(1).cloned(), last })
}

/// A run-time error, whatever `error` means here.
pub fn failure(message: &str, span: &Span) -> Rc<Expr> {
    let [function, text] =
        [Kind::Primitive("Error".into()), Kind::Text(message.into())].map(|kind| Expr::new(kind, span.clone()));
    Expr::new(Kind::Apply { function, arguments: vec![text], infix: false }, span.clone())
}

/// The type with an arrow between each two of these.
pub fn arrows(sides: Vec<Type>) -> Type {
    let function = |result: Type, parameter: Type| Type {
        span: parameter.span.to(&result.span),
        kind: TypeKind::Function(Box::new(parameter), Box::new(result)),
    };
    sides.into_iter().rev().reduce(function).expect("an arrow has two sides")
}
