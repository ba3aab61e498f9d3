//! Why a run went wrong, in the user's calls. One replay finds the steps of those calls, and another reads them back.

use std::collections::BTreeMap;

use super::{Watch, run};
use crate::engine::{End, Engine};
use crate::machine::{Link, Machine, Trail};

/// A runaway shows early, so the replay of a run that reached a limit stops here.
const ENOUGH: u64 = 1 << 21;
/// Fewer nested calls than this are no runaway.
const FEWEST: u64 = 4;
const STRIDE: u64 = 8192;

/// The nested calls of one function.
pub struct Calls {
    pub count: u64,
    /// The outermost, up to three.
    pub first: Vec<String>,
    pub last: String,
}

pub enum Runaway {
    /// A function that keeps calling itself, with all its calls in the run.
    Recursion { name: String, calls: u64, first: Vec<String> },
    /// The calls that the run is stuck in, from the inside out.
    Within(Vec<Calls>),
}

/// Runs a scout for this many steps. Gives it with the calls that led there, unless the watch stops it.
fn replay(start: &Machine, steps: u64, watch: Watch) -> Option<(Machine, Vec<Link>)> {
    let (mut machine, mut trail) = (start.as_scout(), Trail::default());
    while machine.end().is_none() && machine.steps() < steps {
        machine.follow(STRIDE.min(steps - machine.steps()), &mut trail);
        machine.take_output();
        watch(machine.steps()).then_some(())?;
    }
    let chain = machine.chain(&trail);
    Some((machine, chain))
}

fn read_back(start: &Machine, chain: &[Link], needs_last: bool, watch: Watch) -> Option<Vec<Calls>> {
    let steps = chain.iter().flat_map(|link| link.first().iter().chain(needs_last.then_some(&link.last)));
    let mut texts: BTreeMap<_, _> = steps.map(|&step| (step, String::new())).collect();
    let mut machine = start.as_scout();
    for (&step, text) in &mut texts {
        run(&mut machine, step, |machine| {
            machine.take_output();
            watch(machine.steps())
        });
        *text = (machine.steps() == step && machine.end().is_none()).then(|| machine.next_call())?;
    }
    let text = |step| texts.get(&step).cloned().unwrap_or_default();
    let calls = |link: &Link| Calls {
        count: link.count,
        first: link.first().iter().copied().map(text).collect(),
        last: text(link.last),
    };
    Some(chain.iter().map(calls).collect())
}

/// Of the library's calls, only the one that the user made is kept, and the innermost if `keeps_innermost`. Each is given
/// as it was first called.
fn trimmed(mut chain: Vec<Link>, keeps_innermost: bool) -> Vec<Link> {
    let inside = chain.iter().take_while(|link| !link.is_users).count();
    chain[..inside].iter_mut().for_each(|link| (link.count, link.last) = (1, link.first()[0]));
    let outermost = inside.saturating_sub(1);
    chain.drain(usize::from(keeps_innermost).min(outermost)..outermost);
    chain
}

/// The calls that led to the error of a run of this many steps, from the inside out. There are none if the error is
/// in none of the user's functions, or in the only call, which the message has.
pub fn calls_to_error(start: &Machine, steps: u64, watch: Watch) -> Option<Vec<Calls>> {
    let (machine, chain) = replay(start, steps, watch)?;
    let has_failed = matches!(machine.end(), Some(End::Error(_)));
    drop(machine);
    let says_more = match &chain[..] {
        [only] => only.count > 1 || only.last + 1 < steps && only.last > 0,
        _ => true,
    };
    (has_failed && says_more && chain.iter().any(|link| link.is_users)).then_some(())?;
    read_back(start, &trimmed(chain, true), true, watch)
}

/// What keeps `stopped` from ending. If it `is_full`, where the last firing happened to be says nothing of why.
pub fn runaway(start: &Machine, stopped: &Machine, is_full: bool, watch: Watch) -> Option<Runaway> {
    let (machine, chain) = replay(start, stopped.steps().min(ENOUGH), watch)?;
    let is_whole = machine.steps() == stopped.steps();
    let goes_on = |link: &&Link| is_whole || stopped.calls_of(link) > machine.calls_of(link);
    let recursions = chain.iter().filter(|link| link.is_users && link.count >= FEWEST).filter(goes_on);
    if let Some(link) = recursions.max_by_key(|link| link.count) {
        let first = read_back(start, std::slice::from_ref(link), false, watch)?.pop()?.first;
        return Some(Runaway::Recursion { name: stopped.name_in(link), calls: stopped.calls_of(link), first });
    }
    // It began after the replay's end, or it is not a recursion of the user's.
    match stopped.busiest().filter(|busiest| Some(busiest) != machine.busiest().as_ref()) {
        Some((name, calls)) => Some(Runaway::Recursion { name, calls, first: Vec::new() }),
        None if !is_full && chain.first().is_some_and(|link| goes_on(&link) || !link.is_users) => {
            read_back(start, &trimmed(chain, false), true, watch).map(Runaway::Within)
        }
        None => None,
    }
}
