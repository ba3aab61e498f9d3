//! A query as one LMNtal program that encodes its strategy.
//!
//! The machine's rules become clauses that do not overlap, since LMNtal tries its rules in no
//! order. An encoding then writes those clauses in its own way: `value` and `outermost` with the
//! paper's cells, and `store` wherever something must be shared.

mod clause;
mod haskell;
mod library;
mod lower;
mod names;
mod outermost;
mod patterns;
mod store;
#[cfg(test)]
mod tests;
mod text;
mod value;

use crate::compile::Code;
use crate::engine::{AppMode, Strategy};
use crate::source::Diagnostic;
use crate::types::Program;
use crate::types::Query;
use clause::{Clause, RightSide};
use lower::{Lowered, Lowering};
use store::Store;

/// One of the paper's encodings, in which each cell is a membrane.
struct Cells {
    /// The rules outside the cells.
    control: &'static str,
    /// Fixed rules inside the cells, each with the atom that makes it necessary.
    helpers: &'static [(&'static str, &'static str)],
    rule: fn(&Clause) -> Option<String>,
    /// The cells of the query.
    start: fn(&RightSide) -> Vec<String>,
}

/// A program that ends with `result(ANSWER)`, or with `error(MESSAGE)` where the query fails.
pub fn export(program: &Program, query: &Query, strategy: Strategy, app: AppMode) -> Result<String, Diagnostic> {
    let code = Code::new(program, &[], Some(query), strategy, app);
    let lowering = Lowering::new(&code, query);
    let has_store = lowering.has_store;
    let lowered = lowering.program(query)?;
    let (title, text) = match strategy {
        Strategy::Value if !has_store => ("By value", value::CELLS.program(&lowered)),
        Strategy::Outermost if !has_store => ("Outermost first", outermost::CELLS.program(&lowered)),
        Strategy::Value => ("By value", Store { strategy }.program(&lowered)),
        Strategy::Outermost => ("Outermost first", Store { strategy }.program(&lowered)),
        Strategy::Need => ("By need", Store { strategy }.program(&lowered)),
        Strategy::None => ("Without a strategy", Store { strategy }.program(&lowered)),
    };
    let title = text::comment(&format!("{title}: {}", query.expr.span.text()));
    let (compile, run) = if has_store { (" --hl-opt", " --hl") } else { ("", "") };
    Ok(format!(
        "{title}\n% Run it with `ccfl eval FILE --hide-rules`, or compile it with `lmntal --slimcode -O3{compile}`\n\
         % and run that with `slim --use-builtin-rule{run}`. It ends with result(...).\n\n{text}"
    ))
}

impl Cells {
    fn program(&self, lowered: &Lowered) -> String {
        let start = text::rule("start", "{program_, @rules}", &[], &(self.start)(&lowered.start));
        let rules = text::paragraphs(&lowered.paragraphs, self.rule);
        let needed = self.helpers.iter().filter(|(atom, _)| rules.contains(atom) || start.contains(atom));
        let helpers: String = needed.map(|(_, text)| format!("\n{}\n", text.trim_end())).collect();
        format!(
            "%% The strategy\n\n{}\n%% The query\n\n% start: the query gets its cells, and a copy of the program.\n{start}\n\n\
             %% The program\n\n{{program_.\n{helpers}{rules}}}.\n",
            self.control
        )
    }
}
