//! Marking: the verdicts on what students write, and on what no student should.

mod properties;

use std::rc::Rc;

use serde_json::Value;

use crate::commands::console::Console;
use crate::commands::options::{Options, SETTINGS};
use crate::commands::workspace::Subject;
use crate::commands::{Job, Marker, Marking};
use crate::host::Memory;
use crate::machine::tests::{check_query, load, load_haskell};
use crate::source::Source;
use crate::types::Program;

const HASKELL: &str = include_str!("Course.hs");
const CCFL: &str = include_str!("course.ccfl");

/// `options` is a strategy, and then flags as on the command line.
fn marker(program: &Program, query: &str, options: &str) -> Marker {
    let (mut chosen, words) = (Options::default(), Vec::from_iter(options.split(' ')));
    chosen.follow(program.language());
    for pair in [&["--strategy", words[0]][..]].into_iter().chain(words.windows(2)) {
        let setting = SETTINGS.iter().find(|setting| pair[0].strip_prefix("--") == Some(setting.name));
        setting.into_iter().for_each(|setting| chosen.set(setting, pair[1]).unwrap());
    }
    let [every_line, any_order] = ["--every-line", "--any-order"].map(|flag| words.contains(&flag));
    let subject = Subject::Query {
        program: Rc::new(program.clone()),
        query: Rc::new(check_query(program, query)),
        text: query.into(),
    };
    let marking = Marking { every_line, any_order, as_json: true, ..Marking::default() };
    Marker::new(Job { subject, options: chosen, drawn_seed: 7 }, &marking).unwrap()
}

fn verdict(marker: &Marker, text: &str) -> Value {
    let host = Rc::new(Memory::default());
    marker.mark(&Console::new(host.clone()), "sheet", &Source::new("sheet", text)).unwrap();
    serde_json::from_str(&host.shown.take()).unwrap()
}

#[test]
fn what_students_write_gets_the_verdict_of_a_lecturer() {
    let (haskell, ccfl, mut faults) = (load_haskell(HASKELL), load(CCFL), Vec::new());
    for exercise in include_str!("students.txt").split("\n@@ ").skip(1) {
        let mut files = exercise.split("\n@ ");
        let heading: Vec<_> = files.next().unwrap().split(" | ").collect();
        let marker = marker(if heading[0].ends_with(".hs") { &haskell } else { &ccfl }, heading[1], heading[2]);
        for (expected, text) in files.map(|file| file.split_once('\n').unwrap()) {
            let (found, mut fields) = (verdict(&marker, text), expected.split(' '));
            let is_there = |field: &str| {
                field.split_once('=').is_some_and(|(name, value)| found[name] == value.parse::<Value>().unwrap())
            };
            if found["verdict"] != fields.next().unwrap() || !fields.all(is_there) {
                faults.push(format!("{heading:?}, {expected}:\n{text}\n{found}"));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

#[test]
fn a_constant_may_show_work_that_a_guard_has_done() {
    let program = load_haskell("(u, v) = (1 + 1, 3)\nf y | u < y = 1");
    let sheet = "f (id 1 + v)\n= f (1 + v)\n= let (u,v) = (2,3) in f (1 + v)\n= f (1 + 3)\n= f 4\n= 1";
    assert_eq!(verdict(&marker(&program, "f (id 1 + v)", "need --every-line"), sheet)["verdict"], "right");
}

#[test]
fn any_text_gets_a_verdict_within_the_limits() {
    let marker = marker(&load_haskell(HASKELL), "square 3", "need --any-order --max-steps 200");
    let doubling: String = (1..60).map(|n| format!("; a{n} = a{0} + a{0}", n - 1)).collect();
    let lines = [
        ("wrong", "spin 3".to_string()),
        ("wrong", "length [1..]".into()),
        ("wrong", "let x = x in x".into()),
        ("wrong", "sum (iterate (\\n -> n * n) 2)".into()),
        ("wrong", format!("let a0 = square 1{doubling} in a59")),
        ("wrong", "1 + ".repeat(2_000) + "1"),
        ("unreadable", "(".repeat(5_000)),
        ("unreadable", "\\\"{".repeat(20_000)),
        ("unreadable", "9".repeat(200_000)),
        ("unreadable", "é→\u{1b}[2J ' where".into()),
        ("undecided", "3 * 3\n= ".repeat(3_000) + "9"),
    ];
    for (expected, line) in lines {
        let found = verdict(&marker, &format!("square 3\n= {line}"));
        assert_eq!(found["verdict"], expected, "{line:.40}: {}", found["message"]);
    }
}
