//! The tests of a function's rules as one path, on which each outcome says where to go on.

use crate::compile::*;

/// A rule that begins with the tests that the one before it has passed does not make them again.
pub fn of(rules: &[Rule]) -> Vec<Decision> {
    let count: usize = rules.iter().map(|rule| rule.tests.len()).sum();
    // Where the path goes for a test of a rule whose tests begin at `start`, or else for its firing.
    let target = |index: usize, start: usize, test: usize| match rules.get(index) {
        Some(rule) if test < rule.tests.len() => (start + test) as u32,
        _ => (count + index) as u32,
    };
    let mut decisions = Vec::with_capacity(count);
    for (index, rule) in rules.iter().enumerate() {
        let (start, next) = (decisions.len(), rules.get(index + 1).map_or(&[][..], |next| &next.tests));
        let shared = rule.tests.iter().zip(next).take_while(|(own, other)| own == other).count();
        decisions.extend(rule.tests.iter().enumerate().map(|(position, test)| Decision {
            test: test.clone(),
            passed: target(index, start, position + 1),
            failed: target(index + 1, start + rule.tests.len(), position.min(shared)),
        }));
    }
    // The path starts at 0, which without any decision means the first rule.
    if rules.first().is_some_and(|first| first.tests.is_empty()) { Vec::new() } else { decisions }
}
