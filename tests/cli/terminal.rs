//! The REPL in a pseudo-terminal.

use std::io::Read;
use std::num::NonZero;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

use super::*;

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(60);
const UP: &str = "\x1b[A";
const RIGHT: &str = "\x1b[C";
const LEFT: &str = "\x1b[D";
const END: &str = "\x1b[F";
const CTRL_C: &str = "\x03";

struct Terminal {
    child: Box<dyn Child + Send + Sync>,
    keys: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    screen: vt100::Parser,
    _master: Box<dyn MasterPty + Send>,
}

impl Terminal {
    fn open(folder: &Folder, variables: &[(&str, &str)]) -> Self {
        let pair = native_pty_system().openpty(PtySize { rows: 24, cols: 80, ..PtySize::default() }).unwrap();
        let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_ccfl"));
        command.cwd(folder.0.path());
        command.env_clear();
        for (name, value) in [("TERM", "xterm"), ("CCFL_HISTORY", "history")].iter().chain(variables) {
            command.env(name, value);
        }
        let child = pair.slave.spawn_command(command).unwrap();
        let (mut reader, (sender, output)) = (pair.master.try_clone_reader().unwrap(), channel());
        std::thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(length @ 1..) = reader.read(&mut bytes) {
                sender.send(bytes[..length].to_vec()).ok();
            }
        });
        let keys = pair.master.take_writer().unwrap();
        let [rows, columns] = [24, 80].map(|size| NonZero::new(size).unwrap());
        let mut terminal =
            Self { child, keys, output, screen: vt100::Parser::new(rows, columns, 0), _master: pair.master };
        terminal.ends_with("ccfl>");
        terminal
    }

    fn press(&mut self, keys: &str) -> &mut Self {
        self.keys.write_all(keys.as_bytes()).unwrap();
        self
    }

    #[track_caller]
    fn wait(&mut self, wanted: &str, is_there: impl Fn(&str) -> bool) -> &mut Self {
        loop {
            let lines: Vec<String> = self.screen.screen().rows(0, 80).map(|row| row.trim_end().into()).collect();
            let text = lines.join("\n");
            if is_there(text.trim_end()) {
                return self;
            }
            let Ok(bytes) = self.output.recv_timeout(PATIENCE) else { panic!("no {wanted:?} in\n{text}") };
            self.screen.process(&bytes);
        }
    }

    #[track_caller]
    fn shows(&mut self, wanted: &str) -> &mut Self {
        self.wait(wanted, |text| text.contains(wanted))
    }

    #[track_caller]
    fn ends_with(&mut self, wanted: &str) -> &mut Self {
        self.wait(wanted, |text| text.ends_with(wanted))
    }

    fn quit(&mut self) {
        assert!(self.press("\x04").child.wait().unwrap().success());
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            self.child.kill().ok();
        }
    }
}

#[test]
fn from_the_prompt_through_figure_1_and_back() {
    let folder = Folder::new();
    let mut terminal = Terminal::open(&folder, &[]);
    terminal.shows(":example figure-1").press(":example figure-1\r").ends_with("(addOne 8)`.\nccfl>");
    terminal.press(":step\r").shows("W=6+1").shows("step 0");
    assert!(terminal.screen.screen().alternate_screen());
    terminal.press(RIGHT).press(" ").shows("step 2").shows("addOne(7,X)");
    terminal.press(LEFT).shows("step 1").press(END).shows("step 12").shows("Z=17");
    terminal
        .press("s")
        .shows("outermost")
        .press("q")
        .ends_with("strategy outermost.\nccfl>")
        .shows("def addOne = add 1");
    assert!(!terminal.screen.screen().alternate_screen());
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
    let mut terminal = Terminal::open(&folder, &[]);
    terminal.press("maxi\t[1,\r").ends_with("maximum [1,\n....>").press("2]\r").ends_with("\n2\nccfl>");
    terminal.press("\x1b[200~def f 0 = 7\ndef f n = 8\x1b[201~\rf 0\r").ends_with("\n7\nccfl>");
    terminal.press("(1\r").ends_with("....>").press("\r").shows("expected `)`").ends_with("ccfl>").quit();
}

#[test]
fn ctrl_c_stops_a_run_or_an_entry_and_keeps_the_session() {
    let folder = Folder::new();
    let mut terminal = Terminal::open(&folder, &[]);
    terminal.press("def spin n = spin n\r:set max-steps 0\rspin 1\r").shows("steps so far");
    terminal.press(CTRL_C).ends_with("Interrupted.\nccfl>");
    terminal.press("(1 +\r").ends_with("....>").press(CTRL_C).ends_with("ccfl>");
    terminal.press(":type spin\r").ends_with("spin :: a -> b\nccfl>").quit();
}

#[test]
fn history_outlasts_the_session_or_says_that_it_cannot() {
    let folder = Folder::new();
    Terminal::open(&folder, &[]).press("6 * 7\r").ends_with("42\nccfl>").quit();
    Terminal::open(&folder, &[]).press(UP).press("\r").ends_with("42\nccfl>").quit();
    Terminal::open(&folder, &[("CCFL_HISTORY", "history/under/a/file")])
        .press("1 + 1\r")
        .shows("will not be kept")
        .ends_with("\n2\nccfl>")
        .quit();
}

#[test]
fn edit_loads_what_the_editor_saved() {
    let folder = Folder::new().with("new.txt", "def a = 2").with("p.ccfl", "def a = 1");
    let mut terminal = Terminal::open(&folder, &[("EDITOR", "/bin/cp new.txt")]);
    terminal.press(":load p.ccfl\r:edit\r").wait("two loads", |text| text.matches("Loaded").count() == 2);
    terminal.press("a\r").ends_with("\n2\nccfl>").quit();
}

#[test]
fn errors_have_colour_unless_that_is_turned_off() {
    for (variables, has_colour) in [(&[][..], true), (&[("NO_COLOR", "1")], false)] {
        let folder = Folder::new();
        let mut terminal = Terminal::open(&folder, variables);
        terminal.press("1 + 'c'\r").shows("error").ends_with("ccfl>");
        let row = terminal.screen.screen().rows(0, 80).position(|row| row.starts_with("error")).unwrap();
        assert_eq!(
            terminal.screen.screen().cell(row as u16, 0).unwrap().fgcolor() != vt100::Color::Default,
            has_colour
        );
        terminal.quit();
    }
}
