//! A derivation as text, JSON, Markdown or LaTeX.

use std::ops::Range;

use serde_json::json;

use super::latex::escape;
use super::text::{around, printable, width};
use super::wrapping::structured_lines;
use crate::engine::TermText;
use crate::run::Line;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DerivationFormat {
    #[default]
    Text,
    Json,
    Markdown,
    Latex,
}

/// A row of text, in three parts: the middle one is the redex.
pub type Row = [String; 3];

/// What a row belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Part {
    Opening,
    Reason,
    Term,
}

/// The characters that fit across a page of LaTeX.
const PAGE_COLUMNS: usize = 66;
/// Guards deeper than this are indented no further.
pub(super) const DEEPEST: usize = 8;

const LATEX_ROWS: &str = r"% Each takes the depth in guards, and the text.
\def\ccflterm#1#2{\par\noindent\hspace*{#1em}\hspace*{#1em}\makebox[1.5em]{}\mbox{\ttfamily#2}}%
\def\ccflreason#1#2#3{\par\nopagebreak\noindent\hspace*{#1em}\hspace*{#1em}\makebox[3em][l]{#2}\mbox{\footnotesize\ttfamily#3}\nopagebreak}%
\begingroup\parskip0pt\small
";

impl DerivationFormat {
    pub fn opening(self) -> String {
        match self {
            DerivationFormat::Text | DerivationFormat::Json => String::new(),
            DerivationFormat::Markdown => "| | Expression | Reason |\n| --- | --- | --- |\n".into(),
            DerivationFormat::Latex => format!(
                "% Compile this file with pdflatex, or \\input it in a document.\n{}\n{LATEX_ROWS}",
                super::latex::opening(r"\pagestyle{empty}", "", "")
            ),
        }
    }

    pub fn closing(self) -> &'static str {
        if self == DerivationFormat::Latex { "\\par\\endgroup\n\\ccflend\n" } else { "" }
    }

    /// Text is wrapped at `columns`, and has `marks` around the redex.
    pub fn line(self, line: &Line, columns: usize, ascii: bool, marks: [&str; 2]) -> String {
        match self {
            DerivationFormat::Text => {
                let marked = |(_, [before, redex, after]): (Part, Row)| match redex.is_empty() {
                    true => format!("{before}{after}\n"),
                    false => format!("{before}{}{redex}{}{after}\n", marks[0], marks[1]),
                };
                rows(line, columns, ascii).into_iter().map(marked).collect()
            }
            DerivationFormat::Json => {
                let (Line { step, term, depth, function, .. }, by) = (line, line.reason());
                format!(
                    "{}\n",
                    json!({"step": step, "term": term.text, "depth": depth, "by": by, "function": function})
                )
            }
            DerivationFormat::Markdown => markdown(line),
            DerivationFormat::Latex => latex(line),
        }
    }
}

/// A line as text. The work of a guard stands after a `?` for each guard that it is in.
pub fn rows(line: &Line, columns: usize, ascii: bool) -> Vec<(Part, Row)> {
    let margin = "  ? ".repeat(line.depth.min(DEEPEST));
    let room = columns.saturating_sub(margin.len()).max(24);
    let mut rows = Vec::new();
    let mut add = |part, lead: &str, text: &TermText| {
        for (index, (indent, parts)) in wrapped(text, room - lead.len()).into_iter().enumerate() {
            let [before, redex, after] = parts.map(|part| printable(part, ascii));
            let lead = if index == 0 { lead.to_string() } else { " ".repeat(lead.len() + indent) };
            rows.push((part, [format!("{margin}{lead}{before}"), redex, after]));
        }
    };
    line.opening.iter().for_each(|guard| add(Part::Opening, "  ", guard));
    reason_rows(line, room - 4)
        .iter()
        .enumerate()
        .for_each(|(index, row)| add(Part::Reason, if index == 0 { "=   " } else { "    " }, row));
    add(Part::Term, "  ", line.shown());
    rows
}

/// The reason in braces. If it does not fit into one row, its "since" starts another.
fn reason_rows(line: &Line, columns: usize) -> Vec<TermText> {
    let Some((by, whole)) = line.by.as_ref().zip(line.reason()) else { return Vec::new() };
    // The reader of a derivation finds the end of a reason by counting braces, so they must pair up.
    let depth = whole.chars().try_fold(0usize, |depth, character| {
        (depth + usize::from(character == '{')).checked_sub(usize::from(character == '}'))
    });
    let paired =
        |text: &str| if depth == Some(0) { text.to_string() } else { text.replace('{', "(").replace('}', ")") };
    let rows = match &line.since {
        Some(since) if width(&whole) + 4 > columns => {
            vec![format!("{{ {},", paired(by)), format!("  since {} }}", paired(since))]
        }
        _ => vec![format!("{{ {} }}", paired(&whole))],
    };
    rows.into_iter().map(TermText::plain).collect()
}

fn wrapped(term: &TermText, columns: usize) -> Vec<(usize, [&str; 3])> {
    let redex: Range<usize> = term.redex.clone().unwrap_or_default();
    structured_lines(term, columns)
        .into_iter()
        .map(|(indent, bytes)| (indent, around(&term.text, bytes, &redex)))
        .collect()
}

fn markdown(line: &Line) -> String {
    let code = |text: &str| {
        let ticks = "`".repeat(1 + text.split(|character| character != '`').map(str::len).max().unwrap_or(0));
        let space = if ticks.len() > 1 { " " } else { "" };
        format!("{ticks}{space}{}{space}{ticks}", text.replace('|', "\\|"))
    };
    let margin = "&emsp;&emsp;".repeat(line.depth.min(DEEPEST));
    let opening = line.opening.iter().map(|guard| format!("| | {margin}{} | the guard |\n", code(&guard.text)));
    let (sign, by) = line.reason().map_or(("", String::new()), |by| ("=", code(&by)));
    let own = match line.depth {
        0 => format!("| {sign} | {} | {by} |\n", code(&line.shown().text)),
        _ => format!("| | {margin}= {} | {by} |\n", code(&line.shown().text)),
    };
    opening.chain([own]).collect()
}

fn latex(line: &Line) -> String {
    let depth = line.depth.min(DEEPEST);
    let columns = PAGE_COLUMNS - 4 * depth;
    let spaces = |indent| "\\ ".repeat(indent);
    let term = |term: &TermText| {
        let row = |(indent, parts): (usize, [&str; 3])| {
            let [before, redex, after] = parts.map(escape);
            let redex = if redex.is_empty() { redex } else { format!("\\underline{{{redex}}}") };
            format!("\\ccflterm{{{depth}}}{{{}{before}{redex}{after}}}\n", spaces(indent))
        };
        wrapped(term, columns).into_iter().map(row).collect::<String>()
    };
    let reasons = reason_rows(line, columns + 4);
    let reason = |(index, (indent, parts)): (usize, (usize, [&str; 3]))| {
        let sign = if index == 0 { "$=$" } else { "" };
        format!("\\ccflreason{{{depth}}}{{{sign}}}{{{}{}}}\n", spaces(indent), escape(&parts.concat()))
    };
    let reason = reasons.iter().flat_map(|row| wrapped(row, columns + 4)).enumerate().map(reason);
    line.opening.iter().map(term).chain(reason).chain([term(line.shown())]).collect()
}
