//! All that the commands, the REPL's session and a stepping session ask of the world outside.

mod folder;
#[cfg(test)]
mod memory;
#[cfg(test)]
mod tests;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::engine::Reading;
use crate::source::Diagnostic;
pub use folder::Folder;
#[cfg(test)]
pub use memory::Memory;

#[derive(Clone, Copy)]
pub enum Stream {
    Input,
    Output,
    Messages,
}

/// Writes the contents of a file, and says whether they are complete.
pub type Filling<'a> = Box<dyn FnOnce(&mut dyn Write) -> io::Result<bool> + 'a>;

/// A host that has no terminal can leave out the methods that have a body.
pub trait Host {
    /// The first `most` bytes of a file.
    fn read(&self, path: &Path, most: usize) -> io::Result<Vec<u8>>;

    /// Replaces a file, but only by contents that are complete.
    fn write(&self, path: &Path, fill: Filling) -> io::Result<()>;

    /// Adds to the end of a file, which it makes if there is none.
    fn append(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        let earlier = if self.is_file(path).is_some() { self.read(path, usize::MAX)? } else { Vec::new() };
        self.write(path, Box::new(|out| out.write_all(&[&earlier, bytes].concat()).map(|()| true)))
    }

    /// `None` if nothing is there, and false for a folder or a device.
    fn is_file(&self, path: &Path) -> Option<bool>;

    /// The names in a folder, or the first thousands of them.
    fn names_in(&self, folder: &Path) -> Vec<String>;

    /// The one path that all names of an existing file or folder lead to.
    fn canonical(&self, path: &Path) -> io::Result<PathBuf>;

    /// The time since some fixed moment.
    fn now(&self) -> Duration;

    /// A fresh random number.
    fn seed(&self) -> u64;

    /// Whether the user has asked for the work to stop.
    fn is_interrupted(&self) -> bool;

    fn forget_interrupt(&self);

    /// The next line of a program's input. Its prompt has been printed already.
    fn read_line(&self, prompt: &str) -> Reading;

    /// Part of an answer. It may wait for `flush`.
    fn print(&self, bytes: &[u8]) -> io::Result<()>;

    /// Part of a message, which follows all that was printed.
    fn tell(&self, text: &str);

    fn flush(&self) -> io::Result<()> {
        Ok(())
    }

    /// Shows a passing remark, until the next output or `None`.
    fn show_progress(&self, _remark: Option<&str>) {}

    /// Whether a run is asking `is_interrupted` often. While none is, the host may answer an interrupt itself.
    fn set_monitored(&self, _is_monitored: bool) {}

    fn is_terminal(&self, _stream: Stream) -> bool {
        false
    }

    fn has_colour(&self, _stream: Stream) -> bool {
        false
    }

    /// Whether the user types at the screen that shows the output, and that screen can be drawn on.
    fn is_interactive(&self) -> bool {
        false
    }

    fn columns(&self) -> Option<usize> {
        None
    }

    /// The folder that `~` stands for.
    fn home(&self) -> Option<PathBuf> {
        None
    }

    /// Lets the user change a file, and returns when they have finished.
    fn edit(&self, _path: &Path) -> Result<(), Diagnostic> {
        Err(Diagnostic::error("there is no editor here"))
    }

    /// Runs a command of the shell, and gives whether it succeeded.
    fn shell(&self, _command: &str) -> io::Result<bool> {
        Err(io::Error::new(io::ErrorKind::Unsupported, "there is none here"))
    }

    /// Makes paths start at another folder.
    fn enter_folder(&self, _path: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
