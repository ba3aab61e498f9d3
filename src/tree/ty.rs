//! Finished types, and what classes ask of them.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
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
    /// Any other, such as a variable with an argument, or an arrow or a tuple that lacks some.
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
    /// A class. With all its types, it is a part of a context.
    Class(ClassId),
    /// Binds this many variables. Its parts are a type, a tuple of the variables in its context, and that context.
    Forall(u32),
    /// A variable of the `Forall` that lies `depth` others further out.
    Bound {
        depth: u16,
        index: u16,
    },
    /// In a specialised copy, the type that the variable with this id holds at run time.
    Passed(u32),
}

impl Head {
    /// Whether its arguments follow one by one, each in an `Apply`.
    pub fn is_open(self) -> bool {
        matches!(self, Head::Apply | Head::Rigid(_) | Head::Bound { .. } | Head::Passed(_))
    }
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
            (Head::Apply, [function, last]) if let Some(head) = function.head().filter(|head| !head.is_open()) => {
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
        let (head, parts) = self.shape().filter(|_| !self.is_forall())?;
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

    /// The types of a function's parameters.
    pub fn parameters(&self) -> impl Iterator<Item = &Type> {
        let mut rest = self;
        std::iter::from_fn(move || {
            let Type::Function(parameter, result) = rest else { return None };
            rest = result;
            Some(&**parameter)
        })
    }

    /// What a function gives once it has all its arguments.
    pub fn result(&self) -> &Type {
        let mut rest = self;
        while let Type::Function(_, result) = rest {
            rest = result;
        }
        rest
    }

    pub fn variables(&self) -> impl Iterator<Item = u32> {
        self.parts().filter_map(|part| if let Type::Variable(number) = part { Some(*number) } else { None })
    }

    pub fn substituted(&self, meaning: &impl Fn(u32) -> Type) -> Type {
        self.replaced(&|part, _| if let Type::Variable(number) = part { Some(meaning(*number)) } else { None })
    }

    /// `new` is asked for each part from the outside in, with the number of `Forall`s around it.
    pub fn replaced(&self, new: &impl Fn(&Type, u16) -> Option<Type>) -> Type {
        self.replaced_at(0, new)
    }

    fn replaced_at(&self, depth: u16, new: &impl Fn(&Type, u16) -> Option<Type>) -> Type {
        match (new(self, depth), self.shape()) {
            (Some(new), _) => new,
            (_, Some((head, parts))) if !parts.is_empty() => {
                let depth = depth.saturating_add(self.is_forall().into());
                Type::new(head, parts.into_iter().map(|part| grow(|| part.replaced_at(depth, new))).collect())
            }
            _ => self.clone(),
        }
    }

    pub fn is_forall(&self) -> bool {
        matches!(self, Type::Higher(Head::Forall(_), _))
    }

    /// `forall variables. context => ty`. The variables lose their numbers, so their names make no difference.
    pub fn forall(variables: &[u32], context: Vec<Type>, ty: Type) -> Type {
        let mut seen = FxHashSet::default();
        let passed = context.iter().flat_map(Type::variables).filter(|&number| seen.insert(number));
        let passed = Type::Tuple(passed.map(Type::Variable).collect());
        let indices: FxHashMap<_, _> = variables.iter().zip(0..=u16::MAX).collect();
        let bound = |part: &Type, depth| {
            let Type::Variable(number) = part else { return None };
            Some(Type::new(Head::Bound { depth, index: *indices.get(number)? }, Vec::new()))
        };
        let parts = [ty, passed].into_iter().chain(context).map(|part| part.replaced(&bound));
        Type::Higher(Head::Forall(variables.len() as u32), parts.collect())
    }

    /// The context and the type inside a `Forall`, with `fresh` for each of its variables. Another type is unchanged.
    pub fn opened(&self, fresh: impl FnMut() -> u32) -> (Vec<Type>, Type) {
        let Type::Higher(Head::Forall(count), parts) = self else { return (Vec::new(), self.clone()) };
        let numbers: Vec<_> = std::iter::repeat_with(fresh).take(*count as usize).collect();
        let free = |part: &Type, around| match part.head()? {
            Head::Bound { depth, index } if depth == around => Some(Type::Variable(numbers[usize::from(index)])),
            _ => None,
        };
        (parts[2..].iter().map(|part| part.replaced(&free)).collect(), parts[0].replaced(&free))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ClassId(pub u32);

/// `Eq a`.
#[derive(Clone, Debug, PartialEq)]
pub struct Predicate {
    pub class: ClassId,
    /// For a class of several types, or of none, their tuple.
    pub ty: Type,
}

impl Predicate {
    pub fn new(class: ClassId, types: &[Type]) -> Self {
        Self { class, ty: if let [only] = types { only.clone() } else { Type::Tuple(types.into()) } }
    }

    pub fn of(ty: &Type) -> Option<Self> {
        if let Type::Higher(Head::Class(class), types) = ty { Some(Self::new(*class, types)) } else { None }
    }

    pub fn substituted(&self, meaning: &impl Fn(u32) -> Type) -> Self {
        Self { class: self.class, ty: self.ty.substituted(meaning) }
    }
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
        let mut seen = FxHashSet::default();
        let variables = context.iter().flat_map(|predicate| predicate.ty.variables());
        let parameters = variables.filter(|&variable| seen.insert(variable)).collect();
        Self { ty, context, parameters, names: Vec::new(), scoped: 0, span: None }
    }
}
