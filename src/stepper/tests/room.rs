//! Screens use their room.

use insta::assert_snapshot;

use super::*;
use crate::engine::Strategy::{Need, Outermost, Value};

/// The characters that tell, however a text was wrapped and underlined.
fn squeezed(text: &str) -> String {
    text.replace([' ', '\n', '‾'], "")
}

/// Checks the present screen, and says whether anything on it is cut.
fn check(session: &mut Session) -> bool {
    let screen = session.screen();
    let (side, shown) = (session.stepper.side(), squeezed(&screen));
    let (state, drawn) = (&side.state, &side.view.drawn);
    let firings = side.fired().into_iter().chain(&state.next);
    let mut texts = firings.flat_map(|firing| [&firing.sentence, &firing.text]).chain([&state.term.text]);
    let bounds = drawn.layout.bounds;
    let is_cut = bounds.height > drawn.area.height || texts.any(|text| !shown.contains(&squeezed(text)));
    let beneath = screen.lines().skip(drawn.area.bottom() as usize);
    let empty = beneath.filter(|line| line.is_empty()).count() as i32 + (drawn.area.height - bounds.height).max(0);
    assert!(!is_cut || empty == 0, "{empty} rows stand empty on\n{screen}");
    if let Some(next) = &state.next {
        assert!(shown.contains(&squeezed(text::split(&state.term)[1])), "the redex is cut on\n{screen}");
        let cell = drawn.layout.place(next.redex[0]).unwrap();
        assert!(drawn.viewport.encloses(cell), "the cell that fires is cut on\n{screen}");
    }
    is_cut
}

#[test]
fn nothing_is_cut_while_rows_stand_empty_and_the_redex_is_whole() {
    let (mut screens, mut crowded) = (0, 0);
    for query in ["ring 3", "fib 5", "let xs = 1 : map inc xs in foldr (+) (fac 2) (take 3 (filter (> 1) xs))"] {
        for (strategy, size) in Strategy::ALL.into_iter().zip([(80, 24), (80, 24), (120, 40), (60, 18)]) {
            Run { size, ..run(strategy, query) }.open(|session| {
                for _ in 0..25 {
                    screens += 1;
                    crowded += usize::from(check(session.press("3→")));
                }
            });
        }
    }
    assert!((screens / 20..screens * 3 / 4).contains(&crowded), "{crowded} of {screens} screens are crowded");
}

#[test]
fn every_process_of_a_chain_stays_in_view_on_a_standard_terminal() {
    for strategy in Strategy::ALL {
        run(strategy, "ring 3").open(|session| {
            while !session.stepper.side().has_ended() {
                let screen = session.screen();
                let drawn = &session.stepper.side().view.drawn;
                assert!(drawn.viewport.encloses(drawn.layout.bounds), "{screen}");
                session.press("→");
            }
        });
    }
}

#[test]
fn a_chain_of_conjunctions_is_one_cell() {
    let ascii = Run { ascii: true, ..run(Need, "ring 3") };
    assert_snapshot!(screens::pictures(&run(Value, "ring 3"), [1, 4]) + &screens::pictures(&ascii, [2]));
}

#[test]
fn a_chain_can_be_spread_and_joined_again() {
    run(Value, "ring 3").open(|session| {
        let mut cells = |keys| session.press(keys).stepper.side().shown().cells.len();
        assert_eq!(["→", "&", "&"].map(&mut cells), [6, 9, 6]);
        assert_eq!(session.click(Gesture::RightClick, "Z=").stepper.side().shown().cells.len(), 9);
    });
}

#[test]
fn alternatives_are_told_apart_by_what_they_do() {
    run(Value, "coin x").open(|session| {
        session.press("e").shows("1  coin  True -> x =:= 0").shows("2  coin  True -> x =:= 1");
        session.size = (24, 8);
        session.shows("… -> x =:=");
    });
    lmntal("a. a :- b. a :- c.").open(|session| _ = session.press("e").shows("a :- b").shows("a :- c"));
}

#[test]
fn need_and_outermost_are_each_others_second_side() {
    for (strategy, pair) in [(Need, "need vs outermost"), (Outermost, "outermost vs need")] {
        run(strategy, FIGURE_1).open(|session| _ = session.press("v").shows(pair));
    }
}

#[test]
fn no_link_is_called_o_or_i() {
    for strategy in Strategy::ALL {
        let trace = exports::trace(&run(strategy, "(\\i o -> fib i + o) 4 1"), crate::view::Format::Text, "..");
        let screen = run(strategy, "(\\i o -> fib i + o) 4 1").after("x");
        let text = trace + &screen;
        assert!(!text.split(|next: char| !next.is_alphanumeric()).any(|name| name == "O" || name == "I"), "{text}");
    }
}
