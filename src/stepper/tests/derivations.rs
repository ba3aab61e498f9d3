//! The derivation view.

use super::*;
use crate::engine::Detail;
use crate::run::{Deriver, Guided, Line, derive};

/// The lines that `ccfl derive` prints.
fn lines(run: &Run, opens_all: bool) -> Vec<Line> {
    let (mut guided, mut lines) = (Guided::new(run.engine(&run.settings), &[]), Vec::new());
    let collect = |_: &dyn Engine, more| {
        lines.extend(more);
        Ok::<_, ()>(())
    };
    derive(&mut guided, Deriver::new(Detail { width: 1_000, opens_all }), u64::MAX, &mut |_| true, collect).unwrap();
    lines
}

fn steps(run: &Run) -> Vec<u64> {
    let mut steps: Vec<_> = lines(run, false).iter().map(|line| line.step).collect();
    steps.dedup();
    steps
}

#[test]
fn the_arrows_go_through_the_lines_and_back_through_the_same_screens() {
    for run in Strategy::ALL.map(|strategy| haskell(strategy, "qsort (isort [2,1])")) {
        let steps = steps(&run);
        run.open(|session| {
            let mut screens = Vec::new();
            for &step in &steps {
                assert_eq!(session.step(), step);
                screens.push(session.shows("Derivation").screen());
                session.press("→");
            }
            session.shows("this is the answer");
            for screen in screens.iter().rev() {
                assert_eq!(&session.screen(), screen);
                session.press("←");
            }
            assert_eq!(session.press("5→").step(), steps[5]);
            assert_eq!(session.press("t→").shows("Expression").step(), steps[5] + 1);
        });
    }
}

/// The last row of the derivation is this line.
fn assert_at(session: &mut Session, line: &Line) {
    assert_eq!(session.step(), line.step);
    let screen = session.screen();
    let rows = screen.lines().skip_while(|row| !row.starts_with("─ Derivation")).skip(1);
    let rows = rows.take_while(|row| !row.is_empty() && !row.starts_with('─') && !row.contains(['■', '→']));
    let last = rows.filter(|row| !row.contains('‾')).last().unwrap();
    assert_eq!(last.trim_start_matches([' ', '?']), line.shown().text, "{screen}");
}

#[test]
fn the_lines_are_those_of_derive_and_p_opens_all_calls() {
    for query in ["sum [1,2] `div` length (qsort [2])", "take 2 primes"] {
        let run = Run { size: (160, 26), ..haskell(Strategy::Need, query) };
        run.open(|session| {
            for opens_all in [false, true, false] {
                let lines = lines(&run, opens_all);
                let mut lines: Vec<_> = lines.iter().rev().collect();
                lines.dedup_by_key(|line| line.step);
                for line in lines.iter().rev() {
                    assert_at(session, line);
                    session.press("→");
                }
                session.press("⇱P");
            }
        });
    }
}

#[test]
fn outside_the_derivation_p_skips_the_prelude() {
    haskell(Strategy::Need, "sum [1,2,3] + 1").open(|session| {
        assert!(!session.press("tP").shows("skip prelude").stepper.side().opens_all);
        assert!(!session.press("t→").shows("6 + 1").screen().contains("skip prelude"));
    });
}

#[test]
fn o_finishes_just_the_underlined_call() {
    run(Strategy::Need, "fac 3 + fac 2").open(|session| {
        assert_eq!(session.press("to").term(), "6 + fac 2");
        assert_eq!(session.press("o").term(), "6 + 2");
        assert_eq!(session.press("o").term(), "8");
    });
    haskell(Strategy::Need, "sum [1,2] + length [3]").open(|session| {
        assert_eq!(session.press("o").term(), "3 + length [3]");
    });
}

#[test]
fn the_source_comes_before_the_rules_and_the_membranes_can_go() {
    let titles = |size, keys| {
        let screen = Run { size, ..haskell(Strategy::Need, "isort [2,1]") }.after(keys);
        let is_title = |word: &&str| ["Membranes", "Derivation", "Source", "Rules"].contains(word);
        screen.split_whitespace().filter(is_title).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(titles((80, 32), "→"), "Membranes Derivation Source");
    assert_eq!(titles((140, 32), "→"), "Membranes Derivation Source");
    assert_eq!(titles((80, 44), "→"), "Membranes Derivation Source Rules");
    assert_eq!(titles((140, 44), "→"), "Membranes Derivation Source Rules");
    assert_eq!(titles((80, 24), "→m"), "Derivation Source");
    assert_eq!(titles((80, 24), "→mm"), titles((80, 24), "→"));
}

#[test]
fn far_into_a_run_the_lines_are_the_same() {
    let run = haskell(Strategy::Need, "primes !! 12");
    let steps = steps(&run);
    assert!(steps.last() > Some(&1_000));
    run.open(|session| {
        session.press("⇲").shows("more");
        let last = steps.len() - 1;
        for back in [1, 2, 3] {
            assert_eq!(session.press("←").step(), steps[last - back]);
        }
        assert_eq!(session.press("200←").step(), steps[last - 203]);
        assert_eq!(session.press("100→").step(), steps[last - 103]);
    });
}

#[test]
fn going_back_puts_earlier_lines_before_those_on_the_screen() {
    let run = run(Strategy::Need, "fac 90");
    let told = |line: &Line| (line.step, line.reason(), line.term.text.clone());
    let all = lines(&run, false);
    run.open(|session| {
        assert_eq!(session.press("⇲t").stepper.side().line_number(), None);
        while session.step() > 0 {
            let (step, side) = (session.press("7←").step(), session.stepper.side());
            let shown = Vec::from_iter(side.derived.as_ref().unwrap().up_to(step).map(told));
            let wanted = Vec::from_iter(all.iter().filter(|line| line.step <= step).map(told));
            assert!(shown.len() >= wanted.len().min(32) && wanted.ends_with(&shown), "at step {step}");
        }
        assert_eq!(session.stepper.side().line_number(), Some(0));
    });
}

#[test]
fn two_derivations_keep_level_by_lines() {
    let [need, name] = [Strategy::Need, Strategy::Outermost].map(|strategy| steps(&run(strategy, "square (square 2)")));
    run(Strategy::Need, "square (square 2)").open(|session| {
        let places = |session: &mut Session| [0, 1].map(|side| session.stepper.sides[side].step());
        assert_eq!(places(session.press("t2→v")), [need[2], name[2]]);
        assert!(session.screen().lines().any(|row| row.contains("─ need") && row.contains("outermost")));
        let [shorter, longer] = [need.len() - 1, name.len() - 1];
        assert!(shorter < longer);
        assert_eq!(places(session.press("99→←")), [need[shorter], name[longer - 1]]);
        assert_eq!(places(session.press(&format!("{}←", longer - 2))), [need[1], name[1]]);
    });
}

#[test]
fn a_choice_rewrites_the_lines_after_it() {
    run(Strategy::Value, "coin x").open(|session| {
        assert!(!session.press("te1⇲").shows("x = 0").screen().contains("x = 1"));
        assert!(!session.press("⇱e2⇲").shows("x = 1").screen().contains("x = 0"));
    });
}

#[test]
fn a_line_that_reads_waits_for_its_input() {
    haskell(Strategy::Need, "main").open(|session| {
        session.press("99→").shows("input>").press("Bo⏎");
        assert!(!session.screen().contains("between two lines"));
        session.press("99→").shows("Hello, Bo!");
    });
}

#[test]
fn a_page_from_the_stepper_has_both_whole_runs() {
    run(Strategy::Need, "square (1 + 2)").open(|session| {
        session.press("v:export a.html⏎").shows("Wrote");
        let page = &session.host.files.0.borrow()[Path::new("a.html")];
        assert!(page.contains("Call by need") && page.contains("Call by name"));
        assert_eq!(page.matches("<p class=\"term\">9</p>").count(), 2);
    });
}
