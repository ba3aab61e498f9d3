//! A document to text, with the fewest parentheses that keep its structure.

mod brackets;
mod haskell;
pub mod names;
mod scopes;
mod writer;

use super::document::{Binder, Clause, Document, Node, NodeId, ShareId};
use crate::compile::text::literal;
use crate::engine::{Gap, Written};
use crate::stack::grow;
use crate::syntax::Language;
use crate::syntax::ast::is_operator;
use crate::syntax::fixity::{Associates, UNDECLARED, fixity};
use crate::types::Program;
use brackets::{ARGUMENT, Appearance, Context, FREE, FUNCTION, MINUS, Passed};
use names::Names;
use writer::Writer;

struct DocumentPrinter<'a> {
    program: &'a Program,
    document: &'a Document,
    root: NodeId,
    text: Writer,
    names: Names<'a>,
    redex: Option<ShareId>,
    is_line: bool,
}

/// A line keeps the brackets of an operand that was put in its place, and can go without its local functions.
pub fn print(
    program: &Program,
    mut document: Document,
    root: NodeId,
    redex: Option<ShareId>,
    is_line: bool,
) -> Written {
    let mut others = Vec::new();
    if let (Node::Let(bindings, body), true) = (&document[root], is_line && document.has_outer_let) {
        let is_function =
            |binding: &(Binder, Vec<Clause>)| binding.1.first().is_some_and(|first| !first.heads.is_empty());
        let ((functions, values), body): ((Vec<_>, Vec<_>), _) =
            (bindings.iter().cloned().partition(is_function), *body);
        if !functions.is_empty() {
            let has_values = values.iter().any(|binding| !binding.1.is_empty());
            others.push(if has_values { document.add(Node::Let(values, body)) } else { body });
            others.extend(functions.into_iter().map(|function| document.add(Node::Bindings(vec![function]))));
        }
    }
    let document = &document;
    let written = |root| {
        let names = Names::new(&document.wishes, &document.definitions);
        let mut printer = DocumentPrinter { program, document, root, text: Writer::default(), names, redex, is_line };
        match &document[root] {
            Node::Bindings(bindings) => printer.bindings(bindings),
            _ => printer.node(root, FREE),
        }
        printer
    };
    let whole = written(root);
    let names = whole.names.finish();
    let mut others = others.into_iter().map(|other| written(other).text.finish(&names, document, redex));
    let locals = others.next().map(|without| (others.map(|function| function.text).collect(), without));
    Written { term: whole.text.finish(&names, document, redex), locals }
}

impl<'a> DocumentPrinter<'a> {
    fn node(&mut self, id: NodeId, context: Context) {
        let mut passed = Passed::new();
        let id = self.open(id, &mut passed);
        let appearance = self.appearance(id, &mut passed);
        let parenthesised = self.needs_parentheses(id, &appearance, context);
        let has_own_brackets = matches!(
            appearance,
            Appearance::Do(_)
                | Appearance::List { end: None, .. }
                | Appearance::Other(
                    Node::Tuple(_)
                        | Node::Range(..)
                        | Node::Comprehension(..)
                        | Node::Record(..)
                        | Node::RightSection(..)
                )
        );
        let brackets = usize::from(parenthesised) + usize::from(has_own_brackets);
        self.text += if parenthesised { "(" } else { "" };
        self.text.start(&passed);
        self.text.depth += brackets;
        grow(|| self.bare(appearance, if parenthesised { FREE } else { context }));
        self.text.depth -= brackets;
        self.text.end(&passed);
        self.text += if parenthesised { ")" } else { "" };
    }

    fn bare(&mut self, appearance: Appearance<'a>, context: Context) {
        match appearance {
            Appearance::Do(first) => self.do_block(first),
            Appearance::Infix { operator, fixity: (level, side), left, right, rest } => {
                self.text += if rest.is_empty() { "" } else { "(" };
                self.node(left, Context::before(level + u8::from(side != Associates::Left || self.was_put(left))));
                self.text += " ";
                self.operator(operator);
                self.text.space(Gap::Operator(level));
                let after = if rest.is_empty() { context } else { FREE };
                self.right_operand(right, after, level, side);
                self.text += if rest.is_empty() { "" } else { ")" };
                self.arguments(&rest);
            }
            Appearance::List { elements, end } => self.list(&elements, end, context),
            Appearance::Other(node) => self.other(node, context),
        }
    }

    fn right_operand(&mut self, operand: NodeId, context: Context, level: u8, side: Associates) {
        self.node(operand, context.at(level + u8::from(side != Associates::Right || self.was_put(operand))));
    }

    fn other(&mut self, node: &'a Node, context: Context) {
        let tail = context.at(0);
        match node {
            Node::Literal(text) => self.text += text,
            Node::Char(character) => self.text += &literal::show_char(*character),
            Node::Nil { is_string } => self.text += if *is_string { "\"\"" } else { "[]" },
            Node::Global(..) | Node::Bound(_) => self.name(node, is_operator, ["(", ")"]),
            Node::Shared(share) => {
                self.document.shares[share.0].binder.into_iter().for_each(|binder| self.bound(binder))
            }
            Node::Apply { function, arguments, .. } => self.application(*function, arguments),
            Node::Negate(operand) => self.after("-", *operand, context.at(MINUS + 1)),
            Node::RightSection(operator, operand) => self.right_section(*operator, *operand),
            Node::Range(first, last) => self.range(first, *last),
            Node::Marked(mark, pattern) if self.program.language() == Language::Ccfl => {
                self.after(&format!("({mark}"), *pattern, Context::before(ARGUMENT));
                self.text += ")";
            }
            Node::Marked(mark, pattern) => self.after(mark, *pattern, Context::before(ARGUMENT)),
            Node::Comprehension(element, qualifiers) => self.comprehension(*element, qualifiers),
            Node::Record(subject, fields) => self.record(*subject, fields),
            Node::Guards(bindings, alternatives) => {
                self.text += "case () of _";
                self.guards(bindings, alternatives, " -> ", FREE);
            }
            Node::Tuple(fields) => self.enclosed(["(", ")"], fields),
            Node::As(name, pattern) if matches!(self.document[*name], Node::Literal(_)) => {
                self.node(*pattern, Context::before(ARGUMENT))
            }
            Node::As(name, pattern) => {
                self.node(*name, FREE);
                self.after("@", *pattern, Context::before(ARGUMENT));
            }
            Node::Ask(asked, pattern) => {
                let operand = Context::before(fixity("=:=").0 + 1);
                self.node(*asked, operand);
                self.after(" =:= ", *pattern, operand);
            }
            Node::Equation(left, right) => {
                self.node(*left, FREE);
                self.after(" = ", *right, FREE);
            }
            Node::Lambda(clause) | Node::Statement(clause) => {
                // A `\` and a mark would be one operator.
                self.text += if matches!(self.document[clause.heads[0]], Node::Marked(..)) { "\\ " } else { "\\" };
                self.heads(clause, ARGUMENT, |printer| printer.after(" -> ", clause.body, tail));
            }
            Node::If(condition, yes, no) => {
                self.after("if ", *condition, Context::BEFORE_KEYWORD);
                self.text.space(Gap::Keyword);
                self.after("then ", *yes, Context::BEFORE_KEYWORD);
                self.text.space(Gap::Keyword);
                self.after("else ", *no, tail);
            }
            Node::Case(scrutinee, clauses) => {
                self.after("case ", *scrutinee, Context::BEFORE_KEYWORD);
                self.text += " of";
                self.text.space(Gap::Block);
                self.separated(clauses, |printer, clause, after| printer.clause(clause, 0, " -> ", after));
            }
            Node::Let(bindings, body) => self.let_in(bindings, *body, tail),
            Node::With(binders, body) => {
                self.names.open(binders);
                for (index, binder) in binders.iter().enumerate() {
                    self.text += if index == 0 { "with " } else { ", " };
                    self.bound(*binder);
                }
                self.text.space(Gap::Body);
                self.after("in ", *body, tail);
                self.names.close(binders);
            }
            Node::Guarded(clauses) => self.guarded(clauses),
            Node::Cons(..)
            | Node::Definition(_)
            | Node::Generator(_)
            | Node::Bindings(_)
            | Node::Failable(..)
            | Node::Destructuring(..) => {
                unreachable!("these have forms of their own")
            }
        }
    }

    fn after(&mut self, word: &str, node: NodeId, context: Context) {
        self.text += word;
        self.node(node, context);
    }

    fn bound(&mut self, binder: Binder) {
        self.names.mention_bound(binder);
        self.text.name(binder);
    }

    /// A name, between `marks` if it `needs` them.
    fn name(&mut self, node: &'a Node, needs: fn(&str) -> bool, marks: [&str; 2]) {
        let name: &str = match node {
            Node::Global(name, _) => name,
            Node::Bound(binder) => &self.document.wishes[binder.0],
            _ => unreachable!("a name is global or bound"),
        };
        let [before, after] = if needs(name) { marks } else { ["", ""] };
        self.text += before;
        if let Node::Bound(binder) = node {
            self.bound(*binder);
        } else {
            self.names.mention_global(name);
            self.text += name;
        }
        self.text += after;
    }

    fn operator(&mut self, operator: NodeId) {
        self.name(&self.document[operator], |name| !is_operator(name), ["`", "`"]);
    }

    fn arguments(&mut self, arguments: &[NodeId]) {
        for &argument in arguments {
            self.text.space(Gap::Argument);
            self.node(argument, Context::before(ARGUMENT));
        }
    }

    fn application(&mut self, function: NodeId, arguments: &[NodeId]) {
        if let (Some((level, side)), &[left]) = (self.infix(function, false), arguments) {
            self.after("(", left, Context::before(level + u8::from(side != Associates::Left)));
            self.text += " ";
            self.operator(function);
            self.text += ")";
        } else {
            self.node(function, Context::before(FUNCTION));
            self.arguments(arguments);
        }
    }

    fn right_section(&mut self, operator: NodeId, operand: NodeId) {
        self.text += "(";
        self.operator(operator);
        self.text += " ";
        let (level, side) = self.infix(operator, true).unwrap_or(UNDECLARED);
        self.right_operand(operand, FREE, level, side);
        self.text += ")";
    }

    fn range(&mut self, first: &[NodeId], last: Option<NodeId>) {
        let is_word = |node| matches!(self.opened(node), Node::Literal(text) if !text.starts_with('-'));
        let dots = match last {
            _ if first.iter().copied().all(is_word) && last.is_none_or(is_word) => "..",
            Some(_) => " .. ",
            None => " ..",
        };
        self.enclosed(["[", ""], first);
        self.text += dots;
        last.into_iter().for_each(|last| self.node(last, FREE));
        self.text += "]";
    }

    fn enclosed(&mut self, [before, after]: [&str; 2], nodes: &[NodeId]) {
        self.text += before;
        for (index, &node) in nodes.iter().enumerate() {
            (index > 0).then(|| self.text.comma());
            self.node(node, FREE);
        }
        self.text += after;
    }

    fn list(&mut self, elements: &[NodeId], end: Option<NodeId>, context: Context) {
        let level = fixity(":").0;
        if let Some(end) = end {
            for &element in elements {
                self.node(element, Context::before(level + 1));
                self.text += " :";
                self.text.space(Gap::Operator(level));
            }
            return self.right_operand(end, context, level, Associates::Right);
        }
        let character =
            |&element| if let Node::Char(character) = self.opened(element) { Some(character) } else { None };
        match elements.iter().map(character).collect::<Option<String>>() {
            Some(text) => self.text += &literal::show_text(&text),
            None => self.enclosed(["[", "]"], elements),
        }
    }
}
