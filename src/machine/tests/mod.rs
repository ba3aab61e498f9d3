//! Tests of the machine, and what other tests use of them.

mod answers;
mod constraints;
mod effects;
mod figures;
pub mod generate;
mod haskell;
mod invariants;
mod messages;
pub mod oracle;
mod printed_rules;
pub mod processes;
pub mod properties;
mod reduction;
pub mod solver;

pub use properties::{Skips, seeds};

use super::Machine;
use crate::engine::{End, Engine, Settings, Strategy};
use crate::run::run;
use crate::source::{Diagnostic, Source};
use crate::types::{Program, Query};

/// The defining equations of the paper's Program 2.1.
pub const FACTORIAL: &str = "def add x y = x + y
def addOne = add 1
def fac x = case x of 1 -> x ; n -> n * fac (n-1)";

pub fn rendered(errors: Vec<Diagnostic>) -> String {
    errors.iter().map(Diagnostic::render).collect()
}

pub fn load(source: &str) -> Program {
    Program::prelude()
        .load(&[Source::new("test.ccfl", source)])
        .unwrap_or_else(|errors| panic!("{}", rendered(errors)))
        .0
}

pub fn load_haskell(source: &str) -> Program {
    let loaded = Program::load_haskell(&[Source::new("test.hs", source)], &|_, _| Ok(None));
    loaded.unwrap_or_else(|errors| panic!("{}", rendered(errors))).program
}

/// What each of these Haskell files is refused with.
pub fn haskell_messages(sources: &[&str]) -> String {
    let load = |text: &&str| Program::load_haskell(&[Source::new("a.hs", *text)], &|_, _| Ok(None));
    let message = |text| rendered(load(text).err().unwrap_or_else(|| panic!("no message for {text}")));
    sources.iter().map(message).collect::<Vec<_>>().join("\n")
}

pub fn check_query(program: &Program, query: &str) -> Query {
    program.query(&Source::new("<query>", query)).unwrap_or_else(|errors| panic!("{query}\n{}", rendered(errors)))
}

pub fn start(program: &Program, query: &str, settings: &Settings) -> Machine {
    Machine::new(program, &check_query(program, query), settings)
}

pub fn under(strategy: Strategy) -> Settings {
    Settings { strategy, max_steps: 2_000_000, ..Settings::default() }
}

/// The machine at the end of its run.
pub fn finish(program: &Program, query: &str, settings: &Settings) -> (Machine, End) {
    let mut machine = start(program, query, settings);
    let end = run(&mut machine, settings.max_steps, |_| true);
    (machine, end)
}

/// Each query must give its answer under each of these strategies.
pub fn assert_answers(program: &Program, strategies: &[Strategy], cases: &[(&str, &str)]) {
    for &strategy in strategies {
        for (query, expected) in cases {
            assert_eq!(answer(program, query, &under(strategy)), *expected, "{strategy:?}: {query}");
        }
    }
}

/// The answer, or the name of the limit that was reached.
pub fn answer(program: &Program, query: &str, settings: &Settings) -> String {
    match finish(program, query, settings) {
        (_, End::Limit(limit)) => limit.name().to_string(),
        (machine, _) => machine.answer(),
    }
}
