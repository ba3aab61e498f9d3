//! A query under a strategy file: its export runs on the LMNtal engine, and each state is read back as source.

mod ending;
mod file;
mod reading;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use crate::compile::{Code, Head};
use crate::engine::{
    Detail, End, Engine, Firing, Guard, Id, Justification, Kind, Ledger, Notation, Part, Reason, Settings, Snapshot,
    Strategy, StrategyFile, Tally, Upcoming, Window, Written,
};
use crate::export::{Export, Meaning, Vocabulary, export};
use crate::lmntal::{self, Outline, Redex, Rewriter};
use crate::machine::Machine;
use crate::source::{Diagnostic, Source, Span};
use crate::types::{Answer, Program, Query};
pub use file::check;
use reading::Reading;

/// The engine's steps can be costly, so the caller may look for an interrupt after this many.
const STRIDE: u64 = 256;

#[derive(Clone)]
pub struct Run {
    fixed: Rc<Fixed>,
    state: Rewriter,
    /// The steps that made the query's first cells, which are no part of its run.
    skipped: u64,
    end: Option<End>,
}

struct Fixed {
    file: &'static StrategyFile,
    settings: Settings,
    query: Query,
    /// It never runs, but has the code that states are read back by.
    machine: Machine,
    vocabulary: Vocabulary,
    variables: Vec<String>,
    /// In the order of the LMNtal engine's rules.
    rules: Vec<Rule>,
}

/// What a rule of the export is to the query.
struct Rule {
    name: String,
    kind: Kind,
    definition: String,
    in_prelude: bool,
    /// Whether it does only a part of what is one step on the machine.
    is_inner: bool,
    /// Its place, if it is in the strategy file.
    own: Option<Span>,
}

/// The engine for a query. If its export fails, that is one which has ended with the reason.
pub fn start(program: &Program, query: &Query, settings: &Settings) -> Box<dyn Engine> {
    match settings.file.map(|file| Run::new(program, query, file, settings)) {
        None => Box::new(Machine::new(program, query, settings)),
        Some(Ok(run)) => Box::new(run),
        Some(Err(error)) => Box::new(Machine::new(program, query, settings).ended(End::Error(error))),
    }
}

impl Rule {
    fn new(outline: &Outline, file: &StrategyFile, code: &Code, vocabulary: &Vocabulary) -> Rule {
        // An export with the store puts `{` before the file's text, which shifts its places by one byte.
        let (bytes, shift) = (outline.span.bytes(), usize::from(file.encoding.has_store));
        let is_own = outline.span.source.name == file.source.name && bytes.end <= file.source.text.len() + shift;
        let own = is_own.then(|| Span::new(&file.source, bytes.start.saturating_sub(shift)..bytes.end - shift));
        let is_operation = outline.head.iter().any(|atom| &*atom.0 == "op_");
        let meaning = outline.head.iter().find_map(|(name, links)| {
            let arguments = if is_operation { 2 } else { links.checked_sub(1)? };
            vocabulary.get(&(name.clone(), arguments)).filter(|meaning| !matches!(meaning, Meaning::Value(_)))
        });
        // Only control rules use LMNtal's own arithmetic, for their counters. Under `none` the query does.
        let is_counting = outline.kind == Kind::Builtin && code.strategy != Strategy::None;
        let (name, kind, function) = match meaning {
            _ if is_own || is_counting || outline.name.ends_with("_demands") => (outline.name, Kind::Control, None),
            Some(&Meaning::Call(Head::Function(id))) => {
                let (name, kind) = code[id].rule_name();
                (name, kind, Some(&code[id]))
            }
            Some(Meaning::Call(Head::Builtin(builtin)) | Meaning::Verdict(builtin)) => {
                (builtin.name(), Kind::Builtin, None)
            }
            Some(_) => ("app", Kind::Builtin, None),
            None if outline.name.starts_with("compare") => (outline.name, Kind::Builtin, None),
            None => (outline.name, Kind::Control, None),
        };
        let is_inner = matches!(meaning, Some(Meaning::Verdict(_))) || outline.name.ends_with("_forces");
        let (definition, in_prelude) =
            function.map_or((name, false), |function| (&function.owner, function.in_prelude));
        Rule { name: name.into(), kind, definition: definition.into(), in_prelude, is_inner, own }
    }
}

impl Run {
    fn new(
        program: &Program,
        query: &Query,
        file: &'static StrategyFile,
        settings: &Settings,
    ) -> Result<Run, Diagnostic> {
        let Export { text, vocabulary, variables, .. } = export(program, query, settings)?;
        let loaded = lmntal::load(&[Source::new(file.source.name.as_str(), text)], &|_, _| Ok(None));
        // The limit on printing is for the answer as source.
        let mut state =
            loaded.map_err(|mut errors| errors.swap_remove(0))?.start(&Settings { print_limit: u64::MAX, ..*settings });
        let machine = Machine::new(program, query, &Settings { names_work: false, ..*settings });
        let rules: Vec<_> = state.outlines().map(|rule| Rule::new(&rule, file, machine.code(), &vocabulary)).collect();
        // The rule `start` gives the query its cells.
        if state.next_rule().is_some_and(|rule| rules[rule].own.is_none()) && !file.encoding.has_store {
            state.advance(1);
        }
        let fixed = Fixed { file, settings: *settings, query: query.clone(), machine, vocabulary, variables, rules };
        let mut run = Run { fixed: Rc::new(fixed), skipped: state.steps(), state, end: None };
        run.end = run.find_end();
        Ok(run)
    }

    fn read(&self) -> Reading<'_> {
        Reading::of(self)
    }

    fn next_redex(&self) -> Option<Redex<'_>> {
        if self.end.is_some() { None } else { self.state.next_redex() }
    }

    /// The first `most` enabled firings or else the next one, about the cells that the reading shows.
    fn firings(&self, reading: &mut Reading, most: Option<usize>, notation: Notation) -> Vec<Firing> {
        let explain = |(firing, redex): (Firing, Redex)| {
            let (rule, parts) = (&self.fixed.rules[redex.rule], reading.parts_of(&redex));
            let chief = parts.first().filter(|_| rule.kind != Kind::Control);
            let (sentence, source) = match chief.and_then(|&chief| reading.likeness.explain(chief, notation)) {
                Some(usual) => (usual.sentence, usual.source),
                None => (firing.sentence, rule.own.clone()),
            };
            let redex = parts.iter().filter_map(|&part| reading.likeness.id(part)).collect();
            Firing { rule: rule.name.clone(), kind: rule.kind, sentence, source, redex, ..firing }
        };
        if self.end.is_some() { Vec::new() } else { self.state.firings(most).into_iter().map(explain).collect() }
    }

    /// The reason that the machine would give for the same call. A rule of the file is a line only if it changes which
    /// calls there are.
    fn reason_of(&self, redex: &Redex, width: usize) -> Option<Reason> {
        let rule = &self.fixed.rules[redex.rule];
        if rule.own.is_some() {
            let mut after = self.clone();
            after.advance(1);
            let line = Justification::new(Id(0), format!("the rule {}", rule.name), None);
            return (after.end.is_none() && self.read().calls != after.read().calls).then_some(Reason::Line(line));
        }
        if rule.kind == Kind::Control || rule.is_inner {
            return None;
        }
        let mut reading = self.read();
        let chief = *reading.parts_of(redex).first()?;
        // Only the upper half of an id stays the same from state to state.
        let lasting = |call: Id| Id(call.0 >> 32);
        match reading.likeness.reason(chief, width)? {
            // The work of a guard is no part of the state as it reads.
            Reason::Line(line) => {
                line.guard.is_none().then(|| Reason::Line(Justification { call: lasting(line.call), ..line }))
            }
            Reason::Since { call, comparison, truth } => Some(Reason::Since { call: lasting(call), comparison, truth }),
            other => Some(other),
        }
    }

    /// The text that a `Show` instance makes of the answer, in a run of its own under the same rules.
    fn shown(&self) -> Option<String> {
        let Fixed { file, settings, query, machine, .. } = &*self.fixed;
        let (Answer::Shown(shown), Some(End::Value)) = (&query.answer, &self.end) else { return None };
        let mut run = Run::new(&machine.code().program, shown, file, settings).ok()?;
        while run.end.is_none() && run.steps() < settings.max_steps {
            run.advance(settings.max_steps - run.steps());
        }
        matches!(run.end, Some(End::Value)).then(|| run.answer())
    }
}

impl Engine for Run {
    fn duplicate(&self) -> Box<dyn Engine> {
        Box::new(self.clone())
    }

    fn steps(&self) -> u64 {
        self.state.steps() - self.skipped
    }

    fn end(&self) -> Option<&End> {
        self.end.as_ref()
    }

    fn advance(&mut self, steps: u64) {
        for _ in 0..steps.clamp(1, STRIDE) {
            let Some(rule) = self.state.next_rule().filter(|_| self.end.is_none()) else { return };
            self.state.advance(1);
            if self.state.end().is_some() || self.fixed.rules[rule].kind == Kind::Control {
                self.end = self.find_end();
            }
        }
    }

    fn advance_with(&mut self, steps: u64, ledger: &mut Ledger) {
        for _ in 0..steps.clamp(1, STRIDE) {
            if self.end.is_none() {
                self.advance(1);
                ledger.curve.note_last(self.steps(), self.size());
            }
        }
    }

    fn size(&self) -> u64 {
        self.state.size()
    }

    fn census(&self) -> Vec<Part> {
        self.state.census()
    }

    fn upcoming(&self) -> Option<Upcoming<'_>> {
        let Rule { name, kind, definition, in_prelude, .. } = &self.fixed.rules[self.state.next_rule()?];
        let next = self.state.upcoming().filter(|_| self.end.is_none())?;
        Some(Upcoming { rule: name, kind: *kind, definition, in_prelude: *in_prelude, ..next })
    }

    fn rule_names(&self) -> Vec<&str> {
        self.fixed.rules.iter().flat_map(|rule| [&*rule.name, &*rule.definition]).collect()
    }

    fn reason(&self, detail: Detail) -> Reason {
        self.next_redex().and_then(|redex| self.reason_of(&redex, detail.width)).unwrap_or(Reason::Silent)
    }

    fn written(&self, _guard: Option<Guard>, detail: Detail) -> Option<Written> {
        let reading = self.read();
        let redex = self.next_redex().and_then(|redex| reading.parts_of(&redex).first().copied());
        Some(reading.likeness.written(redex, detail.width))
    }

    fn is_running(&self, call: Id) -> bool {
        self.state.is_running(call)
    }

    fn enabled(&self, most: usize, notation: Notation) -> Vec<Firing> {
        self.firings(&mut self.read(), Some(most), notation)
    }

    fn count_enabled(&self) -> usize {
        if self.end.is_some() { 0 } else { self.state.count_enabled() }
    }

    fn choose(&mut self, index: usize) {
        self.state.choose(index);
    }

    fn begin_round(&mut self) {
        self.state.begin_round();
    }

    fn in_round(&self) -> bool {
        self.end.is_none() && self.state.in_round()
    }

    fn snapshot(&self, window: &Window) -> Snapshot {
        let mut reading = self.read();
        let redex = self.next_redex().and_then(|redex| reading.parts_of(&redex).first().copied());
        let snapshot = reading.likeness.snapshot(redex, window);
        Snapshot { step: self.steps(), next: self.firings(&mut reading, None, window.notation).pop(), ..snapshot }
    }

    fn answer(&self) -> String {
        self.shown().unwrap_or_else(|| self.read().likeness.answer())
    }

    fn key(&self) -> Vec<u8> {
        self.state.key()
    }

    fn tally(&self) -> Tally {
        let mut rules: Vec<(String, Kind, u64)> = Vec::new();
        for (rule, &(count, _)) in
            self.fixed.rules.iter().zip(self.state.fired()).filter(|each| each.1.1 > self.skipped)
        {
            match rules.iter_mut().find(|known| (&known.0, known.1) == (&rule.name, rule.kind)) {
                Some(known) => known.2 += count,
                None => rules.push((rule.name.clone(), rule.kind, count)),
            }
        }
        Tally { rules, ..self.state.tally() }
    }

    fn bytes(&self) -> usize {
        self.state.bytes()
    }

    fn used_seed(&self) -> bool {
        self.state.used_seed()
    }
}
