//! What the atoms of an export stand for, so that its states can be read back.

use rustc_hash::FxHashMap;

use super::clause::Name;
use super::library::COMPARISONS;
use super::lower::Lowering;
use super::names::builtin_name;
use crate::compile::{FunctionId, Head, ShapeId};
use crate::tree::Builtin;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    Value(ShapeId),
    /// Any arguments beyond its own are parts of those, in whose place stands `moved_(INDEX)`.
    Call(Head),
    /// A comparison of data, whose first argument is the order of the two sides: -1, 0 or 1.
    Verdict(Builtin),
}

/// By name and number of arguments.
pub type Vocabulary = FxHashMap<(Name, usize), Meaning>;

#[rustfmt::skip]
const OTHERS: [(&str, usize, Builtin); 16] = [
    ("+", 2, Builtin::Add), ("-", 2, Builtin::Subtract), ("*", 2, Builtin::Multiply),
    ("plus64_", 2, Builtin::IntAdd), ("minus64_", 2, Builtin::IntSubtract), ("times64_", 2, Builtin::IntMultiply),
    ("quot_", 2, Builtin::Quot), ("rem_", 2, Builtin::Rem), ("abs_", 1, Builtin::Abs), ("tag_", 1, Builtin::Tag),
    ("upper_", 1, Builtin::ToUpper), ("lower_", 1, Builtin::ToLower), ("category_", 1, Builtin::Category),
    ("tell_", 2, Builtin::Unify), ("ask_", 2, Builtin::Same), ("div_", 2, Builtin::Div),
];

impl Lowering<'_> {
    pub fn vocabulary(&self) -> Vocabulary {
        let own = Builtin::ALL.into_iter().map(|builtin| (builtin_name(builtin), builtin.arity(), builtin));
        let builtins = own.filter(|own| !own.0.is_empty()).chain(OTHERS);
        let mut words: Vocabulary =
            builtins.map(|(name, count, own)| ((name.into(), count), Meaning::Call(Head::Builtin(own)))).collect();
        words.insert(("app_".into(), 2), Meaning::Call(Head::App));
        words.insert(("ordering_".into(), 2), Meaning::Verdict(Builtin::Compare));
        words.extend(COMPARISONS.map(|(builtin, verdict, ..)| ((verdict.into(), 1), Meaning::Verdict(builtin))));
        let functions = (0..).map(FunctionId).zip(&self.code.functions);
        let functions = functions.map(|(id, function)| (self.names.function(id).clone(), function.arity as usize, id));
        for (name, count, id) in functions.chain(self.stages.iter().cloned()) {
            words.insert((name, count), Meaning::Call(Head::Function(id)));
        }
        for (shape, form) in self.forms() {
            words.insert((form.name.clone(), form.parts.len()), Meaning::Value(shape));
        }
        words
    }
}
