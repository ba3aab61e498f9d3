//! The checked tree: every name resolved, and the source forms kept for reading back.

use std::rc::Rc;

use num_bigint::BigInt;

use crate::source::{Diagnostic, Span};
use crate::stack::grow;

pub type Name = Rc<str>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct DefId(pub u32);

/// The constructors of one type have consecutive ids in the order declared, which is their order
/// in comparisons.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ConId(pub u32);

impl ConId {
    pub const FALSE: ConId = ConId(0);
    pub const TRUE: ConId = ConId(1);
    pub const NIL: ConId = ConId(2);
    pub const CONS: ConId = ConId(3);
    /// The value of a solved constraint.
    pub const SUCCESS: ConId = ConId(4);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DataId(pub u32);

impl DataId {
    pub const BOOL: DataId = DataId(0);
    pub const LIST: DataId = DataId(1);
    pub const CONSTRAINT: DataId = DataId(2);
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    /// In a constructor's fields, the data type's parameter at this position.
    Variable(u32),
    Int,
    Char,
    Function(Rc<Type>, Rc<Type>),
    Tuple(Rc<[Type]>),
    Data(DataId, Rc<[Type]>),
}

/// An inferred type can be as deep as it is large.
impl Drop for Type {
    fn drop(&mut self) {
        let free = |part: &mut Type| grow(|| *part = Type::Int);
        match self {
            Type::Function(parameter, result) => [parameter, result].into_iter().filter_map(Rc::get_mut).for_each(free),
            Type::Tuple(parts) | Type::Data(_, parts) => Rc::get_mut(parts).into_iter().flatten().for_each(free),
            _ => {}
        }
    }
}

#[derive(Debug)]
pub struct Constructor {
    pub name: Name,
    pub data: DataId,
    pub fields: Vec<Type>,
    pub in_prelude: bool,
}

#[derive(Debug)]
pub struct Definition {
    pub name: Name,
    /// All its equations.
    pub span: Span,
    /// At least one, all with the same number of patterns.
    pub equations: Vec<Equation>,
    pub in_prelude: bool,
}

#[derive(Debug)]
pub struct Query {
    pub expr: Rc<Expr>,
    pub ty: Type,
    /// Its free variables, in order of first use.
    pub free: Vec<(Local, Type)>,
    pub warnings: Vec<Diagnostic>,
}

/// A bound or free variable. No two binders of one definition or query share an `id`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Local {
    pub id: u32,
    pub name: Name,
}

/// An equation of a function, an alternative of a `case` (one pattern), or a lambda.
#[derive(Clone, Debug)]
pub struct Equation {
    pub patterns: Vec<Pattern>,
    pub body: Rc<Expr>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ExprKind {
    /// A minus before a literal is part of it.
    Int(BigInt),
    Char(char),
    Text(Rc<str>),
    Local(Local),
    Global(DefId),
    Constructor(ConId),
    Builtin(Builtin),
    /// Also `a op b`, `(a op)`, `-a`, and ranges, which call the prelude's `enumFrom` and
    /// `enumFromTo`.
    Apply {
        function: Rc<Expr>,
        arguments: Vec<Rc<Expr>>,
        /// Written as an operator or in backticks.
        infix: bool,
    },
    /// `(op operand)`.
    RightSection {
        operator: Rc<Expr>,
        operand: Rc<Expr>,
    },
    List(Vec<Rc<Expr>>),
    /// `()`, or two fields or more.
    Tuple(Vec<Rc<Expr>>),
    Lambda(Equation),
    If(Rc<Expr>, Rc<Expr>, Rc<Expr>),
    Case(Rc<Expr>, Vec<Equation>),
    /// Each group uses only itself and those before it.
    Let(Vec<Group>, Rc<Expr>),
    With(Vec<Local>, Rc<Expr>),
    Guarded(Vec<Alternative>),
}

impl Expr {
    pub fn new(kind: ExprKind, span: &Span) -> Rc<Expr> {
        Rc::new(Expr { kind, span: span.clone() })
    }
}

impl Drop for Expr {
    fn drop(&mut self) {
        let kind = std::mem::replace(&mut self.kind, ExprKind::Char(' '));
        grow(|| drop(kind));
    }
}

/// Bindings of a `let` that depend on each other.
#[derive(Clone, Debug)]
pub struct Group {
    pub recursive: bool,
    pub bindings: Vec<Binding>,
}

/// A local function, or a value if its one equation has no patterns.
#[derive(Clone, Debug)]
pub struct Binding {
    pub local: Local,
    pub equations: Vec<Equation>,
}

/// `guard -> body` in a committed choice.
#[derive(Clone, Debug)]
pub struct Alternative {
    /// An ask sees the names bound by those before it.
    pub guard: Vec<Ask>,
    pub body: Rc<Expr>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Ask {
    Holds(Rc<Expr>),
    Matches(Rc<Expr>, Pattern),
}

#[derive(Clone, Debug)]
pub enum Pattern {
    Wildcard,
    Bind(Local),
    /// `name@pattern`.
    As(Local, Box<Pattern>),
    Int(BigInt),
    Char(char),
    Text(Rc<str>),
    Constructor(ConId, Vec<Pattern>),
    List(Vec<Pattern>),
    Tuple(Vec<Pattern>),
    /// Only in a guard: a name that is already in scope, or bound earlier in the same pattern.
    Known(Rc<Expr>),
}

impl Pattern {
    /// This pattern and all inside it, from left to right.
    pub fn parts(&self) -> impl Iterator<Item = &Pattern> {
        let mut todo = vec![self];
        std::iter::from_fn(move || {
            let next = todo.pop()?;
            match next {
                Pattern::As(_, inner) => todo.push(inner),
                Pattern::Constructor(_, fields) | Pattern::List(fields) | Pattern::Tuple(fields) => {
                    todo.extend(fields.iter().rev())
                }
                _ => {}
            }
            Some(next)
        })
    }

    pub fn binders(&self) -> impl Iterator<Item = &Local> {
        self.parts().filter_map(|part| match part {
            Pattern::Bind(local) | Pattern::As(local, _) => Some(local),
            _ => None,
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Builtin {
    Add,
    Subtract,
    Multiply,
    Slash,
    Div,
    Mod,
    /// Unary minus.
    Negate,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    And,
    Or,
    Seq,
    Undefined,
    Ord,
    Chr,
    Unify,
    /// `=:=` in a guard, which asks and never binds. Only the compiler writes it.
    Same,
    Conjoin,
    /// The constraint that has no solution.
    Fail,
}

impl Builtin {
    /// In the order declared.
    pub const ALL: [Builtin; 23] = {
        use Builtin::*;
        [
            Add,
            Subtract,
            Multiply,
            Slash,
            Div,
            Mod,
            Negate,
            Equal,
            NotEqual,
            Less,
            LessOrEqual,
            Greater,
            GreaterOrEqual,
            And,
            Or,
            Seq,
            Undefined,
            Ord,
            Chr,
            Unify,
            Same,
            Conjoin,
            Fail,
        ]
    };

    #[inline]
    pub fn is_comparison(self) -> bool {
        use Builtin::*;
        matches!(self, Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual)
    }

    pub fn name(self) -> &'static str {
        match self {
            Builtin::Add => "+",
            Builtin::Subtract | Builtin::Negate => "-",
            Builtin::Multiply => "*",
            Builtin::Slash => "/",
            Builtin::Div => "div",
            Builtin::Mod => "mod",
            Builtin::Equal | Builtin::Same => "==",
            Builtin::NotEqual => "/=",
            Builtin::Less => "<",
            Builtin::LessOrEqual => "<=",
            Builtin::Greater => ">",
            Builtin::GreaterOrEqual => ">=",
            Builtin::And => "&&",
            Builtin::Or => "||",
            Builtin::Seq => "seq",
            Builtin::Undefined => "undefined",
            Builtin::Ord => "ord",
            Builtin::Chr => "chr",
            Builtin::Unify => "=:=",
            Builtin::Conjoin => "&",
            Builtin::Fail => "Fail",
        }
    }

    pub fn arity(self) -> usize {
        match self {
            Builtin::Undefined | Builtin::Fail => 0,
            Builtin::Negate | Builtin::Ord | Builtin::Chr => 1,
            _ => 2,
        }
    }
}
