//! The checked tree: every name resolved, and the source forms kept for reading back.

mod builtin;
mod float;
pub mod ty;

use std::cell::OnceCell;
use std::rc::Rc;

use num_bigint::BigInt;
use num_rational::BigRational;

use crate::source::Span;
use crate::stack::grow;
pub use crate::syntax::ast::Name;
use crate::syntax::fixity::Fixity;
pub use crate::tree::builtin::{Builtin, Needs};
pub use crate::tree::float::Float;
use crate::tree::ty::Scheme;
pub use crate::tree::ty::Type;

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
    /// In Haskell, `LT`, `EQ` and `GT`.
    pub const ORDERINGS: [ConId; 3] = [ConId(5), ConId(6), ConId(7)];
    /// In Haskell, the action that only gives a value.
    pub const RETURN: ConId = ConId(8);
    /// The two actions that fail, and the two that stand for a call.
    pub const FAULT: ConId = ConId(9);
    pub const THROWN: ConId = ConId(10);
    pub const CALL: ConId = ConId(11);
    pub const CATCH: ConId = ConId(12);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DataId(pub u32);

impl DataId {
    pub const BOOL: DataId = DataId(0);
    pub const LIST: DataId = DataId(1);
    pub const CONSTRAINT: DataId = DataId(2);
    /// CCFL has neither this nor the types below it.
    pub const ORDERING: DataId = DataId(3);
    /// Haskell's `Int`, of 64 bits.
    pub const INT: DataId = DataId(4);
    pub const DOUBLE: DataId = DataId(5);
    pub const FLOAT: DataId = DataId(6);
    pub const IO: DataId = DataId(7);
    pub const RATIO: DataId = DataId(8);
    /// Its values are the types that are passed at run time.
    pub const TYPE: DataId = DataId(9);
}

#[derive(Clone, Debug)]
pub struct Constructor {
    pub name: Name,
    pub data: DataId,
    pub fields: Vec<Type>,
    pub in_prelude: bool,
    /// The names of its fields, if it has them.
    pub labels: Vec<Name>,
    /// For each field, whether it is evaluated first.
    pub strict: Vec<bool>,
    /// Matching it evaluates nothing.
    pub is_newtype: bool,
    /// Declared between its fields.
    pub is_infix: bool,
    pub fixity: Fixity,
    /// Its type, if that has a context, hides a variable or refines the result. The parameters of the data type are the
    /// first variables.
    pub own: Option<Rc<Scheme>>,
}

impl Constructor {
    /// A value holds the types that its context speaks of, before its fields.
    pub fn arity(&self) -> usize {
        self.fields.len() + self.own.as_ref().map_or(0, |own| own.parameters.len())
    }
}

#[derive(Clone, Debug)]
pub struct Definition {
    pub name: Name,
    /// All its equations.
    pub span: Span,
    /// At least one, all with the same number of patterns.
    pub equations: Vec<Equation>,
    pub in_prelude: bool,
    /// The definitions that it or its recursive group names.
    pub uses: Rc<[DefId]>,
    /// The variables that it is specialised for.
    pub parameters: TypeArguments,
    pub purpose: Purpose,
    /// The function or method that it is a specialised copy of.
    pub original: Option<DefId>,
}

impl Definition {
    /// One without parameters that no source has.
    pub fn value(name: Name, body: Rc<Expr>, span: &Span, in_prelude: bool) -> Self {
        Self {
            name,
            span: span.clone(),
            equations: vec![Equation { patterns: Vec::new(), body, span: span.clone() }],
            in_prelude,
            uses: Rc::new([]),
            parameters: TypeArguments::default(),
            purpose: Purpose::Plain,
            original: None,
        }
    }
}

/// What a definition stands for.
#[derive(Clone, Debug, PartialEq)]
pub enum Purpose {
    Plain,
    /// A method, in the instance that is written so: `Functor Tree`.
    Method(Name),
    /// `record { labels = … }`. It takes the record, then a value for each label.
    Update(Rc<[Name]>),
    /// A constructor, which first evaluates its strict fields.
    Strict,
    /// Performs the action that it takes, and reads back as that.
    Perform,
    /// The `>>=` whose left side is being performed.
    Proceed,
    /// A stage of an effect, which reads as the function that the user called.
    Effect,
    /// Gives a method at a type that is known only at run time.
    Dispatch,
}

/// The types that some variables stand for. They are known once their definition has been checked.
#[derive(Clone, Debug, Default)]
pub struct TypeArguments(pub Rc<OnceCell<Vec<Type>>>);

impl TypeArguments {
    pub fn types(&self) -> &[Type] {
        self.0.get().map_or(&[], Vec::as_slice)
    }
}

/// A bound or free variable. No two binders of one definition or query share an `id`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Local {
    pub id: u32,
    pub name: Name,
}

impl Local {
    /// No variable of a source starts with a capital.
    const PASSED: &str = "Type";

    /// One that holds a type at run time. No view shows it.
    pub fn passed(id: u32) -> Local {
        Local { id, name: Local::PASSED.into() }
    }

    pub fn is_passed(&self) -> bool {
        &*self.name == Local::PASSED
    }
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
    Char(u32),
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
    Float(Float),
    /// The whole right side of an equation: the bindings of its `where`, and its guards. If none
    /// holds, the next equation is tried.
    Guards(Vec<Group>, Vec<Alternative>),
    /// The first qualifier of a comprehension, and the rest. The innermost is a list of one element.
    Comprehension(Ask, Rc<Expr>),
    /// The lambda on the right of a `>>=` that a statement of a `do` stands for.
    Statement(Equation),
    /// Specialising replaces this and the two below. A name or a number, at the types of its context.
    Overloaded(Rc<Expr>, TypeArguments),
    Fraction(Rc<BigRational>),
    /// The function that sets these fields of a type.
    Update(DataId, Rc<[Name]>),
}

/// The `Int` that an `Integer` becomes.
pub fn wrapped(number: &BigInt) -> i64 {
    let low = number.iter_u64_digits().next().unwrap_or(0) as i64;
    if number.sign() == num_bigint::Sign::Minus { low.wrapping_neg() } else { low }
}

impl Expr {
    pub fn new(kind: ExprKind, span: &Span) -> Rc<Expr> {
        Rc::new(Expr { kind, span: span.clone() })
    }

    /// A call that the source does not spell out.
    pub fn call(function: ExprKind, arguments: Vec<Rc<Expr>>, infix: bool, span: &Span) -> Rc<Expr> {
        Expr::new(ExprKind::Apply { function: Expr::new(function, span), arguments, infix }, span)
    }

    /// `error message`.
    pub fn error(message: &str, span: &Span) -> Rc<Expr> {
        Expr::call(
            ExprKind::Builtin(Builtin::Error),
            vec![Expr::new(ExprKind::Text(message.into()), span)],
            false,
            span,
        )
    }

    /// `body`, once these variables are evaluated.
    pub fn forced(variables: &[Local], body: Rc<Expr>) -> Rc<Expr> {
        let span = body.span.clone();
        variables.iter().rfold(body, |body, local| {
            let arguments = vec![Expr::new(ExprKind::Local(local.clone()), &span), body];
            Expr::call(ExprKind::Builtin(Builtin::Seq), arguments, true, &span)
        })
    }

    /// The subject and the alternative, if this is the `case` that stands for `pattern = e`. A written `case` is longer
    /// than its alternative.
    pub fn as_pattern_binding(&self) -> Option<(&Rc<Expr>, &Equation)> {
        let ExprKind::Case(subject, arms) = &self.kind else { return None };
        let [only] = &arms[..] else { return None };
        (only.span.bytes() == self.span.bytes()).then_some((subject, only))
    }

    pub fn as_selector(&self) -> Option<Selector<'_>> {
        let (subject, Equation { patterns, body, span }) = self.as_pattern_binding()?;
        let ExprKind::Local(part) = &body.kind else { return None };
        (!matches!(patterns[0], Pattern::Bang(_))).then(|| Selector { subject, pattern: &patterns[0], part, span })
    }
}

/// `case subject of pattern -> part`, which takes one variable of a pattern binding or of a lazy pattern.
pub struct Selector<'a> {
    pub subject: &'a Rc<Expr>,
    pub pattern: &'a Pattern,
    pub part: &'a Local,
    pub span: &'a Span,
}

impl Drop for Expr {
    fn drop(&mut self) {
        let kind = std::mem::replace(&mut self.kind, ExprKind::Char(0));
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
    /// The variables that it is specialised for.
    pub parameters: TypeArguments,
}

/// `guard -> body` in a committed choice, or `| guard = body` in an equation.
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
    /// In a comprehension, a generator.
    Matches(Rc<Expr>, Pattern),
    /// Only in Haskell.
    Let(Vec<Group>),
}

#[derive(Clone, Debug)]
pub enum Pattern {
    Wildcard,
    Bind(Local),
    /// `name@pattern`.
    As(Local, Box<Pattern>),
    Int(BigInt),
    Char(u32),
    Text(Rc<str>),
    Constructor(ConId, Vec<Pattern>),
    List(Vec<Pattern>),
    Tuple(Vec<Pattern>),
    /// Only in a guard: a name that is already in scope, or bound earlier in the same pattern.
    Known(Rc<Expr>),
    /// Specialising replaces this and the two below. A number, or a string, of any type.
    Number(Rc<Expr>),
    /// Takes the type that is passed at run time for this one.
    Type(TypeArguments),
    View(Rc<Expr>, Box<Pattern>),
    Bang(Box<Pattern>),
    Lazy(Box<Pattern>),
}

impl Pattern {
    /// This pattern and all inside it, from left to right.
    pub fn parts(&self) -> impl Iterator<Item = &Pattern> {
        let mut todo = vec![self];
        std::iter::from_fn(move || {
            let next = todo.pop()?;
            match next {
                Pattern::As(_, inner) | Pattern::View(_, inner) | Pattern::Bang(inner) | Pattern::Lazy(inner) => {
                    todo.push(inner)
                }
                Pattern::Constructor(_, fields) | Pattern::List(fields) | Pattern::Tuple(fields) => {
                    todo.extend(fields.iter().rev())
                }
                _ => {}
            }
            Some(next)
        })
    }

    pub fn is_passed(&self) -> bool {
        matches!(self, Pattern::Bind(local) if local.is_passed())
    }

    pub fn binders(&self) -> impl Iterator<Item = &Local> {
        self.parts().filter_map(|part| match part {
            Pattern::Bind(local) | Pattern::As(local, _) => Some(local),
            _ => None,
        })
    }
}
