//! Which definitions lead to a constraint. By need those are not shared: each mention is a process of its own,
//! with its own variables and its own choices.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::compile::forms::free::Survey;
use crate::tree::{DefId, Equation};
use crate::types::Program;

#[derive(Default)]
pub struct Constraints {
    known: FxHashMap<DefId, bool>,
}

impl Constraints {
    pub fn in_equations<'e>(&mut self, program: &Program, equations: impl IntoIterator<Item = &'e Equation>) -> bool {
        let survey = Survey::of(equations);
        survey.has_constraint || survey.definitions.into_iter().any(|id| self.in_definition(program, id))
    }

    pub fn in_definition(&mut self, program: &Program, start: DefId) -> bool {
        let mut found_from = FxHashMap::from_iter([(start, None)]);
        let mut todo = VecDeque::from([start]);
        while let Some(id) = todo.pop_front() {
            let survey = match self.known.get(&id) {
                Some(&has_constraint) => Survey { has_constraint, definitions: Vec::new() },
                None => Survey::of(&program.definition(id).equations),
            };
            if survey.has_constraint {
                self.known.extend(std::iter::successors(Some(id), |id| found_from[id]).map(|id| (id, true)));
                return true;
            }
            for used in survey.definitions {
                found_from.entry(used).or_insert_with(|| {
                    todo.push_back(used);
                    Some(id)
                });
            }
        }
        self.known.extend(found_from.into_keys().map(|id| (id, false)));
        false
    }
}
