//! Kinds, which count the arguments of Haskell's types.
//!
//! A kind is inferred like a type, in a store of its own. `Type::Int` stands for `*`, the kind of the types of values,
//! and `Type::Char` for `Constraint`, that of a class with its types. What nothing decides may be any kind.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::Sorted;
use super::written::{class_as_type, not_a_predicate, wrong_count};
use crate::source::{Diagnostic, counted, quoted};
use crate::stack::grow;
use crate::syntax::ast::{self, Ident, Parameters, TypeKind};
use crate::tree::Name;
use crate::tree::ty::{Head, Type};
use crate::types::Checked;
use crate::types::check::{Numbering, Store, Ty, too_large};
use crate::types::names::{Place, TypeMeaning, View};

struct Kinds<'a> {
    view: View<'a>,
    store: Store,
    star: Ty,
    constraint: Ty,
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
            constraint: store.known(Head::Char, &[]),
            store,
            open: Default::default(),
            variables: Default::default(),
        }
    }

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

    /// Checks a type of any kind.
    pub fn check_any_kind(self, ty: &ast::Type) -> Checked<()> {
        self.kinds().infer(ty).map(drop)
    }

    pub fn kind_of(self, ty: &ast::Type) -> Checked<Type> {
        let mut kinds = self.kinds();
        let kind = kinds.infer(ty)?;
        kinds.store.export(kind, &mut Numbering::default()).map_err(|_| too_large(&ty.span))
    }

    pub(super) fn check_instance_kinds(self, instance: &ast::Instance) -> Checked<()> {
        let mut kinds = self.kinds();
        kinds.check(&instance.head, kinds.constraint).and_then(|()| kinds.context(&instance.context))
    }

    /// A class after `deriving` lacks one type. Gives how many arguments that one lacks.
    pub(super) fn lacking_in_last(self, class: &ast::Type) -> Checked<usize> {
        let mut kinds = self.kinds();
        let (last, found) = (kinds.store.fresh(), kinds.infer(class)?);
        let wanted = kinds.store.function(&[last], kinds.constraint);
        kinds.agree(class, found, wanted).map(|()| kinds.arity(last))
    }

    pub(super) fn infer_kinds(self, sorted: &Sorted) -> Checked<()> {
        let mut kinds = self.kinds();
        let (star, constraint) = (kinds.star, kinds.constraint);
        let data = sorted.data.iter().map(|data| kinds.outline(&data.name, &data.parameters, star));
        let data: Vec<_> = data.collect::<Checked<_>>()?;
        let classes = sorted.classes.iter().map(|class| kinds.outline(&class.name, &class.parameters, constraint));
        let classes: Vec<_> = classes.collect::<Checked<_>>()?;
        let synonyms = sorted.synonyms.iter().map(|synonym| {
            let result = kinds.store.fresh();
            Ok((kinds.outline(&synonym.name, &synonym.parameters, result)?, result))
        });
        for (synonym, (variables, result)) in sorted.synonyms.iter().zip(synonyms.collect::<Checked<Vec<_>>>()?) {
            kinds.variables = variables;
            kinds.check(&synonym.ty, result)?;
        }
        for (data, variables) in sorted.data.iter().zip(data) {
            kinds.variables = variables;
            data.variants.iter().try_for_each(|variant| kinds.variant(variant))?;
        }
        for (class, variables) in sorted.classes.iter().zip(classes) {
            kinds.variables = variables.clone();
            kinds.context(&class.context)?;
            for signature in class.signatures() {
                kinds.variables = variables.clone();
                kinds.check(&signature.ty, star)?;
            }
        }
        for (meaning, kind) in kinds.open {
            let kind = kinds.store.export(kind, &mut Numbering::default()).unwrap_or(Type::Int);
            self.kind_cell(meaning).map(|cell| cell.set(kind));
        }
        Ok(())
    }
}

impl Kinds<'_> {
    /// Gives a declaration its kind, and gives those of its parameters.
    fn outline(&mut self, name: &Ident, parameters: &Parameters, result: Ty) -> Checked<FxHashMap<Name, Ty>> {
        let kinds = self.bind(parameters)?;
        self.open.insert(self.view.scope.own.types[&name.name], self.store.function(&kinds, result));
        Ok(std::mem::take(&mut self.variables))
    }

    fn bind(&mut self, parameters: &Parameters) -> Checked<Vec<Ty>> {
        let kinds: Vec<Ty> = parameters.iter().map(|_| self.store.fresh()).collect();
        self.variables.extend(parameters.iter().map(|parameter| parameter.name.clone()).zip(kinds.iter().copied()));
        parameters.kinded.iter().try_for_each(|kinded| self.infer(kinded).map(drop)).map(|()| kinds)
    }

    /// Runs `check` where these variables hide others.
    fn under(&mut self, parameters: &Parameters, check: impl FnOnce(&mut Self) -> Checked<()>) -> Checked<()> {
        let hidden = parameters.iter().filter_map(|own| Some((own.name.clone(), *self.variables.get(&own.name)?)));
        let hidden: Vec<_> = hidden.collect();
        self.bind(parameters).and_then(|_| check(self))?;
        parameters.iter().for_each(|own| _ = self.variables.remove(&own.name));
        self.variables.extend(hidden);
        Ok(())
    }

    fn variant(&mut self, variant: &ast::Variant) -> Checked<()> {
        let fields = |this: &mut Self| variant.fields.iter().try_for_each(|field| this.check(&field.ty, this.star));
        let Some(own) = &variant.quantifier else { return fields(self) };
        let outer = own.result.as_ref().map(|_| std::mem::take(&mut self.variables));
        self.under(&own.variables, |this| {
            own.result.iter().try_for_each(|result| this.check(result, this.star))?;
            fields(this).and_then(|()| this.context(&own.context))
        })?;
        self.variables = outer.unwrap_or_else(|| std::mem::take(&mut self.variables));
        Ok(())
    }

    /// The kind that a signature names.
    fn written(&mut self, kind: &ast::Type) -> Ty {
        match &kind.kind {
            TypeKind::Function(parameter, result) => {
                let [parameter, result] = [parameter, result].map(|side| grow(|| self.written(side)));
                self.store.function(&[parameter], result)
            }
            TypeKind::Variable(_) => self.store.fresh(),
            TypeKind::Named(..) => self.constraint,
            _ => self.star,
        }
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
        self.store.after_parameters(kind).0
    }

    fn context(&mut self, context: &[ast::Type]) -> Checked<()> {
        context.iter().try_for_each(|ty| self.check(ty, self.constraint))
    }

    fn check(&mut self, ty: &ast::Type, wanted: Ty) -> Checked<()> {
        match &ty.kind {
            TypeKind::Tuple(several) if self.store.head(wanted) == Some(Head::Char) => grow(|| self.context(several)),
            _ => grow(|| self.infer(ty)).and_then(|found| self.agree(ty, found, wanted)),
        }
    }

    /// Whether a type of this kind is a class, once it has its arguments.
    fn is_of_class(&mut self, kind: Ty) -> bool {
        let (_, result) = self.store.after_parameters(kind);
        self.store.head(result) == Some(Head::Char)
    }

    fn agree(&mut self, ty: &ast::Type, found: Ty, wanted: Ty) -> Checked<()> {
        self.store.unify(wanted, found).map_err(|_| {
            let (wants_class, is_class) = (self.is_of_class(wanted), self.is_of_class(found));
            let (wanted, found) = (self.arity(wanted), self.arity(found));
            match &ty.kind {
                _ if self.store.is_exhausted() => too_large(&ty.span),
                TypeKind::Named(name, _) if is_class && !wants_class => class_as_type(name),
                TypeKind::Named(name, _) if wants_class && !is_class => {
                    Diagnostic::error(format!("{} is a type, not a class", quoted(&name.name))).at(&name.span, "").hint(
                        "a class such as `Eq` stands before `=>`; the parameters of a function are separated by `->`",
                    )
                }
                _ if wants_class => not_a_predicate(&ty.span),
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

    fn in_class(&mut self, class: &Ident, ty: &ast::Type, wanted: Ty) -> Checked<()> {
        let found = grow(|| self.infer(ty))?;
        if self.is_of_class(found) {
            return self.agree(ty, found, wanted);
        }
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

    fn chain(&mut self, operands: &[ast::Type], operators: &[Ident]) -> Checked<Ty> {
        if let [only] = operands {
            return self.infer(only);
        }
        let at = self.view.weakest(operators);
        let left = grow(|| self.chain(&operands[..=at], &operators[..at]))?;
        let right = grow(|| self.chain(&operands[at + 1..], &operators[at + 1..]))?;
        let (operator, result) = (&operators[at], self.store.fresh());
        let (found, wanted) =
            (self.kind_of(self.view.type_named(operator)?), self.store.function(&[left, right], result));
        self.store.unify(wanted, found).map(|()| result).map_err(|_| {
            Diagnostic::error(format!("{} does not take types of these kinds", quoted(&operator.name)))
                .at(&operator.span, "")
        })
    }

    fn infer(&mut self, ty: &ast::Type) -> Checked<Ty> {
        let star = self.star;
        let (kind, head, arguments) = match &ty.kind {
            TypeKind::Variable(name) => {
                return Ok(*self.variables.entry(name.clone()).or_insert_with(|| self.store.fresh()));
            }
            TypeKind::Named(name, arguments) => (self.kind_of(self.view.type_named(name)?), name.clone(), arguments),
            TypeKind::Applied(variable, arguments) => (
                grow(|| self.infer(variable))?,
                Ident { name: variable.span.text().into(), span: variable.span.clone() },
                arguments,
            ),
            TypeKind::Chain(operands, operators) => return self.chain(operands, operators),
            TypeKind::Kinded(inner, kind) => {
                let kind = self.written(kind);
                return self.check(inner, kind).map(|()| kind);
            }
            TypeKind::Qualified { variables, context, ty } => {
                return self
                    .under(variables, |this| this.check(ty, star).and_then(|()| this.context(context)))
                    .map(|()| star);
            }
            TypeKind::List(element) => return self.check(element, star).map(|()| star),
            TypeKind::Tuple(fields) => {
                let Some((first, others)) = fields.split_first() else { return Ok(star) };
                let found = grow(|| self.infer(first))?;
                let kind = if self.store.head(found) == Some(Head::Char) { found } else { star };
                self.agree(first, found, kind)?;
                return others.iter().try_for_each(|field| self.check(field, kind)).map(|()| kind);
            }
            TypeKind::Function(parameter, result) => {
                return self.check(parameter, star).and_then(|()| self.check(result, star)).map(|()| star);
            }
        };
        self.applied(&head, kind, arguments)
    }

    fn applied(&mut self, head: &Ident, mut kind: Ty, arguments: &[ast::Type]) -> Checked<Ty> {
        let (is_class, takes) = (self.is_of_class(kind), self.arity(kind));
        if let Some(extra) = arguments.get(takes).filter(|_| is_class) {
            let message = format!(
                "the class {} takes {}, but has {} here",
                quoted(&head.name),
                counted(takes, "type"),
                arguments.len()
            );
            return Err(Diagnostic::error(message)
                .at(&head.span.to(&extra.span), "")
                .hint("a type with arguments needs parentheses, as in `Show (Tree a)`"));
        }
        for (taken, argument) in arguments.iter().enumerate() {
            let (parameter, result) =
                self.store.as_function(kind).ok_or_else(|| wrong_count(head, taken, arguments.len()))?;
            if is_class { self.in_class(head, argument, parameter) } else { self.check(argument, parameter) }?;
            kind = result;
        }
        Ok(kind)
    }
}
