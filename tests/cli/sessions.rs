//! Saving and replaying, and the course in sessions/.

use super::*;

fn with_extension(extensions: &[&str]) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(sessions()).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| extensions.iter().any(|extension| path.extension() == Some(extension.as_ref()))).collect()
}

#[test]
fn every_transcript_of_the_course_replays() {
    let transcripts = with_extension(&["session"]);
    assert!(!transcripts.is_empty());
    for transcript in transcripts {
        let ran = Folder::new().run(&["replay", "--check", transcript.to_str().unwrap()]);
        assert!(ran.status == 0, "{}{}", ran.out, ran.err);
    }
}

#[test]
fn every_program_of_the_course_is_an_example_that_runs() {
    let names = Folder::new().pipe(&[], ":example").out;
    let entries: String =
        names.lines().map(|line| format!(":example {}\n:eval\n", line.split(' ').next().unwrap())).collect();
    let ran = Folder::new().pipe(&[], entries);
    assert!(!ran.err.contains("error") && !ran.err.contains("warning"), "{}", ran.err);
    for program in with_extension(&["ccfl", "hs", "lmn"]) {
        let text = std::fs::read_to_string(&program).unwrap().replace("\r\n", "\n");
        let is_strategy = text.starts_with("% encoding:");
        assert!(is_strategy || ran.out.contains(text.trim_end()), "{program:?} is missing from src/repl/examples.rs");
    }
}

#[test]
fn a_saved_session_replays_from_anywhere_with_its_seeds_and_errors() {
    let folder = Folder::new().with("coin.ccfl", COIN).with("kept/coin.ccfl", "");
    let tosses = "coin a & coin b & coin c & coin d\n".repeat(5);
    let input = format!("{tosses}:step\n1 +\n  True\n:{{\ndef a = 1\n\ndef b = 2\n:}}\na + b\n:save kept/s");
    folder.pipe(&["coin.ccfl", "--strategy", "need", "--ascii"], input).says("Saved");
    let elsewhere = Folder::new();
    elsewhere.run(&["replay", "--check", folder.path("kept/s").to_str().unwrap()]).gives(0, "");
    folder.run(&["replay", "kept/s"]).gives(0, &folder.read("kept/s"));
}

#[test]
fn a_trace_that_stops_before_a_choice_records_its_seed_too() {
    let folder = Folder::new().with("coin.ccfl", COIN);
    folder.pipe(&["coin.ccfl"], ":trace 0..0 (if 1 < 2 then coin x else Fail)\n:save s");
    assert!(folder.read("s").contains("note: seed"));
}

#[test]
fn check_shows_what_differs_and_writes_nothing() {
    let folder = Folder::new().with("s", "ccfl> 1\n1  \n\nccfl> 1 + 1\n3\nccfl> :export a.svg\nWrote a.svg.\n");
    folder.run(&["replay", "--check", "s"]).gives(1, "--- s:4\n+++ now\n ccfl> 1 + 1\n-3\n+2\n").says("1 of 3");
    assert!(!folder.path("a.svg").exists());
    assert!(folder.run(&["replay", "s"]).status == 0 && folder.path("a.svg").exists());
}

#[test]
fn a_malformed_session_is_refused_with_its_place() {
    let folder = Folder::new().with("bad", "ccfl> 1\n1\n....> 2\n").with("good", "ccfl> 1\n");
    folder.run(&["replay", "bad", "good"]).gives(2, "ccfl> 1\n1\n").says("bad:3:1");
}
