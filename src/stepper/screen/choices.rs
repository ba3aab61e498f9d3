//! The list of enabled firings, from which the user picks the next.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::text::{Line, Span};

use super::heights::Wish;
use super::panes;
use super::theme::Theme;
use crate::engine::{Firing, Id};
use crate::stepper::controls::event::Key;
use crate::stepper::controls::event::KeyCode::{BackTab, Char, Down, Enter, Esc, Left, Right, Tab, Up};
use crate::stepper::controls::keys::{Keys, bind};
use crate::stepper::session::side::Side;
use crate::view::terminal::boxes::Ink;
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
    /// For each firing that competes with other alternatives for one call, its source text.
    alternatives: Vec<Option<String>>,
    marked: usize,
    /// Where the list was drawn, and the firing in each of its rows.
    drawn: (Rect, Vec<usize>),
}

impl Choices {
    pub fn new(side: &Side) -> Option<Self> {
        let next = side.state.next.as_ref().filter(|_| !side.has_ended())?;
        let firings = side.history.engine().enabled(MOST, side.settings.notation);
        // In a large state, a sentence of the list may name a link otherwise.
        let place = |firing: &Firing| firing.source.as_ref().map(|span| span.bytes());
        let is_like =
            |firing: &Firing| (&firing.redex, &firing.rule, place(firing)) == (&next.redex, &next.rule, place(next));
        let is_next = |firing: &Firing| is_like(firing) && firing.sentence == next.sentence;
        let marked = firings.iter().position(is_next).or_else(|| firings.iter().position(is_like)).unwrap_or(0);
        let alternatives = firings.iter().map(|firing| alternative(firing, &firings)).collect();
        (!firings.is_empty()).then_some(Self { firings, alternatives, marked, drawn: Default::default() })
    }

    pub fn marked(&self) -> &Firing {
        &self.firings[self.marked]
    }

    /// With its title. The list keeps its height while the mark moves, as far as there is room.
    pub fn wish(&self, width: u16, theme: Theme) -> Wish {
        let rule_rows = |index| self.rule_lines(index, width, theme).len();
        let list = self.list(width, true, theme).len();
        let longest_rule =
            if self.firings.len() > 9 { 0 } else { (0..self.firings.len()).map(rule_rows).max().unwrap_or(0) };
        let fair = self.firings.len().min(7) as u16 + 1;
        Wish::new(list + rule_rows(self.marked), 2, 3, fair, super::heights::rows(list + longest_rule)).titled()
    }

    pub fn key(&mut self, key: Key) -> Reply {
        match KEYS.action(key) {
            Some(Pick::Next) => self.turn(1),
            Some(Pick::Previous) => self.turn(-1),
            Some(Pick::Fire) => Reply::Fire(self.marked),
            Some(Pick::Close) => Reply::Close,
            None => self.fire(key.digit().and_then(|digit| (digit as usize).checked_sub(1))),
        }
    }

    pub fn turn(&mut self, rows: isize) -> Reply {
        self.marked = (self.marked as isize + rows).rem_euclid(self.firings.len() as isize) as usize;
        Reply::Stay
    }

    /// A click on a row of the list, or on a cell that holds these atoms.
    pub fn click(&self, position: Position, atoms: &[Id]) -> Reply {
        let (area, rows) = &self.drawn;
        if area.contains(position) {
            return self.fire(rows.get(usize::from(position.y - area.y)).copied());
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
        let (width, height) = (list.width, usize::from(list.height));
        let mut rows = self.list(width, true, theme);
        if rows.len() >= height {
            rows = self.list(width, false, theme);
        }
        let rule_rows = height.saturating_sub(rows.len()).max(usize::from(height > 2));
        let columns = usize::from(width).saturating_sub(4);
        let rule = text::first_lines(self.rule_lines(self.marked, width, theme), columns, rule_rows, theme.ascii);
        let page = height - rule.len();
        // A long list turns a page at a time, and its last page is a full one.
        let first = (self.marked - self.marked % page.max(1)).min(rows.len().saturating_sub(page));
        let (firings, mut lines): (Vec<_>, Vec<_>) = rows.into_iter().skip(first).take(page).unzip();
        lines.resize(page, Line::default());
        lines.extend(rule.iter().map(|line| Line::styled(format!("   {line}"), theme.ink(Ink::Link))));
        panes::lines(list, &lines, buffer);
        list.height = page as u16;
        self.drawn = (list, firings);
    }

    fn rule_lines(&self, index: usize, width: u16, theme: Theme) -> Vec<String> {
        text::wrap_equations(
            &text::printable(&self.firings[index].text, theme.ascii),
            usize::from(width).saturating_sub(4),
        )
    }

    /// The rows of the list, each with its firing. A firing takes one row unless it `wraps`.
    fn list(&self, width: u16, wraps: bool, theme: Theme) -> Vec<(usize, Line<'static>)> {
        let widest = self.firings.iter().map(|firing| text::width(&text::rule_name(firing))).max().unwrap_or(0);
        let mut rows = Vec::new();
        for (index, (firing, alternative)) in self.firings.iter().zip(&self.alternatives).enumerate() {
            let (mark, ink) = if index == self.marked { (theme.glyphs().next, Ink::Next) } else { (" ", Ink::Strong) };
            let mut lead = format!(" {mark} {:<2} {}  ", index + 1, text::padded(&text::rule_name(firing), widest));
            let indent = text::width(&lead);
            let room = usize::from(width).saturating_sub(indent + 1);
            let said = text::printable(alternative.as_ref().unwrap_or(&firing.sentence), theme.ascii);
            let bindings = text::printable(&text::equations(&firing.bindings), theme.ascii);
            let parts = match alternative {
                _ if wraps => wrapped(&said, &bindings, room),
                Some(_) => vec![in_one_row(&without_guard(said, room, theme), &bindings, room, theme)],
                None => vec![in_one_row(&said, &bindings, room, theme)],
            };
            for (said, bindings) in parts {
                let lead = text::padded(&std::mem::take(&mut lead), indent);
                let spans = [(lead, ink), (said, Ink::Plain), (bindings, Ink::Faint)];
                rows.push((index, spans.into_iter().map(|(text, ink)| Span::styled(text, theme.ink(ink))).collect()));
            }
        }
        rows
    }
}

/// The source of a firing, if another piece of source could rewrite the same atom in its place.
fn alternative(firing: &Firing, all: &[Firing]) -> Option<String> {
    let span = firing.source.as_ref()?;
    let is_rival = |other: &Firing| {
        other.redex.first() == firing.redex.first()
            && other.source.as_ref().is_some_and(|other| other.bytes() != span.bytes())
    };
    all.iter().any(is_rival).then(|| text::head(span.text(), 1_000).split_whitespace().collect::<Vec<_>>().join(" "))
}

/// What an alternative does tells it apart, so its guard is the first to go.
fn without_guard(alternative: String, columns: usize, theme: Theme) -> String {
    match alternative.split_once(" -> ").filter(|_| text::width(&alternative) > columns) {
        Some((_, effect)) => format!("{} -> {effect}", text::ellipsis(theme.ascii)),
        None => alternative,
    }
}

const GAP: &str = "   ";

fn in_one_row(said: &str, bindings: &str, columns: usize, theme: Theme) -> (String, String) {
    let said = text::cut(said, columns, theme.ascii);
    let bindings = text::cut(format!("{GAP}{bindings}").trim_end(), columns - text::width(&said), theme.ascii);
    (said, bindings)
}

/// The bindings follow in the last row if they fit there.
fn wrapped(said: &str, bindings: &str, columns: usize) -> Vec<(String, String)> {
    let mut rows: Vec<_> = text::wrap(said, columns).into_iter().map(|said| (said, String::new())).collect();
    match rows.last_mut().filter(|last| text::width(&last.0) + GAP.len() + text::width(bindings) <= columns) {
        Some(last) => last.1 = format!("{GAP}{bindings}"),
        None => {
            rows.extend(text::wrap_equations(bindings, columns).into_iter().map(|bindings| (String::new(), bindings)))
        }
    }
    rows
}
