//! Taking the parts out of what pest has parsed, in either grammar.

use pest::RuleType;
use pest::iterators::{Pair, Pairs};

pub fn next<'a, R: RuleType>(pairs: &mut Pairs<'a, R>) -> Pair<'a, R> {
    pairs.next().expect("the grammar requires this part")
}

pub fn last<'a, R: RuleType>(pairs: &mut Pairs<'a, R>) -> Pair<'a, R> {
    pairs.next_back().expect("the grammar requires this part")
}

pub fn next_if<'a, R: RuleType>(pairs: &mut Pairs<'a, R>, rule: R) -> Option<Pair<'a, R>> {
    pairs.peek().filter(|pair| pair.as_rule() == rule).and_then(|_| pairs.next())
}

pub fn last_if<'a, R: RuleType>(pairs: &mut Pairs<'a, R>, rule: R) -> Option<Pair<'a, R>> {
    pairs.clone().next_back().filter(|pair| pair.as_rule() == rule).and_then(|_| pairs.next_back())
}
