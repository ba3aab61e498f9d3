//! What Tab completes: commands, settings, examples, paths and names.

use std::rc::Rc;

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::{Context, Helper, highlight::Highlighter, hint::Hinter, validate::Validator};

use super::examples::EXAMPLES;
use super::table::{COMMANDS, ReplCommand};
use crate::commands::options::{SETTINGS, Setting};
use crate::engine::Language;
use crate::library::haskell::MODULES;
use crate::types::Program;

pub struct Completion {
    pub program: Rc<Program>,
}

impl Completion {
    /// Where the word before the cursor starts, and the words that could stand there; `None` if it is a path.
    fn candidates(&self, line: &str) -> Option<(usize, Vec<String>)> {
        let start_after = |is_part: fn(char) -> bool| line.trim_end_matches(is_part).len();
        let start = start_after(|next| !next.is_whitespace());
        let before: Vec<&str> = line[..start].split_whitespace().collect();
        let is_haskell = self.program.language() == Language::Haskell;
        let modules = || MODULES.iter().map(|module| module.0).collect::<Vec<_>>();
        let words: Vec<&str> = match (ReplCommand::of(line), before.as_slice()) {
            (_, []) if line.trim_start().starts_with(':') => {
                return Some((start, COMMANDS.iter().map(|command| format!(":{}", command.name)).collect()));
            }
            (Some(ReplCommand { name: "set", .. }), [_]) => SETTINGS.iter().map(|setting| setting.name).collect(),
            (Some(ReplCommand { name: "set", .. }), [_, name, ..]) => {
                Setting::named(name).map(Setting::words).unwrap_or_default()
            }
            (Some(ReplCommand { name: "example", .. }), _) => EXAMPLES.iter().map(|example| example.name).collect(),
            (Some(ReplCommand { name: "browse" | "module", .. }), _) if is_haskell => modules(),
            (Some(ReplCommand { name: "browse", .. }), _) => vec!["Prelude"],
            (None, ["import"] | ["import", "qualified"]) if is_haskell => {
                modules().into_iter().chain((before.len() == 1).then_some("qualified")).collect()
            }
            (Some(command), _) if command.takes_paths() && (command.name == "load" || before.len() == 1) => {
                return None;
            }
            _ => {
                let start = start_after(|next| next.is_alphanumeric() || "_'".contains(next));
                // After a module's name and a dot, the word starts at that name.
                let module = line[..start]
                    .strip_suffix('.')
                    .filter(|_| is_haskell)
                    .map(|before| before.trim_end_matches(|next: char| next.is_alphanumeric() || next == '.').len());
                let start = module.filter(|&at| line[at..].starts_with(char::is_uppercase)).unwrap_or(start);
                let names = if start < line.len() { self.program.names() } else { Vec::new() };
                return Some((start, names.iter().map(|name| name.to_string()).collect()));
            }
        };
        Some((start, words.into_iter().map(String::from).collect()))
    }
}

impl Completer for Completion {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<Pair>)> {
        let Some((start, words)) = self.candidates(&line[..cursor]) else {
            return FilenameCompleter::new().complete_path(line, cursor);
        };
        let matching = words.into_iter().filter(|word| word.starts_with(&line[start..cursor]));
        Ok((start, matching.map(|word| Pair { replacement: format!("{word} "), display: word }).collect()))
    }
}

impl Helper for Completion {}
impl Highlighter for Completion {}
impl Validator for Completion {}
impl Hinter for Completion {
    type Hint = String;
}

#[cfg(test)]
mod tests {
    use rustyline::history::DefaultHistory;

    use super::*;

    fn completed(line: &str) -> Vec<String> {
        completed_in(Program::prelude(), line)
    }

    fn completed_in(program: Program, line: &str) -> Vec<String> {
        let completion = Completion { program: program.into() };
        let (start, pairs) = completion.complete(line, line.len(), &Context::new(&DefaultHistory::new())).unwrap();
        pairs.iter().map(|pair| format!("{}{}", &line[..start], pair.replacement.trim_end())).collect()
    }

    #[test]
    fn each_place_completes_its_own_kind() {
        assert_eq!(completed(":re"), [":reload"]);
        assert_eq!(completed(":set max-st"), [":set max-steps", ":set max-states"]);
        assert_eq!(completed(":se strategy o"), [":se strategy outermost"]);
        assert_eq!(completed(":example figure-1"), [":example figure-1"]);
        assert_eq!(completed(":load gramm"), [":load grammar.pest"]);
        assert_eq!(completed(":step 1+(foldl"), [":step 1+(foldl", ":step 1+(foldl'"]);
        assert_eq!(completed("Not"), ["Nothing"]);
    }

    #[test]
    fn haskell_completes_modules_and_qualified_names() {
        let import = crate::source::Source::new("<input>", "import qualified Data.Map as M");
        let program = Program::empty(Language::Haskell).enter(&import).unwrap().program;
        let completed = |line| completed_in(program.clone(), line);
        assert_eq!(completed("import Data.Ch"), ["import Data.Char"]);
        assert_eq!(
            completed("import qualified Data.Se"),
            ["import qualified Data.Semigroup", "import qualified Data.Set"]
        );
        assert_eq!(completed("(M.toAsc"), ["(M.toAscList"]);
        assert_eq!(completed("not.nul"), ["not.null"]);
    }
}
