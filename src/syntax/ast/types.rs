//! Types as written. A context is a type too, and so is a kind.

use super::{Ident, Name};
use crate::source::Span;
use crate::stack::grow;

/// The variables of a declaration or a `forall`.
#[derive(Debug, Default)]
pub struct Parameters {
    pub names: Vec<Ident>,
    /// Those that are written `(a :: kind)`.
    pub kinded: Vec<Type>,
}

impl std::ops::Deref for Parameters {
    type Target = [Ident];

    fn deref(&self) -> &[Ident] {
        &self.names
    }
}

#[derive(Debug)]
pub struct Type {
    pub kind: TypeKind,
    pub span: Span,
}

impl Type {
    /// This type and all inside it, but for kinds.
    pub fn parts(&self) -> impl Iterator<Item = &Type> {
        let mut todo = vec![self];
        std::iter::from_fn(move || {
            let next = todo.pop()?;
            match &next.kind {
                TypeKind::Variable(_) => {}
                TypeKind::Named(_, parts) | TypeKind::Tuple(parts) | TypeKind::Chain(parts, _) => todo.extend(parts),
                TypeKind::Applied(variable, parts) => todo.extend(parts.iter().chain([&**variable])),
                TypeKind::List(inner) | TypeKind::Kinded(inner, _) => todo.push(inner),
                TypeKind::Qualified { context, ty, .. } => todo.extend(context.iter().chain([&**ty])),
                TypeKind::Function(parameter, result) => todo.extend([&**parameter, result]),
            }
            Some(next)
        })
    }

    /// The types, classes and operators that it names.
    pub fn names(&self) -> impl Iterator<Item = &Ident> {
        self.parts().flat_map(|part| match &part.kind {
            TypeKind::Named(name, _) => std::slice::from_ref(name),
            TypeKind::Chain(_, operators) => operators,
            _ => &[],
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
    /// A variable or a chain, with arguments.
    Applied(Box<Type>, Vec<Type>),
    /// `forall variables. context => ty`.
    Qualified {
        variables: Parameters,
        context: Vec<Type>,
        ty: Box<Type>,
    },
    /// Operands with two operators or more between them, whose fixities are not known yet.
    Chain(Vec<Type>, Vec<Ident>),
    /// `(ty :: kind)`.
    Kinded(Box<Type>, Box<Type>),
    List(Box<Type>),
    Tuple(Vec<Type>),
    Function(Box<Type>, Box<Type>),
}
