//! Errors that are caught.
//!
//! Work that fails becomes a `throw` of an action that fails in the same way. That atom stays as long as anything uses
//! it, so shared work fails again. When it fires, the nearest `catch` that waits for it gets the action in place of the
//! work that it was waiting for.

use std::cell::RefCell;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::compile::{Code, Form, Function, FunctionId, Head, ShapeId, SiteId};
use crate::engine::Strategy;
use crate::library::Pragma;
use crate::machine::store::edges::Edge;
use crate::machine::store::term::{AtomId, Port, Term};
use crate::machine::{Fixed, Machine};
use crate::source::{Diagnostic, Span};
use crate::tree::{Builtin, Purpose};

#[derive(Default)]
pub struct Catchers {
    /// For each function that catches, the position of its action.
    positions: FxHashMap<Head, u32>,
    /// `$`.
    appliers: FxHashSet<Head>,
    places: RefCell<Places>,
}

/// The errors that were thrown, without their messages. There is one for each place, so catching in a loop keeps nothing.
#[derive(Default)]
struct Places {
    numbers: FxHashMap<(Head, SiteId, SiteId), u32>,
    errors: Vec<Diagnostic>,
}

impl Catchers {
    fn of(code: &Code) -> Self {
        let mut catchers = Self::default();
        for (id, function) in (0..).map(FunctionId).zip(&code.functions) {
            let Form::Definition(definition) = function.form else { continue };
            let (head, pragma) = (Head::Function(id), |pragma| code.program.pragma(definition, pragma));
            if let Some(position) = pragma(Pragma::Catch).and_then(|position| position.text().parse::<u32>().ok()) {
                // Types that are passed at run time come first.
                let patterns = code.program.definition(definition).equations[0].patterns.iter();
                catchers.positions.insert(head, position + patterns.take_while(|own| own.is_passed()).count() as u32);
            }
            catchers.appliers.extend(pragma(Pragma::Apply).map(|_| head));
        }
        catchers
    }
}

impl Fixed {
    fn catchers(&self) -> &Catchers {
        self.catchers.get_or_init(|| Catchers::of(&self.code))
    }
}

impl Machine {
    /// Under `none`, a `catch` may come to need the work later.
    pub(super) fn may_be_caught(&self, fixed: &Fixed, atom: AtomId) -> bool {
        !fixed.catchers().positions.is_empty() && (self.strategy == Strategy::None || self.catcher_of(atom).is_some())
    }

    /// The action holds the exception as words, and the error that ends the run if no handler takes it.
    pub(super) fn turn_into_throw(&mut self, fixed: &Fixed, atom: AtomId, mut error: Diagnostic, exception: &[&str]) {
        let (node, graph) = (self.graph[atom], &mut self.graph);
        let message = graph.add_text(&std::mem::take(&mut error.message), Term::symbol(ShapeId::NIL));
        let Places { numbers, errors } = &mut *fixed.catchers().places.borrow_mut();
        let place = *numbers.entry((node.head, node.site, node.caller)).or_insert_with(|| {
            errors.push(error);
            errors.len() as u32 - 1
        });
        let fields = [graph.add_texts(exception), Term::small(place), message];
        let action = graph.data(ShapeId::FAULT, &fields);
        let is_action = matches!(node.head, Head::Builtin(builtin) if builtin.is_effect());
        let arguments = graph.arguments(&[action]);
        self.rewrite(atom, Head::Builtin(if is_action { Builtin::ThrowIO } else { Builtin::Throw }), arguments);
    }

    pub(super) fn throw(&mut self, fixed: &Fixed, atom: AtomId) {
        match self.catcher_of(atom) {
            Some((catcher, port)) => self.hand_to(catcher, port, self.graph.argument(atom, 0)),
            None if self.may_be_caught(fixed, atom) => self.agenda.withdraw(&mut self.graph, atom),
            None => self.report(fixed, atom),
        }
    }

    /// What `throw` will do, in words.
    pub(in crate::machine) fn fate_of_throw(&self, atom: AtomId) -> &'static str {
        match self.catcher_of(atom) {
            Some(_) => "the exception ends the work inside the nearest catch",
            None if self.strategy == Strategy::None => "the exception counts only if its result is needed",
            None => "nothing catches the exception",
        }
    }

    /// Under `none`: nothing else can fire, and the answer waits for this `throw`.
    pub(super) fn throw_as_needed(&mut self, fixed: &Fixed, atom: AtomId) {
        self.agenda.push(&mut self.graph, atom);
        if self.catcher_of(atom).is_none() {
            self.report(fixed, atom);
        }
    }

    /// Nothing catches it. What the program threw comes with the function that reports it.
    fn report(&mut self, fixed: &Fixed, atom: AtomId) {
        match self.graph.shape_and_fields(self.graph.argument(atom, 0)) {
            Some((ShapeId::FAULT, &[_, place, message])) => {
                let place = fixed.catchers().places.borrow().errors[place.as_int().unwrap_or(0) as usize].clone();
                self.end_with(atom, Diagnostic { message: self.graph.text_of(message, usize::MAX).0, ..place });
            }
            Some((_, &[exception, report, _])) => {
                let arguments = self.graph.arguments(&[report, exception]);
                self.rewrite(atom, Head::App, arguments);
            }
            _ => unreachable!("only an action that fails is thrown"),
        }
    }

    /// The nearest atom that waits for this one inside an action that it guards, and the port of that action.
    pub(in crate::machine) fn catcher_of(&self, atom: AtomId) -> Option<(AtomId, Port)> {
        let (mut todo, mut seen) = (vec![atom], FxHashSet::default());
        while let Some(producer) = todo.pop() {
            for edge in self.graph.outputs(producer) {
                if let Some(port) = self.guarded_around(edge) {
                    return Some((edge.consumer, port));
                }
                todo.extend(seen.insert(edge.consumer).then_some(edge.consumer));
            }
        }
        None
    }

    /// By value the action is evaluated before `catch` is called, which may be by way of `app` or `$`.
    fn guarded_around(&self, edge: Edge) -> Option<Port> {
        let (graph, catchers, node) = (&self.graph, self.fixed.catchers(), &self.graph[edge.consumer]);
        let position = if node.head == Head::App || catchers.appliers.contains(&node.head) {
            let (shape, held) = graph.shape_and_fields(graph.follow(graph.argument(edge.consumer, 0)))?;
            catchers.positions.get(&self.fixed.code[shape].head()?)?.checked_sub(held.len() as u32)? + 1
        } else {
            *catchers.positions.get(&node.head)?
        };
        let port = graph.heap.ports(node.arguments).nth(position as usize)?;
        graph.links_beneath([port]).iter().any(|link| link.1 == edge.port).then_some(port)
    }

    /// The work that the catcher waited for disappears, or rests if something else uses it.
    fn hand_to(&mut self, catcher: AtomId, port: Port, action: Term) {
        if self.is_lazy() {
            self.withdraw_demands(catcher);
        }
        while self.graph.stop_waiting(catcher).is_some() {}
        self.graph.write(port, action);
        if self.strategy == Strategy::Value {
            self.graph.wait_for_all(catcher);
        }
        if !self.graph.waits(catcher) {
            self.wake(catcher, self.is_lazy() || !self.agenda.spread);
        }
    }

    /// The exception for a call that no rule matches: its constructor, and its text as GHC has it.
    pub(super) fn exception_for_mismatch(&self, fixed: &Fixed, atom: AtomId, function: &Function) -> [String; 2] {
        let (code, site) = (&fixed.code, &fixed.code[self.graph[atom].site].span);
        let function = if let Form::Stage { of } = function.form { &code[of] } else { function };
        let name = crate::syntax::ast::unqualified(function.source_name());
        let is_generated = function.rules.first().is_some_and(|rule| rule.span.source.is_library());
        let purpose =
            if let Form::Definition(id) = function.form { Some(&code.program.definition(id).purpose) } else { None };
        let (span, what) = match (&function.form, purpose) {
            (form, _) if form.is_pattern_binding() => (site, site.text().split(" =").next().unwrap_or_default().into()),
            (Form::Branch { .. }, _) => (site, "case".into()),
            (Form::Lambda { .. }, _) => (&function.span, "lambda".into()),
            (_, Some(Purpose::Update(_))) => (site, "record update".into()),
            (_, Some(Purpose::Plain)) if is_generated && !function.in_prelude => {
                return ["RecSelError".into(), format!("No match in record selector {name}")];
            }
            _ => (&function.span, format!("function {name}")),
        };
        ["PatternMatchFail".into(), format!("{}: Non-exhaustive patterns in {what}\n", place_of(span))]
    }
}

/// `A.hs:3:1-7`, or `A.hs:(3,1)-(4,7)`.
fn place_of(span: &Span) -> String {
    let (source, bytes) = (&span.source, span.bytes());
    let column = |at: usize| source.text[..at].chars().rev().take_while(|&letter| letter != '\n').count();
    let (line, first, last) = (span.line(), column(bytes.start) + 1, column(bytes.end));
    match span.text().matches('\n').count() {
        0 => format!("{}:{line}:{first}-{last}", source.name),
        more => format!("{}:({line},{first})-({},{last})", source.name, line + more),
    }
}
