//! Negative conditions. `\+($p = pattern)` holds unless the head also matches with the pattern in place of `$p`.

use super::flat::{Flat, Mention, Scope};
use super::guard::Guard;
use super::head::Head;
use super::{Checked, Rule, conditions};
use crate::lmntal::label::Symbols;
use crate::lmntal::syntax::{Form, Name, Phrase, WrittenRule};
use crate::source::Diagnostic;

/// The head with the patterns filled in. Its own atoms and membranes keep their numbers.
pub fn forbidden(
    negation: &Phrase,
    rule: &WrittenRule,
    others: &[&Phrase],
    scope: &Scope,
    symbols: &mut Symbols,
) -> Checked<Rule> {
    let mut scope = Scope::with_typed(scope.typed.clone());
    let mut flat = Flat::new(rule.kept.iter().chain(&rule.head), &mut scope, symbols)?;
    for equation in negation.parts().flat_map(|inner| conditions(std::slice::from_ref(inner))) {
        let (context, pattern) = sides(equation).ok_or_else(|| {
            let error = Diagnostic::error("a negative condition says what a process context is not");
            error.at(&equation.span, "expected `$p = pattern`").hint("`\\+($p = (a,$q))` holds if `$p` has no atom `a`")
        })?;
        let at = flat.contexts.iter().position(|each| each.name == context && !scope.typed.contains(context));
        let replaced = flat.contexts.remove(at.ok_or_else(|| {
            let error = Diagnostic::error(format!("`{context}` is not the rest of a membrane of the head"));
            error.at(&equation.span, "only such a context can be negated, and only once")
        })?);
        let (contexts, mentions) = (flat.contexts.len(), flat.mentions.len());
        flat = flat.with(pattern, replaced.membrane, &mut scope, symbols)?;

        // A free link of the context goes on to where the pattern names it, or else to the pattern's own context.
        let written: Vec<Mention> = flat.mentions[mentions..].to_vec();
        let is_written = |mention: &Mention| written.iter().any(|other| other.name == mention.name);
        let (named, mut loose): (Vec<Mention>, Vec<Mention>) = flat
            .mentions
            .extract_if(..mentions, |mention| replaced.links.contains(&mention.link))
            .partition(is_written);
        // So does a link that the pattern names only once.
        let uses = |name: &Name| negation.all().filter(|part| part.variable() == Some(name)).count();
        for once in
            written.iter().filter(|once| uses(once.name) == 1 && named.iter().all(|each| each.name != once.name))
        {
            loose.push(Mention { link: scope.fresh(), ..*once });
        }
        for mention in loose {
            let mut rests = flat.contexts[contexts..].iter_mut().filter(|rest| !scope.typed.contains(rest.name));
            if let Some(rest) = rests.find(|rest| rest.membrane == mention.membrane) {
                rest.links.push(mention.link);
                flat.mentions.push(mention);
            }
        }
    }
    flat.pair_links("in this head")?;
    let head = Head::new(&flat, &scope, &rule.span)?;
    let mut guard = Guard::new(others, &head, [&flat, &Flat::default()], symbols)?;
    guard.uniq = None;
    Ok(Rule::new(head, guard, &rule.span))
}

fn sides(equation: &Phrase) -> Option<(&Name, &Phrase)> {
    match equation.as_atom()? {
        (sign, [Phrase { kind: Form::Context { name, .. }, .. }, pattern]) if &**sign == "=" => Some((name, pattern)),
        _ => None,
    }
}
