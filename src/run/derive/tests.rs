//! Derivations: what their lines are, and properties of those of generated programs.

use std::convert::Infallible;

use rustc_hash::FxHashMap;

use super::{Deriver, Line, derive};
use crate::engine::{Depth, Detail, Engine, Strategy};
use crate::machine::tests::generate::generate;
use crate::machine::tests::{Skips, answer, load, load_haskell, seeds, start, under};
use crate::run::Guided;
use crate::source::Source;
use crate::syntax::ast::{Kind, Name};
use crate::types::Program;
use crate::view::derivation::DerivationFormat;

const WIDTH: usize = 20_000;
pub const STEPS: u64 = 250;

pub const LECTURE: &str = "
place :: Int -> [Int] -> [Int]
place a [] = [a]
place a (b:bs) | a <= b = a : b : bs
               | otherwise = b : place a bs
square x = x * x
fibs = 0 : 1 : zipWith (+) fibs (tail fibs)
spin n = spin n
sieve (p:xs) = p : sieve [x | x <- xs, x `mod` p /= 0]
half n | even n = Just (n `div` 2)
       | otherwise = Nothing
quarter n = do
  h <- half n
  half h
area r = side * side where side = r + r
data Point = Point { x :: Int, y :: Int } deriving Show
";

/// The lines, and the state at every step.
pub fn derived(program: &Program, query: &str, strategy: Strategy, skip: &[String]) -> (Vec<Line>, Vec<String>) {
    let mut engine = start(program, query, &under(strategy));
    engine.set_depth(&Depth { skip: skip.to_vec(), ..Depth::default() });
    let (detail, mut lines, mut states) = (Detail::of_width(WIDTH), Vec::new(), Vec::new());
    let deriver = Deriver::new(detail);
    let Ok(_) =
        derive::<Infallible>(&mut Guided::new(Box::new(engine), &[]), deriver, STEPS, &mut |_| true, |engine, new| {
            lines.extend(new);
            states.push(engine.written(None, detail).unwrap().term.text);
            Ok(())
        });
    (lines, states)
}

pub fn printed(lines: &[Line], columns: usize) -> String {
    lines.iter().map(|line| DerivationFormat::Text.line(line, columns, false, [""; 2])).collect()
}

#[test]
fn derivations_read_as_in_a_textbook() {
    let program = load_haskell(LECTURE);
    let by_need = [
        "place 3 [1,4]",
        "take 3 fibs",
        "take 1 (sieve [2..])",
        "quarter 6",
        "area 2",
        "let (a, b) = span odd [1,2] in (\\n -> let x : _ = n in x) b : a",
        "foldl (+) 0 [1,2]",
        "mapM_ print \"\"",
    ];
    let runs = by_need.into_iter().map(|query| (query, Strategy::Need));
    let runs =
        runs.chain([Strategy::Value, Strategy::Outermost, Strategy::Need].map(|strategy| ("square (1 + 2)", strategy)));
    let shown = runs.map(|(query, strategy)| {
        format!("-- {}\n{}", strategy.name(), printed(&derived(&program, query, strategy, &[]).0, 100))
    });
    insta::assert_snapshot!(shown.collect::<Vec<_>>().join("\n"));
}

#[test]
fn bindings_and_wakings_are_lines() {
    let (lines, _) = derived(&Program::prelude(), "x =:= y + 1 & y =:= 6", Strategy::Value, &[]);
    let reasons: Vec<_> = lines.iter().filter_map(|line| line.by.as_deref()).collect();
    assert_eq!(reasons, ["y is now 6; that woke 6 + 1", "6 + 1 = 7", "x is now 7"]);
}

#[test]
fn the_pattern_of_a_guard_is_said_to_match_or_not() {
    for (list, reason) in [("[1, 2]", "the pattern matches"), ("[1]", "the pattern does not match")] {
        let query = format!("{list} =:= a : b : _ & a < b -> n =:= a | True -> n =:= 0");
        let (lines, _) = derived(&Program::prelude(), &query, Strategy::Value, &[]);
        assert_eq!(lines[1].by.as_deref(), Some(reason), "{lines:#?}");
    }
}

#[test]
fn an_equation_is_a_line_even_if_nothing_changes() {
    let (lines, _) = derived(&load_haskell(LECTURE), "spin 1 :: Int", Strategy::Outermost, &[]);
    assert!(lines.len() > 50 && lines[1..].iter().all(|line| line.term.text == "spin 1"), "{:?}", &lines[..3]);
}

#[test]
fn skipping_a_function_skips_its_helpers() {
    let (lines, _) = derived(&load_haskell(LECTURE), "square (length \"abc\")", Strategy::Value, &["length".into()]);
    let terms: Vec<_> = lines.iter().map(|line| &line.term.text).collect();
    assert_eq!(terms, ["square (length \"abc\")", "square 3", "3 * 3", "9"]);
}

#[test]
fn each_line_is_a_state_of_the_run_and_has_its_answer() {
    let mut skips = Skips::default();
    for seed in seeds(8) {
        let generated = generate(seed);
        let (program, query) = (load(&generated.source()), generated.query.to_string());
        let expected = answer(&program, &query, &under(Strategy::Need));
        for strategy in [Strategy::Value, Strategy::Outermost, Strategy::Need] {
            let (lines, states) = derived(&program, &query, strategy, &[]);
            assert!(lines.is_sorted_by(|one, next| one.step < next.step), "seed {seed}");
            for line in lines.iter().filter(|line| line.depth == 0) {
                assert_eq!(line.term.text, states[line.step as usize], "seed {seed}");
                // A helper of the prelude has no name that a query could use.
                let is_query =
                    program.query(&Source::new("", &*line.term.text)).is_ok_and(|query| query.free.is_empty());
                if skips.count(is_query.then_some(())).is_some() {
                    assert_eq!(
                        answer(&program, &line.term.text, &under(Strategy::Need)),
                        expected,
                        "seed {seed}: {}",
                        line.term.text
                    );
                }
            }
        }
    }
    skips.assert_at_most(25);
}

/// Each piece of work that the state's `let` has just once, with its name. A local function is no work.
fn bound_in(program: &Program, state: &str) -> FxHashMap<String, Name> {
    let parsed = program.language().parse_query(&Source::new("", state));
    let Ok(Kind::Let(bindings, _)) = parsed.as_ref().map(|expr| &expr.kind) else { return FxHashMap::default() };
    let work = bindings.iter().filter(|binding| binding.clauses[0].patterns.is_empty());
    let sides: Vec<_> = work.map(|binding| (binding.clauses[0].body.span.text(), &binding.name.name)).collect();
    let is_single = |side: &str| sides.iter().filter(|other| other.0 == side).count() == 1;
    sides.iter().filter(|side| is_single(side.0)).map(|&(side, name)| (side.to_string(), name.clone())).collect()
}

#[test]
fn shared_work_keeps_its_name_while_it_lives() {
    let written = ["take 7 fibs", "take 4 (sieve [2..])", "square (square (area (1 + 2)))", "quarter (6 + 6)"];
    let written = written.map(|query| (load_haskell(LECTURE), query.to_string()));
    let generated = seeds(15).map(generate).map(|generated| (load(&generated.source()), generated.query.to_string()));
    let mut kept = 0;
    for (program, query) in written.into_iter().chain(generated) {
        let (_, states) = derived(&program, &query, Strategy::Need, &[]);
        for pair in states.windows(2) {
            let (before, after) = (bound_in(&program, &pair[0]), bound_in(&program, &pair[1]));
            for (name, later) in before.iter().filter_map(|(side, name)| Some((name, after.get(side)?))) {
                assert_eq!(name, later, "{pair:#?}");
                kept += 1;
            }
        }
    }
    assert!(kept > 100, "{kept}");
}
