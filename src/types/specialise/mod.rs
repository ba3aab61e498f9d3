//! Removes the classes before a run.
//!
//! Starting from the query, each definition is copied for the types at which it is used, and each
//! method becomes the definition that its instance gives. So no dictionary is ever an atom or a step.
//! Where a type is not known before the run, `passing` takes over.

mod expressions;
mod generated;
mod instances;
mod passing;
mod patterns;
mod spelling;

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::check::MOST_TYPE_NODES;
use super::entities::{Global, Role};
use super::known::Readings;
use super::names::Meaning;
use super::{Checked, MOST_REACHED, Program};
use crate::library::{KnownClass, Pragma};
use crate::source::{Diagnostic, Span};
use crate::stack::grow;
use crate::syntax::fixity::UNDECLARED;
use crate::tree::ty::{Head, Predicate, Scheme};
use crate::tree::{
    Builtin, ConId, DataId, DefId, Definition, Equation, Expr, ExprKind, Name, Purpose, Type, TypeArguments,
};
use expressions::Copier;
use passing::{Dispatcher, Growth};
use spelling::Spelling;

/// A type of more nodes than this is passed at run time.
const LARGEST_TYPE: usize = 2_000;
/// The most nodes in all the copies.
const MOST_NODES: usize = 6_000_000;

/// A type that nothing depends on.
const ANY: Type = Type::Variable(0);

/// The types that the variables of a definition stand for in one copy.
type Substitution = FxHashMap<u32, Type>;

#[derive(PartialEq, Eq, Hash)]
enum Key {
    Copy(*const Definition, Vec<Type>),
    /// The same under the name of the method that is defined as it.
    Alias(DefId, DefId),
    Law(DefId),
    Dispatch(DefId, Vec<Type>),
    Strict(ConId),
    Update(DataId, Rc<[Name]>),
    Missing(Name, String),
}

pub struct Specialiser<'a> {
    program: &'a Program,
    spelling: Spelling<'a>,
    /// The copies, which get the ids after the program's own.
    made: Vec<Definition>,
    ids: FxHashMap<Key, DefId>,
    types: FxHashMap<DefId, Type>,
    readings: Readings,
    /// What each copy of a method of the user's is made from.
    copied: FxHashMap<DefId, (Vec<Equation>, Substitution)>,
    /// The copies whose equations are still the original's.
    waiting: Vec<(usize, Substitution)>,
    growth: FxHashMap<*const Definition, Growth>,
    dispatchers: Vec<Dispatcher>,
    constructors: Vec<ConId>,
    structural: FxHashMap<(crate::tree::ty::ClassId, Type), bool>,
    equations: usize,
    nodes: usize,
}

impl<'a> Specialiser<'a> {
    pub fn new(program: &'a Program) -> Self {
        let (made, ids, types, waiting, constructors, structural) = Default::default();
        Self {
            program,
            spelling: Spelling::new(program),
            made,
            ids,
            types,
            // A value that the prompt has kept may hold types.
            readings: Readings { passed: program.readings.passed.clone(), ..Readings::default() },
            copied: FxHashMap::default(),
            waiting,
            growth: FxHashMap::default(),
            dispatchers: Vec::new(),
            constructors,
            structural,
            equations: 0,
            nodes: 0,
        }
    }

    pub fn query(&mut self, expr: &Rc<Expr>) -> Checked<Rc<Expr>> {
        Copier::new(self, Substitution::default(), false).expr(expr)
    }

    /// The copy of a definition at no type in particular, unless it is built in.
    pub fn definition(&mut self, id: DefId) -> Checked<Option<DefId>> {
        let scheme = self.program.scheme(id);
        let types = scheme.parameters.iter().map(|&number| self.program.likely_type(scheme, number)).collect();
        Ok(if let ExprKind::Global(copy) = self.global(id, types, &self.program.global(id).span)? {
            Some(copy)
        } else {
            None
        })
    }

    /// The program with all the copies that are needed.
    pub fn finish(mut self) -> Checked<Program> {
        loop {
            while let Some((index, types)) = self.waiting.pop() {
                let original = std::mem::take(&mut self.made[index].equations);
                let is_wrapper = self.made[index].purpose == Purpose::Strict;
                self.made[index].equations = Copier::new(&mut self, types, is_wrapper).definition(&original)?;
            }
            if !self.extend_dispatchers()? {
                break;
            }
        }
        let mut program = self.program.clone();
        for id in std::mem::take(&mut self.constructors) {
            let (name, data) = (self.spelling.constructor(id), program.constructor(id).data);
            let module =
                Pragma::FromList.above(&program.data_type(data).span).filter(|_| program.constructor(id).in_prelude);
            if let Some(module) = module {
                self.readings.collections.entry(data).or_insert_with(|| self.spelling.maker_in(module.text()));
            }
            if name != program.constructor(id).name {
                Rc::make_mut(&mut program.constructors[id.0 as usize]).name = name;
            }
        }
        program.readings = Rc::new(self.readings);
        let ids = (program.globals.len() as u32..).map(DefId);
        program.globals.extend(ids.zip(self.made).map(|(id, definition)| {
            Rc::new(Global {
                name: definition.name.clone(),
                span: definition.span.clone(),
                fixity: UNDECLARED,
                in_prelude: true,
                module: 0,
                role: Role::Plain,
                scheme: self.types.remove(&id).map_or_else(OnceCell::new, |ty| Scheme::new(ty, Vec::new()).into()),
                definition: OnceCell::from(Ok(definition)),
            })
        }));
        Ok(program)
    }

    /// What a name stands for at these types.
    fn global(&mut self, id: DefId, types: Vec<Type>, span: &Span) -> Checked<ExprKind> {
        let (program, Role::Method { class, .. }) = (self.program, &self.program.global(id).role) else {
            return self.copy_of(id, types, span);
        };
        if types.iter().any(|ty| ty.parts().nth(MOST_TYPE_NODES).is_some()) {
            return Err(too_many(span));
        }
        let (own, others) = types.split_at(program.class(*class).arity);
        match Predicate::new(*class, own).ty {
            ty if program.known_as(*class) == KnownClass::Typeable => self.as_value(&ty, span),
            ty if program.depends_on_passed(*class, &ty) => self.dispatch(id, *class, ty, others, span),
            _ => self.copy_of(id, types, span),
        }
    }

    /// The same, where a method is that of the best instance that fits already.
    fn copy_of(&mut self, id: DefId, mut types: Vec<Type>, span: &Span) -> Checked<ExprKind> {
        let (program, global) = (self.program, self.program.global(id));
        let mut purpose = Purpose::Plain;
        let (pragma, scheme) = (|pragma| program.pragma(id, pragma), program.scheme(id));
        let named_by = |own| match program.modules.get(global.module)?.scope.own.values.get(pragma(own)?.text()) {
            Some(&Meaning::Global(named)) => Some(named),
            _ => None,
        };
        let given = types.clone();
        let original = match &global.role {
            Role::Kept => {
                self.constructors.extend((ConId::CONS.0 + 1..program.constructors.len() as u32).map(ConId));
                return Ok(ExprKind::Global(id));
            }
            Role::Method { class, index, default } => {
                let arity = program.class(*class).arity;
                let ty = Predicate::new(*class, &types[..arity]).ty;
                if let Some(builtin) = self.comparison(id, *class, &ty) {
                    return Ok(ExprKind::Builtin(builtin));
                }
                let Some((instance, own)) = program.instance_for(*class, &ty) else {
                    return self.missing(id, format!("the type of `{}` was left open", global.name), span);
                };
                let instance_name = program.instance_name(instance);
                purpose = Purpose::Method(instance_name.as_str().into());
                match program.member(instance, *index)? {
                    Some(member) => {
                        types.splice(..arity, own);
                        member
                    }
                    None if default.is_some() => program.checked(id)?,
                    None => {
                        return self.missing(
                            id,
                            format!("the instance `{instance_name}` does not define `{}`", global.name),
                            instance.place(),
                        );
                    }
                }
            }
            _ if let Some(builtin) = instances::conversion(&types).filter(|_| pragma(Pragma::Conversion).is_some()) => {
                return Ok(ExprKind::Builtin(builtin));
            }
            Role::Field(_) if let Some(view) = named_by(Pragma::View) => program.checked(view)?,
            _ if types.first() == Some(&Type::plain(DataId::LIST))
                && let Some(twin) = named_by(Pragma::OnLists) =>
            {
                types.remove(0);
                program.checked(twin)?
            }
            _ => {
                purpose = match () {
                    _ if pragma(Pragma::Perform).is_some() => Purpose::Perform,
                    _ if pragma(Pragma::Proceed).is_some() => Purpose::Proceed,
                    _ if pragma(Pragma::Effect).is_some() => Purpose::Effect,
                    _ => Purpose::Plain,
                };
                program.checked(id)?
            }
        };
        if let Some(target) = self.alias(original) {
            let substitution = substitution(&original.parameters, &types);
            let target = grow(|| Copier::new(self, substitution, false).name(target, span))?;
            return self.under_name_of(id, target, span);
        }
        let name = |specialiser: &Self| match purpose {
            Purpose::Perform => "perform".into(),
            Purpose::Proceed => ">>=".into(),
            Purpose::Effect => specialiser.spelling.effect(id),
            _ => specialiser.spelling.global(id),
        };
        let copy = |specialiser: &Self| {
            Ok(Definition { name: name(specialiser), purpose: purpose.clone(), original: Some(id), ..original.clone() })
        };
        let is_new = |types: &[Type]| !self.ids.contains_key(&Key::Copy(original, types.to_vec()));
        let (types, passed) = self.growth.entry(original).or_default().split(types, is_new);
        let substitution = substitution(&original.parameters, &types);
        let copy = self.add(Key::Copy(original, types), substitution, span, copy)?;
        if let ExprKind::Global(copy) = copy
            && !self.types.contains_key(&copy)
        {
            self.types.insert(copy, type_at(scheme, &given));
            if let Some(law) = pragma(Pragma::Law).filter(|_| passed.is_empty()) {
                let law = program.checked_law(id, &law)?;
                let types = self::substitution(&law.parameters, &given);
                if let ExprKind::Global(law) = self.add(Key::Law(copy), types, span, |_| Ok(law))? {
                    self.readings.laws.insert(copy, law);
                }
            }
        }
        self.passing(copy, &passed, span)
    }

    /// Where a method such as `return` is the user's `pure` by default, a second copy of that reads as the method.
    fn under_name_of(&mut self, method: DefId, target: ExprKind, span: &Span) -> Checked<ExprKind> {
        let (ExprKind::Global(id), Role::Method { .. }) = (&target, &self.program.global(method).role) else {
            return Ok(target);
        };
        let (id, index) = (*id, id.0 as usize - self.program.globals.len());
        let (definition, name) = (&self.made[index], self.spelling.global(method));
        let Some((original, types)) =
            self.copied.get(&id).filter(|_| !definition.in_prelude && definition.name != name)
        else {
            return Ok(target);
        };
        // A value would be computed twice.
        if original[0].patterns.is_empty() {
            return Ok(target);
        }
        let (definition, types) = (Definition { equations: original.clone(), ..definition.clone() }, types.clone());
        let alias = self.add(Key::Alias(method, id), types, span, |_| Ok(definition))?;
        if let ExprKind::Global(alias) = alias {
            self.readings.aliases.insert(alias, name);
            self.types.insert(alias, self.types[&id].clone());
        }
        Ok(alias)
    }

    /// A definition of the library that only names another is no step of its own.
    fn alias<'d>(&self, definition: &'d Definition) -> Option<&'d Rc<Expr>> {
        let [Equation { patterns, body, .. }] = &definition.equations[..] else { return None };
        let target = match &body.kind {
            ExprKind::Apply { function, arguments, .. } if arguments.len() == 1 && self.is_coercion(function) => {
                &arguments[0]
            }
            _ => body,
        };
        let inner = if let ExprKind::Overloaded(inner, _) = &target.kind { inner } else { target };
        let is_name = matches!(inner.kind, ExprKind::Global(_) | ExprKind::Constructor(_) | ExprKind::Builtin(_));
        (definition.in_prelude && patterns.is_empty() && is_name).then_some(target)
    }

    fn is_coercion(&self, expr: &Expr) -> bool {
        let ExprKind::Global(id) = expr.kind else { return false };
        let is_primitive = crate::library::is_private(&self.program.global(id).name);
        is_primitive
            && self
                .program
                .checked(id)
                .is_ok_and(|primitive| matches!(primitive.equations[0].body.kind, ExprKind::Builtin(Builtin::Coerce)))
    }

    /// The copy with this key. If there is none yet, `original` gives the definition to copy.
    fn add(
        &mut self,
        key: Key,
        types: Substitution,
        span: &Span,
        original: impl FnOnce(&Self) -> Checked<Definition>,
    ) -> Checked<ExprKind> {
        if let Some(&known) = self.ids.get(&key) {
            return Ok(ExprKind::Global(known));
        }
        let (id, definition) = (DefId((self.program.globals.len() + self.made.len()) as u32), original(self)?);
        self.equations += definition.equations.len();
        if self.equations > MOST_REACHED {
            return Err(too_many(span));
        }
        if !definition.in_prelude && matches!(definition.purpose, Purpose::Method(_)) {
            self.copied.insert(id, (definition.equations.clone(), types.clone()));
        }
        self.waiting.extend((definition.purpose != Purpose::Dispatch).then_some((self.made.len(), types)));
        self.made.push(definition);
        self.ids.insert(key, id);
        Ok(ExprKind::Global(id))
    }
}

/// The type of a copy, whose parameters stand for `types`.
fn type_at(scheme: &Scheme, types: &[Type]) -> Type {
    scheme.ty.substituted(&|number| {
        let given = scheme.parameters.iter().zip(types).find(|given| *given.0 == number);
        given.map_or(Type::Variable(number), |given| {
            let is_unknown = |part: &Type| matches!(part.head(), None | Some(Head::Passed(_)));
            given.1.replaced(&|part, _| is_unknown(part).then_some(Type::Variable(Type::UNKNOWN)))
        })
    })
}

fn substitution(parameters: &TypeArguments, types: &[Type]) -> Substitution {
    let pairs = parameters.types().iter().zip(types);
    pairs
        .filter_map(
            |(parameter, ty)| if let Type::Variable(number) = parameter { Some((*number, ty.clone())) } else { None },
        )
        .collect()
}

fn too_many(span: &Span) -> Diagnostic {
    Diagnostic::error(format!(
        "specialising this needs more than {MOST_REACHED} equations or {MOST_NODES} nodes, the fixed limits for one run"
    ))
    .at(span, "")
    .hint("a definition is copied for each type at which a class is used in it")
}
