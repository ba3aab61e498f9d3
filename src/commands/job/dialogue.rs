//! `practice`: asks for each line on the console, and writes the replies there.

use std::io::{self, Write};
use std::rc::Rc;

use super::mark::Marker;
use super::practice::{Practice, Reply};
use crate::commands::console::Console;
use crate::commands::status::{CommandResult, Status};
use crate::engine::{End, Reading};
use crate::host::Stream;
use crate::run::Line;
use crate::view::derivation::{DerivationFormat, rows};
use crate::view::terminal::glyphs::Glyphs;
use crate::view::text::{printable, width, wrap};

const PROMPT: &str = "= ";

struct Dialogue<'a> {
    console: &'a Rc<Console>,
    columns: usize,
    ascii: bool,
}

impl Marker {
    pub fn practice(self, console: &Rc<Console>) -> CommandResult {
        let dialogue = Dialogue { console, columns: console.columns(), ascii: self.job.options.ascii };
        let mut practice = Practice::new(self);
        console.line(practice.task())?;
        console.line("`?` underlines the redex, an empty entry shows the line, and Ctrl-D stops.\n")?;
        console.line(format!("  {}", practice.query()))?;
        let status = dialogue.run(&mut practice)?;
        console.line(format!("\n{}", practice.summary(status == Status::Done)))?;
        Ok(status)
    }
}

impl Dialogue<'_> {
    fn run(&self, practice: &mut Practice) -> io::Result<Status> {
        loop {
            let entry = match practice.is_done(self.console) {
                Some(true) => return Ok(Status::Done),
                Some(false) => self.ask()?,
                None => Reading::Withheld,
            };
            let reply = match entry {
                Reading::Line(entry) if matches!(entry.trim(), ":q" | ":quit") => return Ok(Status::Failed),
                Reading::Line(entry) => practice.reply(&entry, self.console),
                Reading::End => return Ok(Status::Failed),
                Reading::Withheld => None,
            };
            let Some(reply) = reply else { return practice.marker.job.tell_end(self.console, &End::Interrupted) };
            self.write(&reply)?;
            if matches!(reply, Reply::DeadEnd(_, false)) {
                return Ok(Status::Failed);
            }
        }
    }

    /// What comes from a pipe is echoed, so that the output reads as it would on a screen.
    fn ask(&self) -> io::Result<Reading> {
        let mut console = &**self.console;
        write!(console, "{PROMPT}")?;
        console.flush()?;
        let reading = self.console.reader().map_or(Reading::End, |_| console.host.read_line(PROMPT));
        let is_typed = console.host.is_terminal(Stream::Input);
        if let Reading::Line(entry) = &reading {
            console.note_typed(is_typed && entry.ends_with('\n'));
            write!(console, "{}", if is_typed { String::new() } else { printable(entry.trim(), false) })?;
        }
        console.end_line().map(|()| reading)
    }

    fn write(&self, reply: &Reply) -> io::Result<()> {
        match reply {
            Reply::Hint(line) => self.underline(line),
            Reply::Shown(line) => {
                let text = DerivationFormat::Text.line(line, self.columns, self.ascii, [""; 2]);
                // The prompt has its sign.
                self.console.line(format!(" {}", text[1..].trim_end()))
            }
            Reply::Right(remark) => remark.iter().try_for_each(|remark| self.remark(remark)),
            Reply::Refused { remarks, .. } => remarks.iter().try_for_each(|remark| self.remark(remark)),
            Reply::DeadEnd(remark, _) => self.remark(remark),
        }
    }

    fn underline(&self, line: &Line) -> io::Result<()> {
        rows(line, self.columns, self.ascii).into_iter().try_for_each(|(_, [before, redex, after])| {
            self.console.line(format!("{before}{redex}{after}"))?;
            let marks = Glyphs::new(self.ascii).overline.repeat(width(&redex));
            if redex.is_empty() { Ok(()) } else { self.console.line(" ".repeat(width(&before)) + &marks) }
        })
    }

    fn remark(&self, text: &str) -> io::Result<()> {
        let rows = wrap(&printable(text, false), self.columns - 6);
        rows.iter().take(8).try_for_each(|row| self.console.line(format!("    {row}")))
    }
}
