//! Terms as LMNtal text that reads back as the same graph.

use std::fmt::Write;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Item, Terms};
use crate::engine::Settings;
use crate::lmntal::graph::{AtomRef, MembraneRef, NONE, Port, ROOT};
use crate::lmntal::label::{Class, Functor, Label};
use crate::lmntal::syntax::{RELATION, looseness, quote};

/// Rules do not count towards `print-limit`, so this bounds an answer that repeats them in very many membranes.
const MOST_BYTES: usize = 256 << 20;
/// The room for an operator of any looseness.
pub(super) const ANY: u32 = u32::MAX;

/// Work waits on a stack, so depth costs no recursion. The numbers say how loose an operator may be
/// without parentheses.
pub(super) enum Task {
    Text(&'static str),
    /// The name of an atom, between its operands.
    Operator(AtomRef),
    /// A closing bracket, which is written even after the text is cut.
    Close(&'static str),
    Item(Item),
    Content(MembraneRef),
    Rules(MembraneRef),
    /// An atom without its last link.
    Term(AtomRef, u32),
    Link(Port, u32),
    /// What follows an element of a list.
    Tail(Port),
    /// What follows a part of a tuple.
    Rest(Port),
    MarkEnd,
}

pub(super) struct Printer<'a> {
    terms: &'a Terms<'a>,
    pub text: String,
    tasks: Vec<Task>,
    is_cut: bool,
    pub most_atoms: u64,
    pub most_bytes: usize,
    /// Longer integers are described, since their digits are slow to find.
    pub most_digits: usize,
    pub shows_rules: bool,
    /// If set, all other items are written as `…`.
    pub shown: Option<&'a FxHashSet<Item>>,
    /// If set, links are numbered as they appear. Otherwise each keeps its number from state to state.
    numbers: Option<FxHashMap<usize, usize>>,
    /// The same for hyperlinks, by their places.
    hyperlinks: FxHashMap<u32, usize>,
    /// The ports whose links were written by name, and the ends of hyperlinks.
    pub named: Vec<Port>,
    /// The atoms and membranes whose text `mark` is to cover.
    pub marked: Vec<Item>,
    pub mark: Option<Range<usize>>,
}

impl Terms<'_> {
    pub fn answer(&self, settings: &Settings) -> String {
        let mut printer = Printer::new(self, MOST_BYTES);
        (printer.most_atoms, printer.shows_rules) = (settings.print_limit, !settings.hide_rules);
        printer.numbers = Some(FxHashMap::default());
        printer.print(Task::Content(ROOT));
        printer.text
    }

    /// A membrane as an answer would show it, without its rules.
    pub fn membrane_text(&self, membrane: MembraneRef) -> String {
        let mut printer = Printer::new(self, MOST_BYTES);
        printer.numbers = Some(FxHashMap::default());
        printer.print(Task::Item(Item::Membrane(membrane)));
        printer.text
    }

    /// About `width` characters, without rules.
    pub(super) fn brief(&self, task: Task, width: usize) -> String {
        let mut printer = Printer::new(self, width);
        printer.print(task);
        printer.text
    }

    fn link_number(&self, port: Port) -> usize {
        self.graph.port_number(port).min(self.graph.port_number(self.graph.peer(port))) + 1
    }

    pub(super) fn link_name(&self, port: Port) -> String {
        format!("{}{}", self.prefix, self.link_number(port))
    }
}

impl<'a> Printer<'a> {
    pub fn new(terms: &'a Terms<'a>, most_bytes: usize) -> Self {
        Printer {
            terms,
            text: String::new(),
            tasks: Vec::new(),
            is_cut: false,
            most_atoms: u64::MAX,
            most_bytes,
            most_digits: most_bytes,
            shows_rules: false,
            shown: None,
            numbers: None,
            hyperlinks: FxHashMap::default(),
            named: Vec::new(),
            marked: Vec::new(),
            mark: None,
        }
    }

    pub fn print(&mut self, first: Task) {
        self.tasks.push(first);
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Close(text) => self.text.push_str(text),
                Task::MarkEnd => self.mark.iter_mut().for_each(|mark| mark.end = self.text.len()),
                _ if self.is_cut => {}
                Task::Text(text) => self.text.push_str(text),
                Task::Operator(atom) => match &*self.terms.symbol(atom).name {
                    word if word.starts_with(char::is_alphabetic) => self.text.extend([" ", word, " "]),
                    sign => self.text.push_str(sign),
                },
                Task::Item(Item::Term(atom)) => self.process(atom),
                Task::Item(Item::Membrane(membrane)) => self.membrane(membrane),
                Task::Content(membrane) => self.content(membrane),
                Task::Rules(membrane) => self.rules(membrane),
                Task::Term(atom, room) => self.term(atom, room),
                Task::Link(port, room) => self.link(port, room),
                Task::Tail(port) => self.tail(port),
                Task::Rest(port) => self.rest(port),
            }
        }
    }

    fn then<const N: usize>(&mut self, tasks: [Task; N]) {
        self.tasks.extend(tasks.into_iter().rev());
    }

    /// Counts an atom or membrane, and says whether there is room for it.
    fn begin(&mut self, item: Item) -> bool {
        if self.most_atoms == 0 || self.text.len() >= self.most_bytes {
            self.text.push('…');
            self.is_cut = true;
            return false;
        }
        self.most_atoms -= 1;
        self.start_mark(item);
        true
    }

    fn start_mark(&mut self, item: Item) {
        if self.marked.contains(&item) {
            self.mark.get_or_insert(self.text.len()..self.text.len());
            self.tasks.push(Task::MarkEnd);
        }
    }

    fn membrane(&mut self, membrane: MembraneRef) {
        if self.begin(Item::Membrane(membrane)) {
            self.text.push_str(&self.terms.rules.symbols[self.terms.graph.membrane(membrane).name].name);
            self.then([Task::Text("{"), Task::Content(membrane), Task::Close("}")]);
        }
    }

    /// An answer writes `a(L), {+L, b}` as `a({b})`. This is the `+L` of such a membrane.
    fn handle(&self, membrane: MembraneRef) -> Option<AtomRef> {
        let graph = self.terms.graph;
        let mut tags = self.numbers.as_ref().map(|_| graph.atoms_with(membrane, Functor::PLUS))?;
        let only = tags.next().filter(|_| tags.next().is_none())?;
        let holder = graph.peers(only)[0].atom;
        let is_argument = !self.terms.is_tag(holder) && graph.atom(holder).membrane == graph.membrane(membrane).parent;
        (membrane != ROOT && is_argument).then_some(only)
    }

    fn content(&mut self, membrane: MembraneRef) {
        let is_shown = |item: &Item| self.shown.is_none_or(|shown| shown.contains(item));
        let (handle, mut items) = (self.handle(membrane), self.terms.items(membrane));
        items.retain(|&item| match item {
            Item::Term(atom) => Some(atom) != handle,
            Item::Membrane(inner) => self.handle(inner).is_none(),
        });
        let mut items: Vec<Option<Item>> = items.into_iter().map(|item| Some(item).filter(is_shown)).collect();
        items.dedup();
        items.truncate(self.most_bytes.min(self.most_atoms as usize).saturating_add(1));
        let joined = self.terms.outside.iter().filter(|_| membrane == ROOT).filter_map(|&atom| {
            let peer = self.terms.graph.peer(Port { atom, index: 0 });
            (self.terms.graph.atom(peer.atom).membrane == NONE && atom < peer.atom)
                .then_some(Some(Item::Term(peer.atom)))
        });
        items.extend(joined);
        if self.shows_rules && self.terms.rules_in(membrane).next().is_some() {
            self.then([Task::Text(if items.is_empty() { "" } else { ". " }), Task::Rules(membrane)]);
        }
        for (at, item) in items.into_iter().enumerate().rev() {
            self.then([Task::Text(if at == 0 { "" } else { ", " }), item.map_or(Task::Text("…"), Task::Item)]);
        }
        if !self.shows_rules && self.terms.is_wrapper(membrane) {
            self.text.push_str("@rules, ");
        }
    }

    fn rules(&mut self, membrane: MembraneRef) {
        for (at, rule) in self.terms.rule_texts(membrane).enumerate() {
            self.text.push_str(if at == 0 { "" } else { " " });
            if self.text.len() >= self.most_bytes {
                return self.text.push('…');
            }
            self.text.push_str(&rule);
        }
    }

    /// An outermost atom, as `f(X,Y)` or as `Y=f(X)`.
    fn process(&mut self, atom: AtomRef) {
        let (terms, actual) = (self.terms, self.terms.graph.atom(atom));
        let last = Port { atom, index: actual.arity.wrapping_sub(1) };
        let is_operator = actual.arity == 3 && looseness(&terms.symbol(atom).name).is_some();
        let is_result = || (actual.is_term || is_operator) && terms.argument(last).is_none() && !terms.is_tag(atom);
        if actual.arity > 0 && (terms.is_data(atom) || is_result()) {
            self.start_mark(Item::Term(atom));
            self.then([Task::Link(last, RELATION - 1), Task::Text("="), Task::Term(atom, RELATION - 1)]);
        } else if self.begin(Item::Term(atom)) {
            if terms.is_tag(atom) && !terms.argument(last).is_some_and(|inner| terms.is_data(inner)) {
                self.text.push_str(&terms.symbol(atom).name);
                self.tasks.push(Task::Link(last, 0));
            } else {
                self.application(atom, actual.arity);
            }
        }
    }

    fn term(&mut self, atom: AtomRef, room: u32) {
        let (symbol, port) = (self.terms.symbol(atom), |index| Port { atom, index });
        if symbol.class == Class::FreeLink {
            return self.text.push_str(&symbol.name);
        } else if !self.begin(Item::Term(atom)) {
            return;
        }
        match (self.terms.graph.label(atom), looseness(&symbol.name)) {
            (Label::Symbol(Functor::NIL), _) => self.text.push_str("[]"),
            (Label::Symbol(Functor::CONS), _) => {
                // The mark covers the matched elements, not all that follow them.
                let is_marked = self.marked.contains(&Item::Term(atom)) && self.tasks.pop().is_some();
                self.then([Task::Tail(port(1)), Task::Close("]")]);
                self.tasks.extend(is_marked.then_some(Task::MarkEnd));
                self.then([Task::Text("["), Task::Link(port(0), ANY)]);
            }
            (Label::Symbol(_), Some(level)) if symbol.arity == 3 && symbol.class == Class::Name => {
                self.infix(atom, level, room)
            }
            (Label::Symbol(_), _) if self.is_tuple(atom) => {
                self.then([Task::Text("("), Task::Link(port(0), ANY), Task::Rest(port(1)), Task::Close(")")])
            }
            (Label::Symbol(_), _) if symbol.arity == 1 && &*symbol.name == "()" => self.text.push_str("()"),
            (Label::Symbol(_), _) => self.application(atom, symbol.arity - 1),
            (Label::Text(text), _) => self.name(&format!("\"{}\"", escape(&text))),
            (Label::Object(object), _) => self.name(&object.describe(&self.terms.rules.symbols, self.most_bytes)),
            (Label::Hyperlink(place), _) => self.hyperlink(atom, place),
            (number, _) => self.number(&number, room),
        }
    }

    fn is_tuple(&self, atom: AtomRef) -> bool {
        self.terms.symbol(atom).arity == 3 && &*self.terms.symbol(atom).name == ","
    }

    fn rest(&mut self, port: Port) {
        self.text.push(',');
        match self.terms.argument(port).filter(|&atom| self.is_tuple(atom)) {
            Some(atom) if self.begin(Item::Term(atom)) => {
                self.then([Task::Link(Port { atom, index: 0 }, ANY), Task::Rest(Port { atom, index: 1 })])
            }
            Some(_) => {}
            None => self.tasks.push(Task::Link(port, ANY)),
        }
    }

    fn hyperlink(&mut self, atom: AtomRef, place: u32) {
        let next = self.hyperlinks.len() + 1;
        let number =
            if self.numbers.is_some() { *self.hyperlinks.entry(place).or_insert(next) } else { place as usize + 1 };
        self.named.extend(self.numbers.is_none().then_some(Port { atom, index: 0 }));
        _ = write!(self.text, "!H{number}");
        if let Some(attribute) = &self.terms.graph.hyperlinks()[place as usize].attribute {
            let text = self.terms.rules.symbols.spell(attribute);
            self.name(&match attribute {
                Label::Text(_) => format!(":\"{}\"", escape(&text)),
                _ if text.starts_with(|first: char| first.is_ascii_digit()) && attribute.functor().is_data() => {
                    format!(":{text}")
                }
                _ => format!(":{}", quote(&text)),
            });
        }
    }

    fn name(&mut self, name: &str) {
        let end = name.floor_char_boundary(self.most_bytes.max(20));
        self.text.extend([&name[..end], if end < name.len() { "…" } else { "" }]);
    }

    fn infix(&mut self, atom: AtomRef, level: u32, room: u32) {
        let (open, close) = if level > room { ("(", ")") } else { ("", "") };
        let left = if matches!(level, 400 | 500) { level } else { level - 1 };
        let port = |index| Port { atom, index };
        self.then([
            Task::Text(open),
            Task::Link(port(0), left),
            Task::Operator(atom),
            Task::Link(port(1), level - 1),
            Task::Close(close),
        ]);
    }

    fn number(&mut self, number: &Label, room: u32) {
        let text = match number {
            Label::Big(big) if big.bits() / 4 > self.most_digits as u64 => {
                format!("<an integer of {} bits>", big.bits())
            }
            _ => self.terms.rules.symbols.spell(number),
        };
        let (open, close) = if text.starts_with('-') && room < RELATION - 1 { ("(", ")") } else { ("", "") };
        self.text.extend([open, &text, close]);
    }

    fn application(&mut self, atom: AtomRef, arguments: u32) {
        let symbol = self.terms.symbol(atom);
        let is_plain = symbol.class != Class::Name && !symbol.name.starts_with('-');
        self.name(&if is_plain { symbol.name.to_string() } else { quote(&symbol.name) });
        if arguments > 0 {
            self.tasks.push(Task::Close(")"));
        }
        for index in (0..arguments).rev() {
            self.then([Task::Text(if index == 0 { "(" } else { "," }), Task::Link(Port { atom, index }, ANY)]);
        }
    }

    fn tail(&mut self, port: Port) {
        let functor = |atom| self.terms.graph.atom(atom).functor;
        match self.terms.argument(port) {
            Some(atom) if functor(atom) == Functor::NIL => {
                self.most_atoms = self.most_atoms.saturating_sub(1);
                self.start_mark(Item::Term(atom));
            }
            Some(atom) if functor(atom) == Functor::CONS => {
                self.text.push(',');
                self.tasks.push(Task::Tail(Port { atom, index: 1 }));
                if self.begin(Item::Term(atom)) {
                    self.tasks.push(Task::Link(Port { atom, index: 0 }, ANY));
                }
            }
            _ => self.then([Task::Text("|"), Task::Link(port, ANY)]),
        }
    }

    fn link(&mut self, port: Port, room: u32) {
        let (terms, peer) = (self.terms, self.terms.graph.peer(port).atom);
        if let Some(atom) = terms.argument(port).or((terms.graph.atom(peer).membrane == NONE).then_some(peer)) {
            return self.tasks.push(Task::Term(atom, room));
        }
        let beyond = terms.graph.atom(peer).membrane;
        if self.handle(beyond) == Some(peer) {
            return self.membrane(beyond);
        }
        let mut number = terms.link_number(port);
        match &mut self.numbers {
            Some(numbers) => {
                let next = numbers.len() + 1;
                number = *numbers.entry(number).or_insert(next);
            }
            None => self.named.push(port),
        }
        _ = write!(self.text, "{}{number}", terms.prefix);
    }
}

fn escape(text: &str) -> String {
    let escapes = [('\\', "\\\\"), ('"', "\\\""), ('\n', "\\n"), ('\t', "\\t"), ('\r', "\\r"), ('\x0c', "\\f")];
    escapes.iter().fold(text.to_string(), |text, (letter, escape)| text.replace(*letter, escape))
}
