//! The commands at the prompt: one table serves their lookup, `:help` and completion.

use super::session::Session;
use crate::commands::status::{CommandResult, Status};
use crate::engine::Language;
use crate::source::{Diagnostic, listed, nearest, quoted};

pub struct ReplCommand {
    pub name: &'static str,
    /// What follows it.
    pub takes: &'static str,
    about: &'static str,
    pub run: fn(&mut Session, &str) -> CommandResult,
}

macro_rules! command {
    ($name:literal, $takes:literal, $method:ident, $about:literal) => {
        ReplCommand { name: $name, takes: $takes, about: $about, run: |session, argument| session.$method(argument) }
    };
}

pub const COMMANDS: [ReplCommand; 30] = [
    command!("step", "[EXPR]", step, "walk through the run, forward and back"),
    command!("trace", "[EXPR]", trace, "print every step; takes --format F, --steps A..B"),
    command!("derive", "[EXPR]", derive, "print the run as a textbook would; takes --format, --into, --skip"),
    command!("practice", "[EXPR]", practice, "write the derivation yourself; takes --any-order"),
    command!("compare", "[EXPR]", compare, "count the steps under each strategy"),
    command!("profile", "[EXPR]", profile, "plot time and space; takes --versus, --grow, --format, -o"),
    command!("eval", "[EXPR]", eval, "print the answer"),
    command!("main", "[ARG...]", main, "run Haskell's main with these arguments"),
    command!("all", "[EXPR]", all, "list each outcome of the guards, with its probability"),
    command!("explore", "[EXPR]", explore, "find all states, under every order and choice"),
    command!("path", "N", path_to, "step to final state N of the last :explore"),
    command!("export", "FILE [EXPR]", export, "write a figure (.svg .tex .dot), .html, .md or .lmn"),
    command!("rules", "[NAME | EXPR]", rules, "show the rules that definitions compile to"),
    command!("type", "EXPR", type_of, "show the type"),
    command!("kind", "TYPE", kind, "show the kind of a Haskell type or class"),
    command!("info", "NAME", info, "show the type and the source; so does :doc"),
    command!("sprint", "NAME...", sprint, "show how much of a value the last query evaluated"),
    command!("browse", "[MODULE]", browse, "list your declarations, or those of Prelude or a module"),
    command!("module", "NAME...", module, "import Haskell modules"),
    command!("example", "[NAME]", example, "list the examples, or load one"),
    command!("load", "FILE...", load, "load .ccfl, .hs or .lmn files in place of those loaded"),
    command!("reload", "", reload, "load the same files again"),
    command!("edit", "[FILE]", edit, "open $EDITOR, then load"),
    command!("cd", "[FOLDER]", change_folder, "make paths start at another folder"),
    command!("!", "COMMAND", shell, "run a command of the shell"),
    command!("set", "[NAME [VALUE]]", set, "list the settings, or change one; +s tells costs, +t types"),
    command!("unset", "+s | +t", unset, "stop telling costs or types"),
    command!("save", "FILE", save, "write this session, for `ccfl replay`"),
    command!("help", "", help, "show this list"),
    command!("quit", "", quit, "leave; so does Ctrl-D"),
];

impl ReplCommand {
    /// The command with this name, or with a name that only it starts with.
    pub fn named(name: &str) -> Result<&'static ReplCommand, Diagnostic> {
        let name = match name {
            // As in GHCi.
            "t" => "type",
            "r" => "reload",
            "m" => "module",
            "do" | "doc" => "info",
            "c" => "compare",
            "p" => "path",
            "pr" => "practice",
            "?" | "" => "help",
            "exit" => "quit",
            name => name,
        };
        let matching: Vec<_> = COMMANDS.iter().filter(|command| command.name.starts_with(name)).collect();
        let typed = quoted(&format!(":{name}"));
        match matching.as_slice() {
            [only] => Ok(only),
            [] => {
                let near = nearest(name, COMMANDS.iter().map(|command| command.name));
                let hint = near.map_or("`:help` lists the commands".into(), |near| format!("did you mean `:{near}`?"));
                Err(Diagnostic::error(format!("there is no command {typed}")).hint(hint))
            }
            _ => {
                let names = matching.iter().map(|command| format!("`:{}`", command.name));
                Err(Diagnostic::error(format!("{typed} could be {}", listed(names, "or"))))
            }
        }
    }

    /// The command that an entry starts with.
    pub fn of(entry: &str) -> Option<&'static ReplCommand> {
        ReplCommand::named(entry.split_whitespace().next()?.strip_prefix(':')?).ok()
    }

    pub fn takes_paths(&self) -> bool {
        self.takes.contains("FILE") || self.takes.contains("FOLDER")
    }

    pub fn usage(name: &str) -> Diagnostic {
        let takes = ReplCommand::named(name).map_or("", |command| command.takes);
        Diagnostic::error(format!("write `:{name} {takes}`"))
    }
}

impl Session {
    fn help(&mut self, _argument: &str) -> CommandResult {
        self.console.line(match self.options.language() {
            Language::Ccfl => "Type an expression, or a declaration with `def`, `fun` or `data`.\n",
            Language::Haskell => "Type a Haskell expression, a declaration or an `import`.\n",
        })?;
        for ReplCommand { name, takes, about, .. } in &COMMANDS {
            self.console.line(format!("{:<23} {about}", format!(":{name} {takes}")))?;
        }
        self.console.line(
            "\nWithout EXPR a command takes the last query. Any unique prefix names a command.\n\
             Lines between :{ and :} are one entry. Tab completes, and Ctrl-C stops a run.",
        )?;
        Ok(Status::Done)
    }

    fn quit(&mut self, _argument: &str) -> CommandResult {
        self.is_over = true;
        Ok(Status::Done)
    }
}

/// The first word and the rest. A word may be in quotes, or have a backslash before each space.
///
/// This is not a shell's rule: a quote within a word is part of it, as in `foldl'.svg`.
pub fn first_word(text: &str) -> (String, &str) {
    let text = text.trim_start();
    let in_quotes = ['"', '\''].into_iter().find_map(|quote| text.strip_prefix(quote)?.split_once(quote));
    if let Some((word, rest)) = in_quotes {
        return (word.into(), rest.trim_start());
    }
    let escape = cfg!(unix).then_some('\\');
    let (mut word, mut is_escaped) = (String::new(), false);
    let ends_word = |next: char| {
        let was_escaped = std::mem::replace(&mut is_escaped, false);
        is_escaped = !was_escaped && Some(next) == escape;
        let is_end = next.is_whitespace() && !was_escaped;
        word.extend((!is_escaped && !is_end).then_some(next));
        is_end
    };
    let end = text.find(ends_word).unwrap_or(text.len());
    (word, text[end..].trim_start())
}

pub fn words(mut text: &str) -> Vec<String> {
    let mut words = Vec::new();
    while !text.trim().is_empty() {
        let (word, rest) = first_word(text);
        words.push(word);
        text = rest;
    }
    words
}

/// A path as `first_word` reads it.
pub fn quote_path(path: &str) -> String {
    match path.contains(|next: char| next.is_whitespace() || "\\'\"".contains(next)) {
        true if path.contains('"') && path.contains('\'') => path.chars().flat_map(|next| ['\\', next]).collect(),
        true if path.contains('"') => format!("'{path}'"),
        true => format!("\"{path}\""),
        false => path.into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each command of version 0.1.0, cut at its shortest prefix.
    const RELEASED: &str = "st|ep tr|ace c|ompare ev|al a|ll expl|ore p|ath expo|rt ru|les t|ype i|nfo b|rowse exa|mple \
        l|oad r|eload ed|it se|t sa|ve h|elp q|uit";

    #[test]
    fn every_released_prefix_names_the_same_command() {
        let named = |typed: &str| ReplCommand::named(typed).map(|command| command.name).ok();
        crate::commands::options::tests::assert_prefixes_hold(RELEASED, named);
        assert_eq!(["", "?", "exit", "d", "doc"].map(named), ["help", "help", "quit", "derive", "info"].map(Some));
    }

    #[cfg(unix)]
    #[test]
    fn a_quoted_path_is_read_back_as_it_was() {
        let paths = ["a b", "foldl'.ccfl", "\"a\" b", "it's \"b\"", "back\\", "'"];
        assert_eq!(words(&paths.map(quote_path).join(" ")), paths);
        assert_eq!(words(r"a\\ b\ c f' g'"), ["a\\", "b c", "f'", "g'"]);
    }
}
