//! The source form of a lifted function, with what it has captured filled in, and with fresh variables.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Reifier;
use crate::compile::{Form, FunctionId, Head};
use crate::machine::store::term::Term;
use crate::stack::grow;
use crate::tree::{Alternative, Ask, Binding, Equation, Expr, ExprKind, Group, Local, Pattern};

/// What the variables of one source form stand for, by their ids.
#[derive(Default)]
struct Scope {
    captured: FxHashMap<u32, Term>,
    functions: FxHashMap<u32, FunctionId>,
    renamed: FxHashMap<u32, Local>,
    /// The scrutinees, which the graph computes.
    computed: FxHashMap<*const Expr, Term>,
}

impl Reifier<'_> {
    /// The function, and those of the arguments that are not part of it.
    pub(super) fn function<'t>(&mut self, id: FunctionId, arguments: &'t [Term]) -> Option<(Rc<Expr>, &'t [Term])> {
        let code = &self.machine.fixed.code;
        let (form, mut scope) = (&code[id].form, Scope::default());
        let computed = match form {
            Form::Branch { computed, .. } => &computed[..],
            Form::Comprehension { source, .. } => std::slice::from_ref(source),
            _ => &[],
        };
        let (own, given) = arguments.split_at_checked(computed.len() + form.captures().len())?;
        scope.computed.extend(computed.iter().map(Rc::as_ptr).zip(own.iter().copied()));
        scope.captured.extend(form.captures().iter().map(|local| local.id).zip(own[computed.len()..].iter().copied()));
        scope.functions.extend(code[id].mentions.iter().copied());
        let function = match form {
            Form::Definition(definition) => self.add(ExprKind::Global(*definition), self.span)?,
            Form::Operator(operator) => self.add(ExprKind::Builtin(*operator), self.span)?,
            Form::Lambda { expr, .. } | Form::Branch { expr, .. } => self.expr(&mut scope, expr)?,
            Form::Stage { of } => {
                return Some((self.call(Head::Function(*of), arguments.get(..code[*of].arity as usize)?)?, &[]));
            }
            Form::Local { group, index } => {
                scope.functions.extend(code[group.first].mentions.iter().copied());
                let whole = Group { recursive: true, bindings: group.bindings.clone() };
                let groups = self.groups(&mut scope, &[whole])?;
                let name = self.add(ExprKind::Local(groups[0].bindings[*index].local.clone()), self.span)?;
                self.add(ExprKind::Let(groups, name), self.span)?
            }
            Form::Comprehension { expr, .. } => {
                let (own, tail) = (self.expr(&mut scope, expr)?, self.term(*given.first()?)?);
                let is_whole = matches!(tail.kind, ExprKind::Constructor(_));
                return Some((if is_whole { own } else { self.joined(own, tail)? }, &[]));
            }
        };
        Some((function, given))
    }

    /// `[x | part <- [front, back], x <- part]`, since the query may have no `++`.
    fn joined(&mut self, front: Rc<Expr>, back: Rc<Expr>) -> Option<Rc<Expr>> {
        let [part, element] = ["part", "x"].map(|name| self.fresh(&name.into()));
        let at = |kind| Expr::new(kind, self.span);
        let each = |local: &Local, list, rest| {
            ExprKind::Comprehension(Ask::Matches(at(list), Pattern::Bind(local.clone())), at(rest))
        };
        let inner =
            each(&element, ExprKind::Local(part.clone()), ExprKind::List(vec![at(ExprKind::Local(element.clone()))]));
        self.add(each(&part, ExprKind::List(vec![front, back]), inner), self.span)
    }

    fn fresh(&mut self, name: &crate::tree::Name) -> Local {
        self.locals += 1;
        Local { id: self.locals - 1, name: name.clone() }
    }

    fn bind(&mut self, scope: &mut Scope, local: &Local) -> Local {
        scope.renamed.entry(local.id).or_insert_with(|| self.fresh(&local.name)).clone()
    }

    fn variable(&mut self, scope: &Scope, local: &Local) -> Option<Rc<Expr>> {
        if let Some(renamed) = scope.renamed.get(&local.id) {
            return self.add(ExprKind::Local(renamed.clone()), self.span);
        }
        let Some(&function) = scope.functions.get(&local.id) else { return self.term(*scope.captured.get(&local.id)?) };
        let captures = self.machine.fixed.code[function].form.captures().iter();
        let captured: Option<Vec<_>> = captures.map(|local| scope.captured.get(&local.id).copied()).collect();
        self.call(Head::Function(function), &captured?)
    }

    fn exprs(&mut self, scope: &mut Scope, exprs: &[Rc<Expr>]) -> Option<Vec<Rc<Expr>>> {
        exprs.iter().map(|expr| self.expr(scope, expr)).collect()
    }

    fn expr(&mut self, scope: &mut Scope, expr: &Rc<Expr>) -> Option<Rc<Expr>> {
        grow(|| match &expr.kind {
            _ if let Some(&term) = scope.computed.get(&Rc::as_ptr(expr)) => self.term(term),
            ExprKind::Local(local) => self.variable(scope, local),
            ExprKind::Int(_) | ExprKind::Float(_) | ExprKind::Char(_) | ExprKind::Text(_) => Some(expr.clone()),
            ExprKind::Global(_) | ExprKind::Constructor(_) | ExprKind::Builtin(_) => Some(expr.clone()),
            kind => self.kind(scope, kind).and_then(|kind| self.add(kind, &expr.span)),
        })
    }

    fn kind(&mut self, scope: &mut Scope, kind: &ExprKind) -> Option<ExprKind> {
        Some(match kind {
            ExprKind::Apply { function, arguments, infix } => ExprKind::Apply {
                function: self.expr(scope, function)?,
                arguments: self.exprs(scope, arguments)?,
                infix: *infix,
            },
            ExprKind::RightSection { operator, operand } => {
                ExprKind::RightSection { operator: self.expr(scope, operator)?, operand: self.expr(scope, operand)? }
            }
            ExprKind::List(elements) => ExprKind::List(self.exprs(scope, elements)?),
            ExprKind::Tuple(fields) => ExprKind::Tuple(self.exprs(scope, fields)?),
            ExprKind::Lambda(equation) => ExprKind::Lambda(self.equation(scope, equation)?),
            ExprKind::Statement(equation) => ExprKind::Statement(self.equation(scope, equation)?),
            ExprKind::If(condition, yes, no) => {
                ExprKind::If(self.expr(scope, condition)?, self.expr(scope, yes)?, self.expr(scope, no)?)
            }
            ExprKind::Case(subject, arms) => ExprKind::Case(self.expr(scope, subject)?, self.equations(scope, arms)?),
            ExprKind::Let(groups, body) => ExprKind::Let(self.groups(scope, groups)?, self.expr(scope, body)?),
            ExprKind::Guards(groups, alternatives) => {
                let groups = self.groups(scope, groups)?;
                let alternative = |Alternative { guard, body, span }: &Alternative| {
                    let guard = guard.iter().map(|ask| self.ask(scope, ask)).collect::<Option<_>>()?;
                    Some(Alternative { guard, body: self.expr(scope, body)?, span: span.clone() })
                };
                ExprKind::Guards(groups, alternatives.iter().map(alternative).collect::<Option<_>>()?)
            }
            ExprKind::Comprehension(ask, rest) => {
                ExprKind::Comprehension(self.ask(scope, ask)?, self.expr(scope, rest)?)
            }
            // The others are CCFL's, or are gone once the program is specialised.
            _ => return None,
        })
    }

    fn equations(&mut self, scope: &mut Scope, equations: &[Equation]) -> Option<Vec<Equation>> {
        equations.iter().map(|equation| self.equation(scope, equation)).collect()
    }

    fn equation(&mut self, scope: &mut Scope, Equation { patterns, body, span }: &Equation) -> Option<Equation> {
        Some(Equation { patterns: self.patterns(scope, patterns), body: self.expr(scope, body)?, span: span.clone() })
    }

    fn groups(&mut self, scope: &mut Scope, groups: &[Group]) -> Option<Vec<Group>> {
        let group = |Group { recursive, bindings }: &Group| {
            let locals: Vec<_> = bindings.iter().map(|binding| self.bind(scope, &binding.local)).collect();
            let binding = |(local, Binding { equations, parameters, .. }): (Local, &Binding)| {
                Some(Binding { local, equations: self.equations(scope, equations)?, parameters: parameters.clone() })
            };
            let bindings = locals.into_iter().zip(bindings).map(binding).collect::<Option<_>>()?;
            Some(Group { recursive: *recursive, bindings })
        };
        groups.iter().map(group).collect()
    }

    fn ask(&mut self, scope: &mut Scope, ask: &Ask) -> Option<Ask> {
        Some(match ask {
            Ask::Holds(test) => Ask::Holds(self.expr(scope, test)?),
            Ask::Matches(source, pattern) => Ask::Matches(self.expr(scope, source)?, self.pattern(scope, pattern)),
            Ask::Let(groups) => Ask::Let(self.groups(scope, groups)?),
        })
    }

    fn patterns(&mut self, scope: &mut Scope, patterns: &[Pattern]) -> Vec<Pattern> {
        patterns.iter().map(|pattern| self.pattern(scope, pattern)).collect()
    }

    fn pattern(&mut self, scope: &mut Scope, pattern: &Pattern) -> Pattern {
        grow(|| match pattern {
            Pattern::Bind(local) => Pattern::Bind(self.bind(scope, local)),
            Pattern::As(local, inner) => Pattern::As(self.bind(scope, local), self.pattern(scope, inner).into()),
            Pattern::Constructor(id, fields) => Pattern::Constructor(*id, self.patterns(scope, fields)),
            Pattern::List(elements) => Pattern::List(self.patterns(scope, elements)),
            Pattern::Tuple(fields) => Pattern::Tuple(self.patterns(scope, fields)),
            Pattern::Bang(inner) => Pattern::Bang(self.pattern(scope, inner).into()),
            Pattern::Lazy(inner) => Pattern::Lazy(self.pattern(scope, inner).into()),
            _ => pattern.clone(),
        })
    }
}
