//! The atoms and values of the graph to a document.

use rustc_hash::{FxHashMap, FxHashSet};

use super::atoms::Links;
use super::document::{Binder, Document, Meant, Node, NodeId, Share, ShareId};
use super::pattern_bindings::Destructured;
use super::source::Scope;
use super::{Style, print, sharing, strings};
use crate::compile::text::literal::show_surrogate;
use crate::compile::text::notation::{number_text, qualified};
use crate::compile::{Callee, Form, FunctionId, Head, Shape, ShapeId};
use crate::engine::Written;
use crate::machine::Machine;
use crate::machine::show::pictures::cells::value_id;
use crate::machine::store::term::{AtomId, Block, Term, View};
use crate::stack::{DEEPEST_SHOWN, grow};
use crate::tree::{Builtin, Type};

pub struct Reader<'a> {
    pub machine: &'a Machine,
    pub document: Document,
    /// The atoms to write, if not all.
    pub shown: Option<FxHashSet<AtomId>>,
    /// How many more atoms to write.
    pub atoms: usize,
    pub style: Style,
    /// The atom whose arguments are being read. There is none inside a source form.
    pub parent: Option<AtomId>,
    /// How many more constructors and source nodes the atom at hand may have. Each starts with the width.
    pub room: usize,
    /// How many atoms and values enclose the one at hand.
    pub depth: usize,
    /// The most elements to pass on the way to the work at the end of a list.
    pub most_passed: usize,
    /// Set if only one atom is read.
    pub links: Option<Links<'a>>,
    pub shares: FxHashMap<Term, ShareId>,
    /// The names of each group of local functions, for each list of values that it captured.
    pub instances: FxHashMap<(FunctionId, Vec<Term>), Vec<Binder>>,
    pub destructured: Destructured,
    /// A collection reads by its constructors, and a committed choice by its guards.
    pub is_bare: bool,
    pub is_quotation: bool,
    /// What the references in a foreseen value are copies of.
    pub originals: FxHashMap<Term, NodeId>,
    /// Work that is left out reads as `_`.
    pub blanks_work: bool,
}

impl Machine {
    /// Whether a term is a type that is passed at run time. No view shows those.
    pub(in crate::machine) fn is_passed(&self, term: Term) -> bool {
        let (code, shape) = (&self.fixed.code, self.graph.shape_and_fields(self.graph.follow(term)));
        shape.is_some_and(|(shape, _)| matches!(code[shape], Shape::Constructor(id) if code.program.makes_type(id)))
    }
}

impl<'a> Reader<'a> {
    pub fn new(machine: &'a Machine, shown: Option<FxHashSet<AtomId>>, atoms: usize, style: Style) -> Self {
        let (shares, instances, destructured) = Default::default();
        Self {
            machine,
            document: Document::default(),
            shown,
            atoms,
            style,
            parent: None,
            room: style.width,
            depth: 0,
            // The number of constructors bounds a cyclic list.
            most_passed: machine.graph.size,
            links: None,
            shares,
            instances,
            destructured,
            is_bare: false,
            is_quotation: false,
            originals: FxHashMap::default(),
            blanks_work: false,
        }
    }

    pub fn share_of(&self, term: Term) -> Option<ShareId> {
        self.shares.get(&term).copied()
    }

    /// `ty` is that of `body`, if it is known. Also gives whether a `let` around it binds any value.
    pub fn print(mut self, body: NodeId, ty: Option<&Type>, redex: Option<ShareId>) -> (Written, bool) {
        self.name_unused_variables();
        let (machine, mut document) = (self.machine, self.document);
        let program = &machine.fixed.code.program;
        strings::mark(&mut document, program, body, ty);
        let root = sharing::bind_shared(&mut document, body, machine, self.style.is_line || self.style.names_cycles);
        let binds_values = !self.destructured.is_empty() || document.shares.iter().any(|share| share.binder.is_some());
        (print::print(program, document, root, redex, self.style.is_line), binds_values)
    }

    /// Gives whether there was room for one more node.
    pub fn take_room(&mut self) -> bool {
        let has_room = self.room > 0;
        self.room = self.room.saturating_sub(1);
        has_room
    }

    pub fn term(&mut self, term: Term) -> NodeId {
        let graph = &self.machine.graph;
        let term = graph.follow(term);
        if let Some(name) = self.end_of_atom(term).or_else(|| self.reference(term)).or_else(|| self.by_name(term)) {
            return name;
        }
        if let Some(&share) = self.shares.get(&term) {
            return self.document.add(Node::Shared(share));
        }
        let node = match term.view() {
            View::Char(character) => Node::Char(character),
            View::Surrogate(code) => Node::Literal(show_surrogate(code)),
            _ if let Some(float) = graph.float(term) => Node::Literal(float.to_string()),
            View::Variable(id) => Node::Global(self.machine.variable_name(id), Meant::Other),
            View::Symbol(shape) => return self.data(shape, &[]),
            _ if let Some(node) = self.closed(term) => return node,
            View::Link(atom) if self.atoms > 0 && self.shown.as_ref().is_none_or(|shown| shown.contains(&atom)) => {
                self.atoms -= 1;
                let (head, arguments) = (graph[atom].head, graph.heap.fields(graph[atom].arguments));
                let is_value = head == Head::Value
                    && arguments.first().is_some_and(|&value| graph.follow(value).as_link().is_none());
                let is_work =
                    !(is_value || arguments.is_empty() && self.machine.fixed.code.definition_of(head).is_some());
                let room = std::mem::replace(&mut self.room, self.style.width);
                if let Some(part) = self.settled(atom) {
                    self.room = room;
                    let node = self.shared(term, false, |reader| reader.term(part));
                    // The part goes by the name of its variable, unless it has one.
                    if let Some(share) =
                        self.share_of(graph.follow(part)).filter(|_| graph.follow(part).as_link().is_some())
                    {
                        let name = &mut self.document.shares[share.0].name;
                        *name = name.take().or(self.machine.work_names.of(graph, term).cloned());
                    }
                    return node;
                }
                let selected = self.selected(atom);
                let node = self.shared(term, is_work && selected.is_none(), |reader| {
                    selected.unwrap_or_else(|| reader.atom(atom))
                });
                self.room = room;
                return node;
            }
            View::Data(block) if DEEPEST_SHOWN.is_none_or(|most| self.depth < most) && self.take_room() => {
                return self
                    .shared(term, false, |reader| reader.data(graph.heap.shape(block), graph.heap.fields(block)));
            }
            View::Data(block) => return self.end_of_list(block),
            View::Link(_) if self.blanks_work => Node::wildcard(),
            View::Link(_) | View::Absent => return self.document.cut(),
            View::Int(number) => Node::Literal(number.to_string()),
            View::Big(_) => Node::Literal(
                graph.number(term).map(|number| number_text(&number, self.style.width)).unwrap_or_default(),
            ),
        };
        self.document.add(node)
    }

    pub fn shared(&mut self, term: Term, is_work: bool, read: impl FnOnce(&mut Self) -> NodeId) -> NodeId {
        let share = ShareId(self.document.shares.len());
        // An atom that only holds a value has passed its name on, or the value has its own.
        let own = self.machine.work_names.of(&self.machine.graph, term).filter(|_| is_work || term.as_data().is_some());
        self.document.shares.push(Share {
            node: None,
            atom: term.as_link().map(|atom| self.machine.id(atom)).or(own.and(term.as_data()).map(value_id)),
            is_work,
            name: own.cloned(),
            is_reference: self.machine.graph.is_reference(term) && self.links.is_none(),
            is_in_place: false,
            age: self.machine.work_names.slot_of(&self.machine.graph, term).unwrap_or(u32::MAX),
            binder: None,
        });
        self.shares.insert(term, share);
        self.depth += 1;
        self.document.shares[share.0].node = Some(grow(|| read(self)));
        self.depth -= 1;
        self.document.add(Node::Shared(share))
    }

    /// A value for which there is no room. The work at the end of a long list is still shown: that is
    /// where the redex is while the answer grows.
    fn end_of_list(&mut self, first: Block) -> NodeId {
        let graph = &self.machine.graph;
        let cut = self.document.cut();
        let is_open_cons =
            |block: &Block| graph.heap.shape(*block) == ShapeId::CONS && graph.heap.beneath(*block).has_work();
        let field = |block: Block, index| graph.follow(graph.heap[block.port(index)]);
        let conses = std::iter::successors(Some(first).filter(is_open_cons), |&block| {
            field(block, 1).as_data().filter(is_open_cons)
        });
        let is_shown = |term: Term| {
            term.as_link().is_some_and(|atom| self.shown.as_ref().is_none_or(|shown| shown.contains(&atom)))
        };
        let found = conses.take(self.most_passed).find(|&block| is_shown(field(block, 0)) || is_shown(field(block, 1)));
        let Some(block) = found.filter(|_| self.atoms > 0) else { return cut };
        let elements = vec![cut, self.term(field(block, 0))];
        let end = if field(block, 1).as_data().is_some() { cut } else { self.term(field(block, 1)) };
        self.document.list(elements, end)
    }

    pub fn terms(&mut self, terms: &[Term]) -> Vec<NodeId> {
        let machine = self.machine;
        terms.iter().filter(|&&term| !machine.is_passed(term)).map(|&term| self.term(term)).collect()
    }

    fn data(&mut self, shape: ShapeId, fields: &[Term]) -> NodeId {
        let code = &self.machine.fixed.code;
        let node = match (code[shape], fields) {
            _ if let Some(node) = self.effect_value(shape, fields) => return node,
            _ if shape == ShapeId::NIL => Node::Nil { is_string: false },
            (_, &[head, tail]) if shape == ShapeId::CONS => Node::Cons(self.term(head), self.term(tail)),
            (Shape::Tuple(_), _) => Node::Tuple(self.terms(fields)),
            (Shape::Section, _) => {
                let [operator, operand] = [0, 1].map(|index| self.term(fields[index]));
                return self.right_section(operator, operand);
            }
            (Shape::Partial { callee: Callee::Head(head), .. }, _) => return self.call(head, fields, false),
            (Shape::Constructor(id), _)
                if !self.is_bare
                    && let Some(collection) = self.collection(id, fields) =>
            {
                return collection;
            }
            (Shape::Constructor(id), _) => {
                let fields = self.terms(fields);
                return self.constructor(id, fields);
            }
            (Shape::Partial { callee: Callee::Constructor(made), .. }, _) => return self.data(made, fields),
            (Shape::Float { .. } | Shape::Reference { .. } | Shape::Elements, _) => unreachable!("it is read above"),
        };
        self.document.add(node)
    }

    pub fn atom(&mut self, atom: AtomId) -> NodeId {
        let (graph, code) = (&self.machine.graph, &self.machine.fixed.code);
        let (site, arguments) = (code.sites.get(graph[atom].site.0 as usize), graph.heap.fields(graph[atom].arguments));
        let outer = self.parent.replace(atom);
        let node = self.call(graph[atom].head, arguments, site.is_some_and(|site| site.infix));
        self.parent = outer;
        // An operand that has not moved still shares an end with what is around it.
        for &operand in arguments.iter().filter(|_| self.style.is_line && arguments.len() == 2) {
            let operand = graph.follow(operand);
            let inner = operand.as_link().and_then(|operand| code.sites.get(graph[operand].site.0 as usize));
            if let (Some(outer), Some(inner), Some(share)) = (site, inner, self.share_of(operand)) {
                let (whole, part) = (outer.span.bytes(), inner.span.bytes());
                let is_in_place = outer.span.contains(&inner.span)
                    && part.len() < whole.len()
                    && (part.start == whole.start || part.end == whole.end);
                self.document.shares[share.0].is_in_place =
                    is_in_place || graph[atom].head == Head::Builtin(Builtin::Conjoin);
            }
        }
        node
    }

    /// What an atom will be without a line of its own: the part of a value that a binding has matched, or the
    /// conjunct beside a solved one.
    fn settled(&self, atom: AtomId) -> Option<Term> {
        let graph = &self.machine.graph;
        let argument = |index| {
            let term = graph.follow(graph.argument(atom, index));
            term.as_link().map_or(term, |operand| self.machine.result_of(operand))
        };
        match graph[atom].head {
            _ if !self.style.is_line => None,
            Head::Builtin(Builtin::Conjoin) => {
                (0..2).find(|&side| argument(side) == Term::SUCCESS).map(|side| argument(1 - side))
            }
            _ => self.machine.matched_part(atom),
        }
    }

    pub fn call(&mut self, head: Head, arguments: &[Term], infix: bool) -> NodeId {
        let code = &self.machine.fixed.code;
        let (function, given) = match head {
            _ if let Some(node) = self.effect_call(head, arguments) => return node,
            Head::Value | Head::App => (self.term(arguments[0]), &arguments[1..]),
            Head::Builtin(builtin) if builtin.is_negation() && !arguments.is_empty() => {
                let operand = self.term(arguments[0]);
                return self.document.add(Node::Negate(operand));
            }
            // These take an argument only so that they are not constants.
            Head::Builtin(
                builtin @ (Builtin::GetLine
                | Builtin::GetChar
                | Builtin::IsEOF
                | Builtin::GetArgs
                | Builtin::GetContents),
            ) => return self.builtin(builtin),
            Head::Builtin(builtin) => (self.builtin(builtin), arguments),
            Head::Function(id) => match &code[id].form {
                _ if !self.is_bare
                    && let Some((definition, patterns)) = &code[id].stands_for =>
                {
                    let mut scope = Scope::of(&code[id], &arguments[code[id].guards as usize..]);
                    let arguments = patterns.iter().map(|pattern| self.pattern(&mut scope, pattern)).collect();
                    return self.global_call(*definition, arguments, infix);
                }
                Form::Definition(_) if let Some(node) = self.by_law(head, arguments) => return node,
                Form::Definition(definition) => {
                    let arguments = self.terms(arguments);
                    return self.global_call(*definition, arguments, infix);
                }
                Form::Operator(operator) => (self.builtin(*operator), arguments),
                Form::Lambda { expr, captures } => {
                    let (captured, given) = arguments.split_at(captures.len());
                    (self.expression(&mut Scope::of(&code[id], captured), expr), given)
                }
                Form::Local { group, .. } => {
                    let (captured, given) = arguments.split_at(group.captures.len());
                    (self.local_function(id, captured), given)
                }
                Form::Stage { of } => {
                    return self.call(Head::Function(*of), &arguments[..code[*of].arity as usize], infix);
                }
                Form::Comprehension { expr, source, captures } => {
                    let scope = Scope::of(&code[id], &arguments[1..]);
                    let own = self.expression(&mut scope.with_computed(std::slice::from_ref(source), arguments), expr);
                    let tail = self.term(arguments[1 + captures.len()]);
                    if let Node::Nil { .. } = self.document[tail] {
                        return own;
                    }
                    let append = self.document.add(Node::Global(qualified(&code.program, "++", true), Meant::Other));
                    return self.document.apply(append, vec![own, tail], true);
                }
                Form::Branch { expr, computed, .. } => {
                    let (values, captured) = arguments.split_at(computed.len());
                    return self.expression(&mut Scope::of(&code[id], captured).with_computed(computed, values), expr);
                }
            },
        };
        let given = self.terms(given);
        self.document.apply(function, given, infix)
    }
}
