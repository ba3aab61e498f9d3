//! What the next firing is to a derivation: a line with its reason, a "since", or nothing.
//!
//! A reason is true on its own, and names only what the line above shows or the source has.

use crate::compile::{Form, Function, FunctionId, Head, Is, Progress, Rule};
use crate::engine::{Detail, Justification, Reason};
use crate::library::Pragma;
use crate::machine::Machine;
use crate::machine::calls::Plan;
use crate::machine::fire::build::term_of;
use crate::machine::fire::comparison::outcome;
use crate::machine::fire::step::{Step, Verdict};
use crate::machine::store::term::{AtomId, Term};
use crate::syntax::ast::unqualified;
use crate::syntax::quotation;
use crate::tree::{Ask, Builtin, Expr, ExprKind, Pattern, Purpose};

impl Machine {
    pub(in crate::machine) fn next_reason(&self, detail: Detail) -> Reason {
        let (atom, step) = (self.next.atom, self.next.step);
        let fails = matches!(
            step,
            Step::Mismatch(_) | Step::Builtin(Builtin::Error | Builtin::Undefined | Builtin::Throw | Builtin::ThrowIO)
        );
        let plan = (!step.is_control() && !detail.opens_all && !fails).then(|| self.plan(atom, step));
        let call = match plan {
            Some(Plan::Closed { call, hides_users }) if hides_users || self.is_foreseen(call, Term::link(atom)) => {
                let has_effect = matches!(step, Step::Builtin(builtin) if builtin.is_effect());
                return if has_effect { Reason::Hidden } else { Reason::Silent };
            }
            Some(Plan::Inside(index) | Plan::Close { held: Some(index), .. }) => {
                self.calls.held[index].result.as_link().unwrap_or(atom)
            }
            Some(Plan::Close { atom, .. }) => atom,
            Some(Plan::Hold | Plan::Unfold) => atom,
            _ => return self.reason_in_view(detail),
        };
        let closing = match plan {
            Some(Plan::Close { held: Some(index), .. }) => self.closing_of(&self.calls.held[index], true),
            Some(Plan::Close { .. }) => self.closing_of(&self.call_at(call), true),
            _ => None,
        };
        let name = self.public_name(self.graph[call].head);
        let by = match step {
            Step::Rule(id, index)
                if call == atom
                    && let Some(by) = self.rule_as_reason(id, index.get(), detail) =>
            {
                by
            }
            _ => name
                .as_ref()
                .map_or("the library goes on".into(), |name| format!("the definition of {}", unqualified(name))),
        };
        let justification =
            Justification { guard: self.guard_around(call, true), ..Justification::new(self.id(call), by, name) };
        Reason::Inside { justification, closing, decides: self.decided_by(call).map(|call| self.id(call)) }
    }

    fn reason_in_view(&self, detail: Detail) -> Reason {
        let (code, atom) = (&self.fixed.code, self.next.atom);
        let redex = || self.quote_as_line(Term::link(atom), detail).unwrap_or_else(|| self.quote_atom(atom));
        let mut line = Justification::new(self.id(atom), String::new(), None);
        line.by = match self.next.step {
            Step::Rule(id, index) if self.hides_first_argument(Head::Function(id)) => {
                if code[id].rules[index.get()].tests.is_empty() {
                    return Reason::Silent;
                }
                let action = self.quote(self.graph.argument(atom, 1));
                format!("{} is performed", unqualified(action.split(' ').next().unwrap_or_default()))
            }
            Step::Rule(id, index) => {
                let (called, progress) = (self.called_by(id), &code[id].rules[index.get()].progress);
                if let Progress::Undecided = progress {
                    return Reason::Undecided { call: self.id(atom) };
                }
                let Some(by) = self.rule_as_reason(id, index.get(), detail) else { return Reason::Silent };
                line.function = match called.form {
                    Form::Definition(id)
                        if matches!(code.program.definition(id).purpose, Purpose::Plain | Purpose::Method(_)) =>
                    {
                        Some(called.source_name().into())
                    }
                    Form::Local { .. } => Some(called.source_name().into()),
                    _ => called.stands_for.as_ref().map(|_| called.owner.to_string()),
                };
                // That `take 2` is not `take 0` goes without saying.
                line.has_since =
                    !(called.in_prelude && line.function.is_some() && matches!(progress, Progress::Equation));
                line.tested = self.tested_guards(&code[id].rules[..=index.get()]);
                by
            }
            Step::Mismatch(id) if code[id].choice => "no guard can ever hold".to_string(),
            Step::Mismatch(_) => "nothing matches".to_string(),
            Step::Compare(operator, verdict) => {
                let truth = match verdict {
                    Verdict::Decided(ordering) => Some(self.quote(outcome(operator, Some(ordering)))),
                    Verdict::Unordered => Some(self.quote(outcome(operator, None))),
                    Verdict::From(_) | Verdict::Functions => None,
                };
                match (self.decided_by(atom), truth) {
                    _ if verdict == Verdict::Functions => "functions cannot be compared".to_string(),
                    (Some(call), truth) => return Reason::Since { call: self.id(call), comparison: redex(), truth },
                    (None, Some(truth)) => format!("{} is {truth}", redex()),
                    (None, None) => "both sides begin alike".to_string(),
                }
            }
            Step::Builtin(_) if code[self.graph[atom].site].is_counter => return Reason::Silent,
            Step::Builtin(Builtin::Conjoin) => return Reason::Silent,
            Step::Builtin(Builtin::Unify | Builtin::Undefined | Builtin::Fail | Builtin::Error) => redex(),
            Step::Builtin(Builtin::ThrowIO) if self.is_all_that_is_caught(atom) => return Reason::Silent,
            Step::Builtin(builtin) if builtin.is_throw() => self.fate_of_throw(atom).into(),
            Step::Builtin(builtin) if builtin.is_effect() => {
                line.is_output = matches!(builtin, Builtin::PutStr | Builtin::PutError);
                format!("{} is performed", builtin.name())
            }
            Step::Builtin(builtin) => format!("{} = {}", redex(), self.foreseen(builtin)),
            _ => return Reason::Silent,
        };
        Reason::Line(Justification { guard: self.guard_around(atom, !detail.opens_all), ..line })
    }

    /// What the guards of an equation have compared, up to the last of these rules, where they are tests.
    fn tested_guards(&self, rules: &[Rule]) -> Vec<String> {
        let left_side = |rule: &Rule| if let Progress::Guard(own) = &rule.progress { Some(own.bytes()) } else { None };
        let (own, links, mut facts) = (rules.last().and_then(left_side), &self.next.links, Vec::new());
        for rule in rules.iter().filter(|rule| own.is_some() && left_side(rule) == own) {
            for test in &rule.tests {
                let Is::Compared(operator, other) = test.is else { continue };
                let (left, right) = (links[test.link.index()], term_of(&self.fixed, links, other));
                let holds = self.passes(&self.fixed, links, left, &test.is);
                let [left, right, truth] = [left, right, Term::truth(holds)].map(|term| self.quote(term));
                facts.push(format!("{left} {} {right} is {truth}", operator.name()));
                if !holds {
                    break;
                }
            }
        }
        facts
    }

    /// Whether this `throwIO` is the whole action of its `catch`. Then firing it does not change how the state reads.
    fn is_all_that_is_caught(&self, atom: AtomId) -> bool {
        self.catcher_of(atom).is_some_and(|(_, port)| self.graph.heap[port] == Term::link(atom))
    }

    pub(super) fn called_by(&self, id: FunctionId) -> &Function {
        &self.fixed.code[self.fixed.code.called_by(id)]
    }

    /// `None` for a rule that a textbook does not show.
    fn rule_as_reason(&self, id: FunctionId, index: usize, detail: Detail) -> Option<String> {
        let (code, atom) = (&self.fixed.code, self.next.atom);
        let (called, rule) = (self.called_by(id), &code[id].rules[index]);
        let head = Head::Function(code.called_by(id));
        let one_of = |texts: [&str; 2]| texts[index].to_string();
        Some(match &called.form {
            _ if matches!(rule.progress, Progress::Undecided) => return None,
            _ if !detail.opens_all && self.law_of(head).is_some() => {
                format!("the definition of {}", self.public_name(head)?)
            }
            Form::Definition(_)
                if !detail.opens_all && code.functions_in(rule).any(|id| self.law_of(Head::Function(id)).is_some()) =>
            {
                format!("the definition of {}", unqualified(called.source_name()))
            }
            Form::Definition(definition) => match &code.program.definition(*definition).purpose {
                Purpose::Perform | Purpose::Strict | Purpose::Dispatch => return None,
                // The line that used a variable of this pattern binding has quoted it.
                Purpose::Plain if code.program.is_pattern_binding(*definition) => return None,
                Purpose::Proceed => "return x >>= k = k x".into(),
                Purpose::Effect => {
                    let rest = rule.span.source.text[rule.span.bytes().end..].lines().next()?;
                    rest.trim_start().strip_prefix("-- ")?.into()
                }
                Purpose::Update(_) => "the record is updated".into(),
                _ if let Some(alias) = code.program.alias_of(*definition) => {
                    format!("{alias} = {}, and {}", called.source_name(), self.equation_of(called, rule))
                }
                Purpose::Plain | Purpose::Method(_) => self.equation_of(called, rule),
            },
            Form::Local { .. } | Form::Stage { .. } => self.equation_of(called, rule),
            Form::Operator(operator) | Form::Branch { operator: Some(operator), .. } => match operator {
                Builtin::And => one_of(["True && b = b", "False && b = False"]),
                Builtin::Or => one_of(["True || b = True", "False || b = b"]),
                _ => return None,
            },
            Form::Branch { expr, .. } => match &expr.kind {
                ExprKind::If(..) => one_of(["if True then a else b = a", "if False then a else b = b"]),
                ExprKind::Case(..) if self.matched_part(atom).is_some() => return None,
                ExprKind::Case(..) if self.selector(atom).is_some() => "the pattern matches".into(),
                // The compiler has made these two of a pattern in a guard, and has given them one place.
                ExprKind::Case(_, arms) if arms.len() == 2 && arms[0].span.bytes() == arms[1].span.bytes() => {
                    if index == 0 { "the pattern matches" } else { "the pattern does not match" }.into()
                }
                ExprKind::Case(_, alternatives) => {
                    let chosen =
                        alternatives.iter().rfind(|chosen| chosen.span.bytes().start <= rule.span.bytes().start)?;
                    let subject =
                        self.quote_as_line(self.graph.argument(atom, 0), detail).unwrap_or("the value".into());
                    format!("{subject} matches {}", self.quote_pattern(&chosen.patterns[0]))
                }
                ExprKind::Guarded(_) if called.stands_for.is_some() => self.equation_of(called, rule),
                ExprKind::Guarded(_) => format!("guard {} of the choice holds", index + 1),
                _ => return None,
            },
            // The rest of a `do` is a lambda that nobody wrote.
            Form::Lambda { expr, .. } if matches!(expr.kind, ExprKind::Statement(_)) => return None,
            Form::Lambda { expr, .. }
                if let ExprKind::Lambda(own) = &expr.kind
                    && own.patterns.iter().all(Pattern::is_passed) =>
            {
                return None;
            }
            Form::Lambda { .. } => "applying the lambda".into(),
            Form::Comprehension { expr, .. } => self.draw_as_reason(expr, index, detail),
        })
    }

    fn draw_as_reason(&self, comprehension: &Expr, index: usize, detail: Detail) -> String {
        let source = self.graph.follow(self.graph.argument(self.next.atom, 0));
        let drawn = self.graph.shape_and_fields(source).and_then(|(_, fields)| fields.first());
        match (
            &comprehension.kind,
            drawn.map(|&element| self.quote_as_line(element, detail).unwrap_or("an element".into())),
        ) {
            (ExprKind::Comprehension(Ask::Matches(_, pattern), _), Some(element)) => match index {
                0 => format!("{element} is drawn for {}", self.quote_pattern(pattern)),
                _ => format!("{element} does not match {}", self.quote_pattern(pattern)),
            },
            (ExprKind::Comprehension(Ask::Matches(..), _), None) => "nothing is left to draw".into(),
            _ => format!("the guard is {}", self.quote(source)),
        }
    }

    /// The source of a rule, without the guards and alternatives that were not taken.
    pub(super) fn equation_of(&self, function: &Function, rule: &Rule) -> String {
        let mut known = self.fixed.quotations.borrow_mut();
        known.entry(rule).or_insert_with(|| self.quotation_of(function, rule)).clone()
    }

    fn quotation_of(&self, function: &Function, rule: &Rule) -> String {
        let program = &self.fixed.code.program;
        // A function that stands in for another on lists goes by the name of that one.
        let has_twin = matches!(function.form, Form::Definition(id) if program.pragma(id, Pragma::OnLists).is_some());
        let mut name = has_twin.then(|| unqualified(function.source_name()));
        let left_side = if let Progress::Guard(left_side) = &rule.progress { Some(left_side) } else { None };
        let parts = rule.before.iter().chain(left_side).chain([&rule.span]);
        let parts = parts.map(|part| quotation(part, program.language(), function.in_prelude, name.take()));
        parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ")
    }
}
