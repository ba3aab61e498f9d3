//! pest's pairs to the tree.

use std::rc::Rc;

use super::layout::Layout;
use super::{Pair, Pairs, explain};
use crate::source::{Diagnostic, Source, Span};
use crate::syntax::ast::{
    Clause, Data, Declaration, Expr, Field, Guarded, Ident, Item, Kind, Operator, Statement, Type, TypeKind, Variant,
};
use crate::syntax::declarations::{self, Binding, Part};
use crate::syntax::fixity::fixity;
use crate::syntax::forms::{arrows, as_pattern, conditional, range, tupling, widened};
use crate::syntax::pairs::{last, last_if, next};
use crate::syntax::tokens::Token;
use crate::syntax::{Language, Parsed, Rule, literal, operators};

pub struct Builder<'a> {
    pub source: &'a Rc<Source>,
    pub tokens: &'a [Token<'a>],
    pub layout: &'a Layout,
}

impl Builder<'_> {
    fn span(&self, pair: &Pair) -> Span {
        let first = &self.tokens[self.layout.token_at(pair.as_span().start())];
        let last = &self.tokens[self.layout.token_before(pair.as_span().end())];
        Span::new(self.source, first.start as usize..last.end as usize)
    }

    fn ident(&self, pair: Pair) -> Ident {
        Ident { name: pair.as_str().into(), span: self.span(&pair) }
    }

    pub fn part(&self, mut pairs: Pairs) -> Parsed<Part> {
        let pair = next(&mut pairs);
        let span = self.tokens[0].span(self.source).to(&self.span(&pair));
        match pair.as_rule() {
            Rule::data => Ok(Part::Other(Declaration::Data(Rc::new(self.data(pair.into_inner(), span)?)))),
            Rule::signature => {
                let mut names = pair.into_inner();
                let ty = self.annotation(last(&mut names))?;
                Ok(Part::Signatures(names.map(|name| self.ident(name)).collect(), ty))
            }
            _ => self.equation(pair.into_inner(), span).map(Part::Equation),
        }
    }

    pub fn query(&self, mut pairs: Pairs) -> Parsed<Rc<Expr>> {
        self.expr(next(&mut pairs))
    }

    fn equation(&self, mut parts: Pairs, span: Span) -> Parsed<Binding> {
        let head = self.expr(next(&mut parts))?;
        if let Some(body) = last_if(&mut parts, Rule::typed) {
            // A signature that lacks its `fun` would be the end of this equation.
            if let Some(colons) = last_if(&mut body.clone().into_inner(), Rule::annotation)
                .map(|colons| self.layout.token_at(colons.as_span().start()))
                && self.tokens[colons - 1].starts_line
            {
                return Err(explain::explain(self.source, self.tokens, colons, false));
            }
            return Ok(Binding { head, body: self.expr(body)?, span });
        }
        let guarded = |pair: Pair| {
            let Binding { head, body, span } = self.binding(pair)?;
            Ok(Guarded { guard: vec![Statement::Plain(head)], body, span })
        };
        let guards = parts.map(guarded).collect::<Parsed<Vec<_>>>()?;
        let whole = guards[0].span.to(&span);
        Ok(Binding { head, body: Expr::new(Kind::Guards(guards, Vec::new()), whole), span })
    }

    /// An expression, and the annotation after it if there is one.
    fn annotated(&self, parts: &mut Pairs) -> Parsed<Rc<Expr>> {
        let expr = self.expr(next(parts))?;
        if parts.peek().is_none_or(|pair| pair.as_rule() != Rule::annotation) {
            return Ok(expr);
        }
        let span = expr.span.clone();
        Ok(Expr::new(Kind::Annotated(expr, self.annotation(next(parts))?), span))
    }

    fn data(&self, mut pairs: Pairs, span: Span) -> Parsed<Data> {
        let mut data = Data::new(self.ident(next(&mut pairs)), span);
        for pair in pairs {
            if pair.as_rule() == Rule::variable {
                data.parameters.names.push(self.ident(pair));
            } else {
                let mut parts = pair.into_inner();
                let name = self.ident(next(&mut parts));
                let field = |ty| Field { ty: Rc::new(ty), label: None, is_strict: false };
                let fields = self.types(parts)?.into_iter().map(field).collect();
                data.variants.push(Variant { name, fields, is_infix: false, quantifier: None });
            }
        }
        Ok(data)
    }

    fn annotation(&self, pair: Pair) -> Parsed<Rc<Type>> {
        self.ty(next(&mut pair.into_inner())).map(Rc::new)
    }

    fn types(&self, pairs: Pairs) -> Parsed<Vec<Type>> {
        pairs.map(|pair| self.ty(pair)).collect()
    }

    fn ty(&self, pair: Pair) -> Parsed<Type> {
        let (rule, span) = (pair.as_rule(), self.span(&pair));
        let mut parts = pair.clone().into_inner();
        let kind = match rule {
            Rule::variable => TypeKind::Variable(pair.as_str().into()),
            Rule::constructor => TypeKind::Named(self.ident(pair), Vec::new()),
            Rule::list_type => TypeKind::List(Box::new(self.ty(next(&mut parts))?)),
            _ if parts.len() == 1 => return self.ty(next(&mut parts)),
            Rule::tuple_type => TypeKind::Tuple(self.types(parts)?),
            Rule::type_application => match next(&mut parts) {
                head if head.as_rule() == Rule::constructor => TypeKind::Named(self.ident(head), self.types(parts)?),
                head => {
                    return Err(Diagnostic::error("only the name of a data type can take type arguments")
                        .at(&self.span(&head), "")
                        .hint(
                            "a type's name starts with a capital, as in `Maybe Int`, and a function type is `a -> b`",
                        ));
                }
            },
            _ => return self.types(parts).map(arrows),
        };
        Ok(Type { kind, span })
    }

    fn binding(&self, pair: Pair) -> Parsed<Binding> {
        let span = self.span(&pair);
        let mut parts = pair.into_inner();
        Ok(Binding { head: self.expr(next(&mut parts))?, body: self.annotated(&mut parts)?, span })
    }

    fn exprs(&self, pairs: Pairs) -> Parsed<Vec<Rc<Expr>>> {
        pairs.map(|pair| self.expr(pair)).collect()
    }

    /// An expression, a guard or a pattern.
    fn expr(&self, pair: Pair) -> Parsed<Rc<Expr>> {
        if pair.as_rule() == Rule::typed {
            return self.annotated(&mut pair.into_inner());
        }
        let mut parts = pair.into_inner();
        let choice = last_if(&mut parts, Rule::choice);
        let first = operators::resolve(&self.chain(parts)?, &fixity)?;
        let Some(choice) = choice else { return Ok(first) };
        let span = first.span.to(&self.span(&choice));
        choice.clone().into_inner().try_for_each(|body| self.check_bars(body))?;
        let mut parts = std::iter::once(first).chain(self.exprs(choice.into_inner())?);
        let mut alternatives = Vec::new();
        while let (Some(guard), Some(body)) = (parts.next(), parts.next()) {
            alternatives.push(Clause { span: guard.span.to(&body.span), patterns: vec![guard], body });
        }
        Ok(Expr::new(Kind::Guarded(alternatives), span))
    }

    /// Without its `|`, an alternative parses as a second guard that began on the line above.
    fn check_bars(&self, body: Pair) -> Parsed<()> {
        let Some(nested) = last_if(&mut body.clone().into_inner(), Rule::choice) else { return Ok(()) };
        let [first, arrow] = [body, nested].map(|pair| self.layout.token_at(pair.as_span().start()));
        match self.tokens[first + 1..arrow].iter().rfind(|token| token.starts_line) {
            Some(guard) => Err(Diagnostic::error("a `|` is missing before this guard")
                .at(&guard.span(self.source), "")
                .hint("guarded alternatives are separated by `|`, also across lines")),
            None => Ok(()),
        }
    }

    fn chain(&self, mut pairs: Pairs) -> Parsed<Vec<Item>> {
        let mut items = Vec::new();
        while let Some(pair) = pairs.peek() {
            items.push(match pair.as_rule() {
                Rule::minus => Item::Operator(Operator::Minus(self.span(&next(&mut pairs)))),
                Rule::symbol | Rule::backticks => Item::Operator(Operator::Infix(self.atom(next(&mut pairs))?)),
                _ => Item::Operand(Expr::applied(self.atoms(&mut pairs)?)),
            });
        }
        Ok(items)
    }

    /// The atoms up to the next operator.
    fn atoms(&self, pairs: &mut Pairs) -> Parsed<Vec<Rc<Expr>>> {
        let mut atoms: Vec<Rc<Expr>> = Vec::new();
        while pairs.peek().is_some_and(|pair| !matches!(pair.as_rule(), Rule::symbol | Rule::backticks)) {
            let pair = next(pairs);
            let atom = match atoms.pop_if(|_| pair.as_rule() == Rule::at) {
                Some(alias) => as_pattern(&alias, self.atom(next(pairs))?)?,
                None => self.atom(pair)?,
            };
            atoms.push(atom);
        }
        Ok(atoms)
    }

    fn atom(&self, pair: Pair) -> Parsed<Rc<Expr>> {
        let (span, text) = (self.span(&pair), pair.as_str());
        let kind = match pair.as_rule() {
            Rule::integer => Kind::Int(literal::integer(&span)?),
            Rule::character | Rule::string => literal::quoted(&span, Language::Ccfl)?,
            Rule::constructor => Kind::Constructor(text.into()),
            Rule::symbol if text == ":" => Kind::Constructor(text.into()),
            Rule::variable | Rule::symbol => Kind::Variable(text.into()),
            Rule::wildcard => Kind::Wildcard,
            Rule::backticks | Rule::bare_operator => {
                return Ok(widened(self.atom(next(&mut pair.into_inner()))?, span));
            }
            Rule::tupling => tupling(vec![None; text.matches(',').count() + 1], &span),
            Rule::group => return self.group(pair.into_inner(), span),
            Rule::conditional => return Ok(conditional(self.exprs(pair.into_inner())?, &span)),
            rule => self.compound(rule, pair.into_inner(), &span)?,
        };
        Ok(Expr::new(kind, span))
    }

    fn compound(&self, rule: Rule, mut parts: Pairs, span: &Span) -> Parsed<Kind> {
        Ok(match rule {
            Rule::list => self.list(parts)?,
            Rule::right_section => {
                operators::section(self.atom(next(&mut parts))?, &self.chain(parts)?, true, &fixity)?
            }
            Rule::lambda => {
                let patterns = self.atoms(&mut next(&mut parts).into_inner())?;
                Kind::Lambda(Box::new(Clause { patterns, body: self.expr(next(&mut parts))?, span: span.clone() }))
            }
            Rule::case => {
                let subject = self.expr(next(&mut parts))?;
                Kind::Case(subject, parts.map(|pair| self.alternative(pair)).collect::<Parsed<_>>()?)
            }
            Rule::local => {
                let body = last(&mut parts);
                let bindings = parts.map(|pair| self.binding(pair).map(Part::Equation)).collect::<Parsed<_>>()?;
                Kind::Let(declarations::local_functions(bindings, Language::Ccfl)?, self.expr(body)?)
            }
            _ => self.with(parts)?,
        })
    }

    fn group(&self, mut parts: Pairs, span: Span) -> Parsed<Rc<Expr>> {
        let kind = match parts.clone().nth(1).map(|second| second.as_rule()) {
            Some(Rule::symbol | Rule::backticks) => {
                let mut operand = next(&mut parts).into_inner();
                let operator = self.atom(next(&mut parts))?;
                if last_if(&mut operand, Rule::choice).is_some() {
                    return Err(Diagnostic::error("this operator has no right operand").at(&operator.span, ""));
                }
                operators::section(operator, &self.chain(operand)?, false, &fixity)?
            }
            _ if parts.is_empty() => Kind::Tuple(Vec::new()),
            _ => {
                let first = self.annotated(&mut parts)?;
                if parts.is_empty() {
                    return Ok(widened(first, span));
                }
                Kind::Tuple([first].into_iter().chain(self.exprs(parts)?).collect())
            }
        };
        Ok(Expr::new(kind, span))
    }

    fn list(&self, mut parts: Pairs) -> Parsed<Kind> {
        match last_if(&mut parts, Rule::range) {
            Some(last) => range(self.exprs(parts)?, self.exprs(last.into_inner())?.pop()),
            None => Ok(Kind::List(self.exprs(parts)?)),
        }
    }

    fn alternative(&self, pair: Pair) -> Parsed<Clause> {
        let has_bare_choice = last_if(&mut last(&mut pair.clone().into_inner()).into_inner(), Rule::choice).is_some();
        let Binding { head, body, span } = self.binding(pair)?;
        // `1 -> 2 3 -> 4` parses with `2 3` as a guard, which nobody means.
        if let (true, Kind::Guarded(choice)) = (has_bare_choice, &body.kind)
            && let [only] = choice.as_slice()
            && let Kind::Apply { arguments, infix: false, .. } = &only.patterns[0].kind
            && let Some(pattern) = arguments.last()
        {
            return Err(explain::missing_separator(&pattern.span)
                .hint("if this is a guard, put it in parentheses with its body"));
        }
        Ok(Clause { patterns: vec![head], body, span })
    }

    /// A type holds for the variables before it, back to the previous type.
    fn with(&self, mut parts: Pairs) -> Parsed<Kind> {
        let body = self.expr(last(&mut parts))?;
        let mut variables = Vec::new();
        let mut ty = None;
        for fresh in parts.rev() {
            let mut fresh = fresh.into_inner();
            let name = self.ident(next(&mut fresh));
            ty = fresh.next().map(|annotation| self.annotation(annotation)).transpose()?.or(ty);
            variables.push((name, ty.clone()));
        }
        variables.reverse();
        Ok(Kind::With(variables, body))
    }
}
