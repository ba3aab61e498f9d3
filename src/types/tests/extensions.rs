//! The types of GHC2021, and the extensions that a pragma turns on. The answers are GHC 9.0.2's.

use crate::engine::Strategy;
use crate::machine::tests::{assert_answers, haskell_messages, load_haskell};

/// `cases` has lines `query ==> answer`.
fn check(program: &str, cases: &str, strategies: &[Strategy]) {
    let cases: Vec<_> = cases.lines().map(|line| line.split_once(" ==> ").unwrap()).collect();
    assert_answers(&load_haskell(program), strategies, &cases);
}

#[test]
fn modern_types_give_their_answers() {
    check(
        include_str!("Modern.hs"),
        include_str!("modern.txt"),
        &[Strategy::Value, Strategy::Outermost, Strategy::Need],
    );
}

#[test]
fn syntax_by_pragma_gives_its_answers() {
    check(include_str!("Syntax.hs"), include_str!("syntax.txt"), &[Strategy::Need]);
}

/// GHC refuses each of them too.
#[test]
fn what_is_ill_typed_is_refused() {
    const PRAGMA: &str = "{-# LANGUAGE FunctionalDependencies, OverloadedStrings, RecordWildCards, ViewPatterns #-}";
    let programs: Vec<_> =
        include_str!("ill_typed.txt").split("\n\n").map(|text| format!("{PRAGMA}\n{text}")).collect();
    insta::assert_snapshot!(haskell_messages(&programs.iter().map(String::as_str).collect::<Vec<_>>()));
}

#[test]
fn a_method_may_still_use_a_variable_of_its_instance_anew() {
    let text = "data T a = T a\ninstance Show a => Show (T a) where\n  show (T x) = same \"T \" ++ show (x :: a)\n    where same = id\n\
        instance Eq (T a) where\n  _ == _ = same True && same 'c' == 'c'\n    where { same :: a -> a; same y = y }";
    check(text, "(T 1, T 1 == T 2) ==> (T 1,True)", &[Strategy::Need]);
}
