//! Haskell's layout algorithm: writes out the braces and semicolons that indentation stands for.
//!
//! The report also ends a block wherever the next token would not parse. The usual such tokens, like
//! `)` and `in`, are foreseen here. For the others the parser asks again, and names them in `ends`.

use std::rc::Rc;

use crate::source::Source;
use crate::syntax::ast::{is_operator, unqualified};
use crate::syntax::tokens::Token;
use crate::syntax::{MOST_NESTING, Parsed, Rule, too_deep};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Open {
    /// After `(`, `[` or `{`.
    Bracket,
    /// After `if`.
    Condition,
    /// After `then`.
    Consequence,
    /// After `case`.
    Subject,
    /// The last part of an `if`, a `let` or a lambda, which ends with whatever is around it.
    Body,
    /// Laid out at this column. `in_head` holds before the `=` or `->` of an item, where a comma may stand.
    Block { column: u32, in_head: bool },
}

#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub open: Open,
    /// The token that began the construct.
    pub token: usize,
}

#[derive(Default)]
pub struct Layout<'a> {
    tokens: &'a [Token<'a>],
    /// What the grammar parses.
    pub text: String,
    /// Where each token starts in `text`.
    offsets: Vec<u32>,
    /// What is open, outermost first.
    pub frames: Vec<Frame>,
    pub depth: usize,
    /// Whether an `=` stands outside all brackets and blocks.
    pub defines: bool,
    /// Whether an `in` does.
    pub has_body: bool,
    /// The block that the indentation of the latest line ended.
    pub outdented: Option<Frame>,
    /// The keyword of the block that has just ended, if no token has followed.
    just_ended: Option<usize>,
}

const KEYWORDS: [&str; 23] = [
    "case", "class", "data", "default", "deriving", "do", "else", "foreign", "if", "import", "in", "infix", "infixl",
    "infixr", "instance", "let", "module", "newtype", "of", "then", "type", "where", "_",
];

pub fn is_keyword(token: &Token) -> bool {
    token.rule == Rule::haskell_word && KEYWORDS.contains(&&*token.text)
}

/// Whether a block follows the token at `index`.
pub fn opens_block(tokens: &[Token], index: usize) -> bool {
    match &*tokens[index].text {
        "let" | "do" | "of" => true,
        "if" => tokens.get(index + 1).is_some_and(|next| next.is("|")),
        "where" => !tokens[0].is("module"),
        "case" => index > 0 && tokens[index - 1].is("\\"),
        _ => false,
    }
}

/// The braces and semicolons that the layout of these tokens stands for, each with the token that it comes before.
pub fn layout_marks(source: &Rc<Source>, tokens: &[Token]) -> Vec<(usize, char)> {
    let Ok(Layout { text, offsets, .. }) = Layout::new(source, tokens, &[]) else { return Vec::new() };
    let marks =
        text.match_indices(['{', ';', '}']).map(|(at, _)| (offsets.binary_search(&(at as u32)), text.as_bytes()[at]));
    marks.filter_map(|(token, mark)| Some((token.err()?, mark.into()))).collect()
}

impl<'a> Layout<'a> {
    /// Lays out the tokens before `end`, and leaves open what is open there.
    pub fn up_to(source: &Rc<Source>, tokens: &'a [Token<'a>], ends: &[usize], end: usize) -> Parsed<Self> {
        let mut layout = Self { tokens, ..Self::default() };
        // A `forall` nests without brackets.
        let mut quantifiers = 0;
        for (index, token) in tokens[..end].iter().enumerate() {
            layout.arrive(index, ends);
            layout.follow(index);
            layout.offsets.push(layout.text.len() as u32);
            layout.text.extend([layout.spelling(source, index), " "]);
            quantifiers +=
                usize::from((token.is("forall") || token.is("∀")) && index > 0 && tokens[index - 1].is("->"));
            layout.depth = layout.depth.max(layout.frames.len() + quantifiers);
            if layout.depth > MOST_NESTING {
                return Err(too_deep(&token.span(source)));
            }
        }
        Ok(layout)
    }

    pub fn new(source: &Rc<Source>, tokens: &'a [Token<'a>], ends: &[usize]) -> Parsed<Self> {
        let mut layout = Self::up_to(source, tokens, ends, tokens.len())?;
        if opens_block(tokens, tokens.len() - 1) {
            layout.text += "{ } ";
        }
        layout.end_all();
        Ok(layout)
    }

    /// The index of the first token at or after this offset of the text.
    pub fn token_at(&self, offset: usize) -> usize {
        self.offsets.partition_point(|&start| (start as usize) < offset)
    }

    /// Whether a token of the source starts at this offset, and not a brace or a semicolon of the layout.
    pub fn is_written(&self, offset: usize) -> bool {
        self.offsets.binary_search(&(offset as u32)).is_ok()
    }

    /// Whether the innermost open construct is a block that could end here.
    pub fn is_in_block(&self) -> bool {
        let innermost = self.frames.iter().rfind(|frame| frame.open != Open::Body);
        innermost.is_some_and(|frame| matches!(frame.open, Open::Block { .. }))
    }

    /// The innermost block and its column, unless braces lie between.
    fn block(&self) -> Option<(usize, u32)> {
        let mut frames =
            self.frames.iter().enumerate().rev().take_while(|(_, frame)| !self.tokens[frame.token].is("{"));
        frames
            .find_map(|(at, frame)| if let Open::Block { column, .. } = frame.open { Some((at, column)) } else { None })
    }

    /// Does all that comes before the token at `index`.
    pub fn arrive(&mut self, index: usize, ends: &[usize]) {
        self.indent(index);
        (ends.partition_point(|&end| end < index)..ends.partition_point(|&end| end <= index))
            .for_each(|_| self.end_block());
    }

    /// Acts on the column of a token.
    fn indent(&mut self, index: usize) {
        let token = &self.tokens[index];
        let column = token.column.characters;
        if index > 0 && opens_block(self.tokens, index - 1) && !token.is("{") {
            // Like GHC, this lets a `do` go on in the column of the block around it.
            let is_do = self.tokens[index - 1].is("do");
            self.text += "{ ";
            if self.block().is_none_or(|(_, outer)| column + u32::from(is_do) > outer) {
                return self.frames.push(Frame { open: Open::Block { column, in_head: !is_do }, token: index - 1 });
            }
            self.text += "} ";
            self.just_ended = Some(index - 1);
        }
        if !token.starts_line {
            return;
        }
        self.outdented = None;
        while let Some((at, own)) = self.block().filter(|&(_, own)| column <= own) {
            let goes_on = matches!(&*token.text, "then" | "else") && self.frames[at..].iter().any(Frame::is_in_if);
            if column == own && goes_on {
                return;
            }
            self.frames.truncate(at + 1);
            // The guards of a multi-way `if` have no semicolons.
            if column == own && self.tokens[self.frames[at].token].is("if") {
                return;
            }
            if column == own && !token.is("where") {
                return self.next_item();
            }
            self.outdented = Some(self.frames[at]);
            self.end_block();
        }
    }

    fn next_item(&mut self) {
        self.text += "; ";
        self.just_ended = None;
        self.set_in_head(true);
    }

    fn set_in_head(&mut self, is: bool) {
        if let Some(Frame { open: Open::Block { in_head, .. }, token }) = self.frames.last_mut() {
            *in_head = is && !self.tokens[*token].is("do");
        }
    }

    fn end_bodies(&mut self) {
        while self.frames.pop_if(|top| top.open == Open::Body).is_some() {}
    }

    fn end_block(&mut self) {
        self.end_bodies();
        if let Some(block) = self.frames.pop_if(|top| matches!(top.open, Open::Block { .. })) {
            self.text += "} ";
            self.just_ended = Some(block.token);
        }
    }

    /// Ends the innermost blocks for as long as they are `ended`.
    fn end_while(&mut self, ended: impl Fn(&Self, Frame) -> bool) {
        self.end_bodies();
        while self.is_in_block() && ended(self, self.frames[self.frames.len() - 1]) {
            self.end_block();
            self.end_bodies();
        }
    }

    fn end_all(&mut self) {
        self.end_while(|_, _| true);
    }

    fn follow(&mut self, index: usize) {
        let tokens = self.tokens;
        let previous = index.checked_sub(1).map_or("", |previous| &tokens[previous].text);
        let mut opened = None;
        match &*tokens[index].text {
            "(" | "[" | "{" => opened = Some(Open::Bracket),
            "case" if previous != "\\" => opened = Some(Open::Subject),
            "\\" => opened = Some(Open::Body),
            "if" if !opens_block(tokens, index) => {
                // A chain of `else if` is long, not deep.
                self.frames.pop_if(|top| previous == "else" && top.open == Open::Body);
                opened = Some(Open::Condition);
            }
            word @ (")" | "]" | "}" | "then" | "else" | "of") => {
                self.end_all();
                let closed = self.frames.pop();
                let open = [("then", Open::Consequence), ("else", Open::Body)].iter().find(|next| next.0 == word);
                self.frames.extend(closed.zip(open).map(|(frame, &(_, open))| Frame { open, ..frame }));
                self.just_ended = closed.filter(|_| word == "}").and_then(|brace| brace.token.checked_sub(1));
                return;
            }
            "in" => {
                let is_let = |layout: &Self| layout.just_ended.is_some_and(|keyword| tokens[keyword].is("let"));
                if !is_let(self) {
                    self.end_while(|layout, _| !is_let(layout));
                }
                self.has_body |= self.frames.is_empty();
                opened = Some(Open::Body);
            }
            "," => self.end_while(|_, top| matches!(top.open, Open::Block { in_head: false, .. })),
            "where" => self.end_while(|_, top| tokens[top.token].is("do")),
            "|" => {
                self.end_while(|_, top| tokens[top.token].is("do"));
                self.set_in_head(true);
            }
            ";" => {
                self.end_bodies();
                self.set_in_head(true);
            }
            "=" => {
                self.end_bodies();
                self.defines |= self.frames.is_empty();
                self.set_in_head(false);
            }
            "->" => self.set_in_head(false),
            _ => {}
        }
        self.just_ended = None;
        self.frames.extend(opened.map(|open| Frame { open, token: index }));
    }

    /// What the grammar calls a token.
    fn spelling(&self, source: &Source, index: usize) -> &'a str {
        let token = &self.tokens[index];
        let text = &*token.text;
        match token.rule {
            Rule::haskell_word if is_keyword(token) => text,
            Rule::haskell_word if self.tokens[0].is("import") && matches!(text, "qualified" | "as" | "hiding") => text,
            Rule::haskell_word if text == "forall" => text,
            Rule::haskell_word
                if matches!(text, "stock" | "anyclass") && index > 0 && self.tokens[index - 1].is("deriving") =>
            {
                text
            }
            Rule::haskell_word if is_operator(text) => "op",
            Rule::haskell_word if unqualified(text).starts_with(char::is_uppercase) => "Con",
            Rule::haskell_word => "var",
            Rule::haskell_symbols => match text {
                ".." | "::" | "=" | "\\" | "|" | "<-" | "->" | "@" | "=>" | "-" | "∀" => text,
                "!" | "~" if is_prefix(source, token) => text,
                _ => "op",
            },
            Rule::punctuation => text,
            _ => "lit",
        }
    }
}

/// As in GHC, `f !x` has a bang pattern, and both `a ! b` and `a!b` have an operator.
pub fn is_prefix(source: &Source, token: &Token) -> bool {
    let (before, after) = (&source.text[..token.start as usize], &source.text[token.end as usize..]);
    let is_word = |character: char| character.is_alphanumeric() || "_'\"".contains(character);
    !before.ends_with(|last| is_word(last) || ")]}".contains(last))
        && after.starts_with(|first| is_word(first) || "([".contains(first))
}

impl Frame {
    fn is_in_if(&self) -> bool {
        matches!(self.open, Open::Condition | Open::Consequence)
    }
}
