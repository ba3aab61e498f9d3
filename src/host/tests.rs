//! The sessions need nothing but a host.

use std::rc::Rc;

use super::*;
use crate::commands::console::Console;
use crate::commands::options::Options;
use crate::commands::status::Status;
use crate::engine::Strategy::{Need, Outermost};
use crate::repl::session::{Session, Stepping};
use crate::stepper::Stepper;
use crate::stepper::session::motion::{Direction, Motion};

fn start(files: &[(&str, &str)]) -> (Rc<Memory>, Session) {
    let host = Rc::new(Memory::default());
    host.files.0.borrow_mut().extend(files.iter().map(|&(name, text)| (name.into(), text.into())));
    (host.clone(), Session::new(Rc::new(Console::new(host)), Options::default()))
}

#[test]
fn the_repl_gets_its_files_input_seed_and_interrupts_from_the_host() {
    let (host, mut session) = start(&[
        ("Main.hs", "import Greeting\nmain = getLine >>= putStrLn . greet"),
        ("Greeting.hs", "module Greeting where\ngreet = (\"Hello, \" ++)"),
    ]);
    host.input.borrow_mut().push_back("Ada\n");
    let mut check = |entry, status, shown: &str| {
        assert_eq!(session.enter(entry).unwrap(), status, "{entry}");
        assert!(host.shown.borrow().contains(shown), "{}", host.shown.borrow());
        host.shown.take();
    };
    check("True -> x =:= 1 | True -> x =:= 2", Status::Done, "note: seed 42;");
    check(":load Main", Status::Refused, "did you mean `Main.hs`?");
    check(":load Main.hs", Status::Done, "Loaded Main.hs");
    check("main", Status::Done, "Hello, Ada\n");
    check(":export a.md 1 + 2", Status::Done, "Wrote a.md.");
    host.interrupts_at.set(Some(host.now() + Duration::from_millis(5)));
    check(":export b.md length [1 ..]", Status::Interrupted, "Interrupted.");
    check("6 * 7", Status::Done, "42\n");
    assert_eq!(host.names_in(".".as_ref()), ["Greeting.hs", "Main.hs", "a.md"]);
}

#[test]
fn a_stepping_session_needs_no_keys_and_no_screen() {
    let (host, mut session) = start(&[]);
    session.stepping = Stepping::Shown(|stepper| {
        let watch = &mut |_| true;
        let terms = |stepper: &Stepper| Vec::from_iter(stepper.sides.iter().map(|side| side.state.term.text.clone()));
        stepper.fire(1, watch);
        assert_eq!(terms(stepper), ["(1 + 2) * 7"]);
        stepper.perform(Motion::Step(Direction::Earlier), None, watch);
        assert_eq!(terms(stepper), ["(1 + 2) * (3 + 4)"]);
        stepper.switch_strategy(watch);
        stepper.toggle_beside(watch);
        assert_eq!(Vec::from_iter(stepper.sides.iter().map(|side| side.settings.strategy)), [Outermost, Need]);
        stepper.shows_derivation = true;
        stepper.perform(Motion::Step(Direction::Later), Some(2), watch);
        assert_eq!(terms(stepper), ["3 * 7", "3 * 7"]);
        Ok(())
    });
    session.enter(":step (1 + 2) * (3 + 4)").unwrap();
    assert_eq!(host.shown.take(), "Kept from the stepper: strategy outermost.\n");
}
