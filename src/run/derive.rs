//! A derivation: the states of a run that a textbook would write down, each with its reason.
//!
//! A line shows the state once the bookkeeping after its firing is done, so its redex is that of the next line.

#[cfg(test)]
pub mod tests;
#[cfg(test)]
mod textbook;

use rustc_hash::FxHashMap;

use super::{Playback, Steps, Watch, visit_steps};
use crate::compile::text::literal::show_text;
use crate::engine::{Closing, Detail, End, Engine, Guard, Id, Justification, Reason, TermText, Written};
use crate::source::listed;

/// More comparisons than this are left out of a "since".
const MOST_SINCE: usize = 4;
/// The most bytes of output that a reason quotes.
const MOST_QUOTED: usize = 80;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Line {
    /// The machine's step.
    pub step: u64,
    /// At depth 0 the whole state, else the guard.
    pub term: TermText,
    /// The same without its local functions, if the lines above have them.
    pub brief: Option<TermText>,
    /// How many guards deep it is.
    pub depth: usize,
    /// The reason. The first line has none.
    pub by: Option<String>,
    /// The comparisons that chose the equation.
    pub since: Option<String>,
    /// The function whose equation was used.
    pub function: Option<String>,
    /// The guard before this step, if the line above is not about it.
    pub opening: Option<TermText>,
    /// Whether it is a closed call, whose equations `--into` would show.
    pub is_closed: bool,
}

impl Line {
    /// The term for a reader who has seen the lines above.
    pub fn shown(&self) -> &TermText {
        self.brief.as_ref().unwrap_or(&self.term)
    }

    pub fn reason(&self) -> Option<String> {
        let by = self.by.as_ref()?;
        Some(self.since.as_ref().map_or(by.clone(), |since| format!("{by},  since {since}")))
    }
}

/// A line whose firing has happened. Its term is read once the bookkeeping after that is done.
#[derive(Clone)]
struct Pending {
    line: Line,
    guard: Option<Guard>,
    /// Its term, if a firing that may be the next line has come already.
    written: Option<Written>,
    output: Output,
}

/// Output that follows directly joins a line that has made an action, or has written a part of the same string.
#[derive(Clone, Copy, PartialEq)]
enum Output {
    None,
    Action,
    Written { by: Id, from: usize },
}

/// Follows a run state by state. It may start at any state.
#[derive(Clone)]
pub struct Deriver {
    detail: Detail,
    pending: Option<Pending>,
    /// What the last step was, if it was a line or may turn out to be one.
    fired: Option<Fired>,
    /// For each call that is being decided, the comparisons so far. The last may still lack its truth.
    since: FxHashMap<Id, Vec<(String, Option<String>)>>,
    /// The guards that the latest line lies in, outermost first.
    open: Vec<Option<Guard>>,
    /// The latest line at depth 0. There is none before the first state.
    latest: Option<String>,
    /// The definitions of local functions that the reader has been shown, and that are still in use.
    locals: Vec<String>,
}

#[derive(Clone)]
enum Fired {
    Line,
    Inside { line: Box<Pending>, closing: Option<Closing>, decides: Option<Id> },
}

impl Deriver {
    pub fn new(detail: Detail) -> Self {
        let (since, open, locals) = Default::default();
        Self { detail, pending: None, fired: None, since, open, latest: None, locals }
    }

    /// To be called at every state in turn. Gives the lines that this state completes, which may be those of the state
    /// before. `is_last` says that the run goes no further.
    pub fn look(&mut self, engine: &dyn Engine, is_last: bool) -> Vec<Line> {
        let mut lines = Vec::new();
        if self.latest.is_none() {
            let written = engine.written(None, self.detail);
            self.latest = Some(String::new());
            let line = Line { step: engine.steps(), ..Line::default() };
            self.pending = Some(Pending { line, guard: None, written, output: Output::None });
        }
        match self.fired.take() {
            Some(Fired::Line) => self.add_news(engine),
            Some(Fired::Inside { line, closing, decides })
                if let Some(closing) = closing.clone().or_else(|| engine.closing()) =>
            {
                lines.extend(self.pending.take().map(|pending| self.finish(pending)));
                self.after_closing(engine, *line, closing, decides);
            }
            Some(Fired::Inside { .. }) | None => {}
        }
        let guard = self.pending.as_ref().and_then(|pending| pending.guard);
        match (!is_last && engine.end().is_none()).then(|| engine.reason(self.detail)) {
            Some(Reason::Silent) => {}
            Some(Reason::Hidden) => lines.extend(self.complete(engine)),
            Some(Reason::Undecided { call }) => {
                if guard.is_some_and(|guard| guard.call == call && guard.argument.is_some()) {
                    lines.extend(self.complete(engine));
                }
                let is_decided =
                    |open: &Option<Guard>| open.is_some_and(|open| open.call == call && open.argument.is_some());
                self.open.truncate(self.open.iter().position(is_decided).unwrap_or(self.open.len()));
            }
            Some(Reason::Since { call, comparison, truth }) => {
                lines.extend(self.complete(engine));
                let known = self.since.entry(call).or_default();
                let first = known.pop_if(|last| last.1.is_none()).map_or(comparison, |last| last.0);
                known.push((first, truth.map(|truth| format!(" is {truth}"))));
            }
            Some(Reason::Inside { justification, closing, decides }) => {
                self.read(engine);
                self.fired =
                    Some(Fired::Inside { line: Box::new(self.line_for(engine, justification)), closing, decides });
            }
            Some(Reason::Line(justification)) => {
                let mut line = self.line_for(engine, justification);
                match (self.pending.as_ref().map(|pending| pending.output), line.output) {
                    (Some(Output::Action), Output::Written { .. }) => {}
                    (Some(old @ Output::Written { by, .. }), Output::Written { by: same, .. }) if by == same => {
                        line.output = old
                    }
                    _ => lines.extend(self.complete(engine)),
                }
                self.begin(line);
                self.fired = Some(Fired::Line);
            }
            None => {
                lines.extend(self.complete(engine));
                lines.extend(self.last_line(engine));
            }
        }
        lines
    }

    /// Whether the next state may complete a line of the last one.
    pub fn is_undecided(&self) -> bool {
        matches!(self.fired, Some(Fired::Inside { .. }))
    }

    /// What a step has bound, read or written is its reason.
    fn add_news(&mut self, engine: &dyn Engine) {
        let Some(pending) = &mut self.pending else { return };
        if let Output::Written { from, .. } = pending.output {
            pending.line.by = Some(wrote(engine, from));
        } else if let news @ [_, ..] = &engine.news()[..] {
            pending.line.by = Some(news.join("; "));
        }
        // A call on the side is gone once it has handed on its value.
        if pending.guard.is_some_and(|guard| guard.argument.is_none()) {
            self.read(engine);
        }
    }

    /// The last step has turned out to be a line, or a "since".
    fn after_closing(&mut self, engine: &dyn Engine, mut next: Pending, closing: Closing, decides: Option<Id>) {
        match closing {
            Closing::Equal { fact: Some(fact), .. } if let Some(call) = decides => {
                return self.since.entry(call).or_default().push((fact, Some(String::new())));
            }
            Closing::Equal { by, function, is_action, .. } => {
                next.line = Line { by: Some(by), since: None, function, is_closed: true, ..next.line };
                next.output = if is_action { Output::Action } else { Output::None };
            }
            Closing::Wrote { from } => next.line = Line { by: Some(wrote(engine, from)), function: None, ..next.line },
            Closing::Unfolded => {}
        }
        let is_aside = next.guard.is_some_and(|guard| guard.argument.is_none());
        self.begin(next);
        is_aside.then(|| self.read(engine));
    }

    /// The line that a firing will be.
    fn line_for(&mut self, engine: &dyn Engine, justification: Justification) -> Pending {
        let Justification { call, by, function, guard, has_since, tested, is_output } = justification;
        let mut known = self.since.remove(&call).filter(|_| has_since).unwrap_or_default();
        known.extend(tested.into_iter().map(|fact| (fact, Some(String::new()))));
        let facts = known.iter().skip(known.len().saturating_sub(MOST_SINCE));
        let since = listed(facts.filter_map(|(comparison, truth)| Some(comparison.clone() + truth.as_ref()?)), "and");
        let depth = guard.map_or(0, |guard| guard.depth);
        let is_new = depth > 0 && self.open.get(depth - 1) != Some(&guard);
        let opening = is_new.then(|| engine.written(guard, self.detail)).flatten();
        let opening = opening.map(|Written { term, locals }| self.brief(locals).unwrap_or(term));
        let since = Some(since).filter(|since| !since.is_empty());
        let line = Line { step: engine.steps(), depth, by: Some(by), since, function, opening, ..Line::default() };
        let output = if is_output { Output::Written { by: call, from: engine.output().len() } } else { Output::None };
        Pending { line, guard, written: None, output }
    }

    fn begin(&mut self, next: Pending) {
        self.open.resize(next.line.depth, None);
        self.open.last_mut().into_iter().for_each(|open| *open = next.guard);
        self.pending = Some(next);
    }

    /// Reads the term of the pending line, with the redex that comes next.
    fn read(&mut self, engine: &dyn Engine) {
        let Some(Pending { line, guard, written, .. }) = &mut self.pending else { return };
        let Some(now) = engine.written(*guard, self.detail) else { return };
        let is_settled = line.by.is_none() || guard.is_some_and(|guard| guard.argument.is_none());
        // The first line is the query, whatever the bookkeeping makes of it.
        if !is_settled || written.as_ref().is_none_or(|old| old.term.text == now.term.text) {
            *written = Some(now);
            line.step = if line.by.is_some() { engine.steps() } else { line.step };
        }
    }

    fn complete(&mut self, engine: &dyn Engine) -> Option<Line> {
        self.read(engine);
        self.pending.take().map(|pending| self.finish(pending))
    }

    fn finish(&mut self, Pending { line, written, .. }: Pending) -> Line {
        let Written { term, locals } =
            written.unwrap_or_else(|| Written { term: TermText::plain("…".into()), locals: None });
        let definitions = locals.as_ref().map(|locals| locals.0.clone()).unwrap_or_default();
        let brief = self.brief(locals);
        if line.depth == 0 {
            (self.latest, self.locals) = (Some(term.text.clone()), definitions);
        }
        Line { term, brief, ..line }
    }

    fn brief(&self, locals: Option<(Vec<String>, TermText)>) -> Option<TermText> {
        locals
            .filter(|locals| locals.0.iter().all(|definition| self.locals.contains(definition)))
            .map(|locals| locals.1)
    }

    /// The end of the run, if only bookkeeping has led there.
    fn last_line(&mut self, engine: &dyn Engine) -> Option<Line> {
        engine.end()?;
        let term = engine.written(None, self.detail)?.term;
        let by = Some("the rest is evaluated".into());
        (self.latest.as_ref() != Some(&term.text)).then(|| Line { step: engine.steps(), term, by, ..Line::default() })
    }
}

fn wrote(engine: &dyn Engine, from: usize) -> String {
    let text = &engine.output()[from..];
    let head = &text[..text.floor_char_boundary(MOST_QUOTED)];
    format!("wrote {}{}", show_text(head), if head.len() < text.len() { "…" } else { "" })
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
