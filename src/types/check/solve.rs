//! Finds the instances that a definition needs, and chooses the types that nothing else decides.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::store::GENERIC;
use super::{Checker, Store, Ty, too_large};
use crate::library::KnownClass;
use crate::source::Span;
use crate::tree::DataId;
use crate::tree::ty::{ClassId, Head, Predicate, Type};
use crate::types::Checked;
use crate::types::entities::Instance;
use crate::types::names::View;

/// The work charged for each predicate. It ends a search through instances that lead to ever larger types.
const EFFORT: usize = 40;

/// For one use, the most instances with a context such as `Show (f a)`, which may lead to ever larger types.
const MOST_BEGUN: usize = 1_000;

/// A type that must be in a class.
#[derive(Clone)]
pub struct Wanted {
    pub class: ClassId,
    pub ty: Ty,
    pub origin: Rc<Demand>,
}

/// What the source asked for, before any instance passed the need on.
pub struct Demand {
    pub class: ClassId,
    pub ty: Ty,
    pub span: Span,
    pub why: Why,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Why {
    Use,
    Number,
    Range,
    Do,
    /// A pattern in a `do` that can fail.
    Failure,
    Answer,
    Field,
    Superclass(ClassId),
}

impl Checker<'_> {
    pub(super) fn want(&mut self, class: ClassId, ty: Ty, span: &Span, why: Why) {
        self.wanted.push(Wanted { class, ty, origin: Rc::new(Demand { class, ty, span: span.clone(), why }) });
    }

    /// Takes what is wanted from `mark` on, and gives what no instance or signature provides as yet.
    pub(super) fn simplify(&mut self, mark: usize) -> Checked<Vec<Wanted>> {
        let mut open = self.wanted.split_off(mark);
        loop {
            let has_improved;
            (open, has_improved) = self.reduce(open)?;
            if !has_improved {
                return Ok(open);
            }
        }
    }

    /// Also gives whether a type has been decided on the way, which may help with what is left.
    fn reduce(&mut self, mut todo: Vec<Wanted>) -> Checked<(Vec<Wanted>, bool)> {
        todo.reverse();
        let (mut open, mut seen, mut has_improved) = (Vec::<Wanted>::new(), FxHashSet::default(), false);
        let mut begun = Vec::<Wanted>::new();
        while let Some(mut wanted) = todo.pop() {
            self.store.charge(EFFORT);
            if self.store.is_exhausted() {
                return Err(too_large(&wanted.origin.span));
            }
            wanted.ty = self.store.root(wanted.ty);
            if self.program.class(wanted.class).arity != 1 {
                has_improved |= self.improve(&wanted, &open)?;
                let is_repeated =
                    |other: &Wanted| other.class == wanted.class && self.store.is_same(other.ty, wanted.ty);
                if self.program.known_as(wanted.class) == KnownClass::Equality || open.iter().any(is_repeated) {
                    continue;
                }
            }
            if !seen.insert((wanted.class, wanted.ty)) || self.is_given(&wanted) {
                continue;
            }
            if let Some(parts) = self.typeable_parts(&wanted) {
                todo.extend(parts.into_iter().map(|ty| Wanted { ty, ..wanted.clone() }));
                continue;
            }
            let Some((instance, mut variables)) = self.choose_instance(&wanted, true)? else {
                open.push(wanted);
                continue;
            };
            // As for `Show (f (Fix f)) => Show (Fix f)`, what is being solved may be taken for granted.
            if instance.head.context.iter().any(|predicate| predicate.ty.head().is_some()) {
                begun.retain(|own| Rc::ptr_eq(&own.origin, &wanted.origin));
                if begun.iter().any(|own| own.class == wanted.class && self.store.is_same(own.ty, wanted.ty)) {
                    continue;
                }
                if begun.len() > MOST_BEGUN {
                    return Err(too_large(&wanted.origin.span));
                }
                begun.push(wanted.clone());
            }
            for Predicate { class, ty } in instance.head.context.iter().rev() {
                let ty = self.store.import(ty, &mut variables);
                todo.push(Wanted { class: *class, ty, origin: wanted.origin.clone() });
            }
        }
        Ok((open, has_improved))
    }

    /// Every type is `Typeable` if its parts are.
    fn typeable_parts(&mut self, wanted: &Wanted) -> Option<Vec<Ty>> {
        (self.program.known_as(wanted.class) == KnownClass::Typeable).then_some(())?;
        let (head, parts) = self.store.shape(wanted.ty)?;
        (!matches!(head, Head::Rigid(_) | Head::Forall(_))).then(|| parts.to_vec())
    }

    fn is_given(&mut self, wanted: &Wanted) -> bool {
        self.store.charge(self.given.len());
        self.given.iter().any(|&(class, ty)| class == wanted.class && self.store.is_same(ty, wanted.ty))
    }

    /// Simplifies, and takes out what concerns the variables of the binding that has just been checked.
    pub(super) fn take_inner(&mut self, mark: usize) -> Checked<Vec<Wanted>> {
        let (level, open) = (self.store.level, self.simplify(mark)?);
        self.settle_dependents(&open, |own| own <= level, Store::lower)?;
        let (inner, outer): (Vec<_>, Vec<_>) = open.into_iter().partition(|wanted| {
            let variables = self.store.variables(wanted.ty);
            variables.is_empty() || variables.iter().any(|&(_, own)| own > level)
        });
        self.wanted.extend(outer);
        Ok(inner)
    }

    pub(super) fn choose_defaults(&mut self, undecided: Vec<Wanted>) -> Checked<()> {
        self.choose_defaults_of(undecided, self.store.level + 1)
    }

    /// Gives each variable from `level` on the first default type that is in all its classes.
    pub(super) fn choose_defaults_of(&mut self, mut undecided: Vec<Wanted>, level: u32) -> Checked<()> {
        while !undecided.is_empty() {
            let mut classes: FxHashMap<Ty, Vec<ClassId>> = FxHashMap::default();
            for wanted in &undecided {
                if self.store.head(wanted.ty).is_none() {
                    classes.entry(self.store.resolved(wanted.ty)).or_default().push(wanted.class);
                }
            }
            let mut has_chosen = false;
            for (variable, classes) in classes {
                let is_own = self.store.variables(variable).iter().any(|&(_, own)| own >= level && own != GENERIC);
                if let Some(ty) = self.default_for(&classes).filter(|_| is_own) {
                    let ty = self.store.import(&ty, &mut Vec::new());
                    has_chosen |= self.store.unify(variable, ty).is_ok();
                }
            }
            if !has_chosen {
                return Err(self.ambiguous(&undecided));
            }
            let mark = self.wanted.len();
            self.wanted.append(&mut undecided);
            undecided = if level == 0 { self.simplify(mark)? } else { self.take_inner(mark)? };
        }
        Ok(())
    }

    /// Haskell defaults only numbers, in the classes of the library. GHCi's prompt defaults more.
    fn default_for(&self, classes: &[ClassId]) -> Option<Type> {
        let program = self.program;
        let is_numeric = classes.iter().any(|&class| self.is_numeric(class));
        let numbers = [Type::Int, Type::plain(DataId::DOUBLE)];
        let mut candidates = self.view.scope.defaults.as_deref().unwrap_or(&numbers).to_vec();
        let is_text = classes.iter().any(|&class| program.known_as(class) == KnownClass::IsString);
        if is_text
            && classes.iter().all(|&class| program.instances_at(class, Some(Head::Data(DataId::LIST))).next().is_some())
        {
            return Some(Type::list(Type::Char));
        }
        if self.view.scope.place == crate::types::names::Place::Prompt {
            let is_interactive = |&class| {
                matches!(
                    program.known_as(class),
                    KnownClass::Show
                        | KnownClass::Eq
                        | KnownClass::Ord
                        | KnownClass::Foldable
                        | KnownClass::Traversable
                )
            };
            (is_numeric || classes.iter().any(is_interactive)).then_some(())?;
            candidates.splice(0..0, [Type::Tuple(Rc::new([])), Type::plain(DataId::LIST)]);
        } else {
            (is_numeric && classes.iter().all(|&class| program.class(class).in_prelude)).then_some(())?;
        }
        let has = |ty: &Type, class| {
            program.known_as(class) == KnownClass::Typeable
                || program
                    .instances_at(class, ty.head())
                    .any(|instance| instance.head.ty.head().is_none() || instance.head.ty == *ty)
        };
        candidates.into_iter().find(|ty| classes.iter().all(|&class| has(ty, class)))
    }

    /// Whether a type has the head `IO`, or is unknown and wanted only in classes that have an instance for that.
    pub(super) fn may_be_io(&mut self, ty: Ty) -> bool {
        let (io, root) = (Some(Head::Data(DataId::IO)), self.store.root(ty));
        match self.store.head(ty) {
            None => self.wanted.iter().all(|wanted| {
                self.store.root(wanted.ty) != root || self.program.instances_at(wanted.class, io).next().is_some()
            }),
            head => head == io,
        }
    }

    pub(super) fn is_numeric(&self, class: ClassId) -> bool {
        [class]
            .into_iter()
            .chain(self.program.above(class).iter().map(|above| above.class))
            .any(|class| self.program.known_as(class) == KnownClass::Num)
    }

    /// What a derived instance must ask of its variables, so that it has what its fields `need`.
    pub fn context_for(view: View, instance: &Instance, needs: &[Predicate]) -> Checked<Vec<Predicate>> {
        let (mut checker, mut variables, span) = (Checker::new(view), Vec::new(), instance.place());
        checker.store.import(&instance.head.ty, &mut variables);
        for Predicate { class, ty } in needs {
            let ty = checker.store.import(ty, &mut variables);
            checker.want(*class, ty, span, Why::Field);
        }
        let open = checker.simplify(0)?;
        let mut numbering = super::Numbering::default();
        for &variable in &variables {
            checker.store.export(variable, &mut numbering).map_err(|_| too_large(span))?;
        }
        // As in GHC, a context may hold variables and their applications, such as `Show (f a)`.
        let is_open = |part: &Type| matches!(part.shape(), None | Some((Head::Apply, _)));
        let predicate = |wanted: Wanted| match checker.store.export(wanted.ty, &mut numbering) {
            Ok(ty)
                if ty.parts().all(is_open)
                    || view.program.class(wanted.class).arity > 1 && ty.variables().next().is_some() =>
            {
                Ok(Predicate { class: wanted.class, ty })
            }
            _ => checker.choose_instance(&wanted, false).and_then(|_| Err(checker.no_instance(&wanted))),
        };
        open.into_iter().map(predicate).collect()
    }
}
