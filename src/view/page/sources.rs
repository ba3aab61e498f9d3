//! The program text that a page shows: a small file of the user's whole, and else the lines around a firing.

use std::ops::Range;
use std::rc::Rc;

use serde_json::{Value, json};

use super::embedded;
use crate::source::{Source, Span};
use crate::view::figures::svg::escape;

/// A file up to this size is shown whole.
const WHOLE_BYTES: usize = 16_000;
/// The most lines before and after a firing's own, and the most bytes in all.
const AROUND: usize = 6;
const EXCERPT_BYTES: usize = 2_000;

struct Excerpt {
    source: Rc<Source>,
    bytes: Range<usize>,
}

impl Excerpt {
    fn text(&self) -> &str {
        &self.source.text[self.bytes.clone()]
    }

    fn json(&self) -> Value {
        json!({"name": self.source.name, "text": self.text()})
    }
}

pub struct Sources {
    /// It is the page's title already, so it never takes the program's place.
    query: String,
    excerpts: Vec<Excerpt>,
    /// The bytes of the page that are left for them.
    room: usize,
}

impl Sources {
    pub fn new(query: &str, room: usize) -> Self {
        Self { query: query.into(), excerpts: Vec::new(), room }
    }

    /// The index of an excerpt with this place, and the place in it as a script counts. `None` once the room is used up.
    pub fn locate(&mut self, span: &Span) -> Option<[usize; 3]> {
        let (source, bytes) = (&span.source, span.bytes());
        if source.text.trim() == self.query {
            return None;
        }
        let holds = |known: &Excerpt| Rc::ptr_eq(&known.source, source) && known.bytes.contains(&bytes.start);
        let index = self.excerpts.iter().position(holds).or_else(|| {
            let is_whole = !source.is_library() && source.text.len() <= WHOLE_BYTES;
            let choices = is_whole.then_some(0..source.text.len()).into_iter().chain([around(&source.text, &bytes)]);
            choices.map(|bytes| Excerpt { source: source.clone(), bytes }).find_map(|excerpt| self.add(excerpt))
        })?;
        let excerpt = &self.excerpts[index];
        let units = |end: usize| source.text[excerpt.bytes.start..end.min(excerpt.bytes.end)].encode_utf16().count();
        Some([index, units(bytes.start), units(bytes.end)])
    }

    fn add(&mut self, excerpt: Excerpt) -> Option<usize> {
        // It may be in the markup as well.
        let bytes = embedded(&excerpt.json()).len() + escape(excerpt.text()).len();
        self.room = self.room.checked_sub(bytes)?;
        self.excerpts.push(excerpt);
        Some(self.excerpts.len() - 1)
    }

    /// The one to show at the start: its index, its name and its text. The user's own file goes first.
    pub fn first(&self) -> Option<(usize, &str, &str)> {
        let (index, excerpt) =
            self.excerpts.iter().enumerate().min_by_key(|(_, it)| it.source.name.starts_with('<'))?;
        Some((index, &excerpt.source.name, excerpt.text()))
    }

    pub fn json(&self) -> String {
        embedded(&self.excerpts.iter().map(Excerpt::json).collect())
    }
}

/// The lines of these bytes, and those next to them up to an empty one or a pragma.
pub fn around(text: &str, bytes: &Range<usize>) -> Range<usize> {
    let belongs = |line: &&str| !line.trim().is_empty() && !line.starts_with("{-#");
    let length = |lines: &mut dyn Iterator<Item = &str>| {
        let own = lines.next().map_or(0, str::len);
        own + lines.take(AROUND).take_while(belongs).map(|line| line.len() + 1).sum::<usize>()
    };
    let start = bytes.start - length(&mut text[..bytes.start].rsplit('\n')).min(EXCERPT_BYTES / 4);
    let end = bytes.end + length(&mut text[bytes.end..].split('\n'));
    text.ceil_char_boundary(start)..text.floor_char_boundary(end.min(start + EXCERPT_BYTES))
}
