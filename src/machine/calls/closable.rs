//! What marking asks of a single call: whether its inside is hidden, and a machine that has only it to compute.

use std::rc::Rc;

use super::{Closes, Role};
use crate::compile::{Form, Head};
use crate::engine::Id;
use crate::library::Pragma;
use crate::machine::store::term::Term;
use crate::machine::{Machine, answer_atom};

/// How far a call is from being closed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Closable {
    Now,
    /// Its arguments are no data yet, and it will never show its equations.
    Held,
    /// It shows its equations unless its arguments become data.
    Later,
}

impl Machine {
    pub fn closable(&self, call: Id) -> Option<Closable> {
        let (graph, atom) = (&self.graph, self.atom_with(call)?);
        let (head, arguments) = match self.calls.held_as(graph, Term::link(atom)) {
            Some(held) => (held.head, &held.arguments[..]),
            None if matches!(self.calls.role(graph, atom), Role::Closed { .. }) => return None,
            None => (graph[atom].head, graph.heap.fields(graph[atom].arguments)),
        };
        let has_fields =
            |&term: &Term| graph.shape_and_fields(graph.follow(term)).is_some_and(|data| !data.1.is_empty());
        let closes = match head {
            Head::Builtin(builtin) if builtin.is_comparison() && arguments.iter().all(has_fields) => Closes::IfData,
            _ => self.calls.manner(head).closes,
        };
        match closes {
            Closes::Never => None,
            _ if self.can_close(head, arguments) => Some(Closable::Now),
            Closes::IfData => Some(Closable::Later),
            Closes::Sometime | Closes::Skipped => Some(Closable::Held),
        }
    }

    /// Whether this is a call of a function such as `take`, which counts without a step.
    pub fn counts(&self, call: Id) -> bool {
        let (code, atom) = (&self.fixed.code, self.atom_with(call));
        let Some(Head::Function(id)) = atom.map(|atom| self.graph[atom].head) else { return false };
        let is_own = |function: &&crate::compile::Function| function.owner == code[id].owner;
        let mut atoms =
            code.functions.iter().filter(is_own).flat_map(|own| &own.rules).flat_map(|rule| rule.body.atoms());
        self.calls.manner(Head::Function(id)).is_range
            || code[id].in_prelude && atoms.any(|atom| atom.at_once && matches!(atom.head, Head::Builtin(_)))
    }

    /// For the machine of a marked line. A function that the line names is open only if `query` names it too.
    pub fn close_calls_like(&mut self, query: &Machine) {
        let functions = query.fixed.code.functions.iter().zip(&*query.calls.manners);
        let named: Vec<_> =
            functions.filter(|(_, manner)| manner.is_in_query).map(|(own, _)| own.source_name()).collect();
        let code = &self.fixed.code;
        for (function, manner) in code.functions.iter().zip(Rc::make_mut(&mut self.calls.manners)) {
            let Form::Definition(id) = function.form else { continue };
            if manner.is_in_query && !manner.is_opened && !named.contains(&function.source_name()) {
                manner.is_in_query = false;
                if manner.closes == Closes::Never && code.program.pragma(id, Pragma::Textbook).is_some() {
                    manner.closes = Closes::IfData;
                }
            }
        }
    }

    /// A machine for one call, or for the whole state. There is none for work with free variables.
    pub fn part(&self, call: Option<Id>) -> Option<Machine> {
        let term = match call {
            Some(call) => Term::link(self.atom_with(call)?),
            None => self.graph.argument(answer_atom(), 0),
        };
        let mut part = self.excerpt(term, 0)?;
        part.calls.manners = self.calls.manners.clone();
        Some(part)
    }

    /// The same for an `if`, as though its condition were this.
    pub fn branch(&self, call: Id, condition: bool) -> Option<Machine> {
        let (mut copy, atom) = (self.clone(), self.atom_with(call)?);
        let Head::Function(id) = self.graph[atom].head else { return None };
        let Form::Branch { expr, .. } = &self.fixed.code[id].form else { return None };
        matches!(expr.kind, crate::tree::ExprKind::If(..)).then_some(())?;
        copy.graph.heap[self.graph[atom].arguments.port(0)] = Term::truth(condition);
        copy.part(Some(call))
    }

    /// The call that a machine from `part` was made for, unless that is a value already.
    pub fn call_of_part(&self) -> Option<Id> {
        let call = self.graph.follow(self.graph.argument(self.root()?, 0)).as_link()?;
        (self.graph[call].head != Head::Value).then(|| self.id(call))
    }

    /// Whether a call has begun to try its guards, and still reads as it was called.
    pub fn is_undecided(&self, call: Id) -> bool {
        let head = self.atom_with(call).map(|atom| self.graph[atom].head);
        matches!(head, Some(Head::Function(id)) if matches!(self.fixed.code[id].form, Form::Stage { .. }))
    }
}
