//! Actions, exceptions, references and arrays, in the names that the user knows.

use super::document::{Meant, Node, NodeId};
use super::state::Reader;
use crate::compile::text::literal::show_text;
use crate::compile::{Head, Shape, ShapeId};
use crate::machine::Machine;
use crate::machine::fire::arrays::MISSING;
use crate::machine::store::term::Term;
use crate::tree::{Builtin, ConId};

impl Reader<'_> {
    /// A value that does not read as its constructor.
    pub fn effect_value(&mut self, shape: ShapeId, fields: &[Term]) -> Option<NodeId> {
        let code = &self.machine.fixed.code;
        let (function, arguments) = match (code[shape], fields) {
            _ if !code.program.is_haskell() => return None,
            (Shape::Elements, [_, elements @ ..]) => return Some(self.elements(elements)),
            (Shape::Reference { .. }, _) => (self.name(code.shape_name(shape)), fields),
            (Shape::Constructor(ConId::FAULT | ConId::THROWN), [_, _, _]) => {
                return Some(self.throwing(Builtin::ThrowIO, shape, fields));
            }
            (Shape::Constructor(ConId::CALL | ConId::CATCH), [function, arguments @ ..]) => {
                (self.term(*function), arguments)
            }
            _ => return None,
        };
        let arguments = self.terms(arguments);
        Some(self.document.apply(function, arguments, false))
    }

    /// A quotation has a reference by its name alone, and a copy that was made to look ahead is its original.
    pub fn reference(&mut self, term: Term) -> Option<NodeId> {
        let Machine { graph, work_names, .. } = self.machine;
        graph.is_reference(term).then_some(())?;
        let name = || work_names.of(graph, term).map_or("r".into(), |name| name.to_string());
        self.originals.get(&term).copied().or_else(|| self.is_quotation.then(name).map(|name| self.name(name)))
    }

    /// A call that does not read as its head and its arguments.
    pub fn effect_call(&mut self, head: Head, arguments: &[Term]) -> Option<NodeId> {
        let graph = &self.machine.graph;
        match (head, arguments) {
            (Head::Builtin(builtin), &[action]) if builtin.is_throw() => {
                let (shape, fields) = graph.shape_and_fields(graph.follow(action))?;
                Some(self.throwing(builtin, shape, fields))
            }
            (_, [_, function, arguments @ ..]) if self.machine.hides_first_argument(head) => {
                let (function, arguments) = (self.term(*function), self.terms(arguments));
                Some(self.document.apply(function, arguments, false))
            }
            _ => None,
        }
    }

    /// `throw e`, for the parts of an action that fails.
    fn throwing(&mut self, throw: Builtin, shape: ShapeId, fields: &[Term]) -> NodeId {
        let graph = &self.machine.graph;
        let (is_io_error, exception) = if shape == ShapeId::FAULT {
            let mut words = graph.texts_of(fields[0], self.style.width.max(200)).into_iter();
            let name = words.next().unwrap_or_default();
            let texts = words.map(|text| self.document.add(Node::Literal(show_text(&text)))).collect();
            let (is_io_error, constructor) = (name == "IOFailure", self.name(name));
            (is_io_error, self.document.apply(constructor, texts, false))
        } else {
            (graph.follow(fields[2]).as_symbol().is_some(), self.term(fields[0]))
        };
        let function = if is_io_error { self.name("ioError".into()) } else { self.builtin(throw) };
        self.document.apply(function, vec![exception], false)
    }

    /// As the list that `listArray` takes, which may end early.
    fn elements(&mut self, fields: &[Term]) -> NodeId {
        let (mut elements, mut missing) = (Vec::new(), 0);
        for &field in fields {
            if field == MISSING {
                missing += 1;
                continue;
            }
            if self.room <= missing {
                elements.push(self.document.cut());
                break;
            }
            self.room -= missing + 1;
            elements.extend((0..std::mem::take(&mut missing)).map(|_| self.builtin(Builtin::Undefined)));
            elements.push(self.term(field));
        }
        let nil = self.document.add(Node::Nil { is_string: false });
        self.document.list(elements, nil)
    }

    fn name(&mut self, name: String) -> NodeId {
        self.document.add(Node::Global(name, Meant::Other))
    }
}
