//! `profile`: where the steps go, what fills the memory, and how both grow.

use std::io::{self, Write};
use std::rc::Rc;

use super::Job;
use super::grow::Sizes;
use crate::commands::console::Console;
use crate::commands::monitor::Monitor;
use crate::commands::options::Purpose;
use crate::commands::status::{CommandResult, Problem, Status};
use crate::commands::workspace::Subject;
use crate::engine::{Control, End, Engine, Language, Settings};
use crate::run::{Profile, profile};
use crate::source::Source;
use crate::view::costs::{ProfileFormat, Report, Series, json};

#[derive(Default)]
pub struct ProfileRequest {
    pub format: ProfileFormat,
    pub versus: Vec<Control>,
    /// With the query as it was written. The job has that query at the first size.
    pub grow: Option<(Sizes, String)>,
}

impl Job {
    pub fn profile(&self, console: &Console, out: Option<&mut dyn Write>, request: &ProfileRequest) -> CommandResult {
        self.measure(console, request, |families| match out {
            Some(file) => self.write_profile(families, request, file),
            None => self.write_profile(families, request, &mut &*console),
        })
    }

    /// Hands the runs of each strategy to `show`. The exit status and the messages are those of the first.
    pub fn measure(
        &self,
        console: &Console,
        request: &ProfileRequest,
        show: impl FnOnce(Vec<Vec<Series>>) -> io::Result<()>,
    ) -> CommandResult {
        let settings = self.settings(Purpose::Run);
        let mut strategies = vec![settings.control()];
        for &strategy in &request.versus {
            self.check_under(strategy)?;
            self.query("no strategies to compare")?;
            strategies.extend((!strategies.contains(&strategy)).then_some(strategy));
        }
        let jobs = self.sized(request)?;
        let (mut families, mut last, mut used_seed) = (Vec::new(), None, false);
        for strategy in strategies {
            let mut runs = Vec::new();
            for (size, job) in &jobs {
                let (run, engine) = job.series(console, &settings.under(strategy), *size);
                used_seed |= engine.used_seed();
                let is_whole = run.is_whole();
                if families.is_empty() {
                    last = Some((job, run.end.clone(), job.causes(console, &*engine, &run.end, false)));
                }
                runs.push(run);
                // A larger size would not end either.
                if !is_whole {
                    break;
                }
            }
            families.push(runs);
            if console.host.is_interrupted() {
                last = Some((self, End::Interrupted, Vec::new()));
                break;
            }
        }
        show(families)?;
        let status = last.map_or(Ok(Status::Done), |(job, end, causes)| job.tell_end_with(console, &end, causes))?;
        self.tell_seed(console, used_seed);
        Ok(status)
    }

    /// The job at each size. All read the same input.
    fn sized(&self, request: &ProfileRequest) -> Result<Vec<(u64, Job)>, Problem> {
        let Some((sizes, written)) = &request.grow else { return Ok(vec![(0, self.clone())]) };
        let Subject::Query { program, query: first, .. } = &self.subject else { return Ok(Vec::new()) };
        let at_size = |&size: &u64| {
            let text = sizes.query(written, size);
            let mut query = program.query(&Source::new(first.expr.span.source.name.as_str(), text.as_str()))?;
            query.input = first.input.clone();
            let subject = Subject::Query { program: program.clone(), query: Rc::new(query), text };
            Ok((size, Job { subject, ..self.clone() }))
        };
        sizes.values.iter().map(at_size).collect()
    }

    /// A size of 0 stands for a query without one. Only that has its answer told.
    fn series(&self, console: &Console, settings: &Settings, n: u64) -> (Series, Box<dyn Engine>) {
        let mut monitor = Monitor::new(console, "steps");
        let Profile { engine, end, curve, costs, parts } =
            profile(self.subject.start(settings), settings.max_steps, &mut |steps| monitor.allows(steps));
        drop(monitor);
        let label = if self.subject.has_strategies() { settings.control().name() } else { "LMNtal" }.into();
        let answer = (end.has_answer() && n == 0).then(|| engine.answer());
        let (steps, peak, sizes) = (engine.steps(), curve.peak(), curve.samples());
        (Series { label, n, end, answer, steps, peak, sizes, costs, parts }, engine)
    }

    fn write_profile(
        &self,
        families: Vec<Vec<Series>>,
        request: &ProfileRequest,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        match (request.format, &request.grow) {
            (ProfileFormat::Json, Some(_)) => writeln!(out, "{}", json::growth(&families)),
            (ProfileFormat::Json, None) => {
                let runs = Vec::from_iter(families.into_iter().flatten());
                writeln!(out, "{}", json::runs(&runs, self.subject.has_strategies()))
            }
            (format, _) => self.report(families, request).write(format, self.options.ascii, out),
        }
    }

    pub fn report(&self, families: Vec<Vec<Series>>, request: &ProfileRequest) -> Report {
        if let Some((sizes, written)) = &request.grow {
            return Report::of_growth(written, &sizes.variable, &families);
        }
        let noun = if self.subject.has_strategies() { "function" } else { "rule" };
        let runs = Vec::from_iter(families.into_iter().flatten());
        Report::of_runs(self.subject.title(), &runs, noun, self.options.language() == Language::Haskell)
    }
}
