//! The names of links and variables, and atoms in either notation.

use rustc_hash::FxHashMap;

use super::outline::{Knots, Outline, Producer};
use crate::compile::Head;
use crate::compile::text::literal::show_surrogate;
use crate::compile::text::notation::{Outer, number_text};
use crate::engine::{Id, Notation};
use crate::machine::store::term::{AtomId, Block, Term, VariableId, View};
use crate::machine::{Machine, answer_atom};
use crate::tree::Name;

/// In the order of the paper's Figure 1. After these come `V1`, `V2` and so on.
const LETTERS: [&str; 10] = ["W", "X", "Y", "U", "V", "T", "S", "R", "Q", "P"];

impl Machine {
    pub(in crate::machine) fn id(&self, atom: AtomId) -> Id {
        // The first root and the answer share an id, so the last picture shows the same cell as the first.
        let atom = if self.is_first_root(atom) { answer_atom() } else { atom };
        Id((self.graph[atom].born as u64) << 32 | atom.index() as u64)
    }

    /// The atom that has this id, unless it is gone.
    pub(in crate::machine) fn atom_with(&self, id: Id) -> Option<AtomId> {
        let atom = match AtomId::new(id.0 as u32 as usize) {
            atom if atom == answer_atom() => self.root().filter(|&root| self.is_first_root(root)).unwrap_or(atom),
            atom => atom,
        };
        (self.graph.is_pending(atom) && self.id(atom) == id).then_some(atom)
    }

    fn is_first_root(&self, atom: AtomId) -> bool {
        atom.index() == 1 && self.graph[atom].born == 0
    }

    /// A link is named after its node. Nodes are used again, which keeps the names short.
    pub fn link_name(&self, atom: AtomId) -> String {
        let mut name = match atom.index() {
            index if index == 0 || self.is_first_root(atom) => "Z".to_string(),
            1 => "K".to_string(),
            index => LETTERS
                .get(index - 2)
                .map_or_else(|| format!("V{}", index - 1 - LETTERS.len()), |letter| letter.to_string()),
        };
        // A zero after the letter keeps the new name apart from those of other links.
        while self.fixed.constructor_names.contains(&name) {
            name.push('0');
            name.insert(1, '0');
        }
        name
    }

    pub fn variable_name(&self, id: VariableId) -> String {
        let variable = self.graph.variables.get(id.0);
        if variable.instance == 1 {
            variable.name.to_string()
        } else {
            format!("{}_{}", variable.name, variable.instance)
        }
    }

    /// The variables that each suspended atom waits for.
    pub fn waiting_among(&self, wanted: impl Fn(AtomId) -> bool) -> FxHashMap<AtomId, Vec<String>> {
        let mut waiting: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for id in self.graph.variables.places() {
            for waiter in &self.graph.variables.get(id).waiters {
                if wanted(waiter.atom) && waiter.is_valid(&self.graph) {
                    waiting.entry(waiter.atom).or_default().push(self.variable_name(VariableId(id)));
                }
            }
        }
        waiting
    }
}

/// What has a link of its own in a picture of one state, and what that is called.
#[derive(Default)]
pub struct Labels {
    pub notation: Notation,
    knots: Knots,
    /// What the expression binds. It is empty in the paper's notation.
    bound: FxHashMap<Term, Name>,
    /// The atoms that have become one of those values. Each stands for it, and has its name.
    holders: FxHashMap<Block, AtomId>,
    held: FxHashMap<AtomId, Term>,
}

impl Labels {
    /// For a state that has no outline.
    pub fn plain(notation: Notation) -> Self {
        Self { notation, ..Self::default() }
    }

    pub fn around_next(machine: &Machine, notation: Notation) -> Self {
        let outline = Outline::of(machine);
        Self::new(machine, &outline, outline.position(machine.next.atom).unwrap_or(0), notation)
    }

    pub fn new(machine: &Machine, outline: &Outline, focus: usize, notation: Notation) -> Self {
        let (graph, mut labels) = (&machine.graph, Self { knots: outline.knots.clone(), ..Self::plain(notation) });
        if notation == Notation::Paper {
            return labels;
        }
        let atoms: Vec<_>;
        (labels.bound, atoms) = machine.bound_around(outline, focus);
        for atom in atoms.into_iter().filter(|&atom| graph[atom].head == Head::Value && atom != answer_atom()) {
            let value = graph.follow(graph.argument(atom, 0));
            if let Some(Producer::Knot(block)) = labels.producer(value) {
                labels.holders.insert(block, atom);
                labels.held.insert(atom, value);
            }
        }
        labels
    }

    /// `None` for a value that is written in place.
    pub fn producer(&self, term: Term) -> Option<Producer> {
        match term.view() {
            View::Link(atom) => Some(Producer::Atom(atom)),
            View::Data(block) if self.knots.contains_key(&block) || self.bound.contains_key(&term) => {
                Some(self.holders.get(&block).map_or(Producer::Knot(block), |&atom| Producer::Atom(atom)))
            }
            _ => None,
        }
    }

    pub fn held_by(&self, atom: AtomId) -> Option<Term> {
        self.held.get(&atom).copied()
    }

    pub fn name(&self, machine: &Machine, node: Producer) -> String {
        let term = match node {
            Producer::Atom(atom) => self.held_by(atom).unwrap_or(Term::link(atom)),
            Producer::Knot(block) => Term::data(block),
        };
        // Other work may have a name too, but the reader has no line with it.
        let keeps_name = |atom: AtomId| {
            let node = &machine.graph[atom];
            let is_definition = machine.graph.heap.fields(node.arguments).is_empty();
            is_definition || machine.selector(atom).is_some() || node.head == Head::Value && node.users > 1
        };
        let own = || machine.work_names.of(&machine.graph, term).filter(|_| term.as_link().is_none_or(keeps_name));
        let shared = self.bound.get(&term).or_else(own);
        match (shared.filter(|_| self.notation == Notation::Source), node) {
            (Some(name), _) => name.to_string(),
            (None, Producer::Atom(atom)) => machine.link_name(atom),
            (None, Producer::Knot(block)) => format!("L{}", self.knots[&block]),
        }
    }
}

/// Writes atoms and values, and notes the links that they mention.
pub struct AtomWriter<'a> {
    machine: &'a Machine,
    labels: &'a Labels,
    width: usize,
    pub mentioned: Vec<Producer>,
}

impl<'a> AtomWriter<'a> {
    pub fn new(machine: &'a Machine, labels: &'a Labels, width: usize) -> Self {
        Self { machine, labels, width, mentioned: Vec::new() }
    }

    pub fn is_source(&self) -> bool {
        self.labels.notation == Notation::Source
    }

    pub fn name(&self, node: Producer) -> String {
        self.labels.name(self.machine, node)
    }

    pub fn node(&mut self, node: Producer) -> String {
        let machine = self.machine;
        if self.is_source() {
            let (text, mentioned) = machine.node_as_source(self.labels, node, self.width);
            self.mentioned.extend(mentioned);
            return text;
        }
        let result = self.name(node);
        match node {
            Producer::Knot(block) => format!("{result}={}", self.value_within(Term::data(block), self.width, true)),
            Producer::Atom(atom) => {
                let arguments = self.shown(machine.graph.heap.fields(machine.graph[atom].arguments));
                let long = arguments.iter().filter(|&&term| machine.graph.follow(term).as_data().is_some()).count();
                let width = self.width / long.max(1);
                let shown = arguments.len().min(self.width.max(8));
                let mut texts: Vec<_> =
                    arguments[..shown].iter().map(|&term| self.value_within(term, width, false)).collect();
                texts.extend((shown < arguments.len()).then(|| "…".to_string()));
                machine.fixed.code.atom_text(machine.graph[atom].head, &texts, &result, "=")
            }
        }
    }

    pub fn value(&mut self, term: Term) -> String {
        match self.is_source() {
            true => self.machine.value_as_source(self.labels, term, self.width),
            false => self.value_within(term, self.width, false),
        }
    }

    fn shown(&self, terms: &[Term]) -> Vec<Term> {
        terms.iter().copied().filter(|&term| !self.machine.is_passed(term)).collect()
    }

    fn value_within(&mut self, term: Term, width: usize, mut opens_knot: bool) -> String {
        let graph = &self.machine.graph;
        self.machine.fixed.code.value_text(term, width.max(4), &mut |term| {
            let term = graph.follow(term);
            let node = match term.view() {
                View::Link(atom) => Producer::Atom(atom),
                View::Data(block) if !std::mem::take(&mut opens_knot) && self.labels.knots.contains_key(&block) => {
                    Producer::Knot(block)
                }
                View::Char(character) => return Outer::Char(character),
                View::Surrogate(code) => return Outer::Text(show_surrogate(code)),
                _ if let Some(float) = graph.float(term) => return Outer::Text(float.to_string()),
                View::Variable(id) => return Outer::Text(self.machine.variable_name(id)),
                _ => {
                    return match graph.shape_and_fields(term) {
                        Some((shape, fields)) => Outer::Data(shape, self.shown(fields)),
                        None => Outer::Text(
                            graph.number(term).map(|number| number_text(&number, width)).unwrap_or_default(),
                        ),
                    };
                }
            };
            self.mentioned.push(node);
            Outer::Text(self.name(node))
        })
    }
}
