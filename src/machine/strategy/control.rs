//! What every control rule has, and the listing of a strategy's rules.

use super::by_name::COPY;
use super::by_value::{A, B};
use super::outermost::{CAgain, D, DEFER, Fork, Join, PROTECT};
use crate::compile::Code;
use crate::compile::text::listing::program_rules;
use crate::engine::Strategy;
use crate::machine::show::reasons::explain::Explainer;
use crate::machine::store::term::AtomId;
use crate::machine::{Fixed, Machine};
use crate::tree::DefId;

/// A rule that moves membranes. `atom` is the one in the agenda at which the rule's condition held.
pub(in crate::machine) trait ControlRule {
    fn name(&self) -> &'static str;

    /// Its text, in each variant that a listing shows.
    fn variants(&self) -> &'static [Variant];

    /// The text of the variant that fires here.
    fn text(&self, machine: &Machine, atom: AtomId) -> String;

    /// The atoms that its left-hand side names, the chief one first.
    fn redex(&self, machine: &Machine, atom: AtomId) -> Vec<AtomId>;

    fn fire(&self, machine: &mut Machine, fixed: &Fixed, atom: AtomId);

    /// Says what it does to its redex, and tells the explainer what the names in its text stand for.
    fn sentence(&self, explainer: &mut Explainer, redex: &[AtomId]) -> String;
}

/// One way in which a control rule fires, in the paper's notation.
#[derive(Clone, Copy)]
pub struct Variant {
    pub text: &'static str,
    /// When it takes the place of the rule's usual variant.
    condition: Option<&'static str>,
    /// Whether these rules can lead to it. A listing leaves out the variants that cannot occur.
    can_occur: fn(&Code) -> bool,
}

impl Variant {
    pub const fn usual(text: &'static str) -> Self {
        Self { text, condition: None, can_occur: |_| true }
    }

    pub const fn when(condition: &'static str, text: &'static str) -> Self {
        Self { condition: Some(condition), ..Self::usual(text) }
    }

    pub const fn only_if(self, can_occur: fn(&Code) -> bool) -> Self {
        Self { can_occur, ..self }
    }
}

/// The rules of `definitions` and of the query, then the control rules of their strategy.
pub fn listing(code: &Code, definitions: &[DefId]) -> String {
    let rules: &[&dyn ControlRule] = match code.strategy {
        Strategy::Value => &[&A, &B],
        Strategy::Outermost | Strategy::Need => &[&CAgain, &D, &Join, &Fork],
        Strategy::None => &[],
    };
    let within_steps: &[_] = match code.strategy {
        Strategy::Outermost => &[("protect", &PROTECT), ("copy", &COPY), ("defer", &DEFER)],
        Strategy::Need => &[("protect", &PROTECT), ("defer", &DEFER)],
        Strategy::Value | Strategy::None => &[],
    };
    let variants = rules.iter().flat_map(|rule| rule.variants().iter().map(|variant| (rule.name(), variant)));
    let mut lines = Vec::new();
    for (name, variant) in variants.chain(within_steps.iter().copied()).filter(|entry| (entry.1.can_occur)(code)) {
        lines.push(match variant.condition {
            None => format!("% ({name}) {}", variant.text),
            Some(condition) => format!("% ({name}) {condition}:\n%     {}", variant.text),
        });
    }
    let mut paragraphs = program_rules(code, definitions);
    paragraphs.push(lines.join("\n"));
    paragraphs.retain(|paragraph| !paragraph.is_empty());
    paragraphs.join("\n\n") + "\n"
}
