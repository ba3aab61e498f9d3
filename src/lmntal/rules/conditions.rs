//! From the conditions of a guard, as written, to its types and tests.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use super::Checked;
use super::flat::{Flat, label};
use super::guard::{Guard, Local, NEW_HYPERLINK, Operand, Property, Test, Type};
use super::head::Head;
use crate::lmntal::arithmetic::Operation;
use crate::lmntal::label::{Label, Symbols};
use crate::lmntal::syntax::{Form, Name, Phrase, Spelling};
use crate::source::{Diagnostic, Span};
use crate::stack::grow;

impl Guard {
    /// `!H` in the head stands for the condition `hlink(H)`. In the body alone it stands for `new(H)`.
    pub fn new(
        conditions: &[&Phrase],
        head: &Head,
        [left, right]: [&Flat; 2],
        symbols: &mut Symbols,
    ) -> Checked<Guard> {
        let mut guard = Guard { types: vec![Type::Ground; head.typed.len()], ..Guard::default() };
        let typed = head.typed.iter().enumerate().rev();
        guard.names.extend(typed.map(|(at, typed)| (typed.name.clone(), Operand::Variable(at))));
        let mut builder = Builder { guard, head, symbols };
        for pair in &head.repeats {
            pair.iter().for_each(|&typed| builder.guard.types[typed] = Type::Unary);
            builder.guard.tests.push(Test::Same { operands: pair.map(Operand::Variable), wanted: true });
        }
        for (name, attribute, span) in &left.hyperlinks {
            builder.is_hyperlink(builder.guard.names[*name].clone(), attribute.clone().map(Operand::Constant), span)?;
        }
        // A condition may use a name that a later one defines.
        let mut waiting = conditions.to_vec();
        while let Some(&first) = waiting.first() {
            let mut later = Vec::new();
            for &condition in &waiting {
                if !builder.condition(condition)? {
                    later.push(condition);
                }
            }
            if later.len() == waiting.len() {
                return Err(builder.undefined(first));
            }
            waiting = later;
        }
        for (name, attribute, span) in &right.hyperlinks {
            match builder.guard.names.get(*name).cloned() {
                Some(known) => builder.require(&known, Type::Hyperlink, span)?,
                None => builder.guard.make_hyperlink(name, attribute.clone()),
            }
        }
        Ok(builder.guard)
    }

    fn make_hyperlink(&mut self, name: &Name, attribute: Option<Label>) {
        let label = Label::Hyperlink(NEW_HYPERLINK - self.new_hyperlinks.len() as u32);
        self.names.insert(name.clone(), Operand::Constant(label));
        self.new_hyperlinks.push(attribute);
    }
}

struct Builder<'a> {
    guard: Guard,
    head: &'a Head,
    symbols: &'a mut Symbols,
}

impl Builder<'_> {
    /// The first link or context in a term that has no value yet.
    fn unknown<'t>(&self, term: &'t Phrase) -> Option<(&'t Name, &'t Span)> {
        let mut variables = term.all().filter_map(|part| Some((part.variable()?, &part.span)));
        variables.find(|(name, _)| !self.guard.names.contains_key(*name))
    }

    fn undefined(&self, condition: &Phrase) -> Diagnostic {
        let culprit = match &condition.kind {
            Form::Atom(_, parts) => parts.iter().rev().find_map(|part| self.unknown(part)),
            _ => None,
        };
        let (name, span) = culprit.map_or(("", &condition.span), |(name, span)| (name, span));
        Diagnostic::error(format!("the guard uses `{name}`, which has no value"))
            .at(span, "it is not in the head, and no `=` defines it")
    }

    /// Adds a condition, unless it has to wait for another.
    fn condition(&mut self, term: &Phrase) -> Checked<bool> {
        let Form::Atom(Spelling::Name(name), parts) = &term.kind else { return Err(not_a_condition(term)) };
        match (&**name, &parts[..]) {
            ("new", [new, attribute @ ..]) if attribute.len() < 2 => {
                let name = new.variable().filter(|_| self.is_new(new));
                let error =
                    || Diagnostic::error("`new` needs a name that has no value yet").at(&new.span, "this has one");
                let attribute = self.attributes(attribute)?.pop();
                self.guard.make_hyperlink(name.ok_or_else(error)?, attribute);
            }
            ("=", [new, value] | [value, new]) if self.is_new(new) && self.unknown(value).is_none() => {
                let value = self.operand(value)?;
                self.equate(new, value, &term.span)?;
            }
            (_, [inputs @ .., result])
                if operation(name, inputs.len()).is_some() || (&**name, inputs.len()) == ("num", 1) =>
            {
                if inputs.iter().any(|input| self.unknown(input).is_some()) {
                    return Ok(false);
                }
                let value = self.compute(name, inputs, &term.span)?;
                self.equate(result, value, &term.span)?;
            }
            _ if self.unknown(term).is_some() => return Ok(false),
            ("hlink", [hyperlink, attribute]) => {
                let (hyperlink, attribute) = (self.operand(hyperlink)?, self.typed(attribute, Type::Unary)?);
                self.is_hyperlink(hyperlink, Some(attribute), &term.span)?;
            }
            ("class", [atom, class]) => {
                let atom = self.typed(atom, Type::Unary)?;
                let operands = [self.inspect(Property::Class, atom, Type::Text), self.typed(class, Type::Text)?];
                self.guard.tests.push(Test::Same { operands, wanted: true });
            }
            ("ground" | "hlground", [ground, attributes @ ..]) => {
                let local = Local { attributes: self.attributes(attributes)?, is_followed: &**name == "hlground" };
                if let Operand::Variable(typed) = self.operand(ground)?
                    && (local.is_followed || !attributes.is_empty())
                {
                    self.guard.locals.insert(typed, local);
                }
            }
            ("uniq", _) => {
                let operands = parts.iter().map(|part| self.operand(part)).collect::<Checked<Vec<_>>>()?;
                self.guard.uniq.get_or_insert_default().extend(operands);
            }
            ("=", [left, right]) => {
                let value = self.operand(right)?;
                self.equate(left, value, &term.span)?;
            }
            ("\\=" | "!=" | "==" | "\\==", [left, right]) => {
                let wanted = if matches!(&**name, "\\=" | "!=") { Type::Ground } else { Type::Unary };
                let operands = [self.typed(left, wanted)?, self.typed(right, wanted)?];
                self.guard.tests.push(Test::Same { operands, wanted: &**name == "==" });
            }
            (_, [left, right]) => {
                let (allowed, wanted) = comparison(name).ok_or_else(|| not_a_condition(term))?;
                let operands = [self.typed(left, wanted)?, self.typed(right, wanted)?];
                self.guard.tests.push(Test::Compare { operands, allowed });
            }
            (_, [only]) => {
                let named = Type::NAMED.iter().find(|named| named.0 == &**name);
                self.typed(only, named.ok_or_else(|| not_a_condition(term))?.1)?;
            }
            _ => return Err(not_a_condition(term)),
        }
        Ok(true)
    }

    fn attributes(&mut self, terms: &[Phrase]) -> Checked<Vec<Label>> {
        let constant =
            |term: &Phrase| match self.operand(term) {
                Ok(Operand::Constant(label)) if !matches!(label, Label::Hyperlink(_)) => Ok(label),
                _ => Err(Diagnostic::error("an attribute is a constant")
                    .at(&term.span, "expected a name, a number or a string")),
            };
        terms.iter().map(constant).collect()
    }

    fn is_hyperlink(&mut self, operand: Operand, attribute: Option<Operand>, span: &Span) -> Checked<()> {
        self.require(&operand, Type::Hyperlink, span)?;
        if let Some(attribute) = attribute {
            let operands = [self.inspect(Property::Attribute, operand, Type::Unary), attribute];
            self.guard.tests.push(Test::Same { operands, wanted: true });
        }
        Ok(())
    }

    fn inspect(&mut self, property: Property, operand: Operand, result: Type) -> Operand {
        let into = self.guard.types.len();
        self.guard.types.push(result);
        self.guard.tests.push(Test::Inspect { property, operands: [operand.clone(), operand], into });
        Operand::Variable(into)
    }

    fn is_new(&self, term: &Phrase) -> bool {
        term.variable().is_some_and(|name| !self.guard.names.contains_key(name))
    }

    /// Defines a new name, or tests one that has a value.
    fn equate(&mut self, term: &Phrase, value: Operand, span: &Span) -> Checked<()> {
        if let Some((name, _)) = self.unknown(term).filter(|_| self.is_new(term)) {
            self.guard.names.insert(name.clone(), value);
            return Ok(());
        }
        let operands = [self.operand(term)?, value];
        if operands.iter().any(|operand| self.type_of(operand) != Type::Ground) {
            operands.iter().try_for_each(|operand| self.require(operand, Type::Unary, span))?;
        }
        self.guard.tests.push(Test::Same { operands, wanted: true });
        Ok(())
    }

    fn typed(&mut self, term: &Phrase, wanted: Type) -> Checked<Operand> {
        let operand = self.operand(term)?;
        self.require(&operand, wanted, &term.span)?;
        Ok(operand)
    }

    fn operand(&mut self, term: &Phrase) -> Checked<Operand> {
        match &term.kind {
            Form::Link(name) | Form::Hyperlink(name, _) | Form::Context { name, .. } => {
                self.guard.names.get(name).cloned().ok_or_else(|| not_a_value(&term.span))
            }
            Form::Atom(spelling, parts) if parts.is_empty() => Ok(Operand::Constant(label(spelling, 1, self.symbols))),
            Form::List(elements, _) if elements.is_empty() => {
                Ok(Operand::Constant(label(&Spelling::Name("[]".into()), 1, self.symbols)))
            }
            Form::Atom(Spelling::Name(name), parts) => grow(|| self.compute(name, parts, &term.span)),
            _ => Err(not_a_value(&term.span)),
        }
    }

    fn compute(&mut self, name: &str, inputs: &[Phrase], span: &Span) -> Checked<Operand> {
        if let ("num", [hyperlink]) = (name, inputs) {
            let hyperlink = self.typed(hyperlink, Type::Hyperlink)?;
            return Ok(self.inspect(Property::Ends, hyperlink, Type::Int));
        }
        let (operation, from, to) = operation(name, inputs.len()).ok_or_else(|| not_a_value(span))?;
        let first = self.typed(&inputs[0], from)?;
        let second = inputs.get(1).map_or_else(|| Ok(first.clone()), |input| self.typed(input, from))?;
        let into = self.guard.types.len();
        self.guard.types.push(to);
        self.guard.tests.push(Test::Compute { operation, operands: [first, second], into });
        Ok(Operand::Variable(into))
    }

    fn type_of(&self, operand: &Operand) -> Type {
        match operand {
            Operand::Variable(variable) => self.guard.types[*variable],
            Operand::Constant(Label::Int(_) | Label::Big(_)) => Type::Int,
            Operand::Constant(Label::Float(_)) => Type::Float,
            Operand::Constant(Label::Text(_)) => Type::Text,
            Operand::Constant(Label::Hyperlink(_)) => Type::Hyperlink,
            Operand::Constant(Label::Symbol(_) | Label::Object(_)) => Type::Unary,
        }
    }

    fn require(&mut self, operand: &Operand, wanted: Type, span: &Span) -> Checked<()> {
        let known = self.type_of(operand);
        match *operand {
            _ if known == wanted || (wanted >= Type::Unary && known < wanted) => Ok(()),
            Operand::Variable(variable) if known >= Type::Unary && self.head.typed[variable].roots.len() == 1 => {
                self.guard.types[variable] = wanted;
                Ok(())
            }
            _ => {
                let message = format!("the guard needs `{}` here, but this is `{}`", wanted.name(), known.name());
                let error = Diagnostic::error(message).at(span, "so the rule could never fire");
                let is_mixed = known.max(wanted) == Type::Float;
                Err(if is_mixed { error.hint("the operators on floats end in a dot: `+.`, `<.`") } else { error })
            }
        }
    }
}

/// An operator's name without the dot of its float form, and the type of its operands.
fn undotted(name: &str) -> (&str, Type) {
    name.strip_suffix('.').map_or((name, Type::Int), |name| (name, Type::Float))
}

/// The operation, the type of its operands and the type of its result.
fn operation(name: &str, operands: usize) -> Option<(Operation, Type, Type)> {
    let (name, number) = undotted(name);
    let operation = match (name, operands) {
        ("+", 2) => Operation::Add,
        ("-", 2) => Operation::Subtract,
        ("*", 2) => Operation::Multiply,
        ("/", 2) => Operation::Divide,
        ("-", 1) => Operation::Negate,
        ("+", 1) => Operation::Keep,
        _ if number == Type::Float => return None,
        ("mod", 2) => Operation::Remainder,
        ("logand", 2) => Operation::And,
        ("logior", 2) => Operation::Or,
        ("logxor", 2) => Operation::Xor,
        ("ash", 2) => Operation::Shift,
        ("abs", 1) => Operation::Absolute,
        ("lognot", 1) => Operation::Not,
        ("int", 1) => return Some((Operation::ToInt, Type::Float, Type::Int)),
        ("float", 1) => return Some((Operation::ToFloat, Type::Int, Type::Float)),
        _ => return None,
    };
    Some((operation, number, number))
}

fn comparison(name: &str) -> Option<(&'static [Ordering], Type)> {
    let (name, number) = undotted(name);
    let allowed: &[Ordering] = match name {
        "<" => &[Less],
        "=<" => &[Less, Equal],
        ">" => &[Greater],
        ">=" => &[Greater, Equal],
        "=:=" => &[Equal],
        "=\\=" => &[Less, Greater],
        _ => return None,
    };
    Some((allowed, number))
}

fn not_a_condition(term: &Phrase) -> Diagnostic {
    Diagnostic::error("a guard cannot test this").at(&term.span, "not a condition").hint(
        "a guard holds comparisons, `Z = expr`, `int`, `float`, `string`, `hlink`, `unary`, `ground`, `new` and `uniq`",
    )
}

fn not_a_value(span: &Span) -> Diagnostic {
    Diagnostic::error("a guard cannot compute this")
        .at(span, "expected a link, a constant or arithmetic")
        .hint("match a structure in the head, and build one in the body")
}
