//! The source forms behind lifted functions to a document, with their variables filled in.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::document::{Binder, Clause, Meant, Node, NodeId};
use super::state::Reader;
use crate::compile::text::notation::{number_text, qualified};
use crate::compile::{Form, Function, FunctionId, Head};
use crate::engine::{Language, Strategy};
use crate::library::Pragma;
use crate::machine::store::term::Term;
use crate::stack::grow;
use crate::syntax::ast::is_operator;
use crate::tree::{
    Alternative, Ask, Builtin, ConId, DefId, Equation, Expr, ExprKind, Group, Local, Name, Pattern, Purpose,
};

#[derive(Clone, Copy)]
enum Meaning {
    Captured(Term),
    Bound(Binder),
    Function(FunctionId),
    /// A variable that the compiler has made up for what is written so.
    Written(NodeId),
}

/// What the variables of a source form stand for, by their ids.
pub struct Scope {
    meanings: FxHashMap<u32, Meaning>,
    /// The scrutinees, which the graph computes.
    computed: FxHashMap<*const Expr, Term>,
}

impl Scope {
    pub fn of(function: &Function, captured: &[Term]) -> Self {
        let mut scope = Self::with(function.form.captures().iter(), captured);
        scope.meanings.extend(function.mentions.iter().map(|&(id, function)| (id, Meaning::Function(function))));
        scope
    }

    pub fn with<'a>(variables: impl Iterator<Item = &'a Local>, terms: &[Term]) -> Self {
        let meanings = variables.zip(terms).map(|(local, &term)| (local.id, Meaning::Captured(term)));
        Self { meanings: meanings.collect(), computed: FxHashMap::default() }
    }

    pub fn computed_for(&self, scrutinee: &Rc<Expr>) -> Option<Term> {
        self.computed.get(&Rc::as_ptr(scrutinee)).copied()
    }

    /// Adds the variables of another scope that this one lacks.
    pub fn extend(&mut self, other: Scope) {
        other.meanings.into_iter().for_each(|(id, meaning)| _ = self.meanings.entry(id).or_insert(meaning));
    }

    pub fn stand_for(&mut self, variable: u32, written: NodeId) {
        self.meanings.insert(variable, Meaning::Written(written));
    }

    pub fn with_computed(self, scrutinees: &[Rc<Expr>], values: &[Term]) -> Self {
        Self { computed: scrutinees.iter().map(Rc::as_ptr).zip(values.iter().copied()).collect(), ..self }
    }
}

impl Reader<'_> {
    pub fn expression(&mut self, scope: &mut Scope, expr: &Rc<Expr>) -> NodeId {
        if let Some(term) = scope.computed_for(expr) {
            return self.term(term);
        }
        if !self.take_room() {
            return self.document.cut();
        }
        grow(|| self.form(scope, expr))
    }

    fn expressions(&mut self, scope: &mut Scope, exprs: &[Rc<Expr>]) -> Vec<NodeId> {
        // Once there is no room, one `…` stands for the rest.
        let fitting = &exprs[..exprs.len().min(self.room.saturating_add(2))];
        let program = &self.machine.fixed.code.program;
        fitting.iter().filter(|expr| !program.is_passed(expr)).map(|expr| self.expression(scope, expr)).collect()
    }

    fn form(&mut self, scope: &mut Scope, expr: &Expr) -> NodeId {
        let node = match &expr.kind {
            ExprKind::Int(number) => Node::Literal(number_text(number, self.room)),
            ExprKind::Char(code) => character(*code),
            ExprKind::Text(text) => return self.text(text),
            ExprKind::Local(local) => return self.variable(scope, local),
            ExprKind::Global(id) => return self.global_call(*id, Vec::new(), false),
            ExprKind::Constructor(id) => return self.constructor(*id, Vec::new()),
            ExprKind::Builtin(builtin) => return self.builtin(*builtin),
            ExprKind::Float(float) => Node::Literal(float.to_string()),
            ExprKind::Statement(equation) => Node::Statement(self.statement(scope, equation)),
            ExprKind::Guards(groups, alternatives) => {
                let bindings = self.groups(scope, groups);
                let alternative = |Alternative { guard, body, .. }: &Alternative| {
                    let heads = guard.iter().map(|ask| self.qualifier(scope, ask, true)).collect();
                    Clause { binders: Vec::new(), heads, body: self.expression(scope, body) }
                };
                Node::Guards(bindings, alternatives.iter().map(alternative).collect())
            }
            ExprKind::Comprehension(..) => {
                let (mut qualifiers, mut rest) = (Vec::new(), expr);
                while let ExprKind::Comprehension(ask, more) = &rest.kind {
                    qualifiers.push(self.qualifier(scope, ask, false));
                    rest = more;
                }
                let ExprKind::List(element) = &rest.kind else { unreachable!("a comprehension ends in its element") };
                Node::Comprehension(self.expression(scope, &element[0]), qualifiers)
            }
            ExprKind::Overloaded(..) | ExprKind::Fraction(_) | ExprKind::Update(..) => {
                unreachable!("specialising replaces these")
            }
            ExprKind::Apply { function, arguments, infix } => {
                return self.application(scope, function, arguments, *infix);
            }
            ExprKind::RightSection { operator, operand } => {
                let [operator, operand] = [operator, operand].map(|part| self.expression(scope, part));
                return self.right_section(operator, operand);
            }
            ExprKind::List(elements) => {
                let (elements, nil) =
                    (self.expressions(scope, elements), self.document.add(Node::Nil { is_string: false }));
                return self.document.list(elements, nil);
            }
            ExprKind::Tuple(fields) => Node::Tuple(self.expressions(scope, fields)),
            ExprKind::Lambda(equation) if equation.patterns.iter().all(Pattern::is_passed) => {
                return self.expression(scope, &equation.body);
            }
            ExprKind::Lambda(equation) => Node::Lambda(self.clause(scope, equation)),
            ExprKind::If(condition, yes, no) => {
                let [condition, yes, no] = [condition, yes, no].map(|part| self.expression(scope, part));
                Node::If(condition, yes, no)
            }
            ExprKind::Case(scrutinee, alternatives) => {
                Node::Case(self.expression(scope, scrutinee), self.clauses(scope, alternatives))
            }
            ExprKind::Let(groups, body) => match (self.groups(scope, groups), self.expression(scope, body)) {
                (bindings, body) if bindings.is_empty() => return body,
                (bindings, body) => Node::Let(bindings, body),
            },
            ExprKind::With(variables, body) => Node::With(
                variables.iter().map(|local| self.bind(scope, local)).collect(),
                self.expression(scope, body),
            ),
            ExprKind::Guarded(alternatives) => {
                Node::Guarded(alternatives.iter().map(|alternative| self.alternative(scope, alternative)).collect())
            }
        };
        self.document.add(node)
    }

    fn groups(&mut self, scope: &mut Scope, groups: &[Group]) -> Vec<(Binder, Vec<Clause>)> {
        let mut bindings: Vec<_> = groups.iter().flat_map(|group| &group.bindings).collect();
        bindings.sort_by_key(|binding| binding.equations[0].span.bytes().start);
        let binders: Vec<_> = bindings.iter().map(|binding| self.bind(scope, &binding.local)).collect();
        self.bindings(scope, binders, bindings, false)
    }

    /// A part of a guard or of a comprehension.
    fn qualifier(&mut self, scope: &mut Scope, ask: &Ask, in_guard: bool) -> NodeId {
        let node = match ask {
            Ask::Holds(test) if in_guard && matches!(test.kind, ExprKind::Constructor(ConId::TRUE)) => {
                Node::Global(qualified(&self.machine.fixed.code.program, "otherwise", true), Meant::Other)
            }
            Ask::Holds(test) => return self.expression(scope, test),
            Ask::Let(groups) => Node::Bindings(self.groups(scope, groups)),
            Ask::Matches(source, pattern) => {
                let body = self.expression(scope, source);
                let binders = shown_binders(pattern).map(|local| self.bind(scope, local)).collect();
                Node::Generator(Clause { binders, heads: vec![self.pattern(scope, pattern)], body })
            }
        };
        self.document.add(node)
    }

    /// The checker gives a pattern that can fail a `case` at the place of its statement.
    fn statement(&mut self, scope: &mut Scope, equation: &Equation) -> Clause {
        let mut clause = self.clause(scope, equation);
        if let (Node::Case(_, alternatives), true) =
            (&self.document[clause.body], equation.body.span.bytes() == equation.span.bytes())
        {
            clause.body = self.document.add(Node::Failable(alternatives[0].clone(), clause.body));
        }
        clause
    }

    fn application(&mut self, scope: &mut Scope, function: &Rc<Expr>, arguments: &[Rc<Expr>], infix: bool) -> NodeId {
        let arguments = self.expressions(scope, arguments);
        match function.kind {
            ExprKind::Global(id) => self.global_call(id, arguments, infix),
            ExprKind::Constructor(id) if !infix || id == ConId::CONS => self.constructor(id, arguments),
            ExprKind::Builtin(builtin) if builtin.is_negation() && arguments.len() == 1 => {
                self.document.add(Node::Negate(arguments[0]))
            }
            _ => {
                let function = self.expression(scope, function);
                self.document.apply(function, arguments, infix)
            }
        }
    }

    /// A call, or the syntax that stands for it.
    pub fn global_call(&mut self, id: DefId, mut arguments: Vec<NodeId>, infix: bool) -> NodeId {
        let program = &self.machine.fixed.code.program;
        let definition = program.definition(id);
        let is_range = |pragma| {
            program.pragma(id, pragma).is_some()
                && program.type_of_definition(id).parameters().count() == arguments.len()
        };
        let node = match (&definition.purpose, arguments.len()) {
            _ if is_range(Pragma::Range) => Node::Range(arguments, None),
            _ if is_range(Pragma::RangeTo) => Node::Range(arguments[..arguments.len() - 1].to_vec(), arguments.pop()),
            _ if is_range(Pragma::Codes) => {
                let last = ["0", "1114111"].map(|end| self.document.add(Node::Literal(end.into())));
                let descends = self.builtin(Builtin::Less);
                let descends = self.document.apply(descends, vec![arguments[1], arguments[0]], true);
                Node::Range(arguments, Some(self.document.add(Node::If(descends, last[0], last[1]))))
            }
            (Purpose::Perform, 1) => return arguments[0],
            (Purpose::Update(labels), ..) => return self.update(labels, arguments),
            _ => {
                let name = qualified(program, program.alias_of(id).unwrap_or(&definition.name), definition.in_prelude);
                let function = self.document.add(Node::Global(name, Meant::Definition(id)));
                return self.document.apply(function, arguments, infix);
            }
        };
        self.document.add(node)
    }

    /// Where calls go through `app`, an update gets its record and its fields one by one. Until then it is a lambda.
    fn update(&mut self, labels: &[Name], mut arguments: Vec<NodeId>) -> NodeId {
        let lacking = (arguments.len()..=labels.len()).map(|index| if index == 0 { "r" } else { "x" });
        let binders: Vec<_> = lacking.map(|name| self.document.binder(&name.into())).collect();
        let heads: Vec<_> = binders.iter().map(|&binder| self.document.add(Node::Bound(binder))).collect();
        arguments.extend(binders.iter().map(|&binder| self.document.add(Node::Bound(binder))));
        let fields = labels.iter().cloned().zip(arguments[1..].iter().copied()).collect();
        let body = self.document.add(Node::Record(arguments[0], fields));
        if binders.is_empty() { body } else { self.document.add(Node::Lambda(Clause { binders, heads, body })) }
    }

    pub fn builtin(&mut self, builtin: Builtin) -> NodeId {
        let code = &self.machine.fixed.code;
        let is_unknown = code.program.language() == Language::Haskell && !code.program.knows(builtin.name());
        let name = match builtin {
            Builtin::Ord if is_unknown => qualified(&code.program, "fromEnum", true),
            Builtin::Chr if is_unknown => qualified(&code.program, "toEnum", true),
            _ => code.head_name(Head::Builtin(builtin)),
        };
        self.document.add(Node::Global(name, Meant::Builtin(builtin)))
    }

    pub fn constructor(&mut self, id: ConId, fields: Vec<NodeId>) -> NodeId {
        let program = &self.machine.fixed.code.program;
        let constructor = program.constructor(id);
        let name = match (id, &fields[..]) {
            (ConId::NIL, _) => return self.document.add(Node::Nil { is_string: false }),
            (ConId::CONS, &[head, tail]) => return self.document.add(Node::Cons(head, tail)),
            (ConId::CONS, _) => ":".to_string(),
            _ => qualified(program, &constructor.name, constructor.in_prelude),
        };
        let infix = constructor.is_infix || is_operator(&name);
        let function = self.document.add(Node::Global(name, Meant::Constructor(id)));
        // The label of a `newtype` only serves to unwrap it, so it is not written as a record.
        let is_newtype = constructor.is_newtype || program.view_of_type(constructor.data).is_some();
        if !is_newtype && !fields.is_empty() && fields.len() == constructor.labels.len() {
            return self.document.add(Node::Record(function, constructor.labels.iter().cloned().zip(fields).collect()));
        }
        self.document.apply(function, fields, infix)
    }

    /// Only a name can stand in a section. For any other function it takes a lambda.
    pub fn right_section(&mut self, operator: NodeId, operand: NodeId) -> NodeId {
        if matches!(self.document[operator], Node::Global(..) | Node::Bound(_)) {
            return self.document.add(Node::RightSection(operator, operand));
        }
        let binder = self.document.binder(&"x".into());
        let left = self.document.add(Node::Bound(binder));
        let body = self.document.apply(operator, vec![left, operand], false);
        self.document.add(Node::Lambda(Clause { binders: vec![binder], heads: vec![left], body }))
    }

    fn text(&mut self, text: &str) -> NodeId {
        let characters = text
            .chars()
            .take(self.room.saturating_add(1))
            .map(|character| self.document.add(Node::Char(character)))
            .collect();
        let nil = self.document.add(Node::Nil { is_string: true });
        self.document.list(characters, nil)
    }

    fn variable(&mut self, scope: &Scope, local: &Local) -> NodeId {
        match scope.meanings[&local.id] {
            Meaning::Captured(term) => {
                let outer = self.parent.take();
                let node = self.term(term);
                self.parent = outer;
                node
            }
            Meaning::Bound(binder) => self.document.add(Node::Bound(binder)),
            Meaning::Written(node) => node,
            Meaning::Function(id) => {
                let captured =
                    self.machine.fixed.code[id].form.captures().iter().map(|local| match scope.meanings[&local.id] {
                        Meaning::Captured(term) => term,
                        _ => unreachable!("what a mentioned function captures is captured too"),
                    });
                self.local_function(id, &captured.collect::<Vec<_>>())
            }
        }
    }

    /// The name of a local function. Its group is defined once for each list of captured values.
    pub fn local_function(&mut self, id: FunctionId, captured: &[Term]) -> NodeId {
        let code = &self.machine.fixed.code;
        let Form::Local { group, index } = &code[id].form else { unreachable!("a local function has a group") };
        let key = (group.first, captured.iter().map(|&term| self.machine.graph.follow(term)).collect());
        let binder = match self.instances.get(&key) {
            Some(binders) => binders[*index],
            None => {
                let mut scope = Scope::of(&code[group.first], captured);
                let binders: Vec<_> =
                    group.bindings.iter().map(|binding| self.bind(&mut scope, &binding.local)).collect();
                let binder = binders[*index];
                self.instances.insert(key, binders.clone());
                // Without cycles, the whole value of a recursive pattern is called like a function. It stays unnamed
                // in a message, and in the bare tree, against which derivations without that name are marked.
                let is_shown = self.style.is_line || !(self.is_bare || self.is_quotation);
                let names_whole = is_shown && self.machine.strategy != Strategy::Need;
                let functions = self.bindings(&mut scope, binders, group.bindings.iter().collect(), names_whole);
                self.document.functions.extend(functions);
                binder
            }
        };
        self.document.add(Node::Bound(binder))
    }

    pub fn bind(&mut self, scope: &mut Scope, local: &Local) -> Binder {
        let binder = self.document.binder(&local.name);
        scope.meanings.insert(local.id, Meaning::Bound(binder));
        binder
    }

    pub fn clauses(&mut self, scope: &mut Scope, equations: &[Equation]) -> Vec<Clause> {
        let fitting = &equations[..equations.len().min(self.room.saturating_add(1))];
        fitting.iter().map(|equation| self.clause(scope, equation)).collect()
    }

    fn clause(&mut self, scope: &mut Scope, equation: &Equation) -> Clause {
        // A dependent guard repeats a pattern, whose names then hide those of the original.
        let locals: Vec<_> = equation.patterns.iter().flat_map(shown_binders).collect();
        let hidden: Vec<_> =
            locals.iter().filter_map(|local| Some((local.id, *scope.meanings.get(&local.id)?))).collect();
        let binders = locals.into_iter().map(|local| self.bind(scope, local)).collect();
        let heads = self.patterns(scope, &equation.patterns);
        let body = self.expression(scope, &equation.body);
        scope.meanings.extend(hidden);
        Clause { binders, heads, body }
    }

    fn patterns(&mut self, scope: &mut Scope, patterns: &[Pattern]) -> Vec<NodeId> {
        patterns.iter().filter(|own| !own.is_passed()).map(|own| grow(|| self.pattern(scope, own))).collect()
    }

    pub fn pattern(&mut self, scope: &mut Scope, pattern: &Pattern) -> NodeId {
        let node = match pattern {
            Pattern::Wildcard => Node::wildcard(),
            // Unlike a value, it stays as it was written if it is a string.
            Pattern::Constructor(ConId::NIL, _) => Node::Literal("[]".into()),
            Pattern::List(elements) if elements.is_empty() => Node::Literal("[]".into()),
            Pattern::Int(number) => Node::Literal(number_text(number, self.room)),
            Pattern::Char(code) => character(*code),
            Pattern::Text(text) => return self.text(text),
            Pattern::Tuple(fields) => Node::Tuple(self.patterns(scope, fields)),
            Pattern::Constructor(id, fields) => {
                let fields = self.patterns(scope, fields);
                return self.constructor(*id, fields);
            }
            Pattern::List(elements) => {
                let (elements, nil) =
                    (self.patterns(scope, elements), self.document.add(Node::Nil { is_string: false }));
                return self.document.list(elements, nil);
            }
            Pattern::Bind(local) => return self.variable(scope, local),
            Pattern::As(local, inner) => Node::As(self.variable(scope, local), self.pattern(scope, inner)),
            Pattern::Bang(inner) => Node::Marked("!", self.pattern(scope, inner)),
            Pattern::Lazy(inner) => Node::Marked("~", self.pattern(scope, inner)),
            Pattern::Known(expr) | Pattern::Number(expr) => return self.expression(scope, expr),
            Pattern::Type(_) | Pattern::View(..) => unreachable!("specialising replaces these"),
        };
        self.document.add(node)
    }
}

fn shown_binders(pattern: &Pattern) -> impl Iterator<Item = &Local> {
    pattern.binders().filter(|local| !local.is_passed())
}

fn character(code: u32) -> Node {
    char::from_u32(code).map_or_else(|| Node::Literal(crate::compile::text::literal::show_surrogate(code)), Node::Char)
}
