//! Takes a run through the states that a trace shows.

use std::ops::RangeInclusive;
use std::str::FromStr;

use super::Watch;
use super::history::History;
use crate::engine::{End, Engine, Limit};

/// Written as `A..B` (both included), `A..`, `..B`, `N`, or several of these between commas.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Steps(Vec<RangeInclusive<u64>>);

impl Steps {
    /// The first chosen step that is not before `step`.
    pub fn first_from(&self, step: u64) -> Option<u64> {
        self.0.iter().filter(|range| *range.end() >= step).map(|range| step.max(*range.start())).min()
    }
}

impl Default for Steps {
    fn default() -> Self {
        (0..=u64::MAX).into()
    }
}

impl From<RangeInclusive<u64>> for Steps {
    fn from(range: RangeInclusive<u64>) -> Self {
        Steps(vec![range])
    }
}

impl FromStr for Steps {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        text.split(',').map(|part| range(part.trim())).collect::<Result<_, _>>().map(Steps)
    }
}

fn range(text: &str) -> Result<RangeInclusive<u64>, String> {
    let malformed = || format!("`{text}` names no steps: write `3`, `0..6`, `4..` or `0..2,5,6`");
    let number = |digits: &str| digits.trim().parse::<u64>().map_err(|_| malformed());
    let bound = |digits: &str, open| if digits.is_empty() { Ok(open) } else { number(digits) };
    let (first, last) = match text.split_once("..") {
        Some((first, last)) => (bound(first, 0)?, bound(last, u64::MAX)?),
        None => (number(text)?, number(text)?),
    };
    if first > last {
        return Err(format!("`{text}` ends before it begins: write `{last}..{first}`"));
    }
    Ok(first..=last)
}

/// A run that can go forward, taking on its way any choices that were made for it.
pub trait Playback {
    fn engine(&self) -> &dyn Engine;

    /// As [`Engine::advance`].
    fn advance(&mut self, steps: u64);
}

impl Playback for History {
    fn engine(&self) -> &dyn Engine {
        History::engine(self)
    }

    fn advance(&mut self, steps: u64) {
        History::advance(self, steps);
    }
}

/// A run that takes the given firing at each of its first steps.
pub struct Guided<'a> {
    pub engine: Box<dyn Engine>,
    path: &'a [usize],
}

impl<'a> Guided<'a> {
    pub fn new(engine: Box<dyn Engine>, path: &'a [usize]) -> Self {
        let mut run = Self { engine, path };
        run.choose();
        run
    }

    fn choose(&mut self) {
        if let Some(&index) = self.path.get(self.engine.steps() as usize) {
            self.engine.choose(index);
        }
    }
}

impl Playback for Guided<'_> {
    fn engine(&self) -> &dyn Engine {
        &*self.engine
    }

    fn advance(&mut self, steps: u64) {
        self.engine.advance(if self.path.is_empty() { steps } else { 1 });
        self.choose();
    }
}

/// Shows `visit` each chosen state, with `true`. An unchosen state just before one comes with `false`,
/// since only it knows the firing between them. Says how the run ended, unless the chosen steps ended first.
pub fn visit_steps<E>(
    run: &mut dyn Playback,
    steps: &Steps,
    max_steps: u64,
    watch: Watch,
    mut visit: impl FnMut(&dyn Engine, bool) -> Result<(), E>,
) -> Result<Option<End>, E> {
    let mut visited = None;
    loop {
        let engine = run.engine();
        let step = engine.steps();
        if let Some(chosen) = steps.first_from(step).filter(|chosen| chosen - step <= 1)
            && visited.replace(step) != Some(step)
        {
            visit(engine, chosen == step)?;
        }
        if let Some(end) = engine.end() {
            return Ok(Some(end.clone()));
        }
        let Some(next) = steps.first_from(step + 1) else { return Ok(None) };
        if step >= max_steps {
            return Ok(Some(End::Limit(Limit::Steps(max_steps))));
        }
        if !watch(step) {
            return Ok(Some(End::Interrupted));
        }
        run.advance((next - 1 - step).min(max_steps - step).clamp(1, 1 << 16));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chosen(text: &str) -> Vec<u64> {
        let steps: Steps = text.parse().unwrap();
        (0..8).filter(|&step| steps.first_from(step) == Some(step)).collect()
    }

    #[test]
    fn ranges_include_both_ends() {
        assert_eq!(chosen("2..4"), [2, 3, 4]);
        assert_eq!(chosen("6..,..1, 3"), [0, 1, 3, 6, 7]);
    }

    #[test]
    fn malformed_ranges_are_refused() {
        for text in ["", "a", "1..2..3", "-1", "1,,2", "5..2", "99999999999999999999"] {
            assert!(text.parse::<Steps>().is_err(), "{text}");
        }
    }
}
