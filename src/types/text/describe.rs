//! Types as text.

use rustc_hash::FxHashMap;

use crate::library::KnownClass;
use crate::stack::grow;
use crate::syntax::ast::{QUALIFIER, is_operator};
use crate::tree::ty::{ClassId, Head, Predicate, Scheme, Type};
use crate::tree::{DataId, Name};
use crate::types::Program;
use crate::types::entities::Instance;
use crate::types::names::{TypeMeaning, View};

/// The most bytes of a type in a message.
const BRIEF: usize = 200;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Position {
    Free,
    BeforeArrow,
    Argument,
}

/// Writes types, naming their variables in order of appearance.
pub struct TypeWriter<'a> {
    view: View<'a>,
    /// The names of the first variables.
    given: &'a [Name],
    names: FxHashMap<u32, String>,
    letters_used: usize,
    /// The variables of a `forall` are numbered down from the top.
    next_bound: u32,
    text: String,
}

impl<'a> TypeWriter<'a> {
    pub fn new(view: View<'a>, given: &'a [Name]) -> Self {
        Self {
            view,
            given,
            names: FxHashMap::default(),
            letters_used: 0,
            next_bound: Type::UNKNOWN - 1,
            text: String::new(),
        }
    }

    pub fn whole(&mut self, ty: &Type) -> String {
        self.write(ty, Position::Free);
        std::mem::take(&mut self.text)
    }

    pub fn brief(&mut self, ty: &Type) -> String {
        let text = self.whole(ty);
        if text.len() > BRIEF { format!("{}…", &text[..text.floor_char_boundary(BRIEF)]) } else { text }
    }

    fn write(&mut self, ty: &Type, position: Position) {
        let needs_parentheses = match ty {
            Type::Function(..) | Type::Higher(Head::Forall(_), _) => position > Position::Free,
            Type::Higher(_, arguments) => position == Position::Argument && !arguments.is_empty(),
            Type::Data(id, arguments) => position == Position::Argument && *id != DataId::LIST && !arguments.is_empty(),
            _ => false,
        };
        self.text.extend(needs_parentheses.then_some('('));
        grow(|| match ty {
            Type::Variable(number) => self.variable(*number),
            Type::Int => self.type_name(if self.view.is_haskell() { "Integer" } else { "Int" }, Head::Int),
            Type::Char => self.type_name("Char", Head::Char),
            Type::Higher(Head::Apply, parts) => {
                self.write(&parts[0], Position::BeforeArrow);
                self.arguments(&parts[1..]);
            }
            Type::Higher(Head::Forall(_), _) => self.forall(ty),
            Type::Higher(Head::Class(id), types) => self.applied(&self.view.program.class(*id).name, None, types),
            Type::Higher(Head::Bound { .. } | Head::Passed(_), _) => self.text.push('_'),
            Type::Higher(head, parts) => {
                let inside = if let Head::Tuple(fields) = head {
                    ",".repeat(fields.saturating_sub(1) as usize)
                } else {
                    "->".into()
                };
                self.text.extend(["(", &inside, ")"]);
                self.arguments(parts);
            }
            Type::Function(parameter, result) => {
                self.write(parameter, Position::BeforeArrow);
                self.text.push_str(" -> ");
                self.write(result, Position::Free);
            }
            Type::Tuple(fields) => self.enclosed('(', fields, ')'),
            Type::Data(DataId::LIST, element) => self.enclosed('[', element, ']'),
            Type::Data(id, arguments) => {
                self.applied(&self.view.program.data_type(*id).name, Some(Head::Data(*id)), arguments)
            }
        });
        self.text.extend(needs_parentheses.then_some(')'));
    }

    /// An operator stands between its first two arguments.
    fn applied(&mut self, name: &str, head: Option<Head>, arguments: &[Type]) {
        let rest = match (arguments, head) {
            ([left, right, rest @ ..], _) if is_operator(name) => {
                self.text.extend((!rest.is_empty()).then_some('('));
                self.write(left, Position::Argument);
                self.text.extend([" ", name, " "]);
                self.write(right, Position::Argument);
                self.text.extend((!rest.is_empty()).then_some(')'));
                rest
            }
            _ => {
                match head {
                    _ if is_operator(name) => self.text.extend(["(", name, ")"]),
                    Some(head) => self.type_name(name, head),
                    None => self.text.push_str(name),
                }
                arguments
            }
        };
        self.arguments(rest);
    }

    fn forall(&mut self, ty: &Type) {
        let first = self.next_bound;
        let (context, inside) = ty.opened(|| {
            self.next_bound -= 1;
            self.next_bound + 1
        });
        let variables: Vec<_> = (self.next_bound + 1..=first).rev().map(Type::Variable).collect();
        if !variables.is_empty() {
            self.applied("forall", None, &variables);
            self.text.push_str(". ");
        }
        self.context(&context);
        self.write(&inside, Position::Free);
    }

    fn context(&mut self, context: &[Type]) {
        match context {
            [] => return,
            [only] => self.write(only, Position::Free),
            several => self.enclosed('(', several, ')'),
        }
        self.text.push_str(" => ");
    }

    /// `Show (Tree a)`, as a type to be written.
    pub fn predicate(&self, Predicate { class, ty }: &Predicate) -> Type {
        Type::Higher(Head::Class(*class), self.view.program.class(*class).types(ty).into())
    }

    fn arguments(&mut self, arguments: &[Type]) {
        for argument in arguments {
            self.text.push(' ');
            self.write(argument, Position::Argument);
        }
    }

    /// Gives a variable the letter that is usual for its class, if that is free.
    pub fn name_by_class(&mut self, Predicate { class, ty }: &Predicate) {
        let letter = match self.view.program.known_as(*class) {
            KnownClass::Monad | KnownClass::MonadFail | KnownClass::MonadPlus => "m",
            KnownClass::Functor | KnownClass::Applicative | KnownClass::Alternative => "f",
            KnownClass::Foldable | KnownClass::Traversable => "t",
            _ => {
                let program = self.view.program;
                let types = program.class(*class).types(ty);
                let is_monad = |above: &&Predicate| program.known_as(above.class) == KnownClass::Monad;
                if let Some(above) = program.above(*class).iter().find(is_monad) {
                    self.name_by_class(&above.substituted(&|number| types[number as usize].clone()));
                }
                return;
            }
        };
        let mut taken = self.names.values().map(|name| &**name).chain(self.given.iter().map(|name| &**name));
        if let (Type::Variable(number), false) = (ty, taken.any(|name| name == letter)) {
            self.names.entry(*number).or_insert(letter.into());
        }
    }

    /// A type with its context. With a class, it is the head of an instance.
    fn scheme(&mut self, scheme: &Scheme, class: Option<ClassId>) -> String {
        scheme.context.iter().for_each(|predicate| self.name_by_class(predicate));
        let head = class.map(|class| self.predicate(&Predicate { class, ty: scheme.ty.clone() }));
        let ty = self.whole(head.as_ref().unwrap_or(&scheme.ty));
        self.context(&scheme.context.iter().map(|predicate| self.predicate(predicate)).collect::<Vec<_>>());
        std::mem::take(&mut self.text) + &ty
    }

    /// A type of the library whose name now means another is qualified.
    fn type_name(&mut self, name: &str, head: Head) {
        let is_standard = match head {
            Head::Data(id) if self.view.is_haskell() => self.view.program.data_type(id).span.source.is_library(),
            _ => true,
        };
        if is_standard && self.view.type_meaning(name).is_some_and(|meaning| meaning != TypeMeaning::Former(head)) {
            self.text.push_str(QUALIFIER);
        }
        self.text.push_str(&crate::source::abridged(name));
    }

    fn enclosed(&mut self, open: char, parts: &[Type], close: char) {
        self.text.push(open);
        for (index, part) in parts.iter().enumerate() {
            self.text.push_str(if index == 0 { "" } else { ", " });
            self.write(part, Position::Free);
        }
        self.text.push(close);
    }

    fn variable(&mut self, number: u32) {
        if let Some(name) = self.given.get(number as usize) {
            return self.text.push_str(&crate::source::abridged(name));
        }
        while !self.names.contains_key(&number) {
            let (round, letter) = (self.letters_used / 26, char::from(b'a' + (self.letters_used % 26) as u8));
            let name = if round == 0 { letter.to_string() } else { format!("{letter}{round}") };
            self.letters_used += 1;
            let is_taken = round == 0 && self.names.values().any(|taken| *taken == name);
            if !is_taken && !self.given.iter().rev().take(26).any(|given| **given == name) {
                self.names.insert(number, name);
            }
        }
        self.text.push_str(&self.names[&number]);
    }
}

impl Program {
    /// Types with the same letter for the same variable.
    pub fn show_types<'a>(&self, types: impl IntoIterator<Item = &'a Type>) -> Vec<String> {
        let mut writer = TypeWriter::new(self.view(), &[]);
        types.into_iter().map(|ty| writer.whole(ty)).collect()
    }

    pub fn show_scheme(&self, scheme: &Scheme) -> String {
        TypeWriter::new(self.view(), if self.is_haskell() { &scheme.names } else { &[] }).scheme(scheme, None)
    }

    /// The name of a type without its arguments, as `Data.Typeable` has it.
    pub fn former_name(&self, head: Option<Head>) -> String {
        match head {
            Some(Head::Data(DataId::LIST)) => "[]".into(),
            Some(Head::Data(id)) => self.data_type(id).name.to_string(),
            Some(head @ (Head::Int | Head::Char | Head::Function | Head::Tuple(_))) => {
                TypeWriter::new(self.view(), &[]).whole(&Type::new(head, Vec::new()))
            }
            _ => "Any".into(),
        }
    }

    /// `Functor Tree`.
    pub fn instance_name(&self, instance: &Instance) -> String {
        let head = Scheme::new(instance.head.ty.clone(), Vec::new());
        TypeWriter::new(self.view(), &instance.head.names).scheme(&head, Some(instance.class))
    }

    pub fn instance_line(&self, instance: &Instance) -> String {
        format!(
            "instance {}",
            TypeWriter::new(self.view(), &instance.head.names).scheme(&instance.head, Some(instance.class))
        )
    }
}
