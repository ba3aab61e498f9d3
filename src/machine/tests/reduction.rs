//! `explore --reduced` against the full search and against the solver.

use std::collections::BTreeSet;

use super::processes::Processes;
use super::properties::{Skips, seeds};
use super::solver::{outcome, possible_outcomes};
use super::{load, start, under};
use crate::engine::{Engine, Strategy};
use crate::machine::Machine;
use crate::machine::store::graph::Protection;
use crate::run::{Space, explore, explore_reduced};

const ENDLESS: &str = "def idle = True -> idle
def circle n = seq n (circle (1 - n))
def count n = seq n (count (n + 1))
def hang n = seq n (hang n)
";

fn reduced(machine: &Machine, max_states: u64) -> Space {
    explore_reduced(machine, max_states, false, &mut |_| true)
}

fn answers(space: &Space) -> BTreeSet<String> {
    space.finals.iter().map(|state| outcome(&state.answer)).collect()
}

/// Each final state, reached along its path, up to its membranes.
fn final_states(start: &Machine, space: &Space) -> BTreeSet<Vec<u8>> {
    let replay = |path: Vec<usize>| {
        let mut machine = start.clone();
        for index in path {
            machine.choose(index);
            machine.advance(1);
        }
        assert!(machine.end().is_some());
        machine.graph.atoms.iter_mut().for_each(|atom| atom.protection = Protection::Idle);
        machine.key()
    };
    space.finals.iter().map(|state| replay(space.path(state.state))).collect()
}

/// Gives the sizes of both spaces, unless the full one is too large.
fn compare(machine: &Machine, max_states: u64) -> Option<[usize; 2]> {
    let full = Some(explore(machine, max_states, false, &mut |_| true)).filter(|full| full.stopped.is_none())?;
    let part = reduced(machine, max_states);
    let listed = |space: &Space| space.finals.iter().map(|state| state.answer.clone()).collect::<Vec<_>>();
    let is_same = part.stopped.is_none() && final_states(machine, &part) == final_states(machine, &full);
    assert!(is_same, "{:?}: {:#?} against {:#?}", machine.strategy, listed(&part), listed(&full));
    Some([part.graph.node_count(), full.graph.node_count()])
}

#[test]
fn the_reduced_search_has_the_final_states_of_the_full_one() {
    let (mut skips, mut states) = (Skips::default(), [0, 0]);
    for seed in seeds(60) {
        let generated = Processes::of_size(seed, 2, usize::from(seed % 7 == 0));
        let beside = ["", " & idle", "", " & circle 0", " & v0 =:= div 1 v1"][seed as usize % 5];
        let query = format!("with v0 :: Int, v1 :: Int, v2 :: [Int] in ({}){beside}", generated.goal);
        let query = if seed % 2 == 0 { query.split_once(" in ").unwrap().1 } else { &query };
        println!("seed {seed}\n{}{query}", generated.source());
        let machine =
            start(&load(&(generated.source() + ENDLESS)), query, &under(Strategy::ALL[seed as usize / 2 % 4]));
        if let Some([part, full]) = skips.count(compare(&machine, 2_000)) {
            states = [states[0] + part, states[1] + full];
        }
    }
    skips.assert_at_most(20);
    assert!(2 * states[0] < states[1], "{states:?}");
}

#[test]
fn the_reduced_search_finds_every_outcome_of_the_solver() {
    let mut skips = Skips::default();
    for seed in seeds(40) {
        let generated = Processes::of_size(seed, 3, 1);
        println!("seed {seed}\n{}{}", generated.source(), generated.query());
        let machine = start(&load(&generated.source()), &generated.query(), &under(Strategy::ALL[seed as usize % 4]));
        if let Some(space) = skips.count(Some(reduced(&machine, 2_000)).filter(|space| space.stopped.is_none())) {
            assert_eq!(answers(&space), possible_outcomes(&generated));
        }
    }
    skips.assert_at_most(20);
}

#[test]
fn orders_that_matter_are_kept() {
    let queries = [
        // An error can come before the clash.
        "x =:= 1 & x =:= 0 & y =:= div 1 x",
        // The choice ends only if it commits before the binding.
        "x =:= 1 & (hang x -> Success | True -> r =:= 2)",
        "x =:= 0 & (div 1 x > 0 -> Success | True -> r =:= 2)",
        "x =:= 1 & y =:= 0 & (y =:= 1 & hang x -> Success | True -> r =:= 2)",
        "x =:= 1 & (seq (seq x (r =:= 1)) False -> Success | True -> Success)",
        "let n = x + 1 in x =:= 1 & (n > 5 -> Success | True -> n =:= y + 1)",
        "x =:= 1 & const Success (y =:= 2)",
        "idle & circle 0 & (True -> idle | True -> Fail)",
        "let s = x * 2 in y =:= s + 1 & z =:= id s & div 1 0 =:= head []",
    ];
    let program = load(ENDLESS);
    for query in queries {
        for strategy in Strategy::ALL {
            println!("{query}");
            assert!(compare(&start(&program, query, &under(strategy)), 20_000).is_some(), "{strategy:?}");
        }
    }
}

#[test]
fn a_process_that_grows_for_ever_hides_no_other() {
    for strategy in [Strategy::Value, Strategy::Need] {
        let query = "count 0 & (x =:= 1 -> Success | True -> Fail)";
        let space = reduced(&start(&load(ENDLESS), query, &under(strategy)), 5_000);
        assert!(space.stopped.is_some());
        assert_eq!(Vec::from_iter(answers(&space)), ["Fail"]);
    }
}
