//! The program's text, with the definition that fires marked.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::engine::{End, Firing, Kind, TermText};
use crate::source;
use crate::stepper::screen::theme::Theme;
use crate::stepper::session::side::Side;
use crate::view::terminal::boxes::Ink;
use crate::view::text;

/// The most lines that are worth showing at once.
const MOST_LINES: usize = 14;
/// The most rows that one line is wrapped over.
const WRAPPED: usize = 4;

pub struct SourcePane<'a> {
    /// What is marked, with its mark.
    place: Option<(&'a source::Span, &'static str, Ink)>,
    is_control: bool,
    width: usize,
    theme: Theme,
}

/// The lines worth showing of the text that this place is in.
pub fn lines_of(span: &source::Span) -> u16 {
    span.source.text.split_terminator('\n').take(MOST_LINES).count() as u16
}

impl<'a> SourcePane<'a> {
    /// `marked` stands in for the next firing.
    pub fn new(side: &'a Side, marked: Option<&'a Firing>, width: u16, theme: Theme) -> Self {
        let is_control = side.state.next.as_ref().is_some_and(|next| next.kind == Kind::Control);
        Self { place: place(side, marked, theme), is_control, width: width.into(), theme }
    }

    /// The rows that the marked lines take, and those that the text around them could fill.
    pub fn rows(&self) -> (usize, u16) {
        let Some((span, ..)) = self.place else { return (1, 1) };
        (self.rows_from(0, MOST_LINES).iter().filter(|row| row.0).count(), lines_of(span))
    }

    pub fn draw(&self, area: Rect, buffer: &mut Buffer) {
        let theme = self.theme;
        let Some((span, ..)) = self.place.filter(|_| !area.is_empty()) else {
            let body = super::titled(area, "Source", "", theme, buffer);
            let remark =
                if self.is_control { "   A control rule belongs to the strategy, not to the program." } else { "" };
            return super::line(body, 0, &Line::styled(remark, theme.ink(Ink::Faint)), buffer);
        };
        let body = super::titled(area, "Source", &text::printable(&span.source.name, theme.ascii), theme, buffer);
        let height = usize::from(body.height).max(1);
        // The text turns a page at a time, so that it rests while the mark moves within it. The last page is full.
        let below = span.source.text[span.bytes().start..].split_terminator('\n').take(height).count();
        let above = (line_number(span) % height).max(height - below);
        let rows = self.rows_from(above, above + height);
        let first = rows.iter().position(|row| row.0).unwrap_or(0);
        let beyond = rows.iter().rposition(|row| row.0).map_or(0, |last| last + 1);
        let rows: Vec<_> = rows.into_iter().skip(beyond.saturating_sub(height).min(first)).map(|row| row.1).collect();
        super::lines(body, &rows, buffer);
    }

    /// The rows of `count` lines, from `above` lines before the marked text, each with whether its line is marked.
    fn rows_from(&self, above: usize, count: usize) -> Vec<(bool, Line<'static>)> {
        let Some((span, mark, ink)) = self.place else { return Vec::new() };
        let (program, bytes, theme) = (&span.source.text, span.bytes(), self.theme);
        let mut start = program[..bytes.start].rmatch_indices('\n').nth(above).map_or(0, |(at, _)| at + 1);
        let marked_line = line_number(span);
        let digits = (marked_line + MOST_LINES).to_string().len();
        let columns = self.width.saturating_sub(digits + 6);
        let mut rows = Vec::new();
        for (number, line) in
            (marked_line.saturating_sub(above) + 1..).zip(program[start..].split_terminator('\n').take(count))
        {
            let within =
                bytes.start.saturating_sub(start).min(line.len())..bytes.end.saturating_sub(start).min(line.len());
            let is_marked = !within.is_empty();
            let mut gutter = (if is_marked { mark } else { " " }, number.to_string());
            let parts = parts(line, within, WRAPPED * columns, theme);
            let (marked, line) = (parts[0].len()..parts[0].len() + parts[1].len(), parts.concat());
            let ranges = text::line_ranges(&line, columns);
            for range in ranges.iter().cloned().chain(ranges.is_empty().then_some(0..0)) {
                let [before, marked, after] = text::around(&line, range, &marked).map(String::from);
                let (mark, number) = std::mem::replace(&mut gutter, (" ", String::new()));
                let spans = vec![
                    Span::styled(format!(" {mark} "), theme.ink(ink)),
                    Span::styled(format!("{number:>digits$}  "), theme.ink(Ink::Faint)),
                    Span::raw(before),
                    Span::styled(marked, theme.ink(ink).bold()),
                    Span::raw(after),
                ];
                rows.push((is_marked, Line::from(spans)));
            }
            start = program[start..].find('\n').map_or(program.len(), |at| start + at + 1);
        }
        rows
    }
}

/// From 0.
fn line_number(span: &source::Span) -> usize {
    span.source.text[..span.bytes().start].matches('\n').count()
}

/// The place of a failure, else of the next firing, else of the last; with its mark.
fn place<'a>(
    side: &'a Side,
    marked: Option<&'a Firing>,
    theme: Theme,
) -> Option<(&'a source::Span, &'static str, Ink)> {
    let glyphs = theme.glyphs();
    let failure = match &side.state.end {
        Some(End::Fail(problem) | End::Error(problem)) => {
            problem.labels.first().map(|label| (&label.0, "!", Ink::Failure))
        }
        _ => None,
    };
    let of = |firing: Option<&'a Firing>, mark, ink| Some((firing?.source.as_ref()?, mark, ink));
    failure.or(of(marked.or(side.state.next.as_ref()), glyphs.next, Ink::Next)).or(of(
        side.fired(),
        glyphs.changed,
        Ink::Changed,
    ))
}

/// A line before, within and after the marked bytes, cut around them.
fn parts(line: &str, marked: Range<usize>, columns: usize, theme: Theme) -> [String; 3] {
    // No more of a very long line is measured than could show.
    let before = text::tail(&line[..marked.start], 2 * columns);
    let [within, after] = [&line[marked.clone()], &line[marked.end..]].map(|part| text::head(part, 2 * columns));
    let parts = if marked.is_empty() { ["", "", text::head(line, 2 * columns)] } else { [before, within, after] };
    let [before, within, after] = parts.map(|part| text::printable(&part.replace('\t', "    "), theme.ascii));
    let redex = Some(before.len()..before.len() + within.len());
    text::around_redex(
        &TermText { text: before + &within + &after, redex, ..TermText::default() },
        columns,
        theme.ascii,
    )
}
