//! Signals, job control and a lost terminal.

use nix::sys::signal::Signal::{self, SIGCONT, SIGHUP, SIGINT, SIGSTOP, SIGTERM, SIGUSR1};
use nix::unistd::Pid;
use vt100::MouseProtocolMode;

use super::pty::*;
use super::*;

fn send(process: u32, signal: Signal) {
    nix::sys::signal::kill(Pid::from_raw(process as i32), signal).unwrap();
}

fn is_raw(terminal: &Terminal) -> bool {
    !terminal.master.get_termios().unwrap().local_flags.iter_names().any(|(name, _)| name == "ICANON")
}

#[track_caller]
fn is_given_back(terminal: &mut Terminal) {
    terminal.wait("a terminal as it was found", |terminal| {
        let screen = terminal.screen();
        let has_mouse = screen.mouse_protocol_mode() != MouseProtocolMode::None;
        !(screen.alternate_screen() || screen.hide_cursor() || screen.bracketed_paste() || has_mouse)
    });
    assert!(!is_raw(terminal));
}

#[test]
fn a_signal_that_ends_the_stepper_gives_the_terminal_back() {
    for signal in [SIGINT, SIGHUP, SIGTERM, SIGUSR1] {
        let folder = Folder::new();
        let mut terminal = folder.shell("exec $CCFL step -e 'length [1..]' --max-steps 0 --strategy need", &[]);
        terminal.shows("q quit");
        if signal != SIGHUP {
            terminal.press(END).shows("Running");
        }
        send(terminal.process.id(), signal);
        is_given_back(&mut terminal);
        let status = terminal.process.finish();
        assert!(if signal == SIGINT { status.exit_code() == 130 } else { status.signal().is_some() }, "{status}");
    }
}

#[test]
fn an_interrupt_returns_from_the_stepper_to_the_prompt_and_a_signal_there_gives_the_terminal_back() {
    let folder = Folder::new();
    let mut terminal = folder.repl(&[]);
    terminal.press(":step 1 + 2\r").shows("q quit");
    send(terminal.process.id(), SIGINT);
    terminal.ends_with("ccfl>").press(":step\r").shows("q quit").press(RIGHT).shows("step 1").press("q");
    assert!(is_raw(terminal.ends_with("ccfl>")));
    send(terminal.process.id(), SIGTERM);
    is_given_back(&mut terminal);
}

#[test]
fn ctrl_z_stops_a_wrapper_script_too() {
    let folder = Folder::new().with("wrapper", "$CCFL step -e '1 + 2'\necho wrapper is done\n");
    let mut terminal = folder.shell("PS1='shell> ' exec /bin/sh -i", &[]);
    terminal.ends_with("shell>").press("/bin/sh wrapper\r").shows("q quit");
    terminal.press(CTRL_Z).shows("Stopped").ends_with("shell>").press("fg\r").shows("q quit");
    terminal.press(RIGHT).shows("step 1").press("q").ends_with("wrapper is done\nshell>");
}

#[test]
fn a_stopped_job_can_be_killed() {
    for (arguments, ready) in [("", "ccfl>"), ("step -e 1", "q quit")] {
        let folder = Folder::new();
        let mut terminal = folder.shell("PS1='shell> ' exec /bin/sh -i", &[]);
        terminal.ends_with("shell>").press(&format!("$CCFL {arguments}\r")).ends_with(ready);
        terminal.press(CTRL_Z).shows("Stopped").ends_with("shell>").press("kill %1; bg; wait %1; echo status $?\r");
        terminal.shows("status 143");
    }
}

#[test]
fn the_stepper_is_drawn_anew_after_a_stop_from_outside() {
    let folder = Folder::new();
    let mut terminal = folder.shell("exec $CCFL step -e '1 + 2'", &[]);
    terminal.shows("q quit").press("");
    [SIGSTOP, SIGCONT].into_iter().for_each(|signal| send(terminal.process.id(), signal));
    terminal.wait("a whole screen", |terminal| String::from_utf8_lossy(&terminal.bytes).contains("Membranes"));
    assert!(is_raw(&terminal));
}

#[test]
fn an_ignored_hangup_stays_ignored_but_a_lost_terminal_ends_the_stepper() {
    let folder = Folder::new();
    let mut terminal = folder.shell("trap '' HUP; exec $CCFL step -e '1 + 2'", &[]);
    send(terminal.shows("q quit").process.id(), SIGHUP);
    // With the list open, the last Ctrl-D closes only that.
    terminal.press("e").shows("Esc close");
    let status = terminal.hang_up().finish();
    assert!([129, 2].contains(&status.exit_code()), "{status}");
}

#[test]
fn a_signal_leaves_no_temporary_file() {
    for signal in [SIGTERM, SIGHUP, SIGINT] {
        let folder = Folder::new().with("old.txt", "old");
        let arguments = ["trace", "-e", "let f n = f n in f 1", "--max-steps", "0", "-o", "old.txt"];
        let mut child = folder.command(&arguments).spawn().unwrap();
        let files = || std::fs::read_dir(&folder.0).unwrap().count();
        eventually("the temporary file", || (files() == 2).then_some(()));
        send(child.id(), signal);
        assert!(!child.wait().unwrap().success());
        assert_eq!((files(), folder.read("old.txt").as_str()), (1, "old"), "{signal}");
    }
}
