//! The state as an expression, with its redex marked, and the bindings so far.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::engine::{Snapshot, TermText};
use crate::stepper::screen::forecast::{Forecast, Room};
use crate::stepper::screen::heights::Wish;
use crate::stepper::screen::theme::Theme;
use crate::view::terminal::boxes::Ink;
use crate::view::text;

const BOUND: &str = " bound  ";

pub struct ExpressionPane {
    term: TermText,
    /// Whether it marks the part of the selected cell in place of the redex.
    is_selection: bool,
    /// The bytes of the term in each row, if all of it shows.
    lines: Vec<Range<usize>>,
    bindings: Vec<String>,
    width: usize,
    theme: Theme,
}

impl ExpressionPane {
    pub fn new(state: &Snapshot, selection: Option<TermText>, Room { width, theme, .. }: Room) -> Self {
        let width = usize::from(width.saturating_sub(2)).max(1);
        let bindings = wrapped_bindings(state, width, theme);
        let (is_selection, term) = (selection.is_some(), selection.unwrap_or_else(|| state.term.clone()));
        Self { lines: break_lines(&term, width), term, is_selection, bindings, width, theme }
    }

    /// The rows in which nothing is cut.
    pub fn rows(&self) -> usize {
        self.lines.len() + self.overline() + self.bindings.len()
    }

    pub fn wish(&self, forecast: &Forecast) -> Wish {
        let bindings = self.bindings.len().min(1);
        let redex = (self.redex_rows() + self.overline()).min(forecast.graph_rows.into());
        Wish::new(self.rows(), 1, redex, 2 + bindings as u16, forecast.expression_rows)
    }

    fn overline(&self) -> usize {
        usize::from(self.term.redex.is_some())
    }

    /// The rows of the redex alone, with an ellipsis on each side.
    fn redex_rows(&self) -> usize {
        self.cut_to(self.least_columns()).1.len()
    }

    fn least_columns(&self) -> usize {
        text::width(text::split(&self.term)[1]) + 2 * text::ellipsis(self.theme.ascii).chars().count()
    }

    fn cut_to(&self, columns: usize) -> (TermText, Vec<Range<usize>>) {
        let [before, redex, after] = text::around_redex(&self.term, columns, self.theme.ascii);
        let bytes = (!redex.is_empty()).then(|| before.len()..before.len() + redex.len());
        let term = TermText { text: before + &redex + &after, redex: bytes, ..TermText::default() };
        let lines = break_lines(&term, self.width);
        (term, lines)
    }

    /// As much of the term as fits in these rows.
    fn fitted(&self, rows: usize) -> (TermText, Vec<Range<usize>>) {
        if self.lines.len() <= rows {
            return (self.term.clone(), self.lines.clone());
        }
        // Rows end a little early, at a space, so the first guess may be too long.
        let (mut columns, least) = (rows * self.width, self.least_columns());
        loop {
            let (term, lines) = self.cut_to(columns);
            if lines.len() <= rows || columns == 0 {
                return (term, lines);
            }
            let fewer = columns.saturating_sub(4 * (lines.len() - rows));
            columns = if columns > least { fewer.max(least) } else { fewer };
        }
    }

    pub fn draw(&self, area: Rect, buffer: &mut Buffer) {
        let (theme, height) = (self.theme, usize::from(area.height));
        let overline = self.overline().min(height.saturating_sub(1));
        // The bindings get a row once the redex has its own, and more once the whole term has.
        let left_by = |term_rows: usize| height.saturating_sub(term_rows + overline);
        let bound_rows = left_by(self.lines.len()).max(left_by(self.redex_rows()).min(1)).min(self.bindings.len());
        let (term, ranges) = self.fitted(height - overline - bound_rows);
        let redex = term.redex.clone().unwrap_or_default();
        let (mut lines, mut needs_overline) = (Vec::new(), overline > 0);
        let (stroke, marked) = theme.underline(self.is_selection);
        for range in ranges {
            let [before, redex, after] = text::around(&term.text, range, &redex);
            // Only the first row of a redex has a line beneath it; the others are underlined.
            let is_overlined = !redex.is_empty() && std::mem::take(&mut needs_overline);
            let style = if is_overlined { marked } else { marked.underlined() };
            lines.push(Line::from(vec![
                Span::raw(" "),
                Span::raw(before),
                Span::styled(redex, style),
                Span::raw(after),
            ]));
            if is_overlined {
                let mark = " ".repeat(1 + text::width(before)) + &stroke.repeat(text::width(redex));
                lines.push(Line::styled(mark, marked));
            }
        }
        lines.extend(labelled_bindings(self.bindings.clone(), self.width, bound_rows, theme));
        super::lines(area, &lines, buffer);
    }
}

pub fn wrapped_bindings(state: &Snapshot, width: usize, theme: Theme) -> Vec<String> {
    let bindings = text::printable(&text::equations(&state.bindings), theme.ascii);
    text::wrap_equations(&bindings, width.saturating_sub(BOUND.len() - 1))
}

/// At most `rows` of them.
pub fn labelled_bindings(wrapped: Vec<String>, width: usize, rows: usize, theme: Theme) -> Vec<Line<'static>> {
    let mut label = BOUND;
    let row = |bindings| {
        let label = Span::styled(text::padded(std::mem::take(&mut label), BOUND.len()), theme.ink(Ink::Faint));
        Line::from(vec![label, Span::styled(bindings, theme.ink(Ink::Changed))])
    };
    text::first_lines(wrapped, width.saturating_sub(BOUND.len() - 1), rows, theme.ascii).into_iter().map(row).collect()
}

/// Breaks at spaces. It also breaks before the redex, if that keeps it in one row and takes no more rows.
fn break_lines(term: &TermText, width: usize) -> Vec<Range<usize>> {
    let rows = |bytes: Range<usize>| {
        let shifted = move |row: Range<usize>| bytes.start + row.start..bytes.start + row.end;
        text::line_ranges(&term.text[bytes.clone()], width).into_iter().map(shifted)
    };
    let plain: Vec<_> = rows(0..term.text.len()).collect();
    let is_whole = |lines: &[Range<usize>], redex: &Range<usize>| {
        lines.iter().any(|line| line.start <= redex.start && redex.end <= line.end)
    };
    let Some(redex) = term.redex.as_ref().filter(|redex| !is_whole(&plain, redex)) else { return plain };
    let word = term.text[..redex.start].rfind(' ').map_or(0, |space| space + 1);
    let broken: Vec<_> = rows(0..word).chain(rows(word..term.text.len())).collect();
    if broken.len() == plain.len() && is_whole(&broken, redex) { broken } else { plain }
}
