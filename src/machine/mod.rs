//! The membrane graph and the firing of rules.

mod engine;
mod fire;
mod show;
mod store;
mod strategy;
#[cfg(test)]
pub mod tests;

use std::collections::VecDeque;
use std::rc::Rc;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::SeedableRng;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::compile::{Code, Constant, FunctionId, Head, SiteId};
use crate::engine::{End, Order, Settings, Strategy};
use crate::source::Diagnostic;
use crate::types::Program;
use crate::types::tree::{DataId, Name, Query, Type};
use fire::step::{Counts, Step};
use fire::unify::News;
pub use show::answer::AnswerPrinter;
use store::graph::{Graph, Protection};
use store::term::{AtomId, Port, Term};
use strategy::agenda::Agenda;

/// One query under one strategy, at one state.
#[derive(Clone)]
pub struct Machine {
    fixed: Rc<Fixed>,
    strategy: Strategy,
    graph: Graph,
    agenda: Agenda,
    steps: u64,
    /// The firing that comes next. The links of its rule are in `links`.
    next: (AtomId, Step),
    end: Option<End>,
    /// What the links of the rule at hand stand for.
    links: Vec<Term>,
    /// The ports of which any one would help the atom at hand on.
    awaited: Vec<Port>,
    /// The alternatives that the choice at hand may take.
    entailed: Vec<u32>,
    /// What is left of a round.
    round: VecDeque<strategy::order::Planned>,
    in_round: bool,
    /// By need, the atom of each definition without parameters.
    shared: FxHashMap<FunctionId, Term>,
    /// Under `none`, errors that count only if the answer needs their atom.
    faults: FxHashMap<AtomId, Diagnostic>,
    /// How many variables of each name there have been.
    instances: FxHashMap<Name, u32>,
    news: News,
    /// Whether a `&` has started its conjuncts.
    forked: bool,
    random: ChaCha8Rng,
    used_seed: bool,
    counts: Counts,
    peak_cells: usize,
    /// The size at which to collect cycles and to check `max-size`.
    size_alarm: usize,
    /// How many more steps this call of `advance` may take.
    fuel: u64,
}

/// What stays the same through a run.
struct Fixed {
    code: Code,
    settings: Settings,
    constants: Vec<Term>,
    ty: Type,
    /// The query's free variables.
    variables: Vec<(Term, Type)>,
    constructor_names: FxHashSet<String>,
}

impl Fixed {
    fn is_constraint(&self) -> bool {
        matches!(self.ty, Type::Data(DataId::CONSTRAINT, _))
    }
}

/// The node that consumes the query's result. It is seen only once it holds the answer.
fn answer_atom() -> AtomId {
    AtomId::new(0)
}

impl Machine {
    pub fn new(program: &Program, query: &Query, settings: &Settings) -> Machine {
        Machine::start(program, query, settings, settings.order == Order::Random)
    }

    /// A machine that is meant to fire in rounds, and lists its enabled firings at no extra cost.
    pub fn for_rounds(program: &Program, query: &Query, settings: &Settings) -> Machine {
        Machine::start(program, query, &Settings { order: Order::Default, ..*settings }, true)
    }

    fn start(program: &Program, query: &Query, settings: &Settings, spread: bool) -> Machine {
        let code = Code::new(program, &[], Some(query), settings.strategy, settings.app);
        let mut graph = Graph::new();
        let constants = constants(&code, &mut graph);
        let variables = query.free.iter().map(|(local, ty)| {
            let variable = graph.add_variable(local.name.clone(), 1);
            graph.retain(variable);
            (variable, ty.clone())
        });
        let variables: Vec<_> = variables.collect();
        let mut links = vec![Term::ABSENT; code.rules().map(|rule| rule.names.len()).max().unwrap_or(0)];
        links.iter_mut().zip(&variables).for_each(|(link, variable)| *link = variable.0);
        let mut machine = Machine {
            strategy: settings.strategy,
            graph,
            agenda: Agenda::new(spread || settings.strategy == Strategy::None),
            steps: 0,
            next: (answer_atom(), Step::Join),
            end: None,
            links,
            awaited: Vec::new(),
            entailed: Vec::new(),
            round: VecDeque::new(),
            in_round: false,
            shared: FxHashMap::default(),
            faults: FxHashMap::default(),
            instances: query.free.iter().map(|(local, _)| (local.name.clone(), 1)).collect(),
            news: News::default(),
            forked: false,
            random: ChaCha8Rng::seed_from_u64(settings.seed),
            used_seed: false,
            counts: Counts::new(&code),
            peak_cells: 0,
            size_alarm: 0,
            fuel: 0,
            fixed: Rc::new(Fixed {
                constructor_names: code.constructor_names(),
                code,
                settings: *settings,
                constants,
                ty: query.ty.clone(),
                variables,
            }),
        };
        machine.build_first_graph();
        machine
    }

    fn build_first_graph(&mut self) {
        let fixed = self.fixed.clone();
        let query = fixed.code.query.as_ref().expect("the code has the query");
        let [answer, root] = [(); 2].map(|()| {
            let arguments = self.graph.arguments(&[Term::ABSENT]);
            let atom = self.graph.add_atom(Head::Value, SiteId(0), arguments, false, 0);
            self.graph[atom].protection = Protection::Active;
            atom
        });
        self.graph.retain(Term::link(answer));
        let port = self.graph[answer].arguments.port(0);
        self.graph.write(port, Term::link(root));
        self.graph.wait(answer, root, port);
        self.agenda.push(&mut self.graph, root);
        self.build(&fixed, root, &query.body);
        self.settle(&fixed, false);
    }

    fn is_lazy(&self) -> bool {
        matches!(self.strategy, Strategy::Outermost | Strategy::Need)
    }

    /// The atom that computes the query's result, until that is a value.
    #[inline]
    fn root(&self) -> Option<AtomId> {
        self.graph.argument(answer_atom(), 0).as_link()
    }

    #[inline]
    fn cells(&self) -> usize {
        self.graph.cells - usize::from(self.root().is_some())
    }
}

fn constants(code: &Code, graph: &mut Graph) -> Vec<Term> {
    let mut terms: Vec<Term> = Vec::with_capacity(code.constants.len());
    for constant in &code.constants {
        let term = match constant {
            Constant::Int(number) => graph.integer(number.clone()),
            Constant::Char(character) => Term::char(*character),
            Constant::Data(shape, fields) => {
                graph.data(*shape, &fields.iter().map(|field| terms[field.0 as usize]).collect::<Vec<_>>())
            }
        };
        graph.retain(term);
        terms.push(term);
    }
    terms
}
