//! Finished types, and what classes ask of them.

use std::rc::Rc;

use smallvec::{SmallVec, smallvec};

use super::{DataId, Name};
use crate::source::Span;
use crate::stack::grow;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// In a constructor's fields, the data type's parameter at this position.
    Variable(u32),
    /// Without bounds: Haskell calls it `Integer`.
    Int,
    Char,
    Function(Rc<Type>, Rc<Type>),
    Tuple(Rc<[Type]>),
    /// In Haskell, the last arguments may be missing.
    Data(DataId, Rc<[Type]>),
    /// A variable with an argument, or an arrow or a tuple that lacks some.
    Higher(Head, Rc<[Type]>),
}

/// The outermost part of a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    Int,
    Char,
    Function,
    Tuple(u32),
    Data(DataId),
    /// Its first part, which is not yet known, applied to its second.
    Apply,
    /// A variable of a signature while its definition is checked, which equals only itself.
    Rigid(u32),
}

/// An inferred type can be as deep as it is large.
impl Drop for Type {
    fn drop(&mut self) {
        let free = |part: &mut Type| grow(|| *part = Type::Int);
        match self {
            Type::Function(parameter, result) => [parameter, result].into_iter().filter_map(Rc::get_mut).for_each(free),
            Type::Tuple(parts) | Type::Data(_, parts) | Type::Higher(_, parts) => {
                Rc::get_mut(parts).into_iter().flatten().for_each(free)
            }
            _ => {}
        }
    }
}

impl Type {
    /// The variable for a type that is not known. Two of them need not be equal.
    pub const UNKNOWN: u32 = u32::MAX;

    pub fn new(head: Head, parts: Vec<Type>) -> Type {
        match (head, &parts[..]) {
            (Head::Int, []) => Type::Int,
            (Head::Char, []) => Type::Char,
            (Head::Function, [parameter, result]) => {
                Type::Function(Rc::new(parameter.clone()), Rc::new(result.clone()))
            }
            (Head::Tuple(fields), _) if fields as usize == parts.len() => Type::Tuple(parts.into()),
            (Head::Data(id), _) => Type::Data(id, parts.into()),
            (Head::Apply, [function, last]) if let Some(head) = function.head().filter(|&head| head != Head::Apply) => {
                Type::new(
                    head,
                    function.shape().into_iter().flat_map(|(_, first)| first).chain([last]).cloned().collect(),
                )
            }
            _ => Type::Higher(head, parts.into()),
        }
    }

    pub fn plain(id: DataId) -> Type {
        Type::Data(id, Rc::new([]))
    }

    pub fn list(element: Type) -> Type {
        Type::Data(DataId::LIST, Rc::new([element]))
    }

    pub fn function(parameters: &[Type], result: Type) -> Type {
        parameters.iter().rfold(result, |result, parameter| Type::Function(Rc::new(parameter.clone()), Rc::new(result)))
    }

    pub fn applied(self, argument: Type) -> Type {
        Type::new(Head::Apply, vec![self, argument])
    }

    /// `None` for a variable.
    pub fn shape(&self) -> Option<(Head, SmallVec<[&Type; 4]>)> {
        Some(match self {
            Type::Variable(_) => return None,
            Type::Int => (Head::Int, SmallVec::new()),
            Type::Char => (Head::Char, SmallVec::new()),
            Type::Function(parameter, result) => (Head::Function, smallvec![&**parameter, &**result]),
            Type::Tuple(fields) => (Head::Tuple(fields.len() as u32), fields.iter().collect()),
            Type::Data(id, arguments) => (Head::Data(*id), arguments.iter().collect()),
            Type::Higher(head, parts) => (*head, parts.iter().collect()),
        })
    }

    pub fn head(&self) -> Option<Head> {
        self.shape().map(|(head, _)| head)
    }

    /// `Either a` and `b` of `Either a b`.
    pub fn split_last(&self) -> Option<(Type, &Type)> {
        let (head, parts) = self.shape()?;
        let (last, first) = parts.split_last()?;
        let function = if head == Head::Apply {
            first[0].clone()
        } else {
            Type::new(head, first.iter().copied().cloned().collect())
        };
        Some((function, last))
    }

    /// This type and all inside it, from left to right.
    pub fn parts(&self) -> impl Iterator<Item = &Type> {
        let mut todo = vec![self];
        std::iter::from_fn(move || {
            let next = todo.pop()?;
            todo.extend(next.shape().into_iter().flat_map(|(_, parts)| parts).rev());
            Some(next)
        })
    }

    /// Those of a function.
    pub fn parameters(&self) -> impl Iterator<Item = &Type> {
        let mut rest = self;
        std::iter::from_fn(move || {
            let Type::Function(parameter, result) = rest else { return None };
            rest = result;
            Some(&**parameter)
        })
    }

    pub fn variables(&self) -> impl Iterator<Item = u32> {
        self.parts().filter_map(|part| if let Type::Variable(number) = part { Some(*number) } else { None })
    }

    pub fn substituted(&self, meaning: &impl Fn(u32) -> Type) -> Type {
        match (self, self.shape()) {
            (Type::Variable(number), _) => meaning(*number),
            (_, Some((head, parts))) if !parts.is_empty() => {
                Type::new(head, parts.into_iter().map(|part| grow(|| part.substituted(meaning))).collect())
            }
            _ => self.clone(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ClassId(pub u32);

/// `Eq a`.
#[derive(Clone, Debug, PartialEq)]
pub struct Predicate {
    pub class: ClassId,
    pub ty: Type,
}

/// The type of a definition, for all its variables that meet the context.
#[derive(Clone, Debug)]
pub struct Scheme {
    pub ty: Type,
    pub context: Vec<Predicate>,
    /// The variables of the context. A definition is specialised for the types that these stand for.
    pub parameters: Vec<u32>,
    /// The names of its variables, if it was written.
    pub names: Vec<Name>,
    /// How many of the first names also hold inside the definition.
    pub scoped: usize,
    pub span: Option<Span>,
}

impl Scheme {
    pub fn new(ty: Type, context: Vec<Predicate>) -> Self {
        let mut seen = rustc_hash::FxHashSet::default();
        let variables = context.iter().flat_map(|predicate| predicate.ty.variables());
        let parameters = variables.filter(|&variable| seen.insert(variable)).collect();
        Self { ty, context, parameters, names: Vec::new(), scoped: 0, span: None }
    }
}
