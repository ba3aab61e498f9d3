//! The one form in which lines and states are compared.
//!
//! It is a graph. A name that a `let` binds is an edge to its definition, so the place and the order of `let`s are
//! gone, and so are brackets, bound names and the spelling of lists.

use std::ops::Index;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::engine::Id;
use crate::tree::Name;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Part(u32);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Label {
    /// A name that the program gives, or a literal.
    Word(Name),
    /// A logical variable that a run has made, which may have any name.
    Made(Name),
    /// A function and one argument.
    Apply,
    /// A pattern and a body.
    Lambda,
    /// A variable of a pattern, or `_`.
    Binder,
    Use(Part),
    /// It stands for its one part, which may be met more than once.
    Link,
    /// What was too large to read. It equals nothing.
    Cut,
    Tuple,
    Record,
    Negate,
    /// The function that a `do` stands for.
    Bind,
    RightSection,
    Range {
        has_end: bool,
    },
    If,
    Case,
    Equations,
    Guards,
    Choice,
    /// Qualifiers, and then what is in their scope.
    Alternative,
    Comprehension,
    Generator,
    Ask,
    As,
    Marked(&'static str),
}

#[derive(Clone)]
pub struct Node {
    pub label: Label,
    pub parts: SmallVec<[Part; 2]>,
    /// Another way to write the same, such as the name of a local function.
    pub also: Option<Part>,
    /// The atom that a link stands for.
    pub atom: Option<Id>,
    /// Whether a link stands for work that is yet to be done.
    pub is_work: bool,
    /// Whether a word names a function of the user's.
    pub is_users: bool,
}

#[derive(Clone, Default)]
pub struct Form {
    nodes: Vec<Node>,
    pub root: Part,
    /// Whether writing a piece of its work twice would say something else.
    pub shares_work: bool,
}

impl Index<Part> for Form {
    type Output = Node;
    fn index(&self, part: Part) -> &Node {
        &self.nodes[part.0 as usize]
    }
}

impl Form {
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    pub fn at(&mut self, part: Part) -> &mut Node {
        &mut self.nodes[part.0 as usize]
    }

    pub fn add(&mut self, label: Label, parts: impl IntoIterator<Item = Part>) -> Part {
        let parts = parts.into_iter().collect();
        self.nodes.push(Node { label, parts, also: None, atom: None, is_work: false, is_users: false });
        Part(self.nodes.len() as u32 - 1)
    }

    pub fn word(&mut self, word: impl Into<Name>) -> Part {
        self.add(Label::Word(word.into()), [])
    }

    pub fn character(&mut self, character: char) -> Part {
        self.word(format!("{character:?}"))
    }

    pub fn nil(&mut self) -> Part {
        self.word("[]")
    }

    pub fn cons(&mut self, head: Part, tail: Part) -> Part {
        let cons = self.word(":");
        self.apply(cons, [head, tail])
    }

    pub fn apply(&mut self, function: Part, arguments: impl IntoIterator<Item = Part>) -> Part {
        arguments.into_iter().fold(function, |function, argument| {
            match (&self[self.resolved(function)].label, &self[self.resolved(function)].parts[..]) {
                (Label::RightSection, &[operator, right]) => self.apply(operator, [argument, right]),
                _ => self.add(Label::Apply, [function, argument]),
            }
        })
    }

    pub fn lambda(&mut self, patterns: Vec<Part>, body: Part) -> Part {
        patterns.into_iter().rfold(body, |body, pattern| self.add(Label::Lambda, [pattern, body]))
    }

    pub fn equations(&mut self, equations: Vec<Part>) -> Part {
        if let [only] = equations[..] { only } else { self.add(Label::Equations, equations) }
    }

    /// A minus before a number is part of it.
    pub fn negate(&mut self, operand: Part) -> Part {
        match self.number(operand).filter(|number| !number.starts_with('-')) {
            Some(number) => self.word(format!("-{number}")),
            None => self.add(Label::Negate, [operand]),
        }
    }

    /// What a chain of links leads to. For `let x = x` that is a link.
    pub fn resolved(&self, part: Part) -> Part {
        let next = |&part: &Part| self[part].parts.first().copied().filter(|_| self[part].label == Label::Link);
        std::iter::successors(Some(part), next).take(64).last().unwrap_or(part)
    }

    pub fn text(&self, part: Part) -> Option<&Name> {
        if let Label::Word(text) | Label::Made(text) = &self[self.resolved(part)].label { Some(text) } else { None }
    }

    pub fn number(&self, part: Part) -> Option<&Name> {
        self.text(part).filter(|text| text.trim_start_matches('-').starts_with(|first: char| first.is_ascii_digit()))
    }

    /// The function that a part calls, or else its own label.
    pub fn head(&self, part: Part) -> &Label {
        let function = |&part: &Part| (self[part].label == Label::Apply).then(|| self.resolved(self[part].parts[0]));
        &self[std::iter::successors(Some(self.resolved(part)), function).take(64).last().unwrap_or(part)].label
    }

    /// The user's functions that a part names.
    pub fn users_functions(&self, part: Part) -> FxHashSet<&Name> {
        let (mut todo, mut seen) = (vec![part], FxHashSet::default());
        while let Some(part) = todo.pop() {
            todo.extend(seen.insert(part).then_some(&self[part].parts).into_iter().flatten());
        }
        seen.into_iter().filter(|&part| self[part].is_users).filter_map(|part| self.text(part)).collect()
    }

    /// Whether it has no work, function with a body or variable.
    pub fn is_data(&self) -> bool {
        use Label::{Apply, Link, Record, Tuple, Word};
        let is_data = |node: &Node| matches!(node.label, Word(_) | Apply | Link | Tuple | Record) && !node.is_work;
        self.nodes.iter().all(is_data)
    }

    pub fn is_cut(&self) -> bool {
        self.nodes.iter().any(|node| node.label == Label::Cut)
    }
}
