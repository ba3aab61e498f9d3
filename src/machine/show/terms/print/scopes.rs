//! The forms that bind names: clauses, `let` and the guards of a choice.

use super::DocumentPrinter;
use super::brackets::{ARGUMENT, Context, FREE, FUNCTION};
use crate::engine::Gap;
use crate::machine::document::{Binder, Clause, Node, NodeId};
use crate::syntax::ast::is_operator;

impl DocumentPrinter<'_> {
    pub fn clause(&mut self, clause: &Clause, level: u8, arrow: &str, context: Context) {
        self.heads(clause, level, |printer| match &printer.document[clause.body] {
            Node::Guards(bindings, alternatives) => printer.guards(bindings, alternatives, arrow, context),
            _ => printer.after(arrow, clause.body, context),
        });
    }

    /// The patterns of a clause, and then what is in their scope.
    pub fn heads(&mut self, clause: &Clause, level: u8, inside: impl FnOnce(&mut Self)) {
        self.names.open(&clause.binders);
        for (index, &pattern) in clause.heads.iter().enumerate() {
            self.after(if index == 0 { "" } else { " " }, pattern, Context::before(level));
        }
        inside(self);
        self.names.close(&clause.binders);
    }

    /// Parts between semicolons. Each but the last must leave the next one alone.
    pub fn separated<T>(&mut self, parts: impl IntoIterator<Item = T>, mut write: impl FnMut(&mut Self, T, Context)) {
        let mut parts = parts.into_iter().peekable();
        self.text.start_block();
        while let Some(part) = parts.next() {
            let is_last = parts.peek().is_none();
            write(self, part, if is_last { FREE } else { Context::BEFORE_SEMICOLON });
            if !is_last {
                self.text += " ;";
                self.text.space(Gap::Item);
            }
        }
        self.text.end_block();
    }

    pub fn let_in(&mut self, bindings: &[(Binder, Vec<Clause>)], body: NodeId, context: Context) {
        let binders: Vec<_> = bindings.iter().map(|binding| binding.0).collect();
        self.names.open(&binders);
        self.text += "let ";
        self.bindings(bindings);
        self.text.space(Gap::Body);
        self.after("in ", body, context);
        self.names.close(&binders);
    }

    pub fn bindings(&mut self, bindings: &[(Binder, Vec<Clause>)]) {
        let clauses = bindings.iter().flat_map(|(binder, clauses)| clauses.iter().map(|clause| (*binder, clause)));
        self.separated(clauses, |printer, (binder, clause), after| {
            if let Node::Destructuring(pattern, whole) = printer.document[clause.body] {
                printer.node(pattern, Context::before(FUNCTION));
                return printer.after(" = ", whole, after);
            }
            let [before, behind] = if is_operator(&printer.document.wishes[binder.0]) { ["(", ")"] } else { ["", ""] };
            printer.text += before;
            printer.bound(binder);
            printer.text += behind;
            printer.text += if clause.heads.is_empty() { "" } else { " " };
            printer.clause(clause, ARGUMENT, " = ", after);
        });
    }

    pub fn guarded(&mut self, clauses: &[Clause]) {
        for (index, clause) in clauses.iter().enumerate() {
            if index > 0 {
                self.text += " |";
                self.text.space(Gap::Keyword);
            }
            self.names.open_guard(&clause.binders);
            for (index, &ask) in clause.heads.iter().enumerate() {
                self.after(if index == 0 { "" } else { " & " }, ask, Context::before(1));
            }
            self.after(" -> ", clause.body, if index + 1 == clauses.len() { FREE } else { Context::before(0) });
            self.names.close(&clause.binders);
        }
    }
}
