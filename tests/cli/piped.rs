//! The REPL with its input piped.

use super::*;

fn repl(input: &str) -> Ran {
    Folder::new().with("fac.ccfl", FACTORIAL).with("bad.ccfl", "def a = b").with("my coin.ccfl", COIN).pipe(&[], input)
}

#[test]
fn only_answers_go_to_standard_output() {
    assert_eq!(repl("1 + 2\n\n-- nothing\ndef a = 4\na").gives(0, "3\n4\n").err, "");
    repl("1 +* 2\n1 / 0\n:nonsense\n3\n:quit\n4").gives(0, "3\n");
}

#[test]
fn an_entry_goes_on_over_lines() {
    repl("def f x = case x of 0 -> 'a'\n  ; n -> 'b'\nf\n 1\n[f 0,\nf 1]").gives(0, "'b'\n\"ab\"\n");
    repl(":{\ndef ev 0 = True\ndef ev n = od (n - 1)\n\ndef od n = n /= 0 && ev (n - 1)\n:}\nev 4").gives(0, "True\n");
    repl(":eval case 1 of 0 -> case 2 of 2 -> 3 ;\n                1 -> 4").gives(0, "4\n");
    repl("(1 +").gives(0, "").says("nothing follows");
    repl(":{\n1").gives(0, "").says("no `:}`");
}

#[test]
fn a_new_definition_replaces_the_old_one_unless_it_breaks_a_caller() {
    repl("def a = 1\ndef b = a + 1\ndef a = 5\nb\ndef a = 'c'\nb")
        .gives(0, "6\n6\n")
        .says("Replaced `a`")
        .says("def b");
    repl("def f 0 = 1\ndef f n = 2\nf 0").gives(0, "2\n").says("between `:{` and `:}`");
}

#[test]
fn a_misspelt_value_suspends_with_a_suggestion() {
    repl("def primes = [2, 3]\nhead prims").gives(0, "Suspended: head prims\n").says("did you mean `primes`?");
    repl("true").gives(0, "true\n").says("did you mean `True`?");
    repl("quit").says("`:quit`");
}

#[test]
fn a_load_that_fails_changes_nothing() {
    repl(":load fac.ccfl\ndef one = 1\n:load bad.ccfl\n:load missing.ccfl\nfac 3 + one").gives(0, "7\n");
    Folder::new().pipe(&["missing.ccfl"], "1").gives(2, "");
}

#[test]
fn a_load_keeps_what_was_entered_while_that_fits() {
    repl("def one = 1\ndef fac = 0\n:load fac.ccfl\n:reload\nfac 3 + one").gives(0, "7\n").says("Replaced `fac`");
    repl(":load fac.ccfl\ndef six = fac 3\n:load my coin.ccfl\n:browse").gives(0, "coin :: Int -> C\n").says("Dropped");
    repl(":load fac.ccfl \"my coin.ccfl\"\n:browse").gives(0, "fac :: Int -> Int\ncoin :: Int -> C\n");
}

#[test]
fn a_command_takes_any_unique_prefix_and_the_last_query() {
    repl("fst (1, 1 / 0)\n:se strat lazy\n:ev\n:t not").gives(0, "1\nnot :: Bool -> Bool\n");
    repl(":s").gives(0, "").says("`:step`, `:sprint`, `:set` or `:save`");
    repl(":step").gives(0, "").says("no query yet");
    assert_eq!(repl("1 + 2\n:step").out, format!("3\n{}", repl(":trace 1 + 2").out));
}

#[test]
fn settings_are_listed_changed_and_reset() {
    let value = |input| repl(input).out.split_whitespace().nth(1).unwrap().to_string();
    assert_eq!(value(":set print-limit"), "2000");
    assert_eq!(value(":set max-steps 5\n:set max-steps many\n:set max-steps"), "5");
    assert_eq!(value(":set seed 5\n:set seed random\n:set seed"), "random");
    assert_eq!(value(":set strategy cbn\n:set"), "outermost");
    repl(":set max-steps 1\n1 + 2 + 3\n:set max-steps default\n:eval").gives(0, "6\n").says(":set max-steps N");
}

#[test]
fn names_and_queries_are_described() {
    repl(":type (.)\n:type +\n:type x =:= [1]").gives(
        0,
        "(.) :: (a -> b) -> (c -> a) -> c -> b\n(+) :: Int -> Int -> Int\nx =:= [1] :: C\n  with x :: [Int]\n",
    );
    repl(":load fac.ccfl\n:info fac").gives(0, &format!("fac :: Int -> Int\n{FACTORIAL}-- from fac.ccfl:1\n"));
    repl(":info () (,) (->)").gives(0, &"-- built in\n".repeat(3));
    repl(":info lenght\n:type mpa").gives(0, "").says("`length`").says("`map`");
    repl(":rules nto").gives(0, "").says("did you mean `not`?");
    assert!(repl(":rules not").out.starts_with("{not("));
}

#[test]
fn a_path_leads_to_the_final_state_that_was_asked_for() {
    for (number, binding) in [(1, "x = 0"), (2, "x = 1")] {
        let out = repl(&format!(":load my coin.ccfl\n:explore coin x\n:path {number}")).out;
        let (listing, trace) = out.split_once("step 0").unwrap();
        assert!(listing.contains(&format!("{number}. Success {{{binding}}}")) && trace.contains(binding), "{out}");
    }
}

#[test]
fn an_lmntal_program_is_the_query() {
    let folder = Folder::new().with("p.lmn", "a. a :- b.");
    folder.pipe(&["--hide-rules"], "1\n:load p.lmn\n:eval\n2\n:load p.lmn\n:eval").gives(0, "1\nb\n2\nb\n");
}
