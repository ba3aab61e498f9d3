//! Prints the forms that only Haskell has: guards, comprehensions, `do` and records.

use super::DocumentPrinter;
use super::brackets::{ARGUMENT, Context, FREE};
use crate::engine::Gap;
use crate::machine::document::{Binder, Clause, Node, NodeId};
use crate::tree::Name;

impl<'a> DocumentPrinter<'a> {
    /// `| guard = body` for each alternative, and the `where`.
    pub fn guards(
        &mut self,
        bindings: &[(Binder, Vec<Clause>)],
        alternatives: &[Clause],
        arrow: &str,
        context: Context,
    ) {
        let binders: Vec<_> = bindings.iter().map(|binding| binding.0).collect();
        self.names.open(&binders);
        for (index, alternative) in alternatives.iter().enumerate() {
            self.text.space(if index == 0 { Gap::Argument } else { Gap::Keyword });
            self.text += "| ";
            let is_last = index + 1 == alternatives.len() && bindings.is_empty();
            self.within(&alternative.heads, |printer| {
                printer.after(arrow, alternative.body, if is_last { context } else { Context::before(0) })
            });
        }
        if !bindings.is_empty() {
            self.text.space(Gap::Keyword);
            self.text += "where { ";
            self.bindings(bindings);
            self.text += " }";
        }
        self.names.close(&binders);
    }

    /// Qualifiers between commas, and then what is in their scope.
    fn within(&mut self, qualifiers: &[NodeId], inside: impl FnOnce(&mut Self)) {
        let mut opened = Vec::new();
        for (index, &qualifier) in qualifiers.iter().enumerate() {
            if index > 0 {
                self.text += ",";
                self.text.space(Gap::Comma);
            }
            opened.extend(self.qualifier(qualifier));
        }
        inside(self);
        opened.reverse();
        self.names.close(&opened);
    }

    /// Gives the names that it has brought into scope.
    fn qualifier(&mut self, qualifier: NodeId) -> Vec<Binder> {
        match &self.document[qualifier] {
            Node::Generator(clause) => {
                // The source is outside the scope of the pattern, yet comes after it.
                self.names.open(&clause.binders);
                self.node(clause.heads[0], Context::before(0));
                self.after(" <- ", clause.body, Context::before(0));
                clause.binders.clone()
            }
            Node::Bindings(bindings) => {
                let binders: Vec<_> = bindings.iter().map(|binding| binding.0).collect();
                self.names.open(&binders);
                self.text += "let { ";
                self.bindings(bindings);
                self.text += " }";
                binders
            }
            _ => {
                self.node(qualifier, Context::before(0));
                Vec::new()
            }
        }
    }

    pub fn comprehension(&mut self, element: NodeId, qualifiers: &[NodeId]) {
        let binders: Vec<_> = qualifiers.iter().flat_map(|&qualifier| self.document[qualifier].binders()).collect();
        // The element comes first, but sees them all.
        binders.iter().for_each(|binder| self.names.open(std::slice::from_ref(binder)));
        self.after("[", element, Context::before(0));
        binders.iter().rev().for_each(|binder| self.names.close(std::slice::from_ref(binder)));
        self.text += " |";
        self.text.space(Gap::Opening);
        self.within(qualifiers, |printer| printer.text += "]");
    }

    /// The action and the rest, if this is a `>>=` that a statement of a `do` stands for.
    pub fn statement(&self, id: NodeId) -> Option<(NodeId, &'a Clause)> {
        let document = self.document;
        let Node::Apply { function, arguments, .. } = &document[id] else { return None };
        let (Node::Global(_, meant), &[action, rest]) = (&document[*function], &arguments[..]) else { return None };
        let Node::Statement(clause) = self.opened(rest) else { return None };
        meant.is_bind(self.program).then_some((action, clause))
    }

    pub fn do_block(&mut self, mut rest: NodeId) {
        let mut opened = Vec::new();
        self.text += "do { ";
        loop {
            rest = match (self.statement(rest), &self.document[rest]) {
                (Some((action, clause)), _) => {
                    let clause = if let Node::Failable(own, _) = &self.document[clause.body] { own } else { clause };
                    let pattern = clause.heads[0];
                    self.names.open(&clause.binders);
                    opened.extend(&clause.binders);
                    if !matches!(&self.document[pattern], Node::Literal(text) if text == "_") {
                        self.node(pattern, Context::before(0));
                        self.text += " <- ";
                    }
                    self.node(action, Context::BEFORE_SEMICOLON);
                    clause.body
                }
                (None, Node::Let(bindings, body)) if self.statement(*body).is_some() => {
                    let binders: Vec<_> = bindings.iter().map(|binding| binding.0).collect();
                    self.names.open(&binders);
                    opened.extend(binders);
                    self.text += "let { ";
                    self.bindings(bindings);
                    self.text += " }";
                    *body
                }
                _ => break,
            };
            self.text += ";";
            self.text.space(Gap::Keyword);
        }
        self.node(rest, FREE);
        self.text += " }";
        opened.reverse();
        self.names.close(&opened);
    }

    pub fn record(&mut self, subject: NodeId, fields: &[(Name, NodeId)]) {
        self.node(subject, Context::before(ARGUMENT));
        for (index, (label, value)) in fields.iter().enumerate() {
            self.text += if index == 0 { " {" } else { "," };
            (index > 0).then(|| self.text.space(Gap::Comma));
            let is_operator = crate::syntax::ast::is_operator(label);
            self.text += &if is_operator { format!("({label})") } else { label.to_string() };
            self.after(" = ", *value, FREE);
        }
        self.text += "}";
    }
}
