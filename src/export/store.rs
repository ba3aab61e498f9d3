//! The encoding that can share: each hyperlink names a value, pending work or a free variable.
//!
//! It serves `need` and `none`, and constraints under all four strategies. They differ only in what
//! they do with an argument that is work, and with one that is used twice.

use rustc_hash::FxHashSet;

use super::clause::{Action, CONS, Clause, Expression, Name, RightSide, Role};
use super::lower::Lowered;
use super::outermost::{copies, marked, operation};
use super::text::{self, Links};
use crate::engine::Strategy;
use crate::lmntal::quote;

const TAGS: &str =
    "% Work is a term with a tag: later_(...) is protected, and now_(...) may fire. A rule whose name ends in
% _demands changes the tag of an argument that a pattern needs.
";
const NEEDED: &str = "% ruleC: the work of a name is protected, and is needed.
ruleC@@ work_(!H,later_(X)) :- work_(!H,now_(X)).
";

const ANSWER_NEEDED: &str = "% answer: the answer is needed.
answer@@ answer_(later_(X)) :- answer_(now_(X)).
";
const NUMBER: &str = "% answer: the answer is a number, and so is complete.
answer@@ answer_(N), running_ :- int(N) | result_(N,[]).
";

pub struct Store {
    pub strategy: Strategy,
}

impl Store {
    /// `own` is the text of a strategy file.
    pub fn program(&self, lowered: &Lowered, own: Option<&str>) -> String {
        let rules = text::paragraphs(&lowered.paragraphs, |clause| self.rule(clause));
        let query = self.query(lowered).join(",\n");
        let uses = |atom: &str| rules.contains(atom) || query.contains(atom);
        let values = self.value_rules(lowered, uses("asked_("));
        let idle = if uses("tell_(") { " idle_," } else { "" };
        let (query, ending) = (format!("%% The query\n\nrunning_,{idle}\n{query}."), include_str!("rules/ending.lmn"));
        match own {
            Some(own) => format!("{{{own}\n{query}\n\n%% The program\n\n{values}{rules}}}.\n\n{ending}"),
            None => {
                let control = self.control(Some(&uses), &values, lowered.has_choice);
                format!("{ending}\n{{\n{query}\n\n%% The strategy\n{control}\n%% The program\n{rules}}}.\n")
            }
        }
    }

    /// The rules that serve any query.
    pub fn all_control(&self) -> String {
        self.control(None, "", false)
    }

    /// `uses` says whether the program has an atom. `values` are the rules for the forms of its values.
    fn control(&self, uses: Option<&dyn Fn(&str) -> bool>, values: &str, has_choice: bool) -> String {
        let is_general = uses.is_none();
        let uses = |atom: &str| uses.is_none_or(|uses| uses(atom));
        let is_eager = self.strategy == Strategy::None;
        let (shows, evaluates) = (uses("asked_("), uses("full_(") || uses("tell_(") || uses("ask_("));
        let (has_names, is_number) = (evaluates || uses("(!"), is_general || !shows);
        // Each name that waits to be collected would double the states that `explore` finds.
        let collects = has_names && (is_eager || !has_choice);
        let parts = [
            (!is_eager, TAGS),
            (collects && is_eager, include_str!("rules/collect.lmn")),
            (has_names, include_str!("rules/names.lmn")),
            (has_names && !is_general, values),
            (has_names && !is_eager, NEEDED),
            (self.strategy == Strategy::Value && uses("waits_("), include_str!("rules/waiting.lmn")),
            (!is_eager && uses("op_("), include_str!("rules/operands.lmn")),
            (self.strategy == Strategy::Outermost && uses("copy_("), include_str!("rules/copy.lmn")),
            (self.strategy == Strategy::Need && uses("global_("), include_str!("rules/global.lmn")),
            (evaluates, include_str!("rules/full.lmn")),
            (uses("tell_("), include_str!("rules/unify.lmn")),
            (uses("ask_("), include_str!("rules/ask.lmn")),
            (shows, include_str!("rules/answer.lmn")),
            (is_number && !is_eager, ANSWER_NEEDED),
            (is_number, NUMBER),
            (collects && !is_eager, include_str!("rules/collect.lmn")),
        ];
        parts.iter().filter(|part| part.0).map(|part| format!("\n{}", part.1)).collect()
    }

    fn query(&self, lowered: &Lowered) -> Vec<String> {
        let mut writer = Writer::new(self.strategy, &lowered.start);
        let root = writer.root(&lowered.start.root);
        let mut atoms = if lowered.is_number && lowered.variables.is_empty() {
            writer.links.atom(&Expression::data("answer_", [root]), &[])
        } else {
            let variables: Vec<String> = lowered
                .variables
                .iter()
                .rev()
                .map(|(name, link)| format!("variable_({},!{link})", quote(name)))
                .collect();
            let mut atoms = vec![format!("answer_(full_([!L0],asked_(!L0,[{}])))", variables.join(","))];
            atoms.extend(lowered.variables.iter().map(|(_, link)| format!("known_(!{link},unbound_)")));
            atoms.extend(writer.links.atom(&Expression::data("work_", [hyperlink("L0"), root]), &[]));
            atoms
        };
        for name in &lowered.globals {
            let link = writer.links.next();
            atoms.push(format!("name_({name},!L{link}), cell_(!L{link},later_({name}))"));
        }
        atoms.extend(writer.finish(&lowered.start));
        atoms
    }

    fn rule(&self, clause: &Clause) -> Option<String> {
        let (mut guard, mut shared) = (clause.guard.clone(), Vec::new());
        if !matches!(clause.action, Action::Demands(_)) {
            for (name, uses) in clause.untyped() {
                match self.strategy {
                    Strategy::Need | Strategy::None if uses > 1 => shared.push(name.clone()),
                    _ => guard.extend((uses != 1).then(|| format!("ground({name})"))),
                }
            }
        }
        let mut writer = Writer { strategy: self.strategy, shared, ..Writer::default() };
        let mut call = writer.tagged(clause.head.clone(), "now_");
        let mut body = match &clause.action {
            Action::Demands(_) if self.strategy == Strategy::None => return None,
            Action::Demands(name) => {
                let demanding = marked(&call, name, "now_");
                call = marked(&call, name, "later_");
                writer.links.equation("V0", &demanding)
            }
            Action::Fails(message) => vec![format!("error_({message},V0)")],
            Action::Becomes(body) => {
                writer.computed = computed(body);
                let root = writer.root(&body.root);
                [writer.result("V0", &root, body.root.is_work()), writer.finish(body)].concat()
            }
        };
        let mut head = writer.result("V0", &call, true);
        head.extend(clause.beside.map(String::from));
        body.extend(clause.beside.map(String::from));
        Some(text::rule(&clause.name(), &head.join(", "), &guard, &body))
    }

    /// For each form of a value, the rules that store it, read it and show it.
    fn value_rules(&self, lowered: &Lowered, shows: bool) -> String {
        let mut text = String::from("% The same for the other values.\n");
        let reader = if self.strategy == Strategy::None { "now_" } else { "later_" };
        let shows_parts =
            shows && lowered.forms.iter().any(|(is_function, form)| *is_function && !form.parts.is_empty());
        for (is_function, form) in &lowered.forms {
            let write = |term: &Expression| Links::default().equation("R", term).join(", ");
            let name = |part: &Expression| hyperlink(&part.name.replace('X', "H"));
            let is_character = &*form.name == "char";
            let parts = if is_character { &[][..] } else { &form.parts };
            let tag = if is_character {
                form.clone()
            } else {
                Expression::data(if &*form.name == CONS { "cons_" } else { &form.name }, [])
            };
            let list = parts
                .iter()
                .rev()
                .fold(Expression::data("[]", []), |rest, part| Expression::data(CONS, [name(part), rest]));
            let state = Expression::data(if *is_function { "function_" } else { "node_" }, [tag, list]);
            let holding = |atom: &str, name: Expression, content: &Expression| {
                Links::default().atom(&Expression::data(atom, [name, content.clone()]), &[]).join(", ")
            };
            let known = holding("known_", hyperlink("H"), &state);
            let cells = parts.iter().map(|part| holding("cell_", name(part), part));
            let stored: Vec<String> = [known.clone()].into_iter().chain(cells).collect();
            text += &(text::rule("store", &holding("work_", hyperlink("H"), form), &[], &stored) + "\n");
            let has_parts = !parts.is_empty();
            let mut add = |rule, asker: &str, part_tag, [before, guard, after]: [&[&str]; 3]| {
                let value = write(&form.map(|part| Expression::data(part_tag, [name(part)])));
                let owned = |atoms: &[&str]| atoms.iter().map(|atom| atom.to_string()).collect::<Vec<_>>();
                let head = [vec![format!("R = {asker}(!H)"), known.clone()], owned(before)].concat().join(", ");
                let body = [vec![value, known.clone()], owned(after)].concat();
                text += &(text::rule(rule, &head, &owned(guard), &body) + "\n");
            };
            if has_parts || *is_function {
                add("read", "now_", reader, [&[]; 3]);
            }
            match is_function {
                true if has_parts && shows_parts => add("show", "show_", "part_", [&[], &[], &["room_(1000)"]]),
                false if has_parts && shows => add("show", "show_", "show_", [&[]; 3]),
                _ => {}
            }
            if has_parts && shows_parts {
                add("show", "part_", "part_", [&["room_(N)"], &["N > 0", "M = N - 1"], &["room_(M)"]]);
            }
        }
        text + if shows_parts { include_str!("rules/parts.lmn") } else { "" }
    }
}

fn hyperlink(name: &str) -> Expression {
    Expression::data(&format!("!{name}"), [])
}

/// The names that a right-hand side gives to work, and not to free variables.
fn computed(body: &RightSide) -> FxHashSet<Name> {
    body.named.iter().filter(|(_, work)| work.is_some()).map(|(name, _)| name.clone()).collect()
}

/// Writes one right-hand side.
#[derive(Default)]
struct Writer {
    strategy: Strategy,
    links: Links,
    /// The head's variables that get a name, since the body uses them more than once.
    shared: Vec<Name>,
    computed: FxHashSet<Name>,
    /// The cells that are written so far.
    cells: Vec<String>,
}

impl Writer {
    fn new(strategy: Strategy, body: &RightSide) -> Self {
        Self { strategy, computed: computed(body), ..Self::default() }
    }

    /// The cells of a body, apart from its root.
    fn finish(&mut self, body: &RightSide) -> Vec<String> {
        for name in self.shared.clone() {
            self.cells.push(format!("cell_(!{name}_,{name})"));
        }
        for (name, work) in &body.named {
            match work {
                None => self.cells.push(format!("known_(!{name},unbound_)")),
                Some(work) if self.strategy == Strategy::Value => self.set_to_work(name, work),
                Some(work) => {
                    let cell = Expression::data("cell_", [hyperlink(name), self.argument(work, &mut Vec::new())]);
                    self.cells.extend(self.links.atom(&cell, &[]));
                }
            }
        }
        let shared: Vec<Expression> = body.shared.iter().map(|work| self.argument(work, &mut Vec::new())).collect();
        self.cells.extend(copies(shared, &mut self.links));
        std::mem::take(&mut self.cells)
    }

    /// Without tags, a call is written as in the paper's Program 4.1, with its result as its last link.
    fn result(&mut self, link: &str, term: &Expression, is_work: bool) -> Vec<String> {
        let is_call = is_work && self.strategy == Strategy::None && !text::is_sign(&term.name);
        if is_call { self.links.atom(term, &[link]) } else { self.links.equation(link, term) }
    }

    fn tagged(&self, mut term: Expression, tag: &str) -> Expression {
        match self.strategy {
            _ if !term.is_work() => term,
            Strategy::None => {
                term.name = text::infix(&term.name).map_or(term.name.clone(), Name::from);
                term
            }
            _ => Expression::data(tag, [operation(term)]),
        }
    }

    fn reference(&self, name: &str) -> Expression {
        Expression::data(if self.strategy == Strategy::None { "now_" } else { "later_" }, [hyperlink(name)])
    }

    /// A term that is to be evaluated. By value, it waits inside a membrane for the calls in it.
    fn root(&mut self, term: &Expression) -> Expression {
        let mut waits = Vec::new();
        let own = match term.role {
            // A conjunct waits for no other.
            Role::Call if &*term.name == "both_" && self.strategy == Strategy::Value => {
                term.map(|part| self.root(part))
            }
            Role::Call | Role::Operator | Role::Choice { .. } => self.with_arguments(term, &mut waits),
            _ => self.argument(term, &mut waits),
        };
        let own = self.tagged(own, "now_");
        if waits.is_empty() {
            return own;
        }
        let link = format!("V{}", self.links.next());
        let atoms = self.links.equation(&link, &own).join(", ");
        self.cells.push(format!("{{{atoms}, waits_([{}])}}", waits.join(",")));
        Expression::variable(&link)
    }

    /// A choice need not wait for its guards.
    fn with_arguments(&mut self, term: &Expression, waits: &mut Vec<String>) -> Expression {
        let mut guards = if let Role::Choice { guards } = term.role { 0..guards } else { 0..0 };
        let mut unawaited = Vec::new();
        term.map(|part| self.argument(part, if guards.next().is_some() { &mut unawaited } else { waits }))
    }

    fn argument(&mut self, term: &Expression, waits: &mut Vec<String>) -> Expression {
        let is_strict = self.strategy == Strategy::Value;
        match term.role {
            Role::Variable if self.shared.contains(&term.name) => self.reference(&format!("{}_", term.name)),
            Role::Reference => {
                waits.extend((is_strict && self.computed.contains(&term.name)).then(|| format!("!{}", term.name)));
                self.reference(&term.name)
            }
            // What `force_` gives is no value, so it gets no name.
            _ if is_strict && term.is_work() && &*term.name != "force_" => {
                let name = format!("L{}", self.links.next());
                self.set_to_work(&name, term);
                waits.push(format!("!{name}"));
                self.reference(&name)
            }
            _ => {
                let own = self.with_arguments(term, waits);
                self.tagged(own, "later_")
            }
        }
    }

    fn set_to_work(&mut self, name: &str, term: &Expression) {
        let cell = Expression::data("work_", [hyperlink(name), self.root(term)]);
        self.cells.extend(self.links.atom(&cell, &[]));
    }
}
