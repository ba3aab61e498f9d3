//! Reads expressions as patterns, and binds their variables.

use std::rc::Rc;

use super::checker::Checker;
use super::data::plain;
use super::expressions::node;
use super::messages::{Reason, too_large};
use super::store::{Head, KEPT_NODE, Ty};
use super::tree::{DataId, Pattern};
use super::{Checked, Meaning};
use crate::source::{Diagnostic, Span, counted, quoted};
use crate::stack::grow;
use crate::syntax::ast::{Expr, Ident, Kind, Name, is_operator};
use crate::syntax::{MOST_NESTING, too_deep};

#[derive(Clone, Copy)]
struct Place {
    in_guard: bool,
    /// Each `:` is a level, though it needs no brackets.
    depth: usize,
}

impl Checker<'_> {
    pub fn pattern(&mut self, pattern: &Expr, expected: Ty, in_guard: bool) -> Checked<Pattern> {
        self.part(pattern, expected, Place { in_guard, depth: 0 })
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
            Kind::Variable(name) if !is_operator(name) => self.name(name, span, expected, place),
            Kind::As(alias, aliased) => {
                let local = self.bind(&plain(alias)?, expected);
                Ok(Pattern::As(local, Box::new(grow(|| self.part(aliased, expected, inner))?)))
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
                self.has_shape(span, Head::Tuple, &types, expected)?;
                self.parts(fields, types, inner).map(Pattern::Tuple)
            }
            Kind::Constructor(name) => self.constructed(name, pattern, &[], span, expected, inner),
            Kind::Apply { function, arguments, .. } => match &function.kind {
                Kind::Constructor(name) => self.constructed(name, function, arguments, span, expected, inner),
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
            return Ok(Pattern::Known(node(known, span)));
        }
        let name = plain(&Ident { name: name.clone(), span: span.clone() })?;
        Ok(Pattern::Bind(self.bind(&name, expected)))
    }

    fn constructed(
        &mut self,
        name: &Name,
        head: &Expr,
        fields: &[Rc<Expr>],
        span: &Span,
        expected: Ty,
        place: Place,
    ) -> Checked<Pattern> {
        let program = self.program;
        let id = match program.meaning(name) {
            Some(Meaning::Constructor(id)) => id,
            Some(_) => return Err(not_a_pattern(span, place)),
            None => return Err(self.unknown_name(&Ident { name: name.clone(), span: head.span.clone() })),
        };
        let constructor = program.constructor(id);
        if fields.len() != constructor.fields.len() {
            let has = counted(constructor.fields.len(), "field");
            return Err(Diagnostic::error(format!(
                "{} has {has}, but this pattern gives it {}",
                quoted(name),
                fields.len()
            ))
            .at(span, "")
            .hint("give a pattern for each field, `_` if it does not matter, and put the whole in parentheses"));
        }
        let mut arguments: Vec<Ty> =
            (0..program.data_type(constructor.data).parameters).map(|_| self.store.fresh()).collect();
        self.has_shape(span, Head::Data(constructor.data), &arguments, expected)?;
        let types: Vec<Ty> = constructor.fields.iter().map(|field| self.store.import(field, &mut arguments)).collect();
        Ok(Pattern::Constructor(id, self.parts(fields, types, place)?))
    }
}

fn not_a_pattern(span: &Span, place: Place) -> Diagnostic {
    let error = Diagnostic::error(format!("{} is not a pattern", quoted(span.text())))
        .at(span, "")
        .hint("a pattern is made of constructors, literals, variables and `_`");
    if place.in_guard { error.hint("in a guard, compare with a computed value by `==`") } else { error }
}
