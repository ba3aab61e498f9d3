//! Reads the left side of each equation, and joins adjacent equations into functions.

use std::rc::Rc;

use super::Parsed;
use super::ast::{Clause, Data, Declaration, Expr, Function, Ident, Kind, QUALIFIER, Signature, Type, is_operator};
use crate::source::{Diagnostic, Span, counted, quoted};

/// Each name of a pattern binding repeats the pattern.
const MOST_PATTERN_NAMES: usize = 64;

/// `head = body`.
pub struct Binding {
    pub head: Rc<Expr>,
    pub body: Rc<Expr>,
    pub span: Span,
}

/// What one keyword introduces.
pub enum Part {
    Data(Data),
    Signatures(Vec<Ident>, Rc<Type>),
    Equation(Binding),
}

pub fn join(parts: Vec<Part>) -> Parsed<Vec<Declaration>> {
    let mut declarations = Vec::new();
    for part in parts {
        match part {
            Part::Data(data) => declarations.push(Declaration::Data(Rc::new(data))),
            Part::Signatures(names, ty) => {
                let signature = |name| Declaration::Signature(Rc::new(Signature { name, ty: ty.clone() }));
                declarations.extend(names.into_iter().map(signature));
            }
            Part::Equation(binding) => {
                let function = equation(&binding)?.ok_or_else(|| not_a_function(&binding.head))?;
                let previous = match declarations.last_mut() {
                    Some(Declaration::Function(previous)) => Rc::get_mut(previous),
                    _ => None,
                };
                let apart = continue_function(previous, function)?;
                declarations.extend(apart.map(|function| Declaration::Function(Rc::new(function))));
            }
        }
    }
    Ok(declarations)
}

pub fn local_functions(bindings: Vec<Binding>) -> Parsed<Vec<Function>> {
    let mut functions = Vec::new();
    for binding in bindings {
        match equation(&binding)? {
            Some(function) => {
                let apart = continue_function(functions.last_mut(), function)?;
                functions.extend(apart);
            }
            None => functions.extend(pattern_binding(binding)?),
        }
    }
    Ok(functions)
}

/// The function of one equation that a binding defines, unless its left side is a pattern.
fn equation(binding: &Binding) -> Parsed<Option<Function>> {
    let mut groups = Vec::new();
    let mut head = &binding.head;
    while let Kind::Apply { function, arguments, .. } = &head.kind {
        groups.push(arguments);
        head = function;
    }
    let Kind::Variable(name) = &head.kind else { return Ok(None) };
    if name.starts_with(QUALIFIER) {
        return Err(Diagnostic::error(format!("{} cannot be defined", quoted(name)))
            .at(&head.span, "")
            .hint("leave out `Prelude.`: your definition then hides the prelude's"));
    }
    if let Some((_, right)) =
        binding.head.operands("-").filter(|(_, right)| right.span.bytes().start == head.span.bytes().end)
    {
        return Err(Diagnostic::error("a negative pattern needs parentheses")
            .at(&head.span.to(&right.span), "")
            .hint("write `f (-1) = ...`"));
    }
    let patterns = groups.into_iter().rev().flatten().cloned().collect();
    let clause = Clause { patterns, body: binding.body.clone(), span: binding.span.clone() };
    let name = Ident { name: name.clone(), span: head.span.clone() };
    Ok(Some(Function { name, clauses: vec![clause], span: binding.span.clone() }))
}

fn not_a_function(head: &Expr) -> Diagnostic {
    let hint = match &head.kind {
        Kind::Apply { function, .. } if function.name().is_some_and(|name| is_operator(name)) => {
            "a pattern with `:` needs parentheses, as in `def first (x:xs) = x`"
        }
        Kind::Constructor(_) | Kind::Apply { .. } => "only the names of constructors and types start with a capital",
        _ => "a pattern can be bound in a `let`, as in `let (a, b) = pair in a + b`",
    };
    Diagnostic::error("`def` must be followed by the name that it defines").at(&head.span, "").hint(hint)
}

/// Adds `next` to the function before it if it is another equation of that one; else gives it back.
fn continue_function(previous: Option<&mut Function>, mut next: Function) -> Parsed<Option<Function>> {
    let Some(previous) = previous.filter(|previous| previous.name.name == next.name.name) else {
        return Ok(Some(next));
    };
    let (expected, found) = (previous.clauses[0].patterns.len(), next.clauses[0].patterns.len());
    if expected != found {
        return Err(Diagnostic::error(format!(
            "the equations of {} differ in their number of parameters",
            quoted(&next.name.name)
        ))
        .at(&next.name.span, format!("this one has {}", counted(found, "parameter")))
        .at(&previous.name.span, format!("the first has {}", counted(expected, "parameter")))
        .hint("a pattern of several words needs parentheses, as in `(Just x)`"));
    }
    if found == 0 {
        return Ok(Some(next));
    }
    previous.span = previous.span.to(&next.span);
    previous.clauses.append(&mut next.clauses);
    Ok(None)
}

/// `(a, b) = e` is lazy: it becomes `ab = e ; a = case ab of (a, b) -> a`, and the same for `b`.
///
/// A space in the name of the whole keeps it from every name of the user's. What follows the space
/// is never shown.
fn pattern_binding(Binding { head, body, span }: Binding) -> Parsed<Vec<Function>> {
    let binders = head.binders();
    if binders.len() > MOST_PATTERN_NAMES {
        let message = format!("a pattern in a `let` binds at most {MOST_PATTERN_NAMES} names, a fixed limit");
        return Err(Diagnostic::error(message).at(&head.span, "").hint("a pattern in a `case` has no such limit"));
    }
    let clause = |patterns, body| Clause { patterns, body, span: span.clone() };
    let value = |name, body| Function { name, clauses: vec![clause(Vec::new(), body)], span: span.clone() };
    let select = |from, part| Expr::new(Kind::Case(from, vec![clause(vec![head.clone()], part)]), span.clone());
    let variable = |ident: &Ident| Expr::new(Kind::Variable(ident.name.clone()), ident.span.clone());
    let hidden = |name: &str| Ident { name: format!("{name} {}", span.bytes().start).into(), span: head.span.clone() };
    Ok(match binders.as_slice() {
        [] => vec![value(hidden("unused"), select(body, Expr::new(Kind::Tuple(Vec::new()), span.clone())))],
        [only] => vec![value(only.clone(), select(body, variable(only)))],
        binders => {
            let whole = hidden(&format!("{}_{}", binders[0].name, binders[1].name));
            let parts = binders.iter().map(|part| value(part.clone(), select(variable(&whole), variable(part))));
            std::iter::once(value(whole.clone(), body)).chain(parts).collect()
        }
    })
}
