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
    /// `!H`, or `!H:attribute`.
    Hyperlink(Name, Option<Spelling>),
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
    /// Parentheses around no process, or several. As an argument they are a tuple.
    Group(Vec<Phrase>),
    Rule(Box<WrittenRule>),
    /// `\+ condition`.
    Negation(Box<Phrase>),
}

impl Phrase {
    /// The phrases directly inside this one. A rule keeps its own to itself.
    pub fn parts(&self) -> impl DoubleEndedIterator<Item = &Phrase> {
        let (parts, last): (&[Phrase], _) = match &self.kind {
            Form::Atom(_, parts) | Form::Group(parts) | Form::Membrane { content: parts, .. } => (parts, None),
            Form::Context { links: Some(links), .. } => (links, None),
            Form::List(elements, tail) => (elements, tail.as_deref()),
            Form::Negation(condition) => (&[], Some(&**condition)),
            _ => (&[], None),
        };
        parts.iter().chain(last)
    }

    /// This phrase and all inside it, from left to right.
    pub fn all(&self) -> impl Iterator<Item = &Phrase> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || waiting.pop().inspect(|phrase| waiting.extend(phrase.parts().rev())))
    }

    /// The name of a link, a hyperlink or a process context.
    pub fn variable(&self) -> Option<&Name> {
        match &self.kind {
            Form::Link(name) | Form::Hyperlink(name, _) | Form::Context { name, .. } => Some(name),
            _ => None,
        }
    }

    /// The name and the arguments of an atom whose name is a word or an operator.
    pub fn as_atom(&self) -> Option<(&Name, &[Phrase])> {
        if let Form::Atom(Spelling::Name(name), arguments) = &self.kind { Some((name, arguments)) } else { None }
    }
}

impl Drop for Phrase {
    fn drop(&mut self) {
        let kind = std::mem::replace(&mut self.kind, Form::Group(Vec::new()));
        grow(|| drop(kind));
    }
}

pub enum Spelling {
    Name(Name),
    /// `module.name`, whole.
    Path(Name),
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
        "=" | "\\=" | "==" | "\\==" | "!=" | "::" | "?" => RELATION,
        "><" | ">*<" | ">+<" | ">>" | "<<" => RELATION,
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
