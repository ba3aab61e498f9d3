//! The `app` rules, which call a function that was not known when the call was compiled.

use smallvec::SmallVec;

use crate::compile::{Callee, Head, Shape, ShapeId};
use crate::engine::Strategy;
use crate::machine::store::graph::Atom;
use crate::machine::store::term::{AtomId, Term};
use crate::machine::{Fixed, Links, Machine};

impl Machine {
    #[inline(never)]
    pub(in crate::machine) fn apply(&mut self, fixed: &Fixed, links: &mut Links, atom: AtomId) {
        if self.is_lazy() {
            self.protect_again(atom);
        }
        if self.call_in_place(fixed, links, atom).is_none() {
            self.apply_to_any_number(fixed, atom);
        }
    }

    /// The usual case, in which the function gets just the arguments that it lacks. Those keep their users.
    #[inline(always)]
    fn call_in_place(&mut self, fixed: &Fixed, links: &mut Links, atom: AtomId) -> Option<()> {
        let graph = &mut self.graph;
        let (&function, given) = graph.heap.fields(graph[atom].arguments).split_first()?;
        let (shape, held) = graph.shape_and_fields(function)?;
        // What the function holds goes before what it is given, but the operand of a section goes after it.
        let (shape, first_held, first_given, count) = match (shape, held, given) {
            (ShapeId::SECTION, &[operator, _], [_]) => (operator.as_symbol()?, 1, 0, 1),
            _ => (shape, 0, held.len(), held.len()),
        };
        let Shape::Partial { callee: Callee::Head(head), arity } = fixed.code[shape] else { return None };
        let all = links.get_mut(..arity as usize).filter(|all| all.len() == count + given.len())?;
        copy_few(&mut all[first_held..], &held[first_held..]);
        copy_few(&mut all[first_given..], given);
        let node = &mut graph.atoms[atom.index()];
        let block = graph.heap.resize_arguments(node.arguments, arity);
        (node.head, node.arguments) = (head, block);
        copy_few(graph.heap.first_mut(block, all.len()), all);
        if let Some(closure) = function.as_data() {
            graph.take_apart(closure, all[first_held..][..count].iter().map(|&field| (field, 1)));
        }
        if self.names_work {
            self.name_shared_arguments(fixed, all);
        }
        Some(())
    }

    #[inline(never)]
    fn apply_to_any_number(&mut self, fixed: &Fixed, atom: AtomId) {
        let arguments = self.graph.heap.fields(self.graph[atom].arguments);
        let (mut function, mut given) = (arguments[0], SmallVec::<[Term; 8]>::from_slice(&arguments[1..]));
        while let Some((shape, held)) = self.graph.shape_and_fields(function) {
            let Shape::Partial { callee, arity } = fixed.code[shape] else {
                // A section: its operand goes second.
                given.insert(1, held[1]);
                function = self.graph.follow(held[0]);
                continue;
            };
            given.insert_from_slice(0, held);
            return match callee {
                Callee::Head(head) if given.len() >= arity as usize => {
                    let named = self.names_work.then(|| given.clone());
                    self.call(atom, head, &mut given, arity as usize);
                    named.iter().for_each(|arguments| self.name_shared_arguments(fixed, arguments));
                }
                Callee::Constructor(made) if given.len() >= arity as usize => {
                    let value = self.graph.data(made, &given);
                    self.give_result(fixed, atom, value);
                }
                _ => {
                    let value = self.graph.data(shape, &given);
                    self.give_result(fixed, atom, value);
                }
            };
        }
        given.insert(0, function);
        let arguments = self.graph.arguments(&given);
        self.rewrite(atom, Head::App, arguments);
    }

    /// With more arguments than the function takes, its result is applied to the rest.
    fn call(&mut self, atom: AtomId, head: Head, given: &mut [Term], arity: usize) {
        let arguments = self.graph.arguments(&given[..arity]);
        if given.len() == arity {
            return self.rewrite(atom, head, arguments);
        }
        let sites = (self.graph[atom].site, self.graph[atom].caller);
        let inner = self.graph.add_atom(Atom::new(head, sites, arguments, self.meter.steps()));
        given[arity - 1] = Term::link(inner);
        let arguments = self.graph.arguments(&given[arity - 1..]);
        self.rewrite(atom, Head::App, arguments);
        if matches!(self.strategy, Strategy::Value | Strategy::None) {
            self.schedule_input(atom, inner);
        }
    }
}

/// Fills the start of `to`. For one or two terms, a call of `memcpy` takes several times as long.
#[inline(always)]
fn copy_few(to: &mut [Term], from: &[Term]) {
    match *from {
        [] => {}
        [a] => to[0] = a,
        [a, b] => (to[0], to[1]) = (a, b),
        _ => to[..from.len()].copy_from_slice(from),
    }
}
