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
    ArrayElements,
    FileBytes,
}

impl Limit {
    pub const INTEGER_BITS: u64 = crate::syntax::literal::MOST_INTEGER_BITS;
    /// The heap has 32 bits for an address, whatever `max-size` is.
    pub const ARRAY_ELEMENTS: u64 = 1 << 27;
    /// A run reads no longer file, and holds no more of what it has written.
    pub const FILE_BYTES: usize = 1 << 28;

    /// What a table calls it.
    pub fn name(self) -> &'static str {
        match self {
            Limit::Steps(_) => "max-steps",
            Limit::Size(_) => "max-size",
            Limit::States(_) => "max-states",
            Limit::Print(_) => "print-limit",
            Limit::IntegerBits => "size of an integer",
            Limit::ArrayElements => "size of an array",
            Limit::FileBytes => "size of a file",
        }
    }

    /// The setting that raises it, unless it is fixed.
    pub fn setting(self) -> Option<&'static str> {
        (!matches!(self, Limit::IntegerBits | Limit::ArrayElements | Limit::FileBytes)).then(|| self.name())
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
            Limit::ArrayElements => write!(f, "an array has more than 2^27 elements, a fixed limit"),
            Limit::FileBytes => write!(f, "a file, or all files written, passed 256 MiB, a fixed limit"),
        }
    }
}
