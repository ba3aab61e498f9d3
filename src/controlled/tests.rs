//! Runs under strategy files, against the machine.

use super::{check, start};
use crate::engine::{CellState, Control, Detail, End, Engine, Settings, Strategy, Window};
use crate::export::control;
use crate::machine::tests::generate::generate;
use crate::machine::tests::{FACTORIAL, answer, check_query, load, under};
use crate::run::{Deriver, run};
use crate::source::Source;
use crate::types::Program;

const RIGHT_TO_LEFT: &str = include_str!("../../sessions/right-to-left.lmn");
const CHEAP: &str = include_str!("../../sessions/cheap-eagerness.lmn");

fn under_file(program: &Program, query: &str, text: &str) -> Box<dyn Engine> {
    let file = &*Box::leak(Box::new(check(Source::new("own.lmn", text.replace("\r\n", "\n"))).unwrap()));
    let settings = Settings::default().under(Control { strategy: file.encoding.strategy, file: Some(file) });
    start(program, &check_query(program, query), &settings)
}

fn finished(program: &Program, query: &str, text: &str) -> (End, String) {
    let mut engine = under_file(program, query, text);
    (run(&mut *engine, 1_000_000, |_| true), engine.answer())
}

fn lines(program: &Program, query: &str, text: &str) -> Vec<String> {
    let (mut engine, mut deriver) = (under_file(program, query, text), Deriver::new(Detail::of_width(200)));
    let mut lines = deriver.look(&*engine, false);
    while engine.end().is_none() {
        engine.advance(1);
        lines.extend(deriver.look(&*engine, false));
    }
    lines.into_iter().map(|line| line.term.text).collect()
}

#[test]
fn generated_programs_read_back_as_source_with_the_same_value() {
    let mut checked = 0;
    for seed in 0..6 {
        let generated = generate(seed);
        let (program, query) = (load(&generated.source()), generated.query.to_string());
        let wanted = answer(&program, &query, &under(Strategy::Need));
        let ours = Strategy::ALL.map(|strategy| control(None, &under(strategy)));
        for text in ours.iter().map(String::as_str).chain([RIGHT_TO_LEFT, CHEAP]) {
            let mut engine = under_file(&program, &query, text);
            for stride in [0, 1, 2, 5, 11, 23, 47] {
                engine.advance(stride);
                let term = engine.snapshot(&Window::whole()).term.text;
                assert_eq!(answer(&program, &term, &under(Strategy::Need)), wanted, "seed {seed}: {term}");
            }
            if matches!(run(&mut *engine, 20_000, |_| true), End::Value) {
                assert_eq!(engine.answer(), wanted, "seed {seed}\n{text}");
                checked += 1;
            }
        }
    }
    assert!(checked >= 30, "{checked}");
}

#[test]
fn the_rules_set_the_order_of_arguments() {
    let (program, query) = (load(FACTORIAL), "let x = 1 + 1 in (x + 1, 2 * 2, x + 3)");
    assert_eq!(lines(&program, query, RIGHT_TO_LEFT)[2..], ["(2 + 1,2 * 2,5)", "(2 + 1,4,5)", "(3,4,5)"]);
    let left_to_right = RIGHT_TO_LEFT.replace("I =:= N, int(J)", "J =:= N, int(I)");
    assert_eq!(lines(&program, query, &left_to_right)[2..], ["(3,2 * 2,2 + 3)", "(3,4,2 + 3)", "(3,4,5)"]);
}

#[test]
fn only_the_cell_with_the_turn_is_active() {
    let mut engine = under_file(&load(FACTORIAL), "add (1 + 2) (3 + 4)", RIGHT_TO_LEFT);
    while engine.upcoming().unwrap().rule != "+" {
        engine.advance(1);
    }
    let states: Vec<_> = engine.snapshot(&Window::whole()).cells.into_iter().map(|cell| cell.state).collect();
    assert_eq!(states, [CellState::Protected, CellState::Protected, CellState::Active { wrapped: true }]);
}

#[test]
fn a_rule_of_the_file_that_does_work_is_a_line() {
    let program = load("def from n = n : from (n + 1)");
    assert!(lines(&program, "head (tail (from 1))", CHEAP).contains(&"head (tail (1 : from 2))".into()));
}

#[test]
fn constraints_run_in_the_store() {
    let (program, query) = (load(""), "y =:= x + 1 & x =:= 2");
    for strategy in Strategy::ALL {
        let text = control(Some((&program, &check_query(&program, query))), &under(strategy));
        assert_eq!(finished(&program, query, &text).1, "Success {y = 3, x = 2}");
        assert!(matches!(finished(&program, "x =:= 1 & x =:= 2", &text).0, End::Fail(_)));
    }
    let (End::Error(refusal), _) = finished(&program, query, RIGHT_TO_LEFT) else { panic!("cells hold no variables") };
    assert!(refusal.message.contains("cannot hold constraints"));
}

#[test]
fn a_stuck_run_names_its_cells_and_the_last_rule() {
    let text = RIGHT_TO_LEFT.replace("N > 1,", "N > 9,");
    let (End::Suspended(stuck), answer) = finished(&load(FACTORIAL), "add (1 + 2) (3 + 4)", &text) else { panic!() };
    assert_eq!(answer, "Suspended: add (1 + 2) 7");
    assert!(stuck.lines[0].starts_with("the active cell") && stuck.lines[0].ends_with("=7 is stuck"), "{stuck:?}");
    assert!(stuck.lines[3].starts_with("own.lmn:") && stuck.lines[3].contains("`wake`"), "{stuck:?}");
}

#[test]
fn any_state_that_a_file_makes_can_be_read() {
    let program = load(FACTORIAL);
    let states = [
        "result([])",
        "result(7)",
        "result([true|char(x)])",
        "result(fac(add,[]))",
        "result(X), X = [1|[2|Y]], Y = f(Z,Z)",
        "result(f(X,Y)), X = g(A,B), Y = g(A,B)",
        "result(isLess_(X)), then_(Y,Y,1,X)",
        "error(f(1))",
        "result(X), result(X)",
    ];
    for (state, query) in
        states.iter().flat_map(|state| ["[fac 1 < 2]", "(\"a\", add)", "1"].map(|query| (state, query)))
    {
        let text = format!("% encoding: value\n{{{{result(R), $p}}}} :- {{{{gone(R), $p}}}}, {state}.");
        let (end, answer) = finished(&program, query, &text);
        assert!(!answer.is_empty() && !matches!(end, End::Limit(_)), "{state}");
    }
}

#[test]
fn a_faulty_file_is_refused_at_its_own_line() {
    for (text, line, words) in [
        ("a :- b.", 1, "names no encoding"),
        ("% encoding: valu\n", 1, "no encoding `valu`"),
        ("% encoding: need\n\na :- b(.\n", 3, ""),
        ("% encoding: value\na :- b.\nc(X) :- d.\n", 3, "`X`"),
        ("% encoding: need\na :- b\n", 2, "no full stop"),
        ("% encoding: need\na :-\n", 2, "no full stop"),
    ] {
        let error = &check(Source::new("own.lmn", text)).unwrap_err()[0];
        assert!(error.message.contains(words) && error.labels[0].0.line() == line, "{}", error.render());
    }
}
