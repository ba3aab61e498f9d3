//! From the tree to rules that are checked and ready to fire.

pub mod body;
mod flat;
pub mod guard;
pub mod head;
pub mod index;
pub mod plan;

use std::cell::OnceCell;

use super::label::{Class, Functor, Label, Symbols};
use super::syntax::{self, Name, Phrase, on_one_line};
use crate::engine::Kind;
use crate::source::{Diagnostic, Source, Span};
use crate::stack::grow;
use body::{Body, Matched};
use flat::{Flat, Scope};
use guard::Guard;
use head::Head;
use index::Index;
use plan::{Start, Step};

type Checked<T> = Result<T, Diagnostic>;

/// Of the rules written in one membrane, an earlier one has a lower number.
pub type RuleId = u32;
/// The rules written in one membrane, which stay together wherever they go.
pub type SetId = u32;

const MOST_ERRORS: usize = 20;

pub struct Rule {
    pub name: Name,
    pub kind: Kind,
    /// Its place in the program's text, from 1.
    pub number: usize,
    pub span: Span,
    pub set: SetId,
    pub head: Head,
    pub guard: Guard,
    pub body: Body,
    plans: Vec<OnceCell<Vec<Step>>>,
}

impl Rule {
    pub fn plan(&self, start: Start) -> &[Step] {
        let index = match start {
            Start::Anywhere => 0,
            Start::Membrane(membrane) => membrane.into(),
            Start::Atom(atom) => self.head.membranes.len() + usize::from(atom),
        };
        self.plans[index].get_or_init(|| plan::plan(&self.head, &self.guard, start))
    }

    /// As written, on one line.
    pub fn text(&self) -> String {
        let text = on_one_line(self.span.text());
        let gap = if text.ends_with(['-', '|', '/']) { " " } else { "" };
        format!("{text}{gap}.")
    }
}

#[derive(Default)]
pub struct RuleSet {
    pub rules: Vec<RuleId>,
    pub has_uniq: bool,
}

/// A whole program.
pub struct Rules {
    pub symbols: Symbols,
    pub all: Vec<Rule>,
    pub sets: Vec<RuleSet>,
    /// Arithmetic, which every membrane has.
    pub builtin: SetId,
    pub index: Index,
    /// Firing this in an empty membrane makes the first state.
    pub first: Rule,
    /// Where operators were written.
    pub places: Vec<Span>,
}

impl Rules {
    pub fn new(program: &[Phrase]) -> Result<Rules, Vec<Diagnostic>> {
        let mut compiler =
            Compiler { symbols: Symbols::new(), all: vec![], sets: vec![], places: vec![], errors: vec![], written: 0 };
        let first = compiler.first(program).map_err(|error| compiler.errors.push(error));
        let builtin = compiler.builtin();
        let Compiler { symbols, all, sets, places, mut errors, .. } = compiler;
        errors.truncate(MOST_ERRORS);
        let first = first.ok().filter(|_| errors.is_empty()).ok_or(errors)?;
        let index = Index::new(&all, symbols.count());
        Ok(Rules { symbols, all, sets, builtin, index, first, places })
    }

    pub fn rule(&self, rule: RuleId) -> &Rule {
        &self.all[rule as usize]
    }
}

struct Compiler {
    symbols: Symbols,
    all: Vec<Rule>,
    sets: Vec<RuleSet>,
    places: Vec<Span>,
    errors: Vec<Diagnostic>,
    /// How many rules were met so far.
    written: usize,
}

impl Compiler {
    fn builtin(&mut self) -> SetId {
        let source = Source::new("<built-in>", include_str!("builtin.lmn"));
        let terms = syntax::parse(&source).expect("the built-in rules parse");
        let flat = Flat::new(&terms, &mut Scope::default(), &mut self.symbols).expect("they are only rules");
        let set = self.set(&flat.membranes[0].rules).expect("there are some");
        for &rule in &self.sets[set as usize].rules {
            let rule = &mut self.all[rule as usize];
            rule.kind = Kind::Builtin;
            rule.name = self.symbols[rule.head.atoms[0].label.functor()].name.clone();
        }
        set
    }

    fn first(&mut self, program: &[Phrase]) -> Checked<Rule> {
        flat::refuse_module(program)?;
        let mut scope = Scope::default();
        let mut flat = Flat::new(program, &mut scope, &mut self.symbols)?;
        let sets = self.sets_in(&flat);
        let mentions = mentions(&flat, &scope);
        for (link, spans) in mentions.iter().enumerate() {
            let Some(name) = &scope.names[link] else { continue };
            match spans[..] {
                [span] => {
                    let label = Label::Symbol(self.symbols.intern(name, 1, Class::FreeLink));
                    flat.atoms.push(flat::FlatAtom { label, membrane: 0, links: vec![link], is_term: true, span });
                }
                [_, _] => {}
                _ => return Err(miscounted(name, spans, "outside the rules")),
            }
        }
        let (head, guard) = (Head::default(), Guard::default());
        let body = Body::new(&flat, &Matched { head: &head, guard: &guard, scope: &scope }, &sets, &mut self.places)?;
        let span = Span::new(&Source::new("<program>", ""), 0..0);
        Ok(Rule { name: "".into(), kind: Kind::Program, number: 0, span, set: 0, head, guard, body, plans: Vec::new() })
    }

    fn sets_in(&mut self, flat: &Flat) -> Vec<Option<SetId>> {
        flat.membranes.iter().map(|membrane| self.set(&membrane.rules)).collect()
    }

    fn set(&mut self, rules: &[&syntax::WrittenRule]) -> Option<SetId> {
        let set = self.sets.len();
        self.sets.extend(rules.first().map(|_| RuleSet::default()));
        for rule in rules {
            match grow(|| self.rule(rule, set as SetId)) {
                Ok(rule) => {
                    self.sets[set].has_uniq |= rule.guard.uniq.is_some();
                    self.sets[set].rules.push(self.all.len() as RuleId);
                    self.all.push(rule);
                }
                Err(error) => self.errors.push(error),
            }
        }
        rules.first().map(|_| set as SetId)
    }

    fn rule(&mut self, rule: &syntax::WrittenRule, set: SetId) -> Checked<Rule> {
        self.written += 1;
        let number = self.written;
        let mut scope = Scope::default();
        rule.guard.iter().for_each(|condition| guard::mentioned(condition, &mut scope.typed));
        let kept = Flat::new(&rule.kept, &mut Scope::with_typed(scope.typed.clone()), &mut self.symbols)?.atoms.len();
        let left = Flat::new(rule.kept.iter().chain(&rule.head), &mut scope, &mut self.symbols)?;
        let right = Flat::new(rule.kept.iter().chain(&rule.body), &mut scope, &mut self.symbols)?;
        check_links(&left, &right, &scope)?;
        let head = Head { kept, ..Head::new(&left, &scope, &rule.span)? };
        let guard = Guard::new(&rule.guard, &head, &mut self.symbols)?;
        let sets = self.sets_in(&right);
        let body = Body::new(&right, &Matched { head: &head, guard: &guard, scope: &scope }, &sets, &mut self.places)?;
        let name =
            rule.name.clone().or_else(|| self.chief_name(&head)).unwrap_or_else(|| format!("rule {number}").into());
        let steers = head.membranes.iter().any(|membrane| membrane.is_stable || membrane.rule_context.is_some());
        let kind = if steers { Kind::Control } else { Kind::Program };
        let plans = std::iter::repeat_with(OnceCell::new).take(head.atoms.len() + head.membranes.len()).collect();
        Ok(Rule { name, kind, number, span: rule.span.clone(), set, head, guard, body, plans })
    }

    /// A rule without a name is called after the first atom of its head that has a word for a name.
    fn chief_name(&self, head: &Head) -> Option<Name> {
        let symbols = head.atoms.iter().map(|atom| atom.label.functor()).filter(|&functor| functor > Functor::UNNAMED);
        let mut names = symbols.map(|functor| &self.symbols[functor]).filter(|symbol| symbol.class == Class::Name);
        names.find(|symbol| symbol.name.starts_with(char::is_alphabetic)).map(|symbol| symbol.name.clone())
    }
}

fn mentions<'a>(flat: &Flat<'a>, scope: &Scope) -> Vec<Vec<&'a Span>> {
    let mut mentions = vec![Vec::new(); scope.names.len()];
    flat.mentions.iter().for_each(|&(link, span)| mentions[link].push(span));
    mentions
}

/// A link joins two places. A name that is used up in the head may serve again in the body.
fn check_links(head: &Flat, body: &Flat, scope: &Scope) -> Checked<()> {
    for ((left, right), name) in mentions(head, scope).iter().zip(&mentions(body, scope)).zip(&scope.names) {
        if let Some(name) = name
            && !matches!((left.len(), right.len()), (1, 1) | (0 | 2, 0 | 2))
        {
            return Err(miscounted(name, &[&left[..], &right[..]].concat(), "in this rule"));
        }
    }
    Ok(())
}

fn miscounted(name: &str, spans: &[&Span], place: &str) -> Diagnostic {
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
