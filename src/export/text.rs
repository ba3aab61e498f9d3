//! Terms and rules as LMNtal text.

use super::clause::{CONS, Clause, Expression, NIL, Paragraph};
use crate::stack::grow;

const LINE: usize = 100;
const COMMENT_LINES: usize = 12;
/// A part that lies deeper than this gets an equation of its own, to stay within the nesting limit.
const DEEPEST: usize = 40;

/// Hands out the links of one rule. `V0` is its result.
#[derive(Default)]
pub struct Links {
    last: usize,
}

impl Links {
    pub fn next(&mut self) -> usize {
        self.last += 1;
        self.last
    }

    /// `name(parts…, more…)`, then the equations of its deep parts.
    pub fn atom(&mut self, term: &Expression, more: &[&str]) -> Vec<String> {
        let parts = term.parts.iter().cloned().chain(more.iter().map(|link| Expression::variable(link)));
        self.write("", &Expression::data(&term.name, parts.collect::<Vec<_>>()))
    }

    /// `link = term`, then the equations of its deep parts.
    pub fn equation(&mut self, link: &str, term: &Expression) -> Vec<String> {
        self.write(&format!("{link} = "), term)
    }

    fn write(&mut self, before: &str, term: &Expression) -> Vec<String> {
        let (mut texts, mut waiting) = (Vec::new(), vec![(before.to_string(), term)]);
        while let Some((mut text, term)) = waiting.pop() {
            self.term(term, 0, &mut text, &mut waiting);
            texts.push(text);
        }
        texts
    }

    fn term<'a>(
        &mut self,
        term: &'a Expression,
        depth: usize,
        text: &mut String,
        waiting: &mut Vec<(String, &'a Expression)>,
    ) {
        if depth == DEEPEST && !term.parts.is_empty() {
            let link = format!("V{}", self.next());
            text.push_str(&link);
            return waiting.push((link + " = ", term));
        }
        let mut part = |before: &str, part: &'a Expression, text: &mut String| {
            text.push_str(before);
            grow(|| self.term(part, depth + 1, text, waiting));
        };
        match (&*term.name, &term.parts[..]) {
            (CONS, _) => {
                let (mut rest, mut before) = (term, "[");
                while let (CONS, [element, tail]) = (&*rest.name, &rest.parts[..]) {
                    part(before, element, text);
                    (rest, before) = (tail, ",");
                }
                if &*rest.name != NIL {
                    part("|", rest, text);
                }
                text.push(']');
            }
            (name, [left, right]) if is_sign(name) => {
                let bracket = |operand: &Expression, bracket| if is_sign(&operand.name) { bracket } else { "" };
                part(bracket(left, "("), left, text);
                part(&format!("{} {name} {}", bracket(left, ")"), bracket(right, "(")), right, text);
                text.push_str(bracket(right, ")"));
            }
            (name, parts) => {
                text.push_str(name);
                parts.iter().enumerate().for_each(|(at, each)| part(if at == 0 { "(" } else { "," }, each, text));
                text.push_str(if parts.is_empty() { "" } else { ")" });
            }
        }
    }
}

/// LMNtal's own operator for an operation, if it has one.
pub fn infix(name: &str) -> Option<&'static str> {
    [("plus_", "+"), ("minus_", "-"), ("times_", "*")].into_iter().find(|known| known.0 == name).map(|known| known.1)
}

pub fn is_sign(name: &str) -> bool {
    matches!(name, "+" | "-" | "*")
}

/// Each paragraph that has a rule, under its comment.
pub fn paragraphs(paragraphs: &[Paragraph], rule: impl Fn(&Clause) -> Option<String>) -> String {
    let paragraph = |paragraph: &Paragraph| {
        let lines: Vec<String> = paragraph.clauses.iter().filter_map(&rule).collect();
        (!lines.is_empty()).then(|| format!("\n{}\n{}\n", comment(&paragraph.about), lines.join("\n")))
    };
    paragraphs.iter().filter_map(paragraph).collect()
}

/// A rule on one line if it fits, else with its body below its head.
pub fn rule(name: &str, head: &str, guard: &[String], body: &[String]) -> String {
    let guard = if guard.is_empty() { String::new() } else { format!(" {} |", guard.join(", ")) };
    let mut text = format!("{name}@@ {head} :-{guard}");
    let fits = text.len() + body.iter().map(|part| part.len() + 2).sum::<usize>() <= LINE;
    let mut column = if fits { 0 } else { LINE };
    for (at, part) in body.iter().enumerate() {
        let is_full = column + part.len() + 2 > LINE;
        column = if is_full { 1 } else { column } + part.len() + 2;
        text.extend([if is_full { "\n  " } else { " " }, part, if at + 1 < body.len() { "," } else { "." }]);
    }
    text
}

/// The context that holds what these links lead to, and anything else.
pub fn context(links: &[&str]) -> String {
    if links.is_empty() { "$p".into() } else { format!("$p[{}|*Rest]", links.join(",")) }
}

/// The start of a text, as comment lines.
pub fn comment(text: &str) -> String {
    let line = |line: &str| {
        let end = line.floor_char_boundary(2 * LINE);
        format!(
            "% {}{}",
            line[..end].replace(char::is_control, " ").trim_end(),
            if end < line.len() { " ..." } else { "" }
        )
    };
    text.lines().take(COMMENT_LINES).map(line).collect::<Vec<_>>().join("\n")
}
