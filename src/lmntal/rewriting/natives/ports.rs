//! The operations of the module `io`. One that does not fit its port, such as printing to `stdin`, does nothing.

use std::rc::Rc;

use super::{Natives, clamped};
use crate::lmntal::graph::{AtomRef, Port};
use crate::lmntal::label::Label;
use crate::lmntal::object::Object;
use crate::lmntal::reader::{Reader, Unit};
use crate::lmntal::rewriting::PAUSE_AFTER;
use crate::lmntal::rewriting::pieces::Content;
use crate::lmntal::rules::native::PortOperation;
use crate::lmntal::show::Terms;

/// The characters of a line or a token that the stepper tells.
const TOLD: usize = 60;

impl Natives<'_> {
    pub(super) fn use_port(&mut self, atom: AtomRef, operation: PortOperation) {
        match operation {
            PortOperation::Print => {
                let [mut port, label] = self.take(atom);
                self.print(&mut port, &self.symbols.spell(&label));
                self.give(atom, [port]);
            }
            PortOperation::Read(unit) => {
                let [mut port] = self.take(atom);
                let bytes = self.read(&mut port, unit);
                self.give(atom, [port, self.label_of(bytes, unit)]);
            }
            PortOperation::Unread => {
                let [mut port, byte] = self.take(atom);
                // The end of the input, -1, cannot be put back.
                if let Ok(byte) = u8::try_from(clamped(&byte)) {
                    if self.is_stdin(&port) {
                        self.world.stdin.put_back(byte);
                    } else if let Some(Object::Reader(reader)) = port.object_mut() {
                        reader.put_back(byte);
                    }
                }
                self.give(atom, [port]);
            }
            PortOperation::OpenInput => {
                let [text] = self.take(atom);
                self.give(atom, [Label::object(Object::Reader(Reader::new(&self.symbols.spell(&text))))]);
            }
            PortOperation::OpenOutput => self.give(atom, [Label::object(Object::Writer(String::new()))]),
            PortOperation::Written => {
                let [port] = self.take(atom);
                let text = match port.as_object() {
                    Some(Object::Writer(text)) => Label::text(text),
                    _ => self.symbol("error"),
                };
                self.give(atom, [port, text]);
            }
            PortOperation::ShowMembrane => {
                let membrane = self.entered(Port { atom, index: 0 }).expect("the rule has matched it");
                let text = Terms::new(self.graph, self.rules).membrane_text(membrane);
                self.world.effort += self.graph.size;
                Content::of_membrane(self.graph, membrane).remove(self.graph);
                self.give(atom, [Label::text(text)]);
            }
        }
    }

    fn is_stdin(&self, port: &Label) -> bool {
        &*self.symbols[port.functor()].name == "<stdin>"
    }

    fn print(&mut self, port: &mut Label, text: &str) {
        if let Some(Object::Writer(written)) = port.object_mut() {
            *written += text;
        } else if port.as_object().is_none() && !self.is_stdin(port) {
            let before = self.world.printed.len();
            self.world.printed += text;
            self.graph.size += (self.world.printed.len() / 64 - before / 64) as u64;
            // The runner must show this before a read waits for an answer to it.
            self.world.effort += if self.rules.reads_input { PAUSE_AFTER } else { 0 };
        }
    }

    fn read(&mut self, port: &mut Label, unit: Unit) -> Option<Vec<u8>> {
        if let Some(Object::Reader(reader)) = port.object_mut() {
            return reader.read(unit, &mut || None);
        } else if !self.is_stdin(port) {
            return None;
        }
        let mut stdin = std::mem::take(&mut self.world.stdin);
        // Each line is kept for going back, so it counts towards the size.
        let bytes = stdin.read(unit, &mut || -> Option<Rc<str>> {
            let line = (self.graph.size <= self.max_size).then(|| self.world.next_line())??;
            self.graph.size += 1 + line.len() as u64 / 64;
            Some(line)
        });
        self.world.stdin = stdin;
        let told = |bytes: &Vec<u8>| {
            let text: String = String::from_utf8_lossy(bytes).chars().take(TOLD).collect();
            format!("the program reads {text:?}")
        };
        self.world.tell(self.step, bytes.as_ref().map_or_else(|| "the input has ended".into(), told));
        bytes
    }

    fn label_of(&self, bytes: Option<Vec<u8>>, unit: Unit) -> Label {
        match (unit, bytes) {
            (Unit::Byte, bytes) => Label::Int(bytes.map_or(-1, |bytes| bytes[0].into())),
            (_, None) => self.symbol("eof"),
            (Unit::Character, Some(bytes)) if bytes.is_ascii() => self.symbol(&String::from_utf8_lossy(&bytes)),
            (_, Some(bytes)) => Label::text(String::from_utf8_lossy(&bytes)),
        }
    }
}
