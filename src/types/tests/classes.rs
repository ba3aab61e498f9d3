//! Haskell's types: what is inferred, and the messages about classes, kinds and modules.

use crate::machine::tests::{haskell_messages, load_haskell, rendered};
use crate::source::Source;

const MISTAKES: [&str; 20] = [
    "f :: a -> a -> Bool\nf x y = x == y",
    "data Colour = Red\nf = Red == Red",
    "f = 1 + True",
    "f :: Int -> Int\nf n = n / 2",
    "f = show (read \"1\")",
    "f = length 3 + 1",
    "f :: Int -> Int\nf n = sum n",
    "f :: Maybe -> Int\nf _ = 1",
    "data T = T\ninstance Ord T where compare _ _ = EQ",
    "data T = T deriving Eq\ninstance Eq T",
    "data T = T\ninstance Eq T where size _ = 1",
    "data T = T (Int -> Int) deriving Show",
    "data T = T Int deriving Enum",
    "class B a => A a\nclass A a => B a",
    "type T = [T]",
    "data P = P { x :: Int }\nf = P { y = 1 }",
    "main :: IO ()\nmain = do\n  let n = getLine\n  putStrLn n",
    "f = sort [2, 1]",
    "import Data.List (sorted)",
    "map f = f\ng = map 1",
];

#[test]
fn messages() {
    insta::assert_snapshot!(haskell_messages(&MISTAKES));
}

#[test]
fn contexts_are_inferred_simplified_and_defaulted() {
    let program = load_haskell(
        "member x = any (== x)\nbetween a b = [a] < [b] && a == b\nlimit = 10\nhalf = limit `seq` 0.5\ntwice m = m >> m",
    );
    let types = ["member", "between", "limit", "half", "twice"].map(|name| {
        program
            .type_of(&Source::new("", name))
            .map_or_else(rendered, |lines| lines[0][name.len() + " :: ".len()..].to_string())
    });
    assert_eq!(
        types,
        [
            "(Foldable t, Eq a) => a -> t a -> Bool",
            "Ord a => a -> a -> Bool",
            "Integer",
            "Double",
            "Monad m => m a -> m a"
        ]
    );
}

#[test]
fn info_shows_the_equations_of_a_method_on_lists_and_by_default() {
    let program = load_haskell("class C a where\n  c :: a -> Int\n  c _ = 7");
    assert!(program.info("foldr").unwrap().contains("\nfoldr _ z [] = z\nfoldr f z (x:xs) = f x (foldr f z xs)\n"));
    assert!(program.info("c").unwrap().contains("-- by default:\nc _ = 7\n"));
}

#[test]
fn an_arrow_that_lacks_its_result_is_no_function() {
    let errors = load_haskell("").query(&Source::new("", "not (undefined @((->) Int))")).err().unwrap();
    assert_eq!(errors[0].message, "argument 1 of `not` must have type `Bool`, not `(->) Int`");
}

#[test]
fn info_shows_a_users_type_whatever_its_constructors_are_called() {
    assert!(load_haskell("data E = Prim Int").info("E").unwrap().starts_with("data E = Prim Int"));
}
