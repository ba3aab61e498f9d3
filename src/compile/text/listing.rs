//! All the rules of a program, as in the paper's Programs 4.1 to 4.6.

use rustc_hash::{FxHashMap, FxHashSet};

use super::notation::Outer;
use super::rule_text::{CellRole, RuleText, SPELT_OUT, cell, query_text};
use crate::compile::*;
use crate::engine::AppMode;
use crate::tree::DefId;

/// A paragraph for each of `definitions` or for each function that the query can fire, then the `app` rules and the
/// query. The machine adds its control rules.
pub fn program_rules(code: &Code, definitions: &[DefId]) -> Vec<String> {
    let mut parts: FxHashMap<&str, Vec<FunctionId>> = FxHashMap::default();
    (0..)
        .zip(&code.functions)
        .for_each(|(id, function)| parts.entry(&function.owner).or_default().push(FunctionId(id)));
    let asked: FxHashSet<_> = definitions.iter().collect();
    let constructors = code.constructor_names();
    let mut paragraphs = Vec::new();
    for function in &code.functions {
        let is_asked = matches!(&function.form, Form::Definition(id) if asked.contains(id));
        // With a query, all that it can fire.
        if (is_asked || code.query.is_some())
            && let Some(ids) = parts.remove(&*function.owner)
        {
            let rules = ids.iter().flat_map(|&id| (0..code[id].rules.len()).map(move |index| (id, index)));
            let lines = rules.map(|(id, index)| RuleText::new(code, id, index, &constructors).lines());
            paragraphs.push(lines.collect::<Vec<_>>().join("\n"));
        }
    }
    paragraphs.push(app_rules(code));
    if let Some(query) = &code.query {
        paragraphs.push(format!("% The query\n{}.", query_text(code, query, &constructors)));
    }
    paragraphs
}

/// For each function that is passed as a value, the rules that give it one more argument.
fn app_rules(code: &Code) -> String {
    let partials = (0..).map(ShapeId).zip(&code.shapes).filter_map(|(id, shape)| match shape {
        Shape::Partial { callee, arity } => Some((id, *callee, *arity as usize)),
        _ => None,
    });
    let rules = partials.flat_map(|(id, callee, arity)| {
        let captured = if let Callee::Head(Head::Function(id)) = callee { code[id].form.captures().len() } else { 0 };
        let first = if code.app == AppMode::Explicit { captured } else { arity - 1 };
        (first..arity).take(SPELT_OUT).map(move |held| app_rule(code, id, held, 1))
    });
    rules.collect::<Vec<_>>().join("\n")
}

/// The rule that applies a function which holds `held` arguments to `given` more.
pub fn app_rule(code: &Code, shape: ShapeId, held: usize, given: usize) -> String {
    let links: Vec<_> = (1..=held + given).map(|number| format!("V{number}")).collect();
    let value = |shape, count: usize| {
        let mut outer = |index: Option<usize>| match index {
            None => Outer::Data(shape, (0..count).map(Some).collect()),
            Some(index) => Outer::Text(links[index].clone()),
        };
        code.value_text(None, usize::MAX / 2, &mut outer)
    };
    let app =
        |function: String, from: usize| code.atom_text(Head::App, &[&[function], &links[from..]].concat(), "V0", " = ");
    let (root, inner) = match code[shape] {
        Shape::Partial { arity, .. } if links.len() < arity as usize => {
            (format!("V0 = {}", value(shape, links.len())), None)
        }
        Shape::Partial { callee: Callee::Constructor(shape), .. } => {
            (format!("V0 = {}", value(shape, links.len())), None)
        }
        Shape::Partial { callee: Callee::Head(head), arity } if links.len() > arity as usize => {
            (app("F".to_string(), arity as usize), Some(code.atom_text(head, &links[..arity as usize], "F", " = ")))
        }
        Shape::Partial { callee: Callee::Head(head), .. } => (code.atom_text(head, &links, "V0", " = "), None),
        _ => {
            let swapped = [&["V1", "V3", "V2"].map(String::from)[..], &links[3..]].concat();
            (code.atom_text(Head::App, &swapped, "V0", " = "), None)
        }
    };
    let mut body = vec![cell(code.strategy, &root, CellRole::Root { waits: inner.is_some() })];
    body.extend(inner.map(|atom| cell(code.strategy, &atom, CellRole::Inner { waits: false })));
    let head = cell(code.strategy, &app(value(shape, held), held), CellRole::Root { waits: false });
    format!("{head} :- {}.", body.join(", "))
}
