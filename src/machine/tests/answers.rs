//! What functional queries give, and what they cost.

use super::{FACTORIAL, answer, assert_answers, check_query, finish, load, start, under};
use crate::engine::{End, Engine, Settings, Strategy, Window};
use crate::machine::Machine;
use crate::run::run;

const LAZY: [Strategy; 2] = [Strategy::Outermost, Strategy::Need];

fn check(source: &str, strategies: &[Strategy], cases: &[(&str, &str)]) {
    assert_answers(&load(source), strategies, cases);
}

fn fired(source: &str, query: &str, strategy: Strategy, rule: &str) -> u64 {
    let tally = finish(&load(source), query, &under(strategy)).0.tally();
    tally.rules.iter().find(|entry| entry.0 == rule).map_or(0, |entry| entry.2)
}

#[test]
fn integers_are_unbounded_and_division_rounds_down() {
    let cases = [
        ("fac 22", "1124000727777607680000"),
        ("2 ^ 60 - 1 + 1 == 2 ^ 60", "True"),
        ("(2 ^ 64 - 2 ^ 64, -(2 ^ 60), 0 - 2 ^ 60 - 1)", "(0,-1152921504606846976,-1152921504606846977)"),
        ("(7 / (-2), mod 7 (-2), div (-(2 ^ 70)) 3 * 3 + mod (-(2 ^ 70)) 3 + 2 ^ 70)", "(-4,-1,0)"),
        ("case 2 ^ 64 of 18446744073709551616 -> 'y' ; _ -> 'n'", "'y'"),
    ];
    check(FACTORIAL, &Strategy::ALL, &cases);
}

#[test]
fn equations_take_guards_and_fall_through() {
    let source = "def sign n | n < 0 = -1 | even n && n > 0 = 2\ndef sign 0 = 0\ndef sign _ | otherwise = 1";
    check(source, &Strategy::ALL, &[("map sign [-4, 0, 3, 4]", "[-1,0,1,2]")]);
}

#[test]
fn a_bang_evaluates_its_variable() {
    let source = "def lazy x = 1\ndef strict (!x) = 1";
    check(
        source,
        &LAZY,
        &[("lazy (1 / 0)", "1"), ("strict (1 / 0) == 1 || True", &answer(&load(""), "1 / 0", &under(Strategy::Need)))],
    );
}

#[test]
fn an_operator_can_be_a_parameter() {
    check("def twice (<+>) x = x <+> x", &Strategy::ALL, &[("(twice (*) 3, (\\(+) -> 7 + 2) (-))", "(9,5)")]);
}

#[test]
fn ranges_of_characters_pass_the_surrogates_and_end() {
    let cases =
        [("['a','c'..'g']", "\"aceg\""), ("length ['\\55295'..'\\57344']", "2050"), ("length ['\\1114110'..]", "2")];
    check("", &Strategy::ALL, &cases);
}

#[test]
fn without_a_strategy_a_list_keeps_pace_with_its_consumer() {
    // The steps of the released version, which let these queries end within the limits.
    let cases = [
        ("[1..] !! 20000", 140_005),
        ("head (drop 20000 [1..])", 140_007),
        ("last (take 20000 [1,3..])", 220_002),
        ("sum (replicate 1500 1)", 12_003),
        ("sum (concatMap (replicate 2) [1..1500])", 42_008),
        ("[1..1000000000000000000] !! 20000", 200_008),
        ("[1,3..1000000000000000000] !! 20000", 280_012),
    ];
    for (query, most_steps) in cases {
        let (machine, end) = finish(&load(""), query, &Settings { max_size: 100, ..under(Strategy::None) });
        assert!(matches!(end, End::Value) && machine.steps() <= most_steps, "{query}: {} steps", machine.steps());
    }
}

#[test]
fn answers_print_as_show_does() {
    let cases = [
        ("(tail \"a\", [\"\"], Just (tail \"a\"), tail [1])", "(\"\",[\"\"],Just \"\",[])"),
        ("Box (Just (-1)) [-1] \"é1\\n\"", "Box (Just (-1)) [-1] \"\\233\\&1\\n\""),
        ("((), [Left 'a', Right (1, -2)])", "((),[Left 'a',Right (1,-2)])"),
        ("(map (+ 1), 2)", "(<function>,2)"),
    ];
    check("data Box a = Box (Maybe Int) [Int] [a]", &Strategy::ALL, &cases);
}

#[test]
fn comparison_follows_the_order_of_declaration_and_is_lazy() {
    let source = "data T = Leaf | Node T Int T";
    let cases = [
        ("(Leaf < Node Leaf 1 Leaf, Node (Node Leaf 2 Leaf) 0 Leaf > Node (Node Leaf 1 Leaf) 9 Leaf)", "(True,True)"),
        ("([[1,2],[3]] < [[1,2],[3,0]], (\"ab\", 2) >= (\"ab\", 3), () == ())", "(True,False,True)"),
        ("[id] == [id]", "error: functions cannot be compared, as in `[id] == [id]`"),
    ];
    check(source, &Strategy::ALL, &cases);
    check(
        source,
        &LAZY,
        &[("(1, undefined) < (2, undefined)", "True"), ("Node Leaf 1 undefined == Node Leaf 2 undefined", "False")],
    );
}

#[test]
fn errors_name_their_cause() {
    let cases = [
        ("1 + 6 / 0", "error: division by zero in `6 / 0`"),
        ("head (tail [1])", "error: `head` has no rule that matches `head []`"),
        ("case 3 of 1 -> 2", "error: no alternative of this `case` matches `3`"),
        ("(\\[x] -> x + 1) []", "error: the patterns of a lambda do not match in `(\\[x] -> x + 1) []`"),
        ("[1, undefined]", "error: `undefined` was evaluated"),
        ("chr (-1)", "error: no character has this code: `chr (-1)`"),
        ("partial 0 1", "error: no alternative of this `case` matches `1`"),
    ];
    check("def partial 0 n = case n of 0 -> 0\ndef partial _ _ = 9", &Strategy::ALL, &cases);
}

#[test]
fn an_error_that_nothing_needs_counts_only_by_value() {
    for query in ["length [1 / 0, head []]", "let x = 1 / 0 in 2", "let a = 1 ; b = [a / 0] ; f y = y in f 2"] {
        check("", &[Strategy::Outermost, Strategy::Need, Strategy::None], &[(query, "2")]);
        check("", &[Strategy::Value], &[(query, "error: division by zero in `1 / 0`")]);
    }
    // Work that only an unused function or value mentions is still done.
    for query in ["let x = 1 / 0 ; f y = x in 2", "let x = 1 / 0 ; y = [x] in 2", "let x = 1 / 0 in let y = x in 2"] {
        check("", &[Strategy::Value], &[(query, "error: division by zero in `1 / 0`")]);
    }
}

#[test]
fn a_value_that_needs_itself_is_an_error_by_need_and_a_loop_otherwise() {
    let program = load("def w = w\ndef a = b + 1\ndef b = a * 2");
    for query in
        ["let x = x + 1 in x", "let x = x in x", "let x = y ; y = x in x + 1", "w", "a", "let l = tail l in head l"]
    {
        assert!(answer(&program, query, &under(Strategy::Need)).ends_with("depends on itself"), "{query}");
        for strategy in [Strategy::Value, Strategy::Outermost, Strategy::None] {
            assert_eq!(answer(&program, query, &Settings { max_steps: 500, ..under(strategy) }), "max-steps");
        }
    }
}

#[test]
fn work_is_copied_by_name_and_shared_by_need() {
    let source = "def both l = head l + head l
def whole l = case l of x:_ -> x + head l
def six = 2 * 3
def costly = const (2 * 3)
def forced n = case n of 0 -> 0 ; m -> m + m";
    let cases = [
        ("both [2 * 3]", 2),
        ("whole [2 * 3]", 2),
        ("six + six", 2),
        ("costly 1 + costly 2", 2),
        ("forced (2 * 3)", 1),
    ];
    for (query, by_name) in cases {
        assert_eq!(fired(source, query, Strategy::Outermost, "*"), by_name, "{query}");
        assert_eq!(fired(source, query, Strategy::Need, "*"), 1, "{query}");
    }
}

#[test]
fn an_element_of_a_shared_stream_takes_linear_time() {
    let program = load("def fibs = 0 : 1 : zipWith (+) fibs (tail fibs)");
    let steps = |count: u64| finish(&program, &format!("fibs !! {count}"), &under(Strategy::Need)).0.steps();
    assert_eq!(steps(200) - steps(100), steps(300) - steps(200));
}

#[test]
fn without_sharing_need_has_the_trace_of_outermost() {
    let program = load("def plus a b = a + b\ndef pick a _ = a\ndef count [] = 0\ndef count (_:t) = 1 + count t");
    let query = "(plus (pick (count [1,2]) 0) (2 * 3), pick (id 'a') 1)";
    let [mut by_name, mut by_need] = LAZY.map(|strategy| start(&program, query, &under(strategy)));
    while by_name.end().is_none() {
        let [a, b] = [&mut by_name, &mut by_need].map(|machine| {
            machine.advance(1);
            machine.snapshot(&Window::whole())
        });
        assert_eq!((a.cells, a.term), (b.cells, b.term));
    }
}

#[test]
fn loops_and_streams_run_in_constant_space() {
    let source = "def loop n = case n of 0 -> 0 ; m -> loop (m - 1)
def nats = enumFrom 0
def ring n = let c = n : n + 1 : c in c
def rings n = case n of 0 -> 0 ; m -> seq (ring m !! 3) (rings (m - 1))";
    let program = load(source);
    let small = |strategy| Settings { max_size: 400, ..under(strategy) };
    assert_eq!(answer(&program, "loop 5000", &small(Strategy::Value)), "0");
    for (query, expected) in [
        ("sum [1..3000]", "4501500"),
        ("nats !! 3000", "3000"),
        ("rings 1000", "0"),
        ("[1..2000] == [1..2000]", "True"),
    ] {
        assert_eq!(answer(&program, query, &small(Strategy::Need)), expected, "{query}");
    }
}

#[test]
fn limits_hold_at_their_edge() {
    let program = load(FACTORIAL);
    let with = |settings| answer(&program, "fac 3", &settings);
    assert_eq!(with(Settings { max_steps: 11, ..Settings::default() }), "6");
    assert_eq!(with(Settings { max_steps: 10, ..Settings::default() }), "max-steps");
    for strategy in Strategy::ALL {
        assert_eq!(answer(&program, "fac 0", &Settings { max_size: 500, ..under(strategy) }), "max-size");
        let printed = |print_limit| finish(&program, "map (+ 0) [1,2,3]", &Settings { print_limit, ..under(strategy) });
        assert!(matches!(printed(3), (machine, End::Value) if machine.answer() == "[1,2,3]"));
        assert!(matches!(printed(2), (machine, End::Limit(_)) if machine.answer() == "[1,2,…"));
    }
    let doubled: String = (1..60).map(|level| format!("a{level} = a{0} + a{0} ; ", level - 1)).collect();
    let query = format!("let {doubled}a0 = 1 + 1 in a59");
    assert_eq!(answer(&program, &query, &Settings { max_size: 5_000, ..under(Strategy::Outermost) }), "max-size");
}

#[test]
fn infinite_and_cyclic_answers_stop_at_the_print_limit() {
    let program = load("data T = T T\ndef ones = 1 : ones");
    for (query, expected) in
        [("ones", "[1,1,1,…"), ("[5..]", "[5,6,7,…"), ("let t = T t in t", "T (T (T …"), ("repeat 'a'", "\"aaa…")]
    {
        for strategy in LAZY {
            let (machine, end) = finish(&program, query, &Settings { print_limit: 3, ..under(strategy) });
            assert!(matches!(end, End::Limit(_)));
            assert_eq!(machine.answer(), expected);
        }
    }
}

#[test]
fn an_answer_prints_as_it_is_produced() {
    let mut machine = start(&load(""), "map (\\n -> (n, \"ab\")) [1..3]", &under(Strategy::Need));
    let mut printer = machine.printer().expect("there are no free variables");
    let mut pieces = Vec::new();
    while !printer.is_done() {
        machine.advance(1);
        pieces.extend(Some(printer.more(&machine)).filter(|piece| !piece.is_empty()));
    }
    assert!(pieces.len() > 3);
    assert_eq!(pieces.concat(), "[(1,\"ab\"),(2,\"ab\"),(3,\"ab\")]");
}

#[test]
fn long_is_not_deep() {
    let program = load("def depth n = case n of 0 -> 0 ; m -> 1 + depth (m - 1)");
    let sum = vec!["1"; 10_000].join(" + ");
    let list = format!("length [{}]", vec!["1 + 1"; 10_000].join(","));
    for query in ["depth 10000", &sum, &list] {
        let checked = check_query(&program, query);
        for strategy in Strategy::ALL {
            let mut machine = Machine::new(&program, &checked, &under(strategy));
            assert_eq!(machine.snapshot(&Window::whole()).term.text, query);
            run(&mut machine, u64::MAX, |_| true);
            assert_eq!(machine.answer(), "10000");
        }
    }
}

#[test]
fn reading_back_keeps_source_forms_and_renames_only_against_capture() {
    let program =
        load("def map = 1\ndef y = 2\ndef curried a = \\y -> \\z -> a + y\ndef adders a = let add b = a + b in add");
    let after = |query: &str, steps| {
        let mut machine = start(&program, query, &under(Strategy::Outermost));
        (0..steps).for_each(|_| machine.advance(1));
        machine.snapshot(&Window::whole()).term.text
    };
    let unchanged = [
        "1 - (2 - 3) - 4 * (-5)",
        "(if True then 1 else 2) + if False then -1 else 7 `div` 2",
        "case [1] of [] -> (case 1 of _ -> 0) ; l@(x : _) -> x",
        "Prelude.map (+ map) [1..3] ++ Prelude.map (2 ^) [1 + 1 ..]",
        "let f 0 = 'a' ; f n = f (n - 1) in (f 2 : tail \"bc\",\\x y -> x && y || x)",
        "(negate . abs) (-1)",
    ];
    unchanged.into_iter().for_each(|query| assert_eq!(after(query, 0), query));
    assert_eq!(after("curried y", 1), "\\y1 -> \\z -> y + y1");
    assert_eq!(after("curried 3", 1), "\\y -> \\z -> 3 + y");
    assert_eq!(after("(adders 1, adders 2)", 6), "let add b = 1 + b ; add1 b = 2 + b in (add,add1)");
}
