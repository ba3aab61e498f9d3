//! The effects that tests need: the global random generator, and the expression that a failed test was about.

use std::rc::Rc;

use num_bigint::{BigInt, Sign};

use crate::compile::{Form, Head, ShapeId};
use crate::machine::Machine;
use crate::machine::reify::Reifier;
use crate::machine::store::term::Term;
use crate::tree::{DefId, Expr};

/// The most nodes of a suspect. Each expectation pays for its own, also one that holds.
const LARGEST_SUSPECT: usize = 20_000;

#[derive(Clone, Default)]
pub struct Testing {
    generator: BigInt,
    suspect: Option<Suspect>,
    /// The one before it, which counts again if this test holds.
    former: Option<Suspect>,
}

/// What a test is about, as it was before the test evaluated it.
#[derive(Clone)]
pub struct Suspect {
    pub expr: Rc<Expr>,
    /// A function of the library that takes it, and so tells its type. One that gives a string shows it.
    pub taker: DefId,
}

impl Machine {
    /// That of the last test that failed.
    pub fn culprit(&self) -> Option<&Suspect> {
        self.world.testing.suspect.as_ref()
    }

    /// A positive number becomes the state, 0 asks for the state, and a negative number for a draw from the seed.
    pub(super) fn generator(&mut self, request: Term) -> Term {
        let request = self.graph.number(request).unwrap_or_default().into_owned();
        match request.sign() {
            Sign::Minus => return self.graph.integer(self.chooser.draw(usize::MAX).into()),
            Sign::Plus => self.world.testing.generator = request,
            Sign::NoSign => {}
        }
        self.graph.integer(self.world.testing.generator.clone())
    }

    /// Takes `(taker, function, arguments)` before a test, and `()` once it has held.
    pub(super) fn suspect(&mut self, named: Term) -> Term {
        let testing = &mut self.world.testing;
        let former = testing.former.take();
        if let Some((_, &[taker, function, arguments])) = self.graph.shape_and_fields(self.graph.follow(named)) {
            let suspect = self.suspect_of(taker, function, arguments);
            self.world.testing.former = std::mem::replace(&mut self.world.testing.suspect, suspect);
        } else {
            testing.suspect = former;
        }
        Term::symbol(ShapeId::UNIT)
    }

    /// A value that is finished has nothing to step through.
    fn suspect_of(&self, taker: Term, function: Term, arguments: Term) -> Option<Suspect> {
        let code = &self.fixed.code;
        let (shape, []) = self.graph.shape_and_fields(self.graph.follow(taker))? else { return None };
        let Head::Function(taker) = code[shape].head()? else { return None };
        let Form::Definition(taker) = code[taker].form else { return None };
        let mut reifier = Reifier::new(self, LARGEST_SUSPECT)?;
        let (arguments, _) = reifier.elements(arguments)?;
        let is_call = !arguments.is_empty();
        let function = reifier.term(function)?;
        let expr = reifier.apply(function, arguments);
        (is_call || reifier.has_met_work).then_some(Suspect { expr, taker })
    }
}
