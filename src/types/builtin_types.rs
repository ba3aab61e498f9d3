//! The types of CCFL's built-in functions. Haskell's library declares its own.

use crate::tree::{Builtin, DataId, Type};

/// Those that a program can name.
pub fn named() -> impl Iterator<Item = Builtin> {
    Builtin::ALL
        .into_iter()
        .filter(|builtin| builtin.is_in_ccfl() && !matches!(builtin, Builtin::Negate | Builtin::Same))
}

pub fn type_of(builtin: Builtin) -> Type {
    use Builtin::*;
    let (plain, function) = (Type::plain, Type::function);
    let (a, b) = (Type::Variable(0), Type::Variable(1));
    let (boolean, constraint) = (plain(DataId::BOOL), plain(DataId::CONSTRAINT));
    match builtin {
        Add | Subtract | Multiply | Slash | Div | Mod => function(&[Type::Int, Type::Int], Type::Int),
        Negate => function(&[Type::Int], Type::Int),
        Equal | Same | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual => function(&[a.clone(), a], boolean),
        And | Or => function(&[boolean.clone(), boolean.clone()], boolean),
        Seq => function(&[a, b.clone()], b),
        Ord => function(&[Type::Char], Type::Int),
        Chr => function(&[Type::Int], Type::Char),
        Unify => function(&[a.clone(), a], constraint),
        Conjoin => function(&[constraint.clone(), constraint.clone()], constraint),
        Fail => constraint,
        _ => a,
    }
}
