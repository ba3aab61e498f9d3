//! The rewriter as an `Engine`.

use std::rc::Rc;

use super::{Rewriter, Turn, census, key};
use crate::engine::{End, Engine, Firing, Id, Kind, Ledger, Notation, Part, Snapshot, Tally, Upcoming, Window};
use crate::lmntal::show::Terms;

impl Engine for Rewriter {
    fn duplicate(&self) -> Box<dyn Engine> {
        Box::new(self.clone())
    }

    fn scout(&self) -> Box<dyn Engine> {
        let mut scout = Box::new(self.clone());
        scout.world.is_scout = true;
        scout
    }

    fn steps(&self) -> u64 {
        self.steps
    }

    fn end(&self) -> Option<&End> {
        self.end.as_ref()
    }

    fn advance(&mut self, steps: u64) {
        self.take_steps(steps, |_| {});
    }

    fn advance_with(&mut self, steps: u64, ledger: &mut Ledger) {
        self.take_steps(steps, |after| ledger.curve.note_last(after.steps, after.graph.size));
    }

    fn size(&self) -> u64 {
        self.graph.size
    }

    fn census(&self) -> Vec<Part> {
        census::census(&self.graph, &self.rules)
    }

    fn upcoming(&self) -> Option<Upcoming<'_>> {
        let found = self.next()?;
        let rule = self.rules.rule(found.rule);
        let chief = found.membranes.get(1).unwrap_or(&found.membranes[0]);
        let call = if rule.head.atoms.is_empty() {
            self.graph.membrane(*chief).id
        } else {
            self.graph.atom(found.atoms[0]).id
        };
        Some(Upcoming { rule: &rule.name, kind: rule.kind, definition: &rule.name, in_prelude: rule.is_standard, call })
    }

    fn rule_names(&self) -> Vec<&str> {
        self.rules.all.iter().map(|rule| &*rule.name).collect()
    }

    /// LMNtal has no calls: a firing is over in one step.
    fn is_running(&self, _call: Id) -> bool {
        false
    }

    fn enabled(&self, most: usize, _: Notation) -> Vec<Firing> {
        let terms = Terms::new(&self.graph, &self.rules);
        (0..most).map_while(|index| self.nth_enabled(index)).map(|found| terms.explain(&found)).collect()
    }

    fn count_enabled(&self) -> usize {
        self.listing().count
    }

    fn choose(&mut self, index: usize) {
        if let Some(chosen) = self.nth_enabled(index) {
            self.notes.found = chosen;
            self.turn = Turn::Chosen;
            self.round.clear();
        }
    }

    fn begin_round(&mut self) {
        self.plan_round();
    }

    fn in_round(&self) -> bool {
        self.turn == Turn::InRound && self.end.is_none()
    }

    fn snapshot(&self, window: &Window) -> Snapshot {
        let snapshot = Terms::new(&self.graph, &self.rules).snapshot(self.next(), window, self.settings.hide_rules);
        let news = self.world.news_of(self.steps, window.atom_width);
        Snapshot { news, step: self.steps, end: self.end.clone(), ..snapshot }
    }

    fn answer(&self) -> String {
        Terms::new(&self.graph, &self.rules).answer(&self.settings)
    }

    fn output(&self) -> &str {
        &self.world.printed
    }

    fn lines_read(&self, most: usize) -> Vec<(usize, Rc<str>)> {
        self.world.last_lines_read(most)
    }

    fn key(&self) -> Vec<u8> {
        let mut key = key::key(&self.graph);
        // A firing that fails leaves the graph as it was.
        key.push(u8::from(!matches!(self.end, None | Some(End::Value))));
        self.world.add_to_key(&mut key);
        key
    }

    fn tally(&self) -> Tally {
        let mut rules: Vec<(String, Kind, u64)> = Vec::new();
        let mut places = rustc_hash::FxHashMap::default();
        for (rule, &(count, _)) in self.rules.all.iter().zip(&self.fired).filter(|(_, fired)| fired.0 > 0) {
            let at = *places.entry(&rule.name).or_insert(rules.len());
            rules.extend((at == rules.len()).then(|| (rule.name.to_string(), rule.kind, 0)));
            rules[at].2 += count;
        }
        Tally { rules, cells: self.graph.count_membranes(), peak_cells: self.peak_cells }
    }

    fn bytes(&self) -> usize {
        size_of::<Self>()
            + self.graph.bytes()
            + self.agenda.bytes()
            + size_of_val(&self.fired[..])
            + self.round.len() * 256
            + self.world.bytes()
    }

    fn used_seed(&self) -> bool {
        self.used_seed || self.world.seed != self.settings.seed
    }
}
