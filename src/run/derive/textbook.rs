//! Derivations of Haskell: how they read, and that closing calls keeps them true and leaves the run as it is.

use std::convert::Infallible;

use super::tests::printed;
use super::{Deriver, Line, derive};
use crate::engine::{AppMode, Depth, Detail, Engine, Settings, Strategy, Window};
use crate::machine::tests::{Skips, answer, load, load_haskell, start, under};
use crate::run::{Guided, run};
use crate::types::Program;

const TEXTBOOK: &str = include_str!("Textbook.hs");
const STEPS: u64 = 3_000;

fn queries() -> impl Iterator<Item = &'static str> {
    TEXTBOOK.lines().filter_map(|line| line.strip_prefix("-- > "))
}

fn derived(program: &Program, query: &str, strategy: Strategy, depth: &Depth) -> (Vec<Line>, Box<dyn Engine>) {
    let mut engine = start(program, query, &under(strategy));
    engine.set_depth(depth);
    let (mut run, mut lines) = (Guided::new(Box::new(engine), &[]), Vec::new());
    let deriver = Deriver::new(Detail { width: 2_000, opens_all: depth.into == ["all"] });
    let Ok(_) = derive::<Infallible>(&mut run, deriver, STEPS, &mut |_| true, |_, new| {
        lines.extend(new);
        Ok(())
    });
    (lines, run.engine)
}

fn terms(program: &Program, query: &str, strategy: Strategy, into: &[&str], skip: &[&str]) -> Vec<String> {
    let [into, skip] = [into, skip].map(|names| names.iter().map(|name| name.to_string()).collect());
    let (lines, _) = derived(program, query, strategy, &Depth { into, skip, ..Depth::default() });
    lines.into_iter().skip(1).map(|line| line.term.text).collect()
}

#[test]
fn forty_derivations_for_a_slide() {
    let program = load_haskell(TEXTBOOK);
    let shown = queries().map(|query| printed(&derived(&program, query, Strategy::Need, &Depth::default()).0, 100));
    insta::assert_snapshot!(shown.collect::<Vec<_>>().join("\n"));
}

#[test]
fn every_line_has_the_answer_and_the_run_is_the_one_that_nobody_watches() {
    let (program, mut skips) = (load_haskell(TEXTBOOK), Skips::default());
    let strategies = [Strategy::Need, Strategy::Value, Strategy::Outermost, Strategy::Need, Strategy::None];
    for (query, &strategy) in queries().zip(strategies.iter().cycle()) {
        let mut unwatched = start(&program, query, &Settings { names_work: false, ..under(strategy) });
        run(&mut unwatched, STEPS, |_| true);
        // By value, some of them never end. An action that is half performed prints less.
        let is_pure = unwatched.end().is_some() && unwatched.output().is_empty();
        let Some(()) = skips.count(is_pure.then_some(())) else { continue };
        let (lines, watched) = derived(&program, query, strategy, &Depth::default());
        assert_eq!(watched.tally().rules, unwatched.tally().rules, "{query}");
        for line in lines.iter().filter(|line| line.depth == 0).step_by(lines.len().div_ceil(4)) {
            assert_eq!(
                answer(&program, &line.term.text, &under(Strategy::Need)),
                unwatched.answer(),
                "{}",
                line.term.text
            );
        }
    }
    skips.assert_at_most(25);
}

#[test]
fn into_opens_a_call_and_skip_closes_one() {
    let program = load_haskell(TEXTBOOK);
    let need = |query, into, skip| terms(&program, query, Strategy::Need, into, skip);
    assert_eq!(need("reverse [1,2]", &[], &[]), ["[2,1]"]);
    let opened = ["reverseOnto [] [1,2]", "reverseOnto [1] [2]", "reverseOnto [2,1] []", "[2,1]"];
    assert_eq!(need("reverse [1,2]", &["reverse"], &[]), opened);
    assert_eq!(need("reverse [1,2]", &["all"], &[]), opened);
    assert_eq!(need("head (isort [3,1,2])", &[], &["isort"]), ["head [1,2,3]", "1"]);
    assert_eq!(need("double (1 + 2)", &[], &["double"]), ["double 3", "6"]);
    assert_eq!(need("fastRev \"ab\"", &[], &["go"]).len(), 2);
}

#[test]
fn a_long_fold_goes_on_by_its_law() {
    let lines = terms(&load_haskell(TEXTBOOK), "length (map double [1..20])", Strategy::Need, &[], &[]);
    assert!(lines.iter().any(|line| line.starts_with("13 + length (")), "{lines:#?}");
    assert!(lines.iter().all(|line| !line.contains("lengthFrom")), "{lines:#?}");
}

#[test]
fn every_law_of_the_library_is_true() {
    let program = load_haskell("import Data.List");
    let calls = [
        "beforeEach 0 [1,2]",
        "selections [1,2,3]",
        "indicesFrom 3 even [1,2,4]",
        "lengthFrom 2 \"ab\"",
        "sumFrom 1 [2,3]",
        "productFrom 2 [3,4]",
        "reverseOnto [1] [2,3]",
        "scanlAfter (-) 1 [2,3]",
        "take 30 (stepsFrom 0.1 0.7 3)",
        "stepsUntil 9 0.1 0.7 3",
        "stepsUntil 0 9 (-0.7) 3",
    ];
    for call in calls {
        let law = start(&program, call, &under(Strategy::Need)).written(None, Detail::of_width(500)).unwrap().term.text;
        assert!(
            !["From ", "Onto ", "After ", "Until ", "Each ", "selections "].iter().any(|helper| law.contains(helper)),
            "{law}"
        );
        assert_eq!(answer(&program, &law, &under(Strategy::Need)), answer(&program, call, &under(Strategy::Need)));
    }
}

#[test]
fn a_code_is_written_with_a_name_in_scope() {
    for (imports, name) in [("", "fromEnum"), ("import Data.Char", "ord")] {
        let lines = terms(&load_haskell(imports), "fromEnum (head \"a\")", Strategy::Need, &["all"], &[]);
        assert!(lines.contains(&format!("{name} 'a'")), "{lines:#?}");
    }
}

#[test]
fn by_name_each_line_of_a_recursive_pattern_can_be_run() {
    let program = load_haskell("both n m = (m, n)\ntied n = a where (a, m) = both n m");
    for line in terms(&program, "tied 1", Strategy::Outermost, &[], &[]) {
        assert_eq!(answer(&program, &line, &under(Strategy::Outermost)), "1", "{line}");
    }
}

#[test]
fn a_pattern_binding_at_the_top_level_is_one_line_with_no_made_up_name() {
    let program = load_haskell("(u, v) = (1 + 1, 3)");
    for strategy in [Strategy::Need, Strategy::Outermost, Strategy::Value, Strategy::None] {
        let lines = terms(&program, "u", strategy, &[], &[]);
        assert!(lines[0].contains("(1 + 1,3)"), "{strategy:?}: {lines:?}");
    }
}

#[test]
fn by_value_a_pattern_binding_with_an_unused_variable_reads_as_written() {
    let lines = |query| terms(&load_haskell(""), query, Strategy::Value, &[], &[]);
    assert_eq!(lines("let (a, b) = (1 + 1, 3) in a"), ["let (a,b) = (2,3) in a", "2"]);
    assert_eq!(lines("(\\x -> let (a, _) = (x, 2) in 5) 1"), ["let (a,_) = (1,2) in 5", "5"]);
}

#[test]
fn through_app_an_update_that_lacks_its_arguments_is_a_lambda() {
    let program = load_haskell("data R = R {px :: Int}\nbump r = px r {px = 5}");
    let mut engine = start(&program, "bump (R 1)", &Settings { app: AppMode::Explicit, ..under(Strategy::Need) });
    let mut terms = Vec::new();
    while engine.end().is_none() {
        terms.push(engine.snapshot(&Window::whole()).term.text);
        engine.advance(1);
    }
    assert!(terms.iter().any(|term| term.contains("\\r x -> r {px = x}")), "{terms:?}");
}

#[test]
fn a_case_before_a_keyword_has_brackets() {
    let lines = terms(&load_haskell(""), "id (if case 1 of 1 -> True then 2 else 3)", Strategy::Need, &["id"], &[]);
    assert_eq!(lines[0], "if (case 1 of 1 -> True) then 2 else 3");
}

#[test]
fn a_closed_call_that_fails_reads_as_its_error() {
    let lines = terms(&load_haskell(""), "1 + maximum []", Strategy::Need, &[], &[]);
    assert_eq!(lines, ["1 + error \"Prelude.maximum: empty list\"", "1 + undefined"]);
}

#[test]
fn an_empty_string_is_told_by_its_type() {
    let program = load_haskell("");
    for query in ["[reverse \"\"]", "show (reverse \"\")", "(length \"a\",tail \"\",tail [])"] {
        let lines = derived(&program, query, Strategy::Need, &Depth::default()).0;
        assert_eq!(lines[0].term.text, query);
    }
}

#[test]
fn a_choice_stays_a_call_until_it_commits() {
    let program = load("def sign x y = x > 0 -> y =:= 1 | x <= 0 -> y =:= 0");
    for strategy in Strategy::ALL {
        assert_eq!(answer(&program, "sign a b", &under(strategy)), "Suspended: sign a b");
        let lines = derived(&program, "sign a b & a =:= 2", strategy, &Depth::default()).0;
        let terms: Vec<_> = lines.iter().filter(|line| line.depth == 0).map(|line| &*line.term.text).collect();
        assert_eq!(terms, ["sign a b & a =:= 2", "sign 2 b", "b =:= 1", "Success"], "{strategy:?}");
    }
}

#[test]
fn the_left_operand_is_finished_first_and_the_right_one_stays_enabled() {
    let program = load("def fac n = case n of 0 -> 1 ; _ -> n * fac (n - 1)");
    for strategy in [Strategy::Outermost, Strategy::Need] {
        let lines = terms(&program, "fac 1 + fac 1", strategy, &[], &[]);
        assert!(lines.contains(&"1 + fac 1".to_string()), "{lines:?}");
        // Any firing but one of the left call.
        let (mut machine, mut states) = (start(&program, "fac 1 + fac 2", &under(strategy)), Vec::new());
        while machine.end().is_none() {
            states.push(machine.written(None, Detail::of_width(99)).unwrap().term.text);
            let is_right = |firing: &crate::engine::Firing| firing.redex.iter().all(|&id| Some(id) != left(&machine));
            machine.choose(machine.enabled(9, Default::default()).iter().position(is_right).unwrap_or(0));
            machine.advance(1);
        }
        assert!(states.contains(&"fac 1 + 2".to_string()) && machine.answer() == "3", "{states:?}");
    }
}

/// The atom that the state's first five bytes are.
fn left(engine: &dyn Engine) -> Option<crate::engine::Id> {
    let parts = engine.written(None, Detail::of_width(99))?.term.parts;
    parts.into_iter().find(|part| part.1 == (0..5)).map(|part| part.0)
}
