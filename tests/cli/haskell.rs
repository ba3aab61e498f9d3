//! Haskell in the front ends: the language that follows the files, and programs that read and write.

use super::*;

const ASKS: &str = r#"import System.Environment
main = do
  putStr "Name? "
  name <- getLine
  words <- getArgs
  putStr (unwords (name : words))
"#;

fn folder() -> Folder {
    Folder::new().with("Asks.hs", ASKS).with("fac.ccfl", FACTORIAL).with("Bad.hs", "f x = y")
}

#[test]
fn arguments_follow_two_dashes_after_a_haskell_file() {
    folder().pipe(&["eval", "Asks.hs", "--", "-a", "b c"], "Ann\r\n").gives(0, "Name? Ann -a b c");
    folder().pipe(&["Asks.hs", "--", "a"], "Ann").gives(0, "Name? Ann a");
    folder().run(&["eval", "-e", "fac 3", "--", "fac.ccfl"]).gives(0, "6\n");
    folder().pipe(&["--", "fac.ccfl"], "fac 3").gives(0, "6\n");
}

#[test]
fn the_rest_of_the_input_follows_what_was_read_under_every_strategy() {
    for strategy in ["value", "outermost", "need", "none"] {
        for (first, rest) in [("getChar", "b\ncd\nef\n"), ("getLine >> getChar", "d\nef\n"), ("getLine", "cd\nef\n")] {
            let query = format!("{first} >> getContents >>= putStr");
            folder().pipe(&["eval", "Asks.hs", "--strategy", strategy, "-e", &query], "ab\ncd\nef\n").gives(0, rest);
        }
    }
}

#[test]
fn a_program_reads_the_lines_after_its_entry() {
    folder().pipe(&["Asks.hs"], "main\n  Ann\n1 + 1").gives(0, "Name?   Ann\n2\n");
    folder().pipe(&["Asks.hs"], ":main a 'b c'\nAnn\n:eval\nBob").gives(0, "Name? Ann a b c\nName? Bob a b c\n");
    folder().pipe(&["Asks.hs"], "mapM (const getLine) \"ab\"\n\n:quit\n3").gives(0, "[\"\",\":quit\"]\n3\n");
    folder().pipe(&["Asks.hs"], "main").gives(0, "Name? \n").says("end of the input");
}

#[test]
fn a_line_is_read_once_and_never_by_looking_ahead() {
    let ran = folder().pipe(&["Asks.hs"], ":compare main\nAnn\n7");
    assert!(ran.out.matches("Name? Ann").count() == 4 && ran.out.ends_with("\n7\n"), "{ran:?}");
    assert!(folder().pipe(&["Asks.hs"], ":explore main\nAnn\n7").out.ends_with("steps)\n7\n"));
    assert!(folder().pipe(&["Asks.hs"], ":trace 0..1 main\n6 * 7").out.ends_with("\n42\n"));
    let out = folder().pipe(&["explore", "Asks.hs", "-e", "let go = getLine >> go in go"], "a\na\n").out;
    assert!(out.contains("1 final state, 0 deadlocks, 0 cycles"), "{out}");
}

#[test]
fn a_trace_shows_what_each_step_wrote() {
    let trace = |format| folder().pipe(&["trace", "Asks.hs", "--format", format], "Ann\n").out;
    assert!(trace("text").contains(r#"wrote "Name? ""#) && trace("text").contains(r#"read "Ann\n""#));
    assert!(trace("terms").contains(r#"-- wrote "Name? ""#));
    let states =
        trace("json").lines().map(|line| serde_json::from_str(line).unwrap()).collect::<Vec<serde_json::Value>>();
    assert_eq!(states.iter().filter_map(|state| state["output"].as_str()).collect::<String>(), "Name? Ann");
}

#[test]
fn a_saved_session_replays_without_the_entries_that_read() {
    let folder = folder();
    let input = ":main a\nAnn\n:trace 0..0\nputStr \"x\"\nputStrLn \"ccfl> 1\"\n:load fac.ccfl\nfac 3\n:save s";
    folder.pipe(&["Asks.hs"], input).says("Saved");
    assert!(folder.read("s").contains("ccfl> -- :main a\n") && folder.read("s").contains("\"x\"\nx\n"));
    folder.run(&["replay", "--check", "s"]).gives(0, "");
}

#[test]
fn the_language_and_its_strategy_follow_the_files() {
    let value = |input: &str, name| {
        let out = folder().pipe(&[], format!("{input}\n:set {name}")).out;
        out.lines().last().unwrap().split_whitespace().nth(1).unwrap().to_string()
    };
    for (input, language, strategy) in [
        (":load Asks.hs\n:reload", "haskell", "need"),
        (":load Bad.hs", "haskell", "need"),
        (":load fac.ccfl\n:load Bad.hs", "ccfl", "value"),
        (":example figure-3\n:load Asks.hs", "haskell", "need"),
        (":example figure-3\n:load fac.ccfl", "ccfl", "outermost"),
        (":example fibs\n:load fac.ccfl", "ccfl", "value"),
        (":set strategy value\n:load Asks.hs", "haskell", "value"),
        (":set language haskell\n:example figure-1", "ccfl", "value"),
    ] {
        assert_eq!([value(input, "language"), value(input, "strategy")], [language, strategy], "{input}");
    }
}

#[test]
fn only_more_of_a_function_is_added_to_it() {
    let repl = |input: &str| folder().pipe(&["--language", "haskell"], input);
    let others = ["import Data.Maybe", ":m Data.Char", "data T = T", "type N = Int", "class C a", "y :: Int", "y = 2"];
    for other in others.into_iter().chain(["instance Show (a -> b) where show _ = []"]) {
        assert_eq!(repl(&format!("x = 1\n{other}\nx")).gives(0, "1\n").err, "", "{other}");
    }
    repl(":{\na +++ b = a - b\nx = 1\n:}\ninfixr 5 +++\n1 +++ 2 +++ 3").gives(0, "2\n").says("Added to `+++`");
}

#[test]
fn equations_that_follow_each_other_join_unless_one_corrects_another() {
    let repl = |input| folder().pipe(&["--language", "haskell"], input);
    repl("f :: Int -> Int\nf 0 = 1\nf n = n * f (n - 1)\nf 3").gives(0, "6\n").says("Added to `f`");
    repl("f x = 1\nf y = 2\nf 0").gives(0, "2\n").says("Replaced `f`");
    repl("f x | x > 0 = 1\nf x | x > 0 = 2\n| otherwise = 3\n(f 1, f 0)").gives(0, "(2,3)\n");
    repl("[] +++ ys = ys\n(x:xs) +++ ys = x : xs +++ ys\n\"a\" +++ \"b\"").gives(0, "\"ab\"\n");
    repl("a = 1\na = 2\na").gives(0, "2\n");
}

#[test]
fn types_are_quoted_with_their_parentheses() {
    let input = "data T a = T\ninstance Eq (T a) where _ == _ = True\nf :: (a -> b) -> T (a, b)\nf _ = T\n:browse";
    let listed = "data T a = T\ninstance Eq (T a)\nf :: (a -> b) -> T (a, b)\n";
    folder().pipe(&["--language", "haskell"], input).gives(0, listed);
}

#[test]
fn habits_from_ghci_and_from_ccfl_are_met() {
    let repl = |input| folder().pipe(&["--language", "haskell"], input);
    repl(":m + Data.Char Data.List\nmap toUpper (sort \"ba\")").gives(0, "\"AB\"\n");
    repl("def f x = x").says("a function called `def`");
    repl("quit").says("`:quit`");
    repl(":rules +").gives(0, "").says("built in");
}

#[cfg(unix)]
#[test]
fn at_a_terminal_ctrl_d_ends_the_input_and_ctrl_c_the_run() {
    use super::pty::{CTRL_C, CTRL_D, Terminal};
    for name in ["xterm", "dumb"] {
        let folder = folder();
        let mut terminal = folder.repl(&[("TERM", name)]);
        // The line editor turns on bracketed paste once it has the terminal.
        let asks = |terminal: &Terminal| {
            terminal.text().ends_with("\nName?") && terminal.screen().bracketed_paste() == (name == "xterm")
        };
        terminal.press(":load Asks.hs\r").shows("Loaded").ends_with("ccfl>");
        terminal.press(":main b\r").wait("a question", asks).press("Ann\r").ends_with("\nName? Ann\nAnn b\nccfl>");
        terminal.press("main\r").wait("a question", asks).press(CTRL_C).ends_with("Interrupted.\nccfl>");
        terminal.press("main\r").wait("a question", asks).press(CTRL_D).shows("end of the input").ends_with("ccfl>");
        terminal
            .press(":compare\r")
            .shows("its input.")
            .wait("a question", asks)
            .press("Bo\r")
            .ends_with("Name? Bo\nccfl>")
            .quit();
    }
    let folder = folder();
    let mut terminal = folder.shell("exec $CCFL eval Asks.hs", &[]);
    assert_eq!(terminal.ends_with("Name?").press(CTRL_C).process.finish().exit_code(), 130);
}
