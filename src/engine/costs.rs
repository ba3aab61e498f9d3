//! What a run costs: its size over its steps, whose steps they are, and what a state is made of.

/// A step, and the size of the state after it.
pub type Sample = (u64, u64);

/// With the first, the last and the open one, a curve has fewer than 1,000 samples.
const MOST_STRETCHES: usize = 996;

/// Size over steps, in bounded memory: the highest sample of each stretch. The stretches double as the run goes on.
#[derive(Clone, Default)]
pub struct Curve {
    closed: Vec<Sample>,
    closed_peak: Sample,
    /// The highest sample of the stretch that ends before `until`.
    open: Sample,
    until: u64,
    doublings: u32,
    first: Sample,
    last: Sample,
}

/// Of two equal sizes, the earlier counts.
fn higher(earlier: Sample, later: Sample) -> Sample {
    if later.1 > earlier.1 { later } else { earlier }
}

impl Curve {
    #[inline(always)]
    pub fn note(&mut self, step: u64, size: u64) {
        if step >= self.until {
            self.begin_stretch((step, size));
        } else if size > self.open.1 {
            self.open = (step, size);
        }
    }

    /// The same for the latest state, which is kept whatever its size.
    pub fn note_last(&mut self, step: u64, size: u64) {
        self.note(step, size);
        self.last = (step, size);
    }

    #[cold]
    fn begin_stretch(&mut self, sample: Sample) {
        if self.until == 0 {
            self.first = sample;
        } else {
            self.closed.push(self.open);
            self.closed_peak = self.peak();
        }
        if self.closed.len() == MOST_STRETCHES {
            self.closed = self.closed.chunks(2).map(|pair| higher(pair[0], pair[1])).collect();
            self.doublings += 1;
        }
        (self.open, self.until) = (sample, sample.0 + (1 << self.doublings));
    }

    /// The first of the largest states.
    pub fn peak(&self) -> Sample {
        higher(self.closed_peak, self.open)
    }

    pub fn samples(&self) -> Vec<Sample> {
        let mut samples = [&[self.first], &self.closed[..], &[self.open, self.last]].concat();
        samples.dedup_by_key(|sample| sample.0);
        samples
    }
}

/// What an engine writes down while it is profiled. Only that engine knows what its accounts stand for.
#[derive(Default)]
pub struct Ledger {
    pub curve: Curve,
    /// The steps of each account.
    pub accounts: Vec<u64>,
    /// By the place of an atom: what tells it from others there, and the account of its last firing.
    pub last_accounts: Vec<(u32, u32)>,
}

/// One of the user's functions, or a rule of LMNtal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cost {
    pub name: String,
    pub calls: u64,
    pub steps: u64,
}

/// All of one name in a state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    pub name: String,
    pub kind: PartKind,
    pub count: u64,
    /// Where most of them come from, as in "built by `foldl` at line 3".
    pub origin: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum PartKind {
    /// A call or an operator that nothing has asked for yet.
    Delayed,
    /// One that is under way.
    Waiting,
    Constructor,
    /// An atom of LMNtal.
    Atom,
    /// Its name is a noun, such as `membrane`.
    Other,
}

impl Part {
    /// One part for each name, the largest first. It has the kind of its largest group.
    pub fn merged(mut groups: Vec<Part>) -> Vec<Part> {
        groups.retain(|group| group.count > 0);
        groups.sort_by(|a, b| (&a.name, &a.origin, a.kind).cmp(&(&b.name, &b.origin, b.kind)));
        let total = |groups: &[Part]| groups.iter().map(|group| group.count).sum::<u64>();
        let merge = |named: &[Part]| {
            let chief = named.chunk_by(|a, b| a.origin == b.origin).max_by_key(|alike| total(alike))?;
            let largest = chief.iter().max_by_key(|group| group.count)?;
            let origin = largest.origin.clone().filter(|_| 2 * total(chief) >= total(named));
            Some(Part { count: total(named), origin, ..largest.clone() })
        };
        let mut parts: Vec<_> = groups.chunk_by(|a, b| a.name == b.name).filter_map(merge).collect();
        parts.sort_by_key(|part| std::cmp::Reverse(part.count));
        parts
    }
}
