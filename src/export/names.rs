//! LMNtal names for CCFL's functions, constructors and variables.

use rustc_hash::FxHashSet;

use super::clause::{CONS, NIL, Name};
use crate::compile::{Callee, Code, FunctionId, Head, Shape, ShapeId};
use crate::tree::Builtin;

/// Words that mean something to LMNtal, to SLIM or to the encodings. The encodings' other atoms end
/// in `_`, which no name made here does.
#[rustfmt::skip]
const RESERVED: [&str; 14] = [
    "mod", "typedef", "logand", "logior", "logxor", "ash", "module", "system_ruleset", "initial_ruleset",
    "initial_system_ruleset", "result", "error", "char", "tuple",
];

#[rustfmt::skip]
const SIGNS: [(char, &str); 21] = [
    ('+', "plus"), ('-', "minus"), ('*', "star"), ('/', "slash"), ('<', "less"), ('>', "greater"), ('=', "equal"),
    ('!', "bang"), ('.', "dot"), ('$', "dollar"), ('&', "and"), ('|', "bar"), ('^', "caret"), (':', "colon"),
    ('%', "percent"), ('#', "hash"), ('?', "query"), ('@', "at"), ('~', "tilde"), ('\\', "backslash"), ('\'', "prime"),
];

/// Hands out each name once.
#[derive(Default)]
pub struct Taken(FxHashSet<Name>);

impl Taken {
    fn unique(&mut self, stem: &str) -> Name {
        let numbered = (2..).map(|number| format!("{stem}_{number}"));
        let mut names = std::iter::once(stem.to_string()).chain(numbered).map(Name::from);
        names.find(|name| self.0.insert(name.clone())).expect("there is no end of numbers")
    }

    /// The links that the encodings make are a `V`, `L` or `S` before a digit, and `Rest`.
    pub fn link(&mut self, source: &str) -> Name {
        let mut name = spelt(source);
        name[..1].make_ascii_uppercase();
        let is_made_up = name.starts_with(['V', 'L', 'S']) && name[1..].starts_with(|next: char| next.is_ascii_digit());
        self.unique(&if is_made_up || name == "Rest" { name + "_" } else { name })
    }

    fn atom(&mut self, source: &str) -> Name {
        let mut name = spelt(source);
        name[..1].make_ascii_lowercase();
        self.unique(&name)
    }
}

/// In ASCII letters, digits and inner underscores: `fac.if` is `fac_if`, and `++` is `plus_plus`.
fn spelt(source: &str) -> String {
    let mut text = String::new();
    for (at, letter) in source.char_indices() {
        let joins_parts = letter == '.' && at > 0 && source[at + 1..].starts_with(char::is_alphanumeric);
        match SIGNS.iter().find(|sign| sign.0 == letter) {
            _ if letter.is_ascii_alphanumeric() => text.push(letter),
            _ if letter == '_' || joins_parts => text.push('_'),
            Some((_, word)) => text.extend(["_", word, "_"]),
            None => text += &format!("_u{:x}_", letter as u32),
        }
    }
    let text = text.split('_').filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_");
    if text.starts_with(char::is_alphabetic) { text } else { format!("x{text}") }
}

pub struct Names {
    functions: Vec<Name>,
    shapes: Vec<Name>,
}

impl Names {
    /// Constructors choose first, since they appear in the answer.
    pub fn new(code: &Code) -> Names {
        let mut taken = Taken(RESERVED.into_iter().map(Name::from).collect());
        let name = |(id, shape): (u32, &Shape)| match (ShapeId(id), shape) {
            (ShapeId::NIL, _) => NIL.into(),
            (ShapeId::CONS, _) => CONS.into(),
            (_, Shape::Constructor(constructor)) => taken.atom(&code.program.constructor(*constructor).name),
            (_, Shape::Tuple(_)) => "tuple".into(),
            _ => "section_".into(),
        };
        let shapes = (0..).zip(&code.shapes).map(name).collect();
        let mut names =
            Names { shapes, functions: code.functions.iter().map(|function| taken.atom(&function.name)).collect() };
        // A partial application is its function's atom with too few links.
        for (id, shape) in code.shapes.iter().enumerate() {
            names.shapes[id] = match *shape {
                Shape::Partial { callee: Callee::Constructor(ShapeId::CONS), .. } => "cons_".into(),
                Shape::Partial { callee: Callee::Constructor(shape), .. } => names.shape(shape).clone(),
                Shape::Partial { callee: Callee::Head(Head::Function(function)), .. } => {
                    names.function(function).clone()
                }
                Shape::Partial { callee: Callee::Head(Head::Builtin(builtin)), .. } => match builtin_name(builtin) {
                    "" => format!("{}_", taken.atom(&format!("prim{builtin:?}"))).into(),
                    name => name.into(),
                },
                _ => continue,
            };
        }
        names
    }

    pub fn function(&self, function: FunctionId) -> &Name {
        &self.functions[function.0 as usize]
    }

    pub fn shape(&self, shape: ShapeId) -> &Name {
        &self.shapes[shape.0 as usize]
    }
}

pub fn builtin_name(builtin: Builtin) -> &'static str {
    match builtin {
        Builtin::Add => "plus_",
        Builtin::Subtract => "minus_",
        Builtin::Multiply => "times_",
        Builtin::Slash | Builtin::Div => "div_",
        Builtin::Mod => "mod_",
        Builtin::Negate => "negate_",
        Builtin::Equal => "equal_",
        Builtin::NotEqual => "unequal_",
        Builtin::Less => "less_",
        Builtin::LessOrEqual => "atMost_",
        Builtin::Greater => "greater_",
        Builtin::GreaterOrEqual => "atLeast_",
        Builtin::Ord => "ord_",
        Builtin::Chr => "chr_",
        Builtin::Undefined => "undefined_",
        Builtin::Unify => "unify_",
        Builtin::Same => "same_",
        Builtin::Conjoin => "both_",
        Builtin::Fail => "fail_",
        // The others are functions by now, or Haskell's.
        _ => "",
    }
}
