//! How long a class of 200 takes to mark.

use std::process::Command;
use std::time::Instant;

const CCFL: &str = env!("CARGO_BIN_EXE_ccfl");
const STUDENTS: usize = 200;
const PROGRAM: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/sessions/Sorting.hs");
const QUERY: &str = "isort [3,1,4,2]";
const STRATEGIES: [&str; 3] = ["value", "outermost", "need"];

fn ccfl(arguments: &[&str]) -> Vec<serde_json::Value> {
    let mut command = Command::new(CCFL);
    let output = command.args(["derive", PROGRAM, "-e", QUERY, "--format", "json"]).args(arguments).output();
    let output = String::from_utf8(output.expect("ccfl starts").stdout).expect("it prints text");
    output.lines().map(|line| serde_json::from_str(line).expect("it prints JSON")).collect()
}

/// Each student has their own sign, spaces and lines left out. A fifth use another strategy, and a fifth slip.
fn sheet(student: usize, derivations: &[Vec<String>]) -> String {
    let mut state = student as u64 + 1;
    let mut below = |bound: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as usize % bound
    };
    let lines = &derivations[if student.is_multiple_of(5) { 1 + below(2) } else { 0 }];
    let (sign, comma) = (["=", "-->", "=>", "→"][below(4)], [",", ", ", " , "][below(3)]);
    let slip = (student % 5 == 1).then(|| 1 + below(lines.len() - 1));
    let mut text = format!("Student {student}\n\n{QUERY}\n");
    for (index, line) in lines.iter().enumerate().skip(1) {
        if slip == Some(index) || index + 1 == lines.len() || below(4) > 0 {
            let line =
                if slip == Some(index) { line.replacen('4', &(5 + below(5)).to_string(), 1) } else { line.clone() };
            text +=
                &format!("{sign} {}{}\n", line.replace(',', comma), ["", "", "   by insert", "   (unfold)"][below(4)]);
        }
    }
    text
}

fn main() {
    let lines = |strategy| {
        let lines = ccfl(&["--strategy", strategy]).into_iter().filter(|line| line["depth"] == 0);
        lines.map(|line| line["term"].as_str().expect("a term").to_string()).collect()
    };
    let (derivations, folder) = (STRATEGIES.map(lines), tempfile::tempdir().expect("a folder"));
    let write = |student| {
        let path = folder.path().join(format!("{student}.txt"));
        std::fs::write(&path, sheet(student, &derivations)).expect("the file is written");
        path.display().to_string()
    };
    let files: Vec<_> = (0..STUDENTS).map(write).collect();
    println!("{STUDENTS} derivations of `{QUERY}`, seconds on the clock");
    for (flags, right) in [(&["--strategy", "value"][..], 120), (&["--any-order"], 160)] {
        let (files, start) = (files.iter().map(String::as_str), Instant::now());
        let verdicts = ccfl(&flags.iter().copied().chain(["--check"]).chain(files).collect::<Vec<_>>());
        let count = |word: &str| verdicts.iter().filter(|verdict| verdict["verdict"] == word).count();
        assert_eq!((count("right"), count("wrong")), (right, STUDENTS - right));
        println!("{:20}{:6.2}   {right} right", flags.join(" "), start.elapsed().as_secs_f64());
    }
}
