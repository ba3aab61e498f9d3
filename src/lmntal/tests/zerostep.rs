use super::{check, explore, finish, program, settings};
use crate::engine::{End, Engine, Limit, Settings, Window};

fn instant(rules: &str) -> String {
    format!("{{'$callback'(zerostep). {rules}}}")
}

#[test]
fn the_rules_leave_no_states_and_take_no_steps() {
    let text = format!("a, a, x. a :- b. b :- never. {}", instant("x :- y. b :- c. c :- d"));
    let mut engine = program(&text).start(&settings());
    assert_eq!(engine.answer(), "a, a, y");
    engine.advance(1);
    assert_eq!(engine.snapshot(&Window::whole()).news, ["zerostep rules fired 2 times"]);
    assert_eq!(finish(&text, &settings()).steps(), 2);
    assert_eq!(explore(&text), (3, vec!["d, d, y".into()]));
}

#[test]
fn they_come_before_the_rules_of_deeper_membranes() {
    let text = format!("{{a. a :- b. b :- c}}. {}", instant("{b, @r} :- caught"));
    check(&text, "caught");
    assert_eq!(explore(&text), (2, vec!["caught".into()]));
}

#[test]
fn they_wait_for_a_stable_membrane_and_for_no_other() {
    let text = format!("m{{a. a :- b}}, {{p. p :- q}}. {}", instant("m{$s, @r}/ :- $s"));
    assert_eq!(explore(&text).0, 4);
    check(&text, "b, {q}");
}

#[test]
fn a_rule_can_make_them_and_they_travel_like_other_rules() {
    let text = "a, fast{a :- b}. fast{@r} :- {'$callback'(zerostep), @r}";
    assert_eq!(explore(text), (2, vec!["b".into()]));
    assert_eq!(explore(&format!("m{{{}}}. m{{@r}} :- {{a, @r}}", instant("a :- b"))), (2, vec!["{b}".into()]));
    check("a. '$callback'(zerostep). a :- b", "b");
    check("p(X), {'$callback'(zerostep), q(X). p(Y) :- r(Y)}", "r(L1), {q(L1)}");
}

#[test]
fn a_state_prints_them_as_they_are_written() {
    let shown = |text: &str| finish(text, &Settings::default()).answer();
    assert_eq!(shown(&format!("c. {}", instant("a :- b"))), "c. {'$callback'(zerostep). a :- b.}.");
}

#[test]
fn endless_ones_end_the_run() {
    let ended = finish(&format!("go. go :- a. {}", instant("a :- a")), &settings());
    assert!(matches!(ended.end(), Some(End::Error(error)) if error.message.contains("zerostep rules have not ended")));
    let grown = finish(&format!("a. {}", instant("a :- a, a")), &Settings { max_size: 100, ..settings() });
    assert!(matches!(grown.end(), Some(End::Limit(Limit::Size(100)))));
}
