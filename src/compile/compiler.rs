//! The tables of the code being built, and the list of definitions still to compile.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::body::Draft;
use super::forms::eta::Arities;
use super::forms::free::FreeVariables;
use super::passes::constraints::Constraints;
use super::passes::{accounts, decisions};
use super::text::notation;
use super::*;
use crate::engine::{AppMode, Strategy};
use crate::source::Span;
use crate::syntax::Language;
use crate::tree::{Builtin, ConId, DefId, Equation, Expr, Name};
use crate::types::{Program, Query};

pub(super) struct Compiler<'a> {
    pub program: &'a Program,
    pub code: Code,
    pub arities: Arities<'a>,
    pub constraints: Constraints,
    pub owner: Owner,
    /// Whether guards of the library may become tests.
    pub tests_guards: bool,
    pub operators: FxHashMap<Builtin, FunctionId>,
    definitions: FxHashMap<DefId, FunctionId>,
    waiting: Vec<(DefId, FunctionId)>,
    shapes: FxHashMap<Shape, ShapeId>,
    constants: FxHashMap<Constant, ConstantId>,
}

/// What is known about the definition or query that is being compiled.
#[derive(Default)]
pub(super) struct Owner {
    pub name: Name,
    pub in_prelude: bool,
    pub is_query: bool,
    pub free: FreeVariables,
    /// By the id of their name.
    pub local_functions: FxHashMap<u32, FunctionId>,
    /// Guards may mention one expression several times; it is lifted once.
    pub lifted: FxHashMap<*const Expr, (Rc<Expr>, FunctionId)>,
    /// Each choice that is a whole right side, with its function and its equation.
    pub whole_choices: FxHashMap<*const Expr, (DefId, Equation)>,
    /// How many ids of made-up variables are taken. They count down from the top.
    pub made_up: u32,
    name_counts: FxHashMap<String, u32>,
}

impl Code {
    /// Compiles `definitions`, the query, and all that they use.
    pub fn new(
        program: &Program,
        definitions: &[DefId],
        query: Option<&Query>,
        strategy: Strategy,
        app: AppMode,
    ) -> Code {
        // Under `none` guards keep a list in step with its consumer.
        let tests_guards = program.is_haskell() && strategy != Strategy::None;
        Code::compile(program, definitions, query, (strategy, app), tests_guards)
    }

    /// The rules of a query for the export, in which every guard is work.
    pub fn for_export(program: &Program, query: &Query, strategy: Strategy, app: AppMode) -> Code {
        Code::compile(program, &[], Some(query), (strategy, app), false)
    }

    fn compile(
        program: &Program,
        definitions: &[DefId],
        query: Option<&Query>,
        (strategy, app): (Strategy, AppMode),
        tests_guards: bool,
    ) -> Code {
        let program = query.and_then(|query| query.program.as_deref()).unwrap_or(program);
        let mut compiler = Compiler { tests_guards, ..Compiler::new(program, strategy, app) };
        for &definition in definitions {
            compiler.definition(definition);
        }
        compiler.code.query = query.map(|query| compiler.query(query));
        while let Some((definition, function)) = compiler.waiting.pop() {
            compiler.compile_definition(definition, function);
        }
        let mut code = compiler.code;
        code.functions.iter_mut().for_each(|function| function.decisions = decisions::of(&function.rules));
        accounts::add_to(&mut code);
        code
    }
}

impl<'a> Compiler<'a> {
    fn new(program: &'a Program, strategy: Strategy, app: AppMode) -> Self {
        let fixed = if program.is_haskell() { ShapeId::FIXED.len() } else { ShapeId::ORDERINGS[0].0 as usize };
        let shapes = &ShapeId::FIXED[..fixed];
        let code = Code {
            program: program.clone(),
            strategy,
            app,
            functions: Vec::new(),
            shapes: shapes.to_vec(),
            constants: Vec::new(),
            sites: Vec::new(),
            query: None,
            variable_names: Default::default(),
            has_stages: false,
        };
        Self {
            program,
            code,
            arities: Arities::new(program),
            constraints: Constraints::default(),
            owner: Owner::default(),
            tests_guards: false,
            operators: FxHashMap::default(),
            definitions: FxHashMap::default(),
            waiting: Vec::new(),
            shapes: shapes.iter().copied().zip((0..).map(ShapeId)).collect(),
            constants: FxHashMap::default(),
        }
    }

    fn query(&mut self, query: &Query) -> Rule {
        let name = if self.program.lookup("query").is_some() { "Query" } else { "query" };
        self.owner = Owner { name: name.into(), is_query: true, ..Owner::default() };
        let variables: Vec<_> = query.free.iter().map(|(local, _)| local.clone()).collect();
        self.code.variable_names.extend(variables.iter().map(|local| local.name.clone()));
        let mut draft = Draft::new(variables.len());
        draft.bind_parameters(0, &variables);
        self.finish(draft, &query.expr, &query.expr.span)
    }

    fn compile_definition(&mut self, id: DefId, function: FunctionId) {
        let definition = self.program.definition(id);
        let name = self.code[function].name.clone();
        self.owner = Owner { name, in_prelude: definition.in_prelude, ..Owner::default() };
        let missing = self.arities.of(id) - definition.equations[0].patterns.len();
        if missing > 0 {
            let equation = self.enrich(&definition.equations[0], missing);
            self.define(function, &[], &[equation]);
        } else if definition.in_prelude
            && (self.program.language(), self.code.strategy) == (Language::Ccfl, Strategy::None)
        {
            self.define(
                function,
                &[],
                &definition.equations.iter().map(super::passes::pacing::paced).collect::<Vec<_>>(),
            );
        } else {
            self.define(function, &[], &definition.equations);
        }
    }

    /// The function of a definition. Its rules follow later.
    pub fn definition(&mut self, id: DefId) -> FunctionId {
        if let Some(&function) = self.definitions.get(&id) {
            return function;
        }
        let definition = self.program.definition(id);
        let name: Name = notation::qualified(self.program, &definition.name, definition.in_prelude).into();
        let arity = self.arities.of(id);
        let function = self.declare(name.clone(), arity, Form::Definition(id), &definition.span);
        let declared = self.function_mut(function);
        declared.owner = name;
        declared.in_prelude = definition.in_prelude;
        self.definitions.insert(id, function);
        self.waiting.push((id, function));
        function
    }

    pub fn declare(&mut self, name: Name, arity: usize, form: Form, span: &Span) -> FunctionId {
        self.code.functions.push(Function {
            name,
            owner: self.owner.name.clone(),
            arity: arity as u32,
            rules: Vec::new(),
            decisions: Vec::new(),
            choice: false,
            guards: 0,
            is_built_in: matches!(
                form,
                Form::Operator(Builtin::Seq) | Form::Branch { operator: Some(Builtin::Seq), .. }
            ),
            form,
            stands_for: None,
            mentions: Vec::new(),
            span: span.clone(),
            in_prelude: self.owner.in_prelude,
        });
        FunctionId(self.code.functions.len() as u32 - 1)
    }

    pub fn function_mut(&mut self, id: FunctionId) -> &mut Function {
        &mut self.code.functions[id.0 as usize]
    }

    /// `fac.if`, then `fac.if.2`. No source name holds a dot, so these cannot clash with one.
    pub fn part_name(&mut self, part: &str) -> Name {
        let count = self.owner.name_counts.entry(part.to_string()).or_default();
        *count += 1;
        match *count {
            1 => format!("{}.{part}", self.owner.name).into(),
            count => format!("{}.{part}.{count}", self.owner.name).into(),
        }
    }

    pub fn site(&mut self, span: &Span, infix: bool) -> SiteId {
        self.code.sites.push(Site { span: span.clone(), infix, in_prelude: self.owner.in_prelude, is_counter: false });
        SiteId(self.code.sites.len() as u32 - 1)
    }

    pub fn shape(&mut self, shape: Shape) -> ShapeId {
        *self.shapes.entry(shape).or_insert_with(|| {
            self.code.shapes.push(shape);
            ShapeId(self.code.shapes.len() as u32 - 1)
        })
    }

    pub fn constructor(&mut self, id: ConId) -> ShapeId {
        self.shape(Shape::Constructor(id))
    }

    pub fn constant(&mut self, constant: Constant) -> ConstantId {
        *self.constants.entry(constant).or_insert_with_key(|constant| {
            self.code.constants.push(constant.clone());
            ConstantId(self.code.constants.len() as u32 - 1)
        })
    }
}
