//! One spelling for all expressions that differ only in bound names, parentheses, the spelling of lists, and where
//! a `let` stands. It is a prefix notation that only `==` reads.

use std::collections::VecDeque;
use std::fmt::{Display, Write};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::source::Diagnostic;
use crate::stack::grow;
use crate::syntax::ast::{Clause, Expr, Function, Ident, Kind, Name, Statement, unqualified};
use crate::syntax::{Language, operators, plain_symbol};
use crate::types::Program;
use crate::types::Query;

type Done = Result<(), Diagnostic>;
/// The innermost binder.
type Scope = Option<usize>;
type Equations = Vec<(Vec<Rc<Expr>>, Rc<Expr>)>;

struct Binder {
    name: Name,
    outer: Scope,
    /// Given at its first use.
    number: Option<usize>,
    /// What a `let` binds it to, until that is written.
    definition: Option<(Equations, Scope)>,
}

struct Form<'a> {
    program: &'a Program,
    query: &'a Query,
    text: String,
    binders: Vec<Binder>,
    /// The logical variables that the run has made.
    made: FxHashMap<Name, usize>,
    numbered: usize,
    /// Definitions are written after the whole term, in the order of their first use.
    due: VecDeque<usize>,
}

pub fn form(expr: &Rc<Expr>, program: &Program, query: &Query) -> Result<String, Diagnostic> {
    let (text, binders, made, due) = Default::default();
    let mut form = Form { program, query, text, binders, made, numbered: 0, due };
    form.expr(expr, None)?;
    let mut unused = 0..;
    while let Some(next) = form.due.pop_front().or_else(|| unused.next().filter(|&next| next < form.binders.len())) {
        if form.literal(next).is_none()
            && let Some((equations, scope)) = form.binders[next].definition.take()
        {
            form.variable(next);
            form.word(format_args!("={}", equations.len()));
            equations.iter().try_for_each(|(patterns, body)| form.function(patterns, body, scope))?;
        }
    }
    Ok(form.text)
}

impl Form<'_> {
    fn word(&mut self, word: impl Display) {
        write!(self.text, "{word} ").ok();
    }

    fn bind(&mut self, names: impl IntoIterator<Item = Ident>, scope: Scope) -> Scope {
        names.into_iter().fold(scope, |outer, Ident { name, .. }| {
            self.binders.push(Binder { name, outer, number: None, definition: None });
            Some(self.binders.len() - 1)
        })
    }

    fn define(&mut self, functions: &[Function], scope: Scope) -> Scope {
        let first = self.binders.len();
        let scope = self.bind(functions.iter().map(|function| function.name.clone()), scope);
        for (binder, function) in self.binders[first..].iter_mut().zip(functions) {
            let equations = function.clauses.iter().map(|clause| (clause.patterns.clone(), clause.body.clone()));
            binder.definition = Some((equations.collect(), scope));
        }
        scope
    }

    /// A shared number may be written in place or under a name.
    fn literal(&self, binder: usize) -> Option<Rc<Expr>> {
        let [(patterns, body)] = &self.binders[binder].definition.as_ref()?.0[..] else { return None };
        let is_literal = patterns.is_empty() && matches!(body.kind, Kind::Int(_) | Kind::Fraction(_) | Kind::Char(_));
        is_literal.then(|| body.clone())
    }

    fn variable(&mut self, binder: usize) {
        if self.binders[binder].number.is_none() {
            self.binders[binder].number = Some(self.numbered);
            self.numbered += 1;
            self.due.push_back(binder);
        }
        let number = self.binders[binder].number.unwrap_or_default();
        self.word(format_args!("#{number}"));
    }

    fn name(&mut self, name: &Name, scope: Scope, is_called: bool) -> Done {
        let mut binders = std::iter::successors(scope, |&binder| self.binders[binder].outer);
        let is_made = || {
            let is_in_query = self.query.free.iter().any(|(variable, _)| variable.name == *name);
            self.program.language() == Language::Ccfl && !is_called && !is_in_query && !self.program.knows(name)
        };
        match binders.find(|&binder| self.binders[binder].name == *name) {
            Some(binder) => match self.literal(binder) {
                Some(literal) => self.expr(&literal, None)?,
                None => self.variable(binder),
            },
            None if is_made() => {
                let next = self.made.len();
                let number = *self.made.entry(name.clone()).or_insert(next);
                self.word(format_args!("?{number}"));
            }
            // A monad without a `return` of its own shows `pure` for it.
            None if &**name == "return" => self.word("pure"),
            None => self.word(plain_symbol(unqualified(name))),
        }
        Ok(())
    }

    fn call<'e>(&mut self, head: impl Display, parts: impl IntoIterator<Item = &'e Rc<Expr>>, scope: Scope) -> Done {
        let parts = Vec::from_iter(parts);
        self.word(format_args!("@{} {head}", parts.len()));
        parts.into_iter().try_for_each(|part| self.expr(part, scope))
    }

    /// The same tree with its operators grouped and without an annotation.
    fn grouped(&self, expr: &Rc<Expr>) -> Result<Rc<Expr>, Diagnostic> {
        let fixities = |name: &str| self.program.fixity(name);
        match &expr.kind {
            Kind::Chain(items) => operators::resolve(items, &fixities),
            Kind::ChainSection { operator, operand, operand_on_right } => {
                let section = operators::section(operator.clone(), operand, *operand_on_right, &fixities)?;
                Ok(Expr::new(section, expr.span.clone()))
            }
            Kind::Annotated(inner, _) | Kind::With(_, inner) => grow(|| self.grouped(inner)),
            _ => Ok(expr.clone()),
        }
    }

    fn application(&mut self, mut head: Rc<Expr>, scope: Scope) -> Done {
        // The last argument comes first.
        let mut all = Vec::new();
        loop {
            head = match &head.kind {
                Kind::Apply { function, arguments, .. } => {
                    all.extend(arguments.iter().rev().cloned());
                    self.grouped(function)?
                }
                Kind::RightSection { operator, operand } if !all.is_empty() => {
                    all.insert(all.len() - 1, operand.clone());
                    operator.clone()
                }
                _ => break,
            };
        }
        self.word(format_args!("@{}", all.len()));
        match &head.kind {
            Kind::Variable(name) => self.name(name, scope, true)?,
            _ => self.expr(&head, scope)?,
        }
        all.iter().rev().try_for_each(|argument| self.expr(argument, scope))
    }

    fn function(&mut self, patterns: &[Rc<Expr>], body: &Rc<Expr>, mut scope: Scope) -> Done {
        for pattern in patterns {
            self.word("\\");
            scope = self.pattern(pattern, scope)?;
        }
        self.expr(body, scope)
    }

    fn pattern(&mut self, pattern: &Rc<Expr>, scope: Scope) -> Result<Scope, Diagnostic> {
        let scope = self.bind(pattern.binders(), scope);
        self.expr(pattern, scope).map(|()| scope)
    }

    /// Writes them, and then `last` in their scope.
    fn statements(&mut self, what: &str, statements: &[Statement], last: &Rc<Expr>, mut scope: Scope) -> Done {
        self.word(format_args!("{what}{}", statements.len()));
        for statement in statements {
            match statement {
                Statement::Plain(expr) => self.expr(expr, scope)?,
                Statement::Bind(pattern, source) => {
                    self.call("<-", [source], scope)?;
                    scope = self.pattern(pattern, scope)?;
                }
                Statement::Let(functions, _) => {
                    self.word("let");
                    scope = self.define(functions, scope);
                }
            }
        }
        self.expr(last, scope)
    }

    fn expr(&mut self, expr: &Rc<Expr>, scope: Scope) -> Done {
        let expr = self.grouped(expr)?;
        grow(|| self.kind(&expr, scope))
    }

    fn kind(&mut self, expr: &Rc<Expr>, scope: Scope) -> Done {
        match &expr.kind {
            Kind::Int(value) => self.word(value),
            Kind::Fraction(value) => self.word(value),
            Kind::Char(code) => self.word(format_args!("'{code}'")),
            Kind::Text(text) => {
                text.chars().map(u32::from).for_each(|code| self.word(format_args!("@2 : '{code}'")));
                self.word("[]");
            }
            Kind::List(elements) => {
                for element in elements {
                    self.word("@2 :");
                    self.expr(element, scope)?;
                }
                self.word("[]");
            }
            Kind::Variable(name) => self.name(name, scope, false)?,
            Kind::Constructor(name) | Kind::Primitive(name) => self.word(unqualified(name)),
            Kind::Wildcard => self.word("_"),
            Kind::As(alias, inner) => {
                self.word("as");
                self.name(&alias.name, scope, false)?;
                self.expr(inner, scope)?;
            }
            Kind::Negate(operand) => self.call("negate", [operand], scope)?,
            Kind::Bang(inner) => self.call("bang!", [inner], scope)?,
            Kind::Lazy(inner) => self.call("lazy!", [inner], scope)?,
            Kind::Apply { .. } => self.application(expr.clone(), scope)?,
            Kind::RightSection { operator, operand } => self.call("section!", [operator, operand], scope)?,
            Kind::Range { first, second, last } => {
                let (then, to) = (second.as_ref().map_or("", |_| "Then"), last.as_ref().map_or("", |_| "To"));
                self.call(format_args!("enumFrom{then}{to}"), [first].into_iter().chain(second).chain(last), scope)?
            }
            Kind::Tuple(parts) if parts.is_empty() => self.word("()"),
            Kind::Tuple(parts) => self.call(format_args!("({})", ",".repeat(parts.len() - 1)), parts, scope)?,
            Kind::Lambda(clause) => self.function(&clause.patterns, &clause.body, scope)?,
            Kind::If(condition, yes, no) => self.call("if", [condition, yes, no], scope)?,
            Kind::Case(subject, alternatives) => {
                self.call(format_args!("case{}", alternatives.len()), [subject], scope)?;
                alternatives.iter().try_for_each(|clause| self.function(&clause.patterns, &clause.body, scope))?;
            }
            Kind::Let(functions, body) => {
                let scope = self.define(functions, scope);
                self.expr(body, scope)?;
            }
            Kind::Guarded(alternatives) => {
                let parts = alternatives.iter().flat_map(|Clause { patterns, body, .. }| patterns.iter().chain([body]));
                self.call("|", parts, scope)?;
            }
            Kind::Record(subject, fields) => {
                let labels: Vec<_> = fields.iter().map(|(label, _)| unqualified(&label.name)).collect();
                self.call(
                    format_args!("{labels:?}"),
                    [subject].into_iter().chain(fields.iter().map(|field| &field.1)),
                    scope,
                )?;
            }
            Kind::Guards(guards, functions) => {
                let scope = self.define(functions, scope);
                self.word(format_args!("|{}", guards.len()));
                guards.iter().try_for_each(|guarded| self.statements("|", &guarded.guard, &guarded.body, scope))?;
            }
            Kind::Do(statements, last) => self.statements("do", statements, last, scope)?,
            Kind::Comprehension(element, statements) => self.statements("[|", statements, element, scope)?,
            Kind::Chain(_) | Kind::ChainSection { .. } | Kind::Annotated(..) | Kind::With(..) => {
                self.expr(expr, scope)?
            }
        }
        Ok(())
    }
}
