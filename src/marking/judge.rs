//! Judges one line from the line above it.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::any_order::reduces;
use super::compare::Comparison;
use super::effort::Effort;
use super::exercise::{Exercise, MOST_REMEMBERED};
use super::line::{Line, Start};
use super::place::Place;
use super::search::{Found, Miss, Search};
use super::walk::Walk;
use crate::engine::{Engine, Strategy};
use crate::machine::Machine;

/// The effort of one kind of search for one line, for each step that a run may take.
const EFFORT_PER_STEP: usize = 100;
/// Reading a line needs this much, however low `max-steps` is.
const LEAST_EFFORT: usize = 100_000;

/// How lines are judged.
#[derive(Clone, Copy)]
pub struct Rules {
    pub strategy: Strategy,
    pub any_order: bool,
    pub max_steps: u64,
    /// Whether a choice must take what the seed draws.
    pub keeps_draw: bool,
}

pub type Judged = Result<Rc<Place>, Fault>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Unreadable,
    IllTyped,
    OtherValue,
    Unreachable,
    /// The search was cut short.
    Undecided,
}

/// A verdict with its effort. It keeps the place and the line alive, so that their addresses stay theirs.
type Remembered = (Judged, usize, Rc<Place>, Rc<Line>);

pub struct Judge {
    pub exercise: Rc<Exercise>,
    pub rules: Rules,
    query: Rc<Line>,
    first: OnceCell<Rc<Place>>,
    known: RefCell<FxHashMap<(*const Place, *const Line), Remembered>>,
}

impl Judge {
    pub fn new(exercise: Rc<Exercise>, rules: Rules) -> Self {
        Self {
            query: Rc::new(Line::of_query(&exercise)),
            exercise,
            rules,
            first: OnceCell::new(),
            known: RefCell::default(),
        }
    }

    pub fn query(&self) -> &Line {
        &self.query
    }

    /// The place of the query. Its run is that of `seed`, unless the rules have one.
    pub fn first(&self, seed: Option<u64>) -> Rc<Place> {
        let place = |state| Place::new(Some(state), Some(self.query.clone()), &self.query, 0);
        match seed.filter(|_| !self.rules.keeps_draw) {
            Some(seed) => place(self.exercise.start_with_seed(self.rules.strategy, seed)),
            None => self.first.get_or_init(|| place(self.exercise.start(self.rules.strategy).clone())).clone(),
        }
    }

    /// What one kind of search may spend on one line.
    pub fn most_effort(&self) -> usize {
        usize::try_from(self.rules.max_steps).unwrap_or(usize::MAX).saturating_mul(EFFORT_PER_STEP).max(LEAST_EFFORT)
    }

    pub fn judge(&self, above: &Rc<Place>, line: &Rc<Line>, effort: &mut Effort) -> Judged {
        let (key, before) = ((Rc::as_ptr(above), Rc::as_ptr(line)), effort.spent);
        if let Some((judged, cost, ..)) = self.known.borrow().get(&key) {
            return if effort.spend(*cost) { judged.clone() } else { Err(Fault::Undecided) };
        }
        let judged = self.judge_anew(above, line, effort).or_else(|fault| self.by_letters(above, line, fault, effort));
        // A local function may have changed since it was last written.
        let judged = judged.or_else(|fault| match &line.bare {
            Some(bare) if bare.bindings.is_none() || fault != Fault::OtherValue => {
                self.judge(above, bare, effort).or(Err(fault))
            }
            _ => Err(fault),
        });
        let mut known = self.known.borrow_mut();
        (known.len() >= 4 * MOST_REMEMBERED).then(|| known.clear());
        if effort.is_left() {
            known.insert(key, (judged.clone(), effort.spent - before, above.clone(), line.clone()));
        }
        judged
    }

    pub(super) fn search<'a>(&'a self, line: &'a Line, start: Option<&'a Start>) -> Search<'a> {
        let Rules { max_steps, keeps_draw, .. } = self.rules;
        Search { exercise: &self.exercise, forms: line.forms(start), max_steps, keeps_draw }
    }

    /// The machine whose reading of a line counts. By name it would copy what a `let` shares, which is right only if
    /// that `let` comes from the program.
    pub(super) fn reader_of<'a>(&self, line: &'a Line) -> Option<&'a Start> {
        let Rules { strategy, any_order, .. } = self.rules;
        let shares = strategy == Strategy::Outermost
            && !any_order
            && line.bindings.is_some()
            && !self.exercise.start(strategy).copies_named_work();
        line.start(&self.exercise, if shares { Strategy::Need } else { strategy })
    }

    fn judge_anew(&self, above: &Place, line: &Rc<Line>, effort: &mut Effort) -> Judged {
        let (exercise, most, start) = (&*self.exercise, self.most_effort(), self.reader_of(line));
        let search = self.search(line, start);
        let at = |walk, effort: &mut Effort| Ok(self.place_after(above, walk, line, effort));
        let own = above.line.as_ref().filter(|own| !Rc::ptr_eq(own, &self.query) || above.state.is_none());
        let own = || Some(&own?.start(exercise, self.rules.strategy)?.machine);
        let mut is_cut = false;
        if let Some(from) = &above.state {
            match self.nearby(&search, from, effort) {
                Ok(walk) => return at(walk, effort),
                Err(miss) => is_cut |= matches!(miss, Miss::Unknown) && from.fires_only_needed_work(),
            }
        }
        if search.forms.is_empty() {
            return Err(Fault::Unreachable);
        }
        if self.has_other_value(line, effort) {
            return Err(Fault::OtherValue);
        }
        if let Some(from) = own() {
            match self.nearby(&search, from, effort) {
                Ok(walk) => return at(walk, effort),
                Err(miss) => is_cut |= matches!(miss, Miss::Unknown) && from.fires_only_needed_work(),
            }
        }
        for from in above.state.iter().chain(own()) {
            if let Some(Ok(walk)) =
                start.map(|start| effort.within(most, |effort| search.guided(from, Some(start), effort)))
            {
                let left_out = self.lines_along(&walk, line, effort);
                return Ok(self.place(above, None, line, Some(left_out), effort));
            }
        }
        if self.rules.any_order {
            match self.in_any_order(above, line, effort) {
                Ok(()) => {
                    return Ok(self.place(above, above.state.clone().filter(|_| !line.is_query()), line, None, effort));
                }
                Err(miss) => is_cut = matches!(miss, Miss::Unknown),
            }
        }
        match above.state.as_ref().or_else(own).map(|from| self.far_away(&search, from, effort)) {
            Some(Ok(walk)) => at(walk, effort),
            Some(Err(Miss::Unknown)) => Err(Fault::Undecided),
            _ if let Some(place) = self.as_derived(above, &search, line, effort) => Ok(place),
            _ => Err(if is_cut || !effort.is_left() { Fault::Undecided } else { Fault::Unreachable }),
        }
    }

    /// A guard may evaluate a constant that no line shows yet. So the state that was found for the line above need not
    /// be the one that `derive` has there.
    fn as_derived(&self, above: &Place, search: &Search, line: &Rc<Line>, effort: &mut Effort) -> Option<Rc<Place>> {
        let start = Some(self.exercise.start(self.rules.strategy)).filter(|start| start.fires_only_needed_work())?;
        let (earlier, most) = (above.line.as_ref()?, self.most_effort() / 32);
        let to_earlier = self.search(earlier, self.reader_of(earlier));
        let from = effort.within(most, |effort| to_earlier.in_default_order(start, None, effort))?.machine;
        if above.state.as_ref()?.key() == from.key() {
            return None;
        }
        let walk = effort.within(most, |effort| search.in_default_order(&from, None, effort))?;
        Some(self.place_after(above, walk, line, effort))
    }

    /// The last resort is the text of the states. Where that fails too, a line's own flaw is the better complaint.
    fn by_letters(&self, above: &Place, line: &Rc<Line>, fault: Fault, effort: &mut Effort) -> Judged {
        let (search, most) = (self.search(line, None), self.most_effort());
        let by_letters = |effort: &mut Effort| search.by_letters(self.machine_at(above), line, most / 256, effort);
        match (line.flaw.is_some().then(|| effort.within(most, by_letters)).flatten(), &line.flaw) {
            (Some(walk), _) => Ok(self.place_after(above, walk, line, effort)),
            (_, Some(flaw)) if !flaw.is_read => Err(Fault::Unreadable),
            _ if line.is_ill_typed() && fault != Fault::Undecided => Err(Fault::IllTyped),
            _ => Err(fault),
        }
    }

    fn place_after(&self, above: &Place, walk: Walk, line: &Rc<Line>, effort: &mut Effort) -> Rc<Place> {
        let left_out = self.lines_along(&walk, line, effort).saturating_sub(1);
        self.place(above, Some(walk.machine), line, Some(left_out), effort)
    }

    /// The searches that take one way each.
    fn nearby<'m>(&self, search: &Search, from: &'m Machine, effort: &mut Effort) -> Found<'m> {
        let most = self.most_effort();
        if search.forms.is_empty() {
            return Err(Miss::Unreachable);
        }
        if search.is_at(from, effort) {
            return Ok(Walk::new(from, None));
        }
        // Where the order matters, a derivation that follows the default one must not be led off it.
        let usual = |effort: &mut Effort| search.in_default_order(from, None, effort);
        let usual = (!from.fires_only_needed_work()).then(|| effort.within(most, usual)).flatten();
        usual.map_or_else(|| effort.within(most, |effort| search.guided(from, None, effort)), Ok)
    }

    fn far_away<'m>(&self, search: &Search, from: &'m Machine, effort: &mut Effort) -> Found<'m> {
        let most = self.most_effort();
        if from.fires_only_needed_work() {
            // No walk is guided by the lines of `--into all`.
            return effort
                .within(most / 32, |effort| search.in_default_order(from, None, effort))
                .ok_or(Miss::Unreachable);
        }
        match effort.within(most, |effort| search.in_all_orders(from, effort)) {
            Err(Miss::Unknown) => {
                effort.within(most, |effort| search.with_other_seeds(from, effort)).ok_or(Miss::Unknown)
            }
            found => found,
        }
    }

    fn has_other_value(&self, line: &Line, effort: &mut Effort) -> bool {
        let strategy = if self.rules.any_order { Strategy::Need } else { self.rules.strategy };
        let mut value = |line| {
            let start = Line::start(line, &self.exercise, strategy).filter(|_| self.exercise.keeps_value())?;
            effort.within(self.most_effort(), |effort| start.value(&self.exercise, effort))
        };
        let values = value(&self.query).and_then(|own| Some((own, value(line)?)));
        values.is_some_and(|(own, other)| !Comparison::are_equal(own, other))
    }

    /// The standard order knows neither cycles nor free variables, so the strategies that do are asked too.
    fn in_any_order(&self, above: &Place, line: &Line, effort: &mut Effort) -> Result<(), Miss> {
        let (exercise, most) = (&*self.exercise, self.most_effort());
        let from = |strategy| above.query.start(exercise, strategy).map(|start| &start.machine).ok_or(Miss::Unknown);
        let (by_name, start) = (from(Strategy::Outermost)?, line.start(exercise, Strategy::Outermost));
        let mut is_cut = false;
        for (index, form) in line.forms(start).into_iter().enumerate() {
            match effort.within(most, |effort| reduces(exercise, by_name, form, start.filter(|_| index == 0), effort)) {
                Ok(()) => return Ok(()),
                Err(miss) => is_cut |= matches!(miss, Miss::Unknown),
            }
        }
        for strategy in Strategy::ALL.into_iter().filter(|&own| own != Strategy::None || !by_name.is_functional()) {
            let (from, search) = (from(strategy)?, self.search(line, line.start(exercise, strategy)));
            let nearby = self.nearby(&search, from, effort);
            let far_away = |miss| if from.is_functional() { Err(miss) } else { self.far_away(&search, from, effort) };
            match nearby.or_else(far_away) {
                Ok(_) => return Ok(()),
                Err(miss) => is_cut |= matches!(miss, Miss::Unknown) && !from.is_functional(),
            }
        }
        Err(if is_cut { Miss::Unknown } else { Miss::Unreachable })
    }

    fn lines_along(&self, walk: &Walk, line: &Line, effort: &mut Effort) -> usize {
        let width = line.letters.first().map_or(0, |letters| 4 * letters.len()) + 400;
        effort.within(self.most_effort(), |effort| walk.lines(&self.exercise, width, effort))
    }

    /// In any order, the lines left out are those by which the rest of `derive` has become shorter.
    fn place(
        &self,
        above: &Place,
        state: Option<Machine>,
        line: &Rc<Line>,
        left_out: Option<usize>,
        effort: &mut Effort,
    ) -> Rc<Place> {
        let mut lines_after = |line: &Line| {
            let mut walk = Walk::new(&line.start(&self.exercise, Strategy::Need)?.machine, None);
            effort.finishes(&mut walk.machine, self.rules.max_steps).then(|| self.lines_along(&walk, line, effort))
        };
        let saved = (self.rules.any_order && left_out != Some(0))
            .then(|| Some(lines_after(&above.query)?.saturating_sub(lines_after(line)? + 1)));
        let left_out = left_out.into_iter().chain(saved.flatten()).min().unwrap_or(0);
        Place::new(state, Some(line.clone()), &above.query, left_out)
    }
}
