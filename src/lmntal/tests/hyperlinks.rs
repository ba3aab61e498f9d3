use super::{check, explore, finish, is_stuck, program, settings};
use crate::engine::{Engine, Window};

#[test]
fn a_hyperlink_joins_any_number_of_places() {
    check("go. go :- a(!H), b(!H), c(!H), d(!K)", "a(!H1), b(!H1), c(!H1), d(!H2)");
    check("a(!X), b(!Y), b(!X). a(!H), b(!H) :- both", "both, b(!H1)");
    check("a(!X), {b(!X)}, {b(!Y)}. a($h), {b($h)} :- found", "found, {b(!H1)}");
    check("a(1), b(2), b(1). a($n), b($n) :- r($n)", "r(1), b(2)");
    check("a(!X), b(!X), c(!X). a($h) :- N = num($h) | n(N)", "n(3), b(!H1), c(!H1)");
    is_stuck("a(!X), b(!Y). a(!H), b(!H) :- both. a(X) :- int(X) | no");
}

#[test]
fn merging_enables_the_rules_that_wait_for_it() {
    let waiting = "a(!X), b(!Y), a(!H), b(!K), b(!K). a(!H), b(!H) :- met.";
    check(&format!("{waiting} later(!X,!Y). later(!A,!B) :- !A >< !B"), "met, a(!H1), b(!H2), b(!H2)");
    check("a(!X:p), b(!Y:q), b(!Y). a(!A), b(!B) :- !A >< !B. b($h) :- hlink($h,p) | p", "p");
    check("a(!X), b(!X), n(2). a($h) :- num($h) =:= 1 | alone. b(!H), n(0) :- . n(N) :- N > 0 | n(N-1)", "alone");
    check("1 >< 2", "'><'(1,2)");
}

#[test]
fn attributes_tell_hyperlinks_apart() {
    check("go. go :- new($h,red), new($k,2) | a($h), a($k), a(!N). a(!H:2) :- two", "a(!H1:red), two, a(!H2)");
}

#[test]
fn a_copy_shares_hyperlinks_unless_they_are_local() {
    let copy = |guard: &str, beside: &str| format!("a(f(!X:1,!X,!Y:1,!Z)), {beside}. a(T) :- {guard} | b(T), c(T)");
    check(&copy("ground(T)", "z"), "b(f(!H1:1,!H1:1,!H2:1,!H3)), z, c(f(!H1:1,!H1:1,!H2:1,!H3))");
    check(&copy("ground(T,1)", "p(!Y)"), "b(f(!H1:1,!H1:1,!H2:1,!H3)), p(!H2:1), c(f(!H4:1,!H4:1,!H2:1,!H3))");
    check(&copy("hlground(T)", "p(!Z)"), "b(f(!H1:1,!H1:1,!H2:1,!H3)), p(!H3), p(!H4), c(f(!H1:1,!H1:1,!H2:1,!H4))");
    check("a(!X), p(!X), q(!Y). a(T) :- hlground(T) | ", "q(!H1)");
}

#[test]
fn states_that_differ_in_the_names_of_hyperlinks_count_once() {
    assert_eq!(explore("a, a, a. a :- b(!H), c(!H)").0, 4);
    assert_eq!(explore("n(!A), n(!B), n(!C), n(!D). n(!X), n(!Y) :- X \\= Y | n(!X), n(!Y), !X >< !Y").0, 5);
    assert_eq!(explore("a(!X), a(!Y). a($h) :- uniq($h), hlink($h) | a($h)").0, 4);
}

#[test]
fn a_freed_hyperlink_is_not_mistaken_for_a_later_one() {
    let text = "n(3), a(!X). a(!H), n(N) :- uniq(H), N > 0, M = N - 1 | b(M). b(N) :- int(N) | a(!K), n(N)";
    check(text, "a(!H1), n(0)");
}

#[test]
fn a_snapshot_draws_a_hyperlink_to_each_of_its_ends() {
    let snapshot = program("a(!X), {b(!X)}, c(!X,!X), d(!Y)").start(&settings()).snapshot(&Window::whole());
    assert_eq!(snapshot.links.iter().map(|link| &link.name).collect::<Vec<_>>(), ["!H1", "!H1"]);
    assert_eq!(finish("a(!X:\"s\"), !X = !Y:'-1'", &settings()).answer(), "a(!H1:\"s\"), !H2:'-1'=!H1:\"s\"");
}
