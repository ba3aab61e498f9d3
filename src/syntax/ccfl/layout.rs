//! Follows which constructs are open at each token. That decides which `case` an alternative belongs
//! to, bounds the nesting before pest recurses, and tells a syntax error what was left unfinished.
//!
//! A token that fits nothing is passed on: finding errors is the grammar's job.

use std::rc::Rc;

use super::explain;
use crate::source::Source;
use crate::syntax::tokens::{Column, Token};
use crate::syntax::{MOST_NESTING, Parsed, Rule, too_deep};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Open {
    Parenthesis,
    Bracket,
    /// After `if`.
    Condition,
    /// After `then`.
    Consequence,
    /// After `case`.
    Subject,
    /// Before the arrow of an alternative.
    Pattern,
    /// After the arrow of an alternative.
    Alternative,
    /// After `let`.
    Bindings,
    /// After `with`.
    Variables,
    /// After a backslash.
    Parameters,
    /// After the `|` of a choice.
    Guard,
    /// After the arrow of a guard.
    Guarded,
    /// The last part of `if`, `let`, `with` or a lambda.
    Body,
}

#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub open: Open,
    /// The token that began the construct.
    pub token: usize,
    /// Where its first alternative or binding stands.
    pub column: Column,
    pub braced: bool,
}

impl Frame {
    /// Whether it ends wherever the construct around it does.
    pub fn can_end(&self) -> bool {
        !self.braced && matches!(self.open, Open::Alternative | Open::Guarded | Open::Body)
    }
}

#[derive(Default)]
pub struct Layout {
    /// What the grammar parses.
    pub text: String,
    /// Where each token starts in `text`.
    offsets: Vec<u32>,
    /// What is still open after the last token, outermost first.
    pub frames: Vec<Frame>,
    pub depth: usize,
    /// A token that starts a line under a first alternative, with no `;` before it.
    unseparated: Option<usize>,
    /// The first token of each `case` that a column has ended, and the token after it.
    ended: Vec<(usize, usize)>,
}

pub fn cases_ended_by_layout(source: &Rc<Source>, tokens: &[Token]) -> Vec<(usize, usize)> {
    Layout::new(source, tokens).map(|layout| layout.ended).unwrap_or_default()
}

impl Layout {
    pub fn new(source: &Rc<Source>, tokens: &[Token]) -> Parsed<Self> {
        Self::up_to(source, tokens, tokens.len())
    }

    pub fn up_to(source: &Rc<Source>, tokens: &[Token], end: usize) -> Parsed<Self> {
        let mut layout = Self::default();
        for (index, token) in tokens[..end].iter().enumerate() {
            if token.rule == Rule::fraction {
                return Err(explain::fraction(source, token));
            }
            if let Some(start) = layout.lacks_separator(tokens, index) {
                return Err(explain::missing_separator(&tokens[start].span(source)));
            }
            let is_spare = token.is(";") && ends_sequence(tokens.get(index + 1));
            if !is_spare {
                layout.follow(tokens, index);
            }
            layout.offsets.push(layout.text.len() as u32);
            if !is_spare {
                layout.text.push_str(&token.text);
                layout.text.push(' ');
            }
            layout.depth = layout.depth.max(layout.frames.len());
            if layout.depth > MOST_NESTING {
                return Err(too_deep(&token.span(source)));
            }
        }
        Ok(layout)
    }

    /// The index of the first token at or after this offset of the text.
    pub fn token_at(&self, offset: usize) -> usize {
        let index = self.offsets.partition_point(|&start| (start as usize) < offset);
        // A spare `;` takes no room, so it shares its offset with what follows.
        let next = self.offsets.get(index + 1).map_or(self.text.len(), |&start| start as usize);
        index + usize::from(self.offsets.get(index).is_some_and(|&start| start as usize == next))
    }

    /// The index of the last token before this offset of the text.
    pub fn token_before(&self, offset: usize) -> usize {
        self.offsets.partition_point(|&start| (start as usize) < offset).saturating_sub(1)
    }

    pub fn takes_alternative(&self) -> bool {
        self.frames.iter().any(|frame| frame.open == Open::Alternative)
    }

    fn follow(&mut self, tokens: &[Token], index: usize) {
        let previous = index.checked_sub(1).map_or("", |previous| &tokens[previous].text);
        let column = tokens.get(index + 1).map_or(Column::default(), |next| next.column);
        let frame = |open| Frame { open, token: index, column, braced: false };
        match &*tokens[index].text {
            "(" => self.frames.push(frame(Open::Parenthesis)),
            "[" => self.frames.push(frame(Open::Bracket)),
            "case" => self.frames.push(frame(Open::Subject)),
            "let" => self.frames.push(frame(Open::Bindings)),
            "with" => self.frames.push(frame(Open::Variables)),
            "\\" => self.frames.push(frame(Open::Parameters)),
            "if" => {
                // A chain of `else if` is long, not deep.
                self.frames.pop_if(|_| previous == "else");
                self.frames.push(frame(Open::Condition));
            }
            ")" | "]" => {
                self.end_bodies();
                self.frames.pop();
            }
            "{" => self.change_top(|top| (top.braced, top.column) = (true, column)),
            "}" => {
                self.end_bodies();
                self.frames.pop_if(|top| top.open == Open::Alternative);
            }
            "," | ".." => self.end_bodies(),
            "then" => self.move_on(Open::Consequence),
            "else" | "in" => self.move_on(Open::Body),
            "of" => {
                self.move_on(Open::Pattern);
                self.change_top(|top| top.column = column);
            }
            "->" => match self.frames.last().map(|top| top.open) {
                Some(Open::Pattern) => self.change_top(|top| top.open = Open::Alternative),
                Some(Open::Parameters) => self.change_top(|top| top.open = Open::Body),
                Some(Open::Guard) => self.change_top(|top| top.open = Open::Guarded),
                _ => self.frames.push(frame(Open::Guarded)),
            },
            "|" => {
                while self.frames.pop_if(|top| top.can_end() && top.open != Open::Guarded).is_some() {}
                if self.frames.last().is_some_and(|top| top.open == Open::Guarded) {
                    self.change_top(|top| (top.open, top.token) = (Open::Guard, index));
                }
            }
            ";" => self.separate(tokens, index),
            _ => {}
        }
    }

    fn change_top(&mut self, change: impl FnOnce(&mut Frame)) {
        self.frames.last_mut().map(change);
    }

    fn end_bodies(&mut self) {
        while self.frames.pop_if(|top| top.can_end()).is_some() {}
    }

    fn move_on(&mut self, open: Open) {
        self.end_bodies();
        self.change_top(|top| (top.open, top.braced) = (open, false));
    }

    /// Gives what follows a `;` to its `case` or `let`, and ends each `case` inside that one.
    fn separate(&mut self, tokens: &[Token], index: usize) {
        let floor = self.frames.iter().rposition(|frame| !frame.can_end());
        let cases =
            || (floor.unwrap_or(0)..self.frames.len()).rev().filter(|&at| self.frames[at].open == Open::Alternative);
        let next = &tokens[index + 1];
        let starts_line = next.starts_line || tokens[index].starts_line;
        let aligned = |measure: fn(Column) -> u32| {
            cases().find(|&at| starts_line && measure(self.frames[at].column) == measure(next.column))
        };
        let bindings = floor.filter(|&at| self.frames[at].open == Open::Bindings);
        let owner = bindings
            .filter(|_| starts_binding(&tokens[index + 1..]))
            .or_else(|| aligned(|column| column.cells))
            .or_else(|| aligned(|column| column.characters))
            .or_else(|| cases().next())
            .or(bindings);
        let Some(owner) = owner else { return };
        for frame in self.frames.drain(owner + 1..).filter(|frame| frame.open == Open::Alternative) {
            self.ended.push((frame.token, index));
            self.text.push('\n');
        }
        if self.frames[owner].open == Open::Alternative {
            self.frames[owner].open = Open::Pattern;
        }
    }

    /// Without its `;`, an alternative would parse as a guard that began on the line above.
    fn lacks_separator(&mut self, tokens: &[Token], index: usize) -> Option<usize> {
        let token = &tokens[index];
        if token.starts_line {
            let mut bodies = self.frames.iter().rev().take_while(|frame| frame.can_end());
            let is_aligned = bodies.any(|frame| frame.open == Open::Alternative && frame.column == token.column);
            let goes_on = index > 0 && matches!(&*tokens[index - 1].text, "->" | "in" | "else");
            self.unseparated = (is_aligned && !goes_on).then_some(index);
        }
        let in_body = self.frames.last().is_some_and(Frame::can_end);
        if token.is(";") || token.is("|") {
            self.unseparated = None;
        }
        self.unseparated.filter(|_| token.is("->") && in_body)
    }
}

fn ends_sequence(next: Option<&Token>) -> bool {
    next.is_none_or(|next| matches!(&*next.text, "in" | ")" | "}"))
}

fn starts_binding(tokens: &[Token]) -> bool {
    tokens.iter().find(|token| matches!(&*token.text, "=" | "->" | ";")).is_some_and(|token| token.is("="))
}
