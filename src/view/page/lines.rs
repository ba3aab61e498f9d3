//! A line of the derivation as markup.

use super::cut;
use crate::engine::TermText;
use crate::run::Line;
use crate::view::derivation::DEEPEST;
use crate::view::figures::svg::escape;
use crate::view::text;
use crate::view::wrapping::structured_lines;

/// The columns of a phone. A text is in pieces of at most this many, and a browser breaks lines between them.
const PIECE: usize = 36;

/// Each text is cut to `width`.
pub fn item(line: &Line, width: usize) -> String {
    let term = |class, term: &TermText| format!("<p class=\"{class}\">{}</p>", pieces(&term.clone().cut(width)));
    let reason = |by: &String| {
        format!("<p class=\"by\">=   {}</p>", pieces(&TermText::plain(format!("{{ {} }}", cut(by, width)))))
    };
    let depth = if line.depth == 0 { String::new() } else { format!(" style=\"--depth:{}\"", line.depth.min(DEEPEST)) };
    let opening = line.opening.iter().map(|guard| term("guard", guard));
    let parts: String = opening.chain(line.reason().iter().map(reason)).chain([term("term", line.shown())]).collect();
    format!("<li data-step=\"{}\"{depth}>{parts}</li>\n", line.step)
}

fn pieces(term: &TermText) -> String {
    let (whole, redex) = (&term.text, term.redex.clone().unwrap_or_default());
    let marked = |bytes| match text::around(whole, bytes, &redex).map(|part| escape(&text::printable(part, false))) {
        [before, redex, after] if redex.is_empty() => before + &after,
        [before, redex, after] => format!("{before}<mark>{redex}</mark>{after}"),
    };
    let (mut markup, mut done) = (String::new(), 0);
    for (_, bytes) in structured_lines(term, PIECE) {
        if bytes.len() == whole.len() {
            return marked(bytes);
        }
        markup += &marked(std::mem::replace(&mut done, bytes.end)..bytes.start);
        markup += &format!("<span>{}</span>", marked(bytes));
    }
    markup
}
