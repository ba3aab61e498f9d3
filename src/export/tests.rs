//! The export, run on the engine, against the machine.

use super::export;
use crate::engine::{AppMode, Engine, Order, Settings, Strategy};
use crate::lmntal::tests::{cases, finish, settings};
use crate::machine::tests::generate::generate;
use crate::machine::tests::{self as machine, FACTORIAL, load, under};
use crate::source::{Diagnostic, Source};
use crate::types::Program;

const BOTH: [Strategy; 2] = [Strategy::Value, Strategy::Outermost];

fn exported(program: &Program, query: &str, strategy: Strategy, app: AppMode) -> Result<String, Diagnostic> {
    let query = program.query(&Source::new("<query>", query)).unwrap_or_else(|errors| panic!("{}", errors[0].render()));
    export(program, &query, strategy, app)
}

fn run(program: &Program, query: &str, strategy: Strategy) -> String {
    finish(&exported(program, query, strategy, AppMode::Inline).unwrap(), &settings()).answer()
}

#[track_caller]
fn check(source: &str, query: &str, answer: &str) {
    let program = load(source);
    for strategy in BOTH {
        assert_eq!(run(&program, query, strategy), format!("result({answer})"), "{strategy:?}: {query}");
    }
}

/// The machine's answer as the export spells it, for integers, truth values, lists and tuples.
fn spelt(answer: &str) -> String {
    format!("result({})", answer.replace('(', "tuple(").replace("True", "true").replace("False", "false"))
}

#[test]
fn generated_programs_give_the_machines_answer_in_any_order() {
    let mut skipped = 0;
    for seed in 0..cases(25) {
        let generated = generate(seed);
        let (program, query) = (load(&generated.source()), generated.query.to_string());
        for strategy in BOTH {
            let (ended, _) = machine::finish(&program, &query, &under(strategy));
            if ended.steps() >= 5_000 {
                skipped += 1;
                continue;
            }
            let app = if seed % 5 == 0 { AppMode::Explicit } else { AppMode::Inline };
            let text = exported(&program, &query, strategy, app).unwrap();
            let other = if seed % 2 == 0 || ended.steps() > 200 { Order::Text } else { Order::Random };
            for order in [Order::Default, other] {
                let found = finish(&text, &Settings { order, seed, ..settings() }).answer();
                assert_eq!(found, spelt(&ended.answer()), "seed {seed}, {strategy:?}, {order:?}\n{text}");
            }
        }
    }
    assert!(skipped * 10 <= cases(25) * BOTH.len() as u64, "{skipped} runs were too long to try");
}

#[test]
fn by_value_the_rules_fire_as_often_as_in_figure_1() {
    let text = exported(&load(FACTORIAL), "add (addOne (6+1)) (addOne 8)", Strategy::Value, AppMode::Inline).unwrap();
    let tally = finish(&text, &settings()).tally();
    let fired = |name: &str| tally.rules.iter().find(|rule| rule.0 == name).map_or(0, |rule| rule.2);
    // One more A hands the answer to `result`.
    assert_eq!(["ruleA", "ruleB", "add", "addOne", "+"].map(fired), [3, 1, 3, 2, 4]);
}

#[test]
fn the_course_holds_todays_export() {
    let text = exported(&load(FACTORIAL), "add (addOne 1) 3", Strategy::Value, AppMode::Inline).unwrap();
    assert_eq!(text, include_str!("../../sessions/by-value.lmn").replace("\r\n", "\n"));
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
fn a_let_is_computed_once_by_value_and_at_each_use_by_name() {
    let program = load("def one = 1");
    for (strategy, times) in [(Strategy::Value, 1), (Strategy::Outermost, 6)] {
        let text = exported(&program, "let x = one ; p = [x, x, x] in (p, p)", strategy, AppMode::Inline).unwrap();
        let ended = finish(&text, &settings());
        assert_eq!(ended.answer(), "result(tuple([1,1,1],[1,1,1]))");
        assert!(ended.tally().rules.iter().any(|rule| rule.0 == "one" && rule.2 == times));
    }
}

#[test]
fn only_outermost_leaves_unused_work_alone() {
    let program = load("");
    for (query, message) in [
        ("const 1 (div 1 0)", "'division by zero'"),
        ("fst (1, head [])", "'no pattern of head matches'"),
        ("length [undefined]", "undefined"),
    ] {
        assert_eq!(run(&program, query, Strategy::Outermost), "result(1)");
        assert!(run(&program, query, Strategy::Value).contains(&format!("error({message})")), "{query}");
    }
    assert_eq!(run(&program, "take 3 (let xs = 1 : map (* 2) xs in xs)", Strategy::Outermost), "result([1,2,4])");
    assert!(run(&program, "seq undefined 1", Strategy::Outermost).contains("error(undefined)"));
}

#[test]
fn long_is_not_deep() {
    check("", &vec!["1"; 700].join("+"), "700");
    let list = format!("[{}]", vec!["7"; 1_000].join(","));
    check("", &list, &list);
}

#[test]
fn what_has_no_encoding_is_refused() {
    let program = load("def pick x = x > 0 -> Success | x < 1 -> Success\ndef hidden = with y in y =:= 1");
    let refusal = |query, strategy| exported(&program, query, strategy, AppMode::Inline).unwrap_err().render();
    for query in ["x + 1", "1 =:= 1", "pick 1", "hidden", "foldr (&) Success []"] {
        assert!(refusal(query, Strategy::Value).contains("constraints cannot be exported"), "{query}");
    }
    assert!(refusal("1", Strategy::Need).contains("`need` cannot be exported"));
    assert!(refusal("1", Strategy::None).contains("`none` cannot be exported"));
}
