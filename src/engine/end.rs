//! The ways in which a run ends.

use crate::source::Diagnostic;

#[derive(Clone, Debug)]
pub enum End {
    /// The query has a value, or no rule of an LMNtal program applies.
    Value,
    /// Every constraint is solved.
    Success,
    /// A constraint has no solution; this is the clash.
    Fail(Diagnostic),
    /// Nothing can fire.
    Suspended(Stuck),
    Error(Diagnostic),
    Limit(Limit),
    Interrupted,
}

#[derive(Clone, Debug)]
pub struct Stuck {
    /// Each names a stuck goal and what it waits for, or the bindings so far.
    pub lines: Vec<String>,
    /// The variables that the goals wait for.
    pub awaited: Vec<String>,
}

impl End {
    /// Whether `eval` prints an answer, if only a cut one.
    pub fn has_answer(&self) -> bool {
        !matches!(self, End::Error(_) | End::Interrupted | End::Limit(_)) || matches!(self, End::Limit(Limit::Print(_)))
    }

    /// Whether it is an error or a limit of the run itself.
    pub fn went_wrong(&self) -> bool {
        !self.has_answer() && !matches!(self, End::Interrupted)
    }

    /// The `message` of `eval --format json`.
    pub fn message(&self) -> Option<String> {
        match self {
            End::Fail(diagnostic) | End::Error(diagnostic) => Some(diagnostic.message.clone()),
            End::Suspended(stuck) => Some(stuck.lines.join("\n")),
            End::Limit(limit) => Some(limit.to_string()),
            _ => None,
        }
    }

    /// The `outcome` of `eval --format json`.
    pub fn name(&self) -> &'static str {
        match self {
            End::Value => "value",
            End::Success => "success",
            End::Fail(_) => "fail",
            End::Suspended(_) => "suspended",
            End::Error(_) => "error",
            End::Limit(_) => "limit",
            End::Interrupted => "interrupted",
        }
    }
}

/// A limit that was reached, with its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Steps(u64),
    Size(u64),
    States(u64),
    Print(u64),
    IntegerBits,
}

impl Limit {
    pub const INTEGER_BITS: u64 = crate::syntax::literal::MOST_INTEGER_BITS;

    /// The setting that raises it.
    pub fn setting(self) -> Option<&'static str> {
        match self {
            Limit::Steps(_) => Some("max-steps"),
            Limit::Size(_) => Some("max-size"),
            Limit::States(_) => Some("max-states"),
            Limit::Print(_) => Some("print-limit"),
            Limit::IntegerBits => None,
        }
    }
}

impl std::fmt::Display for Limit {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Limit::Steps(most) => write!(f, "stopped after {most} steps, the limit `max-steps`"),
            Limit::Size(most) => write!(f, "the graph grew past {most} atoms and constructors, the limit `max-size`"),
            Limit::States(most) => write!(f, "stopped after {most} states, the limit `max-states`"),
            Limit::Print(most) => write!(f, "the answer was cut after {most} constructors, the limit `print-limit`"),
            Limit::IntegerBits => write!(f, "an integer grew past 2^24 bits, a fixed limit"),
        }
    }
}
