//! Rules that do not overlap, before a strategy gives them cells or tags.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::lmntal::quote;
use crate::stack::grow;

pub type Name = std::rc::Rc<str>;

pub const NIL: &str = "[]";
pub const CONS: &str = ".";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// What the head or the guard binds.
    Variable,
    /// One of the two uses of a shared term.
    Shared,
    /// The name of a hyperlink, without its `!`.
    Reference,
    /// A number, a constructor or a partial application.
    Data,
    Call,
    /// A call of a committed choice, whose first arguments are guards.
    Choice {
        guards: u32,
    },
    /// An operation on two integers.
    Operator,
}

pub struct Expression {
    pub role: Role,
    pub name: Name,
    pub parts: Vec<Expression>,
}

impl Drop for Expression {
    fn drop(&mut self) {
        let parts = std::mem::take(&mut self.parts);
        grow(|| drop(parts));
    }
}

impl Expression {
    pub fn new(role: Role, name: impl Into<Name>, parts: impl Into<Vec<Expression>>) -> Expression {
        Expression { role, name: name.into(), parts: parts.into() }
    }

    pub fn variable(name: &str) -> Expression {
        Expression::new(Role::Variable, name, [])
    }

    pub fn data(name: &str, parts: impl Into<Vec<Expression>>) -> Expression {
        Expression::new(Role::Data, name, parts)
    }

    pub fn call(name: &str, parts: impl Into<Vec<Expression>>) -> Expression {
        Expression::new(Role::Call, name, parts)
    }

    pub fn is_work(&self) -> bool {
        matches!(self.role, Role::Call | Role::Choice { .. } | Role::Operator)
    }

    /// The same atom over other parts.
    pub fn map(&self, part: impl FnMut(&Expression) -> Expression) -> Expression {
        grow(|| Expression::new(self.role, self.name.clone(), self.parts.iter().map(part).collect::<Vec<_>>()))
    }

    /// This term and all inside it, from left to right.
    pub fn all(&self) -> impl Iterator<Item = &Expression> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || waiting.pop().inspect(|term| waiting.extend(term.parts.iter().rev())))
    }

    pub fn variables(&self) -> impl Iterator<Item = &Name> {
        self.all().filter(|term| term.role == Role::Variable).map(|term| &term.name)
    }
}

impl Clone for Expression {
    fn clone(&self) -> Expression {
        self.map(Expression::clone)
    }
}

pub struct RightSide {
    pub root: Expression,
    /// Each is used twice, under the names that `shared_names` gives.
    pub shared: Vec<Expression>,
    /// What each hyperlink that the body makes stands for. Without work, it is a free variable.
    pub named: Vec<(Name, Option<Expression>)>,
}

impl From<Expression> for RightSide {
    fn from(root: Expression) -> RightSide {
        RightSide { root, shared: Vec::new(), named: Vec::new() }
    }
}

pub fn shared_names(index: usize) -> [String; 2] {
    ["a", "b"].map(|side| format!("S{}{side}", index + 1))
}

pub enum Action {
    Becomes(RightSide),
    /// The call cannot go on until this variable is evaluated.
    Demands(Name),
    /// With a message, as an LMNtal term.
    Fails(String),
}

pub struct Clause {
    /// The call, with patterns for arguments.
    pub head: Expression,
    /// Conditions on integers, in LMNtal.
    pub guard: Vec<String>,
    pub action: Action,
    /// An atom that must be there too, and that stays.
    pub beside: Option<&'static str>,
}

impl Clause {
    pub fn new(head: Expression, guard: &[&str], root: Expression) -> Clause {
        let guard = guard.iter().map(|condition| condition.to_string()).collect();
        Clause { head, guard, action: Action::Becomes(root.into()), beside: None }
    }

    pub fn failing(head: Expression, guard: &[&str], message: String) -> Clause {
        Clause { action: Action::Fails(message), ..Clause::new(head, guard, Expression::data("", [])) }
    }

    /// The terms of the right-hand side.
    pub fn terms(&self) -> impl Iterator<Item = &Expression> {
        let body = if let Action::Becomes(body) = &self.action { Some(body) } else { None };
        body.into_iter()
            .flat_map(|body| body.shared.iter().chain(body.named.iter().flat_map(|named| &named.1)).chain([&body.root]))
    }

    /// The head's variables that the guard does not mention, each with how often the body uses it.
    pub fn untyped(&self) -> Vec<(&Name, usize)> {
        let is_gap = |letter: char| !letter.is_alphanumeric() && letter != '_';
        let typed: FxHashSet<&str> = self.guard.iter().flat_map(|condition| condition.split(is_gap)).collect();
        let mut uses: FxHashMap<&Name, usize> = FxHashMap::default();
        self.terms().flat_map(Expression::variables).for_each(|name| *uses.entry(name).or_default() += 1);
        self.head
            .variables()
            .filter(|name| !typed.contains(&***name))
            .map(|name| (name, uses.get(name).copied().unwrap_or(0)))
            .collect()
    }

    pub fn name(&self) -> String {
        let name = self.head.name.trim_end_matches('_');
        match &self.action {
            Action::Becomes(body) if &*body.root.name == "failed_" && name != "fail" => format!("{name}_fails"),
            Action::Becomes(body) if body.root.name.starts_with("forcing_") && body.root.name.ends_with('_') => {
                format!("{name}_forces")
            }
            Action::Becomes(_) if quote(name) != name => self.head.name.to_string(),
            Action::Becomes(_) => name.into(),
            Action::Demands(_) => format!("{name}_demands"),
            Action::Fails(_) => format!("{name}_fails"),
        }
    }
}

/// Clauses under one comment.
pub struct Paragraph {
    pub about: String,
    pub clauses: Vec<Clause>,
}
