//! What a firing is to a derivation.

use super::Id;

pub enum Reason {
    /// Bookkeeping, which a textbook does not show.
    Silent,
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
    Line(Justification),
}

pub struct Justification {
    /// The atom that fires.
    pub call: Id,
    /// The equation as it was written, or the calculation.
    pub by: String,
    /// The function whose equation it is.
    pub function: Option<String>,
    /// The definition that the rule comes from, if any.
    pub definition: Option<String>,
    /// The guard that this is work of, if any.
    pub guard: Option<Guard>,
}

#[derive(Clone)]
pub struct Guard {
    /// The call that waits for it, and that call's definition.
    pub call: Id,
    pub definition: String,
    /// How many guards lie around the work, this one included.
    pub depth: usize,
}
