//! Types and contexts.

use std::rc::Rc;

use super::{Builder, Pair, Pairs, Rule, next, next_if};
use crate::source::{Diagnostic, quoted};
use crate::syntax::Parsed;
use crate::syntax::ast::{Assertion, Ident, Type, TypeKind};

impl Builder<'_> {
    pub fn annotation(&self, pair: Pair) -> Parsed<Rc<Type>> {
        let pair = next(&mut pair.into_inner());
        let (span, mut parts) = (self.span(&pair), pair.into_inner());
        let variables = next_if(&mut parts, Rule::forall).map(|forall| {
            forall.into_inner().filter(|pair| pair.as_rule() == Rule::variable).map(|pair| self.ident(pair)).collect()
        });
        let (context, ty) = self.with_context(parts)?;
        Ok(Rc::new(match (variables, &context[..]) {
            (None, []) => ty,
            (variables, _) => Type { kind: TypeKind::Qualified { variables, context, ty: Box::new(ty) }, span },
        }))
    }

    /// The parts of `context => type`.
    pub fn with_context(&self, parts: Pairs) -> Parsed<(Vec<Assertion>, Type)> {
        let mut types = self.types(parts)?;
        let ty = types.pop().expect("the grammar requires a type");
        let each =
            |mut ty: Type| if let TypeKind::Tuple(several) = &mut ty.kind { std::mem::take(several) } else { vec![ty] };
        Ok((types.into_iter().flat_map(each).map(assertion).collect::<Parsed<_>>()?, ty))
    }

    pub fn types(&self, pairs: Pairs) -> Parsed<Vec<Type>> {
        pairs.map(|pair| self.ty(pair)).collect()
    }

    pub fn ty(&self, pair: Pair) -> Parsed<Type> {
        let span = self.span(&pair);
        let mut parts = pair.clone().into_inner();
        let kind = match pair.as_rule() {
            Rule::variable => TypeKind::Variable(self.ident(pair).name),
            Rule::constructor => TypeKind::Named(self.ident(pair), Vec::new()),
            Rule::type_former => {
                TypeKind::Named(Ident { name: pair.as_str().replace(' ', "").into(), span: span.clone() }, Vec::new())
            }
            Rule::list_type => TypeKind::List(Box::new(self.ty(next(&mut parts))?)),
            // The span takes in the parentheses, so that a span joined from it has them in pairs.
            Rule::tuple_type if parts.len() == 1 => {
                let mut inner = self.ty(next(&mut parts))?;
                inner.span = span;
                return Ok(inner);
            }
            _ if parts.len() == 1 => return self.ty(next(&mut parts)),
            Rule::tuple_type => TypeKind::Tuple(self.types(parts)?),
            Rule::type_application => return applied(self.types(parts)?),
            _ => {
                let function = |result: Type, parameter: Type| Type {
                    span: parameter.span.to(&result.span),
                    kind: TypeKind::Function(Box::new(parameter), Box::new(result)),
                };
                return Ok(self.types(parts)?.into_iter().rev().reduce(function).expect("an arrow has two sides"));
            }
        };
        Ok(Type { kind, span })
    }
}

/// The first type, applied to the others.
pub fn applied(mut types: Vec<Type>) -> Parsed<Type> {
    let mut head = types.remove(0);
    let Some(span) = types.last().map(|last| head.span.to(&last.span)) else { return Ok(head) };
    match &mut head.kind {
        TypeKind::Named(_, arguments) | TypeKind::Applied(_, arguments) => arguments.append(&mut types),
        TypeKind::Variable(_) => return Ok(Type { kind: TypeKind::Applied(Box::new(head), types), span }),
        _ => {
            return Err(Diagnostic::error(format!("the type {} takes no argument", quoted(head.span.text())))
                .at(&span, "")
                .hint("is an arrow missing? The parameters of a function are separated by `->`"));
        }
    }
    head.span = span;
    Ok(head)
}

pub fn assertion(mut ty: Type) -> Parsed<Assertion> {
    let hints: &[&str] = match &mut ty.kind {
        TypeKind::Named(class, arguments) if arguments.len() == 1 => {
            return Ok(Assertion { class: class.clone(), ty: arguments.remove(0) });
        }
        TypeKind::Named(_, arguments) if arguments.len() > 1 => &[
            "a type with arguments needs parentheses, as in `Show (Tree a)`",
            "classes of several types, the extension `MultiParamTypeClasses`, are not supported",
        ],
        _ => &["write one as `Eq a`, and several as `(Eq a, Show a)`"],
    };
    let error = Diagnostic::error(format!("{} is not a class with one type", quoted(ty.span.text()))).at(&ty.span, "");
    Err(hints.iter().fold(error, |error, hint| error.hint(*hint)))
}

/// The name and the parameters of `Tree a`, at the start of a declaration.
pub fn declared(ty: Type) -> Parsed<(Ident, Vec<Ident>)> {
    let parameter = |ty: &Type| match &ty.kind {
        TypeKind::Variable(name) => Ok(Ident { name: name.clone(), span: ty.span.clone() }),
        _ => Err(Diagnostic::error("a parameter of a type or a class is a variable")
            .at(&ty.span, "")
            .hint("it starts with a small letter, as in `data Box a = Box a`")),
    };
    match &ty.kind {
        TypeKind::Named(name, parameters) if name.name.starts_with(char::is_alphabetic) => {
            Ok((name.clone(), parameters.iter().map(parameter).collect::<Parsed<_>>()?))
        }
        _ => Err(Diagnostic::error("the name of a type or a class starts with a capital").at(&ty.span, "")),
    }
}
