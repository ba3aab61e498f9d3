//! Whether a line is a state, and else where the two differ.

use rustc_hash::FxHashMap;

use super::form::{Form, Label, Part};
use crate::engine::Id;
use crate::stack::grow;

/// More differences than these are not told.
const MOST_DIFFERENCES: usize = 16;
/// The most enclosing calls that are told for one difference.
const MOST_AROUND: usize = 32;

/// A part of the state that is not the part of the line at its place.
#[derive(Clone, Copy)]
pub struct Mismatch {
    pub state: Part,
    pub line: Part,
    /// The innermost atom that it lies in, which may be the part itself.
    pub atom: Id,
    pub is_call: bool,
}

/// Asked about each call and each number that differs, from the inside out. It may let that pass.
pub type Excuse<'a> = &'a mut dyn FnMut(Mismatch) -> bool;

/// Pairs each thing with one other.
#[derive(Default)]
struct Pairing<T> {
    of_state: FxHashMap<T, T>,
    of_line: FxHashMap<T, T>,
}

impl<T: Clone + Eq + std::hash::Hash> Pairing<T> {
    /// Unless it `is_mutual`, one of the state may be paired with several of the line.
    fn allows(&mut self, state: T, line: T, is_mutual: bool) -> bool {
        *self.of_line.entry(line.clone()).or_insert(state.clone()) == state
            && (*self.of_state.entry(state).or_insert(line.clone()) == line || !is_mutual)
    }
}

pub struct Comparison<'a> {
    state: &'a Form,
    line: &'a Form,
    excuse: Option<Excuse<'a>>,
    /// Whether shared work must be written as shared, and no other.
    pub minds_sharing: bool,
    /// Whether to go on after the first difference.
    pub is_thorough: bool,
    /// The verdict on each link with each part. While that is being sought it is yes, which ends a cycle.
    verdicts: FxHashMap<(Part, Part), bool>,
    binders: FxHashMap<Part, Part>,
    work: Pairing<Part>,
    made: Pairing<&'a str>,
    /// The work that the comparison is inside of, outermost first. A held call may be no atom.
    around: Vec<Option<Id>>,
    /// For each difference, the work around it.
    pub differences: Vec<Vec<Option<Id>>>,
    /// How many nodes agree.
    pub likeness: usize,
    /// Whether a difference lies in a function's body, a comprehension or an alternative.
    pub differs_under_binder: bool,
}

impl<'a> Comparison<'a> {
    pub fn new(state: &'a Form, line: &'a Form, excuse: Option<Excuse<'a>>) -> Self {
        let (verdicts, binders, work, made, around, differences, likeness) = Default::default();
        let (minds_sharing, is_thorough, differs_under_binder) = (false, false, false);
        Self {
            state,
            line,
            excuse,
            minds_sharing,
            is_thorough,
            verdicts,
            binders,
            work,
            made,
            around,
            differences,
            likeness,
            differs_under_binder,
        }
    }

    pub fn are_equal(state: &Form, line: &Form) -> bool {
        Comparison { minds_sharing: true, ..Comparison::new(state, line, None) }.same(state.root, line.root)
    }

    pub fn same(&mut self, state: Part, line: Part) -> bool {
        let (node, written) = (&self.state[state], &self.line[self.line.resolved(line)]);
        if node.also.is_some_and(|also| self.line.text(line).is_some_and(|text| self.is_called(state, also, text))) {
            self.likeness += 1;
            return true;
        }
        let binds_at_once = written.label == Label::Lambda && self.line[written.parts[0]].label == Label::Binder;
        if let Some(lambda) = node.also.filter(|&also| binds_at_once && self.state[also].label == Label::Lambda) {
            return self.same(lambda, line);
        }
        let agrees = match (&node.label, &written.label) {
            (Label::Link, _) => return grow(|| self.link(state, line)),
            // A state is cut only where it is far larger than the line, so an earlier difference has been noted.
            (Label::Cut, _) => return false,
            (Label::Binder, Label::Binder) => {
                self.binders.insert(state, self.line.resolved(line));
                true
            }
            (Label::Use(own), Label::Use(other)) => self.binders.get(own) == Some(other),
            (Label::Made(own), Label::Made(other)) => self.made.allows(own, other, true),
            (own, other) => own == other && node.parts.len() == written.parts.len(),
        };
        if !agrees {
            return self.state.number(state).is_some() && self.is_excused(state, line, false) || self.differs();
        }
        self.likeness += 1;
        let mut all = true;
        for (index, (&own, &other)) in node.parts.iter().zip(&written.parts).enumerate() {
            if all || self.is_thorough {
                all &= grow(|| self.same(own, other));
                self.differs_under_binder |=
                    !all && index > 0 && matches!(node.label, Label::Lambda | Label::Comprehension);
            }
        }
        all
    }

    /// A local function gets a number or a prime where two have one name.
    fn is_called(&self, part: Part, also: Part, text: &str) -> bool {
        let is_function = matches!(self.state[self.state.resolved(part)].label, Label::Lambda | Label::Equations);
        let rest = self.state.text(also).and_then(|name| text.strip_prefix(&**name));
        rest.is_some_and(|rest| {
            rest.is_empty() || is_function && rest.chars().all(|mark| mark.is_ascii_digit() || mark == '\'')
        })
    }

    fn link(&mut self, state: Part, line: Part) -> bool {
        let (node, pair) = (&self.state[state], (state, self.line.resolved(line)));
        if let Some(&verdict) = self.verdicts.get(&pair) {
            return verdict;
        }
        let (inner, depth, known) = (self.state.resolved(state), self.around.len(), self.differences.len());
        // A link that leads only to itself, as in `let x = x`, equals only another such.
        if self.state[inner].label == Label::Link && self.line[pair.1].label != Label::Link {
            return false;
        }
        self.verdicts.insert(pair, true);
        self.around.extend((node.is_work || node.atom.is_some()).then_some(node.atom));
        let is_minded = self.minds_sharing && node.is_work && self.state.text(state).is_none();
        let verdict = match node.parts.first() {
            _ if is_minded && !self.work.allows(inner, pair.1, self.state.shares_work) => self.differs(),
            Some(&part) => self.same(part, line) || node.atom.is_some() && self.is_excused(state, line, true),
            None => false,
        };
        self.differences.truncate(if verdict { known } else { usize::MAX });
        self.around.truncate(depth);
        self.verdicts.insert(pair, verdict);
        verdict
    }

    fn is_excused(&mut self, state: Part, line: Part, is_call: bool) -> bool {
        let (Some(excuse), Some(&Some(atom))) = (&mut self.excuse, self.around.last()) else { return false };
        excuse(Mismatch { state, line, atom, is_call })
    }

    fn differs(&mut self) -> bool {
        if self.differences.len() < MOST_DIFFERENCES {
            self.differences.push(self.around[self.around.len().saturating_sub(MOST_AROUND)..].to_vec());
        }
        false
    }
}
