//! The atoms that the engine carries out itself, in the step that makes them.

use crate::lmntal::label::Symbol;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Native {
    /// `X >< Y`.
    Merge,
    Range,
    Draw,
    Seed,
    Print,
    CopyMembrane,
    KillMembrane,
    /// A function from the labels at its first links to a term at its last.
    Text(TextFunction),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextFunction {
    Spell,
    ReadInteger,
    Concatenate,
    Slice,
    Length,
    Reverse,
    Replace,
    Split,
    Codes,
    Letter,
}

impl Native {
    /// All but `><` are private to the standard modules, whose guards check the operands.
    pub fn of(symbol: &Symbol, is_standard: bool) -> Option<Native> {
        Some(match &*symbol.name {
            "><" | ">*<" | ">+<" if symbol.arity == 2 => Native::Merge,
            _ if !is_standard => return None,
            "$range" => Native::Range,
            "$draw" => Native::Draw,
            "$seed" => Native::Seed,
            "$print" => Native::Print,
            "$copy" => Native::CopyMembrane,
            "$kill" => Native::KillMembrane,
            "$spell" => Native::Text(TextFunction::Spell),
            "$integer" => Native::Text(TextFunction::ReadInteger),
            "$concatenate" => Native::Text(TextFunction::Concatenate),
            "$slice" => Native::Text(TextFunction::Slice),
            "$length" => Native::Text(TextFunction::Length),
            "$reverse" => Native::Text(TextFunction::Reverse),
            "$replace" => Native::Text(TextFunction::Replace),
            "$split" => Native::Text(TextFunction::Split),
            "$codes" => Native::Text(TextFunction::Codes),
            "$letter" => Native::Text(TextFunction::Letter),
            _ => return None,
        })
    }
}
