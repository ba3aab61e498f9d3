//! The effects that tests need: the global random generator, and the expression that a failed test was about.

use std::rc::Rc;

use num_bigint::{BigInt, Sign};

use crate::compile::ShapeId;
use crate::engine::{Settings, Strategy};
use crate::machine::Machine;
use crate::machine::reify::{Reifier, applied};
use crate::machine::store::term::Term;
use crate::tree::{DefId, Expr, ExprKind, Type};
use crate::types::{Answer, Query};

/// The most nodes of what an expectation is about. It is small, since even one that holds is read back.
const LARGEST_VALUE: usize = 20_000;
/// The most nodes of a counterexample, and the steps that finishing one of its arguments may take.
const LARGEST_CALL: usize = 200_000;
const MOST_STEPS: u64 = 1_000_000;

#[derive(Clone, Default)]
pub struct Testing {
    generator: BigInt,
    suspect: Option<Suspect>,
    /// The one before it, which counts again if this test holds.
    former: Option<Suspect>,
}

/// What a test is about, as it was before the test evaluated it: a value, or a function with its arguments.
#[derive(Clone)]
struct Suspect {
    head: Rc<Expr>,
    /// Each with whether some of it is still work.
    arguments: Vec<(Rc<Expr>, bool)>,
    taker: DefId,
}

impl Machine {
    /// What the last failed test was about, and a function of the library that takes that, and so tells its type.
    pub fn culprit(&self) -> Option<(Rc<Expr>, DefId)> {
        let Suspect { head, arguments, taker } = self.world.testing.suspect.as_ref()?;
        let span = &self.fixed.code.query.as_ref()?.span;
        let finished = |(position, (argument, has_work)): (u32, &(Rc<Expr>, bool))| {
            let is_name = matches!(argument.kind, ExprKind::Global(_));
            (*has_work && !is_name).then(|| self.evaluated(argument, position)).flatten().unwrap_or(argument.clone())
        };
        Some((applied(head.clone(), (1..).zip(arguments).map(finished).collect(), span), *taker))
    }

    /// By name, or where `show` has not looked, an argument is still the work of its generator.
    fn evaluated(&self, argument: &Rc<Expr>, position: u32) -> Option<Rc<Expr>> {
        let query = Query::of(argument.clone(), Type::Variable(0), None, Answer::Value);
        let settings = Settings { strategy: Strategy::Need, names_work: false, ..self.fixed.settings };
        let mut machine = Machine::new(&self.fixed.code.program, &query, &settings);
        machine.advance_to(MOST_STEPS);
        // The variables of all arguments must differ, and there are fewer of them than nodes.
        machine.result_from(position.checked_mul(LARGEST_CALL as u32)?, LARGEST_CALL)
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
        let taker = code.definition_of(code[shape].head()?)?;
        let mut rest = self.graph.follow(arguments);
        let is_call = rest.as_data().is_some();
        let mut reifier = Reifier::new(self, if is_call { LARGEST_CALL } else { LARGEST_VALUE })?;
        let mut reify = |term| Some((reifier.term(term)?, std::mem::take(&mut reifier.has_met_work)));
        let ((head, has_work), mut arguments) = (reify(function)?, Vec::new());
        while let Some((_, &[argument, more])) = self.graph.shape_and_fields(rest) {
            arguments.push(reify(argument)?);
            rest = self.graph.follow(more);
        }
        (rest == Term::symbol(ShapeId::NIL) && (is_call || has_work)).then_some(Suspect { head, arguments, taker })
    }
}
