//! A term of the graph as an expression of the checked tree, so that it can be a query or a definition of its own.
//!
//! Work that the term shares is written at each use. So a cycle has no expression: it uses up the room.

mod forms;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::fire::arrays::MISSING;
use super::store::term::{Term, View};
use super::{Machine, answer_atom};
use crate::compile::{Callee, Form, FunctionId, Head, Shape, ShapeId};
use crate::engine::End;
use crate::source::Span;
use crate::stack::grow;
use crate::tree::{Builtin, ConId, DefId, Expr, ExprKind};
use crate::types::Answer;

pub struct Reifier<'a> {
    machine: &'a Machine,
    /// The place of all that has none in the source.
    span: &'a Span,
    /// The user's definitions without parameters, which go by their names however far they are evaluated.
    definitions: FxHashMap<Term, DefId>,
    /// How many more nodes may be made.
    room: usize,
    locals: u32,
    pub has_met_work: bool,
}

impl Machine {
    /// The value of a run that has ended, or the result of its action. `None` if that has more than `room` nodes.
    pub fn result(&self, room: usize) -> Option<Rc<Expr>> {
        self.result_from(0, room)
    }

    pub(super) fn result_from(&self, first_local: u32, room: usize) -> Option<Rc<Expr>> {
        let answer = self.graph.follow(self.graph.argument(answer_atom(), 0));
        let mut reifier = Reifier::new(self, room).filter(|_| matches!(self.end, Some(End::Value)))?;
        (reifier.definitions, reifier.locals) = (FxHashMap::default(), first_local);
        reifier.term(match (&self.fixed.answer, self.graph.shape_and_fields(answer)) {
            (Answer::Action, Some((ShapeId::RETURN, &[result]))) => result,
            (Answer::Value, _) => answer,
            _ => return None,
        })
    }
}

impl<'a> Reifier<'a> {
    pub fn new(machine: &'a Machine, room: usize) -> Option<Self> {
        let (code, graph) = (&machine.fixed.code, &machine.graph);
        let definition = |(function, link): (FunctionId, Term)| match code[function].form {
            Form::Definition(id) if !code[function].in_prelude => Some((graph.follow(link), id)),
            _ => None,
        };
        let definitions =
            machine.shared.entries().filter_map(definition).filter(|named| named.0.is_counted()).collect();
        Some(Self { machine, span: &code.query.as_ref()?.span, definitions, room, locals: 0, has_met_work: false })
    }

    fn add(&mut self, kind: ExprKind, span: &Span) -> Option<Rc<Expr>> {
        self.room = self.room.checked_sub(1)?;
        Some(Expr::new(kind, span))
    }

    pub(super) fn term(&mut self, term: Term) -> Option<Rc<Expr>> {
        let (code, graph) = (&self.machine.fixed.code, &self.machine.graph);
        let term = graph.follow(term);
        self.room = self.room.checked_sub(1)?;
        let kind = match term.view() {
            _ if let Some(&id) = self.definitions.get(&term) => {
                self.has_met_work = true;
                ExprKind::Global(id)
            }
            _ if let Some(code) = term.as_code() => ExprKind::Char(code),
            _ if let Some(float) = graph.float(term) => ExprKind::Float(float),
            _ if let Some(number) = graph.number(term) => ExprKind::Int(number.into_owned()),
            View::Link(atom) => {
                let (head, site) = (graph[atom].head, code.sites.get(graph[atom].site.0 as usize)?);
                self.has_met_work |= head != Head::Value;
                let call = grow(|| self.call(head, graph.heap.fields(graph[atom].arguments)))?;
                let ExprKind::Apply { function, arguments, .. } = &call.kind else { return Some(call) };
                let kind =
                    ExprKind::Apply { function: function.clone(), arguments: arguments.clone(), infix: site.infix };
                return Some(if head == Head::Value { call } else { Expr::new(kind, &site.span) });
            }
            _ => {
                let (shape, fields) = graph.shape_and_fields(term)?;
                return grow(|| {
                    if shape == ShapeId::CONS && fields.len() == 2 { self.list(term) } else { self.data(shape, fields) }
                });
            }
        };
        Some(Expr::new(kind, self.span))
    }

    fn terms(&mut self, terms: &[Term]) -> Option<Vec<Rc<Expr>>> {
        terms.iter().map(|&term| self.term(term)).collect()
    }

    /// The elements at the start of a list, and its rest.
    fn elements(&mut self, list: Term) -> Option<(Vec<Rc<Expr>>, Term)> {
        let graph = &self.machine.graph;
        let (mut elements, mut rest) = (Vec::new(), graph.follow(list));
        while let Some((ShapeId::CONS, &[head, tail])) = graph.shape_and_fields(rest)
            && !self.definitions.contains_key(&rest)
        {
            elements.push(self.term(head)?);
            rest = graph.follow(tail);
        }
        Some((elements, rest))
    }

    fn list(&mut self, list: Term) -> Option<Rc<Expr>> {
        let (elements, rest) = self.elements(list)?;
        if rest == Term::symbol(ShapeId::NIL) {
            return self.add(ExprKind::List(elements), self.span);
        }
        let cons = |rest, head| Expr::call(ExprKind::Constructor(ConId::CONS), vec![head, rest], true, self.span);
        Some(elements.into_iter().rfold(self.term(rest)?, cons))
    }

    fn data(&mut self, shape: ShapeId, fields: &[Term]) -> Option<Rc<Expr>> {
        let code = &self.machine.fixed.code;
        let kind = match code[shape] {
            Shape::Partial { callee: Callee::Head(head), .. } => return self.call(head, fields),
            Shape::Partial { callee: Callee::Constructor(made), .. } => return self.data(made, fields),
            Shape::Elements => return self.array(fields),
            Shape::Constructor(id) if id != ConId::FAULT => {
                let constructor = self.add(ExprKind::Constructor(id), self.span)?;
                return self.terms(fields).map(|fields| applied(constructor, fields, self.span));
            }
            Shape::Tuple(length) if length as usize == fields.len() => ExprKind::Tuple(self.terms(fields)?),
            Shape::Section => {
                ExprKind::RightSection { operator: self.term(fields[0])?, operand: self.term(fields[1])? }
            }
            // A reference would no longer be the same one, and a fault has its place in this run's rules.
            _ => return None,
        };
        self.add(kind, self.span)
    }

    /// The calls that fill a blank array.
    fn array(&mut self, fields: &[Term]) -> Option<Rc<Expr>> {
        let (&count, elements) = fields.split_first()?;
        let mut array = self.call(Head::Builtin(Builtin::Blank), &[count])?;
        for (index, &element) in elements.iter().enumerate().filter(|entry| *entry.1 != MISSING) {
            let arguments = vec![array, self.add(ExprKind::Int(index.into()), self.span)?, self.term(element)?];
            array = Expr::call(ExprKind::Builtin(Builtin::ReplaceAt), arguments, false, self.span);
        }
        Some(array)
    }

    fn call(&mut self, head: Head, arguments: &[Term]) -> Option<Rc<Expr>> {
        let (function, given) = match head {
            Head::Value | Head::App => (self.term(*arguments.first()?)?, &arguments[1..]),
            Head::Builtin(builtin) if builtin.is_effect() => return None,
            Head::Builtin(builtin) => (self.add(ExprKind::Builtin(builtin), self.span)?, arguments),
            Head::Function(id) => self.function(id, arguments)?,
        };
        self.terms(given).map(|given| applied(function, given, self.span))
    }
}

/// One call, even if the function is a call already.
pub fn applied(function: Rc<Expr>, mut arguments: Vec<Rc<Expr>>, span: &Span) -> Rc<Expr> {
    let function = match &function.kind {
        _ if arguments.is_empty() => return function,
        ExprKind::Apply { function, arguments: first, infix: false } => {
            arguments.splice(0..0, first.iter().cloned());
            function.clone()
        }
        _ => function,
    };
    Expr::new(ExprKind::Apply { function, arguments, infix: false }, span)
}
