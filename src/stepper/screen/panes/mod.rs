//! The parts of the screen. A pane is built from a state and a width, says how many rows it wishes for,
//! and then draws within any area, however small.

pub mod bars;
pub mod derivation;
pub mod expression;
pub mod graph;
pub mod output;
pub mod rules;
pub mod source;
pub mod strip;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::theme::Theme;
use crate::view::terminal::boxes::Ink;
use crate::view::text;

/// Draws a line in a row of an area, if the area has that row.
pub fn line(area: Rect, row: u16, line: &Line, buffer: &mut Buffer) {
    if row < area.height && area.width > 0 {
        buffer.set_line(area.x, area.y + row, line, area.width);
    }
}

/// Draws as many of the lines as the area has rows.
pub fn lines(area: Rect, lines: &[Line], buffer: &mut Buffer) {
    (0..area.height).zip(lines).for_each(|(row, next)| line(area, row, next, buffer));
}

/// Draws a pane's title, with a note at its right end, and gives the area beneath it.
pub fn titled(area: Rect, title: &str, note: &str, theme: Theme, buffer: &mut Buffer) -> Rect {
    let (stroke, faint) = (theme.glyphs().lines[12], theme.ink(Ink::Faint));
    let room = usize::from(area.width).saturating_sub(text::width(title) + 3);
    let note = text::cut(note, room.saturating_sub(4), theme.ascii);
    let note = if note.is_empty() { note } else { format!(" {note} {stroke}") };
    let spans = vec![
        Span::styled(stroke, faint),
        Span::styled(format!(" {title} "), theme.ink(Ink::Strong)),
        Span::styled(stroke.repeat(room - text::width(&note)) + &note, faint),
    ];
    line(area, 0, &Line::from(spans), buffer);
    Rect { y: area.y + area.height.min(1), height: area.height.saturating_sub(1), ..area }
}
