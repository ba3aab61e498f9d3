//! `case`, `if`, choices and lambdas to functions with rules of their own.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::equations::Clause;
use super::guards;
use crate::compile::body::Draft;
use crate::compile::compiler::Compiler;
use crate::compile::text::notation;
use crate::compile::*;
use crate::engine::Strategy;
use crate::source::Span;
use crate::tree::{Builtin, ConId, DefId, Equation, Expr, ExprKind, Local, Pattern, Selector};

/// Whether an expression becomes a function.
pub fn is_lifted(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Lambda(_) | ExprKind::Statement(_) | ExprKind::Comprehension(..))
        || matches!(expr.kind, ExprKind::If(..) | ExprKind::Case(..) | ExprKind::Guarded(_))
        || as_operator(expr).is_some()
}

/// `&&`, `||` and `seq` are cases: they do not touch their second operand before it is chosen.
fn as_operator(expr: &Expr) -> Option<(Builtin, &Rc<Expr>, &Rc<Expr>)> {
    let ExprKind::Apply { function, arguments, .. } = &expr.kind else { return None };
    match (&function.kind, &arguments[..]) {
        (ExprKind::Builtin(operator @ (Builtin::And | Builtin::Or | Builtin::Seq)), [a, b]) => Some((*operator, a, b)),
        _ => None,
    }
}

/// One alternative of any kind of branch. A scrutinee without a pattern must only be evaluated.
struct Arm {
    matches: Vec<(Rc<Expr>, Option<Pattern>)>,
    body: Rc<Expr>,
    span: Span,
}

impl Arm {
    fn on_truth(condition: &Rc<Expr>, truth: ConId, body: Rc<Expr>, span: &Span) -> Arm {
        Arm {
            matches: vec![(condition.clone(), Some(Pattern::Constructor(truth, Vec::new())))],
            body,
            span: span.clone(),
        }
    }
}

/// The word that names a branch, and its alternatives.
fn arms(expr: &Expr) -> (&'static str, Vec<Arm>) {
    let span = &expr.span;
    let truth = |id| Expr::new(ExprKind::Constructor(id), span);
    let two_ways = |condition, yes, no| {
        vec![Arm::on_truth(condition, ConId::TRUE, yes, span), Arm::on_truth(condition, ConId::FALSE, no, span)]
    };
    match (&expr.kind, as_operator(expr)) {
        (_, Some((Builtin::And, a, b))) => ("and", two_ways(a, b.clone(), truth(ConId::FALSE))),
        (_, Some((Builtin::Or, a, b))) => ("or", two_ways(a, truth(ConId::TRUE), b.clone())),
        (_, Some((_, a, b))) => {
            ("seq", vec![Arm { matches: vec![(a.clone(), None)], body: b.clone(), span: span.clone() }])
        }
        (ExprKind::If(condition, yes, no), _) => ("if", two_ways(condition, yes.clone(), no.clone())),
        (ExprKind::Case(scrutinee, alternatives), _) => {
            let arm = |alternative: &Equation| Arm {
                matches: vec![(scrutinee.clone(), Some(alternative.patterns[0].clone()))],
                body: alternative.body.clone(),
                span: alternative.span.clone(),
            };
            ("case", alternatives.iter().map(arm).collect())
        }
        (ExprKind::Let(unused, body), _) => {
            let matches =
                unused.iter().map(|group| (group.bindings[0].equations[0].body.clone(), Some(Pattern::Wildcard)));
            ("let", vec![Arm { matches: matches.collect(), body: body.clone(), span: span.clone() }])
        }
        (ExprKind::Guarded(alternatives), _) => {
            let arms = alternatives.iter().map(|alternative| Arm {
                matches: guards::matches(alternative).map(|(asked, pattern)| (asked, Some(pattern))).collect(),
                body: alternative.body.clone(),
                span: alternative.span.clone(),
            });
            ("choice", arms.collect())
        }
        _ => unreachable!("only branches have alternatives"),
    }
}

impl Form {
    pub fn is_pattern_binding(&self) -> bool {
        matches!(self, Form::Branch { expr, .. } if expr.as_pattern_binding().is_some())
    }

    pub fn as_selector(&self) -> Option<Selector<'_>> {
        if let Form::Branch { expr, .. } = self { expr.as_selector() } else { None }
    }

    pub fn captures(&self) -> &[Local] {
        match self {
            Form::Definition(_) | Form::Operator(_) | Form::Stage { .. } => &[],
            Form::Lambda { captures, .. } | Form::Branch { captures, .. } | Form::Comprehension { captures, .. } => {
                captures
            }
            Form::Local { group, .. } => &group.captures,
        }
    }
}

impl Compiler<'_> {
    /// The atom that stands for a `case`, an `if` or a choice until an alternative is chosen.
    pub fn branch(&mut self, draft: &mut Draft, expr: &Rc<Expr>) -> Operand {
        let id = self.lifted(expr, |compiler| compiler.lift_branch(expr));
        let Form::Branch { computed, .. } = &self.code[id].form else { unreachable!("a branch was lifted") };
        let mut arguments = self.expressions(draft, &computed.clone());
        arguments.extend(self.code[id].form.captures().iter().map(|local| draft.scope[&local.id]));
        let site = self.site(&expr.span, false);
        draft.make(Make::Atom(NewAtom::new(Head::Function(id), site, arguments)))
    }

    /// The function for an expression, which `lift` makes the first time.
    pub fn lifted(&mut self, expr: &Rc<Expr>, lift: impl FnOnce(&mut Self) -> FunctionId) -> FunctionId {
        let id = self.owner.lifted.get(&Rc::as_ptr(expr)).map(|known| known.1).unwrap_or_else(|| lift(self));
        self.owner.lifted.insert(Rc::as_ptr(expr), (expr.clone(), id));
        id
    }

    fn lift_branch(&mut self, written: &Rc<Expr>) -> FunctionId {
        let expr = match &written.kind {
            ExprKind::Guarded(alternatives) => {
                let alternatives = alternatives.iter().map(|alternative| self.independent_asks(alternative)).collect();
                Expr::new(ExprKind::Guarded(alternatives), &written.span)
            }
            _ => written.clone(),
        };
        let (word, arms) = arms(&expr);
        let (computed, mut free) = self.inputs(&arms);
        let whole = self.whole_choice(written);
        free.extend(whole.iter().flat_map(|(_, equation)| &equation.patterns).flat_map(Pattern::binders).cloned());
        let (captures, mentions) = self.captures(free);
        let name = self.part_name(word);
        let operator = as_operator(&expr).map(|parts| parts.0);
        let form =
            Form::Branch { expr: expr.clone(), operator, computed: computed.clone(), captures: captures.clone() };
        let id = self.declare(name, computed.len() + captures.len(), form, &expr.span);
        let choice = matches!(expr.kind, ExprKind::Guarded(_));
        let mut clauses: Vec<_> = arms.iter().map(|arm| self.arm_clause(arm, &computed, &captures, choice)).collect();
        let before = whole.as_ref().map(|(_, equation)| equation.span.until(&arms[0].span));
        clauses.iter_mut().for_each(|clause| clause.before = before.clone());
        self.define_by(id, &clauses);
        self.code.has_stages |= whole.is_some();
        let function = self.function_mut(id);
        function.stands_for = whole.map(|(definition, equation)| (definition, equation.patterns));
        (function.mentions, function.choice) = (mentions, choice);
        function.guards = if choice { computed.len() as u32 } else { 0 };
        id
    }

    /// The equation that a choice is the right side of, if the choice can keep all of its call.
    fn whole_choice(&mut self, choice: &Rc<Expr>) -> Option<(DefId, Equation)> {
        let (definition, equation) = self.owner.whole_choices.remove(&Rc::as_ptr(choice))?;
        // Under `none`, an argument that is kept is also computed.
        let used = (self.code.strategy == Strategy::None).then(|| self.owner.free.of(choice));
        let is_kept = |part: &Pattern| match part {
            Pattern::Bind(local) => used.as_ref().is_none_or(|used| used.contains(local)),
            _ => !matches!(part, Pattern::Wildcard | Pattern::As(..) | Pattern::Bang(_) | Pattern::Lazy(_)),
        };
        equation.patterns.iter().flat_map(Pattern::parts).all(is_kept).then_some(())?;
        self.owner.whole_choices.insert(Rc::as_ptr(choice), (definition, equation.clone()));
        Some((definition, equation))
    }

    /// The scrutinees that are computed outside, and the variables used inside. A scrutinee that is a
    /// variable is passed once, so that the alternatives see it evaluated.
    fn inputs(&mut self, arms: &[Arm]) -> (Vec<Rc<Expr>>, Vec<Local>) {
        let (mut computed, mut free, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
        for (scrutinee, _) in arms.iter().flat_map(|arm| &arm.matches) {
            match &scrutinee.kind {
                ExprKind::Local(local) if !self.owner.local_functions.contains_key(&local.id) => {
                    free.push(local.clone())
                }
                _ if seen.insert(Rc::as_ptr(scrutinee)) => computed.push(scrutinee.clone()),
                _ => {}
            }
        }
        for arm in arms {
            let patterns = arm.matches.iter().filter_map(|(_, pattern)| pattern.as_ref());
            let bound: FxHashSet<_> = patterns.flat_map(Pattern::binders).map(|local| local.id).collect();
            free.extend(self.owner.free.of(&arm.body).into_iter().filter(|local| !bound.contains(&local.id)));
        }
        (computed, free)
    }

    fn arm_clause(&self, arm: &Arm, computed: &[Rc<Expr>], captures: &[Local], choice: bool) -> Clause {
        let links = || (computed.len() as u32..).map(LinkId).zip(captures);
        let matches = arm.matches.iter().map(|(scrutinee, pattern)| {
            let position = computed.iter().position(|other| Rc::ptr_eq(other, scrutinee));
            let captured =
                || links().find(|(_, local)| matches!(&scrutinee.kind, ExprKind::Local(own) if own == *local));
            let link = position.map(|position| LinkId(position as u32)).or_else(|| Some(captured()?.0));
            // By value a choice does not wait for its guards, yet must not pass pending work on.
            let may_be_pending = choice && position.is_some() && self.code.strategy == Strategy::Value;
            let pattern = match pattern {
                Some(pattern) if !may_be_pending => pattern.clone(),
                _ => Pattern::Bang(Box::new(pattern.clone().unwrap_or(Pattern::Wildcard))),
            };
            (link.expect("a scrutinee is computed or captured"), pattern)
        });
        Clause::new(
            links().map(|(link, local)| (link, Pattern::Bind(local.clone()))).chain(matches).collect(),
            &arm.body,
            &arm.span,
        )
    }

    /// The variables to pass, and the local functions mentioned. A local function is called directly,
    /// so what it captures is passed in its place.
    pub fn captures(&self, free: Vec<Local>) -> (Vec<Local>, Vec<(u32, FunctionId)>) {
        let (mut captures, mut mentions) = (Vec::new(), Vec::new());
        for local in free {
            match self.owner.local_functions.get(&local.id) {
                Some(&function) => {
                    captures.extend_from_slice(self.code[function].form.captures());
                    mentions.push((local.id, function));
                }
                None => captures.push(local),
            }
        }
        let mut seen = FxHashSet::default();
        captures.retain(|local| seen.insert(local.id));
        (captures, mentions)
    }

    pub fn lambda(&mut self, expr: &Rc<Expr>, equation: &Equation) -> FunctionId {
        let free = self.owner.free.of(expr);
        let (captures, mentions) = self.captures(free);
        let name = self.part_name(if matches!(expr.kind, ExprKind::Statement(_)) { "do" } else { "lambda" });
        let form = Form::Lambda { expr: expr.clone(), captures: captures.clone() };
        let id = self.declare(name, captures.len() + equation.patterns.len(), form, &expr.span);
        self.function_mut(id).mentions = mentions;
        self.define(id, &captures, std::slice::from_ref(equation));
        id
    }

    /// `&&`, `||` or `seq` as a function of two parameters.
    pub fn operator(&mut self, operator: Builtin, span: &Span) -> FunctionId {
        if let Some(&id) = self.operators.get(&operator) {
            return id;
        }
        let parameters = [self.made_up("x"), self.made_up("y")];
        let arguments = parameters.iter().map(|local| Expr::new(ExprKind::Local(local.clone()), span)).collect();
        let (_, arms) = arms(&Expr::call(ExprKind::Builtin(operator), arguments, true, span));
        let name = notation::qualified(self.program, operator.name(), true);
        let id = self.declare(name.into(), 2, Form::Operator(operator), span);
        let clauses: Vec<_> = arms.iter().map(|arm| self.arm_clause(arm, &[], &parameters, false)).collect();
        self.define_by(id, &clauses);
        let function = self.function_mut(id);
        function.owner = function.name.clone();
        self.operators.insert(operator, id);
        id
    }
}
