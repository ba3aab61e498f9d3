//! The strip of sizes, and the moves that go with it.

use super::*;
use crate::run::profile;

fn peak_step(run: &Run) -> u64 {
    let settings = Settings { names_work: false, ..run.settings };
    profile(run.engine(&settings), u64::MAX, &mut |_| true).curve.peak().0
}

#[test]
fn a_key_goes_to_the_peak_also_before_the_strip_is_whole() {
    let run = run(Strategy::Value, "fac 3000");
    run.open(|session| {
        session.shows("… peak");
        assert_eq!(session.press("^").step(), peak_step(&run));
        assert!(!session.screen().contains("… peak"));
    });
}

#[test]
fn idle_time_completes_the_strip() {
    run(Strategy::Need, "fib 16").open(|session| {
        assert!(!session.stepper.survey_ahead(&mut |_| false) && !session.stepper.side().is_surveyed());
        assert!(session.stepper.survey_ahead(&mut |_| true) && session.stepper.side().is_surveyed());
        assert!(!session.stepper.survey_ahead(&mut |_| true));
    });
}

#[test]
fn a_click_on_the_strip_goes_there_and_moves_the_mark() {
    run(Strategy::Value, "fib 7").open(|session| {
        let last = session.press("⇲").step();
        let area = session.shows("● peak").stepper.side().sizes.area;
        let steps = area.positions().map(|position| {
            let step = session.send(&Event::Mouse(Gesture::Click, position)).step();
            assert_eq!(session.buffer()[position].symbol(), "●");
            step
        });
        let steps: Vec<_> = steps.collect();
        assert!(steps.is_sorted() && steps[0] == 0 && steps.last() == Some(&last), "{steps:?}");
    });
}

#[test]
fn a_key_goes_to_just_before_the_end_of_the_run_as_it_was_chosen() {
    run(Strategy::Value, "1 + div (fac 3) 0").open(|session| {
        assert_eq!(session.press("E").term(), "1 + div 6 0");
    });
    lmntal("a. a :- b. a :- c. c :- d. d :- e.").open(|session| {
        assert_eq!(session.press("E").step(), 0);
        assert_eq!(session.press("e2E").step(), 2);
    });
}
