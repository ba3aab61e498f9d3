//! The equations that a data declaration stands for, as Haskell text, so that users can step into them.

use crate::library::deriving::{Holds, Variant, derived, prefix};
use crate::stack::grow;
use crate::tree::ty::{Head, Type};
use crate::tree::{ConId, Constructor, DataId, Name};
use crate::types::Program;
use crate::types::entities::{Instance, Origin};

/// The constructor with a word for each field.
fn applied(constructor: &Constructor, field: impl Fn(usize) -> String) -> String {
    (0..constructor.fields.len()).fold(prefix(&constructor.name), |text, index| text + " " + &field(index))
}

impl Program {
    pub(in crate::types) fn selector_text(&self, data: DataId, label: &Name) -> String {
        let equation = |constructor: &Constructor| {
            let pattern =
                applied(constructor, |index| if constructor.labels[index] == *label { "x" } else { "_" }.into());
            format!("{} ({pattern}) = x\n", prefix(label))
        };
        self.each_constructor(data).filter(|constructor| constructor.labels.contains(label)).map(equation).collect()
    }

    pub(in crate::types) fn update_text(&self, data: DataId, labels: &[Name]) -> String {
        let equation = |constructor: &Constructor| {
            let new = |index: usize| labels.iter().position(|label| *label == constructor.labels[index]);
            let old = applied(constructor, |index| new(index).map_or(format!("x{}", index + 1), |_| "_".into()));
            let values: String = (1..=labels.len()).map(|number| format!(" new{number}")).collect();
            let made = applied(constructor, |index| {
                new(index).map_or(format!("x{}", index + 1), |at| format!("new{}", at + 1))
            });
            format!("update ({old}){values} = {made}\n")
        };
        let has_all = |constructor: &&Constructor| labels.iter().all(|label| constructor.labels.contains(label));
        self.each_constructor(data).filter(has_all).map(equation).collect()
    }

    pub(in crate::types) fn strict_text(&self, id: ConId) -> String {
        let constructor = self.constructor(id);
        let parameter =
            |(number, &is_strict): (usize, &bool)| format!(" {}x{number}", if is_strict { "!" } else { "" });
        let parameters: String = (1..).zip(&constructor.strict).map(parameter).collect();
        format!("make{parameters} = {}\n", applied(constructor, |index| format!("x{}", index + 1)))
    }

    /// `None` if the class cannot be derived for the type.
    pub(in crate::types) fn derived_text(&self, instance: &Instance, origin: Origin) -> Option<String> {
        let variants = match self.subject(instance) {
            Type::Data(id, kept) if origin == Origin::Inherited => {
                return self.inherited_text(instance, *id, kept.len() as u32);
            }
            Type::Data(id, kept) => {
                // The variables after the parameters are hidden by a constructor.
                let is_whole = kept.len() == self.data_type(*id).parameters.len();
                let last = if is_whole { Type::UNKNOWN } else { kept.len() as u32 };
                let variant = |constructor: &Constructor| {
                    Some(Variant {
                        name: constructor.name.to_string(),
                        labels: constructor.labels.iter().map(|label| label.to_string()).collect(),
                        infix: constructor.is_infix.then_some(constructor.fixity.0),
                        fields: constructor
                            .fields
                            .iter()
                            .map(|field| holds(field, last, true))
                            .collect::<Option<_>>()?,
                    })
                };
                self.each_constructor(*id).map(variant).collect::<Option<_>>()?
            }
            tuple => {
                let fields = tuple.variables().map(|_| Holds::Nothing).collect();
                vec![Variant { name: String::new(), labels: Vec::new(), infix: None, fields }]
            }
        };
        let name = if let Type::Data(id, _) = &instance.head.ty { &*self.data_type(*id).name } else { "()" };
        derived(self.known_as(instance.class), name, &variants)
    }

    /// Each method unwraps its arguments, uses the instance of the field, and wraps the result.
    fn inherited_text(&self, instance: &Instance, data: DataId, kept: u32) -> Option<String> {
        let (constructor, own) = (self.each_constructor(data).next()?, self.class(instance.class).arity as u32 - 1);
        if self.data_type(data).parameters.len() > kept as usize {
            let (container, last) = constructor.fields[0].split_last()?;
            (*last == Type::Variable(kept) && container.variables().all(|number| number < kept)).then_some(())?;
        }
        let name = prefix(&constructor.name);
        let equation = |&id| {
            let (method, mut ty) = (prefix(&self.global(id).name), &self.scheme(id).ty);
            let (mut patterns, mut call) = (String::new(), method.clone());
            while let Type::Function(parameter, result) = ty {
                let variable = format!("{}{}", if method.starts_with('x') { 'v' } else { 'x' }, patterns.len());
                let (pattern, argument) = match convert(parameter, own, &name, false)? {
                    _ if is_wrapped(parameter, own) => (format!("({name} {variable})"), variable),
                    None => (variable.clone(), variable),
                    Some(unwrap) => (variable.clone(), format!("({unwrap} {variable})")),
                };
                (patterns, call, ty) = (format!("{patterns} {pattern}"), format!("{call} {argument}"), result);
            }
            let body = convert(ty, own, &name, true)?.map_or(call.clone(), |wrap| format!("{wrap} ({call})"));
            Some(format!("{method}{patterns} = {body}\n"))
        };
        self.class(instance.class).methods.iter().map(equation).collect()
    }
}

/// Where the variable `last` lies in a field, if a functor can reach it there. The argument of a function is not
/// given but asked for, and the argument of that argument `is_given` again.
fn holds(ty: &Type, last: u32, is_given: bool) -> Option<Holds> {
    let mentions = |ty: &Type| ty.variables().any(|number| number == last);
    let inner = |ty| grow(|| holds(ty, last, is_given)).map(Box::new);
    match ty {
        _ if !mentions(ty) => Some(Holds::Nothing),
        Type::Variable(_) => is_given.then_some(Holds::Parameter),
        Type::Tuple(fields) => {
            fields.iter().map(|field| inner(field).map(|holds| *holds)).collect::<Option<_>>().map(Holds::Tuple)
        }
        Type::Function(parameter, result) => {
            Some(Holds::Function(Box::new(grow(|| holds(parameter, last, !is_given))?), inner(result)?))
        }
        _ => ty
            .split_last()
            .filter(|(container, _)| !mentions(container))
            .and_then(|(_, inside)| inner(inside))
            .map(Holds::Inside),
    }
}

/// Whether a part of a method's type is the class's last variable, `own`, with or without an argument.
fn is_wrapped(ty: &Type, own: u32) -> bool {
    *ty == Type::Variable(own)
        || ty.shape().is_some_and(|(head, parts)| head == Head::Apply && *parts[0] == Type::Variable(own))
}

/// The function that `wraps` or unwraps each value of the class's variable in a type: none if there is no
/// such value, and `None` if one is out of reach.
fn convert(ty: &Type, own: u32, constructor: &str, wraps: bool) -> Option<Option<String>> {
    let part = |ty, wraps| grow(|| convert(ty, own, constructor, wraps));
    Some(Some(match ty {
        _ if !ty.variables().any(|number| number == own) => return Some(None),
        _ if is_wrapped(ty, own) && wraps => constructor.to_string(),
        _ if is_wrapped(ty, own) => format!("(\\({constructor} y) -> y)"),
        Type::Function(parameter, result) => {
            let parts = [part(result, wraps)?, Some("g".into()), part(parameter, !wraps)?];
            format!("(\\g -> {})", Vec::from_iter(parts.into_iter().flatten()).join(" . "))
        }
        Type::Tuple(fields) => {
            let names: Vec<_> = (1..=fields.len()).map(|number| format!("y{number}")).collect();
            let converted = fields
                .iter()
                .zip(&names)
                .map(|(field, name)| Some(format!("{} {name}", part(field, wraps)?.unwrap_or_default())));
            format!("(\\({}) -> ({}))", names.join(", "), converted.collect::<Option<Vec<_>>>()?.join(", "))
        }
        _ => {
            let (_, inside) =
                ty.split_last().filter(|(container, _)| !container.variables().any(|number| number == own))?;
            format!("(fmap {})", part(inside, wraps)??)
        }
    }))
}
