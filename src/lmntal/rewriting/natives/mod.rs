//! Carrying out `><`, the callbacks, and the operations that the standard modules cannot write as rules.

mod arrays;
mod ports;
mod sets;

use std::rc::Rc;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::fire::Changes;
use super::pieces::Content;
use super::world::World;
use crate::engine::{End, Limit};
use crate::lmntal::arithmetic::Operation;
use crate::lmntal::graph::{AtomRef, Graph, MembraneRef, Port};
use crate::lmntal::label::{Functor, Label, Symbols};
use crate::lmntal::object::Object;
use crate::lmntal::rules::Rules;
use crate::lmntal::rules::index::Change;
use crate::lmntal::rules::native::{Native, TextFunction};
use crate::source::Diagnostic;

pub struct Natives<'a> {
    pub graph: &'a mut Graph,
    pub rules: &'a Rules,
    pub symbols: &'a Symbols,
    pub changes: &'a mut Changes,
    pub world: &'a mut World,
    pub max_size: u64,
    pub step: u64,
}

enum Outcome {
    Atom(Label),
    List(Vec<Label>),
}

impl Natives<'_> {
    /// Says whether `zerostep` was among them.
    pub fn run(&mut self) -> bool {
        let mut lifts = Vec::new();
        for (atom, native) in std::mem::take(&mut self.changes.natives) {
            let mut done = Ok(());
            match native {
                Native::ZeroStep => lifts.push(atom),
                Native::Port(operation) => self.use_port(atom, operation),
                Native::Array(operation) => done = self.use_array(atom, operation),
                Native::Set(operation) => done = self.use_set(atom, operation),
                _ => self.carry_out(atom, native),
            }
            if let Err(message) = done {
                self.world.end = Some(End::Error(Diagnostic::error(message)));
            }
        }
        // These come last, since a membrane may vanish with other such atoms in it.
        for &atom in lifts.iter().rev() {
            if self.graph.atom(atom).is_live {
                self.lift_rules(atom);
            }
        }
        !lifts.is_empty()
    }

    fn operand(&self, atom: AtomRef, index: usize) -> Label {
        self.graph.label(self.graph.peers(atom)[index].atom)
    }

    /// Removes the unary atoms at the first links.
    fn take<const COUNT: usize>(&mut self, atom: AtomRef) -> [Label; COUNT] {
        std::array::from_fn(|index| {
            let label = self.operand(atom, index);
            self.graph.remove_atom(self.graph.peers(atom)[index].atom);
            label
        })
    }

    /// Replaces the atom by unary ones at its last links.
    fn give<const COUNT: usize>(&mut self, atom: AtomRef, results: [Label; COUNT]) {
        let (arity, membrane) = (self.graph.atom(atom).arity, self.graph.atom(atom).membrane);
        for (index, result) in (arity - COUNT as u32..).zip(results) {
            self.put(Outcome::Atom(result), self.graph.peer(Port { atom, index }), membrane);
        }
        self.graph.remove_atom(atom);
    }

    /// Counts the work of copying, if the object is shared.
    fn change<'a>(&mut self, label: &'a mut Label) -> Option<&'a mut Object> {
        if matches!(label, Label::Object(object) if Rc::strong_count(object) > 1) {
            self.world.effort += label.bytes() / 16;
        }
        label.object_mut()
    }

    fn symbol(&self, name: &str) -> Label {
        Label::Symbol(self.symbols.find(&name.into(), 1).expect("the module provides it"))
    }

    /// The membrane beside an atom that its link leads into.
    fn entered(&self, port: Port) -> Option<MembraneRef> {
        let (graph, home) = (&*self.graph, self.graph.atom(port.atom).membrane);
        graph.outwards(graph.atom(graph.peer(port).atom).membrane).find(|&inner| graph.membrane(inner).parent == home)
    }

    fn carry_out(&mut self, atom: AtomRef, native: Native) {
        let (peers, membrane) = (self.graph.peers(atom).to_vec(), self.graph.atom(atom).membrane);
        let labels: Vec<Label> = peers.iter().map(|peer| self.graph.label(peer.atom)).collect();
        let inputs = match (native, &labels[..]) {
            (Native::Merge, &[Label::Hyperlink(first), Label::Hyperlink(second)])
                if peers.iter().all(|peer| self.graph.atom(peer.atom).membrane == membrane) =>
            {
                self.graph.merge_hyperlinks(first, second);
                0..2
            }
            (Native::Range, [from, to, _]) => {
                if !self.range(from, to, Port { atom, index: 2 }) {
                    return self.overflow();
                }
                0..2
            }
            (Native::Draw, [bound, _]) => {
                self.world.seed = ChaCha8Rng::seed_from_u64(self.world.seed).next_u64();
                let drawn = (u128::from(self.world.seed) * clamped(bound) as u128) >> 64;
                self.put(Outcome::Atom(Label::Int(drawn as i64)), peers[1], membrane);
                0..1
            }
            (Native::Seed, [seed]) => {
                self.world.seed = clamped(seed) as u64;
                0..1
            }
            (Native::Time, _) => {
                let seconds = self.world.input.time(self.world.clock_readings).as_secs_f64();
                self.world.clock_readings += 1;
                // Readings of the clock are kept for going back, so every fourth counts as one atom.
                self.graph.size += u64::from(self.world.clock_readings.is_multiple_of(4));
                self.put(Outcome::Atom(Label::float(seconds)), peers[1], membrane);
                0..1
            }
            (Native::CopyMembrane | Native::KillMembrane, [_, tag, ..]) => {
                self.tag_links(atom, native, tag);
                1..2
            }
            (Native::Text(function), [inputs @ .., _]) => {
                if let Some(outcome) = self.compute(function, inputs) {
                    self.put(outcome, peers[inputs.len()], membrane);
                } else {
                    return self.overflow();
                }
                0..inputs.len()
            }
            // `><` between other things is an ordinary atom.
            _ => return,
        };
        peers[inputs].iter().for_each(|peer| self.graph.remove_atom(peer.atom));
        self.graph.remove_atom(atom);
    }

    /// Ends the run at `max-size`, without first taking the memory.
    fn overflow(&mut self) {
        self.graph.size = self.graph.size.max(self.max_size.saturating_add(1));
    }

    fn add(&mut self, label: &Label, arity: u32, membrane: MembraneRef) -> AtomRef {
        let atom = self.graph.add_atom(label, arity, membrane);
        self.graph.set_origin(atom, true, 0);
        atom
    }

    fn put(&mut self, outcome: Outcome, mut holder: Port, membrane: MembraneRef) {
        let (elements, last) = match outcome {
            Outcome::Atom(label) => (Vec::new(), label),
            Outcome::List(elements) => (elements, Label::Symbol(Functor::NIL)),
        };
        for element in elements {
            let (cell, element) =
                (self.add(&Label::Symbol(Functor::CONS), 3, membrane), self.add(&element, 1, membrane));
            self.graph.link(Port { atom: cell, index: 0 }, Port { atom: element, index: 0 });
            self.graph.link(Port { atom: cell, index: 2 }, holder);
            holder = Port { atom: cell, index: 1 };
        }
        let last = self.add(&last, 1, membrane);
        self.graph.link(Port { atom: last, index: 0 }, holder);
    }

    /// Copies the term behind `port` for each number of the range. Says whether there was room.
    fn range(&mut self, from: &Label, to: &Label, port: Port) -> bool {
        let (holder, membrane) = (Content::behind(self.graph, port), self.graph.atom(port.atom).membrane);
        let exactly =
            |operation: Operation, left, right: &Label| operation.apply(left, right).expect("they are integers");
        let last = clamped(&exactly(Operation::Subtract, to, from));
        let size = (i128::from(last) + 1) * i128::from(1 + from.bytes() / 64 + self.graph.weigh(&holder.atoms, 0));
        if size > self.max_size.into() {
            return false;
        }
        for offset in 0..=last {
            let copy = holder.copy_into(self.graph, membrane);
            self.put(Outcome::Atom(exactly(Operation::Add, from, &Label::Int(offset))), copy.ends[0], membrane);
        }
        holder.remove(self.graph);
        true
    }

    /// Copies or drops the membrane that the atom's first link enters, and puts a tag on each free link.
    fn tag_links(&mut self, atom: AtomRef, native: Native, tag: &Label) {
        let handle = Port { atom, index: 0 };
        let target = self.entered(handle).expect("the rule has matched it");
        let (home, graph) = (self.graph.atom(atom).membrane, &mut *self.graph);
        let original = Content::of_membrane(graph, target);
        if native == Native::KillMembrane {
            let outer: Vec<Port> = original.ends.iter().map(|&end| graph.peer(end)).collect();
            original.remove(graph);
            for port in outer.into_iter().filter(|&port| port != handle) {
                self.put(Outcome::Atom(tag.clone()), port, home);
            }
            return;
        }
        let copy = original.copy_into(graph, home);
        copy.order_like(&original, graph);
        self.changes.note_copies(graph, &copy.membranes);
        self.changes.note(Change::Rearranged, [target]);
        let name = &self.symbols[tag.functor()].name;
        let tag = self.symbols.find(name, 3).or(self.symbols.find(&"copied".into(), 3)).expect("the module names it");
        let mut joint = handle;
        for (&end, &copied) in original.ends.iter().zip(&copy.ends) {
            let (outer, made) = (self.graph.peer(end), self.add(&Label::Symbol(tag), 3, home));
            self.graph.ports(made).zip([end, copied, outer]).for_each(|(port, peer)| self.graph.link(port, peer));
            joint = if outer == handle { Port { atom: made, index: 2 } } else { joint };
        }
        self.graph.link(joint, self.graph.peer(Port { atom, index: 2 }));
    }

    /// `None` if the result is too large.
    fn compute(&self, function: TextFunction, inputs: &[Label]) -> Option<Outcome> {
        let texts: Vec<String> = inputs.iter().map(|label| self.symbols.spell(label)).collect();
        let (text, room) = (&texts[0], self.max_size.saturating_mul(64));
        let label = match function {
            TextFunction::Spell => Label::text(text),
            TextFunction::ReadInteger => {
                let text = text.trim_start();
                let sign = usize::from(text.starts_with(['-', '+']));
                let end =
                    text[sign..].find(|letter: char| !letter.is_ascii_digit()).map_or(text.len(), |end| sign + end);
                Label::integer(
                    (end as u64 <= Limit::INTEGER_BITS / 64).then(|| text[..end].parse().unwrap_or_default())?,
                )
            }
            TextFunction::ReadFloat => Label::float(leading_float(text.trim_start())),
            TextFunction::Concatenate => Label::text(texts.concat()),
            TextFunction::Slice => {
                let [from, to] = [1, 2].map(|at| clamped(&inputs[at]).max(0) as usize);
                Label::text(text.chars().take(to).skip(from).collect::<String>())
            }
            TextFunction::Length => Label::Int(text.chars().count() as i64),
            TextFunction::Reverse => Label::text(text.chars().rev().collect::<String>()),
            TextFunction::Replace if texts[1].is_empty() => Label::text(text),
            TextFunction::Replace => {
                let size = text.matches(&texts[1]).count() as u64 * texts[2].len() as u64;
                Label::text((size <= room).then(|| text.replace(&texts[1], &texts[2]))?)
            }
            TextFunction::Letter => {
                let letter = u32::try_from(clamped(&inputs[0])).ok().and_then(char::from_u32);
                Label::text(letter.unwrap_or(char::REPLACEMENT_CHARACTER))
            }
            TextFunction::Split | TextFunction::Codes => {
                let most = usize::try_from(self.max_size / 2).unwrap_or(usize::MAX);
                let parts: Box<dyn Iterator<Item = Label>> = match texts.get(1) {
                    None => Box::new(text.chars().map(|letter| Label::Int(u32::from(letter).into()))),
                    Some(gap) if gap.is_empty() => Box::new(text.chars().map(Label::text)),
                    Some(gap) => Box::new(text.split(gap).map(Label::text)),
                };
                let parts: Vec<Label> = parts.take(most).collect();
                return (parts.len() < most).then_some(Outcome::List(parts));
            }
        };
        Some(Outcome::Atom(label))
    }
}

/// The longest number at the start of a text, or else 0. One that is too large gives the largest float.
fn leading_float(text: &str) -> f64 {
    let after = |at: usize, signs: &[char]| at + usize::from(text[at..].starts_with(signs));
    let after_digits = |at: usize| at + text[at..].bytes().take_while(u8::is_ascii_digit).count();
    let fraction = after_digits(after(after_digits(after(0, &['+', '-'])), &['.']));
    let exponent = after_digits(after(after(fraction, &['e', 'E']), &['+', '-']));
    let number: Option<f64> = [exponent, fraction].into_iter().find_map(|end| text[..end].parse().ok());
    number.unwrap_or(0.0).clamp(f64::MIN, f64::MAX)
}

/// A hyperlink lives only as long as it has ends in the graph, and objects do not nest.
fn storable(label: Label, holder: &str) -> Result<Label, String> {
    match label {
        Label::Hyperlink(_) => Err(format!("{holder} cannot hold a hyperlink")),
        Label::Object(_) => Err(format!("{holder} cannot hold an array, a set or a string port")),
        _ => Ok(label),
    }
}

/// The nearest 64-bit integer.
fn clamped(integer: &Label) -> i64 {
    match integer {
        Label::Int(small) => *small,
        Label::Big(big) if big.sign() == num_bigint::Sign::Minus => i64::MIN,
        _ => i64::MAX,
    }
}
