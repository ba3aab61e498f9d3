//! The library's public surface. All of it is a promise, so it is small and shows no inner type.

use crate::engine::{self, End, Engine, Settings, Window};
use crate::machine::Machine;
use crate::source::{self, Diagnostic, Source};
use crate::{run, types};

/// Checked definitions, on top of the prelude.
#[derive(Clone)]
pub struct Program(types::Program);

/// An evaluation strategy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// Call-by-value.
    Value,
    /// Call-by-name.
    Outermost,
    /// Call-by-need.
    Need,
    /// No membranes: every reducible atom takes its turn.
    None,
}

/// A syntax, type or run-time error, or a limit. It displays as the command line prints it.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

/// One query under one strategy, at one state. A clone goes on from there by itself.
#[derive(Clone)]
pub struct Run(Machine);

/// A state as plain data.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Snapshot {
    /// How many firings led here.
    pub step: u64,
    /// The state as an expression of the program's language.
    pub term: String,
    /// The cells, the one nearest to the answer first.
    pub cells: Vec<Cell>,
}

/// The atoms inside one membrane.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cell {
    /// Which rules may fire here.
    pub state: CellState,
    /// In the paper's notation, such as `addOne(W,X)` or `W=6+1`.
    pub atoms: Vec<String>,
}

/// Which rules may fire in a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CellState {
    /// Any. Under [`Strategy::None`] each atom counts as an active cell.
    Active,
    /// One program rule, because the cell is demanded.
    Lifted,
    /// None.
    Protected,
}

impl Error {
    fn of(diagnostics: Vec<Diagnostic>) -> Self {
        Self(diagnostics.iter().map(Diagnostic::render).collect::<String>().trim_end().to_string())
    }
}

impl Program {
    /// Checks the CCFL declarations in `source`. Messages call it `name`.
    pub fn load(name: &str, source: &str) -> Result<Program, Error> {
        let loaded = types::Program::prelude().load(&[decoded(name, source)?]);
        loaded.map(|(program, _)| Program(program)).map_err(Error::of)
    }

    /// Checks a Haskell module, which may import the library's modules. Its queries are Haskell too.
    ///
    /// ```
    /// use ccfl::{Program, Strategy};
    ///
    /// let source = "import Data.Char\nshout = map toUpper\nmain = putStrLn (shout \"hello\")";
    /// let program = Program::load_haskell("Main.hs", source)?;
    /// assert_eq!(program.query("take 2 (shout ['a' ..])", Strategy::Need)?.finish(1_000)?, "\"AB\"");
    ///
    /// // An action answers with what it prints. Its input is empty.
    /// assert_eq!(program.query("main", Strategy::Need)?.finish(1_000)?, "HELLO");
    /// # Ok::<(), ccfl::Error>(())
    /// ```
    pub fn load_haskell(name: &str, source: &str) -> Result<Program, Error> {
        let loaded = types::Program::load_haskell(&[decoded(name, source)?], &|_, _| Ok(None));
        loaded.map(|loaded| Program(loaded.program)).map_err(Error::of)
    }

    /// Checks an expression and builds its first graph. Choices are drawn from seed 0.
    pub fn query(&self, expression: &str, strategy: Strategy) -> Result<Run, Error> {
        let query = self.0.query(&decoded("<query>", expression)?).map_err(Error::of)?;
        let strategy = match strategy {
            Strategy::Value => engine::Strategy::Value,
            Strategy::Outermost => engine::Strategy::Outermost,
            Strategy::Need => engine::Strategy::Need,
            Strategy::None => engine::Strategy::None,
        };
        Ok(Run(Machine::new(
            &self.0,
            &query,
            &Settings { strategy, language: self.0.language(), ..Settings::default() },
        )))
    }
}

fn decoded(name: &str, text: &str) -> Result<std::rc::Rc<Source>, Error> {
    source::decode(name, text.as_bytes()).map_err(|error| Error::of(vec![error]))
}

impl Run {
    /// Fires one rule and gives its name, or `None` if the run has ended.
    pub fn step(&mut self) -> Option<String> {
        let rule = self.0.upcoming()?.rule.to_string();
        self.0.advance(1);
        Some(rule)
    }

    /// The current state, whole.
    pub fn snapshot(&self) -> Snapshot {
        let snapshot = self.0.snapshot(&Window::whole());
        let cell = |cell: engine::Cell| {
            let state = match cell.state {
                engine::CellState::Lifted => CellState::Lifted,
                engine::CellState::Protected => CellState::Protected,
                _ => CellState::Active,
            };
            Cell { state, atoms: cell.atoms.into_iter().map(|atom| atom.text).collect() }
        };
        Snapshot {
            step: snapshot.step,
            term: snapshot.term.text,
            cells: snapshot.cells.into_iter().map(cell).collect(),
        }
    }

    /// Runs to the end, for at most `max_steps` more steps, and gives the answer as `ccfl eval` prints
    /// it: a value, `Success {…}`, `Fail` or `Suspended: …`.
    pub fn finish(&mut self, max_steps: u64) -> Result<String, Error> {
        let last = self.0.steps().saturating_add(max_steps);
        match run::run(&mut self.0, last, |_| true) {
            End::Error(error) => Err(Error::of(vec![error])),
            End::Limit(limit) => Err(Error(limit.to_string())),
            _ => Ok(self.0.answer()),
        }
    }
}
