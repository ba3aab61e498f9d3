//! What the keys, the commands and the mouse do.

use super::*;
use crate::engine::Strategy::{Outermost, Value};

/// The step that is shown after each group of keys.
fn steps<const N: usize>(run: &Run, keys: [&str; N]) -> [u64; N] {
    run.open(|session| keys.map(|keys| session.press(keys).step()))
}

#[test]
fn counts_and_jumps() {
    let keys = ["→ ", "←", "5→", "99←", "⇲", "→", "⇱", "7g", "g3⏎", ":9⏎", "99999999999999999999999g"];
    assert_eq!(steps(&run(Value, FIGURE_1), keys), [2, 1, 6, 0, 12, 12, 0, 7, 3, 9, 12]);
}

#[test]
fn control_steps_can_be_skipped_both_ways() {
    assert_eq!(steps(&run(Value, FIGURE_1), ["c→", "3→", "←", "3←", "c→"]), [2, 6, 4, 0, 1]);
}

#[test]
fn the_prelude_can_be_taken_as_one_step() {
    run(Value, "square (length [1,2,3])").open(|session| {
        assert_eq!(session.press("P→").term(), "square 3");
        assert_eq!(session.press("←").step(), 0);
    });
}

#[test]
fn stepping_over_a_call_shows_its_value() {
    run(Value, "square (fac 4)").open(|session| assert_eq!(session.press("o").term(), "square 24"));
}

#[test]
fn running_to_a_rule_stops_just_before_it() {
    assert_eq!(steps(&run(Value, FIGURE_1), ["/(A)⏎", "n", "N", "⇲\\B⏎"]), [1, 9, 1, 5]);
    run(Value, FIGURE_1).open(|session| assert_eq!(session.press("→/C⏎").shows("No rule `C` fires after").step(), 1));
}

#[test]
fn breakpoints_stop_runs_and_autoplay() {
    assert_eq!(steps(&run(Value, FIGURE_1), [":break addOne⏎r", "r", "r", "R", "bR"]), [2, 6, 12, 6, 6]);
    run(Value, FIGURE_1).open(|session| {
        session.press(":break add⏎p");
        while session.stepper.autoplay.is_on {
            session.stepper.tick(&mut |_| true);
        }
        assert_eq!(session.step(), 3);
    });
}

#[test]
fn a_name_that_the_run_does_not_have_is_refused() {
    run(Value, FIGURE_1).open(|session| {
        session.press(":break add addOn⏎").shows("no function or rule `addOn`. Did you mean `addOne`?");
        session.press(":break fib⏎").shows("no function or rule `fib`").press("r").shows("There is no breakpoint");
        session.press("/nosuch⏎").shows("no function or rule `nosuch`");
        assert_eq!(session.press(":break (+) (A)⏎r").step(), 1);
    });
    lmntal(NESTED).open(|session| _ = session.press(":br m⏎").shows("no function").press(":br n⏎").shows("Set a"));
}

#[test]
fn a_long_jump_can_be_stopped() {
    run(Value, "spin 0").open(|session| {
        session.stepper.handle(&key_event('⇲'), &mut |step| step < 40_000);
        let (stopped, screen) = (session.step(), session.shows("Stopped at step").press("⎋").screen());
        assert!((40_000..80_000).contains(&stopped));
        assert_eq!(session.press("←→").screen(), screen);
    });
}

#[test]
fn a_raised_limit_lets_the_run_go_on() {
    run(Value, "spin 0").open(|session| {
        assert_eq!(session.press(":set max-steps 5⏎⇲").shows("stopped after 5 steps").step(), 5);
        assert_eq!(session.press(":set max-steps 9⏎→").step(), 6);
    });
}

#[test]
fn switching_strategy_starts_again() {
    run(Value, FIGURE_1).open(|session| {
        assert_eq!(session.press("3→s").shows("strategy outermost").step(), 0);
        assert_eq!(session.press("⇲").step(), 14);
        session
            .press(":set strategy need⏎")
            .shows("strategy need")
            .press(":set colour red⏎")
            .shows("there is no setting");
    });
}

#[test]
fn a_firing_is_picked_by_key_or_mouse() {
    let second = "add (addOne (6 + 1)) (add 1 8)";
    for keys in ["e2", "e↓⏎"] {
        run(Value, FIGURE_1).open(|session| assert_eq!(session.press(keys).term(), second));
    }
    for label in ["addOne(8,", "2  addOne"] {
        run(Value, FIGURE_1).open(|session| assert_eq!(session.press("e").click(Gesture::Click, label).term(), second));
    }
}

#[test]
fn a_guarded_choice_can_be_taken_back() {
    run(Value, "coin x").open(|session| {
        while session.stepper.side().enabled == Some(1) {
            session.press("→");
        }
        let choice = session.step();
        session.press("e1⇲").shows("x = 0").press(&format!("{choice}ge2⇲")).shows("x = 1").press("⇱⇲").shows("x = 1");
    });
}

#[test]
fn a_path_opens_at_its_end() {
    Run { path: vec![1, 0], ..run(Value, FIGURE_1) }.open(|session| {
        assert_eq!((session.step(), session.term()), (2, "add (addOne (6 + 1)) (1 + 8)"));
        assert_eq!(session.press("←").term(), "add (addOne (6 + 1)) (add 1 8)");
    });
}

#[test]
fn a_round_fires_all_that_is_enabled_and_is_one_move() {
    run(Value, FIGURE_1).open(|session| {
        assert_eq!(session.press("a").shows("2 independent firings").term(), "add (addOne 7) (add 1 8)");
        assert_eq!([session.press("←").step(), session.press("→").step()], [0, 2]);
    });
}

#[test]
fn two_strategies_are_stepped_together() {
    run(Value, FIGURE_1).open(|session| {
        let mut both = |keys| session.press(keys).stepper.sides.iter().map(|side| side.step()).collect::<Vec<_>>();
        assert_eq!(["→v", "⇲", "←", "w2←", "2→"].map(&mut both), [[1, 1], [12, 14], [12, 13], [11, 11], [12, 13]]);
        assert_eq!(session.stepper.sides[1].settings.strategy, Outermost);
        session.shows("step 12: 5 program, 4 built-in, 3 control");
    });
}

#[test]
fn a_cell_is_folded_with_all_behind_it() {
    run(Value, FIGURE_1).open(|session| {
        let screen = session.click(Gesture::RightClick, "addOne(W,X)").shows("▸X: 2 cells").screen();
        assert!(!screen.contains("W=6+1 "), "{screen}");
        session.press("f").shows("▸W=6+1");
    });
}

#[test]
fn a_cell_is_inspected_by_key_or_mouse() {
    run(Value, FIGURE_1).open(|session| {
        session.press("⇥⇥⏎").shows("protected").shows("comes from W=6+1").shows("goes to add(X,Y,Z)").press("⎋");
        session.click(Gesture::Click, "add(X,Y,Z)").click(Gesture::Click, "add(X,Y,Z)").shows("from addOne(8,Y)");
    });
}

#[test]
fn the_view_follows_the_redex_unless_it_is_held() {
    run(Value, "fac 500").open(|session| {
        let redex_shows = |session: &mut Session| session.screen().contains("▸fac");
        assert!(redex_shows(session.press("897g")));
        assert!(!redex_shows(session.press("9k")));
        assert!(redex_shows(session.press("3→")));
        assert!(!redex_shows(session.press("9k.3→")));
        assert!(redex_shows(session.press("⎋")));
    });
}

#[test]
fn a_distant_fold_opens_where_the_user_has_panned_to() {
    run(Value, "fac 500").open(|session| {
        assert!(!session.press("900g99k").shows(" cells ╎").screen().contains("=400*"));
        session.press("f99kf99kf99kf99k").shows("Z=500*");
    });
}

#[test]
fn the_cells_of_a_large_graph_stay_put_as_it_grows() {
    run(Value, "fac 500").open(|session| {
        let mut places = |keys| {
            session.press(keys).buffer();
            session.stepper.side().view.drawn.layout.cells[..40].to_vec()
        };
        assert_eq!(places("810g"), places("30→"));
    });
}

#[test]
fn an_export_repeats_the_choices_and_reports_a_failure() {
    run(Value, FIGURE_1).open(|session| {
        session.press("e2:export my steps.json⏎").shows("Wrote steps 0..1 to my steps.json");
        session.press(":export missing/a.svg⏎").shows("Could not write").press(":export a.png⏎").shows(".svg");
        session.press(":export a.svg 4..2⏎").shows("ends before it begins");
        let files = session.host.files.0.borrow();
        assert!(files.len() == 1 && files[Path::new("my steps.json")].contains(r#"{"step":1,"rule":"addOne""#));
    });
}
