//! The formats that commands write, by the names that the user gives them.

use std::path::Path;

use crate::source::{Diagnostic, listed, quoted};
use crate::view::Format;
use crate::view::costs::ProfileFormat;
use crate::view::derivation::DerivationFormat;

pub trait Named: Copy + 'static {
    /// Each value between its name and its help.
    const ALL: &[(&str, Self, &str)];

    /// `subject` begins the error.
    fn named(name: &str, subject: &str) -> Result<Self, Diagnostic> {
        let found = Self::ALL.iter().find(|known| known.0.eq_ignore_ascii_case(name));
        found.map(|known| known.1).ok_or_else(|| {
            Diagnostic::error(format!("{subject} no format {}", quoted(name)))
                .hint(format!("the formats are {}", listed(Self::ALL.iter().map(|known| known.0), "and")))
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum AnswerFormat {
    Text,
    Json,
}

impl Named for AnswerFormat {
    const ALL: &[(&str, Self, &str)] = &[
        ("text", Self::Text, "The answer alone"),
        ("json", Self::Json, "The outcome, the answer and the counts of steps"),
    ];
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SpaceFormat {
    Text,
    Json,
    Dot,
}

impl Named for SpaceFormat {
    const ALL: &[(&str, Self, &str)] = &[
        ("text", Self::Text, "The counts and the final states"),
        ("json", Self::Json, "The same as one JSON object"),
        ("dot", Self::Dot, "The whole graph, for Graphviz"),
    ];
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Paper,
    Slim,
}

impl Named for Dialect {
    const ALL: &[(&str, Self, &str)] = &[
        ("paper", Self::Paper, "The rules that the machine fires, in the paper's notation"),
        ("slim", Self::Slim, "A whole LMNtal program, which SLIM runs too"),
    ];
}

impl Named for Format {
    const ALL: &[(&str, Self, &str)] = &[
        ("text", Self::Text, "Each step's rule, membranes and expression"),
        ("terms", Self::Terms, "One line a step: the rule and the expression"),
        ("json", Self::Json, "One JSON object a step"),
        ("svg", Self::Svg, "A figure in the paper's style"),
        ("tikz", Self::Tikz, "The same figure for LaTeX"),
        ("dot", Self::Dot, "Graphviz, with a cluster for each membrane"),
        ("html", Self::Html, "One web page that steps through the run"),
    ];
}

impl Named for DerivationFormat {
    const ALL: &[(&str, Self, &str)] = &[
        ("text", Self::Text, "Each state below its reason"),
        ("json", Self::Json, "One JSON object a line"),
        ("markdown", Self::Markdown, "A table"),
        ("latex", Self::Latex, "A file that compiles alone, and can be \\input"),
    ];
}

impl Named for ProfileFormat {
    const ALL: &[(&str, Self, &str)] = &[
        ("text", Self::Text, "A plot, a table and the peak, on one screen"),
        ("json", Self::Json, "All figures as one JSON object"),
        ("svg", Self::Svg, "The plot as a figure"),
        ("tikz", Self::Tikz, "The same figure for LaTeX"),
        ("html", Self::Html, "A web page with the figure and the whole table"),
    ];
}

impl ProfileFormat {
    pub fn of_path(path: &Path) -> Option<Self> {
        match Format::of_path(path)? {
            Format::Json => Some(Self::Json),
            Format::Svg => Some(Self::Svg),
            Format::Tikz => Some(Self::Tikz),
            Format::Html => Some(Self::Html),
            _ => None,
        }
    }
}

impl DerivationFormat {
    pub fn of_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_lowercase().as_str() {
            "md" | "markdown" => Some(DerivationFormat::Markdown),
            "tex" => Some(DerivationFormat::Latex),
            "json" | "jsonl" => Some(DerivationFormat::Json),
            "txt" => Some(DerivationFormat::Text),
            _ => None,
        }
    }
}
