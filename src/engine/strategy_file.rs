//! Control rules that a user wrote in LMNtal, to take the place of ours.

use std::rc::Rc;

use super::Strategy;
use crate::source::Source;

/// How an export writes calls and values, and so what its control rules act on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Encoding {
    pub strategy: Strategy,
    /// Whether hyperlinks name what is shared, in place of the paper's cells.
    pub has_store: bool,
}

impl Encoding {
    /// What stands before the name, in the comment that a strategy file begins with.
    pub const HEADING: &str = "encoding:";

    pub fn new(strategy: Strategy, has_constraints: bool) -> Self {
        Self { strategy, has_store: has_constraints || matches!(strategy, Strategy::Need | Strategy::None) }
    }

    pub fn all() -> impl Iterator<Item = Encoding> {
        let constrained = [Strategy::Value, Strategy::Outermost].map(|strategy| Self::new(strategy, true));
        Strategy::ALL.map(|strategy| Self::new(strategy, false)).into_iter().chain(constrained)
    }

    pub fn name(self) -> String {
        let is_usual = self == Self::new(self.strategy, false);
        format!("{}{}", self.strategy.name(), if is_usual { "" } else { " with constraints" })
    }
}

pub struct StrategyFile {
    pub source: Rc<Source>,
    pub encoding: Encoding,
}

impl StrategyFile {
    /// Without its folder.
    pub fn name(&self) -> &str {
        self.source.name.rsplit(['/', '\\']).next().unwrap_or_default()
    }
}

/// Each reading of a file is a strategy of its own.
impl PartialEq for StrategyFile {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.source, &other.source)
    }
}

impl Eq for StrategyFile {}

impl std::fmt::Debug for StrategyFile {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.source.name)
    }
}

/// What controls a run: one of our strategies, or a file that is written for its encoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Control {
    pub strategy: Strategy,
    pub file: Option<&'static StrategyFile>,
}

impl Control {
    pub fn name(self) -> &'static str {
        self.file.map_or(self.strategy.name(), StrategyFile::name)
    }
}

impl From<Strategy> for Control {
    fn from(strategy: Strategy) -> Self {
        Self { strategy, file: None }
    }
}
