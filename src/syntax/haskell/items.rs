//! Declarations and imports.

use std::rc::Rc;

use super::types::declared;
use super::{Builder, Extension, Pair, Pairs, Rule, last_if, next, next_if};
use crate::source::{Diagnostic, Span};
use crate::syntax::ast::{
    Class, Declaration, Expr, Function, Ident, Import, Instance, Kind, Listed, Overlap, Synonym, is_constructor,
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
                // Kinds are inferred, so the signature of a type says nothing new.
                Rule::synonym if let Some(kind) = last_if(&mut inner.clone(), Rule::kind) => {
                    declared(self.ty(next(&mut inner.clone()))?).and(self.kind(kind))?;
                }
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
        let head = self.pattern(next(&mut pairs))?;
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
            Rule::instance | Rule::standalone => Declaration::Instance(Rc::new(self.instance(rule, pairs, span)?)),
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
            let is_type = next_if(&mut parts, Rule::of_type).is_some();
            let name = self.ident(next(&mut parts));
            match rule {
                Rule::module => Listed::Module(name),
                _ if !is_type && parts.is_empty() && !is_constructor(&name.name) => Listed::Value(name),
                _ if next_if(&mut parts, Rule::all).is_some() => Listed::Type(name, None),
                _ => Listed::Type(name, Some(parts.map(|member| self.ident(member)).collect())),
            }
        };
        pair.into_inner().map(listed).collect()
    }

    fn class(&self, mut pairs: Pairs, span: Span) -> Parsed<Class> {
        let (context, head) = self.with_context(next(&mut pairs).into_inner())?;
        let (name, parameters) = declared(head)?;
        let mut dependencies = Vec::new();
        while let Some(dependency) = next_if(&mut pairs, Rule::dependency) {
            self.needs(Extension::FunctionalDependencies, &self.span(&dependency))?;
            let mut sides = dependency.into_inner();
            dependencies.push([(); 2].map(|()| next(&mut sides).into_inner().map(|name| self.ident(name)).collect()));
        }
        let parts = pairs.next().map_or(Ok(Vec::new()), |block| self.parts(block.into_inner()))?;
        Ok(Class { context, name, parameters, dependencies, body: declarations::join(parts, Language::Haskell)?, span })
    }

    fn instance(&self, rule: Rule, mut pairs: Pairs, span: Span) -> Parsed<Instance> {
        let deriving = (rule == Rule::standalone).then(|| self.strategy(&mut pairs));
        let head = next(&mut pairs);
        let has = |extension| self.dialect.extensions.has(extension);
        let before = &self.source.text[span.bytes().start..self.token(&head).start as usize];
        let overlap = overlap(match pragma_in(before) {
            Some("SPECIAL") if !self.source.is_library() => "",
            Some(pragma) => pragma,
            None if has(Extension::IncoherentInstances) => "INCOHERENT",
            None if has(Extension::OverlappingInstances) => "OVERLAPS",
            None => "",
        });
        let (context, head) = self.with_context(head.into_inner())?;
        let methods = pairs.next().map_or(Ok(Vec::new()), |block| self.functions(block.into_inner()))?;
        Ok(Instance { context, head, deriving, overlap, methods: Some(methods.into()), span })
    }
}

/// Reads the text before the head of an instance. To the lexer, a pragma there is a comment.
fn pragma_in(before: &str) -> Option<&str> {
    Some(before.rsplit_once("{-#")?.1.split_once("#-}")?.0.trim())
}

fn overlap(pragma: &str) -> Overlap {
    let (wins, yields, is_incoherent) = match &*pragma.to_uppercase() {
        "OVERLAPPING" => (true, false, false),
        "OVERLAPPABLE" => (false, true, false),
        "OVERLAPS" => (true, true, false),
        "INCOHERENT" => (true, true, true),
        _ => Default::default(),
    };
    Overlap { wins, yields, is_incoherent, is_special: pragma == "SPECIAL" }
}
