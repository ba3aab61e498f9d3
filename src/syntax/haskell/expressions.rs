//! Expressions, and the patterns that are parsed as such.

use std::rc::Rc;

use super::layout::is_prefix;
use super::{Builder, Extension, Pair, Pairs, Rule, last, last_if, next, next_if, parse};
use crate::source::{Diagnostic, Span};
use crate::syntax::ast::{
    Clause, Expr, Guarded, Ident, Item, Kind, Operator, Statement, Type, is_constructor, unqualified,
};
use crate::syntax::forms::{as_pattern, conditional, failure, range, tupling, widened};
use crate::syntax::{self, MOST_NESTING, Parsed, literal, too_deep};

impl Builder<'_> {
    /// An expression or a pattern.
    pub fn expr(&self, pair: Pair) -> Parsed<Rc<Expr>> {
        let mut parts = pair.into_inner();
        let annotation = last_if(&mut parts, Rule::annotation);
        let expr = Expr::chain(self.chain(parts)?);
        let Some(annotation) = annotation else { return Ok(expr) };
        let span = expr.span.to(&self.span(&annotation));
        Ok(Expr::new(Kind::Annotated(expr, self.annotation(annotation)?), span))
    }

    pub fn pattern(&self, pair: Pair) -> Parsed<Rc<Expr>> {
        Builder { in_pattern: true, ..*self }.expr(pair)
    }

    fn exprs(&self, pairs: Pairs) -> Parsed<Vec<Rc<Expr>>> {
        pairs.map(|pair| self.expr(pair)).collect()
    }

    /// What follows the patterns of an equation or an alternative.
    pub fn right_side(&self, pair: Pair) -> Parsed<Rc<Expr>> {
        let (span, mut parts) = (self.span(&pair), pair.into_inner());
        let block = last_if(&mut parts, Rule::where_block);
        let functions = block.map_or(Ok(Vec::new()), |block| self.functions(block.into_inner()))?;
        let kind = match next_if(&mut parts, Rule::expr) {
            Some(body) if functions.is_empty() => return self.expr(body),
            Some(body) => Kind::Let(functions, self.expr(body)?),
            None => Kind::Guards(parts.map(|pair| self.guarded(pair)).collect::<Parsed<_>>()?, functions),
        };
        Ok(Expr::new(kind, span))
    }

    fn guarded(&self, pair: Pair) -> Parsed<Guarded> {
        let (span, mut parts) = (self.span(&pair), pair.into_inner());
        let body = last(&mut parts);
        Ok(Guarded { guard: self.statements(parts)?, body: self.expr(body)?, span })
    }

    fn statements(&self, pairs: Pairs) -> Parsed<Vec<Statement>> {
        let statement = |pair: Pair| {
            let mut parts = pair.into_inner();
            let first = next(&mut parts);
            let mut inside = first.clone().into_inner();
            Ok(match (parts.next(), next_if(&mut inside, Rule::local)) {
                (Some(source), _) => Statement::Bind(self.pattern(first)?, self.expr(source)?),
                (None, Some(local))
                    if inside.is_empty() && last_if(&mut local.clone().into_inner(), Rule::expr).is_none() =>
                {
                    Statement::Let(self.functions(local.into_inner())?, self.span(&first))
                }
                _ => Statement::Plain(self.expr(first)?),
            })
        };
        pairs.map(statement).collect()
    }

    fn chain(&self, mut pairs: Pairs) -> Parsed<Vec<Item>> {
        let mut items = Vec::new();
        while let Some(pair) = pairs.peek() {
            items.push(match pair.as_rule() {
                Rule::minus if !matches!(items.last(), Some(Item::Operand(_))) => {
                    Item::Operator(Operator::Minus(self.span(&next(&mut pairs))))
                }
                rule if is_operator(rule) => Item::Operator(Operator::Infix(self.atom(next(&mut pairs))?)),
                _ => Item::Operand(Expr::applied(self.atoms(&mut pairs)?)),
            });
        }
        Ok(items)
    }

    /// The atoms up to the next operator.
    fn atoms(&self, pairs: &mut Pairs) -> Parsed<Vec<Rc<Expr>>> {
        let mut atoms: Vec<Rc<Expr>> = Vec::new();
        while pairs.peek().is_some_and(|pair| !is_operator(pair.as_rule())) {
            atoms.push(self.marked(pairs, 0)?);
        }
        Ok(atoms)
    }

    /// An atom with the marks before it and the fields after it.
    fn marked(&self, pairs: &mut Pairs, depth: usize) -> Parsed<Rc<Expr>> {
        let pair = next(pairs);
        let span = self.span(&pair);
        if depth > MOST_NESTING {
            return Err(too_deep(&span));
        }
        let inner = |pairs: &mut Pairs| crate::stack::grow(|| self.marked(pairs, depth + 1));
        if let rule @ (Rule::bang | Rule::lazy) = pair.as_rule() {
            let inner = inner(pairs)?;
            let span = span.to(&inner.span);
            return Ok(Expr::new(if rule == Rule::bang { Kind::Bang(inner) } else { Kind::Lazy(inner) }, span));
        }
        let mut atom = self.atom(pair)?;
        while let Some(fields) = next_if(pairs, Rule::fields) {
            let (span, named) = (span.to(&self.span(&fields)), self.fields(&atom, fields.into_inner())?);
            atom = Expr::new(Kind::Record(atom, named), span);
        }
        let is_typed =
            |at: &Pair| at.as_rule() == Rule::at && !self.in_pattern && is_prefix(self.source, self.token(at));
        let mut types = Vec::new();
        let mut whole = span;
        while pairs.peek().is_some_and(|at| is_typed(&at)) {
            let argument = pairs.nth(1).expect("something follows an `@`");
            whole = whole.to(&self.span(&argument));
            types.push(self.type_argument(&argument)?);
        }
        match next_if(pairs, Rule::at) {
            _ if !types.is_empty() => Ok(Expr::new(Kind::Typed(atom, types), whole)),
            Some(_) => as_pattern(&atom, inner(pairs)?),
            None => Ok(atom),
        }
    }

    /// It has been parsed as a pattern, so its tokens are parsed again.
    fn type_argument(&self, pair: &Pair) -> Parsed<Option<Type>> {
        if pair.as_rule() == Rule::wildcard {
            return Ok(None);
        }
        let [first, end] = [pair.as_span().start(), pair.as_span().end()].map(|offset| self.layout.token_at(offset));
        let ty = |builder: &Builder, mut pairs: Pairs| builder.ty(next(&mut pairs));
        parse(self.source, &self.tokens[first..end], Rule::type_argument, ty).map(Some)
    }

    /// A pun `x` is `x = x`, and `..` is a pun for each other field.
    fn fields(&self, subject: &Expr, pairs: Pairs) -> Parsed<Vec<(Ident, Rc<Expr>)>> {
        let pun = |label: Ident| {
            let variable = Expr::new(Kind::Variable(unqualified(&label.name).into()), label.span.clone());
            (label, variable)
        };
        let mut named = Vec::<(Ident, _)>::new();
        for pair in pairs {
            let (span, mut parts) = (self.span(&pair), pair.into_inner());
            match (parts.next().map(|label| self.ident(label)), parts.next()) {
                (Some(label), Some(value)) => named.push((label, self.expr(value)?)),
                (Some(label), None) => {
                    let needed = self.needs(Extension::NamedFieldPuns, &span);
                    needed.map_err(|error| error.hint(format!("or give the field a value: `{} = ...`", label.name)))?;
                    named.push(pun(label));
                }
                _ => {
                    self.needs(Extension::RecordWildCards, &span)?;
                    let mut labels = (self.dialect.labels)(subject.name().map_or("", |name| name));
                    labels.retain(|label| named.iter().all(|(own, _)| unqualified(&own.name) != &**label));
                    named.extend(labels.into_iter().map(|name| pun(Ident { name, span: span.clone() })));
                }
            }
        }
        Ok(named)
    }

    fn atom(&self, pair: Pair) -> Parsed<Rc<Expr>> {
        let span = self.span(&pair);
        let mut parts = pair.clone().into_inner();
        let kind = match pair.as_rule() {
            Rule::variable | Rule::constructor | Rule::symbol | Rule::minus | Rule::backticks => {
                let name = self.ident(pair).name;
                if is_constructor(&name) { Kind::Constructor(name) } else { Kind::Variable(name) }
            }
            Rule::literal => match self.token(&pair).rule {
                syntax::Rule::haskell_integer => Kind::Int(literal::integer(&span)?),
                syntax::Rule::decimal => match literal::fraction(&span)? {
                    whole if whole.is_integer() && self.dialect.extensions.has(Extension::NumDecimals) => {
                        Kind::Int(whole.to_integer())
                    }
                    fraction => Kind::Fraction(Rc::new(fraction)),
                },
                syntax::Rule::character | syntax::Rule::string => literal::quoted(&span, syntax::Language::Haskell)?,
                _ => return Err(self.error(&pair, "a pragma belongs at the top of a file")),
            },
            Rule::wildcard => Kind::Wildcard,
            Rule::only_type | Rule::at => return Err(self.error(&pair, "a pattern must follow this `@`")),
            Rule::group => return self.group(parts, span),
            Rule::conditional => return Ok(conditional(self.exprs(parts)?, &span)),
            Rule::right_section => {
                let operator = self.atom(next(&mut parts))?;
                Kind::ChainSection { operator, operand: self.chain(parts)?, operand_on_right: true }
            }
            Rule::list => self.list(parts)?,
            rule => self.compound(rule, parts, &span)?,
        };
        Ok(Expr::new(kind, span))
    }

    fn compound(&self, rule: Rule, mut parts: Pairs, span: &Span) -> Parsed<Kind> {
        let lambda = |patterns, body| Kind::Lambda(Box::new(Clause { patterns, body, span: span.clone() }));
        Ok(match rule {
            Rule::lambda => {
                let patterns = Builder { in_pattern: true, ..*self }.atoms(&mut next(&mut parts).into_inner())?;
                lambda(patterns, self.expr(next(&mut parts))?)
            }
            // It is `case () of _ | guards`.
            Rule::multi_way => {
                self.needs(Extension::MultiWayIf, span)?;
                let guards = parts.map(|pair| self.guarded(pair)).collect::<Parsed<_>>()?;
                let [unit, any, body] = [Kind::Tuple(Vec::new()), Kind::Wildcard, Kind::Guards(guards, Vec::new())]
                    .map(|kind| Expr::new(kind, span.clone()));
                let after_if = Span::new(self.source, span.bytes().start + "if".len()..span.bytes().end);
                Kind::Case(unit, vec![Clause { patterns: vec![any], body, span: after_if }])
            }
            Rule::lambda_case => {
                let subject = Expr::new(Kind::Variable(syntax::ast::generated("x", 0)), span.clone());
                lambda(
                    vec![subject.clone()],
                    Expr::new(Kind::Case(subject, self.alternatives(parts, span)?), span.clone()),
                )
            }
            Rule::case => Kind::Case(self.expr(next(&mut parts))?, self.alternatives(parts, span)?),
            Rule::local => match last_if(&mut parts, Rule::expr) {
                Some(body) => Kind::Let(self.functions(parts)?, self.expr(body)?),
                None => {
                    return Err(Diagnostic::error("this `let` has no `in`")
                        .at(span, "")
                        .hint("write `let name = value in expression`; only in `do` is the `in` left out"));
                }
            },
            _ => {
                let mut statements = self.statements(parts)?;
                let Some(Statement::Plain(last)) = statements.pop() else {
                    return Err(Diagnostic::error("a `do` must end with an expression")
                        .at(span, "")
                        .hint("end it with an action, such as `return ()`, indented like the statements above it"));
                };
                Kind::Do(statements, last)
            }
        })
    }

    fn alternatives(&self, pairs: Pairs, span: &Span) -> Parsed<Vec<Clause>> {
        if pairs.is_empty() && span.text().ends_with('}') {
            let any = Expr::new(Kind::Bang(Expr::new(Kind::Wildcard, span.clone())), span.clone());
            let body = failure("this `case` has no alternative", span);
            return Ok(vec![Clause { patterns: vec![any], body, span: span.clone() }]);
        }
        if pairs.is_empty() {
            return Err(Diagnostic::error("this `case` has no alternative")
                .at(span, "")
                .hint("alternatives must be indented further than the line that holds the `case`"));
        }
        let alternative = |pair: Pair| {
            let (span, mut parts) = (self.span(&pair), pair.into_inner());
            Ok(Clause {
                patterns: vec![self.pattern(next(&mut parts))?],
                body: self.right_side(next(&mut parts))?,
                span,
            })
        };
        pairs.map(alternative).collect()
    }

    fn group(&self, mut parts: Pairs, span: Span) -> Parsed<Rc<Expr>> {
        if parts.clone().next_back().is_some_and(|last| is_operator(last.as_rule())) {
            let operand = next_if(&mut parts, Rule::expr);
            if let Some(viewed) = next_if(&mut parts, Rule::viewed) {
                return Err(self.error(&viewed, "a section cannot hold a view pattern"));
            }
            let operator = self.atom(next(&mut parts))?;
            let Some(mut operand) = operand.map(Pair::into_inner) else { return Ok(widened(operator, span)) };
            if last_if(&mut operand, Rule::annotation).is_some() {
                return Err(Diagnostic::error("this operator has no right operand").at(&operator.span, ""));
            }
            let kind = Kind::ChainSection { operator, operand: self.chain(operand)?, operand_on_right: false };
            return Ok(Expr::new(kind, span));
        }
        let mut fields = vec![None];
        while let Some(part) = parts.next() {
            let field = match next_if(&mut parts, Rule::viewed) {
                _ if part.as_rule() == Rule::comma => {
                    fields.push(None);
                    continue;
                }
                Some(viewed) => self.view(part, viewed)?,
                None => self.expr(part)?,
            };
            *fields.last_mut().expect("there is a first field") = Some(field);
        }
        let kind = match &mut fields[..] {
            [only] => {
                return Ok(only
                    .take()
                    .map_or(Expr::new(Kind::Tuple(Vec::new()), span.clone()), |only| widened(only, span)));
            }
            whole if whole.iter().all(Option::is_some) => Kind::Tuple(fields.into_iter().flatten().collect()),
            _ => tupling(fields, &span),
        };
        Ok(Expr::new(kind, span))
    }

    fn view(&self, function: Pair, viewed: Pair) -> Parsed<Rc<Expr>> {
        let span = self.span(&function).to(&self.span(&viewed));
        self.needs(Extension::ViewPatterns, &span)?;
        let function = Builder { in_pattern: false, ..*self }.expr(function)?;
        Ok(Expr::new(Kind::View(function, self.expr(next(&mut viewed.into_inner()))?), span))
    }

    fn list(&self, mut parts: Pairs) -> Parsed<Kind> {
        if let Some(qualifiers) = last_if(&mut parts, Rule::qualifiers) {
            return Ok(Kind::Comprehension(self.expr(next(&mut parts))?, self.statements(qualifiers.into_inner())?));
        }
        match last_if(&mut parts, Rule::range) {
            Some(last) => range(self.exprs(parts)?, self.exprs(last.into_inner())?.pop()),
            None => Ok(Kind::List(self.exprs(parts)?)),
        }
    }
}

fn is_operator(rule: Rule) -> bool {
    matches!(rule, Rule::symbol | Rule::minus | Rule::backticks)
}
