//! Plays a session file again.

use std::io::Write;
use std::path::Path;
use std::rc::Rc;

use similar::{ChangeTag, TextDiff};

use super::session::{Replay, Session};
use super::transcript::{Exchange, Transcript};
use crate::commands::console::Console;
use crate::commands::files;
use crate::commands::options::Options;
use crate::commands::recorded_seed;
use crate::commands::status::{CommandResult, Status};
use crate::source::{counted, harmless};

/// Prints the session as it goes today, or with `check` only where that differs from the file.
pub fn replay(mut console: &Console, options: &Options, path: &Path, check: bool) -> CommandResult {
    let name = path.display().to_string();
    let transcript = Transcript::read(&files::read(&*console.host, path, &name)?)?;
    let recorder = Rc::new(Console::silent(console.host.clone()));
    let mut session = Session::new(recorder.clone(), options.clone());
    let folder = files::folder_of(path).join(transcript.folder());
    if !check {
        console.write_all(transcript.heading.as_bytes())?;
    }
    let mut differing = 0;
    for recorded in &transcript.exchanges {
        // A `:cd` has moved it.
        let folder = session.replay.take().map_or_else(|| folder.clone(), |replay| replay.folder);
        session.replay = Some(Replay { folder, seed: recorded_seed(&recorded.output), writes_files: !check });
        if !check {
            console.write_all(recorded.prompted_input().as_bytes())?;
            console.flush()?;
        }
        if session.enter(&recorded.input)? == Status::Interrupted {
            console.note("Interrupted.");
            return Ok(Status::Interrupted);
        }
        let output =
            recorder.recorded().unwrap_or_else(|| "(more than the 16 MiB that a session file can hold)\n".into());
        let played = Exchange { output, ..recorded.clone() };
        if !check {
            // The blank lines that set entries apart are kept.
            let spacing = recorded.output.lines().rev().take_while(|line| line.trim().is_empty()).count();
            write!(console, "{}{}", played.trimmed_output(), "\n".repeat(spacing))?;
        } else if played.trimmed_output() != recorded.trimmed_output() {
            differing += 1;
            console.write_all(harmless(&difference(&name, recorded, &played)).as_bytes())?;
            if recorded.output.contains(char::REPLACEMENT_CHARACTER) {
                console.note("note: the recorded output is not valid UTF-8; save the file as UTF-8");
            }
        }
        if session.is_over {
            break;
        }
    }
    if check {
        let entries = counted(transcript.exchanges.len(), "exchange");
        console.note(if differing == 0 {
            format!("{name}: {entries} as recorded")
        } else {
            format!("{name}: {differing} of {entries} changed")
        });
    }
    Ok(if differing == 0 { Status::Done } else { Status::Failed })
}

fn difference(name: &str, recorded: &Exchange, played: &Exchange) -> String {
    let (old, new) = (recorded.trimmed_output(), played.trimmed_output());
    let diff = TextDiff::configure().timeout(std::time::Duration::from_secs(1)).diff_lines(&old, &new);
    let mut text = format!("--- {name}:{}\n+++ now\n", recorded.line);
    text.extend(recorded.prompted_input().lines().map(|line| format!(" {line}\n")));
    for (index, group) in diff.grouped_ops(3).iter().enumerate() {
        text.push_str(if index == 0 { "" } else { " ...\n" });
        for change in group.iter().flat_map(|operation| diff.iter_changes(operation)) {
            text.push(match change.tag() {
                ChangeTag::Equal => ' ',
                ChangeTag::Delete => '-',
                ChangeTag::Insert => '+',
            });
            text.push_str(change.value());
        }
    }
    text
}
