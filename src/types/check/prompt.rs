//! Checks a query, and works out how its value is printed.

use std::rc::Rc;

use super::messages::{Reason, too_large};
use super::solve::Why;
use super::{Checker, Generality, Numbering, TOP, Ty, Typing};
use crate::library::{Known, KnownClass};
use crate::source::Diagnostic;
use crate::syntax::ast;
use crate::tree::ty::{Head, Scheme};
use crate::tree::{DataId, DefId, Expr, ExprKind};
use crate::types::{Answer, Checked, Program, Query};

/// A query before it is specialised.
pub struct Posed {
    pub query: Query,
    pub used: Vec<DefId>,
    /// The `show` for the type of its value, if Haskell prints that.
    pub show: Option<Rc<Expr>>,
}

impl<'a> Checker<'a> {
    fn for_query(program: &'a Program) -> Self {
        let mut checker = Checker { is_query: true, ..Checker::new(program.view()) };
        checker.store.level = TOP;
        checker
    }

    /// If it is `like` another expression, it must have the type of that.
    pub fn query(program: &'a Program, expr: &ast::Expr, like: Option<&ast::Expr>) -> Checked<Posed> {
        let mut checker = Checker::for_query(program);
        let inferred = match like.map(|like| checker.infer(like)).transpose()? {
            Some((_, ty)) => checker.check(expr, ty, Reason::Plain).map(|tree| (tree, ty)),
            None => checker.infer(expr),
        };
        // A misspelt function explains any clash that it led to, so it is reported first.
        let mut free: Vec<_> = std::mem::take(&mut checker.free).into_values().collect();
        free.sort_by_key(|(.., first)| first.span.bytes().start);
        if let Some((.., name)) = free.iter().find(|(_, ty, _)| checker.store.head(*ty) == Some(Head::Function)) {
            return Err(match &expr.kind {
                ast::Kind::Annotated(inner, _) if inner.name().is_some() => {
                    Diagnostic::error("a signature starts with `fun`")
                        .at(&name.span, "")
                        .hint("write `fun name :: type`, then `def name ... = ...`")
                }
                _ => checker.unknown_name(name),
            });
        }
        let (tree, ty) = inferred?;
        checker.check_introduced()?;
        let (tree, answer, show) =
            if checker.view.is_haskell() { checker.printed(tree, ty)? } else { (tree, Answer::Value, None) };
        checker.fill_in_arguments(&expr.span)?;
        let mut numbering = Numbering::default();
        let mut export = |ty| checker.store.export(ty, &mut numbering).map_err(|_| too_large(&expr.span));
        let ty = export(ty)?;
        let free = free.into_iter().map(|(local, ty, _)| Ok((local, export(ty)?))).collect::<Checked<_>>()?;
        let query =
            Query { expr: tree, ty, free, warnings: checker.warnings, program: None, answer, input: Rc::default() };
        Ok(Posed { query, used: checker.used, show })
    }

    /// The most general type of a Haskell expression.
    pub fn type_of(program: &'a Program, expr: &ast::Expr) -> Checked<Scheme> {
        let mut checker = Checker::for_query(program);
        let (_, ty) = checker.infer(expr)?;
        checker.store.level = 0;
        let (context, _) = checker.generalise(&[ty], 0, false, &expr.span)?;
        checker.scheme(&Typing { ty, generality: Generality::General(Rc::new(context)) }, &expr.span)
    }

    /// As in GHCi, what can be an action is performed, and its result printed if that says anything.
    fn printed(&mut self, query: Rc<Expr>, ty: Ty) -> Checked<(Rc<Expr>, Answer, Option<Rc<Expr>>)> {
        let span = query.span.clone();
        self.wanted = self.simplify(0)?;
        let call = |function, arguments, infix| Expr::new(ExprKind::Apply { function, arguments, infix }, &span);
        let io = self.store.data(DataId::IO, &[]);
        let is_printf =
            |class| matches!(self.program.known_as(class), KnownClass::PrintfType | KnownClass::HPrintfType);
        if self.wanted.iter().any(|wanted| is_printf(wanted.class) && wanted.ty == self.store.root(ty)) {
            let result = self.store.fresh();
            let action = self.store.data(DataId::IO, &[result]);
            self.expect(&span, ty, action, Reason::Plain)?;
        }
        let result = self.store.split_last(ty).filter(|&(monad, _)| self.may_be_io(monad));
        let Some((monad, result)) = result else {
            let (show, shows) = self.standard(Known::SHOW, &span, Why::Answer)?;
            let string = self.string();
            let expected = self.store.function(&[ty], string);
            self.expect(&span, shows, expected, Reason::Plain)?;
            self.decide_the_rest()?;
            return Ok((query, Answer::Value, Some(show)));
        };
        self.expect(&span, monad, io, Reason::Plain)?;
        self.wanted = self.simplify(0)?;
        let (mark, root) = (self.wanted.len(), self.store.root(result));
        let says_nothing = match self.store.head(result) {
            Some(head) => head == Head::Tuple(0),
            None => self.wanted.iter().all(|wanted| wanted.ty != root),
        };
        let mut action = query;
        if !says_nothing {
            let ((bind, binds), (print, prints)) =
                (self.standard(Known::BIND, &span, Why::Answer)?, self.standard(Known::PRINT, &span, Why::Answer)?);
            let done = self.store.fresh();
            let expected = self.store.function(&[ty, prints], done);
            self.expect(&span, binds, expected, Reason::Plain)?;
            if let Ok(open) = self.simplify(mark) {
                self.wanted.extend(open);
                action = call(bind, vec![action, print], true);
            }
        }
        self.decide_the_rest()?;
        let (perform, _) = self.standard(Known::PERFORM, &span, Why::Use)?;
        Ok((call(perform, vec![action], false), Answer::Action, None))
    }
}
