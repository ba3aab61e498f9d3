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
    /// Its superclasses, and theirs.
    pub above: OnceCell<Vec<ClassId>>,
    /// In the scheme of each, the class's variable is the first, and so is its predicate.
    pub methods: Vec<DefId>,
    /// That of its variable.
    pub kind: OnceCell<Type>,
    pub in_prelude: bool,
    pub span: Span,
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
    pub fn scheme_of(&self, method: &Scheme) -> Scheme {
        let own = self.head.names.len() as u32;
        let meaning = |number| if number == 0 { self.head.ty.clone() } else { Type::Variable(own + number - 1) };
        let further = method.context[1..]
            .iter()
            .map(|Predicate { class, ty }| Predicate { class: *class, ty: ty.substituted(&meaning) });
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
                .chain(method.parameters[1..].iter().map(|number| own + number - 1))
                .collect(),
            names: self.head.names.iter().cloned().chain(method.names[1..].iter().map(renamed)).collect(),
            ..self.head.clone()
        }
    }

    /// Its head, or its class in a `deriving`.
    pub fn place(&self) -> &Span {
        self.head.span.as_ref().unwrap_or(&self.span)
    }
}
