use std::rc::Rc;

use crate::commands::console::Console;
use crate::commands::options::Options;
use crate::host::Memory;
use crate::repl::session::{Replay, Session};

fn session_with(program: &str) -> (Session, Rc<Memory>) {
    let host = Rc::new(Memory::default());
    host.files.0.borrow_mut().insert("A.hs".into(), program.into());
    let mut session = Session::new(Rc::new(Console::new(host.clone())), Options::default());
    session.enter(":load A.hs").unwrap();
    session.enter(":set seed 1").unwrap();
    assert!(host.shown.take().starts_with("Loaded"));
    (session, host)
}

/// Each entry prints this, or something that starts so if that ends in `…`.
fn check(program: &str, exchanges: &[(&str, &str)]) {
    let (mut session, host) = session_with(program);
    for (entry, expected) in exchanges {
        session.enter(entry).unwrap();
        let shown = host.shown.take();
        let fits = expected.strip_suffix('…').map_or(shown.trim_end() == *expected, |start| shown.starts_with(start));
        assert!(fits, "{entry}\ngives {shown}\nand not {expected}");
    }
}

#[test]
fn it_is_the_last_answer_at_its_type() {
    check(
        "import qualified Data.Set as S",
        &[
            ("it", "error: `it` is not defined…"),
            ("2 + 3", "5"),
            ("it * 7", "35"),
            ("head []", "error…"),
            (":type it", "it :: Integer"),
            ("n = 1", ""),
            ("S.fromList [n, n]", "fromList [1]"),
            ("n = 2", "Replaced `n`."),
            ("S.toList it", "[1]"),
        ],
    );
    check("it = 'a'", &[("1", "1"), ("it", "'a'")]);
}

#[test]
fn an_arrow_performs_its_action_once() {
    check(
        "import Data.Array\nimport Data.IORef",
        &[
            ("n <- putStr \"a\" >> return 6", "a"),
            ("n + n", "12"),
            ("(f, xs) <- return (\\x -> let go 0 = n; go k = go (k - 1) in go x, [n ..])", ""),
            ("(f 2, take 2 xs)", "(6,[6,7])"),
            ("a <- return $! listArray (0, 1) \"xy\"", ""),
            ("a ! 1", "'y'"),
            ("do y <- return 1; print y", "1"),
            ("x <- 'a'", "error: `<-` takes the result of an action…"),
            ("r <- newIORef 'a'", "error: the result of this action cannot outlive its run…"),
            ("x <- ioError (userError \"no\")", "error: user error (no)…"),
            ("x", "error: `x` is not defined…"),
            (":reload", "Loaded A.hs: 0 definitions."),
        ],
    );
}

#[test]
fn sprint_shows_what_the_last_query_evaluated() {
    check(
        "xs = map (* 2) [1, 2, 3 :: Int]",
        &[
            (":sprint xs", "xs = _"),
            ("head xs", "2"),
            (":sprint xs", "xs = 2 : _"),
            ("length xs", "3"),
            (":sprint xs", "xs = [_,_,_]"),
        ],
    );
}

#[test]
fn switches_tell_costs_and_types() {
    check(
        "",
        &[
            (":set +t", ""),
            ("c = 'a'", "c :: Char"),
            ("[c]", "\"a\"\nit :: [Char]"),
            (":unset +t", ""),
            (":set +s", ""),
            ("1 + 2", "3\n(1 step, 1 cell at most, …"),
            (":set +x", "error: the switches are…"),
        ],
    );
}

#[test]
fn a_fixity_alone_is_joined_to_its_operator_or_refused() {
    check(
        "",
        &[
            ("a +++ b = a - b", ""),
            ("infixr 5 +++", "Added to `+++`."),
            ("other = 1", ""),
            ("infixl 5 +++", "error: the fixity of `+++` must come with its definition…"),
            ("5 +++ 3 +++ 1", "3"),
        ],
    );
}

#[test]
fn kinds_are_told_and_printf_is_an_action() {
    check(
        "import Text.Printf\nnewtype Fix f = In (f (Fix f))",
        &[
            (":kind Either Int", "Either Int :: * -> *"),
            (":k Fix", "Fix :: (* -> *) -> *"),
            (":k Functor", "Functor :: (* -> *) -> Constraint"),
            (":k Int Int", "error: the type `Int` takes 0 arguments…"),
            ("printf \"%03d\" 7", "007"),
            ("printf \"%d\" :: String", "error: printf: argument list ended prematurely…"),
        ],
    );
}

/// The test fails, and the last query is then `query`, whose answer is `answer`.
fn check_failure(session: &mut Session, host: &Memory, test: &str, query: &str, answer: &str) {
    session.enter(test).unwrap();
    let shown = host.shown.take();
    assert!(shown.ends_with(&format!("now walk through `{query}`\n")), "{test}\n{shown}");
    session.enter(":eval").unwrap();
    assert!(host.shown.take().starts_with(answer), "{test}");
}

const PROPERTIES: &str = "import Test.Hspec\nimport Test.HUnit hiding (Testable)\nimport Test.QuickCheck
data Coin = Heads | Tails deriving Eq
instance Show Coin where show _ = \"a coin\"
instance Arbitrary Coin where arbitrary = elements [Heads, Tails]
small n = n < (7 :: Int)
both a s = \\coin -> a < (2 :: Int) || null (s :: String) || coin == Heads
pick (Positive n) = forAll (elements [n]) (\\k -> ok k) where ok k = k < n * (1 :: Int)
double n = n + n :: Int
flipped Heads = Tails";

#[test]
fn a_counterexample_becomes_the_last_query_under_every_strategy() {
    let (mut session, host) = session_with(PROPERTIES);
    for strategy in ["need", "outermost", "value", "none"] {
        session.enter(&format!(":set strategy {strategy}")).unwrap();
        check_failure(&mut session, &host, "quickCheck both", "both 2 \"a\" Tails", "False");
    }
}

#[test]
fn what_a_failed_test_was_about_becomes_the_last_query() {
    let (mut session, host) = session_with(PROPERTIES);
    for (test, query, answer) in [
        (
            "quickCheck (\\n -> n > 0 ==> double n === n)",
            "(\\n -> n > 0 ==> double n === n) 1",
            "counterexample \"2 /= 1\"",
        ),
        ("quickCheck pick", "(\\k -> (let ok k = k < 1 * 1 in ok) k) 1", "False"),
        // As an Integer, it would hold.
        (
            "quickCheck (forAll (return (2 ^ 62 :: Int)) (\\n -> n + n > 0))",
            "(\\n -> n + n > 0) 4611686018427387904",
            "False",
        ),
        ("quickCheck (\\c -> flipped c == Tails)", "(\\c -> flipped c == Tails) Tails", "error: `flipped` has no rule"),
        ("runTestTT (test [double 1 ~?= 3, double 2 ~?= 4])", "double 1", "2"),
        ("hspec (it \"a\" (flipped Heads `shouldBe` Heads))", "flipped Heads", "a coin"),
        ("hspec (it \"a\" (property (\\n -> drop n \"a\" `shouldBe` \"a\")))", "drop 1 \"a\"", "\"\""),
    ] {
        check_failure(&mut session, &host, test, query, answer);
    }
}

#[test]
fn a_counterexample_is_derived_and_is_tried_again_on_the_mended_program() {
    let derived = "  small 7\n=   { small n = n < (7 :: Int) }\n  7 < 7\n=   { 7 < 7 is False }\n  False";
    check(
        PROPERTIES,
        &[
            ("quickCheck small", "*** Failed! Falsified (after …"),
            (":derive", derived),
            ("small n = n < 8", "Replaced `small`."),
            (":eval", "True"),
            ("runTestTT (double 1 ~?= 2) >> return ()", "Cases: 1  Tried: 1  Errors: 0  Failures: 0"),
        ],
    );
}

#[test]
fn a_replay_runs_no_command_of_the_shell() {
    let (mut session, host) = session_with("");
    session.replay = Some(Replay { folder: "".into(), seed: None, writes_files: true });
    session.enter(":!ls").unwrap();
    assert!(host.shown.take().starts_with("error: a replayed session cannot"));
}
