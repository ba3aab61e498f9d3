//! A document to text, with the fewest parentheses that keep its structure.

use super::document::{Binder, Clause, Document, Node, NodeId, ShareId};
use super::names::Names;
use crate::compile::text::literal;
use crate::compile::text::notation::is_operator;
use crate::engine::TermText;
use crate::stack::grow;
use crate::syntax::Language;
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

    pub fn before(level: u8) -> Context {
        Context { level, follows: Follows::More }
    }

    fn at(self, level: u8) -> Context {
        Context { level, ..self }
    }
}

enum Piece {
    Name(Binder),
    RedexStart,
    RedexEnd,
}

pub struct DocumentPrinter<'a> {
    program: &'a Program,
    pub document: &'a Document,
    root: NodeId,
    pub text: String,
    /// What goes into the text at these places, once the names are known.
    pieces: Vec<(usize, Piece)>,
    pub names: Names<'a>,
    redex: Option<ShareId>,
}

pub fn print(program: &Program, document: &Document, root: NodeId, redex: Option<ShareId>) -> TermText {
    let names = Names::new(&document.wishes, &document.definitions);
    let mut printer =
        DocumentPrinter { program, document, root, text: String::new(), pieces: Vec::new(), names, redex };
    printer.node(root, FREE);
    let names = printer.names.finish();
    let (mut term, mut copied) = (TermText::default(), 0);
    for (place, piece) in printer.pieces {
        term.text += &printer.text[std::mem::replace(&mut copied, place)..place];
        match piece {
            Piece::Name(binder) => term.text += &names[binder.0],
            Piece::RedexStart => term.redex = Some(term.text.len()..term.text.len()),
            Piece::RedexEnd => term.redex = term.redex.map(|redex| redex.start..term.text.len()),
        }
    }
    term.text += &printer.text[copied..];
    term
}

/// An expression at first sight.
enum Appearance<'a> {
    Infix { operator: NodeId, fixity: Fixity, left: NodeId, right: NodeId, rest: Vec<NodeId> },
    List { elements: Vec<NodeId>, end: Option<NodeId> },
    Do(NodeId),
    Other(&'a Node),
}

impl<'a> DocumentPrinter<'a> {
    fn piece(&mut self, piece: Piece) {
        self.pieces.push((self.text.len(), piece));
    }

    /// Looks through shared parts that are written in place, and notes whether one is the redex.
    pub fn open(&self, mut id: NodeId, is_redex: &mut bool) -> NodeId {
        loop {
            let share = match self.document[id] {
                Node::Shared(share) if self.document.shares[share.0].binder.is_none() => share,
                Node::Definition(share) => share,
                _ => return id,
            };
            let Some(inner) = self.document.shares[share.0].node else { return id };
            *is_redex |= self.redex == Some(share);
            id = inner;
        }
    }

    /// The fixity with which a function stands between its operands, if it can.
    fn infix(&self, function: NodeId, written_infix: bool) -> Option<Fixity> {
        match &self.document[function] {
            Node::Global(name) if is_operator(name) || written_infix && !unqualified(name).contains('.') => {
                Some(self.program.fixity(name))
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
            let mut is_redex = false;
            let inner = self.open(function, &mut is_redex);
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

    fn appearance(&self, id: NodeId, is_redex: &mut bool) -> Appearance<'a> {
        let document = self.document;
        match &document[id] {
            _ if self.statement(id).is_some() => Appearance::Do(id),
            Node::Failable(_, case) => self.appearance(*case, is_redex),
            Node::Apply { .. } if let Some(infix) = self.as_infix(id) => infix,
            Node::Cons(..) => {
                let (mut elements, mut rest, mut last, mut in_list) = (Vec::new(), id, id, false);
                while let Node::Cons(head, tail) = document[rest] {
                    elements.push(head);
                    *is_redex |= std::mem::take(&mut in_list);
                    (rest, last) = (self.open(tail, &mut in_list), tail);
                }
                let ends = matches!(document[rest], Node::Nil { .. });
                *is_redex |= ends && in_list;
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
            Appearance::Other(Node::Guarded(_)) => return id != self.open(self.root, &mut false),
            _ => ARGUMENT,
        };
        level < context.level
    }

    pub fn node(&mut self, id: NodeId, context: Context) {
        let mut is_redex = false;
        let id = self.open(id, &mut is_redex);
        let appearance = self.appearance(id, &mut is_redex);
        let parenthesised = self.needs_parentheses(id, &appearance, context);
        // By name a part may be written twice; the first is marked.
        let is_redex = is_redex && self.redex.take().is_some();
        self.text.extend(parenthesised.then_some('('));
        is_redex.then(|| self.piece(Piece::RedexStart));
        grow(|| self.bare(appearance, if parenthesised { FREE } else { context }));
        is_redex.then(|| self.piece(Piece::RedexEnd));
        self.text.extend(parenthesised.then_some(')'));
    }

    fn bare(&mut self, appearance: Appearance<'a>, context: Context) {
        match appearance {
            Appearance::Do(first) => self.do_block(first),
            Appearance::Infix { operator, fixity: (level, side), left, right, rest } => {
                self.text.extend((!rest.is_empty()).then_some('('));
                self.node(left, Context::before(level + u8::from(side != Associates::Left)));
                self.text.push(' ');
                self.operator(operator);
                self.text.push(' ');
                let after = if rest.is_empty() { context } else { FREE };
                self.right_operand(right, after, level, side);
                self.text.extend((!rest.is_empty()).then_some(')'));
                self.arguments(&rest);
            }
            Appearance::List { elements, end } => self.list(&elements, end, context),
            Appearance::Other(node) => self.other(node, context),
        }
    }

    fn right_operand(&mut self, operand: NodeId, context: Context, level: u8, side: Associates) {
        self.node(operand, context.at(level + u8::from(side != Associates::Right)));
    }

    fn other(&mut self, node: &'a Node, context: Context) {
        let tail = context.at(0);
        match node {
            Node::Literal(text) => self.text += text,
            Node::Char(character) => self.text += &literal::show_char(*character),
            Node::Nil { is_string } => self.text += if *is_string { "\"\"" } else { "[]" },
            Node::Global(_) | Node::Bound(_) => self.name(node, is_operator, ["(", ")"]),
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
            Node::Lambda(clause) | Node::Statement(clause) => {
                // A `\` and a mark would be one operator.
                self.text += if matches!(self.document[clause.heads[0]], Node::Marked(..)) { "\\ " } else { "\\" };
                self.heads(clause, ARGUMENT, |printer| printer.after(" -> ", clause.body, tail));
            }
            Node::If(condition, yes, no) => {
                self.after("if ", *condition, FREE);
                self.after(" then ", *yes, FREE);
                self.after(" else ", *no, tail);
            }
            Node::Case(scrutinee, clauses) => {
                self.after("case ", *scrutinee, FREE);
                self.text += " of ";
                self.separated(clauses, |printer, clause, after| printer.clause(clause, 0, " -> ", after));
            }
            Node::Let(bindings, body) => self.let_in(bindings, *body, tail),
            Node::With(binders, body) => {
                self.names.open(binders);
                for (index, binder) in binders.iter().enumerate() {
                    self.text += if index == 0 { "with " } else { ", " };
                    self.bound(*binder);
                }
                self.after(" in ", *body, tail);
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
        self.piece(Piece::Name(binder));
    }

    /// A name, between `marks` if it `needs` them.
    fn name(&mut self, node: &'a Node, needs: fn(&str) -> bool, marks: [&str; 2]) {
        let name: &str = match node {
            Node::Global(name) => name,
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
        arguments.iter().for_each(|&argument| self.after(" ", argument, Context::before(ARGUMENT)));
    }

    fn application(&mut self, function: NodeId, arguments: &[NodeId]) {
        if let (Some((level, side)), &[left]) = (self.infix(function, false), arguments) {
            self.after("(", left, Context::before(level + u8::from(side != Associates::Left)));
            self.text.push(' ');
            self.operator(function);
            self.text.push(')');
        } else {
            self.node(function, Context::before(FUNCTION));
            self.arguments(arguments);
        }
    }

    fn right_section(&mut self, operator: NodeId, operand: NodeId) {
        self.text.push('(');
        self.operator(operator);
        self.text.push(' ');
        let (level, side) = self.infix(operator, true).unwrap_or(UNDECLARED);
        self.right_operand(operand, FREE, level, side);
        self.text.push(')');
    }

    fn range(&mut self, first: &[NodeId], last: Option<NodeId>) {
        let is_word =
            |node| matches!(&self.document[self.open(node, &mut false)], Node::Literal(text) if !text.starts_with('-'));
        let dots = match last {
            _ if first.iter().copied().all(is_word) && last.is_none_or(is_word) => "..",
            Some(_) => " .. ",
            None => " ..",
        };
        self.enclosed(["[", ""], first);
        self.text += dots;
        last.into_iter().for_each(|last| self.node(last, FREE));
        self.text.push(']');
    }

    fn enclosed(&mut self, [before, after]: [&str; 2], nodes: &[NodeId]) {
        self.text += before;
        nodes.iter().enumerate().for_each(|(index, &node)| self.after(if index == 0 { "" } else { "," }, node, FREE));
        self.text += after;
    }

    fn list(&mut self, elements: &[NodeId], end: Option<NodeId>, context: Context) {
        let level = fixity(":").0;
        if let Some(end) = end {
            for &element in elements {
                self.node(element, Context::before(level + 1));
                self.text += " : ";
            }
            return self.node(end, context.at(level));
        }
        let character =
            |&element| if let Node::Char(character) = self.document[element] { Some(character) } else { None };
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
        while let Some(part) = parts.next() {
            let is_last = parts.peek().is_none();
            write(self, part, if is_last { FREE } else { Context::BEFORE_SEMICOLON });
            self.text += if is_last { "" } else { " ; " };
        }
    }

    fn let_in(&mut self, bindings: &[(Binder, Vec<Clause>)], body: NodeId, context: Context) {
        let binders: Vec<_> = bindings.iter().map(|binding| binding.0).collect();
        self.names.open(&binders);
        self.text += "let ";
        self.bindings(bindings);
        self.after(" in ", body, context);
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
            self.text += if index == 0 { "" } else { " | " };
            self.names.open_guard(&clause.binders);
            for (index, &ask) in clause.heads.iter().enumerate() {
                self.after(if index == 0 { "" } else { " & " }, ask, Context::before(1));
            }
            self.after(" -> ", clause.body, if index + 1 == clauses.len() { FREE } else { Context::before(0) });
            self.names.close(&clause.binders);
        }
    }
}
