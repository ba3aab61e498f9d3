//! A CCFL query as one LMNtal program that encodes its strategy.
//!
//! The machine's rules become clauses that do not overlap, since LMNtal tries its rules in no
//! order. Each strategy then writes those clauses in its own way.

mod clause;
mod library;
mod lower;
mod names;
mod outermost;
mod patterns;
#[cfg(test)]
mod tests;
mod text;
mod value;

use crate::compile::Code;
use crate::engine::{AppMode, Strategy};
use crate::source::Diagnostic;
use crate::types::Program;
use crate::types::tree::Query;
use clause::{Body, Clause};
use lower::Lowering;

/// How one strategy is written in LMNtal.
struct Encoding {
    title: &'static str,
    /// The rules outside the cells.
    control: &'static str,
    /// Fixed rules inside the cells, each with the atom that makes it necessary.
    helpers: &'static [(&'static str, &'static str)],
    rule: fn(&Clause) -> Option<String>,
    /// The cells of the query.
    start: fn(&Body) -> Vec<String>,
}

/// A program that ends with `result(ANSWER)`, or with `error(MESSAGE)` where the query fails.
pub fn export(program: &Program, query: &Query, strategy: Strategy, app: AppMode) -> Result<String, Diagnostic> {
    let encoding = match strategy {
        Strategy::Value => &value::ENCODING,
        Strategy::Outermost => &outermost::ENCODING,
        Strategy::Need | Strategy::None => {
            let error = Diagnostic::error(format!("the strategy `{}` cannot be exported to LMNtal", strategy.name()));
            return Err(error.hint("the paper encodes `value` and `outermost`; choose one of those"));
        }
    };
    if query.program.is_some() {
        return Err(Diagnostic::error("Haskell cannot be exported to LMNtal"));
    }
    let code = Code::new(program, &[], Some(query), strategy, app);
    let (start, paragraphs) = Lowering::new(&code).program(query)?;
    let start = text::rule("start", "{program_, @rules}", &[], &(encoding.start)(&start));
    let mut rules = String::new();
    for paragraph in &paragraphs {
        let lines: Vec<String> = paragraph.clauses.iter().filter_map(encoding.rule).collect();
        rules += &if lines.is_empty() {
            String::new()
        } else {
            format!("\n{}\n{}\n", text::comment(&paragraph.about), lines.join("\n"))
        };
    }
    let needed = encoding.helpers.iter().filter(|(atom, _)| rules.contains(atom) || start.contains(atom));
    let helpers: String = needed.map(|(_, text)| format!("\n{text}\n")).collect();
    let title = text::comment(&format!("{}: {}", encoding.title, query.expr.span.text()));
    Ok(format!(
        "{title}\n% Run it with `ccfl eval FILE --hide-rules`, or compile it with `lmntal --slimcode -O3`\n\
         % and run that with `slim --use-builtin-rule`. It ends with result(...).\n\n\
         %% The strategy\n\n{}\n%% The query\n\n% start: the query gets its cells, and a copy of the program.\n{start}\n\n\
         %% The program\n\n{{program_.\n{helpers}{rules}}}.\n",
        encoding.control
    ))
}
