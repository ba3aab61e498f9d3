//! The `app` rules, which call a function that was not known when the call was compiled.

use smallvec::SmallVec;

use crate::compile::{Callee, Head, Shape};
use crate::engine::Strategy;
use crate::machine::store::term::{AtomId, Term};
use crate::machine::{Fixed, Machine};

impl Machine {
    #[inline(never)]
    pub(in crate::machine) fn apply(&mut self, fixed: &Fixed, atom: AtomId) {
        if self.is_lazy() {
            self.protect_again(atom);
        }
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
        let inner = self.graph.add_atom(head, sites, arguments, false, self.meter.steps());
        given[arity - 1] = Term::link(inner);
        let arguments = self.graph.arguments(&given[arity - 1..]);
        self.rewrite(atom, Head::App, arguments);
        if matches!(self.strategy, Strategy::Value | Strategy::None) {
            self.schedule_input(atom, inner);
        }
    }
}
