//! The state as an expression, with its redex marked, and the bindings so far.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::engine::Snapshot;
use crate::stepper::side::Side;
use crate::stepper::theme::Theme;
use crate::view::boxes::Ink;
use crate::view::text;

/// The most columns that a row leaves empty so as not to break a word.
const RAGGED: usize = 8;

pub fn has_bindings(side: &Side) -> bool {
    side.preview.iter().chain([&side.state]).any(|state| !state.bindings.is_empty())
}

/// The rows, title included, in which no early state of the run would be cut.
pub fn rows_wanted(side: &Side, width: u16) -> u16 {
    let longest = side.preview.iter().map(|state| state.term.text.len()).max().unwrap_or(0);
    longest.div_ceil(usize::from(width.saturating_sub(2).max(1))).min(6) as u16 + 2 + u16::from(has_bindings(side))
}

pub fn draw(state: &Snapshot, mut area: Rect, theme: Theme, buffer: &mut Buffer) {
    let width = usize::from(area.width.saturating_sub(2));
    if !state.bindings.is_empty() && area.height > 1 {
        let bindings = text::printable(&text::equations(&state.bindings), theme.ascii);
        let bindings = text::cut(&bindings, width.saturating_sub(7), theme.ascii);
        let spans =
            vec![Span::styled(" bound  ", theme.ink(Ink::Faint)), Span::styled(bindings, theme.ink(Ink::Changed))];
        super::line(area, area.height - 1, &Line::from(spans), buffer);
        area.height -= 1;
    }
    let has_overline = area.height > 1 && state.term.redex.is_some();
    let rows = usize::from(area.height) - usize::from(has_overline);
    // A row may end a little early, at a space or before a wide character.
    let slack = rows.saturating_sub(1) * RAGGED.min(width / 4 + 1);
    let parts = text::around_redex(&state.term, (width * rows).saturating_sub(slack), theme.ascii);
    let mut rest = parts.each_ref().map(String::as_str);
    let (mut row, mut needs_overline) = (0, has_overline);
    for _ in 0..rows {
        let row_width = row_width(&rest.concat(), width);
        let [before, redex, after] = take_row(&mut rest, row_width);
        // Only the first row of a redex has room for a line beneath it; the others are underlined.
        let is_overlined = !redex.is_empty() && std::mem::take(&mut needs_overline);
        let style = if is_overlined { theme.ink(Ink::Next) } else { theme.ink(Ink::Next).underlined() };
        let spans = vec![Span::raw(" "), Span::raw(before), Span::styled(redex, style), Span::raw(after)];
        super::line(area, row, &Line::from(spans), buffer);
        row += 1;
        if is_overlined {
            let mark = " ".repeat(1 + text::width(before)) + &theme.glyphs().overline.repeat(text::width(redex));
            super::line(area, row, &Line::styled(mark, theme.ink(Ink::Next)), buffer);
            row += 1;
        }
    }
}

fn row_width(rest: &str, width: usize) -> usize {
    let fitting = text::head(rest, width);
    let to_space = fitting.rfind(' ').filter(|_| fitting.len() < rest.len()).map(|at| text::width(&fitting[..=at]));
    to_space.filter(|&columns| width - columns < RAGGED.min(width / 4 + 1)).unwrap_or(width)
}

/// Takes from the front of consecutive texts as much as fills a row.
fn take_row<'a>(parts: &mut [&'a str; 3], mut room: usize) -> [&'a str; 3] {
    parts.each_mut().map(|part| {
        let taken = text::head(part, room);
        *part = &part[taken.len()..];
        room = if part.is_empty() { room - text::width(taken) } else { 0 };
        taken
    })
}
