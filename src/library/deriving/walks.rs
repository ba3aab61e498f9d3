//! Derived `Functor`, `Foldable` and `Traversable`: walks to each place of the last parameter.

use super::{Holds, Variant, numbered};

impl Holds {
    fn is_empty(&self) -> bool {
        match self {
            Holds::Nothing => true,
            Holds::Parameter => false,
            Holds::Inside(inner) => inner.is_empty(),
            Holds::Function(parameter, result) => parameter.is_empty() && result.is_empty(),
            Holds::Tuple(parts) => parts.iter().all(Holds::is_empty),
        }
    }
}

/// The variables for the parts of a tuple, and the tuple as a constructor.
fn tuple(parts: &[Holds]) -> (Vec<String>, Variant) {
    let constructor = Variant { name: String::new(), labels: Vec::new(), infix: None, fields: Vec::new() };
    (numbered("y", parts.len()), constructor)
}

/// The fields that hold the parameter, each with its variable.
fn holding<'a>(
    fields: &'a [Holds],
    variables: &'a [String],
) -> impl DoubleEndedIterator<Item = (&'a Holds, &'a String)> {
    let pairs = fields.iter().zip(variables);
    pairs.filter(|(holds, _)| !holds.is_empty())
}

/// A function as an argument.
fn argument(function: String) -> String {
    if function == "f" || function.starts_with('(') { function } else { format!("({function})") }
}

pub fn mapping(variants: &[Variant]) -> Vec<String> {
    if variants.is_empty() {
        return vec!["fmap _ !x = undefined".to_owned()];
    }
    let equation = |variant: &Variant| {
        let fields = mapped(&variant.fields, &variant.variables("x"));
        let pattern = variant.pattern("x");
        format!("fmap f {pattern} = {}", variant.built(&fields))
    };
    variants.iter().map(equation).collect()
}

fn mapped(fields: &[Holds], variables: &[String]) -> Vec<String> {
    fields.iter().zip(variables).map(|(holds, x)| applied(holds, x)).collect()
}

fn applied(holds: &Holds, value: &str) -> String {
    if holds.is_empty() { value.into() } else { format!("({} {value})", mapper(holds)) }
}

fn mapper(holds: &Holds) -> String {
    match holds {
        Holds::Nothing | Holds::Parameter => "f".to_owned(),
        Holds::Function(parameter, result) if !parameter.is_empty() => {
            let call = format!("(g {})", applied(parameter, "y"));
            format!("(\\g y -> {})", applied(result, &call))
        }
        Holds::Inside(inner) | Holds::Function(_, inner) => format!("fmap {}", argument(mapper(inner))),
        Holds::Tuple(parts) => {
            let (ys, tuple) = tuple(parts);
            let result = tuple.applied(&mapped(parts, &ys));
            format!("(\\{} -> {result})", tuple.applied(&ys))
        }
    }
}

pub fn folding(variants: &[Variant]) -> Option<Vec<String>> {
    if variants.is_empty() {
        return Some(vec!["foldr _ z _ = z".to_owned()]);
    }
    let mut equations = Vec::new();
    for variant in variants {
        let body = folded(&variant.fields, &variant.variables("x"))?;
        equations.push(format!("foldr f z {} = {body}", variant.pattern("x")));
    }
    for variant in variants {
        let body = combined(&variant.fields, &variant.variables("x"))?;
        equations.push(format!("foldMap f {} = {body}", variant.pattern("x")));
    }
    Some(equations)
}

/// The fields folded from the right onto `z`.
fn folded(fields: &[Holds], variables: &[String]) -> Option<String> {
    let mut rest = "z".to_owned();
    for (holds, x) in holding(fields, variables).rev() {
        if rest != "z" {
            rest = format!("({rest})");
        }
        rest = match holds {
            Holds::Inside(inner) => format!("foldr {} {rest} {x}", folder(inner)?),
            _ => format!("{} {x} {rest}", folder(holds)?),
        };
    }
    Some(rest)
}

fn folder(holds: &Holds) -> Option<String> {
    Some(match holds {
        Holds::Nothing | Holds::Parameter => "f".to_owned(),
        Holds::Inside(inner) => format!("(\\y z -> foldr {} z y)", folder(inner)?),
        Holds::Tuple(parts) => {
            let (ys, tuple) = tuple(parts);
            format!("(\\{} z -> {})", tuple.applied(&ys), folded(parts, &ys)?)
        }
        Holds::Function(..) => return None,
    })
}

/// The fields, each turned into a monoid, and joined.
fn combined(fields: &[Holds], variables: &[String]) -> Option<String> {
    let parts = holding(fields, variables)
        .map(|(holds, x)| Some(format!("{} {x}", walker("foldMap", holds, &|parts, ys, _| combined(parts, ys))?)))
        .collect::<Option<Vec<_>>>()?;
    if parts.is_empty() {
        return Some("mempty".to_owned());
    }
    Some(parts.join(" <> "))
}

/// What a walk makes of the parts of a tuple.
type Parts<'a> = &'a dyn Fn(&[Holds], &[String], &Variant) -> Option<String>;

/// The function that takes `f` by `method` to each place in a field.
fn walker(method: &str, holds: &Holds, within: Parts) -> Option<String> {
    Some(match holds {
        Holds::Nothing | Holds::Parameter => "f".to_owned(),
        Holds::Inside(inner) => format!("{method} {}", argument(walker(method, inner, within)?)),
        Holds::Tuple(parts) => {
            let (ys, tuple) = tuple(parts);
            let body = within(parts, &ys, &tuple)?;
            format!("(\\{} -> {body})", tuple.applied(&ys))
        }
        Holds::Function(..) => return None,
    })
}

pub fn traversing(variants: &[Variant]) -> Option<Vec<String>> {
    if variants.is_empty() {
        return Some(vec!["traverse _ x = pure (x `seq` undefined)".to_owned()]);
    }
    let equation = |variant: &Variant| {
        let body = traversed(&variant.fields, &variant.variables("x"), variant)?;
        Some(format!("traverse f {} = {body}", variant.pattern("x")))
    };
    variants.iter().map(equation).collect()
}

/// The constructor built again from the actions of its fields.
fn traversed(fields: &[Holds], variables: &[String], constructor: &Variant) -> Option<String> {
    let mut actions = Vec::new();
    let mut results = Vec::new();
    for (holds, x) in holding(fields, variables) {
        actions.push(format!("{} {x}", walker("traverse", holds, &traversed)?));
        results.push(x.as_str());
    }
    if actions.is_empty() {
        return Some(format!("pure {}", constructor.applied(variables)));
    }
    let function = if results.len() == fields.len() && !constructor.name.is_empty() {
        constructor.applied(&[])
    } else {
        // Each result takes the name of its field.
        let built = constructor.built(variables);
        format!("(\\{} -> {built})", results.join(" "))
    };
    Some(format!("{function} <$> {}", actions.join(" <*> ")))
}
