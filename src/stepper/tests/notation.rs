//! Atoms as source, and how a box is matched to the expression.

use super::*;
use crate::engine::{Notation, Window};

fn boxes(session: &Session) -> Vec<&str> {
    session.stepper.side().shown().cells.iter().flat_map(|cell| &cell.atoms).map(|atom| &*atom.text).collect()
}

/// What has a double line beneath it.
fn selection(session: &mut Session) -> String {
    let screen = session.screen();
    let rows: Vec<_> = screen.lines().collect();
    let at = rows.iter().position(|row| row.trim_start().starts_with('═')).unwrap_or_else(|| panic!("{screen}"));
    rows[at - 1].chars().zip(rows[at].chars()).filter(|pair| pair.1 == '═').map(|pair| pair.0).collect()
}

#[test]
fn the_whole_value_of_a_recursive_pattern_is_bound_where_it_is_called() {
    haskell(Strategy::Outermost, "let (a,b) = (1 : b,2 : a) in take 1 a").open(|session| {
        session.press("t2→").shows("let a_b = (1 : b,2 : a) ; (a,b) = a_b in take 1 (case a_b of (a,b) -> a)");
    });
}

#[test]
fn a_shared_link_has_the_name_of_the_line() {
    haskell(Strategy::Need, "take 5 fibs").open(|session| {
        session.press("4→").shows("let fibs = 0 : xs ; xs = 1 : xs1 ; xs1 = zipWith (+) fibs xs");
        let wanted = ["Z = 0 : 1 : K", "K = take 3 xs1", "xs1 = zipWith (+) fibs xs", "fibs = 0 : xs", "xs = 1 : xs1"];
        assert_eq!(boxes(session), wanted);
    });
    haskell(Strategy::Need, "let (a,b) = splitAt 1 [1,2] in a ++ b").open(|session| {
        assert_eq!(boxes(session), ["Z = a ++ b", "(a,_) = W", "W = splitAt 1 [1,2]", "(_,b) = W"]);
    });
}

#[test]
fn a_box_inside_a_closed_call_has_the_value_of_the_line() {
    haskell(Strategy::Need, "isort [y | y <- [1,2], y < 2]").open(|session| {
        session.press("→").shows("isort [1]").shows(" = [y | y <- [2], y < 2] = []");
        assert!(!session.press("t").shows(" = [y | y <- [2], y < 2]").screen().contains("y < 2] = []"));
    });
    haskell(Strategy::Need, "length (isort [1])").open(|session| {
        session.press("→").shows("Z = lengthFrom 0 W = 0 + length W");
    });
}

#[test]
fn no_text_of_a_state_has_a_name_that_the_compiler_made() {
    let queries = ["qsort [2,1]", "span even [2,1]", "take 2 primes", "map (\\x -> if x then 1 else 2) [True]"];
    for (query, strategy) in queries.into_iter().flat_map(|query| Strategy::ALL.map(|strategy| (query, strategy))) {
        let run = haskell(strategy, query);
        let mut engine = run.engine(&run.settings);
        while engine.end().is_none() && engine.steps() < 60 {
            let state = engine.snapshot(&Window { notation: Notation::Source, ..Window::whole() });
            let atoms = state.cells.into_iter().flat_map(|cell| cell.atoms).map(|atom| atom.text);
            let firings = engine.enabled(9, Notation::Source).into_iter().chain(state.next);
            let said = firings.flat_map(|firing| [text::equations(&firing.bindings), firing.rule, firing.sentence]);
            for text in atoms.chain(said).chain(state.links.into_iter().map(|link| link.name)).chain(state.news) {
                let is_made = |pair: &[u8]| matches!(pair, [b'.' | b'|', next] if next.is_ascii_alphabetic());
                assert!(!text.as_bytes().windows(2).any(is_made), "{text} in {query} by {strategy:?}");
            }
            engine.advance(1);
        }
    }
}

#[test]
fn a_long_value_gives_way_to_the_links_after_it() {
    let numbers: Vec<_> = (100..200).map(|number| number.to_string()).collect();
    haskell(Strategy::Need, &format!("zip [{}] (isort [1])", numbers.join(","))).open(|session| {
        let root = boxes(session)[0];
        assert!(root.starts_with("Z = zip [100,101,") && root.ends_with(",…] W") && root.len() < 52, "{root}");
    });
    haskell(Strategy::Need, &format!("zip \"{}\" (isort [1])", "ab".repeat(50))).open(|session| {
        let root = boxes(session)[0];
        assert!(root.starts_with("Z = zip \"abab") && root.ends_with("…\" W") && root.len() < 52, "{root}");
    });
}

#[test]
fn changing_the_notation_keeps_the_run_and_its_choices() {
    run(Strategy::Value, FIGURE_1).open(|session| {
        let paper = session.press("e2→").screen();
        session.press(":set notation source⏎").shows("X = addOne W");
        assert_eq!(session.step(), 2);
        assert_eq!(session.press(":set n default⏎").screen(), paper);
    });
}

#[test]
fn figures_have_the_notation_and_json_keeps_that_of_the_paper() {
    haskell(Strategy::Need, "qsort [2,1]").open(|session| {
        for file in ["a.txt", "a.svg", "a.tex", "a.dot", "a.html", "a.json"] {
            session.press(&format!(":export {file} 0..9⏎")).shows("Wrote");
            let written = &session.host.files.0.borrow()[Path::new(file)];
            assert_eq!(written.contains("qsort.list"), file == "a.json", "{file}");
            assert_eq!(written.replace(['\\', '{', '}'], "").contains("Z = qsort"), file != "a.json", "{file}");
        }
    });
}

#[test]
fn a_selected_cell_marks_its_part_in_both_views() {
    haskell(Strategy::Need, "take 5 fibs").open(|session| {
        session.press("4→");
        for _view in 0..2 {
            assert_eq!(selection(session.click(Gesture::Click, "K = take")), "take 3 xs1");
            assert_eq!(selection(session.click(Gesture::Click, "fibs = 0")), "0 : xs");
            session.press("⎋").shows("‾").press("t");
        }
    });
    // A guard is no part of the line, so it marks its call.
    haskell(Strategy::Need, "let f n | n <= 0 = 1 | otherwise = 2 in [f 3]").open(|session| {
        session.press("t2→").shows("W = f 3 | K");
        assert_eq!(selection(session.click(Gesture::Click, "K = 3 <= 0")), "f 3");
    });
}

#[test]
fn the_list_starts_at_the_next_firing_and_any_other_can_be_chosen_and_replayed() {
    for strategy in [Strategy::Outermost, Strategy::Need] {
        let (mut moved, mut others) = (0, 0);
        run(strategy, "(fac (inc 1) + inc 2) * (inc 1 + 4)").open(|session| {
            for step in 0..14 {
                session.press("⇱").press(&format!("{step}g"));
                let count = session.stepper.side().enabled.unwrap();
                let next = session.stepper.side().state.next.clone().unwrap();
                let listed = session.stepper.side().history.engine().enabled(count, Notation::Paper);
                assert_eq!(session.press("e").stepper.choices.as_ref().unwrap().marked().sentence, next.sentence);
                session.press("⎋");
                moved += usize::from(listed[0].sentence != next.sentence);
                for (index, firing) in listed.iter().enumerate().filter(|(_, it)| it.sentence != next.sentence) {
                    run(strategy, session.stepper.subject.title()).open(|other| {
                        let screen = other.press(&format!("{step}ge{}", index + 1)).screen();
                        assert_eq!(other.stepper.side().fired().unwrap().sentence, firing.sentence);
                        assert_eq!(other.press("⇲").term(), "30");
                        assert_eq!(other.press(&format!("⇱{}g", step + 1)).screen(), screen);
                    });
                    others += 1;
                }
            }
        });
        assert!(moved > 0 && others > 5, "{moved} {others}");
    }
}
