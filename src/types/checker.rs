//! The state of checking one query, or one group of definitions: what is in scope, and with which type.

use rustc_hash::FxHashMap;

use super::data::Variables;
use super::messages::{Reason, too_large};
use super::store::{Head, Numbering, Store, Ty};
use super::tree::{DefId, Equation, ExprKind, Local, Name, Query, Type};
use super::{Checked, MOST_REACHED, Meaning, Program, builtins};
use crate::source::{Diagnostic, Span, quoted};
use crate::syntax::ast::{self, Function, Ident, QUALIFIER, is_operator};

/// A signature, read.
pub struct Declared {
    pub ty: Type,
    pub variables: Vec<Name>,
    pub span: Span,
}

#[derive(Clone)]
pub struct Variable {
    pub local: Local,
    pub ty: Ty,
    pub is_generic: bool,
}

pub struct Checker<'a> {
    pub program: &'a Program,
    pub store: &'a mut Store,
    pub warnings: &'a mut Vec<Diagnostic>,
    /// The variables of each name, innermost last.
    pub scope: FxHashMap<Name, Vec<Variable>>,
    /// The names in scope, in the order bound.
    bound: Vec<Name>,
    locals: u32,
    /// The definitions under inference, which are not yet generalised.
    group: FxHashMap<DefId, Ty>,
    /// The signature being checked, with the name that it is for.
    pub signature: Option<(Name, Span)>,
    /// The type variables that the signature and the annotations name.
    type_variables: FxHashMap<Name, Ty>,
    is_query: bool,
    /// The query's free variables by id, each with its first use in the text.
    free: FxHashMap<u32, (Variable, Ident)>,
    /// The variables of each `with`.
    pub introduced: Vec<(Ident, Ty)>,
    /// The definitions that were named.
    pub used: Vec<DefId>,
}

pub fn check_query(program: &Program, expr: &ast::Expr) -> Checked<Query> {
    let (mut store, mut warnings) = (Store::default(), Vec::new());
    let mut checker = Checker { is_query: true, ..Checker::new(program, &mut store, &mut warnings) };
    let inferred = checker.infer(expr);
    // A misspelt function explains any clash that it led to, so it is reported first.
    let mut free: Vec<_> = std::mem::take(&mut checker.free).into_values().collect();
    free.sort_by_key(|(_, first)| first.span.bytes().start);
    if let Some((_, name)) = free.iter().find(|(variable, _)| checker.store.head(variable.ty) == Some(Head::Function)) {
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
    program.check_reach(&checker.used, MOST_REACHED)?;
    let mut numbering = Numbering::default();
    let mut export = |ty| checker.store.export(ty, &mut numbering).map_err(|_| too_large(&expr.span));
    let ty = export(ty)?;
    let free =
        free.into_iter().map(|(variable, _)| Ok((variable.local, export(variable.ty)?))).collect::<Checked<_>>()?;
    Ok(Query { expr: tree, ty, free, warnings })
}

impl<'a> Checker<'a> {
    pub fn new(program: &'a Program, store: &'a mut Store, warnings: &'a mut Vec<Diagnostic>) -> Self {
        store.clear();
        Self {
            program,
            store,
            warnings,
            scope: FxHashMap::default(),
            bound: Vec::new(),
            locals: 0,
            group: FxHashMap::default(),
            signature: None,
            type_variables: FxHashMap::default(),
            is_query: false,
            free: FxHashMap::default(),
            introduced: Vec::new(),
            used: Vec::new(),
        }
    }

    /// Checks definitions that depend on each other. One with a signature comes alone.
    pub fn definitions(
        &mut self,
        members: &[(DefId, &Function)],
        declared: Option<&Declared>,
    ) -> Checked<Vec<(Vec<Equation>, Type)>> {
        let mut types = Vec::new();
        for &(id, function) in members {
            types.push(match declared {
                Some(declared) => self.assume(function, declared),
                None => {
                    let ty = self.outline(function);
                    self.group.insert(id, ty);
                    ty
                }
            });
        }
        let mut equations = Vec::new();
        for (&(_, function), &ty) in members.iter().zip(&types) {
            let reason = declared.map_or(Reason::Result(&function.name.name), |_| Reason::Signature);
            equations.push(self.function(function, ty, reason)?);
            self.type_variables.clear();
        }
        self.check_introduced()?;
        let finish = |((&(_, function), ty), equations): ((&(DefId, &Function), Ty), _)| {
            let ty = self.store.export(ty, &mut Numbering::default()).map_err(|_| too_large(&function.name.span))?;
            Ok((equations, ty))
        };
        members.iter().zip(types).zip(equations).map(finish).collect()
    }

    /// The type of a signature, whose variables stand for any type and so equal only themselves.
    fn assume(&mut self, function: &Function, declared: &Declared) -> Ty {
        let mut rigid: Vec<Ty> = declared.variables.iter().map(|name| self.store.rigid(name)).collect();
        self.type_variables.extend(declared.variables.iter().cloned().zip(rigid.iter().copied()));
        self.signature = Some((function.name.name.clone(), declared.span.clone()));
        self.store.import(&declared.ty, &mut rigid)
    }

    /// The type in an annotation. A variable is the signature's, or else stands for one unknown type.
    pub fn annotation(&mut self, ty: &ast::Type) -> Checked<Ty> {
        let mut variables = Variables::default();
        let ty = self.program.read_type(ty, &mut variables)?;
        let known = |name: Name| *self.type_variables.entry(name).or_insert_with(|| self.store.fresh_at(0));
        let mut variables = variables.names.into_iter().map(known).collect();
        Ok(self.store.import(&ty, &mut variables))
    }

    fn check_introduced(&mut self) -> Checked<()> {
        match self.introduced.iter().find(|(_, ty)| self.store.head(*ty) == Some(Head::Function)) {
            Some((variable, _)) => {
                Err(Diagnostic::error(format!("the free variable {} cannot be a function", quoted(&variable.name)))
                    .at(&variable.span, "")
                    .hint("only data can be unified; define a function with `let` or `def`"))
            }
            None => Ok(()),
        }
    }

    fn new_local(&mut self, name: &Name) -> Local {
        self.locals += 1;
        // The name of a pattern binding's whole goes on after a space.
        Local {
            id: self.locals - 1,
            name: name.split_once(' ').map_or_else(|| name.clone(), |(shown, _)| shown.into()),
        }
    }

    pub fn bind(&mut self, name: &Name, ty: Ty) -> Local {
        let local = self.new_local(name);
        self.scope.entry(name.clone()).or_default().push(Variable { local: local.clone(), ty, is_generic: false });
        self.bound.push(name.clone());
        local
    }

    /// Runs `check`, then forgets the variables that it bound.
    pub fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        let outer = self.bound.len();
        let checked = check(self)?;
        for name in self.bound.drain(outer..) {
            self.scope.get_mut(&name).and_then(Vec::pop);
        }
        Ok(checked)
    }

    pub fn variable(&self, name: &str) -> Option<&Variable> {
        self.scope.get(name)?.last()
    }

    /// What a name means here, if anything, and the type of this use of it.
    pub fn resolve(&mut self, name: &str, span: &Span) -> Checked<Option<(ExprKind, Ty)>> {
        if let Some(Variable { local, ty, is_generic }) = self.variable(name).cloned() {
            // The bindings of a `let` are not checked in the order written.
            if let Some((_, first)) =
                self.free.get_mut(&local.id).filter(|(_, first)| span.bytes().start < first.span.bytes().start)
            {
                first.span = span.clone();
            }
            let ty = if is_generic { self.store.instantiate(ty).map_err(|_| too_large(span))? } else { ty };
            return Ok(Some((ExprKind::Local(local), ty)));
        }
        let program = self.program;
        let mut import = |ty: &Type| self.store.import(ty, &mut Vec::new());
        Ok(program.meaning(name).map(|meaning| match meaning {
            Meaning::Global(id) => {
                self.used.push(id);
                let ty = self.group.get(&id).copied().unwrap_or_else(|| import(&program.types[id.0 as usize]));
                (ExprKind::Global(id), ty)
            }
            Meaning::Constructor(id) => (ExprKind::Constructor(id), import(&program.constructor_type(id))),
            Meaning::Builtin(builtin) => (ExprKind::Builtin(builtin), import(&builtins::type_of(builtin))),
        }))
    }

    /// In a query, an unknown name is a free variable from here on.
    pub fn free_variable(&mut self, ident: Ident) -> Checked<(ExprKind, Ty)> {
        if !self.is_query || is_operator(&ident.name) || ident.name.starts_with(QUALIFIER) {
            return Err(self.unknown_name(&ident));
        }
        let variable = Variable { local: self.new_local(&ident.name), ty: self.store.fresh_at(0), is_generic: false };
        self.scope.entry(ident.name.clone()).or_default().push(variable.clone());
        self.free.insert(variable.local.id, (variable.clone(), ident));
        Ok((ExprKind::Local(variable.local), variable.ty))
    }
}
