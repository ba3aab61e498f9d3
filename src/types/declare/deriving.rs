//! Derived instances, and the contexts that they need.

use std::rc::Rc;

use super::Sorted;
use crate::library::KnownClass;
use crate::source::{Diagnostic, Span, quoted};
use crate::syntax::ast::Ident;
use crate::tree::ty::{ClassId, Predicate, Scheme, Type};
use crate::tree::{DataId, Name};
use crate::types::check::Checker;
use crate::types::entities::{Instance, Origin};
use crate::types::names::TypeMeaning;
use crate::types::{Checked, Program};

/// GHC stops at the same length.
const LONGEST_TUPLE: u32 = 15;
/// A context that still grows after this many rounds would grow for ever.
const MOST_ROUNDS: usize = 100;

impl Program {
    /// The contexts start empty, and grow until each instance has what its fields need.
    pub(super) fn derive(&mut self, sorted: &Sorted) -> Checked<Vec<Rc<Instance>>> {
        if self.view().is_haskell() && self.modules.is_empty() {
            self.derive_for_tuples(&sorted.data[0].span)?;
        }
        let first = (self.data.len() - sorted.data.len()) as u32;
        let mut derived = Vec::new();
        for (id, data) in (first..).map(DataId).zip(&sorted.data) {
            for class in &data.deriving {
                let instance = self.derivable(id, class, data.is_newtype)?;
                derived.push((self.needs_of_fields(&instance), self.add_instance(instance)?));
            }
        }
        for round in 0.. {
            let mut grown = None;
            for (needs, instance) in
                derived.iter_mut().filter(|(_, instance)| round == 0 || !instance.head.names.is_empty())
            {
                let context = Checker::context_for(self.view(), instance, needs)?;
                if context.len() != instance.head.context.len()
                    || !context.iter().all(|new| instance.head.context.contains(new))
                {
                    *instance = self.with_context(instance, context);
                    grown = Some(instance.clone());
                }
            }
            match grown {
                None => break,
                Some(instance) if round > MOST_ROUNDS + derived.len().min(MOST_ROUNDS) => {
                    return Err(Diagnostic::error("the context of this instance would have no end")
                        .at(instance.place(), "")
                        .hint("write the instance out"));
                }
                _ => {}
            }
        }
        Ok(derived.into_iter().map(|(_, instance)| instance).collect())
    }

    fn with_context(&mut self, old: &Rc<Instance>, context: Vec<Predicate>) -> Rc<Instance> {
        let Scheme { ty, names, span, .. } = old.head.clone();
        let new = Rc::new(self.new_instance(
            old.class,
            Scheme { names, span, ..Scheme::new(ty, context) },
            &old.span,
            old.origin,
        ));
        let known = self.instances.get_mut(&(old.class, old.head.ty.head())).into_iter().flatten();
        known.filter(|known| Rc::ptr_eq(known, old)).for_each(|known| *known = new.clone());
        new
    }

    /// The instance that a `deriving` asks for, still without its context.
    fn derivable(&self, id: DataId, name: &Ident, is_newtype: bool) -> Checked<Instance> {
        let (class, data) = (self.view().class_named(name)?, self.data_type(id));
        let refusal = |hint: &str| {
            let error =
                Diagnostic::error(format!("{} cannot be derived for {}", quoted(&name.name), quoted(&data.name)));
            error.at(&name.span, "").hint(hint)
        };
        let lacking = self.view().arguments_lacking(TypeMeaning::Class(class));
        let kept = data
            .parameters
            .len()
            .checked_sub(lacking)
            .ok_or_else(|| refusal("this class is for types that take an argument"))?;
        let ty = Type::Data(id, (0..kept as u32).map(Type::Variable).collect());
        let head = Scheme {
            names: data.parameters[..kept].to_vec(),
            span: Some(name.span.clone()),
            ..Scheme::new(ty, Vec::new())
        };
        let standard = self.known_as(class);
        let is_regular = matches!(
            standard,
            KnownClass::Eq | KnownClass::Ord | KnownClass::Show | KnownClass::Read | KnownClass::Traversable
        );
        let origins = [Origin::Derived, Origin::Inherited];
        let instances = origins[..if is_newtype && !is_regular { 2 } else { 1 }]
            .iter()
            .map(|&origin| self.new_instance(class, head.clone(), &data.span, origin));
        instances.into_iter().find(|instance| is_regular && lacking == 0 || self.derived_text(instance).is_some()).ok_or_else(|| {
            refusal(match standard {
                KnownClass::Enum => "that needs constructors without fields",
                KnownClass::Bounded | KnownClass::Ix => "that needs one constructor, or constructors without fields",
                KnownClass::Functor | KnownClass::Foldable | KnownClass::Traversable => "the last parameter of the type stands where this class cannot reach it",
                _ => "only `Eq`, `Ord`, `Show`, `Read`, `Enum`, `Bounded`, `Functor`, `Foldable` and `Traversable` can be; write an `instance`",
            })
        })
    }

    fn needs_of_fields(&self, instance: &Instance) -> Vec<Predicate> {
        let (Type::Data(id, kept), class) = (&instance.head.ty, instance.class) else { return Vec::new() };
        let fields = self.constructors_of(*id).iter().flat_map(|&id| &self.constructor(id).fields);
        let last = kept.len() as u32;
        let types: Vec<Type> = if self.data_type(*id).parameters.len() == kept.len() {
            fields.cloned().collect()
        } else if instance.origin == Origin::Inherited {
            fields.filter_map(|field| Some(field.split_last()?.0)).collect()
        } else {
            let containers =
                fields.flat_map(Type::parts).filter(|part| !matches!(part, Type::Function(..) | Type::Tuple(_)));
            let around = containers
                .filter_map(Type::split_last)
                .filter(|(_, inside)| inside.variables().any(|number| number == last));
            around.map(|(container, _)| container).collect()
        };
        types.into_iter().map(|ty| Predicate { class, ty }).collect()
    }

    fn derive_for_tuples(&mut self, span: &Span) -> Checked<()> {
        for class in
            [KnownClass::Eq, KnownClass::Ord, KnownClass::Show, KnownClass::Read, KnownClass::Bounded, KnownClass::Enum]
        {
            let id: ClassId = self.known_class(class);
            for length in (0..=if class == KnownClass::Enum { 0 } else { LONGEST_TUPLE }).filter(|&length| length != 1)
            {
                let context = (0..length).map(|number| Predicate { class: id, ty: Type::Variable(number) }).collect();
                let names =
                    (b'a'..).take(length as usize).map(|letter| Name::from(char::from(letter).to_string())).collect();
                let head =
                    Scheme { names, ..Scheme::new(Type::Tuple((0..length).map(Type::Variable).collect()), context) };
                self.add_instance(self.new_instance(id, head, span, Origin::Derived))?;
            }
        }
        Ok(())
    }
}
