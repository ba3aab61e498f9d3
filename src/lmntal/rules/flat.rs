//! One side of a rule without its notation: atoms, membranes and contexts, joined by numbered links.

use rustc_hash::FxHashSet;

use super::native::{CALLBACK, check_callback};
use super::{Checked, Reach};
use crate::lmntal::label::{Class, Functor, Label, Symbols};
use crate::lmntal::syntax::{self, Form, Name, Phrase, Spelling};
use crate::source::{Diagnostic, Span};
use crate::stack::grow;

pub type Link = usize;

/// The links of one rule.
#[derive(Default)]
pub struct Scope {
    /// How many there are. Each mention of a name has a number of its own, until a connector joins the two.
    pub links: usize,
    /// The links and contexts that have a type, as those do that the guard mentions. Such a link stands for a context.
    pub typed: FxHashSet<Name>,
}

impl Scope {
    pub fn with_typed(typed: FxHashSet<Name>) -> Self {
        Self { typed, ..Self::default() }
    }

    pub fn fresh(&mut self) -> Link {
        self.links += 1;
        self.links - 1
    }
}

#[derive(Default)]
pub struct Flat<'a> {
    /// The first is the one that holds the rule; each other comes after its parent.
    pub membranes: Vec<FlatMembrane<'a>>,
    pub atoms: Vec<FlatAtom<'a>>,
    pub contexts: Vec<FlatContext<'a>>,
    pub connectors: Vec<[Link; 2]>,
    pub mentions: Vec<Mention<'a>>,
    /// The mentions that have no partner on this side.
    pub free: Vec<Mention<'a>>,
    /// Each `!H`, with its attribute.
    pub hyperlinks: Vec<(&'a Name, Option<Label>, &'a Span)>,
}

/// A place where a link's name is written.
#[derive(Clone, Copy)]
pub struct Mention<'a> {
    pub name: &'a Name,
    pub link: Link,
    pub membrane: usize,
    pub span: &'a Span,
}

/// An atom `module.name`, or `use(module)`.
pub struct Use<'a> {
    pub module: &'a str,
    pub path: Option<&'a Name>,
    pub span: &'a Span,
}

pub struct FlatMembrane<'a> {
    pub parent: usize,
    pub name: Functor,
    /// How many atoms are written before it.
    pub position: usize,
    pub stable: Option<&'a Span>,
    pub rules: Vec<&'a syntax::WrittenRule>,
    pub rule_contexts: Vec<(&'a Name, &'a Span)>,
    /// The module that it declares, and those that its atoms use.
    pub module: Option<&'a Name>,
    pub uses: Vec<Use<'a>>,
    pub reach: Reach,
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
    pub has_bundle: bool,
    pub span: &'a Span,
}

impl<'a> Flat<'a> {
    pub fn new(
        processes: impl IntoIterator<Item = &'a Phrase>,
        scope: &mut Scope,
        symbols: &mut Symbols,
    ) -> Checked<Self> {
        let mut flattener = Flattener { flat: Flat::default(), scope, symbols };
        flattener.membrane(0, Functor::UNNAMED, None);
        processes.into_iter().try_for_each(|process| flattener.place(process, 0, None))?;
        Ok(flattener.flat)
    }

    /// Adds a process to a membrane.
    pub fn with(self, process: &'a Phrase, membrane: usize, scope: &mut Scope, symbols: &mut Symbols) -> Checked<Self> {
        let mut flattener = Flattener { flat: self, scope, symbols };
        flattener.place(process, membrane, None)?;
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
            module: None,
            uses: Vec::new(),
            reach: Reach::Held,
        });
        self.flat.membranes.len() - 1
    }

    fn atom(&mut self, label: Label, membrane: usize, is_term: bool, span: &'a Span) -> usize {
        self.flat.atoms.push(FlatAtom { label, membrane, links: Vec::new(), is_term, span });
        self.flat.atoms.len() - 1
    }

    /// The link that leads to an argument.
    fn argument(&mut self, term: &'a Phrase, membrane: usize) -> Checked<Link> {
        let link = self.scope.fresh();
        match &term.kind {
            Form::Link(name) if !self.scope.typed.contains(name) => {
                self.flat.mentions.push(Mention { name, link, membrane, span: &term.span })
            }
            _ => self.place(term, membrane, Some(link))?,
        }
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
                (Form::Atom(Spelling::Name(name) | Spelling::Text(name), sides), _)
                    if &**name == "=" && sides.len() + result.iter().len() == 2 =>
                {
                    self.equation(sides, membrane, result)?
                }
                (Form::Atom(spelling, arguments), _) => {
                    self.declare(spelling, arguments, result, membrane, span);
                    let arity = arguments.len() + result.iter().len();
                    let label = label(spelling, arity, self.symbols);
                    if &*self.symbols[label.functor()].name == CALLBACK {
                        check_callback(arguments, arity, span)?;
                    }
                    let atom = self.atom(label, membrane, result.is_some(), span);
                    self.flat.atoms[atom].links = self.arguments(arguments, membrane, result)?;
                }
                (Form::List(elements, tail), Some(result)) => {
                    self.list(Functor::CONS, elements, tail.as_deref(), membrane, result, span)?
                }
                (Form::Membrane { name, stable, content }, _) => {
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
                        has_bundle: bundle.is_some(),
                        span,
                    });
                }
                (Form::Link(name) | Form::Hyperlink(name, _), Some(result)) => {
                    if let Form::Hyperlink(_, attribute) = &term.kind {
                        let attribute = attribute.as_ref().map(|spelling| label(spelling, 1, self.symbols));
                        self.flat.hyperlinks.push((name, attribute, span));
                    }
                    let links = vec![result];
                    self.flat.contexts.push(FlatContext {
                        name,
                        membrane,
                        links,
                        is_open: false,
                        has_bundle: false,
                        span,
                    });
                }
                (Form::Group(parts), Some(result)) => self.tuple(parts, membrane, result, span)?,
                (Form::RuleContext(name), None) => self.flat.membranes[membrane].rule_contexts.push((name, span)),
                (Form::Rule(rule), None) => self.flat.membranes[membrane].rules.push(rule),
                (Form::Group(group), None) => group.iter().try_for_each(|each| self.place(each, membrane, None))?,
                _ => return Err(misplaced(term)),
            }
            Ok(())
        })
    }

    /// Notes what an atom says about the rules of its membrane.
    fn declare(
        &mut self,
        spelling: &'a Spelling,
        arguments: &'a [Phrase],
        result: Option<Link>,
        membrane: usize,
        span: &'a Span,
    ) {
        let membrane = &mut self.flat.membranes[membrane];
        let word = if let ([only], None) = (arguments, result) { only.as_atom().map(|atom| atom.0) } else { None };
        match (spelling, word) {
            (Spelling::Path(path), _) => {
                membrane.uses.extend(path.split_once('.').map(|(module, _)| Use { module, path: Some(path), span }))
            }
            (Spelling::Name(name), Some(module)) if &**name == "use" => {
                membrane.uses.push(Use { module, path: None, span })
            }
            (Spelling::Name(name), Some(module)) if &**name == "module" => membrane.module = Some(module),
            (Spelling::Name(name), _) if &**name == "system_ruleset" => membrane.reach = Reach::Everywhere,
            _ => {}
        }
    }

    /// `(a,b,c)` is `','(a,','(b,c))`, and `()` is `'()'`.
    fn tuple(&mut self, parts: &'a [Phrase], membrane: usize, result: Link, span: &'a Span) -> Checked<()> {
        let Some((last, firsts)) = parts.split_last() else {
            let unit = Label::Symbol(self.symbols.intern(&"()".into(), 1, Class::Name));
            let atom = self.atom(unit, membrane, true, span);
            self.flat.atoms[atom].links.push(result);
            return Ok(());
        };
        let comma = self.symbols.intern(&",".into(), 3, Class::Name);
        self.list(comma, firsts, Some(last), membrane, result, span)
    }

    fn equation(&mut self, sides: &'a [Phrase], membrane: usize, result: Option<Link>) -> Checked<()> {
        let first = self.flat.atoms.len();
        let links = self.arguments(sides, membrane, result)?;
        self.flat.connectors.push([links[0], links[1]]);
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
        cons: Functor,
        elements: &'a [Phrase],
        tail: Option<&'a Phrase>,
        membrane: usize,
        mut result: Link,
        span: &'a Span,
    ) -> Checked<()> {
        for element in elements {
            let cell = self.atom(Label::Symbol(cons), membrane, true, span);
            let (element, rest) = (self.argument(element, membrane)?, self.scope.fresh());
            self.flat.atoms[cell].links = vec![element, rest, result];
            result = rest;
        }
        if let Some(tail) = tail {
            let tail = self.argument(tail, membrane)?;
            self.flat.connectors.push([result, tail]);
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
        Spelling::Integer(number) => (number.to_string().into(), Class::Data),
        Spelling::Float(number) => (format!("{number:?}").into(), Class::Data),
        Spelling::Text(text) if arity == 1 => return Label::text(&**text),
        Spelling::Text(name) | Spelling::Name(name) => (name.clone(), Class::Name),
        Spelling::Path(path) => (path.clone(), Class::Path),
    };
    Label::Symbol(symbols.intern(&name, arity, class))
}

fn misplaced(term: &Phrase) -> Diagnostic {
    let (message, label) = match &term.kind {
        Form::Link(name) | Form::Hyperlink(name, _) => {
            (format!("the link `{name}` stands alone"), "a link is an argument, or a side of `=`")
        }
        Form::List(..) => ("this list is linked to nothing".into(), "write `name = […]`"),
        Form::RuleContext(name) => (format!("`{name}` cannot be an argument"), "rules have no links"),
        Form::Rule(_) => ("a rule cannot be an argument".into(), "put it in a membrane"),
        _ => ("a negative condition belongs in a guard".into(), "it is no process"),
    };
    Diagnostic::error(message).at(&term.span, label)
}

/// Removes the connectors `X = Y`: gives each link the number of the chain that it is part of.
pub fn chains(links: usize, connectors: &[[Link; 2]]) -> Vec<Link> {
    let mut chains = petgraph::unionfind::UnionFind::new(links);
    for [left, right] in connectors {
        chains.union(*left, *right);
    }
    chains.into_labeling()
}
