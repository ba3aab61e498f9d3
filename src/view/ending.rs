//! Why a state is the last, in words.

use crate::engine::End;
use crate::source::Diagnostic;

/// A name, and sentences.
pub fn describe(end: &End, is_ccfl: bool) -> (&'static str, Vec<String>) {
    let one = |sentence: &str| vec![sentence.to_string()];
    let explain = |problem: &Diagnostic| [one(&problem.message), problem.hints.clone()].concat();
    match end {
        End::Value if is_ccfl => ("value", one("no rule applies to a value: this is the answer")),
        End::Value => ("stable", one("no rule applies, in any membrane")),
        End::Success => ("Success", one("every constraint is solved")),
        End::Fail(clash) => ("Fail", explain(clash)),
        End::Error(error) => ("error", explain(error)),
        End::Suspended(stuck) => ("Suspended", [one("nothing can fire"), stuck.lines.clone()].concat()),
        End::Limit(limit) => ("limit", one(&limit.to_string())),
        End::Interrupted => ("stopped", one("the run was interrupted")),
    }
}
