//! An expression before it has parentheses and final names.

use crate::engine::Id;
use crate::library::Pragma;
use crate::tree::{Builtin, ConId, DefId, Name};
use crate::types::Program;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NodeId(pub usize);

/// A bound variable. It keeps its wished name unless that would capture something.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Binder(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ShareId(pub usize);

/// What a name that nothing in the expression binds stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meant {
    Definition(DefId),
    Constructor(ConId),
    Builtin(Builtin),
    /// A free variable, or a name that is written for the reader and that the state does not call.
    Other,
}

impl Meant {
    /// Whether it is a function that a statement of a `do` stands for.
    pub fn is_bind(self, program: &Program) -> bool {
        match self {
            Meant::Definition(id) => {
                [Pragma::Bind, Pragma::Proceed].iter().any(|&own| program.pragma(id, own).is_some())
            }
            // The only constructor that takes the rest of a `do` is the bind of a library's actions.
            Meant::Constructor(id) => &*program.constructor(id).name == ">>=",
            _ => false,
        }
    }
}

/// Expressions and patterns alike.
pub enum Node {
    /// A number, `_` or `…`.
    Literal(String),
    Char(char),
    Nil {
        is_string: bool,
    },
    Cons(NodeId, NodeId),
    /// As the user would spell it.
    Global(String, Meant),
    Bound(Binder),
    Apply {
        function: NodeId,
        arguments: Vec<NodeId>,
        infix: bool,
    },
    Negate(NodeId),
    RightSection(NodeId, NodeId),
    /// The first element or two, and the last.
    Range(Vec<NodeId>, Option<NodeId>),
    Tuple(Vec<NodeId>),
    As(NodeId, NodeId),
    Lambda(Clause),
    If(NodeId, NodeId, NodeId),
    Case(NodeId, Vec<Clause>),
    Let(Vec<(Binder, Vec<Clause>)>, NodeId),
    With(Vec<Binder>, NodeId),
    /// The `heads` of each clause are its asks.
    Guarded(Vec<Clause>),
    /// `e =:= pattern` in a guard.
    Ask(NodeId, NodeId),
    /// `pattern = e`, as the body of a binding's one clause. The bindings of its other variables have no clauses.
    Destructuring(NodeId, NodeId),
    /// `call = value`, as a reason.
    Equation(NodeId, NodeId),
    /// A pattern after `!` or `~`.
    Marked(&'static str, NodeId),
    /// A right side: its `where`, and its alternatives, whose `heads` are their guards.
    Guards(Vec<(Binder, Vec<Clause>)>, Vec<Clause>),
    /// The element, and the qualifiers.
    Comprehension(NodeId, Vec<NodeId>),
    /// `head <- body`, as a qualifier.
    Generator(Clause),
    /// A `let` without `in`, as a qualifier.
    Bindings(Vec<(Binder, Vec<Clause>)>),
    /// The lambda that holds the rest of a `do`.
    Statement(Clause),
    /// The body of a `Statement` whose pattern can fail: the pattern with the rest, and the same as a `case`.
    Failable(Clause, NodeId),
    Record(NodeId, Vec<(Name, NodeId)>),
    /// An atom or a value of the graph, which may be met more than once.
    Shared(ShareId),
    /// The same, written out in the `let` that binds it.
    Definition(ShareId),
}

#[derive(Clone)]
pub struct Clause {
    pub binders: Vec<Binder>,
    pub heads: Vec<NodeId>,
    pub body: NodeId,
}

pub struct Share {
    /// Absent while it is being read, which is how a cycle meets it.
    pub node: Option<NodeId>,
    /// The atom that it is, if any. A value with a name has an id too.
    pub atom: Option<Id>,
    /// Whether writing it twice would say that work is done twice.
    pub is_work: bool,
    /// A reference is always named, since two that hold the same are not the same.
    pub is_reference: bool,
    /// The name that it got when it was shared.
    pub name: Option<Name>,
    /// Whether it is an operand that was written where it stands.
    pub is_in_place: bool,
    /// Orders the bindings: a name that was given earlier mostly has a lower age. `u32::MAX` if it need not be shown.
    pub age: u32,
    /// Set if the `let` at the top binds it.
    pub binder: Option<Binder>,
}

#[derive(Default)]
pub struct Document {
    /// Each with the number of nodes that it would take to write out, and whether work lies in it.
    nodes: Vec<(Node, u32, bool)>,
    /// The binders that stand for a definition of the same name.
    pub definitions: Vec<Binder>,
    pub wishes: Vec<Name>,
    pub shares: Vec<Share>,
    /// The local functions that atoms of the graph call.
    pub functions: Vec<(Binder, Vec<Clause>)>,
    /// Whether a `let` around the whole binds those, and the shared work.
    pub has_outer_let: bool,
}

impl std::ops::Index<NodeId> for Document {
    type Output = Node;
    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.0].0
    }
}

impl Document {
    pub fn add(&mut self, node: Node) -> NodeId {
        let (weight, holds_work) = match &node {
            Node::Shared(share) => {
                let Share { node, is_work, .. } = &self.shares[share.0];
                node.map_or((u32::MAX, true), |node| (self.weight(node), *is_work || self.holds_work(node)))
            }
            _ => node.children().into_iter().fold((1u32, false), |(sum, work), (child, _)| {
                (sum.saturating_add(self.weight(child)), work || self.holds_work(child))
            }),
        };
        self.nodes.push((node, weight, holds_work));
        NodeId(self.nodes.len() - 1)
    }

    /// Each comes after its parts.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = &Node> {
        self.nodes.iter().map(|entry| &entry.0)
    }

    pub fn cut(&mut self) -> NodeId {
        self.add(Node::Literal("…".to_string()))
    }

    pub fn weight(&self, node: NodeId) -> u32 {
        self.nodes[node.0].1
    }

    pub fn holds_work(&self, node: NodeId) -> bool {
        self.nodes[node.0].2
    }

    /// Puts a leaf in place of another.
    pub fn replace(&mut self, node: NodeId, leaf: Node) {
        self.nodes[node.0].0 = leaf;
    }

    pub fn binder(&mut self, wish: &Name) -> Binder {
        self.wishes.push(wish.clone());
        Binder(self.wishes.len() - 1)
    }

    pub fn apply(&mut self, function: NodeId, arguments: Vec<NodeId>, infix: bool) -> NodeId {
        if arguments.is_empty() { function } else { self.add(Node::Apply { function, arguments, infix }) }
    }

    pub fn list(&mut self, elements: Vec<NodeId>, end: NodeId) -> NodeId {
        elements.into_iter().rev().fold(end, |tail, head| self.add(Node::Cons(head, tail)))
    }
}

impl Clause {
    /// Its parts, each with whether it is the body of a function.
    pub fn children(&self, is_function: bool) -> impl Iterator<Item = (NodeId, bool)> + '_ {
        self.heads.iter().map(|&head| (head, false)).chain([(self.body, is_function && !self.heads.is_empty())])
    }
}

impl Node {
    pub fn wildcard() -> Node {
        Node::Literal("_".into())
    }

    /// From left to right, each with whether it is the body of a function.
    pub fn children(&self) -> smallvec::SmallVec<[(NodeId, bool); 4]> {
        let plain = |nodes: &[NodeId]| nodes.iter().map(|&node| (node, false)).collect();
        match self {
            Node::Literal(_)
            | Node::Char(_)
            | Node::Nil { .. }
            | Node::Global(..)
            | Node::Bound(_)
            | Node::Shared(_)
            | Node::Definition(_) => plain(&[]),
            Node::Negate(a) | Node::With(_, a) | Node::Marked(_, a) | Node::Failable(_, a) => plain(&[*a]),
            Node::Range(first, last) => first.iter().chain(last).map(|&node| (node, false)).collect(),
            Node::Record(subject, fields) => {
                [subject].into_iter().chain(fields.iter().map(|(_, value)| value)).map(|&node| (node, false)).collect()
            }
            // All but the first source is done for each element, like the body of a function.
            Node::Comprehension(element, qualifiers) => {
                qualifiers.iter().chain([element]).zip(0..).map(|(&node, index)| (node, index > 0)).collect()
            }
            Node::Generator(clause) => clause.children(false).collect(),
            Node::Bindings(bindings) => in_bindings(bindings).collect(),
            Node::Guards(bindings, clauses) => {
                in_bindings(bindings).chain(clauses.iter().flat_map(|clause| clause.children(false))).collect()
            }
            Node::Cons(a, b)
            | Node::RightSection(a, b)
            | Node::Ask(a, b)
            | Node::Equation(a, b)
            | Node::As(a, b)
            | Node::Destructuring(a, b) => plain(&[*a, *b]),
            Node::If(a, b, c) => plain(&[*a, *b, *c]),
            Node::Tuple(fields) => plain(fields),
            Node::Apply { function, arguments, .. } => {
                [function].into_iter().chain(arguments).map(|&node| (node, false)).collect()
            }
            Node::Lambda(clause) => clause.children(true).collect(),
            Node::Statement(clause) => clause.children(false).collect(),
            Node::Case(scrutinee, clauses) => [(*scrutinee, false)]
                .into_iter()
                .chain(clauses.iter().flat_map(|clause| clause.children(false)))
                .collect(),
            Node::Guarded(clauses) => clauses.iter().flat_map(|clause| clause.children(false)).collect(),
            Node::Let(bindings, body) => in_bindings(bindings).chain([(*body, false)]).collect(),
        }
    }

    /// The variables that a qualifier brings into scope.
    pub fn binders(&self) -> Vec<Binder> {
        match self {
            Node::Generator(clause) => clause.binders.clone(),
            Node::Bindings(bindings) => bindings.iter().map(|binding| binding.0).collect(),
            _ => Vec::new(),
        }
    }
}

fn in_bindings(bindings: &[(Binder, Vec<Clause>)]) -> impl Iterator<Item = (NodeId, bool)> {
    bindings.iter().flat_map(|(_, clauses)| clauses).flat_map(|clause| clause.children(true))
}
