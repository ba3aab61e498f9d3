//! The built-in rules on integers and characters.

use std::borrow::Cow;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;

use crate::engine::{End, Limit};
use crate::machine::store::graph::Graph;
use crate::machine::store::term::{AtomId, Term, View};
use crate::machine::{Fixed, Machine};
use crate::types::tree::Builtin;

impl Graph {
    pub fn number(&self, term: Term) -> Option<Cow<'_, BigInt>> {
        match term.view() {
            View::Int(number) => Some(Cow::Owned(number.into())),
            View::Big(id) => Some(Cow::Borrowed(self.bigs.get(id.0))),
            _ => None,
        }
    }
}

/// The result, if it fits into a term. The operands have 61 bits, so only a product can overflow.
#[inline(always)]
fn small(operator: Builtin, a: i64, b: i64) -> Option<Term> {
    Term::int(match operator {
        Builtin::Add => a + b,
        Builtin::Subtract => a - b,
        Builtin::Multiply => a.checked_mul(b)?,
        Builtin::Slash | Builtin::Div if b != 0 => Integer::div_floor(&a, &b),
        Builtin::Mod if b != 0 => Integer::mod_floor(&a, &b),
        Builtin::Negate => -a,
        _ => return None,
    })
}

impl Machine {
    #[inline(always)]
    pub(super) fn calculate(&mut self, fixed: &Fixed, atom: AtomId, operator: Builtin) {
        let (a, b) = (self.graph.argument(atom, 0), self.graph.argument(atom, operator.arity() as u32 - 1));
        match a.as_int().zip(b.as_int()).and_then(|(a, b)| small(operator, a, b)) {
            Some(result) => self.give_result(fixed, atom, result),
            None => self.calculate_slowly(fixed, atom, operator, a, b),
        }
    }

    #[cold]
    fn calculate_slowly(&mut self, fixed: &Fixed, atom: AtomId, operator: Builtin, a: Term, b: Term) {
        if let View::Char(character) = a.view() {
            let code = self.graph.integer(u32::from(character).into());
            return self.give_result(fixed, atom, code);
        }
        let (a, b) = self.graph.number(a).zip(self.graph.number(b)).expect("the operands are integers");
        let words = (a.bits() + b.bits()) / 64;
        let result = match operator {
            Builtin::Chr => {
                return match u32::try_from(&*a).ok().and_then(char::from_u32) {
                    Some(character) => self.give_result(fixed, atom, Term::char(character)),
                    None => self.fault_in(fixed, atom, "no character has this code:"),
                };
            }
            Builtin::Slash | Builtin::Div | Builtin::Mod if b.is_zero() => {
                return self.fault_in(fixed, atom, "division by zero in");
            }
            Builtin::Slash | Builtin::Div => Some(a.div_floor(&b)),
            Builtin::Mod => Some(a.mod_floor(&b)),
            Builtin::Multiply => (a.bits() + b.bits() <= Limit::INTEGER_BITS + 1).then(|| &*a * &*b),
            Builtin::Add => Some(&*a + &*b),
            Builtin::Subtract => Some(&*a - &*b),
            _ => Some(-&*a),
        };
        self.meter.spend(words);
        match result.filter(|result| result.bits() <= Limit::INTEGER_BITS) {
            Some(result) => {
                let result = self.graph.integer(result);
                self.give_result(fixed, atom, result);
            }
            None => self.end = Some(End::Limit(Limit::IntegerBits)),
        }
    }
}
