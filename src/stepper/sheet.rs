//! A page of text over the screen, which scrolls if it is long.

use crossterm::event::KeyCode::{Char, Down, End, Enter, Esc, Home, PageDown, PageUp, Up};
use crossterm::event::KeyEvent;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::keys::{Keys, bind};
use super::panes;
use super::theme::Theme;
use crate::view::boxes::Ink;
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
        bind(&[Esc, Enter, Char('q')], Scroll::Close, "close it; so does any other key"),
    ],
};

/// A title, and texts with a label each.
pub struct Section {
    pub title: String,
    pub entries: Vec<(String, String)>,
}

pub struct Sheet {
    title: String,
    sections: Vec<Section>,
    first_line: usize,
    /// The lines that were last shown.
    page: usize,
}

impl Sheet {
    pub fn new(title: impl Into<String>, mut sections: Vec<Section>) -> Self {
        sections.retain(|section| !section.entries.is_empty());
        Self { title: title.into(), sections, first_line: 0, page: 1 }
    }

    /// Says whether the sheet stays open.
    pub fn key(&mut self, key: KeyEvent) -> bool {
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
        const COLUMN: u16 = 72;
        self.page = usize::from(area.height.saturating_sub(1)).max(1);
        let mut columns = 1;
        let mut lines = self.lines(area.width.into(), theme);
        if lines.len() > self.page && area.width >= 2 * COLUMN {
            columns = 2;
            lines = self.lines(usize::from(area.width / 2), theme);
        }
        let shown = self.page * usize::from(columns);
        self.first_line = self.first_line.min(lines.len().saturating_sub(shown));
        let beyond = lines.len().saturating_sub(self.first_line + shown) as u64;
        let note = if beyond > 0 { text::count(beyond, "more line") } else { String::new() };
        let body = panes::titled(area, &self.title, &note, theme, buffer);
        for (column, lines) in (0..columns).zip(lines[self.first_line..].chunks(self.page)) {
            let width = body.width / columns;
            let area = Rect { x: body.x + column * width, width, ..body };
            (0..).zip(lines).for_each(|(row, line)| panes::line(area, row, line, buffer));
        }
    }

    fn lines(&self, width: usize, theme: Theme) -> Vec<Line<'static>> {
        let labels = self.sections.iter().flat_map(|section| &section.entries).map(|entry| text::width(&entry.0));
        let indent = labels.max().unwrap_or(0).min(width / 3);
        let mut lines = Vec::new();
        for section in &self.sections {
            if !lines.is_empty() {
                lines.push(Line::default());
            }
            lines.push(Line::styled(format!(" {}", section.title), theme.ink(Ink::Strong)));
            for (label, entry) in &section.entries {
                let mut label = text::cut(&text::printable(label, theme.ascii), indent, theme.ascii);
                for part in text::wrap(&text::printable(entry, theme.ascii), width.saturating_sub(indent + 6)) {
                    let lead = format!("   {}  ", panes::padded(&std::mem::take(&mut label), indent));
                    lines.push(Line::from(vec![Span::styled(lead, theme.ink(Ink::Link)), Span::raw(part)]));
                }
            }
        }
        lines
    }
}
