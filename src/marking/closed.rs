//! What a student may write that is no state: the inside of a closed call, the library's counting, and the `case` that
//! a function begins with.

use rustc_hash::{FxHashMap, FxHashSet};

use super::compare::{Comparison, Mismatch};
use super::effort::Effort;
use super::exercise::Exercise;
use super::form::{Form, Label, Part};
use super::line::Start;
use super::state_form::state_form;
use crate::engine::Id;
use crate::machine::{Closable, Machine};

pub struct Rewriting<'a> {
    exercise: &'a Exercise,
    line: &'a Start,
    /// The value of each call of the line that was asked for.
    values: FxHashMap<Id, Option<Form>>,
    /// The calls of the line that differed in an argument which was still work. An equal value does not excuse those.
    open: FxHashSet<Part>,
}

impl<'a> Rewriting<'a> {
    pub fn new(exercise: &'a Exercise, line: &'a Start) -> Self {
        Self { exercise, line, values: FxHashMap::default(), open: FxHashSet::default() }
    }

    /// Whether a part of a state may be written as the line has it. `is_first` says that the state is the line above.
    pub fn allows(
        &mut self,
        machine: &Machine,
        state: &Form,
        mismatch: Mismatch,
        is_first: bool,
        is_enabled: impl FnOnce() -> bool,
        effort: &mut Effort,
    ) -> bool {
        let (Mismatch { state: own, line: written, atom, is_call }, line) = (mismatch, &self.line.form);
        if !is_call {
            let is_count = !is_first && self.is_count(written) && machine.counts(atom);
            return is_count && self.has_value(written, state, own, effort);
        }
        let Some(closable) = machine.closable(atom) else {
            let is_case = line[line.resolved(written)].label == Label::Case && is_enabled();
            let tree = is_case.then(|| machine.tree_of_case(atom, self.exercise.view(), line.size())).flatten();
            let case = tree.map(|tree| state_form(&tree, &self.exercise.vocabulary));
            return case.is_some_and(|case| Comparison::new(&case, line, None).same(case.root, written));
        };
        if closable != Closable::Now && state.head(own) == line.head(written) {
            self.open.insert(line.resolved(written));
        }
        // After skipped lines it may name no new function of the user's, or an equal value would excuse a wrong step.
        let is_allowed = closable == Closable::Now && is_first
            || closable != Closable::Later
                && !self.open.contains(&line.resolved(written))
                && line.users_functions(written).is_subset(&state.users_functions(own));
        let value = (is_allowed && is_enabled()).then(|| self.exercise.value(machine, Some(atom), effort)).flatten();
        value.is_some_and(|value| self.has_value(written, &value, value.root, effort))
    }

    /// Whether a part is like `2 - 1`. The library's `take (n - 1)` counts at once, and a student's does not.
    fn is_count(&self, part: Part) -> bool {
        let line = &self.line.form;
        let node = &line[line.resolved(part)];
        node.label == Label::Apply
            && line.number(node.parts[1]).is_some_and(|step| &**step == "1")
            && line.users_functions(part).is_empty()
    }

    /// Whether a part of the line comes to this part of a value.
    fn has_value(&mut self, written: Part, value: &Form, part: Part, effort: &mut Effort) -> bool {
        let Self { exercise, line, values, .. } = self;
        let mut evaluated = |Mismatch { line: expected, atom, is_call, .. }| {
            let find = || exercise.value(&line.machine, Some(atom), effort);
            let own = is_call.then(|| values.entry(atom).or_insert_with(find).as_ref()).flatten();
            own.is_some_and(|own| Comparison::new(own, value, None).same(own.root, expected))
        };
        Comparison::new(&line.form, value, Some(&mut evaluated)).same(written, part)
    }
}
