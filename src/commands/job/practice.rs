//! `practice`: shows a line of a derivation, and asks for the next.

use std::io::{self, Write};
use std::rc::Rc;

use super::mark::Marker;
use crate::commands::console::Console;
use crate::commands::status::{CommandResult, Status};
use crate::engine::{End, Reading};
use crate::host::Stream;
use crate::marking::{Effort, Fault, Progress, Sheet};
use crate::run::Line;
use crate::source::{Diagnostic, Source, counted};
use crate::view::derivation::{DerivationFormat, rows};
use crate::view::text::{printable, width, wrap};

const PROMPT: &str = "= ";
/// The width of text that goes to no terminal.
const COLUMNS: usize = 100;

struct Practice<'a> {
    marker: &'a Marker,
    console: &'a Rc<Console>,
    columns: usize,
    progress: Progress,
    wrong: usize,
    shown: usize,
}

impl Marker {
    pub fn practice(&self, console: &Rc<Console>) -> CommandResult {
        let columns =
            console.is_interactive().then(|| console.host.columns()).flatten().map_or(COLUMNS, |own| own.max(40));
        let mut practice =
            Practice { marker: self, console, columns, progress: self.judge.begin(None), wrong: 0, shown: 0 };
        let rules = self.judge.rules;
        let order = if rules.any_order { "in any order".into() } else { format!("under `{}`", rules.strategy.name()) };
        console.line(format!("Evaluate this {order}, a line at a time."))?;
        console.line("`?` underlines the redex, an empty entry shows the line, and Ctrl-D stops.\n")?;
        console.line(format!("  {}", self.job.subject.title()))?;
        let status = practice.run()?;
        let Practice { progress: Progress { right, left_out, .. }, wrong, shown, .. } = practice;
        let outcome = if status == Status::Done { "That is the answer" } else { "Stopped before the answer" };
        console.line(format!(
            "\n{outcome}: {} right, {wrong} wrong, {shown} shown, {left_out} left out.",
            counted(right, "line")
        ))?;
        Ok(status)
    }
}

impl Practice<'_> {
    fn run(&mut self) -> io::Result<Status> {
        let (marker, console) = (self.marker, self.console);
        loop {
            let entry = match marker.watched(console, |effort| marker.judge.is_answer(&self.progress.place, effort)) {
                Some(true) => return Ok(Status::Done),
                Some(false) => self.ask()?,
                None => Reading::Withheld,
            };
            let goes_on = match entry {
                Reading::Line(entry) if matches!(entry.trim(), ":q" | ":quit") => Some(Ok(false)),
                Reading::Line(entry) => marker.watched(console, |effort| self.answer(entry.trim(), effort)),
                Reading::End => Some(Ok(false)),
                Reading::Withheld => None,
            };
            match goes_on.transpose()? {
                Some(true) => {}
                Some(false) => return Ok(Status::Failed),
                None => return marker.job.tell_end(console, &End::Interrupted),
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

    /// Gives whether there is more to ask.
    fn answer(&mut self, entry: &str, effort: &mut Effort) -> io::Result<bool> {
        let (Marker { judge, job, .. }, place) = (self.marker, self.progress.place.clone());
        if !matches!(entry, "" | "?") {
            return self.judge(entry, effort).map(|()| true);
        }
        let outlook = judge.outlook(&place, effort);
        if entry == "?" {
            return self.underline(&outlook.now).map(|()| true);
        }
        let Some((next, place)) = outlook.next.as_ref().zip(judge.advance(&place, effort)) else {
            return self.remark(&self.marker.dead_end(&self.progress, effort)).map(|()| judge.ends(&place, effort));
        };
        (self.progress.place, self.shown) = (place, self.shown + 1);
        let text = DerivationFormat::Text.line(
            &Line { brief: None, ..next.clone() },
            self.columns,
            job.options.ascii,
            [""; 2],
        );
        // The prompt has its sign.
        self.console.line(format!(" {}", text[1..].trim_end())).map(|()| true)
    }

    fn underline(&self, line: &Line) -> io::Result<()> {
        let (ascii, line) = (self.marker.job.options.ascii, Line { term: line.term.clone(), ..Line::default() });
        rows(&line, self.columns, ascii).into_iter().try_for_each(|(_, [before, redex, after])| {
            self.console.line(format!("{before}{redex}{after}"))?;
            let marks = if ascii { "^" } else { "‾" }.repeat(width(&redex));
            if redex.is_empty() { Ok(()) } else { self.console.line(" ".repeat(width(&before)) + &marks) }
        })
    }

    fn judge(&mut self, entry: &str, effort: &mut Effort) -> io::Result<()> {
        let (marker, source) = (self.marker, Source::new("<entry>", entry));
        let lines = Sheet::new(&source, &marker.judge.exercise.vocabulary.program).lines_from(0);
        let before = self.progress.clone();
        let Err(stop) = marker.judge.follow(&mut self.progress, &lines, marker.marking.every_line, effort) else {
            if marker.judge.is_same_line(&before.place, &self.progress.place) {
                self.progress = Progress { right: before.right, ..self.progress.clone() };
                return self.remark("that is still the same line");
            }
            let left_out = self.progress.left_out - before.left_out;
            return if left_out > 0 {
                self.remark(&format!("right; {} left out", counted(left_out, "line")))
            } else {
                Ok(())
            };
        };
        let is_wrong = !matches!(stop.fault, Some(Fault::Unreadable | Fault::Undecided));
        self.wrong += usize::from(is_wrong);
        let Diagnostic { message, hints, .. } = marker.explain(&self.progress, &stop, &[], effort).error;
        let verdict = if is_wrong { "wrong" } else { "not judged" };
        let place =
            if self.progress.right > before.right { format!(" from `{}` on", stop.span.text()) } else { String::new() };
        [format!("{verdict}{place}: {message}")].iter().chain(&hints).try_for_each(|text| self.remark(text))
    }

    fn remark(&self, text: &str) -> io::Result<()> {
        let rows = wrap(&printable(text, false), self.columns - 6);
        rows.iter().take(8).try_for_each(|row| self.console.line(format!("    {row}")))
    }
}
