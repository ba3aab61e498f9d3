//! The export, run on the engine, against the machine.

use std::collections::{BTreeSet, HashSet};

use super::export;
use crate::engine::{AppMode, Engine, Order, Settings, Strategy};
use crate::lmntal::tests::{cases, finish, program, settings};
use crate::machine::tests::generate::generate;
use crate::machine::tests::processes::Processes;
use crate::machine::tests::properties::Skips;
use crate::machine::tests::solver::possible_outcomes;
use crate::machine::tests::{self as machine, FACTORIAL, load, under};
use crate::run::{explore, outcomes};
use crate::source::{Diagnostic, Source};
use crate::types::Program;

fn exported(program: &Program, query: &str, strategy: Strategy, app: AppMode) -> Result<String, Diagnostic> {
    let query = program.query(&Source::new("<query>", query)).unwrap_or_else(|errors| panic!("{}", errors[0].render()));
    export(program, &query, &Settings { strategy, app, ..settings() }).map(|export| export.title + &export.text)
}

fn run(program: &Program, query: &str, strategy: Strategy) -> String {
    finish(&exported(program, query, strategy, AppMode::Inline).unwrap(), &settings()).answer()
}

#[track_caller]
fn check(source: &str, query: &str, answer: &str) {
    let program = load(source);
    for strategy in Strategy::ALL {
        assert_eq!(run(&program, query, strategy), format!("result({answer})"), "{strategy:?}: {query}");
    }
}

/// The machine's answer as the export spells it, for integers, truth values, lists and tuples.
fn spelt(answer: &str) -> String {
    format!("result({})", answer.replace('(', "tuple(").replace("True", "true").replace("False", "false"))
}

#[test]
fn generated_programs_give_the_machines_answer_in_any_order() {
    let mut skips = Skips::default();
    for seed in 0..cases(25) {
        let generated = generate(seed);
        let (program, query) = (load(&generated.source()), generated.query.to_string());
        for strategy in Strategy::ALL {
            let (ended, _) = machine::finish(&program, &query, &under(strategy));
            let Some(ended) = skips.count(Some(ended).filter(|ended| ended.steps() < 5_000)) else { continue };
            let app = if seed % 5 == 0 { AppMode::Explicit } else { AppMode::Inline };
            let text = exported(&program, &query, strategy, app).unwrap();
            let other = if seed % 2 == 0 || ended.steps() > 200 { Order::Text } else { Order::Random };
            for order in [Order::Default, other] {
                let found = finish(&text, &Settings { order, seed, ..settings() }).answer();
                assert_eq!(found, spelt(&ended.answer()), "seed {seed}, {strategy:?}, {order:?}\n{text}");
            }
        }
    }
    skips.assert_at_most(10);
}

/// How the machine would print the end of an exported `Processes` query, less its commas, colons and brackets.
fn outcome(state: &str) -> String {
    let Some((_, binding)) = state.split_once("binding(r,tuple").filter(|_| state.contains("result(success)")) else {
        return if state == "result(fail)" {
            "Fail"
        } else if state.starts_with("{") {
            "Suspended"
        } else {
            state
        }
        .into();
    };
    bare(&format!("Success r {}", binding.replace("free_(!H", "_").replace("result(success)", "")))
}

/// Lists stay apart, since only the last part of the tuple is one.
fn bare(outcome: &str) -> String {
    outcome
        .split(|letter: char| !letter.is_alphanumeric() && letter != '_')
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join(" ")
}

/// The outcomes of all choices. Other rules go first: that can only enable more alternatives.
fn all_outcomes(text: &str) -> BTreeSet<String> {
    let is_choice =
        |rule: &str| ["p0", "p1"].contains(&rule) || (rule.contains("_choice") && !rule.ends_with("_demands"));
    let (mut found, mut seen, mut open) =
        (BTreeSet::new(), HashSet::new(), vec![program(text).start(&settings()).duplicate()]);
    while let Some(mut state) = open.pop() {
        let mut tried = 0;
        while let Some(next) = state.upcoming() {
            if !is_choice(next.rule) {
                state.advance(1);
                tried = 0;
            } else if tried < state.count_enabled() {
                state.choose(tried);
                tried += 1;
            } else {
                break;
            }
        }
        found.extend(state.end().map(|_| outcome(&state.answer())));
        for index in 0..if seen.insert(state.key()) { state.count_enabled() } else { 0 } {
            let mut next = state.duplicate();
            next.choose(index);
            next.advance(1);
            open.push(next);
        }
    }
    found
}

#[test]
fn generated_constraints_have_the_machines_outcomes() {
    for seed in 0..cases(10) {
        let generated = Processes::generate(seed);
        let (program, query) = (load(&generated.source()), generated.query());
        let possible: BTreeSet<String> = possible_outcomes(&generated).iter().map(|outcome| bare(outcome)).collect();
        for strategy in Strategy::ALL {
            let text = exported(&program, &query, strategy, AppMode::Inline).unwrap();
            let case = format!("seed {seed}, {strategy:?}\n{}{query}", generated.source());
            let found = all_outcomes(&text);
            assert_eq!(found, possible, "{case}");
            let listed = outcomes(&program, &machine::check_query(&program, &query), &under(strategy), &mut |_| true);
            assert!(
                listed.outcomes.iter().all(|each| found.contains(&bare(&machine::solver::outcome(&each.answer)))),
                "{case}"
            );
            let order = if seed % 2 == 0 { Order::Text } else { Order::Random };
            assert!(
                possible.contains(&outcome(&finish(&text, &Settings { order, seed, ..settings() }).answer())),
                "{case}"
            );
        }
    }
}

#[track_caller]
fn ends(source: &str, query: &str, state: &str) {
    let program = load(source);
    for strategy in Strategy::ALL {
        let found = run(&program, query, strategy);
        assert_eq!(if found.starts_with("{") { "suspended" } else { &found }, state, "{strategy:?}: {query}");
    }
}

#[test]
fn a_query_ends_with_its_bindings_or_fails_or_is_suspended() {
    ends("", "y =:= x + 1 & x =:= 2", "result(success), binding(y,3), binding(x,2)");
    ends(
        "",
        "x =:= y & z =:= [Just y, Nothing]",
        "result(success), binding(x,free_(y)), binding(z,[just(free_(y)),nothing])",
    );
    ends("", "with a in s =:= ('c', [a, a])", "result(success), binding(s,tuple(char(99),[free_(!H1),free_(!H1)]))");
    ends("", "(length [x, 1], x)", "result(tuple(2,free_(x)))");
    ends("", "foldr (&) Success (zipWith (=:=) [a, b] [1, a])", "result(success), binding(a,1), binding(b,1)");
    for failing in ["x =:= 1 & x =:= 2", "x =:= 1 : y & y =:= 2 : x", "'a' =:= 'b'", "x + 1 =:= 2 & Fail"] {
        ends("", failing, "result(fail)");
    }
    for stuck in ["x + 2 =:= 4", "[x + 1]", "seq x 1"] {
        ends("", stuck, "suspended");
    }
    ends("", "x =:= div 1 y & y =:= 0", "error('division by zero')");
    ends("", "Just id =:= Just id", "error('functions cannot be unified')");
}

#[test]
fn a_guard_asks_and_never_binds() {
    let source = "def has l e = l =:= e : _ -> Success
        def sign n r = n < 0 -> r =:= -1 | div 1 n > 0 & False -> Fail | n =:= 0 & 1 > 2 -> Fail
        def either' a b r = a =:= 'x' -> r =:= 1 | b =:= [_] -> r =:= 2";
    ends(source, "has [(x, 1)] (x, 1)", "result(success)");
    ends(source, "has [(x, 1)] (y, 2)", "result(fail)");
    ends(source, "has [(x, 1)] (y, 1)", "suspended");
    ends(source, "sign (-2) r", "result(success), binding(r,-1)");
    ends(source, "sign 2 r", "result(fail)");
    ends(source, "either' a [b] r", "result(success), binding(r,2)");
    ends(source, "either' 'y' (1 : 2 : b) r", "result(fail)");
}

#[test]
fn explore_finds_each_alternative() {
    let source = load("def pick l x = l =:= y : _ -> x =:= y | l =:= _ : ys -> pick ys x");
    for strategy in Strategy::ALL {
        let text = exported(&source, "pick [1,2] x", strategy, AppMode::Inline).unwrap();
        let space = explore(&program(&text).start(&settings()), 100_000, false, &mut |_| true);
        let finals: BTreeSet<&str> = space.finals.iter().map(|state| &*state.answer).collect();
        let wanted = ["result(fail)", "result(success), binding(x,1)", "result(success), binding(x,2)"];
        assert_eq!((finals, space.stopped.is_some()), (wanted.into(), false), "{strategy:?}");
    }
}

#[test]
fn by_need_neither_work_nor_values_are_copied() {
    let program = load("def fibs = 0 : 1 : zipWith (+) fibs (tail fibs)\ndef twice l = (head l, l)");
    let steps = |query: &str, size: usize| {
        let text = exported(&program, &query.replace('N', &size.to_string()), Strategy::Need, AppMode::Inline).unwrap();
        let ended = finish(&text, &settings());
        assert!(ended.answer().starts_with("result(") && !ended.answer().contains(' '), "{}", ended.answer());
        ended.steps()
    };
    for query in ["fibs !! N", "length (iterate (snd . twice) [1..N] !! N)", "let l = 1 : map (* 2) l in l !! N"] {
        let (small, large) = (steps(query, 20), steps(query, 80));
        assert!(large < 9 * small / 2, "{query}: {small} steps, then {large} for four times the size");
    }
    assert_eq!(run(&program, "fibs !! 50", Strategy::Need), "result(12586269025)");
}

#[test]
fn the_text_without_a_strategy() {
    let text = exported(&load(FACTORIAL), "fac (addOne 3)", Strategy::None, AppMode::Inline).unwrap();
    insta::assert_snapshot!("none", text);
}

#[test]
fn by_value_the_rules_fire_as_often_as_in_figure_1() {
    let text = exported(&load(FACTORIAL), "add (addOne (6+1)) (addOne 8)", Strategy::Value, AppMode::Inline).unwrap();
    let tally = finish(&text, &settings()).tally();
    let fired = |name: &str| tally.rules.iter().find(|rule| rule.0 == name).map_or(0, |rule| rule.2);
    // One more A hands the answer to `result`.
    assert_eq!(["ruleA", "ruleB", "add", "addOne", "plus"].map(fired), [3, 1, 3, 2, 4]);
}

#[test]
fn the_course_holds_todays_export() {
    let text = exported(&load(FACTORIAL), "add (addOne 1) 3", Strategy::Value, AppMode::Inline).unwrap();
    assert_eq!(text, include_str!("../../sessions/by-value.lmn").replace("\r\n", "\n"));
    let program = load("def coin c = True -> c =:= 0 | True -> c =:= 1");
    let text = exported(&program, "y =:= x + 1 & coin x", Strategy::None, AppMode::Inline).unwrap();
    assert_eq!(text, include_str!("../../sessions/coin.lmn").replace("\r\n", "\n"));
}

#[test]
fn the_outermost_text() {
    let text = exported(&load(FACTORIAL), "fac (addOne 3)", Strategy::Outermost, AppMode::Inline).unwrap();
    insta::assert_snapshot!("outermost", text);
}

#[test]
fn division_rounds_down() {
    check(
        "",
        "concatMap (\\(a, b) -> [div a b, mod a b]) [(7,2), (-7,2), (7,-2), (-7,-2), (6,-3)]",
        "[3,1,-4,1,-4,-1,3,-1,-2,0]",
    );
}

#[test]
fn data_is_matched_and_compared() {
    let tree = "data T = Leaf | Node T Int T
        def f Leaf _ = 0
        def f t@(Node _ 1 _) \"ab\" = if t < Node Leaf 1 t then 1 else 2
        def f _ ('a':_) = 3
        def f _ _ = 4";
    check(
        tree,
        "zipWith f [Leaf, Node Leaf 1 Leaf, Node Leaf 1 Leaf, Node Leaf 2 Leaf] [\"\", \"ab\", \"abc\", \"b\"]",
        "[0,1,3,4]",
    );
    check(
        "",
        "([1,2] < [1,2,0], (1,'b',2) >= (1,'b',3), Just Nothing /= Just (Just ()), max \"a\" \"b\")",
        "tuple(true,false,true,[char(98)])",
    );
    check(
        "",
        "((1, id) < (2, id), map (chr . (+ 1) . ord) \"a\", map Left [-1], foldr (:) [] [()])",
        "tuple(true,[char(98)],[left(-1)],[tuple])",
    );
    check("", "map (ord . chr) [0, 55296, 57343, 1114111]", "[0,55296,57343,1114111]");
}

#[test]
fn names_that_mean_something_in_lmntal_do_not_clash() {
    let source = "data D = Result Int | Now_ | Größe
        def result v1 rest = Result (v1 + rest)
        def inLinks_ l0 = l0
        def app_ f' _x = f' _x
        def a <+> b = [a, b, Now_, Größe]
        def typedef x = x";
    check(source, "app_ (result 1) (inLinks_ 2) <+> typedef Now_", "[result_2(3),now,now,gr_uf6_udf_e]");
}

#[test]
fn a_let_is_computed_once_but_by_name_at_each_use() {
    let program = load("def one = 1");
    for (strategy, times) in [(Strategy::Value, 1), (Strategy::Outermost, 6), (Strategy::Need, 1), (Strategy::None, 1)]
    {
        let text = exported(&program, "let x = one ; p = [x, x, x] in (p, p)", strategy, AppMode::Inline).unwrap();
        let ended = finish(&text, &settings());
        assert_eq!(ended.answer(), "result(tuple([1,1,1],[1,1,1]))");
        assert!(ended.tally().rules.iter().any(|rule| rule.0 == "one" && rule.2 == times));
    }
}

#[test]
fn a_bang_in_a_later_equation_evaluates_only_there() {
    let source = "def f _ 0 = 1\ndef f (!x) n | n > 5 = x\ndef f _ _ = 2";
    check(source, "(f (1 + 2) 0, f (1 + 2) 9, f (1 + 2) 3)", "tuple(1,3,2)");
    assert_eq!(run(&load(source), "f undefined 0", Strategy::Need), "result(1)");
    assert!(run(&load(source), "f undefined 3", Strategy::Need).contains("error(undefined)"));
}

#[test]
fn only_by_value_does_unused_work_count() {
    let program = load("");
    for (query, message) in [
        ("const 1 (div 1 0)", "'division by zero'"),
        ("fst (1, head [])", "'no pattern of head matches'"),
        ("length [undefined]", "undefined"),
    ] {
        for strategy in [Strategy::Outermost, Strategy::Need, Strategy::None] {
            assert_eq!(run(&program, query, strategy), "result(1)");
        }
        assert!(run(&program, query, Strategy::Value).contains(&format!("error({message})")), "{query}");
    }
    for strategy in [Strategy::Outermost, Strategy::Need] {
        assert_eq!(run(&program, "take 3 (let xs = 1 : map (* 2) xs in xs)", strategy), "result([1,2,4])");
        assert!(run(&program, "seq undefined 1", strategy).contains("error(undefined)"));
    }
}

#[test]
fn a_bang_inside_a_pattern_evaluates_its_field() {
    let source = "def f p@((!a), (b, (!c))) 0 = (p, a + c)\ndef f _ _ = ((0, (0, 0)), 0)";
    check(source, "f (1 + 1, (2 + 2, 3 + 3)) 0", "tuple(tuple(2,tuple(4,6)),8)");
    assert!(run(&load(source), "snd (f (1, (2, undefined)) 1)", Strategy::Need).contains("error(undefined)"));
    assert_eq!(run(&load(source), "snd (f (1, (undefined, 2)) 0)", Strategy::Need), "result(3)");
    let maps = haskell("import qualified Data.Map as M");
    for strategy in Strategy::ALL {
        assert_eq!(run(&maps, "M.keys (M.fromList [(3,2), (1,0), (2,2)])", strategy), "result([1,2,3])");
    }
}

#[test]
fn no_literal_is_too_long_for_slim() {
    let program = load("def f 1000000000000007 = -9223372036854775808\ndef f _ = 100000000000000");
    for strategy in Strategy::ALL {
        let text = exported(&program, "[f 1000000000000007, f 7]", strategy, AppMode::Inline).unwrap();
        let rules: String = text.lines().filter(|line| !line.starts_with('%')).collect();
        assert!(rules.split(|next: char| !next.is_ascii_digit()).all(|digits| digits.len() < 14), "{text}");
        assert_eq!(finish(&text, &settings()).answer(), "result([-9223372036854775808,100000000000000])");
    }
}

#[test]
fn a_function_in_the_answer_has_its_arguments() {
    let source = "def add3 a b c = a + b + c\ndef both x = (add3 x x, x)";
    check(source, "(add3 1, const [2], map (add3 1 2))", "tuple(add3(1),const([2]),map(add3(1,2)))");
    assert_eq!(run(&load(source), "both (1 + 1)", Strategy::Need), "result(tuple(add3(2,2),2))");
    assert!(run(&load(""), "let l = 1 : l in seq l (const l)", Strategy::Need).starts_with("result(const([1,1,"));
}

#[test]
fn without_a_strategy_endless_work_waits_even_if_the_first_rule_always_wins() {
    let program = load("def from n = n : from (n + 1)");
    for (query, answer) in [("let p = (snd p, 1) in fst p", "1"), ("take 2 (map (* 2) (from 1))", "[2,4]")] {
        let text = exported(&program, query, Strategy::None, AppMode::Inline).unwrap();
        let ended = finish(&text, &Settings { order: Order::Text, ..settings() });
        assert_eq!(ended.answer(), format!("result({answer})"));
    }
}

#[test]
fn outermost_one_cell_has_the_rules_and_a_lifted_one_takes_one_step() {
    let text = exported(&load(FACTORIAL), "fac (addOne 1)", Strategy::Outermost, AppMode::Inline).unwrap();
    let (mut state, mut fired) = (program(&text).start(&Settings::default()), Vec::new());
    while let Some(next) = state.upcoming() {
        fired.push(next.rule.to_string());
        assert!(state.answer().matches("addOne@@").count() <= 1, "{}", state.answer());
        state.advance(1);
    }
    assert_eq!(fired[2..11], ["ruleC", "addOne", "protect", "ruleC", "add", "protect", "ruleC", "plus", "join"]);
}

#[test]
fn long_is_not_deep() {
    check("", &vec!["1"; 700].join("+"), "700");
    let list = format!("[{}]", vec!["7"; 1_000].join(","));
    check("", &list, &list);
}

fn haskell(source: &str) -> Program {
    let loaded = Program::load_haskell(&[Source::new("Test.hs", source)], &|_, _| Ok(None));
    loaded.unwrap_or_else(|errors| panic!("{}", errors[0].render())).program
}

#[test]
fn haskell_on_integers_characters_and_data() {
    let program = haskell(
        "import Data.Bits
import Data.Char
data Suit = Clubs | Hearts | Spades deriving (Eq, Ord, Enum, Show)
newtype Age = Age Int deriving Show
sign n | n < 0 = -1 | n > 0 = 1
sign _ = 0
total !sum [] = sum
total !sum (x : xs) = total (sum + x) xs
older (Age years) = Age (years + 1)",
    );
    for (query, answer) in [
        ("map sign [-4, 0, 9]", "[-1,0,1]"),
        ("(total 0 [x * x | x <- [1 .. 4], odd x], older (Age 6))", "tuple(10,age(7))"),
        ("(maxBound + 1 :: Int, fromInteger (2 ^ 64 + 3) * 2 :: Int)", "tuple(-9223372036854775808,6)"),
        ("(quot (-7) 2, rem (-7) 2, abs (-3), negate (toInteger (length \"a\")))", "tuple(-3,-1,3,-1)"),
        ("(succ Clubs, compare Spades Hearts, compare [1] [1, 2])", "tuple(hearts,gT,lT)"),
        ("map ord (show (-105) ++ map toUpper \"a{\" ++ filter isPunctuation \"+?\")", "[45,49,48,53,65,123,63]"),
    ] {
        for strategy in Strategy::ALL {
            assert_eq!(run(&program, query, strategy), format!("result({answer})"), "{strategy:?}: {query}");
        }
    }
    for strategy in Strategy::ALL {
        assert!(run(&program, "1 + error \"no luck\"", strategy).contains("error(\"no luck\")"), "{strategy:?}");
    }
    for (query, feature) in
        [("round (sqrt 2)", "floats"), ("[0.5]", "floats"), ("print 1", "input and output"), ("xor 5 3", "`Data.Bits`")]
    {
        let refusal = exported(&program, query, Strategy::Need, AppMode::Inline).unwrap_err();
        assert_eq!(refusal.message, format!("{feature} cannot be exported to LMNtal"));
    }
}
