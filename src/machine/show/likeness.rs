//! Another engine's state, copied into a graph that is only ever shown, so that one printer serves both.

use num_bigint::BigInt;

use super::pictures::cells::Picture;
use super::pictures::notation::Labels;
use super::pictures::outline::Outline;
use super::terms::Style;
use crate::compile::{Head, ShapeId, SiteId};
use crate::engine::{CellState, Detail, End, Firing, Id, Notation, Reason, Snapshot, TermText, Window, Written};
use crate::machine::fire::step::Readiness;
use crate::machine::store::graph::Atom;
use crate::machine::store::term::{AtomId, Term};
use crate::machine::{Machine, answer_atom, constants};

/// The nodes whose links have a letter for a name, after those of the answer and the root.
const LETTERED: std::ops::Range<usize> = 2..12;

/// A value or a link of a likeness.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Part(Term);

impl Part {
    pub fn is_link(self) -> bool {
        self.0.as_link().is_some()
    }
}

pub struct Likeness {
    machine: Machine,
    /// By node; `None` while that is free.
    states: Vec<Option<CellState>>,
}

impl Likeness {
    /// An empty one, for the query of this machine.
    pub fn new(original: &Machine) -> Self {
        let mut graph = crate::machine::store::graph::Graph::new();
        // The rules refer to these by their place in the graph.
        constants(&original.fixed.code, &mut graph);
        for (variable, _) in &original.fixed.variables {
            let name = variable.as_variable().map(|id| original.variable_name(id)).unwrap_or_default();
            let variable = graph.add_variable(&name.into());
            graph.retain(variable);
        }
        let machine = Machine::on(original.fixed.clone(), graph, false, false);
        let mut likeness = Likeness { machine, states: Vec::new() };
        (0..LETTERED.end).for_each(|_| _ = likeness.add_node());
        likeness
    }

    fn add_node(&mut self) -> usize {
        let arguments = self.machine.graph.arguments(&[]);
        self.states.push(None);
        self.machine.graph.add_atom(Atom::new(Head::Value, (SiteId(0), Atom::NO_CALLER), arguments, 0)).index()
    }

    pub fn integer(&mut self, number: BigInt) -> Part {
        Part(self.machine.graph.integer(number))
    }

    pub fn character(&self, code: u32) -> Part {
        Part(Term::code(code.min(char::MAX.into())))
    }

    pub fn text(&mut self, text: &str) -> Part {
        Part(self.machine.graph.add_text(text, Term::symbol(ShapeId::NIL)))
    }

    pub fn value(&mut self, shape: ShapeId, fields: &[Part]) -> Part {
        Part(self.machine.graph.data(shape, &fields.iter().map(|field| field.0).collect::<Vec<_>>()))
    }

    pub fn variable(&mut self, name: &str) -> Part {
        Part(self.machine.graph.add_variable(&name.into()))
    }

    /// The query's variable with this index.
    pub fn asked(&self, index: usize) -> Part {
        Part(self.machine.fixed.variables[index].0)
    }

    /// Says what a variable of the query is by now.
    pub fn bind(&mut self, variable: Part, value: Part) {
        if let Some(id) = variable.0.as_variable().filter(|_| self.machine.graph.follow(value.0) != variable.0) {
            self.machine.graph.retain(value.0);
            self.machine.graph.variables.get_mut(id.0).value = value.0;
        }
    }

    /// A link for the other engine's atom `id`. As far as there is room, the id decides its name, which so stays the same.
    pub fn link(&mut self, id: Id, state: CellState, is_root: bool) -> Part {
        let wished = LETTERED.cycle().skip(id.0 as usize % LETTERED.len()).take(LETTERED.len());
        let free = is_root.then_some(1).into_iter().chain(wished).find(|&node| self.states[node].is_none());
        let node = free.unwrap_or_else(|| self.add_node());
        self.states[node] = Some(state);
        self.machine.graph[AtomId::new(node)].born = if node == 1 { 0 } else { id.0 as u32 };
        Part(Term::link(AtomId::new(node)))
    }

    /// Puts an atom behind a link.
    pub fn compute(&mut self, link: Part, head: Head, arguments: &[Part]) -> Part {
        let (Machine { graph, fixed, .. }, Some(atom)) = (&mut self.machine, link.0.as_link()) else { return link };
        let block = graph.arguments(&arguments.iter().map(|argument| argument.0).collect::<Vec<_>>());
        // Its site says whether it is written between its operands.
        let mut calls = fixed.code.rules().flat_map(|rule| rule.body.atoms());
        let site = calls.find(|call| call.head == head).map_or(SiteId(0), |call| call.site);
        (graph[atom].head, graph[atom].arguments, graph[atom].site) = (head, block, site);
        let inputs = graph.heap.ports(block).filter_map(|port| Some((graph.heap[port].as_link()?, port)));
        for (index, (input, port)) in inputs.collect::<Vec<_>>().into_iter().enumerate() {
            graph[input].on_right = index > 0;
            graph.add_edge(input, atom, port);
        }
        link
    }

    /// Makes a link lead to a part that holds it, which closes a cycle.
    pub fn tie(&mut self, link: Part, part: Part) {
        let (graph, Some(atom)) = (&mut self.machine.graph, link.0.as_link()) else { return };
        if graph.follow(part.0) == link.0 {
            self.compute(link, Head::Value, &[link]);
        } else {
            graph.retain(part.0);
            graph[atom].value = part.0;
        }
    }

    pub fn finish(&mut self, root: Part, end: Option<End>) {
        let root = Part(self.machine.graph.follow(root.0));
        self.states[0] = Some(CellState::Bare);
        self.machine.graph.retain(Term::link(answer_atom()));
        self.compute(Part(Term::link(answer_atom())), Head::Value, &[root]);
        self.machine.end = end;
    }

    /// Whether no work is left, except inside a function.
    pub fn is_value(&self) -> bool {
        let (graph, code) = (&self.machine.graph, &self.machine.fixed.code);
        let (mut todo, mut seen) = (vec![graph.argument(answer_atom(), 0)], rustc_hash::FxHashSet::default());
        while let Some(term) = todo.pop().map(|term| graph.follow(term)) {
            match graph.shape_and_fields(term) {
                Some((shape, fields)) if !code[shape].is_function() && seen.insert(term) => todo.extend(fields),
                None if term.as_link().is_some() => return false,
                _ => {}
            }
        }
        true
    }

    fn atom(&self, part: Part) -> Option<AtomId> {
        self.machine.graph.follow(part.0).as_link()
    }

    pub fn id(&self, part: Part) -> Option<Id> {
        self.atom(part).map(|atom| self.machine.id(atom))
    }

    /// Makes the machine's own rule for this atom the next firing, if it has one.
    fn aim(&mut self, part: Part) -> Option<()> {
        let atom = self.atom(part)?;
        self.machine.with_links(|machine, fixed, links| {
            let Readiness::Ready(step) = machine.readiness(fixed, links, atom) else { return None };
            (machine.next.atom, machine.next.step) = (atom, step);
            (!step.is_control()).then_some(())
        })
    }

    /// What the machine would say of the rule that rewrites this atom.
    pub fn explain(&mut self, part: Part, notation: Notation) -> Option<Firing> {
        self.aim(part)?;
        Some(self.machine.explain_next(&Labels::around_next(&self.machine, notation)))
    }

    pub fn reason(&mut self, part: Part, width: usize) -> Option<Reason> {
        self.aim(part)?;
        Some(self.machine.next_reason(Detail { width, opens_all: true }))
    }

    fn written_in(&self, outline: &Outline, redex: Option<Part>, style: Style) -> Written {
        let (machine, redex) = (&self.machine, redex.and_then(|part| self.atom(part)));
        let focus = redex.and_then(|atom| outline.position(atom));
        let written = machine.term_around(outline, focus.unwrap_or(0), redex.filter(|_| focus.is_some()), style);
        Written { term: machine.as_answer(written.term, style.width), ..written }
    }

    pub fn written(&self, redex: Option<Part>, width: usize) -> Written {
        self.written_in(&Outline::of(&self.machine), redex, Detail { width, opens_all: true }.into())
    }

    /// The caller fills in the step and the next firing.
    pub fn snapshot(&self, redex: Option<Part>, window: &Window) -> Snapshot {
        let (machine, outline) = (&self.machine, Outline::of(&self.machine));
        let focus = window.focus.and_then(|id| machine.atom_with(id)).or(redex.and_then(|part| self.atom(part)));
        let focus = focus.and_then(|atom| outline.position(atom)).unwrap_or(0);
        let labels = Labels::new(machine, &outline, focus, window.notation);
        let Picture { mut cells, links, .. } = Picture::new(machine, &outline, &labels, focus, window);
        for cell in cells.iter_mut().filter(|cell| !matches!(cell.state, CellState::Folded { .. })) {
            let state = machine.atom_with(cell.id).and_then(|atom| self.states[atom.index()].clone());
            cell.state = state.unwrap_or(CellState::Bare);
        }
        let term: TermText = self.written_in(&outline, redex, window.into()).term;
        let bindings = machine.bindings((window.atom_width / 2 + machine.fixed.variables.len()) as u64);
        let (rules, news, end) = (Vec::new(), Vec::new(), machine.end.clone());
        Snapshot { step: 0, cells, links, rules, term, bindings, news, next: None, end }
    }

    /// By the constructors, whatever a `Show` instance says.
    pub fn answer(&self) -> String {
        match (&self.machine.fixed.answer, &self.machine.end) {
            (crate::types::Answer::Shown(_), None | Some(End::Value | End::Limit(_))) => {
                self.machine.answer_printer().rest(&self.machine)
            }
            _ => self.machine.answer_text(),
        }
    }

    pub fn exceeds_print_limit(&self) -> bool {
        self.machine.exceeds_print_limit(&self.machine.fixed, self.machine.fixed.is_constraint())
    }
}

impl Machine {
    pub fn code(&self) -> &crate::compile::Code {
        &self.fixed.code
    }

    /// The same state, as the last.
    pub fn ended(self, end: End) -> Self {
        Self { end: Some(end), ..self }
    }
}
