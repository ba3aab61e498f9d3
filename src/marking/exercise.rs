//! What all derivations of one query have in common: the program, the settings, and the lines read so far.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::effort::Effort;
use super::form::{Form, Label};
use super::line::Line;
use super::state_form::state_form;
use crate::engine::{Depth, Detail, End, Engine, Id, Settings, Strategy};
use crate::machine::{Machine, View};
use crate::source::{Source, Span};
use crate::syntax::ast::{Expr, is_operator};
use crate::tree::Name;
use crate::types::{Answer, Program, Query};

/// A line that makes more atoms and constructors than this is not followed.
const LARGEST_LINE: u64 = 200_000;
/// The most atoms and constructors that are read of a line or a value.
pub const LARGEST_FORM: usize = 100_000;
/// A value may take this many times the steps of the run.
const VALUE_STEPS: u64 = 10;
/// The tables of what has been worked out are emptied when they have this many entries.
pub const MOST_REMEMBERED: usize = 1_000;

/// What the names of a line can mean.
pub struct Vocabulary {
    pub program: Rc<Program>,
    /// The free variables of the query.
    variables: FxHashSet<Name>,
}

impl Vocabulary {
    pub fn label(&self, name: &str) -> Label {
        let is_made = !self.program.is_haskell()
            && !is_operator(name)
            && name.starts_with(|first: char| first == '_' || first.is_alphabetic() && !first.is_uppercase())
            && !self.variables.contains(name)
            && !self.program.knows(name);
        if is_made { Label::Made(name.into()) } else { Label::Word(name.into()) }
    }
}

pub struct Exercise {
    pub vocabulary: Vocabulary,
    pub query: Rc<Query>,
    /// The query as it was typed.
    pub text: String,
    pub(super) parsed: Option<Rc<Expr>>,
    pub settings: Settings,
    depth: Depth,
    pub detail: Detail,
    /// The query's first state under each strategy.
    starts: [OnceCell<Machine>; 4],
    shown_answer: OnceCell<Option<String>>,
    pub(super) lines: RefCell<FxHashMap<String, Rc<Line>>>,
}

impl Exercise {
    pub fn new(
        program: Rc<Program>,
        query: Rc<Query>,
        text: &str,
        settings: Settings,
        depth: Depth,
        detail: Detail,
    ) -> Self {
        let parsed =
            program.language().parse_part(&Span::new(&Source::new("<query>", text), 0..text.len()), false).ok();
        let variables = query.free.iter().map(|(variable, _)| variable.name.clone()).collect();
        let (vocabulary, (starts, shown_answer, lines)) = (Vocabulary { program, variables }, Default::default());
        Self { vocabulary, query, text: text.into(), parsed, settings, depth, detail, starts, shown_answer, lines }
    }

    fn machine(&self, query: &Query, settings: Settings) -> Machine {
        let mut machine = Machine::new(&self.vocabulary.program, query, &settings);
        machine.set_depth(&self.depth);
        machine
    }

    pub(super) fn start(&self, strategy: Strategy) -> &Machine {
        self.starts[strategy as usize].get_or_init(|| self.machine(&self.query, Settings { strategy, ..self.settings }))
    }

    pub(super) fn start_with_seed(&self, strategy: Strategy, seed: u64) -> Machine {
        self.machine(&self.query, Settings { strategy, seed, ..self.settings })
    }

    /// The machine for a line. Its input is empty, and its output goes nowhere.
    pub(super) fn start_on(&self, line: &Query, strategy: Strategy) -> Machine {
        let max_size = self.settings.max_size.min(LARGEST_LINE);
        let mut machine = self.machine(line, Settings { strategy, max_size, ..self.settings });
        machine.close_calls_like(self.start(strategy));
        machine
    }

    pub(super) fn is_local_function(&self, name: &str) -> bool {
        self.start(self.settings.strategy).local_functions().any(|local| local == name)
    }

    /// How the lines of `derive` read.
    pub(super) fn view(&self) -> View {
        if self.detail.opens_all { View::Open } else { View::Closed }
    }

    pub(super) fn read(&self, machine: &Machine, view: View, size: usize, effort: &mut Effort) -> Form {
        let form = state_form(&machine.tree(view, size), &self.vocabulary);
        effort.spend(form.size());
        form
    }

    /// The value of one call, or of the whole state, if it is within reach.
    pub(super) fn value(&self, machine: &Machine, call: Option<Id>, effort: &mut Effort) -> Option<Form> {
        let mut part = machine.part(call)?;
        let has_value = effort.finishes(&mut part, self.value_steps()) && matches!(part.end(), Some(End::Value));
        has_value.then(|| self.read(&part, View::Open, LARGEST_FORM, effort)).filter(|value| !value.is_cut())
    }

    /// The answer as an instance of `Show` writes it, if that is not by its constructors.
    pub(super) fn shown_answer(&self, effort: &mut Effort) -> Option<&str> {
        let Answer::Shown(query) = &self.query.answer else { return None };
        let shown = || {
            let mut machine =
                Machine::new(&self.vocabulary.program, query, &Settings { names_work: false, ..self.settings });
            effort.finishes(&mut machine, self.value_steps()).then(|| machine.answer())
        };
        self.shown_answer.get_or_init(shown).as_deref()
    }

    fn value_steps(&self) -> u64 {
        self.settings.max_steps.max(Depth::default().most_foreseen).saturating_mul(VALUE_STEPS)
    }

    /// Whether each state of a run has the value of the query. An action is less and less of itself.
    pub(super) fn keeps_value(&self) -> bool {
        !matches!(self.query.answer, Answer::Action) && self.start(self.settings.strategy).is_functional()
    }
}
