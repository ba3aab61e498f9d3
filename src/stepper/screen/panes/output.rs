//! What the program has printed so far, with the lines that were typed in between.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use unicode_segmentation::UnicodeSegmentation;

use crate::engine::Engine;
use crate::stepper::screen::heights::Wish;
use crate::stepper::screen::theme::Theme;
use crate::view::terminal::boxes::Ink;
use crate::view::text;

/// No more than the last of the output is laid out.
const MOST_BYTES: usize = 4_000;
const MOST_ROWS: usize = 12;

pub struct OutputPane {
    rows: Vec<Line<'static>>,
    /// Whether there is more above those.
    is_cut: bool,
    theme: Theme,
}

impl OutputPane {
    pub fn new(engine: &dyn Engine, width: u16, theme: Theme) -> Self {
        let output = engine.output();
        let start = output.floor_char_boundary(output.len().saturating_sub(MOST_BYTES));
        let typed = engine.lines_read(MOST_ROWS + 1);
        let (mut pieces, mut done) = (Vec::new(), start);
        for (at, line) in typed.iter().filter(|typed| typed.0 >= start) {
            let line = &line[line.floor_char_boundary(line.len().saturating_sub(MOST_BYTES))..];
            pieces.extend([(&output[done..*at], Ink::Plain), (line, Ink::Link)]);
            done = *at;
        }
        pieces.push((&output[done..], Ink::Plain));
        let mut rows = break_rows(&pieces, usize::from(width).saturating_sub(2), theme);
        let hidden = rows.len().saturating_sub(MOST_ROWS);
        Self { rows: rows.split_off(hidden), is_cut: start + hidden > 0, theme }
    }

    /// A program that has printed nothing takes no room.
    pub fn wish(&self) -> Wish {
        if self.rows.is_empty() { Wish::default() } else { Wish::new(self.rows.len(), 1, 0, 2, 0).titled() }
    }

    pub fn draw(&self, area: Rect, buffer: &mut Buffer) {
        let hidden = self.rows.len().saturating_sub(usize::from(area.height).saturating_sub(1));
        let more = format!("more {}", self.theme.glyphs().heads[0]);
        let area =
            super::titled(area, "Output", if self.is_cut || hidden > 0 { &more } else { "" }, self.theme, buffer);
        super::lines(area, &self.rows[hidden..], buffer);
    }
}

/// Breaks as a terminal would: at line breaks, and where a row is full.
fn break_rows(pieces: &[(&str, Ink)], width: usize, theme: Theme) -> Vec<Line<'static>> {
    let (mut rows, mut used) = (Vec::new(), None);
    for (piece, ink) in pieces {
        for character in piece.graphemes(true) {
            let is_break = character.ends_with('\n');
            let shown = if is_break { String::new() } else { text::printable(character, theme.ascii) };
            let columns = text::width(&shown);
            let column = used.filter(|used| used + columns <= width).unwrap_or_else(|| {
                rows.push(Line::from(" "));
                0
            });
            used = (!is_break).then_some(column + columns);
            rows.last_mut().into_iter().for_each(|row| row.push_span(Span::styled(shown.clone(), theme.ink(*ink))));
        }
    }
    rows
}
