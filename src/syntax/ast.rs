//! The tree as written. Names are not yet resolved, and patterns are still expressions.

mod expressions;
mod types;

use std::rc::Rc;

use pest::unicode::XID_START;

use super::fixity::Fixity;
use super::haskell::Extensions;
use crate::source::Span;
pub use expressions::{Expr, Guarded, Item, Kind, Operator, Statement};
pub use types::{Parameters, Type, TypeKind};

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

/// Whether a name of Haskell is that of a constructor, a type or a class.
pub fn is_constructor(name: &str) -> bool {
    unqualified(name).starts_with(|first: char| first == ':' || first.is_uppercase())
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
    pub extensions: Extensions,
    /// Its text, if it has record wildcards and so is to be parsed again.
    pub source: Option<Span>,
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
    pub parameters: Parameters,
    pub variants: Vec<Variant>,
    pub is_newtype: bool,
    /// Each class lacks its last type.
    pub deriving: Vec<(Type, Deriving)>,
    pub span: Span,
}

impl Data {
    pub fn new(name: Ident, span: Span) -> Self {
        let (parameters, variants, deriving) = Default::default();
        Self { name, parameters, variants, is_newtype: false, deriving, span }
    }

    /// The labels of its fields in the order written, each once, though constructors may share one.
    pub fn labels(&self) -> impl Iterator<Item = &Ident> {
        let mut seen = rustc_hash::FxHashSet::default();
        self.variants.iter().flat_map(Variant::labels).filter(move |label| seen.insert(&label.name))
    }
}

/// The word after `deriving`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Deriving {
    Plain,
    Stock,
    Newtype,
    AnyClass,
}

#[derive(Debug)]
pub struct Variant {
    pub name: Ident,
    pub fields: Vec<Field>,
    /// Declared between its two fields.
    pub is_infix: bool,
    pub quantifier: Option<Rc<Quantifier>>,
}

/// What a constructor says besides its fields.
#[derive(Debug, Default)]
pub struct Quantifier {
    pub variables: Parameters,
    pub context: Vec<Type>,
    /// In the syntax of GADTs, where the parameters of the data type are not in scope.
    pub result: Option<Type>,
}

impl Variant {
    pub fn labels(&self) -> impl Iterator<Item = &Ident> + Clone {
        self.fields.iter().filter_map(|field| field.label.as_ref())
    }

    pub fn types(&self) -> impl Iterator<Item = &Type> {
        let own = self.quantifier.iter().flat_map(|own| own.context.iter().chain(&own.result));
        self.fields.iter().map(|field| &*field.ty).chain(own)
    }
}

#[derive(Clone, Debug)]
pub struct Field {
    pub ty: Rc<Type>,
    pub label: Option<Ident>,
    pub is_strict: bool,
}

#[derive(Debug)]
pub struct Synonym {
    pub name: Ident,
    pub parameters: Parameters,
    pub ty: Type,
    pub span: Span,
}

#[derive(Debug)]
pub struct Class {
    pub context: Vec<Type>,
    pub name: Ident,
    pub parameters: Parameters,
    /// The two sides of each `a -> b`.
    pub dependencies: Vec<[Vec<Ident>; 2]>,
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
    pub context: Vec<Type>,
    pub head: Type,
    /// For `deriving instance`.
    pub deriving: Option<Deriving>,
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
    /// In the library: it means the same as a more general one, so only the specialiser sees it.
    pub is_special: bool,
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
