//! The requests of the page, on the native build.

use std::cell::RefCell;
use std::time::Instant;

use super::*;

const DOUBLE: &str =
    "double :: Int -> Int\ndouble x = x + x\nmain = putStr \"Who? \" >> getLine >>= putStrLn . reverse\n";

struct Recorder(Instant, Rc<RefCell<String>>);

impl Surroundings for Recorder {
    fn now(&self) -> f64 {
        self.0.elapsed().as_secs_f64() * 1e3
    }

    fn show(&self, kind: &str, text: &str) {
        self.1.borrow_mut().push_str(if kind == "progress" { "" } else { text });
    }
}

struct Page {
    engine: Playground,
    shown: Rc<RefCell<String>>,
    run: Value,
}

impl Page {
    fn new(name: &str, program: &str, run: Value) -> Self {
        let shown = Rc::default();
        let mut page =
            Self { engine: Playground::new(Box::new(Recorder(Instant::now(), Rc::clone(&shown)))), shown, run };
        assert_eq!(page.load(name, program)["isLoaded"], true);
        page
    }

    fn ask(&mut self, request: Value) -> Value {
        serde_json::from_str(&self.engine.ask(&request.to_string())).unwrap()
    }

    fn load(&mut self, name: &str, text: &str) -> Value {
        self.ask(json!({"do": "load", "name": name, "files": [{"name": name, "text": text}]}))
    }

    /// The reply, and what was shown.
    fn enter(&mut self, entry: &str, input: Value) -> (Value, String) {
        (self.ask(json!({"do": "enter", "entry": entry, "input": input})), self.shown.take())
    }

    fn go(&mut self, name: &str, number: u64) -> Value {
        let reply = self.ask(json!({"do": "step", "run": self.run, "move": name, "number": number, "byLine": true}));
        self.run = reply["run"].clone();
        reply
    }

    fn terms(&mut self, name: &str, number: u64) -> Vec<String> {
        let term = |side: &Value| items(&side["pieces"]).iter().map(|piece| text(&piece[0])).collect();
        items(&self.go(name, number)["sides"]).iter().map(term).collect()
    }
}

#[test]
fn two_strategies_move_by_their_own_lines() {
    let run = json!({"query": "double (1 + 2)", "strategy": "value", "versus": "outermost"});
    let mut page = Page::new("A.hs", DOUBLE, run);
    assert_eq!(page.terms("forward", 0), ["double 3", "1 + 2 + (1 + 2)"]);
    assert_eq!(page.terms("last", 0), ["6", "6"]);
    assert_eq!(page.terms("first", 0), ["double (1 + 2)"; 2]);
}

#[test]
fn a_new_engine_comes_to_the_same_state_with_its_choices() {
    let mut page = Page::new("A.hs", DOUBLE, json!({"query": "(1 + 2) * (3 + 4)", "strategy": "none"}));
    let first = page.go("stay", 0);
    let right = items(&first["sides"][0]["pieces"]).iter().find(|piece| text(&piece[0]).contains("3 + 4")).unwrap();
    assert_eq!(page.terms("fire", right[2].as_u64().unwrap()), ["(1 + 2) * 7"]);
    let mut other = Page::new("A.hs", DOUBLE, page.run.clone());
    assert_eq!(other.go("stay", 0), page.go("stay", 0));
    assert_eq!(other.terms("forward", 0), ["3 * 7"]);
}

#[test]
fn steps_and_choices_that_do_not_fit_the_run_are_dropped() {
    for choices in [json!([[[0, 99]]]), json!([[[900, 0]]]), json!([[[1, 0], [0, 1]]]), json!("x")] {
        let run = json!({"query": "(1 + 2) * (3 + 4)", "strategy": "none", "choices": choices, "steps": [1_000]});
        let mut page = Page::new("A.hs", DOUBLE, run);
        assert_eq!(page.terms("fire", 7), ["21"], "{choices}");
    }
    let mut page = Page::new("A.hs", DOUBLE, json!({"query": "1", "strategy": "fastest"}));
    assert!(text(&page.go("stay", 0)["error"]).contains("`fastest`"));
    for request in ["", "[]", r#"{"do":"step","run":3}"#, r#"{"do":"measure","run":[],"grow":"n=1,2"}"#] {
        assert!(page.engine.ask(request).starts_with(r#"{"error""#), "{request}");
    }
}

#[test]
fn an_entry_that_reads_comes_again_with_its_line_and_writes_once() {
    let mut page = Page::new("A.hs", DOUBLE, Value::Null);
    let entry = r#"appendFile "log" "x" >> main"#;
    assert_eq!(page.enter(entry, json!([])), (json!({"asks": true}), "Who? ".into()));
    let (reply, shown) = page.enter(entry, json!(["Ada"]));
    assert_eq!((&reply["written"], &*shown), (&json!([{"name": "log", "text": "x"}]), "Who? Ada\nadA\n"));
}

#[test]
fn the_stepper_asks_for_a_line() {
    let mut page = Page::new("A.hs", DOUBLE, json!({"query": "main"}));
    assert_eq!(page.go("last", 0)["asks"], true);
    page.run["input"] = json!(["Ada"]);
    let end = page.go("last", 0);
    assert_eq!((&end["asks"], &end["sides"][0]["output"]), (&json!(false), &json!("Who? adA\n")));
}

#[test]
fn the_prompt_tells_what_lasts_and_what_to_step() {
    let mut page = Page::new("A.hs", DOUBLE, Value::Null);
    let entries = [("double 2", false), ("f x = double x", true), (":set +t", true), (":t f", false), ("it + 1", true)];
    for (entry, lasts) in entries {
        assert_eq!(page.enter(entry, json!([])).0["hasChanged"], lasts, "{entry}");
    }
    assert_eq!(page.enter("(1 +", json!([])).0, json!({"isUnfinished": true}));
    let (reply, shown) = page.enter(":step f 1", json!([]));
    assert_eq!((&reply["query"], &reply["path"], &*shown), (&json!("f 1"), &json!([]), ""));
    assert_eq!(page.ask(json!({"do": "complete", "line": "1 + doub"})), json!({"before": "1 + ", "words": ["double"]}));
}

#[test]
fn an_error_is_marked_where_a_script_counts() {
    let program = "s = \"😀\" ++ nothing\n";
    let reply = Page::new("A.hs", DOUBLE, Value::Null).load("A.hs", program);
    assert_eq!(reply["isLoaded"], false);
    assert_eq!([&reply["marks"][0]["from"], &reply["marks"][0]["to"]], [12, 19]);
}

#[test]
fn an_answer_gives_up_and_leaves_no_file() {
    let mut page = Page::new("A.hs", DOUBLE, Value::Null);
    let mut outcome = |query: &str, patience: Option<u64>| {
        let reply = page.ask(json!({"do": "answer", "run": {"query": query}, "patience": patience}));
        format!("{}: {:.6}", text(&reply["outcome"]), text(&reply["text"]))
    };
    assert_eq!(outcome("double 4", None), "done: 8");
    assert_eq!(outcome("double 4", Some(0)), "done: 8");
    assert_eq!(outcome("double (head [])", Some(0)), "wrong: error:");
    assert_eq!(outcome("length [1 ..]", Some(0)), "late: ");
    assert_eq!(outcome("putStr (cycle \"ab\")", None), "long: ababab");
    assert_eq!(outcome("main", None), "asks: Who?");
    assert_eq!(outcome("writeFile \"a\" \"b\"", None), "done: ");
    assert_eq!(outcome("readFile \"a\"", None), "wrong: error:");
}

#[test]
fn the_size_is_limited_to_what_a_browser_has() {
    let (_, shown) = Page::new("A.hs", DOUBLE, Value::Null).enter(":set", json!([]));
    assert!(shown.lines().any(|line| line.contains("max-size") && line.contains(MOST_SIZE)), "{shown}");
}

#[test]
fn another_language_is_remarked_on_only_if_entries_go() {
    let mut page = Page::new("A.hs", DOUBLE, Value::Null);
    assert_eq!(page.load("a.ccfl", "def one = 1")["notes"], "");
    page.enter("def two = 2", json!([]));
    assert!(text(&page.load("A.hs", DOUBLE)["notes"]).contains("set aside"));
}

#[test]
fn practice_judges_each_entry_once() {
    let mut page = Page::new("A.hs", DOUBLE, Value::Null);
    let mut kinds = |entries: &[&str]| {
        let run = json!({"query": "double (1 + 2)", "strategy": "value"});
        let reply = page.ask(json!({"do": "practise", "run": run, "entries": entries}));
        (
            Vec::from_iter(items(&reply["turns"]).iter().map(|turn| text(&turn["kind"]))).join(" "),
            reply["summary"].clone(),
        )
    };
    assert_eq!(kinds(&["double 4", "?"]), ("wrong hint".into(), Value::Null));
    let summary = json!("That is the answer: 2 lines right, 1 wrong, 1 shown, 0 left out.");
    assert_eq!(kinds(&["double 4", "?", "double 3", "", "6"]), ("wrong hint right shown right".into(), summary));
    assert_eq!(kinds(&["(("]).0, "unjudged");
}

#[test]
fn a_growth_has_two_plots_and_a_row_for_each_size() {
    let request = json!({"do": "measure", "run": {"query": "sum [1..n]"}, "versus": ["value"], "grow": "n=10,20,40"});
    let reply = Page::new("A.hs", DOUBLE, Value::Null).ask(request);
    assert_eq!(["plots", "samples", "table"].map(|key| items(&reply[key]).len()), [2, 2, 4]);
    assert!(text(&reply["legend"][0][1]).starts_with("time: about n"), "{}", reply["legend"]);
}
