//! The steps of a search that look at what a guard mentions.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::search::{Search, Watched};
use crate::lmntal::arithmetic::compare;
use crate::lmntal::graph::{AtomRef, Port};
use crate::lmntal::label::{Functor, Label};
use crate::lmntal::rules::guard::{Operand, Property, Test, Type};

impl Search<'_> {
    #[inline]
    pub fn unary(&mut self, index: usize) -> bool {
        let (typed, found) = (&self.rule.head.typed[index], &self.notes.found);
        let atom = self.graph.peer(found.port(typed.roots[0])).atom;
        let actual = self.graph.atom(atom);
        let has_type = match self.rule.guard.types[index] {
            Type::Int => matches!(actual.functor, Functor::INT | Functor::BIG),
            Type::Float => actual.functor == Functor::FLOAT,
            Type::Text => actual.functor == Functor::TEXT,
            Type::Hyperlink => actual.functor == Functor::HYPERLINK,
            Type::Unary | Type::Ground => actual.arity == 1,
        };
        let fits = has_type && actual.membrane == found.membranes[typed.membrane] && self.is_untaken(atom);
        if fits {
            let found = &mut self.notes.found;
            self.taken.push(atom);
            found.atoms[self.rule.head.atoms.len() + index] = atom;
            found.values[index] = self.graph.label(atom);
        }
        fits
    }

    /// Collects the atoms behind a context's first root. They must reach all its roots, and nothing else.
    pub fn ground(&mut self, index: usize) -> bool {
        let (graph, typed, found) = (self.graph, &self.rule.head.typed[index], &mut self.notes.found);
        let roots: SmallVec<[Port; 2]> = typed.roots.iter().map(|&root| found.port(root)).collect();
        let (membrane, first) = (found.membranes[typed.membrane], graph.peer(roots[0]));
        found.grounds.resize(found.grounds.len().max(index + 1), Vec::new());
        let atoms = &mut found.grounds[index];
        atoms.clear();
        // A link from one root straight to the other is a term without atoms.
        if roots[1..] == [first] {
            return true;
        }
        let (mut seen, mut followed, mut at) = (FxHashSet::default(), FxHashSet::default(), 0);
        let mut admit = |atom: AtomRef, atoms: &mut Vec<AtomRef>| {
            let fits = graph.atom(atom).membrane == membrane && !self.taken.contains(&atom);
            atoms.extend((fits && seen.insert(atom)).then_some(atom));
            fits
        };
        let local = self.rule.guard.locals.get(&index).filter(|local| local.is_followed);
        let mut is_ground = admit(first.atom, atoms);
        while is_ground && let Some(&atom) = atoms.get(at) {
            is_ground = graph.peers(atom).iter().all(|peer| roots.contains(peer) || admit(peer.atom, atoms));
            if let Some(local) = local
                && let Some(hyperlink) = graph.hyperlink(&graph.label(atom))
                && local.includes(hyperlink.attribute.as_ref())
                && followed.insert(hyperlink.id)
            {
                let mut ends = hyperlink.ends.iter().filter(|&&end| graph.atom(end).membrane == membrane);
                is_ground &= ends.all(|&end| admit(end, atoms));
                self.notes.is_volatile = true;
            }
            at += 1;
        }
        self.notes.tries += atoms.len() as u64;
        self.notes.watched.extend(atoms.iter().map(|&atom| (Watched::Atom(atom), roots[0].atom)));
        is_ground && roots.iter().all(|&root| seen.contains(&graph.peer(root).atom))
    }

    #[inline]
    pub fn test(&mut self, test: &Test) -> bool {
        self.notes.tries += 1;
        let found = &mut self.notes.found;
        let [left, right] = test.operands();
        match *test {
            Test::Compute { operation, into, .. } => {
                match operation.apply(found.value(left), found.value(right)) {
                    Ok(value) => {
                        self.notes.tries += if let Label::Big(big) = &value { big.bits() / 512 } else { 0 };
                        found.values[into] = value;
                    }
                    Err(fault) => found.fault = Some(fault),
                }
                true
            }
            Test::Compare { allowed, .. } => allowed.contains(&compare(found.value(left), found.value(right))),
            Test::Same { wanted, .. } if self.rule.guard.ground(left).or(self.rule.guard.ground(right)).is_some() => {
                let code = |operand| found.encode(std::slice::from_ref(operand), self.graph, self.rule, Vec::new());
                (code(left) == code(right)) == wanted
            }
            Test::Same { wanted, .. } => (found.value(left) == found.value(right)) == wanted,
            Test::Inspect { property, into, .. } => {
                self.inspect(property, left).map(|value| self.notes.found.values[into] = value).is_some()
            }
        }
    }

    fn inspect(&mut self, property: Property, operand: &Operand) -> Option<Label> {
        let (found, head) = (&self.notes.found, &self.rule.head);
        let (label, hyperlink) = (found.value(operand), self.graph.hyperlink(found.value(operand)));
        match property {
            Property::Ends => {
                if let (&Operand::Variable(typed), &Label::Hyperlink(place)) = (operand, label) {
                    self.notes.watched.push((Watched::Hyperlink(place), found.port(head.typed[typed].roots[0]).atom));
                }
                Some(Label::Int(hyperlink.map_or(0, |hyperlink| hyperlink.ends.len() as i64)))
            }
            Property::Attribute => hyperlink?.attribute.clone(),
            Property::Class if let Label::Object(object) = label => Some(Label::text(object.class())),
            Property::Class => Some(Label::text(match &*self.rules.symbols[label.functor()].name {
                kind if label.functor().is_data() => kind,
                "<stdin>" | "<stdout>" | "<stderr>" => "port",
                _ => "symbol",
            })),
        }
    }
}
