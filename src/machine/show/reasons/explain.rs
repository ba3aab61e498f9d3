//! Firings and bindings, explained.

use crate::compile::Progress;
use crate::compile::text::listing::app_rule;
use crate::compile::text::rule_text::RuleText;
use crate::compile::{Form, Function, FunctionId, Head, Operand, Shape};
use crate::engine::{Firing, Kind, Notation};
use crate::machine::fire::step::{Step, Verdict};
use crate::machine::show::pictures::notation::{AtomWriter, Labels};
use crate::machine::show::pictures::outline::Producer;
use crate::machine::store::term::{AtomId, Term};
use crate::machine::{Machine, answer_atom};
use crate::source::abridged;
use crate::tree::{Ask, Builtin, ExprKind, Purpose};

/// About the most characters of a value or an atom in a sentence.
const WIDTH: usize = 32;
/// The most bindings of one step, and the most atoms that one of them woke, to spell out.
const LISTED: usize = 4;

/// Fills in the text, the bindings and the sentence of one firing.
pub struct Explainer<'a> {
    pub machine: &'a Machine,
    writer: AtomWriter<'a>,
    atom: AtomId,
    firing: Firing,
}

impl Machine {
    /// The atoms that the next firing rewrites, the chief one first.
    pub(in crate::machine) fn redex(&self) -> Vec<AtomId> {
        let atom = self.next.atom;
        self.next.step.control().map_or_else(|| vec![atom], |rule| rule.redex(self, atom))
    }

    pub(in crate::machine) fn explain_next(&self, labels: &Labels) -> Firing {
        let (code, atom, step) = (&self.fixed.code, self.next.atom, self.next.step);
        let (rule, kind) = step.rule(code);
        let rule = match step {
            Step::Rule(id, _) | Step::Mismatch(id) if labels.notation == Notation::Source && kind == Kind::Program => {
                self.written_name(id).unwrap_or(&code[id].owner)
            }
            _ => rule,
        };
        let redex = self.redex();
        let firing = Firing {
            rule: rule.to_string(),
            kind,
            text: step.control().map(|rule| rule.text(self, atom)).unwrap_or_default(),
            bindings: Vec::new(),
            sentence: String::new(),
            redex: redex.iter().map(|&atom| self.id(atom)).collect(),
            source: (kind != Kind::Control).then(|| code[self.graph[atom].site].span.clone()),
        };
        let mut explainer = Explainer { machine: self, writer: AtomWriter::new(self, labels, WIDTH), atom, firing };
        explainer.firing.sentence = match step {
            Step::Rule(function, index) => explainer.rule(function, index.get()),
            Step::Mismatch(function) => explainer.mismatch(&code[function]),
            Step::Apply => explainer.apply(),
            Step::Builtin(builtin) => explainer.builtin(builtin),
            Step::Compare(operator, verdict) => explainer.comparison(operator, verdict),
            _ => step.control().map(|rule| rule.sentence(&mut explainer, &redex)).unwrap_or_default(),
        };
        explainer.firing
    }

    /// `None` for a function that the compiler has made of an expression.
    fn written_name(&self, id: FunctionId) -> Option<&str> {
        let called = self.called_by(id);
        called.has_name().then(|| called.source_name())
    }

    pub fn explain_news(&self, labels: &Labels) -> Vec<String> {
        let mut writer = AtomWriter::new(self, labels, WIDTH);
        self.sentences_on_news(|atom| writer.node(Producer::Atom(atom)), "; nothing waited for it")
    }

    pub(in crate::machine) fn news_as_written(&self) -> Vec<String> {
        self.sentences_on_news(|atom| self.quote_atom(atom), "")
    }

    fn sentences_on_news(&self, mut text_of: impl FnMut(AtomId) -> String, if_none_woke: &str) -> Vec<String> {
        let mut sentences = Vec::from_iter(self.world.effect_of(self.meter.steps()));
        for (variable, woken) in self.news.bindings().iter().take(LISTED) {
            let name = variable.as_variable().map(|id| self.variable_name(id)).unwrap_or_default();
            let live = woken.iter().filter(|&&atom| self.graph.is_pending(atom));
            let mut atoms: Vec<_> = live.take(LISTED).map(|&atom| text_of(atom)).collect();
            atoms.extend((woken.len() > LISTED).then(|| format!("{} more", woken.len() - LISTED)));
            let whom = if atoms.is_empty() {
                if_none_woke.to_string()
            } else {
                format!("; that woke {}", atoms.join(" and "))
            };
            sentences.push(format!("{name} is now {}{whom}", self.quote(*variable)));
        }
        sentences.extend(
            (self.news.bindings().len() > LISTED)
                .then(|| format!("{} more variables were bound", self.news.bindings().len() - LISTED)),
        );
        sentences
    }
}

impl Explainer<'_> {
    pub fn text_of(&mut self, atom: AtomId) -> String {
        self.writer.node(Producer::Atom(atom))
    }

    /// What to call an atom in a sentence.
    pub fn title(&mut self, atom: AtomId) -> String {
        match self.machine.graph[atom].head {
            _ if atom == answer_atom() => "the answer".to_string(),
            Head::Function(id) if self.writer.is_source() => {
                self.machine.written_name(id).map_or_else(|| self.text_of(atom), String::from)
            }
            head @ (Head::Function(_) | Head::App) if !self.writer.is_source() => {
                self.machine.fixed.code.head_name(head)
            }
            _ => self.text_of(atom),
        }
    }

    fn bind(&mut self, name: &str, term: Term) {
        let value = self.writer.value(term);
        self.firing.bindings.push((name.to_string(), value));
    }

    fn bind_arguments(&mut self, names: &[&str]) {
        let graph = &self.machine.graph;
        names.iter().zip(graph.heap.fields(graph[self.atom].arguments)).for_each(|(name, &term)| self.bind(name, term));
    }

    /// Notes that the rule's `L` is the link of this atom, and gives its name.
    pub fn bind_link(&mut self, atom: AtomId) -> String {
        let link = self.link_names(&[atom]);
        self.firing.bindings.push(("L".to_string(), link.clone()));
        link
    }

    /// Notes that the rule's `L = v` is this atom.
    pub fn bind_value(&mut self, atom: AtomId) {
        self.bind_link(atom);
        self.bind("v", self.machine.graph.argument(atom, 0));
    }

    pub fn link_names(&self, atoms: &[AtomId]) -> String {
        atoms.iter().map(|&atom| self.writer.name(Producer::Atom(atom))).collect::<Vec<_>>().join(" and ")
    }

    fn rule(&mut self, id: FunctionId, index: usize) -> String {
        let (machine, code) = (self.machine, &self.machine.fixed.code);
        let function = &code[id];
        self.firing.text = self.rule_text(id, index);
        self.firing.source = Some(function.rules[index].span.clone());
        let position = format!("{} of {}", index + 1, function.rules.len());
        let first = |explainer: &mut Self| explainer.writer.value(machine.graph.argument(explainer.atom, 0));
        let called = machine.called_by(id);
        let sentence = match &function.form {
            _ if let Some(sentence) = self.guard_sentence(function, index) => sentence,
            Form::Stage { .. } => format!("the call matches a later rule of {}", called.source_name()),
            Form::Comprehension { expr, .. } if matches!(expr.kind, ExprKind::Comprehension(Ask::Holds(_), _)) => {
                format!("the guard is {}, so this draw is {}", first(self), ["kept", "dropped"][index])
            }
            Form::Comprehension { .. } => [
                "the generator draws an element",
                "the generator has no more elements",
                "an element does not match, and is skipped",
            ][index]
                .to_string(),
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
            form if form.is_pattern_binding() => format!("{} matches the pattern that is bound to it", first(self)),
            Form::Branch { .. } => format!("{} matches alternative {position} of the case", first(self)),
            Form::Lambda { .. } => "the lambda is replaced by its body".to_string(),
            _ if function.rules.len() > 1 => format!("the call matches rule {position} of {}", function.source_name()),
            _ => format!("{} is replaced by its right-hand side", function.source_name()),
        };
        let instance = match called.form {
            Form::Definition(id) if let Purpose::Method(instance) = &code.program.definition(id).purpose => {
                format!(", by the instance {instance}")
            }
            _ => String::new(),
        };
        sentence + &instance + self.aftermath(function, index)
    }

    /// Also binds its links. As source, a rule that is no equation is the atom that it rewrites.
    fn rule_text(&mut self, id: FunctionId, index: usize) -> String {
        let (machine, code, is_source) = (self.machine, &self.machine.fixed.code, self.writer.is_source());
        let rule = &code[id].rules[index];
        if is_source && (machine.written_name(id).is_none() || matches!(rule.progress, Progress::Undecided)) {
            return self.text_of(self.atom);
        }
        let text = RuleText::new(code, id, index, &machine.fixed.constructor_names);
        for (link, name) in
            text.links.iter().take(4 * LISTED).filter(|link| !machine.is_passed(machine.next.links[link.0.index()]))
        {
            let variable = rule.names[link.index()].as_deref().filter(|name| !name.contains(' '));
            if let Some(name) = if is_source { variable } else { Some(&**name) } {
                self.bind(name, machine.next.links[link.index()]);
            }
        }
        if is_source { machine.equation_of(machine.called_by(id), rule) } else { text.line() }
    }

    /// The sentence for a rule that tries a guard, or that a guard has decided.
    fn guard_sentence(&self, function: &Function, index: usize) -> Option<String> {
        let rule = &function.rules[index];
        let has_asked = self.machine.fixed.code.asks_guard(function);
        let guard = || abridged(function.span.text());
        let outcome = if has_asked {
            format!("the guard {} {}", guard(), ["holds", "fails"][index])
        } else {
            "the patterns match".into()
        };
        let is_choice = |id: FunctionId| self.machine.fixed.code[id].stands_for.is_some();
        match rule.progress {
            Progress::Equation => None,
            Progress::Undecided if self.machine.fixed.code.functions_in(rule).any(is_choice) && !has_asked => None,
            Progress::Guard(_) if has_asked && index > 0 => Some(format!("{outcome}, so the next right side is taken")),
            Progress::Guard(_) if has_asked => Some(format!("{outcome}, so its right side is taken")),
            Progress::Guard(ref left_side) => Some(format!("the call matches {}", abridged(left_side.text().trim()))),
            Progress::Undecided if has_asked || !rule.body.items.is_empty() || !rule.tests.is_empty() => {
                Some(format!("{outcome}, so what comes next is tried"))
            }
            Progress::Undecided => Some("the later equations are tried".into()),
        }
    }

    /// What the strategy adds to a program step.
    fn aftermath(&self, function: &Function, index: usize) -> &'static str {
        let (machine, body) = (self.machine, &function.rules[index].body);
        let copies = body.operands().any(|operand| match operand {
            Operand::Copy(link) if link.0 < function.arity => machine.next.links[link.index()].as_link().is_some(),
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
        self.firing.text = format!("{} :- {} = {outcome}.", self.text_of(self.atom), self.link_names(&[self.atom]));
        sentence.to_string()
    }

    fn apply(&mut self) -> String {
        let (graph, code) = (&self.machine.graph, &self.machine.fixed.code);
        let arguments = graph.heap.fields(graph[self.atom].arguments);
        let (shape, held) = graph.shape_and_fields(arguments[0]).expect("a function is applied");
        let name = if self.writer.is_source() {
            self.firing.text = self.text_of(self.atom);
            self.writer.value(arguments[0])
        } else {
            self.firing.text = app_rule(code, shape, held.len(), arguments.len() - 1);
            for (number, &term) in (1..=4 * LISTED).zip(held.iter().chain(&arguments[1..])) {
                self.bind(&format!("V{number}"), term);
            }
            code.shape_name(shape)
        };
        match code[shape] {
            Shape::Partial { arity, .. } if held.len() + arguments.len() <= arity as usize => {
                format!("{name} still lacks arguments, so it stays a value")
            }
            Shape::Partial { .. } => format!("{name} now has all its arguments"),
            _ => "the section gets its left operand".to_string(),
        }
    }

    fn builtin(&mut self, builtin: Builtin) -> String {
        let names = &["A", "B", "C"][..builtin.arity()];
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
            Builtin::Error if self.machine.catcher_of(self.atom).is_some() => {
                ("error", "error is called, which throws")
            }
            Builtin::Error => ("error", "error is called, which ends the run"),
            _ if builtin.is_throw() => ("throw(A)", self.machine.fate_of_throw(self.atom)),
            Builtin::Trace => ("write(A) | R = B", "the message is written, which leaves the value"),
            Builtin::PutStr | Builtin::PutError => {
                ("write(A) | R = return(())", "what is evaluated of the string is written")
            }
            _ if builtin.is_effect() => ("perform(N) | R = return(N)", "the action is performed"),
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
            Verdict::Decided(_) | Verdict::Unordered => {
                let ordering = if let Verdict::Decided(ordering) = verdict { Some(ordering) } else { None };
                let truth = self.writer.value(crate::machine::fire::comparison::outcome(operator, ordering));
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
