//! What decides a run, besides the program and the query.

use super::{Control, StrategyFile};
pub use crate::syntax::Language;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Strategy {
    #[default]
    Value,
    Outermost,
    Need,
    None,
}

impl Strategy {
    pub const ALL: [Strategy; 4] = [Strategy::Value, Strategy::Outermost, Strategy::Need, Strategy::None];

    pub fn name(self) -> &'static str {
        match self {
            Strategy::Value => "value",
            Strategy::Outermost => "outermost",
            Strategy::Need => "need",
            Strategy::None => "none",
        }
    }
}

impl Language {
    pub fn usual_notation(self) -> Notation {
        if self == Language::Haskell { Notation::Source } else { Notation::Paper }
    }

    pub fn usual_strategy(self) -> Strategy {
        if self == Language::Haskell { Strategy::Need } else { Strategy::Value }
    }
}

/// How atoms and rules are written. It decides nothing about a run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Notation {
    /// `addOne(W,X)`
    #[default]
    Paper,
    /// `X = addOne W`
    Source,
}

/// Whether calls of known functions go through `app` rules.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum AppMode {
    #[default]
    Inline,
    Explicit,
}

/// Which enabled firing goes next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Order {
    #[default]
    Default,
    Random,
    /// LMNtal rules in the order written. For CCFL it is the default order.
    Text,
}

/// The settings of one run. A limit of `u64::MAX` is no limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    pub language: Language,
    pub strategy: Strategy,
    /// Rules in place of those of `strategy`, for its encoding.
    pub file: Option<&'static StrategyFile>,
    pub app: AppMode,
    pub order: Order,
    pub notation: Notation,
    pub seed: u64,
    pub max_steps: u64,
    pub max_size: u64,
    pub max_states: u64,
    pub print_limit: u64,
    /// Leaves the rules out of LMNtal states.
    pub hide_rules: bool,
    /// Names shared work as the source does, and follows closed calls. A run whose states nobody reads saves that time.
    pub names_work: bool,
}

impl Settings {
    pub fn control(&self) -> Control {
        Control { strategy: self.strategy, file: self.file }
    }

    pub fn under(self, Control { strategy, file }: Control) -> Self {
        Self { strategy, file, ..self }
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            language: Language::default(),
            strategy: Strategy::default(),
            file: None,
            app: AppMode::default(),
            order: Order::default(),
            notation: Notation::default(),
            seed: 0,
            max_steps: 100_000_000,
            max_size: 10_000_000,
            max_states: 1_000_000,
            print_limit: 1_000_000,
            hide_rules: false,
            names_work: true,
        }
    }
}
