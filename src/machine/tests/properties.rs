//! Properties of generated programs. Each case is a seed; `CCFL_CASES` runs more of them.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::generate::generate;
use super::oracle::expected_answer;
use super::{answer, finish, load, load_haskell, start, under};
use crate::engine::{AppMode, End, Engine, Kind, Order, Settings, Strategy, Window};
use crate::machine::Machine;
use crate::types::Program;

/// By name a small program can take very long. Such a run is checked this far.
const STEPS: u64 = 3_000;

pub fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("CCFL_CASES").ok().and_then(|cases| cases.parse().ok()).unwrap_or(usual)
}

/// Counts the cases that a test could not check to their end.
#[derive(Default)]
pub struct Skips {
    skipped: u64,
    all: u64,
}

impl Skips {
    pub fn count<T>(&mut self, case: Option<T>) -> Option<T> {
        self.all += 1;
        self.skipped += u64::from(case.is_none());
        case
    }

    pub fn assert_at_most(&self, percent: u64) {
        println!("{} of {} cases were skipped", self.skipped, self.all);
        assert!(self.all > 0 && self.skipped * 100 <= self.all * percent);
    }
}

/// Calls `check` with the program, the query and the expected answer of each case.
pub fn for_programs(usual: u64, mut check: impl FnMut(u64, &Program, &str, &str)) {
    for seed in seeds(usual) {
        let generated = generate(seed);
        println!("seed {seed}\n{}{}", generated.source(), generated.query);
        check(seed, &load(&generated.source()), &generated.query.to_string(), &expected_answer(&generated));
    }
}

#[test]
fn all_strategies_agree_with_the_oracle() {
    for_programs(200, |seed, program, query, expected| {
        for strategy in Strategy::ALL {
            let app = if seed % 4 == 0 { AppMode::Explicit } else { AppMode::Inline };
            assert_eq!(answer(program, query, &Settings { app, ..under(strategy) }), expected, "{strategy:?}");
        }
    });
}

#[test]
fn need_never_fires_more_program_rules_than_outermost() {
    for_programs(150, |_, program, query, _| {
        let fired = |strategy| {
            let (machine, end) = finish(program, query, &under(strategy));
            assert!(!matches!(end, End::Limit(_)), "{strategy:?}");
            machine.tally().steps(Kind::Program)
        };
        assert!(fired(Strategy::Need) <= fired(Strategy::Outermost));
    });
}

/// Runs with a mix of the settings' order, chosen firings and rounds, and checks every state. Gives the answer,
/// unless the run is unfinished after `STEPS`.
pub fn wander(mut machine: Machine, seed: u64) -> Option<String> {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    while machine.end().is_none() && machine.steps() < STEPS {
        machine.check_invariants();
        match random.next_u32() % 12 {
            _ if seed.is_multiple_of(3) => {}
            0 => machine.begin_round(),
            1..=4 => {
                let count = machine.count_enabled();
                assert!(count > 0 && count == machine.clone().with_links(Machine::list_all).len());
                let index = random.next_u32() as usize % count;
                let listed = machine.enabled(count, Default::default()).swap_remove(index);
                machine.choose(index);
                let next = machine.snapshot(&Window::whole()).next.expect("a firing was chosen");
                assert_eq!((next.rule, next.redex, next.bindings), (listed.rule, listed.redex, listed.bindings));
            }
            _ => {}
        }
        machine.advance(1);
    }
    machine.check_invariants();
    machine.end().map(|_| machine.answer())
}

pub fn in_some_order(strategy: Strategy, seed: u64) -> Settings {
    Settings { order: if seed.is_multiple_of(2) { Order::Random } else { Order::Default }, seed, ..under(strategy) }
}

#[test]
fn any_order_keeps_the_invariants_and_gives_the_same_answer() {
    let mut skips = Skips::default();
    for_programs(40, |seed, program, query, expected| {
        for strategy in Strategy::ALL {
            let found = wander(start(program, query, &in_some_order(strategy, seed)), seed);
            if let Some(found) = skips.count(found) {
                assert_eq!(found, expected, "{strategy:?}");
            }
        }
    });
    skips.assert_at_most(5);
}

#[test]
fn the_expression_of_every_state_evaluates_to_the_answer() {
    for_programs(30, |_, program, query, expected| {
        for strategy in Strategy::ALL {
            let (mut machine, mut previous) = (start(program, query, &under(strategy)), String::new());
            while machine.end().is_none() && machine.steps() < 60 {
                let term = machine.snapshot(&Window::whole()).term;
                assert!(term.redex.is_some(), "{strategy:?}: {}", term.text);
                if term.text != previous {
                    assert_eq!(
                        answer(program, &term.text, &under(Strategy::Need)),
                        expected,
                        "{strategy:?}: {}",
                        term.text
                    );
                }
                previous = term.text;
                machine.advance(1);
            }
        }
    });
}

#[test]
fn a_small_window_is_a_connected_part_with_the_redex() {
    for_programs(30, |seed, program, query, _| {
        let mut machine = start(program, query, &under(Strategy::ALL[seed as usize % 4]));
        while machine.end().is_none() && machine.steps() < 100 {
            let snapshot = machine.snapshot(&Window { atoms: 4, atom_width: 10, term_width: 30, ..Window::whole() });
            let atoms: Vec<_> = snapshot.cells.iter().flat_map(|cell| &cell.atoms).map(|atom| atom.id).collect();
            assert!(snapshot.links.iter().all(|link| atoms.contains(&link.from) && atoms.contains(&link.to)));
            assert_eq!(atoms.iter().filter(|&&atom| snapshot.links.iter().all(|link| link.from != atom)).count(), 1);
            assert!(atoms.contains(&snapshot.next.expect("it has not ended").redex[0]));
            assert!(snapshot.term.text.chars().count() <= 32);
            machine.advance(1);
        }
    });
}

#[test]
fn the_term_of_a_large_graph_is_read_from_around_the_redex() {
    for strategy in Strategy::ALL {
        let query = format!("foldr (+) 0 {:?} * 2", Vec::from_iter(1..30));
        let mut machine = start(&load(""), &query, &under(strategy));

        while machine.end().is_none() {
            let (near, whole) = (machine.snapshot(&Window::term_only(70)), machine.snapshot(&Window::whole()).term);
            if whole.text.len() < 60 {
                assert_eq!(near.term, whole, "{strategy:?}");
            } else {
                assert!((60..=72).contains(&near.term.text.chars().count()), "{strategy:?}: {}", near.term.text);
                assert!(near.cells.is_empty() || strategy == Strategy::None, "{strategy:?}: the graph was outlined");
                // A list is written with brackets or with `:`, as its end is shown or not.
                let words = |text: &str| text.replace([' ', '(', ')', '[', ']', ',', ':'], "");
                let is_part = near.term.text.split('…').all(|piece| words(&whole.text).contains(&words(piece)));
                assert!(is_part && near.term.redex.is_some(), "{strategy:?}: {}", near.term.text);
            }

            machine.advance(1);
        }
    }
}

const CONSTRAINTS: &str = "def sum3 a b c out = with t in out =:= t + c & t =:= a + b
def upto i n out = case i > n of True -> out =:= [] ; False -> with rest in out =:= i : rest & upto (i+1) n rest
def both a b = a & b";

/// A conjunction over a few variables: solvable, clashing or stuck, as chance has it.
fn conjunction(seed: u64) -> String {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let mut pick = |options: &[&'static str]| options[random.next_u32() as usize % options.len()];
    let forms = [
        "V =:= 2",
        "V =:= 2",
        "V =:= N",
        "V =:= N * N - 2",
        "(N, L) =:= (V, L)",
        "sum3 N N (-2) V",
        "upto 1 N L",
        "L =:= N : L",
        "V =:= length L",
        "both (V =:= N) (N =:= V)",
        "(let s = N + 0 in V =:= s & s =:= V)",
    ];
    let mut conjunct = |_| {
        let form = pick(&forms);
        let fill = |character: char| match character {
            'V' => pick(&["a", "b", "c"]).to_string(),
            'N' => pick(&["a", "b", "c", "2", "2"]).to_string(),
            'L' => pick(&["l", "m", "[1,2]"]).to_string(),
            other => other.to_string(),
        };
        form.chars().map(fill).collect::<String>()
    };
    (0..2 + seed % 4).map(&mut conjunct).collect::<Vec<_>>().join(" & ")
}

#[test]
fn constraints_without_guards_have_one_answer_in_any_order_and_strategy() {
    let program = load(CONSTRAINTS);
    let mut kinds = std::collections::BTreeSet::new();
    for seed in seeds(80) {
        let query = conjunction(seed);
        // How far a stuck goal was unfolded is what strategies differ in.
        let outcome = |text: String| if text.starts_with("Suspended") { "Suspended".to_string() } else { text };
        let expected = outcome(answer(&program, &query, &under(Strategy::Need)));
        for (strategy, seed) in Strategy::ALL.into_iter().zip(seed..) {
            let found = wander(start(&program, &query, &in_some_order(strategy, seed)), seed).map(outcome);
            assert_eq!(found.as_ref(), Some(&expected), "{strategy:?}: {query}");
        }
        kinds.insert(expected[..4].to_string());
    }
    assert_eq!(Vec::from_iter(kinds), ["Fail", "Succ", "Susp"]);
}

#[test]
fn guards_keep_the_invariants_in_any_order() {
    let program = load(
        "def sign n out = n > 0 -> out =:= 1 | n < 0 -> out =:= -1 | n == 0 -> out =:= 0
def either a b out = a + 1 > 2 -> out =:= a | sum [1..b] > 2 -> out =:= b
def starts l x out = l =:= x : y : _ & y > x -> out =:= True | l =:= [] -> out =:= False",
    );
    let cases = [
        ("sign (n - 3) s & n =:= 1", "Success {n = 1, s = -1}"),
        ("let t = a * 2 in either (t + t) 3 r & r =:= 3 & a =:= r - 3 & u =:= t", "Success {a = 0, r = 3, u = 0}"),
        ("starts l 1 r & l =:= [a, 1 + 1] & a =:= 1", "Success {l = [1,2], r = True, a = 1}"),
        ("starts [2, b] 1 r", "Fail"),
    ];
    for (seed, (query, expected)) in seeds(24).zip(cases.into_iter().cycle()) {
        for strategy in
            Strategy::ALL.into_iter().filter(|&strategy| strategy != Strategy::Value || !query.starts_with("let"))
        {
            let found = wander(start(&program, query, &in_some_order(strategy, seed / 4)), seed / 4);
            assert_eq!(found.as_deref(), Some(expected), "{strategy:?}: {query}");
        }
    }
}

/// As in `eval`, which takes the most short cuts.
fn unwatched(strategy: Strategy, seed: u64) -> Settings {
    Settings { names_work: false, ..in_some_order(strategy, seed) }
}

/// Runs in strides of random lengths, beside a copy that takes single steps as `trace` does.
pub fn assert_strides_make_no_difference(mut machine: Machine, seed: u64) {
    let (mut single, mut random) = (machine.clone(), ChaCha8Rng::seed_from_u64(seed));
    while machine.end().is_none() && machine.steps() < STEPS {
        machine.advance(1 + random.next_u64() % 40);
        while single.end().is_none() && single.steps() < machine.steps() {
            single.advance(1);
        }
        let state = |machine: &Machine| {
            let (tally, call) = (machine.tally(), machine.upcoming().map(|next| next.call));
            (
                machine.steps(),
                tally.rules,
                tally.peak_cells,
                call,
                machine.key_with_order(),
                machine.output().to_string(),
            )
        };
        assert_eq!(state(&machine), state(&single));
    }
}

#[test]
fn a_long_stride_goes_through_the_same_states_as_single_steps() {
    for_programs(40, |seed, program, query, _| {
        for strategy in Strategy::ALL {
            assert_strides_make_no_difference(start(program, query, &unwatched(strategy, seed)), seed);
        }
    });
}

const HASKELL: &str = "
import Control.Exception
import Control.Monad.ST
import Data.Array
import Data.Char
import Data.List
import Data.STRef
import qualified Data.Map as Map
data Shape = Square !Int | Box { wide, high :: Double } deriving (Eq, Ord, Show)
class Sized a where size :: a -> Int
instance Sized Shape where
  size (Square n) | n > 2, let m = n * n = m
  size _ = 0
fibs = 0 : 1 : zipWith (+) fibs (tail fibs)
";

#[test]
fn a_long_stride_makes_no_difference_to_haskell() {
    let program = load_haskell(HASKELL);
    let queries = [
        "(take 12 fibs, splitAt 2 (replicate 5 'a'), [1, 3 .. 20] !! 4)",
        "[(x, y) | x <- [1 .. 5], Just y <- [Just x, Nothing], odd x]",
        "let (small, large) = partition (< 4) [5, 1, 7, 3]; ~(a : _) = sort large in foldl' (-) a small",
        "(map size [Square 3, Square 1], show (maximum [Square 1, (Box 1 2) { high = 0.5 }]))",
        "Map.toList (Map.fromListWith (+) (zip (map toUpper \"abca\") [2 ^ 70, 1 ..]))",
        "do { mapM_ print [sqrt 2, 1 / 3]; rest <- getContents; putStr (unwords (words \"a  b\") ++ rest) }",
        "sum (map (div 6) [3, 2, 1, 0])",
        "try (evaluate (1 + length (show (2 * div 1 0)))) >>= either (\\e -> print (e :: ArithException)) print",
        "1 + runST (do { r <- newSTRef 1; mapM_ (\\n -> modifySTRef r (* n)) [2, 3]; readSTRef r })",
        "let t = listArray ((0, 0), (1, 2)) (1 : [t ! (0, 0) + n | n <- [1 ..]]) in t ! (1, 2) + t ! (2 :: Int, 0 :: Int)",
        "let x = 1 + y; y = 2 * x; z = 1 + 2 in (z * z, x)",
    ];
    for (query, seed) in queries.into_iter().cycle().zip(seeds(22)) {
        for strategy in Strategy::ALL {
            println!("seed {seed}, {strategy:?}: {query}");
            assert_strides_make_no_difference(start(&program, query, &unwatched(strategy, seed)), seed);
        }
    }
}
