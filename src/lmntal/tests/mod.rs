//! Programs in, answers and messages out.

mod collections;
mod errors;
pub mod generate;
mod hyperlinks;
mod input;
mod language;
mod modules;
mod views;
mod zerostep;

use std::collections::{BTreeSet, HashSet};

use super::Program;
use crate::engine::{Engine, Settings};
use crate::source::{Diagnostic, Source};

/// How many seeds a property is tried on; `CCFL_CASES` asks for more.
pub fn cases(usual: u64) -> u64 {
    std::env::var("CCFL_CASES").ok().and_then(|cases| cases.parse().ok()).unwrap_or(usual)
}

pub fn load(text: &str) -> Result<Program, Vec<Diagnostic>> {
    super::load(&[Source::new("test.lmn", text)], &|_, _| Ok(None))
}

pub fn program(text: &str) -> Program {
    load(text).unwrap_or_else(|errors| panic!("{}", errors[0].render()))
}

pub fn settings() -> Settings {
    Settings { hide_rules: true, ..Settings::default() }
}

pub fn finish(text: &str, settings: &Settings) -> impl Engine + use<> {
    let mut engine = program(text).start(settings);
    while engine.end().is_none() {
        assert!(engine.steps() < 5_000_000, "no end: {text}");
        engine.advance(10_000);
    }
    engine
}

#[track_caller]
fn check(text: &str, answer: &str) {
    assert_eq!(finish(text, &settings()).answer(), answer, "{text}");
}

#[track_caller]
fn is_stuck(text: &str) {
    assert_eq!(finish(text, &settings()).steps(), 0, "{text}");
}

/// The number of states, and the final ones.
fn explore(text: &str) -> (usize, Vec<String>) {
    let first = program(text).start(&settings());
    let (mut seen, mut finals) = (HashSet::from([first.key()]), BTreeSet::new());
    let mut open = vec![first.duplicate()];
    while let Some(state) = open.pop() {
        finals.extend(state.end().map(|_| state.answer()));
        for index in 0..state.count_enabled() {
            let mut next = state.duplicate();
            next.choose(index);
            next.advance(1);
            if seen.insert(next.key()) {
                open.push(next);
            }
        }
    }
    (seen.len(), finals.into_iter().collect())
}
