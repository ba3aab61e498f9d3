//! Costs and causes in words.

use crate::engine::{Part, PartKind};
use crate::run::causes::{Calls, Runaway};
use crate::source::quoted;
use crate::view::text::{count, grouped};

/// The most calls of a chain that are told, and how many of those are its outermost.
const TOLD: usize = 8;
const OUTERMOST: usize = 3;

/// "20,000 pending `+`, built by `foldl` in `total` at line 3"
pub fn part(part: &Part) -> String {
    let (number, name) = (grouped(part.count), quoted(&part.name));
    let things = match part.kind {
        PartKind::Delayed | PartKind::Waiting => format!("{number} pending {name}"),
        PartKind::Constructor if part.name == ":" => count(part.count, "list cell"),
        PartKind::Constructor | PartKind::Atom => format!("{number} {name}"),
        PartKind::Other => count(part.count, &part.name),
    };
    part.origin.as_ref().map_or(things.clone(), |origin| format!("{things}, {origin}"))
}

/// The parts that are worth telling: up to three, of a twentieth or more. Those with an origin say more, and come first.
pub fn chief(parts: &[Part]) -> impl Iterator<Item = &Part> {
    let total: u64 = parts.iter().map(|part| part.count).sum();
    let large = parts.iter().take(3).filter(move |part| 20 * part.count >= total || Some(*part) == parts.first());
    large.clone().filter(|part| part.origin.is_some()).chain(large.filter(|part| part.origin.is_none()))
}

/// What would help against a pile of work that nothing has asked for.
pub fn remedy(parts: &[Part], is_haskell: bool) -> Option<&'static str> {
    chief(parts).find(|part| part.kind == PartKind::Delayed && part.count >= 100)?;
    Some(match is_haskell {
        true => "a strict fold such as `foldl'`, or `seq` or `!` on the accumulator, would do that work as it goes",
        false => "a strict fold, with `seq` on the accumulator, would do that work as it goes",
    })
}

fn call(text: &str) -> String {
    format!("`{text}`")
}

/// One line a call, from the inside out. A recursion gives its last call and its first.
pub fn chain(chain: &[Calls]) -> Vec<String> {
    let lines = chain.iter().flat_map(|Calls { count: calls, first, last }| {
        let between = calls.saturating_sub(2);
        let outer = match &first[..] {
            [first, second, _] if between == 1 => vec![call(second), call(first)],
            [first, _, _] => vec![format!("{} of the same function", count(between, "more call")), call(first)],
            [first, _] => vec![call(first)],
            _ => Vec::new(),
        };
        [call(last)].into_iter().chain(outer)
    });
    let mut lines: Vec<_> = lines.collect();
    if lines.len() > TOLD + 1 {
        lines.splice(TOLD - OUTERMOST..lines.len() - OUTERMOST, ["further calls".into()]);
    }
    lines.iter_mut().skip(1).for_each(|line| line.insert_str(0, "in "));
    lines
}

pub fn runaway(runaway: &Runaway) -> String {
    match runaway {
        Runaway::Recursion { name, calls, first } => {
            let first: String = first.iter().map(|first| format!(" {},", call(first))).collect();
            let first = if first.is_empty() { first } else { format!(":{first} …") };
            format!("{} was called {}{first}", quoted(name), count(*calls, "time"))
        }
        Runaway::Within(calls) => format!("the run was in {}", chain(calls).join(", ")),
    }
}
