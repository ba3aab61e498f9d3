//! Types as text.

use rustc_hash::FxHashMap;

use crate::library::KnownClass;
use crate::stack::grow;
use crate::syntax::ast::QUALIFIER;
use crate::tree::ty::{Head, Predicate, Scheme, Type};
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
    text: String,
}

impl<'a> TypeWriter<'a> {
    pub fn new(view: View<'a>, given: &'a [Name]) -> Self {
        Self { view, given, names: FxHashMap::default(), letters_used: 0, text: String::new() }
    }

    pub fn whole(&mut self, ty: &Type) -> String {
        self.write(ty, Position::Free);
        std::mem::take(&mut self.text)
    }

    pub fn brief(&mut self, ty: &Type, is_argument: bool) -> String {
        self.write(ty, if is_argument { Position::Argument } else { Position::Free });
        let text = std::mem::take(&mut self.text);
        if text.len() > BRIEF { format!("{}…", &text[..text.floor_char_boundary(BRIEF)]) } else { text }
    }

    fn write(&mut self, ty: &Type, position: Position) {
        let needs_parentheses = match ty {
            Type::Function(..) => position > Position::Free,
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
            Type::Higher(head, parts) => {
                let inside =
                    if let Head::Tuple(fields) = head { ",".repeat(*fields as usize - 1) } else { "->".into() };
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
                self.type_name(&self.view.program.data_type(*id).name, Head::Data(*id));
                self.arguments(arguments);
            }
        });
        self.text.extend(needs_parentheses.then_some(')'));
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
            _ => return,
        };
        let mut taken = self.names.values().map(|name| &**name).chain(self.given.iter().map(|name| &**name));
        if let (Type::Variable(number), false) = (ty, taken.any(|name| name == letter)) {
            self.names.entry(*number).or_insert(letter.into());
        }
    }

    /// A type with its context.
    fn scheme(&mut self, scheme: &Scheme, class: Option<&str>) -> String {
        let program = self.view.program;
        scheme.context.iter().for_each(|predicate| self.name_by_class(predicate));
        self.write(&scheme.ty, if class.is_some() { Position::Argument } else { Position::Free });
        let ty = class.map_or(String::new(), |class| format!("{class} ")) + &std::mem::take(&mut self.text);
        let predicate = |predicate: &Predicate| {
            self.write(&predicate.ty, Position::Argument);
            format!("{} {}", program.class(predicate.class).name, std::mem::take(&mut self.text))
        };
        match &scheme.context.iter().map(predicate).collect::<Vec<_>>()[..] {
            [] => ty,
            [only] => format!("{only} => {ty}"),
            several => format!("({}) => {ty}", several.join(", ")),
        }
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
        TypeWriter::new(self.view(), if self.view().is_haskell() { &scheme.names } else { &[] }).scheme(scheme, None)
    }

    /// `Functor Tree`.
    pub fn instance_name(&self, instance: &Instance) -> String {
        let head = Scheme::new(instance.head.ty.clone(), Vec::new());
        TypeWriter::new(self.view(), &instance.head.names).scheme(&head, Some(&self.class(instance.class).name))
    }

    pub fn instance_line(&self, instance: &Instance) -> String {
        let class = &self.class(instance.class).name;
        format!("instance {}", TypeWriter::new(self.view(), &instance.head.names).scheme(&instance.head, Some(class)))
    }
}
