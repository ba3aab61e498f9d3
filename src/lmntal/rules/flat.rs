//! One side of a rule without its notation: atoms, membranes and contexts, joined by numbered links.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Checked;
use crate::lmntal::label::{Class, Functor, Label, Symbols};
use crate::lmntal::syntax::{self, Form, Name, Phrase, Spelling};
use crate::source::{Diagnostic, Span};
use crate::stack::grow;

pub type Link = usize;

/// The links of one rule.
#[derive(Default)]
pub struct Scope {
    /// Notation such as `f(g)` makes links without a name.
    pub names: Vec<Option<Name>>,
    numbers: FxHashMap<Name, Link>,
    /// The links and contexts that the guard mentions. Such a link stands for a context.
    pub typed: FxHashSet<Name>,
}

impl Scope {
    pub fn with_typed(typed: FxHashSet<Name>) -> Self {
        Self { typed, ..Self::default() }
    }

    fn fresh(&mut self) -> Link {
        self.names.push(None);
        self.names.len() - 1
    }

    fn named(&mut self, name: &Name) -> Link {
        *self.numbers.entry(name.clone()).or_insert_with(|| {
            self.names.push(Some(name.clone()));
            self.names.len() - 1
        })
    }
}

pub struct Flat<'a> {
    /// The first is the one that holds the rule; each other comes after its parent.
    pub membranes: Vec<FlatMembrane<'a>>,
    pub atoms: Vec<FlatAtom<'a>>,
    pub contexts: Vec<FlatContext<'a>>,
    pub connectors: Vec<([Link; 2], &'a Span)>,
    /// Each place where a link's name is written.
    pub mentions: Vec<(Link, &'a Span)>,
}

pub struct FlatMembrane<'a> {
    pub parent: usize,
    pub name: Functor,
    /// How many atoms are written before it.
    pub position: usize,
    pub stable: Option<&'a Span>,
    pub rules: Vec<&'a syntax::WrittenRule>,
    pub rule_contexts: Vec<(&'a Name, &'a Span)>,
}

pub struct FlatAtom<'a> {
    pub label: Label,
    pub membrane: usize,
    pub links: Vec<Link>,
    /// Whether it was written without its last link, as in `f(g)` or `X = g`.
    pub is_term: bool,
    pub span: &'a Span,
}

pub struct FlatContext<'a> {
    pub name: &'a Name,
    pub membrane: usize,
    pub links: Vec<Link>,
    /// Whether it may have more free links than these.
    pub is_open: bool,
    pub bundle: Option<&'a Name>,
    pub span: &'a Span,
}

impl<'a> Flat<'a> {
    pub fn new(
        processes: impl IntoIterator<Item = &'a Phrase>,
        scope: &mut Scope,
        symbols: &mut Symbols,
    ) -> Checked<Self> {
        let flat = Flat { membranes: vec![], atoms: vec![], contexts: vec![], connectors: vec![], mentions: vec![] };
        let mut flattener = Flattener { flat, scope, symbols };
        flattener.membrane(0, Functor::UNNAMED, None);
        processes.into_iter().try_for_each(|process| flattener.place(process, 0, None))?;
        Ok(flattener.flat)
    }
}

struct Flattener<'a, 'b> {
    flat: Flat<'a>,
    scope: &'b mut Scope,
    symbols: &'b mut Symbols,
}

impl<'a> Flattener<'a, '_> {
    fn membrane(&mut self, parent: usize, name: Functor, stable: Option<&'a Span>) -> usize {
        let position = self.flat.atoms.len();
        self.flat.membranes.push(FlatMembrane {
            parent,
            name,
            position,
            stable,
            rules: Vec::new(),
            rule_contexts: Vec::new(),
        });
        self.flat.membranes.len() - 1
    }

    fn atom(&mut self, label: Label, membrane: usize, is_term: bool, span: &'a Span) -> usize {
        self.flat.atoms.push(FlatAtom { label, membrane, links: Vec::new(), is_term, span });
        self.flat.atoms.len() - 1
    }

    fn plain_link(&mut self, term: &'a Phrase) -> Option<Link> {
        let Form::Link(name) = &term.kind else { return None };
        let link = (!self.scope.typed.contains(name)).then(|| self.scope.named(name))?;
        self.flat.mentions.push((link, &term.span));
        Some(link)
    }

    /// The link that leads to an argument.
    fn argument(&mut self, term: &'a Phrase, membrane: usize) -> Checked<Link> {
        if let Some(link) = self.plain_link(term) {
            return Ok(link);
        }
        let link = self.scope.fresh();
        self.place(term, membrane, Some(link))?;
        Ok(link)
    }

    fn arguments(&mut self, terms: &'a [Phrase], membrane: usize, result: Option<Link>) -> Checked<Vec<Link>> {
        terms.iter().map(|term| self.argument(term, membrane)).chain(result.map(Ok)).collect()
    }

    /// Adds a process, or a term whose last link is `result`.
    fn place(&mut self, term: &'a Phrase, membrane: usize, result: Option<Link>) -> Checked<()> {
        let span = &term.span;
        grow(|| {
            match (&term.kind, result) {
                (Form::Atom(Spelling::Name(name), sides), _)
                    if &**name == "=" && sides.len() + result.iter().len() == 2 =>
                {
                    self.equation(sides, membrane, result, span)?
                }
                (Form::Atom(spelling, arguments), _) => {
                    let label = label(spelling, arguments.len() + result.iter().len(), self.symbols);
                    let atom = self.atom(label, membrane, result.is_some(), span);
                    self.flat.atoms[atom].links = self.arguments(arguments, membrane, result)?;
                }
                (Form::List(elements, tail), Some(result)) => {
                    self.list(elements, tail.as_deref(), membrane, result, span)?
                }
                (Form::Membrane { name, stable, content }, _) => {
                    refuse_module(content)?;
                    let name = self.symbols.intern(name, 0, Class::Name);
                    let inner = self.membrane(membrane, name, stable.then_some(span));
                    if let Some(result) = result {
                        let atom = self.atom(Label::Symbol(Functor::PLUS), inner, false, span);
                        self.flat.atoms[atom].links.push(result);
                    }
                    content.iter().try_for_each(|process| self.place(process, inner, None))?;
                }
                (Form::Context { name, links, bundle }, _) => {
                    let is_open = bundle.is_some() || (links.is_none() && result.is_none());
                    let links = self.arguments(links.as_deref().unwrap_or_default(), membrane, result)?;
                    self.flat.contexts.push(FlatContext {
                        name,
                        membrane,
                        links,
                        is_open,
                        bundle: bundle.as_ref(),
                        span,
                    });
                }
                (Form::Link(name), Some(result)) => {
                    let context =
                        FlatContext { name, membrane, links: vec![result], is_open: false, bundle: None, span };
                    self.flat.contexts.push(context);
                }
                (Form::RuleContext(name), None) => self.flat.membranes[membrane].rule_contexts.push((name, span)),
                (Form::Rule(rule), None) => self.flat.membranes[membrane].rules.push(rule),
                (Form::Group(group), None) => group.iter().try_for_each(|each| self.place(each, membrane, None))?,
                _ => return Err(misplaced(term)),
            }
            Ok(())
        })
    }

    fn equation(&mut self, sides: &'a [Phrase], membrane: usize, result: Option<Link>, span: &'a Span) -> Checked<()> {
        let first = self.flat.atoms.len();
        let links = self.arguments(sides, membrane, result)?;
        self.flat.connectors.push(([links[0], links[1]], span));
        // `r = f(x)` reads back as `r(f(x))`.
        if let [left, right] = sides
            && matches!(left.kind, Form::Atom(Spelling::Name(_), _))
            && !matches!(right.kind, Form::Link(_))
            && let Some(atom) = self.flat.atoms.get_mut(first).filter(|atom| atom.links.len() == 1)
        {
            atom.is_term = false;
        }
        Ok(())
    }

    fn list(
        &mut self,
        elements: &'a [Phrase],
        tail: Option<&'a Phrase>,
        membrane: usize,
        mut result: Link,
        span: &'a Span,
    ) -> Checked<()> {
        for element in elements {
            let cell = self.atom(Label::Symbol(Functor::CONS), membrane, true, span);
            let (element, rest) = (self.argument(element, membrane)?, self.scope.fresh());
            self.flat.atoms[cell].links = vec![element, rest, result];
            result = rest;
        }
        if let Some(tail) = tail {
            let tail = self.argument(tail, membrane)?;
            self.flat.connectors.push(([result, tail], span));
        } else {
            let nil = self.atom(Label::Symbol(Functor::NIL), membrane, true, span);
            self.flat.atoms[nil].links.push(result);
        }
        Ok(())
    }
}

/// A number or a string is one only with exactly one link. Otherwise it is just a name.
pub fn label(spelling: &Spelling, arity: usize, symbols: &mut Symbols) -> Label {
    let (name, class) = match spelling {
        Spelling::Integer(number) if arity == 1 => return Label::integer(number.clone()),
        Spelling::Float(number) if arity == 1 => return Label::float(*number),
        Spelling::Integer(number) => (number.to_string().into(), Class::Number),
        Spelling::Float(number) => (format!("{number:?}").into(), Class::Number),
        Spelling::Text(text) => (text.clone(), Class::Text),
        Spelling::Name(name) => (name.clone(), Class::Name),
    };
    Label::Symbol(symbols.intern(&name, arity, class))
}

/// A membrane that holds `module(name)` and rules defines a module.
pub fn refuse_module(content: &[Phrase]) -> Checked<()> {
    let declares = |term: &&Phrase| matches!(&term.kind, Form::Atom(Spelling::Name(name), arguments) if &**name == "module" && arguments.len() == 1);
    content.iter().find(declares).map_or(Ok(()), |term| {
        let error = Diagnostic::error("modules are not supported").at(&term.span, "this declares one");
        Err(error.hint("write the module's rules where they are used"))
    })
}

fn misplaced(term: &Phrase) -> Diagnostic {
    let (message, label) = match &term.kind {
        Form::Link(name) => (format!("the link `{name}` stands alone"), "a link is an argument, or a side of `=`"),
        Form::List(..) => ("this list is linked to nothing".into(), "write `name = […]`"),
        Form::RuleContext(name) => (format!("`{name}` cannot be an argument"), "rules have no links"),
        Form::Rule(_) => ("a rule cannot be an argument".into(), "put it in a membrane"),
        _ => ("an argument is one term".into(), "LMNtal has no tuples"),
    };
    Diagnostic::error(message).at(&term.span, label)
}

/// Removes the connectors `X = Y`: gives each link the number of the chain that it is part of.
pub fn chains(links: usize, connectors: &[([Link; 2], &Span)]) -> Vec<Link> {
    let mut chains = petgraph::unionfind::UnionFind::new(links);
    for ([left, right], _) in connectors {
        chains.union(*left, *right);
    }
    chains.into_labeling()
}
