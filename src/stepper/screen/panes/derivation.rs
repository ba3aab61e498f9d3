//! The derivation so far. It ends in the present state, and earlier lines scroll out at the top.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line as Row, Span};

use super::expression::{labelled_bindings, wrapped_bindings};
use crate::run::Line;
use crate::stepper::screen::forecast::Room;
use crate::stepper::screen::heights::{self, Wish};
use crate::stepper::screen::theme::Theme;
use crate::stepper::session::side::Side;
use crate::view::derivation::{Part, rows};
use crate::view::terminal::boxes::Ink;
use crate::view::text;

pub struct DerivationPane {
    rows: Vec<Row<'static>>,
    /// Where the present line begins, and where its redex does.
    present: usize,
    redex: usize,
    /// Whether the rows begin with the query.
    is_whole: bool,
    number: Option<usize>,
    room: Room,
}

impl DerivationPane {
    /// `ending` goes beneath the last line.
    pub fn new(side: &Side, ending: Vec<Row<'static>>, room: Room) -> Self {
        let (state, theme, columns) = (&side.state, room.theme, usize::from(room.width).saturating_sub(2));
        let mut earlier = side.derived.iter().flat_map(|derived| derived.up_to(state.step).rev()).peekable();
        // Between two lines, the state is shown beneath the last one, unless it reads the same.
        let is_present =
            |line: &&Line| line.step == state.step || (line.depth == 0 && line.term.text == state.term.text);
        let mut present = earlier.next_if(is_present).cloned().unwrap_or_else(|| {
            let by = (state.step > 0).then(|| "between two lines".to_string());
            Line { step: state.step, term: state.term.clone(), by, ..Line::default() }
        });
        if present.step != state.step {
            (present.term, present.brief) = (state.term.clone(), None);
        }
        let selection = side.with_selection(present.shown());
        let underline = theme.underline(selection.is_some());
        present.brief = selection.or(present.brief);
        let (mut own, redex) = styled(&present, Some(underline), columns, theme);
        own.extend(labelled_bindings(wrapped_bindings(state, columns, theme), columns, 2, theme));
        own.extend(ending);
        let (mut above, mut is_whole) = (Vec::new(), present.by.is_none());
        for line in earlier {
            if above.len() > usize::from(room.rows) {
                break;
            }
            above.splice(..0, styled(line, None, columns, theme).0);
            is_whole = line.by.is_none();
        }
        let (present, redex) = (above.len(), above.len() + redex);
        above.extend(own);
        Self { rows: above, present, redex, is_whole, number: side.line_number(), room }
    }

    /// Earlier lines get the rows that the membranes leave.
    pub fn wish(&self, left: u16) -> Wish {
        let (own, half) = (self.rows.len() - self.present, self.room.rows / 2);
        let whole = self.rows.len().min(own.max(half.into()));
        Wish::new(whole, 2, own.min(4), half, left.max(heights::rows(whole)))
    }

    /// The first row to show in this many.
    fn first_row(&self, height: u16) -> usize {
        let height = usize::from(height);
        self.rows.len().saturating_sub(height).min(self.present.max((self.redex + 2).saturating_sub(height.max(2))))
    }

    pub fn note(&self, height: u16) -> String {
        let number = self.number.filter(|&number| number > 0).map(|number| format!("line {number}"));
        let more = (!self.is_whole || self.first_row(height) > 0)
            .then(|| format!("more {}", self.room.theme.glyphs().heads[0]));
        number.into_iter().chain(more).collect::<Vec<_>>().join(", ")
    }

    pub fn draw(&self, area: Rect, buffer: &mut Buffer) {
        super::lines(area, &self.rows[self.first_row(area.height)..], buffer);
    }
}

/// The rows of a line, and the first with its redex. Only the present line has an `underline` in a row of its own.
fn styled(line: &Line, underline: Option<(&str, Style)>, columns: usize, theme: Theme) -> (Vec<Row<'static>>, usize) {
    let (mut styled, mut first_marked) = (Vec::new(), None);
    for (part, [before, redex, after]) in rows(line, columns, theme.ascii) {
        let own = underline.filter(|_| part == Part::Term);
        let plain = theme.ink(if part == Part::Reason { Ink::Link } else { Ink::Plain });
        let is_overlined = own.is_some() && !redex.is_empty() && first_marked.is_none();
        let (stroke, marked) = own.unwrap_or(("", plain));
        let mark = " ".repeat(1 + text::width(&before)) + &stroke.repeat(text::width(&redex));
        let marked = if is_overlined { marked } else { marked.underlined() };
        styled.push(Row::from(vec![
            Span::raw(" "),
            Span::styled(before, plain),
            Span::styled(redex, marked),
            Span::styled(after, plain),
        ]));
        if is_overlined {
            first_marked = Some(styled.len() - 1);
            styled.push(Row::styled(mark, marked));
        }
    }
    (styled, first_marked.unwrap_or(0))
}
