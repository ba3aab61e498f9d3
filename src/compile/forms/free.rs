//! The variables that an expression uses and does not bind.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lifting::is_lifted;
use crate::stack::grow;
use crate::tree::{Alternative, Ask, Builtin, DefId, Equation, Expr, ExprKind, Group, Local, Pattern};

/// Remembers the answer for each lifted expression, so that nested ones are walked once.
#[derive(Default)]
pub struct FreeVariables {
    // The expression is kept so that its address stays its own.
    known: FxHashMap<*const Expr, (Rc<Expr>, Vec<Local>)>,
}

/// Ids are unique, so scopes need no tracking: what is used and nowhere bound is free.
#[derive(Default)]
struct Uses {
    used: Vec<Local>,
    bound: FxHashSet<u32>,
    /// Filled in only if it is asked for, because the remembered answers do not have it.
    survey: Option<Survey>,
}

/// What some equations mention besides variables.
#[derive(Default)]
pub struct Survey {
    pub definitions: Vec<DefId>,
    /// Whether they have a `=:=`, a `&`, a `with` or a choice.
    pub has_constraint: bool,
}

impl Survey {
    pub fn of<'e>(equations: impl IntoIterator<Item = &'e Equation>) -> Survey {
        let mut uses = Uses { survey: Some(Survey::default()), ..Uses::default() };
        equations.into_iter().for_each(|equation| FreeVariables::default().visit_equation(equation, &mut uses));
        uses.survey.unwrap_or_default()
    }

    fn note(&mut self, expr: &Expr) {
        match expr.kind {
            ExprKind::Global(id) => self.definitions.push(id),
            ExprKind::With(..) | ExprKind::Guarded(_) | ExprKind::Builtin(Builtin::Unify | Builtin::Conjoin) => {
                self.has_constraint = true
            }
            _ => {}
        }
    }
}

impl Uses {
    fn free(mut self) -> Vec<Local> {
        self.used.retain(|local| self.bound.insert(local.id));
        self.used
    }
}

impl FreeVariables {
    /// In order of first use.
    pub fn of(&mut self, expr: &Rc<Expr>) -> Vec<Local> {
        let mut uses = Uses::default();
        self.visit(expr, &mut uses);
        uses.free()
    }

    pub fn of_equations<'e>(&mut self, equations: impl IntoIterator<Item = &'e Equation>) -> Vec<Local> {
        let mut uses = Uses::default();
        equations.into_iter().for_each(|equation| self.visit_equation(equation, &mut uses));
        uses.free()
    }

    fn visit(&mut self, expr: &Rc<Expr>, uses: &mut Uses) {
        uses.survey.iter_mut().for_each(|survey| survey.note(expr));
        if !is_lifted(expr) || uses.survey.is_some() {
            return grow(|| self.visit_parts(expr, uses));
        }
        if !self.known.contains_key(&Rc::as_ptr(expr)) {
            let mut inner = Uses::default();
            grow(|| self.visit_parts(expr, &mut inner));
            self.known.insert(Rc::as_ptr(expr), (expr.clone(), inner.free()));
        }
        uses.used.extend_from_slice(&self.known[&Rc::as_ptr(expr)].1);
    }

    fn visit_parts(&mut self, expr: &Expr, uses: &mut Uses) {
        match &expr.kind {
            ExprKind::Local(local) => uses.used.push(local.clone()),
            ExprKind::Apply { function, arguments, .. } => {
                self.visit_all([function].into_iter().chain(arguments), uses)
            }
            ExprKind::RightSection { operator, operand } => self.visit_all([operator, operand], uses),
            ExprKind::List(fields) | ExprKind::Tuple(fields) => self.visit_all(fields, uses),
            ExprKind::If(condition, yes, no) => self.visit_all([condition, yes, no], uses),
            ExprKind::Lambda(equation) | ExprKind::Statement(equation) => self.visit_equation(equation, uses),
            ExprKind::Case(scrutinee, alternatives) => {
                self.visit(scrutinee, uses);
                alternatives.iter().for_each(|alternative| self.visit_equation(alternative, uses));
            }
            ExprKind::Let(groups, body) => {
                self.visit_groups(groups, uses);
                self.visit(body, uses);
            }
            ExprKind::With(variables, body) => {
                uses.bound.extend(variables.iter().map(|local| local.id));
                self.visit(body, uses);
            }
            ExprKind::Guarded(alternatives) => self.visit_alternatives(alternatives, uses),
            ExprKind::Guards(groups, alternatives) => {
                self.visit_groups(groups, uses);
                self.visit_alternatives(alternatives, uses);
            }
            ExprKind::Comprehension(ask, rest) => {
                self.visit_ask(ask, uses);
                self.visit(rest, uses);
            }
            _ => {}
        }
    }

    fn visit_groups(&mut self, groups: &[Group], uses: &mut Uses) {
        for binding in groups.iter().flat_map(|group| &group.bindings) {
            uses.bound.insert(binding.local.id);
            binding.equations.iter().for_each(|equation| self.visit_equation(equation, uses));
        }
    }

    fn visit_alternatives(&mut self, alternatives: &[Alternative], uses: &mut Uses) {
        for alternative in alternatives {
            alternative.guard.iter().for_each(|ask| self.visit_ask(ask, uses));
            self.visit(&alternative.body, uses);
        }
    }

    fn visit_ask(&mut self, ask: &Ask, uses: &mut Uses) {
        match ask {
            Ask::Holds(asked) => self.visit(asked, uses),
            Ask::Matches(asked, pattern) => {
                self.visit(asked, uses);
                self.visit_pattern(pattern, uses);
            }
            Ask::Let(groups) => self.visit_groups(groups, uses),
        }
    }

    fn visit_all<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Rc<Expr>>, uses: &mut Uses) {
        exprs.into_iter().for_each(|expr| self.visit(expr, uses));
    }

    fn visit_equation(&mut self, equation: &Equation, uses: &mut Uses) {
        equation.patterns.iter().for_each(|pattern| self.visit_pattern(pattern, uses));
        self.visit(&equation.body, uses);
    }

    fn visit_pattern(&mut self, pattern: &Pattern, uses: &mut Uses) {
        for part in pattern.parts() {
            match part {
                Pattern::Bind(local) | Pattern::As(local, _) => drop(uses.bound.insert(local.id)),
                Pattern::Known(expr) => self.visit(expr, uses),
                _ => {}
            }
        }
    }
}
