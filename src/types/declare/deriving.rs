//! Derived instances, and the contexts that they need.

use std::rc::Rc;

use super::written::not_a_predicate;
use super::{Sorted, Variables};
use crate::library::KnownClass;
use crate::source::{Diagnostic, Span, quoted};
use crate::syntax::ast::{self, Data, Deriving};
use crate::syntax::haskell::Extension;
use crate::tree::ty::{ClassId, Predicate, Scheme, Type};
use crate::tree::{DataId, Name};
use crate::types::check::Checker;
use crate::types::entities::{Instance, Origin};
use crate::types::names::Place;
use crate::types::{Checked, Program};

/// GHC stops at the same length.
const LONGEST_TUPLE: u32 = 15;
/// A context that still grows after this many rounds would grow for ever.
const MOST_ROUNDS: usize = 100;

impl Program {
    /// The contexts start empty, and grow until each instance has what its fields need.
    pub(super) fn derive(&mut self, sorted: &Sorted) -> Checked<Vec<Rc<Instance>>> {
        if self.is_haskell() && self.modules.is_empty() {
            self.derive_for_tuples(&sorted.data[0].span)?;
        }
        let first = (self.data.len() - sorted.data.len()) as u32;
        let mut derived = Vec::new();
        for (id, data) in (first..).map(DataId).zip(&sorted.data) {
            for (class, strategy) in &data.deriving {
                let mut instance = self.asked_for(id, data, class)?;
                if self.known_as(instance.class) == KnownClass::Typeable {
                    continue;
                }
                instance.origin = self.derivable(&instance, *strategy)?;
                let is_plain = self.each_constructor(id).all(|constructor| constructor.own.is_none());
                if !is_plain && !matches!(instance.origin, Origin::Written(_)) {
                    let hint = format!(
                        "its constructors have types of their own; write `deriving instance {}`",
                        self.instance_name(&instance)
                    );
                    return Err(self.refusal(&instance, &hint));
                }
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
    fn asked_for(&self, id: DataId, data: &Data, written: &ast::Type) -> Checked<Instance> {
        let lacking = self.view().lacking_in_last(written)?;
        let kept = data.parameters.len().saturating_sub(lacking);
        let mut variables = Variables::starting(&data.parameters[..kept], None)?;
        let ty = Type::Data(id, (0..kept as u32).map(Type::Variable).collect());
        let predicate = Predicate::of(&self.view().read_part(written, &mut variables)?.applied(ty));
        let Predicate { class, ty } = predicate.ok_or_else(|| not_a_predicate(&written.span))?;
        let head = Scheme { names: variables.names, span: Some(written.span.clone()), ..Scheme::new(ty, Vec::new()) };
        let instance = self.new_instance(class, head, &data.span, Origin::Derived);
        if lacking > data.parameters.len() {
            return Err(self.refusal(&instance, "this class is for types that take an argument"));
        }
        Ok(instance)
    }

    fn refusal(&self, instance: &Instance, hint: &str) -> Diagnostic {
        let ty = match self.subject(instance) {
            Type::Data(id, _) => quoted(&self.data_type(*id).name),
            _ => "this type".into(),
        };
        Diagnostic::error(format!("{} cannot be derived for {ty}", quoted(&self.class(instance.class).name)))
            .at(instance.place(), "")
            .hint(hint)
    }

    /// Where the methods of an instance come from.
    pub(super) fn derivable(&self, instance: &Instance, strategy: Deriving) -> Checked<Origin> {
        let Type::Data(id, _) = self.subject(instance) else {
            return Err(self.refusal(instance, "it must be declared with `data` or `newtype`"));
        };
        let standard = self.known_as(instance.class);
        let is_regular = matches!(standard, KnownClass::Eq | KnownClass::Ord | KnownClass::Show | KnownClass::Read);
        let is_newtype = self.each_constructor(*id).any(|constructor| constructor.is_newtype);
        let has_text = |origin| self.derived_text(instance, origin).is_some();
        let takes_any = self.scope.extensions.has(Extension::DeriveAnyClass);
        match strategy {
            Deriving::Plain | Deriving::Stock if is_regular || has_text(Origin::Derived) => Ok(Origin::Derived),
            Deriving::Plain | Deriving::AnyClass if takes_any => {
                instance.functions.get_or_init(|| Ok(Rc::new([])));
                Ok(Origin::Written(self.modules.len()))
            }
            Deriving::Plain | Deriving::Newtype
                if is_newtype && standard != KnownClass::Traversable && has_text(Origin::Inherited) =>
            {
                Ok(Origin::Inherited)
            }
            _ => Err(self.refusal(instance, why_underivable(standard))),
        }
    }

    /// A `deriving instance` has its context written, so its methods may lack something.
    pub(super) fn check_derived(&self, instance: &Instance) -> Checked<()> {
        let mut members = (0..instance.members.len()).filter(|_| self.scope.place != Place::Library);
        members
            .try_for_each(|index| self.member(instance, index).map(drop))
            .map_err(|error| self.refusal(instance, &format!("in the derived equations, {}", error.message)))
    }

    fn needs_of_fields(&self, instance: &Instance) -> Vec<Predicate> {
        let (Type::Data(id, kept), Origin::Derived | Origin::Inherited) = (self.subject(instance), instance.origin)
        else {
            return Vec::new();
        };
        let fields = self.each_constructor(*id).flat_map(|constructor| &constructor.fields);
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
        let class = self.class(instance.class);
        let first = &class.types(&instance.head.ty)[..class.arity - 1];
        types.into_iter().map(|ty| Predicate::new(instance.class, &[first, &[ty]].concat())).collect()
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

fn why_underivable(class: KnownClass) -> &'static str {
    match class {
        KnownClass::Enum => "that needs constructors without fields",
        KnownClass::Bounded | KnownClass::Ix => "that needs one constructor, or constructors without fields",
        KnownClass::Functor | KnownClass::Foldable | KnownClass::Traversable => {
            "the last parameter of the type stands where this class cannot reach it"
        }
        _ => {
            "only `Eq`, `Ord`, `Show`, `Read`, `Enum`, `Bounded`, `Ix`, `Functor`, `Foldable` and `Traversable` can be; \
             write an `instance`"
        }
    }
}
