//! The files in released/ come from version 0.1.0, and must open whole in every later one. Never renew them.
//!
//! That version ran `tour.ccfl`, and wrote `tour.session`, `exported.lmn` and `history` in the same sitting.

use super::*;

const SESSION: &str = include_str!("released/tour.session");

fn folder() -> Folder {
    Folder::new()
        .with("tour.ccfl", include_str!("released/tour.ccfl"))
        .with("exported.lmn", include_str!("released/exported.lmn"))
        .with("tour.session", SESSION)
        .with("history", include_str!("released/history"))
}

#[test]
fn sources_load_and_run() {
    assert_eq!(folder().run(&["check", "tour.ccfl"]).gives(0, "").err, "");
    let ran = folder().run(&["eval", "exported.lmn", "--hide-rules"]);
    assert!(ran.status == 0 && ran.out.contains("24"), "{ran:?}");
}

/// Notes may be worded anew, but each entry is played and each answer stays.
#[test]
fn a_session_plays_with_the_same_answers() {
    let is_note = |line: &&str| ["Loaded", "Wrote", "note:"].iter().any(|note| line.starts_with(note));
    let without_notes = |text: &str| text.lines().filter(|line| !is_note(line)).collect::<Vec<_>>().join("\n");
    let ran = folder().run(&["replay", "tour.session"]);
    assert_eq!((ran.status, without_notes(&ran.out)), (0, without_notes(SESSION)));
}

#[cfg(unix)]
#[test]
fn a_history_is_recalled_to_its_first_entry_and_added_to() {
    // The up arrow would go through each line of an entry.
    const CTRL_P: &str = "\x10";
    let folder = folder();
    let history = folder.read("history");
    let mut terminal = folder.repl(&[]);
    terminal.press(&CTRL_P.repeat(history.lines().count() - 2)).ends_with("ccfl> map (\\c -> c)\n  \"a\\\\né\"");
    terminal.press(CTRL_P).ends_with("ccfl> :load tour.ccfl").press("\r").shows("Loaded").ends_with("ccfl>").quit();
    assert_eq!(folder.read("history"), history + ":load tour.ccfl\n");
}
