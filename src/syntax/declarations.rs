//! Reads the left side of each equation, and joins adjacent equations into functions.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::ast::{
    Clause, Declaration, Expr, Function, Ident, Item, Kind, Operator, Signature, Type, generated, is_operator,
    qualifier,
};
use super::{Language, Parsed};
use crate::source::{Diagnostic, Span, counted, nearest, quoted};

/// Each name of a pattern binding repeats the pattern.
const MOST_PATTERN_NAMES: usize = 64;

/// `head = body`.
pub struct Binding {
    pub head: Rc<Expr>,
    pub body: Rc<Expr>,
    pub span: Span,
}

/// A declaration as it stands in the text.
pub enum Part {
    Signatures(Vec<Ident>, Rc<Type>),
    Equation(Binding),
    Other(Declaration),
}

/// The declarations at the top of a source.
pub fn join(parts: Vec<Part>, language: Language) -> Parsed<Vec<Declaration>> {
    join_parts(parts, language, language == Language::Haskell)
}

fn join_parts(parts: Vec<Part>, language: Language, binds_patterns: bool) -> Parsed<Vec<Declaration>> {
    let mut declarations = Vec::new();
    for part in parts {
        let functions = match part {
            Part::Other(declaration) => {
                declarations.push(declaration);
                continue;
            }
            Part::Signatures(names, ty) => {
                let signature = |name| Declaration::Signature(Rc::new(Signature { name, ty: ty.clone() }));
                declarations.extend(names.into_iter().map(signature));
                continue;
            }
            Part::Equation(binding) => match (equation(&binding, language)?, declarations.last_mut()) {
                (Some(function), Some(Declaration::Function(previous))) => {
                    Vec::from_iter(continue_function(Rc::get_mut(previous), function)?)
                }
                (Some(function), _) => vec![function],
                (None, _) if binds_patterns => pattern_binding(binding)?,
                (None, _) => return Err(not_a_function(&binding.head)),
            },
        };
        declarations.extend(functions.into_iter().map(|function| Declaration::Function(Rc::new(function))));
    }
    Ok(declarations)
}

/// The bindings of a `let`, a `where` or an instance, each with its signature and fixity.
pub fn local_functions(parts: Vec<Part>, language: Language) -> Parsed<Vec<Function>> {
    let (mut functions, mut others) = (Vec::new(), Vec::new());
    for declaration in join_parts(parts, language, true)? {
        match declaration {
            Declaration::Function(function) => functions.extend(Rc::into_inner(function)),
            other => others.push(other),
        }
    }
    let places: FxHashMap<_, _> = functions.iter().map(|function| function.name.name.clone()).zip(0..).collect();
    let place = |name: &Ident, what| {
        let defined = || places.keys().map(|name| &**name);
        places.get(&name.name).copied().ok_or_else(|| undefined(name, what, defined(), language))
    };
    for other in others {
        match other {
            Declaration::Signature(signature) => {
                let function: &mut Function = &mut functions[place(&signature.name, "signature")?];
                if let Some(first) = function.signature.replace(signature.clone()) {
                    return Err(declared_twice(&signature.name, &first.name.span));
                }
            }
            Declaration::Fixity(name, fixity) => functions[place(&name, "fixity")?].fixity = Some(fixity),
            _ => {}
        }
    }
    Ok(functions)
}

pub fn declared_twice(second: &Ident, first: &Span) -> Diagnostic {
    Diagnostic::error(format!("{} is declared twice", quoted(&second.name)))
        .at(&second.span, "again here")
        .at(first, "first here")
}

/// The error for a signature or a fixity, `what`, whose name is not among those `defined` beside it.
pub fn undefined<'a>(
    name: &Ident,
    what: &str,
    defined: impl Iterator<Item = &'a str>,
    language: Language,
) -> Diagnostic {
    let hint = match nearest(&name.name, defined) {
        Some(near) => format!("did you mean {}?", quoted(near)),
        None if language == Language::Ccfl => format!("add its equations with `def`, or remove the {what}"),
        None => format!("add its equations beside it, or remove the {what}"),
    };
    Diagnostic::error(format!("{} has a {what} but no definition", quoted(&name.name))).at(&name.span, "").hint(hint)
}

/// A left side with operators defines the one that is no constructor, whatever the fixities are.
fn defined_operator(items: &[Item]) -> Option<(&Rc<Expr>, [Rc<Expr>; 2])> {
    let (position, operator) = items.iter().enumerate().find_map(|(position, item)| match item {
        Item::Operator(Operator::Infix(operator)) if matches!(operator.kind, Kind::Variable(_)) => {
            Some((position, operator))
        }
        _ => None,
    })?;
    Some((operator, [&items[..position], &items[position + 1..]].map(|side| Expr::chain(side.to_vec()))))
}

/// The function of one equation that a binding defines, unless its left side is a pattern.
fn equation(binding: &Binding, language: Language) -> Parsed<Option<Function>> {
    let (mut groups, mut head, mut is_strict) = (Vec::new(), &binding.head, false);
    loop {
        match &head.kind {
            Kind::Apply { function, arguments, .. } => {
                groups.push(arguments.clone());
                head = function;
            }
            Kind::Chain(items) if let Some((operator, operands)) = defined_operator(items) => {
                groups.push(operands.to_vec());
                head = operator;
            }
            Kind::Bang(name) if groups.is_empty() && name.name().is_some() => (head, is_strict) = (name, true),
            _ => break,
        }
    }
    let Kind::Variable(name) = &head.kind else { return bare_pattern(head).map_or(Ok(None), Err) };
    if let Some(module) = qualifier(name) {
        let hides = if language == Language::Ccfl { ": your definition then hides the prelude's" } else { "" };
        return Err(Diagnostic::error(format!("{} cannot be defined", quoted(name)))
            .at(&head.span, "")
            .hint(format!("leave out `{module}.`{hides}")));
    }
    let patterns: Vec<_> = groups.into_iter().rev().flatten().collect();
    if let ("-", [left, right]) = (&**name, &patterns[..])
        && right.span.bytes().start == head.span.bytes().end
        && (language == Language::Ccfl || left.span.bytes().end < head.span.bytes().start)
    {
        return Err(Diagnostic::error("a negative pattern needs parentheses")
            .at(&head.span.to(&right.span), "")
            .hint("write `f (-1) = ...`"));
    }
    let clause = Clause { patterns, body: binding.body.clone(), span: binding.span.clone() };
    let name = Ident { name: name.clone(), span: head.span.clone() };
    Ok(Some(Function { is_strict, ..Function::new(name, clause) }))
}

/// The error for a left side such as `len x:xs`, which reads as `(len x) : xs`.
fn bare_pattern(head: &Expr) -> Option<Diagnostic> {
    let Kind::Chain(items) = &head.kind else { return None };
    let Kind::Apply { function, .. } = &items[0].expr()?.kind else { return None };
    matches!(function.kind, Kind::Variable(_)).then_some(())?;
    let (mut fixed, mut is_open) = (String::new(), false);
    for (position, item) in items.iter().enumerate() {
        let words = match (item, &item.expr()?.kind) {
            (Item::Operand(whole), Kind::Apply { function, arguments, .. })
                if whole.span.bytes().start == function.span.bytes().start =>
            {
                [function].into_iter().chain(arguments).collect()
            }
            _ => vec![item.expr()?],
        };
        for (index, word) in words.iter().enumerate() {
            if index > 0 {
                fixed += if is_open { ") " } else { " " };
                is_open = index + 1 == words.len() && position + 1 < items.len();
                fixed.extend(is_open.then_some('('));
            }
            fixed += word.span.text();
        }
    }
    fixed.extend(is_open.then_some(')'));
    let error = Diagnostic::error(format!("a pattern with {} needs parentheses", quoted(items[1].expr()?.name()?)));
    Some(error.at(&head.span, "").hint(format!("write {}", quoted(&fixed))))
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
        .hint("each needs a pattern for every parameter, `_` if it is not used; one of several words needs parentheses, as in `(Just x)`"));
    }
    if found == 0 {
        return Ok(Some(next));
    }
    previous.span = previous.span.to(&next.span);
    previous.clauses.append(&mut next.clauses);
    Ok(None)
}

/// `(a, b) = e` is lazy: it becomes `a_b = e ; a = case a_b of (a, b) -> a`, and the same for `b`. With a bang, the
/// match is made first, but no variable is evaluated.
fn pattern_binding(Binding { head, body, span }: Binding) -> Parsed<Vec<Function>> {
    let binders = head.binders();
    if binders.len() > MOST_PATTERN_NAMES {
        let message = format!("a pattern in a `let` binds at most {MOST_PATTERN_NAMES} names, a fixed limit");
        return Err(Diagnostic::error(message).at(&head.span, "").hint("a pattern in a `case` has no such limit"));
    }
    let clause = |patterns, body| Clause { patterns, body, span: span.clone() };
    let value = |name, body| Function::new(name, clause(Vec::new(), body));
    let select = |from, part| Expr::new(Kind::Case(from, vec![clause(vec![head.clone()], part)]), span.clone());
    let variable = |ident: &Ident| Expr::new(Kind::Variable(ident.name.clone()), ident.span.clone());
    let hidden = |name: &str| Ident { name: generated(name, span.bytes().start), span: head.span.clone() };
    let is_strict = matches!(head.kind, Kind::Bang(_));
    let unit = Expr::new(Kind::Tuple(Vec::new()), span.clone());
    let matching = |from| Function { is_strict, ..value(hidden("unused"), select(from, unit)) };
    let whole = match binders.as_slice() {
        [] => return Ok(vec![matching(body)]),
        [only] if !is_strict => return Ok(vec![value(only.clone(), select(body, variable(only)))]),
        [first, others @ ..] => hidden(&format!("{}_{}", first.name, others.first().map_or("", |next| &next.name))),
    };
    let mut functions = vec![value(whole.clone(), body)];
    functions.extend(binders.iter().map(|part| value(part.clone(), select(variable(&whole), variable(part)))));
    match &head.kind {
        Kind::Bang(inner) if is_tuple_of_variables(inner) => functions[0].is_strict = true,
        Kind::Bang(_) => functions.push(matching(variable(&whole))),
        _ => {}
    }
    Ok(functions)
}

/// Every evaluated tuple matches such a pattern.
fn is_tuple_of_variables(pattern: &Expr) -> bool {
    let Kind::Tuple(fields) = &pattern.kind else { return false };
    fields.iter().all(|field| matches!(field.kind, Kind::Variable(_) | Kind::Wildcard))
}
