//! A derivation as a person wrote it, cut into its lines.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::source::{Source, Span};

/// What people write between two lines. A sign comes before those that it starts with.
const SIGNS: [&str; 10] = ["==>", "=>", "=", "→", "⇒", "⟶", "⟹", "↦", "≡", "＝"];
/// How many of a line's last braces may open a reason.
const LAST_BRACES: usize = 16;

/// One line of a derivation, which may take several rows.
pub struct Written {
    /// Braces at the end hold a reason, a record or a block, so it can be read in several ways. The shortest is first.
    pub readings: Vec<Span>,
}

impl Written {
    pub fn span(&self) -> &Span {
        &self.readings[0]
    }
}

pub fn read(source: &Rc<Source>) -> Vec<Written> {
    let sheet = Sheet::new(&source.text);
    let mut lines: Vec<_> = sheet.parts().into_iter().map(|part| sheet.written(source, part)).collect();
    // The query may be left out, or have a sign too.
    if lines[0].span().text().is_empty() {
        lines.remove(0);
    }
    lines
}

struct Sheet<'a> {
    text: &'a str,
    /// For each `{`, the byte after its `}`. A reason is free text, so quotes do not count.
    closings: FxHashMap<usize, usize>,
}

impl<'a> Sheet<'a> {
    fn new(text: &'a str) -> Self {
        let (mut open, mut closings) = (Vec::new(), FxHashMap::default());
        for (at, brace) in text.match_indices(['{', '}']) {
            match brace {
                "{" => open.push(at),
                _ => closings.extend(open.pop().map(|start| (start, at + 1))),
            }
        }
        Self { text, closings }
    }

    fn row_end(&self, at: usize) -> usize {
        self.text[at..].find('\n').map_or(self.text.len(), |length| at + length + 1)
    }

    /// The first byte from `at` on that is no space, comment or reason.
    fn skip_asides(&self, mut at: usize) -> usize {
        loop {
            let rest = self.text[at..].trim_start();
            at = self.text.len() - rest.len();
            at = match self.closings.get(&at) {
                Some(&end) => end,
                None if rest.starts_with("--") || rest.starts_with("```") => self.row_end(at),
                None => return at,
            };
        }
    }

    /// What stands between the signs, without the work of guards, whose rows start with `?`.
    fn parts(&self) -> Vec<Range<usize>> {
        let (mut parts, mut start, mut end) = (Vec::new(), 0, None);
        let mut row = self.skip_asides(0);
        while row < self.text.len() {
            let rest = &self.text[row..];
            if let Some(sign) = sign(rest) {
                parts.push(start..end.take().unwrap_or(row));
                start = row + sign.len();
                row = self.skip_asides(start);
                continue;
            }
            if rest.strip_prefix('?').is_some_and(|rest| rest.starts_with(char::is_whitespace)) {
                end.get_or_insert(row);
            }
            let comments = self.text[row..self.row_end(row)].match_indices("{-");
            let last = comments.filter_map(|(at, _)| self.closings.get(&(row + at))).max().unwrap_or(&row);
            row = self.skip_asides(self.row_end(*last));
        }
        parts.push(start..end.unwrap_or(self.text.len()));
        parts
    }

    fn written(&self, source: &Rc<Source>, part: Range<usize>) -> Written {
        let start = self.skip_asides(part.start);
        if start >= part.end {
            return Written { readings: vec![Span::new(source, part.start..part.start)] };
        }
        let text = &self.text[start..part.end];
        let asides =
            ["{", " --", "\n--", "```"].into_iter().flat_map(|mark| text.rmatch_indices(mark).take(LAST_BRACES));
        let mut ends: Vec<_> = asides.map(|(at, _)| at).filter(|at| self.skip_asides(start + at) >= part.end).collect();
        ends.push(text.len());
        ends.sort_unstable();
        Written {
            readings: ends.iter().map(|&end| Span::new(source, start..start + text[..end].trim_end().len())).collect(),
        }
    }
}

/// The sign that a row starts with. `==` and `=:=` go on with the row above.
fn sign(row: &str) -> Option<&'static str> {
    let goes_on = |rest: &str| rest.starts_with(['=', ':', '<', '>']);
    SIGNS.into_iter().find(|sign| row.strip_prefix(sign).is_some_and(|rest| !goes_on(rest)))
}
