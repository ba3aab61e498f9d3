//! A match in words.

use super::print::{ANY, Task};
use super::{Item, Terms};
use crate::engine::{Firing, Kind};
use crate::lmntal::arithmetic::Fault;
use crate::lmntal::graph::{NONE, Port};
use crate::lmntal::label::Label;
use crate::lmntal::rewriting::found::Match;
use crate::lmntal::rules::Rule;
use crate::lmntal::rules::body::Origin;
use crate::lmntal::rules::head::Near;

const WIDTH: usize = 40;

impl Terms<'_> {
    pub fn explain(&self, found: &Match) -> Firing {
        let rule = self.rules.rule(found.rule);
        let mut redex: Vec<_> = self.redex(found).into_iter().map(|item| self.id(self.outermost(item))).collect();
        redex.dedup();
        Firing {
            rule: rule.name.to_string(),
            kind: rule.kind,
            text: rule.text(),
            bindings: self.bindings(found, rule),
            sentence: self.sentence(found, rule),
            redex,
            source: (rule.kind != Kind::Builtin).then(|| rule.span.clone()),
        }
    }

    /// The matched atoms and membranes, those beside the rule first.
    pub(super) fn redex(&self, found: &Match) -> Vec<Item> {
        let head = &self.rules.rule(found.rule).head;
        let atoms = head
            .atoms
            .iter()
            .zip(&found.atoms)
            .map(|(pattern, &atom)| (head.membranes[pattern.membrane].depth, Item::Term(atom)));
        let membranes = head
            .membranes
            .iter()
            .zip(&found.membranes)
            .skip(1)
            .map(|(pattern, &at)| (pattern.depth - 1, Item::Membrane(at)));
        let mut items: Vec<_> = atoms.chain(membranes).collect();
        items.sort_by_key(|item| item.0);
        items.into_iter().map(|item| item.1).collect()
    }

    /// The whole term that an atom is part of.
    pub(super) fn outermost(&self, item: Item) -> Item {
        if let Item::Term(atom) = item { Item::Term(self.root(atom)) } else { item }
    }

    fn bindings(&self, found: &Match, rule: &Rule) -> Vec<(String, String)> {
        let behind = |port: Port| self.brief(Task::Link(port, ANY), WIDTH);
        let typed = rule.head.typed.iter().map(|typed| {
            let port = found.port(typed.roots[0]);
            let peer = self.graph.peer(port);
            let value = if self.is_last(peer) { self.brief(Task::Term(peer.atom, ANY), WIDTH) } else { behind(port) };
            (typed.name.to_string(), value)
        });
        let links = rule.head.wires.iter().filter_map(|wire| {
            let Near::Port(slot) = wire.near else { return None };
            let port = found.port(slot);
            // The last link of an argument leads outwards, and has no name in the picture.
            let is_unwritten = self.is_last(port) && self.root(port.atom) != port.atom;
            Some((wire.name.as_ref().filter(|_| !is_unwritten)?.to_string(), behind(port)))
        });
        let is_repeat = |at: usize| rule.head.repeats.iter().any(|repeat| repeat[1] == at);
        let typed = typed.enumerate().filter(|&(at, _)| !is_repeat(at)).map(|(_, binding)| binding);
        let mut bindings: Vec<_> = typed.chain(links).collect();
        let matched = self.redex(found);
        for (pattern, &membrane) in rule.head.membranes.iter().zip(&found.membranes) {
            if let Some(context) = &pattern.context {
                let rest = self.items(membrane).into_iter().filter(|item| !matched.contains(item));
                bindings.push((context.name.to_string(), list(rest.map(|item| self.brief(Task::Item(item), WIDTH)))));
            }
            if let Some(name) = &pattern.rule_context {
                bindings.push((name.to_string(), list(self.rules_in(membrane).map(|rule| rule.name.to_string()))));
            }
        }
        let text = rule.span.text();
        let is_word = |letter: char| letter.is_alphanumeric() || "_$@".contains(letter);
        bindings.sort_by_cached_key(|(name, _)| text.split(|letter| !is_word(letter)).position(|word| word == name));
        bindings
    }

    fn sentence(&self, found: &Match, rule: &Rule) -> String {
        if rule.kind == Kind::Builtin {
            let sum = self.brief(Task::Term(found.atoms[0], ANY), WIDTH);
            return match (found.fault, &rule.body.atoms[0].origin) {
                (Some(Fault::DivisionByZero), _) => format!("{sum} divides by zero"),
                (None, Origin::New(label, _)) => format!("{sum} is {}", self.label(label)),
                (None, Origin::Value(variable)) => format!("{sum} is {}", self.label(&found.values[*variable])),
                _ => format!("{sum} is too large"),
            };
        }
        described(rule).unwrap_or_else(|| self.describe(found, rule))
    }

    fn label(&self, label: &Label) -> String {
        match label {
            Label::Big(big) if big.bits() >= 4 * WIDTH as u64 => format!("an integer of {} bits", big.bits()),
            _ => self.rules.symbols.spell(label),
        }
    }

    fn describe(&self, found: &Match, rule: &Rule) -> String {
        let (home, matched) = (found.membranes[0], self.redex(found));
        let part = |&item: &Item| match item {
            Item::Membrane(membrane) => (self.graph.membrane(membrane).parent == home).then_some(Task::Item(item)),
            Item::Term(atom) if self.graph.atom(atom).membrane != home => None,
            Item::Term(atom) if self.root(atom) == atom => Some(Task::Item(item)),
            Item::Term(atom) => {
                (!matched.contains(&Item::Term(self.holder(atom).unwrap_or(NONE)))).then_some(Task::Term(atom, ANY))
            }
        };
        let parts: Vec<String> =
            matched.iter().filter_map(part).take(4).map(|task| self.brief(task, WIDTH * 3 / 4)).collect();
        let subject = match &parts[..] {
            [] => "an empty head matches".into(),
            [only] => format!("{only} matches the head"),
            [firsts @ .., last] => format!("{} and {last} match the head", firsts.join(", ")),
        };
        let is_stable = rule.head.membranes.iter().any(|membrane| membrane.is_stable);
        let stable = if is_stable { ", with no rule left to fire inside" } else { "" };
        let guard = match found.fault {
            Some(Fault::GaveUp) => ", but the search for more firings gave up",
            Some(_) => ", but the guard's arithmetic fails",
            None if rule.guard.types.is_empty() && rule.guard.uniq.is_none() => "",
            None => ", and the guard holds",
        };
        format!("{subject}{stable}{guard}")
    }
}

/// A comment `% name: sentence` on the line above a rule explains it.
fn described(rule: &Rule) -> Option<String> {
    let before = rule.span.source.text[..rule.span.bytes().start].trim_end();
    let comment = before.rsplit('\n').next()?.trim_start().strip_prefix('%')?;
    let sentence = comment.trim_start().strip_prefix(&*rule.name)?.strip_prefix(':')?;
    Some(sentence.trim().trim_end_matches('.').to_string())
}

/// Several stand in parentheses, since bindings are listed with commas too.
fn list(parts: impl Iterator<Item = String>) -> String {
    let mut shown: Vec<String> = Vec::new();
    for part in parts {
        if shown.iter().map(String::len).sum::<usize>() > WIDTH {
            shown.push("…".into());
            break;
        }
        shown.push(part);
    }
    match &shown[..] {
        [] => "nothing".into(),
        [only] => only.clone(),
        several => format!("({})", several.join(", ")),
    }
}
