//! A derivation: the states of a run that a textbook would write down, each with its reason.
//!
//! A line shows the state once the bookkeeping after its firing is done, so its redex is that of the next line.

#[cfg(test)]
pub mod tests;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Playback, Steps, Watch, visit_steps};
use crate::engine::{End, Engine, Guard, Id, Justification, Reason, TermText, Window};
use crate::source::listed;

/// More comparisons than this are left out of a "since".
const MOST_SINCE: usize = 4;

#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    /// The machine's step.
    pub step: u64,
    /// At depth 0 the whole state, else the guard.
    pub term: TermText,
    /// How many guards deep it is.
    pub depth: usize,
    /// The reason. The first line has none.
    pub by: Option<String>,
    /// The function whose equation was used.
    pub function: Option<String>,
    /// The guard before this step, if the line above is not about it.
    pub opening: Option<TermText>,
}

/// Follows a run state by state. It may start at any state.
#[derive(Clone)]
pub struct Deriver {
    /// About the most characters of a term.
    width: usize,
    skipped: FxHashSet<String>,
    /// The line whose firing has happened, and the call whose guard it is about.
    pending: Option<(Line, Option<Id>)>,
    is_started: bool,
    /// Whether the last step was that of `pending`.
    has_just_fired: bool,
    /// For each call that is being decided, the comparisons so far. The last may still lack its truth.
    since: FxHashMap<Id, Vec<(String, Option<String>)>>,
    /// The guards that the latest line lies in, outermost first.
    open: Vec<Option<Id>>,
    /// The latest line at depth 0, and the last definition whose lines were left out since.
    latest: String,
    left_out: Option<String>,
}

impl Deriver {
    pub fn new(width: usize) -> Self {
        let (skipped, since, open, latest) = Default::default();
        Self {
            width,
            skipped,
            pending: None,
            is_started: false,
            has_just_fired: false,
            since,
            open,
            latest,
            left_out: None,
        }
    }

    /// Leaves out the lines of these functions and of their helpers.
    pub fn skipping(self, engine: &dyn Engine, names: &[String]) -> Self {
        Self {
            skipped: if names.is_empty() { FxHashSet::default() } else { engine.helpers(names).into_iter().collect() },
            ..self
        }
    }

    /// To be called at every state in turn. Gives the lines that this state completes. `is_last` says that the run
    /// goes no further.
    pub fn look(&mut self, engine: &dyn Engine, is_last: bool) -> Vec<Line> {
        let reason = (!is_last && engine.end().is_none()).then(|| engine.reason());
        if !std::mem::replace(&mut self.is_started, true) {
            self.pending = Some((
                Line {
                    step: engine.steps(),
                    term: self.state(engine),
                    depth: 0,
                    by: None,
                    function: None,
                    opening: None,
                },
                None,
            ));
        }
        if let Some((Line { by: Some(by), .. }, _)) =
            self.pending.as_mut().filter(|_| std::mem::take(&mut self.has_just_fired))
        {
            *by = Some(engine.news().join("; ")).filter(|news| !news.is_empty()).unwrap_or(std::mem::take(by));
        }
        let guard = self.pending.as_ref().and_then(|pending| pending.1);
        match &reason {
            Some(Reason::Silent) => return Vec::new(),
            Some(Reason::Undecided { call }) if guard != Some(*call) => {
                self.close(*call);
                return Vec::new();
            }
            _ => {}
        }
        let mut lines = Vec::from_iter(self.complete(engine));
        match reason {
            Some(Reason::Line(justification)) => self.begin(engine, justification),
            Some(Reason::Undecided { call }) => self.close(call),
            Some(Reason::Since { call, comparison, truth }) => {
                let known = self.since.entry(call).or_default();
                let first = known.pop_if(|last| last.1.is_none()).map_or(comparison, |last| last.0);
                known.push((first, truth));
            }
            _ => lines.extend(self.last_line(engine)),
        }
        lines
    }

    pub fn state(&self, engine: &dyn Engine) -> TermText {
        engine.snapshot(&Window::term_only(self.width)).term
    }

    fn close(&mut self, call: Id) {
        self.open.truncate(self.open.iter().position(|&open| open == Some(call)).unwrap_or(self.open.len()));
    }

    fn complete(&mut self, engine: &dyn Engine) -> Option<Line> {
        let (mut line, guard) = self.pending.take()?;
        let term = guard
            .map_or_else(|| Some(self.state(engine)), |call| engine.guard(call, self.width))
            .unwrap_or_else(|| line.term.clone());
        // The first line is the query, whatever the bookkeeping makes of it.
        if line.by.is_some() {
            (line.step, line.term) = (engine.steps(), term);
        } else if term.text == line.term.text {
            line.term = term;
        }
        if line.depth == 0 {
            (self.latest, self.left_out) = (line.term.text.clone(), None);
        }
        Some(line)
    }

    fn begin(
        &mut self,
        engine: &dyn Engine,
        Justification { call, mut by, function, definition, guard }: Justification,
    ) {
        let since = self.since.remove(&call).unwrap_or_default();
        let definitions = definition.iter().chain(guard.as_ref().map(|guard| &guard.definition));
        if let Some(skipped) = definitions.into_iter().find(|definition| self.skipped.contains(*definition)) {
            return self.left_out = Some(skipped.clone());
        }
        let facts = since
            .iter()
            .skip(since.len().saturating_sub(MOST_SINCE))
            .filter_map(|(comparison, truth)| Some(format!("{comparison} is {}", truth.as_ref()?)));
        by.extend(
            Some(listed(facts, "and")).filter(|facts| !facts.is_empty()).map(|facts| format!(",  since {facts}")),
        );
        let (depth, call) = guard.map_or((0, None), |Guard { call, depth, .. }| (depth, Some(call)));
        self.open.resize(depth, None);
        let is_new = self.open.last_mut().is_some_and(|open| std::mem::replace(open, call) != call);
        let opening = call.filter(|_| is_new).and_then(|call| engine.guard(call, self.width));
        let term = TermText::plain("…".into());
        self.pending = Some((Line { step: engine.steps(), term, depth, by: Some(by), function, opening }, call));
        self.has_just_fired = true;
    }

    /// The end of the run, if only bookkeeping or what was left out has led there.
    fn last_line(&mut self, engine: &dyn Engine) -> Option<Line> {
        engine.end()?;
        let by =
            self.left_out.take().map_or("the rest is evaluated".into(), |name| format!("the definition of {name}"));
        let term = Some(self.state(engine)).filter(|term| term.text != self.latest)?;
        Some(Line { step: engine.steps(), term, depth: 0, by: Some(by), function: None, opening: None })
    }
}

/// Takes a run to its end, and shows `visit` each state with the lines that it completes.
pub fn derive<E>(
    run: &mut dyn Playback,
    mut deriver: Deriver,
    max_steps: u64,
    watch: Watch,
    mut visit: impl FnMut(&dyn Engine, Vec<Line>) -> Result<(), E>,
) -> Result<End, E> {
    let look = |engine: &dyn Engine, _| visit(engine, deriver.look(engine, engine.steps() >= max_steps));
    Ok(visit_steps(run, &Steps::default(), max_steps, watch, look)?.expect("all steps are chosen"))
}
