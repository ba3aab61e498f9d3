//! One written line: parsed, checked, and ready to be compared and run.

use std::cell::OnceCell;
use std::rc::Rc;

use super::compare::Comparison;
use super::effort::Effort;
use super::exercise::{Exercise, LARGEST_FORM, MOST_REMEMBERED};
use super::form::{Form, Label};
use super::sheet::Written;
use super::signs::REASON_WORDS;
use super::spellings::{Spelling, spellings};
use super::state_form::state_form;
use super::written_form::{WrittenForm, written_form};
use crate::engine::Strategy;
use crate::machine::{Machine, View};
use crate::source::{Diagnostic, Source, Span};
use crate::syntax::ast::{Clause, Expr, Function, Kind, Name};
use crate::types::Query;

/// A longer line is only compared letter by letter.
pub const LONGEST_PARSED: usize = 100_000;
/// How often the definitions that a line borrows from above may need further ones.
const MOST_BORROWINGS: usize = 16;

/// Why a line is no query.
pub struct Flaw {
    error: Diagnostic,
    /// The source of the error's places, and how much of that stands before the line.
    source: Option<(Rc<Source>, usize)>,
    /// It parses and all its names are known, so only its types are at fault.
    pub is_read: bool,
}

/// A machine that starts on a line.
pub struct Start {
    pub machine: Machine,
    pub form: Form,
    value: OnceCell<Option<Form>>,
}

#[derive(Default)]
pub struct Line {
    /// The forms of what is written, which need no types.
    pub written: Vec<Form>,
    query: Option<Rc<Query>>,
    /// Whether it has the type of the exercise's query.
    pub is_of_type: bool,
    /// Whether it is a query only without something that looks like a reason.
    pub is_guess: bool,
    pub flaw: Option<Flaw>,
    /// Each way to read it, without spaces.
    pub letters: Vec<String>,
    /// The line, if it is a `let`. A line below may use what that binds.
    pub bindings: Option<Rc<Expr>>,
    /// The same line without what it has borrowed from above.
    pub bare: Option<Rc<Line>>,
    /// The names that it does not bind.
    free: Vec<Name>,
    uses_local_function: bool,
    starts: [OnceCell<Start>; 4],
}

pub fn letters(text: &str) -> String {
    text.split_whitespace().collect()
}

impl Flaw {
    fn new(message: impl Into<String>) -> Self {
        Self { error: Diagnostic::error(message), source: None, is_read: false }
    }

    /// The error, with its places in the file.
    pub fn error_in(&self, line: &Span) -> Diagnostic {
        let moved = |(span, label): &(Span, String)| {
            let (_, before) = self.source.as_ref().filter(|own| Rc::ptr_eq(&own.0, &span.source))?;
            let bytes = span.bytes();
            let [start, end] = [bytes.start, bytes.end].map(|at| line.bytes().start + at.saturating_sub(*before));
            line.source.text.get(start..end).map(|_| (Span::new(&line.source, start..end), label.clone()))
        };
        let labels: Vec<_> = self.error.labels.iter().filter_map(moved).collect();
        let labels = if labels.is_empty() { vec![(line.clone(), String::new())] } else { labels };
        Diagnostic { labels, ..self.error.clone() }
    }
}

impl Start {
    fn new(machine: Machine, exercise: &Exercise) -> Self {
        let form = state_form(&machine.tree(View::Exact, LARGEST_FORM), &exercise.vocabulary);
        Self { machine, form, value: OnceCell::new() }
    }

    /// Its value, if that is data and can be found.
    pub fn value(&self, exercise: &Exercise, effort: &mut Effort) -> Option<&Form> {
        let find = || exercise.value(&self.machine, None, effort).filter(Form::is_data);
        self.machine.is_functional().then(|| self.value.get_or_init(find).as_ref())?
    }
}

impl Line {
    pub fn of_query(exercise: &Exercise) -> Line {
        let written = exercise.parsed.iter().filter_map(|expr| written_form(expr, &exercise.vocabulary).ok());
        Line {
            written: written.map(|written| written.form).collect(),
            query: Some(exercise.query.clone()),
            is_of_type: true,
            letters: vec![letters(&exercise.text)],
            bindings: exercise.parsed.clone().filter(|expr| matches!(expr.kind, Kind::Let(..))),
            ..Line::default()
        }
    }

    /// `above` has the `let`s of the lines above, the latest last.
    pub fn read(exercise: &Exercise, written: &Written, above: &[Rc<Expr>]) -> Rc<Line> {
        let text = written.text();
        let known = exercise.lines.borrow().get(&text).cloned();
        let line = known.unwrap_or_else(|| {
            let (line, mut lines) = (Rc::new(Line::new(exercise, written, &[])), exercise.lines.borrow_mut());
            (lines.len() >= MOST_REMEMBERED).then(|| lines.clear());
            lines.insert(text, line.clone());
            line
        });
        if !line.free.iter().any(|name| borrowed(exercise, name, above).is_some()) {
            return line;
        }
        Rc::new(Line { bare: Some(line), ..Line::new(exercise, written, above) })
    }

    /// It is the first of its spellings that is a query. A state may be none, so those before count too.
    fn new(exercise: &Exercise, written: &Written, above: &[Rc<Expr>]) -> Line {
        let (program, text) = (&exercise.vocabulary.program, written.span.text());
        if text.is_empty() {
            return Line { flaw: Some(Flaw::new("an expression is missing after this sign")), ..Line::default() };
        }
        let spellings = spellings(written, program);
        let mut line =
            Line { letters: spellings.iter().map(|own| letters(&own.source.text)).collect(), ..Line::default() };
        if text.len() > LONGEST_PARSED {
            line.flaw = Some(Flaw::new(format!("this line is longer than {LONGEST_PARSED} bytes, a fixed limit")));
            return line;
        }
        let mut flaws = Vec::new();
        for spelling in &spellings {
            let source = spelling.before.map(|before| (spelling.source.clone(), before));
            match line.take(exercise, spelling, above) {
                Ok(()) => return Line { is_guess: spelling.is_guess, ..line },
                Err((error, rank)) => flaws.push((rank, Flaw { error, source, is_read: rank == Rank::Types })),
            }
        }
        line.flaw = flaws.into_iter().min_by_key(|flaw| flaw.0).map(|flaw| flaw.1);
        line
    }

    fn take(&mut self, exercise: &Exercise, spelling: &Spelling, above: &[Rc<Expr>]) -> Result<(), (Diagnostic, Rank)> {
        let program = &exercise.vocabulary.program;
        let parsed = spelling.parse(program.language()).and_then(|expr| completed(exercise, expr, above));
        let (expr, WrittenForm { form, free, has_annotation }) = parsed.map_err(|error| (error, Rank::Syntax))?;
        // In CCFL these would be free variables.
        let is_reason = |name: &&Name| {
            REASON_WORDS.contains(&&***name) && !program.knows(name) && !exercise.text.contains(&***name)
        };
        if let Some(word) = free.iter().find(is_reason) {
            return Err((
                Diagnostic::error(format!("this is no expression, with or without the reason after `{word}`")),
                Rank::Syntax,
            ));
        }
        let like = program.query_like(&expr, exercise.parsed.as_deref());
        self.is_of_type = like.is_ok();
        // An action that is half performed has another type than the query.
        let may_differ = !has_annotation && !spelling.is_guess;
        let query =
            like.or_else(|errors| may_differ.then(|| program.query_like(&expr, None).ok()).flatten().ok_or(errors));
        let is_known = query.is_ok() || {
            let program = program.with_modules_named_in(&spelling.source.text).unwrap_or_else(|_| (**program).clone());
            let is_made = |name: &Name| matches!(exercise.vocabulary.label(name), Label::Made(_));
            let is_variable = |name: &Name| {
                exercise.query.free.iter().any(|own| own.0.name == *name) || is_made(name) && !is_unknown(&query, name)
            };
            free.iter().all(|name| program.knows(name) || exercise.is_local_function(name) || is_variable(name))
        };
        self.written.extend((query.is_ok() || !has_annotation).then_some(form));
        self.uses_local_function |= free.iter().any(|name| exercise.is_local_function(name));
        self.free.extend(free);
        if matches!(expr.kind, Kind::Let(..)) {
            self.bindings = Some(expr);
        }
        let rank = if is_known && !spelling.is_guess { Rank::Types } else { Rank::Names };
        self.query = Some(Rc::new(query.map_err(|mut errors| (errors.swap_remove(0), rank))?));
        Ok(())
    }

    pub fn is_query(&self) -> bool {
        self.query.is_some()
    }

    /// Whether it would be no query even with the local functions that it leaves out.
    pub fn is_ill_typed(&self) -> bool {
        self.flaw.is_some() && !self.uses_local_function
    }

    pub fn start(&self, exercise: &Exercise, strategy: Strategy) -> Option<&Start> {
        let query = self.query.as_ref()?;
        Some(self.starts[strategy as usize].get_or_init(|| Start::new(exercise.start_on(query, strategy), exercise)))
    }

    /// The forms that a state may have to be this line. The machine's own reading comes first.
    pub fn forms<'a>(&'a self, start: Option<&'a Start>) -> Vec<&'a Form> {
        let own = start.map(|start| &start.form);
        let is_other = |form: &&Form| {
            !form.is_cut()
                && !own.is_some_and(|own| Comparison::are_equal(own, form) && Comparison::are_equal(form, own))
        };
        own.into_iter().chain(self.written.iter().filter(is_other)).collect()
    }
}

/// Of the errors in a line's spellings, that of the lowest rank is told.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Types,
    Names,
    Syntax,
}

/// In CCFL an unknown name is a free variable, unless the checker has refused it as a function.
fn is_unknown(query: &Result<Query, Vec<Diagnostic>>, name: &str) -> bool {
    let mut places = query.as_ref().err().into_iter().flatten().flat_map(|error| &error.labels);
    places.any(|(place, _)| place.text() == name)
}

/// The latest definition above of a name that the program lacks.
fn borrowed<'a>(exercise: &Exercise, name: &Name, above: &'a [Rc<Expr>]) -> Option<&'a Function> {
    let functions = |expr: &'a Rc<Expr>| if let Kind::Let(functions, _) = &expr.kind { &functions[..] } else { &[] };
    let found = above.iter().rev().flat_map(functions).find(|function| function.name.name == *name)?;
    // A local function may hide a global one, and still be left out.
    (!exercise.vocabulary.program.knows(name) || !found.clauses[0].patterns.is_empty()).then_some(found)
}

/// A line with the definitions that it uses from the lines above.
fn completed(
    exercise: &Exercise,
    mut expr: Rc<Expr>,
    above: &[Rc<Expr>],
) -> Result<(Rc<Expr>, WrittenForm), Diagnostic> {
    let mut written = written_form(&expr, &exercise.vocabulary)?;
    for _ in 0..MOST_BORROWINGS {
        written.free.sort_unstable();
        written.free.dedup();
        let mut functions: Vec<_> =
            written.free.iter().filter_map(|name| borrowed(exercise, name, above)).map(copy).collect();
        if functions.is_empty() {
            break;
        }
        // They join the line's own `let`, since they may use what that binds.
        let mut body = &expr;
        if let Kind::Let(own, inner) = &expr.kind {
            functions.extend(own.iter().map(copy));
            body = inner;
        }
        expr = Expr::new(Kind::Let(functions, body.clone()), expr.span.clone());
        written = written_form(&expr, &exercise.vocabulary)?;
    }
    Ok((expr, written))
}

fn copy(function: &Function) -> Function {
    let clause =
        |own: &Clause| Clause { patterns: own.patterns.clone(), body: own.body.clone(), span: own.span.clone() };
    let (name, span, signature) = (function.name.clone(), function.span.clone(), function.signature.clone());
    Function { name, span, signature, clauses: function.clauses.iter().map(clause).collect(), ..*function }
}
