//! Declarations at the prompt. A Haskell function may be typed one equation at a time.

use std::rc::Rc;

use super::session::{INPUT, Session};
use super::table::ReplCommand;
use crate::commands::status::{CommandResult, Status};
use crate::engine::Language;
use crate::source::{Diagnostic, Source, listed, quoted};
use crate::syntax::ast::Declaration;
use crate::syntax::haskell::parse_entry;
use crate::tree::{Name, Pattern};
use crate::types::Program;

/// The last declarations that were entered, and the program before and after them.
pub struct LastDeclarations {
    text: String,
    before: Rc<Program>,
    after: Rc<Program>,
}

/// The function to which `joined` adds an equation, a guard, a `where` or a fixity, if it declares nothing else anew.
fn extended(before: &str, joined: &str) -> Option<Name> {
    let parse = |text| parse_entry(&Source::new(INPUT, text)).ok();
    let (before, joined) = (parse(before)?, parse(joined)?);
    let function = |declared: &Declaration| match declared {
        Declaration::Function(function) => Some(function.name.name.clone()),
        _ => None,
    };
    match joined.get(before.len()..)? {
        [] => function(before.last()?),
        [Declaration::Fixity(operator, _), rest @ ..]
            if rest.iter().all(|it| matches!(it, Declaration::Fixity(..))) =>
        {
            before.iter().filter_map(function).find(|name| *name == operator.name)
        }
        _ => None,
    }
}

/// Whether a line can only be more of the definition above it.
pub fn is_sequel(text: &str) -> bool {
    matches!(text.split_whitespace().next(), Some("|" | "where"))
}

impl Session {
    pub fn declare(&mut self, text: &str) -> CommandResult {
        if self.add_to_last_function(text) {
            return Ok(Status::Done);
        }
        let before = self.workspace.program.clone();
        let loaded = before.enter(&Source::new(INPUT, text))?;
        self.console.report(&loaded.warnings);
        self.tell_of_replaced(&loaded.replaced);
        if before.language() == Language::Haskell && text.starts_with("def ") {
            self.console.note("note: the language is Haskell, so this defines a function called `def`");
        }
        let known = before.user_definitions().len();
        self.keep_declarations(text.into(), before, loaded.program);
        let program = &self.workspace.program;
        for id in program.user_definitions().into_iter().skip(known) {
            self.tell_type_of(&program.definition(id).name)?;
        }
        Ok(Status::Done)
    }

    pub fn module(&mut self, names: &str) -> CommandResult {
        let names: Vec<_> = names.trim_start_matches('+').split_whitespace().collect();
        if self.options.language() != Language::Haskell {
            return Err(Diagnostic::error("CCFL has no modules").hint("`:load FILE` loads a file").into());
        }
        if names.is_empty() || names[0].starts_with('-') {
            return Err(ReplCommand::usage("module").into());
        }
        self.declare(&names.iter().map(|name| format!("import {name}\n")).collect::<String>())
    }

    fn keep_declarations(&mut self, text: String, before: Rc<Program>, after: Program) {
        self.workspace.program = after.into();
        self.declared = Some(LastDeclarations { text, before, after: self.workspace.program.clone() });
    }

    /// Joins an equation to the function that was declared last, unless it could never match there.
    pub fn add_to_last_function(&mut self, text: &str) -> bool {
        let program = &self.workspace.program;
        let is_open =
            |last: &&LastDeclarations| program.language() == Language::Haskell && Rc::ptr_eq(&last.after, program);
        let Some(last) = self.declared.as_ref().filter(is_open) else { return false };
        // A left-hand side that is typed again, guard and all, is a correction.
        let left = |line: &str| line.split_once(" = ").map(|(left, _)| left.split_whitespace().collect::<String>());
        let is_repeated = left(text).is_some() && last.text.lines().any(|line| left(line) == left(text));
        let joined = format!("{}\n{}{}", last.text, if is_sequel(text) { "  " } else { "" }, text.trim_start());
        let Some(function) = extended(&last.text, &joined).filter(|_| !is_repeated) else { return false };
        let loaded = last.before.enter(&Source::new(INPUT, joined.as_str()));
        let Some(loaded) = loaded.ok().filter(|loaded| loaded.warnings.is_empty()) else { return false };
        self.console.note(format!("Added to {}.", quoted(&function)));
        self.keep_declarations(joined, last.before.clone(), loaded.program);
        true
    }

    pub(super) fn name_the_replaced(&self, names: &[Name]) {
        if !names.is_empty() {
            self.console.note(format!("Replaced {}.", listed(names.iter().map(|name| quoted(name)), "and")));
        }
    }

    fn tell_of_replaced(&self, names: &[Name]) {
        self.name_the_replaced(names);
        // One equation that leaves cases open was probably meant to be joined by this one.
        let program = &self.workspace.program;
        let is_partial = |name: &Name| match program
            .user_definitions()
            .into_iter()
            .map(|id| program.definition(id))
            .rfind(|own| own.name == *name)
            .map(|own| &own.equations[..])
        {
            Some([only]) => only
                .patterns
                .iter()
                .any(|pattern| !matches!(pattern, Pattern::Bind(_) | Pattern::Wildcard | Pattern::Tuple(_))),
            _ => false,
        };
        if names.iter().any(is_partial) {
            self.console.note("To give a function several equations, enter them together between `:{` and `:}`.");
        }
    }
}
