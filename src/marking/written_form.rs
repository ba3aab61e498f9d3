//! A line to its form, just as it is written. This needs no types, which a state does not have either.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::exercise::Vocabulary;
use super::form::{Form, Label, Part};
use crate::compile::text::literal::show_surrogate;
use crate::source::Diagnostic;
use crate::stack::grow;
use crate::syntax::ast::{Clause, Expr, Function, Kind, Name, Statement, unqualified};
use crate::syntax::{operators, plain_symbol};
use crate::tree::Float;

type Built<T = Part> = Result<T, Diagnostic>;

#[derive(Default)]
pub struct WrittenForm {
    pub form: Form,
    /// The names that it does not bind.
    pub free: Vec<Name>,
    pub has_annotation: bool,
}

struct Builder<'a> {
    vocabulary: &'a Vocabulary,
    built: WrittenForm,
    /// What each name stands for, the innermost last.
    scope: FxHashMap<Name, Vec<Part>>,
    /// The names in scope, in the order bound.
    bound: Vec<Name>,
    in_pattern: bool,
}

pub fn written_form(expr: &Rc<Expr>, vocabulary: &Vocabulary) -> Built<WrittenForm> {
    let (built, scope, bound) = Default::default();
    let mut builder = Builder { vocabulary, built, scope, bound, in_pattern: false };
    builder.built.form.root = builder.expr(expr)?;
    Ok(builder.built)
}

impl Builder<'_> {
    fn form(&mut self) -> &mut Form {
        &mut self.built.form
    }

    fn bind(&mut self, name: &Name, label: Label) -> Part {
        let part = self.form().add(label, []);
        self.scope.entry(name.clone()).or_default().push(part);
        self.bound.push(name.clone());
        part
    }

    fn scoped(&mut self, build: impl FnOnce(&mut Self) -> Built) -> Built {
        let (outer, part) = (self.bound.len(), build(self)?);
        self.bound.drain(outer..).for_each(|name| _ = self.scope.get_mut(&name).and_then(Vec::pop));
        Ok(part)
    }

    fn define(&mut self, functions: &[Function]) -> Built<()> {
        let links: Vec<_> = functions.iter().map(|function| self.bind(&function.name.name, Label::Link)).collect();
        for (link, function) in links.into_iter().zip(functions) {
            self.built.has_annotation |= function.signature.is_some();
            let equations = function.clauses.iter().map(|clause| self.function(clause)).collect::<Built<_>>()?;
            let defined = self.form().equations(equations);
            self.form().at(link).parts.push(defined);
        }
        Ok(())
    }

    fn name(&mut self, name: &Name) -> Part {
        match self.scope.get(name).and_then(|parts| parts.last().copied()) {
            Some(binder) if self.form()[binder].label == Label::Binder => self.form().add(Label::Use(binder), []),
            Some(link) => link,
            None => {
                self.built.free.push(name.clone());
                let name = self.vocabulary.program.plain_name(plain_symbol(name));
                self.built.form.add(self.vocabulary.label(name), [])
            }
        }
    }

    fn pattern(&mut self, pattern: &Rc<Expr>) -> Built {
        let outer = std::mem::replace(&mut self.in_pattern, true);
        let part = self.expr(pattern);
        self.in_pattern = outer;
        part
    }

    fn function(&mut self, Clause { patterns, body, .. }: &Clause) -> Built {
        self.scoped(|this| {
            let patterns = patterns.iter().map(|pattern| this.pattern(pattern)).collect::<Built<_>>()?;
            let body = this.expr(body)?;
            Ok(this.form().lambda(patterns, body))
        })
    }

    fn qualified(&mut self, label: Label, qualifiers: &[Statement], last: &Rc<Expr>) -> Built {
        self.scoped(|this| {
            let mut parts = Vec::new();
            for qualifier in qualifiers {
                match qualifier {
                    Statement::Plain(test) => parts.push(this.expr(test)?),
                    Statement::Let(functions, _) => this.define(functions)?,
                    Statement::Bind(pattern, source) => {
                        let generator = [this.expr(source)?, this.pattern(pattern)?];
                        parts.push(this.form().add(Label::Generator, generator));
                    }
                }
            }
            parts.push(this.expr(last)?);
            Ok(this.form().add(label, parts))
        })
    }

    fn do_block(&mut self, statements: &[Statement], last: &Rc<Expr>) -> Built {
        let mut steps = Vec::new();
        for statement in statements {
            match statement {
                Statement::Plain(action) => steps.push((self.expr(action)?, self.form().add(Label::Binder, []))),
                Statement::Bind(pattern, action) => steps.push((self.expr(action)?, self.pattern(pattern)?)),
                Statement::Let(functions, _) => self.define(functions)?,
            }
        }
        let (last, form) = (self.expr(last)?, self.form());
        Ok(steps.into_iter().rfold(last, |rest, (action, pattern)| {
            let (bind, rest) = (form.add(Label::Bind, []), form.lambda(vec![pattern], rest));
            form.apply(bind, [action, rest])
        }))
    }

    fn exprs<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Rc<Expr>>) -> Built<Vec<Part>> {
        exprs.into_iter().map(|expr| self.expr(expr)).collect()
    }

    fn labelled<'e>(&mut self, label: Label, exprs: impl IntoIterator<Item = &'e Rc<Expr>>) -> Built {
        self.exprs(exprs).map(|parts| self.form().add(label, parts))
    }

    fn list(&mut self, elements: Vec<Part>) -> Part {
        let nil = self.form().nil();
        elements.into_iter().rfold(nil, |tail, head| self.form().cons(head, tail))
    }

    fn expr(&mut self, expr: &Rc<Expr>) -> Built {
        grow(|| self.kind(expr))
    }

    fn kind(&mut self, expr: &Rc<Expr>) -> Built {
        let program = &self.vocabulary.program;
        let fixities = |name: &str| program.fixity(name);
        Ok(match &expr.kind {
            Kind::Int(value) => self.form().word(value.to_string()),
            Kind::Fraction(value) => self.form().word(Float::nearest(value, false).to_string()),
            Kind::Char(code) => match char::from_u32(*code) {
                Some(character) => self.form().character(character),
                None => self.form().word(show_surrogate(*code)),
            },
            Kind::Text(text) => {
                let characters = text.chars().map(|character| self.form().character(character)).collect();
                self.list(characters)
            }
            Kind::List(elements) => self.exprs(elements).map(|elements| self.list(elements))?,
            Kind::Variable(name) if self.in_pattern => self.bind(name, Label::Binder),
            Kind::Variable(name) | Kind::Constructor(name) | Kind::Primitive(name) => self.name(name),
            Kind::Wildcard => self.form().add(Label::Binder, []),
            Kind::As(alias, inner) => {
                let parts = [self.bind(&alias.name, Label::Binder), self.expr(inner)?];
                self.form().add(Label::As, parts)
            }
            Kind::Negate(operand) => self.expr(operand).map(|operand| self.form().negate(operand))?,
            Kind::Bang(inner) => self.labelled(Label::Marked("!"), [inner])?,
            Kind::Lazy(inner) => self.labelled(Label::Marked("~"), [inner])?,
            Kind::Apply { function, arguments, .. } => {
                let (function, arguments) = (self.expr(function)?, self.exprs(arguments)?);
                self.form().apply(function, arguments)
            }
            Kind::RightSection { operator, operand } => self.labelled(Label::RightSection, [operator, operand])?,
            Kind::Range { first, second, last } => {
                self.labelled(Label::Range { has_end: last.is_some() }, [first].into_iter().chain(second).chain(last))?
            }
            Kind::Tuple(fields) => self.labelled(Label::Tuple, fields)?,
            Kind::Lambda(clause) => self.function(clause)?,
            Kind::If(condition, yes, no) => self.labelled(Label::If, [condition, yes, no])?,
            Kind::Case(subject, alternatives) => {
                let mut parts = vec![self.expr(subject)?];
                for alternative in alternatives {
                    parts.push(self.function(alternative)?);
                }
                self.form().add(Label::Case, parts)
            }
            Kind::Let(functions, body) => self.scoped(|this| this.define(functions).and_then(|()| this.expr(body)))?,
            Kind::With(_, body) => self.expr(body)?,
            // Only the checker can tell what the guards of a choice bind, so the machine's reading must serve.
            Kind::Guarded(alternatives) => {
                self.labelled(Label::Cut, alternatives.iter().flat_map(|own| own.patterns.iter().chain([&own.body])))?
            }
            Kind::Record(subject, fields) => {
                let mut parts = vec![self.expr(subject)?];
                for (label, value) in fields {
                    parts.extend([self.form().word(unqualified(&label.name)), self.expr(value)?]);
                }
                self.form().add(Label::Record, parts)
            }
            Kind::Guards(guards, functions) => self.scoped(|this| {
                this.define(functions)?;
                let alternatives = guards.iter().map(|own| this.qualified(Label::Alternative, &own.guard, &own.body));
                let alternatives: Vec<_> = alternatives.collect::<Built<_>>()?;
                Ok(this.form().add(Label::Guards, alternatives))
            })?,
            Kind::Do(statements, last) => self.scoped(|this| this.do_block(statements, last))?,
            Kind::Comprehension(element, qualifiers) => self.qualified(Label::Comprehension, qualifiers, element)?,
            Kind::Chain(items) => self.expr(&operators::resolve(items, &fixities)?)?,
            Kind::ChainSection { operator, operand, operand_on_right } => {
                let section = operators::section(operator.clone(), operand, *operand_on_right, &fixities)?;
                self.expr(&Expr::new(section, expr.span.clone()))?
            }
            Kind::View(function, pattern) => self.labelled(Label::Cut, [function, pattern])?,
            Kind::Annotated(inner, _) | Kind::Typed(inner, _) => {
                self.built.has_annotation = true;
                self.expr(inner)?
            }
        })
    }
}
