//! What a search needs to steer a machine: the enabled firings, and where each of them lies.

use rustc_hash::FxHashSet;

use super::Machine;
use super::calls::Plan;
use super::fire::step::Step;
use super::store::term::Term;
use super::strategy::order::Chooser;
use crate::compile::{Form, FunctionId, Head, Operand, Root, Rule};
use crate::engine::{Id, Strategy};

/// An enabled firing.
#[derive(Clone, Copy)]
pub struct Move {
    /// What `Engine::choose` takes for it. The next firing needs no choosing.
    pub index: Option<usize>,
    pub atom: Id,
    pub is_control: bool,
}

impl Machine {
    pub fn next_move(&self) -> Option<Move> {
        self.end.is_none().then(|| Move {
            index: None,
            atom: self.id(self.next.atom),
            is_control: self.next.step.is_control(),
        })
    }

    /// The next firing, and then all others. With `keeps_draw`, a choice that comes next has only what the seed drew.
    pub fn moves(&self, keeps_draw: bool) -> Vec<Move> {
        let mut moves = Vec::from_iter(self.next_move());
        if self.end.is_none() && !self.is_next_alone() {
            let is_other = |&(_, (atom, step)): &(usize, (_, Step))| {
                atom != self.next.atom || step != self.next.step && !keeps_draw
            };
            let others = self.clone().with_links(Machine::list_all).into_iter().enumerate().filter(is_other);
            moves.extend(others.map(|(index, (atom, step))| Move {
                index: Some(index),
                atom: self.id(atom),
                is_control: step.is_control(),
            }));
        }
        moves
    }

    /// The first of these that fires an atom, or one that this depends on. Shared work in its arguments may be enabled for
    /// another consumer, so what the atom itself waits for goes first.
    pub fn move_beneath(&self, top: Id, moves: &[Move]) -> Option<Move> {
        let (graph, top) = (&self.graph, Term::link(self.atom_with(top)?));
        let among = |next: &dyn Fn(Term, &mut Vec<Term>)| {
            let (mut todo, mut seen) = (vec![top], FxHashSet::default());
            while let Some(term) = todo.pop().map(|term| graph.follow(term)) {
                if graph.beneath(term).has_work() && seen.insert(term) {
                    next(term, &mut todo);
                }
            }
            moves
                .iter()
                .copied()
                .find(|own| self.atom_with(own.atom).is_some_and(|atom| seen.contains(&Term::link(atom))))
        };
        let awaited = |term: Term, todo: &mut Vec<_>| {
            todo.extend(
                term.as_link().into_iter().flat_map(|atom| graph.inputs(atom)).map(|edge| Term::link(edge.producer)),
            )
        };
        let held = |term: Term, todo: &mut Vec<_>| {
            todo.extend(graph.block_of(term).into_iter().flat_map(|block| graph.heap.fields(block)))
        };
        (self.strategy == Strategy::Need).then(|| among(&awaited)).flatten().or_else(|| among(&held))
    }

    /// Whether the next firing is plainly that of an atom, or of one that this waits for. It needs no listing.
    pub fn is_next_beneath(&self, top: Id) -> bool {
        let consumer = |&atom: &_| self.graph.first_output(atom).map(|edge| edge.consumer);
        let mut consumers = std::iter::successors(Some(self.next.atom), consumer).take(self.graph.atoms.len());
        self.atom_with(top).is_some_and(|top| consumers.any(|atom| atom == top))
    }

    /// How many arguments of a call have yet to come to a value.
    pub fn pending_arguments(&self, call: Id) -> usize {
        let graph = &self.graph;
        let arguments = self.atom_with(call).into_iter().flat_map(|atom| graph.heap.fields(graph[atom].arguments));
        arguments
            .filter(|&&term| graph.follow(term).as_link().is_some_and(|atom| graph[atom].head != Head::Value))
            .count()
    }

    /// Whether the next firing is inside a call that already reads as its value.
    pub fn is_inside_closed_call(&self) -> bool {
        self.end.is_none() && matches!(self.plan(self.next.atom, self.next.step), Plan::Closed { .. })
    }

    /// Draws all choices from here on by another seed.
    pub fn reseed(&mut self, seed: u64) {
        self.chooser = Chooser::new(seed);
        let alternatives = self.alternatives().entailed;
        if let Some(&drawn) = alternatives.get(self.chooser.draw(alternatives.len())) {
            self.take_alternative(drawn);
        }
    }

    /// Whether nothing can bind, choose or fail, so that all orders give one value.
    pub fn is_functional(&self) -> bool {
        !self.fixed.has_constraints
    }

    /// Whether, besides, a firing is enabled only if all the work around it needs its result.
    pub fn fires_only_needed_work(&self) -> bool {
        self.is_functional() && self.strategy != Strategy::None
    }

    /// By name: whether some `let` or `where` names work that is used twice.
    pub fn copies_named_work(&self) -> bool {
        let copies = |rule: &Rule| {
            let made: FxHashSet<_> = rule.body.items.iter().map(|item| item.link.index()).collect();
            rule.body.operands().any(|operand| matches!(operand, Operand::Copy(link) if made.contains(&link.index())))
        };
        self.fixed.code.rules().any(copies)
    }

    /// Whether the next firing is that of a call that can only lead to more calls like it, and never to a value.
    pub fn is_next_endless(&self) -> bool {
        let (code, Step::Rule(next, _)) = (&self.fixed.code, self.next.step) else { return false };
        let mut endless: FxHashSet<_> =
            (0..code.functions.len() as u32).map(|id| Head::Function(FunctionId(id))).collect();
        let goes_on = |rule: &Rule, endless: &FxHashSet<Head>| match &rule.body.root {
            _ if self.strategy == Strategy::Value => rule.body.atoms().any(|atom| endless.contains(&atom.head)),
            Root::Atom(root) => endless.contains(&root.head),
            Root::Value(_) => false,
        };
        while endless.contains(&Head::Function(next)) {
            let always_goes_on = |rules: &[Rule]| rules.iter().all(|rule| goes_on(rule, &endless));
            let may_end = |head: &&Head| matches!(**head, Head::Function(id) if !always_goes_on(&code[id].rules));
            let ending: Vec<_> = endless.iter().filter(may_end).copied().collect();
            if ending.is_empty() {
                return true;
            }
            ending.iter().for_each(|head| _ = endless.remove(head));
        }
        false
    }

    pub fn local_functions(&self) -> impl Iterator<Item = &str> {
        let functions = self.fixed.code.functions.iter();
        functions.filter(|function| matches!(function.form, Form::Local { .. })).map(|function| function.source_name())
    }

    /// The atoms and constructors that are alive.
    pub fn weight(&self) -> usize {
        self.size()
    }
}
