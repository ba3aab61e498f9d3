//! Drives a program in a pseudo-terminal, for the tests and the stepper's benchmark.

use std::io::{Read, Write};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, ExitStatus, MasterPty, PtySize, native_pty_system};

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub const UP: &str = "\x1b[A";
pub const RIGHT: &str = "\x1b[C";
pub const LEFT: &str = "\x1b[D";
pub const END: &str = "\x1b[F";
pub const CTRL_C: &str = "\x03";
pub const CTRL_D: &str = "\x04";
pub const CTRL_Z: &str = "\x1a";

pub struct Terminal {
    pub process: Process,
    pub master: Box<dyn MasterPty + Send>,
    keys: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    parser: vt100::Parser,
    /// All that the program wrote since the last key.
    pub bytes: Vec<u8>,
}

/// It is killed when dropped.
pub struct Process(Box<dyn Child + Send + Sync>);

impl Terminal {
    pub fn spawn(command: CommandBuilder, columns: u16, rows: u16) -> Self {
        let pair = native_pty_system().openpty(PtySize { rows, cols: columns, ..PtySize::default() }).unwrap();
        let process = Process(pair.slave.spawn_command(command).unwrap());
        let (mut reader, (sender, output)) = (pair.master.try_clone_reader().unwrap(), channel());
        std::thread::spawn(move || {
            let mut bytes = [0; 1 << 16];
            while let Ok(length @ 1..) = reader.read(&mut bytes)
                && sender.send(bytes[..length].to_vec()).is_ok()
            {}
        });
        let parser = vt100::Parser::new(rows.try_into().unwrap(), columns.try_into().unwrap(), 0);
        let keys = pair.master.take_writer().unwrap();
        Self { process, master: pair.master, keys, output, parser, bytes: Vec::new() }
    }

    pub fn screen(&self) -> &vt100::Screen {
        self.parser.screen()
    }

    /// The screen, without the spaces at the ends of its lines.
    pub fn text(&self) -> String {
        let lines: Vec<String> = self.screen().rows(0, u16::MAX).map(|row| row.trim_end().into()).collect();
        lines.join("\n").trim_end().into()
    }

    pub fn press(&mut self, keys: &str) -> &mut Self {
        self.bytes.clear();
        self.keys.write_all(keys.as_bytes()).unwrap();
        self
    }

    #[track_caller]
    pub fn wait(&mut self, wanted: &str, is_there: impl Fn(&Self) -> bool) -> &mut Self {
        while !is_there(self) {
            let Ok(bytes) = self.output.recv_timeout(PATIENCE) else { panic!("no {wanted:?} in\n{}", self.text()) };
            self.parser.process(&bytes);
            self.bytes.extend(bytes);
        }
        self
    }

    #[track_caller]
    pub fn shows(&mut self, wanted: &str) -> &mut Self {
        self.wait(wanted, |terminal| terminal.text().contains(wanted))
    }

    #[track_caller]
    pub fn ends_with(&mut self, wanted: &str) -> &mut Self {
        self.wait(wanted, |terminal| terminal.text().ends_with(wanted))
    }

    #[track_caller]
    pub fn quit(&mut self) {
        assert!(self.press(CTRL_D).process.finish().success());
    }

    /// Closes the terminal. On its way out the keyboard sends a newline and Ctrl-D, and the last
    /// handle closes when the program answers those.
    pub fn hang_up(self) -> Process {
        drop(self.output);
        self.process
    }
}

impl Process {
    pub fn id(&self) -> u32 {
        self.0.process_id().unwrap()
    }

    #[track_caller]
    pub fn finish(&mut self) -> ExitStatus {
        eventually("the end of the program", || self.0.try_wait().unwrap())
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        if let Ok(None) = self.0.try_wait() {
            self.0.kill().ok();
        }
    }
}

#[track_caller]
pub fn eventually<T>(wanted: &str, mut look: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(found) = look() {
            return found;
        }
        assert!(start.elapsed() < PATIENCE, "waited in vain for {wanted}");
        std::thread::sleep(Duration::from_millis(5));
    }
}
