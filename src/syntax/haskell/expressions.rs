//! Expressions, and the patterns that are parsed as such.

use std::rc::Rc;

use super::items::is_constructor;
use super::{Builder, Pair, Pairs, Rule, last_if, next, next_if};
use crate::source::{Diagnostic, Span};
use crate::syntax::ast::{Clause, Expr, Guarded, Item, Kind, Operator, Statement};
use crate::syntax::forms::{as_pattern, conditional, range, tupling, widened};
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
        let body = parts.next_back().expect("a guard has a body");
        Ok(Guarded { guard: self.statements(parts)?, body: self.expr(body)?, span })
    }

    fn statements(&self, pairs: Pairs) -> Parsed<Vec<Statement>> {
        let statement = |pair: Pair| {
            let mut parts = pair.into_inner();
            let first = next(&mut parts);
            let mut inside = first.clone().into_inner();
            Ok(match (parts.next(), next_if(&mut inside, Rule::local)) {
                (Some(source), _) => Statement::Bind(self.expr(first)?, self.expr(source)?),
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
            let (span, mut parts, mut named) = (span.to(&self.span(&fields)), fields.into_inner(), Vec::new());
            while let Some(name) = parts.next() {
                named.push((self.ident(name), self.expr(next(&mut parts))?));
            }
            atom = Expr::new(Kind::Record(atom, named), span);
        }
        if next_if(pairs, Rule::at).is_some() { as_pattern(&atom, inner(pairs)?) } else { Ok(atom) }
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
                syntax::Rule::decimal => Kind::Fraction(Rc::new(literal::fraction(&span)?)),
                syntax::Rule::character | syntax::Rule::string => literal::quoted(&span, syntax::Language::Haskell)?,
                _ => return Err(self.error(&pair, "a pragma belongs at the top of a file")),
            },
            Rule::wildcard => Kind::Wildcard,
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
            Rule::lambda => lambda(self.atoms(&mut next(&mut parts).into_inner())?, self.expr(next(&mut parts))?),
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
        if pairs.is_empty() {
            return Err(Diagnostic::error("this `case` has no alternative")
                .at(span, "")
                .hint("alternatives must be indented further than the line that holds the `case`"));
        }
        let alternative = |pair: Pair| {
            let (span, mut parts) = (self.span(&pair), pair.into_inner());
            Ok(Clause { patterns: vec![self.expr(next(&mut parts))?], body: self.right_side(next(&mut parts))?, span })
        };
        pairs.map(alternative).collect()
    }

    fn group(&self, mut parts: Pairs, span: Span) -> Parsed<Rc<Expr>> {
        if parts.clone().next_back().is_some_and(|last| is_operator(last.as_rule())) {
            let operand = next_if(&mut parts, Rule::expr);
            let operator = self.atom(next(&mut parts))?;
            let Some(mut operand) = operand.map(Pair::into_inner) else { return Ok(widened(operator, span)) };
            if last_if(&mut operand, Rule::annotation).is_some() {
                return Err(Diagnostic::error("this operator has no right operand").at(&operator.span, ""));
            }
            let kind = Kind::ChainSection { operator, operand: self.chain(operand)?, operand_on_right: false };
            return Ok(Expr::new(kind, span));
        }
        let mut fields = vec![None];
        for part in parts {
            match part.as_rule() {
                Rule::comma => fields.push(None),
                _ => *fields.last_mut().expect("there is a first field") = Some(self.expr(part)?),
            }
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
