//! Standard input, for a program that reads.

use std::io::{self, BufRead, IsTerminal, Read};

use super::signals;
use crate::engine::Reading;
use crate::source::MOST_BYTES;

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
