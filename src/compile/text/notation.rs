//! The paper's notation for atoms and values, shared by the listing of rules and the pictures.

use rustc_hash::FxHashSet;

use super::literal;
use crate::compile::*;
use crate::syntax::ast::{QUALIFIER, is_operator};
use crate::types::Program;

/// The name under which a query finds something: `Prelude.foldr` if the user's program hides it.
pub fn qualified(program: &Program, name: &str, in_prelude: bool) -> String {
    if in_prelude && program.hides(name) { format!("{QUALIFIER}{name}") } else { name.to_string() }
}

/// A value or a link, seen one level deep.
pub enum Outer<T> {
    Text(String),
    Char(char),
    Data(ShapeId, Vec<T>),
}

impl Code {
    pub fn head_name(&self, head: Head) -> String {
        match head {
            Head::Function(id) => self[id].name.to_string(),
            Head::Builtin(builtin) if builtin.is_negation() => qualified(&self.program, "negate", true),
            Head::Builtin(builtin) => qualified(&self.program, builtin.name(), true),
            Head::App => "app".to_string(),
            Head::Value => "=".to_string(),
        }
    }

    /// The name of a constructor, or of the function in a partial application.
    pub fn shape_name(&self, shape: ShapeId) -> String {
        match self[shape] {
            _ if shape == ShapeId::NIL => "[]".to_string(),
            _ if shape == ShapeId::CONS => ":".to_string(),
            Shape::Constructor(id) => {
                let constructor = self.program.constructor(id);
                qualified(&self.program, &constructor.name, constructor.in_prelude)
            }
            Shape::Partial { callee: Callee::Head(head), .. } => self.head_name(head),
            Shape::Partial { callee: Callee::Constructor(shape), .. } => self.shape_name(shape),
            Shape::Reference { is_in_st } => if is_in_st { "STRef" } else { "IORef" }.to_string(),
            Shape::Elements => "elements".to_string(),
            Shape::Tuple(_) | Shape::Section | Shape::Float { .. } => String::new(),
        }
    }

    /// Constructors start with a capital as links do, so no link may take one of these names.
    pub fn constructor_names(&self) -> FxHashSet<String> {
        let constructors =
            (0..).map(ShapeId).zip(&self.shapes).filter(|(_, shape)| matches!(shape, Shape::Constructor(_)));
        constructors.map(|(id, _)| self.shape_name(id)).collect()
    }

    /// `addOne(W,X)` or `W=6+1`. Rules write `equals` with spaces, pictures without.
    pub fn atom_text(&self, head: Head, arguments: &[String], result: &str, equals: &str) -> String {
        let name = self.head_name(head);
        let operand = |text: &String| if text.starts_with('-') { format!("({text})") } else { text.clone() };
        let value = match (head, arguments) {
            (Head::Value, [value]) => value.clone(),
            (Head::Builtin(builtin), [a]) if builtin.is_negation() => format!("-{}", operand(a)),
            (Head::Builtin(_), []) => name,
            (Head::Builtin(_), [a, b]) if matches!(&*name, "div" | "mod" | "quot" | "rem") => {
                format!("{} {name} {}", operand(a), operand(b))
            }
            (_, [a, b]) if is_operator(&name) && name.contains(['=', '<', '>']) => format!("({a}{name}{})", operand(b)),
            (_, [a, b]) if is_operator(&name) => format!("{}{name}{}", operand(a), operand(b)),
            _ => return call(&name, arguments.iter().map(String::as_str).chain([result])),
        };
        format!("{result}{equals}{value}")
    }

    /// `[1,2|T]`, `Node(L,3,R)` or `add(1)`, cut with `…` after about `width` characters.
    pub fn value_text<T: Copy>(&self, value: T, width: usize, outer: &mut impl FnMut(T) -> Outer<T>) -> String {
        let mut writer = ValueWriter { code: self, text: String::new(), width, outer };
        writer.value(value);
        writer.text
    }
}

fn prefix(name: &str) -> String {
    if !name.is_empty() && is_operator(name) { format!("({name})") } else { name.to_string() }
}

fn call<'a>(name: &str, arguments: impl Iterator<Item = &'a str>) -> String {
    format!("{}({})", prefix(name), arguments.collect::<Vec<_>>().join(","))
}

struct ValueWriter<'a, F> {
    code: &'a Code,
    text: String,
    width: usize,
    outer: &'a mut F,
}

impl<F> ValueWriter<'_, F> {
    fn is_full(&self) -> bool {
        self.text.len() >= self.width
    }

    fn value<T: Copy>(&mut self, value: T)
    where
        F: FnMut(T) -> Outer<T>,
    {
        let outer = (self.outer)(value);
        self.write(outer);
    }

    fn write<T: Copy>(&mut self, outer: Outer<T>)
    where
        F: FnMut(T) -> Outer<T>,
    {
        crate::stack::grow(|| match outer {
            Outer::Text(text) => self.text += &text,
            Outer::Char(character) => self.text += &literal::show_char(character),
            Outer::Data(_, fields) if self.is_full() && !fields.is_empty() => self.text.push('…'),
            Outer::Data(ShapeId::CONS, fields) => self.list(fields),
            Outer::Data(ShapeId::SECTION, fields) => {
                let operator = self.code.value_text(fields[0], self.width - self.text.len(), self.outer);
                match operator.strip_suffix(')').filter(|open| open.starts_with('(') && is_operator(open)) {
                    Some(open) => self.text += open,
                    None => self.text += &format!("(`{operator}`"),
                }
                self.value(fields[1]);
                self.text.push(')');
            }
            Outer::Data(shape, fields) => {
                self.text += &prefix(&self.code.shape_name(shape));
                if !fields.is_empty() || matches!(self.code[shape], Shape::Tuple(_)) {
                    self.text.push('(');
                    let fields = fields.into_iter().map(|field| (self.outer)(field)).collect();
                    self.sequence(fields);
                    self.text.push(')');
                }
            }
        })
    }

    /// Gives whether all of them fitted.
    fn sequence<T: Copy>(&mut self, values: Vec<Outer<T>>) -> bool
    where
        F: FnMut(T) -> Outer<T>,
    {
        let count = values.len();
        for (index, value) in values.into_iter().enumerate() {
            self.text += if index == 0 { "" } else { "," };
            // Up to four fields are never cut, since they may be links.
            if self.is_full() && index > 0 && count > 4 {
                self.text.push('…');
                return false;
            }
            self.write(value);
        }
        true
    }

    fn list<T: Copy>(&mut self, mut cons: Vec<T>)
    where
        F: FnMut(T) -> Outer<T>,
    {
        let room = self.width - self.text.len();
        let mut elements = vec![(self.outer)(cons[0])];
        let mut tail = (self.outer)(cons[1]);
        // The end of a long list is looked for too: the link there says what is still to come.
        let mut length = 1;
        while let (Outer::Data(ShapeId::CONS, fields), true) = (&mut tail, length < room + SOUGHT_ELEMENTS) {
            cons = std::mem::take(fields);
            if length <= room {
                elements.push((self.outer)(cons[0]));
            }
            tail = (self.outer)(cons[1]);
            length += 1;
        }
        let ends = matches!(tail, Outer::Data(ShapeId::NIL, _));
        let character = |element: &Outer<T>| if let Outer::Char(character) = element { Some(*character) } else { None };
        if let (Some(text), true) = (elements.iter().map(character).collect::<Option<String>>(), ends) {
            self.text += &literal::show_text(&text);
            if length > elements.len() {
                self.text.insert(self.text.len() - 1, '…');
            }
            return;
        }
        self.text.push('[');
        let is_whole = length == elements.len();
        if self.sequence(elements) && !is_whole {
            self.text += ",…";
        }
        if !ends && !matches!(tail, Outer::Data(..)) {
            self.text.push('|');
            self.write(tail);
        }
        self.text.push(']');
    }
}

/// How far past its last shown element the end of a list is looked for.
const SOUGHT_ELEMENTS: usize = 200;

/// A number, with its middle left out if it has more than `width` digits.
pub fn number_text(number: &num_bigint::BigInt, width: usize) -> String {
    let digits = (number.bits() as f64 * std::f64::consts::LOG10_2) as usize;
    if digits <= width.max(24) {
        return number.to_string();
    }
    // Finding all the digits of a huge number would make the stepper lag.
    if digits > 10_000 {
        return format!("<about {digits} digits>");
    }
    let text = number.to_string();
    let kept = width.max(24) / 2;
    format!("{}…{}", &text[..kept], &text[text.len() - kept..])
}
