//! What Haskell programs give, beyond what CCFL has.

use super::{assert_answers, finish, load_haskell, start, under};
use crate::engine::{End, Engine, Notation, Strategy, Window};

const SHAPES: &str = "
class Shape a where
  area :: a -> Int
  describe :: a -> String
  describe s = \"area \" ++ show (area s)
newtype Square = Square Int deriving (Eq, Ord, Show)
instance Shape Square where area (Square n) = n * n
instance Shape a => Shape [a] where
  area = sum . map area
  describe _ = \"many\"
newtype Counter a = Counter (Int -> (a, Int))
run (Counter f) = f
instance Functor Counter where fmap f m = m >>= return . f
instance Applicative Counter where
  pure a = Counter (\\n -> (a, n))
  f <*> m = f >>= \\g -> fmap g m
instance Monad Counter where
  m >>= k = Counter (\\n -> let (a, later) = run m n in run (k a) later)
tick = Counter (\\n -> (n, n + 1))
data Nested a = Flat a | Deeper (Nested [a])
depth :: Nested a -> Int
depth (Flat _) = 0
depth (Deeper inner) = 1 + depth inner
newtype Both f g a = Both (f (g a)) deriving (Eq, Show)
data Strict = Strict !Int
sign n | n < 0 = -1
sign 0 = 0
sign _ = 1
";

fn check(strategies: &[Strategy], cases: &[(&str, &str)]) {
    assert_answers(&load_haskell(SHAPES), strategies, cases);
}

#[test]
fn classes_choose_by_type_under_every_strategy() {
    let cases = [
        ("(describe (Square 2), describe [Square 1], area [[Square 2], [Square 3]])", "(\"area 4\",\"many\",13)"),
        ("run (do { a <- tick; b <- tick; return [a, b] }) 5", "([5,6],7)"),
        ("depth (Deeper (Deeper (Flat [[1]])))", "2"),
        (
            "(minBound :: Int, read \"[1, 2]\" :: [Int], maximum [Square 1, Square 2])",
            "(-9223372036854775808,[1,2],Square 2)",
        ),
        ("(Both [Just 1], Both [[2]] == Both [[2]])", "(Both [Just 1],True)"),
        ("map sign [-2, 0, 2.5]", "[-1,0,1]"),
    ];
    check(&[Strategy::Value, Strategy::Outermost, Strategy::Need], &cases);
}

#[test]
fn numbers_behave_as_their_types_do() {
    let cases = [
        ("(2 ^ 63 :: Int, 2 ^ 63)", "(-9223372036854775808,9223372036854775808)"),
        ("((-7) `div` 2, (-7) `quot` 2, (-7) `mod` 2, (-7) `rem` 2)", "(-4,-3,1,-1)"),
        ("(0.1 + 0.2, 1 / 0, 1e7, 0.01, map round [0.5, 1.5])", "(0.30000000000000004,Infinity,1.0e7,1.0e-2,[0,2])"),
    ];
    check(&[Strategy::Need], &cases);
}

#[test]
fn newtypes_are_lazy_and_strict_fields_are_not() {
    check(&[Strategy::Need], &[("case undefined of Square _ -> 1", "1")]);
    for query in
        ["case Strict undefined of Strict _ -> 1", "Square undefined `seq` 1", "let f !_ = 1 in f (Square undefined)"]
    {
        assert!(matches!(finish(&load_haskell(SHAPES), query, &under(Strategy::Need)).1, End::Error(_)), "{query}");
    }
}

#[test]
fn output_is_part_of_the_state_and_comes_in_order() {
    for strategy in [Strategy::Value, Strategy::Outermost, Strategy::Need] {
        let query = "let unused = putStr \"no\" in do { mapM_ print [1, 2]; putStr \"end\" }";
        assert_eq!(finish(&load_haskell(""), query, &under(strategy)).0.output(), "1\n2\nend", "{strategy:?}");
    }
}

#[test]
fn a_counter_is_listed_in_the_guard_of_the_rule_that_calculates_it() {
    let (machine, _) = finish(&load_haskell(""), "take 2 \"abc\"", &under(Strategy::Need));
    let listing = crate::machine::listing(&machine.fixed.code, &[]);
    assert!(listing.contains("= N-1 |") && !listing.contains("= N-1}}") && listing.contains("(defer)"), "{listing}");
    assert!(machine.tally().rules.iter().all(|rule| rule.0 != "-"));
}

#[test]
fn the_value_beside_a_selector_is_that_of_the_whole() {
    let mut machine =
        start(&load_haskell("parts xs = (a, b) where (a, b) = span odd xs"), "parts [1, 2]", &under(Strategy::Need));
    let mut boxes = std::collections::BTreeSet::new();
    while machine.end().is_none() {
        let snapshot = machine.snapshot(&Window { notation: Notation::Source, ..Window::whole() });
        for atom in snapshot.cells.iter().flat_map(|cell| &cell.atoms) {
            boxes.extend(machine.in_line(atom.id, 40).map(|value| format!("{} = {value}", atom.text)));
        }
        machine.advance(1);
    }
    let selectors: Vec<_> = boxes.iter().filter(|text| text.starts_with('(')).collect();
    assert!(!selectors.is_empty() && selectors.iter().all(|text| text.ends_with(" = ([],[2])")), "{boxes:#?}");
    assert!(boxes.iter().all(|text| !text.contains('|') && !text.contains("([],[2]) =")), "{boxes:#?}");
}
