//! Size over the whole run, with the present step marked. It lies in a title, so it takes no row.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::symbols::bar;
use ratatui::widgets::{Sparkline, Widget};

use crate::stepper::screen::theme::Theme;
use crate::stepper::session::side::Side;
use crate::view::terminal::boxes::Ink;
use crate::view::text::{self, grouped};

const LEAD: &str = " size ";
/// The columns before the lead, which any title fits in.
const INDENT: u16 = 14;
const FEWEST_BARS: u16 = 8;
const LEVELS: u64 = 8;

const ASCII_BARS: bar::Set = bar::Set {
    full: "#",
    seven_eighths: "#",
    three_quarters: "*",
    five_eighths: "=",
    half: ":",
    three_eighths: ":",
    one_quarter: ".",
    one_eighth: "_",
    empty: " ",
};

/// `value` out of `from`, as a part of `to`.
fn scaled(value: u64, from: u64, to: u64) -> u64 {
    ((u128::from(value) * u128::from(to) + u128::from(from / 2)) / u128::from(from.max(1))) as u64
}

fn column_of(side: &Side, step: u64) -> usize {
    scaled(step, side.horizon(), u64::from(side.sizes.area.width) - 1) as usize
}

/// The step that a column of the screen stands for. That of the peak stands for the peak.
pub fn step_at(side: &Side, x: u16) -> u64 {
    let (area, peak) = (side.sizes.area, side.sizes.survey.curve().peak().0);
    match x - area.x {
        column if column > 0 && usize::from(column) == column_of(side, peak) => peak,
        column => scaled(column.into(), u64::from(area.width) - 1, side.horizon()),
    }
}

/// Draws it in the first row of `title`, if there is room beside the note at its end.
pub fn draw(side: &mut Side, title: Rect, note: &str, theme: Theme, buffer: &mut Buffer) {
    let more = if side.is_surveyed() { "" } else { theme.either("…", ">") };
    let (lead, tail) = (LEAD.len() as u16, format!("{more} peak {} ", grouped(side.sizes.survey.curve().peak().1)));
    let after = u16::try_from(text::width(&tail) + text::width(note) + 4).unwrap_or(u16::MAX);
    let room = title.width.saturating_sub(INDENT + lead).saturating_sub(after);
    // Most notes leave the strip the same width.
    let width = room.min(title.width / 10 * 3);
    if width < FEWEST_BARS || title.is_empty() {
        return;
    }
    let area = Rect { x: title.x + INDENT + lead, width, height: 1, ..title };
    side.sizes.area = area;
    let (curve, faint) = (side.sizes.survey.curve(), theme.ink(Ink::Faint));
    let mut sizes = vec![None; width.into()];
    for (step, size) in curve.samples() {
        sizes[column_of(side, step)] = sizes[column_of(side, step)].max(Some(size));
    }
    // In a short run one state has several columns. What the survey has not reached stays blank.
    let (mut latest, surveyed) = (0, column_of(side, side.sizes.survey.steps));
    let bars = sizes[..=surveyed].iter().map(|size| {
        latest = size.unwrap_or(latest);
        scaled(latest, curve.peak().1, LEVELS).max(1)
    });
    let set = if theme.ascii { ASCII_BARS } else { bar::NINE_LEVELS };
    buffer.set_string(area.x - lead, area.y, format!("{LEAD}{}", " ".repeat(width.into())), faint);
    let sparkline = Sparkline::default().data(bars.collect::<Vec<_>>()).max(LEVELS).bar_set(set);
    sparkline.style(theme.ink(Ink::Link)).render(area, buffer);
    let now = area.x + column_of(side, side.step()) as u16;
    buffer.set_string(now, area.y, theme.either("●", "|"), theme.ink(Ink::Next));
    buffer.set_string(area.right(), area.y, tail, faint);
}
