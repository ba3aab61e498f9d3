//! The instances that built-in rules can stand for.

use rustc_hash::FxHashSet;

use super::{ANY, LARGEST_TYPE, Specialiser};
use crate::library::KnownClass;
use crate::tree::ty::{ClassId, Scheme, Type};
use crate::tree::{Builtin, DataId, DefId};
use crate::types::Program;
use crate::types::entities::Origin;

impl Program {
    /// A number type that the variable of a scheme could stand for.
    pub(super) fn likely_type(&self, scheme: &Scheme, variable: u32) -> Type {
        let classes = || scheme.context.iter().filter(|predicate| predicate.ty == Type::Variable(variable));
        let candidates = [Type::Int, Type::plain(DataId::DOUBLE), Type::plain(DataId::LIST)];
        let is_in_all =
            |ty: &Type| classes().all(|predicate| self.instances_at(predicate.class, ty.head()).next().is_some());
        candidates.into_iter().find(is_in_all).unwrap_or(ANY)
    }

    /// Whether a class goes by constructors alone in all of a type, which has no other `leaves` than these.
    fn is_structural(&self, class: ClassId, ty: &Type, leaves: &[DataId], is_plain: impl Fn(DataId) -> bool) -> bool {
        let (mut todo, mut seen, mut nodes) = (vec![ty.clone()], FxHashSet::default(), 0);
        while let Some(ty) = todo.pop() {
            // The fields of a nested type grow for ever.
            nodes += if seen.contains(&ty) { 0 } else { ty.parts().take(LARGEST_TYPE + 1).count() };
            if nodes > LARGEST_TYPE {
                return false;
            }
            let Some((instance, _)) = self.instance_for(class, &ty) else { return false };
            match &ty {
                _ if !seen.insert(ty.clone()) => {}
                Type::Int | Type::Char => {}
                Type::Data(id, _) if leaves.contains(id) => {}
                Type::Tuple(parts) | Type::Data(DataId::LIST, parts) if instance.span.source.is_library() => {
                    todo.extend(parts.iter().cloned())
                }
                Type::Data(id, arguments)
                    if instance.origin == Origin::Derived
                        && is_plain(*id)
                        && self.each_constructor(*id).all(|constructor| constructor.own.is_none()) =>
                {
                    let fields = self.each_constructor(*id).flat_map(|constructor| &constructor.fields);
                    todo.extend(fields.map(|field| field.substituted(&|number| arguments[number as usize].clone())));
                }
                _ => return false,
            }
        }
        true
    }

    /// Whether the machine's own printer gives what `show` would.
    pub(in crate::types) fn is_shown_plainly(&self, ty: &Type) -> bool {
        let is_plain = |id| {
            self.each_constructor(id).all(|constructor| {
                let is_prefix =
                    constructor.labels.is_empty() && !constructor.is_infix && !constructor.name.starts_with(':');
                is_prefix
                    && !constructor.fields.iter().flat_map(Type::parts).any(|part| matches!(part, Type::Higher(..)))
            })
        };
        self.is_structural(
            self.known_class(KnownClass::Show),
            ty,
            &[DataId::INT, DataId::DOUBLE, DataId::FLOAT],
            is_plain,
        )
    }
}

impl Specialiser<'_> {
    /// The built-in comparison that a method of `Eq` or `Ord` is at this type. Floats are left out, as
    /// `NaN` is unequal to itself.
    pub(super) fn comparison(&mut self, method: DefId, class: ClassId, ty: &Type) -> Option<Builtin> {
        let program = self.program;
        matches!(program.known_as(class), KnownClass::Eq | KnownClass::Ord).then_some(())?;
        let builtin = Builtin::ALL
            .into_iter()
            .find(|builtin| builtin.is_comparison() && builtin.name() == &*program.global(method).name)?;
        let decide = || program.is_structural(class, ty, &[DataId::INT], |_| true);
        self.structural.entry((class, ty.clone())).or_insert_with(decide).then_some(builtin)
    }
}

/// The built-in rule that `fromIntegral` is between these types.
pub fn conversion(types: &[Type]) -> Option<Builtin> {
    let [Type::Int | Type::Data(DataId::INT, _), to] = types else { return None };
    match to {
        Type::Int => Some(Builtin::FromIntegral),
        Type::Data(DataId::INT, _) => Some(Builtin::ToInt),
        Type::Data(DataId::DOUBLE, _) => Some(Builtin::ToDouble),
        Type::Data(DataId::FLOAT, _) => Some(Builtin::ToFloat),
        _ => None,
    }
}
