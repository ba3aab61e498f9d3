//! Reads expressions as patterns, and binds their variables.

use std::rc::Rc;

use super::messages::{Reason, too_large};
use super::solve::Why;
use super::store::KEPT_NODE;
use super::{Checker, Ty};
use crate::library::KnownClass;
use crate::source::{Diagnostic, Span, counted, quoted};
use crate::stack::grow;
use crate::syntax::ast::{Expr, Ident, Kind, Name};
use crate::syntax::{MOST_NESTING, too_deep};
use crate::tree::ty::Head;
use crate::tree::{self, ConId, DataId, Pattern};
use crate::types::declare::plain;
use crate::types::names::{self, Meaning};
use crate::types::{Checked, Program};

#[derive(Clone, Copy, Default)]
struct Place {
    in_guard: bool,
    is_lazy: bool,
    /// Each `:` is a level, though it needs no brackets.
    depth: usize,
}

impl Checker<'_> {
    pub(super) fn pattern(&mut self, pattern: &Expr, expected: Ty, in_guard: bool) -> Checked<Pattern> {
        self.part(pattern, expected, Place { in_guard, ..Place::default() })
    }

    fn part(&mut self, pattern: &Expr, expected: Ty, place: Place) -> Checked<Pattern> {
        let span = &pattern.span;
        if place.depth > MOST_NESTING {
            return Err(too_deep(span));
        }
        self.store.charge(KEPT_NODE);
        if self.store.is_exhausted() {
            return Err(too_large(span));
        }
        let inner = Place { depth: place.depth + 1, ..place };
        match &pattern.kind {
            Kind::Wildcard => Ok(Pattern::Wildcard),
            Kind::Variable(name) => self.name(name, span, expected, place),
            Kind::As(alias, aliased) => {
                let local = self.bind(&plain(alias)?, expected);
                Ok(Pattern::As(local, Box::new(grow(|| self.part(aliased, expected, inner))?)))
            }
            Kind::Chain(_) => self.part(&*self.grouped(pattern)?, expected, place),
            Kind::Bang(marked) => Ok(Pattern::Bang(Box::new(grow(|| self.part(marked, expected, inner))?))),
            // CCFL writes `(!x)`, since `f !x` defines an operator there.
            Kind::RightSection { operator, operand }
                if operator.name().is_some_and(|name| &**name == "!") && !place.in_guard =>
            {
                Ok(Pattern::Bang(Box::new(grow(|| self.part(operand, expected, inner))?)))
            }
            Kind::Lazy(marked) => {
                Ok(Pattern::Lazy(Box::new(grow(|| self.part(marked, expected, Place { is_lazy: true, ..inner }))?)))
            }
            Kind::View(..) if place.is_lazy => Err(in_lazy_pattern(span)),
            Kind::View(function, viewed) => {
                let result = self.store.fresh();
                let ty = self.store.function(&[expected], result);
                let function = self.check(function, ty, Reason::Plain)?;
                Ok(Pattern::View(function, Box::new(grow(|| self.part(viewed, result, inner))?)))
            }
            Kind::Annotated(annotated, ty) if self.view.is_haskell() => {
                let (found, unknown) = (self.annotation(ty)?, self.store.root(expected));
                self.store.open_to_forall.insert(unknown);
                self.expect(span, found, expected, Reason::Pattern)?;
                grow(|| self.part(annotated, expected, inner))
            }
            // The parser leaves the sign before a zero.
            Kind::Negate(zero) if matches!(zero.kind, Kind::Int(_) | Kind::Fraction(_)) => {
                self.part(zero, expected, inner)
            }
            Kind::Int(_) | Kind::Fraction(_) | Kind::Text(_)
                if self.view.is_haskell() && (self.overloads_strings() || !matches!(pattern.kind, Kind::Text(_))) =>
            {
                let (number, ty) = self.number(pattern);
                self.want(self.program.known_class(KnownClass::Eq), ty, span, Why::Number);
                self.expect(span, ty, expected, Reason::Pattern)
                    .map(|()| Pattern::Number(tree::Expr::new(number, span)))
            }
            Kind::Record(head, fields) if matches!(head.kind, Kind::Constructor(_)) => {
                let any = Expr::new(Kind::Wildcard, span.clone());
                let fields: Vec<_> = self
                    .in_order(self.constructor(head)?, fields)?
                    .into_iter()
                    .map(|field| field.unwrap_or(&any).clone())
                    .collect();
                self.constructed(head, &fields, span, expected, inner)
            }
            Kind::Int(value) => self.has_shape(span, Head::Int, &[], expected).map(|()| Pattern::Int(value.clone())),
            Kind::Char(value) => self.has_shape(span, Head::Char, &[], expected).map(|()| Pattern::Char(*value)),
            Kind::Text(value) => {
                let string = self.string();
                self.expect(span, string, expected, Reason::Pattern).map(|()| Pattern::Text(value.clone()))
            }
            Kind::List(elements) => {
                let element = self.store.fresh();
                self.has_shape(span, Head::Data(DataId::LIST), &[element], expected)?;
                self.parts(elements, std::iter::repeat(element), inner).map(Pattern::List)
            }
            Kind::Tuple(fields) => {
                let types: Vec<Ty> = fields.iter().map(|_| self.store.fresh()).collect();
                self.has_shape(span, Head::Tuple(types.len() as u32), &types, expected)?;
                self.parts(fields, types, inner).map(Pattern::Tuple)
            }
            Kind::Constructor(_) => self.constructed(pattern, &[], span, expected, inner),
            Kind::Apply { function, arguments, .. } => match &function.kind {
                Kind::Constructor(_) => self.constructed(function, arguments, span, expected, inner),
                _ => Err(not_a_pattern(span, place)),
            },
            _ => Err(not_a_pattern(span, place)),
        }
    }

    fn parts(
        &mut self,
        patterns: &[Rc<Expr>],
        types: impl IntoIterator<Item = Ty>,
        place: Place,
    ) -> Checked<Vec<Pattern>> {
        patterns.iter().zip(types).map(|(pattern, ty)| grow(|| self.part(pattern, ty, place))).collect()
    }

    fn has_shape(&mut self, span: &Span, head: Head, parts: &[Ty], expected: Ty) -> Checked<()> {
        let found = self.store.known(head, parts);
        self.expect(span, found, expected, Reason::Pattern)
    }

    /// In a guard, a name in scope is compared. A function cannot be, so its name is free for reuse.
    fn name(&mut self, name: &Name, span: &Span, expected: Ty, place: Place) -> Checked<Pattern> {
        if place.in_guard
            && let Some((known, ty)) = self.resolve(name, span)?
            && (self.variable(name).is_some() || self.store.head(ty) != Some(Head::Function))
        {
            self.expect(span, ty, expected, Reason::Pattern)?;
            return Ok(Pattern::Known(tree::Expr::new(known, span)));
        }
        let name = plain(&Ident { name: name.clone(), span: span.clone() })?;
        Ok(Pattern::Bind(self.bind(&name, expected)))
    }

    pub(super) fn constructor(&self, head: &Expr) -> Checked<ConId> {
        let name = head.name().cloned().unwrap_or_default();
        match self.meaning(&name, &head.span)? {
            Some(Meaning::Constructor(id)) => Ok(id),
            Some(_) => Err(not_a_pattern(&head.span, Place::default())),
            None => Err(self.unknown_name(&Ident { name, span: head.span.clone() })),
        }
    }

    fn constructed(
        &mut self,
        head: &Expr,
        fields: &[Rc<Expr>],
        span: &Span,
        expected: Ty,
        place: Place,
    ) -> Checked<Pattern> {
        let (program, id) = (self.program, self.constructor(head)?);
        let constructor = program.constructor(id);
        if fields.len() != constructor.fields.len() {
            let has = counted(constructor.fields.len(), "field");
            return Err(Diagnostic::error(format!(
                "{} has {has}, but this pattern gives it {}",
                quoted(head.name().map_or("", |name| name)),
                fields.len()
            ))
            .at(span, "")
            .hint("give a pattern for each field, `_` if it does not matter, and put the whole in parentheses"));
        }
        let (mut arguments, found) = self.fresh_data(constructor.data);
        self.expect(span, found, expected, Reason::Pattern)?;
        let mut patterns = Vec::new();
        match &constructor.own {
            Some(_) if place.is_lazy => return Err(in_lazy_pattern(span)),
            Some(own) => (arguments, patterns) = self.unpack(id, own, found, span)?,
            None => {}
        }
        let types: Vec<Ty> = constructor.fields.iter().map(|field| self.store.import(field, &mut arguments)).collect();
        patterns.extend(self.parts(fields, types, place)?);
        match program.view_of_type(constructor.data) {
            Some(_) if self.view.scope.place == names::Place::Library => {}
            Some(_) if place.is_lazy => return Err(in_lazy_pattern(span)),
            Some(field) => {
                return Ok(Pattern::View(
                    tree::Expr::new(tree::ExprKind::Global(field), span),
                    patterns.remove(0).into(),
                ));
            }
            None => {}
        }
        Ok(Pattern::Constructor(id, patterns))
    }
}

impl Program {
    /// Whether some value of its type does not match the pattern.
    pub fn can_fail(&self, pattern: &Pattern) -> bool {
        grow(|| match pattern {
            Pattern::Wildcard | Pattern::Bind(_) | Pattern::Lazy(_) | Pattern::Type(_) => false,
            Pattern::As(_, inner) | Pattern::View(_, inner) | Pattern::Bang(inner) => self.can_fail(inner),
            Pattern::Constructor(id, _) if self.constructors_of(self.constructor(*id).data).len() > 1 => true,
            Pattern::Constructor(_, fields) | Pattern::Tuple(fields) => fields.iter().any(|field| self.can_fail(field)),
            _ => true,
        })
    }
}

fn in_lazy_pattern(span: &Span) -> Diagnostic {
    Diagnostic::error(format!("{} cannot stand in a lazy pattern", quoted(span.text())))
        .at(span, "")
        .cause("what follows depends on its having matched; leave the `~` out")
}

fn not_a_pattern(span: &Span, place: Place) -> Diagnostic {
    let error = Diagnostic::error(format!("{} is not a pattern", quoted(span.text())))
        .at(span, "")
        .hint("a pattern is made of constructors, literals, variables and `_`");
    error.hint(match place.in_guard {
        true => "in a guard, compare with a computed value by `==`",
        false => "it cannot call a function such as `+` or `++`: name the whole, and compute on the right side",
    })
}
