//! A page of text over the screen, which scrolls if it is long.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::panes;
use super::theme::Theme;
use crate::stepper::controls::event::Key;
use crate::stepper::controls::event::KeyCode::{Char, Down, End, Enter, Esc, Home, PageDown, PageUp, Up};
use crate::stepper::controls::keys::{Keys, bind};
use crate::view::terminal::boxes::Ink;
use crate::view::text;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scroll {
    Lines(isize),
    Pages(isize),
    Close,
}

pub const KEYS: Keys<Scroll> = Keys {
    title: "On a page like this one",
    bindings: &[
        bind(&[Down, Char('j')], Scroll::Lines(1), "scroll down"),
        bind(&[Up, Char('k')], Scroll::Lines(-1), "scroll up"),
        bind(&[Char(' '), PageDown], Scroll::Pages(1), "next page"),
        bind(&[Char('b'), PageUp], Scroll::Pages(-1), "previous page"),
        bind(&[Home], Scroll::Lines(isize::MIN), "top"),
        bind(&[End], Scroll::Lines(isize::MAX), "bottom"),
        bind(&[Esc, Enter, Char('q')], Scroll::Close, "close (or any other key)"),
    ],
};

/// A title, and texts with a label each.
pub struct Section {
    pub title: String,
    pub entries: Vec<(String, String)>,
}

pub struct Overlay {
    title: String,
    sections: Vec<Section>,
    /// Whether narrow sections stand side by side.
    has_columns: bool,
    first_line: usize,
    /// The lines that were last shown.
    page: usize,
}

impl Overlay {
    pub fn new(title: impl Into<String>, mut sections: Vec<Section>) -> Self {
        sections.retain(|section| !section.entries.is_empty());
        Self { title: title.into(), sections, has_columns: false, first_line: 0, page: 1 }
    }

    pub fn in_columns(self) -> Self {
        Self { has_columns: true, ..self }
    }

    /// Says whether the overlay stays open.
    pub fn key(&mut self, key: Key) -> bool {
        match KEYS.action(key) {
            Some(Scroll::Lines(lines)) => self.scroll(lines),
            Some(Scroll::Pages(pages)) => self.scroll(pages * self.page as isize),
            Some(Scroll::Close) | None => return false,
        }
        true
    }

    pub fn scroll(&mut self, lines: isize) {
        self.first_line = self.first_line.saturating_add_signed(lines);
    }

    pub fn draw(&mut self, area: Rect, theme: Theme, buffer: &mut Buffer) {
        let lines = self.lines(area.width.into(), theme);
        self.page = usize::from(area.height.saturating_sub(1)).max(1);
        self.first_line = self.first_line.min(lines.len().saturating_sub(self.page));
        let beyond = lines.len().saturating_sub(self.first_line + self.page) as u64;
        let note = if beyond > 0 { text::count(beyond, "more line") } else { String::new() };
        let body = panes::titled(area, &self.title, &note, theme, buffer);
        panes::lines(body, &lines[self.first_line..], buffer);
    }

    fn lines(&self, width: usize, theme: Theme) -> Vec<Line<'static>> {
        let half = (width / 2).min(50);
        let is_narrow = |section: &Section| self.has_columns && section.width() <= half;
        let groups = self.sections.chunk_by(|one, other| is_narrow(one) == is_narrow(other)).map(|group| {
            if group.len() == 1 || !is_narrow(&group[0]) {
                return column(group, width, theme);
            }
            let (left, right) = group.split_at(group.len() / 2);
            beside(column(left, half, theme), column(right, half, theme), half)
        });
        groups.collect::<Vec<_>>().join(&Line::default())
    }
}

impl Section {
    fn label_width(&self) -> usize {
        self.entries.iter().map(|entry| text::width(&entry.0)).max().unwrap_or(0)
    }

    /// The columns in which no entry would wrap.
    fn width(&self) -> usize {
        self.label_width() + self.entries.iter().map(|entry| text::width(&entry.1)).max().unwrap_or(0) + MARGINS
    }
}

/// Before a label, and between it and its text.
const MARGINS: usize = 4;

fn column(sections: &[Section], width: usize, theme: Theme) -> Vec<Line<'static>> {
    let indent = sections.iter().map(Section::label_width).max().unwrap_or(0).min(width / 3);
    let blocks = sections.iter().map(|section| {
        let mut lines = vec![Line::from(Span::styled(format!(" {}", section.title), theme.ink(Ink::Strong)))];
        for (label, entry) in &section.entries {
            let mut label = text::cut(&text::printable(label, theme.ascii), indent, theme.ascii);
            for part in text::wrap(&text::printable(entry, theme.ascii), width.saturating_sub(indent + MARGINS)) {
                let lead = format!("  {}  ", text::padded(&std::mem::take(&mut label), indent));
                lines.push(Line::from(vec![Span::styled(lead, theme.ink(Ink::Link)), Span::raw(part)]));
            }
        }
        lines
    });
    blocks.collect::<Vec<_>>().join(&Line::default())
}

fn beside(mut left: Vec<Line<'static>>, right: Vec<Line<'static>>, width: usize) -> Vec<Line<'static>> {
    left.resize(left.len().max(right.len()), Line::default());
    for (line, neighbour) in left.iter_mut().zip(right) {
        line.push_span(" ".repeat(width.saturating_sub(line.width())));
        line.spans.extend(neighbour.spans);
    }
    left
}
