//! What run-time errors say, and where they point.

use super::{finish, load, under};
use crate::engine::{End, Engine, Strategy, Window};
use crate::source::Diagnostic;

const SOURCE: &str = "def third l = l !! 2
def heads ls = sum (map head ls)
def same p r = p =:= (a, a) -> r =:= a
def rising l n = l =:= a : b : _ & a < b -> n =:= a
def halves n = foldr div n [1, 0]
def pairs = foldr (&) Success (zipWith (=:=) [1] [2])";

/// The error, under each strategy.
fn errors(query: &str) -> [Diagnostic; 4] {
    Strategy::ALL.map(|strategy| match finish(&load(SOURCE), query, &under(strategy)).1 {
        End::Error(error) | End::Fail(error) => error,
        end => panic!("{strategy:?}: {query}: {end:?}"),
    })
}

#[test]
fn an_error_inside_the_prelude_points_at_the_users_call() {
    let cases = [
        ("third [1, 2]", "l !! 2"),
        ("1 + length [1] + 2 ^ (-1)", "2 ^ (-1)"),
        ("heads [[1], []]", "map head ls"),
        ("let n = halves 5 in n + n", "foldr div n [1, 0]"),
        ("pairs", "zipWith (=:=) [1] [2]"),
        ("flip id [] head + 1", "flip id [] head"),
        ("map (\\n -> div 1 n) [0]", "div 1 n"),
        ("head (tail [1])", "head (tail [1])"),
    ];
    for (query, call) in cases {
        for error in errors(query) {
            assert_eq!(
                error.labels[0].0.text().trim_start_matches('(').trim_end_matches(')'),
                call.trim_end_matches(')'),
                "{query}"
            );
        }
    }
}

#[test]
fn patterns_and_guards_are_quoted_as_written() {
    let cases = [
        ("let Just y = Nothing in y + 1", "`Nothing` does not match the pattern of `Just y = Nothing`"),
        ("let [a, b] = [1] in a + b", "`[1]` does not match the pattern of `[a, b] = [1]`"),
        ("case 1 of 2 -> 3", "no alternative of this `case` matches `1`"),
        ("same (1, 2) r", "no guard of `p =:= (a, a) -> r =:= a` can ever hold, where `p` is `(1,2)`"),
        ("rising [2, 1] n", "no guard of `l =:= a : b : _ & a < b -> n =:= a` can ever hold, where `l` is `[2,1]`"),
    ];
    for (query, message) in cases {
        errors(query).iter().for_each(|error| assert_eq!(error.message, message));
    }
}

#[test]
fn the_last_expression_is_the_answer() {
    let cases = [("tail \"a\"", "\"\""), ("(Just (tail \"a\"), tail [1])", "(Just \"\",[])"), ("id (+ 1)", "(+ 1)")];
    for (query, term) in cases {
        for strategy in Strategy::ALL {
            assert_eq!(finish(&load(""), query, &under(strategy)).0.snapshot(&Window::whole()).term.text, term);
        }
    }
}
