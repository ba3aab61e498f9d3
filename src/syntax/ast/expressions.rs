//! Expressions as written, and the patterns that are parsed as such.

use std::rc::Rc;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::{Clause, Function, Ident, Name, Type, unqualified};
use crate::source::Span;
use crate::stack::grow;

#[derive(Debug)]
pub struct Expr {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Debug)]
pub enum Kind {
    Int(BigInt),
    /// By its code, which in Haskell may be a surrogate.
    Char(u32),
    Text(Rc<str>),
    /// Also an operator other than `:`.
    Variable(Name),
    Constructor(Name),
    Wildcard,
    As(Ident, Rc<Expr>),
    Negate(Rc<Expr>),
    Apply {
        function: Rc<Expr>,
        arguments: Vec<Rc<Expr>>,
        infix: bool,
    },
    RightSection {
        operator: Rc<Expr>,
        operand: Rc<Expr>,
    },
    List(Vec<Rc<Expr>>),
    Range {
        first: Rc<Expr>,
        second: Option<Rc<Expr>>,
        last: Option<Rc<Expr>>,
    },
    Tuple(Vec<Rc<Expr>>),
    Lambda(Box<Clause>),
    If(Rc<Expr>, Rc<Expr>, Rc<Expr>),
    Case(Rc<Expr>, Vec<Clause>),
    Let(Vec<Function>, Rc<Expr>),
    With(Vec<(Ident, Option<Rc<Type>>)>, Rc<Expr>),
    Guarded(Vec<Clause>),
    Annotated(Rc<Expr>, Rc<Type>),
    Fraction(Rc<BigRational>),
    /// Haskell's fixities depend on what is in scope, so the checker groups its operators.
    Chain(Vec<Item>),
    ChainSection {
        operator: Rc<Expr>,
        operand: Vec<Item>,
        operand_on_right: bool,
    },
    /// A built-in rule, as the library names it.
    Primitive(Name),
    Bang(Rc<Expr>),
    Lazy(Rc<Expr>),
    /// A constructor or a value, with `{ field = value }`.
    Record(Rc<Expr>, Vec<(Ident, Rc<Expr>)>),
    /// The whole right side of an equation or an alternative: its guards, and its `where`.
    Guards(Vec<Guarded>, Vec<Function>),
    /// The last statement is apart.
    Do(Vec<Statement>, Rc<Expr>),
    Comprehension(Rc<Expr>, Vec<Statement>),
    /// `name @type`, with `None` for `@_`.
    Typed(Rc<Expr>, Vec<Option<Type>>),
    /// `(function -> pattern)`.
    View(Rc<Expr>, Rc<Expr>),
}

#[derive(Clone, Debug)]
pub enum Item {
    Operand(Rc<Expr>),
    Operator(Operator),
}

#[derive(Clone, Debug)]
pub enum Operator {
    Infix(Rc<Expr>),
    Minus(Span),
}

impl Item {
    pub fn expr(&self) -> Option<&Rc<Expr>> {
        match self {
            Item::Operand(expr) | Item::Operator(Operator::Infix(expr)) => Some(expr),
            Item::Operator(Operator::Minus(_)) => None,
        }
    }

    fn span(&self) -> &Span {
        match self {
            Item::Operand(expr) | Item::Operator(Operator::Infix(expr)) => &expr.span,
            Item::Operator(Operator::Minus(span)) => span,
        }
    }
}

/// `| guard = body`.
#[derive(Debug)]
pub struct Guarded {
    pub guard: Vec<Statement>,
    pub body: Rc<Expr>,
    pub span: Span,
}

/// A part of a `do`, a comprehension or a guard.
#[derive(Debug)]
pub enum Statement {
    Plain(Rc<Expr>),
    /// `pattern <- expression`.
    Bind(Rc<Expr>, Rc<Expr>),
    Let(Vec<Function>, Span),
}

impl Statement {
    pub fn span(&self) -> Span {
        match self {
            Statement::Plain(expr) => expr.span.clone(),
            Statement::Bind(pattern, source) => pattern.span.to(&source.span),
            Statement::Let(_, span) => span.clone(),
        }
    }
}

impl Expr {
    pub fn new(kind: Kind, span: Span) -> Rc<Expr> {
        Rc::new(Expr { kind, span })
    }

    /// The first of `atoms`, applied to the others.
    pub fn applied(mut atoms: Vec<Rc<Expr>>) -> Rc<Expr> {
        let function = atoms.remove(0);
        match atoms.last().map(|last| function.span.to(&last.span)) {
            Some(span) => Expr::new(Kind::Apply { function, arguments: atoms, infix: false }, span),
            None => function,
        }
    }

    /// `items` is not empty.
    pub fn chain(items: Vec<Item>) -> Rc<Expr> {
        let span = items[0].span().to(items[items.len() - 1].span());
        match &items[..] {
            [Item::Operand(only)] => only.clone(),
            _ => Expr::new(Kind::Chain(items), span),
        }
    }

    pub fn name(&self) -> Option<&Name> {
        match &self.kind {
            Kind::Variable(name) | Kind::Constructor(name) => Some(name),
            _ => None,
        }
    }

    /// The two sides, if this is `left operator right`.
    pub fn operands(&self, operator: &str) -> Option<(&Rc<Expr>, &Rc<Expr>)> {
        let Kind::Apply { function, arguments, infix: true } = &self.kind else { return None };
        let [left, right] = arguments.as_slice() else { return None };
        (unqualified(function.name()?) == operator).then_some((left, right))
    }

    /// This pattern and all inside it, from left to right.
    pub fn patterns(&self) -> impl Iterator<Item = &Expr> {
        let mut pending = smallvec::SmallVec::<[&Expr; 8]>::from_elem(self, 1);
        std::iter::from_fn(move || {
            let pattern = pending.pop()?;
            match &pattern.kind {
                Kind::Apply { arguments: parts, .. } | Kind::List(parts) | Kind::Tuple(parts) => {
                    pending.extend(parts.iter().rev().map(Rc::as_ref));
                }
                Kind::Chain(items) => pending.extend(items.iter().rev().filter_map(Item::expr).map(Rc::as_ref)),
                Kind::Record(_, fields) => pending.extend(fields.iter().rev().map(|(_, field)| &**field)),
                Kind::As(_, inner)
                | Kind::Bang(inner)
                | Kind::Lazy(inner)
                | Kind::View(_, inner)
                | Kind::RightSection { operand: inner, .. }
                | Kind::Annotated(inner, _) => pending.push(inner),
                _ => {}
            }
            Some(pattern)
        })
    }

    /// The variables that this binds if it is a pattern, from left to right.
    pub fn binders(&self) -> Vec<Ident> {
        let binder = |pattern: &Expr| match &pattern.kind {
            Kind::Variable(name) => Some(Ident { name: name.clone(), span: pattern.span.clone() }),
            Kind::As(alias, _) => Some(alias.clone()),
            _ => None,
        };
        self.patterns().filter_map(binder).collect()
    }
}

impl Drop for Expr {
    fn drop(&mut self) {
        let kind = std::mem::replace(&mut self.kind, Kind::Wildcard);
        grow(|| drop(kind));
    }
}
