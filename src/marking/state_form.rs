//! A state of the machine to its form.

use rustc_hash::FxHashMap;

use super::exercise::Vocabulary;
use super::form::{Form, Label, Part};
use crate::machine::Tree;
use crate::machine::document::{Binder, Clause, Meant, Node, NodeId, ShareId};
use crate::stack::grow;
use crate::syntax::ast::is_operator;
use crate::tree::{DefId, Name};

enum Definition<'a> {
    Equations(&'a [Clause]),
    /// A variable of this pattern, which takes that value apart.
    Selected(NodeId, NodeId),
    /// The value of a pattern binding, by the name that the parser gave it.
    Whole(NodeId),
}

struct Builder<'a> {
    tree: &'a Tree<'a>,
    vocabulary: &'a Vocabulary,
    form: Form,
    definitions: FxHashMap<Binder, Definition<'a>>,
    /// The link of each name that a `let` binds, once it has been used.
    links: FxHashMap<Binder, Part>,
    binders: FxHashMap<Binder, Part>,
    shares: FxHashMap<usize, Part>,
    /// The pattern and the value of each pattern binding, by the pattern.
    patterns: FxHashMap<usize, [Part; 2]>,
    in_pattern_binding: bool,
}

pub fn state_form(tree: &Tree, vocabulary: &Vocabulary) -> Form {
    let (form, definitions, links, binders, shares, patterns) = Default::default();
    let mut builder =
        Builder { tree, vocabulary, form, definitions, links, binders, shares, patterns, in_pattern_binding: false };
    builder.define(&tree.document.functions);
    let root = builder.node(tree.root);
    (builder.form.root, builder.form.shares_work) = (root, tree.shares_work);
    builder.form
}

impl<'a> Builder<'a> {
    fn define(&mut self, bindings: &'a [(Binder, Vec<Clause>)]) {
        let document = &self.tree.document;
        for (binder, clauses) in bindings {
            match clauses.first().map(|first| &document[first.body]) {
                Some(&Node::Destructuring(pattern, whole)) => {
                    self.definitions.insert(*binder, Definition::Whole(whole));
                    let mut todo = vec![pattern];
                    while let Some(part) = todo.pop() {
                        if let Node::Bound(variable) = document[part] {
                            self.definitions.insert(variable, Definition::Selected(pattern, whole));
                        }
                        todo.extend(document[part].children().into_iter().map(|child| child.0));
                    }
                }
                Some(_) => drop(self.definitions.insert(*binder, Definition::Equations(clauses))),
                None => {}
            }
        }
    }

    /// A pattern comes before what is in its scope, so the first mention of a variable binds it.
    fn variable(&mut self, binder: Binder) -> Part {
        match self.binders.get(&binder) {
            Some(&bound) => self.form.add(Label::Use(bound), []),
            None => *self.binders.entry(binder).or_insert(self.form.add(Label::Binder, [])),
        }
    }

    fn bound(&mut self, binder: Binder) -> Part {
        if self.in_pattern_binding || !self.definitions.contains_key(&binder) {
            return self.variable(binder);
        }
        if let Some(&link) = self.links.get(&binder) {
            return link;
        }
        let link = *self.links.entry(binder).or_insert(self.form.add(Label::Link, []));
        let defined = match self.definitions[&binder] {
            Definition::Equations(clauses) => {
                if !clauses[0].heads.is_empty() {
                    self.also(link, self.tree.document.wishes[binder.0].clone());
                }
                let equations = clauses.iter().map(|clause| self.function(clause)).collect();
                self.form.equations(equations)
            }
            Definition::Selected(pattern, whole) => self.selector(binder, pattern, whole),
            Definition::Whole(whole) => {
                self.also(link, self.tree.document.wishes[binder.0].clone());
                self.node(whole)
            }
        };
        self.form.at(link).parts.push(defined);
        link
    }

    /// `case whole of pattern -> variable`, as the parser has it.
    fn selector(&mut self, variable: Binder, pattern: NodeId, whole: NodeId) -> Part {
        if !self.patterns.contains_key(&pattern.0) {
            self.in_pattern_binding = true;
            let parts = [self.node(pattern), self.form.add(Label::Link, [])];
            self.in_pattern_binding = false;
            self.patterns.insert(pattern.0, parts);
            let whole = self.node(whole);
            self.form.at(parts[1]).parts.push(whole);
        }
        let ([pattern, whole], variable) = (self.patterns[&pattern.0], self.variable(variable));
        let alternative = self.form.lambda(vec![pattern], variable);
        self.form.add(Label::Case, [whole, alternative])
    }

    fn share(&mut self, id: ShareId) -> Part {
        if let Some(&link) = self.shares.get(&id.0) {
            return link;
        }
        let share = &self.tree.document.shares[id.0];
        let link = *self.shares.entry(id.0).or_insert(self.form.add(Label::Link, []));
        (self.form.at(link).atom, self.form.at(link).is_work) = (share.atom, share.is_work);
        if let Some(&(_, definition)) = self.tree.definitions.iter().find(|definition| definition.0 == id) {
            self.also(link, self.tree.program.definition(definition).name.clone());
        }
        let inner = share.node.map(|node| self.node(node));
        self.form.at(link).parts.extend(inner);
        link
    }

    /// The work that a definition has become, unless `mention` is that work.
    fn under_way(&self, definition: DefId, mention: NodeId) -> Option<ShareId> {
        let (share, _) = self.tree.definitions.iter().find(|own| own.1 == definition)?;
        (self.tree.document.shares[share.0].node != Some(mention)).then_some(*share)
    }

    fn also(&mut self, part: Part, word: impl Into<Name>) -> Part {
        self.form.at(part).also = Some(self.form.word(word));
        part
    }

    fn global(&mut self, name: &str, meant: Meant) -> Part {
        let program = self.tree.program;
        match meant {
            // An instance may give a method the equations of another, as it gives `return` those of `pure`.
            Meant::Definition(id) if program.alias_of(id).is_some() => {
                let own = self.form.word(program.definition(id).name.clone());
                self.also(own, name)
            }
            Meant::Definition(id) => {
                let word = self.form.word(name);
                self.form.at(word).is_users = !program.definition(id).in_prelude;
                word
            }
            Meant::Other => self.form.add(self.vocabulary.label(name), []),
            _ => self.form.word(name),
        }
    }

    /// The label of a function that a `do` stands for, which may be written as a name too.
    fn bind(&mut self, function: NodeId) -> Option<Part> {
        let (program, Node::Global(name, meant)) = (self.tree.program, &self.tree.document[function]) else {
            return None;
        };
        let bind = (is_operator(name) && meant.is_bind(program)).then(|| self.form.add(Label::Bind, []))?;
        Some(self.also(bind, &**name))
    }

    fn literal(&mut self, text: &str) -> Part {
        match (text, text.strip_suffix(".0")) {
            ("_", _) => self.form.add(Label::Binder, []),
            _ if text.contains(['…', '<']) => self.form.add(Label::Cut, []),
            (_, Some(whole)) => {
                let number = self.form.word(text);
                self.also(number, whole)
            }
            _ => self.form.word(text),
        }
    }

    fn function(&mut self, clause: &Clause) -> Part {
        let (patterns, body) = (self.nodes(&clause.heads), self.node(clause.body));
        self.form.lambda(patterns, body)
    }

    /// A statement whose pattern can fail reads as that pattern in a `do`, and elsewhere as a lambda with a `case`.
    fn failable(&mut self, clause: &Clause) -> Part {
        let lambda = self.function(clause);
        let Some(&own) = self.form[self.form[lambda].parts[1]].parts.get(1) else { return lambda };
        let link = self.form.add(Label::Link, [own]);
        self.form.at(link).also = Some(lambda);
        link
    }

    /// A `let` among the qualifiers is no part of the form.
    fn qualified(&mut self, label: Label, qualifiers: &[NodeId], last: NodeId) -> Part {
        let (tree, mut parts) = (self.tree, Vec::new());
        for &qualifier in qualifiers.iter().chain([&last]) {
            match &tree.document[qualifier] {
                Node::Bindings(bindings) => self.define(bindings),
                _ => parts.push(self.node(qualifier)),
            }
        }
        self.form.add(label, parts)
    }

    fn alternatives(&mut self, label: Label, clauses: &[Clause]) -> Part {
        let parts: Vec<_> =
            clauses.iter().map(|clause| self.qualified(Label::Alternative, &clause.heads, clause.body)).collect();
        self.form.add(label, parts)
    }

    fn nodes(&mut self, nodes: &[NodeId]) -> Vec<Part> {
        nodes.iter().map(|&node| self.node(node)).collect()
    }

    fn labelled(&mut self, label: Label, nodes: &[NodeId]) -> Part {
        let parts = self.nodes(nodes);
        self.form.add(label, parts)
    }

    fn node(&mut self, id: NodeId) -> Part {
        let document = &self.tree.document;
        grow(|| match &document[id] {
            Node::Literal(text) => self.literal(text),
            Node::Char(character) => self.form.character(*character),
            Node::Nil { .. } => self.form.nil(),
            Node::Cons(head, tail) => {
                let [head, tail] = [*head, *tail].map(|node| self.node(node));
                self.form.cons(head, tail)
            }
            // A source form names a definition that is under way, and a `let` of that name beside it captures the name.
            Node::Global(_, Meant::Definition(own)) if let Some(share) = self.under_way(*own, id) => self.share(share),
            Node::Global(name, meant) => self.bind(id).unwrap_or_else(|| self.global(name, *meant)),
            Node::Bound(binder) => self.bound(*binder),
            Node::Shared(share) | Node::Definition(share) => self.share(*share),
            Node::Apply { function, arguments, .. } => {
                let (function, arguments) = (self.node(*function), self.nodes(arguments));
                self.form.apply(function, arguments)
            }
            Node::Negate(operand) => {
                let operand = self.node(*operand);
                match self.form.number(operand).and_then(|number| number.strip_prefix('-')).map(Name::from) {
                    // CCFL's parser takes `-(-1)` for a literal.
                    Some(number) if !self.tree.program.is_haskell() => self.form.word(number),
                    _ => self.form.negate(operand),
                }
            }
            Node::RightSection(operator, operand) => self.labelled(Label::RightSection, &[*operator, *operand]),
            Node::Range(first, last) => {
                self.labelled(Label::Range { has_end: last.is_some() }, &[first, last.as_slice()].concat())
            }
            Node::Tuple(fields) => self.labelled(Label::Tuple, fields),
            Node::As(name, pattern) => self.labelled(Label::As, &[*name, *pattern]),
            Node::Marked(mark, pattern) => self.labelled(Label::Marked(mark), &[*pattern]),
            Node::Ask(asked, pattern) => self.labelled(Label::Ask, &[*asked, *pattern]),
            Node::If(condition, yes, no) => self.labelled(Label::If, &[*condition, *yes, *no]),
            Node::Generator(clause) => self.labelled(Label::Generator, &[clause.body, clause.heads[0]]),
            Node::Statement(clause) if let Node::Failable(..) = document[clause.body] => self.failable(clause),
            Node::Lambda(clause) | Node::Statement(clause) => self.function(clause),
            Node::Case(subject, clauses) => {
                let mut parts = vec![self.node(*subject)];
                parts.extend(clauses.iter().map(|clause| self.function(clause)));
                self.form.add(Label::Case, parts)
            }
            Node::Let(bindings, body) => {
                self.define(bindings);
                self.node(*body)
            }
            Node::With(binders, body) => {
                let mut parts: Vec<_> = binders.iter().map(|&binder| self.variable(binder)).collect();
                parts.push(self.node(*body));
                self.form.add(Label::Alternative, parts)
            }
            Node::Guarded(clauses) => self.alternatives(Label::Choice, clauses),
            Node::Guards(bindings, clauses) => {
                self.define(bindings);
                self.alternatives(Label::Guards, clauses)
            }
            Node::Comprehension(element, qualifiers) => self.qualified(Label::Comprehension, qualifiers, *element),
            Node::Record(subject, fields) => {
                let mut parts = vec![self.node(*subject)];
                fields
                    .iter()
                    .for_each(|(label, value)| parts.extend([self.form.word(label.clone()), self.node(*value)]));
                self.form.add(Label::Record, parts)
            }
            Node::Failable(_, case) => self.node(*case),
            Node::Bindings(_) | Node::Destructuring(..) | Node::Equation(..) => self.form.add(Label::Cut, []),
        })
    }
}
