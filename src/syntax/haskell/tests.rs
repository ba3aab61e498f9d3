//! Haskell's syntax, by what it evaluates to and by the messages for what is not Haskell.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::parse_module;
use crate::engine::Strategy;
use crate::machine::tests::{answer, haskell_messages, load_haskell, rendered, seeds, under};
use crate::run::derive::tests::LECTURE;
use crate::source::Source;
use crate::syntax::MOST_NESTING;
use crate::types::Program;

/// Each defines `it`.
const MEANINGS: [(&str, &str); 22] = [
    ("it = let a = 1\n         b = 2 in a + b", "3"),
    ("it = let { a = 1\n; b = 2 } in a + b", "3"),
    ("it = (case 1 of 1 -> 'a'; _ -> 'b', let x = 2 in x)", "('a',2)"),
    ("it = [y | x <- [1,2,3], let y = x * x, odd y]", "[1,9]"),
    ("it = f 1\n  where f n | n > k = 0\n            | otherwise = k\n          where k = 5", "5"),
    ("it = do\n  x <- Just 1\n  if x > 0\n  then Just x\n  else Nothing", "Just 1"),
    ("it = do\nx <- [1,2]\n[x, x]", "[1,1,2,2]"),
    ("it = let\n\ta = 1\n        b = 2\n  in a + b", "3"),
    ("module Main (it) where {\nit = a; a =\n1 }", "1"),
    ("infixr 5 -.\na -. b = a - b\nit = (9 -. 4 -. 1, - 2 ^ 2, (subtract 1 . (`div` 2)) 8)", "(6,-4,3)"),
    ("a --> b = b\nit = 1 --> 2 -- a comment {- \n{- nested {- -} -}", "2"),
    ("it = (\"a\\  \\b\\SOH\\&1\", '\\'', 0x1F, 0o17, 1e2)", "(\"ab\\SOH1\",'\\'',31,15,100.0)"),
    ("f ~(a, b) = 1\ng whole@(x:_) | Just y <- lookup x [(1, 2)], y > 1 = whole\nit = (f undefined, g [1])", "(1,[1])"),
    ("(a, b) | True = (1, a)\nit = b", "1"),
    ("data P = P { x, y :: Int }\nit = case (P 1 2) { y = 5 } of P { y = n } -> n", "5"),
    ("data T = Int :+ Int | Int `Over` Int\nf (a :+ b) = a + b\nf (a `Over` b) = a\nit = f (1 :+ 2)", "3"),
    ("it = map (\\case { 0 -> (, 'z'); _ -> (, 'n') }) [0] <*> [1]", "[(1,'z')]"),
    ("import qualified Data.Char as C\nimport Prelude hiding (map)\nmap = C.ord\nit = map 'a'", "97"),
    ("xⁿ = 2\nxn = 7\nx₁ = 1\nx1 = 3\nℓ² = 4\nit = (xⁿ, xn, x₁, x1, ℓ²)", "(2,7,1,3,4)"),
    ("ﬁve’ = 5\nit = (ﬁlter odd [five'], “a”, ‘b’)", "([5],\"a\",'b')"),
    ("it = (fromEnum '\\55296', \"a\\xDFFF\\&1\", succ '\\55295' == '\\55296')", "(55296,\"a\\57343\\&1\",True)"),
    ("f \"\\55296\" = 1\nf ('\\55297':_) = 2\nf _ = 3\nit = map (f . (:[]) . toEnum) [55296..55298]", "[1,2,3]"),
];

const MISTAKES: [&str; 19] = [
    "f x =\nx + 1",
    "f x\n| x > 0 = 1",
    "f = let a = 1\n      b = 2 in a",
    "f = 1\n g = 2",
    "f = do\n    a <- b\n  c a",
    "f = do\n  x = 1\n  g x",
    "f = do\n  x <- g",
    "f x = if x then 1",
    "f x = case x of 1 = 2",
    "f x = | x = 1",
    "f x = map \\y -> y",
    "f = (1, 2",
    "f = 1, 2",
    "f = \"open",
    "data t = A",
    "data T where a :: T",
    "f x = if | x -> 1",
    "{-# LANGUAGE RebindableSyntax #-}",
    "f 0 = 1\nf a b = 2",
];

#[test]
fn layout_operators_literals_and_patterns_mean_what_the_report_says() {
    for (source, expected) in MEANINGS {
        assert_eq!(answer(&load_haskell(source), "it", &under(Strategy::Need)), expected, "{source}");
    }
}

#[test]
fn prose_is_left_out_of_a_literate_file_and_places_stay() {
    let text = "Prose = (\n\n> a = 1\n\n\\begin{code}\n  b = (\n\\end{code}\n";
    let errors = parse_module(&Source::new("notes.lhs", text)).expect_err("a parenthesis is open");
    assert_eq!(errors.iter().map(|error| error.labels[0].0.line()).collect::<Vec<_>>(), [6]);
}

#[test]
fn messages() {
    insta::assert_snapshot!(haskell_messages(&MISTAKES));
}

#[test]
fn nesting_has_a_limit_and_length_has_none() {
    let parses =
        |text: String| parse_module(&Source::new("a.hs", text)).map(drop).map_err(|errors| errors[0].message.clone());
    for (open, close) in
        [("(", ")"), ("[", "]"), ("\\x -> ", ""), ("let a = ", " in a"), ("do { ", " }"), ("case a of a -> ", "")]
    {
        let nested = |depth| parses(format!("it = {}1{}", open.repeat(depth), close.repeat(depth)));
        assert_eq!(nested(MOST_NESTING / 4), Ok(()), "{open}");
        assert!(nested(20 * MOST_NESTING).is_err_and(|message| message.contains("nesting")), "{open}");
    }
    assert_eq!(parses(format!("it = do\n{}  a", "  a <- 1 + 1\n".repeat(3000))), Ok(()));
}

/// A program with some of its words dropped, doubled, swapped or replaced.
fn mutated(seed: u64) -> String {
    const STRAY: [&str; 16] =
        ["\n", "\n  ", "(", ")", "{", "}", ";", "|", "where", "let", "do", "'", "\"", "::", "@", "\\"];
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let mut below = |bound: usize| random.next_u32() as usize % bound;
    let source = MEANINGS.get(below(MEANINGS.len() + 4)).map_or(LECTURE, |case| case.0);
    let mut words: Vec<_> = source.split_inclusive([' ', '\n']).collect();
    for _ in 0..1 + below(3) {
        let (one, other) = (below(words.len()), below(words.len()));
        match below(4) {
            0 => words[one] = "",
            1 => words.insert(one, words[other]),
            2 => words.swap(one, other),
            _ => words.insert(one, STRAY[below(STRAY.len())]),
        }
    }
    words.concat()
}

#[test]
fn a_damaged_program_loads_or_gets_a_message_with_a_place() {
    let mut loaded = 0;
    for text in seeds(400).map(mutated) {
        match Program::load_haskell(&[Source::new("a.hs", &*text)], &|_, _| Ok(None)) {
            Ok(_) => loaded += 1,
            Err(errors) => assert!(!errors[0].labels.is_empty() && !rendered(errors).is_empty(), "{text}"),
        }
    }
    assert!(loaded > 10);
}
