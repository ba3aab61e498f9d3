//! Classes of several types: their superclasses, and the types that their functional dependencies decide.

use super::messages::{Reason, too_large};
use super::solve::Wanted;
use super::store::Clash;
use super::{Checker, Store, Ty};
use crate::library::KnownClass;
use crate::tree::ty::{ClassId, Head};
use crate::types::{Checked, Program};

impl Program {
    fn types_in(&self, store: &mut Store, class: ClassId, ty: Ty) -> Vec<Ty> {
        let several = store.shape(ty).filter(|_| self.class(class).arity != 1);
        several.map_or(vec![ty], |(_, types)| types.to_vec())
    }

    /// The pairs of types that are not yet equal, but must be by the instances of a class.
    pub(super) fn decided_by_instances(&self, store: &mut Store, id: ClassId, ty: Ty) -> Vec<(Ty, Ty)> {
        let (class, types, mut pairs) = (self.class(id), self.types_in(store, id, ty), Vec::new());
        for [from, to] in &class.dependencies {
            for instance in self.instances_at(id, Some(Head::Tuple(class.arity as u32))) {
                let (heads, mut variables) = (class.types(&instance.head.ty), vec![None; instance.head.names.len()]);
                if !from.iter().all(|&at| store.fits(&heads[at], types[at], &mut variables)) {
                    continue;
                }
                let open = to.iter().filter(|&&at| !store.fits(&heads[at], types[at], &mut variables.clone()));
                let open: Vec<_> = open.collect();
                let mut variables = variables.into_iter().map(|own| own.unwrap_or_else(|| store.fresh())).collect();
                pairs.extend(open.into_iter().map(|&at| (types[at], store.import(&heads[at], &mut variables))));
            }
        }
        pairs
    }
}

impl Checker<'_> {
    pub(super) fn types_in(&mut self, class: ClassId, ty: Ty) -> Vec<Ty> {
        self.program.types_in(&mut self.store, class, ty)
    }

    /// A predicate, and those of its superclasses.
    pub(super) fn implied(&mut self, class: ClassId, ty: Ty) -> Vec<(ClassId, Ty)> {
        let mut types = self.types_in(class, ty);
        let above =
            self.program.above(class).iter().map(|above| (above.class, self.store.import(&above.ty, &mut types)));
        [(class, ty)].into_iter().chain(above).collect()
    }

    /// Makes equal what an equality or a dependency says is equal. Gives whether that was new.
    pub(super) fn improve(&mut self, wanted: &Wanted, open: &[Wanted]) -> Checked<bool> {
        let (program, mut pairs) = (self.program, Vec::new());
        for (class, ty) in self.implied(wanted.class, wanted.ty) {
            let types = self.types_in(class, ty);
            pairs.extend((program.known_as(class) == KnownClass::Equality).then(|| (types[0], types[1])));
            self.store.charge(self.given.len() + open.len());
            let others = self.given.iter().copied().chain(open.iter().map(|other| (other.class, other.ty)));
            for (_, other) in others.filter(|other| other.0 == class) {
                let others = program.types_in(&mut self.store, class, other);
                for [from, to] in &program.class(class).dependencies {
                    if from.iter().all(|&at| self.store.is_same(types[at], others[at])) {
                        pairs.extend(to.iter().map(|&at| (types[at], others[at])));
                    }
                }
            }
            pairs.extend(program.decided_by_instances(&mut self.store, class, ty));
        }
        pairs.retain(|&(found, expected)| !self.store.is_same(found, expected));
        for &(found, expected) in &pairs {
            self.expect(&wanted.origin.span, found, expected, Reason::Decided(wanted.class))?;
        }
        Ok(!pairs.is_empty())
    }

    /// Applies `settle` to each type that others decide, if all their unknowns are at levels that `are_settled`.
    pub(super) fn settle_dependents(
        &mut self,
        all: &[Wanted],
        are_settled: impl Fn(u32) -> bool,
        settle: impl Fn(&mut Store, Ty) -> Result<(), Clash>,
    ) -> Checked<()> {
        let relations = all.iter().filter(|wanted| self.program.class(wanted.class).arity > 1);
        let mut goes_on = true;
        while std::mem::take(&mut goes_on) {
            for wanted in relations.clone() {
                for (class, ty) in self.implied(wanted.class, wanted.ty) {
                    let types = self.types_in(class, ty);
                    for sides in &self.program.class(class).dependencies {
                        let [from, to] = sides.each_ref().map(|side| {
                            side.iter().all(|&at| self.store.variables(types[at]).iter().all(|own| are_settled(own.1)))
                        });
                        if from && !to {
                            let settled = sides[1].iter().try_for_each(|&at| settle(&mut self.store, types[at]));
                            settled.map_err(|_| too_large(&wanted.origin.span))?;
                            goes_on = true;
                        }
                    }
                }
            }
        }
        Ok(())
    }
}
