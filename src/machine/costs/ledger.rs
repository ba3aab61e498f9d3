//! Whose steps they are. There is an account for each site, and after those one for each function.

use std::collections::BTreeMap;

use super::names::{Owners, is_users, name_of};
use crate::compile::{FunctionId, Head};
use crate::engine::{Cost, Ledger};
use crate::machine::fire::step::{Observer, Step};
use crate::machine::store::term::AtomId;
use crate::machine::{Fixed, Machine};

/// What is written in no function.
const QUERY: &str = "(query)";

struct Bookkeeper<'a> {
    ledger: &'a mut Ledger,
    /// The account that gets the steps after `since`. One firing may be several control steps.
    account: u32,
    since: u64,
}

impl Bookkeeper<'_> {
    #[inline(always)]
    fn turn_to(&mut self, account: u32, step: u64) {
        self.ledger.accounts[self.account as usize] += step - self.since;
        (self.account, self.since) = (account, step);
    }
}

impl Observer for Bookkeeper<'_> {
    #[inline(always)]
    fn before(&mut self, machine: &Machine, fixed: &Fixed, atom: AtomId, step: Step) {
        let (node, last) = (&machine.graph[atom], &mut self.ledger.last_accounts);
        let account = match step {
            Step::Rule(function, _) | Step::Mismatch(function) if !fixed.code[function].in_prelude => {
                let account = fixed.code.sites.len() as u32 + function.0;
                if last.len() <= atom.index() {
                    last.resize(machine.graph.atoms.len(), (u32::MAX, 0));
                }
                last[atom.index()] = (node.born, account);
                account
            }
            // A result keeps the site of its call, which may be in the library. Handing it on is its function's work.
            _ if node.head == Head::Value => {
                last.get(atom.index()).filter(|last| last.0 == node.born).map_or(node.user_site().0, |last| last.1)
            }
            _ => node.user_site().0,
        };
        self.ledger.curve.note(machine.meter.steps(), machine.live_size());
        self.turn_to(account, machine.meter.steps());
    }
}

impl Machine {
    /// Literals are part of the program, so they do not count.
    #[inline(always)]
    pub(in crate::machine) fn live_size(&self) -> u64 {
        self.graph.size.saturating_sub(self.fixed.constants_size) as u64
    }

    pub(in crate::machine) fn keep_ledger(&mut self, steps: u64, ledger: &mut Ledger) {
        let code = &self.fixed.code;
        ledger.accounts.resize((code.sites.len() + code.functions.len()).max(1), 0);
        let mut bookkeeper = Bookkeeper { ledger, account: 0, since: self.meter.steps() };
        self.meter.refuel(steps.max(1));
        self.with_links(|machine, fixed, links| machine.run_observed(fixed, links, &mut bookkeeper));
        bookkeeper.turn_to(0, self.meter.steps());
    }

    /// The copies of an overloaded function count together.
    pub(in crate::machine) fn read_ledger(&self, ledger: &Ledger) -> Vec<Cost> {
        let (code, owners) = (&self.fixed.code, Owners::new(&self.fixed.code));
        let mut by_owner = BTreeMap::<_, (u64, u64)>::new();
        let sites = code.sites.iter().map(|site| (&site.span, None));
        let functions = (0..).map(FunctionId).zip(&code.functions);
        let functions = functions.map(|(id, function)| (&function.span, is_users(function).then_some(id)));
        for ((span, own), &steps) in sites.chain(functions).zip(&ledger.accounts).filter(|(_, steps)| **steps > 0) {
            let total = by_owner.entry(own.or_else(|| owners.of(span))).or_default();
            *total = (total.0 + own.map_or(0, |id| self.meter.firings_of(id)), total.1 + steps);
        }
        let mut by_name = BTreeMap::<_, (u64, u64)>::new();
        for (owner, (calls, steps)) in by_owner {
            let total = by_name.entry(owner.map_or(QUERY.into(), |id| name_of(code, &code[id]))).or_default();
            *total = (total.0 + if owner.is_some() { calls } else { 1 }, total.1 + steps);
        }
        by_name.into_iter().map(|(name, (calls, steps))| Cost { name, calls, steps }).collect()
    }
}
