//! Tells an empty string from another empty list. The machine has no types, so they are inferred again, as far as
//! that is easy. What cannot be inferred stays open, and if anything clashes no list is marked.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::document::{Binder, Clause, Document, Meant, Node, NodeId};
use crate::stack::grow;
use crate::tree::ty::Head;
use crate::tree::{Builtin, ConId, DataId, Type};
use crate::types::Program;

/// Types may be large. Past this many parts, the rest of one stays open.
const MOST_PARTS: usize = 200_000;
const LIST: Head = Head::Data(DataId::LIST);

/// A type. The first are those of the document's nodes, and then of its binders.
type Slot = usize;

struct Typer<'a> {
    program: &'a Program,
    document: &'a Document,
    same: UnionFind<Slot>,
    /// What is known of each set of equal types.
    shapes: FxHashMap<Slot, (Head, SmallVec<[Slot; 2]>)>,
    has_clashed: bool,
}

/// `ty` is that of `root`, if it is known.
pub fn mark(document: &mut Document, program: &Program, root: NodeId, ty: Option<&Type>) {
    let is_nil = |node: &Node| matches!(node, Node::Nil { is_string: false });
    let ends = document.nodes().filter(|node| matches!(node, Node::Cons(_, tail) if is_nil(&document[*tail]))).count();
    if document.nodes().filter(|node| is_nil(node)).count() == ends {
        return;
    }
    let same = UnionFind::new(document.nodes().len() + document.wishes.len());
    let mut typer = Typer { program, document, same, shapes: FxHashMap::default(), has_clashed: false };
    document.nodes().enumerate().for_each(|(own, node)| typer.node(own, node));
    typer.bindings(&document.functions);
    if let Some(ty) = ty {
        let ty = typer.instance(ty, &mut FxHashMap::default());
        typer.equal(root.0, ty);
    }
    let nils = (0..document.nodes().len()).filter(|&node| is_nil(&document[NodeId(node)]) && !typer.has_clashed);
    let strings: Vec<_> = nils.filter(|&node| typer.is_string(node)).collect();
    strings.into_iter().for_each(|node| document.replace(NodeId(node), Node::Nil { is_string: true }));
}

impl Typer<'_> {
    fn is_string(&self, ty: Slot) -> bool {
        let shape = |ty| self.shapes.get(&self.same.find(ty));
        matches!(shape(ty), Some((LIST, element)) if matches!(shape(element[0]), Some((Head::Char, _))))
    }

    fn made(&mut self, head: Head, parts: impl IntoIterator<Item = Slot>) -> Slot {
        let slot = self.same.new_set();
        self.shapes.insert(slot, (head, parts.into_iter().collect()));
        slot
    }

    fn is(&mut self, ty: Slot, head: Head, parts: impl IntoIterator<Item = Slot>) {
        let made = self.made(head, parts);
        self.equal(ty, made);
    }

    fn function(&mut self, parameters: impl DoubleEndedIterator<Item = Slot>, result: Slot) -> Slot {
        parameters.rfold(result, |result, parameter| self.made(Head::Function, [parameter, result]))
    }

    fn equal(&mut self, one: Slot, other: Slot) {
        let mut todo = SmallVec::<[_; 4]>::from_elem((one, other), 1);
        while let Some((one, other)) = todo.pop() {
            let roots = [one, other].map(|slot| self.same.find_mut(slot));
            if self.same.union(one, other) {
                let shapes = roots.map(|root| self.shapes.remove(&root));
                if let [Some(one), Some(other)] = &shapes {
                    self.has_clashed |= one.0 != other.0;
                    todo.extend(one.1.iter().copied().zip(other.1.iter().copied()));
                }
                self.shapes.extend(shapes.into_iter().flatten().next().map(|shape| (self.same.find_mut(one), shape)));
            }
        }
    }

    fn instance(&mut self, ty: &Type, variables: &mut FxHashMap<u32, Slot>) -> Slot {
        match (ty, ty.shape()) {
            (Type::Variable(Type::UNKNOWN), _) => self.same.new_set(),
            (Type::Variable(number), _) => *variables.entry(*number).or_insert_with(|| self.same.new_set()),
            // A literal does not say which kind of number it is.
            (Type::Data(DataId::INT | DataId::DOUBLE | DataId::FLOAT, _), _) if self.program.is_haskell() => {
                self.made(Head::Int, [])
            }
            (_, Some((head, parts))) if !head.is_open() && !ty.is_forall() && self.same.len() < MOST_PARTS => {
                let parts: Vec<_> = parts.into_iter().map(|part| grow(|| self.instance(part, variables))).collect();
                self.made(head, parts)
            }
            _ => self.same.new_set(),
        }
    }

    fn type_of(&self, meant: Meant) -> Option<Type> {
        let (any, text) = (Type::Variable(0), Type::list(Type::Char));
        let result = Type::Variable(1);
        Some(match meant {
            Meant::Definition(id) => self.program.type_of_definition(id).clone(),
            Meant::Constructor(id) => self.type_of_constructor(id)?,
            Meant::Builtin(Builtin::PutStr | Builtin::PutError | Builtin::Error) => Type::function(&[text], result),
            Meant::Builtin(Builtin::Trace | Builtin::ReadFile) => Type::function(&[text], result),
            Meant::Builtin(Builtin::WriteFile | Builtin::AppendFile) => Type::function(&[text.clone(), text], result),
            Meant::Builtin(builtin) if builtin.is_comparison() || builtin == Builtin::Unify => {
                Type::function(&[any.clone(), any], result)
            }
            Meant::Builtin(Builtin::Seq) => Type::function(&[any, result.clone()], result),
            _ => return None,
        })
    }

    /// None for an action of several fields, which need not have the types that the library declares.
    fn type_of_constructor(&self, id: ConId) -> Option<Type> {
        let constructor = self.program.constructor(id);
        let is_action = self.program.is_haskell() && constructor.data == DataId::IO;
        (!is_action || constructor.fields.len() < 2).then(|| self.program.constructor_type(id))
    }

    fn binder(&self, binder: Binder) -> Slot {
        self.document.nodes().len() + binder.0
    }

    fn clause(&mut self, own: Slot, clause: &Clause) {
        let function = self.function(clause.heads.iter().map(|head| head.0), clause.body.0);
        self.equal(own, function);
    }

    fn bindings(&mut self, bindings: &[(Binder, Vec<Clause>)]) {
        for (binder, clauses) in bindings {
            clauses.iter().for_each(|clause| self.clause(self.binder(*binder), clause));
        }
    }

    fn node(&mut self, own: Slot, node: &Node) {
        match node {
            Node::Literal(text) if text.starts_with(|first: char| first.is_ascii_digit()) => {
                self.is(own, Head::Int, [])
            }
            Node::Char(_) => self.is(own, Head::Char, []),
            Node::Nil { is_string } => {
                let element = if *is_string { self.made(Head::Char, []) } else { self.same.new_set() };
                self.is(own, LIST, [element]);
            }
            Node::Cons(head, tail) => {
                self.is(own, LIST, [head.0]);
                self.equal(own, tail.0);
            }
            Node::Range(first, _) => self.is(own, LIST, [first[0].0]),
            Node::Comprehension(element, qualifiers) => {
                self.is(own, LIST, [element.0]);
                for &qualifier in qualifiers {
                    if let Node::Generator(clause) = &self.document[qualifier] {
                        self.is(clause.body.0, LIST, [clause.heads[0].0]);
                    }
                }
            }
            Node::Tuple(fields) => self.is(own, Head::Tuple(fields.len() as u32), fields.iter().map(|field| field.0)),
            Node::Global(_, meant) if let Some(ty) = self.type_of(*meant) => {
                let ty = self.instance(&ty, &mut FxHashMap::default());
                self.equal(own, ty);
            }
            Node::Bound(binder) => self.equal(own, self.binder(*binder)),
            Node::Apply { function, arguments, .. } => {
                let ty = self.function(arguments.iter().map(|argument| argument.0), own);
                self.equal(function.0, ty);
            }
            Node::Record(subject, fields)
                if matches!(self.document[*subject], Node::Global(_, Meant::Constructor(_))) =>
            {
                let ty = self.function(fields.iter().map(|field| field.1.0), own);
                self.equal(subject.0, ty);
            }
            Node::RightSection(operator, operand) => {
                let [left, result] = [(); 2].map(|()| self.same.new_set());
                let ty = self.function([left, operand.0].into_iter(), result);
                self.equal(operator.0, ty);
                self.is(own, Head::Function, [left, result]);
            }
            Node::Lambda(clause) | Node::Statement(clause) => self.clause(own, clause),
            Node::If(_, yes, no) | Node::As(yes, no) => [yes, no].iter().for_each(|part| self.equal(own, part.0)),
            Node::Ask(one, other) | Node::Equation(one, other) | Node::Destructuring(one, other) => {
                self.equal(one.0, other.0)
            }
            Node::Case(subject, clauses) => {
                let ty = self.made(Head::Function, [subject.0, own]);
                clauses.iter().for_each(|clause| self.clause(ty, clause));
            }
            Node::Let(bindings, body) => {
                self.bindings(bindings);
                self.equal(own, body.0);
            }
            Node::Guards(bindings, clauses) => {
                self.bindings(bindings);
                clauses.iter().for_each(|clause| self.equal(own, clause.body.0));
            }
            Node::Marked(_, inner) | Node::Failable(_, inner) | Node::With(_, inner) => self.equal(own, inner.0),
            Node::Shared(share) => self.document.shares[share.0].node.iter().for_each(|inner| self.equal(own, inner.0)),
            _ => {}
        }
    }
}
