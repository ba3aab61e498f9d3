//! Types, contexts and signatures as the user writes them.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::library;
use crate::source::{Diagnostic, counted, listed, nearest, quoted};
use crate::syntax::ast::{self, Assertion, Ident, TypeKind, is_operator, qualifier, unqualified};
use crate::syntax::declarations::declared_twice;
use crate::tree::Name;
use crate::tree::ty::{ClassId, Head, Predicate, Scheme, Type};
use crate::types::Checked;
use crate::types::check::{MOST_TYPE_NODES, too_large};
use crate::types::names::{Names, TypeMeaning, View};

/// The variables of written types, numbered in order of appearance.
#[derive(Default)]
pub struct Variables {
    pub names: Vec<Name>,
    numbers: FxHashMap<Name, u32>,
    /// In a data declaration only its parameters may appear.
    closed_by: Option<Name>,
    pub nodes: usize,
}

impl Variables {
    /// These first. With the name of a declaration, `closed_by`, no other may follow.
    pub fn starting(parameters: &[Ident], closed_by: Option<&Ident>) -> Checked<Self> {
        let mut variables = Variables { closed_by: closed_by.map(|ident| ident.name.clone()), ..Variables::default() };
        for (position, parameter) in parameters.iter().enumerate() {
            let first = variables.number(&parameter.name) as usize;
            if first != position {
                return Err(declared_twice(parameter, &parameters[first].span));
            }
        }
        Ok(variables)
    }

    fn number(&mut self, name: &Name) -> u32 {
        *self.numbers.entry(name.clone()).or_insert_with(|| {
            self.names.push(name.clone());
            self.names.len() as u32 - 1
        })
    }
}

impl View<'_> {
    /// A signature. The `variables` that it starts with also hold inside its definition.
    pub fn read_scheme(self, written: &ast::Type, mut variables: Variables) -> Checked<Scheme> {
        let (context, ty) = match &written.kind {
            TypeKind::Qualified { variables: bound, context, ty } => {
                for variable in bound.iter().flatten() {
                    variables.number(&variable.name);
                }
                (&context[..], &**ty)
            }
            _ => (&[][..], written),
        };
        let scoped = variables.names.len();
        let scheme = self.read_with_context(context, ty, &mut variables)?;
        Ok(Scheme {
            scoped: if self.is_haskell() { scoped } else { scheme.names.len() },
            span: Some(written.span.clone()),
            ..scheme
        })
    }

    pub fn read_with_context(
        self,
        context: &[Assertion],
        ty: &ast::Type,
        variables: &mut Variables,
    ) -> Checked<Scheme> {
        let ty = self.read_type(ty, variables)?;
        let mentioned: FxHashSet<u32> = if context.is_empty() { Default::default() } else { ty.variables().collect() };
        let predicate = |assertion: &Assertion| {
            let predicate =
                Predicate { class: self.class_named(&assertion.class)?, ty: self.read_type(&assertion.ty, variables)? };
            let Some(stray) = predicate.ty.variables().find(|variable| !mentioned.contains(variable)) else {
                return Ok(predicate);
            };
            Err(Diagnostic::error(format!(
                "{} is in the context, but not in the type",
                quoted(&variables.names[stray as usize])
            ))
            .at(&assertion.ty.span, "")
            .hint("no use could tell which type it is; is it spelt as after the `=>`?"))
        };
        let context = context.iter().map(predicate).collect::<Checked<_>>()?;
        Ok(Scheme { names: variables.names.clone(), ..Scheme::new(ty, context) })
    }

    fn read_types(self, types: &[ast::Type], variables: &mut Variables) -> Checked<Vec<Type>> {
        types.iter().map(|ty| self.read_type(ty, variables)).collect()
    }

    pub fn read_type(self, ty: &ast::Type, variables: &mut Variables) -> Checked<Type> {
        variables.nodes += 1;
        if variables.nodes > MOST_TYPE_NODES {
            return Err(too_large(&ty.span));
        }
        crate::stack::grow(|| {
            Ok(match &ty.kind {
                TypeKind::Variable(name) => match &variables.closed_by {
                    Some(data) if !variables.numbers.contains_key(name) => {
                        return Err(Diagnostic::error(format!(
                            "the type variable {} is not a parameter of {}",
                            quoted(name),
                            quoted(data)
                        ))
                        .at(&ty.span, "")
                        .hint("name each type variable before the `=`, as in `data Box a = Box a`"));
                    }
                    _ => Type::Variable(variables.number(name)),
                },
                TypeKind::Named(name, arguments) => {
                    let ty = self.named_type(name, self.read_types(arguments, variables)?)?;
                    if let Some(TypeMeaning::Synonym(_)) = self.type_meaning(&name.name) {
                        variables.nodes += ty.parts().take(MOST_TYPE_NODES).count();
                    }
                    if variables.nodes > MOST_TYPE_NODES { return Err(too_large(&name.span)) } else { ty }
                }
                TypeKind::Applied(variable, arguments) => {
                    let variable = self.read_type(variable, variables)?;
                    self.read_types(arguments, variables)?.into_iter().fold(variable, Type::applied)
                }
                TypeKind::Qualified { .. } => {
                    return Err(Diagnostic::error("a context cannot stand here").at(&ty.span, ""));
                }
                TypeKind::List(element) => Type::list(self.read_type(element, variables)?),
                TypeKind::Tuple(fields) => Type::Tuple(self.read_types(fields, variables)?.into()),
                TypeKind::Function(parameter, result) => {
                    Type::function(&[self.read_type(parameter, variables)?], self.read_type(result, variables)?)
                }
            })
        })
    }

    /// In Haskell, the kinds have said that the number of arguments is right.
    fn named_type(self, name: &Ident, arguments: Vec<Type>) -> Checked<Type> {
        let given = arguments.len();
        let (ty, expected) = match (self.type_meaning(&name.name), unqualified(&name.name)) {
            (None, "Int") if !self.is_haskell() => (Type::Int, 0),
            (None, "Char") if !self.is_haskell() => (Type::Char, 0),
            (None, "String") if !self.is_haskell() => (Type::list(Type::Char), 0),
            _ => match self.type_named(name)? {
                TypeMeaning::Former(Head::Data(id)) if !self.is_haskell() => {
                    (Type::Data(id, arguments.into()), self.program.data_type(id).parameters.len())
                }
                TypeMeaning::Former(head) => return Ok(Type::new(head, arguments)),
                TypeMeaning::Synonym(index) => {
                    let synonym = &self.program.synonyms[index];
                    if let (Some(ty), Some((own, more))) =
                        (synonym.ty.get(), arguments.split_at_checked(synonym.parameters))
                    {
                        return Ok(more
                            .iter()
                            .cloned()
                            .fold(ty.substituted(&|number| own[number as usize].clone()), Type::applied));
                    }
                    (Type::Int, synonym.parameters)
                }
                TypeMeaning::Class(_) => return Err(class_as_type(name)),
            },
        };
        if given == expected {
            return Ok(ty);
        }
        Err(wrong_count(name, expected, given))
    }

    pub fn type_named(self, name: &Ident) -> Checked<TypeMeaning> {
        let meaning = self.type_meaning(&name.name).ok_or_else(|| self.unknown_type(name))?;
        match self.scope.rival(&name.name, |names| &names.types) {
            Some(rival) if rival != meaning => Err(self.ambiguous(name, |names| &names.types)),
            _ => Ok(meaning),
        }
    }

    pub fn class_named(self, name: &Ident) -> Checked<ClassId> {
        match self.type_named(name)? {
            TypeMeaning::Class(id) => Ok(id),
            _ => Err(Diagnostic::error(format!("{} is a type, not a class", quoted(&name.name)))
                .at(&name.span, "")
                .hint("a class such as `Eq` stands before `=>`; the parameters of a function are separated by `->`")),
        }
    }

    fn unknown_type(self, name: &Ident) -> Diagnostic {
        let mut known: Vec<&str> =
            self.scope.own.types.keys().chain(self.scope.imported.types.keys()).map(|name| &**name).collect();
        known.sort_unstable();
        let near = nearest(&name.name, known.into_iter().chain(["Int", "Char", "String"]));
        let hint: String = match (&*name.name, near) {
            ("Boolean", _) => "write `Bool`".into(),
            ("List", _) => "a list of `Int` has the type `[Int]`".into(),
            _ if let Some(hint) = self.how_to_import(&name.name) => hint,
            ("Integer", _) if !self.is_haskell() => "write `Int`, which has no bounds".into(),
            ("Float" | "Double" | "Rational", _) if !self.is_haskell() => "the only numbers are `Int`".into(),
            ("IO", _) if !self.is_haskell() => "there is no input or output: a query's value is printed".into(),
            _ if self.meaning(&name.name).is_some() && self.is_haskell() => {
                "this is a constructor; a type is the name after `data`".into()
            }
            (_, Some(near)) => format!("did you mean {}?", quoted(near)),
            _ => "declare it with `data`".into(),
        };
        let what = if self.is_haskell() { "type or class" } else { "type" };
        let error = || Diagnostic::error(format!("there is no {what} {}", quoted(&name.name))).at(&name.span, "");
        self.missed(name).unwrap_or_else(|| error().hint(hint))
    }

    /// A hint, if a module of the Haskell library has this name.
    pub fn how_to_import(self, name: &str) -> Option<String> {
        let mut modules: Vec<_> = library::exporters(unqualified(name)).filter(|_| self.is_haskell()).collect();
        let alias = qualifier(name);
        // `Map.insert` and `M.insert` are likely to mean `Data.Map`.
        modules.sort_by_key(|module| {
            alias.is_some_and(|alias| !module.rsplit('.').next().is_some_and(|last| last.starts_with(alias)))
        });
        Some(match (*modules.first()?, alias) {
            (module, Some(alias)) => format!("it is in `{module}`; add `import qualified {module} as {alias}`"),
            ("Prelude", None) => "it is in `Prelude`, but your `import Prelude` leaves it out".into(),
            (module, None) => format!("it is in `{module}`; add `import {module}`"),
        })
    }

    /// The error for a name with two meanings.
    pub fn ambiguous<T: Copy + PartialEq>(self, name: &Ident, table: fn(&Names) -> &FxHashMap<Name, T>) -> Diagnostic {
        let bare = unqualified(&name.name);
        let meanings = [&self.scope.imported, &self.scope.rivals].map(|names| table(names).get(&name.name));
        let mut spellings: Vec<&str> = table(&self.scope.imported)
            .iter()
            .filter(|(other, meaning)| {
                **other != name.name && unqualified(other) == bare && meanings.contains(&Some(meaning))
            })
            .map(|(other, _)| &**other)
            .collect();
        spellings.sort_unstable_by_key(|spelling| (!spelling.starts_with("Prelude."), *spelling));
        let module = spellings.first().and_then(|spelling| qualifier(spelling)).unwrap_or("Prelude");
        let own = table(&self.scope.own).contains_key(bare).then(|| "your own".to_string());
        let both = listed(own.into_iter().chain(spellings.iter().map(|spelling| quoted(spelling))), "or");
        let hidden = if is_operator(bare) { format!("({bare})") } else { bare.to_string() };
        Diagnostic::error(format!("{} could mean {both}", quoted(&name.name)))
            .at(&name.span, "")
            .hint(format!("write `import {module} hiding ({hidden})`, or choose another name"))
    }
}

pub fn class_as_type(name: &Ident) -> Diagnostic {
    Diagnostic::error(format!("{} is a class, not a type", quoted(&name.name)))
        .at(&name.span, "")
        .hint(format!("a class says what a type variable can do, as in `{} a => a -> a`", name.name))
}

pub fn wrong_count(name: &Ident, expected: usize, given: usize) -> Diagnostic {
    let message =
        format!("the type {} takes {}, but has {given} here", quoted(&name.name), counted(expected, "argument"));
    Diagnostic::error(message).at(&name.span, "").hint(match expected {
        0 => "is an arrow missing? The parameters of a function are separated by `->`",
        _ => "give it each of its arguments, in parentheses inside another type, as in `Maybe (Maybe a)`",
    })
}

/// The name that a declaration or a pattern introduces.
pub fn plain(ident: &Ident) -> Checked<Name> {
    match qualifier(&ident.name) {
        Some(module) => Err(Diagnostic::error(format!("a new name cannot start with `{module}.`")).at(&ident.span, "")),
        None => Ok(ident.name.clone()),
    }
}
