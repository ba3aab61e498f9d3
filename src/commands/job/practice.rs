//! Practice: the user writes a derivation a line at a time, and each entry gets a reply.

use super::mark::Marker;
use crate::commands::console::Console;
use crate::marking::{Effort, Fault, Progress, Sheet};
use crate::run::Line;
use crate::source::{Diagnostic, Source, counted};

pub struct Practice {
    pub marker: Marker,
    progress: Progress,
    wrong: usize,
    shown: usize,
}

pub enum Reply {
    /// The present term with its redex, and no reason.
    Hint(Line),
    /// The next line, which the user gave up on.
    Shown(Line),
    /// With a remark, if there is one to make.
    Right(Option<String>),
    /// The entry was not taken as a line, for these reasons.
    Refused { is_wrong: bool, remarks: Vec<String> },
    /// There is no next line to show. Says whether the user could still give one.
    DeadEnd(String, bool),
}

impl Practice {
    pub fn new(marker: Marker) -> Self {
        Self { progress: marker.judge.begin(None), marker, wrong: 0, shown: 0 }
    }

    pub fn query(&self) -> &str {
        self.marker.job.subject.title()
    }

    pub fn task(&self) -> String {
        let rules = self.marker.judge.rules;
        let order = if rules.any_order { "in any order".into() } else { format!("under `{}`", rules.strategy.name()) };
        format!("Evaluate this {order}, a line at a time.")
    }

    pub fn summary(&self, is_done: bool) -> String {
        let Practice { progress: Progress { right, left_out, .. }, wrong, shown, .. } = *self;
        let outcome = if is_done { "That is the answer" } else { "Stopped before the answer" };
        format!("{outcome}: {} right, {wrong} wrong, {shown} shown, {left_out} left out.", counted(right, "line"))
    }

    /// `None` if the user has interrupted the work.
    pub fn is_done(&self, console: &Console) -> Option<bool> {
        self.marker.watched(console, |effort| self.marker.judge.is_answer(&self.progress.place, effort))
    }

    /// `?` asks for the redex, and an empty entry for the line. `None` if the user has interrupted the work.
    pub fn reply(&mut self, entry: &str, console: &Console) -> Option<Reply> {
        let Practice { marker, progress, wrong, shown } = self;
        let reply = marker.watched(console, |effort| match entry.trim() {
            "?" => {
                let term = marker.judge.outlook(&progress.place, effort).now.term.clone();
                Reply::Hint(Line { term, ..Line::default() })
            }
            "" => show_next(marker, progress, effort),
            entry => judge(marker, progress, entry, effort),
        })?;
        *wrong += usize::from(matches!(reply, Reply::Refused { is_wrong: true, .. }));
        *shown += usize::from(matches!(reply, Reply::Shown(_)));
        Some(reply)
    }
}

fn show_next(marker: &Marker, progress: &mut Progress, effort: &mut Effort) -> Reply {
    let outlook = marker.judge.outlook(&progress.place, effort);
    let Some((next, place)) = outlook.next.as_ref().zip(marker.judge.advance(&progress.place, effort)) else {
        return Reply::DeadEnd(marker.dead_end(progress, effort), marker.judge.ends(&progress.place, effort));
    };
    let line = Line { brief: None, ..next.clone() };
    progress.place = place;
    Reply::Shown(line)
}

fn judge(marker: &Marker, progress: &mut Progress, entry: &str, effort: &mut Effort) -> Reply {
    let source = Source::new("<entry>", entry);
    let lines = Sheet::new(&source, &marker.judge.exercise.vocabulary.program).lines_from(0);
    let before = progress.clone();
    let Err(stop) = marker.judge.follow(progress, &lines, marker.marking.every_line, effort) else {
        if marker.judge.is_same_line(&before.place, &progress.place) {
            progress.right = before.right;
            return Reply::Refused { is_wrong: false, remarks: vec!["that is still the same line".into()] };
        }
        let left_out = progress.left_out - before.left_out;
        return Reply::Right((left_out > 0).then(|| format!("right; {} left out", counted(left_out, "line"))));
    };
    let is_wrong = !matches!(stop.fault, Some(Fault::Unreadable | Fault::Undecided));
    let Diagnostic { message, hints, .. } = marker.explain(progress, &stop, &[], effort).error;
    let verdict = if is_wrong { "wrong" } else { "not judged" };
    let place = if progress.right > before.right { format!(" from `{}` on", stop.span.text()) } else { String::new() };
    Reply::Refused { is_wrong, remarks: [vec![format!("{verdict}{place}: {message}")], hints].concat() }
}
