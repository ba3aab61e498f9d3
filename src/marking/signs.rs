//! Finds what stands between the lines of a derivation: signs, arrows and numbers.
//!
//! The file also holds prose, so this cannot use a language's tokens.

use std::ops::Range;

use super::prose::{
    Asides, is_letter, is_prose, is_symbol, lambda_head, number_length, quoted_length, sign_length, starts_binding,
};
use crate::types::Program;

/// After one of these, the rest of a row is a reason.
pub const REASON_WORDS: [&str; 7] = ["by", "since", "because", "using", "applying", "apply", "via"];

/// How surely two lines meet at a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Strength {
    Sure,
    /// `==` or another operator, at the start or the end of a row.
    Edge,
    /// The start of a row without a sign.
    Row,
    /// `==` or another operator within a row.
    Within,
}

#[derive(Clone, Debug)]
pub struct Sign {
    /// Empty, or only a number, if the row has no sign.
    pub bytes: Range<usize>,
    pub strength: Strength,
    /// Whether it is a sign at the start of a row, which a line must follow.
    pub leads: bool,
}

/// What is open at a place in a line, and so may use `=` and `->` itself.
#[derive(Default)]
struct Context {
    brackets: usize,
    lets: usize,
    has_where: bool,
    has_case: bool,
    has_type: bool,
    has_plain_arrow: bool,
    lambdas: usize,
    awaits_equals: bool,
    awaits_arrow: bool,
    /// Where a reason began in this row.
    reason: Option<usize>,
}

impl Context {
    fn may_use(&self, sign: &str) -> bool {
        match sign {
            "=" => self.lets > 0,
            // If the line writes its own arrows as `->`, a `→` is a sign between lines.
            "→" if self.has_plain_arrow && self.brackets == 0 => false,
            "->" | "→" => self.has_case || self.has_type || self.brackets > 0,
            _ => sign == "=>" && self.has_type,
        }
    }
}

/// The signs of a file from the start of a row on.
pub struct Signs<'a> {
    asides: &'a Asides<'a>,
    program: &'a Program,
    at: usize,
    starts_row: bool,
    /// Whether this row began with a sign and has had no other.
    has_one_sign: bool,
    context: Context,
    /// The end of the last thing that is no sign, comment or guard.
    pub filled: usize,
}

impl<'a> Signs<'a> {
    pub fn new(asides: &'a Asides<'a>, program: &'a Program, at: usize) -> Self {
        Self { asides, program, at, starts_row: true, has_one_sign: false, context: Context::default(), filled: at }
    }

    fn sign(&mut self, bytes: Range<usize>, strength: Strength, leads: bool) -> Sign {
        self.at = bytes.end;
        if strength == Strength::Sure {
            (self.context, self.has_one_sign) = (Context::default(), leads);
        }
        Sign { bytes, strength, leads }
    }

    /// Whether a sign is also an operator here.
    fn is_operator(&self, sign: &str) -> bool {
        matches!(sign, "->" | "→") && !self.program.is_haskell() || self.program.knows(sign)
    }

    fn row_start(&mut self) -> Sign {
        let (text, start) = (self.asides.text, self.asides.skip(self.at, true));
        // Braces at the start of a row may be a record's or a block's.
        let first = text.len() - text[self.at..].trim_start().len();
        self.filled = self.asides.closings.get(&first).copied().unwrap_or(self.filled);
        let number = number_length(&text[start..], self.context.brackets > 0);
        let after = text.len() - text[start + number..].trim_start_matches([' ', '\t']).len();
        let context = &mut self.context;
        let (awaits_arrow, awaits_equals) =
            (context.lambdas > 0 || context.awaits_arrow, context.awaits_equals && context.lets > 0);
        (context.reason, self.starts_row, self.has_one_sign) = (None, false, false);
        context.awaits_equals |= context.has_where || context.lets > 0;
        context.awaits_arrow |= context.has_case;
        match sign_length(&text[after..]).map(|length| &text[after..after + length]) {
            Some(sign) => {
                let is_open = self.program.knows(sign) && sign != "==>"
                    || sign == "=" && awaits_equals
                    || sign == "->" && (awaits_arrow || self.is_operator(sign));
                let strength = if is_open && number == 0 { Strength::Edge } else { Strength::Sure };
                self.sign(start..after + sign.len(), strength, true)
            }
            None if number > 0 => self.sign(start..after, Strength::Sure, false),
            None => self.sign(start..start, Strength::Row, false),
        }
    }

    fn word(&mut self, word: &str) {
        let context = &mut self.context;
        match word {
            "let" => (context.lets, context.awaits_equals) = (context.lets + 1, true),
            "in" => (context.lets, context.awaits_equals) = (context.lets.saturating_sub(1), false),
            "where" => (context.has_where, context.awaits_equals) = (true, true),
            "of" if context.reason.is_none() && context.brackets == 0 => {
                (context.has_case, context.awaits_arrow) = (true, true)
            }
            "and" if context.has_where => context.awaits_equals |= starts_binding(&self.asides.text[self.at..]),
            _ if context.brackets == 0 && REASON_WORDS.contains(&word) && !self.program.knows(word) => {
                context.reason.get_or_insert(self.at);
            }
            _ => {}
        }
    }

    /// A run of symbols within a row, or at its end.
    fn symbols(&mut self, start: usize) -> Option<Sign> {
        let text = self.asides.text;
        let run = &text[start..text.len() - text[start..].trim_start_matches(is_symbol).len()];
        let length =
            sign_length(&text[start..]).filter(|&length| matches!(run.get(length..), None | Some("" | "-" | "\\")));
        let sign = length.map_or(run, |length| &text[start..start + length]);
        self.at = start + sign.len();
        let ends_row = text[self.at..].trim_start_matches([' ', '\t']).starts_with('\n');
        let (is_operator, context) =
            (length.is_some() && self.is_operator(sign) && !(sign == "→" && ends_row), &mut self.context);
        let strength = match sign {
            "=" if std::mem::take(&mut context.awaits_equals) => None,
            "->" | "→" if context.lambdas > 0 => {
                context.lambdas -= 1;
                None
            }
            "->" | "→" if std::mem::take(&mut context.awaits_arrow) => None,
            _ if length.is_none() || context.brackets > 0 && (is_operator || !ends_row) => None,
            // One equation may be quoted in a reason.
            "=" if !ends_row
                && self.has_one_sign
                && context.reason.take().is_some_and(|from| !is_prose(&text[from..start])) =>
            {
                None
            }
            _ if is_operator || context.may_use(sign) => Some(if ends_row { Strength::Edge } else { Strength::Within }),
            _ => Some(Strength::Sure),
        };
        context.lambdas += usize::from(run.ends_with('\\') && length.is_none() && !self.program.knows(run));
        context.has_type |= run == "::";
        context.has_plain_arrow |= run == "->";
        if run == "|" && context.brackets == 0 {
            context.awaits_equals |= (context.has_where || context.lets > 0) && !context.has_case;
            context.awaits_arrow |= context.has_case;
        }
        strength.map(|strength| self.sign(start..self.at, strength, false))
    }

    /// Passes one token that is no symbol.
    fn token(&mut self, start: usize, first: char) {
        let (rest, context) = (&self.asides.text[start..], &mut self.context);
        self.at = start + first.len_utf8();
        match first {
            '(' | '[' => context.brackets += 1,
            ')' | ']' => context.brackets = context.brackets.saturating_sub(1),
            ';' => {
                context.awaits_equals |=
                    context.has_where || context.lets > 0 && !context.has_case || starts_binding(&rest[1..]);
                context.awaits_arrow |= context.has_case;
            }
            ',' if context.has_where && context.brackets == 0 => context.awaits_equals |= starts_binding(&rest[1..]),
            '"' | '\'' => self.at = start + quoted_length(rest).unwrap_or(1),
            '{' if let Some(&end) = self.asides.closings.get(&start) => {
                (self.at, context.awaits_equals, context.awaits_arrow) = (end, false, false);
            }
            _ if is_letter(first) => {
                context.lambdas += usize::from(lambda_head(rest).is_some_and(|end| !rest[end..].starts_with('.')));
                self.at = start + rest.len() - rest.trim_start_matches(is_letter).len();
                self.word(&self.asides.text[start..self.at]);
            }
            _ => {}
        }
    }
}

impl Iterator for Signs<'_> {
    type Item = Sign;

    fn next(&mut self) -> Option<Sign> {
        let text = self.asides.text;
        while !self.starts_row {
            let (start, first) = (self.at, text[self.at..].chars().next()?);
            if first.is_whitespace() {
                (self.at, self.starts_row) = (start + first.len_utf8(), first == '\n');
            } else if let Some(end) = self.asides.row_aside(start, false) {
                self.at = end;
            } else {
                if !is_symbol(first) {
                    self.token(start, first);
                } else if let Some(sign) = self.symbols(start) {
                    return Some(sign);
                }
                self.filled = self.at;
            }
        }
        Some(self.row_start())
    }
}
