//! `profile`, and the calls that an error or a limit names.

use serde_json::Value;

use super::*;

const LAB: &str = r#"import Data.List
fac :: Int -> Int
fac 0 = 1
fac n = n * fac (n - 1)
total xs = foldl (+) 0 xs
mean xs = sum xs `div` length xs
rev [] = []
rev (x:xs) = rev xs ++ [x]
nth (x:_) 0 = x
nth (_:xs) n = nth xs (n - 1)
best xs = head (sort xs)
report xs = 2 * best (filter even xs)
endless k = 1 + length [k..]
main = do
  line <- getLine
  old <- readFile "log"
  appendFile "log" line
  putStrLn "begun"
  print (report [length old, length line])
"#;

fn lab(arguments: &[&str]) -> Ran {
    Folder::new().with("Lab.hs", LAB).run(&[&arguments[..1], &["Lab.hs", "-e"], &arguments[1..]].concat())
}

fn json(ran: &Ran) -> Value {
    serde_json::from_str(&ran.out).unwrap_or_else(|_| panic!("{ran:#?}"))
}

#[test]
fn a_profile_has_the_outcome_and_the_steps_of_eval() {
    for query in ["mean [1..300]", "report [1,3]", "fac (-1)"] {
        let [eval, profile] =
            ["eval", "profile"].map(|command| lab(&[command, query, "--format=json", "--max-size=900"]));
        assert_eq!((eval.status, &eval.err), (profile.status, &profile.err));
        let (eval, profile) = (json(&eval), json(&profile));
        ["outcome", "answer", "steps"].iter().for_each(|field| assert_eq!(eval[field], profile[field]));
        let steps = profile["functions"].as_array().unwrap().iter().map(|function| function["steps"].as_u64());
        assert_eq!(steps.sum::<Option<u64>>(), eval["steps"].as_u64());
    }
}

#[test]
fn a_profile_fits_one_screen_and_says_what_the_peak_is() {
    let query = "total [1..300] + mean (rev [1..9]) + fac 3 + report [2] + (\\n -> nth [n] 0) 1";
    for flags in [&["--ascii"][..], &["--versus", "value,outermost,none"], &["--grow", "n=1,2,3,4,5", "--ascii"]] {
        let out = lab(&[&["profile", query], flags].concat()).out;
        assert!((15..24).contains(&out.lines().count()) && out.lines().all(|line| line.chars().count() < 80), "{out}");
        assert_eq!(out.is_ascii(), flags.contains(&"--ascii"), "{out}");
    }
    assert!(lab(&["profile", "total [1..300]"]).out.contains("pending `+`, built by `foldl` in `total` at line 5"));
    assert!(lab(&["profile", "mean [1..300]"]).out.contains("300 list cells, held by `length` in `mean` at line 6"));
}

#[test]
fn growth_is_named_and_a_size_that_does_not_end_is_left_out() {
    let ran =
        lab(&["profile", "rev [1..k]", "--grow", "k=80,40,20,5000,6000", "--max-steps", "30000", "--format=json"]);
    let profile = json(ran.says("max-steps"));
    assert_eq!([&profile["time_growth"], &profile["space_growth"]], ["about n²", "about n"]);
    assert_eq!((ran.status, profile["runs"].as_array().unwrap().len()), (4, 4));
}

#[test]
fn a_bad_request_for_growth_is_refused() {
    let refusals = [
        ("m=1,2", "does not mention `m`"),
        ("n=5", "two sizes or more"),
        ("n=5,5", "two sizes or more"),
        ("n=5,x", "`x` is not a whole number"),
        ("5,6", "a variable and its sizes"),
    ];
    for (sizes, words) in refusals {
        lab(&["profile", "fac n + length \"m\"", "--grow", sizes]).gives(2, "").says(words);
        Folder::new().pipe(&[], format!(":profile --grow {sizes} n + 1")).gives(0, "").says(words);
    }
}

#[test]
fn the_ending_of_a_file_tells_its_format() {
    let folder = Folder::new();
    let endings = [("svg", "<svg"), ("tex", "% Compile"), ("html", "<!DOCTYPE"), ("json", "{\""), ("txt", "1 < 2")];
    folder.pipe(&[], endings.map(|(ending, _)| format!(":profile -o p.{ending} --versus need 1 < 2\n")).concat());
    for (ending, start) in endings {
        let written = folder.read(&format!("p.{ending}"));
        assert!(written.starts_with(start) && written.contains("need") && written.contains("value"), "{written}");
        assert_eq!(written.contains("1 < 2"), ending == "txt");
    }
}

#[test]
fn an_error_names_the_calls_that_led_to_it_under_every_strategy() {
    for strategy in ["value", "outermost", "need", "none"] {
        let ran = lab(&["eval", "report [1,3]", "--strategy", strategy]);
        ran.gives(1, "").says("it happened in `head []`,").says("in `best ").says("in `report [1,3]`\n");
    }
    lab(&["eval", "nth [1..6] 9", "--strategy", "value"]).says("in 5 more calls").says("in `nth [1,2,3,4,5,6] 9`");
    assert!(!lab(&["eval", "1 + head []"]).err.contains("it happened"));
}

#[test]
fn a_limit_names_what_runs_away_and_what_piles_up() {
    let limited = |query| lab(&["eval", query, "--max-size", "2000", "--max-steps", "50000"]);
    limited("fac (-1)").gives(4, "").says("`fac (-1)`, `fac (-2)`, `fac (-3)`, …").says("pending `*`, built by `fac`");
    limited("total [1..]").says("pending `+`, built by `foldl` in `total`").says("`foldl'`");
    limited("endless 1").says("in `endless 1`");
    let folder = Folder::new().with("g.lmn", "a. more @@ a :- a, b.");
    folder.run(&["eval", "g.lmn", "--max-size", "100"]).says("the rule `more` fired").says("piles up: 100 `b`");
}

#[test]
fn a_replay_repeats_no_effect() {
    let folder = Folder::new().with("Lab.hs", LAB).with("log", "x");
    let ran = folder.pipe(&["eval", "Lab.hs"], "abc\nunread\n");
    ran.gives(1, "begun\n").says("in `report [length \"x\"");
    assert_eq!(folder.read("log"), "xabc");
}

#[test]
fn the_plot_in_the_readme_is_the_one_that_profile_writes() {
    let query = "foldl (+) 0 [1..1000]";
    let ran =
        Folder::new().run(&["profile", "-e", query, "--strategy", "need", "--versus", "value", "--format", "svg"]);
    ran.gives(0, &include_str!("../../docs/foldl.svg").replace("\r\n", "\n"));
}
