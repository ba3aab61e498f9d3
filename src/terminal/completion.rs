//! Gives the line editor the session's completions, and those of paths.

use std::rc::Rc;

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::{Context, Helper, highlight::Highlighter, hint::Hinter, validate::Validator};

use crate::repl::completion::complete;
use crate::types::Program;

pub struct Completion {
    pub program: Rc<Program>,
}

impl Completer for Completion {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<Pair>)> {
        let Some((start, words)) = complete(&self.program, &line[..cursor]) else {
            return FilenameCompleter::new().complete_path(line, cursor);
        };
        Ok((start, words.into_iter().map(|word| Pair { replacement: format!("{word} "), display: word }).collect()))
    }
}

impl Helper for Completion {}
impl Highlighter for Completion {}
impl Validator for Completion {}
impl Hinter for Completion {
    type Hint = String;
}

#[test]
fn a_path_is_completed_from_the_files() {
    let (completion, history) =
        (Completion { program: Program::prelude().into() }, rustyline::history::DefaultHistory::new());
    let (start, pairs) = completion.complete(":load gramm", 11, &Context::new(&history)).unwrap();
    assert_eq!((start, pairs[0].replacement.as_str()), (6, "grammar.pest"));
}
