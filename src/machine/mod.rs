//! The membrane graph and the firing of rules. `docs/architecture.md` has a glossary, and follows one step.

mod calls;
mod costs;
mod engine;
mod fire;
mod independence;
mod moves;
mod reify;
mod show;
mod store;
mod strategy;
#[cfg(test)]
pub mod tests;

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::compile::{Code, Constant, Head, Rule, Shape, ShapeId, SiteId};
use crate::engine::{Depth, End, Engine, Input, Order, Settings, Strategy};
use crate::tree::{Builtin, DataId, Type};
use crate::types::Program;
use crate::types::{Answer, Query};
use calls::Calls;
pub use calls::closable::Closable;
pub use costs::{Link, Trail};
use fire::effects::World;
use fire::ending::Faults;
use fire::exceptions::Catchers;
use fire::meter::Meter;
use fire::step::Step;
use fire::unify::News;
pub use independence::{Hazards, Independence, Risks};
pub use moves::Move;
pub use show::likeness::{Likeness, Part};
pub use show::terms::answer::AnswerPrinter;
pub use show::terms::document;
pub use show::terms::tree::{Tree, View};
use show::terms::work_names::WorkNames;
use store::collect::SizeAlarm;
use store::graph::{Atom, Graph, Protection};
use store::term::{AtomId, Term};
use strategy::agenda::Agenda;
use strategy::by_need::SharedDefinitions;
pub use strategy::control::listing;
use strategy::descent::Descent;
use strategy::order::Chooser;

/// One query under one strategy, at one state.
#[derive(Clone)]
pub struct Machine {
    // Never changed.
    fixed: Rc<Fixed>,
    strategy: Strategy,
    /// Somebody reads its states.
    is_watched: bool,
    /// It gives names to shared work. By name nothing is shared, so it need not.
    names_work: bool,
    /// It computes one term of another machine, in full.
    is_excerpt: bool,

    // The state. `fire/` and `strategy/` rewrite it, and `show/` only reads it.
    graph: Graph,
    agenda: Agenda,
    next: Next,
    end: Option<End>,

    // Each of these is changed only by the file that defines it.
    chooser: Chooser,
    descent: Descent,
    meter: Meter,
    size_alarm: SizeAlarm,
    shared: SharedDefinitions,
    faults: Faults,
    news: News,
    world: World,
    work_names: WorkNames,
    calls: Calls,
}

/// The firing that comes next.
#[derive(Clone)]
struct Next {
    atom: AtomId,
    step: Step,
    /// What its left-hand side matched. While the machine runs, `with_links` has them.
    links: Box<Links>,
}

/// What the links of one rule stand for, by their `LinkId`. Matching fills in those of the left-hand side, and
/// building adds those of the right. The caller lends the room, so that a step allocates nothing.
type Links = [Term];

/// What stays the same through a run.
struct Fixed {
    code: Code,
    settings: Settings,
    constants: Vec<Term>,
    /// What they count towards the size.
    constants_size: usize,
    /// In a watched run, a graph with only the constants and the variables.
    first_graph: Option<Graph>,
    /// The source of each rule that has been a reason. Cutting it into tokens takes longer than the rest of a line.
    quotations: RefCell<FxHashMap<*const Rule, String>>,
    /// Found when the first error happens.
    catchers: OnceCell<Catchers>,
    /// For each shape, whether it is the constructor of a `newtype`.
    newtypes: Vec<bool>,
    /// The most links that a rule has.
    most_links: usize,
    ty: Type,
    answer: Answer,
    input: Rc<Input>,
    /// The query's free variables.
    variables: Vec<(Term, Type)>,
    constructor_names: FxHashSet<String>,
    /// Whether any rule can bind, choose or fail.
    has_constraints: bool,
}

impl Fixed {
    #[inline(always)]
    fn is_newtype(&self, shape: ShapeId) -> bool {
        self.newtypes[shape.0 as usize]
    }

    fn is_constraint(&self) -> bool {
        matches!(self.ty, Type::Data(DataId::CONSTRAINT, _))
    }
}

/// The atom that consumes the query's result. Pictures show it only once that result is a value.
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
        let code = match settings.file {
            Some(_) => Code::for_export(program, query, settings.strategy, settings.app),
            None => Code::new(program, &[], Some(query), settings.strategy, settings.app),
        };
        let mut graph = Graph::new();
        let constants = constants(&code, &mut graph);
        let constants_size = graph.size;
        let variables = query.free.iter().map(|(local, ty)| {
            let variable = graph.add_variable(&local.name);
            graph.retain(variable);
            (variable, ty.clone())
        });
        let variables: Vec<_> = variables.collect();
        let is_newtype =
            |shape: &Shape| matches!(*shape, Shape::Constructor(id) if code.program.constructor(id).is_newtype);
        let fixed = Fixed {
            newtypes: code.shapes.iter().map(is_newtype).collect(),
            constructor_names: code.constructor_names(),
            has_constraints: code.has_choice() || code.uses(&[Builtin::Unify, Builtin::Fail]),
            most_links: code.rules().map(|rule| rule.names.len()).max().unwrap_or(0),
            first_graph: settings.names_work.then(|| graph.clone()),
            quotations: RefCell::default(),
            catchers: OnceCell::new(),
            code,
            settings: *settings,
            constants,
            constants_size,
            ty: query.ty.clone(),
            answer: query.answer.clone(),
            input: query.input.clone(),
            variables,
        };
        let mut machine = Machine::on(Rc::new(fixed), graph, spread, settings.names_work);
        machine.is_watched.then(|| machine.follow_calls(&Depth::default()));
        machine.with_links(Machine::build_first_graph);
        machine
    }

    /// A machine whose graph has no atoms yet.
    fn on(fixed: Rc<Fixed>, graph: Graph, spread: bool, is_watched: bool) -> Machine {
        let (strategy, links) = (fixed.settings.strategy, vec![Term::ABSENT; fixed.most_links].into());
        Machine {
            strategy,
            is_watched,
            names_work: is_watched && strategy != Strategy::Outermost,
            is_excerpt: false,
            graph,
            agenda: Agenda::new(spread || strategy == Strategy::None),
            next: Next { atom: answer_atom(), step: Step::Join, links },
            end: None,
            chooser: Chooser::new(fixed.settings.seed),
            descent: Descent::default(),
            meter: Meter::new(&fixed.code),
            size_alarm: SizeAlarm::default(),
            shared: SharedDefinitions::default(),
            faults: Faults::default(),
            news: News::default(),
            world: World::default(),
            work_names: WorkNames::default(),
            calls: Calls::default(),
            fixed,
        }
    }

    /// Lends `work` the links of the next firing. If it matches another rule, it must also make that one next.
    #[inline(always)]
    fn with_links<T>(&mut self, work: impl FnOnce(&mut Self, &Fixed, &mut Links) -> T) -> T {
        let (fixed, mut links) = (self.fixed.clone(), std::mem::take(&mut self.next.links));
        let result = work(self, &fixed, &mut links);
        self.next.links = links;
        result
    }

    /// Adds the answer, and gives the root that it waits for.
    fn add_answer(&mut self) -> AtomId {
        let [answer, root] = [(); 2].map(|()| {
            let arguments = self.graph.arguments(&[Term::ABSENT]);
            let atom = self.graph.add_atom(Atom::new(Head::Value, (SiteId(0), Atom::NO_CALLER), arguments, 0));
            if self.is_lazy() {
                self.graph[atom].protection = Protection::Active;
            }
            atom
        });
        self.graph.retain(Term::link(answer));
        let port = self.graph[answer].arguments.port(0);
        self.graph.write(port, Term::link(root));
        self.graph.wait(answer, root, port);
        self.agenda.push(&mut self.graph, root);
        root
    }

    fn build_first_graph(&mut self, fixed: &Fixed, links: &mut Links) {
        let query = fixed.code.query.as_ref().expect("the code has the query");
        links.iter_mut().zip(&fixed.variables).for_each(|(link, variable)| *link = variable.0);
        let root = self.add_answer();
        self.build(fixed, links, root, &query.body);
        if self.is_watched {
            self.give_roles(links, root, Some(query), calls::Role::Own);
        }
        if self.names_work {
            self.name_shared_work(fixed, links, root, None, query);
        }
        self.note_growth(fixed);
        self.settle(fixed, links, false);
    }

    /// A copy that writes no file, and ends as interrupted where it would have to ask for input.
    pub fn as_scout(&self) -> Machine {
        let mut scout = self.clone();
        scout.world.is_scout = true;
        scout
    }

    /// Runs to the end, or until it has made this many steps in all.
    fn advance_to(&mut self, steps: u64) {
        while self.end.is_none() && self.steps() < steps {
            self.advance(steps - self.steps());
        }
    }

    pub fn is_lazy(&self) -> bool {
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
            Constant::Char(code) => Term::code(*code),
            Constant::Float(float) => graph.add_float(*float),
            Constant::Data(shape, fields) => {
                graph.data(*shape, &fields.iter().map(|field| terms[field.0 as usize]).collect::<Vec<_>>())
            }
        };
        graph.retain(term);
        terms.push(term);
    }
    terms
}
