//! The atoms that the engine carries out itself, in the step that makes them.

use super::Checked;
use crate::lmntal::label::Symbol;
use crate::lmntal::reader::Unit;
use crate::lmntal::syntax::Phrase;
use crate::source::{Diagnostic, Span};

pub const CALLBACK: &str = "$callback";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Native {
    /// `X >< Y`.
    Merge,
    ZeroStep,
    Time,
    Range,
    Draw,
    Seed,
    CopyMembrane,
    KillMembrane,
    /// A function from the labels at its first links to a term at its last.
    Text(TextFunction),
    Port(PortOperation),
    Array(ArrayOperation),
    Set(SetOperation),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextFunction {
    Spell,
    ReadInteger,
    ReadFloat,
    Concatenate,
    Slice,
    Length,
    Reverse,
    Replace,
    Split,
    Codes,
    Letter,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PortOperation {
    Print,
    Read(Unit),
    Unread,
    OpenInput,
    OpenOutput,
    Written,
    ShowMembrane,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArrayOperation {
    New,
    Size,
    Get,
    Put,
    Push,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SetOperation {
    New,
    Insert,
    Erase,
    Find,
    List,
    Union,
    Intersection,
    Difference,
}

impl Native {
    /// All but `><` and the callbacks are private to the standard modules, whose guards check the operands.
    pub fn of(symbol: &Symbol, is_standard: bool) -> Option<Native> {
        Some(match &*symbol.name {
            "><" | ">*<" | ">+<" if symbol.arity == 2 => Native::Merge,
            // The arity tells the callback, since `check_callback` has refused all others.
            CALLBACK if symbol.arity == 1 => Native::ZeroStep,
            CALLBACK if symbol.arity == 2 => Native::Time,
            _ if !is_standard => return None,
            "$range" => Native::Range,
            "$draw" => Native::Draw,
            "$seed" => Native::Seed,
            "$copy" => Native::CopyMembrane,
            "$kill" => Native::KillMembrane,
            "$spell" => Native::Text(TextFunction::Spell),
            "$integer" => Native::Text(TextFunction::ReadInteger),
            "$float" => Native::Text(TextFunction::ReadFloat),
            "$concatenate" => Native::Text(TextFunction::Concatenate),
            "$slice" => Native::Text(TextFunction::Slice),
            "$length" => Native::Text(TextFunction::Length),
            "$reverse" => Native::Text(TextFunction::Reverse),
            "$replace" => Native::Text(TextFunction::Replace),
            "$split" => Native::Text(TextFunction::Split),
            "$codes" => Native::Text(TextFunction::Codes),
            "$letter" => Native::Text(TextFunction::Letter),
            "$print" => Native::Port(PortOperation::Print),
            "$byte" => Native::Port(PortOperation::Read(Unit::Byte)),
            "$character" => Native::Port(PortOperation::Read(Unit::Character)),
            "$token" => Native::Port(PortOperation::Read(Unit::Token)),
            "$line" => Native::Port(PortOperation::Read(Unit::Line)),
            "$unread" => Native::Port(PortOperation::Unread),
            "$reader" => Native::Port(PortOperation::OpenInput),
            "$writer" => Native::Port(PortOperation::OpenOutput),
            "$written" => Native::Port(PortOperation::Written),
            "$show" => Native::Port(PortOperation::ShowMembrane),
            "$array" => Native::Array(ArrayOperation::New),
            "$size" => Native::Array(ArrayOperation::Size),
            "$get" => Native::Array(ArrayOperation::Get),
            "$put" => Native::Array(ArrayOperation::Put),
            "$push" => Native::Array(ArrayOperation::Push),
            "$set" => Native::Set(SetOperation::New),
            "$insert" => Native::Set(SetOperation::Insert),
            "$erase" => Native::Set(SetOperation::Erase),
            "$find" => Native::Set(SetOperation::Find),
            "$list" => Native::Set(SetOperation::List),
            "$union" => Native::Set(SetOperation::Union),
            "$intersection" => Native::Set(SetOperation::Intersection),
            "$difference" => Native::Set(SetOperation::Difference),
            _ => return None,
        })
    }
}

/// Refuses an atom `'$callback'` that the engine cannot carry out.
pub fn check_callback(arguments: &[Phrase], arity: usize, span: &Span) -> Checked<()> {
    let name = arguments.first().and_then(Phrase::as_atom).filter(|atom| atom.1.is_empty()).map(|atom| &**atom.0);
    let misused = |usage: &str| Diagnostic::error("this callback has the wrong number of links").at(span, usage);
    Err(match (name, arity) {
        (Some("zerostep"), 1) | (Some("gettime"), 2) => return Ok(()),
        (Some("zerostep"), _) => misused("write `'$callback'(zerostep)`"),
        (Some("gettime"), _) => misused("write `'$callback'(gettime,Seconds)`"),
        (Some(name), _) => Diagnostic::error(format!("the callback `{name}` is not supported"))
            .at(span, "it calls C++ code inside SLIM")
            .hint("the callbacks are `gettime` and `zerostep`; for others use a standard module, or write rules"),
        (None, _) => Diagnostic::error("this `'$callback'` names no callback")
            .at(span, "its first argument must be `gettime` or `zerostep`"),
    })
}
