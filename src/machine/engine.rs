//! The machine as an `Engine`.

use std::any::Any;

use super::Machine;
use super::fire::step::Step;
use super::show::pictures::notation::Labels;
use super::store::graph::Graph;
use crate::compile::Head;
use crate::engine::{
    Closing, Cost, Depth, Detail, End, Engine, Firing, Guard, Id, Ledger, Notation, Part, Reason, Snapshot, Strategy,
    Tally, Upcoming, Window, Written,
};

impl Engine for Machine {
    fn duplicate(&self) -> Box<dyn Engine> {
        Box::new(self.clone())
    }

    /// Touching fresh memory takes longer than the copy itself.
    fn duplicate_over(&self, other: &mut Box<dyn Engine>) {
        let fits = other.bytes() <= 2 * self.bytes();
        let Some(old) = (&mut **other as &mut dyn Any).downcast_mut::<Machine>().filter(|_| fits) else {
            return *other = self.duplicate();
        };
        *old = Machine {
            graph: self.graph.copied_over(std::mem::replace(&mut old.graph, Graph::new())),
            fixed: self.fixed.clone(),
            agenda: self.agenda.clone(),
            next: self.next.clone(),
            end: self.end.clone(),
            chooser: self.chooser.clone(),
            descent: Default::default(),
            meter: self.meter.clone(),
            size_alarm: self.size_alarm.clone(),
            shared: self.shared.clone(),
            faults: self.faults.clone(),
            news: self.news.clone(),
            world: self.world.clone(),
            work_names: self.work_names.clone(),
            calls: self.calls.clone(),
            ..*self
        };
    }

    fn scout(&self) -> Box<dyn Engine> {
        Box::new(self.as_scout())
    }

    fn steps(&self) -> u64 {
        self.meter.steps()
    }

    fn end(&self) -> Option<&End> {
        self.end.as_ref()
    }

    fn advance(&mut self, steps: u64) {
        self.meter.refuel(steps.max(1));
        self.with_links(Machine::run);
    }

    fn advance_with(&mut self, steps: u64, ledger: &mut Ledger) {
        self.keep_ledger(steps, ledger);
        ledger.curve.note_last(self.steps(), self.live_size());
    }

    fn costs(&self, ledger: &Ledger) -> Vec<Cost> {
        self.read_ledger(ledger)
    }

    fn size(&self) -> u64 {
        self.live_size()
    }

    fn census(&self) -> Vec<Part> {
        self.take_census()
    }

    fn upcoming(&self) -> Option<Upcoming<'_>> {
        let (code, atom, step) = (&self.fixed.code, self.next.atom, self.next.step);
        let node = self.graph.atoms.get(atom.index()).filter(|_| self.end.is_none())?;
        let (rule, kind) = step.rule(code);
        let definition = if let Step::Rule(id, _) | Step::Mismatch(id) = step { &code[id].owner } else { rule };
        // A control step belongs to the atom that takes the value or asks for it.
        let owner = match step {
            Step::A | Step::B | Step::Join | Step::CAgain => {
                self.graph.first_output(self.graph.cell_of(atom)).map(|edge| &self.graph[edge.consumer])
            }
            _ => None,
        };
        let in_prelude = |node: &super::store::graph::Atom| {
            code.sites.get(node.site.0 as usize).is_some_and(|site| site.in_prelude)
                || matches!(node.head, Head::Function(function) if code[function].in_prelude)
        };
        Some(Upcoming {
            rule,
            kind,
            definition,
            in_prelude: in_prelude(node) || owner.is_some_and(in_prelude),
            call: self.id(atom),
        })
    }

    fn rule_names(&self) -> Vec<&str> {
        let code = &self.fixed.code;
        let definitions = code.functions.iter().map(|function| &*function.owner);
        Step::kinds(code).map(|step| step.rule(code).0).chain(definitions).collect()
    }

    fn set_depth(&mut self, depth: &Depth) {
        self.follow_calls(depth);
    }

    fn reason(&self, detail: Detail) -> Reason {
        if self.end.is_some() { Reason::Silent } else { self.next_reason(detail) }
    }

    fn written(&self, guard: Option<Guard>, detail: Detail) -> Option<Written> {
        match guard {
            Some(guard) => Some(self.part_as_line(self.term_of_guard(guard)?, detail)),
            None => Some(self.state_as_line(detail)),
        }
    }

    fn closing(&self) -> Option<Closing> {
        self.last_closing()
    }

    fn in_line(&self, atom: Id, width: usize) -> Option<String> {
        self.atom_in_line(self.atom_with(atom)?, width)
    }

    fn news(&self) -> Vec<String> {
        self.news_as_written()
    }

    fn is_running(&self, call: Id) -> bool {
        self.end.is_none()
            && self
                .atom_with(call)
                .is_some_and(|atom| self.graph[atom].head != Head::Value || (!self.is_lazy() && self.graph.waits(atom)))
    }

    fn enabled(&self, most: usize, notation: Notation) -> Vec<Firing> {
        let labels = match self.strategy == Strategy::Need || notation == Notation::Source {
            true => Labels::around_next(self, notation),
            false => Labels::plain(notation),
        };
        if self.is_next_alone() {
            return std::iter::once_with(|| self.explain_next(&labels)).take(most).collect();
        }
        let mut copy = self.clone();
        let firings = copy.with_links(Machine::list_all);
        let explain = |firing| {
            copy.with_links(|copy, fixed, links| copy.make_next(fixed, links, firing));
            copy.explain_next(&labels)
        };
        firings.into_iter().take(most).map(explain).collect()
    }

    fn count_enabled(&self) -> usize {
        if self.is_next_alone() { 1 } else { self.clone().with_links(Machine::list_all).len() }
    }

    fn count_explored(&self) -> usize {
        if self.is_next_alone() { 1 } else { self.clone().with_links(Machine::list_enabled).len() }
    }

    fn choose(&mut self, index: usize) {
        self.with_links(|machine, fixed, links| machine.choose_enabled(fixed, links, index));
    }

    fn begin_round(&mut self) {
        if self.end.is_none() {
            self.with_links(Machine::plan_round);
        }
    }

    fn in_round(&self) -> bool {
        self.chooser.in_round() && self.end.is_none()
    }

    fn snapshot(&self, window: &Window) -> Snapshot {
        self.take_snapshot(window)
    }

    fn answer(&self) -> String {
        self.answer_text()
    }

    fn output(&self) -> &str {
        &self.world.output
    }

    fn lines_read(&self, most: usize) -> Vec<(usize, std::rc::Rc<str>)> {
        self.last_lines_read(most)
    }

    fn key(&self) -> Vec<u8> {
        let mut key = self.state_key();
        self.world.add_to_key(&mut key);
        key
    }

    fn tally(&self) -> Tally {
        self.read_meter()
    }

    fn bytes(&self) -> usize {
        size_of::<Machine>()
            + self.graph.bytes()
            + self.world.bytes()
            + self.work_names.bytes()
            + self.calls.bytes()
            + 8 * (self.next.links.len() + self.fixed.code.functions.len())
            + 24 * self.agenda.others.len()
    }

    fn used_seed(&self) -> bool {
        self.chooser.used_seed()
    }
}
