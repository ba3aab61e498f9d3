//! The commands, their formats and their exit statuses.

use std::io::Read;

use serde_json::{Value, json};

use super::*;

fn eval(query: &str, more: &[&str]) -> Ran {
    let folder = Folder::new().with("p.ccfl", [FACTORIAL, COIN].concat());
    folder.run(&[&["eval", "p.ccfl", "-e", query], more].concat())
}

fn parse(line: &str) -> Value {
    serde_json::from_str(line).unwrap()
}

#[test]
fn each_outcome_has_its_status() {
    assert_eq!(eval("fac 5", &[]).gives(0, "120\n").err, "");
    eval("-1", &[]).gives(0, "-1\n");
    eval("x =:= 1", &[]).gives(0, "Success {x = 1}\n");
    eval("1 =:= 2", &[]).gives(1, "Fail\n").says("`1` and `2`");
    eval("1 / 0", &[]).gives(1, "").says("zero");
    eval("1 +", &[]).gives(2, "").says("<query>:1:4");
    eval("4 + x", &[]).gives(3, "Suspended: 4 + x\n").says("waits for `x`");
    eval("fac 0", &["--max-steps", "99"]).gives(4, "").says("--max-steps").says("ccfl compare");
    eval("fac 0", &["--max-size", "99"]).gives(4, "").says("--max-size");
}

#[test]
fn usage_errors_say_what_is_wrong() {
    let folder = Folder::new().with("a.lmn", "a.");
    folder.run(&["eval"]).gives(2, "").says("`-e`");
    folder.run(&["eval", "a.lmn", "-e", "1"]).gives(2, "").says("takes no query");
    folder.run(&["compare", "a.lmn"]).gives(2, "").says("no strategies");
    folder.run(&["evl"]).gives(2, "").says("ccfl eval");
    eval("1", &["--strategy", "lasy"]).gives(2, "").says("outermost");
    eval("1", &["--max-steps", "-1"]).gives(2, "").says("whole number");
}

#[test]
fn settings_go_anywhere_and_have_other_names() {
    let query = "fst (1, 1 / 0)";
    for name in ["outermost", "name", "cbn", "call-by-name", "need", "lazy", "call-by-need"] {
        Folder::new().run(&["--strategy", name, "eval", "-e", query]).gives(0, "1\n");
    }
    for name in ["value", "innermost", "cbv", "call-by-value"] {
        eval(query, &["--strategy", "need", "--strategy", name]).gives(1, "");
    }
    eval("fac 3", &["--max-steps", "0", "--max-size", "1_000"]).gives(0, "6\n");
}

#[test]
fn json_counts_the_rules() {
    let wanted = json!({"outcome": "value", "answer": "2", "steps": 6, "rules": {"fac": 2, "-": 1, "*": 1, "A": 2}, "peak_cells": 3});
    assert_eq!(parse(&eval("fac 2", &["--format", "json"]).out), wanted);
    let failed = parse(&eval("1 / 0", &["--format", "json"]).out);
    assert_eq!((&failed["outcome"], &failed["answer"]), (&json!("error"), &Value::Null));
}

#[test]
fn a_drawn_seed_is_shown_and_repeats_the_run() {
    let query = "coin a & coin b & coin c & coin d & coin e & coin f & coin g & coin h";
    let drawn = eval(query, &[]);
    let seed = drawn.err.split("--seed ").nth(1).unwrap().split('`').next().unwrap();
    assert_eq!(eval(query, &["--seed", seed]).gives(0, &drawn.out).err, "");
}

#[test]
fn all_lists_exact_probabilities() {
    eval("coin x & coin y & x =:= y", &["--all"])
        .gives(0, "Fail                    1/2\nSuccess {x = 0, y = 0}  1/4\nSuccess {x = 1, y = 1}  1/4\n");
    let partial = eval("coin x & coin y", &["--all", "--max-states", "2"]);
    assert!(partial.status == 4 && partial.says("max-states").out.contains("(not reached)"));
}

#[test]
fn all_names_explore_only_where_another_order_can_end_otherwise() {
    let race = "(x =:= 1 -> Success | True -> Fail) & x =:= 1";
    eval(race, &["--all"]).gives(0, "Fail  1\n").says("as `ccfl explore` shows: Success {x = 1}");
    eval("(x =:= 1 -> Success | True -> Success) & x =:= 1 & y =:= sum [1..3000]", &["--all"])
        .says("may end otherwise");
    for query in ["fac 3", "coin x & coin y & x =:= y", "(x =:= 1 -> y =:= 2 | True -> y =:= 2) & x =:= 1"] {
        assert_eq!(eval(query, &["--all"]).err, "", "{query}");
    }
}

#[test]
fn an_awaited_name_that_occurs_once_is_taken_for_a_slip() {
    for query in ["x =:= total + 1", "x =:= total + length \"total\" -- total"] {
        eval(query, &[]).says("`total` is not defined");
    }
    for query in ["x =:= total + total", "(x, spare) =:= (y + length \" waits for `spare`\", 1)"] {
        assert!(!eval(query, &[]).says("waits for").err.contains("not defined"), "{query}");
    }
}

#[test]
fn an_infinite_answer_stops_at_the_print_limit() {
    eval("[1..]", &["--strategy", "need", "--print-limit", "3"]).gives(4, "[1,2,3,…\n").says("--print-limit");
    eval("[1..]", &["--strategy", "need", "--print-limit", "3", "--ascii"]).gives(4, "[1,2,3,...\n");
    eval("[1, 1 / 0]", &["--strategy", "need"]).gives(1, "[1,…\n");
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let endless = ["--strategy", "need", "--print-limit", "0", "--max-steps", "0", "-e"];
    for (command, query) in [("eval", "[1..]"), ("eval", "let c = 1 : c in c"), ("trace", "length [1..]")] {
        let folder = Folder::new();
        let mut child = folder.command(&[&[command], &endless[..], &[query]].concat()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 4]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()), "{query}");
    }
}

#[test]
fn trace_prints_one_json_line_a_state() {
    let ran = Folder::new().run(&["trace", "-e", "1 + 2 * 3", "--format", "json"]);
    let states: Vec<_> =
        ran.out.lines().map(parse).map(|state| (state["rule"].clone(), state["term"].clone())).collect();
    let wanted = [(None, "1 + 2 * 3"), (Some("*"), "1 + 6"), (Some("A"), "1 + 6"), (Some("+"), "7")];
    assert_eq!(states, wanted.map(|(rule, term)| (json!(rule), json!(term))));
}

#[test]
fn without_a_terminal_step_prints_the_trace() {
    let [step, trace] = ["step", "trace"].map(|command| Folder::new().run(&[command, "-e", "1 + 2", "--ascii"]));
    assert!(step == trace && step.out.contains("Z=1+2") && step.out.is_ascii());
}

#[test]
fn a_limit_is_a_row_of_compare() {
    let ran = Folder::new().with("p.ccfl", FACTORIAL).run(&[
        "compare",
        "p.ccfl",
        "-e",
        "const 1 (fac 0)",
        "--max-steps",
        "50",
    ]);
    let ends: Vec<_> = ran.out.lines().map(|row| row.rsplit("  ").next().unwrap()).collect();
    assert_eq!((ran.status, ends), (0, vec!["outcome", "limit: max-steps", "1", "1", "1"]));
}

#[test]
fn explore_reports_the_space_and_says_when_it_is_partial() {
    let folder = Folder::new().with("two.lmn", "a. a :- b(\"x\\\"y\"). a :- c. c :- a.");
    let whole = json!({"states": 3, "transitions": 3, "finals": ["b(\"x\\\"y\")"], "deadlocks": 0, "cycles": 1, "partial": false});
    assert_eq!(parse(&folder.run(&["explore", "two.lmn", "--hide-rules", "--format", "json"]).out), whole);
    let dot = folder.run(&["explore", "two.lmn", "--hide-rules", "--format", "dot"]).out;
    assert!(dot.contains(r#"[label="b(\"x\\\"y\")", peripheries=2]"#) && dot.matches(" -> ").count() == 3, "{dot}");
    let partial = folder.run(&["explore", "two.lmn", "--max-states", "2"]);
    assert!(partial.status == 4 && partial.says("--max-states").out.starts_with("A partial result: 2 states"));
}

#[test]
fn compile_prints_rules_and_check_only_messages() {
    let folder = Folder::new().with("p.ccfl", "def same x = x\ndef same 1 = 2").with("bad.ccfl", "def a = b");
    assert!(folder.run(&["compile", "p.ccfl"]).out.contains("same(X,V0)"));
    folder.run(&["check", "p.ccfl"]).gives(0, "").says("warning");
    folder.run(&["check", "p.ccfl", "bad.ccfl"]).gives(2, "").says("bad.ccfl:1:9");
}

#[test]
fn completions_know_the_commands_and_the_strategies() {
    let script = Folder::new().run(&["completions", "bash"]).out;
    assert!(script.contains("explore") && script.contains("value outermost need none"));
}

#[test]
fn the_prelude_means_what_haskells_does() {
    let cases = [
        ("(take (-1) [1], take 5 [1,2], drop (-1) [1], drop 5 [1], replicate (-1) 0)", "([],[1,2],[1],[],[])"),
        ("([3..1], [1,3..6], [5,3..0], ['a'..'e'], ['a','c'..'g'])", "([],[1,3,5],[5,3,1],\"abcde\",\"aceg\")"),
        ("(0 ^ 0, (-2) ^ 5, abs (-3), subtract 1 5, odd (-1), max \"ab\" \"b\")", "(1,-32,3,4,True,\"b\")"),
        ("(last [1,2], length \"abc\", [4,5] !! 1, maximum [1,3,2], minimum [2,1], product [])", "(2,3,5,3,1,1)"),
        (
            "(and [], or [], any even [1,2], all even [1,2], 2 `elem` [1,2], null [])",
            "(True,False,True,False,True,True)",
        ),
        ("(takeWhile odd [1,2,3], dropWhile odd [1,2,3], concatMap (replicate 2) [1,2])", "([1],[2,3],[1,1,2,2])"),
        (
            "let (a, b:_) = (1, [2]) ; l@(Just c) = Just 3 in (a, b, c, l, uncurry (curry fst) (1, 2))",
            "(1,2,3,Just 3,1)",
        ),
    ];
    for strategy in ["value", "outermost", "need", "none"] {
        let queries: String = cases.iter().map(|(query, _)| format!("{query}\n")).collect();
        let answers: String = cases.iter().map(|(_, answer)| format!("{answer}\n")).collect();
        Folder::new().pipe(&["--strategy", strategy], queries).gives(0, &answers);
    }
    eval("2 ^ (-1)", &[]).gives(1, "").says("a negative exponent");
    eval("[1] !! (-1)", &[]).gives(1, "").says("a negative index");
    eval("head []", &[]).gives(1, "").says("`head`");
    let lazy = "(take 0 undefined, zip [] undefined, drop 0 [], and (False : undefined), undefined ^ 0, let (a, b) = undefined in 1)";
    eval(lazy, &["--strategy", "need"]).gives(0, "([],[],[],False,1,1)\n");
}

#[test]
fn the_prelude_consumes_a_stream_in_constant_space() {
    for query in [
        "sum [1..3000]",
        "length [1..3000]",
        "[1..] !! 3000",
        "last [1..3000]",
        "head (drop 3000 [1..])",
        "maximum [1..3000]",
    ] {
        assert_eq!(eval(query, &["--strategy", "need", "--max-size", "50"]).err, "", "{query}");
        assert_eq!(eval(query, &["--strategy", "name", "--max-steps", "200000"]).err, "", "{query}");
    }
}

#[test]
fn a_query_without_a_command_takes_the_options_of_eval() {
    let folder = Folder::new().with("coin.ccfl", COIN);
    for options in [&["--format", "json"][..], &["--all"], &["--all", "--format=json"]] {
        let arguments = [&["eval", "coin.ccfl", "-e", "coin x", "--seed", "1"], options].concat();
        folder.run(&arguments[1..]).gives(0, &folder.run(&arguments).out);
    }
    folder.run(&["--all"]).gives(2, "").says("--expr");
}

#[test]
fn an_unknown_name_that_a_query_waits_for_is_named() {
    for query in ["pi * 2", "y =:= pi * 2"] {
        eval(query, &[]).says("`pi` is not defined");
    }
    assert!(!eval("x + 2 =:= 4", &[]).err.contains("not defined"));
}

#[test]
fn a_reduced_search_is_suggested_and_finishes() {
    let (folder, query) = (Folder::new(), "a =:= sum [1..3] & b =:= sum [1..4] & c =:= sum [1..5]");
    let explore = |more: &[&str]| folder.run(&[&["explore", "-e", query, "--max-states", "900"], more].concat());
    explore(&[]).says("ccfl explore --reduced");
    assert!(explore(&["--reduced"]).out.contains("1. Success {a = 6, b = 10, c = 15}"));
    let typed = folder.pipe(&[], format!(":explore --reduced {query}\n"));
    assert!(typed.out.contains("1 final state"), "{}", typed.out);
}
