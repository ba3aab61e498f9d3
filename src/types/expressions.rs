//! Checks expressions. The expected type is passed inwards, so that an error marks the smallest part at fault.

use std::rc::Rc;

use super::Checked;
use super::checker::Checker;
use super::messages::{Reason, too_large};
use super::store::{Head, Ty};
use super::tree::{Builtin, DataId, Expr, ExprKind};
use crate::source::{Diagnostic, Span};
use crate::stack::grow;
use crate::syntax::ast::QUALIFIER;
use crate::syntax::ast::{self, Ident, Kind};

pub fn node(kind: ExprKind, span: &Span) -> Rc<Expr> {
    Rc::new(Expr { kind, span: span.clone() })
}

impl Checker<'_> {
    pub fn infer(&mut self, expr: &ast::Expr) -> Checked<(Rc<Expr>, Ty)> {
        let ty = self.store.fresh();
        Ok((self.check(expr, ty, Reason::Plain)?, ty))
    }

    pub fn check(&mut self, expr: &ast::Expr, expected: Ty, reason: Reason) -> Checked<Rc<Expr>> {
        if self.store.is_exhausted() {
            return Err(too_large(&expr.span));
        }
        let kind = grow(|| match &expr.kind {
            Kind::If(condition, yes, no) => self.conditional([condition, yes, no], expected, reason),
            Kind::Case(subject, alternatives) => self.case(subject, alternatives, expected, reason),
            Kind::Let(functions, body) => self.local_bindings(functions, body, expected, reason),
            Kind::Annotated(inner, annotation) => self.annotated(inner, annotation, expected, reason),
            _ => {
                let (kind, found) = self.form(expr, expected)?;
                self.expect(&expr.span, found, expected, reason)?;
                Ok(kind)
            }
        })?;
        Ok(node(kind, &expr.span))
    }

    pub fn expect(&mut self, span: &Span, found: Ty, expected: Ty, reason: Reason) -> Checked<()> {
        self.store.unify(expected, found).map_err(|clash| self.mismatch(span, found, expected, clash, reason))
    }

    /// The forms that have a type of their own. `expected` only guides the checking of their parts.
    fn form(&mut self, expr: &ast::Expr, expected: Ty) -> Checked<(ExprKind, Ty)> {
        match &expr.kind {
            Kind::Int(value) => Ok((ExprKind::Int(value.clone()), self.store.known(Head::Int, &[]))),
            Kind::Char(value) => Ok((ExprKind::Char(*value), self.store.known(Head::Char, &[]))),
            Kind::Text(value) => Ok((ExprKind::Text(value.clone()), self.string())),
            Kind::Variable(name) | Kind::Constructor(name) => {
                let ident = Ident { name: name.clone(), span: expr.span.clone() };
                match self.resolve(name, &expr.span)? {
                    Some(resolved) => Ok(resolved),
                    None if matches!(expr.kind, Kind::Variable(_)) => self.free_variable(ident),
                    None => Err(self.unknown_name(&ident)),
                }
            }
            Kind::Negate(operand) => self.negation(operand, &expr.span),
            Kind::Apply { function, arguments, infix } => self.application(function, arguments, *infix),
            Kind::RightSection { operator, operand } => self.right_section(operator, operand),
            Kind::List(elements) => self.list(elements),
            Kind::Range { first, second, last } => self.range(first, second.as_deref(), last.as_deref(), &expr.span),
            Kind::Tuple(fields) => self.tuple(fields),
            Kind::Lambda(clause) => self.lambda(clause, expected),
            Kind::With(variables, body) => self.with(variables, body),
            Kind::Guarded(alternatives) => self.choice(alternatives),
            Kind::Wildcard => {
                Err(only_in_patterns("_", &expr.span).hint("`undefined` can stand for a part that is not written yet"))
            }
            _ => Err(only_in_patterns("@", &expr.span)),
        }
    }

    pub fn string(&mut self) -> Ty {
        let character = self.store.known(Head::Char, &[]);
        self.store.data(DataId::LIST, &[character])
    }

    fn negation(&mut self, operand: &ast::Expr, span: &Span) -> Checked<(ExprKind, Ty)> {
        let int = self.store.known(Head::Int, &[]);
        let arguments = vec![self.check(operand, int, Reason::Negated)?];
        Ok((ExprKind::Apply { function: node(ExprKind::Builtin(Builtin::Negate), span), arguments, infix: false }, int))
    }

    fn annotated(
        &mut self,
        inner: &ast::Expr,
        annotation: &ast::Type,
        expected: Ty,
        reason: Reason,
    ) -> Checked<ExprKind> {
        let ty = self.annotation(annotation)?;
        let mut checked = self.check(inner, ty, Reason::Annotation(&annotation.span))?;
        self.expect(&inner.span, ty, expected, reason)?;
        let checked = Rc::get_mut(&mut checked).expect("a new node is not shared");
        Ok(std::mem::replace(&mut checked.kind, ExprKind::Tuple(Vec::new())))
    }

    fn conditional(
        &mut self,
        [condition, yes, no]: [&ast::Expr; 3],
        expected: Ty,
        reason: Reason,
    ) -> Checked<ExprKind> {
        let boolean = self.store.data(DataId::BOOL, &[]);
        let condition = self.check(condition, boolean, Reason::Condition)?;
        let later = if self.store.head(expected).is_some() { reason } else { Reason::Like("branch", &yes.span) };
        Ok(ExprKind::If(condition, self.check(yes, expected, reason)?, self.check(no, expected, later)?))
    }

    /// An applied name is never a free variable.
    fn callee(&mut self, function: &ast::Expr) -> Checked<(Rc<Expr>, Ty)> {
        match function.name() {
            Some(name) if self.variable(name).is_none() && self.program.meaning(name).is_none() => {
                Err(self.unknown_name(&Ident { name: name.clone(), span: function.span.clone() }))
            }
            _ => self.infer(function),
        }
    }

    /// The parameter and the result of a type, if it can be that of a function.
    pub fn as_function(&mut self, ty: Ty) -> Option<(Ty, Ty)> {
        match self.store.shape(ty) {
            Some((Head::Function, parts)) => Some((parts[0], parts[1])),
            Some(_) => None,
            None => {
                let (parameter, result) = (self.store.fresh(), self.store.fresh());
                let function = self.store.function(&[parameter], result);
                self.store.unify(ty, function).ok().map(|()| (parameter, result))
            }
        }
    }

    fn application(
        &mut self,
        function: &ast::Expr,
        arguments: &[Rc<ast::Expr>],
        infix: bool,
    ) -> Checked<(ExprKind, Ty)> {
        let (callee, whole) = self.callee(function)?;
        let mut ty = whole;
        let mut checked = Vec::with_capacity(arguments.len());
        for (position, argument) in arguments.iter().enumerate() {
            let Some((parameter, result)) = self.as_function(ty) else {
                return Err(self.too_many_arguments(function, whole, position, &argument.span));
            };
            checked.push(self.check(argument, parameter, Reason::Argument { function, position, infix })?);
            ty = result;
        }
        Ok((ExprKind::Apply { function: callee, arguments: checked, infix }, ty))
    }

    fn right_section(&mut self, function: &ast::Expr, operand: &ast::Expr) -> Checked<(ExprKind, Ty)> {
        let (operator, whole) = self.callee(function)?;
        let [left, right, result] = [(); 3].map(|()| self.store.fresh());
        let binary = self.store.function(&[left, right], result);
        self.expect(&function.span, whole, binary, Reason::Plain)?;
        let operand = self.check(operand, right, Reason::Argument { function, position: 1, infix: true })?;
        Ok((ExprKind::RightSection { operator, operand }, self.store.function(&[left], result)))
    }

    fn list(&mut self, elements: &[Rc<ast::Expr>]) -> Checked<(ExprKind, Ty)> {
        let element = self.store.fresh();
        let check = |expr: &Rc<ast::Expr>| self.check(expr, element, Reason::Like("element", &elements[0].span));
        let checked = elements.iter().map(check).collect::<Checked<_>>()?;
        Ok((ExprKind::List(checked), self.store.data(DataId::LIST, &[element])))
    }

    fn tuple(&mut self, fields: &[Rc<ast::Expr>]) -> Checked<(ExprKind, Ty)> {
        let (checked, types): (_, Vec<Ty>) = fields.iter().map(|field| self.infer(field)).collect::<Checked<_>>()?;
        Ok((ExprKind::Tuple(checked), self.store.known(Head::Tuple, &types)))
    }

    /// A range calls the prelude, and one of characters goes through their codes.
    fn range(
        &mut self,
        first: &ast::Expr,
        second: Option<&ast::Expr>,
        last: Option<&ast::Expr>,
        span: &Span,
    ) -> Checked<(ExprKind, Ty)> {
        let element = self.store.fresh();
        let check = |bound| self.check(bound, element, Reason::Like("bound", &first.span));
        let mut bounds = [first].into_iter().chain(second).chain(last).map(check).collect::<Checked<Vec<_>>>()?;
        let program = self.program;
        let global = |name: &str| {
            ExprKind::Global(program.lookup(&format!("{QUALIFIER}{name}")).expect("the prelude defines it"))
        };
        let call = |function, arguments| ExprKind::Apply { function: node(function, span), arguments, infix: false };
        let name = format!("enumFrom{}{}", second.map_or("", |_| "Then"), last.map_or("", |_| "To"));
        let kind = if self.store.head(element) == Some(Head::Char) {
            bounds
                .iter_mut()
                .for_each(|bound| *bound = node(call(ExprKind::Builtin(Builtin::Ord), vec![bound.clone()]), span));
            call(
                global("map"),
                vec![node(ExprKind::Builtin(Builtin::Chr), span), node(call(global(&name), bounds), span)],
            )
        } else {
            let int = self.store.known(Head::Int, &[]);
            self.expect(&first.span, element, int, Reason::Range)?;
            call(global(&name), bounds)
        };
        Ok((kind, self.store.data(DataId::LIST, &[element])))
    }
}

fn only_in_patterns(what: &str, span: &Span) -> Diagnostic {
    Diagnostic::error(format!("`{what}` belongs only in a pattern")).at(span, "")
}
