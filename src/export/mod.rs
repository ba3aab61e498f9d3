//! A query as one LMNtal program that encodes its strategy.
//!
//! The machine's rules become clauses that do not overlap, since LMNtal tries its rules in no
//! order. An encoding then writes those clauses in its own way: `value` and `outermost` with the
//! paper's cells, and `store` wherever something must be shared.

mod clause;
mod fairness;
mod haskell;
mod library;
mod literals;
mod lower;
mod names;
mod outermost;
mod patterns;
mod right_side;
mod store;
#[cfg(test)]
mod tests;
mod text;
mod value;
mod vocabulary;

use crate::compile::Code;
use crate::engine::{Encoding, Settings, Strategy};
use crate::source::Diagnostic;
use crate::types::{Program, Query};
use clause::{Clause, RightSide};
use lower::{Lowered, Lowering};
use store::Store;
pub use vocabulary::{Meaning, Vocabulary};

/// One of the paper's encodings, in which each cell is a membrane.
struct Cells {
    /// The rules outside the cells.
    control: &'static str,
    /// Fixed rules inside the cells, each with the atom that makes it necessary.
    helpers: &'static [(&'static str, &'static str)],
    rule: fn(&Clause) -> Option<String>,
    /// The membranes that the first rule takes the rules from.
    holders: &'static str,
    /// The cells of the query.
    start: fn(&RightSide) -> Vec<String>,
}

/// A program that ends with `result(ANSWER)`, or with `error(MESSAGE)` where the query fails.
pub struct Export {
    pub title: String,
    /// The rules of a strategy file come first, so that they keep their line numbers.
    pub text: String,
    pub vocabulary: Vocabulary,
    /// The query's free variables.
    pub variables: Vec<String>,
}

pub fn export(program: &Program, query: &Query, settings: &Settings) -> Result<Export, Diagnostic> {
    let code = Code::for_export(program, query, settings.strategy, settings.app);
    let mut lowering = Lowering::new(&code, query);
    if let Some(file) = settings.file {
        lowering.follow(file)?;
    }
    let encoding = Encoding { strategy: settings.strategy, has_store: lowering.has_store };
    let lowered = lowering.program(query)?;
    let own = settings.file.map(|file| file.source.text.as_str());
    let text = match Cells::of(encoding) {
        Some(cells) => cells.program(&lowered, own),
        None => Store { strategy: encoding.strategy }.program(&lowered, own),
    };
    let title = match (settings.file, encoding.strategy) {
        (Some(file), _) => &format!("Under {}", file.name()),
        (None, Strategy::Value) => "By value",
        (None, Strategy::Outermost) => "Outermost first",
        (None, Strategy::Need) => "By need",
        (None, Strategy::None) => "Without a strategy",
    };
    let title = text::comment(&format!("{title}: {}", query.expr.span.text()));
    let (compile, run) = if encoding.has_store { (" --hl-opt", " --hl") } else { ("", "") };
    let fair = if lowered.needs_turns { " --shuffle-rule" } else { "" };
    let title = format!(
        "{title}\n% Run it with `ccfl eval FILE --hide-rules`, or compile it with `lmntal --slimcode -O3{compile}`\n\
         % and run that with `slim --use-builtin-rule{run}{fair}`. It ends with result(...).\n\n"
    );
    let variables = lowered.variables.iter().map(|variable| variable.0.to_string()).collect();
    Ok(Export { title, text, vocabulary: lowered.vocabulary, variables })
}

/// The control rules of a strategy, as a strategy file. A query says whether they must allow for constraints.
pub fn control(query: Option<(&Program, &Query)>, settings: &Settings) -> String {
    if let Some(file) = settings.file {
        return file.source.text.clone();
    }
    let strategy = settings.strategy;
    let has_store = query.is_some_and(|(program, query)| {
        Lowering::new(&Code::for_export(program, query, strategy, settings.app), query).has_store
    });
    let encoding = Encoding::new(strategy, has_store);
    let rules =
        Cells::of(encoding).map_or_else(|| Store { strategy }.all_control(), |cells| format!("\n{}", cells.control));
    format!("% {} {}\n{rules}", Encoding::HEADING, encoding.name())
}

impl Cells {
    fn of(encoding: Encoding) -> Option<Cells> {
        let cells = if encoding.strategy == Strategy::Value { value::CELLS } else { outermost::CELLS };
        (!encoding.has_store).then_some(cells)
    }

    fn program(&self, lowered: &Lowered, own: Option<&str>) -> String {
        let start = text::rule("start", self.holders, &[], &(self.start)(&lowered.start));
        let rules = text::paragraphs(&lowered.paragraphs, self.rule);
        let needed = self.helpers.iter().filter(|(atom, _)| rules.contains(atom) || start.contains(atom));
        let helpers: String = needed.map(|(_, text)| format!("\n{}\n", text.trim_end())).collect();
        let control = own.map_or(format!("%% The strategy\n\n{}", self.control), String::from);
        format!(
            "{control}\n%% The query\n\n% start: the query gets its cells, and the rules.\n{start}\n\n\
             %% The program\n\n{{program_.\n{helpers}{rules}}}.\n"
        )
    }
}
