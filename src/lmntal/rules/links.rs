//! Pairing the places where a link's name is written.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::Checked;
use super::flat::{Flat, Mention};
use crate::lmntal::syntax::Name;
use crate::source::{Diagnostic, Span};

impl<'a> Flat<'a> {
    /// Joins the mentions of each name in pairs, within each membrane first. The rest are free.
    pub fn pair_links(&mut self, place: &str) -> Checked<()> {
        let mut by_name: FxHashMap<&Name, Vec<Mention>> = FxHashMap::default();
        self.mentions.iter().for_each(|&mention| by_name.entry(mention.name).or_default().push(mention));
        for name in self.mentions.iter().map(|mention| mention.name) {
            let Some(mentions) = by_name.remove(name) else { continue };
            if let [one, other] = mentions[..] {
                self.connectors.push([one.link, other.link]);
                continue;
            }
            let mut by_membrane: BTreeMap<usize, Vec<Mention>> = BTreeMap::new();
            mentions.into_iter().for_each(|mention| by_membrane.entry(mention.membrane).or_default().push(mention));
            while let Some((membrane, here)) = by_membrane.pop_last() {
                match here[..] {
                    [only] if membrane == 0 => self.free.push(only),
                    [only] => by_membrane.entry(self.membranes[membrane].parent).or_default().push(only),
                    [one, other] => self.connectors.push([one.link, other.link]),
                    _ => return Err(miscounted(name, here.iter().map(|mention| mention.span).collect(), place)),
                }
            }
        }
        Ok(())
    }

    /// Joins each free link of this body to that of the head. A name that is used up in the head may serve again.
    pub fn inherit_links(&mut self, head: &Flat) -> Checked<()> {
        let mut inherited: FxHashMap<&Name, Mention> = head.free.iter().map(|&free| (free.name, free)).collect();
        let mut lonely = None;
        for free in &self.free {
            match inherited.remove(free.name) {
                Some(from) => self.connectors.push([from.link, free.link]),
                None => lonely = lonely.or(Some(free.name)),
            }
        }
        let dropped = head.free.iter().map(|free| free.name).find(|name| inherited.contains_key(name));
        dropped.or(lonely).map_or(Ok(()), |name| {
            let mentions = head.mentions.iter().chain(&self.mentions).filter(|mention| mention.name == name);
            Err(miscounted(name, mentions.map(|mention| mention.span).collect(), "in this rule"))
        })
    }
}

fn miscounted(name: &str, mut spans: Vec<&Span>, place: &str) -> Diagnostic {
    spans.sort_by_key(|span| span.bytes().start);
    let times = match spans.len() {
        1 => "only once".into(),
        3 => "three times".into(),
        count => format!("{count} times"),
    };
    let error = Diagnostic::error(format!("the link `{name}` occurs {times} {place}"));
    let error = spans.iter().take(5).rev().fold(error, |error, span| error.at(span, ""));
    let verb = if spans.len() == 1 { "drop" } else { "copy" };
    error.hint(format!(
        "a link occurs exactly twice; a rule can {verb} what it leads to if its guard says `ground({name})`"
    ))
}
