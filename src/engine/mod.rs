//! What the CCFL machine and the LMNtal engine have in common. Runners and views know only this.

mod costs;
mod end;
mod files;
mod input;
mod reason;
mod settings;
mod snapshot;
mod strategy_file;
mod term_text;

pub use costs::{Cost, Curve, Ledger, Part, PartKind, Sample};
pub use end::{End, Limit, Stuck};
pub use files::{Disk, FileError};
pub use input::{Input, ReadLine, Reading};
pub use reason::{Closing, Depth, Detail, Guard, Justification, Reason, Written};
pub use settings::{AppMode, Language, Notation, Order, Settings, Strategy};
pub use snapshot::{Cell, CellState, Conjunction, Firing, Id, Kind, Link, ShownAtom, Snapshot, Window};
pub use strategy_file::{Control, Encoding, StrategyFile};
pub use term_text::{Break, Gap, TermText};

/// A state that is rewritten one firing at a time.
///
/// Until it ends, an engine has always picked its next firing. It is deterministic: a copy that gets
/// the same calls goes through the same states, names and ids included.
pub trait Engine: std::any::Any {
    fn duplicate(&self) -> Box<dyn Engine>;

    /// Puts a copy in place of `other`, whose memory it may use again.
    fn duplicate_over(&self, other: &mut Box<dyn Engine>) {
        *other = self.duplicate();
    }

    /// A copy for looking ahead. Where it would have to ask for input, it ends as interrupted.
    fn scout(&self) -> Box<dyn Engine> {
        self.duplicate()
    }

    /// How many firings led here.
    fn steps(&self) -> u64;

    /// Why nothing more can fire. An engine keeps `max-size` and `print-limit`; `max-steps` is the
    /// runner's.
    fn end(&self) -> Option<&End>;

    /// Fires up to `steps` times, and at least once unless it has ended. It returns early after
    /// costly work, so that the caller can look for an interrupt.
    fn advance(&mut self, steps: u64);

    /// The same, and writes down the size of each state and whose steps they are.
    fn advance_with(&mut self, steps: u64, ledger: &mut Ledger);

    /// What the ledger of the whole run says. The steps add up to the run's. Unless the engine knows better, they
    /// go by rule, and each firing is a call.
    fn costs(&self, _ledger: &Ledger) -> Vec<Cost> {
        self.tally().rules.into_iter().map(|(name, _, steps)| Cost { name, calls: steps, steps }).collect()
    }

    /// Its live atoms and constructors.
    fn size(&self) -> u64;

    /// What makes up that size, the largest part first. It takes a pass over the state.
    fn census(&self) -> Vec<Part>;

    /// The next firing in brief; cheap enough to ask at every step.
    fn upcoming(&self) -> Option<Upcoming<'_>>;

    /// Every name that `upcoming` may give to a rule or a definition in this run.
    fn rule_names(&self) -> Vec<&str>;

    /// To be called before the first firing.
    fn set_depth(&mut self, _depth: &Depth) {}

    /// What the next firing is to a derivation. Unless the engine knows better, each is a line.
    fn reason(&self, _detail: Detail) -> Reason {
        let line = |next: Upcoming| Justification::new(next.call, next.rule.into(), Some(next.rule.into()));
        self.upcoming().map_or(Reason::Silent, |next| Reason::Line(line(next)))
    }

    /// The state as a line of a derivation, or one of its guards while that is there.
    fn written(&self, _guard: Option<Guard>, detail: Detail) -> Option<Written> {
        Some(Written { term: self.snapshot(&Window::term_only(detail.width)).term, locals: None })
    }

    /// The call that the last step closed or ended, if it was one that does not show its equations.
    fn closing(&self) -> Option<Closing> {
        None
    }

    /// What a line has in place of an atom inside the library, if that is not the atom itself.
    fn in_line(&self, _atom: Id, _width: usize) -> Option<String> {
        None
    }

    /// What the last step bound and whom that woke, in the terms of the source.
    fn news(&self) -> Vec<String> {
        Vec::new()
    }

    /// Whether the call that `upcoming` named has yet to reach its value.
    fn is_running(&self, call: Id) -> bool;

    /// The first `most` enabled firings.
    fn enabled(&self, most: usize, notation: Notation) -> Vec<Firing>;

    /// How many firings are enabled.
    fn count_enabled(&self) -> usize;

    /// How many of the first enabled firings lead to every outcome there is.
    fn count_explored(&self) -> usize {
        self.count_enabled()
    }

    /// Makes the enabled firing at this index the next one.
    fn choose(&mut self, index: usize);

    /// Makes all enabled firings the next ones. Each is skipped if an earlier one disabled it.
    fn begin_round(&mut self);

    /// Whether the next firing belongs to the round that was begun.
    fn in_round(&self) -> bool;

    fn snapshot(&self, window: &Window) -> Snapshot;

    /// The state on one line, as `eval` prints it once the engine has ended.
    fn answer(&self) -> String;

    /// All that the program has printed so far.
    fn output(&self) -> &str {
        ""
    }

    /// The last `most` lines of input that it has read, each with the length that the output had then.
    fn lines_read(&self, _most: usize) -> Vec<(usize, std::rc::Rc<str>)> {
        Vec::new()
    }

    /// Equal exactly for states that are equal up to link names.
    fn key(&self) -> Vec<u8>;

    fn tally(&self) -> Tally;

    /// Roughly the bytes that a duplicate takes.
    fn bytes(&self) -> usize;

    /// Whether the seed has decided anything.
    fn used_seed(&self) -> bool;
}

pub struct Upcoming<'a> {
    pub rule: &'a str,
    pub kind: Kind,
    /// The definition that the rule comes from: `fac` for `fac.if`. Other rules give their name.
    pub definition: &'a str,
    /// Whether the atom that fires was written in the prelude, or calls one of its functions.
    pub in_prelude: bool,
    /// The atom that fires.
    pub call: Id,
}

/// What a run has done so far.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    /// Each rule that fired, and how often.
    pub rules: Vec<(String, Kind, u64)>,
    pub cells: usize,
    pub peak_cells: usize,
}

impl Tally {
    pub fn steps(&self, kind: Kind) -> u64 {
        self.rules.iter().filter(|rule| rule.1 == kind).map(|rule| rule.2).sum()
    }
}
