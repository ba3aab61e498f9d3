//! Data types, with their constructors in either syntax.

use std::rc::Rc;

use super::types::{applied, declared};
use super::{Builder, Pair, Pairs, Rule, last, last_if, next, next_if};
use crate::source::{Diagnostic, Span};
use crate::syntax::Parsed;
use crate::syntax::ast::{
    Data, Deriving, Field, Ident, Name, Quantifier, Type, TypeKind, Variant, is_constructor, is_operator,
};

impl Builder<'_> {
    pub fn data(&self, mut pairs: Pairs, span: Span) -> Parsed<Data> {
        // The context of a data type is ignored: it gives a function on the type nothing to use.
        let (name, parameters) = declared(self.with_context(next(&mut pairs).into_inner())?.1)?;
        let mut data = Data { parameters, is_newtype: span.text().starts_with("newtype"), ..Data::new(name, span) };
        for pair in pairs {
            match pair.as_rule() {
                Rule::kind => add_parameters(&mut data, self.kind(pair)?),
                Rule::variant => data.variants.push(self.variant(pair)?),
                Rule::typed_variant => data.variants.extend(self.typed_variants(pair)?),
                _ => {
                    let mut classes = pair.into_inner();
                    let strategy = self.strategy(&mut classes);
                    data.deriving.extend(self.types(classes)?.into_iter().map(|class| (class, strategy)));
                }
            }
        }
        if data.is_newtype && !matches!(&data.variants[..], [only] if only.fields.len() == 1) {
            return Err(Diagnostic::error("a `newtype` has one constructor, with one field")
                .at(&data.name.span, "")
                .hint("declare this type with `data`"));
        }
        Ok(data)
    }

    pub fn strategy(&self, pairs: &mut Pairs) -> Deriving {
        next_if(pairs, Rule::strategy).map_or(Deriving::Plain, |word| match &*self.token(&word).text {
            "stock" => Deriving::Stock,
            "newtype" => Deriving::Newtype,
            _ => Deriving::AnyClass,
        })
    }

    /// `A, B :: context => fields -> result`.
    fn typed_variants(&self, pair: Pair) -> Parsed<Vec<Variant>> {
        let malformed = self.error(&pair, "a constructor is declared as `Name :: Field -> Result`");
        let (mut pairs, mut names) = (pair.into_inner(), Vec::new());
        while pairs.peek().is_some_and(|pair| !matches!(pair.as_rule(), Rule::forall | Rule::typed_field)) {
            names.push(self.ident(next(&mut pairs)));
        }
        let variables = self.quantified(&mut pairs)?.unwrap_or_default();
        let (mut context, mut fields) = (Vec::new(), Vec::new());
        let result = loop {
            let mut parts = next(&mut pairs).into_inner();
            if let Some(labels) = next_if(&mut parts, Rule::labels) {
                if !fields.is_empty() || pairs.len() != 1 {
                    return Err(malformed);
                }
                fields = self.labelled(labels)?;
                continue;
            }
            let is_strict = next_if(&mut parts, Rule::bang).is_some();
            let ty = self.operands(&mut parts)?;
            match next_if(&mut pairs, Rule::implies) {
                Some(_) => context.push(ty),
                None if pairs.is_empty() => break Some(ty),
                None => fields.push(Field { ty: Rc::new(ty), label: None, is_strict }),
            }
        };
        let quantifier = Some(Rc::new(Quantifier { variables, context, result }));
        let variant = |name: Ident| {
            let is_infix = is_operator(&name.name) && fields.len() == 2 && fields[0].label.is_none();
            let variant = Variant { name, fields: fields.clone(), is_infix, quantifier: quantifier.clone() };
            Some(variant).filter(|variant| is_constructor(&variant.name.name))
        };
        names.into_iter().map(variant).collect::<Option<_>>().ok_or(malformed)
    }

    fn labelled(&self, labels: Pair) -> Parsed<Vec<Field>> {
        let mut fields = Vec::new();
        for labelled in labels.into_inner() {
            let mut parts = labelled.into_inner();
            let ty = Rc::new(self.ty(last(&mut parts))?);
            let is_strict = last_if(&mut parts, Rule::bang).is_some();
            fields.extend(parts.map(|label| Field { ty: ty.clone(), label: Some(self.ident(label)), is_strict }));
        }
        Ok(fields)
    }

    fn variant(&self, pair: Pair) -> Parsed<Variant> {
        let not_a_constructor = self.error(&pair, "a constructor starts with a capital, or as an operator with `:`");
        let mut pairs = pair.into_inner();
        let variables = self.quantified(&mut pairs)?;
        let context = Vec::from_iter(next_if(&mut pairs, Rule::context).map(|context| self.ty(context)).transpose()?);
        let quantifier = (variables.is_some() || !context.is_empty())
            .then(|| Rc::new(Quantifier { variables: variables.unwrap_or_default(), context, result: None }));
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
        fields.extend(labels.map(|labels| self.labelled(labels)).transpose()?.into_iter().flatten());
        Ok(Variant { name, fields, is_infix, quantifier })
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

/// `data T :: Type -> Type` has a parameter for each arrow.
fn add_parameters(data: &mut Data, mut kind: Type) {
    while let TypeKind::Function(parameter, rest) = std::mem::replace(&mut kind.kind, TypeKind::Tuple(Vec::new())) {
        let (name, span) = (Name::from(format!("t{}", data.parameters.len() + 1)), parameter.span.clone());
        let variable = Box::new(Type { kind: TypeKind::Variable(name.clone()), span: span.clone() });
        data.parameters.kinded.push(Type { kind: TypeKind::Kinded(variable, parameter), span: span.clone() });
        data.parameters.names.push(Ident { name, span });
        kind = *rest;
    }
}

/// Beside an infix constructor, `Maybe a` needs no parentheses.
fn one_field(words: Vec<Field>) -> Parsed<Field> {
    let is_strict = words[0].is_strict;
    let ty = applied(words.into_iter().filter_map(|word| Rc::into_inner(word.ty)).collect())?;
    Ok(Field { ty: Rc::new(ty), label: None, is_strict })
}
