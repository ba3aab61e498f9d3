//! LMNtal text to a tree with spans.

mod parse;
mod scan;

use std::rc::Rc;

use num_bigint::BigInt;

use crate::source::Span;
use crate::stack::grow;

pub use parse::parse;
pub use scan::{MOST_NESTING, on_one_line};

pub type Name = Rc<str>;

/// A process, or an argument of one.
pub struct Phrase {
    pub kind: Form,
    pub span: Span,
}

pub enum Form {
    Link(Name),
    /// Also an operator with its operands.
    Atom(Spelling, Vec<Phrase>),
    List(Vec<Phrase>, Option<Box<Phrase>>),
    Membrane {
        name: Name,
        stable: bool,
        content: Vec<Phrase>,
    },
    /// The name includes its `$`. A bare context has no list of links.
    Context {
        name: Name,
        links: Option<Vec<Phrase>>,
        bundle: Option<Name>,
    },
    /// The name includes its `@`.
    RuleContext(Name),
    /// Parentheses around no process, or several.
    Group(Vec<Phrase>),
    Rule(Box<WrittenRule>),
}

impl Drop for Phrase {
    fn drop(&mut self) {
        let kind = std::mem::replace(&mut self.kind, Form::Group(Vec::new()));
        grow(|| drop(kind));
    }
}

pub enum Spelling {
    Name(Name),
    Integer(BigInt),
    Float(f64),
    Text(Name),
}

pub struct WrittenRule {
    pub name: Option<Name>,
    /// The part of the head before a `\`.
    pub kept: Vec<Phrase>,
    pub head: Vec<Phrase>,
    pub guard: Vec<Phrase>,
    pub body: Vec<Phrase>,
    pub span: Span,
}

/// How loosely an infix operator binds, on the scale of the LMNtal compiler.
pub fn looseness(operator: &str) -> Option<u32> {
    Some(match operator {
        "^" => 200,
        "mod" | "**" => 300,
        "*" | "/" | "*." | "/." | "logand" | "ash" => 400,
        "+" | "-" | "+." | "-." | "logior" | "logxor" => 500,
        "=" | "\\=" | "==" | "\\==" => RELATION,
        "<" | "=<" | ">" | ">=" | "=:=" | "=\\=" => RELATION,
        "<." | "=<." | ">." | ">=." | "=:=." | "=\\=." => RELATION,
        ":" => 800,
        _ => return None,
    })
}

/// The looseness of `=` and the comparisons, which do not chain.
pub const RELATION: u32 = 700;

/// A name as it must be written to be read back.
pub fn quote(name: &str) -> String {
    let is_plain = name.starts_with(|first: char| first.is_ascii_lowercase())
        && name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
        && name != "typedef"
        && looseness(name).is_none();
    if is_plain { name.to_string() } else { format!("'{}'", name.replace('\'', "''")) }
}
