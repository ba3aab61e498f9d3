//! How an expression looks from outside, and whether it needs parentheses where it stands.

use super::DocumentPrinter;
use crate::machine::document::{Meant, Node, NodeId, ShareId};
use crate::syntax::Language;
use crate::syntax::ast::{is_operator, unqualified};
use crate::syntax::fixity::{Fixity, UNDECLARED, fixity};

pub const MINUS: u8 = 6;
pub const FUNCTION: u8 = 10;
pub const ARGUMENT: u8 = 11;

/// Where an expression stands.
#[derive(Clone, Copy)]
pub struct Context {
    /// The loosest operator that needs no parentheses here.
    level: u8,
    follows: Follows,
}

/// What comes next, which a form that reaches to the right must not swallow.
#[derive(Clone, Copy, PartialEq)]
enum Follows {
    Nothing,
    Semicolon,
    More,
}

pub const FREE: Context = Context { level: 0, follows: Follows::Nothing };

impl Context {
    pub const BEFORE_SEMICOLON: Context = Context { level: 0, follows: Follows::Semicolon };
    /// A `case` gets brackets here too, or a later row could start in the column of its alternatives.
    pub const BEFORE_KEYWORD: Context = Context::BEFORE_SEMICOLON;

    pub fn before(level: u8) -> Context {
        Context { level, follows: Follows::More }
    }

    pub fn at(self, level: u8) -> Context {
        Context { level, ..self }
    }
}

/// The shared parts that were looked through on the way to an expression.
pub type Passed = smallvec::SmallVec<[ShareId; 2]>;

/// An expression at first sight.
pub enum Appearance<'a> {
    Infix { operator: NodeId, fixity: Fixity, left: NodeId, right: NodeId, rest: Vec<NodeId> },
    List { elements: Vec<NodeId>, end: Option<NodeId> },
    Do(NodeId),
    Other(&'a Node),
}

impl<'a> DocumentPrinter<'a> {
    /// Looks through shared parts that are written in place.
    pub fn open(&self, mut id: NodeId, passed: &mut Passed) -> NodeId {
        loop {
            let share = match self.document[id] {
                Node::Shared(share) if self.document.shares[share.0].binder.is_none() => share,
                Node::Definition(share) => share,
                _ => return id,
            };
            let Some(inner) = self.document.shares[share.0].node else { return id };
            passed.extend(self.document.shares[share.0].atom.map(|_| share));
            id = inner;
        }
    }

    pub fn opened(&self, id: NodeId) -> &'a Node {
        &self.document[self.open(id, &mut Passed::new())]
    }

    /// The fixity with which a function stands between its operands, if it can.
    pub fn infix(&self, function: NodeId, written_infix: bool) -> Option<Fixity> {
        match &self.document[function] {
            Node::Global(name, meant) if is_operator(name) || written_infix && !unqualified(name).contains('.') => {
                // The prompt may not know a name of the library that the state has in full.
                Some(match *meant {
                    Meant::Definition(id) if !self.program.knows(name) => self.program.fixity_of(id),
                    Meant::Constructor(id) if !self.program.knows(name) => self.program.constructor(id).fixity,
                    _ => self.program.fixity(name),
                })
            }
            // Renaming a local must not change its level, so in CCFL only those of the default level stay infix.
            Node::Bound(binder) if written_infix || is_operator(&self.document.wishes[binder.0]) => {
                (self.program.language() == Language::Haskell || fixity(&self.document.wishes[binder.0]) == UNDECLARED)
                    .then_some(UNDECLARED)
            }
            _ => None,
        }
    }

    /// An operator that has its operands stands between them, however it came by them.
    fn as_infix(&self, mut function: NodeId) -> Option<Appearance<'a>> {
        let (mut reversed, mut written_infix) = (Vec::new(), false);
        loop {
            match &self.document[function] {
                Node::Apply { function: inner, arguments, infix } => {
                    reversed.extend(arguments.iter().rev());
                    (function, written_infix) = (*inner, *infix);
                }
                Node::RightSection(operator, operand) => {
                    reversed.insert(reversed.len() - 1, *operand);
                    (function, written_infix) = (*operator, true);
                }
                _ => break,
            }
            // A call that is the redex, or that has its own two operands, stays apart from further arguments.
            let mut passed = Passed::new();
            let inner = self.open(function, &mut passed);
            let is_redex = self.redex.is_some_and(|redex| passed.contains(&redex));
            let is_whole = matches!(&self.document[inner], Node::Apply { arguments, .. } if arguments.len() > 1);
            if is_whole || is_redex && matches!(self.document[inner], Node::Apply { .. }) {
                return None;
            }
            function = inner;
        }
        let (left, right) = (reversed.pop()?, reversed.pop()?);
        reversed.reverse();
        Some(Appearance::Infix {
            operator: function,
            fixity: self.infix(function, written_infix)?,
            left,
            right,
            rest: reversed,
        })
    }

    pub fn appearance(&self, id: NodeId, passed: &mut Passed) -> Appearance<'a> {
        let document = self.document;
        match &document[id] {
            _ if self.statement(id).is_some() => Appearance::Do(id),
            Node::Failable(_, case) => self.appearance(*case, passed),
            Node::Apply { .. } if let Some(infix) = self.as_infix(id) => infix,
            Node::Cons(..) => {
                let (mut elements, mut rest, mut last, mut in_list) = (Vec::new(), id, id, Passed::new());
                while let Node::Cons(head, tail) = document[rest] {
                    elements.push(head);
                    passed.append(&mut in_list);
                    (rest, last) = (self.open(tail, &mut in_list), tail);
                }
                let ends = matches!(document[rest], Node::Nil { .. });
                passed.extend(in_list.into_iter().filter(|_| ends));
                Appearance::List { elements, end: (!ends).then_some(last) }
            }
            other => Appearance::Other(other),
        }
    }

    pub fn needs_parentheses(&self, id: NodeId, appearance: &Appearance, context: Context) -> bool {
        let level = match appearance {
            Appearance::Infix { rest, fixity, .. } if rest.is_empty() => fixity.0,
            Appearance::Do(_) => return context.level >= FUNCTION || context.follows == Follows::More,
            Appearance::Other(Node::Record(..)) => FUNCTION,
            Appearance::Infix { .. } => FUNCTION,
            Appearance::List { end: Some(_), .. } => fixity(":").0,
            Appearance::Other(Node::Apply { function, arguments, .. })
                if arguments.len() > 1 || self.infix(*function, false).is_none() =>
            {
                FUNCTION
            }
            Appearance::Other(Node::Negate(_)) => MINUS,
            Appearance::Other(Node::Literal(text)) if text.starts_with('-') => MINUS,
            Appearance::Other(Node::Case(..) | Node::Guards(..)) => {
                return context.level >= FUNCTION || context.follows != Follows::Nothing;
            }
            Appearance::Other(Node::Lambda(_) | Node::Statement(_) | Node::If(..) | Node::Let(..) | Node::With(..)) => {
                return context.level >= FUNCTION || context.follows == Follows::More;
            }
            Appearance::Other(Node::Guarded(_)) => return id != self.open(self.root, &mut Passed::new()),
            _ => ARGUMENT,
        };
        level < context.level
    }

    /// Whether an operand came to its place by substitution, which a line shows by brackets.
    pub fn was_put(&self, operand: NodeId) -> bool {
        let Node::Shared(share) = self.document[operand] else { return false };
        let share = &self.document.shares[share.0];
        self.is_line && !share.is_in_place && (share.atom.is_some() || matches!(self.opened(operand), Node::Cons(..)))
    }
}
