//! Marking: what may differ from the run, what may not, and that printed derivations pass.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::{Fault, Model, read};
use crate::engine::Detail;
use crate::engine::{End, Strategy};
use crate::machine::Machine;
use crate::machine::tests::generate::generate;
use crate::machine::tests::{Skips, check_query, load, load_haskell, seeds, under};
use crate::run::derive::tests::{LECTURE, STEPS, derived, printed};
use crate::source::Source;
use crate::types::Program;

fn with_model<T>(program: &Program, typed: &str, strategy: Strategy, work: impl FnOnce(&Model) -> T) -> T {
    let query = check_query(program, typed);
    let engine = Box::new(Machine::new(program, &query, &under(strategy)));
    work(&Model::new(program, &query, typed, engine, Detail::of_width(20_000), STEPS, &mut |_| true))
}

/// `right`, or the fault after so many right lines.
fn verdict(model: &Model, text: &str, every_line: bool) -> String {
    let mark = model.mark(&read(&Source::new("sheet", text)), every_line);
    match mark.fault {
        None => "right".into(),
        Some(Fault::Unreadable(error)) => format!("unreadable at {}", error.labels[0].0.place()),
        Some(fault) => format!("{fault:?} after {}", mark.right),
    }
}

fn assert_verdicts(query: &str, strategy: Strategy, cases: &[(&str, &str)]) {
    with_model(&load_haskell(LECTURE), query, strategy, |model| {
        cases.iter().for_each(|(text, expected)| assert_eq!(verdict(model, text, false), *expected, "{text}"));
    });
}

#[test]
fn a_sheet_is_taken_as_people_write_it() {
    let right = [
        "square (1+2)\n= let k = 1+2 in k*k\n= 3*3\n= 9",
        "\n\nsquare(1 + 2)\n\n  => 3 × 3\n\n  → (9)\n",
        "-- Ann\nsquare (1+2) {- the query\n= 7 -}\n= { it's \"shared,\n= so } 3 * 3 -- one\n  { arithmetic }\n= 9 { done } -- at last",
        "```\nsquare (1+2)\n= let n = 1 + 2\n  in n\n   * n\n= let n = 3 in n * n\n= (*) 3 3\n=9\n```",
        "= (* 3) 3\n= 9 :: Int",
        "square (1+2)\n  ? work of a guard\n  ? = { … }\n= 9",
    ];
    assert_verdicts("square (1 + 2)", Strategy::Need, &right.map(|text| (text, "right")));
}

#[test]
fn each_fault_is_told_apart() {
    assert_verdicts(
        "square (1 + 2)",
        Strategy::Need,
        &[
            ("square (1+2)\n= (1+2) * (1+2)\n= 9", "NoState after 1"),
            ("square (1+2)\n= square 3\n= 9", "NoState after 1"),
            ("square (1+2)\n= let a = 1+2; b = 1+2 in a*b\n= 9", "NoState after 1"),
            ("3 * 3\n= square (1+2)", "Earlier after 1"),
            ("3 * 3\n= 3 * 3\n= 9", "Earlier after 1"),
            ("square (1+2)\n= 3 * 3", "Unfinished after 2"),
            ("-- nothing", "Unfinished after 0"),
            ("square (1+2)\n\n= 3 * (3\n= 9", "unreadable at sheet:3"),
            ("square (1+2)\n=\n= 9", "unreadable at sheet:2"),
        ],
    );
}

#[test]
fn lists_records_and_blocks_have_several_spellings() {
    assert_verdicts(
        "place 3 [1,4]",
        Strategy::Need,
        &[("place 3 (1:4:[])\n= 1 : 3 : [4]\n= [1,3,4]", "right"), ("[1,4,3]", "NoState after 0")],
    );
    assert_verdicts("reverse \"ab\"", Strategy::Need, &[("reverse ['a','b']\n= 'b' : \"a\"", "right")]);
    assert_verdicts(
        "Point { x = 1 + 1, y = 3 }",
        Strategy::Need,
        &[("Point { x = 1 + 1, y = 3 }\n= Point {x = 2, y = 3} { sum }", "right")],
    );
    assert_verdicts("quarter 4", Strategy::Need, &[("quarter 4\n= do m <- half 4\n     half m\n= Just 1", "right")]);
}

#[test]
fn every_line_asks_for_the_printed_lines() {
    with_model(&load_haskell(LECTURE), "square (1 + 2)", Strategy::Value, |model| {
        assert_eq!(verdict(model, "square (1+2)\n= square 3\n= 3*3\n= 9", true), "right");
        assert_eq!(verdict(model, "square (1+2)\n= square 3\n= 9", true), "TooSoon after 2");
        assert_eq!(verdict(model, "9", true), "TooSoon after 0");
    });
}

#[test]
fn variables_that_a_run_makes_may_have_any_name() {
    let program = load("def two out = with rest :: List Int in out =:= 1 : rest & rest =:= [2]");
    with_model(&program, "two xs", Strategy::Value, |model| {
        assert_eq!(verdict(model, "two xs\n= xs =:= 1 : r & r =:= [2]\n= Success", false), "right");
        assert_eq!(verdict(model, "two xs\n= r =:= 1 : xs & xs =:= [2]\n= Success", false), "NoState after 1");
    });
}

#[test]
fn printed_derivations_pass_also_with_lines_left_out_and_fail_with_one_changed() {
    let written = [
        "take 4 fibs",
        "take 2 (sieve [2..])",
        "quarter 12",
        "(Point 1 2) { y = area 1 }",
        "words \"{a b\"",
        "mapM_ print [1.5]",
    ];
    let written = written.map(|query| (load_haskell(LECTURE), query.to_string()));
    let generated = seeds(6).map(generate).map(|generated| (load(&generated.source()), generated.query.to_string()));
    let (mut random, mut skips) = (ChaCha8Rng::seed_from_u64(0), Skips::default());
    for (program, query) in written.into_iter().chain(generated) {
        for strategy in [Strategy::Value, Strategy::Outermost, Strategy::Need] {
            with_model(&program, &query, strategy, |model| {
                skips.count((!matches!(model.end, End::Limit(_))).then_some(()))?;
                let (mut lines, _) = derived(&program, &query, strategy, &[]);
                let columns = 30 + random.next_u32() as usize % 70;
                let whole = printed(&lines, columns);
                assert_eq!(verdict(model, &whole, true), "right", "{whole}");
                lines.retain(|line| line.depth == 0);
                let last = lines.last()?.step;
                lines.retain(|line| line.step == last || random.next_u32() % 2 == 0);
                assert_eq!(verdict(model, &printed(&lines, columns), false), "right", "{whole}");
                // No run comes to a number as large as this.
                let changed = random.next_u32() as usize % lines.len();
                let term = &mut lines[changed].term;
                let starts_number =
                    |&(at, _): &(usize, &str)| term.text[..at].ends_with([' ', '(', '[', ',']) || at == 0;
                let digit = term
                    .text
                    .match_indices(|letter: char| letter.is_ascii_digit())
                    .find(starts_number)
                    .map(|found| found.0);
                term.text = digit.map_or(format!("[{}, 98765]", term.text), |at| {
                    format!("{}98765{}", &term.text[..at], &term.text[at..])
                });
                term.redex = None;
                let wrong = printed(&lines, columns);
                assert_eq!(verdict(model, &wrong, false), format!("NoState after {changed}"), "{wrong}");
                Some(())
            });
        }
    }
    skips.assert_at_most(20);
}
