//! Long integers as sums of short ones, since SLIM's compiler cuts a literal of 15 digits.

use super::clause::{Action, Clause, Expression, RightSide, Role};

/// The most digits that are written as a literal. SLIM reads one more, but only without a sign.
const SHORT: usize = 13;
/// SLIM could not hold a longer integer anyway, and its sum would nest deeply.
const LONGEST: usize = 90;
const GROUP: usize = 9;

/// An integer as an arithmetic expression, if it is too long for a literal.
pub fn sum(number: &str) -> Option<String> {
    let (digits, sign) = number.strip_prefix('-').map_or((number, '+'), |digits| (digits, '-'));
    if !(SHORT + 1..=LONGEST).contains(&digits.len()) || !digits.bytes().all(|digit| digit.is_ascii_digit()) {
        return None;
    }
    let value = |group: &[u8]| group.iter().fold(0, |value, digit| 10 * value + i64::from(digit - b'0'));
    let mut groups = digits.as_bytes().rchunks(GROUP).rev().map(value);
    // Each group has the sign, so that the least integer of 64 bits does not overflow on the way.
    let first = groups.next()? * if sign == '-' { -1 } else { 1 };
    Some(groups.fold(first.to_string(), |sum, group| format!("({sum} * 1000000000 {sign} {group})")))
}

fn replace(term: &Expression, by: &mut impl FnMut(String) -> Expression) -> Expression {
    match sum(&term.name).filter(|_| term.role == Role::Data) {
        Some(sum) => by(sum),
        None => term.map(|part| replace(part, by)),
    }
}

fn replace_all(body: &mut RightSide, mut by: impl FnMut(String) -> Expression) {
    let named = body.named.iter_mut().flat_map(|named| &mut named.1);
    body.shared.iter_mut().chain(named).chain([&mut body.root]).for_each(|term| *term = replace(term, &mut by));
}

/// The query has no guard, so LMNtal's own arithmetic makes its integers.
pub fn shorten_query(query: &mut RightSide) {
    replace_all(query, |sum| Expression::data(&sum, []));
}

/// Moves a clause's long integers into its guard, which tests those of the head and computes those of the body.
pub fn shorten(clause: &mut Clause) {
    let mut link = |sum: String, relation: &str| {
        let name = format!("V{}_long", clause.guard.len());
        clause.guard.push(format!("{name} {relation} {sum}"));
        Expression::variable(&name)
    };
    clause.head = replace(&clause.head, &mut |sum| link(sum, "=:="));
    if let Action::Becomes(body) = &mut clause.action {
        replace_all(body, |sum| link(sum, "="));
    }
}
