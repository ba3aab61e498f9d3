//! What the screen looks like.

use insta::assert_snapshot;
use ratatui::style::{Color, Modifier};

use super::*;
use crate::engine::Strategy::{Need, None as NoStrategy, Outermost, Value};
use crate::stepper::screen::help;
use crate::view::layout::Look;

/// The graph pane alone, so that a picture does not depend on how a firing is worded.
fn membranes(session: &mut Session) -> String {
    let screen = session.screen();
    let area = session.stepper.side().view.drawn.area;
    let lines: Vec<_> = screen.lines().skip(area.y as usize).take(area.height as usize).collect();
    format!("step {}\n{}\n", session.step(), lines.join("\n").trim_matches('\n'))
}

pub fn pictures(run: &Run, steps: impl IntoIterator<Item = u64>) -> String {
    run.open(|session| steps.into_iter().map(|step| membranes(session.press(&format!("{step}g")))).collect())
}

#[test]
fn figure_1() {
    assert_snapshot!(pictures(&run(Value, FIGURE_1), 0..=12));
}

#[test]
fn figure_3() {
    assert_snapshot!(pictures(&run(Outermost, FIGURE_1), 0..=14));
}

#[test]
fn figure_5() {
    assert_snapshot!(pictures(&run(Outermost, FIGURE_5), 0..=11));
}

#[test]
fn every_state_of_the_figures_fits_a_standard_terminal_in_nested_boxes() {
    let queries = [(Value, FIGURE_1), (Outermost, FIGURE_1), (Outermost, FIGURE_5)];
    for (strategy, query) in queries.into_iter().chain([(Outermost, "fac (addOne (addOne 3))")]) {
        run(strategy, query).open(|session| {
            while !session.stepper.side().has_ended() {
                let screen = session.screen();
                let drawn = &session.stepper.side().view.drawn;
                assert!(drawn.viewport.encloses(drawn.layout.bounds) && drawn.look == Some(Look::Nested), "{screen}");
                session.press("→");
            }
        });
    }
}

#[test]
fn a_branching_graph_is_a_tree() {
    assert_snapshot!(pictures(&run(Value, "fib 5"), [1, 12, 20]));
}

#[test]
fn a_deep_graph_winds_through_the_pane() {
    assert_snapshot!(pictures(&run(Value, "fac 30"), [20, 88]));
}

#[test]
fn sharing_and_cycles() {
    let shared = pictures(&run(Need, "let x = 1 + 2 in x + square x"), [0]);
    assert_snapshot!(shared + &pictures(&run(Need, "let xs = 1 : map inc xs in xs !! 2"), [0, 4]));
}

#[test]
fn without_a_strategy_there_are_no_membranes() {
    assert_snapshot!(pictures(&run(NoStrategy, FIGURE_1), [0, 2]));
}

#[test]
fn lmntal_membranes_nest_and_show_their_rules() {
    assert_snapshot!(pictures(&lmntal(NESTED), [0, 1]));
    lmntal(NESTED).open(|session| _ = session.press("s").shows("no strategy").press("⇲").shows("no rule applies"));
}

#[test]
fn ascii_screens_hold_nothing_else() {
    let ascii = Run { ascii: true, ..run(Value, "length [1..300] + fib 9") };
    for keys in ["", "900g", "?", "?⇲", "x", "e", "v", "⇥f", "⇥⏎", "⇲", "d9→"] {
        let screen = ascii.after(keys);
        assert!(screen.is_ascii(), "{screen}");
    }
    assert_snapshot!(pictures(&Run { ascii: true, ..run(Outermost, FIGURE_1) }, [2]));
}

#[test]
fn without_colour_the_active_cell_is_reversed() {
    let buffer = Run { colour: false, ..run(Outermost, FIGURE_1) }.open(|session| session.press("→→").buffer());
    assert!(buffer.content.iter().all(|cell| (cell.fg, cell.bg) == (Color::Reset, Color::Reset)));
    let reversed = buffer.content.iter().filter(|cell| cell.modifier.contains(Modifier::REVERSED));
    assert_eq!(reversed.map(|cell| cell.symbol()).collect::<String>()[3..].trim(), "Z=X+Y");
}

#[test]
fn a_background_always_brings_its_own_foreground() {
    let buffer = run(Outermost, FIGURE_1).open(|session| session.press("→→").buffer());
    let shaded: Vec<_> = buffer.content.iter().filter(|cell| cell.bg != Color::Reset).collect();
    assert!(!shaded.is_empty() && shaded.iter().all(|cell| cell.fg != Color::Reset));
}

#[test]
fn the_help_shows_every_key_and_command() {
    run(Value, FIGURE_1).open(|session| {
        let pages = session.press("?").screen() + &(0..6).map(|_| session.press(" ").screen()).collect::<String>();
        for (keys, help) in help::topics(session.stepper.theme).into_iter().flat_map(|topic| topic.entries) {
            assert!(pages.lines().any(|line| line.contains(keys.trim()) && line.contains(help)), "{keys} {help}");
        }
    });
}

#[test]
fn the_first_page_of_the_help() {
    assert_snapshot!(run(Value, FIGURE_1).after("?"));
}

#[test]
fn the_last_state_says_why_it_is_the_last() {
    let cases = [
        ("1 + 2", "this is the answer"),
        ("1 `div` 0", "by zero"),
        ("x =:= 1", "every constraint is solved"),
        ("x =:= 1 & x =:= 2", "Fail"),
        ("4 + x", "waits for x"),
    ];
    for (query, reason) in cases {
        run(Value, query).open(|session| _ = session.press("⇲").shows("■ end").shows(reason));
    }
}

#[test]
fn the_source_pane_marks_the_alternative_that_fires() {
    Run { size: (80, 36), ..run(Value, "fac 2") }.open(|session| {
        session.shows("▸  4                        n -> n * fac (n-1)");
        session.press("/fac⏎").shows("▸  3  def fac x = case x of 1 -> x ;");
        assert!(!session.press("d").screen().contains("Source"));
    });
}
