//! Matches types against instances, and chooses among those that overlap. The specialiser asks here too.

use super::solve::Wanted;
use super::store::KEPT_NODE;
use super::{Checker, Numbering, Store, Ty, too_large};
use crate::library::KnownClass;
use crate::stack::grow;
use crate::tree::ty::{ClassId, Head, Predicate, Type};
use crate::types::entities::Instance;
use crate::types::names::Place;
use crate::types::{Checked, Program};

/// The limit on the work of finding one instance for the specialiser.
const MOST_WORK: usize = 10_000_000;

/// An instance, and the types that its variables stand for.
type Match<'a> = (&'a Instance, Vec<Ty>);

impl Store {
    /// Binds the variables of `head` so that it equals `ty` as that stands, if that is possible.
    pub(super) fn fits(&mut self, head: &Type, ty: Ty, variables: &mut [Option<Ty>]) -> bool {
        self.charge(1);
        let Some((expected, patterns)) = head.shape() else {
            let earlier = *variables[head.variables().next().unwrap_or(0) as usize].get_or_insert(ty);
            return self.is_same(earlier, ty);
        };
        let parts = match expected {
            Head::Apply => self.split_last(ty).map(|(function, last)| smallvec::smallvec![function, last]),
            _ => self.shape(ty).filter(|(found, _)| *found == expected).map(|(_, parts)| parts),
        };
        parts.is_some_and(|parts| {
            parts.len() == patterns.len()
                && patterns.iter().zip(parts).all(|(pattern, part)| grow(|| self.fits(pattern, part, variables)))
        })
    }

    fn matching<'a>(&mut self, instance: &'a Instance, ty: Ty) -> Option<Match<'a>> {
        let mut variables = vec![None; instance.head.names.len()];
        self.fits(&instance.head.ty, ty, &mut variables).then_some(())?;
        Some((instance, variables.into_iter().map(|own| own.unwrap_or_else(|| self.fresh())).collect()))
    }

    /// Whether an instance fits some type that the variables of `ty` could make of it, those of a signature too.
    pub(super) fn could_fit(&mut self, instance: &Instance, ty: Ty) -> bool {
        let Ok(ty) = self.export(ty, &mut self.numbering()) else { return false };
        let [ty, head] = [&ty, &instance.head.ty].map(|ty| self.import(ty, &mut Vec::new()));
        self.unify(ty, head).is_ok()
    }

    fn is_more_specific(&mut self, one: &Instance, other: &Instance) -> bool {
        !std::ptr::eq(one, other) && !self.is_exhausted() && {
            let ty = self.import(&one.head.ty, &mut Vec::new());
            self.matching(other, ty).is_some()
        }
    }
}

impl Program {
    /// The instances that fit a type, the best first.
    fn matches(&self, store: &mut Store, class: ClassId, ty: Ty) -> Vec<Match<'_>> {
        let head = store.head(ty);
        let mut all: Vec<_> = self.instances_at(class, head).filter_map(|own| store.matching(own, ty)).collect();
        for index in 1..all.len() {
            let (best, next) = (all[0].0, all[index].0);
            if store.is_more_specific(next, best) || best.overlap.is_incoherent && !store.is_more_specific(best, next) {
                all.swap(0, index);
            }
        }
        all
    }

    /// The instance at a type that is known, and the types that its parameters stand for.
    pub(in crate::types) fn instance_for(&self, class: ClassId, ty: &Type) -> Option<(&Instance, Vec<Type>)> {
        let mut store = Store::default();
        store.allow(MOST_WORK);
        let ty = store.import(&ty.substituted(&|_| Type::Variable(0)), &mut Vec::new());
        let (instance, mut variables) = self.matches(&mut store, class, ty).into_iter().next()?;
        if variables.iter().any(|&variable| store.head(variable).is_none()) {
            self.decide_context(&mut store, instance, &mut variables);
        }
        let parameter = |&number: &u32| store.export(variables[number as usize], &mut Numbering::default()).ok();
        Some((instance, instance.head.parameters.iter().map(parameter).collect::<Option<_>>()?))
    }

    /// Finds the variables of an instance that only the dependencies in its context decide.
    fn decide_context(&self, store: &mut Store, instance: &Instance, variables: &mut Vec<Ty>) {
        let relations = instance.head.context.iter().filter(|own| self.class(own.class).arity > 1);
        // A later one may decide what an earlier one needs.
        for Predicate { class, ty } in relations.clone().chain(relations) {
            let ty = store.import(ty, variables);
            let sides = store.shape(ty).filter(|_| self.known_as(*class) == KnownClass::Equality);
            let pairs = self.decided_by_instances(store, *class, ty);
            for (one, other) in pairs.into_iter().chain(sides.map(|(_, sides)| (sides[0], sides[1]))) {
                _ = store.unify(one, other);
            }
            store.charge(KEPT_NODE);
            if !store.variables(ty).is_empty()
                && !store.is_exhausted()
                && let Some((inner, mut variables)) = self.matches(store, *class, ty).into_iter().next()
            {
                grow(|| self.decide_context(store, inner, &mut variables));
            }
        }
    }

    /// Whether the instance for a type depends on those in it that are passed at run time.
    pub(in crate::types) fn depends_on_passed(&self, class: ClassId, ty: &Type) -> bool {
        if !ty.parts().any(|part| matches!(part.head(), Some(Head::Passed(_)))) {
            return false;
        }
        let mut store = Store::default();
        let exact = store.import(&ty.substituted(&|_| Type::Variable(0)), &mut Vec::new());
        let open = ty.replaced(&|part, _| {
            if let Some(Head::Passed(id)) = part.head() { Some(Type::Variable(id + 1)) } else { None }
        });
        let open = store.import(&open, &mut Vec::new());
        ty.head().is_some_and(Head::is_open)
            || self.matches(&mut store, class, exact).is_empty()
            || self
                .instances_at(class, ty.head())
                .any(|own| store.matching(own, exact).is_none() && store.could_fit(own, open))
    }
}

impl<'a> Checker<'a> {
    /// The instance that provides what is wanted. If it `may_wait`, there is none while an unknown type matters.
    pub(super) fn choose_instance(&mut self, wanted: &Wanted, may_wait: bool) -> Checked<Option<Match<'a>>> {
        let (program, store, &Wanted { class, ty, .. }) = (self.program, &mut self.store, wanted);
        let Some(head) = store.head(ty) else { return Ok(None) };
        let mut matches = program.matches(store, class, ty);
        matches.retain(|(own, _)| !own.overlap.is_special);
        let waits = |store: &mut Store| may_wait && !store.variables(ty).is_empty();
        let Some(&(best, _)) = matches.first() else {
            let is_open = waits(store)
                && (head == Head::Apply
                    || program.class(class).arity > 1
                    || program.instances_at(class, Some(head)).any(|own| store.could_fit(own, ty)));
            // Some type could meet `Num (t a)`, but a repair must not pass by that chance.
            return if is_open && !(self.is_trial && self.is_numeric(class)) {
                Ok(None)
            } else {
                Err(self.no_instance(wanted))
            };
        };
        // The library is checked late, and must not be upset by the instances that a user has added since.
        if self.view.scope.place == Place::Library {
            return Ok(Some(matches.swap_remove(0)));
        }
        let rival = matches[1..].iter().map(|found| found.0).find(|rival| {
            let overrides =
                |(own, _): &Match| (own.overlap.wins || rival.overlap.yields) && store.is_more_specific(own, rival);
            !rival.overlap.is_incoherent && !matches.iter().any(overrides)
        });
        let mut later: Vec<_> = match head {
            Head::Rigid(_) | Head::Apply => {
                program.instances.iter().filter(|(key, _)| key.0 == class).flat_map(|(_, all)| all).collect()
            }
            _ => program.instances_at(class, Some(head)).collect(),
        };
        later.retain(|own| {
            !std::ptr::eq(&***own, best)
                && !own.overlap.is_special
                && store.matching(own, ty).is_none()
                && store.could_fit(own, ty)
        });
        let later = later.into_iter().min_by_key(|own| (own.overlap.is_incoherent, own.span.bytes().start));
        if store.is_exhausted() {
            return Err(too_large(&wanted.origin.span));
        }
        let blocking = later.filter(|own| !own.overlap.is_incoherent && !best.overlap.is_incoherent);
        match (rival, blocking) {
            (Some(_), _) | (_, Some(_)) if waits(store) => return Ok(None),
            (Some(rival), _) => return Err(self.overlapping(wanted, best, rival)),
            (_, Some(later)) if !self.is_in_instance => return Err(self.undecided_overlap(wanted, best, later)),
            // A run is inside this instance only if the other does not fit.
            _ if best.span.contains(&wanted.origin.span) => {}
            _ => later.into_iter().for_each(|later| self.warn_of_incoherence(wanted, best, later)),
        }
        Ok(Some(matches.swap_remove(0)))
    }
}
