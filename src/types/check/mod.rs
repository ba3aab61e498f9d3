//! Checks definitions and queries. This file holds the state: what is in scope, and with which type.

mod assumptions;
mod bindings;
pub mod coverage;
mod definitions;
mod dependencies;
mod expressions;
mod groups;
mod instances;
mod messages;
mod patterns;
mod prompt;
mod records;
mod relations;
mod solve;
mod statements;
mod store;

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::declare::Variables;
use super::entities::Role;
use super::names::{Meaning, View};
use super::{Checked, Program, builtin_types};
use crate::library::Known;
use crate::source::{Diagnostic, Span, quoted};
use crate::syntax::ast::{self, Ident, is_operator, qualifier, shown};
use crate::syntax::fixity::Fixity;
use crate::tree::ty::{ClassId, Head, Scheme};
use crate::tree::{DefId, Expr, ExprKind, Local, Name, TypeArguments};
use assumptions::{Assumption, Promise};
pub use definitions::check_definitions;
pub use dependencies::free_among;
pub use messages::too_large;
use solve::{Wanted, Why};
pub use store::{MOST_TYPE_NODES, Numbering, Store, Ty};

/// The level of a definition or a query. Below it lie only the variables that a whole module must decide.
const TOP: u32 = 1;

/// The type of a name while its definition is in the store.
#[derive(Clone)]
pub struct Typing {
    ty: Ty,
    generality: Generality,
}

#[derive(Clone)]
enum Generality {
    One,
    /// It is still under inference, so a use is at whatever types its own group is.
    Open(TypeArguments),
    General(Rc<Context>),
}

/// What each use of a general type must meet.
#[derive(Default)]
struct Context {
    predicates: Vec<(ClassId, Ty)>,
    /// The variables in those.
    parameters: Vec<Ty>,
    /// All the variables, if it is a signature's.
    named: Vec<Ty>,
}

#[derive(Clone)]
pub struct Variable {
    local: Local,
    typing: Typing,
    fixity: Fixity,
}

pub struct Checker<'a> {
    program: &'a Program,
    view: View<'a>,
    store: Store,
    warnings: Vec<Diagnostic>,
    /// The variables of each name, innermost last.
    scope: FxHashMap<Name, Vec<Variable>>,
    /// The names in scope, in the order bound.
    bound: Vec<Name>,
    locals: u32,
    /// The definitions whose types are still in the store.
    group: FxHashMap<DefId, Typing>,
    /// The innermost signature being checked, with the name that it is for.
    signature: Option<(Name, Span)>,
    /// Why each rigid variable is rigid, by its number.
    promises: FxHashMap<u32, Promise>,
    assumptions: Vec<Assumption>,
    /// The types for the variables in the signature of the name that was used last.
    specified: Vec<Ty>,
    /// The type variables that signatures and annotations have brought into scope.
    type_variables: FxHashMap<Name, Ty>,
    /// The predicates that are yet to be solved.
    wanted: Vec<Wanted>,
    /// The predicates that the signatures and the patterns around provide.
    given: Vec<(ClassId, Ty)>,
    /// The places in the checked tree that get these types, once the types are final.
    arguments: Vec<(TypeArguments, SmallVec<[Ty; 2]>)>,
    is_query: bool,
    is_in_instance: bool,
    /// Whether the text is a repair that is being tried.
    is_trial: bool,
    /// Whether the last error was only that a type is left open.
    is_ambiguous: bool,
    /// The left side of the equation being checked.
    left_side: Option<Span>,
    /// The query's free variables by id, each with its first use in the text.
    free: FxHashMap<u32, (Local, Ty, Ident)>,
    /// The variables of each `with`.
    introduced: Vec<(Ident, Ty)>,
    /// The definitions that were named.
    used: Vec<DefId>,
}

impl<'a> Checker<'a> {
    fn new(view: View<'a>) -> Self {
        Self {
            program: view.program,
            view,
            store: Store::default(),
            warnings: Vec::new(),
            scope: FxHashMap::default(),
            bound: Vec::new(),
            locals: 0,
            group: FxHashMap::default(),
            signature: None,
            promises: FxHashMap::default(),
            assumptions: Vec::new(),
            specified: Vec::new(),
            type_variables: FxHashMap::default(),
            wanted: Vec::new(),
            given: Vec::new(),
            arguments: Vec::new(),
            is_query: false,
            is_in_instance: false,
            is_trial: false,
            is_ambiguous: false,
            left_side: None,
            free: FxHashMap::default(),
            introduced: Vec::new(),
            used: Vec::new(),
        }
    }

    /// The type in an annotation. A variable is the signature's, or else stands for one unknown type.
    fn annotation(&mut self, ty: &ast::Type) -> Checked<Ty> {
        self.view.check_kinds(ty).and_then(|()| self.written(ty))
    }

    fn written(&mut self, ty: &ast::Type) -> Checked<Ty> {
        let mut variables = Variables::default();
        let ty = self.view.read_type(ty, &mut variables)?;
        let level = if self.view.is_haskell() { self.store.level } else { TOP };
        let known = |name: Name| *self.type_variables.entry(name).or_insert_with(|| self.store.fresh_at(level));
        let mut variables = variables.names.into_iter().map(known).collect();
        Ok(self.store.import(&ty, &mut variables))
    }

    fn check_introduced(&mut self) -> Checked<()> {
        match std::mem::take(&mut self.introduced).iter().find(|(_, ty)| self.store.head(*ty) == Some(Head::Function)) {
            Some((variable, _)) => {
                Err(Diagnostic::error(format!("the free variable {} cannot be a function", quoted(&variable.name)))
                    .at(&variable.span, "")
                    .hint("only data can be unified; define a function with `let` or `def`"))
            }
            None => Ok(()),
        }
    }

    fn new_variable(&mut self, name: &Name, ty: Ty) -> Local {
        let local = Local { id: self.locals, name: shown(name) };
        self.locals += 1;
        let typing = Typing { ty, generality: Generality::One };
        let fixity = if self.view.is_haskell() { crate::syntax::fixity::UNDECLARED } else { self.view.fixity(name) };
        self.scope.entry(name.clone()).or_default().push(Variable { local: local.clone(), typing, fixity });
        local
    }

    fn bind(&mut self, name: &Name, ty: Ty) -> Local {
        self.bound.push(name.clone());
        self.new_variable(name, ty)
    }

    /// Runs `check`, then forgets the variables that it bound and what it assumed.
    fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        let (outer, assumed) = (self.bound.len(), self.assumptions.len());
        let checked = check(self)?;
        self.discharge(assumed)?;
        for name in self.bound.drain(outer..) {
            self.scope.get_mut(&name).and_then(Vec::pop);
        }
        Ok(checked)
    }

    fn variable(&self, name: &str) -> Option<&Variable> {
        self.scope.get(name)?.last()
    }

    fn fixity(&self, name: &str) -> Fixity {
        self.variable(name).map_or_else(|| self.view.fixity(name), |variable| variable.fixity)
    }

    /// What a name that is not local means, if anything.
    fn meaning(&self, name: &str, span: &Span) -> Checked<Option<Meaning>> {
        let meaning = self.view.meaning(name);
        match self.view.scope.rival(name, |names| &names.values) {
            Some(rival) if meaning != Some(rival) => {
                Err(self.view.ambiguous(&Ident { name: name.into(), span: span.clone() }, |names| &names.values))
            }
            _ => Ok(meaning),
        }
    }

    /// What a name means here, if anything, and the type of this use of it.
    fn resolve(&mut self, name: &str, span: &Span) -> Checked<Option<(ExprKind, Ty)>> {
        if let Some(Variable { local, typing, .. }) = self.variable(name).cloned() {
            // The bindings of a `let` are not checked in the order written.
            if let Some((.., first)) =
                self.free.get_mut(&local.id).filter(|(.., first)| span.bytes().start < first.span.bytes().start)
            {
                first.span = span.clone();
            }
            return self.instance_of(ExprKind::Local(local), &typing, span).map(Some);
        }
        Ok(Some(match self.meaning(name, span)? {
            None => return Ok(None),
            Some(Meaning::Global(id)) => self.global(id, span, Why::Use)?,
            Some(Meaning::Constructor(id)) => {
                self.at_scheme(ExprKind::Constructor(id), &self.program.constructor_scheme(id), span, Why::Use)
            }
            Some(Meaning::Builtin(builtin)) => {
                (ExprKind::Builtin(builtin), self.store.import(&builtin_types::type_of(builtin), &mut Vec::new()))
            }
        }))
    }

    fn global(&mut self, id: DefId, span: &Span, why: Why) -> Checked<(ExprKind, Ty)> {
        self.used.push(id);
        if let Some(typing) = self.group.get(&id).cloned() {
            return self.instance_of(ExprKind::Global(id), &typing, span);
        }
        let global = self.program.global(id);
        if matches!(global.role, Role::Field(data) if self.program.is_hidden(data, &global.name)) {
            return Err(Diagnostic::error(format!(
                "the field {} has a type that its constructor hides",
                quoted(&global.name)
            ))
            .at(span, "")
            .hint("take it out with a pattern"));
        }
        Ok(self.at_scheme(ExprKind::Global(id), self.program.scheme(id), span, why))
    }

    fn at_scheme(&mut self, name: ExprKind, scheme: &Scheme, span: &Span, why: Why) -> (ExprKind, Ty) {
        let mut variables = scheme.names.iter().map(|_| self.store.fresh()).collect();
        let ty = self.store.import(&scheme.ty, &mut variables);
        for predicate in &scheme.context {
            let ty = self.store.import(&predicate.ty, &mut variables);
            self.want(predicate.class, ty, span, why);
        }
        let types = scheme.parameters.iter().map(|&number| variables[number as usize]).collect();
        variables.truncate(scheme.names.len());
        self.specified = variables;
        (self.at_types(name, types, span), ty)
    }

    /// A function of the library that some syntax stands for.
    fn standard(&mut self, name: Known, span: &Span, why: Why) -> Checked<(Rc<Expr>, Ty)> {
        self.global(self.program.known(name), span, why).map(|(kind, ty)| (Expr::new(kind, span), ty))
    }

    fn instance_of(&mut self, name: ExprKind, typing: &Typing, span: &Span) -> Checked<(ExprKind, Ty)> {
        let context = match &typing.generality {
            Generality::Open(own) if self.view.is_haskell() => {
                return Ok((ExprKind::Overloaded(Expr::new(name, span), own.clone()), typing.ty));
            }
            Generality::One | Generality::Open(_) => return self.use_of(name, typing.ty, span),
            Generality::General(context) => context,
        };
        let mut copies = FxHashMap::default();
        let mut copy = |store: &mut Store, ty| store.instantiate(ty, &mut copies).map_err(|_| too_large(span));
        let ty = copy(&mut self.store, typing.ty)?;
        for &(class, ty) in &context.predicates {
            let ty = copy(&mut self.store, ty)?;
            self.want(class, ty, span, Why::Use);
        }
        let types = context.parameters.iter().map(|&ty| copy(&mut self.store, ty)).collect::<Checked<_>>()?;
        self.specified = context.named.iter().map(|&ty| copy(&mut self.store, ty)).collect::<Checked<_>>()?;
        Ok((self.at_types(name, types, span), ty))
    }

    /// Notes the types at which a name or a number is used, if a class makes them matter.
    fn at_types(&mut self, kind: ExprKind, types: SmallVec<[Ty; 2]>, span: &Span) -> ExprKind {
        if types.is_empty() {
            return kind;
        }
        let arguments = TypeArguments::default();
        self.arguments.push((arguments.clone(), types));
        ExprKind::Overloaded(Expr::new(kind, span), arguments)
    }

    fn fill_in_arguments(&mut self, span: &Span) -> Checked<()> {
        let mut numbering = self.store.numbering();
        for (arguments, types) in std::mem::take(&mut self.arguments) {
            let types = types.into_iter().map(|ty| self.store.export(ty, &mut numbering)).collect::<Result<_, _>>();
            let types = types.map_err(|_| too_large(span))?;
            arguments.0.get_or_init(|| types);
        }
        Ok(())
    }

    /// In a query of CCFL, an unknown name is a free variable from here on.
    fn free_variable(&mut self, ident: Ident) -> Checked<(ExprKind, Ty)> {
        if !self.is_query || self.view.is_haskell() || is_operator(&ident.name) || qualifier(&ident.name).is_some() {
            return Err(self.unknown_name(&ident));
        }
        let ty = self.store.fresh_at(TOP);
        let local = self.new_variable(&ident.name, ty);
        self.free.insert(local.id, (local.clone(), ty, ident));
        Ok((ExprKind::Local(local), ty))
    }
}
