//! Types, contexts and signatures as the user writes them.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::library::KnownClass;
use crate::source::{Diagnostic, Span, counted, quoted};
use crate::stack::grow;
use crate::syntax::ast::{self, Ident, TypeKind, qualifier, unqualified};
use crate::syntax::declarations::declared_twice;
use crate::syntax::fixity::{Associates, UNDECLARED};
use crate::syntax::haskell::Extension;
use crate::syntax::{MOST_NESTING, too_deep};
use crate::tree::Name;
use crate::tree::ty::{Head, Predicate, Scheme, Type};
use crate::types::Checked;
use crate::types::check::{MOST_TYPE_NODES, too_large};
use crate::types::names::{Place, TypeMeaning, View};

/// From here on, the numbers of the variables that an inner `forall` is about to bind.
const FIRST_BOUND: u32 = 1 << 30;

/// The variables of written types, numbered in order of appearance.
#[derive(Clone, Default)]
pub struct Variables {
    pub names: Vec<Name>,
    numbers: FxHashMap<Name, u32>,
    /// In a data declaration only its parameters may appear.
    closed_by: Option<Name>,
    /// The size of what has been read, which is limited.
    pub nodes: usize,
    /// Those of the `forall`s around the part that is being read.
    bound: Vec<(Name, u32)>,
    ever_bound: u32,
}

impl Variables {
    /// Starts with `parameters`. If `closed_by` names their declaration, any other variable is an error.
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

    /// Further variables, which hide any of the same names.
    pub fn add(&mut self, more: &[Ident]) {
        for variable in more {
            self.numbers.remove(&variable.name);
            self.number(&variable.name);
        }
    }

    /// One for a variable whose name is lost, as in a synonym.
    pub fn unnamed(&mut self) -> u32 {
        self.names.push(format!("t{}′", self.names.len()).into());
        self.names.len() as u32 - 1
    }

    fn bind(&mut self, name: Name) -> u32 {
        self.ever_bound += 1;
        self.bound.push((name, FIRST_BOUND + self.ever_bound));
        FIRST_BOUND + self.ever_bound
    }

    fn number(&mut self, name: &Name) -> u32 {
        *self.numbers.entry(name.clone()).or_insert_with(|| {
            self.names.push(name.clone());
            self.names.len() as u32 - 1
        })
    }
}

impl View<'_> {
    /// The signature of a function.
    pub fn read_scheme(self, written: &ast::Type) -> Checked<Scheme> {
        self.read_signature(None, written, Variables::default())
    }

    /// A method has the predicate of its class `first`. The `variables` of that class also hold inside its definition.
    pub fn read_signature(
        self,
        first: Option<Predicate>,
        written: &ast::Type,
        mut variables: Variables,
    ) -> Checked<Scheme> {
        let (context, ty) = match &written.kind {
            TypeKind::Qualified { variables: bound, context, ty } => {
                variables.add(bound);
                (&context[..], &**ty)
            }
            _ => (&[][..], written),
        };
        let scoped = variables.names.len();
        let mut context = self.read_context(context, &mut variables)?;
        let (inner, ty) = self.read_type(ty, &mut variables)?.opened(|| variables.unnamed());
        context.extend(inner);
        let context = first.into_iter().chain(context.iter().filter_map(Predicate::of)).collect();
        let scoped = if self.is_haskell() { scoped } else { variables.names.len() };
        let scheme =
            Scheme { names: variables.names, scoped, span: Some(written.span.clone()), ..Scheme::new(ty, context) };
        self.check_is_unambiguous(&scheme, written).map(|()| scheme)
    }

    /// Each of the types is a class with its types, a synonym for some, or a tuple of those.
    pub fn read_context(self, context: &[ast::Type], variables: &mut Variables) -> Checked<Vec<Type>> {
        let mut read = Vec::new();
        for written in context {
            let mut todo = vec![self.read_type(written, variables)?];
            while let Some(ty) = todo.pop() {
                match &ty {
                    Type::Tuple(several) => todo.extend(several.iter().rev().cloned()),
                    Type::Higher(Head::Class(id), types) if types.len() == self.program.class(*id).arity => {
                        read.push(ty)
                    }
                    _ => return Err(not_a_predicate(&written.span)),
                }
            }
        }
        Ok(read)
    }

    /// The type must decide each variable of the context.
    pub fn check_is_unambiguous(self, scheme: &Scheme, written: &ast::Type) -> Checked<()> {
        if scheme.context.is_empty()
            || self.scope.place == Place::Library
            || self.scope.extensions.has(Extension::AllowAmbiguousTypes)
        {
            return Ok(());
        }
        let (program, mut known) = (self.program, scheme.ty.variables().collect::<FxHashSet<_>>());
        let all: Vec<_> = scheme.context.iter().flat_map(|predicate| program.implied(predicate)).collect();
        // Equalities and dependencies decide further variables, until a round adds none.
        let mut count = usize::MAX;
        while std::mem::replace(&mut count, known.len()) != known.len() {
            for Predicate { class, ty } in &all {
                let both_ways = [[vec![0], vec![1]], [vec![1], vec![0]]];
                let is_equality = program.known_as(*class) == KnownClass::Equality;
                let class = program.class(*class);
                for sides in if is_equality { &both_ways[..] } else { &class.dependencies } {
                    let [mut from, to] =
                        sides.each_ref().map(|side| side.iter().flat_map(|&at| class.types(ty)[at].variables()));
                    if from.all(|variable| known.contains(&variable)) {
                        known.extend(to);
                    }
                }
            }
        }
        let Some(&stray) = scheme.parameters.iter().find(|variable| !known.contains(variable)) else { return Ok(()) };
        let name = &scheme.names[stray as usize];
        let is_it = |part: &&ast::Type| matches!(&part.kind, TypeKind::Variable(own) if own == name);
        Err(match written.parts().find(is_it) {
            Some(place) => Diagnostic::error(format!("{} is in the context, but not in the type", quoted(name)))
                .at(&place.span, "")
                .hint("no use could tell which type it is; is it spelt as after the `=>`?"),
            None => Diagnostic::error(format!("this type must mention {}", quoted(name)))
                .at(&written.span, "")
                .hint("or no use could tell which instance is meant"),
        })
    }

    /// The operator of a chain that binds least.
    pub(super) fn weakest(self, operators: &[Ident]) -> usize {
        let fixity =
            |name: &Ident| self.type_meaning(&name.name).and_then(|meaning| self.program.fixities.get(&meaning));
        let order = |&at: &usize| match fixity(&operators[at]).unwrap_or(&UNDECLARED) {
            (level, Associates::Right) => (*level, at),
            (level, _) => (*level, usize::MAX - at),
        };
        (0..operators.len()).min_by_key(order).unwrap_or(0)
    }

    fn read_chain(self, operands: &[ast::Type], operators: &[Ident], variables: &mut Variables) -> Checked<Type> {
        if let [only] = operands {
            return self.read_part(only, variables);
        }
        let at = self.weakest(operators);
        let left = grow(|| self.read_chain(&operands[..=at], &operators[..at], variables))?;
        let right = grow(|| self.read_chain(&operands[at + 1..], &operators[at + 1..], variables))?;
        self.read_named(&operators[at], vec![left, right], variables)
    }

    fn read_named(self, name: &Ident, arguments: Vec<Type>, variables: &mut Variables) -> Checked<Type> {
        let ty = self.named_type(name, arguments)?;
        if let Some(TypeMeaning::Synonym(_)) = self.type_meaning(&name.name) {
            variables.nodes += ty.parts().take(MOST_TYPE_NODES).count();
        }
        if variables.nodes > MOST_TYPE_NODES { Err(too_large(&name.span)) } else { Ok(ty) }
    }

    /// A `forall` right inside another joins it.
    fn read_forall(
        self,
        bound: &[Ident],
        context: &[ast::Type],
        ty: &ast::Type,
        variables: &mut Variables,
    ) -> Checked<Type> {
        let outer = variables.bound.len();
        bound.iter().for_each(|variable| _ = variables.bind(variable.name.clone()));
        let fits = |variables: &Variables| {
            (variables.bound.len() <= MOST_NESTING).then_some(()).ok_or_else(|| too_deep(&ty.span))
        };
        fits(variables)?;
        let mut context = self.read_context(context, variables)?;
        let (inner, inside) = self.read_type(ty, variables)?.opened(|| variables.bind("".into()));
        fits(variables)?;
        context.extend(inner);
        let own: Vec<_> = variables.bound.drain(outer..).map(|(_, number)| number).collect();
        variables.nodes += inside.parts().take(MOST_TYPE_NODES).count() / 10;
        Ok(if own.is_empty() && context.is_empty() { inside } else { Type::forall(&own, context, inside) })
    }

    /// An argument of a type.
    pub fn read_part(self, written: &ast::Type, variables: &mut Variables) -> Checked<Type> {
        let ty = self.read_type(written, variables)?;
        if !ty.is_forall() {
            return Ok(ty);
        }
        Err(Diagnostic::error("a context or a `forall` cannot stand here")
            .at(&written.span, "")
            .hint("only a parameter of a function or a field can have one; a `newtype` can wrap such a type"))
    }

    fn read_types(self, types: &[ast::Type], variables: &mut Variables) -> Checked<Vec<Type>> {
        types.iter().map(|ty| self.read_part(ty, variables)).collect()
    }

    pub fn read_type(self, ty: &ast::Type, variables: &mut Variables) -> Checked<Type> {
        variables.nodes += 1;
        if variables.nodes > MOST_TYPE_NODES {
            return Err(too_large(&ty.span));
        }
        grow(|| {
            Ok(match &ty.kind {
                TypeKind::Variable(name)
                    if let Some(bound) = variables.bound.iter().rfind(|bound| bound.0 == *name) =>
                {
                    Type::Variable(bound.1)
                }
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
                    self.read_named(name, self.read_types(arguments, variables)?, variables)?
                }
                TypeKind::Chain(operands, operators) => self.read_chain(operands, operators, variables)?,
                TypeKind::Kinded(inner, _) => self.read_type(inner, variables)?,
                TypeKind::Applied(variable, arguments) => {
                    let variable = self.read_part(variable, variables)?;
                    self.read_types(arguments, variables)?.into_iter().fold(variable, Type::applied)
                }
                TypeKind::Qualified { variables: bound, context, ty } => {
                    self.read_forall(bound, context, ty, variables)?
                }
                TypeKind::List(element) => Type::list(self.read_part(element, variables)?),
                TypeKind::Tuple(fields) => Type::Tuple(self.read_types(fields, variables)?.into()),
                TypeKind::Function(parameter, result) => {
                    arrow(self.read_type(parameter, variables)?, self.read_type(result, variables)?)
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
                TypeMeaning::Class(id) => return Ok(Type::new(Head::Class(id), arguments)),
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
}

/// A `forall` after an arrow moves before it, so that none is left in a result.
pub fn arrow(parameter: Type, result: Type) -> Type {
    let Type::Higher(head @ Head::Forall(_), parts) = &result else { return Type::function(&[parameter], result) };
    let inside = Type::function(&[parameter], parts[0].clone());
    Type::Higher(*head, [inside].into_iter().chain(parts[1..].iter().cloned()).collect())
}

pub fn not_a_predicate(span: &Span) -> Diagnostic {
    Diagnostic::error(format!("{} is not a class with its types", quoted(span.text())))
        .at(span, "")
        .hint("write one as `Eq a`, and several as `(Eq a, Show a)`")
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
