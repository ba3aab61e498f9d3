//! The tree as written. Names are not yet resolved, and patterns are still expressions.

use std::rc::Rc;

use num_bigint::BigInt;
use num_rational::BigRational;
use pest::unicode::XID_START;

use super::fixity::Fixity;
use crate::source::Span;
use crate::stack::grow;

pub type Name = Rc<str>;

/// Before a name, this reaches past the user's declarations.
pub const QUALIFIER: &str = "Prelude.";

/// `Data.List` of `Data.List.sort`.
pub fn qualifier(name: &str) -> Option<&str> {
    name[..name.len() - unqualified(name).len()].strip_suffix('.')
}

pub fn unqualified(mut name: &str) -> &str {
    while name.starts_with(char::is_uppercase)
        && let Some((_, rest)) = name.split_once('.').filter(|(_, rest)| !rest.is_empty())
    {
        name = rest;
    }
    name
}

/// A name for a binding that the user did not write. No source can spell it, and `number` tells apart those that
/// are shown alike.
pub fn generated(shown: &str, number: usize) -> Name {
    format!("{shown} {number}").into()
}

pub fn shown(name: &Name) -> Name {
    name.split_once(' ').map_or_else(|| name.clone(), |(shown, _)| shown.into())
}

pub fn is_generated(name: &str) -> bool {
    name.contains(' ')
}

/// Whether a name, qualified or not, is made of symbols. `[]` is not, nor is the part `!!.case` of an operator.
pub fn is_operator(name: &str) -> bool {
    let name = unqualified(name);
    !name.ends_with(|last: char| last.is_alphanumeric() || last == ']')
        && name.starts_with(|first: char| first != '_' && !first.is_ascii_digit() && !XID_START(first))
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
    Synonym(Rc<Synonym>),
    Class(Rc<Class>),
    Instance(Rc<Instance>),
    Fixity(Ident, Fixity),
    Import(Rc<Import>),
    /// The types to try for a number whose type is left open.
    Defaults(Rc<[Type]>),
    /// A function of the library, by the lines of its signature and equations. They are parsed when needed.
    Unread(Ident, Span),
}

/// A Haskell file.
#[derive(Debug, Default)]
pub struct Module {
    pub name: Option<Ident>,
    pub exports: Option<Vec<Listed>>,
    pub declarations: Vec<Declaration>,
    /// Whether it turns the monomorphism restriction off.
    pub is_unrestricted: bool,
    /// Whether the variables of a class or an instance hold inside its methods.
    pub scopes_type_variables: bool,
    pub omits_prelude: bool,
    /// The extensions that it asks for and ccfl lacks.
    pub lacking: Vec<Ident>,
    /// The declarations that may need one of those, since they do not parse.
    pub unparsed: Vec<Unparsed>,
}

#[derive(Debug)]
pub struct Unparsed {
    pub words: Vec<Name>,
    /// How many of them come before its first `=`, `|`, `::` or `where`.
    pub head: usize,
    pub fault: Span,
}

#[derive(Debug)]
pub struct Import {
    pub module: Ident,
    pub is_qualified: bool,
    pub alias: Option<Ident>,
    /// Whether `names` are those to leave out.
    pub is_hiding: bool,
    pub names: Option<Vec<Listed>>,
}

/// An entry in a list of imports or exports.
#[derive(Debug)]
pub enum Listed {
    Value(Ident),
    /// A type or a class, with these of its constructors, fields or methods; with all, if `None`.
    Type(Ident, Option<Vec<Ident>>),
    Module(Ident),
}

#[derive(Debug)]
pub struct Data {
    pub name: Ident,
    pub parameters: Vec<Ident>,
    pub variants: Vec<Variant>,
    pub is_newtype: bool,
    pub deriving: Vec<Ident>,
    pub span: Span,
}

impl Data {
    pub fn new(name: Ident, span: Span) -> Self {
        Self { name, parameters: Vec::new(), variants: Vec::new(), is_newtype: false, deriving: Vec::new(), span }
    }
}

#[derive(Debug)]
pub struct Variant {
    pub name: Ident,
    pub fields: Vec<Field>,
    /// Declared between its two fields.
    pub is_infix: bool,
}

#[derive(Debug)]
pub struct Field {
    pub ty: Rc<Type>,
    pub label: Option<Ident>,
    pub is_strict: bool,
}

#[derive(Debug)]
pub struct Synonym {
    pub name: Ident,
    pub parameters: Vec<Ident>,
    pub ty: Type,
    pub span: Span,
}

/// `Eq a`.
#[derive(Debug)]
pub struct Assertion {
    pub class: Ident,
    pub ty: Type,
}

#[derive(Debug)]
pub struct Class {
    pub context: Vec<Assertion>,
    pub name: Ident,
    pub parameter: Ident,
    /// Signatures, fixities and default definitions.
    pub body: Vec<Declaration>,
    pub span: Span,
}

impl Class {
    pub fn signatures(&self) -> impl Iterator<Item = &Signature> {
        self.body
            .iter()
            .filter_map(|item| if let Declaration::Signature(signature) = item { Some(&**signature) } else { None })
    }
}

#[derive(Debug)]
pub struct Instance {
    pub context: Vec<Assertion>,
    pub head: Assertion,
    pub overlap: Overlap,
    /// `None` in the library, where `span` is parsed again when a method is needed.
    pub methods: Option<Rc<[Function]>>,
    pub span: Span,
}

/// What the pragma of an instance allows.
#[derive(Clone, Copy, Debug, Default)]
pub struct Overlap {
    /// It goes before a more general instance.
    pub wins: bool,
    /// A more specific instance goes before it.
    pub yields: bool,
    /// It never stands in the way of another.
    pub is_incoherent: bool,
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
    /// At the top of a source, the signature and the fixity are declarations of their own.
    pub signature: Option<Rc<Signature>>,
    pub fixity: Option<Fixity>,
    /// `!name = value`.
    pub is_strict: bool,
}

impl Function {
    pub fn new(name: Ident, clause: Clause) -> Self {
        Self { name, span: clause.span.clone(), clauses: vec![clause], signature: None, fixity: None, is_strict: false }
    }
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

impl Type {
    /// This type and all inside it, but for a context.
    pub fn parts(&self) -> impl Iterator<Item = &Type> {
        let mut todo = vec![self];
        std::iter::from_fn(move || {
            let next = todo.pop()?;
            match &next.kind {
                TypeKind::Variable(_) => {}
                TypeKind::Named(_, parts) | TypeKind::Tuple(parts) => todo.extend(parts),
                TypeKind::Applied(variable, parts) => todo.extend(parts.iter().chain([&**variable])),
                TypeKind::List(inner) | TypeKind::Qualified { ty: inner, .. } => todo.push(inner),
                TypeKind::Function(parameter, result) => todo.extend([&**parameter, result]),
            }
            Some(next)
        })
    }
}

/// A chain of arrows is long, not nested.
impl Drop for Type {
    fn drop(&mut self) {
        let kind = std::mem::replace(&mut self.kind, TypeKind::Tuple(Vec::new()));
        grow(|| drop(kind));
    }
}

#[derive(Debug)]
pub enum TypeKind {
    Variable(Name),
    /// Also `[]`, `(->)` and `(,)`.
    Named(Ident, Vec<Type>),
    /// A variable with arguments.
    Applied(Box<Type>, Vec<Type>),
    /// `forall variables. context => ty`, only at the top of a signature or an annotation.
    Qualified {
        variables: Option<Vec<Ident>>,
        context: Vec<Assertion>,
        ty: Box<Type>,
    },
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
                Kind::Chain(items) => pending.extend(items.iter().rev().filter_map(Item::expr).map(Rc::as_ref)),
                Kind::Record(_, fields) => pending.extend(fields.iter().rev().map(|(_, field)| &**field)),
                Kind::Bang(inner)
                | Kind::Lazy(inner)
                | Kind::RightSection { operand: inner, .. }
                | Kind::Annotated(inner, _) => pending.push(inner),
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
