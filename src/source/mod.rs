//! Source texts, places in them, and messages about those places.

mod decode;
mod diagnostic;
mod excerpt;
mod wording;

use std::fmt;
use std::ops::Range;
use std::rc::Rc;

pub use decode::{MOST_BYTES, decode, is_wide};
pub use diagnostic::{Diagnostic, Style};
pub use excerpt::harmless;
pub use wording::{abridged, capitalised, counted, listed, nearest, quoted};

/// A tab advances to the next multiple of this many columns, as in Haskell.
pub const TAB_STOP: usize = 8;

const LIBRARY: &str = "<library>/";

/// A decoded text whose lines end in `\n`.
pub struct Source {
    /// A path as the user wrote it, or a label such as `<query>`.
    pub name: String,
    pub text: String,
    /// The file that it was read from, if any. Its modules lie beside that.
    pub path: std::cell::OnceCell<std::path::PathBuf>,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Rc<Self> {
        Rc::new(Self { name: name.into(), text: text.into(), path: Default::default() })
    }

    /// A part of the Haskell library, or of what it derives.
    pub fn library(part: &str, text: impl Into<String>) -> Rc<Self> {
        Self::new(format!("{LIBRARY}{part}"), text)
    }

    pub fn is_library(&self) -> bool {
        self.name.starts_with(LIBRARY)
    }
}

/// Whether a file's name has one of these endings, in either case.
pub fn has_extension(path: impl AsRef<std::path::Path>, endings: &[&str]) -> bool {
    path.as_ref().extension().is_some_and(|own| endings.iter().any(|ending| own.eq_ignore_ascii_case(ending)))
}

/// A place in a source. It keeps the source alive, so a message needs no table of files.
#[derive(Clone)]
pub struct Span {
    pub source: Rc<Source>,
    start: u32,
    end: u32,
}

impl Span {
    pub fn new(source: &Rc<Source>, bytes: Range<usize>) -> Self {
        Self { source: source.clone(), start: bytes.start as u32, end: bytes.end as u32 }
    }

    pub fn bytes(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn text(&self) -> &str {
        &self.source.text[self.bytes()]
    }

    /// The line that it starts on, counted from 1.
    pub fn line(&self) -> usize {
        1 + self.source.text[..self.start as usize].matches('\n').count()
    }

    /// `file:line`.
    pub fn place(&self) -> String {
        format!("{}:{}", self.source.name, self.line())
    }

    pub fn contains(&self, other: &Span) -> bool {
        Rc::ptr_eq(&self.source, &other.source) && self.start <= other.start && other.end <= self.end
    }

    /// From the start of this span to the start of one inside it.
    pub fn until(&self, inner: &Span) -> Span {
        Span { end: inner.start.clamp(self.start, self.end), ..self.clone() }
    }

    /// From the start of this span to the end of a later one.
    pub fn to(&self, last: &Span) -> Span {
        Span { end: last.end, ..self.clone() }
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{:?}", self.source.name, self.bytes())
    }
}
