//! The tree as written. Names are not yet resolved, and patterns are still expressions.

use std::rc::Rc;

use num_bigint::BigInt;

use crate::source::Span;
use crate::stack::grow;

pub type Name = Rc<str>;

/// Before a name, this reaches past the user's declarations.
pub const QUALIFIER: &str = "Prelude.";

pub fn unqualified(name: &str) -> &str {
    name.strip_prefix(QUALIFIER).unwrap_or(name)
}

pub fn is_operator(name: &str) -> bool {
    unqualified(name).starts_with(|first: char| first.is_ascii_punctuation() && first != '_')
}

#[derive(Clone, Debug)]
pub struct Ident {
    pub name: Name,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Declaration {
    Data(Rc<Data>),
    Signature(Rc<Signature>),
    Function(Rc<Function>),
}

#[derive(Debug)]
pub struct Data {
    pub name: Ident,
    pub parameters: Vec<Ident>,
    pub variants: Vec<(Ident, Vec<Type>)>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Signature {
    pub name: Ident,
    pub ty: Rc<Type>,
}

/// A definition or a binding of a `let`.
#[derive(Debug)]
pub struct Function {
    pub name: Ident,
    /// At least one, all with the same number of patterns.
    pub clauses: Vec<Clause>,
    pub span: Span,
}

/// An equation, a lambda, or an alternative, whose one pattern may be a guard.
#[derive(Debug)]
pub struct Clause {
    pub patterns: Vec<Rc<Expr>>,
    pub body: Rc<Expr>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Type {
    pub kind: TypeKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum TypeKind {
    Variable(Name),
    Named(Ident, Vec<Type>),
    List(Box<Type>),
    Tuple(Vec<Type>),
    Function(Box<Type>, Box<Type>),
}

#[derive(Debug)]
pub struct Expr {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Debug)]
pub enum Kind {
    Int(BigInt),
    Char(char),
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
}

impl Expr {
    pub fn new(kind: Kind, span: Span) -> Rc<Expr> {
        Rc::new(Expr { kind, span })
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

    /// The variables that this binds if it is a pattern, from left to right.
    pub fn binders(&self) -> Vec<Ident> {
        let mut binders = Vec::new();
        let mut pending = vec![self];
        while let Some(pattern) = pending.pop() {
            match &pattern.kind {
                Kind::Variable(name) => binders.push(Ident { name: name.clone(), span: pattern.span.clone() }),
                Kind::As(alias, inner) => {
                    binders.push(alias.clone());
                    pending.push(inner);
                }
                Kind::Apply { arguments: parts, .. } | Kind::List(parts) | Kind::Tuple(parts) => {
                    pending.extend(parts.iter().rev().map(Rc::as_ref));
                }
                _ => {}
            }
        }
        binders
    }
}

impl Drop for Expr {
    fn drop(&mut self) {
        let kind = std::mem::replace(&mut self.kind, Kind::Wildcard);
        grow(|| drop(kind));
    }
}
