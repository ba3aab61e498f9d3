//! Work that a state does not show: that of a guard, and the user's functions that a held call has called.

use rustc_hash::FxHashSet;

use crate::compile::{Form, Head};
use crate::engine::Guard;
use crate::machine::store::edges::Edge;
use crate::machine::store::term::{AtomId, Term};
use crate::machine::{Machine, answer_atom};
use crate::tree::ExprKind;

/// Where a search through the state has come.
#[derive(Clone, Copy)]
enum Place {
    InView,
    /// In what this argument of a call computes, or in the call itself.
    Guard(AtomId, Option<usize>),
    /// In the library's own work for a held call.
    Held,
}

impl Machine {
    /// The call or the `if` whose guard or condition this atom is.
    pub(super) fn decided_by(&self, atom: AtomId) -> Option<AtomId> {
        let Edge { consumer, port, .. } = self.graph.only_output(atom).filter(|_| self.graph[atom].users == 1)?;
        let (code, arguments) = (&self.fixed.code, self.graph[consumer].arguments);
        let Head::Function(id) = self.graph[consumer].head else { return None };
        let deciding = match &code[id].form {
            Form::Stage { of } if code[id].arity > code[*of].arity => code[id].arity - 1..code[id].arity,
            Form::Branch { expr, .. } if matches!(expr.kind, ExprKind::If(..)) => 0..1,
            Form::Comprehension { .. } => 0..1,
            _ => 0..code[id].guards,
        };
        (arguments.port(deciding.start).0..arguments.port(deciding.end).0).contains(&port.0).then_some(consumer)
    }

    /// The positions of the arguments that only the guards of an atom have.
    fn hidden_arguments(&self, atom: AtomId) -> std::ops::Range<usize> {
        let (code, Head::Function(id)) = (&self.fixed.code, self.graph[atom].head) else { return 0..0 };
        match code[id].form {
            Form::Stage { of } => code[of].arity as usize..code[id].arity as usize,
            _ if code[id].stands_for.is_some() => 0..code[id].guards as usize,
            _ => 0..0,
        }
    }

    /// Whether edges lead from an atom to the answer without entering a guard. That saves a search of the whole state.
    fn is_plainly_in_view(&self, atom: AtomId) -> bool {
        let edges = std::iter::successors(self.graph.first_output(atom), |edge| self.graph.first_output(edge.consumer));
        let in_view = edges.take(self.graph.size).take_while(|edge| self.hidden_arguments(edge.consumer).is_empty());
        in_view.last().is_some_and(|edge| edge.consumer == answer_atom())
    }

    /// The guard in which an atom lies, unless the state itself shows it. Each guard deep is searched in turn.
    pub(in crate::machine) fn guard_around(&self, sought: AtomId, closes: bool) -> Option<Guard> {
        let (graph, calls) = (&self.graph, &self.calls);
        let closes = closes && !calls.held.is_empty();
        (closes || self.fixed.code.has_stages && !self.is_plainly_in_view(sought)).then_some(())?;
        let (mut seen, mut level) = (FxHashSet::default(), vec![(Place::InView, Term::link(answer_atom()))]);
        for depth in 0.. {
            let mut deeper = Vec::new();
            level.reverse();
            while let Some((mut place, term)) = level.pop().map(|(place, term)| (place, graph.follow(term))) {
                let held = calls.held_as(graph, term).filter(|_| closes);
                let is_opening = held.is_some() && matches!(place, Place::Held);
                if !graph.beneath(term).has_work() || !seen.insert((term, is_opening)) {
                    continue;
                }
                if let (Place::Held, Some(atom)) = (place, term.as_link())
                    && calls.holder(graph, atom).is_none()
                {
                    place = Place::Guard(atom, None);
                }
                let is_held_sought = held.is_some_and(|call| {
                    calls.holder(graph, sought).is_some_and(|index| calls.held[index].number == call.number)
                });
                if term == Term::link(sought) || is_held_sought {
                    let Place::Guard(call, argument) = place else { return None };
                    return Some(Guard { call: self.id(call), argument, depth });
                }
                if let Some(call) = held.filter(|_| !is_opening) {
                    level.extend(call.arguments.iter().map(|&argument| (place, argument)));
                    deeper.push((Place::Held, term));
                    continue;
                }
                let block = graph.block_of(term);
                let hidden = term
                    .as_link()
                    .filter(|_| !matches!(place, Place::Held))
                    .map(|atom| (atom, self.hidden_arguments(atom)));
                for (index, &part) in
                    block.into_iter().flat_map(|block| graph.heap.fields(block).iter().enumerate().rev())
                {
                    match &hidden {
                        Some((atom, hidden)) if hidden.contains(&index) => {
                            deeper.push((Place::Guard(*atom, Some(index)), part))
                        }
                        _ => level.push((place, part)),
                    }
                }
            }
            level = Some(deeper).filter(|deeper| !deeper.is_empty())?;
        }
        None
    }

    /// A call that is derived on the side can still be read right after the step that ends it.
    pub(in crate::machine) fn term_of_guard(&self, guard: Guard) -> Option<Term> {
        let atom = self.atom_with(guard.call);
        match guard.argument {
            Some(index) => atom
                .filter(|&atom| self.hidden_arguments(atom).contains(&index))
                .map(|atom| self.graph.argument(atom, index as u32)),
            None => atom.map(Term::link).or_else(|| self.calls.just_ended(self.meter.steps(), guard.call)),
        }
    }
}
