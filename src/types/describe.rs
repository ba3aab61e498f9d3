//! Types and declarations as text, for messages and for `:type`, `:info` and `:browse`.

use rustc_hash::FxHashMap;

use super::tree::{DataId, Name, Type};
use super::{Meaning, Program, builtins};
use crate::source::Span;
use crate::stack::grow;
use crate::syntax::ast::{Declaration, QUALIFIER, is_operator, unqualified};
use crate::syntax::fixity::{Associates, fixity};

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
    program: &'a Program,
    /// The names of the first variables.
    given: &'a [Name],
    names: FxHashMap<u32, String>,
    letters_used: usize,
    text: String,
}

impl<'a> TypeWriter<'a> {
    pub fn new(program: &'a Program, given: &'a [Name]) -> Self {
        Self { program, given, names: FxHashMap::default(), letters_used: 0, text: String::new() }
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
            Type::Function(..) => position > Position::Free,
            Type::Data(id, arguments) => position == Position::Argument && *id != DataId::LIST && !arguments.is_empty(),
            _ => false,
        };
        self.text.extend(needs_parentheses.then_some('('));
        grow(|| match ty {
            Type::Variable(number) => self.variable(*number),
            Type::Int => self.type_name("Int", None),
            Type::Char => self.type_name("Char", None),
            Type::Function(parameter, result) => {
                self.write(parameter, Position::BeforeArrow);
                self.text.push_str(" -> ");
                self.write(result, Position::Free);
            }
            Type::Tuple(fields) => self.enclosed('(', fields, ')'),
            Type::Data(DataId::LIST, element) => self.enclosed('[', element, ']'),
            Type::Data(id, arguments) => {
                self.type_name(&self.program.data_type(*id).name, Some(*id));
                for argument in arguments.iter() {
                    self.text.push(' ');
                    self.write(argument, Position::Argument);
                }
            }
        });
        self.text.extend(needs_parentheses.then_some(')'));
    }

    fn type_name(&mut self, name: &str, id: Option<DataId>) {
        if self.program.type_named(name) != id {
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
            if !self.given.iter().take(26).any(|given| **given == name) {
                self.names.insert(number, name);
            }
        }
        self.text.push_str(&self.names[&number]);
    }
}

impl Program {
    /// Types with the same letter for the same variable.
    pub fn show_types<'a>(&self, types: impl IntoIterator<Item = &'a Type>) -> Vec<String> {
        let mut writer = TypeWriter::new(self, &[]);
        types.into_iter().map(|ty| writer.whole(ty)).collect()
    }

    /// `name :: type`, if the name means a value.
    pub fn typing(&self, name: &str) -> Option<String> {
        let ty = match self.meaning(name)? {
            Meaning::Global(id) => self.types[id.0 as usize].clone(),
            Meaning::Constructor(id) => self.constructor_type(id),
            Meaning::Builtin(builtin) => builtins::type_of(builtin),
        };
        let ty = TypeWriter::new(self, &[]).whole(&ty);
        Some(if is_operator(name) { format!("({name}) :: {ty}") } else { format!("{name} :: {ty}") })
    }

    /// All that is known about a name, as a value and as a type.
    pub fn info(&self, name: &str) -> Option<String> {
        let source = |span: &Span| format!("{}\n-- from {}", span.text(), span.place());
        let mut lines: Vec<String> = self.typing(name).into_iter().collect();
        let mut data: Vec<DataId> = self.type_named(name).into_iter().collect();
        match self.meaning(name) {
            Some(Meaning::Global(id)) => lines.push(source(&self.definition(id).span)),
            Some(Meaning::Constructor(id)) => data.push(self.constructor(id).data),
            Some(Meaning::Builtin(_)) => lines.push("-- built in".into()),
            None => {}
        }
        data.dedup();
        lines.extend(data.iter().map(|&id| source(&self.data_type(id).span)));
        match unqualified(name) {
            "Int" if data.is_empty() => lines.push("-- Int is built in: the integers, without bounds".into()),
            "Char" if data.is_empty() => lines.push("-- Char is built in: the Unicode characters".into()),
            "String" if data.is_empty() => lines.push("-- String is another name for [Char]".into()),
            operator if !lines.is_empty() && (is_operator(operator) || fixity(operator) != fixity("")) => {
                lines.push(match fixity(operator) {
                    (level, Associates::Left) => format!("-- binds at level {level}, to the left"),
                    (level, Associates::Right) => format!("-- binds at level {level}, to the right"),
                    (level, Associates::Never) => format!("-- binds at level {level}, and does not chain"),
                });
            }
            _ => {}
        }
        (!lines.is_empty()).then(|| lines.join("\n"))
    }

    /// A line for each of the user's types and definitions, in the order declared.
    pub fn browse(&self) -> Vec<String> {
        let line = |declaration: &Declaration| match declaration {
            Declaration::Data(data) => Some(data.span.text().to_string()),
            Declaration::Function(function) => self.typing(&function.name.name),
            Declaration::Signature(_) => None,
        };
        self.declarations.iter().filter_map(line).collect()
    }

    /// The same for the prelude and the built-in functions.
    pub fn browse_prelude() -> Vec<String> {
        let prelude = Program::prelude();
        let data = prelude.data.iter().map(|data| data.span.text().to_string());
        let names = prelude.definitions.iter().map(|definition| &*definition.name);
        data.chain(names.chain(builtins::named().map(|builtin| builtin.name())).filter_map(|name| prelude.typing(name)))
            .collect()
    }

    /// Every name of a value or a type, sorted.
    pub fn names(&self) -> Vec<Name> {
        let tables = [&self.user, &self.library];
        let mut names: Vec<Name> =
            tables.iter().flat_map(|names| names.values.keys().chain(names.types.keys())).cloned().collect();
        names.sort_unstable();
        names.dedup();
        names
    }
}
