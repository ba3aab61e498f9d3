//! The guards of a committed choice, as they were written.
//!
//! The compiler turns a known name in a pattern into a comparison, and repeats a match around each ask that
//! uses its names. Until the machine has done that work, it is undone here.

use std::rc::Rc;

use super::document::{Clause, Node, NodeId};
use super::source::Scope;
use super::state::Reader;
use crate::compile::{Form, Head};
use crate::machine::store::term::Term;
use crate::tree::{Alternative, Ask, Builtin, Expr, ExprKind, Pattern};

/// What lies inside the matches that the compiler has put around an ask. Those have the place of the ask itself.
fn inside_matches(mut expr: &Rc<Expr>) -> &Rc<Expr> {
    while let ExprKind::Case(_, arms) = &expr.kind
        && arms[0].span.bytes() == expr.span.bytes()
    {
        expr = &arms[0].body;
    }
    expr
}

/// The made-up variable and the known name, if an ask compares those.
fn as_known(test: &Expr) -> Option<(u32, &Rc<Expr>)> {
    let ExprKind::Apply { function, arguments, .. } = &test.kind else { return None };
    let (ExprKind::Builtin(Builtin::Same), ExprKind::Local(found)) = (&function.kind, &arguments[0].kind) else {
        return None;
    };
    (arguments[0].span.bytes() == arguments[1].span.bytes()).then(|| (found.id, &arguments[1]))
}

impl Reader<'_> {
    pub fn alternative(&mut self, scope: &mut Scope, alternative: &Alternative) -> Clause {
        let mut binders = Vec::new();
        for ask in &alternative.guard {
            if let Ask::Matches(_, pattern) = ask {
                binders.extend(pattern.binders().map(|local| self.bind(scope, local)));
            }
        }
        // The comparisons go back into their patterns, so they are read first.
        let is_written = |ask: &&Ask| {
            let Ask::Holds(test) = ask else { return true };
            let Some((found, known)) = as_known(inside_matches(test)) else { return true };
            let is_waiting = self.open_matches(scope, test);
            let node = if is_waiting { self.expression(scope, known) } else { self.document.add(Node::wildcard()) };
            scope.stand_for(found, node);
            !is_waiting
        };
        let asks: Vec<_> = alternative.guard.iter().filter(is_written).collect();
        let heads = asks.into_iter().map(|ask| self.ask(scope, ask)).collect();
        Clause { binders, heads, body: self.expression(scope, &alternative.body) }
    }

    fn ask(&mut self, scope: &mut Scope, ask: &Ask) -> NodeId {
        let (Ask::Holds(asked) | Ask::Matches(asked, _)) = ask else {
            unreachable!("a committed choice has no `let` among its asks")
        };
        let written = if self.open_matches(scope, asked) { inside_matches(asked) } else { asked };
        let (asked, pattern) = match (ask, &written.kind) {
            // A list of one element says that the earlier matches held.
            (Ask::Matches(_, Pattern::List(pattern)), ExprKind::List(element)) if !Rc::ptr_eq(written, asked) => {
                (&element[0], &pattern[0])
            }
            (Ask::Matches(_, pattern), _) => (written, pattern),
            _ => return self.expression(scope, written),
        };
        let node = Node::Ask(self.expression(scope, asked), self.pattern(scope, pattern));
        self.document.add(node)
    }

    /// If the atom of an ask still waits for a match that the compiler has repeated, this brings the variables
    /// that it has captured into scope.
    fn open_matches(&mut self, scope: &mut Scope, asked: &Rc<Expr>) -> bool {
        let (graph, code) = (&self.machine.graph, &self.machine.fixed.code);
        let Some(atom) = scope.computed_for(asked).map(|term| graph.follow(term)).and_then(Term::as_link) else {
            return false;
        };
        let Head::Function(id) = graph[atom].head else { return false };
        let Form::Branch { expr, computed, .. } = &code[id].form else { return false };
        let is_repeated = Rc::ptr_eq(expr, asked) && !Rc::ptr_eq(inside_matches(asked), asked);
        if is_repeated {
            scope.extend(Scope::of(&code[id], &graph.heap.fields(graph[atom].arguments)[computed.len()..]));
        }
        is_repeated
    }
}
