//! A document to text, with the fewest parentheses that keep its structure.

use super::document::{Binder, Clause, Document, Meant, Node, NodeId, ShareId};
use super::names::Names;
use super::writer::Writer;
use crate::compile::text::literal;
use crate::engine::{Gap, Written};
use crate::stack::grow;
use crate::syntax::Language;
use crate::syntax::ast::is_operator;
use crate::syntax::ast::unqualified;
use crate::syntax::fixity::{Associates, Fixity, UNDECLARED, fixity};
use crate::types::Program;

const MINUS: u8 = 6;
const FUNCTION: u8 = 10;
pub const ARGUMENT: u8 = 11;

/// Where an expression stands.
#[derive(Clone, Copy)]
pub struct Context {
    /// The loosest operator that needs no parentheses here.
    level: u8,
    follows: Follows,
}

/// What comes next, which a form that reaches to the right must not swallow.
#[derive(Clone, Copy, PartialEq)]
enum Follows {
    Nothing,
    Semicolon,
    More,
}

pub const FREE: Context = Context { level: 0, follows: Follows::Nothing };

impl Context {
    pub const BEFORE_SEMICOLON: Context = Context { level: 0, follows: Follows::Semicolon };
    /// A `case` gets brackets here too, or a later row could start in the column of its alternatives.
    const BEFORE_KEYWORD: Context = Context::BEFORE_SEMICOLON;

    pub fn before(level: u8) -> Context {
        Context { level, follows: Follows::More }
    }

    fn at(self, level: u8) -> Context {
        Context { level, ..self }
    }
}

/// The shared parts that were looked through on the way to an expression.
type Passed = smallvec::SmallVec<[ShareId; 2]>;

pub struct DocumentPrinter<'a> {
    pub program: &'a Program,
    pub document: &'a Document,
    root: NodeId,
    pub text: Writer,
    pub names: Names<'a>,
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

/// An expression at first sight.
enum Appearance<'a> {
    Infix { operator: NodeId, fixity: Fixity, left: NodeId, right: NodeId, rest: Vec<NodeId> },
    List { elements: Vec<NodeId>, end: Option<NodeId> },
    Do(NodeId),
    Other(&'a Node),
}

impl<'a> DocumentPrinter<'a> {
    /// Looks through shared parts that are written in place.
    pub fn open(&self, mut id: NodeId, passed: &mut Passed) -> NodeId {
        loop {
            let share = match self.document[id] {
                Node::Shared(share) if self.document.shares[share.0].binder.is_none() => share,
                Node::Definition(share) => share,
                _ => return id,
            };
            let Some(inner) = self.document.shares[share.0].node else { return id };
            passed.extend(self.document.shares[share.0].atom.map(|_| share));
            id = inner;
        }
    }

    pub fn opened(&self, id: NodeId) -> &'a Node {
        &self.document[self.open(id, &mut Passed::new())]
    }

    /// The fixity with which a function stands between its operands, if it can.
    fn infix(&self, function: NodeId, written_infix: bool) -> Option<Fixity> {
        match &self.document[function] {
            Node::Global(name, meant) if is_operator(name) || written_infix && !unqualified(name).contains('.') => {
                // The prompt may not know a name of the library that the state has in full.
                Some(match *meant {
                    Meant::Definition(id) if !self.program.knows(name) => self.program.fixity_of(id),
                    Meant::Constructor(id) if !self.program.knows(name) => self.program.constructor(id).fixity,
                    _ => self.program.fixity(name),
                })
            }
            // Renaming a local must not change its level, so in CCFL only those of the default level stay infix.
            Node::Bound(binder) if written_infix || is_operator(&self.document.wishes[binder.0]) => {
                (self.program.language() == Language::Haskell || fixity(&self.document.wishes[binder.0]) == UNDECLARED)
                    .then_some(UNDECLARED)
            }
            _ => None,
        }
    }

    /// An operator that has its operands stands between them, however it came by them.
    fn as_infix(&self, mut function: NodeId) -> Option<Appearance<'a>> {
        let (mut reversed, mut written_infix) = (Vec::new(), false);
        loop {
            match &self.document[function] {
                Node::Apply { function: inner, arguments, infix } => {
                    reversed.extend(arguments.iter().rev());
                    (function, written_infix) = (*inner, *infix);
                }
                Node::RightSection(operator, operand) => {
                    reversed.insert(reversed.len() - 1, *operand);
                    (function, written_infix) = (*operator, true);
                }
                _ => break,
            }
            // A call that is the redex, or that has its own two operands, stays apart from further arguments.
            let mut passed = Passed::new();
            let inner = self.open(function, &mut passed);
            let is_redex = self.redex.is_some_and(|redex| passed.contains(&redex));
            let is_whole = matches!(&self.document[inner], Node::Apply { arguments, .. } if arguments.len() > 1);
            if is_whole || is_redex && matches!(self.document[inner], Node::Apply { .. }) {
                return None;
            }
            function = inner;
        }
        let (left, right) = (reversed.pop()?, reversed.pop()?);
        reversed.reverse();
        Some(Appearance::Infix {
            operator: function,
            fixity: self.infix(function, written_infix)?,
            left,
            right,
            rest: reversed,
        })
    }

    fn appearance(&self, id: NodeId, passed: &mut Passed) -> Appearance<'a> {
        let document = self.document;
        match &document[id] {
            _ if self.statement(id).is_some() => Appearance::Do(id),
            Node::Failable(_, case) => self.appearance(*case, passed),
            Node::Apply { .. } if let Some(infix) = self.as_infix(id) => infix,
            Node::Cons(..) => {
                let (mut elements, mut rest, mut last, mut in_list) = (Vec::new(), id, id, Passed::new());
                while let Node::Cons(head, tail) = document[rest] {
                    elements.push(head);
                    passed.append(&mut in_list);
                    (rest, last) = (self.open(tail, &mut in_list), tail);
                }
                let ends = matches!(document[rest], Node::Nil { .. });
                passed.extend(in_list.into_iter().filter(|_| ends));
                Appearance::List { elements, end: (!ends).then_some(last) }
            }
            other => Appearance::Other(other),
        }
    }

    fn needs_parentheses(&self, id: NodeId, appearance: &Appearance, context: Context) -> bool {
        let level = match appearance {
            Appearance::Infix { rest, fixity, .. } if rest.is_empty() => fixity.0,
            Appearance::Do(_) => return context.level >= FUNCTION || context.follows == Follows::More,
            Appearance::Other(Node::Record(..)) => FUNCTION,
            Appearance::Infix { .. } => FUNCTION,
            Appearance::List { end: Some(_), .. } => fixity(":").0,
            Appearance::Other(Node::Apply { function, arguments, .. })
                if arguments.len() > 1 || self.infix(*function, false).is_none() =>
            {
                FUNCTION
            }
            Appearance::Other(Node::Negate(_)) => MINUS,
            Appearance::Other(Node::Literal(text)) if text.starts_with('-') => MINUS,
            Appearance::Other(Node::Case(..) | Node::Guards(..)) => {
                return context.level >= FUNCTION || context.follows != Follows::Nothing;
            }
            Appearance::Other(Node::Lambda(_) | Node::Statement(_) | Node::If(..) | Node::Let(..) | Node::With(..)) => {
                return context.level >= FUNCTION || context.follows == Follows::More;
            }
            Appearance::Other(Node::Guarded(_)) => return id != self.open(self.root, &mut Passed::new()),
            _ => ARGUMENT,
        };
        level < context.level
    }

    pub fn node(&mut self, id: NodeId, context: Context) {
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

    /// Whether an operand came to its place by substitution, which a line shows by brackets.
    fn was_put(&self, operand: NodeId) -> bool {
        let Node::Shared(share) = self.document[operand] else { return false };
        let share = &self.document.shares[share.0];
        self.is_line && !share.is_in_place && (share.atom.is_some() || matches!(self.opened(operand), Node::Cons(..)))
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

    pub fn after(&mut self, word: &str, node: NodeId, context: Context) {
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

    fn clause(&mut self, clause: &Clause, level: u8, arrow: &str, context: Context) {
        self.heads(clause, level, |printer| match &printer.document[clause.body] {
            Node::Guards(bindings, alternatives) => printer.guards(bindings, alternatives, arrow, context),
            _ => printer.after(arrow, clause.body, context),
        });
    }

    /// The patterns of a clause, and then what is in their scope.
    fn heads(&mut self, clause: &Clause, level: u8, inside: impl FnOnce(&mut Self)) {
        self.names.open(&clause.binders);
        for (index, &pattern) in clause.heads.iter().enumerate() {
            self.after(if index == 0 { "" } else { " " }, pattern, Context::before(level));
        }
        inside(self);
        self.names.close(&clause.binders);
    }

    /// Parts between semicolons. Each but the last must leave the next one alone.
    fn separated<T>(&mut self, parts: impl IntoIterator<Item = T>, mut write: impl FnMut(&mut Self, T, Context)) {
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

    fn let_in(&mut self, bindings: &[(Binder, Vec<Clause>)], body: NodeId, context: Context) {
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

    fn guarded(&mut self, clauses: &[Clause]) {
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
