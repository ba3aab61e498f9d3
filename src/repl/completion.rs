//! What Tab completes: commands, settings, examples, paths and names.

use super::examples::EXAMPLES;
use super::table::{COMMANDS, ReplCommand};
use crate::commands::options::{SETTINGS, Setting};
use crate::engine::Language;
use crate::library::haskell::MODULES;
use crate::types::Program;

/// Where the last word of a line starts, and the words that begin with it and could stand there; `None` if it is a path.
pub fn complete(program: &Program, line: &str) -> Option<(usize, Vec<String>)> {
    let (start, mut words) = candidates(program, line)?;
    words.retain(|word| word.starts_with(&line[start..]));
    Some((start, words))
}

fn candidates(program: &Program, line: &str) -> Option<(usize, Vec<String>)> {
    let start_after = |is_part: fn(char) -> bool| line.trim_end_matches(is_part).len();
    let start = start_after(|next| !next.is_whitespace());
    let before: Vec<&str> = line[..start].split_whitespace().collect();
    let is_haskell = program.language() == Language::Haskell;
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
            let names = if start < line.len() { program.names() } else { Vec::new() };
            return Some((start, names.iter().map(|name| name.to_string()).collect()));
        }
    };
    Some((start, words.into_iter().map(String::from).collect()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn completed(line: &str) -> Vec<String> {
        completed_in(Program::prelude(), line)
    }

    fn completed_in(program: Program, line: &str) -> Vec<String> {
        let (start, words) = complete(&program, line).unwrap();
        words.iter().map(|word| format!("{}{word}", &line[..start])).collect()
    }

    #[test]
    fn each_place_completes_its_own_kind() {
        assert_eq!(completed(":re"), [":reload"]);
        assert_eq!(completed(":set max-st"), [":set max-steps", ":set max-states"]);
        assert_eq!(completed(":se strategy o"), [":se strategy outermost"]);
        assert_eq!(completed(":example figure-1"), [":example figure-1"]);
        assert_eq!(complete(&Program::prelude(), ":load gramm"), None);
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
