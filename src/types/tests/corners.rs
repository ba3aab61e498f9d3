//! Corners of Haskell where a shortcut would change the answer. The answers are GHC 9.0.2's.

use crate::engine::Strategy;
use crate::machine::tests::{answer, assert_answers, load_haskell, under};
use crate::source::Source;

const LAZY: [Strategy; 2] = [Strategy::Outermost, Strategy::Need];

#[test]
fn a_bang_on_a_binding_makes_the_match_and_no_more() {
    let program = load_haskell("");
    let cases = [
        ("let !x = 1 + 1 in x", "2"),
        ("let !x = 1 in (x :: Int, x :: Double)", "(1,1.0)"),
        ("let { x :: Num a => a; !x = 1 + 1 } in x", "2"),
        ("let !(Just a) = Just (1 + 1) in a", "2"),
        ("let !(Just a) = Just undefined in 5", "5"),
        ("let !(a, _) = (undefined, 1) in 5", "5"),
        ("let !(a : b) = [1, 2] in (a, b)", "(1,[2])"),
    ];
    assert_answers(&program, &LAZY, &cases);
    for binding in
        ["!x = undefined", "!(a : b) = []", "!(Just a) = Nothing", "!(a, !b) = (1, undefined)", "!(a, _) = undefined"]
    {
        let found = answer(&program, &format!("let {binding} in 5"), &under(Strategy::Need));
        assert_ne!(found, "5", "{binding}");
    }
}

#[test]
fn a_newtype_is_not_evaluated_for_an_equation_that_does_not_match() {
    let program = load_haskell(
        "newtype N a = N a\nf (N (N x)) True = x\nf _ False = 0\ng (N x) y = case y of { True -> x; False -> 0 }",
    );
    assert_answers(&program, &LAZY, &[("[f undefined False, g undefined False, f (N (N 1)) True]", "[0,0,1]")]);
}

#[test]
fn a_negative_fraction_is_negated_by_its_instance() {
    let cases = [("-1.5 :: Complex Double", "(-1.5) :+ (-0.0)"), ("-1.5 :: Rational", "(-3) % 2")];
    assert_answers(&load_haskell("import Data.Complex"), &LAZY, &cases);
}

#[test]
fn main_is_in_io_without_a_signature() {
    for (text, expected) in [
        ("main = return ()", "main :: IO ()"),
        ("main = mapM_ return \"ab\"", "main :: IO ()"),
        ("import Text.Printf\nmain = printf \"hi\"", "main :: IO ()"),
        // GHC refuses this one.
        ("main = 5", "main :: Integer"),
    ] {
        assert_eq!(load_haskell(text).typing("main").unwrap(), expected, "{text}");
    }
}

#[test]
fn the_prompt_takes_a_full_name_wherever_it_stands() {
    let program = load_haskell("");
    let cases = [("1+Data.Char.ord 'a'", "98"), ("(succ.Data.Char.ord) 'a'", "98"), ("1 Data.Function.& succ", "2")];
    assert_answers(&program, &LAZY, &cases);
    let entered = program.enter(&Source::new("<input>", "f = Data.Char.ord")).unwrap();
    assert_answers(&entered.program, &LAZY, &[("f 'a'", "97")]);
}

#[test]
fn a_functor_is_derived_through_the_argument_of_an_argument() {
    let program = load_haskell(
        "newtype K r a = K ((a -> r) -> r) deriving Functor\nrun (K k) = k\n\
         data S a = S (([a] -> Int) -> (a, Int)) deriving Functor\nask (S s) = s",
    );
    let cases =
        [("run (fmap (+ 1) (K ($ 2))) show", "\"3\""), ("ask (fmap (* 2) (S (\\g -> (1, g [3, 4])))) sum", "(2,14)")];
    assert_answers(&program, &LAZY, &cases);
    for refused in ["(a -> Int)", "(((a -> Int) -> Int) -> a)"] {
        assert!(program.enter(&Source::new("<input>", format!("data P a = P {refused} deriving Functor"))).is_err());
    }
}

#[test]
fn a_newtype_inherits_methods_whatever_they_are_called() {
    let program = load_haskell(
        "import Prelude hiding (id)\nclass C a where { id :: (a -> Int) -> a -> (a, Int); x0 :: a -> a }\n\
         instance C Int where { id f n = (n, f n); x0 = succ }\nnewtype N = N Int deriving (C, Show)",
    );
    assert_answers(&program, &LAZY, &[("id (\\(N n) -> 2 * n) (x0 (N 1))", "(N 2,4)")]);
}

#[test]
fn one_forall_may_follow_another() {
    let program = load_haskell("first :: forall a. forall b. a -> b -> a\nfirst x _ = x :: a");
    assert_answers(&program, &LAZY, &[("first @Int @Char 1 'a'", "1")]);
}
