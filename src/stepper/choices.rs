//! The list of enabled firings, from which the user picks the next.

use crossterm::event::KeyCode::{BackTab, Char, Down, Enter, Esc, Left, Right, Tab, Up};
use crossterm::event::KeyEvent;
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::text::{Line, Span};

use super::keys::{Keys, bind};
use super::panes;
use super::side::Side;
use super::theme::Theme;
use crate::engine::{Firing, Id};
use crate::view::boxes::Ink;
use crate::view::text;

const MOST: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pick {
    Next,
    Previous,
    Fire,
    Close,
}

pub const KEYS: Keys<Pick> = Keys {
    title: "In the list of firings",
    bindings: &[
        bind(&[Down, Char('j'), Tab], Pick::Next, "mark the next firing"),
        bind(&[Up, Char('k'), BackTab], Pick::Previous, "mark the one before"),
        bind(&[Enter, Right, Char(' ')], Pick::Fire, "fire it (or 1-9, click)"),
        bind(&[Esc, Left, Char('e'), Char('q')], Pick::Close, "close the list"),
    ],
};

pub enum Reply {
    Stay,
    Close,
    Fire(usize),
}

pub struct Choices {
    firings: Vec<Firing>,

    marked: usize,
    /// Where the list was drawn, and the firing in its first row.
    drawn: (Rect, usize),
}

impl Choices {
    pub fn new(side: &Side) -> Option<Self> {
        let next = side.state.next.as_ref().filter(|_| !side.has_ended())?;
        let firings = side.history.engine().enabled(MOST);
        let is_next = |firing: &Firing| {
            (&firing.redex, &firing.text, &firing.sentence) == (&next.redex, &next.text, &next.sentence)
        };
        let marked = firings.iter().position(is_next).unwrap_or(0);
        (!firings.is_empty()).then_some(Self { firings, marked, drawn: (Rect::ZERO, 0) })
    }

    pub fn marked(&self) -> &Firing {
        &self.firings[self.marked]
    }

    /// A row for each firing, for the title, and for the marked firing's rule.
    pub fn rows_wanted(&self) -> u16 {
        self.firings.len() as u16 + 2
    }

    pub fn key(&mut self, key: KeyEvent) -> Reply {
        match KEYS.action(key) {
            Some(Pick::Next) => self.turn(1),
            Some(Pick::Previous) => self.turn(-1),
            Some(Pick::Fire) => Reply::Fire(self.marked),
            Some(Pick::Close) => Reply::Close,
            None => self.fire(key.code.as_char().and_then(|digit| (digit.to_digit(10)? as usize).checked_sub(1))),
        }
    }

    pub fn turn(&mut self, rows: isize) -> Reply {
        self.marked = (self.marked as isize + rows).rem_euclid(self.firings.len() as isize) as usize;
        Reply::Stay
    }

    /// A click on a row of the list, or on a cell that holds these atoms.
    pub fn click(&self, position: Position, atoms: &[Id]) -> Reply {
        let (area, first) = self.drawn;
        if area.contains(position) {
            return self.fire(Some(first + usize::from(position.y - area.y)));
        }
        let is_there = |firing: &Firing| firing.redex.first().is_some_and(|chief| atoms.contains(chief));
        self.fire(if is_there(self.marked()) { Some(self.marked) } else { self.firings.iter().position(is_there) })
    }

    fn fire(&self, index: Option<usize>) -> Reply {
        index.filter(|&index| index < self.firings.len()).map_or(Reply::Stay, Reply::Fire)
    }

    pub fn draw(&mut self, area: Rect, theme: Theme, buffer: &mut Buffer) {
        let more = if self.firings.len() == MOST { "the first " } else { "" };
        let note = format!("{} of {more}{}", self.marked + 1, self.firings.len());
        let mut list = panes::titled(area, "Enabled firings", &note, theme, buffer);
        if list.height > 2 {
            list.height -= 1;
            let rule = text::printable(&self.marked().text, theme.ascii);
            let rule = text::cut(&rule, usize::from(list.width).saturating_sub(4), theme.ascii);
            panes::line(area, area.height - 1, &Line::styled(format!("   {rule}"), theme.ink(Ink::Faint)), buffer);
        }
        let first = self.marked - self.marked % usize::from(list.height.max(1));
        self.drawn = (list, first);
        let widest = self.firings.iter().map(|firing| text::width(&text::rule_name(firing))).max().unwrap_or(0);
        for (row, (index, firing)) in (0..list.height).zip(self.firings.iter().enumerate().skip(first)) {
            let (mark, ink) = if index == self.marked { (theme.glyphs().next, Ink::Next) } else { (" ", Ink::Strong) };
            let lead = format!(" {mark} {:<2} {}  ", index + 1, panes::padded(&text::rule_name(firing), widest));
            let room = usize::from(list.width).saturating_sub(text::width(&lead));
            let sentence = text::cut(&text::printable(&firing.sentence, theme.ascii), room, theme.ascii);
            let bindings = text::printable(&format!("   {}", text::equations(&firing.bindings)), theme.ascii);
            let bindings = text::cut(bindings.trim_end(), room - text::width(&sentence), theme.ascii);
            let spans = [(lead, ink), (sentence, Ink::Plain), (bindings, Ink::Faint)];
            panes::line(
                list,
                row,
                &spans.into_iter().map(|(text, ink)| Span::styled(text, theme.ink(ink))).collect(),
                buffer,
            );
        }
    }
}
