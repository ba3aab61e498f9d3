//! Clauses for the built-in rules that only Haskell has.

use super::clause::{CONS, Clause, Expression, NIL, Role};
use super::library::{constant, demands, fails, variable};
use super::lower::{Checked, Lowering};
use crate::compile::{Shape, ShapeId};
use crate::tree::Builtin;

/// The lowest 64 bits of `S`, with a sign. SLIM, whose integers have no more, can compute this too.
const WRAPPED: &str = "Sign = 1 ash 63, R = (S logand (Sign - 1)) - (S logand Sign)";

/// The ASCII signs by their position in Haskell's `GeneralCategory`.
const SIGNS: [(&str, u32); 9] = [
    ("_", 11),
    ("-", 12),
    ("([{", 13),
    (")]}", 14),
    ("!\"#%&'*,./:;?@\\", 17),
    ("+<=>|~", 18),
    ("$", 19),
    ("^`", 20),
    (" ", 22),
];

impl Lowering<'_> {
    pub fn haskell_builtin(&mut self, builtin: Builtin, mut arguments: Vec<Expression>) -> Checked<Expression> {
        let (role, name) = match builtin {
            Builtin::IntAdd | Builtin::ToInt => (Role::Operator, "plus64_"),
            Builtin::IntSubtract | Builtin::IntNegate => (Role::Operator, "minus64_"),
            Builtin::IntMultiply => (Role::Operator, "times64_"),
            Builtin::ToInteger | Builtin::FromIntegral => (Role::Operator, "plus_"),
            Builtin::IntDiv => (Role::Operator, "div_"),
            Builtin::Quot | Builtin::IntQuot => (Role::Operator, "quot_"),
            Builtin::Rem => (Role::Operator, "rem_"),
            Builtin::Compare => {
                self.built.extend(ShapeId::ORDERINGS.map(|shape| (shape, 0)));
                arguments = vec![self.using(Role::Call, "compare_", arguments), constant("0")];
                (Role::Operator, "ordering_")
            }
            Builtin::Show => {
                self.used.insert("char");
                self.built.extend([(ShapeId::NIL, 0), (ShapeId::CONS, 2)]);
                arguments.push(constant(NIL));
                (Role::Call, "digits_")
            }
            Builtin::Error => {
                let message = literal(&arguments[0]).inspect(|_| arguments[0] = constant(NIL));
                arguments.insert(0, constant(&format!("{:?}", message.as_deref().unwrap_or("error was called"))));
                (Role::Call, "raise_")
            }
            Builtin::Coerce => return Ok(arguments.remove(0)),
            Builtin::Abs => (Role::Call, "abs_"),
            Builtin::Tag => (Role::Call, "tag_"),
            Builtin::ToUpper => (Role::Call, "upper_"),
            Builtin::ToLower => (Role::Call, "lower_"),
            Builtin::Category => (Role::Call, "category_"),
            _ => return Err(self.refuse_builtin(builtin)),
        };
        // An operator has two operands.
        if role == Role::Operator && arguments.len() == 1 {
            arguments.insert(0, constant("0"));
        }
        Ok(self.using(role, name, arguments))
    }

    pub fn haskell_clauses(&self) -> Vec<Clause> {
        let operator = |name| Expression::new(Role::Operator, name, [variable("A"), variable("B")]);
        let mut clauses = Vec::new();
        for (name, exact) in [("plus64_", "S = A + B"), ("minus64_", "S = A - B"), ("times64_", "S = A * B")] {
            clauses.push(Clause::new(operator(name), &[exact, WRAPPED], variable("R")));
        }
        for (name, result) in [("quot_", "R = A / B"), ("rem_", "R = A mod B")] {
            clauses.push(Clause::new(operator(name), &["B =\\= 0", result], variable("R")));
            clauses.push(fails(operator(name), &["int(A)", "B =:= 0"], "division by zero"));
        }
        if self.used.contains("ordering_") {
            let orderings = ["A < B", "A =:= B", "A > B"].into_iter().zip(ShapeId::ORDERINGS);
            clauses.extend(
                orderings.map(|(guard, shape)| {
                    Clause::new(operator("ordering_"), &[guard], constant(self.names.shape(shape)))
                }),
            );
        }
        let abs = || Expression::call("abs_", [variable("N")]);
        clauses.extend([demands(abs(), &[], "N"), Clause::new(abs(), &["R = abs(N)"], variable("R"))]);
        let raise = Expression::call("raise_", [variable("Message"), variable("Text")]);
        clauses.push(Clause::failing(raise, &["string(Message)"], "Message".into()));
        clauses.extend(digits().into_iter().chain(self.tags()).chain(ascii()));
        clauses.retain(|clause| self.used.contains(&*clause.head.name));
        clauses
    }

    /// The position of each constructor in its type.
    fn tags(&self) -> Vec<Clause> {
        let (program, tag) = (&self.code.program, |value| Expression::call("tag_", [value]));
        let clause = |(shape, form): (ShapeId, Expression)| {
            let Shape::Constructor(id) = self.code[shape] else { return None };
            let position = id.0 - program.constructors_of(program.constructor(id).data)[0].0;
            Some(Clause::new(tag(form), &[], constant(&position.to_string())))
        };
        std::iter::once(demands(tag(variable("X")), &[], "X"))
            .chain(self.forms().into_iter().filter_map(clause))
            .collect()
    }
}

/// The text of a string that is written out, if it is plain enough for an LMNtal string.
fn literal(mut string: &Expression) -> Option<String> {
    let mut text = String::new();
    while let (CONS, [letter, rest]) = (&*string.name, &string.parts[..]) {
        let code = letter.parts.first().filter(|_| &*letter.name == "char")?.name.parse().ok()?;
        text.push(char::from_u32(code).filter(char::is_ascii_graphic).unwrap_or(' '));
        string = rest;
    }
    (&*string.name == NIL).then_some(text)
}

fn character(code: &str) -> Expression {
    Expression::data("char", [variable(code)])
}

/// `digits_(N,Rest)` is the digits of `N`, followed by `Rest`.
fn digits() -> [Clause; 4] {
    let digits = |number, rest| Expression::call("digits_", [variable(number), rest]);
    let (head, cons) = (|| digits("N", variable("Rest")), |letter, rest| Expression::data(CONS, [letter, rest]));
    let last = || cons(character("C"), variable("Rest"));
    [
        demands(head(), &[], "N"),
        Clause::new(head(), &["N < 0", "M = -N", "C = 45"], cons(character("C"), digits("M", variable("Rest")))),
        Clause::new(head(), &["N >= 0", "N < 10", "C = 48 + N"], last()),
        Clause::new(head(), &["N >= 10", "M = N / 10", "C = 48 + N mod 10"], digits("M", last())),
    ]
}

/// The case and the category of a character. Unicode's tables would swamp the export.
fn ascii() -> Vec<Clause> {
    let category = |code: u8| match code {
        b'A'..=b'Z' => 0,
        b'a'..=b'z' => 1,
        b'0'..=b'9' => 8,
        _ => SIGNS.iter().find(|signs| signs.0.as_bytes().contains(&code)).map_or(25, |signs| signs.1 as i32),
    };
    let shift =
        |letters: std::ops::RangeInclusive<u8>, by| move |code: u8| if letters.contains(&code) { by } else { 0 };
    let tables: [(&str, &dyn Fn(u8) -> i32); 3] =
        [("upper_", &shift(b'a'..=b'z', -32)), ("lower_", &shift(b'A'..=b'Z', 32)), ("category_", &category)];
    let (codes, mut clauses) = (Vec::from_iter(0..128), Vec::new());
    for (name, table) in tables {
        let head = || Expression::call(name, [character("C")]);
        clauses.push(demands(Expression::call(name, [variable("X")]), &[], "X"));
        for run in codes.chunk_by(|&one, &other| table(one) == table(other)) {
            let (from, to, entry) = (format!("C >= {}", run[0]), format!("C =< {}", run[run.len() - 1]), table(run[0]));
            clauses.push(match name {
                "category_" => Clause::new(head(), &[&from, &to], constant(&entry.to_string())),
                _ => Clause::new(head(), &[&from, &to, &format!("D = C + ({entry})")], character("D")),
            });
        }
        clauses.push(fails(head(), &["C > 127"], "an export knows the case and the category only of ASCII characters"));
    }
    clauses
}
