//! The REPL in a pseudo-terminal.

use portable_pty::CommandBuilder;

use super::pty::*;
use super::*;

impl Folder {
    /// Runs a shell script in a terminal. `$CCFL` is the binary.
    pub fn shell(&self, script: &str, variables: &[(&str, &str)]) -> Terminal {
        let mut command = CommandBuilder::new("/bin/sh");
        command.args(["-c", script]);
        command.cwd(self.0.path());
        command.env_clear();
        command.env("HOME", self.0.path());
        let usual = [("TERM", "xterm"), ("CCFL_HISTORY", "history"), ("CCFL", env!("CARGO_BIN_EXE_ccfl"))];
        usual.iter().chain(variables).for_each(|(name, value)| command.env(name, value));
        Terminal::spawn(command, 80, 24)
    }

    /// The REPL at its first prompt.
    pub fn repl(&self, variables: &[(&str, &str)]) -> Terminal {
        let mut terminal = self.shell("exec \"$CCFL\"", variables);
        terminal.ends_with("ccfl>");
        terminal
    }
}

#[test]
fn from_the_prompt_through_figure_1_and_back() {
    let folder = Folder::new();
    let mut terminal = folder.repl(&[]);
    terminal.shows(":example figure-1").press(":example figure-1\r").ends_with("(addOne 8)`.\nccfl>");
    terminal.press(":step\r").shows("W=6+1").shows("step 0");
    assert!(terminal.screen().alternate_screen());
    terminal.press(RIGHT).press(" ").shows("step 2").shows("addOne(7,X)");
    terminal.press(LEFT).shows("step 1").press(END).shows("step 12").shows("Z=17");
    terminal
        .press("s")
        .shows("outermost")
        .press("q")
        .ends_with("strategy outermost.\nccfl>")
        .shows("def addOne = add 1");
    assert!(!terminal.screen().alternate_screen());
    terminal
        .press(":compare\r")
        .shows("none")
        .ends_with("17\nccfl>")
        .press(":save s\r")
        .ends_with("to s.\nccfl>")
        .quit();
    folder.run(&["replay", "--check", "s"]).gives(0, "");
}

#[test]
fn an_entry_is_completed_continued_or_pasted() {
    let folder = Folder::new();
    let mut terminal = folder.repl(&[]);
    terminal.press("maxi\t[1,\r").ends_with("maximum [1,\n....>").press("2]\r").ends_with("\n2\nccfl>");
    terminal.press("\x1b[200~def f 0 = 7\ndef f n = 8\x1b[201~\rf 0\r").ends_with("\n7\nccfl>");
    terminal.press("(1\r").ends_with("....>").press("\r").shows("expected `)`").ends_with("ccfl>").quit();
}

#[test]
fn ctrl_c_stops_a_run_or_an_entry_and_keeps_the_session() {
    let folder = Folder::new();
    let mut terminal = folder.repl(&[]);
    terminal.press("def spin n = spin n\r:set max-steps 0\rspin 1\r").shows("steps so far");
    terminal.press(CTRL_C).ends_with("Interrupted.\nccfl>");
    terminal.press("(1 +\r").ends_with("....>").press(CTRL_C).ends_with("ccfl>");
    terminal.press(":type spin\r").ends_with("spin :: a -> b\nccfl>").quit();
}

#[test]
fn history_outlasts_the_session_or_says_that_it_cannot() {
    let folder = Folder::new();
    folder.repl(&[]).press("6 * 7\r").ends_with("42\nccfl>").quit();
    folder.repl(&[]).press(UP).press("\r").ends_with("42\nccfl>").quit();
    folder
        .repl(&[("CCFL_HISTORY", "history/under/a/file")])
        .press("1 + 1\r")
        .shows("will not be kept")
        .ends_with("\n2\nccfl>")
        .quit();
}

#[test]
fn edit_loads_what_the_editor_saved() {
    let folder = Folder::new().with("new.txt", "def a = 2").with("p.ccfl", "def a = 1");
    let mut terminal = folder.repl(&[("EDITOR", "/bin/cp new.txt")]);
    terminal
        .press(":load p.ccfl\r:edit\r")
        .wait("two loads", |terminal| terminal.text().matches("Loaded").count() == 2);
    terminal.press("a\r").ends_with("\n2\nccfl>").quit();
}

#[test]
fn errors_have_colour_unless_that_is_turned_off() {
    for (variables, has_colour) in [(&[][..], true), (&[("NO_COLOR", "1")], false)] {
        let folder = Folder::new();
        let mut terminal = folder.repl(variables);
        terminal.press("1 + 'c'\r").shows("error").ends_with("ccfl>");
        let row = terminal.screen().rows(0, 80).position(|row| row.starts_with("error")).unwrap();
        assert_eq!(terminal.screen().cell(row as u16, 0).unwrap().fgcolor() != vt100::Color::Default, has_colour);
        terminal.quit();
    }
}

#[test]
fn the_editor_is_read_as_a_shell_reads_it() {
    for editor in [r#"/bin/sh ~/'my bin'/"ed it" 2"#, r#"N=2 /bin/sh "$HOME/my bin/ed it" ''"#] {
        let folder = Folder::new().with("my bin/ed it", r#"echo "def a = $1$N" | tee "$2""#);
        let mut terminal = folder.repl(&[("VISUAL", editor), ("EDITOR", "false")]);
        terminal.press(":edit \"-$p; q.ccfl\"\r").shows("Loaded").press("a\r").ends_with("\n2\nccfl>").quit();
    }
}

#[test]
fn a_relative_state_folder_is_ignored() {
    let folder = Folder::new();
    for (value, place) in [("state", ".local/state"), ("$HOME/absolute", "absolute")] {
        let mut terminal = folder.shell(&format!("unset CCFL_HISTORY; XDG_STATE_HOME={value} exec $CCFL"), &[]);
        terminal.ends_with("ccfl>").press("6 * 7\r").ends_with("42\nccfl>").quit();
        assert!(folder.read(&format!("{place}/ccfl/history")).contains("6 * 7"));
    }
    assert!(!folder.path("state").exists());
}

#[test]
fn a_bad_byte_in_the_history_costs_only_itself() {
    let folder = Folder::new().with("history", b"#V2\n1 -- caf\xe9\n6 * 7\n");
    folder.repl(&[]).press(UP).press("\r").ends_with("42\nccfl>").press("8\r").ends_with("\n8\nccfl>").quit();
    assert_eq!(folder.read("history"), "#V2\n1 -- caf\u{FFFD}\n6 * 7\n8\n");
}

#[test]
fn pasted_text_is_no_keys_in_the_stepper() {
    let folder = Folder::new();
    let mut terminal = folder.shell("exec $CCFL step -e '1 + 2 + 3'", &[]);
    assert!(terminal.shows("q quit").screen().bracketed_paste());
    terminal.press("\x1b[200~s q\x1b[201~").shows("Pasted text was ignored").shows("strategy value   step 0");
    terminal.press(":\x1b[200~goto 2\rq\x1b[201~").ends_with(":goto 2").press("\r").shows("step 2").quit();
}

#[test]
fn the_stepper_does_not_export_over_its_program() {
    let folder = Folder::new().with("p.txt", FACTORIAL);
    let mut terminal = folder.shell("exec $CCFL step p.txt -e 'fac 2'", &[]);
    terminal.shows("q quit").press(":export ./p.txt\r").shows("it is a loaded program").quit();
    assert_eq!(folder.read("p.txt"), FACTORIAL);
}

#[test]
fn a_log_of_the_session_holds_no_escape_codes() {
    let folder = Folder::new();
    let mut terminal = folder.shell("$CCFL | tee log", &[("EDITOR", r"printf '\033[0m'; touch")]);
    terminal.ends_with("ccfl>").press("maxi\t[6, 42]\r:edit new.ccfl\r").shows("Loaded").ends_with("ccfl>").quit();
    assert_eq!(folder.read("log"), "42\n");
}

#[test]
fn ctrl_c_drops_a_continued_entry_on_a_dumb_terminal() {
    let folder = Folder::new();
    let mut terminal = folder.repl(&[("TERM", "dumb")]);
    terminal.press("(1 +\r").ends_with("....>").press(CTRL_C).ends_with("\nccfl>");
    terminal.press("6 * 7\r").ends_with("\n42\nccfl>").press("(1 +\r").ends_with("....>");
    terminal.press("2)\r").ends_with("\n3\nccfl>").quit();
}
