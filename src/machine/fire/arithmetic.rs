//! The built-in rules on integers, and the way to those on other values.

use std::borrow::Cow;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::bits::{branch, mix, shifted};
use super::text::on_character;
use crate::compile::ShapeId;
use crate::engine::{End, Limit, Strategy};
use crate::machine::store::graph::{Graph, Protection};
use crate::machine::store::term::{AtomId, Term, View};
use crate::machine::{Fixed, Machine};
use crate::tree::{Builtin, wrapped};

impl Graph {
    pub fn number(&self, term: Term) -> Option<Cow<'_, BigInt>> {
        match term.view() {
            View::Int(number) => Some(Cow::Owned(number.into())),
            View::Big(id) => Some(Cow::Borrowed(self.bigs.get(id.0))),
            _ => None,
        }
    }

    /// An integer or a float, as `show` gives it.
    pub fn number_shown(&self, term: Term) -> Option<String> {
        self.float(term).map(|float| float.to_string()).or_else(|| Some(self.number(term)?.to_string()))
    }
}

/// The most bytes of the text of an `error` that are reported.
const LONGEST_MESSAGE: usize = 10_000;

/// Whether it is one of the usual operators, which take two values.
#[inline(always)]
pub(in crate::machine) fn is_operator(builtin: Builtin) -> bool {
    use Builtin::*;
    builtin.is_comparison()
        || matches!(builtin, Add | Subtract | Multiply | Slash | Divide | Div | Mod | Quot | Rem)
        || matches!(builtin, IntAdd | IntSubtract | IntMultiply | IntDiv | IntQuot)
}

/// The result, if it and the operands are small. Those have 61 bits, so only a product can overflow.
#[inline(always)]
pub(in crate::machine) fn on_small(operator: Builtin, a: Term, b: Term) -> Option<Term> {
    use Builtin::*;
    let (a, b) = (a.as_int()?, b.as_int()?);
    Term::int(match operator {
        Equal => return Some(Term::truth(a == b)),
        NotEqual => return Some(Term::truth(a != b)),
        Less => return Some(Term::truth(a < b)),
        LessOrEqual => return Some(Term::truth(a <= b)),
        Greater => return Some(Term::truth(a > b)),
        GreaterOrEqual => return Some(Term::truth(a >= b)),
        Add | IntAdd => a + b,
        Subtract | IntSubtract => a - b,
        Multiply | IntMultiply => a.checked_mul(b)?,
        Slash | Div | IntDiv if b != 0 => Integer::div_floor(&a, &b),
        Mod if b != 0 => Integer::mod_floor(&a, &b),
        Quot | IntQuot => a.checked_div(b)?,
        Rem => a.checked_rem(b)?,
        Negate | IntNegate => -a,
        Abs => a.abs(),
        ToInteger | FromIntegral | ToInt => a,
        BitAnd => a & b,
        BitOr => a | b,
        BitXor => a ^ b,
        Branch => branch(a, b),
        _ => return None,
    })
}

impl Machine {
    #[inline(always)]
    pub(in crate::machine) fn calculate(&mut self, fixed: &Fixed, atom: AtomId, operator: Builtin) {
        let operands = self.graph.heap.first(self.graph[atom].arguments, operator.arity());
        let (a, b) = (operands[0], operands[operands.len() - 1]);
        if let Some(result) = on_small(operator, a, b) {
            return self.give_small_result(fixed, atom, result);
        }
        if let Some(result) = self.graph.calculate_doubles(operator, a, b) {
            return self.give_small_result(fixed, atom, result);
        }
        self.calculate_slowly(fixed, atom, operator, a, b);
    }

    /// What the next firing, a calculation, will give.
    pub(in crate::machine) fn foreseen(&self, operator: Builtin) -> String {
        let atom = self.next.atom;
        let [a, b] = [0, operator.arity() as u32 - 1].map(|index| self.graph.argument(atom, index));
        if let Some(result) = on_small(operator, a, b) {
            return self.quote(result);
        }
        // By value the result stays in its atom, where it can be read.
        let mut copy = Machine { strategy: Strategy::Value, ..self.clone() };
        copy.graph[atom].protection = Protection::Active;
        copy.calculate_slowly(&self.fixed, atom, operator, a, b);
        copy.quote_atom(atom)
    }

    #[inline(never)]
    fn calculate_slowly(&mut self, fixed: &Fixed, atom: AtomId, operator: Builtin, a: Term, b: Term) {
        let result = match (operator, a.as_code()) {
            _ if operator.is_effect() => return self.perform(fixed, atom, operator),
            _ if operator.is_throw() => return self.throw(fixed, atom),
            _ if operator.is_on_arrays() => return self.calculate_elements(fixed, atom, operator),
            (Builtin::Error, _) => return self.fault_here(fixed, atom, self.graph.text_of(a, LONGEST_MESSAGE).0),
            (Builtin::Coerce, _) => a,
            (_, Some(code)) => on_character(operator, code),
            (Builtin::Tag, _) => self.graph.tag(fixed, a),
            (Builtin::Show, _) => {
                let text = self.graph.number_shown(a).unwrap_or_default();
                self.meter.spend(text.len() as u64);
                self.graph.add_text(&text, Term::symbol(ShapeId::NIL))
            }
            _ if operator.is_on_floats() || a.as_data().is_some() => self.graph.calculate_floats(operator, a, b),
            _ => return self.calculate_integers(fixed, atom, operator, a, b),
        };
        self.give_result(fixed, atom, result);
    }

    #[cold]
    fn calculate_integers(&mut self, fixed: &Fixed, atom: AtomId, operator: Builtin, a: Term, b: Term) {
        use Builtin::*;
        let (a, b) = self.graph.number(a).zip(self.graph.number(b)).expect("the operands are integers");
        let words = (a.bits() + b.bits()) / 64;
        let result = match operator {
            Chr => {
                return match u32::try_from(&*a).ok().filter(|&code| code <= u32::from(char::MAX)) {
                    Some(code) => self.give_result(fixed, atom, Term::code(code)),
                    None => {
                        let code = if a.is_negative() { format!("({a})") } else { a.to_string() };
                        let exception = ["ErrorCall", &format!("Prelude.chr: bad argument: {code}")];
                        self.fault_in_as(fixed, atom, "no character has this code:", &exception)
                    }
                };
            }
            Slash | Div | IntDiv | Mod | Quot | IntQuot | Rem if b.is_zero() => {
                return self.fault_in_as(fixed, atom, "division by zero in", &["DivideByZero"]);
            }
            IntDiv | IntQuot if wrapped(&a).checked_div(wrapped(&b)).is_none() => {
                return self.fault_in_as(fixed, atom, "arithmetic overflow in", &["Overflow"]);
            }
            Slash | Div | IntDiv => Some(a.div_floor(&b)),
            Mod => Some(a.mod_floor(&b)),
            Quot | IntQuot => Some(&*a / &*b),
            Rem => Some(&*a % &*b),
            Multiply => (a.bits() + b.bits() <= Limit::INTEGER_BITS + 1).then(|| &*a * &*b),
            Add => Some(&*a + &*b),
            Subtract => Some(&*a - &*b),
            Negate => Some(-&*a),
            Abs => Some(a.abs()),
            IntAdd => Some(wrapped(&a).wrapping_add(wrapped(&b)).into()),
            IntSubtract => Some(wrapped(&a).wrapping_sub(wrapped(&b)).into()),
            IntMultiply => Some(wrapped(&a).wrapping_mul(wrapped(&b)).into()),
            IntNegate => Some(wrapped(&a).wrapping_neg().into()),
            ToInt => Some(wrapped(&a).into()),
            BitAnd => Some(&*a & &*b),
            BitOr => Some(&*a | &*b),
            BitXor => Some(&*a ^ &*b),
            Shift => shifted(&a, wrapped(&b)),
            Mix => Some(mix(wrapped(&a)).into()),
            Branch => Some(branch(wrapped(&a), wrapped(&b)).into()),
            _ => Some(a.into_owned()),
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
