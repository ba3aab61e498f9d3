//! Equations and their patterns to the left-hand sides of rules.

use std::rc::Rc;

use super::comparisons::Comparison;
use super::fallthrough::falls_through;
use super::guards;
use crate::compile::body::Draft;
use crate::compile::compiler::Compiler;
use crate::compile::*;
use crate::engine::Strategy;
use crate::source::Span;
use crate::stack::grow;
use crate::tree::{Equation, Expr, ExprKind, Local, Pattern};

/// What becomes one rule: an equation, or an alternative.
#[derive(Clone)]
pub struct Clause {
    /// What the arguments must match, in this order.
    pub matches: Vec<(LinkId, Pattern)>,
    pub body: Rc<Expr>,
    pub span: Span,
    pub before: Option<Span>,
    /// If it is one guard of an equation: the left side of that, and what the guard tests.
    pub left_side: Option<Span>,
    pub comparisons: Vec<Comparison>,
    /// Program 4.3 has `V0 = 1` for `1 -> x`, so a variable that has matched a number is that number.
    known: Option<(Local, Constant)>,
}

impl Clause {
    pub fn new(matches: Vec<(LinkId, Pattern)>, body: &Rc<Expr>, span: &Span) -> Self {
        let (body, span) = (body.clone(), span.clone());
        Self { matches, body, span, before: None, left_side: None, comparisons: Vec::new(), known: None }
    }
}

impl Compiler<'_> {
    /// Gives `function` its rules. It takes `captures` before the parameters of the equations.
    pub fn define(&mut self, function: FunctionId, captures: &[Local], equations: &[Equation]) {
        let mut clauses = Vec::new();
        for (index, equation) in equations.iter().enumerate() {
            let patterns = captures.iter().cloned().map(Pattern::Bind).chain(equation.patterns.iter().cloned());
            let own: Vec<_> = (0..).map(LinkId).zip(patterns).collect();
            let parameter = |expr: &Expr| {
                let ExprKind::Local(local) = &expr.kind else { return None };
                let found = own[captures.len()..]
                    .iter()
                    .find(|(_, pattern)| matches!(pattern, Pattern::Bind(bound) if bound == local));
                found.map(|(link, _)| *link)
            };
            match &equation.body.kind {
                // Only in the last equation: a `case` that fails must not fall through to the next.
                ExprKind::Case(scrutinee, alternatives)
                    if index + 1 == equations.len()
                        && let Some(link) = parameter(scrutinee) =>
                {
                    for Equation { patterns, body, span } in alternatives {
                        let known = match (&scrutinee.kind, &patterns[0]) {
                            (ExprKind::Local(local), Pattern::Int(number)) => {
                                Some((local.clone(), Constant::Int(number.clone())))
                            }
                            _ => None,
                        };
                        clauses.push(Clause {
                            known,
                            before: Some(equation.span.until(&alternatives[0].span)),
                            ..Clause::new([&own[..], &[(link, patterns[0].clone())]].concat(), body, span)
                        });
                    }
                }
                ExprKind::Guarded(alternatives)
                    if equations.len() == 1
                        && equation
                            .patterns
                            .iter()
                            .all(|pattern| matches!(pattern, Pattern::Bind(_) | Pattern::Wildcard))
                        && guards::asks_only_about(alternatives, |expr| parameter(expr).is_some()) =>
                {
                    self.function_mut(function).choice = true;
                    for alternative in alternatives {
                        let asks = guards::matches(alternative)
                            .filter_map(|(asked, pattern)| Some((parameter(&asked)?, pattern)));
                        let clause = Clause::new(
                            own.iter().cloned().chain(asks).collect(),
                            &alternative.body,
                            &alternative.span,
                        );
                        clauses.push(Clause { before: Some(equation.span.until(&alternatives[0].span)), ..clause });
                    }
                }
                ExprKind::Guarded(_) if let Form::Definition(definition) = self.code[function].form => {
                    self.owner.whole_choices.insert(Rc::as_ptr(&equation.body), (definition, equation.clone()));
                    clauses.push(Clause::new(own, &equation.body, &equation.span));
                }
                _ => clauses.push(Clause::new(own, &equation.body, &equation.span)),
            }
        }
        self.define_by(function, &clauses);
    }

    /// Gives `function` a rule for each clause.
    pub fn define_by(&mut self, function: FunctionId, clauses: &[Clause]) {
        let arity = self.code[function].arity as usize;
        let split = |clause| self.with_guards_as_tests(clause).unwrap_or_else(|| vec![Clause::clone(clause)]);
        let clauses: Vec<_> = clauses.iter().flat_map(split).collect();
        let (mut rules, mut nexts) = (Vec::new(), Vec::new());
        for (index, clause) in clauses.iter().enumerate() {
            let goes_on = falls_through(&clause.body) && index + 1 < clauses.len();
            let next = goes_on.then(|| self.stage(function, "next", arity, &clause.span));
            nexts.extend(next.map(|next| (index + 1, next)));
            rules.push(match clause.body.kind {
                ExprKind::Guards(..) => self.guarded_rule(function, clause, next),
                _ => {
                    let draft = self.left_side(clause, arity);
                    let rule = self.finish(draft, &clause.body, &clause.span);
                    let is_undecided = self.owner.whole_choices.contains_key(&Rc::as_ptr(&clause.body));
                    let progress = if is_undecided {
                        Progress::Undecided
                    } else {
                        clause.left_side.clone().map_or(Progress::Equation, Progress::Guard)
                    };
                    Rule { progress, before: clause.before.clone(), ..rule }
                }
            });
        }
        // Each `next` has the rules up to the one after it, and then hands on, so that all stays linear.
        for (position, &(first, id)) in nexts.iter().enumerate() {
            let after = nexts.get(position + 1);
            let mut own = rules[first..after.map_or(rules.len(), |after| after.0)].to_vec();
            if let Some(&(end, after)) = after {
                let arguments = (0..arity as u32).map(|link| Operand::Link(LinkId(link))).collect();
                own.push(self.passing_on(Draft::new(arity), after, arguments, &clauses[end - 1].span));
            }
            self.function_mut(id).rules = own;
        }
        self.function_mut(function).rules = rules;
    }

    /// A draft with the tests of a clause, and its variables in scope.
    pub fn left_side(&mut self, clause: &Clause, arity: usize) -> Draft {
        let mut draft = Draft::new(arity);
        draft.demanded = first_needed(&clause.body).filter(|_| clause.comparisons.is_empty());
        clause.matches.iter().for_each(|(link, pattern)| self.pattern(&mut draft, *link, pattern));
        while let Some((link, Pattern::Constructor(id, fields))) = draft.postponed.take() {
            let shape = self.constructor(id);
            self.test_data(&mut draft, link, shape, &fields);
        }
        for Comparison { left, operator, right } in &clause.comparisons {
            let right = self.expression(&mut draft, right);
            draft.test(draft.scope[&left.id].link().expect("a pattern binds a link"), Is::Compared(*operator, right));
        }
        if let Some((local, constant)) = &clause.known {
            draft.bind(local, Operand::Constant(self.constant(constant.clone())));
        }
        for (link, pattern) in std::mem::take(&mut draft.lazy) {
            let whole = self.made_up("whole");
            draft.scope.insert(whole.id, Operand::Link(link));
            let variable = |local: &Local| Expr::new(ExprKind::Local(local.clone()), &clause.span);
            for part in pattern.binders() {
                let alternative =
                    Equation { patterns: vec![pattern.clone()], body: variable(part), span: clause.span.clone() };
                let selected = self
                    .branch(&mut draft, &Expr::new(ExprKind::Case(variable(&whole), vec![alternative]), &clause.span));
                if let Some(Item { make: Make::Atom(selector), .. }) = draft.items.last_mut() {
                    selector.at_once = self.is_lazy() && self.newtype_variable(&pattern).is_some();
                }
                draft.bind(part, selected);
            }
        }
        draft
    }

    pub fn is_lazy(&self) -> bool {
        matches!(self.code.strategy, Strategy::Outermost | Strategy::Need)
    }

    /// The `x` of `N x`, where `N` is the constructor of a `newtype`.
    fn newtype_variable<'p>(&self, pattern: &'p Pattern) -> Option<&'p Local> {
        let Pattern::Constructor(id, fields) = pattern else { return None };
        let [Pattern::Bind(local)] = &fields[..] else { return None };
        self.program.constructor(*id).is_newtype.then_some(local)
    }

    /// Whether only constructors of `newtype`s lie around the variables, so that matching must evaluate nothing.
    fn needs_no_value(&self, mut pattern: &Pattern) -> bool {
        while let Pattern::Constructor(id, fields) = pattern
            && self.program.constructor(*id).is_newtype
        {
            pattern = &fields[0];
        }
        matches!(pattern, Pattern::Bind(_) | Pattern::Wildcard | Pattern::Lazy(_))
    }

    fn pattern(&mut self, draft: &mut Draft, link: LinkId, pattern: &Pattern) {
        grow(|| match pattern {
            Pattern::Wildcard => {}
            Pattern::Bind(local) => draft.bind(local, Operand::Link(link)),
            Pattern::As(local, inner) => {
                draft.bind(local, Operand::Link(link));
                self.pattern(draft, link, inner);
            }
            Pattern::Int(number) => self.test_constant(draft, link, Constant::Int(number.clone())),
            Pattern::Char(character) => self.test_constant(draft, link, Constant::Char(*character)),
            Pattern::Text(text) => {
                self.test_list(draft, link, &text.chars().map(u32::from).map(Pattern::Char).collect::<Vec<_>>())
            }
            Pattern::List(elements) => self.test_list(draft, link, elements),
            Pattern::Bang(inner) => {
                let tests = draft.tests.len();
                self.pattern(draft, link, inner);
                if draft.tests.len() == tests {
                    draft.test(link, Is::Evaluated);
                }
            }
            Pattern::Lazy(inner) => draft.lazy.push((link, (**inner).clone())),
            Pattern::Constructor(..) if self.code.strategy != Strategy::Value && self.needs_no_value(pattern) => {
                // Where the right side needs the field first anyway, no one can tell that a test has evaluated it.
                if pattern.binders().any(|local| Some(local.id) == draft.demanded) {
                    draft.postponed = Some((link, pattern.clone()));
                } else {
                    draft.lazy.push((link, pattern.clone()));
                }
            }
            Pattern::Constructor(id, fields) => {
                let shape = self.constructor(*id);
                self.test_data(draft, link, shape, fields);
            }
            Pattern::Tuple(fields) => {
                let shape = self.shape(Shape::Tuple(fields.len() as u32));
                self.test_data(draft, link, shape, fields);
            }
            Pattern::Known(_) | Pattern::Number(_) | Pattern::View(..) | Pattern::Type(_) => {
                unreachable!("these have become guards and variables")
            }
        })
    }

    fn test_constant(&mut self, draft: &mut Draft, link: LinkId, constant: Constant) {
        let constant = self.constant(constant);
        draft.test(link, Is::Constant(constant));
    }

    fn test_data(&mut self, draft: &mut Draft, link: LinkId, shape: ShapeId, fields: &[Pattern]) {
        if fields.is_empty() {
            return self.test_constant(draft, link, Constant::Data(shape, Vec::new()));
        }
        let first = draft.test_fields(link, shape, fields.len());
        for (link, field) in (first.0..).zip(fields) {
            self.pattern(draft, LinkId(link), field);
        }
    }

    fn test_list(&mut self, draft: &mut Draft, mut link: LinkId, elements: &[Pattern]) {
        for element in elements {
            let head = draft.test_fields(link, ShapeId::CONS, 2);
            self.pattern(draft, head, element);
            link = LinkId(head.0 + 1);
        }
        self.test_data(draft, link, ShapeId::NIL, &[]);
    }
}

/// The variable at the head of an expression, by its id.
fn first_needed(mut expr: &Expr) -> Option<u32> {
    loop {
        expr = match &expr.kind {
            ExprKind::Local(local) => return Some(local.id),
            ExprKind::Apply { function: first, .. } | ExprKind::If(first, ..) => first,
            _ => return None,
        };
    }
}

impl Draft {
    pub fn test(&mut self, link: LinkId, is: Is) {
        self.tests.push(Test { link, place: self.places[link.index()], is });
    }

    fn test_fields(&mut self, link: LinkId, shape: ShapeId, count: usize) -> LinkId {
        let first = self.matched_links(Some(link), count);
        self.test(link, Is::Data { shape, first, count: count as u32 });
        first
    }
}
