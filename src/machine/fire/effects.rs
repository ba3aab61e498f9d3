//! Input and output.
//!
//! An action is data, and the library's `perform` takes it apart. That makes one of these atoms only when the
//! action before it has given its result, so effects happen once and in order under every strategy.

use std::rc::Rc;

use super::files::WrittenFiles;
use super::step::{Readiness, Step};
use crate::compile::text::literal::show_text;
use crate::compile::{Head, ShapeId};
use crate::engine::{End, Reading, Strategy};
use crate::machine::store::graph::Atom;
use crate::machine::store::term::{AtomId, Term};
use crate::machine::{Fixed, Machine};
use crate::tree::Builtin;

/// About the most bytes that one step writes, since a cyclic string has no end.
const MOST_WRITTEN: usize = 1 << 12;
/// The same for a message of `trace`, and for all the arguments of a program.
const LONGEST_TEXT: usize = 1 << 20;

/// What a run has done to the world. Going back to an earlier copy takes that back.
#[derive(Clone, Default)]
pub struct World {
    pub output: String,
    /// The parts of `output` that are meant for standard error.
    errors: Vec<std::ops::Range<usize>>,
    /// What was written since the last line break, even if it has been taken since.
    prompt: String,
    /// The line and the byte in it where the next read starts.
    pub line: usize,
    pub byte: usize,
    /// `getContents` has taken all the input.
    is_closed: bool,
    /// For each line that was read, the length of `output` at that time.
    read_at: Vec<usize>,
    /// The last step that wrote or read, which of the two, and what.
    pub(super) last_effect: Option<(u64, &'static str, Rc<str>)>,
    /// It only looks ahead, so it asks for no input.
    pub is_scout: bool,
    /// A line that it wanted was withheld.
    is_starved: bool,
    /// Those that `withArgs` has given.
    arguments: Option<Rc<[String]>>,
    pub(super) files: WrittenFiles,
    pub testing: super::testing::Testing,
}

impl World {
    pub fn bytes(&self) -> usize {
        self.output.len() + size_of_val(&self.read_at[..]) + self.files.bytes()
    }

    /// Effects come in one order, so how far they have come tells states apart.
    pub fn add_to_key(&self, key: &mut Vec<u8>) {
        let progress = [self.output.len(), self.line, self.byte];
        key.extend(progress.iter().filter(|_| progress != [0; 3]).flat_map(|count| count.to_le_bytes()));
        key.extend(self.arguments.iter().flat_map(|words| format!("{words:?}").into_bytes()));
        self.files.add_to_key(key);
    }

    /// What this step wrote or read, in words.
    pub fn effect_of(&self, step: u64) -> Option<String> {
        const SHOWN: usize = 60;
        let (_, verb, text) = self.last_effect.as_ref().filter(|effect| effect.0 == step)?;
        let head = &text[..text.floor_char_boundary(SHOWN)];
        Some(format!("{verb} {}{}", show_text(head), if head.len() < text.len() { "…" } else { "" }))
    }
}

impl Machine {
    /// What has been written since the last call: each piece with whether it is for standard error.
    pub fn take_output(&mut self) -> Vec<(String, bool)> {
        let (output, mut pieces, mut done) = (std::mem::take(&mut self.world.output), Vec::new(), 0);
        for error in self.world.errors.drain(..) {
            pieces.extend([(output[done..error.start].to_string(), false), (output[error.clone()].to_string(), true)]);
            done = error.end;
        }
        pieces.push((output[done..].to_string(), false));
        pieces.retain(|(piece, _)| !piece.is_empty());
        pieces
    }

    /// A string can be written once its first character is there.
    pub(super) fn readiness_to_write(&mut self, atom: AtomId, builtin: Builtin) -> Readiness {
        let string = self.graph[atom].arguments.port(0);
        let first = self.graph.read(string).as_data().map_or(string, |cons| cons.port(0));
        if self.graph.read(first).is_indirect() {
            Readiness::Awaits(first)
        } else {
            Readiness::Ready(Step::Builtin(builtin))
        }
    }

    pub(in crate::machine) fn last_lines_read(&self, most: usize) -> Vec<(usize, Rc<str>)> {
        let places = self.world.read_at.iter().enumerate().skip(self.world.read_at.len().saturating_sub(most));
        let line = |(index, &at)| match self.fixed.input.line(index, None) {
            Reading::Line(line) => Some((at, line)),
            _ => None,
        };
        places.filter_map(line).collect()
    }

    #[inline(never)]
    pub(super) fn perform(&mut self, fixed: &Fixed, atom: AtomId, effect: Builtin) {
        self.have_effect(fixed, atom, effect);
        if self.world.is_starved {
            self.end = Some(End::Interrupted);
        }
    }

    fn have_effect(&mut self, fixed: &Fixed, atom: AtomId, effect: Builtin) {
        let (argument, nil) = (self.graph.argument(atom, 0), Term::symbol(ShapeId::NIL));
        let result = match effect {
            Builtin::PutStr | Builtin::PutError => match self.write(effect, argument) {
                rest if rest == nil => Term::symbol(ShapeId::UNIT),
                rest => {
                    let arguments = self.graph.arguments(&[rest]);
                    return self.rewrite(atom, Head::Builtin(effect), arguments);
                }
            },
            Builtin::Generator => self.generator(argument),
            Builtin::Suspect => self.suspect(argument),
            Builtin::Exit => return self.exit(fixed, atom, argument),
            Builtin::GetArgs => {
                self.graph.add_texts(self.world.arguments.as_deref().unwrap_or(&fixed.input.arguments.borrow()))
            }
            Builtin::SetArgs => {
                self.world.arguments = Some(self.graph.texts_of(argument, LONGEST_TEXT).into());
                Term::symbol(ShapeId::UNIT)
            }
            Builtin::Trace => {
                self.add_output(self.graph.text_of(argument, LONGEST_TEXT).0 + "\n", true);
                return self.give_result(fixed, atom, self.graph.follow(self.graph.argument(atom, 1)));
            }
            _ if effect.is_on_references() => self.use_reference(fixed, atom, effect),
            _ if effect.is_on_files() => {
                let Some(result) = self.use_file(fixed, atom, effect) else { return };
                result
            }
            Builtin::InputFrom => {
                let text = self.input_from(fixed, atom, argument.as_int().unwrap_or(0) as usize, 0);
                return self.give_result(fixed, atom, text);
            }
            _ if self.world.is_closed => {
                let message = "`getContents` has taken the rest of the input".into();
                return self.fail_to_read(fixed, atom, message, ["illegal operation", "handle is semi-closed"]);
            }
            Builtin::GetContents => {
                self.world.is_closed = true;
                match self.world.byte {
                    0 => self.later_input(fixed, atom, self.world.line),
                    byte => self.input_from(fixed, atom, self.world.line, byte),
                }
            }
            _ => match (effect, self.line(fixed, self.world.line)) {
                (Builtin::IsEOF, line) => Term::truth(line.is_none()),
                (_, None) => {
                    let message = format!("`{}` has reached the end of the input", effect.name());
                    return self.fail_to_read(fixed, atom, message, ["end of file", ""]);
                }
                (_, Some(line)) => self.read(effect, &line),
            },
        };
        let done = self.graph.data(ShapeId::RETURN, &[result]);
        self.give_result(fixed, atom, done);
    }

    fn fail_to_read(&mut self, fixed: &Fixed, atom: AtomId, message: String, [kind, text]: [&str; 2]) {
        let name = fixed.code.head_name(self.graph[atom].head);
        let name = crate::syntax::ast::unqualified(&name);
        let location = format!("h{}{}", name[..1].to_uppercase(), &name[1..]);
        self.fault_as(fixed, atom, message, &["IOFailure", "<stdin>", &location, kind, text]);
    }

    /// Writes what is evaluated of a string, and gives the rest.
    fn write(&mut self, effect: Builtin, string: Term) -> Term {
        let (text, rest) = self.graph.text_of(string, MOST_WRITTEN);
        self.add_output(text, effect == Builtin::PutError);
        rest
    }

    fn add_output(&mut self, text: String, is_error: bool) {
        let world = &mut self.world;
        if is_error {
            world.errors.push(world.output.len()..world.output.len() + text.len());
        }
        world.output += &text;
        if text.contains('\n') || world.prompt.len() > MOST_WRITTEN {
            world.prompt.clear();
        }
        world.prompt += text.rsplit('\n').next().unwrap_or_default();
        world.last_effect = (!text.is_empty()).then(|| (self.meter.steps(), "wrote", text.into()));
        // The runner must show this before the next read waits for an answer to it.
        self.meter.spend(u64::MAX);
    }

    fn line(&mut self, fixed: &Fixed, index: usize) -> Option<Rc<str>> {
        let world = &mut self.world;
        let reading = fixed.input.line(index, (!world.is_scout).then_some(&world.prompt));
        world.is_starved |= reading == Reading::Withheld;
        let Reading::Line(line) = reading else { return None };
        if index == world.read_at.len() {
            world.read_at.push(world.output.len());
            world.last_effect = Some((self.meter.steps(), "read", line.clone()));
            // The line break that was typed has ended the prompt's line.
            world.prompt.clear();
        }
        Some(line)
    }

    /// Takes a character or the rest of the line.
    fn read(&mut self, effect: Builtin, line: &str) -> Term {
        let rest = &line[self.world.byte..];
        let (result, length) = match rest.chars().next() {
            Some(first) if effect == Builtin::GetChar => (Term::char(first), first.len_utf8()),
            _ => (self.graph.add_text(rest.strip_suffix('\n').unwrap_or(rest), Term::symbol(ShapeId::NIL)), rest.len()),
        };
        self.world.byte += length;
        if self.world.byte == line.len() {
            (self.world.line, self.world.byte) = (self.world.line + 1, 0);
        }
        result
    }

    /// One line, and the work that gives the others. That depends only on its number, so it may be copied.
    fn input_from(&mut self, fixed: &Fixed, atom: AtomId, index: usize, byte: usize) -> Term {
        let Some(line) = self.line(fixed, index) else { return Term::symbol(ShapeId::NIL) };
        let rest = self.later_input(fixed, atom, index + 1);
        self.graph.add_text(&line[byte..], rest)
    }

    /// The input from a line on. Only the lazy strategies can leave it for later.
    fn later_input(&mut self, fixed: &Fixed, atom: AtomId, index: usize) -> Term {
        if matches!(self.strategy, Strategy::Value | Strategy::None) {
            let (mut text, mut characters) = (String::new(), 0);
            for line in (index..).map_while(|index| self.line(fixed, index)) {
                text += &line;
                characters += line.chars().count() as u64;
                // The list is then too large, so the run ends with this step.
                if characters > fixed.settings.max_size {
                    break;
                }
            }
            return self.graph.add_text(&text, Term::symbol(ShapeId::NIL));
        }
        let arguments = self.graph.arguments(&[Term::small(index as u32)]);
        let sites = (self.graph[atom].site, self.graph[atom].caller);
        let rest = Atom::new(Head::Builtin(Builtin::InputFrom), sites, arguments, self.meter.steps());
        Term::link(self.graph.add_atom(rest))
    }

    fn exit(&mut self, fixed: &Fixed, atom: AtomId, status: Term) {
        match self.graph.number(status).map(|status| status.to_string()).filter(|status| status != "0") {
            Some(status) => self.fault_here(fixed, atom, format!("the program exited with `ExitFailure {status}`")),
            None => self.end = Some(End::Value),
        }
    }
}
