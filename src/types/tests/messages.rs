//! Each message with the source that draws it.

use super::*;

/// The sources are in the snapshot already.
macro_rules! snapshot {
    ($text:expr) => {
        insta::with_settings!({ omit_expression => true }, { insta::assert_snapshot!($text) })
    };
}

fn report(texts: &[&str], check: fn(&str) -> Vec<Diagnostic>) -> String {
    let one = |text: &&str| {
        let diagnostics = check(text);
        assert!(!diagnostics.is_empty(), "no message for {text}");
        format!("----- {text}\n{}", diagnostics.iter().map(Diagnostic::render).collect::<String>())
    };
    texts.iter().map(one).collect::<Vec<_>>().join("\n")
}

fn files(texts: &[&str]) -> String {
    report(texts, |text| loaded(text).map_or_else(|errors| errors, |(_, warnings)| warnings))
}

fn queries(texts: &[&str]) -> String {
    report(texts, |text| {
        Program::prelude().query(&Source::new("<query>", text)).map_or_else(|errors| errors, |query| query.warnings)
    })
}

#[test]
fn haskell_declarations() {
    snapshot!(files(&[
        "square x = x * x",
        "def one = 1\nsquare x = x * x",
        "def one = 1\nsquare :: Int -> Int",
        "fun square :: Int -> Int\nsquare x = x * x",
        "fun len :: [a] -> Int\nlen (x:xs) = 1",
        "fun fac :: Int -> Int\nfac 0 = 1",
        "data T = A | B\nflip A = B",
        "def f x = y where y = x",
        "def sign n\n  | n < 0 -> -1",
        "def f x = case x of n | n > 0 -> 1",
        "data Colour = Red | Green deriving (Show, Eq)",
        "import Data.List\ndef one = 1",
        "module Main where",
        "type Name = String",
        "class Shape a where",
        "data P = P { x :: Int }",
        "fun same :: Eq a => a -> a -> Bool",
        "fun f :: Integer -> Double\ndef f x = x",
        "def main = do\n  print 1",
        "def f x = case x of 0 -> 1\n                    n -> n * 2",
        "def f x = case x of\n  [] -> 0\n  y:ys -> y",
        "def f x = let a = 1\n              b = 2 in a + b",
        "def f x = let g :: Int\n              g = 1 in g",
        "def f x =\n  x > 0 -> Success\n  x < 0 -> Fail",
    ]));
}

#[test]
fn haskell_expressions() {
    snapshot!(queries(&[
        "1.5 + 1",
        "[x * 2 | x <- [1,2]]",
        "case 1 of 0 -> 1 2 -> 3",
        "let x = 1",
        "x = 1",
        "square :: Int -> Int",
        "1 != 2",
        "7 % 2",
        "show 1",
        "map \\x -> x",
        "\\x => x",
        "3 * -2",
        "3*-2",
        "abs -1",
        "not . even 1",
        "max (1, 2) + 1",
    ]));
}

#[test]
fn syntax() {
    snapshot!(
        queries(&[
            "(1 + 2",
            "[1, 2)",
            "[1, 2, ]",
            "1 + 2)",
            "def one = 1",
            "1 +",
            "1, 2",
            "if True then 1",
            "if True 1 else 2",
            "if x = 1 then 2 else 3",
            "case 1 of 1 = 2",
            "with x :: Int x =:= 1",
            "True | False",
            "1 < 2 < 3",
            "(* 1 + 2)",
            "1 `div 2",
            "\"open",
            "'ab'",
            "\"\\q\"",
            "1 {- open",
            "1 § 2",
            "_ + 1",
            "\\(f x) -> 1",
            "",
        ]) + "\n"
            + &files(&[
                "1 + 2",
                "def f x = x + * 2\ndef g = (",
                "def f x",
                "def in = 1",
                "def Square x = x",
                "def first x:xs = x",
                "def f -1 = 0",
                "def f :: Int",
                "fun f x = x",
                "data tree = Leaf",
                "data Tree = leaf",
                "def f 0 = 1\ndef f m n = 2",
                "def name = \"caf\u{FFFD}\"",
            ])
    );
}

#[test]
fn names() {
    snapshot!(
        queries(&[
            "lenght [1]",
            "map sucC [1]",
            "Jsut 1",
            "Maybe 1",
            "Prelude.fold",
            "\\x x -> x",
            "with f in f 1 =:= 2"
        ]) + "\n"
            + &files(&[
                "def f count = cuont + 1",
                "def f x = x + y",
                "def f x = true",
                "def f = λx -> x",
                "def f 0 = 1\ndef g = 2\ndef f n = 3",
                "def a = 1\ndef a = 2",
                "data A = X\ndata B = X",
                "fun lenth :: Int\ndef length = 1",
                "data Box = Box a",
                "data Tree a = Node Tree a",
                "fun f :: Mabye Int\ndef f = Nothing",
                "def f Just x = x",
            ])
    );
}

#[test]
fn types() {
    snapshot!(
        queries(&[
            "1 + True",
            "\"a\" + \"b\"",
            "[1, 'c']",
            "[1] : 2",
            "if 1 then 2 else 3",
            "if True then 1 else \"no\"",
            "case 1 of True -> 1",
            "case 1 of 0 -> 'a' ; n -> n",
            "1 (2 * 3)",
            "not True False",
            "length tail [1]",
            "map (\\x -> x + 1) \"ab\"",
            "\\x -> x x",
            "x == 1 & y =:= 2",
            "[True .. False]",
            "True -> 1 | False -> 2",
            "with x in x + 1",
            "(1 :: Char)",
        ]) + "\n"
            + &files(&[
                "fun f :: a -> a\ndef f x = x + 1",
                "fun f :: a -> b\ndef f x = x",
                "fun f :: Int -> Bool\ndef f x = x * 2",
                "fun f :: Int -> Int\ndef f x y = x",
                "def f 0 = 1\ndef f n = 'c'",
                "def double x = x + 1\ndouble 2",
                "def f n = 1\ndef f 0 = 2",
            ])
    );
}
