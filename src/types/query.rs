//! Checks queries, and readies them and definitions for the compiler.

use std::rc::Rc;

use super::check::Checker;
use super::specialise::Specialiser;
use super::{Checked, MOST_REACHED, Program};
use crate::engine::Input;
use crate::source::{Diagnostic, Source};
use crate::syntax::{Language, ast};
use crate::tree::{DefId, Expr, ExprKind, Local, Type};

#[derive(Clone)]
pub struct Query {
    pub expr: Rc<Expr>,
    pub ty: Type,
    /// Its free variables, in order of first use.
    pub free: Vec<(Local, Type)>,
    pub warnings: Vec<Diagnostic>,
    /// For Haskell, the program without classes that `expr` refers to.
    pub program: Option<Rc<Program>>,
    pub answer: Answer,
    pub input: Rc<Input>,
}

/// How the value of a query is printed.
#[derive(Clone)]
pub enum Answer {
    /// By its constructors, as a derived `Show` would.
    Value,
    /// By the instance of its type: as the text that this other query gives.
    Shown(Rc<Query>),
    /// It is a string, printed as it is.
    Text,
    /// It is an action, and prints what it will.
    Action,
}

impl Program {
    /// Checks an expression against this program.
    pub fn query(&self, source: &Rc<Source>) -> Result<Query, Vec<Diagnostic>> {
        let expr = self.language.parse_query(source).map_err(|error| vec![error])?;
        self.query_like(&expr, None).map_err(|mut errors| {
            errors
                .iter_mut()
                .filter(|_| self.is_haskell())
                .for_each(|error| self.view().advise_on_query(error, &expr.span));
            errors
        })
    }

    /// The same for one that is parsed, and that may have to be of the type of another. An error gets no
    /// advice, which is slow to find.
    pub fn query_like(&self, expr: &ast::Expr, like: Option<&ast::Expr>) -> Result<Query, Vec<Diagnostic>> {
        let posed = match self.language {
            Language::Ccfl => Checker::query(self, expr, like)
                .and_then(|posed| self.check_reach(&posed.used, MOST_REACHED).map(|()| posed.query)),
            Language::Haskell => {
                let texts: Vec<_> = like.into_iter().chain([expr]).map(|expr| &*expr.span.source.text).collect();
                self.with_modules_named_in(&texts.join(" "))?.haskell_query(expr, like)
            }
        };
        posed.map_err(|error| vec![error])
    }

    fn haskell_query(&self, expr: &ast::Expr, like: Option<&ast::Expr>) -> Checked<Query> {
        let posed = Checker::query(self, expr, like)?;
        let Query { expr, ty, warnings, mut answer, .. } = posed.query;
        let input = Rc::<Input>::default();
        let without_classes = |expr: &Rc<Expr>, ty, warnings, answer| {
            let mut specialiser = Specialiser::new(self);
            let expr = specialiser.query(expr)?;
            let program = Some(Rc::new(specialiser.finish()?));
            Ok(Query { warnings, input: input.clone(), ..Query::of(expr, ty, program, answer) })
        };
        if let Some(function) = posed.show.filter(|_| !self.is_shown_plainly(&ty)) {
            let shown =
                Expr::new(ExprKind::Apply { function, arguments: vec![expr.clone()], infix: false }, &expr.span);
            answer = Answer::Shown(Rc::new(without_classes(&shown, Type::list(Type::Char), Vec::new(), Answer::Text)?));
        }
        without_classes(&expr, ty, warnings, answer)
    }

    /// Whether an entry at the Haskell prompt gives the type of a name that is yet to be defined.
    pub fn is_signature(&self, source: &Rc<Source>) -> bool {
        let name = source.text.split_once("::").map(|(name, _)| name.trim().trim_matches(['(', ')']));
        self.is_haskell()
            && name.is_some_and(|name| !name.contains(' ') && !self.knows(name))
            && matches!(crate::syntax::haskell::parse_entry(source).as_deref(), Ok([ast::Declaration::Signature(_)]))
    }

    /// What `:type` says of an expression: its type, and in CCFL those of its free variables.
    pub fn type_of(&self, source: &Rc<Source>) -> Result<Vec<String>, Vec<Diagnostic>> {
        let text = source.text.trim();
        if self.is_haskell() {
            let program = self.with_modules_named_in(text)?;
            let scheme = self.language.parse_query(source).and_then(|expr| Checker::type_of(&program, &expr));
            return Ok(vec![format!("{text} :: {}", program.show_scheme(&scheme.map_err(|error| vec![error])?))]);
        }
        let query = self.query(source)?;
        let types = self.show_types([&query.ty].into_iter().chain(query.free.iter().map(|(_, ty)| ty)));
        let names = [text].into_iter().chain(query.free.iter().map(|(local, _)| &*local.name));
        Ok(names.zip(types).map(|(name, ty)| format!("{name} :: {ty}")).collect())
    }

    /// A program in which these definitions can be compiled, and their ids there. Where a class leaves
    /// a type open, a number is an `Integer` or a `Double`.
    pub fn specialised(&self, definitions: &[DefId]) -> Checked<(Program, Vec<DefId>)> {
        if self.language == Language::Ccfl {
            return self.check_reach(definitions, MOST_REACHED).map(|()| (self.clone(), definitions.to_vec()));
        }
        let mut specialiser = Specialiser::new(self);
        let ids = definitions.iter().map(|&id| specialiser.definition(id)).collect::<Checked<Vec<_>>>()?;
        Ok((specialiser.finish()?, ids.into_iter().flatten().collect()))
    }
}
