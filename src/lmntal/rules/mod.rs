//! From the tree to rules that are checked and ready to fire.

pub mod body;
mod conditions;
mod flat;
pub mod guard;
pub mod head;
pub mod index;
mod links;
mod modules;
pub mod native;
mod negation;
pub mod plan;

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use super::label::{Class, Functor, Label, Symbols};
use super::syntax::{self, Form, Name, Phrase, WrittenRule, on_one_line};
use crate::engine::Kind;
use crate::source::{Diagnostic, Source, Span};
use crate::stack::grow;
use body::{Body, Matched};
use flat::{Flat, FlatAtom, FlatMembrane, Scope};
use guard::Guard;
use head::Head;
use index::Index;
pub use modules::Beside;
use modules::Modules;
use native::Native;
use plan::{Start, Step};

type Checked<T> = Result<T, Diagnostic>;

/// Of the rules written in one membrane, an earlier one has a lower number.
pub type RuleId = u32;
/// The rules written in one membrane, which stay together wherever they go.
pub type SetId = u32;

const MOST_ERRORS: usize = 20;

/// Where and when a rule applies.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    /// In the membranes that hold it.
    Held,
    /// Arithmetic, and the rules beside an atom `system_ruleset`.
    Everywhere,
    /// Those of `initial_ruleset{…}` and of `initial_system_ruleset{…}`, which make the first state.
    InitialTop,
    InitialEverywhere,
}

pub struct Rule {
    pub name: Name,
    pub kind: Kind,
    /// Its place in the program's text, from 1.
    pub number: usize,
    pub span: Span,
    pub set: SetId,
    pub reach: Reach,
    /// Whether it comes from a standard module.
    pub is_standard: bool,
    pub head: Head,
    pub guard: Guard,
    pub body: Body,
    plans: Vec<OnceCell<Vec<Step>>>,
}

impl Rule {
    /// A rule that only matches. The caller fills in what else it needs.
    fn new(head: Head, guard: Guard, span: &Span) -> Rule {
        let plans = std::iter::repeat_with(OnceCell::new).take(head.atoms.len() + head.membranes.len()).collect();
        let (name, span, body) = ("".into(), span.clone(), Body::default());
        Rule {
            name,
            kind: Kind::Program,
            number: 0,
            span,
            set: 0,
            reach: Reach::Held,
            is_standard: false,
            head,
            guard,
            body,
            plans,
        }
    }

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
    /// A membrane holds a module once at most.
    pub is_module: bool,
}

/// A whole program.
pub struct Rules {
    pub symbols: Symbols,
    pub all: Vec<Rule>,
    pub sets: Vec<RuleSet>,
    pub index: Index,
    /// Firing this in an empty membrane makes the first state.
    pub first: Rule,
    /// Where operators were written.
    pub places: Vec<Span>,
    /// Whether it mentions `io.stdin`.
    pub reads_input: bool,
}

impl Rules {
    pub fn new(program: &[Phrase], beside: Beside) -> Result<Rules, Vec<Diagnostic>> {
        let mut compiler = Compiler::default();
        let first = compiler.first(program).map_err(|error| compiler.errors.push(error));
        compiler.load_modules(beside);
        compiler.builtin();
        compiler.provide_names();
        let reads_input = compiler.modules.reads_input;
        let Compiler { symbols, mut all, sets, places, mut errors, .. } = compiler;
        errors.truncate(MOST_ERRORS);
        let mut first = first.ok().filter(|_| errors.is_empty()).ok_or(errors)?;
        for membrane in all.iter_mut().chain([&mut first]).flat_map(|rule| &mut rule.body.membranes) {
            membrane.rules.retain(|&set| !sets[set as usize].rules.is_empty());
        }
        let index = Index::new(&all, symbols.count());
        Ok(Rules { symbols, all, sets, index, first, places, reads_input })
    }

    pub fn rule(&self, rule: RuleId) -> &Rule {
        &self.all[rule as usize]
    }
}

#[derive(Default)]
struct Compiler {
    symbols: Symbols,
    all: Vec<Rule>,
    sets: Vec<RuleSet>,
    places: Vec<Span>,
    errors: Vec<Diagnostic>,
    /// How many rules were met so far.
    written: usize,
    modules: Modules,
    /// Whether a standard module is being read.
    is_standard: bool,
}

impl Compiler {
    fn builtin(&mut self) {
        let source = Source::new("<built-in>", include_str!("builtin.lmn"));
        let terms = syntax::parse(&source).expect("the built-in rules parse");
        let flat = Flat::new(&terms, &mut Scope::default(), &mut self.symbols).expect("they are only rules");
        let set = self.set(&flat.membranes[0], Reach::Everywhere).expect("there are some");
        for &rule in &self.sets[set as usize].rules {
            let rule = &mut self.all[rule as usize];
            rule.kind = Kind::Builtin;
            rule.name = self.symbols[rule.head.atoms[0].label.functor()].name.clone();
        }
    }

    /// The program is the body of a rule without a head.
    fn first(&mut self, program: &[Phrase]) -> Checked<Rule> {
        for (reach, rules) in program.iter().filter_map(initial_rules) {
            let flat = Flat::new(rules, &mut Scope::default(), &mut self.symbols)?;
            self.set(&flat.membranes[0], reach);
        }
        let processes = || program.iter().filter(|phrase| initial_rules(phrase).is_none());
        let mut scope = Scope::with_typed(hyperlinks(processes()).collect());
        let mut flat = Flat::new(processes(), &mut scope, &mut self.symbols)?;
        let sets = self.sets_in(&flat);
        flat.pair_links("outside the rules")?;
        for free in &flat.free {
            let label = Label::Symbol(self.symbols.intern(free.name, 1, Class::FreeLink));
            flat.atoms.push(FlatAtom { label, membrane: 0, links: vec![free.link], is_term: true, span: free.span });
        }
        let head = Head::default();
        let guard = Guard::new(&[], &head, [&Flat::default(), &flat], &mut self.symbols)?;
        let body = self.body(&flat, &Matched { head: &head, guard: &guard, scope: &scope }, sets)?;
        Ok(Rule { body, ..Rule::new(head, guard, &Span::new(&Source::new("<program>", ""), 0..0)) })
    }

    fn body(&mut self, flat: &Flat, matched: &Matched, sets: Vec<Vec<SetId>>) -> Checked<Body> {
        let native = |(at, atom): (usize, &FlatAtom)| {
            Some((at, Native::of(&self.symbols[atom.label.functor()], self.is_standard)?))
        };
        let natives = flat.atoms.iter().enumerate().filter_map(native).collect();
        Ok(Body { natives, ..Body::new(flat, matched, sets, &mut self.places)? })
    }

    /// For each membrane, the rules written in it and the modules that it uses.
    fn sets_in(&mut self, flat: &Flat) -> Vec<Vec<SetId>> {
        let sets = |membrane: &FlatMembrane| {
            let mut sets = Vec::from_iter(self.set(membrane, membrane.reach));
            let name = self.symbols[membrane.name].name.clone();
            sets.extend(membrane.uses.iter().filter(|used| used.module != &*name).map(|used| self.use_module(used)));
            sets.sort_unstable();
            sets.dedup();
            sets
        };
        flat.membranes.iter().map(sets).collect()
    }

    fn set(&mut self, membrane: &FlatMembrane, reach: Reach) -> Option<SetId> {
        let set = match membrane.module {
            Some(name) => self.define_module(name),
            None if membrane.rules.is_empty() => return None,
            None => {
                self.sets.push(RuleSet::default());
                self.sets.len() as SetId - 1
            }
        };
        for rule in &membrane.rules {
            match grow(|| self.rule(rule)) {
                Ok(rule) => {
                    self.sets[set as usize].has_uniq |= rule.guard.uniq.is_some();
                    self.sets[set as usize].rules.push(self.all.len() as RuleId);
                    self.all.push(Rule { set, reach, ..rule });
                }
                Err(error) => self.errors.push(error),
            }
        }
        Some(set)
    }

    fn rule(&mut self, rule: &WrittenRule) -> Checked<Rule> {
        self.written += 1;
        let number = self.written;
        let (negations, conditions): (Vec<_>, Vec<_>) =
            conditions(&rule.guard).partition(|condition| matches!(condition.kind, Form::Negation(_)));
        let mut scope = Scope::with_typed(typed_names(rule, &conditions));
        let kept = Flat::new(&rule.kept, &mut Scope::with_typed(scope.typed.clone()), &mut self.symbols)?.atoms.len();
        let mut left = Flat::new(rule.kept.iter().chain(&rule.head), &mut scope, &mut self.symbols)?;
        let mut right = Flat::new(rule.kept.iter().chain(&rule.body), &mut scope, &mut self.symbols)?;
        left.pair_links("in this head")?;
        right.pair_links("in this body")?;
        right.inherit_links(&left)?;
        let head = Head { kept, ..Head::new(&left, &scope, &rule.span)? };
        let mut guard = Guard::new(&conditions, &head, [&left, &right], &mut self.symbols)?;
        for negation in negations {
            guard.negatives.push(negation::forbidden(negation, rule, &conditions, &scope, &mut self.symbols)?);
        }
        let sets = self.sets_in(&right);
        let body = self.body(&right, &Matched { head: &head, guard: &guard, scope: &scope }, sets)?;
        let name =
            rule.name.clone().or_else(|| self.chief_name(&head)).unwrap_or_else(|| format!("rule {number}").into());
        let steers = head.membranes.iter().any(|membrane| membrane.is_stable || membrane.rule_context.is_some());
        let kind = if steers && !self.is_standard { Kind::Control } else { Kind::Program };
        Ok(Rule { name, kind, number, is_standard: self.is_standard, body, ..Rule::new(head, guard, &rule.span) })
    }

    /// A rule without a name is called after the first atom of its head that has a word for a name.
    fn chief_name(&self, head: &Head) -> Option<Name> {
        let symbols = head.atoms.iter().map(|atom| atom.label.functor()).filter(|&functor| functor > Functor::UNNAMED);
        let mut names = symbols.map(|functor| &self.symbols[functor]).filter(|symbol| symbol.class != Class::Data);
        names.find(|symbol| symbol.name.starts_with(char::is_alphabetic)).map(|symbol| symbol.name.clone())
    }
}

/// The rules of a membrane `initial_ruleset` or `initial_system_ruleset` that holds nothing else.
fn initial_rules(phrase: &Phrase) -> Option<(Reach, &[Phrase])> {
    let Form::Membrane { name, content, .. } = &phrase.kind else { return None };
    let reach = match &**name {
        "initial_ruleset" => Reach::InitialTop,
        "initial_system_ruleset" => Reach::InitialEverywhere,
        _ => return None,
    };
    content.iter().all(|part| matches!(part.kind, Form::Rule(_))).then_some((reach, content))
}

/// The conditions of a guard, without the parentheses around them.
fn conditions(guard: &[Phrase]) -> impl Iterator<Item = &Phrase> {
    let mut waiting: Vec<&Phrase> = guard.iter().rev().collect();
    std::iter::from_fn(move || {
        while let Some(group) = waiting.pop_if(|phrase| matches!(phrase.kind, Form::Group(_))) {
            waiting.extend(group.parts().rev());
        }
        waiting.pop()
    })
}

fn hyperlinks<'a>(phrases: impl Iterator<Item = &'a Phrase>) -> impl Iterator<Item = Name> {
    phrases
        .flat_map(Phrase::all)
        .filter(|part| matches!(part.kind, Form::Hyperlink(..)))
        .filter_map(Phrase::variable)
        .cloned()
}

/// What the guard mentions, the hyperlinks, and each context that is an argument twice in the head.
fn typed_names(rule: &WrittenRule, conditions: &[&Phrase]) -> FxHashSet<Name> {
    let head = || rule.kept.iter().chain(&rule.head);
    let holders = head().flat_map(Phrase::all).filter(|part| !matches!(part.kind, Form::Membrane { .. }));
    let contexts = holders.flat_map(Phrase::parts).filter(|part| matches!(part.kind, Form::Context { .. }));
    let mut seen = FxHashSet::default();
    let repeated = contexts.filter_map(Phrase::variable).filter(|&name| !seen.insert(name));
    let mentioned = conditions.iter().flat_map(|condition| condition.all()).filter_map(Phrase::variable);
    mentioned.chain(repeated).cloned().chain(hyperlinks(head().chain(&rule.body))).collect()
}
