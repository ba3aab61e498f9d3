//! Free variables, processes and choices.

use super::{answer, assert_answers, check_query, finish, load, start, under};
use crate::engine::{End, Engine, Settings, Strategy, Stuck, Window};
use crate::run::{explore, outcomes};

const PROCESSES: &str =
    "def count i n out = i > n -> out =:= [] | i <= n -> with rest in out =:= i : rest & seq i (count (i + 1) n rest)
def total stream acc out = stream =:= [] -> out =:= acc | stream =:= x:xs -> seq acc (total xs (acc + x) out)
def spin n = spin (n + 1)
def coin x = True -> x =:= 0 | True -> x =:= 1
def first a b out = a =:= 1 -> out =:= 'a' | b =:= 1 -> out =:= 'b'
def same a b = a =:= b -> Success
def shaped l = l =:= [1, 2] -> Success
def eager x out = x > 0 -> out =:= 1 | True -> out =:= 2
def slow out = sum [1..9] > 0 -> out =:= 1 | True -> out =:= 2
def third x = True -> x =:= 1 | True -> again x
def again x = True -> x =:= 2 | True -> third x
def forever x = True -> x =:= 1 | True -> dither x
def dither x = True -> dither x | True -> dither x
def climb n x = True -> x =:= n | True -> seq n (climb (n + 1) x)
def heads = with v in coin v & v =:= 0
def tosses = [id heads]
def idle x = True -> idle x
def circle n = seq n (circle (mod (n + 1) 300))
def risky x = True -> x =:= 1 | True -> idle x | True -> circle 0 & idle x";

#[test]
fn constraints_end_alike_under_every_strategy() {
    let cases = [
        ("length [x, y]", "2"),
        ("(x, 1 : l, Just (1 : l), ['a', c])", "(x,1 : l,Just (1 : l),['a',c])"),
        ("4 + x", "Suspended: 4 + x"),
        ("id y =:= 1", "Success {y = 1}"),
        ("[1] ++ ys =:= [1, 2]", "Success {ys = [2]}"),
        ("head [x, 1]", "x"),
        ("x =:= y + 1 & y =:= x + 1", "Suspended: x =:= y + 1 & y =:= x + 1"),
        ("y =:= x & x =:= y", "Success {y = x}"),
        ("with t in l =:= [t, t] & m =:= 1 : k", "Success {l = [_1,_1], m = 1 : k}"),
        ("(x, 2) =:= (1, x)", "Fail"),
        ("l =:= 1 : m & m =:= 2 : l", "Fail"),
        ("spin 0 =:= 1 & (spin 0 =:= 2 & 1 =:= 2)", "Fail"),
        ("foldr (&) Success (zipWith (=:=) [x, y] [y, 3])", "Success {x = 3, y = 3}"),
        ("with s in total s 0 t & count 1 20 s", "Success {t = 210}"),
        ("let l = [sum [1..5]] in [x] =:= l & [y] =:= l", "Success {x = 15, y = 15}"),
        ("same x y & x =:= y", "Success {x = y}"),
        ("same x 1", "Suspended: same x 1"),
        ("same [1, 2] [1, 3]", "Fail"),
        ("same [x, 1 + 1] [y, 3]", "Fail"),
        ("same [x, a] [y, 3] & a =:= 2", "Fail"),
        ("shaped [x, 3]", "Fail"),
        ("eager x r", "Success {r = 2}"),
        ("id =:= id", "error: functions cannot be unified, as in `id =:= id`"),
    ];
    assert_answers(&load(PROCESSES), &Strategy::ALL, &cases);
}

#[test]
fn a_stuck_query_says_what_each_goal_waits_for() {
    let (_, end) = finish(&load(PROCESSES), "first a b r & n =:= 2 & m =:= n * k", &Settings::default());
    let End::Suspended(Stuck { lines, awaited }) = end else { panic!("{end:?}") };
    assert_eq!(lines, ["`first a b r` waits for `a` or `b`", "`2 * k` waits for `k`", "bindings so far: {n = 2}"]);
    assert_eq!(awaited, ["a", "b", "k"]);
}

#[test]
fn a_binding_wakes_exactly_those_that_wait_for_it() {
    let mut machine = start(&load(""), "a =:= x + 1 & b =:= y + 1 & x =:= 5", &Settings::default());
    machine.advance(1);
    let snapshot = machine.snapshot(&Window::whole());
    let atoms = || snapshot.cells.iter().flat_map(|cell| &cell.atoms);
    assert_eq!(atoms().filter(|atom| atom.woken).map(|atom| &*atom.text).collect::<Vec<_>>(), ["W=5+1"]);
    assert_eq!(atoms().flat_map(|atom| &atom.waits_for).collect::<Vec<_>>(), ["y"]);
    assert_eq!(snapshot.news, ["x is now 5; that woke W=5+1"]);
    assert_eq!(snapshot.bindings, [("x".to_string(), "5".to_string())]);
}

#[test]
fn a_stream_between_processes_does_not_pile_up_conjunctions() {
    let program = load(PROCESSES);
    for strategy in Strategy::ALL {
        let (machine, _) = finish(&program, "with s in total s 0 t & count 1 500 s", &under(strategy));
        assert!(machine.tally().peak_cells < 20, "{strategy:?}: {}", machine.tally().peak_cells);
    }
}

#[test]
fn the_seed_decides_a_choice() {
    let program = load(PROCESSES);
    let toss = |seed| answer(&program, "coin x", &Settings { seed, ..Settings::default() });
    let heads = (0..200).filter(|&seed| toss(seed) == "Success {x = 1}").count();
    assert!((80..120).contains(&heads), "{heads}");
    // The stream of the generator is part of every saved session.
    assert_eq!((0..8).map(|seed| toss(seed).remove(13)).collect::<String>(), "01110101");
}

fn all(query: &str, settings: &Settings) -> Vec<String> {
    let program = load(PROCESSES);
    let query = check_query(&program, query);
    let found = outcomes(&program, &query, settings, &mut |_| true);
    let known = found.outcomes.iter().map(|outcome| format!("{} {}", outcome.answer, outcome.probability));
    known
        .chain([format!("endless {}", found.endless)])
        .chain(found.stopped.map(|(_, rest)| format!("unknown {rest}")))
        .collect()
}

#[test]
fn probabilities_are_exact_also_through_cycles() {
    for settings in Strategy::ALL.map(under) {
        let sums = all("with a, b in coin a & coin b & s =:= a + b", &settings);
        assert_eq!(sums, ["Success {s = 1} 1/2", "Success {s = 0} 1/4", "Success {s = 2} 1/4", "endless 0"]);
        assert_eq!(all("slow r", &settings), ["Success {r = 1} 1/2", "Success {r = 2} 1/2", "endless 0"]);
        assert_eq!(all("third x", &settings), ["Success {x = 1} 2/3", "Success {x = 2} 1/3", "endless 0"]);
        assert_eq!(all("forever x", &settings), ["Success {x = 1} 1/2", "endless 1/2"]);
        assert_eq!(
            all("risky x", &Settings { max_steps: 100_000, ..settings }),
            ["Success {x = 1} 1/3", "endless 2/3"]
        );
    }
    let cut = all("climb 0 x", &Settings { max_states: 5, ..Settings::default() });
    assert_eq!(cut, ["Success {x = 0} 1/2", "Success {x = 1} 1/4", "endless 0", "unknown 1/4"]);
}

#[test]
fn each_mention_of_a_constraint_is_a_process_of_its_own() {
    for settings in Strategy::ALL.map(under) {
        for query in ["heads & heads", "head tosses & head tosses"] {
            assert_eq!(all(query, &settings), ["Fail 3/4", "Success 1/4", "endless 0"]);
        }
        assert_eq!(all("let c = (True -> x =:= 1 | True -> c) in c", &settings), ["Success {x = 1} 1", "endless 0"]);
    }
}

#[test]
fn exploring_finds_races_deadlocks_and_cycles() {
    let program = load(PROCESSES);
    let space = |query, strategy| explore(&start(&program, query, &under(strategy)), 10_000, false, &mut |_| true);
    for strategy in Strategy::ALL {
        let query = "with a, b in first a b r & a =:= 0 + 1 & b =:= 1";
        let race = space(query, strategy);
        let mut answers: Vec<_> = race.finals.iter().map(|state| &*state.answer).collect();
        answers.sort();
        assert_eq!((answers, race.deadlocks(), race.cycles()), (vec!["Success {r = 'a'}", "Success {r = 'b'}"], 0, 0));
        for state in &race.finals {
            let mut machine = start(&program, query, &under(strategy));
            for index in race.path(state.state) {
                machine.choose(index);
                machine.advance(1);
            }
            assert_eq!(machine.answer(), state.answer);
        }
        assert_eq!(space("x =:= y + 1 & y =:= x + 1", strategy).deadlocks(), 1);
        assert_eq!(space("forever x", strategy).cycles(), 1);
    }
    // Each side takes two steps, in any interleaving; then the sum takes one.
    let diamond = space("1 * 2 + 3 * 4", Strategy::Value);
    assert_eq!((diamond.graph.node_count(), diamond.graph.edge_count(), diamond.finals.len()), (10, 13, 1));
    assert!(space("spin 0 =:= 1", Strategy::Value).stopped.is_some());
}

#[test]
fn rounds_count_what_is_independent() {
    let program = load("");
    let query = check_query(&program, "1 * 2 + 3 * 4");
    let rows = crate::run::compare(&program, &query, &Settings::default(), &mut |_| true);
    assert_eq!(
        rows.iter().map(|row| (&*row.answer, row.rounds)).collect::<Vec<_>>(),
        [3, 5, 5, 2].map(|rounds| ("14", Some(rounds)))
    );
}
