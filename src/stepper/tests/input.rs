//! Programs that read and write.

use super::*;

#[test]
fn a_line_is_asked_for_once_and_output_is_taken_back() {
    for strategy in Strategy::ALL {
        haskell(strategy, "main").open(|session| {
            assert!(!session.screen().contains("input>") && !session.screen().contains("Output"));
            session.press("t⇲").shows("input>").shows(" Your name?\n");
            let reading = session.step();
            session.press("⎋←→").press("→").shows("input>");
            assert_eq!(session.step(), reading);
            session.press("⎋⇲Adq⌫a⏎").shows(" Your name? Ada\n Hello, Ada!\n").shows("this is the answer");
            assert!(!session.press("⇱").screen().contains("Output"));
            assert!(!session.press("s⇲").shows("Hello, Ada!").screen().contains("input>"));
        });
    }
}

#[test]
fn a_search_stops_at_a_read_and_ctrl_d_ends_the_input() {
    let end = Event::Key(Key { code: KeyCode::Char('d'), control: true, alt: false });
    for strategy in Strategy::ALL {
        haskell(strategy, "getContents >>= print . length . lines").open(|session| {
            session.press("tc99999→").shows("input>").press("a⏎⎋⇲⏎b⏎").shows("input>");
            session.press("⎋⇲").send(&end).shows("\n 3\n");
            assert!(!session.stepper.has_quit);
        });
    }
}
