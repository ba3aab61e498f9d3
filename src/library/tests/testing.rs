//! QuickCheck, HUnit and hspec report as QuickCheck 2.14.2, HUnit 1.6.2 and hspec 2.8.5 do.

use super::check_in;
use crate::engine::Strategy;

const QUICK_CHECK: &str = "import Test.QuickCheck\nimport Test.QuickCheck.Monadic
-- What does not depend on the seed.
least :: Testable p => p -> IO ()
least p = quickCheckWithResult stdArgs {chatty = False} p >>= \\r -> putStr (unwords (reason r : failingTestCase r))";

#[test]
fn quick_check_gives_its_verdicts_under_every_strategy() {
    let cases = [
        ("quickCheck (withMaxSuccess 9 (\\xs -> reverse (reverse xs) == (xs :: [Int])))", "+++ OK, passed 9 tests.\n"),
        ("quickCheck (label \"a\" True)", "+++ OK, passed 1 test (100% a).\n"),
        (
            "quickCheck (withMaxSuccess 2 (\\b -> False ==> b))",
            "*** Gave up! Passed only 0 tests; 20 discarded tests.\n",
        ),
        ("quickCheck (expectFailure True)", "*** Failed! Passed 1 test (expected failure).\n"),
        ("quickCheck (\\xs -> head xs)", "*** Failed! Exception: 'Prelude.head: empty list' (after 1 test):\n[]\n"),
        ("least (\\a b -> a < (3 :: Int) .||. b === (0 :: Word))", "Falsified, Falsified 3 1 1 /= 0"),
    ];
    check_in(QUICK_CHECK, &Strategy::ALL, cases);
}

#[test]
fn quick_check_shrinks_and_counts() {
    let cases = [
        (
            "print (shrink (-10 :: Int), shrink 'A', shrink [1, 2 :: Int])",
            "([10,0,-5,-8,-9],\"abc\",[[],[2],[1],[0,2],[1,0],[1,1]])\n",
        ),
        ("print (take 6 (shrink (3.14 :: Double)))", "[3.0,0.0,2.0,3.1,0.0,1.6]\n"),
        ("least (\\(Fun _ f) -> f \"a\" <= (f \"\" :: Bool))", "Falsified {\"a\"->True, _->False}"),
        (
            "least (\\(NonEmpty xs) (InfiniteList ys _) -> head xs && head ys)",
            "Falsified NonEmpty {getNonEmpty = [False]} [] ++ ...",
        ),
        ("least (monadicIO (pick (return 1) >>= \\n -> run (return n) >>= assert . even))", "Assertion failed 1"),
        (
            "least (checkCoverage (\\b -> cover 90 False \"no\" (b || True))) >> putStr \".\"",
            "Insufficient coverage Only 0% no, but expected 90%.",
        ),
        (
            "quickCheck (withMaxSuccess 2 (\\() -> classify True \"c\" (collect 1 (tabulate \"T\" [\"x\"] True))))",
            "+++ OK, passed 2 tests:\n100% c\n\n100% 1\n\nT (2 in total):\n100% x\n",
        ),
        ("quickCheck (discard :: Bool)", "*** Gave up! Passed only 0 tests; 1 discarded tests.\n"),
        ("generate (vectorOf 200 (choose (1, 6 :: Int))) >>= \\xs -> print (minimum xs, maximum xs)", "(1,6)\n"),
    ];
    check_in(QUICK_CHECK, &[Strategy::Need], cases);
}

#[test]
fn hunit_tells_failures_from_errors() {
    let report = "### Failure in: 0:two\nexpected: 2\n but got: 1\n### Error in:   1:\"a:b\"\nboom\n\
        Cases: 3  Tried: 3  Errors: 1  Failures: 1\n";
    let tests = "[\"two\" ~: 1 ~?= 2, \"a:b\" ~: TestCase (return () >>= \\_ -> error \"boom\"), True ~? \"\"]";
    check_in("import Test.HUnit", &Strategy::ALL, [(format!("runTestTT (TestList {tests}) >> return ()"), report)]);
}

#[test]
fn hspec_reports_and_runs_its_hooks() {
    let program = "import Control.Exception\nimport Test.Hspec\nimport Test.Hspec.QuickCheck\nimport Test.Hspec.Runner";
    let cases = [
        (
            "hspec (describe \"a\" (xit \"b\" False >> prop \"c\" True >> it \"d\" (evaluate (1 `div` 0) `shouldThrow` anyArithException)))",
            "\na\n  b\n    # PENDING: No reason given\n  c\n    +++ OK, passed 1 test.\n  d\n\n3 examples, 0 failures, 1 pending\n",
        ),
        (
            "hspecWith defaultConfig {configFailFast = True} (describe \"a\" (it \"b\" (1 `shouldSatisfy` even) >> it \"c\" True))",
            "\na\n  b FAILED [1]\n\nFailures:\n\n  1) a b\n       predicate failed on: 1\n\n  To rerun use: --match \"/a/b/\"\n\n\
             1 example, 1 failure\n!the program exited with `ExitFailure 1`",
        ),
        (
            "hspec (beforeAll (putStr \"<\" >> return 1) (after print (beforeWith (return . succ) (it \"a\" even >> it \"b\" (`shouldBe` 2)))))",
            "\n<1\na\n1\nb\n\n2 examples, 0 failures\n",
        ),
        ("hspec (it \"a\" False >> fit \"b\" True)", "\nb\n\n1 example, 0 failures\n"),
    ];
    check_in(program, &Strategy::ALL, cases);
}
