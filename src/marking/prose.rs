//! The small pieces of a file that holds both expressions and prose: comments, words, strings, arrows and numbers.

use std::ops::Range;

use rustc_hash::FxHashMap;

/// The places of a file that hold no expression, whatever stands around them.
pub struct Asides<'a> {
    pub text: &'a str,
    /// For each `{`, the byte after its `}`. A reason is free text, so quotes do not count.
    pub closings: FxHashMap<usize, usize>,
}

impl<'a> Asides<'a> {
    pub fn new(text: &'a str) -> Self {
        let (mut open, mut closings) = (Vec::new(), FxHashMap::default());
        for (at, brace) in text.match_indices(['{', '}']) {
            match brace {
                "{" => open.push(at),
                _ => closings.extend(open.pop().map(|start| (start, at + 1))),
            }
        }
        Self { text, closings }
    }

    pub fn row_end(&self, at: usize) -> usize {
        self.text[at..].find('\n').map_or(self.text.len(), |length| at + length)
    }

    /// Where a comment, a ruler or a row of a guard's work ends, if one starts here.
    pub fn row_aside(&self, at: usize, starts_row: bool) -> Option<usize> {
        let rest = &self.text[at..];
        let is_ruler = || {
            let marks = rest.trim_start_matches(['=', '*', '_', '~', '#', '─', '—']);
            rest.len() - marks.len() > 3
                && marks.trim_start_matches([' ', '\t']).chars().next().is_none_or(|own| own == '\n')
        };
        let is_guard = rest.strip_prefix('?').is_some_and(|rest| rest.starts_with(char::is_whitespace));
        let is_comment = rest.starts_with("--") && sign_length(rest).is_none();
        let is_remark = ["```", "# ", "##", "// "].iter().any(|mark| rest.starts_with(mark));
        (is_comment || starts_row && (is_guard || is_remark || is_ruler())).then(|| self.row_end(at))
    }

    /// The first byte from `at` on that is no space, comment or reason in braces.
    pub fn skip(&self, mut at: usize, mut starts_row: bool) -> usize {
        loop {
            let next = self.text.len() - self.text[at..].trim_start().len();
            starts_row |= self.text[at..next].contains('\n');
            match self.closings.get(&next).copied().or_else(|| self.row_aside(next, starts_row)) {
                Some(end) => at = end,
                None => return next,
            }
        }
    }
}

pub fn is_letter(character: char) -> bool {
    character.is_alphanumeric() || "_'".contains(character)
}

pub fn is_symbol(character: char) -> bool {
    !is_letter(character) && !character.is_whitespace() && !"()[]{},;\"`“”‘’".contains(character)
}

/// Whether a text is only words of several letters.
pub fn is_prose(text: &str) -> bool {
    text.split_whitespace().all(|word| word.len() > 1 && word.chars().all(|own| own.is_alphabetic() || own == '.'))
}

/// If a text starts with `λ` and patterns, the place of the `.` or the arrow after those.
pub fn lambda_head(text: &str) -> Option<usize> {
    let patterns = text.strip_prefix('λ')?.trim_start_matches(' ');
    let is_pattern = |own| own != 'λ' && is_letter(own) || " ()[],:".contains(own);
    let rest = patterns.trim_start_matches(is_pattern);
    let is_lambda = rest.len() < patterns.len() && (rest.starts_with(['.', '→']) || rest.starts_with("->"));
    is_lambda.then(|| text.len() - rest.len())
}

/// Whether a text starts with `name =`.
pub fn starts_binding(text: &str) -> bool {
    let after = text
        .trim_start()
        .strip_prefix(char::is_alphabetic)
        .unwrap_or_default()
        .trim_start_matches(is_letter)
        .trim_start();
    after.starts_with('=') && !after.starts_with("==")
}

/// The places of the words that are in no string.
pub fn words(text: &str) -> impl Iterator<Item = Range<usize>> + '_ {
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            let start = at + text[at..].find(|own| is_letter(own) || own == '"')?;
            let rest = &text[start..];
            if rest.starts_with(['"', '\'']) {
                at = start + quoted_length(rest).unwrap_or(1);
                continue;
            }
            at = text.len() - rest.trim_start_matches(is_letter).len();
            return Some(start..at);
        }
    })
}

/// The length of the string or the character that a text starts with. A string ends with its row at the latest.
pub fn quoted_length(text: &str) -> Option<usize> {
    let (quote, mut is_escaped) = (text.chars().next()?, false);
    let most = match quote {
        '"' => usize::MAX,
        _ if text.starts_with("'\\") => 10,
        _ => 2,
    };
    for (at, own) in text.char_indices().skip(1).take(most) {
        if own == '\n' || own == quote && !is_escaped {
            return Some(at + usize::from(own == quote));
        }
        is_escaped = !is_escaped && own == '\\';
    }
    (quote == '"').then_some(text.len())
}

/// The length of the `=`, `==` or arrow that a text starts with. `=:=`, `=<<` and their like are operators.
pub fn sign_length(text: &str) -> Option<usize> {
    let is_arrow = |own: char| {
        "≡＝→↝↠↣↦↪⇒⇔⇛⇝⇢⇨⇾⟶⟹⟺⟼⟿⤳⭢".contains(own)
            // Dingbats, and what Word makes of `-->` and `==>`.
            || matches!(own, '➔' | '➙'..='➯' | '\u{F0E0}' | '\u{F0E8}')
    };
    let start = text.strip_prefix(['|', '<']).unwrap_or(text);
    let head = start.trim_start_matches(['-', '=', '~', '–', '—', '−']);
    let arrow = head.strip_prefix(">>").or(head.strip_prefix('>')).filter(|_| head.len() < start.len());
    let rest = match arrow.or(text.strip_prefix(is_arrow)) {
        // It may say how many steps it stands for, or of what kind.
        Some(rest) => rest.strip_prefix(['*', '+', 'β', 'δ', 'ᵦ', '\u{FE0F}']).unwrap_or(rest),
        None => ["===", "==", "="].iter().find_map(|sign| text.strip_prefix(sign))?,
    };
    (!rest.starts_with(['=', ':', '<', '>'])).then(|| text.len() - rest.len())
}

/// The length of the `1.`, `(2)`, `3)` or `Step 4:` that a row starts with. Inside brackets, `3)` closes one.
pub fn number_length(row: &str, is_in_brackets: bool) -> usize {
    let named = row.strip_prefix("Step ").or(row.strip_prefix("step "));
    let digits = named.or(row.strip_prefix('(')).unwrap_or(row);
    let closing = digits.trim_start_matches(|own: char| own.is_ascii_digit());
    let Some(after) = closing.strip_prefix(".)").or(closing.strip_prefix(['.', ')', ':'])) else { return 0 };
    let next = after.trim_start_matches([' ', '\t']);
    let starts_expression = match next.chars().next() {
        None | Some('`' | '\n') => false,
        Some('-') => next[1..].starts_with(|own: char| own.is_alphanumeric() || own == '('),
        Some(first) if next.len() == after.len() => closing.starts_with('.') && (first.is_alphabetic() || first == '('),
        Some(first) => first == '\\' || !is_symbol(first),
    };
    let is_number = (1..=4).contains(&(digits.len() - closing.len()))
        && !(is_in_brackets && closing.starts_with(')'))
        && (sign_length(next).is_some() || starts_expression && (named.is_some() || !closing.starts_with(':')));
    if is_number { row.len() - after.len() } else { 0 }
}
