//! Reading and writing whole files. Handles are made from these in the library.

use std::collections::BTreeMap;
use std::path::Path;
use std::rc::Rc;

use crate::compile::ShapeId;
use crate::engine::{End, FileError, Limit};
use crate::machine::store::term::{AtomId, Term};
use crate::machine::{Fixed, Machine};
use crate::source::Diagnostic;
use crate::tree::Builtin;

/// The files that a run has written, whole. It reads those from here, so going back takes the writing back.
#[derive(Clone, Default)]
pub struct WrittenFiles {
    contents: BTreeMap<Rc<Path>, Rc<Vec<u8>>>,
    bytes: usize,
}

impl WrittenFiles {
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn add_to_key(&self, key: &mut Vec<u8>) {
        for (path, bytes) in &self.contents {
            for part in [path.as_os_str().as_encoded_bytes(), bytes] {
                key.extend(part.len().to_le_bytes().iter().chain(part));
            }
        }
    }
}

impl Machine {
    /// Gives the result of the action, unless it has failed.
    pub(super) fn use_file(&mut self, fixed: &Fixed, atom: AtomId, effect: Builtin) -> Option<Term> {
        let most = fixed.settings.max_size.min(Limit::FILE_BYTES as u64) as usize;
        let (name, _) = self.graph.text_of(self.graph.argument(atom, 0), most);
        let (verb, result) = match effect {
            Builtin::ReadFile => ("read the file", self.read_file(fixed, &name, most)),
            _ => ("wrote to the file", self.write_file(fixed, &name, atom, effect == Builtin::AppendFile, most)),
        };
        // The runner must get the chance to be interrupted between two slow calls.
        self.meter.spend(1 << 10);
        match result {
            Ok(_) => self.world.last_effect = Some((self.meter.steps(), verb, name.into())),
            Err(FileError::Limit(limit)) => self.end = Some(End::Limit(limit)),
            Err(FileError::Refused { location, kind, ref text }) => {
                let error = Diagnostic::error(format!("{name}: {location}: {kind} ({text})"));
                self.fault(fixed, atom, error, &["IOFailure", &name, location, kind, text]);
            }
        }
        result.ok()
    }

    fn read_file(&mut self, fixed: &Fixed, name: &str, most: usize) -> Result<Term, FileError> {
        let (files, path) = (&fixed.input.files, fixed.input.files.path(name));
        let written = self.world.files.contents.get(&path).cloned();
        let bytes = written.map_or_else(|| files.read(&path), Ok)?;
        let text = std::str::from_utf8(&bytes).map_err(|_| FileError::Refused {
            location: "hGetContents",
            kind: "invalid argument",
            text: "invalid byte sequence".into(),
        })?;
        if text.chars().count() > most {
            return Err(FileError::Limit(Limit::Size(most as u64)));
        }
        Ok(self.graph.add_text(text, Term::symbol(ShapeId::NIL)))
    }

    fn write_file(
        &mut self,
        fixed: &Fixed,
        name: &str,
        atom: AtomId,
        appends: bool,
        most: usize,
    ) -> Result<Term, FileError> {
        let (files, path) = (&fixed.input.files, fixed.input.files.path(name));
        let (text, rest) = self.graph.text_of(self.graph.argument(atom, 1), 4 * most);
        let written = &mut self.world.files;
        if written.bytes + text.len() > Limit::FILE_BYTES {
            return Err(FileError::Limit(Limit::FileBytes));
        } else if rest != Term::symbol(ShapeId::NIL) {
            return Err(FileError::Limit(Limit::Size(most as u64)));
        }
        // What is appended to must be read before the disk changes.
        let is_first = appends && !written.contents.contains_key(&path);
        let earlier = is_first.then(|| files.read(&path).ok()).flatten().unwrap_or_default();
        files.write(name, text.as_bytes(), appends, self.world.is_scout)?;
        written.bytes += earlier.len() + text.len();
        let bytes = written.contents.entry(path).or_insert(earlier);
        if !appends {
            written.bytes -= std::mem::take(bytes).len();
        }
        Rc::make_mut(bytes).extend(text.bytes());
        Ok(Term::symbol(ShapeId::UNIT))
    }
}
