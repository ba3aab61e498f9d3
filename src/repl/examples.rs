//! The programs of sessions/, built into the binary.

use crate::engine::Strategy::{self, Need, Outermost, Value};
use crate::source::{Diagnostic, nearest, quoted};

pub struct Example {
    pub name: &'static str,
    pub about: &'static str,
    pub file: &'static str,
    pub text: &'static str,
    /// A strategy and a query that show its point. An LMNtal program has neither.
    pub query: Option<(Strategy, &'static str)>,
}

macro_rules! example {
    ($name:literal, $file:literal, $about:literal, $query:expr) => {
        Example {
            name: $name,
            about: $about,
            file: $file,
            text: include_str!(concat!("../../sessions/", $file)),
            query: $query,
        }
    };
}

#[rustfmt::skip]
pub const EXAMPLES: &[Example] = &[
    example!("figure-1", "arithmetic.ccfl", "call-by-value, as in the paper's Figure 1",
        Some((Value, "add (addOne (6+1)) (addOne 8)"))),
    example!("figure-3", "arithmetic.ccfl", "the same query outermost first, as in Figure 3",
        Some((Outermost, "add (addOne (6+1)) (addOne 8)"))),
    example!("figure-5", "one-step.ccfl", "a pattern that demands its argument, as in Figure 5",
        Some((Outermost, "fac (addOne (addOne 3))"))),
    example!("unused", "unused.ccfl", "an argument that is never needed",
        Some((Outermost, "choose True 1 (forever 0)"))),
    example!("sharing", "sharing.ccfl", "work done twice by name, and once by need",
        Some((Need, "square (1 + 2)"))),
    example!("streams", "streams.ccfl", "infinite lists",
        Some((Need, "take 3 (countFrom 1)"))),
    example!("folds", "folds.ccfl", "foldl against foldl'",
        Some((Need, "lazySum [1, 2, 3]"))),
    example!("length", "length.ccfl", "computing with free variables (Program 2.2)",
        Some((Value, "length (Cons x (Cons 1 (Cons y Nil)))"))),
    example!("dice", "dice.ccfl", "committed choice in a game of dice (Program 2.3)",
        Some((Value, "dice x"))),
    example!("pipeline", "pipeline.ccfl", "a producer and a consumer",
        Some((Value, "with s in tally s 0 total & countdown 2 s"))),
    example!("race", "race.ccfl", "an answer that depends on the order of firings",
        Some((Value, "race winner"))),
    example!("deadlock", "deadlock.ccfl", "two processes that wait for each other",
        Some((Value, "polite ann bob & polite bob ann"))),
    example!("sorting", "Sorting.hs", "Haskell: insertion sort and quicksort",
        Some((Need, "head (isort [3,1,2])"))),
    example!("fibs", "Fibs.hs", "Haskell: a list defined by itself, and the sieve",
        Some((Need, "take 5 fibs"))),
    example!("shapes", "Shapes.hs", "Haskell: a class with instances, and Maybe in do",
        Some((Need, "ratio (Square 3) (Rectangle 1 2)"))),
    example!("greeting", "Greeting.hs", "Haskell: input and output",
        Some((Need, "greet \"Ada\""))),
    example!("bubble-sort", "bubble-sort.lmn", "LMNtal: one rule that sorts, in any order (Program 3.1)", None),
    example!("migration", "migration.lmn", "LMNtal: rules that move between membranes (Program 3.2)", None),
    example!("by-value", "by-value.lmn", "LMNtal: an exported query, with rules A and B (Program 4.4)", None),
    example!("coin", "coin.lmn", "LMNtal: an exported constraint program, with hyperlinks", None),
];

impl Example {
    pub fn named(name: &str) -> Result<&'static Example, Diagnostic> {
        EXAMPLES.iter().find(|example| example.name == name).ok_or_else(|| {
            let near = nearest(name, EXAMPLES.iter().map(|example| example.name));
            let hint = near.map_or("`:example` lists them".into(), |near| format!("did you mean `{near}`?"));
            Diagnostic::error(format!("there is no example {}", quoted(name))).hint(hint)
        })
    }
}
