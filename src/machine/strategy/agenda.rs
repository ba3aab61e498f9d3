//! The atoms that may have something to do, so that no step has to look for one.
//!
//! A process is a stack: what a firing makes goes before all older work. Processes take turns. A
//! functional query has one; each conjunct, and each atom that a binding wakes, gets another.

use std::collections::VecDeque;

use smallvec::{SmallVec, smallvec};

use crate::machine::store::graph::{Finding, Graph, Ticket};
use crate::machine::store::term::AtomId;

pub type Process = SmallVec<[Ticket; 2]>;

#[derive(Clone, Default)]
pub struct Agenda {
    /// The process whose turn it is. It is a plain vector, because every step uses it.
    pub current: Vec<Ticket>,
    pub others: VecDeque<Process>,
    /// Whether every cell that can fire is a process of its own.
    pub spread: bool,
    /// Whether a `&` has started its conjuncts.
    pub forked: bool,
    issued: u32,
}

impl Agenda {
    pub fn new(spread: bool) -> Self {
        Self { spread, ..Self::default() }
    }

    /// A new ticket, which voids the atom's old one.
    #[inline(always)]
    pub fn issue(&mut self, graph: &mut Graph, atom: AtomId) -> Ticket {
        let node = &mut graph[atom];
        let number = self.issued.wrapping_add(1).max(1);
        (self.issued, node.ticket, node.finding) = (number, number, Finding::Unknown);
        Ticket { atom, number }
    }

    #[inline(always)]
    pub fn push(&mut self, graph: &mut Graph, atom: AtomId) {
        let ticket = self.issue(graph, atom);
        self.current.push(ticket);
    }

    #[inline(never)]
    pub fn spawn(&mut self, graph: &mut Graph, atom: AtomId) {
        let ticket = self.issue(graph, atom);
        self.others.push_back(smallvec![ticket]);
    }

    #[inline(always)]
    pub fn withdraw(&mut self, graph: &mut Graph, atom: AtomId) {
        graph[atom].ticket = 0;
        self.drop_top(atom);
    }

    /// Pops the atom's entry if it is on top. That is cheaper than finding it invalid later.
    #[inline(always)]
    pub fn drop_top(&mut self, atom: AtomId) {
        if matches!(self.current[..], [.., top] if top.atom == atom) {
            self.current.pop();
        }
    }

    /// Gives `heir` the place of `atom` in the current process.
    pub fn replace(&mut self, graph: &mut Graph, atom: AtomId, heir: AtomId) {
        let ticket = self.issue(graph, heir);
        match self.current.iter_mut().rev().find(|entry| entry.atom == atom) {
            Some(entry) => *entry = ticket,
            None => self.current.push(ticket),
        }
        graph[atom].ticket = 0;
    }

    #[inline(always)]
    pub fn top(&mut self, graph: &Graph) -> Option<AtomId> {
        match self.current[..] {
            [.., top] if top.is_valid(graph) => Some(top.atom),
            _ => self.top_after_void_tickets(graph),
        }
    }

    #[inline(never)]
    fn top_after_void_tickets(&mut self, graph: &Graph) -> Option<AtomId> {
        while self.current.pop_if(|top| !top.is_valid(graph)).is_some() {}
        self.current.last().map(|top| top.atom)
    }

    #[inline]
    pub fn second(&self, graph: &Graph) -> Option<AtomId> {
        let second = self.current[self.current.len().checked_sub(2)?];
        second.is_valid(graph).then_some(second.atom)
    }

    /// Hands the turn to the other process at `index`.
    pub fn switch(&mut self, index: usize) {
        if let Some(next) = self.others.swap_remove_front(index) {
            let previous = self.exchange(next);
            if !previous.is_empty() {
                self.others.push_back(previous);
            }
        }
    }

    /// Makes `next` the current process, and gives the one that was.
    pub fn exchange(&mut self, next: Process) -> Process {
        let previous = match self.current.len() {
            0..=2 => self.current.drain(..).collect(),
            _ => Process::from_vec(std::mem::take(&mut self.current)),
        };
        if next.spilled() {
            self.current = next.into_vec();
        } else {
            self.current.extend_from_slice(&next);
        }
        previous
    }

    /// Hands the turn to the process that has `atom`.
    pub fn turn_to(&mut self, graph: &Graph, atom: AtomId) {
        for _ in 0..self.others.len() {
            if self.current.iter().rev().any(|entry| entry.atom == atom && entry.is_valid(graph)) {
                return;
            }
            self.switch(0);
        }
    }
}

impl Graph {
    /// Whether the atom is in the agenda.
    #[inline(always)]
    pub fn is_scheduled(&self, atom: AtomId) -> bool {
        let node = &self[atom];
        node.ticket != 0 && node.finding != Finding::Suspended
    }
}
