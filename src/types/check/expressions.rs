//! Checks expressions. The expected type is passed inwards, so that an error marks the smallest part at fault.

use std::rc::Rc;

use super::messages::{Reason, too_large};
use super::solve::Why;
use super::{Checker, Ty};
use crate::library::{Known, KnownClass};
use crate::source::{Diagnostic, Span, counted, quoted};
use crate::stack::grow;
use crate::syntax::ast::{self, Clause, Function, Ident, Kind, Signature, TypeKind};
use crate::syntax::haskell::Extension;
use crate::syntax::operators;
use crate::tree::ty::Head;
use crate::tree::{Builtin, DataId, Expr, ExprKind};
use crate::types::Checked;

impl Checker<'_> {
    pub(super) fn infer(&mut self, expr: &ast::Expr) -> Checked<(Rc<Expr>, Ty)> {
        let ty = self.store.fresh();
        Ok((self.check(expr, ty, Reason::Plain)?, ty))
    }

    pub(super) fn check(&mut self, expr: &ast::Expr, expected: Ty, reason: Reason) -> Checked<Rc<Expr>> {
        if self.store.is_exhausted() {
            return Err(too_large(&expr.span));
        }
        if let Some(Head::Forall(count)) = self.store.head(expected) {
            return grow(|| self.for_any_type(expr, expected, count, reason));
        }
        let kind = grow(|| match &expr.kind {
            Kind::If(condition, yes, no) => self.conditional([condition, yes, no], expected, reason),
            Kind::Case(subject, alternatives) => self.case(subject, alternatives, expected, reason),
            Kind::Let(functions, body) => self.local_bindings(functions, body, expected, reason),
            Kind::Annotated(inner, annotation) if self.is_polymorphic(annotation) => {
                self.signed(inner, annotation, expected, reason)
            }
            Kind::Guards(guards, bindings) => self.guards(guards, bindings, expected, reason),
            Kind::Do(statements, last) => self.do_block(statements, last, &expr.span, expected, reason).map(kind_of),
            Kind::Chain(items) | Kind::ChainSection { operand: items, .. } => {
                self.warn_of_same_call(items);
                self.check(&*self.grouped(expr)?, expected, reason).map(kind_of)
            }
            Kind::Annotated(inner, annotation) => self.annotated(inner, annotation, expected, reason),
            _ => {
                let (kind, found) = self.form(expr, expected)?;
                self.expect(&expr.span, found, expected, reason)?;
                Ok(kind)
            }
        })?;
        Ok(Expr::new(kind, &expr.span))
    }

    /// A chain of operators, grouped by the fixities that hold here.
    pub(super) fn grouped(&self, chain: &ast::Expr) -> Checked<Rc<ast::Expr>> {
        let fixities = |name: &str| self.fixity(name);
        let grouped = match &chain.kind {
            Kind::ChainSection { operator, operand, operand_on_right } => ast::Expr::new(
                operators::section(operator.clone(), operand, *operand_on_right, &fixities)?,
                chain.span.clone(),
            ),
            Kind::Chain(items) => operators::resolve(items, &fixities)?,
            _ => unreachable!("only chains are grouped"),
        };
        Ok(crate::syntax::forms::widened(grouped, chain.span.clone()))
    }

    pub(super) fn expect(&mut self, span: &Span, found: Ty, expected: Ty, reason: Reason) -> Checked<()> {
        self.store.unify(expected, found).map_err(|clash| self.mismatch(span, found, expected, clash, reason))
    }

    /// The forms that have a type of their own. `expected` only guides the checking of their parts.
    fn form(&mut self, expr: &ast::Expr, expected: Ty) -> Checked<(ExprKind, Ty)> {
        match &expr.kind {
            Kind::Int(_) | Kind::Fraction(_) if self.view.is_haskell() => Ok(self.number(expr)),
            Kind::Record(subject, fields) => self.record(subject, fields, &expr.span),
            Kind::Comprehension(element, qualifiers) => self.comprehension(element, qualifiers, &expr.span),
            Kind::Primitive(variant) => {
                let builtin = Builtin::imported(variant)
                    .ok_or_else(|| Diagnostic::error("there is no such built-in rule").at(&expr.span, ""))?;
                Ok((ExprKind::Builtin(builtin), expected))
            }
            Kind::Bang(_) | Kind::Lazy(_) => {
                Err(only_in_patterns(&expr.span.text()[..1], &expr.span)
                    .hint("as an operator, it needs a space after it"))
            }
            Kind::Int(value) => Ok((ExprKind::Int(value.clone()), self.store.known(Head::Int, &[]))),
            Kind::Char(value) => Ok((ExprKind::Char(*value), self.store.known(Head::Char, &[]))),
            Kind::Text(_) if self.overloads_strings() => Ok(self.number(expr)),
            Kind::Typed(name, types) => self.typed(name, types),
            Kind::View(..) => Err(only_in_patterns("->", &expr.span)),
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
            Kind::Apply { function, arguments, infix } => self.application(function, arguments, *infix, expected),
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

    pub(super) fn string(&mut self) -> Ty {
        let character = self.store.known(Head::Char, &[]);
        self.store.data(DataId::LIST, &[character])
    }

    pub(super) fn overloads_strings(&self) -> bool {
        self.view.scope.extensions.has(Extension::OverloadedStrings)
    }

    /// `name @type`.
    fn typed(&mut self, name: &ast::Expr, types: &[Option<ast::Type>]) -> Checked<(ExprKind, Ty)> {
        self.specified.clear();
        let (checked, ty) = self.callee(name)?;
        let variables = if name.name().is_some() { std::mem::take(&mut self.specified) } else { Vec::new() };
        if types.len() > variables.len() {
            let message = format!("{} takes {} after `@`", quoted(name.span.text()), counted(variables.len(), "type"));
            return Err(Diagnostic::error(message)
                .at(&name.span, "")
                .hint("a name takes one for each variable in its signature"));
        }
        for (written, variable) in types.iter().zip(variables) {
            let Some(written) = written else { continue };
            let is_unbound = |part: &&ast::Type| match &part.kind {
                TypeKind::Variable(own) => !self.type_variables.contains_key(own),
                _ => false,
            };
            if let Some(unbound) = written.parts().find(is_unbound) {
                return Err(Diagnostic::error(format!(
                    "the type variable {} is not in scope",
                    quoted(unbound.span.text())
                ))
                .at(&unbound.span, "")
                .hint("a variable of a signature holds inside its definition only after `forall`"));
            }
            self.view.check_any_kind(written)?;
            let given = self.written(written)?;
            self.expect(&written.span, given, variable, Reason::Plain)?;
        }
        Ok((kind_of(checked), ty))
    }

    /// A literal of Haskell, which can be of any type in its class.
    pub(super) fn number(&mut self, literal: &ast::Expr) -> (ExprKind, Ty) {
        let (kind, class) = match &literal.kind {
            Kind::Fraction(value) => (ExprKind::Fraction(value.clone()), KnownClass::Fractional),
            Kind::Int(value) => (ExprKind::Int(value.clone()), KnownClass::Num),
            Kind::Text(value) => (ExprKind::Text(value.clone()), KnownClass::IsString),
            _ => unreachable!("only literals are overloaded"),
        };
        let ty = self.store.fresh();
        self.want(
            self.program.known_class(class),
            ty,
            &literal.span,
            if class == KnownClass::IsString { Why::Use } else { Why::Number },
        );
        (self.at_types(kind, [ty].into_iter().collect(), &literal.span), ty)
    }

    /// A call of the function of Haskell's library that some syntax stands for.
    fn standard_call(
        &mut self,
        name: Known,
        arguments: &[&ast::Expr],
        span: &Span,
        why: Why,
        reason: Reason,
    ) -> Checked<(ExprKind, Ty)> {
        let (function, mut ty) = self.standard(name, span, why)?;
        let argument = |argument: &&ast::Expr| {
            let parameter;
            (parameter, ty) = self.store.as_function(ty).expect("the library's function takes these");
            self.check(argument, parameter, reason)
        };
        let arguments = arguments.iter().map(argument).collect::<Checked<_>>()?;
        Ok((ExprKind::Apply { function, arguments, infix: false }, ty))
    }

    fn negation(&mut self, operand: &ast::Expr, span: &Span) -> Checked<(ExprKind, Ty)> {
        if self.view.is_haskell() {
            return self.standard_call(Known::NEGATE, &[operand], span, Why::Use, Reason::Negated);
        }
        let int = self.store.known(Head::Int, &[]);
        let arguments = vec![self.check(operand, int, Reason::Negated)?];
        Ok((
            ExprKind::Apply { function: Expr::new(ExprKind::Builtin(Builtin::Negate), span), arguments, infix: false },
            int,
        ))
    }

    fn annotated(
        &mut self,
        inner: &Rc<ast::Expr>,
        annotation: &Rc<ast::Type>,
        expected: Ty,
        reason: Reason,
    ) -> Checked<ExprKind> {
        let ty = self.annotation(annotation)?;
        if matches!(self.store.head(ty), Some(Head::Forall(_))) {
            return self.signed(inner, annotation, expected, reason);
        }
        let checked = self.check(inner, ty, Reason::Annotation(&annotation.span))?;
        self.expect(&inner.span, ty, expected, reason).map(|()| kind_of(checked))
    }

    /// In Haskell, a variable of an annotation that is not in scope stands for every type.
    fn is_polymorphic(&self, annotation: &ast::Type) -> bool {
        let is_general = |part: &ast::Type| match &part.kind {
            TypeKind::Variable(name) => !self.type_variables.contains_key(name),
            kind => matches!(kind, TypeKind::Qualified { .. }),
        };
        self.view.is_haskell() && annotation.parts().any(is_general)
    }

    /// `e :: t` is then `let v :: t; v = e in v`.
    fn signed(&mut self, inner: &Rc<ast::Expr>, ty: &Rc<ast::Type>, expected: Ty, reason: Reason) -> Checked<ExprKind> {
        let name = Ident { name: ast::generated("v", 0), span: inner.span.clone() };
        let body = ast::Expr::new(Kind::Variable(name.name.clone()), inner.span.clone());
        let signature = Some(Rc::new(Signature { name: name.clone(), ty: ty.clone() }));
        let clause = Clause { patterns: Vec::new(), body: inner.clone(), span: inner.span.clone() };
        self.local_bindings(&[Function { signature, ..Function::new(name, clause) }], &body, expected, reason)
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
            Some(name) if self.variable(name).is_none() && self.view.meaning(name).is_none() => {
                Err(self.unknown_name(&Ident { name: name.clone(), span: function.span.clone() }))
            }
            _ => self.infer(function),
        }
    }

    /// Readies the type of a function for the arguments that need to know theirs.
    fn foresee(&mut self, callee: &Expr, whole: Ty, arguments: usize, expected: Ty) {
        // As in GHC, `runST $ do …` is `runST (do …)`.
        if self.view.is_haskell()
            && matches!(callee.kind, ExprKind::Global(id) if id == self.program.known(Known::APPLY))
            && let Some(&argument) = self.specified.first()
        {
            self.store.open_to_forall.insert(argument);
        }
        // A match on a GADT must know the type of its result first. If the two clash, that is found again later.
        if self.program.has_refinements {
            let rest = |ty, _| Some(self.store.function_parts(ty)?.1);
            _ = (0..arguments).try_fold(whole, rest).map(|result| self.store.unify(expected, result));
        }
    }

    fn application(
        &mut self,
        function: &ast::Expr,
        arguments: &[Rc<ast::Expr>],
        infix: bool,
        expected: Ty,
    ) -> Checked<(ExprKind, Ty)> {
        let (callee, whole) = self.callee(function)?;
        self.foresee(&callee, whole, arguments.len(), expected);
        let mut ty = whole;
        let mut checked = Vec::with_capacity(arguments.len());
        for (position, argument) in arguments.iter().enumerate() {
            // A repair must not pass by applying a result of any type, as `fst undefined x` does.
            let is_chance = self.is_trial
                && self.store.head(ty).is_none()
                && function.name().is_some_and(|name| self.variable(name).is_none());
            let Some((parameter, result)) = self.store.as_function(ty).filter(|_| !is_chance) else {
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
        Ok((ExprKind::Tuple(checked), self.store.known(Head::Tuple(types.len() as u32), &types)))
    }

    /// A range calls the prelude, and one of characters goes through their codes.
    fn range(
        &mut self,
        first: &ast::Expr,
        second: Option<&ast::Expr>,
        last: Option<&ast::Expr>,
        span: &Span,
    ) -> Checked<(ExprKind, Ty)> {
        let name = match (second, last) {
            (None, None) => Known::ENUM_FROM,
            (Some(_), None) => Known::ENUM_FROM_THEN,
            (None, Some(_)) => Known::ENUM_FROM_TO,
            (Some(_), Some(_)) => Known::ENUM_FROM_THEN_TO,
        };
        let bounds: Vec<_> = [first].into_iter().chain(second).chain(last).collect();
        let reason = Reason::Like("bound", &first.span);
        if self.view.is_haskell() {
            return self.standard_call(name, &bounds, span, Why::Range, reason);
        }
        let element = self.store.fresh();
        let mut bounds =
            bounds.into_iter().map(|bound| self.check(bound, element, reason)).collect::<Checked<Vec<_>>>()?;
        let program = self.program;
        let global = |name| ExprKind::Global(program.known(name));
        let call =
            |function, arguments| ExprKind::Apply { function: Expr::new(function, span), arguments, infix: false };
        let kind = if self.store.head(element) == Some(Head::Char) {
            bounds
                .iter_mut()
                .for_each(|bound| *bound = Expr::new(call(ExprKind::Builtin(Builtin::Ord), vec![bound.clone()]), span));
            // Unlike the integers, the characters end.
            let name = match (second, last) {
                (None, None) => {
                    bounds.push(Expr::new(ExprKind::Int(u32::from(char::MAX).into()), span));
                    Known::ENUM_FROM_TO
                }
                (Some(_), None) => Known::CODES_FROM_THEN,
                _ => name,
            };
            call(
                global(Known::MAP),
                vec![Expr::new(ExprKind::Builtin(Builtin::Chr), span), Expr::new(call(global(name), bounds), span)],
            )
        } else {
            let int = self.store.known(Head::Int, &[]);
            self.expect(&first.span, element, int, Reason::Range)?;
            call(global(name), bounds)
        };
        Ok((kind, self.store.data(DataId::LIST, &[element])))
    }
}

/// The inside of a node that has just been made.
fn kind_of(mut expr: Rc<Expr>) -> ExprKind {
    std::mem::replace(&mut Rc::get_mut(&mut expr).expect("a new node is not shared").kind, ExprKind::Tuple(Vec::new()))
}

fn only_in_patterns(what: &str, span: &Span) -> Diagnostic {
    Diagnostic::error(format!("`{what}` belongs only in a pattern")).at(span, "")
}
