//! `explore --reduced` against the full search and against the solver.

use std::collections::BTreeSet;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::processes::Processes;
use super::properties::{Skips, seeds};
use super::solver::{outcome, possible_outcomes};
use super::{finish, load, start, under};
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

/// Goals whose orders matter in some company. `s` is shared work.
const GOALS: [&str; 24] = [
    "x =:= 0",
    "x =:= 1",
    "y =:= 0",
    "y =:= 1",
    "x =:= y",
    "id y =:= x + 1",
    "(x, 1) =:= (y, y)",
    "(x == y) =:= True",
    "s =:= 1",
    "r =:= div 1 x",
    "r =:= (case (x, y) of (0, _) -> 2)",
    "x =:= 1 -> Success",
    "x =:= 0 -> y =:= 1 | True -> r =:= 2",
    "x =:= 0 & div 1 y > 0 -> Success | True -> r =:= 2",
    "x =:= 0 & s > 0 -> Success | True -> r =:= s",
    "x =:= 0 & hang y -> Success | y =:= 0 -> r =:= 2",
    "y =:= 0 & seq (x =:= 1) True -> Success | True -> r =:= 2",
    "seq y (seq Fail True) -> Success | True -> Success",
    "[div 1 0] =:= [1] & x =:= 0 -> Success | True -> Success",
    "div 1 s > 0 -> Success | True -> Fail",
    "const Success (x =:= 1)",
    "fst (y =:= 0, seq x Fail)",
    "seq y (x =:= 0)",
    "True -> x =:= 0 | True -> x =:= 1",
];

#[test]
fn no_company_of_goals_loses_a_final_state() {
    let (program, mut skips) = (load(ENDLESS), Skips::default());
    for seed in seeds(60) {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        // One goal is a binding, since most of the others wait for one.
        let [a, b, c] = [5, GOALS.len(), GOALS.len()].map(|among| GOALS[random.next_u32() as usize % among]);
        let [a, b, c] = if seed % 3 == 0 { [b, a, c] } else { [a, b, c] };
        let query = format!("let s = y * 2 in ({a}) & ({b}) & ({c})");
        println!("{query}");
        skips.count(compare(&start(&program, &query, &under(Strategy::ALL[seed as usize % 4])), 2_000));
    }
    skips.assert_at_most(20);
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
        "x =:= 1 & (x =:= 0 & div 1 0 > 0 -> Success | True -> r =:= 2)",
        // A deadlock shows the work of a guard that was given up, or work that it shared with the body.
        "x =:= 1 & (x =:= 0 & 1 + 1 > y -> Success | z =:= 0 -> Success)",
        "let l = [x + 1] in x =:= 1 & (l =:= [0] -> Success | True -> seq y (l =:= []))",
        "let n = x + 1 in x =:= 1 & (n > 0 -> seq y (n =:= 0) | n < 0 -> Success | True -> seq y (n =:= 1))",
        // Under `none` an error waits, and two states may differ only in its message.
        "y =:= 0 & r =:= (case (x, y) of (0, _) -> 2) & seq y (x =:= 1)",
        // An error that only functions cause.
        "x =:= 1 & x =:= 0 & (if x == 0 then id not == not else True) =:= True",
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

const STREAMS: &str = "def from n o = n > 12 -> o =:= [] | n <= 12 -> with t in o =:= n : t & from (n + 1) t
def strike p s o = s =:= [] -> o =:= []
  | s =:= x : r & mod x p == 0 -> strike p r o
  | s =:= x : r & mod x p /= 0 -> with t in o =:= x : t & strike p r t
def sift s o = s =:= [] -> o =:= [] | s =:= p : r -> with t, m in o =:= p : t & strike p r m & sift m t
def adds a b o = a =:= x : s & b =:= y : r & x + y < 20 -> (with t in o =:= x + y : t & adds s r t)
  | a =:= x : s & b =:= y : r & x + y >= 20 -> o =:= []
def member x l = l =:= y : _ -> x =:= y | l =:= _ : y : t -> member x (y : t)
def subset l s = l =:= [] -> s =:= [] | l =:= _ : r -> subset r s | l =:= x : r -> with t in s =:= x : t & subset r t
def every f xs = foldr (&) Success (map f xs)
";

#[test]
fn deterministic_work_takes_no_more_states_than_twice_its_steps() {
    let program = load(STREAMS);
    let cases = [
        ("with s in from 2 s & sift s o", "Success {o = [2,3,5,7,11]}"),
        ("with t in o =:= 0 : 1 : t & adds o (1 : t) t", "Success {o = [0,1,1,2,3,5,8,13]}"),
        ("every (\\n -> with m in m =:= n * n) [1..12]", "Success"),
    ];
    for (query, answer) in cases {
        for settings in Strategy::ALL.map(under) {
            let steps = finish(&program, query, &settings).0.steps();
            let space = reduced(&start(&program, query, &settings), 100_000);
            assert_eq!(Vec::from_iter(space.finals.iter().map(|state| &state.answer)), [answer]);
            assert!(space.graph.node_count() as u64 <= 2 * steps, "{query} {:?}", settings.strategy);
        }
    }
}

#[test]
fn streams_that_deadlock_take_one_search() {
    let program = load(STREAMS);
    for query in ["with s in from 2 s & sift s o & sift p q", "with t in adds (0 : 1 : 2 : t) (1 : o) o"] {
        for settings in Strategy::ALL.map(under) {
            let steps = finish(&program, query, &settings).0.steps();
            let space = reduced(&start(&program, query, &settings), 2 * steps);
            assert!(space.stopped.is_none() && space.deadlocks() == 1, "{query} {:?}", settings.strategy);
        }
    }
}

#[test]
fn generating_and_testing_finds_every_solution() {
    let program = load(STREAMS);
    let cases: [(_, &[_]); 3] = [
        // Two bindings clash, but nothing can raise an error.
        ("every (member x) [[1,2,3], [2,3,4], [3,2]]", &["{x = 2}", "{x = 3}"]),
        ("subset [1..4] s & sum s =:= 7", &["{s = [1,2,4]}", "{s = [3,4]}"]),
        // `div` can, but no variable is bound to `False`.
        ("subset [2..5] s & (div 60 (product s) == 3) =:= True", &["{s = [4,5]}"]),
    ];
    for (query, solutions) in cases {
        for settings in Strategy::ALL.map(under) {
            let space = reduced(&start(&program, query, &settings), 2_000);
            let found =
                BTreeSet::from_iter(space.finals.iter().filter_map(|state| state.answer.strip_prefix("Success ")));
            assert!(space.stopped.is_none(), "{query} {:?}", settings.strategy);
            assert_eq!(Vec::from_iter(found), solutions);
        }
    }
}

#[test]
fn a_second_search_that_is_cut_short_loses_no_solution_of_the_first() {
    let query = "with s in from 2 s & sift s o & (True -> Success | True -> x =:= 1 & x =:= div 0 (length o))";
    let space = reduced(&start(&load(STREAMS), query, &under(Strategy::Value)), 1_500);
    assert!(space.stopped.is_some());
    assert!(space.finals.iter().any(|state| state.answer.contains("o = [2,3,5,7,11]")));
}
