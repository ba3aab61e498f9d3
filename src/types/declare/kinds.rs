//! Kinds, which count the arguments of Haskell's types.
//!
//! A kind is inferred like a type, in a store of its own. `Type::Int` stands for `*`, the kind of the types of values.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::Sorted;
use super::written::{class_as_type, wrong_count};
use crate::source::{Diagnostic, counted, quoted};
use crate::stack::grow;
use crate::syntax::ast::{self, Assertion, Ident, TypeKind};
use crate::tree::Name;
use crate::tree::ty::{Head, Type};
use crate::types::Checked;
use crate::types::check::{Numbering, Store, Ty, too_large};
use crate::types::names::{Place, TypeMeaning, View};

struct Kinds<'a> {
    view: View<'a>,
    store: Store,
    star: Ty,
    /// The declarations under inference.
    open: FxHashMap<TypeMeaning, Ty>,
    variables: FxHashMap<Name, Ty>,
}

impl<'a> View<'a> {
    fn kinds(self) -> Kinds<'a> {
        let mut store = Store::default();
        Kinds {
            view: self,
            star: store.known(Head::Int, &[]),
            store,
            open: Default::default(),
            variables: Default::default(),
        }
    }

    /// That of a class is the kind of its variable.
    fn kind_cell(self, meaning: TypeMeaning) -> Option<&'a OnceCell<Type>> {
        match meaning {
            TypeMeaning::Former(Head::Data(id)) => Some(&self.program.data_type(id).kind),
            TypeMeaning::Former(_) => None,
            TypeMeaning::Synonym(index) => Some(&self.program.synonyms[index].kind),
            TypeMeaning::Class(id) => Some(&self.program.class(id).kind),
        }
    }

    /// Checks a signature or an annotation.
    pub fn check_kinds(self, ty: &ast::Type) -> Checked<()> {
        if !self.is_haskell() || self.scope.place == Place::Library {
            return Ok(());
        }
        let mut kinds = self.kinds();
        kinds.check(ty, kinds.star)
    }

    pub(super) fn check_instance_kinds(self, instance: &ast::Instance) -> Checked<()> {
        let mut kinds = self.kinds();
        [&instance.head].into_iter().chain(&instance.context).try_for_each(|assertion| kinds.assertion(assertion))
    }

    pub(super) fn infer_kinds(self, sorted: &Sorted) -> Checked<()> {
        let mut kinds = self.kinds();
        let star = kinds.star;
        let data: Vec<_> = sorted.data.iter().map(|data| kinds.outline(&data.name, &data.parameters, star)).collect();
        let mut outline = |name, parameters| {
            let result = kinds.store.fresh();
            (kinds.outline(name, parameters, result), result)
        };
        let synonyms: Vec<_> =
            sorted.synonyms.iter().map(|synonym| outline(&synonym.name, &synonym.parameters)).collect();
        let classes: Vec<_> = sorted.classes.iter().map(|class| outline(&class.name, &[]).1).collect();
        for (synonym, (variables, result)) in sorted.synonyms.iter().zip(synonyms) {
            kinds.variables = variables;
            kinds.check(&synonym.ty, result)?;
        }
        for (data, variables) in sorted.data.iter().zip(data) {
            kinds.variables = variables;
            data.variants
                .iter()
                .flat_map(|variant| &variant.fields)
                .try_for_each(|field| kinds.check(&field.ty, star))?;
        }
        for (class, kind) in sorted.classes.iter().zip(classes) {
            let own = || FxHashMap::from_iter([(class.parameter.name.clone(), kind)]);
            kinds.variables = own();
            class.context.iter().try_for_each(|assertion| kinds.assertion(assertion))?;
            for signature in class.signatures() {
                kinds.variables = own();
                kinds.check(&signature.ty, star)?;
            }
        }
        for (meaning, kind) in kinds.open {
            // What nothing has decided is `*`.
            let kind = kinds
                .store
                .export(kind, &mut Numbering::default())
                .map_or(Type::Int, |kind| kind.substituted(&|_| Type::Int));
            self.kind_cell(meaning).map(|cell| cell.set(kind));
        }
        Ok(())
    }

    /// How many arguments a type of this kind lacks, or the types of this class do.
    pub fn arguments_lacking(self, meaning: TypeMeaning) -> usize {
        let kind = self.kind_cell(meaning).and_then(OnceCell::get);
        std::iter::successors(kind, |kind| if let Type::Function(_, result) = kind { Some(&**result) } else { None })
            .count()
            .saturating_sub(1)
    }
}

impl Kinds<'_> {
    /// Gives a declaration its kind, and gives those of its parameters.
    fn outline(&mut self, name: &Ident, parameters: &[Ident], result: Ty) -> FxHashMap<Name, Ty> {
        let kinds: Vec<Ty> = parameters.iter().map(|_| self.store.fresh()).collect();
        self.open.insert(self.view.scope.own.types[&name.name], self.store.function(&kinds, result));
        parameters.iter().map(|parameter| parameter.name.clone()).zip(kinds).collect()
    }

    fn kind_of(&mut self, meaning: TypeMeaning) -> Ty {
        match (self.open.get(&meaning), self.view.kind_cell(meaning).and_then(OnceCell::get), meaning) {
            (Some(&kind), ..) => kind,
            (_, Some(kind), _) => self.store.import(kind, &mut Vec::new()),
            (.., TypeMeaning::Former(Head::Function)) => self.store.function(&[self.star; 2], self.star),
            (.., TypeMeaning::Former(Head::Tuple(fields))) => {
                self.store.function(&vec![self.star; fields as usize], self.star)
            }
            _ => self.star,
        }
    }

    fn arity(&mut self, kind: Ty) -> usize {
        std::iter::successors(Some(kind), |&kind| self.store.shape(kind).and_then(|(_, parts)| parts.get(1).copied()))
            .count()
            - 1
    }

    fn assertion(&mut self, Assertion { class, ty }: &Assertion) -> Checked<()> {
        let wanted = self.kind_of(TypeMeaning::Class(self.view.class_named(class)?));
        let found = self.infer(ty)?;
        self.store.unify(wanted, found).map_err(|_| {
            let lacking = |count| {
                if count == 0 { "lack no argument".into() } else { format!("lack {}", counted(count, "argument")) }
            };
            let (wanted, found) = (self.arity(wanted), self.arity(found));
            Diagnostic::error(format!("{} cannot be in the class {}", quoted(ty.span.text()), quoted(&class.name)))
                .at(&ty.span, format!("this {}", lacking(found).replacen("lack", "lacks", 1)))
                .hint(format!("the types in {} {}", quoted(&class.name), lacking(wanted)))
                .hint("compare `Show (Maybe a)` with `Functor Maybe`")
        })
    }

    fn check(&mut self, ty: &ast::Type, wanted: Ty) -> Checked<()> {
        let found = grow(|| self.infer(ty))?;
        self.store.unify(wanted, found).map_err(|_| {
            let (wanted, found) = (self.arity(wanted), self.arity(found));
            match &ty.kind {
                _ if self.store.is_exhausted() => too_large(&ty.span),
                TypeKind::Named(name, given) if wanted == 0 => wrong_count(name, given.len() + found, given.len()),
                _ => Diagnostic::error(format!(
                    "{} lacks {}, but a type that lacks {wanted} belongs here",
                    quoted(ty.span.text()),
                    counted(found, "argument")
                ))
                .at(&ty.span, ""),
            }
        })
    }

    fn infer(&mut self, ty: &ast::Type) -> Checked<Ty> {
        let star = self.star;
        let (mut kind, head, arguments) = match &ty.kind {
            TypeKind::Variable(name) => {
                return Ok(*self.variables.entry(name.clone()).or_insert_with(|| self.store.fresh()));
            }
            TypeKind::Named(name, arguments) => match self.view.type_named(name)? {
                TypeMeaning::Class(_) => return Err(class_as_type(name)),
                meaning => (self.kind_of(meaning), name.clone(), arguments),
            },
            TypeKind::Applied(variable, arguments) => (
                self.infer(variable)?,
                Ident { name: variable.span.text().into(), span: variable.span.clone() },
                arguments,
            ),
            TypeKind::Qualified { context, ty, .. } => {
                self.check(ty, star)?;
                return context.iter().try_for_each(|assertion| self.assertion(assertion)).map(|()| star);
            }
            TypeKind::List(element) => return self.check(element, star).map(|()| star),
            TypeKind::Tuple(fields) => {
                return fields.iter().try_for_each(|field| self.check(field, star)).map(|()| star);
            }
            TypeKind::Function(parameter, result) => {
                return self.check(parameter, star).and_then(|()| self.check(result, star)).map(|()| star);
            }
        };
        for (taken, argument) in arguments.iter().enumerate() {
            let (parameter, result) =
                self.store.as_function(kind).ok_or_else(|| wrong_count(&head, taken, arguments.len()))?;
            self.check(argument, parameter)?;
            kind = result;
        }
        Ok(kind)
    }
}
