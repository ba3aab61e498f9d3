//! Declarations and imports.

use std::rc::Rc;

use super::types::{applied, assertion, declared};
use super::{Builder, Pair, Pairs, Rule, last_if, next, next_if};
use crate::source::{Diagnostic, Span};
use crate::syntax::ast::{
    Class, Data, Declaration, Expr, Field, Function, Ident, Import, Instance, Kind, Listed, Overlap, Synonym, TypeKind,
    Variant, unqualified,
};
use crate::syntax::declarations::{self, Binding, Part};
use crate::syntax::fixity::Associates;
use crate::syntax::{Language, Parsed};

impl Builder<'_> {
    pub fn parts(&self, pairs: Pairs) -> Parsed<Vec<Part>> {
        let mut parts = Vec::new();
        for pair in pairs {
            let (rule, inner) = (pair.as_rule(), pair.clone().into_inner());
            match rule {
                Rule::end => {}
                Rule::binding => self.binding(inner, self.span(&pair), &mut parts)?,
                Rule::fixity => parts.extend(self.fixities(pair)?.into_iter().map(Part::Other)),
                Rule::foreign => self.primitive(pair, &mut parts)?,
                _ => parts.push(Part::Other(self.declaration(rule, inner, self.span(&pair))?)),
            }
        }
        Ok(parts)
    }

    pub fn functions(&self, pairs: Pairs) -> Parsed<Vec<Function>> {
        declarations::local_functions(self.parts(pairs)?, Language::Haskell)
    }

    fn binding(&self, mut pairs: Pairs, span: Span, parts: &mut Vec<Part>) -> Parsed<()> {
        let head = self.expr(next(&mut pairs))?;
        let body = last_if(&mut pairs, Rule::equals).map(|body| self.right_side(body)).transpose()?;
        if let Some(annotation) = last_if(&mut pairs, Rule::annotation) {
            let Kind::Variable(name) = &head.kind else {
                let (message, hint) = match head.kind {
                    Kind::Constructor(_) => {
                        ("the name of a function starts with a small letter", "a capital is for constructors and types")
                    }
                    _ => ("a signature starts with the name alone", "write `name :: type` above the equations"),
                };
                return Err(Diagnostic::error(message).at(&head.span, "").hint(hint));
            };
            let first = Ident { name: name.clone(), span: head.span.clone() };
            let names = std::iter::once(first).chain(pairs.map(|name| self.ident(name)));
            parts.push(Part::Signatures(names.collect(), self.annotation(annotation)?));
        }
        parts.extend(body.map(|body| Part::Equation(Binding { head, body, span })));
        Ok(())
    }

    /// In the library, `foreign import prim "Add" name :: type` gives a built-in rule a name and a type.
    fn primitive(&self, pair: Pair, parts: &mut Vec<Part>) -> Parsed<()> {
        if !self.source.is_library() {
            return Err(self.error(&pair, "the foreign function interface is not supported"));
        }
        let (span, mut pairs) = (self.span(&pair), pair.into_inner());
        let rule = self.token(&next(&mut pairs)).text.trim_matches('"');
        let body = Expr::new(Kind::Primitive(rule.into()), span.clone());
        let name = self.ident(next(&mut pairs));
        let head = Expr::new(Kind::Variable(name.name.clone()), name.span.clone());
        parts.push(Part::Signatures(vec![name], self.annotation(next(&mut pairs))?));
        parts.push(Part::Equation(Binding { head, body, span }));
        Ok(())
    }

    fn fixities(&self, pair: Pair) -> Parsed<Vec<Declaration>> {
        let side = match &*self.token(&pair).text {
            "infixl" => Associates::Left,
            "infixr" => Associates::Right,
            _ => Associates::Never,
        };
        let mut pairs = pair.into_inner();
        let level = next_if(&mut pairs, Rule::literal).map_or(Ok(9), |level| {
            let digit = self.token(&level).text.parse().ok().filter(|&level| level <= 9);
            digit.ok_or_else(|| self.error(&level, "the level of an operator is between 0 and 9"))
        })?;
        Ok(pairs.map(|name| Declaration::Fixity(self.ident(name), (level, side))).collect())
    }

    fn declaration(&self, rule: Rule, mut pairs: Pairs, span: Span) -> Parsed<Declaration> {
        Ok(match rule {
            Rule::import => Declaration::Import(Rc::new(self.import(pairs))),
            Rule::data => Declaration::Data(Rc::new(self.data(pairs, span)?)),
            Rule::synonym => {
                let (name, parameters) = declared(self.ty(next(&mut pairs))?)?;
                Declaration::Synonym(Rc::new(Synonym { name, parameters, ty: self.ty(next(&mut pairs))?, span }))
            }
            Rule::class => Declaration::Class(Rc::new(self.class(pairs, span)?)),
            Rule::instance => {
                let head = next(&mut pairs);
                let overlap = overlap(&self.source.text[span.bytes().start..self.token(&head).start as usize]);
                let (context, head) = self.with_context(head.into_inner())?;
                let methods = pairs.next().map_or(Ok(Vec::new()), |block| self.functions(block.into_inner()))?;
                Declaration::Instance(Rc::new(Instance {
                    context,
                    head: assertion(head)?,
                    overlap,
                    methods: Some(methods.into()),
                    span,
                }))
            }
            _ => Declaration::Defaults(self.types(next(&mut pairs).into_inner())?.into()),
        })
    }

    fn import(&self, mut pairs: Pairs) -> Import {
        let before = next_if(&mut pairs, Rule::qualified);
        Import {
            module: self.ident(next(&mut pairs)),
            is_qualified: before.or(next_if(&mut pairs, Rule::qualified)).is_some(),
            alias: next_if(&mut pairs, Rule::alias).map(|alias| self.ident(alias)),
            is_hiding: next_if(&mut pairs, Rule::hiding).is_some(),
            names: pairs.next().map(|names| self.names(names)),
        }
    }

    pub fn names(&self, pair: Pair) -> Vec<Listed> {
        let listed = |pair: Pair| {
            let (rule, mut parts) = (pair.as_rule(), pair.into_inner());
            let name = self.ident(next(&mut parts));
            match rule {
                Rule::module => Listed::Module(name),
                _ if !is_constructor(&name.name) => Listed::Value(name),
                _ if next_if(&mut parts, Rule::all).is_some() => Listed::Type(name, None),
                _ => Listed::Type(name, Some(parts.map(|member| self.ident(member)).collect())),
            }
        };
        pair.into_inner().map(listed).collect()
    }

    fn class(&self, mut pairs: Pairs, span: Span) -> Parsed<Class> {
        let (context, head) = self.with_context(next(&mut pairs).into_inner())?;
        let (name, parameters) = declared(head)?;
        let Ok([parameter]) = <[Ident; 1]>::try_from(parameters) else {
            return Err(Diagnostic::error("a class has exactly one parameter")
                .at(&name.span, "")
                .hint("the extension `MultiParamTypeClasses` is not supported"));
        };
        let parts = pairs.next().map_or(Ok(Vec::new()), |block| self.parts(block.into_inner()))?;
        Ok(Class { context, name, parameter, body: declarations::join(parts, Language::Haskell)?, span })
    }

    fn data(&self, mut pairs: Pairs, span: Span) -> Parsed<Data> {
        // A context here promises nothing that the functions on the type do not.
        let (name, parameters) = declared(self.with_context(next(&mut pairs).into_inner())?.1)?;
        let deriving = last_if(&mut pairs, Rule::deriving).into_iter().flat_map(Pair::into_inner);
        let data = Data {
            parameters,
            deriving: deriving.map(|class| self.ident(class)).collect(),
            variants: pairs.map(|variant| self.variant(variant)).collect::<Parsed<_>>()?,
            is_newtype: span.text().starts_with("newtype"),
            ..Data::new(name, span)
        };
        if data.is_newtype && !matches!(&data.variants[..], [only] if only.fields.len() == 1) {
            return Err(Diagnostic::error("a `newtype` has one constructor, with one field")
                .at(&data.name.span, "")
                .hint("declare this type with `data`"));
        }
        Ok(data)
    }

    fn variant(&self, pair: Pair) -> Parsed<Variant> {
        let not_a_constructor = self.error(&pair, "a constructor starts with a capital, or as an operator with `:`");
        let mut pairs = pair.into_inner();
        let labels = last_if(&mut pairs, Rule::labels);
        let prefix = next_if(&mut pairs, Rule::symbol).map(|name| self.ident(name));
        let mut fields = self.fields_of(&mut pairs)?;
        let is_infix = pairs.peek().is_some();
        let name = match (prefix, pairs.next()) {
            (Some(name), None) => name,
            (None, Some(operator)) => {
                fields = vec![one_field(fields)?, one_field(self.fields_of(&mut pairs)?)?];
                self.ident(operator)
            }
            (None, None) => match &fields.remove(0).ty.kind {
                TypeKind::Named(name, arguments) if arguments.is_empty() => name.clone(),
                _ => return Err(not_a_constructor),
            },
            _ => return Err(not_a_constructor),
        };
        if !is_constructor(&name.name) || labels.is_some() && !fields.is_empty() {
            return Err(not_a_constructor);
        }
        for labelled in labels.into_iter().flat_map(Pair::into_inner) {
            let mut parts = labelled.into_inner();
            let ty = Rc::new(self.ty(parts.next_back().expect("a field has a type"))?);
            let is_strict = last_if(&mut parts, Rule::bang).is_some();
            fields.extend(parts.map(|label| Field { ty: ty.clone(), label: Some(self.ident(label)), is_strict }));
        }
        Ok(Variant { name, fields, is_infix })
    }

    /// The fields up to an operator.
    fn fields_of(&self, pairs: &mut Pairs) -> Parsed<Vec<Field>> {
        let mut fields = Vec::new();
        while pairs.peek().is_some_and(|pair| !matches!(pair.as_rule(), Rule::symbol | Rule::minus | Rule::backticks)) {
            let is_strict = next_if(pairs, Rule::bang).is_some();
            fields.push(Field { ty: Rc::new(self.ty(next(pairs))?), label: None, is_strict });
        }
        Ok(fields)
    }
}

/// Reads the text before the head of an instance. To the lexer, a pragma there is a comment.
fn overlap(before: &str) -> Overlap {
    let pragma = before.rsplit_once("{-#").and_then(|(_, rest)| rest.split_once("#-}"));
    let (wins, yields, is_incoherent) = match &*pragma.unwrap_or_default().0.trim().to_uppercase() {
        "OVERLAPPING" => (true, false, false),
        "OVERLAPPABLE" => (false, true, false),
        "OVERLAPS" => (true, true, false),
        "INCOHERENT" => (true, true, true),
        _ => Default::default(),
    };
    Overlap { wins, yields, is_incoherent }
}

/// Beside an infix constructor, `Maybe a` needs no parentheses.
fn one_field(words: Vec<Field>) -> Parsed<Field> {
    let is_strict = words[0].is_strict;
    let ty = applied(words.into_iter().filter_map(|word| Rc::into_inner(word.ty)).collect())?;
    Ok(Field { ty: Rc::new(ty), label: None, is_strict })
}

pub fn is_constructor(name: &str) -> bool {
    unqualified(name).starts_with(|first: char| first == ':' || first.is_uppercase())
}
