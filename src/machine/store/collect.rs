//! Keeping the size in bounds. Counting users frees all but cycles, which only `need` and references make.

use rustc_hash::FxHashSet;

use super::term::{Term, VariableId, View};
use crate::compile::{FunctionId, Head, Make, Operand, ShapeId};
use crate::engine::{End, Limit, Strategy};
use crate::machine::{Fixed, Machine, answer_atom};

/// Below this size, cycles are not worth looking for.
const SMALL: usize = 1 << 15;
/// An atom or constructor with more words than this counts as several, so that size bounds memory.
pub const WORDS_PER_UNIT: usize = 8;

/// The size at which next to collect cycles and to check `max-size`.
#[derive(Clone, Default)]
pub struct SizeAlarm(usize);

/// What can still be reached, and which functions can still be called.
struct Marks<'a> {
    machine: &'a Machine,
    fixed: &'a Fixed,
    atoms: Vec<bool>,
    /// By half the block's address: a block has at least two words.
    blocks: Vec<bool>,
    variables: Vec<bool>,
    functions: FxHashSet<FunctionId>,
    shapes: Vec<bool>,
    terms: Vec<Term>,
    heads: Vec<Head>,
}

impl Machine {
    #[inline(always)]
    pub(in crate::machine) fn size(&self) -> usize {
        self.graph.size.max(self.graph.heap.live_words() / WORDS_PER_UNIT)
    }

    #[inline(always)]
    pub(in crate::machine) fn check_size(&mut self, fixed: &Fixed) {
        if self.size() > self.size_alarm.0 {
            self.answer_size_alarm(fixed);
        }
    }

    #[cold]
    fn answer_size_alarm(&mut self, fixed: &Fixed) {
        let most = usize::try_from(fixed.settings.max_size).unwrap_or(usize::MAX);
        let has_cycles = self.strategy == Strategy::Need || self.graph.has_references;
        if has_cycles && self.size() > SMALL.min(most) {
            self.collect(fixed);
        }
        let size = self.size();
        if size > most {
            self.end.get_or_insert(End::Limit(Limit::Size(fixed.settings.max_size)));
        }
        self.size_alarm.0 = match has_cycles {
            // A collection costs the whole heap, so the next one waits for enough growth to pay for it.
            true => (2 * size + SMALL + self.graph.heap.all_words() / 32).min(most.max(size + size / 32)),
            false => most,
        };
    }

    /// Frees cycles that nothing uses, and definitions without parameters that nothing can call again.
    pub(in crate::machine) fn collect(&mut self, fixed: &Fixed) {
        let mut marks = Marks::new(self, fixed);
        marks.terms.push(Term::link(answer_atom()));
        marks.terms.extend(fixed.variables.iter().map(|variable| variable.0).chain(self.news.variables()));
        marks.terms.extend(self.calls.kept());
        marks.spread();
        let (garbage, callable) = marks.into_garbage();
        for &term in &garbage {
            self.graph.retain(term);
        }
        self.forget_definitions_but(&callable);
        garbage.iter().for_each(|&term| self.empty(term));
        garbage.into_iter().for_each(|term| self.graph.release(term));
    }

    /// Breaks the cycles through a term, so that counting can free it.
    fn empty(&mut self, term: Term) {
        const NOTHING: Term = Term::SUCCESS;
        let value = match term.view() {
            View::Link(atom) if self.graph[atom].value != Term::ABSENT => &mut self.graph[atom].value,
            View::Variable(id) => &mut self.graph.variables.get_mut(id.0).value,
            _ => {
                let ports = self.graph.block_of(term).map(|block| self.graph.heap.ports(block));
                return ports.into_iter().flatten().for_each(|port| self.graph.write(port, NOTHING));
            }
        };
        let value = std::mem::replace(value, NOTHING);
        self.graph.release(value);
    }
}

impl<'a> Marks<'a> {
    fn new(machine: &'a Machine, fixed: &'a Fixed) -> Self {
        let graph = &machine.graph;
        Self {
            machine,
            fixed,
            atoms: vec![false; graph.atoms.len()],
            blocks: vec![false; graph.heap.all_words() / 2 + 1],
            variables: vec![false; graph.variables.bound()],
            functions: FxHashSet::default(),
            shapes: vec![false; fixed.code.shapes.len()],
            terms: Vec::new(),
            heads: Vec::new(),
        }
    }

    fn spread(&mut self) {
        while !(self.terms.is_empty() && self.heads.is_empty()) {
            while let Some(term) = self.terms.pop() {
                self.term(term);
            }
            while let Some(head) = self.heads.pop() {
                self.head(head);
            }
        }
    }

    fn term(&mut self, term: Term) {
        let graph = &self.machine.graph;
        let is_new = |marks: &mut [bool], index: usize| !std::mem::replace(&mut marks[index], true);
        match term.view() {
            View::Symbol(shape) => self.shape(shape),
            View::Data(block) if is_new(&mut self.blocks, block.0 as usize / 2) => {
                self.shape(graph.heap.shape(block));
                self.terms.extend(graph.heap.fields(block).iter().rev());
            }
            View::Link(atom) if is_new(&mut self.atoms, atom.index()) => match graph[atom].value {
                Term::ABSENT => {
                    self.head(graph[atom].head);
                    self.terms.extend(graph.heap.fields(graph[atom].arguments).iter().rev());
                }
                value => self.terms.push(value),
            },
            View::Variable(id) if is_new(&mut self.variables, id.0 as usize) => {
                self.terms.push(graph.variables.get(id.0).value)
            }
            _ => {}
        }
    }

    fn shape(&mut self, shape: ShapeId) {
        if !std::mem::replace(&mut self.shapes[shape.0 as usize], true) {
            self.heads.extend(self.fixed.code[shape].head());
        }
    }

    fn head(&mut self, head: Head) {
        let Head::Function(function) = head else { return };
        if !self.functions.insert(function) {
            return;
        }
        self.terms.extend(self.machine.shared.get(function));
        for body in self.fixed.code[function].rules.iter().map(|rule| &rule.body) {
            for item in &body.items {
                match &item.make {
                    Make::Shared(function, _) => self.heads.push(Head::Function(*function)),
                    Make::Data { shape, .. } => self.shape(*shape),
                    _ => {}
                }
            }
            self.heads.extend(body.atoms().map(|atom| atom.head));
            self.terms
                .extend(body.operands().filter_map(Operand::constant).map(|id| self.fixed.constants[id.0 as usize]));
        }
    }

    fn into_garbage(mut self) -> (Vec<Term>, FxHashSet<FunctionId>) {
        let graph = &self.machine.graph;
        self.fixed
            .constants
            .iter()
            .filter_map(|term| term.as_data())
            .for_each(|block| self.blocks[block.0 as usize / 2] = true);
        let atoms = graph.used_atoms().filter(|atom| !self.atoms[atom.index()]).map(Term::link);
        let blocks = graph.heap.data_blocks().filter(|block| !self.blocks[block.0 as usize / 2]).map(Term::data);
        let variables =
            graph.variables.places().filter(|&id| !self.variables[id as usize]).map(VariableId).map(Term::variable);
        (atoms.chain(blocks).chain(variables).collect(), self.functions)
    }
}
