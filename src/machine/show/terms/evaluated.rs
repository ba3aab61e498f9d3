//! How much of a definition a run has evaluated.

use rustc_hash::FxHashSet;

use super::Style;
use super::state::Reader;
use crate::compile::{FunctionId, Head};
use crate::engine::{Engine, Strategy};
use crate::machine::Machine;
use crate::tree::DefId;

impl Machine {
    /// Its value with `_` for each piece of work, as in `1 : _`. `None` if the run has used it and then freed it.
    pub fn evaluated_part(&self, id: DefId, width: usize) -> Option<String> {
        let code = &self.fixed.code;
        let is_copy = |own| own == id || code.program.definition(own).original == Some(id);
        let is_it = |&function: &FunctionId| code.definition_of(Head::Function(function)).is_some_and(is_copy);
        let Some((_, link)) = self.shared.entries().find(|entry| is_it(&entry.0)) else {
            let (mut copies, fired) =
                ((0..code.functions.len() as u32).map(FunctionId).filter(is_it), self.tally().rules);
            let has_fired =
                |copy: FunctionId| code[copy].arity == 0 && fired.iter().any(|rule| *rule.0 == *code[copy].name);
            return (self.strategy != Strategy::Need || !copies.any(has_fired)).then(|| "_".into());
        };
        let mut reader = Reader::new(self, Some(FxHashSet::default()), 0, Style::exact(width));
        reader.blanks_work = true;
        let body = reader.term(link);
        Some(reader.print(body, None, None).0.term.cut(width).text)
    }
}
