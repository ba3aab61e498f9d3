//! Firings and bindings, explained.

use super::notation::Notation;
use super::outline::{Knots, Producer};
use crate::compile::listing::{CONTROL_RULES, app_rule};
use crate::compile::rule_text::RuleText;
use crate::compile::{Form, Function, FunctionId, Head, Operand, Shape};
use crate::engine::{Firing, Kind};
use crate::machine::fire::step::{Step, Verdict};
use crate::machine::store::graph::Protection;
use crate::machine::store::term::{AtomId, Term};
use crate::machine::{Machine, answer_atom};
use crate::types::tree::{Builtin, ExprKind};

/// About the most characters of a value or an atom in a sentence.
const WIDTH: usize = 32;
/// The most bindings of one step, and the most atoms that one of them woke, to spell out.
const LISTED: usize = 4;

struct Explainer<'a> {
    machine: &'a Machine,
    notation: Notation<'a>,
    atom: AtomId,
    firing: Firing,
}

impl Machine {
    /// The atoms that the next firing rewrites, the chief one first.
    pub(in crate::machine) fn redex(&self) -> Vec<AtomId> {
        let (graph, (atom, step)) = (&self.graph, self.next);
        let consumer = |atom| graph.atoms.neighbors(atom).last();
        let operands = |state| {
            let links = graph.heap.fields(graph[atom].arguments).iter().filter_map(|term| term.as_link());
            let mut atoms: Vec<_> =
                [atom].into_iter().chain(links.filter(|&operand| graph[operand].protection == state)).collect();
            atoms.dedup();
            atoms
        };
        match step {
            Step::A | Step::B => [atom].into_iter().chain(graph.first_consumer(atom).map(|edge| edge.1)).collect(),
            Step::Join => [atom].into_iter().chain(consumer(atom)).collect(),
            Step::C(port) => graph.heap[port].as_link().into_iter().chain([atom]).collect(),
            Step::CAgain => [graph.cell_of(atom)].into_iter().chain(consumer(graph.cell_of(atom))).collect(),
            Step::D => operands(Protection::Held),
            Step::Fork => operands(Protection::Idle),
            _ => vec![atom],
        }
    }

    pub(in crate::machine) fn explain_next(&self, knots: &Knots) -> Firing {
        let (code, (atom, step)) = (&self.fixed.code, self.next);
        let (rule, kind) = step.rule(code);
        let redex = self.redex();
        let firing = Firing {
            rule: rule.to_string(),
            kind,
            text: CONTROL_RULES
                .iter()
                .find(|control| kind == Kind::Control && control.0 == rule)
                .map_or("", |control| control.1)
                .to_string(),
            bindings: Vec::new(),
            sentence: String::new(),
            redex: redex.iter().map(|&atom| self.id(atom)).collect(),
            source: (kind != Kind::Control).then(|| code[self.graph[atom].site].span.clone()),
        };
        let mut explainer = Explainer { machine: self, notation: Notation::new(self, knots, WIDTH), atom, firing };
        explainer.firing.sentence = match step {
            Step::Rule(function, index) => explainer.rule(function, index as usize),
            Step::Mismatch(function) => explainer.mismatch(&code[function]),
            Step::Apply => explainer.apply(),
            Step::Builtin(builtin) => explainer.builtin(builtin),
            Step::Compare(operator, verdict) => explainer.comparison(operator, verdict),
            _ => explainer.control(step, &redex),
        };
        explainer.firing
    }

    pub(in crate::machine) fn explain_news(&self, knots: &Knots) -> Vec<String> {
        let mut notation = Notation::new(self, knots, WIDTH);
        let mut sentences = Vec::new();
        for (variable, woken) in self.news.iter().take(LISTED) {
            let name = variable.as_variable().map(|id| self.variable_name(id)).unwrap_or_default();
            let live = woken.iter().filter(|&&atom| self.graph.is_pending(atom));
            let mut atoms: Vec<_> = live.take(LISTED).map(|&atom| notation.node(Producer::Atom(atom))).collect();
            atoms.extend((woken.len() > LISTED).then(|| format!("{} more", woken.len() - LISTED)));
            let whom = if atoms.is_empty() {
                "nothing waited for it".to_string()
            } else {
                format!("that woke {}", atoms.join(" and "))
            };
            sentences.push(format!("{name} is now {}; {whom}", self.quote(*variable)));
        }
        sentences.extend(
            (self.news.len() > LISTED).then(|| format!("{} more variables were bound", self.news.len() - LISTED)),
        );
        sentences
    }
}

impl Explainer<'_> {
    fn text_of(&mut self, atom: AtomId) -> String {
        self.notation.node(Producer::Atom(atom))
    }

    /// What to call an atom in a sentence.
    fn title(&mut self, atom: AtomId) -> String {
        match self.machine.graph[atom].head {
            _ if atom == answer_atom() => "the answer".to_string(),
            head @ (Head::Function(_) | Head::App) => self.machine.fixed.code.head_name(head),
            _ => self.text_of(atom),
        }
    }

    fn bind(&mut self, name: &str, term: Term) {
        let value = self.notation.value(term);
        self.firing.bindings.push((name.to_string(), value));
    }

    fn bind_arguments(&mut self, names: &[&str]) {
        let graph = &self.machine.graph;
        names.iter().zip(graph.heap.fields(graph[self.atom].arguments)).for_each(|(name, &term)| self.bind(name, term));
    }

    fn control(&mut self, step: Step, redex: &[AtomId]) -> String {
        let (machine, chief) = (self.machine, redex[0]);
        let (link, text) = (machine.link_name(chief), self.text_of(chief));
        let other = redex.get(1).map(|&atom| self.title(atom)).unwrap_or_default();
        if matches!(step, Step::A | Step::B | Step::Join | Step::C(_) | Step::CAgain) {
            self.firing.bindings.push(("L".to_string(), link.clone()));
        }
        if matches!(step, Step::A | Step::B | Step::Join) {
            self.bind_arguments(&["v"]);
        }
        let names =
            |atoms: &[AtomId]| atoms.iter().map(|&atom| machine.link_name(atom)).collect::<Vec<_>>().join(" and ");
        match step {
            Step::A => format!("{text} is the last value that {other} waits for: it may run"),
            Step::B => {
                let rest = machine.graph.producers(redex[1]).map(|edge| edge.0).find(|&producer| producer != chief);
                format!("{text} joins {other}, which still waits for {}", names(rest.as_slice()))
            }
            Step::C(_) => format!("{other} needs {link}, so the cell that computes it is lifted"),
            Step::CAgain => format!("{other} still needs {link}, so its cell is lifted again"),
            Step::D if redex.len() > 2 => {
                format!("{text} needs its operands in full: the cells of {} join it", names(&redex[1..]))
            }
            Step::D => format!("{text} needs its operand in full: the cell of {} joins it", names(&redex[1..])),
            Step::Join if machine.graph[chief].users > 1 => {
                format!("{text} is a value: {other} and all that share it see it")
            }
            Step::Join => format!("{text} is a value: it joins {other}, which demanded it"),
            _ => format!("the conjuncts {} start to run, side by side", names(&redex[1..])),
        }
    }

    fn rule(&mut self, id: FunctionId, index: usize) -> String {
        let (machine, code) = (self.machine, &self.machine.fixed.code);
        let function = &code[id];
        let text = RuleText::new(code, id, index, &machine.fixed.constructor_names);
        text.links.iter().take(4 * LISTED).for_each(|(link, name)| self.bind(name, machine.links[link.index()]));
        self.firing.text = text.line();
        self.firing.source = Some(function.rules[index].span.clone());
        let position = format!("{} of {}", index + 1, function.rules.len());
        let first = |explainer: &mut Self| explainer.notation.value(machine.graph.argument(explainer.atom, 0));
        let sentence = match &function.form {
            _ if function.choice => {
                format!("{} commits to alternative {position}, whose guard holds", self.text_of(self.atom))
            }
            Form::Operator(Builtin::Seq) | Form::Branch { operator: Some(Builtin::Seq), .. } => {
                format!("{} is a value, so seq goes on with its second argument", first(self))
            }
            Form::Operator(operator) | Form::Branch { operator: Some(operator), .. } => {
                let decides = (*operator == Builtin::Or) == (index == 0);
                let effect = if decides { "needs nothing more" } else { "goes on with its right side" };
                format!("the left side is {}, so {} {effect}", first(self), operator.name())
            }
            Form::Branch { expr, .. } if matches!(expr.kind, ExprKind::If(..)) => {
                format!(
                    "the condition is {}, so the {} branch is taken",
                    first(self),
                    if index == 0 { "then" } else { "else" }
                )
            }
            Form::Branch { expr, .. } if matches!(expr.kind, ExprKind::Let(..)) => {
                "the let has its values, although its body does not use them".to_string()
            }
            Form::Branch { .. } => format!("{} matches alternative {position} of the case", first(self)),
            Form::Lambda { .. } => "the lambda is replaced by its body".to_string(),
            _ if function.rules.len() > 1 => format!("the call matches rule {position} of {}", function.source_name()),
            _ => format!("{} is replaced by its right-hand side", function.source_name()),
        };
        sentence + self.aftermath(function, index)
    }

    /// What the strategy adds to a program step.
    fn aftermath(&self, function: &Function, index: usize) -> &'static str {
        let (machine, body) = (self.machine, &function.rules[index].body);
        let copies = body.operands().any(|operand| match operand {
            Operand::Copy(link) if link.0 < function.arity => machine.links[link.index()].as_link().is_some(),
            _ => false,
        });
        if copies { "; pending work is copied" } else { "" }
    }

    fn mismatch(&mut self, function: &Function) -> String {
        self.firing.source = Some(function.span.clone());
        let (outcome, sentence) = match function.choice {
            true => ("Fail", "no guard can ever hold, so the query fails"),
            false => ("undefined", "no rule matches, which is an error"),
        };
        self.firing.text = format!("{} :- {} = {outcome}.", self.text_of(self.atom), self.machine.link_name(self.atom));
        sentence.to_string()
    }

    fn apply(&mut self) -> String {
        let (graph, code) = (&self.machine.graph, &self.machine.fixed.code);
        let arguments = graph.heap.fields(graph[self.atom].arguments);
        let (shape, held) = graph.shape_and_fields(arguments[0]).expect("a function is applied");
        self.firing.text = app_rule(code, shape, held.len(), arguments.len() - 1);
        for (number, &term) in (1..=4 * LISTED).zip(held.iter().chain(&arguments[1..])) {
            self.bind(&format!("V{number}"), term);
        }
        let name = code.shape_name(shape);
        match code[shape] {
            Shape::Partial { arity, .. } if held.len() + arguments.len() <= arity as usize => {
                format!("{name} still lacks arguments, so it stays a value")
            }
            Shape::Partial { .. } => format!("{name} now has all its arguments"),
            _ => "the section gets its left operand".to_string(),
        }
    }

    fn builtin(&mut self, builtin: Builtin) -> String {
        let names = &["A", "B"][..builtin.arity()];
        self.bind_arguments(names);
        let operands: Vec<_> = names.iter().map(|name| name.to_string()).collect();
        let atom = self.machine.fixed.code.atom_text(Head::Builtin(builtin), &operands, "R", " = ");
        let (effect, sentence) = match builtin {
            Builtin::Unify => {
                self.firing.text = format!("{atom} :- unify(A,B) | R = Success.");
                return format!("{} has no pending work, so its sides are unified", self.machine.quote_atom(self.atom));
            }
            Builtin::Conjoin if self.machine.graph.argument(self.atom, 0) == Term::SUCCESS => {
                ("A = Success | R = B", "the left conjunct is solved, which leaves the right one")
            }
            Builtin::Conjoin => ("B = Success | R = A", "the right conjunct is solved, which leaves the left one"),
            Builtin::Undefined => ("error", "undefined is evaluated, which is an error"),
            Builtin::Fail => ("fail", "this constraint has no solution, so the query fails"),
            _ => {
                let guard = self.machine.fixed.code.atom_text(Head::Builtin(builtin), &operands, "N", " = ");
                self.firing.text = format!("{atom} :- {guard} | R = N.");
                return format!("{} has no pending operand, so it is calculated", self.machine.quote_atom(self.atom));
            }
        };
        self.firing.text = format!("{atom} :- {effect}.");
        sentence.to_string()
    }

    fn comparison(&mut self, operator: Builtin, verdict: Verdict) -> String {
        self.bind_arguments(&["A", "B"]);
        let name = operator.name();
        let (effect, sentence) = match verdict {
            Verdict::Decided(ordering) => {
                let truth = if crate::machine::fire::comparison::holds(operator, ordering) { "True" } else { "False" };
                (format!("R = {truth}"), format!("{} is {truth}", self.machine.quote_atom(self.atom)))
            }
            Verdict::From(_) => {
                (format!("R = (rest(A){name}rest(B))"), "both sides begin alike, so the rest decides".to_string())
            }
            Verdict::Functions => ("error".to_string(), "functions cannot be compared, which is an error".to_string()),
        };
        self.firing.text = format!("R = (A{name}B) :- {effect}.");
        sentence
    }
}
