//! The program's text, with the definition that fires marked.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::engine::{End, Firing, Kind, TermText};
use crate::source;
use crate::stepper::side::Side;
use crate::stepper::theme::Theme;
use crate::view::boxes::Ink;
use crate::view::text;

/// Shows the source of `marked`, if given, in place of that of the next firing.
pub fn draw(side: &Side, marked: Option<&Firing>, area: Rect, theme: Theme, buffer: &mut Buffer) {
    if area.is_empty() {
        return;
    }
    let Some((span, mark, ink)) = place(side, marked, theme) else {
        let body = super::titled(area, "Source", "", theme, buffer);
        let is_control = side.state.next.as_ref().is_some_and(|next| next.kind == Kind::Control);
        let remark = if is_control { "   A control rule belongs to the strategy, not to the program." } else { "" };
        super::line(body, 0, &Line::styled(remark, theme.ink(Ink::Faint)), buffer);
        return;
    };
    let (program, bytes) = (&span.source.text, span.bytes());
    let body = super::titled(area, "Source", &text::printable(&span.source.name, theme.ascii), theme, buffer);
    let rows = usize::from(body.height);
    let newlines = |text: &str| text.bytes().filter(|&byte| byte == b'\n').count();
    let (first, marked_lines) = (newlines(&program[..bytes.start]), newlines(span.text()) + 1);
    // The text turns a page at a time, so that it rests while the mark moves within it.
    let page = first - first % rows.max(1);
    let top = if first + marked_lines <= page + rows {
        page
    } else {
        first.saturating_sub(rows.saturating_sub(marked_lines))
    };
    let mut start = program[..bytes.start].rmatch_indices('\n').nth(first - top).map_or(0, |(at, _)| at + 1);
    let digits = (top + rows).to_string().len();
    for (row, line) in (0..body.height).zip(program[start..].split_terminator('\n')) {
        let within = bytes.start.saturating_sub(start).min(line.len())..bytes.end.saturating_sub(start).min(line.len());
        let mark = if within.is_empty() { " " } else { mark };
        let gutter = format!("{:>digits$}  ", top + usize::from(row) + 1);
        let [before, marked, after] = parts(line, within, usize::from(body.width).saturating_sub(digits + 6), theme);
        let spans = vec![
            Span::styled(format!(" {mark} "), theme.ink(ink)),
            Span::styled(gutter, theme.ink(Ink::Faint)),
            Span::raw(before),
            Span::styled(marked, theme.ink(ink).bold()),
            Span::raw(after),
        ];
        super::line(body, row, &Line::from(spans), buffer);
        start += line.len() + 1;
    }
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
    text::around_redex(&TermText { text: before + &within + &after, redex }, columns, theme.ascii)
}
