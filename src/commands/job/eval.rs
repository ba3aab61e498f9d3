//! `eval`: the answer, or every answer with its probability.

use std::io::{self, Write};

use num_traits::Zero;
use serde_json::json;

use super::Job;
use crate::commands::console::Console;
use crate::commands::formats::AnswerFormat;
use crate::commands::monitor::Monitor;
use crate::commands::options::Purpose;
use crate::commands::status::{CommandResult, Problem, Status};
use crate::commands::workspace::Subject;
use crate::engine::{End, Engine, Limit};
use crate::host::Stream;
use crate::machine::{AnswerPrinter, Machine};
use crate::run::{OtherOrder, Outcomes, other_order, outcomes, run};
use crate::types::Answer;
use crate::view::text::{cut, one_line, padded, width};

/// Probabilities line up after answers up to this width.
const ALIGNED: usize = 60;

type Ended = (Status, Box<dyn Engine>);

impl Job {
    pub fn eval(&self, console: &Console, format: AnswerFormat) -> CommandResult {
        Ok(self.run(console, format)?.0)
    }

    /// Also gives the state in which the run ended.
    pub fn run(&self, console: &Console, format: AnswerFormat) -> Result<Ended, Problem> {
        let settings = self.settings(Purpose::Run);
        self.subject.input().inspect(|input| input.files.writes_through.set(!console.is_replay()));
        let mut engine: Box<dyn Engine> = match &self.subject {
            Subject::Query { program, query, .. } if format == AnswerFormat::Text && settings.file.is_none() => {
                let printed = if let Answer::Shown(shown) = &query.answer { shown } else { query };
                let mut machine = Machine::new(program, printed, &settings);
                if let Answer::Action = query.answer {
                    console.shows_output.set(true);
                    let end = perform(&mut machine, settings.max_steps, console);
                    console.shows_output.set(false);
                    let end = end?;
                    // What comes next starts on a line of its own, but a file gets the program's bytes alone.
                    if self.options.at_prompt || console.host.is_terminal(Stream::Output) {
                        console.end_line()?;
                    }
                    return self.conclude(console, Box::new(machine), &end, format);
                }
                if let Some(printer) = machine.printer() {
                    let end = stream(&mut machine, printer, settings.max_steps, console)?;
                    return self.conclude(console, Box::new(machine), &end, format);
                }
                Box::new(machine)
            }
            subject => subject.start(&settings),
        };
        let mut monitor = Monitor::new(console, "steps");
        let (mut written, mut out) = (0, console);
        let mut print = |output: &str| {
            let new = &output[std::mem::replace(&mut written, output.len())..];
            if new.is_empty() || format == AnswerFormat::Json { Ok(()) } else { out.write_all(new.as_bytes()) }
        };
        console.shows_output.set(format == AnswerFormat::Text);
        let end = run(&mut *engine, settings.max_steps, |engine| {
            print(engine.output()).is_ok() && monitor.allows(engine.steps())
        });
        console.shows_output.set(false);
        drop(monitor);
        // Showing the answer may take a second run.
        self.subject.input().inspect(|input| input.files.writes_through.set(false));
        print(engine.output())?;
        if format == AnswerFormat::Text && engine.output().ends_with(|last| last != '\n') {
            console.end_line()?;
        }
        match (format, &end) {
            (AnswerFormat::Json, _) => console.line(summary(&*engine, &end))?,
            (_, End::Error(_) | End::Interrupted) => {}
            (_, End::Limit(limit)) if !matches!(limit, Limit::Print(_)) => {}
            _ => console.line(console.spell(&engine.answer()))?,
        }
        self.conclude(console, engine, &end, format)
    }

    fn conclude(
        &self,
        console: &Console,
        engine: Box<dyn Engine>,
        end: &End,
        format: AnswerFormat,
    ) -> Result<Ended, Problem> {
        let causes = self.causes(console, &*engine, end, format == AnswerFormat::Text);
        let status = self.tell_end_with(console, end, causes)?;
        self.tell_seed(console, engine.used_seed());
        Ok((status, engine))
    }

    pub fn all(&self, console: &Console, format: AnswerFormat) -> CommandResult {
        let (program, query) = self.query_on_machine("no guards that choose by chance", "listing all outcomes")?;
        let mut monitor = Monitor::new(console, "states");
        let settings = self.settings(Purpose::Run);
        let found = outcomes(program, query, &settings, &mut |states| monitor.allows(states));
        let Outcomes { outcomes, endless, stopped, .. } = &found;
        drop(monitor);
        if outcomes.iter().any(|found| matches!(found.end, End::Interrupted)) {
            return Ok(self.tell_end(console, &End::Interrupted)?);
        }
        let mut rows: Vec<_> =
            outcomes.iter().map(|found| (found.end.name(), found.answer.as_str(), &found.probability)).collect();
        rows.extend((!endless.is_zero()).then_some(("endless", "(never ends)", endless)));
        rows.extend(stopped.as_ref().map(|(_, probability)| ("unknown", "(not reached)", probability)));
        let column = rows.iter().map(|row| width(row.1)).filter(|&width| width <= ALIGNED).max().unwrap_or(0);
        for (outcome, answer, probability) in rows {
            console.line(match format {
                AnswerFormat::Text => format!("{}  {probability}", console.spell(&padded(answer, column))),
                AnswerFormat::Json => {
                    json!({"outcome": outcome, "answer": answer, "probability": probability.to_string()}).to_string()
                }
            })?;
        }
        let status = stopped.as_ref().map_or(Ok(Status::Done), |(end, _)| self.tell_end(console, end))?;
        if status == Status::Interrupted {
            return Ok(status);
        }
        let mut monitor = Monitor::new(console, "states");
        let other = other_order(&Machine::new(program, query, &settings), &found, &mut |states| monitor.allows(states));
        drop(monitor);
        let explore = self.command("explore");
        match other {
            OtherOrder::Ends(answer) => {
                let answer = cut(&one_line(&answer), ALIGNED, self.options.ascii);
                console.note(format!("note: another order of firings ends otherwise, as `{explore}` shows: {answer}"));
            }
            OtherOrder::MayDiffer => {
                console.note(format!("note: another order of firings may end otherwise; `{explore}` tries them all"))
            }
            OtherOrder::NoSign => {}
            OtherOrder::Interrupted => return Ok(self.tell_end(console, &End::Interrupted)?),
        }
        Ok(status)
    }
}

fn pass_on_output(machine: &mut Machine, mut console: &Console) -> io::Result<()> {
    for (text, is_error) in machine.take_output() {
        if is_error {
            console.note_part(&text)
        } else {
            console.write_all(text.as_bytes()).and_then(|()| console.flush())?
        }
    }
    Ok(())
}

/// Runs the machine while `print` says to go on. Also gives what that said last.
fn run_printing(
    machine: &mut Machine,
    max_steps: u64,
    print: &mut dyn FnMut(&mut Machine) -> io::Result<bool>,
) -> io::Result<(End, bool)> {
    let mut printed = Ok(true);
    let end = run(machine, max_steps, |machine| {
        printed = print(machine);
        matches!(printed, Ok(true))
    });
    Ok((end, printed? && print(machine)?))
}

/// Runs an action, and passes on what it writes.
fn perform(machine: &mut Machine, max_steps: u64, console: &Console) -> io::Result<End> {
    let mut monitor = Monitor::new(console, "steps");
    let mut print = |machine: &mut Machine| pass_on_output(machine, console).map(|()| monitor.allows(machine.steps()));
    Ok(run_printing(machine, max_steps, &mut print)?.0)
}

/// Runs the machine, and prints its answer as it grows.
fn stream(machine: &mut Machine, mut printer: AnswerPrinter, max_steps: u64, mut console: &Console) -> io::Result<End> {
    let mut monitor = Monitor::new(console, "steps");
    let mut has_begun = false;
    // A cyclic answer gives text for ever without a step.
    let mut print = |machine: &mut Machine| -> io::Result<bool> {
        // Pure code writes through `trace`.
        pass_on_output(machine, console)?;
        loop {
            let text = printer.more(machine);
            has_begun |= !text.is_empty();
            console.write_all(console.spell(&text).as_bytes())?;
            let goes_on = monitor.allows(machine.steps());
            if text.is_empty() || !goes_on {
                return Ok(goes_on);
            }
        }
    };
    let (mut end, went_on) = run_printing(machine, max_steps, &mut print)?;
    if !went_on && !printer.is_done() {
        end = End::Interrupted;
    }
    drop(monitor);
    if has_begun {
        console.line(console.spell(if printer.is_done() { "" } else { "…" }))?;
    }
    Ok(end)
}

fn summary(engine: &dyn Engine, end: &End) -> serde_json::Value {
    let tally = engine.tally();
    let mut rules = serde_json::Map::new();
    for (name, _, count) in &tally.rules {
        let earlier = rules.get(name).and_then(|earlier| earlier.as_u64()).unwrap_or(0);
        rules.insert(name.clone(), (earlier + count).into());
    }
    let mut summary = json!({
        "outcome": end.name(),
        "answer": end.has_answer().then(|| engine.answer()),
        "steps": engine.steps(),
        "rules": rules,
        "peak_cells": tally.peak_cells,
    });
    if !engine.output().is_empty() {
        summary["output"] = engine.output().into();
    }
    end.message().into_iter().for_each(|message| summary["message"] = message.into());
    summary
}
