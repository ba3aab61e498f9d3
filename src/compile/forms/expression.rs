//! An expression to atoms and values.

use std::rc::Rc;

use super::lifting::is_lifted;
use crate::compile::body::Draft;
use crate::compile::compiler::Compiler;
use crate::compile::*;
use crate::engine::{AppMode, Strategy};
use crate::stack::grow;
use crate::tree::{Builtin, Expr, ExprKind};

/// A function that is known where it is called.
struct Known {
    callee: Callee,
    arity: usize,
    /// The variables that it captures, which are its first arguments.
    captured: Vec<Operand>,
}

impl Compiler<'_> {
    pub fn expression(&mut self, draft: &mut Draft, expr: &Rc<Expr>) -> Operand {
        grow(|| match &expr.kind {
            ExprKind::Int(number) => Operand::Constant(self.constant(Constant::Int(number.clone()))),
            ExprKind::Char(character) => self.character(*character),
            ExprKind::Text(text) => {
                let characters = text.chars().map(|character| self.character(character.into())).collect();
                self.list(draft, characters)
            }
            ExprKind::List(elements) => {
                let elements = self.expressions(draft, elements);
                self.list(draft, elements)
            }
            ExprKind::Tuple(fields) => {
                let shape = self.shape(Shape::Tuple(fields.len() as u32));
                let fields = self.expressions(draft, fields);
                self.data(draft, shape, fields)
            }
            ExprKind::RightSection { operator, operand } => {
                let fields = vec![self.expression(draft, operator), self.expression(draft, operand)];
                self.data(draft, ShapeId::SECTION, fields)
            }
            ExprKind::Let(groups, body) => self.let_in(draft, groups, body, &expr.span),
            ExprKind::With(variables, body) => {
                for variable in variables {
                    self.code.variable_names.insert(variable.name.clone());
                    let operand = draft.make(Make::Variable(variable.name.clone()));
                    draft.bind(variable, operand);
                }
                self.expression(draft, body)
            }
            ExprKind::Local(local) if draft.scope.contains_key(&local.id) => draft.scope[&local.id],
            ExprKind::Float(float) => Operand::Constant(self.constant(Constant::Float(*float))),
            ExprKind::Comprehension(..) => {
                let nil = self.list(draft, Vec::new());
                self.comprehension(draft, expr, nil)
            }
            ExprKind::Lambda(_) | ExprKind::Statement(_) => self.application(draft, expr),
            _ if is_lifted(expr) => self.branch(draft, expr),
            _ => self.application(draft, expr),
        })
    }

    pub fn expressions(&mut self, draft: &mut Draft, exprs: &[Rc<Expr>]) -> Vec<Operand> {
        exprs.iter().map(|expr| self.expression(draft, expr)).collect()
    }

    /// A function with any number of arguments, none included.
    fn application(&mut self, draft: &mut Draft, expr: &Rc<Expr>) -> Operand {
        let (function, arguments, infix) = spine(expr);
        let site = self.site(&expr.span, infix);
        match self.known(draft, &function) {
            Some(known) => {
                let arguments = self.expressions(draft, &arguments);
                self.call(draft, known, arguments, site)
            }
            None => {
                let function = self.expression(draft, &function);
                let arguments = self.expressions(draft, &arguments);
                self.apply(draft, function, arguments, site)
            }
        }
    }

    fn known(&mut self, draft: &Draft, function: &Rc<Expr>) -> Option<Known> {
        let id = match &function.kind {
            ExprKind::Global(definition) => self.definition(*definition),
            ExprKind::Local(local) => *self.owner.local_functions.get(&local.id)?,
            ExprKind::Lambda(equation) | ExprKind::Statement(equation) => {
                self.lifted(function, |compiler| compiler.lambda(function, equation))
            }
            ExprKind::Builtin(operator @ (Builtin::And | Builtin::Or | Builtin::Seq)) => {
                self.operator(*operator, &function.span)
            }
            ExprKind::Builtin(builtin) => {
                let callee = Callee::Head(Head::Builtin(*builtin));
                return Some(Known { callee, arity: builtin.arity(), captured: Vec::new() });
            }
            ExprKind::Constructor(id) => {
                let arity = self.program.constructor(*id).arity();
                return Some(Known { callee: Callee::Constructor(self.constructor(*id)), arity, captured: Vec::new() });
            }
            _ => return None,
        };
        let function = &self.code[id];
        let captured = function.form.captures().iter().map(|local| draft.scope[&local.id]).collect();
        Some(Known { callee: Callee::Head(Head::Function(id)), arity: function.arity as usize, captured })
    }

    fn call(&mut self, draft: &mut Draft, known: Known, mut arguments: Vec<Operand>, site: SiteId) -> Operand {
        let Known { callee, arity, captured: mut held } = known;
        let through_app = self.is_explicit() && matches!(callee, Callee::Head(Head::Function(_)));
        let direct = if through_app { 0 } else { arguments.len().min(arity - held.len()) };
        held.extend(arguments.drain(..direct));
        let result = match callee {
            _ if held.len() < arity => {
                let shape = self.shape(Shape::Partial { callee, arity: arity as u32 });
                self.data(draft, shape, held)
            }
            Callee::Constructor(shape) => self.data(draft, shape, held),
            Callee::Head(Head::Function(id)) if arity == 0 && self.is_shared(id) => draft.make(Make::Shared(id, site)),
            Callee::Head(head) => {
                let is_counter = self.is_counter(draft, head, &held);
                self.code.sites[site.0 as usize].is_counter = is_counter;
                draft.make(Make::Atom(NewAtom {
                    at_once: is_counter && self.is_lazy(),
                    ..NewAtom::new(head, site, held)
                }))
            }
        };
        self.apply(draft, result, arguments, site)
    }

    /// Whether a function without parameters has one atom for the whole query.
    fn is_shared(&mut self, id: FunctionId) -> bool {
        let Form::Definition(definition) = self.code[id].form else { return false };
        self.code.strategy == Strategy::Need && !self.constraints.in_definition(self.program, definition)
    }

    /// The library counts with a constant, or with numbers that it has evaluated.
    fn is_counter(&self, draft: &Draft, head: Head, operands: &[Operand]) -> bool {
        let is_counted = |link| {
            draft.items.iter().rev().take(4).any(|item| {
                item.link == link && matches!(&item.make, Make::Atom(atom) if self.code[atom.site].is_counter)
            })
        };
        let is_ready = |link| draft.tests.iter().any(|test| test.link == link) || is_counted(link);
        self.owner.in_prelude
            && matches!(
                head,
                Head::Builtin(
                    Builtin::Add | Builtin::Subtract | Builtin::IntAdd | Builtin::IntSubtract | Builtin::IntMultiply
                )
            )
            && (operands.iter().any(|operand| operand.link().is_none())
                || operands.iter().filter_map(|operand| operand.link()).all(is_ready))
    }

    /// Calls a function that is not known here. With `app explicit`, one argument at a time.
    fn apply(&mut self, draft: &mut Draft, function: Operand, arguments: Vec<Operand>, site: SiteId) -> Operand {
        let at_once = if self.is_explicit() { 1 } else { arguments.len().max(1) };
        arguments.chunks(at_once).fold(function, |function, chunk| {
            draft.make(Make::Atom(NewAtom::new(Head::App, site, [&[function], chunk].concat())))
        })
    }

    fn is_explicit(&self) -> bool {
        self.code.app == AppMode::Explicit && !self.owner.is_query
    }

    /// A value with fields. One without links is made once, not at every firing.
    pub fn data(&mut self, draft: &mut Draft, shape: ShapeId, fields: Vec<Operand>) -> Operand {
        match fields.iter().map(|field| field.constant()).collect() {
            Some(fields) => Operand::Constant(self.constant(Constant::Data(shape, fields))),
            None => draft.make(Make::Data { shape, fields }),
        }
    }

    fn list(&mut self, draft: &mut Draft, elements: Vec<Operand>) -> Operand {
        let nil = self.data(draft, ShapeId::NIL, Vec::new());
        elements.into_iter().rev().fold(nil, |tail, head| self.data(draft, ShapeId::CONS, vec![head, tail]))
    }

    fn character(&mut self, code: u32) -> Operand {
        Operand::Constant(self.constant(Constant::Char(code)))
    }
}

/// The function at the head of nested applications, all their arguments, and whether it was infix.
fn spine(expr: &Rc<Expr>) -> (Rc<Expr>, Vec<Rc<Expr>>, bool) {
    let (mut head, mut reversed, mut was_infix) = (expr, Vec::<&Rc<Expr>>::new(), false);
    loop {
        match &head.kind {
            ExprKind::Apply { function, arguments, infix } if !is_lifted(head) => {
                reversed.extend(arguments.iter().rev());
                (head, was_infix) = (function, *infix);
            }
            ExprKind::RightSection { operator, operand } if !reversed.is_empty() => {
                reversed.insert(reversed.len() - 1, operand);
                (head, was_infix) = (operator, true);
            }
            _ => return (head.clone(), reversed.into_iter().rev().cloned().collect(), was_infix),
        }
    }
}
