//! The answer as Haskell's `show` prints it, piece by piece as it is produced.

use crate::compile::text::literal::{self, Letters};
use crate::compile::{Make, Shape, ShapeId};
use crate::engine::{End, TermText};
use crate::machine::store::term::{Block, Port, Term, VariableId, View};
use crate::machine::{Fixed, Machine, answer_atom};
use crate::syntax::Language;
use crate::syntax::ast::unqualified;
use crate::tree::Type;
use crate::types::Answer;

/// About the most that one call of `AnswerPrinter::more` gives.
const CHUNK: usize = 1 << 16;

/// Prints one value. The ports that it remembers stay valid while the machine runs on, because the answer only grows.
pub struct AnswerPrinter {
    todo: Vec<Task>,
    /// How many more constructors may be printed.
    room: u64,
    /// The most tasks to hold. A value that is infinite to the left would pile them up.
    depth: u64,
    is_cut: bool,
    met_function: bool,
    /// Whether the answer is a string that `show` has made, and so is printed as it is.
    is_raw: bool,
    /// The unbound variables that `with` made. Their names depend on the order, so they are numbered.
    unnamed: rustc_hash::FxHashMap<VariableId, usize>,
}

enum Task {
    Text(&'static str),
    Value(Slot, Type, Position),
    /// The rest of a list in brackets.
    Elements(Port, Type),
    /// The rest of a string, after this character.
    Characters(Slot, Option<char>),
    /// The rest of a list that ends in a variable, written with `:`.
    Conses(Port, Type),
}

#[derive(Clone, Copy)]
enum Slot {
    Port(Port),
    Variable(Term),
}

#[derive(Clone, Copy, PartialEq)]
enum Position {
    Free,
    BeforeColon,
    Argument,
}

impl AnswerPrinter {
    fn new(slot: Slot, ty: &Type, fixed: &Fixed) -> Self {
        let todo = vec![Task::Value(slot, ty.clone(), Position::Free)];
        Self {
            todo,
            room: fixed.settings.print_limit,
            depth: fixed.settings.max_size,
            is_cut: false,
            met_function: false,
            is_raw: matches!(fixed.answer, Answer::Text),
            unnamed: Default::default(),
        }
    }

    /// The text that has become known since the last call; empty if there is none. A long answer takes
    /// several calls. One that `print-limit` cuts ends with `…`.
    pub fn more(&mut self, machine: &Machine) -> String {
        let mut text = String::new();
        while text.len() < CHUNK
            && let Some(task) = self.todo.pop()
        {
            if let Err(waiting) = self.perform(machine, task, &mut text) {
                self.todo.push(waiting);
                break;
            }
            if self.is_cut || self.todo.len() as u64 > self.depth {
                self.is_cut = true;
                self.todo.clear();
                text.push('…');
            }
        }
        text
    }

    /// Whether the answer has been printed to its end or to the limit.
    pub fn is_done(&self) -> bool {
        self.todo.is_empty()
    }

    /// All that is known, and `…` for the rest.
    pub(in crate::machine) fn rest(&mut self, machine: &Machine) -> String {
        // Without a limit, a cyclic answer would never be done.
        self.room = self.room.min(self.depth).min(u32::MAX.into());
        let mut text: String =
            std::iter::from_fn(|| Some(self.more(machine)).filter(|text| !text.is_empty())).collect();
        text.extend((!self.is_done()).then_some('…'));
        text
    }

    /// Gives the task back if its value is still pending.
    fn perform(&mut self, machine: &Machine, task: Task, text: &mut String) -> Result<(), Task> {
        let graph = &machine.graph;
        let term = graph.follow(match task {
            Task::Text(piece) => {
                text.push_str(piece);
                return Ok(());
            }
            Task::Value(Slot::Variable(term), ..) | Task::Characters(Slot::Variable(term), _) => term,
            Task::Value(Slot::Port(port), ..) | Task::Characters(Slot::Port(port), _) => graph.heap[port],
            Task::Elements(port, _) | Task::Conses(port, _) => graph.heap[port],
        });
        let first = term.as_data().map(|block| graph.follow(graph.heap[block.port(0)]));
        if term.as_link().is_some() || (matches!(task, Task::Characters(..)) && first.is_some_and(Term::is_indirect)) {
            return Err(task);
        }
        match (task, term.as_data()) {
            (Task::Value(slot, ty, position), _) => self.value(machine, slot, term, &ty, position, text),
            (Task::Conses(_, element), None) => {
                self.value(machine, Slot::Variable(term), term, &element, Position::Free, text)
            }
            (Task::Characters(..), None) => text.extend((!self.is_raw).then_some('"')),
            (_, None) => text.push(']'),
            (Task::Elements(_, element), Some(block)) => {
                text.push(',');
                self.element(block, element);
            }
            (_, Some(_)) if !self.take_room() => {}
            (Task::Conses(_, element), Some(block)) => {
                let head = Task::Value(Slot::Port(block.port(0)), element.clone(), Position::BeforeColon);
                self.todo.extend([Task::Conses(block.port(1), element), Task::Text(" : "), head]);
            }
            (Task::Characters(_, previous), Some(block)) => {
                let character = match first.map(Term::view) {
                    Some(View::Char(character)) if self.is_raw => {
                        text.push(character);
                        character
                    }
                    Some(View::Char(character)) => {
                        literal::push_escaped(text, character, previous, '"', Letters::Escaped);
                        character
                    }
                    _ => {
                        text.push_str(&format!("\\{}", first.and_then(Term::as_code).unwrap_or(0)));
                        char::REPLACEMENT_CHARACTER
                    }
                };
                self.todo.push(Task::Characters(Slot::Port(block.port(1)), Some(character)));
            }
            (Task::Text(_), _) => {}
        }
        Ok(())
    }

    fn take_room(&mut self) -> bool {
        self.is_cut |= self.room == 0;
        self.room = self.room.saturating_sub(1);
        !self.is_cut
    }

    fn element(&mut self, cons: Block, element: Type) {
        if self.take_room() {
            let head = Task::Value(Slot::Port(cons.port(0)), element.clone(), Position::Free);
            self.todo.extend([Task::Elements(cons.port(1), element), head]);
        }
    }

    fn open(&mut self, parenthesised: bool, text: &mut String) {
        if parenthesised {
            text.push('(');
            self.todo.push(Task::Text(")"));
        }
    }

    fn value(&mut self, machine: &Machine, slot: Slot, term: Term, ty: &Type, position: Position, text: &mut String) {
        let (graph, code) = (&machine.graph, &machine.fixed.code);
        let shape = match term.view() {
            View::Char(character) => return text.push_str(&literal::quoted([character], '\'', Letters::Escaped)),
            View::Variable(id) => return text.push_str(&self.variable(machine, id)),
            View::Surrogate(code) => return text.push_str(&literal::show_surrogate(code)),
            View::Symbol(shape) => shape,
            View::Data(block) if graph.float(term).is_none() => graph.heap.shape(block),
            _ => {
                let number = graph.number_shown(term).unwrap_or_default();
                self.open(number.starts_with('-') && position == Position::Argument, text);
                return text.push_str(&number);
            }
        };
        let arguments: &[Type] =
            if let Type::Tuple(arguments) | Type::Data(_, arguments) = ty { arguments } else { &[] };
        let argument = |position| arguments.get(position as usize).cloned().unwrap_or(Type::Variable(position));
        let fields = match code[shape] {
            _ if shape == ShapeId::CONS || shape == ShapeId::NIL => {
                return self.list(machine, slot, term, arguments.first().unwrap_or(ty), position, text);
            }
            Shape::Partial { .. }
            | Shape::Section
            | Shape::Float { .. }
            | Shape::Reference { .. }
            | Shape::Elements => {
                self.met_function = true;
                return text.push_str("<function>");
            }
            _ if term.as_data().is_some() && !self.take_room() => return,
            Shape::Tuple(_) => {
                self.open(true, text);
                arguments.to_vec()
            }
            Shape::Constructor(id) => {
                self.open(term.as_data().is_some() && position == Position::Argument, text);
                let name = code.shape_name(shape);
                text.push_str(if code.program.language() == Language::Haskell { unqualified(&name) } else { &name });
                code.program.constructor(id).fields.iter().map(|field| field.substituted(&argument)).collect()
            }
        };
        let is_tuple = matches!(code[shape], Shape::Tuple(_));
        let Some(block) = term.as_data() else { return };
        let passed = graph.heap.fields(block).iter().take_while(|&&field| machine.is_passed(field)).count() as u32;
        for index in (passed..graph.heap.length(block)).rev() {
            let ty = fields.get((index - passed) as usize).unwrap_or(ty).clone();
            self.todo.push(Task::Value(
                Slot::Port(block.port(index)),
                ty,
                if is_tuple { Position::Free } else { Position::Argument },
            ));
            self.todo.extend(if is_tuple { (index > 0).then_some(Task::Text(",")) } else { Some(Task::Text(" ")) });
        }
    }

    fn list(
        &mut self,
        machine: &Machine,
        slot: Slot,
        list: Term,
        element: &Type,
        position: Position,
        text: &mut String,
    ) {
        if self.is_raw {
            return self.todo.push(Task::Characters(slot, None));
        }
        let Some(cons) = list.as_data() else {
            return text.push_str(if *element == Type::Char { "\"\"" } else { "[]" });
        };
        let (ends_open, has_open_element) = machine.variables_in_list(list, self.room);
        if ends_open && self.take_room() {
            self.open(position != Position::Free, text);
            let head = Task::Value(Slot::Port(cons.port(0)), element.clone(), Position::BeforeColon);
            self.todo.extend([Task::Conses(cons.port(1), element.clone()), Task::Text(" : "), head]);
        } else if *element == Type::Char && !has_open_element {
            text.push('"');
            self.todo.push(Task::Characters(slot, None));
        } else {
            text.push('[');
            self.element(cons, element.clone());
        }
    }

    fn variable(&mut self, machine: &Machine, id: VariableId) -> String {
        if (id.0 as usize) < machine.fixed.variables.len() || !matches!(machine.end, Some(End::Value | End::Success)) {
            return machine.variable_name(id);
        }
        let next = self.unnamed.len() + 1;
        format!("_{}", self.unnamed.entry(id).or_insert(next))
    }
}

impl Machine {
    /// A printer for the answer while it grows. With free variables there is none: a binding can change
    /// how the answer begins.
    pub fn printer(&self) -> Option<AnswerPrinter> {
        let mut items = self.fixed.code.rules().flat_map(|rule| &rule.body.items);
        let has_variables =
            !self.fixed.variables.is_empty() || items.any(|item| matches!(item.make, Make::Variable(_)));
        (!self.fixed.is_constraint() && !has_variables && matches!(self.fixed.answer, Answer::Value | Answer::Text))
            .then(|| self.answer_printer())
    }

    pub(in crate::machine) fn answer_printer(&self) -> AnswerPrinter {
        AnswerPrinter::new(Slot::Port(self.graph[answer_atom()].arguments.port(0)), &self.fixed.ty, &self.fixed)
    }

    pub(in crate::machine) fn answer_text(&self) -> String {
        let is_solved = self.graph.follow(self.graph.argument(answer_atom(), 0)) == Term::SUCCESS;
        match &self.end {
            Some(End::Fail(_)) => "Fail".to_string(),
            Some(End::Suspended(_)) => format!("Suspended: {}", self.term_within(STUCK_WIDTH).text),
            Some(End::Error(error)) => format!("error: {}", error.message),
            _ if let Answer::Shown(shown) = &self.fixed.answer => {
                let mut machine = Machine::new(&self.fixed.code.program, shown, &self.fixed.settings);
                machine.advance_to(self.fixed.settings.max_steps);
                machine.answer_text()
            }
            _ if let Answer::Action = self.fixed.answer => {
                self.world.output.strip_suffix('\n').unwrap_or(&self.world.output).to_string()
            }
            _ if is_solved => {
                self.bindings_text().map_or("Success".to_string(), |bindings| format!("Success {bindings}"))
            }
            _ => self.answer_printer().rest(self),
        }
    }

    /// A finished state as its answer is printed, which escapes more letters and qualifies no constructor. Reading back is
    /// still the better way to write a function.
    pub(in crate::machine) fn as_answer(&self, state: TermText, width: usize) -> TermText {
        if !matches!((&self.end, &self.fixed.answer), (Some(End::Value), Answer::Value)) {
            return state;
        }
        let mut printer = self.answer_printer();
        printer.room = printer.room.min(width as u64);
        match TermText::plain(printer.rest(self)).cut(width) {
            answer if printer.met_function || answer.text == state.text => state,
            answer => answer,
        }
    }

    /// The query's bound variables, in order of first use, with about `room` constructors in all.
    pub(in crate::machine) fn bindings(&self, room: u64) -> Vec<(String, String)> {
        let mut printer = self.answer_printer();
        printer.room = printer.room.min(room);
        let bound = self.fixed.variables.iter().filter(|(variable, _)| self.graph.follow(*variable) != *variable);
        let binding = |(variable, ty): &(Term, Type)| {
            (printer.todo, printer.is_cut) =
                (vec![Task::Value(Slot::Variable(*variable), ty.clone(), Position::Free)], false);
            (variable.as_variable().map(|id| self.variable_name(id)).unwrap_or_default(), printer.rest(self))
        };
        bound.map(binding).collect()
    }

    pub(in crate::machine) fn bindings_text(&self) -> Option<String> {
        let bindings: Vec<_> =
            self.bindings(u64::MAX).iter().map(|(name, value)| format!("{name} = {value}")).collect();
        (!bindings.is_empty()).then(|| format!("{{{}}}", bindings.join(", ")))
    }

    /// Whether a list ends in an unbound variable, and whether one is an element, within `most` elements.
    fn variables_in_list(&self, mut list: Term, most: u64) -> (bool, bool) {
        let mut has_open_element = false;
        for _ in 0..if self.graph.variables.bound() == 0 { 0 } else { most.min(self.graph.size as u64) + 1 } {
            let Some(&[head, tail]) = list.as_data().map(|cons| self.graph.heap.fields(cons)) else { break };
            has_open_element |= self.graph.follow(head).as_variable().is_some();
            list = self.graph.follow(tail);
        }
        (list.as_variable().is_some(), has_open_element)
    }

    /// Whether the answer, or the bindings of a solved query, hold more constructors than may be printed.
    pub(in crate::machine) fn exceeds_print_limit(&self, fixed: &Fixed, is_solved: bool) -> bool {
        let mut todo = vec![self.graph.argument(answer_atom(), 0)];
        todo.extend(fixed.variables.iter().filter(|_| is_solved).map(|variable| variable.0));
        let mut room = fixed.settings.print_limit;
        while let Some(term) = todo.pop().filter(|_| room != u64::MAX) {
            let Some(block) = self.graph.follow(term).as_data() else { continue };
            if matches!(fixed.code[self.graph.heap.shape(block)], Shape::Constructor(_) | Shape::Tuple(_)) {
                let Some(left) = room.checked_sub(1) else { return true };
                room = left;
                todo.extend(self.graph.heap.fields(block).iter().rev().filter(|field| field.is_counted()));
            }
        }
        false
    }
}

/// About the most characters in the expression of a stuck query.
const STUCK_WIDTH: usize = 2000;
