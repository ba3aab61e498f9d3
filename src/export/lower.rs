//! A compiled query as clauses, with a record of the shapes and library atoms that they use.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::clause::{Expression, Name, Paragraph, RightSide, Role};
use super::library::COMPARISONS;
use super::names::{Names, Taken, builtin_name};
use super::right_side::reference;
use super::vocabulary::Vocabulary;
use super::{fairness, literals, patterns};
use crate::compile::{Callee, Code, Function, FunctionId, Head, Is, LinkId, Make, Shape, ShapeId, Test};
use crate::engine::{Strategy, StrategyFile};
use crate::source::{Diagnostic, Span};
use crate::tree::{Builtin, DataId, Type};
use crate::types::{Answer, Query};

/// The engine must be able to read what is written.
const MOST_ATOMS: usize = 1_000_000;

const CONSTRAINTS: [Builtin; 4] = [Builtin::Unify, Builtin::Same, Builtin::Conjoin, Builtin::Fail];

pub type Checked<T> = Result<T, Diagnostic>;

/// A query and all that it uses, for an encoding to write.
pub struct Lowered {
    pub start: RightSide,
    pub paragraphs: Vec<Paragraph>,
    /// The query's free variables, each with the name of its hyperlink.
    pub variables: Vec<(Name, Name)>,
    /// The definitions without parameters that are computed once.
    pub globals: BTreeSet<Name>,
    /// Each form that a value can have, apart from numbers, and whether it is a function.
    pub forms: Vec<(bool, Expression)>,
    pub is_number: bool,
    pub has_choice: bool,
    /// Whether the run may end only if its rules take turns.
    pub needs_turns: bool,
    pub vocabulary: Vocabulary,
}

pub struct Lowering<'a> {
    pub code: &'a Code,
    pub has_constraints: bool,
    /// Whether hyperlinks name what is shared. The paper's cells can share neither work nor variables.
    pub has_store: bool,
    pub globals: BTreeSet<Name>,
    pub names: Names,
    /// The shapes that values can have, each with the fewest fields that it is built with.
    pub built: BTreeMap<ShapeId, usize>,
    /// The library's atoms that are used.
    pub used: BTreeSet<&'static str>,
    /// The other names that a call goes by while a bang evaluates an argument, each with its number of arguments.
    pub stages: Vec<(Name, usize, FunctionId)>,
    /// The rule in hand, for messages.
    pub span: Span,
    query_span: Span,
    atoms: usize,
}

impl<'a> Lowering<'a> {
    pub fn new(code: &'a Code, query: &Query) -> Self {
        let has_constraints = !query.free.is_empty() || has_constraints(code);
        let has_store = has_constraints || matches!(code.strategy, Strategy::Need | Strategy::None);
        let mut built = BTreeMap::from([(ShapeId::FALSE, 0), (ShapeId::TRUE, 0)]);
        built.extend(has_constraints.then_some((ShapeId::SUCCESS, 0)));
        let (names, span, (used, globals, stages)) = (Names::new(code), query.expr.span.clone(), Default::default());
        Self {
            code,
            has_constraints,
            has_store,
            globals,
            names,
            built,
            used,
            stages,
            query_span: span.clone(),
            span,
            atoms: 0,
        }
    }

    /// Takes the encoding that a strategy file is written for.
    pub fn follow(&mut self, file: &StrategyFile) -> Checked<()> {
        if self.has_store && !file.encoding.has_store {
            let (name, strategy) = (file.name(), file.encoding.strategy.name());
            let error = Diagnostic::error(format!("`{name}` is for the paper's cells, which cannot hold constraints"));
            let hint = format!("with this query, `compile --control --strategy {strategy}` prints rules that can");
            return Err(error.at(&self.query_span, "this has a free variable, a constraint or a choice").hint(hint));
        }
        self.has_store = file.encoding.has_store;
        Ok(())
    }

    pub fn program(mut self, query: &Query) -> Checked<Lowered> {
        if matches!(query.answer, Answer::Action) {
            return Err(self.refuse_builtin(Builtin::PutStr));
        }
        // These come first, since all that is performed leads to the rules for input and output.
        let mut unknown = Builtin::ALL.into_iter().filter(|own| own.is_on_arrays() || own.is_on_references());
        if let Some(builtin) = unknown.find(|&builtin| self.code.uses(&[builtin])) {
            return Err(self.refuse_builtin(builtin));
        }
        let (rule, mut taken) = (self.code.query.as_ref().expect("an export has a query"), Taken::default());
        let variables: Vec<_> =
            query.free.iter().map(|(local, _)| (local.name.clone(), taken.link(&local.name))).collect();
        let mut start = self.body(rule, &|link| reference(&variables[link.index()].1), taken)?;
        let (mut paragraphs, mut places) = (Vec::new(), FxHashMap::default());
        for (id, function) in (0..).map(FunctionId).zip(&self.code.functions) {
            let at = *places.entry(&function.owner).or_insert(paragraphs.len());
            paragraphs.extend(
                (at == paragraphs.len()).then(|| Paragraph { about: function.span.text().into(), clauses: Vec::new() }),
            );
            paragraphs[at].clauses.append(&mut patterns::clauses(&mut self, id)?);
        }
        let needs_turns = self.code.strategy == Strategy::None && fairness::drops_work(&paragraphs);
        paragraphs.append(&mut self.library(&query.ty, needs_turns)?);
        if needs_turns {
            fairness::order(&mut paragraphs);
        }
        let (forms, is_number) = (self.all_forms(), matches!(query.ty, Type::Int | Type::Data(DataId::INT, _)));
        literals::shorten_query(&mut start);
        paragraphs.iter_mut().flat_map(|paragraph| &mut paragraph.clauses).for_each(literals::shorten);
        let (has_choice, vocabulary) = (self.code.has_choice(), self.vocabulary());
        Ok(Lowered {
            start,
            paragraphs,
            variables,
            globals: self.globals,
            forms,
            is_number,
            has_choice,
            needs_turns,
            vocabulary,
        })
    }

    /// Whether an argument may be other than a value when its call fires.
    pub fn has_demands(&self) -> bool {
        self.has_store || self.code.strategy == Strategy::Outermost
    }

    /// The arguments that a function always evaluates, though no pattern of its own may look at them.
    pub fn forced(&self, function: FunctionId) -> Vec<usize> {
        let Function { rules, arity, .. } = &self.code[function];
        let Some(first) = rules.first().filter(|_| self.has_demands()) else { return Vec::new() };
        let forces = |tests: &[Test], link| tests.iter().any(|test| test.link == link && test.is == Is::Evaluated);
        let leading = &first.tests[..first.tests.iter().take_while(|test| test.is == Is::Evaluated).count()];
        let is_forced = |&link: &LinkId| forces(leading, link) || rules.iter().all(|rule| forces(&rule.tests, link));
        (0..*arity).map(LinkId).filter(is_forced).map(LinkId::index).collect()
    }

    /// The rule in hand, unless that is the library's.
    fn users_span(&self) -> &Span {
        if self.span.source.is_library() { &self.query_span } else { &self.span }
    }

    pub fn refuse(&self, what: &str, label: &str) -> Diagnostic {
        Diagnostic::error(format!("{what} cannot be exported to LMNtal")).at(self.users_span(), label)
    }

    pub fn refuse_floats(&self) -> Diagnostic {
        self.refuse("floats", "this needs one")
    }

    pub fn refuse_builtin(&self, builtin: Builtin) -> Diagnostic {
        match builtin {
            _ if builtin.is_on_arrays() => self.refuse("arrays", "this needs one"),
            _ if builtin.is_on_references() => self.refuse("references", "this needs one"),
            Builtin::Throw => self.refuse("exceptions", "this throws one"),
            Builtin::Trace => self.refuse("`Debug.Trace`", "this writes a message"),
            Builtin::BitAnd | Builtin::BitOr | Builtin::BitXor | Builtin::Shift => {
                self.refuse("`Data.Bits`", "this works on bits")
            }
            Builtin::Mix | Builtin::Branch => self.refuse("random numbers", "this needs one"),
            _ if builtin.is_effect() || builtin.is_throw() => self.refuse("input and output", "this is an action"),
            _ => self.refuse_floats(),
        }
    }

    /// Counts atoms towards the size of the export.
    pub fn spend(&mut self, atoms: usize) -> Checked<()> {
        self.atoms += atoms;
        if self.atoms > MOST_ATOMS {
            let error = Diagnostic::error(format!("the export would have more than {MOST_ATOMS} atoms, a fixed limit"));
            return Err(error.at(self.users_span(), "the limit is reached here"));
        }
        Ok(())
    }

    pub fn data(&mut self, shape: ShapeId, fields: Vec<Expression>) -> Checked<Expression> {
        if let Shape::Partial { callee: Callee::Head(Head::Builtin(builtin)), .. } = self.code[shape]
            && (builtin.is_on_floats() || builtin.is_effect() || builtin.is_throw())
        {
            return Err(self.refuse_builtin(builtin));
        }
        self.spend(1)?;
        let fewest = self.built.entry(shape).or_insert(fields.len());
        *fewest = fields.len().min(*fewest);
        Ok(Expression::new(Role::Data, self.names.shape(shape).clone(), fields))
    }

    /// An atom of the library.
    pub fn using(&mut self, role: Role, name: &'static str, arguments: impl Into<Vec<Expression>>) -> Expression {
        self.used.insert(name);
        Expression::new(role, name, arguments)
    }

    pub fn call(&mut self, head: Head, mut arguments: Vec<Expression>, on_integers: bool) -> Checked<Expression> {
        self.spend(3)?;
        Ok(match head {
            Head::Function(id) => {
                for at in self.forced(id) {
                    let forced = self.using(Role::Call, "force_", [arguments.remove(at)]);
                    arguments.insert(at, forced);
                }
                let role =
                    if self.code[id].choice { Role::Choice { guards: self.code[id].guards } } else { Role::Call };
                Expression::new(role, self.names.function(id).clone(), arguments)
            }
            Head::App | Head::Value => {
                let applied = arguments
                    .into_iter()
                    .reduce(|function, argument| self.using(Role::Call, "app_", [function, argument]));
                applied.expect("there is a function or a value")
            }
            Head::Builtin(builtin) if !builtin.is_in_ccfl() => self.haskell_builtin(builtin, arguments)?,
            Head::Builtin(builtin) => self.builtin(builtin, arguments, on_integers),
        })
    }

    fn builtin(&mut self, builtin: Builtin, mut arguments: Vec<Expression>, on_integers: bool) -> Expression {
        let (name, zero) = (builtin_name(builtin), Expression::data("0", []));
        match builtin {
            Builtin::Negate => self.using(Role::Operator, "minus_", [zero, arguments.remove(0)]),
            Builtin::Ord | Builtin::Chr | Builtin::Undefined => self.using(Role::Call, name, arguments),
            _ if CONSTRAINTS.contains(&builtin) => self.using(Role::Call, name, arguments),
            _ if !on_integers && let Some(comparison) = COMPARISONS.iter().find(|known| known.0 == builtin) => {
                let order = self.using(Role::Call, "compare_", arguments);
                self.using(Role::Call, comparison.1, [order])
            }
            _ => self.using(Role::Operator, name, arguments),
        }
    }
}

fn has_constraints(code: &Code) -> bool {
    code.uses(&CONSTRAINTS)
        || code.has_choice()
        || code.rules().flat_map(|rule| &rule.body.items).any(|item| matches!(item.make, Make::Variable(_)))
}
