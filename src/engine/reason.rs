//! What a firing is to a derivation, and how far a derivation looks into calls.

use super::{Id, TermText};

/// Which calls show their equations, where that is not as usual. It holds for a whole run.
#[derive(Clone, Debug)]
pub struct Depth {
    pub into: Vec<String>,
    pub skip: Vec<String>,
    /// The most steps of looking ahead for the value of a closed call.
    pub most_foreseen: u64,
}

impl Default for Depth {
    fn default() -> Self {
        Self { into: Vec::new(), skip: Vec::new(), most_foreseen: 10_000 }
    }
}

/// How a derivation reads a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Detail {
    /// About the most characters of a term.
    pub width: usize,
    /// No call is closed.
    pub opens_all: bool,
}

impl Detail {
    pub fn of_width(width: usize) -> Self {
        Self { width, opens_all: false }
    }
}

pub enum Reason {
    /// Bookkeeping, which a textbook does not show.
    Silent,
    /// An effect of an action that is performed out of view. The line before that action must not show it.
    Hidden,
    /// A guard has failed or held, and more of the same call is yet to be tried.
    Undecided {
        call: Id,
    },
    /// A comparison that decides a guard or an `if` of this call. One of data takes several steps, and only the
    /// last has the `truth`.
    Since {
        call: Id,
        comparison: String,
        truth: Option<String>,
    },
    /// Work of a call that does not show its equations. Unless it is known here, `Engine::closing` says afterwards
    /// whether it was a line.
    Inside {
        justification: Justification,
        closing: Option<Closing>,
        /// The call whose guard or condition that one is.
        decides: Option<Id>,
    },
    Line(Justification),
}

pub struct Justification {
    /// The atom that fires.
    pub call: Id,
    /// The equation as it was written, or the calculation.
    pub by: String,
    /// The function whose equation it is.
    pub function: Option<String>,
    /// The guard that this is work of, if any.
    pub guard: Option<Guard>,
    /// Whether the comparisons that led to it belong to its reason.
    pub has_since: bool,
    /// The comparisons that its rule has made itself, each with its truth.
    pub tested: Vec<String>,
    pub is_output: bool,
}

impl Justification {
    pub fn new(call: Id, by: String, function: Option<String>) -> Self {
        Self { call, by, function, guard: None, has_since: true, tested: Vec::new(), is_output: false }
    }
}

/// Work that the state does not show, so it is derived on the side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Guard {
    pub call: Id,
    /// The argument of `call` that it computes. Without one it is `call` itself, which a closed call has made.
    pub argument: Option<usize>,
    /// How many guards lie around the work, this one included.
    pub depth: usize,
}

/// What has become of a call that did not show its equations.
#[derive(Clone)]
pub enum Closing {
    /// It was an action, and has written the output from this byte on.
    Wrote { from: usize },
    /// It has no value within reach, so it shows them after all.
    Unfolded,
    Equal {
        /// `call = value`, or the name of the definition if that is too long.
        by: String,
        /// `call is True`, if the value is a truth value.
        fact: Option<String>,
        function: Option<String>,
        is_action: bool,
    },
}

/// A state, or a part of one, as a line of a derivation.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Written {
    pub term: TermText,
    /// The definition of each local function that it binds, and the term without those.
    pub locals: Option<(Vec<String>, TermText)>,
}
