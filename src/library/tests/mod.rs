//! The Haskell library gives the answers that GHC 9.0.2 gives.

mod effects;
mod testing;

use crate::commands::workspace::Workspace;
use crate::engine::{End, Settings, Strategy};
use crate::run::run;
use crate::source::Source;
use crate::syntax::Language;

const LAZY: [Strategy; 2] = [Strategy::Need, Strategy::Outermost];

/// Performs each action, and compares what it prints. After a `!` comes the error that ends it.
fn check(strategies: &[Strategy], cases: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>) {
    check_in(include_str!("Samples.hs"), strategies, cases);
}

fn check_in(
    program: &str,
    strategies: &[Strategy],
    cases: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>,
) {
    let samples = Source::new("Samples.hs", program);
    let (workspace, _) = Workspace::load(&crate::host::Memory::default(), vec![samples], Language::Haskell).unwrap();
    let mut wrong = Vec::new();
    for (action, expected) in cases {
        let (action, expected) = (action.as_ref(), expected.as_ref());
        let subject = workspace.query(&Source::new("<query>", action));
        let subject = subject.unwrap_or_else(|errors| panic!("{}", errors[0].render()));
        for &strategy in strategies {
            let mut engine = subject.start(&Settings { strategy, ..Settings::default() });
            let ending = match run(&mut *engine, 1_000_000, |_| true) {
                End::Value => String::new(),
                End::Error(error) => format!("!{}", error.message),
                other => format!("!{}", other.name()),
            };
            let found = format!("{}{ending}", engine.output());
            if found != expected {
                wrong.push(format!("{action}\n  {strategy:?} gives {found}\n  and not {expected}"));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

/// The two sides of each line `case ==> text`. Any other line must be empty or a comment.
fn sides(file: &str) -> impl Iterator<Item = (&str, &str)> {
    let cases = file.lines().map(str::trim_start).filter(|line| !line.is_empty() && !line.starts_with("--"));
    cases.map(|line| line.split_once(" ==> ").expect("a line has an answer"))
}

/// For each line `expression ==> its text`, the action that prints the expression.
fn shown(file: &str) -> impl Iterator<Item = (String, &str)> {
    sides(file).map(|(expression, text)| (format!("putStr (show ({expression}))"), text))
}

#[test]
fn total_answers_are_the_same_under_every_strategy() {
    check(&Strategy::ALL, shown(include_str!("total.txt")));
}

#[test]
fn functions_are_as_lazy_as_in_base() {
    check(&LAZY, shown(include_str!("lazy.txt")));
}

#[test]
fn actions_happen_in_order_and_their_errors_can_be_caught() {
    let cases = [
        ("CM.forM_ \"ab\" putChar >> CM.replicateM_ 2 (print 1)", "ab1\n1\n"),
        ("(putStr \"a\" >> CM.guard False >> putStr \"b\") A.<|> putStr \"c\"", "ac"),
        ("IE.catchIOError (CM.forever getLine) (putStr . show)", "<stdin>: hGetLine: end of file"),
        ("IE.tryIOError (readIO \"x\" :: IO Int) >>= putStr . show", "Left user error (Prelude.readIO: no parse)"),
        ("Env.withArgs [\"x\"] (fmap concat Env.getArgs) >>= putStr", "x"),
        ("putStr \"a\" >> ioError (userError \"b\")", "a!user error (b)"),
    ];
    check(&Strategy::ALL, cases);
}

#[test]
fn the_modules_of_packages_give_their_answers() {
    check_in(include_str!("Packages.hs"), &[Strategy::Need, Strategy::Value], shown(include_str!("packages.txt")));
}

#[test]
fn the_monads_of_mtl_give_their_answers() {
    check_in(include_str!("Monads.hs"), &[Strategy::Need, Strategy::Value], shown(include_str!("monads.txt")));
    let lazy = "take 3 (evalState (mapM (const fresh) (repeat ())) 5) ==> [5,6,7]
take 3 (execWriter (mapM_ note [1 ..])) ==> [1,2,3]
evalState (undefined >> put 1 >> get) 0 ==> 1
take 2 (evalState (mfix (\\xs -> fmap (: xs) fresh)) 4) ==> [4,4]";
    check_in(include_str!("Monads.hs"), &LAZY, shown(lazy));
    let strict = [("print (Strict.evalState (undefined >> put 1 >> get) 0)", "!`undefined` was evaluated")];
    check_in(include_str!("Monads.hs"), &LAZY, strict);
}

#[test]
fn the_global_generator_moves_on_once_for_each_draw() {
    let cases = [
        ("setStdGen (mkStdGen 42) >> mapM (\\_ -> randomRIO (1, 6 :: Int)) \"abcde\" >>= print", "[1,1,3,2,4]\n"),
        ("do { g <- getStdGen; n <- newStdGen; h <- getStdGen; print ((h, n) == split g) }", "True\n"),
    ];
    check_in(include_str!("Packages.hs"), &Strategy::ALL, cases);
}
