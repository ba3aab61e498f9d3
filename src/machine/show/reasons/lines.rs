//! What the next firing is to a derivation: a line with its reason, a "since", or nothing.

use rustc_hash::FxHashSet;

use crate::compile::{Form, FunctionId, Head, Progress};
use crate::engine::{Guard, Justification, Reason};
use crate::library::Pragma;
use crate::machine::fire::comparison::outcome;
use crate::machine::fire::step::{Step, Verdict};
use crate::machine::store::edges::Edge;
use crate::machine::store::term::{AtomId, Term};
use crate::machine::{Machine, answer_atom};
use crate::source::Span;
use crate::syntax::ast::unqualified;
use crate::syntax::quotation;
use crate::tree::{Ask, Builtin, ExprKind, Purpose};

impl Machine {
    pub(in crate::machine) fn next_reason(&self) -> Reason {
        let (code, atom) = (&self.fixed.code, self.next.atom);
        let by = match self.next.step {
            Step::Rule(id, index) => return self.reason_of_rule(id, index.get()),
            Step::Mismatch(id) if code[id].choice => "no guard can ever hold".to_string(),
            Step::Mismatch(_) => "nothing matches".to_string(),
            Step::Compare(operator, verdict) => {
                let comparison = self.quote_atom(atom);
                let truth = match verdict {
                    Verdict::Decided(ordering) => Some(self.quote(outcome(operator, Some(ordering)))),
                    Verdict::Unordered => Some(self.quote(outcome(operator, None))),
                    Verdict::From(_) | Verdict::Functions => None,
                };
                match (self.decided_by(atom), truth) {
                    _ if verdict == Verdict::Functions => "functions cannot be compared".to_string(),
                    (Some(call), truth) => return Reason::Since { call: self.id(call), comparison, truth },
                    (None, Some(truth)) => format!("{comparison} is {truth}"),
                    (None, None) => "both sides begin alike".to_string(),
                }
            }
            Step::Builtin(_) if code[self.graph[atom].site].is_counter => return Reason::Silent,
            Step::Builtin(Builtin::Conjoin) => return Reason::Silent,
            Step::Builtin(Builtin::Unify | Builtin::Undefined | Builtin::Fail | Builtin::Error) => {
                self.quote_atom(atom)
            }
            Step::Builtin(builtin) if builtin.is_effect() => format!("{} is performed", builtin.name()),
            Step::Builtin(builtin) => format!("{} = {}", self.quote_atom(atom), self.foreseen(builtin)),
            _ => return Reason::Silent,
        };
        self.reasoned(by, None, None)
    }

    fn reasoned(&self, by: String, function: Option<String>, definition: Option<String>) -> Reason {
        let call = self.id(self.next.atom);
        Reason::Line(Justification { call, by, function, definition, guard: self.guard_around(self.next.atom) })
    }

    fn reason_of_rule(&self, id: FunctionId, index: usize) -> Reason {
        let (code, atom) = (&self.fixed.code, self.next.atom);
        let rule = &code[id].rules[index];
        let called = if let Form::Stage { of } = code[id].form { &code[of] } else { &code[id] };
        // A function that stands in for another on lists goes by the name of that one.
        let has_twin =
            matches!(called.form, Form::Definition(id) if code.program.pragma(id, Pragma::OnLists).is_some());
        let name = has_twin.then(|| unqualified(called.source_name()));
        let quoted = |span: &Span, name| quotation(span, code.program.language(), called.in_prelude, name);
        let quotation = |span| quoted(span, None);
        let written = match &rule.progress {
            Progress::Undecided => return Reason::Undecided { call: self.id(atom) },
            Progress::Guard(left_side) => {
                format!("{} {}", quoted(left_side, name), quotation(&rule.span)).trim().to_string()
            }
            Progress::Equation => quoted(&rule.span, name),
        };
        let first = || self.quote(self.graph.argument(atom, 0));
        let (by, function) = match &called.form {
            Form::Definition(definition) => match &code.program.definition(*definition).purpose {
                Purpose::Perform | Purpose::Strict => return Reason::Silent,
                Purpose::Proceed => ("return x >>= k = k x".to_string(), None),
                Purpose::Update(_) => ("the record is updated".to_string(), None),
                Purpose::Plain | Purpose::Method(_) => (written, Some(called.source_name())),
            },
            Form::Local { .. } => (written, Some(called.source_name())),
            Form::Operator(operator) | Form::Branch { operator: Some(operator), .. } => {
                let equations = match operator {
                    Builtin::And => ["True && b = b", "False && _ = False"],
                    Builtin::Or => ["True || _ = True", "False || b = b"],
                    _ => return Reason::Silent,
                };
                (equations[index].to_string(), None)
            }
            Form::Branch { expr, .. } if matches!(expr.kind, ExprKind::Let(..)) => return Reason::Silent,
            // The rest of a `do` is a lambda that nobody wrote.
            Form::Lambda { expr, .. } if matches!(expr.kind, ExprKind::Statement(_)) => return Reason::Silent,
            Form::Comprehension { expr, source, .. } => {
                let source = quotation(&source.span);
                let drawn =
                    self.graph.shape_and_fields(self.graph.argument(atom, 0)).and_then(|(_, fields)| fields.first());
                let by = match (&expr.kind, drawn) {
                    (ExprKind::Comprehension(Ask::Holds(_), _), _) => format!("the guard {source} is {}", first()),
                    (_, Some(&element)) if index == 0 => format!("{} is drawn from {source}", self.quote(element)),
                    (_, Some(&element)) => format!("{} from {source} does not match", self.quote(element)),
                    _ => format!("no more is drawn from {source}"),
                };
                (by, None)
            }
            _ => (written, None),
        };
        self.reasoned(by, function.map(String::from), Some(called.owner.to_string()))
    }

    /// The call or the `if` whose guard or condition this atom is.
    fn decided_by(&self, atom: AtomId) -> Option<AtomId> {
        let Edge { consumer, port, .. } = self.graph.only_output(atom).filter(|_| self.graph[atom].users == 1)?;
        let (code, arguments) = (&self.fixed.code, self.graph[consumer].arguments);
        let Head::Function(id) = self.graph[consumer].head else { return None };
        let deciding = match &code[id].form {
            Form::Stage { of } if code[id].arity > code[*of].arity => code[id].arity - 1..code[id].arity,
            Form::Branch { expr, .. } if matches!(expr.kind, ExprKind::If(..)) => 0..1,
            Form::Comprehension { .. } => 0..1,
            _ => 0..code[id].guards,
        };
        (arguments.port(deciding.start).0..arguments.port(deciding.end).0).contains(&port.0).then_some(consumer)
    }

    /// The arguments of an atom that read back, and those that only its guard has.
    fn shown_and_hidden(&self, atom: AtomId) -> (&[Term], &[Term]) {
        let (code, arguments) = (&self.fixed.code, self.graph.heap.fields(self.graph[atom].arguments));
        match self.graph[atom].head {
            Head::Function(id) if let Form::Stage { of } = code[id].form => arguments.split_at(code[of].arity as usize),
            _ => (arguments, &[]),
        }
    }

    /// The guard in which an atom lies, unless the state itself shows it. Each guard deep is searched in turn.
    fn guard_around(&self, sought: AtomId) -> Option<Guard> {
        let (call, depth) = self.call_deciding_by(sought)?;
        let Head::Function(id) = self.graph[call].head else { return None };
        Some(Guard { call: self.id(call), definition: self.fixed.code[id].owner.to_string(), depth })
    }

    /// The call of that guard, and how many guards deep the atom lies.
    pub fn call_deciding_by(&self, sought: AtomId) -> Option<(AtomId, usize)> {
        let (graph, code) = (&self.graph, &self.fixed.code);
        code.has_stages.then_some(())?;
        let (mut seen, mut level) = (FxHashSet::default(), vec![(None, Term::link(answer_atom()))]);
        for depth in 0.. {
            let mut deeper = Vec::new();
            for (call, top) in level {
                let mut todo = vec![top];
                while let Some(term) = todo.pop().map(|term| graph.follow(term)) {
                    match (term.as_link(), term.as_data()) {
                        _ if !graph.beneath(term).has_work() || !seen.insert(term) => {}
                        (Some(atom), _) if atom == sought => return Some((call?, depth)),
                        (Some(atom), _) => {
                            let (shown, hidden) = self.shown_and_hidden(atom);
                            todo.extend(shown);
                            deeper.extend(hidden.iter().rev().map(|&term| (Some(atom), term)));
                        }
                        (_, block) => todo.extend(block.into_iter().flat_map(|block| graph.heap.fields(block))),
                    }
                }
            }
            level = Some(deeper).filter(|deeper| !deeper.is_empty())?;
        }
        None
    }

    /// The guard that a call waits for.
    pub(in crate::machine) fn guard_of(&self, call: AtomId) -> Option<Term> {
        self.shown_and_hidden(call).1.last().copied()
    }

    /// The definitions that the query reaches only through those with these names, and those themselves.
    pub(in crate::machine) fn helpers_of(&self, names: &[String]) -> Vec<String> {
        let code = &self.fixed.code;
        let is_named =
            |id: FunctionId| names.iter().any(|name| *name == *code[id].owner || name == unqualified(&code[id].owner));
        let (mut reached, mut todo) = (FxHashSet::default(), Vec::from_iter(&code.query));
        while let Some(rule) = todo.pop() {
            for id in code.functions_in(rule).filter(|&id| !is_named(id) && reached.insert(id)) {
                todo.extend(&code[id].rules);
            }
        }
        let kept: FxHashSet<_> = reached.iter().map(|&id| &code[id].owner).collect();
        code.functions
            .iter()
            .filter(|function| !kept.contains(&function.owner))
            .map(|function| function.owner.to_string())
            .collect()
    }
}
