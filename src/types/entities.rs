//! What a program knows of each thing that was declared.
//!
//! The Haskell library and derived instances are read and checked when a query first needs them, so
//! some parts are cells that are filled once.

use std::cell::OnceCell;
use std::rc::Rc;

use super::Checked;
use crate::source::Span;
use crate::syntax::ast::{Function, Overlap};
use crate::syntax::fixity::Fixity;
use crate::tree::ty::{ClassId, Predicate, Scheme, Type};
use crate::tree::{ConId, DataId, DefId, Definition, Name};

/// A function, a value, a method or a field.
pub struct Global {
    pub name: Name,
    pub span: Span,
    pub fixity: Fixity,
    pub in_prelude: bool,
    /// The position of its module in the program.
    pub module: usize,
    pub role: Role,
    pub scheme: OnceCell<Scheme>,
    /// Of a method, its default.
    pub definition: OnceCell<Checked<Definition>>,
}

pub enum Role {
    Plain,
    /// A function of the library, whose `span` is yet to be parsed.
    Unread,
    /// A value that the prompt has kept from a run. It is specialised already.
    Kept,
    Field(DataId),
    Method {
        class: ClassId,
        index: usize,
        default: Option<Rc<Function>>,
    },
}

pub struct DataType {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub constructors: Vec<ConId>,
    pub fields: Vec<DefId>,
    pub kind: OnceCell<Type>,
    pub span: Span,
}

pub struct Synonym {
    pub parameters: usize,
    pub ty: OnceCell<Type>,
    pub kind: OnceCell<Type>,
    pub span: Span,
}

pub struct Class {
    pub name: Name,
    /// How many types it relates.
    pub arity: usize,
    /// By their positions, the types that decide others, and those others.
    pub dependencies: Vec<[Vec<usize>; 2]>,
    /// Its superclasses, and theirs.
    pub above: OnceCell<Vec<Predicate>>,
    /// In the scheme of each, the class's variables are the first, and so is its predicate.
    pub methods: Vec<DefId>,
    pub kind: OnceCell<Type>,
    pub in_prelude: bool,
    pub span: Span,
}

impl Class {
    /// The types in one of its predicates.
    pub fn types<'t>(&self, ty: &'t Type) -> &'t [Type] {
        match ty {
            Type::Tuple(types) if self.arity != 1 => types,
            _ => std::slice::from_ref(ty),
        }
    }
}

pub struct Instance {
    pub class: ClassId,
    /// Its type, with the context.
    pub head: Scheme,
    pub span: Span,
    pub origin: Origin,
    pub overlap: Overlap,
    pub functions: OnceCell<Checked<Rc<[Function]>>>,
    /// One for each method of the class.
    pub members: Vec<OnceCell<Checked<Definition>>>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    /// In the module at this position.
    Written(usize),
    Derived,
    /// Taken over from the field of a `newtype`.
    Inherited,
}

impl Instance {
    /// The type of a method here. The instance's variables come first.
    pub fn scheme_of(&self, class: &Class, method: &Scheme) -> Scheme {
        let (types, own) = (class.types(&self.head.ty), self.head.names.len() as u32);
        let after = |number: u32| own + number - class.arity as u32;
        let meaning = |number| types.get(number as usize).cloned().unwrap_or_else(|| Type::Variable(after(number)));
        let further = method.context[1..].iter().map(|predicate| predicate.substituted(&meaning));
        let renamed =
            |name: &Name| if self.head.names.contains(name) { format!("{name}'").into() } else { name.clone() };
        Scheme {
            ty: method.ty.substituted(&meaning),
            context: self.head.context.iter().cloned().chain(further).collect(),
            parameters: self
                .head
                .parameters
                .iter()
                .copied()
                .chain(method.parameters[class.arity..].iter().copied().map(after))
                .collect(),
            names: self.head.names.iter().cloned().chain(method.names[class.arity..].iter().map(renamed)).collect(),
            ..self.head.clone()
        }
    }

    /// Its head, or its class in a `deriving`.
    pub fn place(&self) -> &Span {
        self.head.span.as_ref().unwrap_or(&self.span)
    }
}
