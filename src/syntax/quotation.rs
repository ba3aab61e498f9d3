//! A part of a source on one line, with the same meaning. It is made of the lexer's tokens, and of the braces and
//! semicolons that their layout stands for.

use super::tokens::{Token, Tokens};
use super::{Language, Rule, ccfl, haskell};
use crate::source::{Span, harmless};

/// About the most characters of a quotation.
const LONGEST: usize = 160;

/// `name` replaces the first token. The library's bangs are left out: they say when, not what. Its private
/// names read as in a state.
pub fn quotation(span: &Span, language: Language, in_library: bool, name: Option<&str>) -> String {
    let mut lexer = Tokens::within(&span.source, span.bytes(), language);
    let tokens = std::iter::from_fn(|| lexer.next().ok().flatten());
    let is_dropped = |token: &Token| token.rule == Rule::pragma || language == Language::Ccfl && token.is("def");
    let tokens: Vec<_> = tokens.filter(|token| !is_dropped(token)).take(LONGEST).collect();
    let mut words: Vec<_> =
        tokens.iter().map(|token| span.source.text[token.start as usize..token.end as usize].to_string()).collect();
    if let (Some(first), Some(name)) = (words.first_mut(), name) {
        *first = name.into();
    }
    for at in (0..tokens.len()).filter(|&at| in_library && is_bang(&tokens, at)) {
        // In CCFL it has brackets around it.
        let dropped = if language == Language::Ccfl { vec![at - 1, at, at + 2] } else { vec![at] };
        dropped.into_iter().for_each(|at| words[at].clear());
    }
    for at in (0..tokens.len()).filter(|_| in_library && language == Language::Haskell) {
        let Some(public) = crate::library::public_spelling(&words[at]) else { continue };
        if at > 0 && tokens[at - 1].is("`") && super::ast::is_operator(&public) {
            words.iter_mut().skip(at - 1).take(3).for_each(String::clear);
        }
        words[at] = public;
    }
    match language {
        _ if tokens.iter().skip(1).all(|token| !token.starts_line) => {}
        Language::Haskell => spell_out_layout(&tokens, &haskell::layout_marks(&span.source, &tokens), &mut words),
        Language::Ccfl => {
            for (case, end) in ccfl::cases_ended_by_layout(&span.source, &tokens) {
                words[case].insert(0, '(');
                words[end - 1].push(')');
            }
        }
    }
    let (mut quoted, mut before_where) = (String::new(), None);
    for (at, word) in words.iter().enumerate() {
        before_where = before_where.or(tokens[at].is("where").then_some(quoted.len()));
        if at > 0 && quoted.chars().count() + word.chars().count() > LONGEST || at + 1 == LONGEST {
            quoted.truncate(before_where.unwrap_or(quoted.len()));
            quoted += " …";
            break;
        }
        quoted.extend([if at > 0 && tokens[at - 1].end < tokens[at].start { " " } else { "" }, word]);
    }
    // A string may run over several lines.
    harmless(&quoted).replace('\n', " ")
}

/// It stands right before its pattern, and apart from what it follows.
fn is_bang(tokens: &[Token], at: usize) -> bool {
    let [before, bang, after] = tokens.get(at.wrapping_sub(1)..at + 2).unwrap_or_default() else { return false };
    bang.is("!") && bang.end == after.start && (before.end < bang.start || before.is("("))
}

/// Writes each semicolon, and the braces of each block that would not end by itself on one line.
fn spell_out_layout(tokens: &[Token], marks: &[(usize, char)], words: &mut [String]) {
    let mut open = Vec::new();
    for (position, &(at, mark)) in marks.iter().enumerate() {
        match mark {
            '{' => open.push(at),
            ';' if !tokens[at - 1].is(";") && !tokens[at].is(";") => words[at - 1].push(';'),
            '}' => {
                let is_closer =
                    |token: &Token| matches!(&*token.text, ")" | "]" | "}" | "," | "in" | "then" | "else" | "of");
                let is_before_item = marks[position..].iter().take_while(|mark| mark.0 == at).any(|mark| mark.1 == ';');
                let ends_by_itself = !is_before_item && tokens.get(at).is_none_or(is_closer);
                if let Some(first) = open.pop().filter(|_| !ends_by_itself) {
                    words[first - 1] += " {";
                    words[at - 1] += " }";
                }
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::Source;

    fn quoted(text: &str, language: Language, in_library: bool) -> String {
        quotation(&Span::new(&Source::new("", text), 0..text.len()), language, in_library, None)
    }

    #[test]
    fn a_quotation_means_what_its_lines_do() {
        let cases = [
            ("f = do a <- Just 1\n       Just a", "f = do a <- Just 1; Just a"),
            ("f x = let a = 1\n          b = 2\n      in a + b", "f x = let a = 1; b = 2 in a + b"),
            ("f x = max\n  x\n  3", "f x = max x 3"),
            ("f x = x --+ 1 -- sum", "f x = x --+ 1"),
            ("f x = x {- one -- more -} + \"--  \"", "f x = x + \"--  \""),
            ("f = do\n  let a = 1\n      b = 2\n  g a", "f = do let { a = 1; b = 2 }; g a"),
            (
                "f = case a of\n  A -> case b of\n    B -> 1\n  _ -> 2\n where b = B",
                "f = case a of { A -> case b of { B -> 1 }; _ -> 2 } where b = B",
            ),
        ];
        for (text, expected) in cases {
            assert_eq!(quoted(text, Language::Haskell, false), expected);
        }
        let nested = "def f a b = case a of\n    1 -> case b of 1 -> 2\n  ; 2 -> 3";
        assert_eq!(quoted(nested, Language::Ccfl, false), "f a b = case a of 1 -> (case b of 1 -> 2) ; 2 -> 3");
    }

    #[test]
    fn only_the_librarys_bangs_are_left_out() {
        assert_eq!(quoted("f !n (!a, b) = m ! n !! a", Language::Haskell, true), "f n (a, b) = m ! n !! a");
        assert_eq!(quoted("f !n = n", Language::Haskell, false), "f !n = n");
        assert_eq!(quoted("def min (!a) (!b) = a", Language::Ccfl, true), "min a b = a");
    }
}
