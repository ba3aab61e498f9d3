//! `IORef` and `STRef`.
//!
//! A reference is a block like any other value, so it is counted, freed, and restored with the state. Its flags never
//! report work. So by name it is shared and not copied, and what it holds is copied when that is read.

use crate::compile::ShapeId;
use crate::engine::Strategy;
use crate::machine::store::graph::Graph;
use crate::machine::store::heap::Beneath;
use crate::machine::store::term::{AtomId, Block, Term};
use crate::machine::{Fixed, Machine};
use crate::tree::Builtin;

impl Graph {
    pub fn add_reference(&mut self, shape: ShapeId, content: Term) -> Term {
        let reference = self.data(shape, &[content]);
        reference.as_data().into_iter().for_each(|block| self.heap.set_beneath(block, Beneath::VARIABLES));
        self.has_references = true;
        reference
    }

    pub fn may_hold_reference(&self, block: Block) -> bool {
        self.has_references && self.heap.beneath(block) != Beneath::NOTHING
    }

    #[inline]
    pub fn is_reference(&self, term: Term) -> bool {
        let shape = || term.as_data().map(|block| self.heap.shape(block));
        self.has_references && matches!(shape(), Some(ShapeId::IO_REFERENCE | ShapeId::ST_REFERENCE))
    }
}

impl Machine {
    /// Gives the result of the action.
    pub(super) fn use_reference(&mut self, fixed: &Fixed, atom: AtomId, effect: Builtin) -> Term {
        let arguments = self.graph[atom].arguments;
        let first = self.graph.read(arguments.port(0));
        let content = || first.as_data().expect("a reference is a block").port(0);
        match effect {
            Builtin::NewIORef | Builtin::NewSTRef => {
                if !self.graph.has_references {
                    // From now on there can be cycles under any strategy.
                    self.size_alarm = Default::default();
                }
                let shape = if effect == Builtin::NewIORef { ShapeId::IO_REFERENCE } else { ShapeId::ST_REFERENCE };
                self.graph.add_reference(shape, first)
            }
            Builtin::ReadIORef | Builtin::ReadSTRef => match self.graph.read(content()) {
                held if self.strategy == Strategy::Outermost => self.copy(fixed, held),
                held => held,
            },
            _ => {
                let new = self.graph.read(arguments.port(1));
                self.graph.write(content(), new);
                Term::symbol(ShapeId::UNIT)
            }
        }
    }
}
