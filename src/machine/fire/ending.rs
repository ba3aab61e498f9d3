//! How a run ends: with its answer, an error, a clash, or stuck.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::compile::{Form, FunctionId, Head};
use crate::engine::{End, Limit, Strategy, Stuck};
use crate::machine::store::graph::Atom;
use crate::machine::store::term::AtomId;
use crate::machine::{Fixed, Machine, answer_atom};
use crate::source::{Diagnostic, quoted};
use crate::tree::Builtin;
use crate::types::Answer;

/// More stuck goals than this are only counted.
const LISTED_GOALS: usize = 20;
/// The most variables whose values a failed choice gives.
const LISTED_VALUES: usize = 3;

/// Under `none`, the errors that count only if the answer needs their atom.
#[derive(Clone, Default)]
pub struct Faults(FxHashMap<AtomId, Diagnostic>);

impl Machine {
    /// An atom that has failed is left as `undefined`.
    fn is_undefined(&self, atom: AtomId) -> bool {
        self.graph[atom].head == Head::Builtin(Builtin::Undefined)
    }

    /// Under `none`, the message of an atom whose error waits until it is needed.
    pub(in crate::machine) fn deferred_message(&self, atom: AtomId) -> Option<&str> {
        let has_failed = self.is_undefined(atom) && !self.graph.is_scheduled(atom);
        has_failed.then(|| Some(&*self.faults.0.get(&atom)?.message))?
    }

    /// The answer is complete.
    #[inline(never)]
    pub(in crate::machine) fn finish(&mut self, fixed: &Fixed) {
        self.agenda.withdraw(&mut self.graph, answer_atom());
        let answer = self.graph.follow(self.graph.argument(answer_atom(), 0));
        let is_solved = fixed.is_constraint() && !answer.is_indirect();
        self.end = Some(if !matches!(fixed.answer, Answer::Action) && self.exceeds_print_limit(fixed, is_solved) {
            End::Limit(Limit::Print(fixed.settings.print_limit))
        } else if is_solved {
            End::Success
        } else {
            End::Value
        });
    }

    #[inline(never)]
    pub(in crate::machine) fn mismatch(&mut self, fixed: &Fixed, atom: AtomId, id: FunctionId) {
        let function = &fixed.code[id];
        if function.choice {
            return self.fail(fixed, atom, self.no_guard_holds(atom, &function.form));
        }
        let site = &fixed.code[self.graph[atom].site].span;
        let error = match &function.form {
            form if form.is_pattern_binding() => {
                let value = self.quote(self.graph.argument(atom, 0));
                Diagnostic::error(format!("`{value}` does not match the pattern of {}", quoted(site.text())))
                    .at(site, "")
            }

            Form::Stage { of } => {
                let error = Diagnostic::error(format!(
                    "no guard holds for `{}`, and no later rule matches",
                    self.quote_atom(atom)
                ));
                error.at(&fixed.code[*of].span, "").hint("a last guard `otherwise` would always hold")
            }
            Form::Branch { .. } => {
                let value = self.quote(self.graph.argument(atom, 0));
                Diagnostic::error(format!("no alternative of this `case` matches `{value}`"))
                    .at(site, "")
                    .hint("a last alternative `_ -> …` would match any value")
            }
            Form::Lambda { .. } => {
                Diagnostic::error(format!("the patterns of a lambda do not match in `{}`", self.quote_atom(atom)))
                    .at(&function.span, "")
            }
            _ => {
                let name = function.source_name();
                let error = Diagnostic::error(format!("`{name}` has no rule that matches `{}`", self.quote_atom(atom)));
                error.at(site, "called here").at(&function.span, format!("the definition of `{name}`"))
            }
        };
        let exception = self.exception_for_mismatch(fixed, atom, function);
        self.fault(fixed, atom, error, &exception.each_ref().map(String::as_str));
    }

    /// A choice with a function of its own is quoted as written, because its state holds the guards as compiled.
    fn no_guard_holds(&self, atom: AtomId, form: &Form) -> String {
        let Form::Branch { expr, computed, captures, .. } = form else {
            return format!("no guard of `{}` can ever hold", self.quote_atom(atom));
        };
        let captured = &self.graph.heap.fields(self.graph[atom].arguments)[computed.len()..];
        let known = captures.iter().zip(captured).filter(|(_, term)| !self.graph.follow(**term).is_indirect());
        let values: Vec<_> = known
            .take(LISTED_VALUES)
            .map(|(local, &term)| format!("`{}` is `{}`", local.name, self.quote(term)))
            .collect();
        let values = if values.is_empty() { String::new() } else { format!(", where {}", values.join(" and ")) };
        format!("no guard of {} can ever hold{values}", quoted(expr.span.text()))
    }

    #[inline(never)]
    pub(super) fn undefined(&mut self, fixed: &Fixed, atom: AtomId) {
        self.fault_as(fixed, atom, "`undefined` was evaluated".to_string(), &["ErrorCall", "Prelude.undefined"]);
    }

    /// An error that is caught as an `ErrorCall` with its message.
    pub(super) fn fault_here(&mut self, fixed: &Fixed, atom: AtomId, message: String) {
        self.fault_as(fixed, atom, message.clone(), &["ErrorCall", &message]);
    }

    /// `exception` is what a `catch` sees: a constructor and its texts.
    pub(super) fn fault_as(&mut self, fixed: &Fixed, atom: AtomId, message: String, exception: &[&str]) {
        let site = &fixed.code[self.graph[atom].site].span;
        self.fault(fixed, atom, Diagnostic::error(message).at(site, ""), exception);
    }

    /// An error in a built-in rule. The message ends with the atom.
    #[inline(never)]
    pub(super) fn fault_in(&mut self, fixed: &Fixed, atom: AtomId, cause: &str) {
        self.fault_here(fixed, atom, format!("{cause} `{}`", self.quote_atom(atom)));
    }

    #[inline(never)]
    pub(super) fn fault_in_as(&mut self, fixed: &Fixed, atom: AtomId, cause: &str, exception: &[&str]) {
        self.fault_as(fixed, atom, format!("{cause} `{}`", self.quote_atom(atom)), exception);
    }

    /// An error inside the library points first at the user's call that led there.
    fn with_caller(&self, atom: AtomId, mut error: Diagnostic) -> Diagnostic {
        let caller = self.graph[atom].caller;
        if caller != Atom::NO_CALLER {
            error.labels.insert(0, (self.fixed.code[caller].span.clone(), "this call led to it".to_string()));
        }
        error
    }

    /// Every run-time error goes through here.
    pub(super) fn fault(&mut self, fixed: &Fixed, atom: AtomId, error: Diagnostic, exception: &[&str]) {
        self.surface(atom);
        let error = self.with_caller(atom, error);
        if self.may_be_caught(fixed, atom) {
            self.turn_into_throw(fixed, atom, error, exception);
        } else {
            self.end_with(atom, error);
        }
    }

    /// Under `none` work is done before it is known to be needed, so its error must wait until then.
    pub(super) fn end_with(&mut self, atom: AtomId, error: Diagnostic) {
        self.stop_at(atom, Builtin::Undefined);
        if self.strategy == Strategy::None {
            self.faults.0.insert(atom, error);
        } else {
            self.end = Some(End::Error(error));
        }
    }

    #[inline(never)]
    pub(super) fn plain_failure(&mut self, fixed: &Fixed, atom: AtomId) {
        self.fail(fixed, atom, "the constraint `Fail` has no solution".to_string());
    }

    /// A clash fails the whole query.
    pub(super) fn fail(&mut self, fixed: &Fixed, atom: AtomId, clash: String) {
        let site = &fixed.code[self.graph[atom].site].span;
        self.end = Some(End::Fail(self.with_caller(atom, Diagnostic::error(clash).at(site, "this constraint fails"))));
        self.stop_at(atom, Builtin::Fail);
    }

    fn stop_at(&mut self, atom: AtomId, what: Builtin) {
        self.abandon_guards(atom);
        self.agenda.withdraw(&mut self.graph, atom);
        let arguments = self.graph.arguments(&[]);
        self.rewrite(atom, Head::Builtin(what), arguments);
    }

    /// Nothing can fire, and the answer is not complete.
    #[cold]
    pub(in crate::machine) fn get_stuck(&mut self, fixed: &Fixed) {
        let awaited = self.awaited_atoms();
        let throws = |atom: AtomId| matches!(self.graph[atom].head, Head::Builtin(builtin) if builtin.is_throw());
        match awaited.iter().find(|&&atom| throws(atom) || self.is_undefined(atom)) {
            Some(&atom) if throws(atom) => self.throw_as_needed(fixed, atom),
            _ => self.end = Some(self.why_stuck(fixed, &awaited)),
        }
    }

    /// Under `none`, the atom whose error has ended the run.
    pub(in crate::machine) fn deferred_failure(&self) -> Option<AtomId> {
        let awaited =
            (!self.faults.0.is_empty() && matches!(self.end, Some(End::Error(_)))).then(|| self.awaited_atoms())?;
        self.first_fault(&awaited).map(|fault| fault.0)
    }

    fn first_fault(&self, atoms: &[AtomId]) -> Option<(AtomId, &Diagnostic)> {
        atoms.iter().filter(|&&atom| self.is_undefined(atom)).find_map(|atom| Some((*atom, self.faults.0.get(atom)?)))
    }

    fn why_stuck(&self, fixed: &Fixed, awaited: &[AtomId]) -> End {
        if let Some((_, error)) = self.first_fault(awaited) {
            return End::Error(error.clone());
        }
        if let Some(atom) = self.atom_on_a_cycle() {
            let error = Diagnostic::error(format!("the value of `{}` depends on itself", self.quote_atom(atom)));
            let site = &fixed.code[self.graph[atom].site].span;
            return End::Error(self.with_caller(atom, error.at(site, "to compute this, its own value is needed")));
        }
        let waiting = self.waiting_among(|_| true);
        let goals: Vec<_> = awaited.iter().filter_map(|atom| Some((*atom, waiting.get(atom)?))).collect();
        let line = |(atom, variables): &(AtomId, &Vec<String>)| {
            format!("`{}` waits for `{}`", self.quote_atom(*atom), variables.join("` or `"))
        };
        let mut lines: Vec<_> = goals.iter().take(LISTED_GOALS).map(line).collect();
        if goals.len() > LISTED_GOALS {
            lines.push(format!("and {} more goals wait", goals.len() - LISTED_GOALS));
        }
        lines.extend(self.bindings_text().map(|bindings| format!("bindings so far: {bindings}")));
        End::Suspended(Stuck { lines, awaited: goals.iter().flat_map(|goal| goal.1).cloned().collect() })
    }

    fn atom_on_a_cycle(&self) -> Option<AtomId> {
        let cycle =
            (self.strategy == Strategy::Need).then(|| petgraph::algo::toposort(&self.graph.edges, None).err())??;
        Some(cycle.node_id())
    }

    /// What the answer waits for, directly or not, from left to right.
    fn awaited_atoms(&self) -> Vec<AtomId> {
        let (mut found, mut seen, mut todo) = (Vec::new(), FxHashSet::default(), vec![answer_atom()]);
        while let Some(atom) = todo.pop() {
            if seen.insert(atom) {
                found.push(atom);
                let mut producers: Vec<_> = self.graph.inputs(atom).collect();
                producers.sort_by_key(|edge| std::cmp::Reverse(edge.port.0));
                todo.extend(producers.into_iter().map(|edge| edge.producer));
            }
        }
        found
    }
}
