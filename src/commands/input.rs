//! Standard input, for a program that reads.

use std::io::{self, BufRead, IsTerminal, Read, Write};
use std::rc::Rc;

use super::Job;
use super::console::Console;
use super::signals;
use crate::engine::{ReadLine, Reading};
use crate::source::MOST_BYTES;

/// Makes `read` the source of a program's lines. It is given the program's prompt.
pub fn reader(console: &'static Console, read: impl Fn(&str) -> Reading + 'static) -> ReadLine {
    let is_typed = io::stdin().is_terminal();
    Rc::new(move |prompt| {
        let mut out = console;
        console.hide_progress();
        if signals::is_interrupted() || out.flush().is_err() {
            return Reading::Withheld;
        }
        if !is_typed {
            // A pipe may stay silent for ever, and there is no prompt to return to.
            return signals::unmonitored(|| read(prompt));
        }
        console.announce_reading(prompt);
        let reading = read(prompt);
        console.note_typed(matches!(&reading, Reading::Line(line) if line.ends_with('\n')));
        if reading == Reading::Withheld {
            signals::interrupt();
        }
        reading
    })
}

impl Job {
    /// Gives a query its arguments and the source of its lines.
    pub fn connect(&self, reader: Option<ReadLine>, arguments: &[String]) {
        let Some(input) = self.subject.input() else { return };
        reader.into_iter().for_each(|reader| input.connect(reader));
        input.arguments.replace(arguments.to_vec());
    }
}

/// The next line of standard input, without editing. One that is longer than a source may be comes in parts.
pub fn read_plainly() -> Reading {
    if io::stdin().is_terminal() && !wait_for_line() {
        return Reading::Withheld;
    }
    let mut bytes = Vec::new();
    match io::stdin().lock().take(MOST_BYTES as u64).read_until(b'\n', &mut bytes) {
        Ok(1..) => Reading::Line(String::from_utf8_lossy(&bytes).replace("\r\n", "\n").into()),
        _ => Reading::End,
    }
}

/// Says whether a line came before a Ctrl-C. A terminal hands over one line at a time, so none waits in a buffer.
#[cfg(unix)]
fn wait_for_line() -> bool {
    use std::os::fd::AsFd;

    use nix::poll::{PollFd, PollFlags, poll};

    let input = io::stdin();
    let mut watched = [PollFd::new(input.as_fd(), PollFlags::POLLIN)];
    while !signals::is_interrupt_answered()
        && matches!(poll(&mut watched, 100u8), Ok(0) | Err(nix::errno::Errno::EINTR))
    {}
    !signals::is_interrupted()
}

#[cfg(not(unix))]
fn wait_for_line() -> bool {
    true
}
