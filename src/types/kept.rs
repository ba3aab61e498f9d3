//! What the prompt takes over from a run: a value under a name, or a part of the run as a query of its own.

use std::cell::OnceCell;
use std::rc::Rc;

use super::entities::{Global, Role};
use super::names::Meaning;
use super::{Answer, Program, Query};
use crate::source::{Diagnostic, Source, Span};
use crate::syntax::fixity::UNDECLARED;
use crate::tree::ty::Scheme;
use crate::tree::{DataId, DefId, Definition, Expr, ExprKind, Type};

impl Query {
    /// An expression that is specialised already.
    pub fn of(expr: Rc<Expr>, ty: Type, program: Option<Rc<Program>>, answer: Answer) -> Query {
        Query { expr, ty, free: Vec::new(), warnings: Vec::new(), program, answer, input: Rc::default() }
    }

    /// An expression from a run of this query. `taker` is a function that takes it, and shows it if it gives a string.
    pub fn part(&self, expr: Rc<Expr>, taker: DefId) -> Option<Query> {
        let program = self.program.as_ref()?;
        let Type::Function(ty, result) = program.type_of_definition(taker) else { return None };
        let query = |expr, ty: &Type, answer| Query::of(expr, ty.clone(), self.program.clone(), answer);
        let mut answer = Answer::Value;
        if **result == Type::list(Type::Char) && !program.is_shown_plainly(ty) {
            let shown = Expr::call(ExprKind::Global(taker), vec![expr.clone()], false, &expr.span);
            answer = Answer::Shown(Rc::new(query(shown, result, Answer::Text)));
        }
        Some(query(expr, ty, answer))
    }

    /// The same action without the `>>= print` that the prompt has added, and the type of its result.
    pub fn unprinted(&self) -> Option<(Query, Type)> {
        let (Type::Data(DataId::IO, result), ExprKind::Apply { function, arguments, .. }) = (&self.ty, &self.expr.kind)
        else {
            return None;
        };
        let action = match &arguments[0].kind {
            // What was added has the place of the whole query.
            ExprKind::Apply { arguments: parts, infix: true, .. }
                if parts.len() == 2 && parts[1].span.bytes() == self.expr.span.bytes() =>
            {
                &parts[0]
            }
            _ => &arguments[0],
        };
        let kind = ExprKind::Apply { function: function.clone(), arguments: vec![action.clone()], infix: false };
        let query = Query::of(Expr::new(kind, &self.expr.span), self.ty.clone(), self.program.clone(), Answer::Action);
        let query = Query { input: self.input.clone(), ..query };
        Some((query, result.first()?.clone()))
    }
}

impl Program {
    /// This program with a name for `value`, which is made of the definitions that were copied for `query`.
    pub fn with_value(
        &self,
        name: &str,
        query: &Query,
        value: Rc<Expr>,
        ty: Type,
        place: &Span,
    ) -> Result<Program, Vec<Diagnostic>> {
        let mut program = self.with_modules_named_in(&query.expr.span.source.text)?;
        let copies = query.program.iter().flat_map(|copies| copies.globals.get(program.globals.len()..)).flatten();
        program.globals.extend(copies.cloned().collect::<Vec<_>>());
        query.program.iter().for_each(|own| Rc::make_mut(&mut program.readings).passed.extend(&own.readings.passed));
        program.scope.own.values.insert(name.into(), Meaning::Global(DefId(program.globals.len() as u32)));
        program.globals.push(Rc::new(Global {
            name: name.into(),
            span: place.clone(),
            fixity: UNDECLARED,
            in_prelude: false,
            module: program.modules.len(),
            role: Role::Kept,
            scheme: Scheme::new(ty, Vec::new()).into(),
            definition: OnceCell::from(Ok(Definition::value(name.into(), value, place, false))),
        }));
        Ok(program)
    }

    /// A query with the names that `earlier` had, from which this program has grown.
    pub fn query_as_in(&self, earlier: &Program, source: &Rc<Source>) -> Result<Query, Vec<Diagnostic>> {
        Program { scope: earlier.scope.clone(), ..self.clone() }.query(source)
    }

    /// Whether a name means nothing, or a value that was kept.
    pub fn is_free_for_a_value(&self, name: &str) -> bool {
        !self.knows(name) || self.lookup(name).is_some_and(|id| matches!(self.global(id).role, Role::Kept))
    }

    /// The last entry took a kept value apart, so it cannot be entered again after a load.
    pub fn without_last_entry(&self) -> Program {
        let mut program = self.clone();
        program.entries.pop();
        program
    }
}
