//! Runs the user's editor, or a command of the shell.

use std::ffi::OsStr;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::{Command, Stdio};

use super::process::controlling_terminal;
use crate::commands::files;
use crate::source::{Diagnostic, quoted};

pub fn run_editor(path: &Path) -> Result<(), Diagnostic> {
    let mut chosen = ["VISUAL", "EDITOR"].into_iter().filter_map(std::env::var_os);
    let editor = chosen.find(|editor| !editor.to_string_lossy().trim().is_empty());
    let editor = editor.unwrap_or_else(|| if cfg!(windows) { "notepad" } else { "vi" }.into());
    let mut command = shell_command(&editor);
    // The editor must not take the name for an option.
    command.arg(if path.to_string_lossy().starts_with(['-', '+']) { Path::new(".").join(path) } else { path.into() });
    if !io::stdout().is_terminal()
        && io::stdin().is_terminal()
        && let Ok(terminal) = controlling_terminal()
    {
        command.stdout(terminal);
    }
    let failure = match command.status() {
        Ok(status) if status.success() => return Ok(()),
        Ok(status) => status.to_string(),
        Err(error) => files::reason(&error),
    };
    Err(Diagnostic::error(format!("the editor {} failed: {failure}", quoted(&editor.to_string_lossy())))
        .hint("name your editor in the variable `EDITOR`"))
}

pub fn run_shell(line: &str) -> io::Result<bool> {
    let (shell, flag) = if cfg!(windows) { ("cmd", "/C") } else { ("/bin/sh", "-c") };
    // Piped entries are ccfl's own input.
    let input = if io::stdin().is_terminal() { Stdio::inherit() } else { Stdio::null() };
    Ok(Command::new(shell).args([flag, line]).stdin(input).status()?.success())
}

/// A command line that the shell itself reads, to which arguments can be added.
#[cfg(unix)]
fn shell_command(line: &OsStr) -> Command {
    // The shell must outlive a Ctrl-C that the command handles.
    let script = [OsStr::new("trap : INT;"), line, OsStr::new("\"$@\"")].join(OsStr::new(" "));
    let mut command = Command::new("/bin/sh");
    command.arg("-c").arg(script).arg("sh");
    command
}

#[cfg(not(unix))]
fn shell_command(line: &OsStr) -> Command {
    let mut words = crate::repl::table::words(&line.to_string_lossy()).into_iter();
    let mut command = Command::new(words.next().unwrap_or_default());
    command.args(words);
    command
}
