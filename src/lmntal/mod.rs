//! A general engine for LMNtal, which knows nothing of CCFL.

mod arithmetic;
mod graph;
mod label;
mod object;
mod reader;
mod rewriting;
mod rules;
mod show;
mod syntax;
#[cfg(test)]
pub mod tests;

use std::rc::Rc;

use crate::engine::{Input, Kind, Settings};
use crate::source::{Diagnostic, Source};
pub use rewriting::Rewriter;
pub use rewriting::inspect::{Node, Outline, Redex};
use rules::{Beside, Rules};
pub use syntax::quote;

/// A checked LMNtal program: its rules and its first state.
#[derive(Clone)]
pub struct Program {
    rules: Rc<Rules>,
    /// What its runs read.
    pub input: Rc<Input>,
}

/// Reads the sources as one program. `beside` finds the files of its modules.
pub fn load(sources: &[Rc<Source>], beside: Beside) -> Result<Program, Vec<Diagnostic>> {
    let (mut terms, mut errors) = (Vec::new(), Vec::new());
    for source in sources {
        match syntax::parse(source) {
            Ok(mut more) => terms.append(&mut more),
            Err(error) => errors.push(error),
        }
    }
    if !errors.is_empty() {
        return Err(errors);
    }
    Ok(Program { rules: Rc::new(Rules::new(&terms, beside)?), input: Rc::default() })
}

impl Program {
    pub fn start(&self, settings: &Settings) -> Rewriter {
        Rewriter::new(self.rules.clone(), self.input.clone(), settings)
    }

    /// The same program, with nothing read yet.
    pub fn afresh(&self) -> Program {
        Program { input: Rc::default(), ..self.clone() }
    }

    /// The name and text of each rule, in the order written.
    pub fn rules(&self) -> Vec<(String, String)> {
        let mut written: Vec<_> =
            self.rules.all.iter().filter(|rule| rule.kind != Kind::Builtin && !rule.is_standard).collect();
        written.sort_by_key(|rule| rule.number);
        written.into_iter().map(|rule| (rule.name.to_string(), rule.text())).collect()
    }
}
