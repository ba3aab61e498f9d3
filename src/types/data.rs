//! Data declarations, and types as the user writes them.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::messages::{defined_twice, too_large};
use super::store::MOST_TYPE_NODES;
use super::tree::{ConId, Constructor, DataId, Name, Type};
use super::{Checked, DataType, Meaning, Program, builtins};
use crate::source::{Diagnostic, counted, nearest, quoted};
use crate::syntax::ast::{self, Data, Ident, QUALIFIER, TypeKind, unqualified};

/// The variables of written types, numbered in order of appearance.
#[derive(Default)]
pub struct Variables {
    pub names: Vec<Name>,
    numbers: FxHashMap<Name, u32>,
    /// In a data declaration only its parameters may appear.
    closed_by: Option<Name>,
    nodes: usize,
}

impl Variables {
    fn number(&mut self, name: &Name) -> u32 {
        *self.numbers.entry(name.clone()).or_insert_with(|| {
            self.names.push(name.clone());
            self.names.len() as u32 - 1
        })
    }
}

impl Program {
    pub(super) fn declare_data(&mut self, declarations: &[&Data]) -> Checked<()> {
        let new: Vec<&Data> = declarations.iter().copied().filter(|data| !self.repeats_prelude(data)).collect();
        let first = self.data.len();
        let mut constructors = (self.constructors.len() as u32..).map(ConId);
        for data in &new {
            self.user.types.insert(plain(&data.name)?, DataId(self.data.len() as u32));
            self.data.push(Rc::new(DataType {
                name: data.name.name.clone(),
                parameters: data.parameters.len(),
                constructors: constructors.by_ref().take(data.variants.len()).collect(),
                span: data.span.clone(),
            }));
        }
        for (id, data) in (first as u32..).map(DataId).zip(new) {
            let mut variables = parameters(data)?;
            for (name, fields) in &data.variants {
                let fields = self.read_fields(fields, &mut variables)?;
                self.user.values.insert(plain(name)?, Meaning::Constructor(ConId(self.constructors.len() as u32)));
                let in_prelude = self.is_prelude();
                self.constructors.push(Rc::new(Constructor { name: name.name.clone(), data: id, fields, in_prelude }));
            }
        }
        Ok(())
    }

    /// A declaration that repeats one of the prelude's, as Program 2.2 does, names that same type.
    fn repeats_prelude(&self, data: &Data) -> bool {
        let Some(&id) = self.library.types.get(&data.name.name) else { return false };
        let (known, Ok(mut variables)) = (self.data_type(id), parameters(data)) else { return false };
        let is_same = |((name, fields), &id): (&(Ident, Vec<ast::Type>), &ConId)| {
            let constructor = self.constructor(id);
            constructor.name == name.name
                && self.read_fields(fields, &mut variables).is_ok_and(|read| read == constructor.fields)
        };

        (known.parameters, known.constructors.len()) == (data.parameters.len(), data.variants.len())
            && data.variants.iter().zip(&known.constructors).all(is_same)
    }

    pub(super) fn constructor_type(&self, id: ConId) -> Type {
        let constructor = self.constructor(id);
        let parameters = (0..self.data_type(constructor.data).parameters as u32).map(Type::Variable);
        builtins::function(&constructor.fields, Type::Data(constructor.data, parameters.collect()))
    }

    fn read_fields(&self, fields: &[ast::Type], variables: &mut Variables) -> Checked<Vec<Type>> {
        variables.nodes = fields.len() + variables.names.len();
        self.read_types(fields, variables)
    }

    fn read_types(&self, types: &[ast::Type], variables: &mut Variables) -> Checked<Vec<Type>> {
        types.iter().map(|ty| self.read_type(ty, variables)).collect()
    }

    pub(super) fn read_type(&self, ty: &ast::Type, variables: &mut Variables) -> Checked<Type> {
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
                TypeKind::Named(name, arguments) => self.named_type(name, self.read_types(arguments, variables)?)?,
                TypeKind::List(element) => list_of(self.read_type(element, variables)?),
                TypeKind::Tuple(fields) => Type::Tuple(self.read_types(fields, variables)?.into()),
                TypeKind::Function(parameter, result) => {
                    let parameter = Rc::new(self.read_type(parameter, variables)?);
                    Type::Function(parameter, Rc::new(self.read_type(result, variables)?))
                }
            })
        })
    }

    fn named_type(&self, name: &Ident, arguments: Vec<Type>) -> Checked<Type> {
        let given = arguments.len();
        let (ty, expected) = match (self.type_named(&name.name), unqualified(&name.name)) {
            (Some(id), _) => (Type::Data(id, arguments.into()), self.data_type(id).parameters),
            (None, "Int") => (Type::Int, 0),
            (None, "Char") => (Type::Char, 0),
            (None, "String") => (list_of(Type::Char), 0),
            (None, _) => return Err(self.unknown_type(name)),
        };
        if given == expected {
            return Ok(ty);
        }
        let message =
            format!("the type {} takes {}, but has {given} here", quoted(&name.name), counted(expected, "argument"));
        let error = Diagnostic::error(message).at(&name.span, "");
        Err(error.hint("a type with arguments needs parentheses inside another, as in `Maybe (List a)`"))
    }

    fn unknown_type(&self, name: &Ident) -> Diagnostic {
        let mut known: Vec<&str> =
            self.user.types.keys().chain(self.library.types.keys()).map(|name| &**name).collect();
        known.sort_unstable();
        let hint: String = match (&*name.name, nearest(&name.name, known.into_iter().chain(["Int", "Char", "String"])))
        {
            ("Integer", _) => "write `Int`, which has no bounds".into(),
            ("Float" | "Double" | "Rational", _) => "the only numbers are `Int`".into(),
            ("IO", _) => "there is no input or output: a query's value is printed".into(),
            ("Boolean", _) => "write `Bool`".into(),
            (_, Some(near)) => format!("did you mean {}?", quoted(near)),
            _ => "declare it with `data`".into(),
        };
        Diagnostic::error(format!("there is no type {}", quoted(&name.name))).at(&name.span, "").hint(hint)
    }
}

fn list_of(element: Type) -> Type {
    Type::Data(DataId::LIST, Rc::new([element]))
}

fn parameters(data: &Data) -> Checked<Variables> {
    let mut variables = Variables { closed_by: Some(data.name.name.clone()), ..Variables::default() };
    for (position, parameter) in data.parameters.iter().enumerate() {
        let first = variables.number(&parameter.name) as usize;
        if first != position {
            return Err(defined_twice(parameter, &data.parameters[first].span));
        }
    }
    Ok(variables)
}

/// The name that a declaration or a pattern introduces.
pub fn plain(ident: &Ident) -> Checked<Name> {
    if ident.name.starts_with(QUALIFIER) {
        return Err(Diagnostic::error("a new name cannot start with `Prelude.`").at(&ident.span, ""));
    }
    Ok(ident.name.clone())
}
