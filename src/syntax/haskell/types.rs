//! Types, contexts and kinds.

use std::rc::Rc;

use super::{Builder, Pair, Pairs, Rule, last_if, next, next_if};
use crate::source::{Diagnostic, Span, quoted};
use crate::syntax::ast::{Ident, Parameters, Type, TypeKind, is_operator};
use crate::syntax::forms::arrows;
use crate::syntax::{MOST_NESTING, Parsed, too_deep};

impl Builder<'_> {
    pub fn annotation(&self, pair: Pair) -> Parsed<Rc<Type>> {
        self.ty(next(&mut pair.into_inner())).map(Rc::new)
    }

    /// The variables of each `forall` that comes next.
    pub fn quantified(&self, parts: &mut Pairs) -> Parsed<Option<Parameters>> {
        let mut all = None;
        while let Some(forall) = next_if(parts, Rule::forall) {
            let mut variables = forall.into_inner();
            variables.next_back();
            all.get_or_insert_with(Vec::new).extend(self.types(variables)?);
        }
        all.map(parameters).transpose()
    }

    /// The parts of `context => type`, at the head of a declaration.
    pub fn with_context(&self, mut parts: Pairs) -> Parsed<(Vec<Type>, Type)> {
        self.quantified(&mut parts)?;
        let mut context = self.types(parts)?;
        let ty = context.pop().expect("the grammar requires a type");
        Ok((context, ty))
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
            Rule::type_former if !parts.is_empty() => TypeKind::Named(self.ident(pair), Vec::new()),
            Rule::type_former => {
                TypeKind::Named(Ident { name: pair.as_str().replace(' ', "").into(), span: span.clone() }, Vec::new())
            }
            Rule::list_type => TypeKind::List(Box::new(self.ty(next(&mut parts))?)),
            Rule::tuple_type if let Some(kind) = last_if(&mut parts, Rule::kind) => {
                TypeKind::Kinded(Box::new(self.ty(next(&mut parts))?), Box::new(self.kind(kind)?))
            }
            // The span takes in the parentheses, so that a span joined from it has them in pairs.
            Rule::tuple_type if parts.len() == 1 => {
                let mut inner = self.ty(next(&mut parts))?;
                inner.span = span;
                return Ok(inner);
            }
            _ if parts.len() == 1 => return self.ty(next(&mut parts)),
            Rule::tuple_type => TypeKind::Tuple(self.types(parts)?),
            Rule::type_application => return applied(self.types(parts)?),
            Rule::qualified_type => {
                let variables = self.quantified(&mut parts)?.unwrap_or_default();
                let (context, ty) = self.with_context(parts)?;
                TypeKind::Qualified { variables, context, ty: Box::new(ty) }
            }
            _ => {
                let sides = std::iter::from_fn(|| (!parts.is_empty()).then(|| self.operands(&mut parts)));
                return Ok(arrows(sides.collect::<Parsed<_>>()?));
            }
        };
        Ok(Type { kind, span })
    }

    /// A type with its operators, up to an arrow.
    pub fn operands(&self, parts: &mut Pairs) -> Parsed<Type> {
        let (mut operands, mut operators) = (vec![self.ty(next(parts))?], Vec::new());
        while let Some(operator) = next_if(parts, Rule::symbol).or_else(|| next_if(parts, Rule::backticks)) {
            operators.push(self.ident(operator));
            operands.push(self.ty(next(parts))?);
        }
        let span = operands[0].span.to(&operands[operators.len()].span);
        let kind = match operators.len() {
            0 => return Ok(operands.remove(0)),
            1 => TypeKind::Named(operators.remove(0), operands),
            2..MOST_NESTING => TypeKind::Chain(operands, operators),
            _ => return Err(too_deep(&span)),
        };
        Ok(Type { kind, span })
    }

    /// The kind `Type` is written down as `()`.
    pub fn kind(&self, pair: Pair) -> Parsed<Type> {
        let (span, ident) = (self.span(&pair), self.ident(pair.clone()));
        let kind = match (pair.as_rule(), crate::syntax::ast::unqualified(&ident.name)) {
            (Rule::kind, _) => {
                return Ok(arrows(pair.into_inner().map(|part| self.kind(part)).collect::<Parsed<_>>()?));
            }
            (Rule::variable, _) => TypeKind::Variable(ident.name),
            (_, "*" | "★" | "Type") => TypeKind::Tuple(Vec::new()),
            (_, "Constraint") => TypeKind::Named(ident, Vec::new()),
            _ => return Err(not_a_kind(&span)),
        };
        Ok(Type { kind, span })
    }
}

fn not_a_kind(span: &Span) -> Diagnostic {
    Diagnostic::error(format!("{} is not a kind", quoted(span.text())))
        .at(span, "")
        .hint("a kind is made of `Type` or `*`, `Constraint` and `->`")
}

/// The first type, applied to the others.
pub fn applied(mut types: Vec<Type>) -> Parsed<Type> {
    let mut head = types.remove(0);
    let Some(span) = types.last().map(|last| head.span.to(&last.span)) else { return Ok(head) };
    match &mut head.kind {
        TypeKind::Named(_, arguments) | TypeKind::Applied(_, arguments) => arguments.append(&mut types),
        TypeKind::Variable(_) | TypeKind::Chain(..) | TypeKind::Kinded(..) => {
            return Ok(Type { kind: TypeKind::Applied(Box::new(head), types), span });
        }
        _ => {
            return Err(Diagnostic::error(format!("the type {} takes no argument", quoted(head.span.text())))
                .at(&span, "")
                .hint("is an arrow missing? The parameters of a function are separated by `->`"));
        }
    }
    head.span = span;
    Ok(head)
}

fn parameters(written: Vec<Type>) -> Parsed<Parameters> {
    let mut parameters = Parameters::default();
    for ty in written {
        let variable = if let TypeKind::Kinded(variable, _) = &ty.kind { variable } else { &ty };
        let TypeKind::Variable(name) = &variable.kind else {
            return Err(Diagnostic::error("a parameter of a type or a class is a variable")
                .at(&ty.span, "")
                .hint("it starts with a small letter, as in `data Box a = Box a`"));
        };
        parameters.names.push(Ident { name: name.clone(), span: variable.span.clone() });
        parameters.kinded.extend(matches!(ty.kind, TypeKind::Kinded(..)).then_some(ty));
    }
    Ok(parameters)
}

/// The name and the parameters of `Tree a`, at the start of a declaration.
pub fn declared(mut ty: Type) -> Parsed<(Ident, Parameters)> {
    let is_name = |name: &str| name.starts_with(char::is_uppercase) || is_operator(name) && !name.starts_with('(');
    match &mut ty.kind {
        TypeKind::Named(name, written) if is_name(&name.name) => {
            Ok((name.clone(), parameters(std::mem::take(written))?))
        }
        _ => Err(Diagnostic::error("the name of a type or a class starts with a capital").at(&ty.span, "")),
    }
}
