//! What a profile says, before it has a medium.

use super::plot::Plot;
use super::words;
use crate::engine::{Cost, End, Limit, Part, Sample};
use crate::run::{Growth, growth};
use crate::view::text::{count, grouped};

const SIZE: &str = "live atoms and constructors";

/// One run, without its engine.
pub struct Series {
    /// Its strategy, or what stands for that.
    pub label: String,
    /// The size that `--grow` gave it.
    pub n: u64,
    pub end: End,
    /// As `eval` prints it, if there is one.
    pub answer: Option<String>,
    pub steps: u64,
    pub peak: Sample,
    pub sizes: Vec<Sample>,
    pub costs: Vec<Cost>,
    pub parts: Vec<Part>,
}

impl Series {
    /// Whether its costs are those of the whole query.
    pub fn is_whole(&self) -> bool {
        matches!(self.end, End::Value | End::Success | End::Fail(_) | End::Suspended(_) | End::Limit(Limit::Print(_)))
    }

    fn outcome(&self) -> String {
        match (&self.answer, &self.end) {
            (Some(answer), _) if answer.is_empty() => "done".into(),
            (Some(answer), _) => format!("result: {answer}"),
            (None, End::Limit(limit)) => format!("limit: {}", limit.name()),
            (None, end) => end.name().into(),
        }
    }
}

/// How the steps and the peak size grow over the whole runs among these.
pub fn growths(runs: &[Series], variable: &str) -> [Option<Growth>; 2] {
    let whole = || runs.iter().filter(|run| run.is_whole());
    let costs: [fn(&Series) -> u64; 2] = [|run| run.steps, |run| run.peak.1];
    costs.map(|cost| growth(&whole().map(|run| (run.n, cost(run))).collect::<Vec<_>>(), variable))
}

/// The slope of an exponential depends on the sizes, so it says nothing.
fn told(Growth { degree, name, is_exponential }: Growth) -> String {
    if is_exponential { name } else { format!("{name} (slope {:.2})", (degree * 100.0).round() / 100.0 + 0.0) }
}

pub struct Report {
    pub title: String,
    pub plots: Vec<Plot>,
    /// For each line of a plot, its name and what there is to say about it.
    pub legend: Vec<(String, String)>,
    /// Its headings first. All columns but the first hold numbers.
    pub table: Vec<Vec<String>>,
    /// What a row of the table is, if the last rows may be left out.
    pub row_noun: Option<&'static str>,
    /// Sentences, each with the list that it leads to.
    pub notes: Vec<(String, Vec<String>)>,
}

impl Report {
    /// The table and the parts of the peak are those of the first run. `noun` says what has costs.
    pub fn of_runs(title: &str, runs: &[Series], noun: &'static str, is_haskell: bool) -> Self {
        let first = &runs[0];
        let summary = |run: &Series| {
            let summary = format!("{}, peak size {}; {}", count(run.steps, "step"), grouped(run.peak.1), run.outcome());
            (run.label.clone(), summary)
        };
        let row = |cost: &Cost| {
            let share = format!("{:.1}%", 100.0 * cost.steps as f64 / first.steps.max(1) as f64);
            vec![cost.name.clone(), grouped(cost.calls), grouped(cost.steps), share]
        };
        let under = if runs.len() > 1 { format!(" under {}", first.label) } else { String::new() };
        let headings = vec![format!("{noun}{under}"), "calls".into(), "steps".into(), "share".into()];
        let parts: Vec<_> = words::chief(&first.parts).map(words::part).collect();
        let peak = format!("The peak{under} is at step {}", grouped(first.peak.0));
        let mut notes = vec![(peak + if parts.is_empty() { "." } else { ", with" }, parts)];
        notes.extend(words::remedy(&first.parts, is_haskell).map(|remedy| (format!("hint: {remedy}"), Vec::new())));
        Self {
            title: title.into(),
            plots: vec![Plot::new("steps", SIZE, runs.iter().map(|run| run.sizes.clone()).collect(), false)],
            legend: runs.iter().map(summary).collect(),
            table: [headings].into_iter().chain(first.costs.iter().map(row)).collect(),
            row_noun: Some(noun),
            notes,
        }
    }

    /// For each strategy, its runs by rising size.
    pub fn of_growth(title: &str, variable: &str, families: &[Vec<Series>]) -> Self {
        let plot = |title, cost: fn(&Series) -> u64| {
            let line =
                |runs: &Vec<Series>| runs.iter().filter(|run| run.is_whole()).map(|run| (run.n, cost(run))).collect();
            Plot::new(variable, title, families.iter().map(line).collect(), true)
        };
        let summary = |runs: &Vec<Series>| {
            let summary = match growths(runs, variable) {
                [Some(time), Some(space)] => format!("time: {}; space: {}", told(time), told(space)),
                _ => "too few runs ended to tell the growth".into(),
            };
            (runs[0].label.clone(), summary)
        };
        let named = |runs: &Vec<Series>| match families.len() {
            1 => ["steps".into(), "peak size".into()],
            _ => [format!("{} steps", runs[0].label), "peak".into()],
        };
        let mut table = vec![[variable.to_string()].into_iter().chain(families.iter().flat_map(named)).collect()];
        for (index, longest) in families.iter().max_by_key(|runs| runs.len()).into_iter().flatten().enumerate() {
            let cells = |runs: &Vec<Series>| {
                let Some(run) = runs.get(index) else { return ["-".into(), "-".into()] };
                [run.steps, run.peak.1]
                    .map(|cost| format!("{}{}", if run.is_whole() { "" } else { ">" }, grouped(cost)))
            };
            table.push([grouped(longest.n)].into_iter().chain(families.iter().flat_map(cells)).collect());
        }
        let stopped = families.iter().flatten().filter(|run| !run.is_whole());
        let note =
            |run: &Series| format!("Under {}, {variable} = {} did not end ({}).", run.label, run.n, run.outcome());
        Self {
            title: title.into(),
            plots: vec![plot("steps", |run| run.steps), plot("peak size", |run| run.peak.1)],
            legend: families.iter().map(summary).collect(),
            table,
            row_noun: None,
            notes: stopped.map(|run| (note(run), Vec::new())).collect(),
        }
    }
}
