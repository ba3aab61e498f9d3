//! Constructors and their fields.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::written::arrow;
use super::{Sorted, Variables, plain};
use crate::library::KnownClass;
use crate::source::{Diagnostic, quoted};
use crate::syntax::ast::{Data, Ident, Quantifier, Variant};
use crate::syntax::declarations::declared_twice;
use crate::tree::ty::{Predicate, Scheme, Type};
use crate::tree::{ConId, Constructor, DataId, Name};
use crate::types::entities::Role;
use crate::types::names::{Meaning, Place};
use crate::types::{Checked, Program};

impl Program {
    pub(super) fn declare_constructors(&mut self, sorted: &Sorted) -> Checked<()> {
        let first = self.data.len() - sorted.data.len();
        for (id, data) in (first as u32..).map(DataId).zip(&sorted.data) {
            let mut variables = Variables::starting(&data.parameters, Some(&data.name))?;
            let mut labelled: FxHashMap<&str, (Type, &Ident, usize)> = FxHashMap::default();
            for variant in &data.variants {
                let (fields, own) = self.read_variant(id, data, variant, &mut variables)?;
                let labels = variant.labels();
                for (label, ty) in labels.clone().zip(&fields) {
                    match labelled.insert(&label.name, (ty.clone(), label, self.constructors.len())) {
                        Some((_, first, owner)) if owner == self.constructors.len() => {
                            return Err(declared_twice(label, &first.span));
                        }
                        Some((earlier, first, _)) if earlier != *ty => {
                            return Err(Diagnostic::error(format!("the field {} has two types", quoted(&label.name)))
                                .at(&label.span, "")
                                .at(&first.span, ""));
                        }
                        _ => {}
                    }
                }
                self.scope
                    .own
                    .values
                    .insert(plain(&variant.name)?, Meaning::Constructor(ConId(self.constructors.len() as u32)));
                self.constructors.push(Rc::new(Constructor {
                    name: variant.name.name.clone(),
                    data: id,
                    fields,
                    in_prelude: self.scope.place == Place::Library,
                    labels: labels.map(|label| label.name.clone()).collect(),
                    strict: variant.fields.iter().map(|field| field.is_strict).collect(),
                    is_newtype: data.is_newtype,
                    is_infix: variant.is_infix,
                    fixity: sorted.fixity(&variant.name.name),
                    own,
                }));
            }
            for label in data.labels() {
                let (ty, _, owner) = &labelled[&*label.name];
                let scheme = self.selector_scheme(&self.constructors[*owner], ty, &variables);
                let field = self.add_global(&plain(label)?, &label.span, Role::Field(id), sorted);
                self.global(field).scheme.get_or_init(|| scheme);
            }
        }
        Ok(())
    }

    /// The type of a constructor that says more than its fields.
    fn own_scheme(&self, id: DataId, data: &Data, variant: &Variant, own: &Quantifier) -> Checked<Scheme> {
        let mut variables = match own.result {
            Some(_) => Variables::default(),
            None => Variables::starting(&data.parameters, Some(&data.name))?,
        };
        variables.add(&own.variables);
        let result =
            own.result.as_ref().map_or(Ok(self.whole_type(id)), |ty| self.view().read_type(ty, &mut variables))?;
        let context = self.view().read_context(&own.context, &mut variables)?;
        let fields = self.read_fields(variant, &mut variables)?;
        let (Type::Data(_, arguments), true) = (&result, result.head() == self.whole_type(id).head()) else {
            let message =
                format!("the constructor {} must give a {}", quoted(&variant.name.name), quoted(&data.name.name));
            return Err(
                Diagnostic::error(message).at(&own.result.as_ref().map_or(&data.span, |ty| &ty.span).clone(), "")
            );
        };
        // A variable that is an argument of the result gets the number of that parameter.
        let mut names: Vec<Name> =
            data.parameters.iter().map(|parameter| format!("{}′", parameter.name).into()).collect();
        let number = |(old, name): (u32, &Name)| {
            let position = arguments.iter().position(|argument| *argument == Type::Variable(old));
            let new = position.unwrap_or(names.len());
            names.resize(names.len().max(new + 1), name.clone());
            names[new] = name.clone();
            Type::Variable(new as u32)
        };
        let numbers: Vec<_> = (0..).zip(&variables.names).map(number).collect();
        let meaning = |old: u32| numbers[old as usize].clone();
        let context = context.iter().filter_map(Predicate::of).map(|own| own.substituted(&meaning)).collect();
        Ok(Scheme { names, ..Scheme::new(Type::function(&fields, result).substituted(&meaning), context) })
    }

    /// Its fields, and its type unless that is the plain one.
    fn read_variant(
        &mut self,
        id: DataId,
        data: &Data,
        variant: &Variant,
        variables: &mut Variables,
    ) -> Checked<(Vec<Type>, Option<Rc<Scheme>>)> {
        let Some(quantifier) = &variant.quantifier else { return Ok((self.read_fields(variant, variables)?, None)) };
        let own = self.own_scheme(id, data, variant, quantifier)?;
        let (fields, refines) = (own.ty.parameters().cloned().collect(), *own.ty.result() != self.whole_type(id));
        let is_equality = |predicate: &Predicate| self.known_as(predicate.class) == KnownClass::Equality;
        self.has_refinements |= self.scope.place != Place::Library && (refines || own.context.iter().any(is_equality));
        match refines || !own.context.is_empty() || own.names.len() > data.parameters.len() {
            true if data.is_newtype => {
                Err(Diagnostic::error("the constructor of a `newtype` cannot hide, refine or constrain a type")
                    .at(&variant.name.span, "")
                    .hint("declare this type with `data`"))
            }
            is_own => Ok((fields, is_own.then(|| Rc::new(own)))),
        }
    }

    /// The type of the function that takes a field out.
    fn selector_scheme(&self, constructor: &Constructor, field: &Type, variables: &Variables) -> Scheme {
        let mut variables = variables.clone();
        variables.names = constructor.own.as_ref().map_or(variables.names, |own| own.names.clone());
        let whole = constructor.own.as_ref().map_or(self.whole_type(constructor.data), |own| own.ty.result().clone());
        let (context, ty) = arrow(whole, field.clone()).opened(|| variables.unnamed());
        Scheme { names: variables.names, ..Scheme::new(ty, context.iter().filter_map(Predicate::of).collect()) }
    }

    /// Whether a field has a type that its constructor hides, so that only a pattern can take it out.
    pub(in crate::types) fn is_hidden(&self, data: DataId, label: &Name) -> bool {
        self.each_constructor(data).any(|constructor| {
            let Some(own) = &constructor.own else { return false };
            let known: FxHashSet<_> = own.ty.result().variables().collect();
            let mut fields = constructor.labels.iter().zip(&constructor.fields);
            fields.any(|(own, ty)| own == label && ty.variables().any(|number| !known.contains(&number)))
        })
    }

    /// A data type with its parameters as arguments.
    pub(in crate::types) fn whole_type(&self, id: DataId) -> Type {
        Type::Data(id, (0..self.data_type(id).parameters.len() as u32).map(Type::Variable).collect())
    }

    pub fn constructor_type(&self, id: ConId) -> Type {
        let constructor = self.constructor(id);
        let plain = || Type::function(&constructor.fields, self.whole_type(constructor.data));
        constructor.own.as_ref().map_or_else(plain, |own| own.ty.clone())
    }

    pub(in crate::types) fn constructor_scheme(&self, id: ConId) -> Scheme {
        let constructor = self.constructor(id);
        let names = self.data_type(constructor.data).parameters.clone();
        constructor
            .own
            .as_deref()
            .cloned()
            .unwrap_or_else(|| Scheme { names, ..Scheme::new(self.constructor_type(id), Vec::new()) })
    }

    pub(super) fn read_fields(&self, variant: &Variant, variables: &mut Variables) -> Checked<Vec<Type>> {
        variables.nodes = variant.fields.len() + variables.names.len();
        variant.fields.iter().map(|field| self.view().read_type(&field.ty, variables)).collect()
    }
}
